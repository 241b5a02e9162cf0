"""What the commands of a script answer."""

from __future__ import annotations

from typing import SupportsIndex, TypeAlias, overload

from . import _display as display
from ._arguments import from_json
from ._errors import BadInput
from ._results import Result

Values: TypeAlias = dict[str, int | str]
"""The value of each variable, or its digits if it has no base."""


class Answer(Result):
    """The result of one command. That of a sentence is true or false; any other has no truth, and `bool` says so.

    >>> import pellucid
    >>> answer = pellucid.Session().eval("An Ek n=3*k")
    >>> bool(answer), answer.counterexample
    (False, {'n': 1})
    """

    @property
    def name(self) -> str:
        """The name that the command defined or asked about."""
        return str(self.report["name"])

    @property
    def truth(self) -> bool | None:
        """The truth of a sentence, and `None` for anything else."""
        return self.report.get("truth")

    @property
    def witness(self) -> Values | None:
        """The values that make an existential sentence true."""
        return self._values(self.report["witness"]) if "witness" in self.report else None

    @property
    def counterexample(self) -> Values | None:
        """The values that make a universal sentence false."""
        return self._values(self.report["counterexample"]) if "counterexample" in self.report else None

    @property
    def states(self) -> int | None:
        """The states of the automaton that the command made."""
        return self.report.get("states")

    @property
    def tuples(self) -> list[Values]:
        """The first tuples of a relation."""
        return [self._values(each) for each in self.report.get("tuples", ())]

    @property
    def finite(self) -> bool | None:
        """Whether a relation has finitely many."""
        return self.report.get("finite")

    def _values(self, texts: dict[str, str]) -> Values:
        as_digits = self.report.get("digit_variables", ())
        return {name: text if name in as_digits else int(from_json(text)) for name, text in texts.items()}

    def __bool__(self) -> bool:
        if self.truth is None:
            raise BadInput(f"only a sentence is true or false, and it has no free variable. This is\n{self}")
        return self.truth

    def _repr_html_(self) -> str:
        if self.truth is None:
            return display.block(display.preformatted(repr(self)))
        verdict = display.badge("TRUE" if self.truth else "FALSE", self.truth)
        details = repr(self).partition("\n")[2]
        return display.block(verdict, f" <code>{display.escape(self._title)}</code>", display.preformatted(details))

    @property
    def _title(self) -> str:
        return str(self.report.get("predicate", self.name))


class Answers(list[Answer]):
    """The answers of a script, in order. A name gives the last answer that has it.

    >>> import pellucid
    >>> answers = pellucid.prove('eval even "En n=2*3"; eval all "An Ek n=2*k";')
    >>> answers[0].witness, answers["all"].truth, answers.all_true
    ({'n': 6}, False, False)
    """

    @overload
    def __getitem__(self, key: SupportsIndex | str, /) -> Answer: ...
    @overload
    def __getitem__(self, key: slice, /) -> list[Answer]: ...
    def __getitem__(self, key: SupportsIndex | str | slice, /) -> Answer | list[Answer]:
        return {answer.name: answer for answer in self}[key] if isinstance(key, str) else super().__getitem__(key)

    @property
    def all_true(self) -> bool:
        """Whether no sentence is false."""
        return all(answer.truth is not False for answer in self)

    def __repr__(self) -> str:
        return "\n".join(map(repr, self))

    def _repr_html_(self) -> str:
        return "".join(answer._repr_html_() for answer in self)
