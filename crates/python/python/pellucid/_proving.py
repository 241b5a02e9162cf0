"""Learning a machine from its definition, and proving it."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import FilePath, Integer, optional_size, optional_text, text_or_path
from ._calls import Call, Settings
from ._machines import NO_SUBJECT, Machine, machine_of
from ._results import Result
from ._subjects import TargetOptions, subject_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


def learner(
    algorithm: str | None, max_states: Integer | None, trace: bool, out: FilePath | None = None
) -> dict[str, Any]:
    most = optional_size(max_states, "max_states")
    return {"algorithm": algorithm, "max_states": most, "trace": bool(trace), "out": out}


def define_all(
    text: FilePath,
    *,
    base: str | Integer | None = None,
    order: str | None = None,
    algorithm: str | None = None,
    max_states: Integer | None = None,
    trace: bool = False,
    **settings: Unpack[Settings],
) -> dict[str, Machine]:
    """As `define`, but gives the machine of every name in the text.

    >>> import pellucid
    >>> married = pellucid.define_all("a(0)=1; b(0)=0; a(n)=n-b(a(n-1)); b(n)=n-a(b(n-1))")
    >>> married["a"][:6], married["b"][:6]
    ([1, 1, 2, 2, 3, 3], [0, 0, 1, 2, 2, 3])
    """
    definition = text_or_path(text, "a definition")
    with Call(settings) as call:
        report = _native.define(call, definition, optional_text(base), order, learner(algorithm, max_states, trace))
        made = call.result(Result, report)
    first, *others = report.machines
    # A job on a definition takes its first name. The text is kept, since its file may change.
    statement = json.loads(first.json())["claim"]["statement"]
    origin = {**NO_SUBJECT, "definition": statement, "base": made.report["base"]}
    machines = [machine_of(first, made, origin), *(machine_of(other, made) for other in others)]
    return {machine.name: machine for machine in machines}


def define(
    text: FilePath,
    *,
    base: str | Integer | None = None,
    order: str | None = None,
    algorithm: str | None = None,
    max_states: Integer | None = None,
    trace: bool = False,
    **settings: Unpack[Settings],
) -> Machine:
    """Learns the machine of equations or of a morphism, and proves that it is their only solution.

    `text` is the definition, or a `pathlib.Path` to it. The result is that of its first name. It is a `Linear` if
    the sequence has no automaton but is regular. Without `base`, one that fits is searched for. `algorithm`,
    `max_states` and `trace` are as in `learn`.

    >>> import pellucid
    >>> T = pellucid.define("t(0)=0; t(2n)=t(n); t(2n+1)=1-t(n)")
    >>> T.proved, T.states, T.base, T[:8]
    (True, 2, 'msd_2', [0, 1, 1, 0, 1, 0, 0, 1])
    """
    machines = define_all(
        text, base=base, order=order, algorithm=algorithm, max_states=max_states, trace=trace, **settings
    )
    return next(iter(machines.values()))


def learn(
    target: str,
    *,
    algorithm: str | None = None,
    max_states: Integer | None = None,
    trace: bool = False,
    out: FilePath | None = None,
    **options: Unpack[TargetOptions],
) -> Machine:
    """Learns and proves `adder`, `c-alpha`, one of `x3` to `x10`, `sturmian` or `balanced`.

    `algorithm` is `lstar`, `angluin`, `ttt`, `eager-ttt` or `lsharp`. Past `max_states` the learner gives up. `trace`
    prints each round. `out` is a file to write; an adder's `NAME_addition.txt` makes a custom base for Walnut.

    >>> import pellucid
    >>> adder = pellucid.learn("adder", base="msd_fib")
    >>> adder.states, adder(30, 12)
    (16, 42)
    """
    with Call(options, TargetOptions) as call:
        subject = subject_of(target, options)
        report = _native.learn(call, subject, learner(algorithm, max_states, trace, out))
        return machine_of(report.machines[0], call.result(Result, report), subject)
