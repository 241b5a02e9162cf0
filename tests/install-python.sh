#!/bin/sh
# Installs the Python package of the last commit from a wheel, from the source distribution and from a Git URL. Each
# goes into a new environment, and is tried in an empty folder.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR="$work/target" PIP_DISABLE_PIP_VERSION_CHECK=1
python=${PYTHON:-python3}

# try NAME REQUIREMENT
try() {
    "$python" -m venv "$work/$1"
    "$work/$1/bin/pip" install --quiet --no-cache-dir "$2"
    mkdir "$work/empty-$1"
    cd "$work/empty-$1"
    "$work/$1/bin/pellucid" learn adder
    "$work/$1/bin/python" - <<'END'
from importlib.metadata import files

import pellucid
from pellucid import _calls, _native

names = {file.name for file in files("pellucid")}
assert {"LICENSE-APACHE", "LICENSE-MIT", "py.typed", "_native.pyi", "_native.abi3.so"} <= names, names
assert pellucid.exponent("x5").exact == "3/2"
assert pellucid.learn_model(lambda word: len(word) % 3, ["a"]).states == 3
# This would end the interpreter if the module were built as the binary is.
try:
    _native.panic_in_job(_calls.Call({}))
except pellucid.InternalError:
    pass
END
    echo "installed from $1: ok"
}

git clone --quiet "$repository" "$work/clone"
"$python" -m venv "$work/tools"
"$work/tools/bin/pip" install --quiet maturin==1.16.0
cd "$work/clone/crates/python"
"$work/tools/bin/maturin" sdist --out "$work/dist" >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
"$work/tools/bin/pip" wheel --quiet --wheel-dir "$work/dist" "$work/clone/crates/python"

try wheel "$work"/dist/pellucid-*-abi3-*.whl
try sdist "$work"/dist/pellucid-*.tar.gz
try git "git+file://$work/clone#subdirectory=crates/python"
