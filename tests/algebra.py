"""Loads our files of matrices in Octave and in Mathics3, and holds the terms that they give there to brute force."""

import argparse
import itertools
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Callable

Word = list[tuple[int, ...]]
LONG = "n" * 70


@dataclass
class Case:
    """A count that `command` makes, or a stored representation, with its true term on some words."""

    name: str
    indices: list[str]
    terms: list[tuple[Word, Fraction]]
    command: str = ""
    stored: str = ""


def digits(number: int, weights: list[int]) -> list[int]:
    """The greedy digits, most significant first."""
    found = []
    for weight in weights:
        digit, number = divmod(number, weight)
        found.append(digit)
    return found


def count(name: str, indices: list[str], base: str, predicate: str, term: Callable[..., int]) -> Case:
    weights = [8, 5, 3, 2, 1] if base.endswith("fib") else [8, 4, 2, 1]
    points = itertools.product(range(12) if len(indices) == 1 else (0, 2, 7), repeat=len(indices))

    def word(point: tuple[int, ...]) -> list[tuple[int, ...]]:
        return list(zip(*(digits(number, weights) for number in point)))[:: -1 if "lsd" in base else 1]

    terms = [(word(point), Fraction(term(*point))) for point in points]
    return Case(name, indices, terms, command=f'def {name} {" ".join(indices)} "?{base} {predicate}";')


def digit_sum(name: str, factor: Fraction) -> Case:
    """`factor` times the sum of the binary digits."""
    matrices = [{"digits": [digit], "rows": [[1, 0], [str(factor * digit), 1]]} for digit in (0, 1)]
    stored = {"format": "pellucid-linear", "version": 1, "tracks": ["msd_2"], "provenance": None, "rank": 2}
    words = [[(digit,) for digit in digits(number, [4, 2, 1])] for number in range(8)]
    terms = [(word, factor * word.count((1,))) for word in words]
    return Case(name, ["n"], terms, stored=json.dumps({**stored, "v": [0, 1], "matrices": matrices, "w": [1, 0]}))


def cases() -> list[Case]:
    signs = [[(sign,) for sign in word] for word in itertools.product((-1, 1), repeat=3)]
    signed = 'reg signs {-1,1} {0,1} "([-1,0]|[1,0]|[1,1])*"; def signed f "$signs(f,x)";'
    trits = [[(digit,) for digit in word] for word in itertools.product((-1, 0, 1), repeat=2)]
    padded = 'reg trits {-1,0,1} {0,1} "([-1,0]|[-1,1]|[0,0]|[1,0])*"; def padded f "$trits(f,x)";'
    return [
        count("below", ["n"], "msd_2", "i<n", lambda n: n),
        count("low", ["n"], "lsd_fib", "i<3*n+2", lambda n: 3 * n + 2),
        count("two", ["n", "k"], "msd_fib", "i>=k & i<n", lambda n, k: max(n - k, 0)),
        count("none", ["n"], "msd_2", "i<n & i>n", lambda n: 0),
        count("one", ["n"], "msd_2", "i=n", lambda n: 1),
        # Names that the files use themselves, that a system reserves, that have `_`, or that are long.
        count("v", ["v", "w"], "msd_2", "i<v+w", lambda v, w: v + w),
        count("end", ["end", "Pi"], "msd_2", "M<end+2*Pi", lambda end, pi: end + 2 * pi),
        count("under_score", ["a_0", "a_"], "lsd_2", "i<2*a_0+a_", lambda first, second: 2 * first + second),
        count("long", [LONG], "msd_2", f"i<{LONG}", lambda n: n),
        Case("signed", ["f"], [(word, Fraction(2 ** word.count((1,)))) for word in signs], command=signed),
        Case("padded", ["f"], [(word, Fraction(2 ** word.count((-1,)))) for word in trits], command=padded),
        digit_sum("fraction", Fraction(-2, 3)),
        digit_sum("huge", Fraction(10**40 + 1)),
        digit_sum("huge_fraction", Fraction(10**400 + 1, 3 * 10**399)),
    ]


def product(case: Case, word: Word) -> list[str]:
    matrices = ["_".join(["M", *case.indices, *map(str, symbol)]).replace("-", "m") for symbol in word]
    return ["v", *matrices, "w"]


def for_octave(case: Case) -> str:
    prints = [f'printf("%.17g\\n", {" * ".join(product(case, word))});' for word, _ in case.terms]
    return "\n".join(["clear;", f'source("{case.name}.m");', *prints])


def for_mathics(case: Case) -> str:
    products = [" . ".join(product(case, word)).replace("_", "$") for word, _ in case.terms]
    prints = [f"Print[ToString[({each})[[1, 1]], InputForm]];" for each in products]
    return "\n".join(['Clear["Global`*"];', f'Get["{case.name}.wl"];', *prints])


def wrong_terms(command: list[str], script: Path, every: list[Case], tolerance: float) -> list[str]:
    """Runs `script`, which must print each term on a line, and nothing else."""
    ran = subprocess.run(
        [*command, script.name], cwd=script.parent, stdin=subprocess.DEVNULL, text=True, capture_output=True
    )
    lines, terms = ran.stdout.split("\n")[:-1], [(case.name, *term) for case in every for term in case.terms]
    if len(lines) != len(terms) or not all(re.fullmatch(r"[-+\d.e/ ]+", line) for line in lines):
        return [f"expected {len(terms)} numbers, and got:\n{ran.stdout}{ran.stderr}"]

    def is_near(line: str, term: Fraction) -> bool:
        return abs(Fraction(line.replace(" ", "")) - term) <= Fraction(tolerance) * abs(term)

    pairs = zip(lines, terms)
    return [
        f"{name} gives {line} at {word}, not {term}" for line, (name, word, term) in pairs if not is_near(line, term)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=os.path.abspath, required=True, help="pellucid")
    parser.add_argument("--octave", type=shlex.split, default="octave-cli --quiet --norc")
    parser.add_argument("--mathics", type=shlex.split, default="mathics3 --quiet --file")
    arguments, every, failed = parser.parse_args(), cases(), False
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(*line: str, text: str = "") -> subprocess.CompletedProcess[str]:
            command = [arguments.binary, *line]
            return subprocess.run(command, cwd=folder, input=text, text=True, capture_output=True, check=True)

        run("prove", "--out-dir", "files", text="\n".join(case.command for case in every))
        folder /= "files"
        for case in every:
            for extension in ("m", "wl") if case.stored else ():
                (folder / f"{case.name}.json").write_text(case.stored)
                run("show", "--file", f"{case.name}.json", "--out", f"{case.name}.{extension}")
        systems = [(arguments.octave, "terms.m", for_octave, 1e-12), (arguments.mathics, "terms.wl", for_mathics, 0)]
        for command, script, write, tolerance in systems:
            (folder / script).write_text("".join(write(case) + "\n" for case in every))
            try:
                wrong = wrong_terms(command, folder / script, every, tolerance)
            except FileNotFoundError:
                wrong = ["it is not installed"]
            total = sum(len(case.terms) for case in every)
            print(f"{command[0]}: " + ("\n".join(wrong) or f"{total} terms of {len(every)} files are right"))
            failed |= bool(wrong)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
