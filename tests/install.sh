#!/bin/sh
# Installs the last commit in three ways, and tries each binary in an empty folder. Each package must hold the licences.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR="$work/target"

try() {
    mkdir "$work/empty-$1"
    (cd "$work/empty-$1" && "$work/$1/bin/pellucid" learn adder && "$work/$1/bin/pellucid" reproduce >/dev/null)
    echo "installed from $1: ok"
}

git clone --quiet "$repository" "$work/clone"
cd "$work/clone"
cargo install --quiet --locked --path crates/cli --root "$work/path"
try path

cargo install --quiet --locked --git "file://$work/clone" --root "$work/git"
try git

# The packages are not in a registry, so each stands in for its own release.
cargo package --quiet --workspace --exclude pellucid-python --no-verify
mkdir -p "$work/packages/.cargo"
cd "$work/packages"
echo '[patch.crates-io]' >.cargo/config.toml
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -xzf "$package"
    folder=$(basename "$package" .crate)
    for licence in LICENSE-APACHE LICENSE-MIT; do
        cmp -s "$folder/$licence" "$work/clone/$licence" || { echo "$folder lacks $licence" >&2; exit 1; }
    done
    case $folder in
    pellucid-cli-* | pellucid-bench-*) ;;
    *) echo "${folder%-*} = { path = \"$work/packages/$folder\" }" >>.cargo/config.toml ;;
    esac
done
cargo install --quiet --path pellucid-cli-* --root "$work/package"
try package
