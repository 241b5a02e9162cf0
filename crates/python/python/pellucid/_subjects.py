"""What a job is about: a target, a definition, a file or a machine."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Mapping
from typing import Any, TypeAlias

from ._arguments import FilePath, Integer, optional_text
from ._calls import Settings
from ._errors import BadInput
from ._machines import NO_SUBJECT, Machine

Subject: TypeAlias = FilePath | Machine
"""A target such as `"x5"`, the text of a definition, a `.txt` or `.json` file, or a machine."""


class TargetOptions(Settings, total=False):
    """The keywords that complete a target, besides those of `Settings`.

    >>> import pellucid
    >>> pellucid.learn("sturmian", slope="[0;1,3,(2)]").proved
    True
    """

    base: str | Integer | None
    """The base of an adder or of a definition, such as `msd_fib`, `lsd_3`, `2` or `ost:[0;1,(2)]`."""
    order: str | None
    """`msd` or `lsd`, where the name of the base has no digit order."""
    slope: str | None
    """The slope of `sturmian` or `balanced`, such as `[0;1,3,1,(2)]`."""
    zeros: str | None
    """The constant-gap word that replaces the zeros of `balanced`."""
    ones: str | None
    """The one that replaces its ones."""


def _given(subject: Subject) -> dict[str, Any]:
    if isinstance(subject, Machine):
        return {"machine": subject._stored}
    if isinstance(subject, os.PathLike):
        return {"file": subject}
    if not isinstance(subject, str):
        raise BadInput(f"expected a target, a definition, a file or a machine, not {reprlib.repr(subject)}")
    if subject.lower().endswith((".txt", ".json")):
        return {"file": subject}
    # Every definition has an equation or a rule, and no target has.
    return {"definition" if any(sign in subject for sign in ("=", "->", "→")) else "target": subject}


def subject_of(subject: Subject, options: Mapping[str, Any]) -> dict[str, Any]:
    completions = {key: optional_text(options.get(key)) for key in ("base", "order", "slope", "zeros", "ones")}
    return {**NO_SUBJECT, **completions, **_given(subject)}


def judged(subject: Subject, machine: Subject | None, options: Mapping[str, Any]) -> dict[str, Any]:
    """`machine`, to be held to the target or the definition `subject`. A proved machine knows its own."""
    if machine is None and isinstance(subject, Machine) and subject._origin:
        return {**subject._origin, "machine": subject._stored}
    brought = {} if machine is None else _given(machine)
    if brought.keys() & {"target", "definition"} or (brought and _given(subject).keys() & {"machine", "file"}):
        raise BadInput("give the target or the definition first, and then the machine or its file")
    return {**subject_of(subject, options), **brought}
