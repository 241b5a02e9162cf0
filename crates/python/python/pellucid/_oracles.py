"""The user's terms, in the forms that the native module takes."""

from __future__ import annotations

import itertools
import os
import reprlib
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from typing import Any, TypeAlias

from ._arguments import FilePath, Integer, as_integer, as_path, integer, natural, optional_size, seconds
from ._calls import Call, Command, Settings
from ._errors import BadInput, keep_answers
from ._machines import Machine

Oracle: TypeAlias = Callable[..., object] | Iterable[object] | FilePath | Command
Entry: TypeAlias = tuple[list[int], int]

# An iterator may never end, so only this many of its terms are read.
_MOST_ITERATED = 10_000
# What a function raises at an index that is too large for it.
_OUT_OF_REACH = (RecursionError, OverflowError, MemoryError, IndexError)


class OracleOptions(Settings, total=False):
    """The keywords that say how an oracle is read, besides those of `Settings`.

    >>> import pellucid
    >>> folds = pellucid.learn_sequence(lambda n: n // (n & -n) % 4 // 2, offset=1, base=2)
    >>> folds[1:9]
    [0, 0, 1, 0, 0, 1, 1, 0]
    """

    offset: Integer | None
    """The first index, 0 by default."""
    arity: Integer | None
    """The number of indices. By default it is that of the function's parameters, or of the array's dimensions."""
    max_index: Integer | None
    """A function is asked about no index above this. By default it is asked as far as it answers promptly."""
    cache: dict[Any, Any] | None
    """The terms that a function has given, by their index. It is not asked for these, and new ones are added."""


def _parameter_count(function: Callable[..., object]) -> int | None:
    """How many arguments it needs, if it tells."""
    import inspect  # It is slow to import.

    if isinstance(function, Machine):
        return function.arity
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    needed = (each for each in parameters if each.default is each.empty)
    return sum(each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD) for each in needed) or None


def _index_type(function: Callable[..., object]) -> Callable[[int], object] | None:
    """A function that was written in Sage expects Sage's integers, for `n.digits(2)` and the like."""
    own = getattr(getattr(function, "__wrapped__", function), "__globals__", {}).get("Integer")
    return own if str(getattr(own, "__module__", "")).startswith("sage.") else None


class Function:
    """The user's function as the native module calls it. It gives an `int`, `None`, or the reason for neither."""

    def __init__(self, function: Callable[..., object], cache: dict[Any, Any] | None) -> None:
        self._function = function
        self._index_type = _index_type(function)
        self.answers = {} if cache is None else cache
        # The learner repeats a query to expose a random function, so this run's own answers are not looked up.
        self._earlier = dict(self.answers)
        self.obstacle: Exception | None = None
        self.ended_on_obstacle = False

    def __call__(self, *indices: int) -> int | str | None:
        key = indices[0] if len(indices) == 1 else indices
        try:
            value = self._earlier[key] if key in self._earlier else self._ask(indices)
            term = value if type(value) is int or value is None else as_integer(value)
        except _OUT_OF_REACH as error:
            self.obstacle, self.ended_on_obstacle = error, True
            return f"raised {type(error).__name__}: {error}"
        if term is None and value is not None:
            raise BadInput(f"at {key} the oracle gave {reprlib.repr(value)}; expected an integer, or None")
        self.answers[key], self.ended_on_obstacle = term, False
        return term

    def _ask(self, indices: tuple[int, ...]) -> object:
        return self._function(*(map(self._index_type, indices) if self._index_type else indices))


def _plain(values: Any) -> Any:
    """An array as lists of Python's own numbers, and anything else as it is."""
    is_array = type(values) is getattr(sys.modules.get("numpy"), "ndarray", None)
    if is_array and values.dtype.kind == "f" and values.dtype != float:
        # The type of a float tells how far it is exact.
        return values
    return values.tolist() if hasattr(values, "tolist") else values


def _is_row(value: object) -> bool:
    # A vector of Sage has a length but no iterator, while some of its numbers have an iterator.
    return isinstance(value, Iterable | Sized) and not isinstance(value, str) and as_integer(value) is None


def _point(indices: Any) -> list[int]:
    return [natural(index, "an index") for index in (indices if _is_row(indices) else [indices])]


def _items(values: Iterable[Any]) -> Iterable[Any]:
    is_finite = isinstance(values, Sized) and getattr(values, "is_finite", lambda: True)()
    return values if is_finite else itertools.islice(values, _MOST_ITERATED)


def _cells(values: Any, offset: int, lead: list[int]) -> Iterator[tuple[list[int], object]]:
    """The values of a list, or of lists of lists, with their indices."""
    for index, value in enumerate(_items(_plain(values)), offset):
        if _is_row(value):
            yield from _cells(value, offset, [*lead, index])
        else:
            yield [*lead, index], value


def _entries(values: Any, offset: int) -> list[Entry]:
    if isinstance(values, set | frozenset):
        raise BadInput("a set has no order, so it is no sequence; `learn_relation` takes its members")
    is_keyed = isinstance(values, Mapping)
    cells = ((_point(key), value) for key, value in values.items()) if is_keyed else _cells(values, offset, [])
    return [
        (point, integer(value, f"the term at {', '.join(map(str, point))}"))
        for point, value in cells
        if value is not None
    ]


def _members(values: Any, offset: int) -> list[Entry]:
    """A relation is given by its tuples, or by a truth value for each."""
    if not isinstance(values, Mapping):
        values = list(_items(_plain(values)))
        if not all(type(value) is bool for _, value in _cells(values, 0, [])):
            return [(_point(member), 1) for member in values]
    return [(point, 1) for point, value in _entries(values, offset) if value]


def _drawn(call: Call, values: Iterable[Any], first_index: int | None) -> list[Any]:
    """The values of an iterator, which may be slow or fail. Those before that are kept if they have indices."""
    drawn = []
    try:
        for value in _items(values):
            drawn.append(value)
            call.attend("reading the terms")
    except BaseException as error:
        if first_index is not None:
            keep_answers(error, dict(enumerate(drawn, first_index)))
        raise
    return drawn


def _source(call: Call, oracle: Oracle, options: Mapping[str, Any], offset: int, lists_members: bool) -> object:
    if isinstance(oracle, Command):
        return oracle.line
    if isinstance(oracle, str) and oracle.isdecimal():
        return _entries(map(int, oracle), offset)
    if isinstance(oracle, str | os.PathLike):
        return as_path(oracle)
    # Sage's vectors and matrices can be called, but are meant as lists.
    if callable(oracle) and not (isinstance(oracle, Sized) or hasattr(oracle, "nrows")):
        return Function(oracle, options.get("cache"))
    if isinstance(oracle, Iterator):
        oracle = _drawn(call, oracle, None if lists_members else offset)
    if isinstance(oracle, Iterable | Sized) and getattr(oracle, "ndim", None) != 0:
        return (_members if lists_members else _entries)(oracle, offset)
    raise BadInput(f"an oracle is a function, a list, an array, a dictionary or a file, not {reprlib.repr(oracle)}")


class Opened:
    """The oracle for the native module, as a context. An exception that ends it has the answers of a function.

    This is no generator, since `contextlib` sets an attribute of the exception, and a frozen one refuses that.
    """

    def __init__(self, call: Call, oracle: Oracle, options: Mapping[str, Any], lists_members: bool) -> None:
        offset, max_index = optional_size(options.get("offset"), "offset"), options.get("max_index")
        source = _source(call, oracle, options, offset or 0, lists_members)
        self._call, self._function = call, source if isinstance(source, Function) else None
        arity = optional_size(options.get("arity"), "arity")
        self._arguments = {
            "source": source,
            "arity": _parameter_count(oracle) if self._function and callable(oracle) and arity is None else arity,
            "offset": offset,
            "max_index": None if max_index is None else natural(max_index, "max_index"),
            "reply_timeout": seconds(oracle.reply_timeout, "reply_timeout") if isinstance(oracle, Command) else None,
        }

    def __enter__(self) -> dict[str, Any]:
        return self._arguments

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        function = self._function
        if function is None:
            return
        obstacle = function.obstacle
        if obstacle and function.ended_on_obstacle and isinstance(error, BadInput):
            # The library could not do without that term, so the exception at it is the cause.
            keep_answers(obstacle, function.answers)
            raise obstacle from obstacle.__cause__
        if error is not None:
            keep_answers(error, function.answers)
        elif obstacle:
            self._call.warn(f"the function was tested only below an index at which it raised {obstacle!r}")
