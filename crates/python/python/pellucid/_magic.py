"""The cell magic `%%walnut`."""

from __future__ import annotations

from typing import Any

from ._display import running_shell
from ._errors import BadInput
from ._session import Session

_USUAL_NAME = "session"


def _session_in(variables: dict[str, Any], name: str) -> Session:
    """The session of that name. With no name it is `session`, or else the only one. A missing one is made."""
    if not name:
        # IPython's own names, such as `_`, may hold a session too.
        names = [key for key, value in variables.items() if isinstance(value, Session) and not key.startswith("_")]
        if _USUAL_NAME not in names and len(names) > 1:
            raise BadInput(f"the notebook has several sessions; name one, as in `%%walnut {names[0]}`")
        name = names[0] if len(names) == 1 else _USUAL_NAME
    if not name.isidentifier():
        raise BadInput(f"`%%walnut` takes the name of a session, not `{name}`")
    if name not in variables:
        variables[name] = Session()
    session = variables[name]
    if not isinstance(session, Session):
        raise BadInput(f"`{name}` is not a pellucid.Session; name another, as in `%%walnut prover`")
    return session


def load_ipython_extension(shell: Any) -> None:
    """Gives IPython the cell magic `%%walnut`. Importing in a notebook does that, as `%load_ext pellucid` does."""
    from IPython.display import display

    def walnut(line: str, cell: str) -> None:
        """Runs Walnut's commands in the notebook's `session`, or in the one that the first line names."""
        _session_in(shell.user_ns, line.strip()).run(cell, on_answer=display)

    shell.register_magic_function(walnut, magic_kind="cell", magic_name="walnut")


def offer_magic() -> None:
    shell = running_shell()
    if shell and not shell.find_cell_magic("walnut"):
        load_ipython_extension(shell)
