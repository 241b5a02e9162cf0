"""Baranwal and Shallit's paper, and the least exponents of balanced words."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import FilePath, Integer, size
from ._calls import Call, Settings, unless_short
from ._errors import BadInput
from ._results import LongestWords, Reproduction, Threshold

if TYPE_CHECKING:
    from typing_extensions import Unpack


def search(letters: Integer, below: Any, *, max_length: Integer = 10_000, **settings: Unpack[Settings]) -> LongestWords:
    """Finds the longest balanced words on so many letters whose exponents are all below a bound.

    `below` is a rational number of any library, or a text such as `3/2`. A word of `max_length` raises `Undecided`.

    >>> import pellucid
    >>> pellucid.search(5, below="3/2").longest
    44
    """
    from fractions import Fraction  # It is slow to import.

    try:
        bound = Fraction(str(below))
    except (ValueError, ZeroDivisionError):
        raise BadInput(f"below must be a fraction such as 3/2, not {below!r}") from None
    parts = size(bound.numerator, "the numerator of below"), size(bound.denominator, "the denominator of below")
    with Call(settings) as call:
        report = _native.search(call, size(letters, "letters"), parts, size(max_length, "max_length"))
        return unless_short(call.result(LongestWords, report), report)


def threshold(letters: Integer, *, report: FilePath | None = None, **settings: Unpack[Settings]) -> Threshold:
    """Finds and proves the least critical exponent of a balanced word on 2 to 36 letters.

    If the bounds do not meet, they are the `partial` of `Undecided`. `report` is an HTML page to write.

    >>> import pellucid
    >>> pellucid.threshold(5).fraction
    Fraction(3, 2)
    """
    with Call(settings) as call:
        found = _native.threshold(call, size(letters, "letters"), report)
        return unless_short(call.result(Threshold, found), found)


def reproduce(*, extended: bool = False, report: FilePath | None = None, **settings: Unpack[Settings]) -> Reproduction:
    """Learns, proves and decides each claim of the paper, from nothing.

    `extended` adds x4, x6 to x10, and the least exponents on 6 to 10 letters. `report` is an HTML page to write.

    >>> import pellucid
    >>> pellucid.reproduce().holds
    True
    """
    with Call(settings) as call:
        return call.result(Reproduction, _native.reproduce(call, bool(extended), report))
