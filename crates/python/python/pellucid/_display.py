"""What a notebook shows."""

from __future__ import annotations

import binascii
import sys
from collections.abc import Iterable, Sequence
from typing import Any

_GREEN, _RED, _AMBER = "#1a7f37", "#cf222e", "#9a6700"


def running_shell() -> Any:
    """IPython's shell, if this process is one. IPython is never imported for that."""
    get_ipython = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_ipython and get_ipython()


def in_notebook() -> bool:
    return hasattr(running_shell(), "kernel")


def escape(text: object) -> str:
    # A notebook would take the text between two bare dollars for LaTeX.
    plain = str(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return plain.replace('"', "&quot;").replace("$", "&#36;")


def badge(text: str, is_good: bool | None) -> str:
    """A verdict in colour. `None` is for one that is open."""
    colour = _AMBER if is_good is None else _GREEN if is_good else _RED
    style = f"background:{colour};color:white;border-radius:4px;padding:1px 7px;font-weight:600"
    return f'<span style="{style}">{escape(text)}</span>'


def preformatted(text: str) -> str:
    style = "margin:4px 0;white-space:pre-wrap;font-family:monospace"
    return f'<pre style="{style}">{escape(text.rstrip())}</pre>' if text.strip() else ""


def table(headings: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

    body = "".join(line(row, "td") for row in rows)
    return f'<table style="margin:4px 0"><thead>{line(headings, "th")}</thead><tbody>{body}</tbody></table>'


def picture(svg: str, description: str) -> str:
    """As an image, the drawing keeps its styles to itself, and is shown also where a notebook is not trusted."""
    data = binascii.b2a_base64(svg.encode(), newline=False).decode()
    style = "display:block;max-width:100%;margin-top:6px;background:white"
    return f'<img alt="{escape(description)}" style="{style}" src="data:image/svg+xml;base64,{data}">'


def block(*parts: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore" style="margin:4px 0">{"".join(parts)}</div>'


class ProgressLine:
    """One line that is rewritten while the work lasts, and then removed."""

    def __init__(self) -> None:
        self._handle: Any = None
        self._width = 0

    def show(self, status: str, seconds: float) -> None:
        text = f"{status} ({seconds:.0f} s)"
        if not in_notebook():
            self._rewrite(text)
            return
        from IPython.display import display

        bundle = {"text/plain": text, "text/html": block(f"<progress></progress> {escape(text)}")}
        if self._handle:
            self._handle.update(bundle, raw=True)
        else:
            self._handle = display(bundle, raw=True, display_id=True)

    def clear(self) -> None:
        if self._handle:
            self._handle.update({"text/plain": "", "text/html": ""}, raw=True)
        if self._width:
            self._rewrite("")
        self._handle = None

    def _rewrite(self, text: str) -> None:
        print(f"\r{text:<{self._width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)
