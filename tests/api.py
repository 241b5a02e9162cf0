"""Checks that the libraries of the work tree offer all that those of a released commit did.

cargo-semver-checks sees one crate at a time, so it takes an item that has moved to another crate, and left a
re-export, for a lost one. Here all the libraries of a revision become the modules of one crate. A moved item is then
checked in full under its old path, and one run covers the workspace. Every feature is on.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parent.parent
CARGO = os.environ.get("CARGO", "cargo")
# What cargo-semver-checks asks of rustdoc when it runs that itself. It would then ignore Cargo.lock, and compile the
# dependencies once for each revision.
RUSTDOC = {
    "RUSTC_BOOTSTRAP": "1",
    "RUSTDOCFLAGS": "-Z unstable-options --output-format=json --document-private-items --document-hidden-items"
    " --cap-lints=allow",
}


@dataclass
class Library:
    name: str
    root: Path
    edition: str
    features: list[str]
    dependencies: list[dict[str, Any]]


def output(command: list[str], folder: Path, given: bytes = b"") -> bytes:
    return subprocess.run(command, cwd=folder, input=given, stdout=subprocess.PIPE, check=True).stdout


def copy_revision(revision: str, folder: Path) -> None:
    output(["tar", "-x"], folder, output(["git", "archive", revision], REPOSITORY))


def copy_work_tree(folder: Path) -> None:
    names = output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], REPOSITORY)
    for name in os.fsdecode(names).split("\0"):
        if (REPOSITORY / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(REPOSITORY / name, folder / name)


def libraries_in(folder: Path) -> list[Library]:
    metadata = json.loads(output([CARGO, "metadata", "--no-deps", "--format-version=1"], folder))
    return [
        Library(
            target["name"],
            Path(target["src_path"]),
            target["edition"],
            list(package["features"]),
            [dependency for dependency in package["dependencies"] if dependency["kind"] is None],
        )
        for package in metadata["packages"]
        for target in package["targets"]
        # The library under a binary is only its entry point.
        if "lib" in target["kind"] and not any("bin" in other["kind"] for other in package["targets"])
    ]


def turn_into_module(library: Library) -> None:
    """Rewrites the paths in the library's source, so that they mean the same in the module of its name."""
    ours = [dependency["name"].replace("-", "_") for dependency in library.dependencies if "path" in dependency]
    for path in library.root.parent.rglob("*.rs"):
        text = re.sub(r"\bcrate::", f"crate::{library.name}::", path.read_text(encoding="utf-8"))
        text = text.replace("pub(crate)", f"pub(in crate::{library.name})")
        for name in ours:
            text = re.sub(rf"\b{name}\b", f"crate::{name}", text)
        path.write_text(text, encoding="utf-8")


def manifest(libraries: list[Library]) -> str:
    """One package with the features of all the libraries, and all that they need from outside the workspace."""
    foreign = [each for library in libraries for each in library.dependencies if "path" not in each]
    lines = ["[workspace]", "[package]", 'name = "libraries"', f'edition = "{libraries[0].edition}"']
    lines += ["[lib]", 'path = "lib.rs"', "[features]"]
    lines += [f'"{feature}" = []' for feature in sorted({each for library in libraries for each in library.features})]
    for name in sorted({dependency["name"] for dependency in foreign}):
        uses = [dependency for dependency in foreign if dependency["name"] == name]
        lines += [
            f"[dependencies.{name}]",
            f"version = {json.dumps(uses[0]['req'])}",
            f"default-features = {json.dumps(any(use['uses_default_features'] for use in uses))}",
            f"features = {json.dumps(sorted({feature for use in uses for feature in use['features']}))}",
        ]
    return "\n".join(lines) + "\n"


def describe(folder: Path, target: Path) -> Path:
    """Turns the copy of the workspace in `folder` into one crate, and returns rustdoc's description of that."""
    libraries = libraries_in(folder)
    print(f"{folder.name}: {len(libraries)} libraries", flush=True)
    for library in libraries:
        turn_into_module(library)
    modules = [f'#[path = "{each.root.relative_to(folder).as_posix()}"]\npub mod {each.name};\n' for each in libraries]
    (folder / "lib.rs").write_text("".join(modules))
    (folder / "Cargo.toml").write_text(manifest(libraries))
    command = [CARGO, "doc", "--quiet", "--no-deps", "--all-features", "--target-dir", str(target)]
    subprocess.run(command, cwd=folder, env={**os.environ, **RUSTDOC}, check=True)
    return (target / "doc" / "libraries.json").replace(folder / "libraries.json")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("released", help="the commit whose interface must be kept")
    revision: str = parser.parse_args().released
    work = Path(os.environ.get("CARGO_TARGET_DIR", REPOSITORY / "target")).resolve() / "api"
    released, current = work / "released", work / "current"
    for folder in released, current:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    copy_revision(revision, released)
    copy_work_tree(current)
    old, new = (str(describe(folder, work / "target")) for folder in (released, current))
    check = [CARGO, "semver-checks", "--release-type", "minor", "--baseline-rustdoc", old, "--current-rustdoc", new]
    return subprocess.run(check).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"error: `{' '.join(error.cmd)}` failed")
