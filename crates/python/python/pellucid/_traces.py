"""Recorded runs, as the text of a file of traces."""

from __future__ import annotations

import json
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from ._arguments import FilePath, as_path
from ._errors import BadInput

if TYPE_CHECKING:
    from pathlib import Path

Traces: TypeAlias = FilePath | Iterable[Any]
"""A file, or pairs of a word and its outputs: a list with one for each input, or else the last alone."""


def trace_source(traces: Traces, name_input: Callable[[Any], str], name_output: Callable[[Any], str]) -> str | Path:
    """The file, or a line of JSON for each pair."""
    if isinstance(traces, str | os.PathLike):
        return as_path(traces)

    def line(trace: Any) -> str:
        if not (isinstance(trace, tuple | list) and len(trace) == 2 and isinstance(trace[0], Iterable)):
            raise BadInput(f"a trace is a word with a list of its outputs, or with the last, not {reprlib.repr(trace)}")
        word, outputs = trace
        names = list(map(name_output, outputs)) if isinstance(outputs, list) else name_output(outputs)
        return json.dumps({"inputs": list(map(name_input, word)), "outputs": names}) + "\n"

    return "".join(map(line, traces.items() if isinstance(traces, Mapping) else traces))
