"""An ordered column, cut into the ranges whose trade-offs lose least."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Unpack, overload

import numpy as np

from . import _native
from ._display import Drawn, counted, spelt
from ._display import Table as ShownTable
from ._errors import warn
from ._frame import Tabular, of_lists
from ._keywords import Name, Names
from ._ranges_question import RangesKeywords, RangesQuestion
from ._tables import Table


@overload
def ranges(
    table: Any, by: Name, min: Names = (), max: Names = (), *, group_by: None = None, **keywords: Unpack[RangesKeywords]
) -> "Ranges": ...
@overload
def ranges(
    table: Any, by: Name, min: Names = (), max: Names = (), *, group_by: Names, **keywords: Unpack[RangesKeywords]
) -> "GroupedRanges": ...
def ranges(
    table: Any,
    by: Name,
    min: Names = (),
    max: Names = (),
    *,
    group_by: Names | None = None,
    **keywords: Unpack[RangesKeywords],
) -> "Ranges | GroupedRanges":
    """Cuts a column into ranges, so that showing each range's skyline for all its values loses least.

    Args:
        table: As for `skyline`.
        by: The column to cut: dates, numbers or text.
        min: Goals where less is better. There may be one to three goals in all.
        max: Goals where more is better.
        group_by: Cut the rows of each value of these columns apart, and give `GroupedRanges`.
        b: How many ranges to cut, or `"auto"` for the knee of the loss curve if there is a pattern.
        every: Bin the column: `"week"`, `"15min"` or a `timedelta` for dates, or a width for numbers.
        max_distortion: Cut the fewest ranges that distort no more than this share. `b` is then the most.
        min_values: The fewest values in a range.
        reference: The worst value of a goal that still counts, such as `{"price": 900}`. The default is
            its worst in the table.
        margin: Put the reference this share of each goal's span beyond its worst value.
        where: Use only the rows that meet this SQL condition.
        algorithm: The default is `"hull"`, which is exact. For millions of values there is `"greedy"`.
        candidates: How many range ends `"approx"` may choose among.
        plot: Draw the ranges in this .svg, .png or .pdf file.
        **keywords: Also `threads`, and those on reading that `inspect` lists.

    >>> fares = {"day": [1, 2, 3], "price": [1, 1, 8], "hours": [5, 4, 8]}
    >>> cut = ranges(fares, by="day", min=["price", "hours"], b=2, reference={"price": 10, "hours": 10})
    >>> cut.loss, [(it.first, it.last) for it in cut.ranges]
    (9.0, [(1, 2), (3, 3)])
    """
    question = RangesQuestion(by, min, max, group_by, keywords)
    return answer(Table.of("table", table, keywords), question, is_grouped=group_by is not None)


def answer(table: Table, question: RangesQuestion, is_grouped: bool) -> "Ranges | GroupedRanges":
    question = question.renamed(table.own_name)
    cuts = _native.Cuts(table.source, question)
    warn(cuts.warnings())
    zone = datetime.UTC if table.is_zoned(question.by) else None
    each = [Ranges(table, cuts, index, facts, zone) for index, facts in enumerate(cuts.groups())]
    found = GroupedRanges(cuts, question.group_by, each) if is_grouped else each[0]
    if question.plot is not None:
        found.plot(question.plot)
    return found


class Range(NamedTuple):
    """Neighbouring values of the column, and the trade-offs that they offer together.

    Attributes:
        first: Its first value. A bin goes by its start, and a time is a `datetime`.
        last: Its last value.
        until: With `every`, where its last bin ends.
        values: How many distinct values, or bins, it has.
        loss: What they lose by being shown as its skyline.
        interestingness: The area that its skyline covers.
        rank: 1 for the most interesting range.
        skyline: The points that no row of it beats, each by goal. Durations count in minutes.
        positions: For each point, where a row that has it is in the table, from 0.
        available: For each point, how many of its values have a row that is at least as good.
    """

    first: Any
    last: Any
    until: Any
    values: int
    loss: float
    interestingness: float
    rank: int
    skyline: list[dict[str, float]]
    positions: list[int]
    available: list[int]


class Ranges(Drawn, Tabular):
    """What `ranges` has found. A notebook draws it. As a frame, it has a row for each point of each range.

    Attributes:
        ranges: In the order of their values.
        goals: Their names.
        reference: The point that closes every area.
        loss: The sum of the ranges' losses.
        distortion: The mean share of its own area that a value loses. `None` if none covers any.
        losses: The loss with 1 range, with 2, and so on, as far as the search went.
        exact: Whether the algorithm promises the least loss.
        no_pattern: Whether `b="auto"` gave one range because shuffled values can be cut as well.
        used_rows: How many rows take part.
        skipped_rows: How many meet `where`, but lack a goal or a value to cut by.
        group: Its value in each column of `group_by`.
    """

    def __init__(
        self, table: Table, cuts: _native.Cuts, index: int, facts: dict[str, Any], zone: datetime.tzinfo | None
    ) -> None:
        self._table, self._cuts, self._index = table, cuts, index
        self.goals: list[str] = facts["goals"]
        self.ranges = [self._range(it, zone) for it in facts["ranges"]]
        self.reference: dict[str, float] = dict(zip(self.goals, facts["reference"], strict=True))
        self.loss: float = facts["loss"]
        self.distortion: float | None = facts["distortion"]
        self.losses: list[float] | None = facts["losses"]
        self.exact: bool = facts["exact"]
        self.no_pattern: bool = facts["no_pattern"]
        self.used_rows: int = facts["used_rows"]
        self.skipped_rows: int = facts["skipped_rows"]
        self.group: tuple[Any, ...] = facts["key"]

    def _range(self, facts: dict[str, Any], zone: datetime.tzinfo | None) -> Range:
        for end in ("first", "last", "until"):
            if isinstance(facts[end], datetime.datetime):
                facts[end] = facts[end].replace(tzinfo=zone)
        facts["skyline"] = [dict(zip(self.goals, point, strict=True)) for point in facts["skyline"]]
        return Range(**facts)

    def rows(self) -> Any:
        """The rows behind the ranges' points, as the kind of table that came in, with each one's `range` from 1."""
        columns = dict(self._flat_columns())
        added = of_lists({name: columns[name] for name in ("range", "available")})
        return self._table.rows(np.array(columns["position"], np.int64), added)

    def to_svg(self) -> str:
        """The ranges and their skylines, as an SVG document."""
        return self._cuts.to_svg(self._index)

    def _flat_columns(self) -> list[tuple[str, list[Any]]]:
        lines = [(number, it, at) for number, it in enumerate(self.ranges, 1) for at in range(len(it.skyline))]
        ends = ["first", "last"] if self.ranges[0].until is None else ["first", "last", "until"]
        of_range = [*ends, "values", "rank", "loss", "interestingness"]
        return [
            ("range", [number for number, _, _ in lines]),
            *((name, [getattr(it, name) for _, it, _ in lines]) for name in of_range),
            ("available", [it.available[at] for _, it, at in lines]),
            ("position", [it.positions[at] for _, it, at in lines]),
        ]

    def _goal_columns(self) -> list[tuple[str, list[Any]]]:
        return [(goal, [point[goal] for it in self.ranges for point in it.skyline]) for goal in self.goals]

    def _native_frame(self) -> _native.Frame:
        return of_lists(self._flat_columns() + self._goal_columns())

    def _header(self) -> list[str]:
        return ["range", "first", "last" if self.ranges[0].until is None else "until", "values", "points", "rank"]

    def _lines(self) -> list[list[object]]:
        return [
            [number, it.first, it.last if it.until is None else it.until, it.values, len(it.skyline), it.rank]
            for number, it in enumerate(self.ranges, 1)
        ]

    def _parts(self) -> Sequence[str | ShownTable]:
        distortion = "" if self.distortion is None else f", and the distortion {self.distortion:.1%}"
        summary = f"{counted(len(self.ranges), 'range')}. The loss is {spelt(self.loss)}{distortion}."
        return [summary, ShownTable(self._header(), self._lines())]


class GroupedRanges(Drawn, Tabular, Mapping[Any, Ranges]):
    """The `Ranges` of each group, by its value, or by the tuple of those if `group_by` has several columns.

    A notebook draws them on one timeline.

    Attributes:
        group_by: The columns' names.
        left_out: The groups whose rows cannot give what was asked, each with the reason.
    """

    def __init__(self, cuts: _native.Cuts, group_by: list[str], each: list[Ranges]) -> None:
        self._cuts, self.group_by = cuts, list(dict.fromkeys(group_by))
        self._each = {_plain(it.group): it for it in each}
        self.left_out = {_plain(key): reason for key, reason in cuts.left_out()}

    def __getitem__(self, key: object) -> Ranges:
        return self._each[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._each)

    def __len__(self) -> int:
        return len(self._each)

    def to_svg(self) -> str:
        """All groups' ranges on one timeline, as an SVG document."""
        return self._cuts.to_svg(None)

    def _native_frame(self) -> _native.Frame:
        def columns(of: Ranges) -> list[tuple[str, list[Any]]]:
            points = sum(len(it.skyline) for it in of.ranges)
            keys = [(name, [value] * points) for name, value in zip(self.group_by, of.group, strict=False)]
            return keys + of._flat_columns() + of._goal_columns()

        across_groups = zip(*map(columns, self.values()), strict=True)
        return of_lists([(parts[0][0], [cell for _, cells in parts for cell in cells]) for parts in across_groups])

    def _parts(self) -> Sequence[str | ShownTable]:
        lines = [[*it.group, *line] for it in self.values() for line in it._lines()]
        return [
            f"{counted(len(lines), 'range')} in {counted(len(self), 'group')}.",
            ShownTable(self.group_by + next(iter(self.values()))._header(), lines),
        ]


def _plain(key: tuple[Any, ...]) -> Any:
    return key[0] if len(key) == 1 else key
