"""DFAs, Moore machines and Mealy machines."""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from . import _aalpy, _native
from ._arguments import FilePath, Integer, optional_size, seconds, size
from ._calls import Call, Command, Settings
from ._errors import BadInput
from ._results import Audit, Difference, Result
from ._stored import Drawable
from ._symbols import Symbols
from ._systems import Driver
from ._traces import Traces, trace_source

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NOUNS = {"dfa": "DFA", "moore": "Moore machine", "mealy": "Mealy machine"}


def _truths() -> Symbols:
    """The outputs of a DFA, under the library's names."""
    truths = Symbols()
    truths.add(True, "true")
    truths.add(False, "false")
    return truths


class Model(Drawable):
    """A DFA, a Moore machine or a Mealy machine. Its inputs and outputs are the objects of the system it is from.

    >>> import pellucid
    >>> parity = pellucid.learn_model(lambda word: sum(word) % 2, inputs=[0, 1])
    >>> parity.kind, parity.states, parity.run([1, 0, 1])
    ('moore', 2, [1, 1, 0])

    A file has only their `str`, so those of a loaded model are strings. Two models are equal if they are of one
    kind, and `compare` finds no difference. That holds outputs to `==`, or to their `str` beside a loaded model.
    """

    kind: str
    """`dfa`, `moore` or `mealy`."""
    states: int
    """The number of its states."""

    def __init__(
        self,
        stored: _native.Stored,
        made: Result | None = None,
        inputs: Symbols | None = None,
        outputs: Symbols | None = None,
    ) -> None:
        """Models come from `learn_model`, `load` and `from_aalpy`."""
        super().__init__(stored, made)
        table = self._table()
        self.kind, self.states = table["kind"], len(table["states"])
        # An input that stands for no object of the user's is its own name.
        self._inputs = Symbols()
        for name in table["inputs"]:
            self._inputs.add(inputs.object(name) if inputs else name, name)
        self._outputs = outputs or Symbols()

    def _table(self) -> Any:
        return json.loads(self.to_json())

    @property
    def inputs(self) -> list[Any]:
        """Its alphabet."""
        return list(self._inputs.objects.values())

    def _name(self, symbol: Any) -> str:
        """An input that is not the model's own object may still have its name."""
        return self._inputs.find(symbol) or str(symbol)

    def _output(self, name: str) -> Any:
        return name == "true" if self.kind == "dfa" else self._outputs.object(name)

    def run(self, word: Iterable[Any]) -> list[Any]:
        """The output after each input of `word`, from the start state."""
        return [self._output(name) for name in self._stored.run(list(map(self._name, word)))]

    def __call__(self, word: Iterable[Any]) -> Any:
        """The last output on `word`, so for a DFA whether it accepts. A Mealy machine has `None` on the empty word.

        >>> import pellucid
        >>> pairs = pellucid.learn_model(regex="(ab)*")
        >>> pairs(""), pairs("aba")
        (True, False)
        """
        outputs = self.run(word)
        if outputs or self.kind == "mealy":
            return outputs[-1] if outputs else None
        start = self._table()["states"][0]
        return start["accepts"] if self.kind == "dfa" else self._output(start["output"])

    def save(self, path: FilePath) -> None:
        """Writes a `.dot`, `.json`, `.svg` or `.tex` file, atomically. `load` reads the first two."""
        self._stored.save_model(path)

    def to_aalpy(self) -> Any:
        """The same machine as AALpy's `Dfa`, `MooreMachine` or `MealyMachine`. AALpy must be installed."""
        return _aalpy.write(self.kind, self._table()["states"], self.inputs, self._output)

    @classmethod
    def from_aalpy(cls, automaton: Any, name: str = "model") -> Model:
        """The same machine as one of those three."""
        kind = _aalpy.kind_of(automaton)
        if kind is None:
            raise BadInput(f"expected AALpy's Dfa, MooreMachine or MealyMachine, not a {type(automaton).__name__}")
        inputs, outputs = Symbols.alphabet(automaton.get_input_alphabet()), Symbols()
        table = {"kind": kind, "inputs": list(inputs.objects), "states": _aalpy.read(automaton, inputs, outputs)}
        text = json.dumps({"format": "pellucid-model", "version": 1, **table})
        return cls(_native.Stored.read_model(name, text), None, inputs, outputs)

    def tests(self, extra_states: Integer = 1, **settings: Unpack[Settings]) -> list[tuple[list[Any], list[Any]]]:
        """Words with their outputs, on one of which any other machine fails that has at most so many more states.

        >>> import pellucid
        >>> pellucid.learn_model(regex="(aa)*").tests(0)
        [(['a', 'a'], [False, True])]
        """
        with Call(settings) as call:
            suite = _native.model_tests(call, self._stored, size(extra_states, "extra_states"))
        words = (list(map(self._inputs.object, names)) for names in suite)
        return [(word, self.run(word)) for word in words]

    def audit(
        self,
        system: Any = None,
        *,
        traces: Traces | None = None,
        never: str | None = None,
        extra_states: Integer | None = None,
        **settings: Unpack[Settings],
    ) -> Audit:
        """Looks for a run on which the model fails. Give one of the first three.

        `system` is put to tests that catch any difference, if it has at most `extra_states` more states, 1 by
        default. `traces` are recorded runs. `never` is a pattern of steps `INPUT/OUTPUT` that no run may match.

        >>> import pellucid
        >>> pellucid.learn_model(regex="ab").audit(never="*/true").word
        ['a', 'b']
        """
        if sum(each is not None for each in (system, traces, never)) != 1:
            raise BadInput("give exactly one of a system, `traces` and `never`")
        check: dict[str, Any] = {"extra_states": optional_size(extra_states, "extra_states")}
        # What the model never gives must get a name that none of its outputs has.
        outputs = self._outputs.copy()
        with Call(settings) as call, ExitStack() as stack:
            if never is not None:
                check["never"] = never
            elif traces is not None:
                check["traces"] = trace_source(traces, self._name, outputs.name)
            elif isinstance(system, Command):
                check.update(command=system.line, reply_timeout=seconds(system.reply_timeout, "reply_timeout"))
                check["jobs"] = optional_size(system.jobs, "jobs")
            else:
                check["driver"] = stack.enter_context(Driver(system, self.kind, self._inputs, outputs))
            audit = call.result(Audit, _native.audit_model(call, self._stored, check))
        if audit.report["word"] is not None:
            audit.word = [self._inputs.object(name) for name in audit.report["word"]]
            audit.outputs = [self._output(name) for name in audit.report["outputs"]]
        return audit

    def _compare(self, call: Call, other: Model, inputs: Iterable[Any] | None) -> Difference:
        # The library compares names, which each model has given to its objects by itself. A DFA's are fixed.
        one, two = (self._named_like(other), other) if other.kind == "dfa" else (self, other._named_like(self))
        names = None if inputs is None else [two._inputs.find(symbol) or one._name(symbol) for symbol in inputs]
        difference = call.result(Difference, _native.compare_models(call, one._stored, two._stored, names))
        if difference.word is not None:
            objects = {**two._inputs.objects, **one._inputs.objects}
            own, others = difference.outputs
            difference.word = [objects[name] for name in difference.word]
            difference.outputs = list(map(one._output, own)), list(map(two._output, others))
        return difference

    def _named_like(self, other: Model) -> Model:
        """The same model, in which each symbol has the name that an equal one has in `other`."""
        inputs = other._inputs.renaming(self._inputs, trusts_names=True)
        theirs = _truths() if other.kind == "dfa" else other._outputs
        outputs = {} if self.kind == "dfa" else theirs.renaming(self._outputs, trusts_names=False)
        if all(old == new for old, new in [*inputs.items(), *outputs.items()]):
            return self
        table = self._table()
        table["inputs"] = [inputs[name] for name in table["inputs"]]
        for row in table["states"]:
            if "output" in row:
                row["output"] = outputs.get(row["output"], row["output"])
            if "outputs" in row:
                row["outputs"] = [outputs.get(name, name) for name in row["outputs"]]
        stored = _native.Stored.read_model(self.name, json.dumps(table))
        return Model(stored, None, self._inputs.renamed(inputs), self._outputs.renamed(outputs))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        with Call({}) as call:
            return self.kind == other.kind and self._compare(call, other, None).equivalent

    def __hash__(self) -> int:
        return hash((self.kind, len(self._inputs.objects)))

    def _summary(self) -> str:
        return f"{self.name}: a {_NOUNS[self.kind]} of {self.states} state{'s' * (self.states != 1)}"
