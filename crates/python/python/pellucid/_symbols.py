"""Python objects as the symbols of a model. The library knows a symbol only by its name, which is a text."""

from __future__ import annotations

import copy
import math
from collections.abc import Hashable, Iterable
from typing import Any

from ._errors import BadInput


def _comparable(symbol: Any) -> Any:
    return symbol.tolist() if hasattr(symbol, "tolist") else symbol


def _is_nan(symbol: Any) -> bool:
    """It equals nothing, but is taken for one symbol."""
    return isinstance(symbol, float) and math.isnan(symbol)


class Symbols:
    """Gives equal objects one name, and others different names. A name is the object's `str` where that is free."""

    def __init__(self, is_alphabet: bool = False) -> None:
        self.objects: dict[str, Any] = {}
        self.names: dict[Hashable, str] = {}
        self._unhashable: list[tuple[Any, str]] = []
        self._is_alphabet = is_alphabet

    @classmethod
    def alphabet(cls, inputs: Iterable[Any]) -> Symbols:
        symbols = cls(is_alphabet=True)
        # The order of a set changes from run to run, and with it would the queries.
        for symbol in sorted(inputs, key=str) if isinstance(inputs, set | frozenset) else inputs:
            if symbols.find(symbol) is not None:
                raise BadInput(f"the input {symbol!r} is given twice")
            symbols.name(symbol)
        return symbols

    def copy(self) -> Symbols:
        twin = Symbols(self._is_alphabet)
        twin.objects, twin.names, twin._unhashable = dict(self.objects), dict(self.names), list(self._unhashable)
        return twin

    def find(self, symbol: Any) -> str | None:
        if _is_nan(symbol):
            return next((name for name, known in self.objects.items() if _is_nan(known)), None)
        try:
            return self.names.get(symbol)
        except TypeError:
            return next((name for known, name in self._unhashable if known == _comparable(symbol)), None)

    def name(self, symbol: Any) -> str:
        known = self.find(symbol)
        return self.add(symbol, self._free_name(symbol)) if known is None else known

    def add(self, symbol: Any, name: str) -> str:
        try:
            self.names[symbol] = name
        except TypeError:
            # The system may change a list or an array that it has given.
            symbol = copy.deepcopy(symbol)
            self._unhashable.append((_comparable(symbol), name))
        self.objects[name] = symbol
        return name

    def _free_name(self, symbol: Any) -> str:
        # A text that was decoded with `surrogateescape` is no UTF-8.
        name = str(symbol).encode(errors="backslashreplace").decode()
        # An input must fill one line.
        if name in self.objects or (self._is_alphabet and name.splitlines() != [name]):
            name = " ".join(repr(symbol).split())
        while name in self.objects or (self._is_alphabet and not name):
            name += "'"
        return name

    def renaming(self, other: Symbols, *, trusts_names: bool) -> dict[str, str]:
        """New names for the objects of `other`, so that one has a name of ours just if it equals the object of that.

        With `trusts_names`, an object that equals none of ours may still keep a name that it shares with one.
        """
        matches = {name: self.find(symbol) for name, symbol in other.objects.items()}
        renaming = {name: own for name, own in matches.items() if own is not None}
        taken = set(renaming.values() if trusts_names else self.objects)
        for name in (name for name, own in matches.items() if own is None):
            new = name
            while new in taken or (new != name and new in self.objects):
                new += "'"
            renaming[name] = new
            taken.add(new)
        return renaming

    def renamed(self, renaming: dict[str, str]) -> Symbols:
        symbols = Symbols(self._is_alphabet)
        for old, new in renaming.items():
            symbols.add(self.objects[old], new)
        return symbols

    def object(self, name: str) -> Any:
        """A name that no object has, as one from a file, stands for itself."""
        return self.objects.get(name, name)
