"""Numbers and paths, from whichever library made them."""

from __future__ import annotations

import numbers
import operator
import os
import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from . import _native
from ._errors import BadInput

if TYPE_CHECKING:
    from fractions import Fraction
    from pathlib import Path

Integer: TypeAlias = SupportsIndex
"""An `int`, or an integer of NumPy, Sage, SymPy or gmpy2."""
FilePath: TypeAlias = str | os.PathLike[str]

_LARGEST_SIZE = 2**63 - 1


def _is_coarse(value: Any) -> bool:
    """Whether it is a float, of any precision, so large that it cannot tell one integer from the next."""
    if not isinstance(value, numbers.Real) or isinstance(value, numbers.Rational):
        return False
    magnitude: Any = abs(value)
    return bool((magnitude + 1) - magnitude != 1)


def as_integer(value: Any) -> int | None:
    """The integer that `value` equals, if any. A truth value, a fraction, a residue or a float may equal one."""
    try:
        return int(operator.index(value))
    except TypeError:
        pass
    if isinstance(value, str | bytes) or getattr(value, "ndim", False):
        return None
    try:
        whole = int(value)
    except (TypeError, ValueError, OverflowError):
        # SymPy's truth values are no numbers, but equal Python's.
        return next((int(truth) for truth in (False, True) if (value == truth) is True), None)
    if _is_coarse(value):
        raise OverflowError(f"the float {value} is too large to be exact")
    return whole if whole == value else None


def integer(value: object, what: str) -> int:
    """`value` as an `int`. An error calls it `what`."""
    try:
        whole = as_integer(value)
    except OverflowError as error:
        raise BadInput(f"{what} must be an integer, and {error}") from None
    if whole is None:
        raise BadInput(f"{what} must be an integer, not {reprlib.repr(value)}")
    return whole


def natural(value: object, what: str) -> int:
    """An integer of any size that is not negative."""
    whole = value if type(value) is int else integer(value, what)
    if whole < 0:
        raise BadInput(f"{what} must not be negative")
    return whole


def size(value: object, what: str, least: int = 0, most: int = _LARGEST_SIZE) -> int:
    """A count or a limit."""
    whole = integer(value, what)
    if not least <= whole <= most:
        raise BadInput(f"{what} must be from {least} to {most}")
    return whole


def optional_size(value: object, what: str, least: int = 0, most: int = _LARGEST_SIZE) -> int | None:
    return None if value is None else size(value, what, least, most)


def seconds(value: Any, what: str) -> float | None:
    if value is None:
        return None
    try:
        if float(value) > 0:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise BadInput(f"{what} must be a positive number of seconds, not {reprlib.repr(value)}")


def optional_text(value: object) -> str | None:
    """A name that may be given as a number, as the base 2 may."""
    return None if value is None else str(value)


def as_path(path: FilePath) -> Path:
    """The native module tells a file from a text by this type."""
    from pathlib import Path  # It is slow to import.

    return Path(path)


def text_or_path(value: FilePath, what: str) -> str | Path:
    if not isinstance(value, str | os.PathLike):
        raise BadInput(f"{what} must be a string or a path, not {reprlib.repr(value)}")
    return value if isinstance(value, str) else as_path(value)


def variables(names: str | Iterable[str]) -> list[str]:
    """The names in a list, or in a text such as `n,k`."""
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)


def from_json(value: int | str) -> int | Fraction:
    """A number of the library's JSON, which has the large ones and the fractions as text."""
    return value if isinstance(value, int) else _native.number(value)
