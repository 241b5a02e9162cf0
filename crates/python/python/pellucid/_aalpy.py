"""AALpy's automata, to and from the table of a model's `.json` file."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from ._errors import BadInput
from ._symbols import Symbols


def kind_of(automaton: object) -> str | None:
    """The kind of model that `automaton` is, if it is a deterministic one of AALpy's. That is not imported for this."""
    classes = {"dfa": "Dfa", "moore": "MooreMachine", "mealy": "MealyMachine"}
    automata = sys.modules.get("aalpy.automata")
    return next((kind for kind, name in classes.items() if isinstance(automaton, getattr(automata, name, ()))), None)


def read(automaton: Any, inputs: Symbols, outputs: Symbols) -> list[dict[str, Any]]:
    """A row for each state, the start state first."""
    kind, start = kind_of(automaton), automaton.initial_state
    states = [start, *(state for state in automaton.states if state is not start)]
    numbers = {id(state): number for number, state in enumerate(states)}

    def row(state: Any) -> dict[str, Any]:
        symbols = inputs.objects.values()
        for symbol in symbols:
            if id(state.transitions.get(symbol)) not in numbers:
                advice = "call make_input_complete() first"
                raise BadInput(f"the state {state.state_id} has no transition on {symbol!r}; {advice}")
        targets = [numbers[id(state.transitions[symbol])] for symbol in symbols]
        if kind == "mealy":
            return {"next": targets, "outputs": [outputs.name(state.output_fun[symbol]) for symbol in symbols]}
        if kind == "moore":
            return {"next": targets, "output": outputs.name(state.output)}
        return {"next": targets, "accepts": bool(state.is_accepting)}

    return [row(state) for state in states]


def write(kind: str, rows: list[dict[str, Any]], inputs: list[Any], output: Callable[[str], Any]) -> Any:
    """The automaton with these rows. `output` gives the object of an output's name."""
    from aalpy import automata

    def state(number: int, row: dict[str, Any]) -> Any:
        if kind == "dfa":
            return automata.DfaState(f"s{number}", row["accepts"])
        if kind == "moore":
            return automata.MooreState(f"s{number}", output(row["output"]))
        mealy = automata.MealyState(f"s{number}")
        mealy.output_fun.update(zip(inputs, map(output, row["outputs"]), strict=True))
        return mealy

    states = [state(number, row) for number, row in enumerate(rows)]
    for source, row in zip(states, rows, strict=True):
        source.transitions.update(zip(inputs, (states[target] for target in row["next"]), strict=True))
    classes = {"dfa": automata.Dfa, "moore": automata.MooreMachine, "mealy": automata.MealyMachine}
    automaton = classes[kind](states[0], states)
    automaton.compute_prefixes()
    return automaton
