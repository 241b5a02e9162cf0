"""Errors and warnings."""

from __future__ import annotations

import re
from typing import Any


class Error(Exception):
    """What every error of Pellucid is. An exception in your own code is raised as it is, and is none of these.

    >>> import pellucid
    >>> try:
    ...     pellucid.search(3, below=3, max_length=50)
    ... except pellucid.Undecided as error:
    ...     print(error.partial.longest)
    50
    """

    __module__ = "pellucid"

    partial: Any = None
    """What was found before it, if anything: a best guess, bounds, or the answers of the earlier commands."""
    limit: str | None = None
    """`"timeout"` or `"max_memory"`, if that is what ended the work."""
    hints: tuple[str, ...] = ()
    """What may succeed instead: `"check_terms"`, `"learn_function"` or `"learn_regular"`."""


class BadInput(Error, ValueError):
    """An argument, a text or a file is malformed, or asks for what is not supported."""

    __module__ = "pellucid"


class Refuted(Error):
    """A machine is not what it was claimed to be."""

    __module__ = "pellucid"


class Undecided(Error):
    """A method gave up, or a limit was reached."""

    __module__ = "pellucid"


class InternalError(Error):
    """A bug in Pellucid. The interpreter is unharmed, but a session in which it happens should be started again."""

    __module__ = "pellucid"


class PellucidWarning(UserWarning):
    """Something that is probably not what was meant."""

    __module__ = "pellucid"


# The library's messages name the options of the command line. These have another name here.
_RENAMED = {"from": "start", "try": "try_words", "word": "given", "function": "given", "relation": "given"}
_OPTIONS = (
    "algorithm|arity|base|cache|check|complete|count-by|count|equivalence|extra-states|from|function|inputs|jobs|kind"
    "|library|max-index|max-length|max-memory|max-queries|max-states|never|offset|ones|order|out-dir|out|relation"
    "|slope|start|tests|timeout|traces|trace|try|value-base|word|zeros"
)


def in_python_terms(message: str) -> str:
    """The message with functions and keywords in place of commands and options."""

    def call(found: re.Match[str]) -> str:
        return f"`learn_{found[1]}`" + (f' with base="{found[2]}"' if found[2] else "")

    def keyword(found: re.Match[str]) -> str:
        return f"`{_RENAMED.get(found[1], found[1].replace('-', '_'))}`"

    message = re.sub(r"`learn (sequence|function|relation|regular)(?: --base (\w+))?`", call, message)
    message = re.sub(r"(?m)^--define(?=:)", "definition", message)
    message = message.replace("give --define", "give a definition")
    return re.sub(rf"(?<![\w-])`?--({_OPTIONS})(?![\w-])(?: (?:N|FILE|DIR)\b)?`?", keyword, message)


def from_library(kind: type[Error], message: str, limit: str | None, hints: list[str]) -> Error:
    """The exception for a failure of the library. The native module calls this."""
    error = kind(in_python_terms(message))
    error.limit, error.hints = limit, tuple(hints)
    return error


def keep_answers(error: BaseException, answers: dict[Any, Any]) -> None:
    """Leaves what an oracle or a system has answered on the exception that ended the work."""
    if not answers:
        return
    # Some exceptions refuse new attributes, but each has a dictionary.
    vars(error)["pellucid_cache"] = answers
    note = f"pellucid: {len(answers)} answers were kept; pass cache=error.pellucid_cache to go on from them"
    vars(error)["__notes__"] = [*getattr(error, "__notes__", ()), note]
