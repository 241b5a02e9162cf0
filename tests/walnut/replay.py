"""Has Walnut run the replays of scripts, and compares its results with ours.

A script's line `# options …` adds arguments of `pellucid prove`. A replay that Walnut does not finish is counted, and
is no failure. One in which a check is not TRUE, a command is refused, or a result differs from ours, is.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Optional

sys.dont_write_bytecode = True
import machines  # noqa: E402

AGREES, UNFINISHED = "agrees", "not finished"
RELATIONS, WORDS = "Automata Library", "Word Automata Library"
FOLDERS = (RELATIONS, WORDS, "Command Files", "Custom Bases", "Macro Library", "Morphism Library", "Result")


def load(peer: str, home: Path, script: str, limit: int) -> tuple[Optional[str], float]:
    """What Walnut prints, unless it runs out of time or memory, and its seconds of processor time."""
    command, before = f"ulimit -t {limit}; exec " + peer.replace("{}", shlex.quote(str(home))), os.times()
    streams = {"input": f"load {script};\nquit;\n", "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    run = subprocess.run(command, shell=True, cwd=home, text=True, **streams)
    has_finished = run.returncode == 0 and "OutOfMemoryError" not in run.stdout
    return (run.stdout if has_finished else None), sum(os.times()[2:4]) - sum(before[2:4])


def wrong_verdict(replay: str, printed: str) -> Optional[str]:
    """The first sentence of `replay` on which Walnut does not print what it should. Walnut echoes each command."""
    expected = None
    for line in replay.splitlines():
        if said := re.fullmatch(r"# Pellucid's answer: (true|false)", line):
            expected = said[1].upper()
        elif not line:
            expected = None
        elif not line.startswith("#"):
            expected = expected or ("TRUE" if line.startswith("eval replay_") else None)
            _, echo, printed = printed.partition(line + "\n")
            until_next = re.split(r"^(?:#|.*[;:]$(?<!Matrix files:))", printed, maxsplit=1, flags=re.M)[0]
            if expected and not (echo and expected in (printed if line.endswith("::") else until_next).split()):
                return f"not {expected}: {line}"
            expected = None
    return None


def wrong_result(results: Path, home: Path) -> Optional[str]:
    """The first of our `results` that Walnut's libraries do not hold."""
    for path in sorted(results.glob("*.txt")):
        is_word = '# pellucid kind: "word"' in path.read_text()
        theirs = home / (WORDS if is_word else RELATIONS) / path.name
        if re.match("[ml]sd_", path.name) or path.stem in not_replayed(home):
            continue
        if not theirs.is_file():
            return f"{path.stem} is missing"
        if found := machines.difference(machines.read(path), machines.read(theirs), home, is_word):
            return f"{path.stem}: {found}"
    return None


def not_replayed(home: Path) -> list[str]:
    return re.findall(r"^# NOT REPLAYED.*\n# +\w+ (\w+)", (home / "Command Files/replay.txt").read_text(), flags=re.M)


def replayed(script: Path, scratch: Path, arguments: argparse.Namespace) -> tuple[str, float]:
    home, results = scratch / "replay", scratch / "results"
    options = " ".join(re.findall(r"^# options (.*)", script.read_text(), flags=re.M)).split()
    options += ["--library", arguments.library.resolve()] if arguments.library else []
    command = [arguments.binary.resolve(), "prove", script.resolve(), "--emit-walnut", home, "--out-dir", results]
    ours = subprocess.run(command + options, cwd=scratch, capture_output=True, text=True)
    if ours.returncode:
        return f"Pellucid failed: {ours.stderr.strip()}", 0
    printed, seconds = load(arguments.peer, home, "replay.txt", arguments.limit)
    if printed is None:
        return UNFINISHED, seconds
    replay = (home / "Command Files/replay.txt").read_text()
    return wrong_verdict(replay, printed) or wrong_result(results, home) or AGREES, seconds


def as_written(script: Path, scratch: Path, arguments: argparse.Namespace) -> tuple[str, float]:
    home = scratch / "original"
    for folder in FOLDERS:
        (home / folder).mkdir(parents=True)
        for path in (arguments.library / folder).glob("*.txt") if arguments.library else ():
            shutil.copyfile(path, home / folder / path.name)
    shutil.copyfile(script, home / "Command Files/original.txt")
    printed, seconds = load(arguments.peer, home, "original.txt", arguments.limit)
    return (UNFINISHED if printed is None else "refused" if "char at" in printed else "finished"), seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scripts", type=Path, nargs="+", help="scripts, or folders of them")
    parser.add_argument("--binary", type=Path, required=True, help="pellucid")
    parser.add_argument(
        "--peer", required=True, help="a command that runs Walnut; it starts in the home, which is also {}"
    )
    parser.add_argument("--library", type=Path, help="the Walnut home of the scripts")
    parser.add_argument("--limit", type=int, default=30, help="the processor seconds that Walnut may take")
    parser.add_argument("--originals", action="store_true", help="give Walnut each script as it is written too")
    arguments = parser.parse_args()
    scripts = [own for path in arguments.scripts for own in (sorted(path.glob("*.txt")) if path.is_dir() else [path])]
    runs = {"Replay": replayed, **({"As written": as_written} if arguments.originals else {})}
    print("| Script |" + "".join(f" {title} | CPU s |" for title in runs) + "\n|---|" + "---|--:|" * len(runs))
    rows = []
    for script in scripts:
        with tempfile.TemporaryDirectory() as scratch:
            cells = [run(script, Path(scratch), arguments) for run in runs.values()]
        print(f"| {script.stem} |" + "".join(f" {said} | {seconds:.1f} |" for said, seconds in cells), flush=True)
        rows.append([said for said, _ in cells])
    print(f"\nWalnut finishes {sum(row[0] == AGREES for row in rows)} of {len(rows)} replays, with our results.")
    if arguments.originals:
        print(f"It finishes {sum(row[1] == 'finished' for row in rows)} of the scripts as they are written.")
    return int(any(row[0] not in (AGREES, UNFINISHED) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
