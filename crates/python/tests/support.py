"""Systems and sequences whose answers are known without Pellucid, and a way to run another interpreter."""

import subprocess
import sys
import textwrap
from math import isqrt
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[3]

# The 41st digit from the end is a 1, so the automaton has 2^41 states.
ENDLESS = 'reg far msd_2 "(0|1)*1' + "(0|1)" * 40 + '";'


def hofstadter_g(n: int) -> int:
    """G(n) is the floor of (n + 1) / phi."""
    return (isqrt(5 * (n + 1) ** 2) - (n + 1)) // 2


def parity(n: int) -> int:
    return n.bit_count() % 2


class Lock:
    """Opens after the digits of its code, and counts what it is asked."""

    def __init__(self, code: str = "abba") -> None:
        self.code, self.typed = code, ""
        self.resets = self.steps = 0

    def reset(self) -> None:
        self.resets += 1
        self.typed = ""

    def step(self, key: str) -> object:
        self.steps += 1
        self.typed += key
        return "open" if self.typed.endswith(self.code) else "shut"


def python(code: str) -> "subprocess.Popen[str]":
    command = [sys.executable, "-u", "-c", textwrap.dedent(code)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def ending(process: "subprocess.Popen[str]") -> tuple[int, str, str]:
    try:
        output, errors = process.communicate(timeout=240)
    finally:
        process.kill()
    return process.returncode, output, errors


def printed_by(code: str) -> str:
    status, output, errors = ending(python(code))
    assert status == 0, errors
    return output
