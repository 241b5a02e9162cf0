"""The user's system, in the form that the native module drives."""

from __future__ import annotations

import itertools
import json
import os
import reprlib
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from ._arguments import FilePath
from ._errors import BadInput, keep_answers
from ._symbols import Symbols

if TYPE_CHECKING:
    from typing_extensions import Self

Runs: TypeAlias = dict[tuple[Any, ...], tuple[Any, ...]]
"""From a word to the outputs on it. Those of a Moore machine or a DFA begin with that of the start state."""

_RESET = object()


class _Plain:
    """An object with `reset` and `step`. The other forms of a system are made to look like this one."""

    def __init__(self, system: Any) -> None:
        self.reset: Callable[[], Any] = system.reset
        self.step: Callable[[Any], Any] = system.step

    def close(self) -> None:
        pass


class _Sul:
    """AALpy's: `pre` and `post` stand around each run, and `step(None)` gives the output on the empty word."""

    def __init__(self, sul: Any, has_start_output: bool) -> None:
        self._sul, self.step = sul, sul.step
        self._needs_start_output = has_start_output
        self._start_output: Any = None
        self._is_running = False

    def reset(self) -> Any:
        if self._is_running:
            self.close()
        self._sul.pre()
        self._is_running = True
        if self._needs_start_output:
            # As in AALpy, that step is a run of its own.
            self._start_output, self._needs_start_output = self.step(None), False
            self.reset()
        return self._start_output

    def close(self) -> None:
        was_running, self._is_running = self._is_running, False
        if was_running:
            self._sul.post()


class _OnWords:
    """A function that gives the output after a whole word."""

    def __init__(self, function: Callable[[tuple[Any, ...]], Any], has_start_output: bool) -> None:
        self._function, self._has_start_output = function, has_start_output
        self._word: tuple[Any, ...] = ()

    def reset(self) -> Any:
        self._word = ()
        return self._function(()) if self._has_start_output else None

    def step(self, symbol: Any) -> Any:
        self._word += (symbol,)
        return self._function(self._word)

    def close(self) -> None:
        pass


class _Resumed:
    """A system that is run only when a word leaves those that have an answer."""

    def __init__(self, system: Form, runs: Runs, has_start_output: bool) -> None:
        self._system: Form = system
        self._start_output: Any = None
        # A node maps an input to its output and the next node.
        self._root: dict[Any, tuple[Any, Any]] = {}
        for word, outputs in runs.items():
            if len(outputs) != len(word) + has_start_output:
                raise BadInput(f"the cache is that of another kind of model, by its outputs on {word}")
            self._start_output = outputs[0] if has_start_output else None
            node = self._root
            for symbol, output in zip(word, outputs[has_start_output:], strict=True):
                node = node.setdefault(symbol, (output, {}))[1]
        self._node: dict[Any, tuple[Any, Any]] | None = None
        self._word: list[Any] = []

    def reset(self) -> Any:
        self._node, self._word = self._root, []
        return self._start_output

    def step(self, symbol: Any) -> Any:
        if self._node is not None:
            if symbol in self._node:
                self._word.append(symbol)
                output, self._node = self._node[symbol]
                return output
            self._node = None
            self._system.reset()
            for earlier in self._word:
                self._system.step(earlier)
        return self._system.step(symbol)

    def close(self) -> None:
        self._system.close()


Form: TypeAlias = _Plain | _Sul | _OnWords | _Resumed


def _has(system: object, *methods: str) -> bool:
    return all(callable(getattr(system, method, None)) for method in methods)


def is_stepped(system: object) -> bool:
    return _has(system, "pre", "post", "step") or _has(system, "reset", "step")


def _form(system: Any, has_start_output: bool) -> Form:
    if isinstance(system, type):
        raise BadInput(f"a system is an object, and {system.__name__} is a class; pass {system.__name__}()")
    if _has(system, "pre", "post", "step"):
        return _Sul(system, has_start_output)
    if _has(system, "reset", "step"):
        return _Plain(system)
    if callable(system):
        return _OnWords(system, has_start_output)
    forms = "an object with reset() and step(x), an AALpy SUL, or a function of a word"
    raise BadInput(f"a system is {forms}, not {reprlib.repr(system)}")


class _OutputFile:
    """The outputs that are not strings, beside a cache file. That has only their names.

    Each name has the literal of its object. An object that is no literal has a word on which the system gives it.
    """

    def __init__(self, cache: FilePath, outputs: Symbols) -> None:
        self._path = f"{os.fspath(cache)}.outputs.json"
        self._entries: dict[str, str | list[str]] = {}
        if os.path.exists(self._path):
            if os.path.exists(cache):
                self._read(outputs)
            else:
                # It was that of a cache which is gone, and the new one may give its names to other objects.
                os.remove(self._path)

    def _read(self, outputs: Symbols) -> None:
        import ast  # It is slow to import.

        try:
            with open(self._path, encoding="utf-8-sig") as file:
                self._entries = dict(json.load(file))
            for name, entry in self._entries.items():
                if not isinstance(entry, list):
                    outputs.add(ast.literal_eval(entry), name)
        except (OSError, SyntaxError, TypeError, ValueError) as error:
            raise BadInput(f"cannot read {self._path}: {error}") from None

    def words(self) -> list[list[str]]:
        return [list(map(str, entry)) for entry in self._entries.values() if isinstance(entry, list)]

    def keep(self, output: Any, name: str, word: Callable[[], list[str]]) -> None:
        import ast

        if name in self._entries or (type(output) is str and output == name):
            return
        literal = repr(output.item() if hasattr(output, "item") and not getattr(output, "ndim", 0) else output)
        try:
            ast.literal_eval(literal)
            self._entries[name] = literal
        except (SyntaxError, ValueError):
            self._entries[name] = word()
        os.makedirs(os.path.dirname(os.path.abspath(self._path)), exist_ok=True)
        with open(f"{self._path}.part", "w", encoding="utf-8") as file:
            json.dump(self._entries, file, indent=2)
        os.replace(f"{self._path}.part", self._path)


class Driver:
    """What the native module reads to run a system. It calls `step` itself, since that is the inner loop.

    As a context, it gives the answers to a dictionary `cache`, and to an exception that ends the work.
    """

    def __init__(
        self, system: Any, kind: str, inputs: Symbols, outputs: Symbols, cache: FilePath | Runs | None = None
    ) -> None:
        are_keys = len(inputs.names) == len(inputs.objects)
        if isinstance(cache, dict) and not are_keys:
            raise BadInput("a dictionary cannot keep words of inputs that have no hash; give a file as the cache")
        self._cache = cache if isinstance(cache, dict) else None
        # A cache file has the answers already.
        self._keeps_answers = are_keys and not isinstance(cache, str | os.PathLike)
        self._has_start_output = kind != "mealy"
        self._system = _form(system, self._has_start_output)
        if isinstance(cache, dict) and cache:
            self._system = _Resumed(self._system, cache, self._has_start_output)
        self._alphabet, self._outputs = inputs, outputs
        self._file = _OutputFile(cache, outputs) if isinstance(cache, str | os.PathLike) else None
        self.step = self._system.step
        self.inputs, self.output_names = inputs.objects, outputs.names
        # Each input, and then the name of its output. A run begins with _RESET in place of an input.
        self.log: list[Any] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if error is not None:
            # A system that has failed may fail to close too, which must not hide the cause.
            with suppress(Exception):
                self._system.close()
            self._leave_answers_on(error)
            return
        try:
            self._system.close()
        except BaseException as failure:
            self._leave_answers_on(failure)
            raise
        if self._cache is not None:
            self._add_runs_to(self._cache)

    def _leave_answers_on(self, error: BaseException) -> None:
        if self._keeps_answers:
            keep_answers(error, self._add_runs_to({} if self._cache is None else self._cache))

    def reset(self) -> str | None:
        output = self._system.reset()
        name = self.name_output(output, _RESET) if self._has_start_output else None
        self.log += (_RESET, name)
        return name

    def name_output(self, output: Any, last_input: Any) -> str:
        name = self._outputs.name(output)
        if self._file:
            self._file.keep(output, name, lambda: self._word_up_to(last_input))
        return name

    def _word_up_to(self, last_input: Any) -> list[str]:
        """The names of the inputs of the present run, whose last is not yet in the log."""
        backwards = itertools.chain([last_input], (self.log[at] for at in range(len(self.log) - 2, -1, -2)))
        return [self._alphabet.name(each) for each in itertools.takewhile(lambda x: x is not _RESET, backwards)][::-1]

    def fetch_outputs(self) -> None:
        """Has the system give the objects that a cache file could not keep."""
        for word in self._file.words() if self._file else ():
            if all(name in self.inputs for name in word):
                output = self._system.reset()
                for name in word:
                    output = self.step(self.inputs[name])
                self._outputs.name(output)

    def _add_runs_to(self, runs: Runs) -> Runs:
        """`runs`, with what the system has answered."""
        starts = [at for at in range(0, len(self.log), 2) if self.log[at] is _RESET]
        for start, end in zip(starts, [*starts[1:], len(self.log)], strict=False):
            names = self.log[start + (1 if self._has_start_output else 3) : end : 2]
            if names:
                runs[tuple(self.log[start + 2 : end : 2])] = tuple(map(self._outputs.object, names))
        return runs
