"""Answers for people: as text at a prompt, and as HTML in a notebook. A user's text stays text in both."""

import datetime
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from . import _keywords, _native
from ._errors import Error, warn

MAX_ROWS = 20
_MAX_CELL_WIDTH = 60


def spelt(value: object) -> str:
    if isinstance(value, np.datetime64):
        return "" if np.isnat(value) else str(np.datetime_as_string(value, "auto")).replace("T", " ")
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else f"{value:,.0f}" if 1e6 <= abs(float(value)) < 1e15 else f"{value:.7g}"
    return "" if value is None else str(value)


def escaped(text: str) -> str:
    import html

    # A notebook would typeset what lies between two dollar signs of one element.
    return html.escape(text).replace("$", "<span>$</span>")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    all_rows: int | None = None
    """How many there are, if `rows` are only the first."""

    def _lines(self) -> list[list[str]]:
        def cell(value: object) -> str:
            text = spelt(value)
            return text if len(text) <= _MAX_CELL_WIDTH else text[: _MAX_CELL_WIDTH - 1] + "…"

        return [[cell(value) for value in line] for line in [self.header, *self.rows[:MAX_ROWS]]]

    def _rest(self) -> str:
        more = (self.all_rows or len(self.rows)) - min(len(self.rows), MAX_ROWS)
        return f"and {more:,} more" if more else ""

    def as_text(self) -> str:
        lines = [[_on_one_line(cell) for cell in line] for line in self._lines()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        padded = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        return "\n".join([*padded, self._rest()]).rstrip("\n")

    def as_html(self) -> str:
        def row(line: list[str], tag: str) -> str:
            return f"<tr>{''.join(f'<{tag}>{escaped(cell)}</{tag}>' for cell in line)}</tr>"

        header, *lines = self._lines()
        body = "".join(row(line, "td") for line in lines)
        rest = f"<p>{self._rest()}</p>" if self._rest() else ""
        return f'<table class="dataframe"><thead>{row(header, "th")}</thead><tbody>{body}</tbody></table>{rest}'


def _on_one_line(text: str) -> str:
    """No cell is a command to a terminal."""
    return "".join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in text)


class Shown:
    """An answer that is shown as sentences and tables."""

    def _parts(self) -> Sequence[str | Table]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(it.as_text() if isinstance(it, Table) else _on_one_line(it) for it in self._parts())

    def _repr_html_(self) -> str:
        return "".join(it.as_html() if isinstance(it, Table) else f"<p>{escaped(it)}</p>" for it in self._parts())


class Drawn(Shown):
    """An answer that has a figure too."""

    def to_svg(self) -> str:
        """Its figure, as an SVG document."""
        raise NotImplementedError

    def plot(self, path: _keywords.Path) -> None:
        """Saves its figure at `path`, which ends in .svg, .png or .pdf."""
        if warning := _native.save_figure(_keywords.path("path", path), self.to_svg()):
            warn([warning])

    def _repr_html_(self) -> str:
        return _picture(self.to_svg) + super()._repr_html_()


def _picture(draw: Callable[[], str]) -> str:
    import base64

    try:
        encoded = base64.b64encode(draw().encode()).decode()
    except Error as cause:
        return f"<p>There is no figure: {escaped(str(cause))}</p>"
    # As an image, it can run no script, and its ids meet none of another figure.
    return f'<img alt="figure" style="max-width: 100%" src="data:image/svg+xml;base64,{encoded}">'
