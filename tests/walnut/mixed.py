"""Holds seeded random predicates that mix digit orders, bases and set alphabets to a running Walnut.

Each result of `walnut`, `prove` and `prove --plain` must be Walnut's, or differ in a way that docs/language.md lists.
`--record tests/walnut/mixed-verdicts.txt` rewrites the verdicts that `make test` holds us to.
"""

import argparse
import os
import random
import re
import shlex
import subprocess
import sys
import tempfile
import threading
from collections import Counter, defaultdict
from pathlib import Path
from typing import Optional

sys.dont_write_bytecode = True
import machines  # noqa: E402
from check import AGREE, BOTH_REFUSE, DIFFER, LANGUAGE, ONLY_WALNUT_REFUSES, WE_REFUSE, Program, result_of  # noqa: E402

PRELUDE = Path(__file__).with_name("mixed-prelude.txt")
# The machines of the prelude, with their numbers of tracks.
WORDS = {"TM": 1, "LT": 1, "MOD": 1, "LMOD": 1, "FW": 1, "SW": 1}
RELATIONS = {"half": 2, "lhalf": 2, "power": 1, "lodd": 1, "fibnext": 2, "lfibeven": 1, "sh": 2, "ones": 1, "both": 2}
BASES = ["msd_2", "lsd_2"] * 4 + ["msd_fib", "lsd_fib"]
VARIABLES = "xyz"
LONGEST = 80
# A few of these predicates are far too hard. Those on which Walnut takes longer than this are left out.
SECONDS = 5
OUT_OF_TIME = "out of time"
LISTED = "a listed difference"
# What we print with a result that may differ, and the words of docs/language.md for it.
KNOWN = {
    "its argument has a base and is read as a number": "In Walnut it is still a word inside",
    "so it is no relation on numbers": "If the result still depends on padding, it is refused",
    "Walnut would feed it the digits": "A constant as an index or argument | Is read in the base of its track",
}
# What a program printed of one predicate, and its result unless it refused.
Answer = tuple[str, Optional[machines.Machine]]


class Generator:
    """Each method gives a text and its free variables."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def number(self, depth: int = 1) -> tuple[str, set[str]]:
        pick = self.random.choice
        variable = pick(VARIABLES)
        if depth == 0 or self.random.random() < 0.55:
            return variable, {variable}
        text, free = self.number(depth - 1)
        other, more = pick([self.number(0), (str(pick([1, 2, 3])), set()), self.letter(0)])
        form = pick(["{}+{}", "{}+{}", "{}-{}", "2*{}", "{}/2", "{1}+{0}"])
        return form.format(text, other), free | (more if form.count("{") == 2 else set())

    def arguments(self, count: int, depth: int) -> tuple[list[str], set[str]]:
        texts, free = [], set()
        for _ in range(count):
            text, own = self.number(depth)
            if depth and self.random.random() < 0.08:
                text, own = str(self.random.randrange(7)), set()
            if text not in VARIABLES and self.random.random() < 0.2:
                text = f"?{self.random.choice(BASES)} {text}"
            texts.append(text)
            free |= own
        return texts, free

    def letter(self, depth: int = 1) -> tuple[str, set[str]]:
        word = self.random.choice(list(WORDS))
        indices, free = self.arguments(WORDS[word], depth)
        return word + "".join(f"[{index}]" for index in indices), free

    def atom(self) -> tuple[str, set[str]]:
        pick, kind = self.random.choice, self.random.randrange(8)
        if kind < 3:
            relation = pick(list(RELATIONS))
            arguments, free = self.arguments(RELATIONS[relation], 1)
            return f"${relation}({','.join(arguments)})", free
        left, free = self.letter() if kind < 6 else self.number(2)
        if kind == 5:
            other, more = self.letter()
            left, free = f"{left}{pick('+-*')}{other}", free | more
        constant = (f"@{pick([0, 1])}" if kind < 6 else str(self.random.randrange(6)), set())
        right, more = pick([constant, constant, self.letter(), self.number() if kind > 5 else self.letter()])
        return f"{left}{pick(['=', '=', '!=', '<', '>', '<=', '>='])}{right}", free | more

    def quantified(self, text: str, free: set[str]) -> tuple[str, set[str]]:
        names = self.random.sample(sorted(free), self.random.choice([1, 1, len(free)]))
        return f"({self.random.choice('EA')}{','.join(names)} {text})", free - set(names)

    def predicate(self, depth: int) -> tuple[str, set[str]]:
        kind = self.random.randrange(10) if depth else 0
        if kind == 0:
            return self.atom()
        text, free = self.predicate(depth - 1)
        if kind < 3 and free:
            return self.quantified(text, free)
        if kind < 5:
            return f"({self.random.choice(['~', '~', '`', f'?{self.random.choice(BASES)} '])}({text}))", free
        other, more = self.predicate(self.random.randrange(depth))
        return f"({text} {self.random.choice(['&', '&', '&', '|', '=>', '<=>', '^'])} {other})", free | more

    def whole(self) -> str:
        text, free = self.predicate(self.random.randint(1, 3))
        kind = self.random.random()
        if free and kind < 0.08:
            text, free = f"I{','.join(sorted(free))} {text}", set()
        while free and kind < 0.6:
            text, free = self.quantified(text, free)
        return f"?{self.random.choice(BASES)} {text}" if len(text) <= LONGEST else self.whole()


def result(command: str, home: Path) -> Optional[machines.Machine]:
    path = result_of(command, home)
    return machines.read(path) if path.is_file() else None


def at_prompt(shell_command: str, commands: list[str], home: Path, walnut: Path) -> list[Answer]:
    for library in ("Result", "Automata Library", "Word Automata Library", "Morphism Library", "Custom Bases"):
        (home / library).mkdir(parents=True)
    for base in (walnut / "Custom Bases").glob("msd_fib*.txt"):
        (home / "Custom Bases" / base.name).write_bytes(base.read_bytes())

    def start() -> Program:
        return Program("exec " + shell_command.replace("{}", shlex.quote(str(home))), home)

    program, answers = start(), list[Answer]()
    for command in PRELUDE.read_text().splitlines():
        program.run(command)
    for command in commands:
        timer = threading.Timer(SECONDS, program.process.kill)
        timer.start()
        try:
            answers.append((program.run(command)[0], result(command, home)))
        except SystemExit:
            answers.append((OUT_OF_TIME, None))
        timer.cancel()
        timer.join()
        if answers[-1][0] == OUT_OF_TIME or program.process.poll() is not None:
            program = start()
    program.close()
    return answers


def as_script(prove: list[str], commands: list[str], home: Path) -> list[Answer]:
    prelude = PRELUDE.read_text().splitlines()
    line = [*prove, "--keep-going", "--out-dir", str(home / "Result")]
    printed = subprocess.run(line, input="\n".join(prelude + commands), text=True, capture_output=True)
    said = defaultdict[int, str](str)
    for number, message in re.findall(r"stdin:(\d+):\d+: (.*)", printed.stdout + printed.stderr):
        said[int(number) - len(prelude) - 1] += f"{message}\n"
    return [(said[number], result(command, home)) for number, command in enumerate(commands)]


def judge(command: str, answer: Answer, theirs: Optional[machines.Machine], home: Path) -> tuple[str, str]:
    """The kind of outcome, and what is wrong if it is no known difference."""
    printed, ours = answer
    if theirs is None:
        return (ONLY_WALNUT_REFUSES if ours else BOTH_REFUSE), ""
    if ours is None:
        kind, detail = WE_REFUSE, printed or "no result"
    else:
        detail = machines.difference(ours, theirs, home, False) or ""
        kind = DIFFER if detail else AGREE
    manual = " ".join(LANGUAGE.read_text().split())
    if kind != AGREE and any(sign in printed and reason in manual for sign, reason in KNOWN.items()):
        return (WE_REFUSE if ours is None else LISTED), ""
    if kind == DIFFER and "words of one length, not about numbers" not in printed:
        has_more_tracks = len(ours.tracks) > len(theirs.tracks)
        # On the digits of another base, FW may have no letter.
        lacks_a_letter = re.search(r"FW\[[^]]*\][-+*]\w+\[|\][-+*]FW\[", command)
        if (has_more_tracks and "Keeps its track" in manual) or (lacks_a_letter and "Walnut takes 0" in manual):
            return LISTED, ""
    return kind, detail


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("walnut", type=Path, help="a checkout of Walnut 8")
    parser.add_argument("--binary", type=Path, required=True, help="pellucid")
    parser.add_argument("--peer", required=True, help="a command that runs Walnut in the home, which is also {}")
    parser.add_argument("--seeds", type=int, nargs=2, default=[0, 1000], metavar=("FROM", "BELOW"))
    parser.add_argument("--record", type=Path, help="write Walnut's verdict on each sentence on which we agree")
    arguments = parser.parse_args()

    binary = os.path.abspath(arguments.binary)
    commands = [f'eval p{seed} "{Generator(seed).whole()}";' for seed in range(*arguments.seeds)]
    unknown, disputed = 0, set()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        asked = zip(commands, at_prompt(arguments.peer, commands, scratch / "peer", arguments.walnut))
        finished = {command: theirs for command, (printed, theirs) in asked if printed != OUT_OF_TIME}
        print(f"Walnut finishes {len(finished)} of {len(commands)} predicates")
        commands, peer = list(finished), list(finished.values())
        if not any(peer):
            sys.exit(f"`{arguments.peer}` wrote no result into the folder Result of its home")
        runs = {
            "walnut": at_prompt(f"{shlex.quote(binary)} walnut", commands, scratch / "own", arguments.walnut),
            "prove": as_script([binary, "prove"], commands, scratch / "default"),
            "prove --plain": as_script([binary, "prove", "--plain"], commands, scratch / "plain"),
        }
        for run, answers in runs.items():
            verdicts = [judge(*each, scratch / "peer") for each in zip(commands, answers, peer)]
            for command, (kind, detail) in zip(commands, verdicts):
                if kind != AGREE:
                    disputed.add(command)
                if detail:
                    unknown += 1
                    print(f"{run}, {kind}: {command}\n    {detail[:200]}")
            counts = Counter(kind for kind, _ in verdicts)
            print(f"{run}: " + ", ".join(f"{kind} {count}" for kind, count in counts.most_common()))
    if arguments.record:
        agreed = [(theirs, command.split('"')[1]) for command, theirs in finished.items() if command not in disputed]
        sentences = [(theirs.accepts(theirs.start), text) for theirs, text in agreed if not theirs.tracks]
        arguments.record.write_text("".join(f"{str(truth).upper()} {text}\n" for truth, text in sentences))
    print(f"FAILED: {unknown} exceptions are not known differences" if unknown else "Every exception is known.")
    return int(unknown > 0)


if __name__ == "__main__":
    sys.exit(main())
