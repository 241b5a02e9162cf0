"""The results that are not machines."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from . import _display as display
from ._arguments import from_json

if TYPE_CHECKING:
    from fractions import Fraction


class Result:
    """What a job found. It prints as the command line does.

    >>> import pellucid
    >>> result = pellucid.search(2, below=2)
    >>> result.report["longest"]
    3
    >>> print(result)
    longest: 3; 1 words of that length up to renaming, in a tree of 3
    010
    """

    report: dict[str, Any]
    """All that the command line prints with `--json`."""
    notes: list[str]
    """What else you should know."""

    def __init__(self, text: str, report: dict[str, Any]) -> None:
        self._text = text.rstrip("\n")
        self.report = report
        self.notes = []

    def __repr__(self) -> str:
        return "\n".join([self._text, *(f"note: {note}" for note in self.notes)])


def _rational(exact: str | None) -> Fraction | None:
    from fractions import Fraction  # It is slow to import.

    return Fraction(exact) if exact and exact.replace("/", "").isdigit() else None


class Verification(Result):
    """A proof by induction, from `verify`. A wrong machine gives no such result, but raises `Refuted`."""

    proved = True

    @property
    def obligations(self) -> list[dict[str, Any]]:
        """The steps, each with its `name`, its `meaning`, and its `commands` in Walnut's language."""
        return list(self.report["obligations"])


class Audit(Result):
    """A comparison with an oracle, with terms or with a system. It is true if no mismatch was found."""

    word: list[Any] | None = None
    """Of a model: the inputs of a run on which it fails."""
    outputs: list[Any] | None = None
    """The model's outputs on that run."""

    @property
    def passed(self) -> bool:
        """Whether no mismatch was found."""
        return "error" not in self.report

    @property
    def index(self) -> tuple[int, ...] | None:
        """Of a machine over numbers: the indices of the first mismatch."""
        mismatch = self.report.get("mismatch")
        return tuple(int(from_json(number)) for number in mismatch["numbers"]) if mismatch else None

    def __bool__(self) -> bool:
        return self.passed

    def _repr_html_(self) -> str:
        verdict = display.badge("passed" if self.passed else "failed", self.passed)
        return display.block(verdict, display.preformatted(repr(self)))


class Difference(Result):
    """The result of `compare`."""

    word: list[Any] | None
    """A shortest word on which the two differ, or `None` if they are equivalent."""
    outputs: tuple[list[Any], list[Any]]
    """What each answers on it."""

    def __init__(self, text: str, report: dict[str, Any]) -> None:
        super().__init__(text, report)
        self.word, self.outputs = report["word"], (report["outputs"][0], report["outputs"][1])

    @property
    def equivalent(self) -> bool:
        """Whether no word tells them apart."""
        return self.word is None

    @property
    def index(self) -> tuple[int, ...] | None:
        """Over numbers: those that the word spells."""
        return tuple(int(from_json(number)) for number in self.report.get("numbers", ())) or None

    def __bool__(self) -> bool:
        raise TypeError("the truth of a comparison is ambiguous; use .equivalent")

    def _repr_html_(self) -> str:
        verdict = display.badge("equivalent" if self.equivalent else "different", self.equivalent)
        if self.word and not self.index and all(len(outputs) == len(self.word) for outputs in self.outputs):
            steps = zip(self.word, *self.outputs, strict=True)
            notes = display.preformatted("\n".join(self.notes))
            return display.block(verdict, display.table(["input", *self.report["names"]], steps), notes)
        return display.block(verdict, display.preformatted(repr(self)))


class Exponent(Result):
    """A critical exponent, from `exponent`. `float` gives its value."""

    @property
    def exact(self) -> str | None:
        """Such as `3/2`, `(5 + √5)/4` or `infinite`. It is `None` only where bounds are all that was proved."""
        exact: str | None = self.report["exact"]
        return exact

    @property
    def fraction(self) -> Fraction | None:
        """The exponent, if it is rational."""
        return _rational(self.exact)

    @property
    def decimal(self) -> float:
        """The nearest float."""
        return float(self.report["decimal"] or (math.inf if self.exact else math.nan))

    @property
    def minimal_polynomial(self) -> list[int] | None:
        """Its integer coefficients, from the constant on."""
        coefficients = self.report["minimal_polynomial"]
        return [int(each) for each in coefficients] if coefficients else None

    @property
    def attained(self) -> bool:
        """Whether some factor has that exponent."""
        return bool(self.report["attained"])

    @property
    def asymptotic(self) -> str:
        """The upper limit of the exponents as the period grows, exactly."""
        return str(self.report["asymptotic"]["exact"])

    def __float__(self) -> float:
        return self.decimal


class LongestWords(Result):
    """The result of `search`."""

    @property
    def longest(self) -> int:
        """The greatest length that was reached."""
        return int(self.report["longest"])

    @property
    def count(self) -> int:
        """How many words have it, up to renaming."""
        return int(self.report["count"])

    @property
    def words(self) -> list[str]:
        """The first of them."""
        return list(self.report["words"])


class Threshold(Result):
    """The least critical exponent of a balanced word, from `threshold`."""

    @property
    def proved(self) -> bool:
        """Whether the lower and the upper bound meet."""
        return bool(self.report["verified"])

    @property
    def exact(self) -> str | None:
        """The exponent, if they do."""
        exact: str | None = self.report["exact"]
        return exact

    @property
    def fraction(self) -> Fraction | None:
        """The same as a number."""
        return _rational(self.exact)

    @property
    def word(self) -> dict[str, str] | None:
        """The `slope`, `zeros` and `ones` of the word that gives the upper bound, for `learn("balanced", **word)`."""
        return {key: self.report[key] for key in ("slope", "zeros", "ones")} if "slope" in self.report else None


class Reproduction(Result):
    """The claims of the paper, from `reproduce`. It is true if they all hold."""

    @property
    def holds(self) -> bool:
        """Whether every claim holds."""
        return bool(self.report["holds"])

    @property
    def claims(self) -> list[dict[str, Any]]:
        """Each with its `statement`, what was `computed`, and whether it `holds`."""
        return list(self.report["claims"])

    def __bool__(self) -> bool:
        return self.holds

    def _repr_html_(self) -> str:
        rows = [(claim["statement"], claim["computed"], "yes" if claim["holds"] else "NO") for claim in self.claims]
        count = f"{sum(claim['holds'] for claim in self.claims)} of {len(rows)} claims hold"
        return display.block(display.badge(count, self.holds), display.table(["claim", "computed", "holds"], rows))
