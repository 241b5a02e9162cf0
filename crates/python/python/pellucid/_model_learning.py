"""Learning the model of a system."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _aalpy, _native
from ._arguments import FilePath, Integer, optional_size, seconds
from ._calls import Call, Command, Settings, unless_short
from ._errors import BadInput
from ._models import Model
from ._results import Result
from ._symbols import Symbols
from ._systems import Runs, driven, is_stepped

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


def _known_source(system: object, regex: str | None, traces: FilePath | None) -> dict[str, Any] | None:
    """The source for the native module, unless it is the user's Python code."""
    if sum(each is not None for each in (system, regex, traces)) != 1:
        raise BadInput("give exactly one of a system, `regex` and `traces`")
    if system is None:
        return {"regex": regex} if traces is None else {"traces": traces}
    if isinstance(system, Command):
        return {"command": system.line}
    return {"file": system} if isinstance(system, str | os.PathLike) else None


def learn_model(
    system: Any = None,
    inputs: Iterable[Any] | None = None,
    *,
    kind: str | None = None,
    regex: str | None = None,
    traces: FilePath | None = None,
    algorithm: str | None = None,
    equivalence: str | None = None,
    tests: Integer | None = None,
    extra_states: Integer | None = None,
    try_words: FilePath | None = None,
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
            `Command`, or a model or its file. It is called on this thread only.
        inputs: The alphabet, of any objects.
        kind: `mealy` by default. For `moore` and `dfa`, `reset()` gives the start state's output, as a `SUL`'s
            `step(None)` does.
        regex: In place of a system, a pattern that words must match from end to end.
        traces: In place of a system, recorded runs.
        algorithm: `lsharp` by default, `ttt`, `eager-ttt`, `lstar` or `angluin`; for traces, `rpni` or `edsm`.
        equivalence: `focused` by default, `wp`, `random-wp` or `random-walk`; for a known machine, `exact`.
        tests: The random tests of each hypothesis, by default 40 for each transition.
        extra_states: For `wp`, how many more states than the hypothesis the system may have.
        try_words: Words on which each hypothesis is tested first.
        max_queries: The runs after which `Undecided` is raised, with the best guess as its `partial`.
        max_states: The size at which that happens, 10,000 by default.
        cache: A file or a dictionary that keeps the answers. The system is not asked for one that is there.
        trace: Whether each round is printed.
    """
    source = _known_source(system, regex, traces)
    if inputs is None and _aalpy.kind_of(getattr(system, "automaton", None)):
        inputs = system.automaton.get_input_alphabet()
    if inputs is None and (source is None or "command" in source):
        raise BadInput("a system needs its alphabet, as in inputs=['open', 'close']")
    if isinstance(cache, dict) and source is not None:
        raise BadInput("a dictionary is the cache of Python code only; give a file")
    alphabet = None if inputs is None else Symbols.alphabet(inputs)
    command = system if isinstance(system, Command) else Command("")
    arguments = {
        "inputs": alphabet and list(alphabet.objects),
        "kind": kind,
        "algorithm": algorithm,
        "try_file": try_words,
        "max_queries": optional_size(max_queries, "max_queries"),
        "max_states": optional_size(max_states, "max_states"),
        "cache": None if isinstance(cache, dict) else cache,
        "reply_timeout": seconds(command.reply_timeout, "reply_timeout"),
        "jobs": optional_size(command.jobs, "jobs"),
        "trace": bool(trace),
        **_testing(equivalence, tests, extra_states),
    }

    def learn(call: Call, source: dict[str, Any], outputs: Symbols | None) -> Model:
        report = _native.learn_model(call, source, arguments)
        return unless_short(Model(report.machines[0], call.result(Result, report), alphabet, outputs), report)

    with Call(settings) as call:
        if source is not None or alphabet is None:
            return learn(call, source or {}, None)
        arguments["kind"] = kind = kind or _usual_kind(system)
        with driven(system, kind, alphabet, cache) as driver:
            return learn(call, {"driver": driver}, driver.outputs)
