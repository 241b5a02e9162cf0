"""What machines over numbers and models have in common: a native table, files, pictures and pickles."""

from __future__ import annotations

from typing import Any

from . import _display as display
from ._calls import Call
from ._errors import Undecided
from ._native import Stored
from ._results import Result


class Drawable:
    """The base of `Machine` and `Model`."""

    proved: bool
    """Whether it was proved in this process, or in one that pickled it. What a file claims is not believed."""
    report: dict[str, Any]
    """What the command that makes it prints with `--json`. It is empty for one that was not learned."""
    notes: list[str]
    """What else you should know about how it was made."""

    def __init__(self, stored: Stored, made: Result | None = None) -> None:
        self._stored = stored
        self._account = repr(made) if made else ""
        self.report = made.report if made else {}
        self.notes = made.notes if made else []
        self.proved = self.report.get("status") == "proved"

    @property
    def name(self) -> str:
        """What pictures and messages call it."""
        return self._stored.name

    @property
    def status(self) -> str:
        """`proved`, `conjectured`, `unfinished` for the best guess of a run that was stopped, or `unchecked`."""
        return "proved" if self.proved else str(self.report.get("status", "unchecked"))

    def table(self) -> str:
        """Its transitions or its matrices, as `pellucid show` prints them."""
        return self._stored.table()

    def to_dot(self) -> str:
        """The graph in Graphviz's language."""
        return self._stored.text("dot")

    def to_svg(self) -> str:
        """The drawing. One of more than 64 states raises `Undecided`."""
        return self._stored.text("svg")

    def to_tikz(self) -> str:
        """The drawing for LaTeX."""
        return self._stored.text("tex")

    def to_json(self) -> str:
        """The text of its `.json` file."""
        return self._stored.text("json")

    def _summary(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._summary()}, {self.status}>"

    def __str__(self) -> str:
        return self._account or repr(self)

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except Undecided:
            return None

    def _figure(self) -> str:
        svg = self._repr_svg_()
        if svg is None:
            return display.preformatted("It is too large to draw; see .table() and .to_dot().")
        return display.picture(svg, self._summary())

    def _repr_html_(self) -> str:
        grade = "" if self.proved or "evidence" not in self.report else f", on {self.report['evidence']} evidence"
        heading = f"{display.badge(self.status + grade, self.proved or None)} {display.escape(self._summary())}"
        return display.block(heading, display.preformatted("\n".join(self.notes)), self._figure())

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_stored": self._stored.snapshot()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        with Call({}) as call:
            vars(self).update(state, _stored=Stored.restore(call, state["_stored"]))
