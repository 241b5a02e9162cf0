"""Learning the model of a system."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from . import _aalpy, _native
from ._arguments import FilePath, Integer, optional_size, seconds
from ._calls import Call, Command, Settings, unless_short
from ._errors import BadInput
from ._models import Model
from ._results import Result
from ._symbols import Symbols
from ._systems import Driver, Runs, is_stepped
from ._traces import Traces, trace_source

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _testing(equivalence: str | None, tests: Integer | None, extra_states: Integer | None) -> dict[str, Any]:
    """An amount of testing alone picks the oracle that takes it, as on the command line."""
    chosen = equivalence or ("random-wp" if tests is not None else "wp" if extra_states is not None else None)
    if tests is not None and chosen in ("exact", "wp"):
        raise BadInput(f"`tests` does not apply to the equivalence oracle {chosen}")
    if extra_states is not None and chosen != "wp":
        raise BadInput(f"`extra_states` does not apply to the equivalence oracle {chosen}")
    amount = optional_size(extra_states, "extra_states") if chosen == "wp" else optional_size(tests, "tests", least=1)
    return {"equivalence": chosen, "amount": amount}


def _usual_kind(system: Any) -> str:
    """AALpy's `AutomatonSUL` shows its kind, and a function of words does by its value on the empty one."""
    if is_stepped(system) or not callable(system):
        return _aalpy.kind_of(getattr(system, "automaton", None)) or "mealy"
    return "dfa" if isinstance(system(()), bool) else "moore"


def _source(system: Any, regex: str | None, traces: Traces | None, inputs: Symbols, outputs: Symbols) -> dict[str, Any]:
    """The source for the native module. It is empty for Python code, which needs a driver."""
    if sum(each is not None for each in (system, regex, traces)) != 1:
        raise BadInput("give exactly one of a system, `regex` and `traces`")
    if regex is not None:
        return {"regex": regex}
    if traces is not None:
        return {"traces": trace_source(traces, inputs.name, outputs.name)}
    if isinstance(system, Command):
        return {"command": system.line}
    if isinstance(system, Model):
        return {"model": system._stored}
    return {"file": system} if isinstance(system, str | os.PathLike) else {}


def _first_words(words: FilePath | Iterable[Iterable[Any]] | None, inputs: Symbols) -> dict[str, Any]:
    if words is None or isinstance(words, str | os.PathLike):
        return {"try_file": words, "try_words": []}
    return {"try_file": None, "try_words": [[inputs.find(each) or str(each) for each in word] for word in words]}


def learn_model(
    system: Any = None,
    inputs: Iterable[Any] | None = None,
    *,
    kind: str | None = None,
    regex: str | None = None,
    traces: Traces | None = None,
    name: str | None = None,
    algorithm: str | None = None,
    equivalence: str | None = None,
    tests: Integer | None = None,
    extra_states: Integer | None = None,
    try_words: FilePath | Iterable[Iterable[Any]] | None = None,
    max_queries: Integer | None = None,
    max_states: Integer | None = None,
    cache: FilePath | Runs | None = None,
    trace: bool = False,
    **settings: Unpack[Settings],
) -> Model:
    """Learns the DFA, Moore machine or Mealy machine of a system, a regular expression or recorded runs.

    >>> import pellucid
    >>> class Lamp:
    ...     def reset(self) -> None:
    ...         self.is_on = False
    ...     def step(self, button: str) -> str:
    ...         self.is_on ^= button == "press"
    ...         return "light" if self.is_on else "dark"
    >>> lamp = pellucid.learn_model(Lamp(), inputs=["press", "wait"])
    >>> lamp.states, lamp.run(["press", "wait", "press"])
    (2, ['light', 'light', 'dark'])

    Args:
        system: An object with `reset()` and `step(x)`, an AALpy `SUL`, a function of a tuple of inputs, a
            `Command`, or a known machine: a `Model`, AALpy's automaton or a file. Its code runs on this thread only.
        inputs: The alphabet, of any objects.
        kind: `mealy` by default. For `moore` and `dfa`, `reset()` gives the start state's output, as a `SUL`'s
            `step(None)` does.
        regex: In place of a system, a pattern that words must match from end to end.
        traces: In place of a system, a file of recorded runs, or pairs of a word and its outputs. Those are
            a list with one for each input, or else the last alone.
        name: What pictures and messages call the model.
        algorithm: `lsharp` by default, `ttt`, `eager-ttt`, `lstar` or `angluin`; for traces, `rpni` or `edsm`.
        equivalence: `focused` by default, `wp`, `random-wp` or `random-walk`; for a known machine, `exact`.
        tests: The random tests of each hypothesis, by default 40 for each transition.
        extra_states: For `wp`, how many more states than the hypothesis the system may have.
        try_words: Words on which each hypothesis is tested first, or their file.
        max_queries: The runs after which `Undecided` is raised, with the best guess as its `partial`.
        max_states: The size at which that happens, 10,000 by default.
        cache: A file or a dictionary that keeps the answers. The system is not asked for one that is there.
        trace: Whether each round is printed.
    """
    if _aalpy.kind_of(system):
        system = Model.from_aalpy(system)
    if inputs is None and _aalpy.kind_of(getattr(system, "automaton", None)):
        inputs = system.automaton.get_input_alphabet()
    if isinstance(system, Model):
        alphabet, outputs = system._inputs, system._outputs
        names = None if inputs is None else list(map(system._name, inputs))
    else:
        alphabet, outputs = Symbols.alphabet(() if inputs is None else inputs), Symbols()
        names = None if inputs is None else list(alphabet.objects)
    source = _source(system, regex, traces, alphabet, outputs)
    if names is None and (not source or "command" in source):
        raise BadInput("a system needs its alphabet, as in inputs=['open', 'close']")
    if isinstance(cache, dict) and source:
        raise BadInput("a dictionary is the cache of Python code only; give a file")
    if traces is not None and any(each is not None for each in (equivalence, tests, try_words, max_queries, cache)):
        raise BadInput("nothing can be asked of traces, so they take no tests, no `max_queries` and no `cache`")
    command = system if isinstance(system, Command) else Command("")
    arguments = {
        "name": name,
        "inputs": names,
        "kind": kind or (None if source else _usual_kind(system)),
        "algorithm": algorithm,
        "max_queries": optional_size(max_queries, "max_queries"),
        "max_states": optional_size(max_states, "max_states"),
        "cache": None if isinstance(cache, dict) else cache,
        "reply_timeout": seconds(command.reply_timeout, "reply_timeout"),
        "jobs": optional_size(command.jobs, "jobs"),
        "trace": bool(trace),
        **_testing(equivalence, tests, extra_states),
        **_first_words(try_words, alphabet),
    }
    with Call(settings) as call, ExitStack() as stack:
        if not source:
            source["driver"] = stack.enter_context(Driver(system, arguments["kind"], alphabet, outputs, cache))
            source["driver"].fetch_outputs()
        report = _native.learn_model(call, source, arguments)
        return unless_short(Model(report.machines[0], call.result(Result, report), alphabet, outputs), report)
