"""What a query has found."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from ._display import MAX_ROWS, Shown, Table, counted, spelt
from ._frame import Tabular, free_names

_REASONS = {
    None: "It is still running",
    "error": "Every interval is narrow enough",
    "walks": "It has made `max_walks`",
    "seconds": "It has worked for `max_seconds`",
}


class Interval(NamedTuple):
    """An `estimate`, the `low` and `high` ends of its interval, and their `relative_error`.

    What is not known yet is `None`. So are the ends of text or a date, which is always exact.
    """

    estimate: Any
    low: float | None
    high: float | None
    relative_error: float


class GroupEstimates(NamedTuple):
    """What is known of one group of GROUP BY.

    Attributes:
        key: A value for each expression of GROUP BY.
        label: The key as text, by which a weight can name the group.
        aggregates: By their aliases, or else by their SQL.
        walks: Those that count as a try for this group.
        hits: How many of them reached a row of it.
        weight: Its share of the walks.
        exact: Whether its values are exact.
        may_leave: Whether it may be on the wrong side of HAVING or LIMIT.
    """

    key: tuple[Any, ...]
    label: str
    aggregates: dict[str, Interval]
    walks: int
    hits: int
    weight: float
    exact: bool
    may_leave: bool


class Estimates(Shown, Tabular):
    """A query's result at one moment.

    As a frame, it has the columns of the SELECT, then `NAME_low` and `NAME_high` for each aggregate, and `exact`.

    Attributes:
        stopped: `"error"`, `"walks"`, `"seconds"` or `"exact"`. `None` if there is more to do.
        walks: Those that were made, failed ones included.
        rows_read: The rows that walks and scans have visited.
        settled: Whether HAVING and LIMIT keep the right groups, to within the error.
        may_enter: The labels of the groups that they leave out, but that may belong in the result.
    """

    def __init__(self, run: _native.Run, native: _native.Estimates, confidence: float) -> None:
        self._run: _native.Run | None = run
        self._native, self._confidence = native, confidence
        self._summary = native.summary()
        self.stopped: str | None = self._summary["stopped"]
        self.walks: int = self._summary["walks"]
        self.rows_read: int = self._summary["rows_read"]
        self.settled: bool = self._summary["settled"]
        self.may_enter: list[str] = self._summary["may_enter"]

    @cached_property
    def groups(self) -> list[GroupEstimates]:
        """In the order of ORDER BY, and then of their keys. Without GROUP BY there is one."""
        names = free_names(self._summary["aggregate_names"], [])

        def group(values: tuple[Any, ...], ends: list[Any], **facts: Any) -> GroupEstimates:
            intervals = (Interval(value, *rest) for value, rest in zip(values, ends, strict=True))
            return GroupEstimates(aggregates=dict(zip(names, intervals, strict=True)), **facts)

        return [group(**facts) for facts in self._native.groups()]

    def _native_frame(self) -> _native.Frame:
        if self._run is not None:
            # That frees the query's tables and indexes.
            self._frame, self._run = self._run.flat_table(self._native), None
        return self._frame

    def _parts(self) -> Sequence[str | Table]:
        def shown(group: GroupEstimates, it: Interval) -> str:
            if group.exact or it.estimate is None:
                return spelt(it.estimate)
            if it.low is None or it.high is None:
                return f"{spelt(it.estimate)} (no interval yet)"
            return f"{spelt(it.estimate)} ({spelt(it.low)} to {spelt(it.high)})"

        first = self.groups[:MAX_ROWS]
        lines = [[*group.key, *(shown(group, it) for it in group.aggregates.values())] for group in first]
        table = Table(self._summary["key_names"] + self._summary["aggregate_names"], lines, len(self.groups))
        if self.stopped == "exact":
            return [table, "The answer is exact."]
        status = f"{self._confidence * 100:g}% intervals after {counted(self.walks, 'walk')}. {_REASONS[self.stopped]}."
        return [table, status + ("" if self.settled else " Which groups belong in the result is not settled.")]
