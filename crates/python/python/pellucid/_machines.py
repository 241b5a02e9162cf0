"""Machines over numbers."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NoReturn, overload

from . import _display as display
from . import _native
from ._arguments import FilePath, Integer, from_json, integer, natural, size
from ._calls import Call, Settings
from ._errors import BadInput
from ._results import Result
from ._stored import Drawable

if TYPE_CHECKING:
    from fractions import Fraction

    from typing_extensions import Unpack

NO_SUBJECT: dict[str, Any] = dict.fromkeys(
    ["target", "definition", "file", "machine", "base", "order", "slope", "zeros", "ones"]
)
"""The keys by which the native module is told what a job is about."""


class Machine(Drawable):
    """The automaton of a word, a function or a relation. Call it for its value at indices of up to 20,000 digits.

    >>> import pellucid
    >>> F = pellucid.define("0->01, 1->0")
    >>> F
    <Machine W: a word, 2 states in msd_fib, proved>
    >>> F(10**100), F[:8]
    (0, [0, 1, 0, 0, 1, 0, 1, 0])

    Two are equal if they have the same table in the same bases. `compare` finds where two differ.
    """

    states: int
    """The number of its states, without the dead one."""
    bases: list[str]
    """The base of each track. The last track of a function is its value."""

    def __init__(
        self, stored: _native.Stored, made: Result | None = None, origin: dict[str, Any] | None = None
    ) -> None:
        """Machines come from `define`, `learn`, `load` and their like."""
        super().__init__(stored, made)
        self.states, self.bases = stored.shape()
        # The target or the definition that it was proved to meet.
        self._origin = origin or {}
        self._evaluator: _native.Evaluator | None = None

    @property
    def base(self) -> str:
        """The base of its first index, such as `msd_fib`."""
        return self.bases[0] if self.bases else ""

    @property
    def kind(self) -> str:
        """`word`, `function`, `relation`, or `regular` for a `Linear`."""
        return self._stored.kind or self._values().kind

    @property
    def arity(self) -> int:
        """The number of its indices."""
        return len(self.bases) - (self.kind == "function")

    @property
    def evidence(self) -> str | None:
        """The grade of a guess: `weak`, `moderate`, `strong` or `proved`. Print the machine for the reasons."""
        return "proved" if self.proved else self.report.get("evidence")

    @property
    def tested_up_to(self) -> int | None:
        """Of a guess from a function or a program: the largest index at which that gave a value."""
        largest = self.report.get("tested_up_to")
        return None if largest is None else int(from_json(largest))

    def _values(self) -> _native.Evaluator:
        if self._evaluator is None:
            with Call({}) as call:
                self._evaluator = self._stored.evaluator(call)
        return self._evaluator

    def _subject(self) -> dict[str, Any]:
        return {**NO_SUBJECT, "machine": self._stored}

    def __call__(self, *indices: Integer) -> Any:
        """The `int` at `indices`, or `None` where there is none. A relation says `True` or `False`."""
        values = self._values()
        value = values.at([natural(index, "an index") for index in indices])
        return value is not None if values.kind == "relation" else value

    @overload
    def __getitem__(self, key: slice, /) -> list[Any]: ...
    @overload
    def __getitem__(self, key: Integer | tuple[Integer, ...], /) -> Any: ...
    def __getitem__(self, key: slice | Integer | tuple[Integer, ...], /) -> Any:
        """The value at some indices, or the list of those in a slice."""
        if not isinstance(key, slice):
            return self(*key) if isinstance(key, tuple) else self(key)
        if key.stop is None:
            raise BadInput("a machine has no last term, so a slice needs an end")
        start, stop = natural(key.start or 0, "the start of a slice"), natural(key.stop, "the end of a slice")
        step = 1 if key.step is None else integer(key.step, "the step of a slice")
        if step == 0 or (step < 0 and key.start is None):
            raise BadInput("the step of a slice must not be 0, and one that goes down needs a start")
        return [self(index) for index in range(start, stop, step)]

    def __contains__(self, member: Integer | tuple[Integer, ...], /) -> bool:
        """Whether a number or a tuple is in a relation."""
        if self.kind != "relation":
            raise BadInput(f"`in` asks about the members of a relation, and {self.name} is none")
        return bool(self[member])

    def __iter__(self) -> NoReturn:
        raise TypeError("a machine has no last term; take a slice, or use .terms(count)")

    def terms(self, count: Integer = 100, start: Integer = 0, **settings: Unpack[Settings]) -> list[Any]:
        """The first terms, as `pellucid.terms` gives them.

        >>> import pellucid
        >>> pellucid.define("a(n)=floor(n*phi)").terms(6, start=1)
        [1, 3, 4, 6, 8, 9]
        """
        with Call(settings) as call:
            return listed_terms(call, self._subject(), None, count, start, with_indices=False)

    def as_function(self) -> Machine:
        """This relation as the function whose value is its last track. `BadInput` says where it has two values.

        >>> import pellucid
        >>> pellucid.Session().relation("y=x/3").as_function()(100)
        33
        """
        return self._as("function")

    def as_relation(self) -> Machine:
        """This function as the set of its indices with their values."""
        return self._as("relation")

    def _as(self, kind: str) -> Machine:
        other = Machine(self._stored.with_kind(kind), origin=self._origin)
        other.proved = self.proved
        other._values()
        return other

    def to_walnut(self) -> str:
        """The text of its file for Walnut."""
        return self._stored.text("txt")

    def save(self, path: FilePath) -> None:
        """Writes a `.json`, `.txt` (Walnut), `.dot`, `.svg` or `.tex` file, atomically. `load` reads the first two."""
        with Call({}) as call:
            _native.show(call, self._subject(), None, path)
            for note in call.notes:
                call.warn(note)

    def _table(self) -> object:
        content = json.loads(self._stored.json())
        return content.get("machine") or content["representation"]

    def __eq__(self, other: object) -> bool:
        return self._table() == other._table() if isinstance(other, Machine) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.states, *self.bases))

    def _summary(self) -> str:
        kind = self._stored.kind or "relation"
        bases = ", ".join(dict.fromkeys(self.bases))
        # A guess is named after its kind.
        title = "" if self.name in ("sequence", kind) else f"{self.name}: "
        return f"{title}a {kind}, {self.states} state{'s' * (self.states != 1)} in {bases}"

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_evaluator": None}


class Linear(Machine):
    """A linear representation. The term at n is `initial`, times the matrix of each digit of n, times `terminal`.

    >>> import pellucid
    >>> stern = pellucid.define("s(0)=0; s(1)=1; s(2n)=s(n); s(2n+1)=s(n)+s(n+1)", base=2)
    >>> stern.rank, stern(2**100 - 1)
    (2, 100)
    >>> stern.matrices[0][0]
    [Fraction(1, 1), Fraction(1, 1)]

    Its `states` is its rank. It saves as `.json`, and as `.mpl`, `.m`, `.wl` and `.sage` for algebra systems.
    """

    @property
    def rank(self) -> int:
        """The size of its matrices."""
        return self.states

    @property
    def initial(self) -> list[Fraction]:
        """The row vector."""
        return self._stored.matrices()[0]

    @property
    def matrices(self) -> dict[Any, list[list[Fraction]]]:
        """The rows of the matrix of each digit, or of each tuple of digits. Digits come in the order of the base."""
        moves = self._stored.matrices()[1]
        return {digits[0] if len(digits) == 1 else tuple(digits): rows for digits, rows in moves}

    @property
    def terminal(self) -> list[Fraction]:
        """The column vector."""
        return self._stored.matrices()[2]

    @property
    def recurrences(self) -> list[str]:
        """Equations that determine it, if its rank is at most 32."""
        return list(json.loads(self._stored.json()).get("recurrences", ()))

    def __call__(self, *indices: Integer) -> Any:
        """The term at `indices`: an `int`, or else a `Fraction`."""
        return self._stored.term([natural(index, "an index") for index in indices])

    def _summary(self) -> str:
        return f"{self.name}: rank {self.rank} in {self.base}"

    def _repr_svg_(self) -> None:
        return None

    def _figure(self) -> str:
        return display.preformatted(self.table().partition("\n")[2])


def machine_of(stored: _native.Stored, made: Result | None = None, origin: dict[str, Any] | None = None) -> Machine:
    return (Linear if stored.kind == "regular" else Machine)(stored, made, origin)


def named(machines: Mapping[str, Machine] | None) -> list[tuple[str, _native.Stored]]:
    """The automata that a script is given, each with its kind settled."""
    for name, machine in (machines or {}).items():
        if not isinstance(machine, Machine) or isinstance(machine, Linear):
            raise BadInput(f"given[{name!r}] must be an automaton over numbers")
    return [(name, machine._stored.with_kind(machine.kind)) for name, machine in (machines or {}).items()]


def listed_terms(
    call: Call, subject: dict[str, Any], kind: str | None, count: Integer, start: Integer, *, with_indices: bool
) -> list[Any]:
    """The rows of `pellucid terms`. Without indices, those of a word or a function are their values alone."""
    rows, has_values, error = _native.terms(call, subject, kind, natural(start, "start"), size(count, "count"))
    terms = [row[-1] if len(row) == 1 or (has_values and not with_indices) else tuple(row) for row in rows]
    if error is not None:
        error.partial = terms
        raise error
    return terms
