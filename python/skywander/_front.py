"""A table's skyline, and the steps from there to a decision."""

import datetime
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _keywords, _native
from ._display import MAX_ROWS, Drawn, counted, spelt
from ._display import Table as ShownTable
from ._errors import RowError, SettingTypeError, warn
from ._frame import glimpse
from ._keywords import Names
from ._reasons import Comparison, Row, Why
from ._skyline_question import SkylineKeywords, SkylineQuestion
from ._tables import Positions, Table


def skyline(table: Any, min: Names = (), max: Names = (), **keywords: Unpack[SkylineKeywords]) -> Any:
    """The rows that no other row beats, as the kind of table that came in. Equal rows all stay.

    One row beats another if it is at least as good on every goal, and better on one. A row that lacks
    a goal is skipped, with a warning. `front` takes the same, and can say more.

    Args:
        table: A frame of pandas or polars, a table of pyarrow, a relation of DuckDB, any Arrow stream,
            a NumPy array, a dict of columns, or a path. The rows of a file come as a `Frame`.
        min: Goals where less, or earlier, is better: columns, or SQL such as `"price / area"`.
        max: Goals where more, or later, or true, is better.
        near: Goals where nearer to a value is better, such as `{"temperature": 21}`.
        order: Goals with categories, lowest first, such as `{"size": ["S", "M", "L"]}`. Higher is
            better, unless `min` names the column. An ordered categorical brings its own order.
        id: The column that names the rows.
        where: Use only the rows that meet this SQL condition.
        show: List only the skyline rows that meet this SQL condition. The others still count.
        keep_infinite: Keep the rows with an infinite goal, which are otherwise skipped.
        group_by: Find a skyline for each value of these columns.
        layers: List so many layers, or `"all"`, and add the column `layer`. The skyline is layer 1.
        tolerance: Differences that do not matter, such as `{"price": 5}`. Fewer rows stay.
        pick: Shortlist so many rows, which together beat most. Adds `pick` and `adds`.
        weight: Order the rows by weighted goals, such as `{"price": 2}`. The others weigh 1. Adds `score`.
        all_rows: List the whole table, with each row's `layer`, which is null past `layers` if that is given.
        explain: Add how many rows each `dominates`, and the sets of goals that are `decisive` for it.
        algorithm: All give the same skyline. The default is `"auto"`.
        plot: Draw the front in this .svg, .png or .pdf file.
        **keywords: Also `threads`, and those on reading that `inspect` lists.

    >>> hotels = {"name": ["Inn", "Lodge", "Tower"], "price": [50, 80, 90], "stars": [2, 4, 3]}
    >>> skyline(hotels, min="price", max="stars")["name"]
    ['Inn', 'Lodge']
    """
    return front(table, min, max, **keywords).rows


def front(table: Any, min: Names = (), max: Names = (), **keywords: Unpack[SkylineKeywords]) -> "Front":
    """As `skyline`, with the same `table`, `min`, `max` and `keywords`, but gives all that is known.

    >>> hotels = {"name": ["Inn", "Lodge", "Tower"], "price": [50, 80, 90], "stars": [2, 4, 3]}
    >>> front(hotels, min="price", max="stars", id="name").why("Tower").to_enter
    {'price': 80, 'stars': 4}
    """
    question = SkylineQuestion(min, max, keywords)
    found = Front(Table.of("table", table, keywords), question)
    warn(found._native.warnings())
    if question.plot is not None:
        found.plot(question.plot)
    return found


class WeightRange(NamedTuple):
    """A goal's `weight`, and how `low` or `high` it may go, with the others unchanged, before another row wins.

    Beyond those, `winner_below` or `winner_above` does. Where none would, `low` is 0 and `high` is `None`.
    """

    weight: float
    low: float
    high: float | None
    winner_below: Row | None
    winner_above: Row | None


class GroupSummary(NamedTuple):
    """One group of a `Front`.

    Attributes:
        key: Its value in each column of `group_by`.
        rows: How many of its rows take part.
        skyline_rows: How many its whole skyline has, before any step.
        hypervolume: What that dominates, up to the front's `reference`. Only for up to three goals.
        covered_rows: With `pick`, how many rows the shortlist beats.
        winner: With `weight`, the row with the best score.
        weights: With `weight`, each goal's leeway.
    """

    key: tuple[Any, ...]
    rows: int
    skyline_rows: int
    hypervolume: float | None
    covered_rows: int | None
    winner: Row | None
    weights: dict[str, WeightRange]


class Front(Drawn):
    """What `front` has found. A notebook draws it.

    Attributes:
        goals: Their names, in the order of the table's columns.
        used_rows: How many rows take part.
        skipped_rows: How many meet `where`, but lack a goal.
        hidden_rows: How many `show` hides.
    """

    def __init__(self, table: Table, question: SkylineQuestion) -> None:
        self._table, self._question = table, question.renamed(table.own_name)
        self._native = _native.Fronts(table.source, self._question)
        self._is_zoned = cache(table.is_zoned)
        self.goals = self._native.goals()
        self.used_rows, self.skipped_rows, self.hidden_rows = self._native.counts()
        # At once, since a frame may be changed after this.
        self._rows = None if table.held is None else table.rows(self.positions, self._added)

    @cached_property
    def _added(self) -> _native.Frame:
        return self._native.added_columns()

    @property
    def positions(self) -> Positions:
        """Where the listed rows are in the table, from 0."""
        return np.frombuffer(self._native.positions(), np.int64)

    @property
    def rows(self) -> Any:
        """The listed rows, as `skyline` gives them."""
        if self._rows is None:
            self._rows = self._table.rows(self.positions, self._added)
        return self._rows

    @cached_property
    def groups(self) -> list[GroupSummary]:
        """A summary of each group, in the order of their keys. Without `group_by` there is one."""

        def leeway(weight: float, below: tuple[float, int] | None, above: tuple[float, int] | None) -> WeightRange:
            winners = (it and self._row(it[1]) for it in (below, above))
            return WeightRange(weight, below[0] if below else 0.0, above[0] if above else None, *winners)

        def summary(winner: int | None, weights: list[Any], **counts: Any) -> GroupSummary:
            by_goal = {goal: leeway(*it) for goal, it in zip(self.goals, weights, strict=False)}
            return GroupSummary(winner=None if winner is None else self._row(winner), weights=by_goal, **counts)

        return [summary(**group) for group in self._native.groups()]

    @property
    def hypervolume(self) -> float | None:
        """What the skyline dominates, up to `reference`. With `group_by`, see `groups`."""
        return None if self._question.group_by else self.groups[0].hypervolume

    @property
    def reference(self) -> dict[str, Any] | None:
        """The worst value of each goal. `None` with more than three goals, or an infinite value."""
        worst = self._native.reference()
        return None if worst is None else self._by_goal(worst)

    def why(self, row: object = None, *, position: int | None = None) -> Why:
        """Where a row stands, and what would change that.

        Args:
            row: Its value in the column `id`. Without one, its label in pandas' index, or else its position.
            position: Or where it is in the table, from 0.
        """
        if (row is None) == (position is None):
            raise SettingTypeError("give either `row` or `position`")
        at = self._find("row", row) if position is None else self._row(_keywords.whole("position", position)).position
        return Why(self._row(at), self._native.why(at), self._row, self._by_goal)

    def compare(self, rows: Iterable[object]) -> Comparison:
        """Compares up to four `rows` of one group, each named as for `why`."""
        positions = [
            self._find("rows", row) for row in ([rows] if isinstance(rows, Row) else _keywords.each("rows", rows))
        ]
        return Comparison([self._row(it) for it in positions], self._native.compare(positions))

    def to_svg(self) -> str:
        """The front among the other rows, as an SVG document."""
        return self._native.to_svg()

    def __len__(self) -> int:
        return len(self.positions)

    def _find(self, keyword: str, row: object) -> int:
        if isinstance(row, Row):
            return row.position
        if self._question.id is not None:
            return self._native.find(_keywords.label(keyword, row))
        if self._table.held is not None and (position := self._table.held.position_of(row)) is not None:
            return position
        if isinstance(row, str):
            raise SettingTypeError(f"`{keyword}` must be a position, not {row!r}. To name rows by a column, give `id`")
        return self._row(_keywords.whole(keyword, row)).position

    def _row(self, position: int) -> Row:
        if (found := self._native.row(position)) is None:
            raise RowError(f"the table has no row at the position {position}. They count from 0")
        held = self._table.held
        name = found[0] if self._question.id is not None else position if held is None else held.label_of(position)
        return Row(position, name, self._by_goal(found[1]))

    def _by_goal(self, values: Sequence[Any]) -> dict[str, Any]:
        """A time has a zone if its column has one, so that the two can be compared."""

        def zoned(goal: str, value: Any) -> Any:
            return (
                value.replace(tzinfo=datetime.UTC)
                if isinstance(value, datetime.datetime) and self._is_zoned(goal)
                else value
            )

        return {goal: zoned(goal, value) for goal, value in zip(self.goals, values, strict=True)}

    def _parts(self) -> Sequence[str | ShownTable]:
        rows = [self._row(int(position)) for position in self.positions[:MAX_ROWS]]
        added = glimpse(self._added)
        # A goal that is an expression is among the added columns too.
        steps = [column for column, name in enumerate(added.header) if name not in self.goals]
        has_groups = bool(self._question.group_by)
        header = [
            self._question.id or "row",
            *self._question.group_by,
            *self.goals,
            *(added.header[it] for it in steps),
        ]
        lines = [
            [
                row.id,
                *(self._native.key(row.position) if has_groups else ()),
                *row.values.values(),
                *(added.rows[line][it] for it in steps),
            ]
            for line, row in enumerate(rows)
        ]
        return [self._summary(), ShownTable(header, lines, len(self))]

    def _summary(self) -> str:
        in_skyline = sum(group.skyline_rows for group in self.groups)
        text = f"In the skyline: {in_skyline:,} of {counted(self.used_rows, 'row')}"
        text += f", in {counted(len(self.groups), 'group')}." if self._question.group_by else "."
        if len(self) != in_skyline:
            text += f" Listed: {len(self):,}."
        if not self._question.group_by and (winner := self.groups[0].winner):
            text += f" The winner is {spelt(winner.id)}."
        return text
