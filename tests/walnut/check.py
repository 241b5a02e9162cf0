"""Runs the commands of Walnut's integration tests through `pellucid walnut`, and compares the results.

They run in a scratch copy of the tests' home. The modules of this folder share no code with the crates. They decide
whether each result is Walnut's relation or word on valid representations, up to padding. Of a count they compare 400
terms from each of the four matrix files.

Each command on which the results differ, or which only one program refuses, is listed. The check fails unless known.py
gives it a reason, and docs/language.md has that reason word for word.

With a peer, such as `java -jar /path/to/Walnut-all.jar --global-session`, each command is also timed from prompt to
prompt, as the least of three runs of each program. Those on which we are slower are listed. The peer starts in its own
copy of the home, for which `{}` stands in its command.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

sys.dont_write_bytecode = True
import machines
import matrices
from known import KNOWN

AGREE, DIFFER, WE_REFUSE = "agree", "differ", "we refuse"
ONLY_WALNUT_REFUSES, BOTH_REFUSE = "only Walnut refuses", "both refuse"
RUNS = 3
PROMPT = b"\n[Walnut]$ "
LANGUAGE = Path(__file__).resolve().parents[2] / "docs" / "language.md"
STRING = r'"(?:[^"\\\n]|\\.)*"'
JOINED_STRINGS = rf"{STRING}(?:\s*\+\s*{STRING})*"


def read_commands(java: Path) -> tuple[list[str], list[str]]:
    """The commands that prepare the tests, and the tests' own."""

    def value(expression: str) -> str:
        escape = lambda match: {"n": "\n", "t": "\t"}.get(match[1], match[1])
        return "".join(re.sub(r"\\(.)", escape, part[1:-1]) for part in re.findall(STRING, expression)).strip()

    without_comments = lambda match: match[0] if match[0].startswith('"') else ""
    text = re.sub(rf"{STRING}|//[^\n]*|/\*.*?\*/", without_comments, java.read_text(), flags=re.S)
    preparation = text[text.index("void initialize") : text.index("public IntegrationTest")]
    prelude = [value(expression) for expression in re.findall(JOINED_STRINGS, preparation)]
    tests = [value(expression) for expression in re.findall(rf"\bL\.add\(\s*({JOINED_STRINGS})\s*\)", text)]
    if not tests or len(tests) != len(re.findall(r"\bL\.add\(", text)):
        sys.exit(f"cannot read every command of {java}")
    return [command for command in prelude if command.endswith(";")], tests


def copy_home(answers: Path, home: Path) -> Path:
    """The tests read a session folder in front of a global one, which comes to the same as this."""
    for layer in ("Global", "Session"):
        shutil.copytree(answers / layer, home, dirs_exist_ok=True, ignore=shutil.ignore_patterns("Result"))
    return home


class Program:
    """A process that is driven from prompt to prompt."""

    def __init__(self, shell_command: str, home: Path):
        self.shell_command, self.home = shell_command, home
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        self.process = subprocess.Popen(shell_command, shell=True, cwd=home, bufsize=0, **streams)
        self.await_prompt()

    def await_prompt(self) -> str:
        printed = bytearray()
        while not printed.endswith(PROMPT):
            chunk = self.process.stdout.read(1 << 16)
            if not chunk:
                sys.exit(f"`{self.shell_command}` has ended:\n{printed.decode(errors='replace')}")
            printed += chunk
        return printed.decode(errors="replace")

    def run(self, command: str) -> tuple[str, Optional[float]]:
        """What the command prints, and its seconds."""
        if not command.endswith((";", ":")):
            # A prompt would wait for the rest of it. Only the end of the input shows that there is none.
            alone = subprocess.run(
                self.shell_command, shell=True, cwd=self.home, input=command, text=True, capture_output=True
            )
            return alone.stdout.replace(PROMPT.decode(), "\n"), None
        # An earlier result of that name must not pass for this one.
        result_of(command, self.home).unlink(missing_ok=True)
        started = time.perf_counter()
        self.process.stdin.write(command.replace("\n", " ").encode() + b"\n")
        return self.await_prompt(), time.perf_counter() - started

    def close(self) -> None:
        self.process.communicate(b"quit;\n")


def words_of(command: str) -> list[str]:
    """The keyword and the names, up to any quoted text."""
    return re.findall(r"\w+", re.sub(r"^(\s*\[[^\]]*\])*", "", command).split('"')[0])


def result_of(command: str, home: Path) -> Path:
    return home / "Result" / f"{(words_of(command) + ['', ''])[1]}.txt"


def refusals(printed: str) -> list[str]:
    return re.findall(r"^(?:error|refuted|undecided) at (.*)", printed, flags=re.M)


def base_difference(name: str, number: int, home: Path, answers: Path) -> Optional[str]:
    """Compares the two files that `ost` writes."""
    valid = machines.read(answers / f"automaton_repr{number}.txt")
    for suffix, theirs in (("", valid), ("_addition", machines.read(answers / f"automaton{number}.txt"))):
        ours = machines.read(home / "Custom Bases" / f"msd_{name}{suffix}.txt")
        word = machines.first_difference(ours, theirs, [valid] * 3 if suffix else [], False, "msd")
        if word is not None:
            return f"msd_{name}{suffix}.txt differs on the word {word}"
    return None


def difference(command: str, number: int, home: Path, answers: Path) -> Optional[str]:
    """How the result of a command that both programs ran differs from Walnut's, if it does."""
    keyword, name, *operands = words_of(command)
    if keyword == "ost":
        return base_difference(name, number, home, answers)
    word, relation = (home / library / f"{name}.txt" for library in ("Word Automata Library", "Automata Library"))
    result = result_of(command, home)
    if keyword in ("describe", "export"):
        # These make no automaton. Walnut's answer is the one that they read.
        result = relation if "$" in command else word
    kept = [path for path in (relation, word) if path.is_file() and result.is_file()]
    kept = [path for path in kept if path.read_bytes() == result.read_bytes()]
    if not kept:
        return f"{name}.txt is not both in Result and in a library"
    ours = machines.read(result)
    found = machines.difference(ours, machines.read(answers / f"automaton{number}.txt"), home, kept == [word])
    for extension in matrices.EXTENSIONS:
        theirs = answers / f"automaton{number}.{extension}"
        if theirs.is_file() and not found:
            valid = machines.valid_words(home, ours.tracks[0]) if len(set(ours.tracks)) == 1 else None
            found = matrices.difference(result.with_suffix(f".{extension}"), theirs, len(operands), valid)
    return found


@dataclass
class Verdict:
    kind: str
    detail: str


def judge(program: Program, command: str, number: int, answers: Path) -> Verdict:
    printed = program.run(command)[0]
    refused, error = refusals(printed), answers / f"error{number}.txt"
    if error.is_file():
        return Verdict(BOTH_REFUSE if refused else ONLY_WALNUT_REFUSES, error.read_text().splitlines()[0])
    if refused:
        return Verdict(WE_REFUSE, refused[0])
    found = difference(command, number, program.home, answers)
    return Verdict(DIFFER if found else AGREE, found or "")


def report(tests: list[str], verdicts: list[Verdict]) -> int:
    """Lists each exception, and gives the number of those that are not known differences."""
    manual, unknown = " ".join(LANGUAGE.read_text().split()), 0
    for number, (command, verdict) in enumerate(zip(tests, verdicts)):
        if verdict.kind in (AGREE, BOTH_REFUSE):
            continue
        reasons = [reason for kind, numbers, reason in KNOWN if kind == verdict.kind and number in numbers]
        reasons = [reason for reason in reasons if reason in manual]
        unknown += not reasons
        print(f"{number}, {verdict.kind}: {command[:150]}\n    {verdict.detail[:200]}")
        print(f"    known: {reasons[0]}" if reasons else "    NOT A DIFFERENCE THAT docs/language.md LISTS")
    counts = Counter(verdict.kind for verdict in verdicts)
    kinds = (AGREE, DIFFER, WE_REFUSE, ONLY_WALNUT_REFUSES, BOTH_REFUSE)
    print(f"\n{len(tests)} commands: " + ", ".join(f"{kind} {counts[kind]}" for kind in kinds))
    return unknown


def least_times(shell_command: str, answers: Path, prelude: list[str], tests: list[str]) -> dict[int, float]:
    """The least seconds of each command that writes a result, over several runs in fresh homes."""
    least: dict[int, float] = {}
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as scratch:
            home = copy_home(answers, Path(scratch))
            program = Program(shell_command.replace("{}", shlex.quote(scratch)), home)
            for command in prelude:
                program.run(command)
            for number, command in enumerate(tests):
                seconds = program.run(command)[1] if command.endswith((";", ":")) else None
                if seconds and result_of(command, home).is_file():
                    least[number] = min(seconds, least.get(number, seconds))
            program.close()
    return least


def race(own: dict[int, float], peer: dict[int, float], tests: list[str]) -> None:
    times = [(number, own[number], peer[number]) for number in sorted(own.keys() & peer.keys())]
    slower = [(number, ours, theirs) for number, ours, theirs in times if ours > theirs]
    print()
    for number, ours, theirs in slower:
        print(f"{number}, slower: {1000 * ours:.1f} ms against {1000 * theirs:.1f} ms: {tests[number][:100]}")
    ours, theirs = (sum(row[column] for row in times) for column in (1, 2))
    print(f"{len(times)} commands timed: {ours:.2f} s against Walnut's {theirs:.2f} s; slower on {len(slower)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("walnut", type=Path, help="a checkout of Walnut 8")
    parser.add_argument("--binary", type=Path, required=True, help="pellucid")
    parser.add_argument("--peer", help="a shell command that runs Walnut; it starts in the home, which is also {}")
    arguments = parser.parse_args()
    java = arguments.walnut / "src/test/java/Main/IntegrationTest.java"
    answers = arguments.walnut / "src/test/resources/integrationTests"
    if not java.is_file():
        sys.exit(f"{arguments.walnut} is not a checkout of Walnut 8: {java} is missing")
    prelude, tests = read_commands(java)

    own_command = f"exec {shlex.quote(os.path.abspath(arguments.binary))} walnut --timeout 120"
    with tempfile.TemporaryDirectory() as scratch:
        ours = Program(own_command, copy_home(answers, Path(scratch)))
        failures = [refusal for command in prelude for refusal in refusals(ours.run(command)[0])]
        for failure in failures:
            print(f"prelude, {WE_REFUSE}: {failure}")
        verdicts = [judge(ours, command, number, answers) for number, command in enumerate(tests)]
        ours.close()
        unknown = len(failures) + report(tests, verdicts)
    if arguments.peer:
        own, peer = (least_times(command, answers, prelude, tests) for command in (own_command, arguments.peer))
        race(own, peer, tests)
    print(f"FAILED: {unknown} exceptions are not known differences" if unknown else "Every exception is known.")
    return int(unknown > 0)


if __name__ == "__main__":
    sys.exit(main())
