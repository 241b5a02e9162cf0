"""What every call into the library has: its settings, and a listener for what happens in it."""

from __future__ import annotations

import json
import os
import re
import sys
import time
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict, TypeVar

from . import _daemons
from ._arguments import FilePath, Integer, optional_size, seconds, size
from ._display import ProgressLine, in_notebook
from ._errors import BadInput, Error, PellucidWarning, Undecided, from_library, in_python_terms
from ._native import Report
from ._results import Result
from ._verdicts import Answer, Answers

if TYPE_CHECKING:
    from typing_extensions import Self

R = TypeVar("R", bound=Result)
T = TypeVar("T")

# Work that ends sooner shows no progress, and longer work shows it this often.
_QUIET_SECONDS = 0.5
_PROGRESS_SECONDS = 0.25


class Settings(TypedDict, total=False):
    """The keywords that every long call takes.

    >>> import pellucid
    >>> try:
    ...     pellucid.search(5, below=2, max_length=10**9, timeout=0.05)
    ... except pellucid.Undecided as error:
    ...     print(error.limit)
    timeout
    """

    timeout: float | None
    """The seconds after which `Undecided` is raised. A call of your own code is not cut short."""
    max_memory: Integer | str | None
    """The bytes that Pellucid's own tables may grow by, or a text such as `"4G"`. The default is 80% of the machine."""
    library: FilePath | None
    """A Walnut home to read bases, words and automata from."""
    seed: Integer
    """The seed of random tests, 0 by default."""
    threads: Integer | None
    """The number of threads, by default one for each core. No result depends on it."""
    progress: bool | Callable[[str, float], object] | None
    """Whether to show progress, by default in a notebook only. Or a function of the status and the seconds so far."""


class Command(NamedTuple):
    """A program that speaks in lines, as an oracle or as a system.

    >>> import pellucid
    >>> echo = pellucid.Command('while read -r line; do echo "$line"; done')
    >>> pellucid.learn_model(echo, ["ping"], tests=10).run(["ping"])
    ['ping']
    """

    line: str
    """What the shell runs."""
    reply_timeout: float | None = None
    """The seconds for which each reply is awaited, 10 by default."""
    jobs: int | None = None
    """For a system, how many copies run at once."""


def _bytes(amount: Integer | str | None) -> int | None:
    if not isinstance(amount, str):
        return optional_size(amount, "max_memory", least=1)
    found = re.fullmatch(r"(\d+(?:\.\d*)?) *([KMGT]?)(?:I?B)?", amount.strip().upper())
    if not found:
        raise BadInput(f'max_memory must be a number of bytes, or a size such as "500M" or "4G", not {amount!r}')
    return size(int(float(found[1]) * 1024 ** ["", "K", "M", "G", "T"].index(found[2])), "max_memory", least=1)


def _depth_in_package() -> int:
    """The `stacklevel` at which a warning of our caller points at the user's line."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


class Call:
    """One call, as a context. The native module reads its settings, and calls its methods on the caller's thread."""

    def __init__(self, options: Mapping[str, Any], known: type = Settings) -> None:
        """`options` may have the keys of `known`, which is a `TypedDict` that extends `Settings`."""
        if unknown := options.keys() - known.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        library = options.get("library")
        self.library = None if library is None else os.path.abspath(library)
        self._time_limit = seconds(options.get("timeout"), "timeout")
        self.max_memory = _bytes(options.get("max_memory"))
        self.seed = size(options.get("seed", 0), "seed", most=2**64 - 1)
        self.threads = optional_size(options.get("threads"), "threads", 1, 1024)
        self.notes: list[str] = []
        self.answers = Answers()
        self.on_answer: Callable[[Answer], object] | None = None
        self._warnings: list[str] = []
        self._line = ProgressLine()
        progress = options.get("progress")
        is_shown = in_notebook() if progress is None else progress
        self._progress = progress if callable(progress) else self._line.show if is_shown else None
        self._started = time.monotonic()
        self._next_progress = _QUIET_SECONDS

    def __enter__(self) -> Self:
        _daemons.enter(self)
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        _daemons.leave(self)
        self._line.clear()
        if isinstance(error, Error) and self.answers:
            error.partial = self.answers
        for text in self._warnings:
            warnings.warn(text, PellucidWarning, stacklevel=_depth_in_package())

    def note(self, text: str) -> None:
        self.notes.append(in_python_terms(text))

    def warn(self, text: str) -> None:
        # It waits for the end, so that a filter which makes it an error does not stop the work halfway.
        self._warnings.append(in_python_terms(text))

    def trace(self, text: str) -> None:
        print(text)

    def answer(self, text: str, data: str) -> None:
        self.answers.append(Answer(text, json.loads(data)))
        if self.on_answer:
            self.on_answer(self.answers[-1])

    @property
    def timeout(self) -> float | None:
        """The seconds that are left."""
        return None if self._time_limit is None else max(self._time_limit - (time.monotonic() - self._started), 0.0)

    def attend(self, status: str) -> None:
        """Shows the progress of work that comes before the library's, and holds it to the time limit."""
        self.tick(status)
        if self.timeout == 0:
            raise from_library(Undecided, f"the time limit was reached while {status}", "timeout", [])

    def tick(self, status: str) -> None:
        _daemons.check()
        elapsed = time.monotonic() - self._started
        if self._progress and elapsed >= self._next_progress:
            self._next_progress = elapsed + _PROGRESS_SECONDS
            self._progress(status or "working", elapsed)

    def result(self, kind: type[R], report: Report) -> R:
        """The result of a job, whether or not it is all that was asked for."""
        result = kind(report.text, json.loads(report.json))
        result.notes = list(self.notes)
        return result


def unless_short(value: T, report: Report) -> T:
    """`value`, unless the job fell short. It is then the `partial` of the error that is raised."""
    error = report.failure()
    if error is None:
        return value
    error.partial = value
    raise error
