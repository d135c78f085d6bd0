"""Why a row is in a skyline or out of it, and how rows compare."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ._display import Shown, Table, counted, spelt


class Row(NamedTuple):
    """A row's `position` in its table from 0, the `id` that names it, and its `values` in the goals."""

    position: int
    id: Any
    values: dict[str, Any]


class Why(Shown):
    """Where one row stands. What does not apply to it is `None` or empty.

    Attributes:
        row: The row.
        in_skyline: Whether no row of its group beats it.
        reason: If not, `"dominated"`, `"filtered"` or `"skipped"`.
        missing: The goals that a skipped row lacks.
        group: Its value in each column of `group_by`.
        layer: From 1, if it is among the `layers` that were asked for.
        ranks: By goal, among the rows of its group. The best has 1.
        dominates: How many rows it beats.
        dominated_by: The skyline's rows that beat it. Those that beat most come first.
        decisive: The least sets of goals on which no row with other values is as good.
        to_enter: By goal, the value that it must pass, with its others unchanged, to be in the skyline.
        to_leave: For a row in the skyline, the value at which it would be beaten.
        margin: How far it is from that. Dates count in minutes, and categories in levels.
    """

    def __init__(
        self,
        row: Row,
        facts: dict[str, Any],
        row_at: Callable[[int], Row],
        by_goal: Callable[[Sequence[Any]], dict[str, Any]],
    ) -> None:
        goals = list(row.values)

        def of_thresholds(part: int) -> dict[str, Any]:
            return by_goal([it and it[part] for it in facts["thresholds"]])

        self.row = row
        self.reason: str | None = facts["reason"]
        self.in_skyline = self.reason is None
        self.missing: list[str] = [goals[goal] for goal in facts["missing"]]
        self.group: tuple[Any, ...] = facts["key"]
        self.layer: int | None = facts["layer"]
        self.ranks: dict[str, int] | None = facts["ranks"] and dict(zip(goals, facts["ranks"], strict=True))
        self.dominates: int | None = facts["dominates"]
        self.dominated_by = [row_at(position) for position in facts["dominated_by"]]
        self.decisive: list[list[str]] | None = facts["decisive"]
        self.to_enter = of_thresholds(0) if self.reason == "dominated" else None
        self.to_leave = of_thresholds(0) if self.in_skyline else None
        self.margin = of_thresholds(1) if self.in_skyline else None

    def _parts(self) -> Sequence[str | Table]:
        name, values = spelt(self.row.id), self.row.values
        if self.ranks is None:
            cause = f"it lacks {', '.join(self.missing)}" if self.missing else "it does not meet `where`"
            return [f"{name} takes no part: {cause}."]
        heading, limits = ("beaten at", self.to_leave) if self.in_skyline else ("must pass", self.to_enter)
        lines = [[goal, value, self.ranks[goal], (limits or {})[goal]] for goal, value in values.items()]
        goals = Table(["goal", "value", "rank", heading], lines)
        if self.in_skyline:
            return [f"{name} is in the skyline, and beats {counted(self.dominates or 0, 'row')}.", goals]
        rivals = Table(["beaten by", *values], [[it.id, *it.values.values()] for it in self.dominated_by])
        return [f"{name} is not in the skyline. Passing any one of these values would put it there.", goals, rivals]


class Comparison(Shown):
    """A few rows side by side. Each dict goes by the rows' ids.

    Attributes:
        rows: The rows.
        dominates: How many rows each beats.
        exclusive: The positions of the rows that it beats, and no other of them does.
        shared: For each set of two or more of them, how many rows they all beat.
        lead: For two that are in the skyline, how far the first is ahead, in standard deviations of the skyline.
        lead_by_goal: The same for each goal.
    """

    def __init__(self, rows: list[Row], facts: dict[str, Any]) -> None:
        ids = {row.position: row.id for row in rows}
        # Two rows may have one id, if they were given by position.
        if len(set(ids.values())) < len(ids):
            ids = {position: position for position in ids}
        goals = list(rows[0].values)
        self.rows = rows
        self.dominates: dict[Any, int] = dict(zip(ids.values(), facts["dominates"], strict=True))
        self.exclusive: dict[Any, list[int]] = dict(zip(ids.values(), facts["exclusive"], strict=True))
        self.shared: dict[tuple[Any, ...], int] = {
            tuple(ids[it] for it in some): count for some, count in facts["overlaps"]
        }
        self.lead: dict[tuple[Any, Any], float] = {(ids[a], ids[b]): lead for a, b, lead, _ in facts["leads"]}
        self.lead_by_goal: dict[tuple[Any, Any], dict[str, float]] = {
            (ids[a], ids[b]): dict(zip(goals, leads, strict=True)) for a, b, _, leads in facts["leads"]
        }

    def _parts(self) -> Sequence[str | Table]:
        each = zip(self.rows, self.dominates.values(), self.exclusive.values(), strict=True)
        lines = [[row.id, *row.values.values(), beaten, len(alone)] for row, beaten, alone in each]
        rows = Table(["row", *self.rows[0].values, "beats", "beats alone"], lines)
        shared = [[", ".join(map(spelt, some)), count] for some, count in self.shared.items()]
        return [rows, Table(["rows", "all beat"], shared)] if shared else [rows]
