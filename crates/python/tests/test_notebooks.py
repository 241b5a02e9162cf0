"""The notebooks run, and a kernel shows what it should."""

from pathlib import Path
from typing import Any

import nbformat
import pytest
from nbclient import NotebookClient
from support import ENDLESS, REPOSITORY


def outputs_of(notebook: Any, allow_errors: bool = False) -> list[list[dict[str, Any]]]:
    """Those of each code cell, but for the emptied lines of progress."""
    NotebookClient(notebook, timeout=900, allow_errors=allow_errors).execute()
    cells = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
    return [[output for output in outputs if output.get("data", {}).get("text/plain") != ""] for outputs in cells]


def text(outputs: list[dict[str, Any]]) -> str:
    return "".join(output.get("text") or output["data"]["text/plain"] for output in outputs)


@pytest.mark.parametrize("name", ["paper", "definition-to-theorem", "two-protocols"])
def test_a_notebook_gives_the_results_that_it_shows(name: str) -> None:
    notebook = nbformat.read(REPOSITORY / "docs" / "notebooks" / f"{name}.ipynb", as_version=4)
    shown = [text(cell.outputs) for cell in notebook.cells if cell.cell_type == "code"]
    assert list(map(text, outputs_of(notebook))) == shown


def test_a_kernel_draws_decides_and_shows_progress() -> None:
    cells = [
        'import pellucid\npellucid.learn("x3")',
        '%%walnut\ndef even "Ek n=2*k"; eval all "An $even(n)"; eval bad "$odd(1)";',
        'other = pellucid.Session(timeout=2)\nprint(bool(session.eval("$even(4)")))',
        f"%%walnut other\n{ENDLESS}",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    machine, script, shared, endless = outputs_of(notebook, allow_errors=True)
    assert "<svg" in machine[0]["data"]["image/svg+xml"]
    assert "<img" in machine[0]["data"]["text/html"]
    assert all(part in script[1]["data"]["text/html"] for part in ("FALSE", "counterexample: n = 1"))
    assert (script[2]["ename"], text(shared), endless[0]["ename"]) == ("BadInput", "True\n", "Undecided")
    # The line of progress was displayed before that error, and then emptied.
    assert notebook.cells[3].outputs[0]["output_type"] == "display_data"
    assert list(Path().iterdir()) == []
