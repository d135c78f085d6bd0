"""Skylines and ranges of Dask's frames. It needs `pip install skywander[dask]`.

Skylines merge: that of a table is the skyline of its parts' skylines. So each partition is cut down to
its front where it lies, and fronts are merged in a tree. Only they cross the network.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, Unpack, overload

import numpy as np

from . import _keywords, _native, _ranges
from ._dask_text import text_columns
from ._display import counted
from ._errors import NoRowsError, SettingError, warn
from ._frame import free_names
from ._front import front
from ._keywords import Name, Names
from ._ranges import GroupedRanges, Ranges
from ._ranges_question import RangesKeywords, RangesQuestion
from ._skyline_question import SkylineKeywords, SkylineQuestion
from ._tables import Table

try:
    import dask.dataframe
    from dask.dataframe.dispatch import concat
    from dask.delayed import delayed
except ImportError as cause:
    raise ImportError("skywander.dask needs Dask. Run: pip install 'skywander[dask]'") from cause

__all__ = ["ranges", "skyline"]

# These keywords depend on rows that are in no front.
_NEED_ALL_ROWS = ("pick", "weight", "all_rows", "explain", "plot")
# These would drop rows that may beat those of another partition, so they apply only at the end.
_LAST_STEPS = ("show", "tolerance")
# Rows count within it in messages.
_ORIGIN = "a partition"
# Each partition may give much the same one. Those of skipped rows are summed up apart.
_MAX_WARNINGS = 3


def skyline(
    frame: Any, min: Names = (), max: Names = (), *, split_every: int = 8, **keywords: Unpack[SkylineKeywords]
) -> Any:
    """The rows that `skywander.skyline(frame.compute(), ...)` gives, as a frame of pandas.

    Args:
        frame: A `dask.dataframe.DataFrame`. Its text can make groups, and be tested with `=`, `IN` and `LIKE`.
        min: As for `skywander.skyline`.
        max: Likewise.
        split_every: How many fronts are merged in one task.
        **keywords: Those of `skywander.skyline`, but for `pick`, `weight`, `all_rows`, `explain`, `plot` and
            `layers="all"`, which depend on every row. Each task has one thread, unless `threads` says more.
    """
    question = SkylineQuestion(min, max, keywords)
    for keyword in _NEED_ALL_ROWS:
        if getattr(question, keyword):
            raise SettingError(
                f"`{keyword}` depends on every row, and only fronts are gathered. Use `skywander.skyline`"
            )
    if keywords.get("layers") == "all":
        raise SettingError('`layers="all"` would gather every row. Give a number')
    ordered = [name.lower() for name, _ in question.order]
    goals = [*question.min, *question.max, *(name for name, _ in question.near)]
    typed = [goal for goal in goals if goal.lower() not in ordered]
    settings = _with_text_kept(frame, typed, [question.condition, question.show], keywords)
    of_part = {"threads": 1} | {keyword: value for keyword, value in settings.items() if keyword not in _LAST_STEPS}
    part = _reduced(frame, partial(_skyline_of_part, question.min, question.max, of_part), split_every)
    return front(part.rows, question.min, question.max, **settings).rows


@overload
def ranges(
    frame: Any,
    by: Name,
    min: Names = (),
    max: Names = (),
    *,
    group_by: None = None,
    split_every: int = 8,
    **keywords: Unpack[RangesKeywords],
) -> Ranges: ...
@overload
def ranges(
    frame: Any,
    by: Name,
    min: Names = (),
    max: Names = (),
    *,
    group_by: Names,
    split_every: int = 8,
    **keywords: Unpack[RangesKeywords],
) -> GroupedRanges: ...
def ranges(
    frame: Any,
    by: Name,
    min: Names = (),
    max: Names = (),
    *,
    group_by: Names | None = None,
    split_every: int = 8,
    **keywords: Unpack[RangesKeywords],
) -> Ranges | GroupedRanges:
    """The ranges that `skywander.ranges(frame.compute(), ...)` gives.

    Only each value's skyline is gathered, so bin a column of many values with `every`. The answer's
    positions count in the rows that were gathered, and its `rows()` gives them with their index.

    Args:
        frame: A `dask.dataframe.DataFrame`. Its text serves only as it does for `skyline`.
        by: As for `skywander.ranges`, like `min`, `max`, `group_by` and the other `keywords`.
        split_every: How many parts are merged in one task.
    """
    question = RangesQuestion(by, min, max, group_by, keywords)
    settings = _with_text_kept(frame, [question.by, *question.min, *question.max], [question.condition], keywords)
    of_part = {"threads": 1} | settings
    part_question = RangesQuestion(question.by, question.min, question.max, question.group_by, of_part)
    part = _reduced(frame, partial(_extract_of_part, part_question, of_part), split_every)
    found = _ranges.answer(Table.of("frame", part.rows, settings), question, is_grouped=group_by is not None)
    for it in found.values() if isinstance(found, GroupedRanges) else [found]:
        it.used_rows, it.skipped_rows = part.used_rows[it.group], part.skipped_rows[it.group]
    return found


class _Part(NamedTuple):
    """What stands for some partitions. The counts go by the groups' keys."""

    rows: Any
    used_rows: Counter[tuple[Any, ...]]
    skipped_rows: Counter[tuple[Any, ...]]
    warnings: list[str]


def _skyline_of_part(min: list[str], max: list[str], keywords: dict[str, Any], frame: Any) -> _Part:
    question = SkylineQuestion(min, max, keywords)
    table = Table.of("frame", frame, keywords, _ORIGIN)
    try:
        fronts = _native.Fronts(table.source, question.renamed(table.own_name))
    except NoRowsError:
        return _without_usable_rows(frame, question.condition, keywords)
    used, skipped, _ = fronts.counts()
    # In the frame's order, on which ties and the order of the answer depend.
    positions = np.sort(np.frombuffer(fronts.positions(), np.int64))
    return _Part(frame.take(positions), Counter({(): used}), Counter({(): skipped}), fronts.warnings())


def _extract_of_part(question: RangesQuestion, keywords: dict[str, Any], frame: Any) -> _Part:
    table = Table.of("frame", frame, keywords, _ORIGIN)
    try:
        extract = _native.extract(table.source, question.renamed(table.own_name))
    except NoRowsError:
        return _without_usable_rows(frame, question.condition, keywords, question.group_by)
    used = Counter({key: count for key, count, _ in extract["counts"]})
    skipped = Counter({key: count for key, _, count in extract["counts"]})
    return _Part(frame.take(np.frombuffer(extract["positions"], np.int64)), used, skipped, extract["warnings"])


def _without_usable_rows(
    frame: Any, condition: str | None, keywords: dict[str, Any], group_by: list[str] | None = None
) -> _Part:
    """Each of its rows that meets the condition is skipped. They are counted with a goal that none lacks."""
    (goal,) = free_names(["goal"], [*frame.columns, *frame.index.names])
    question = SkylineQuestion(goal, (), {"where": condition, "group_by": group_by, "threads": 1})
    table = Table.of("frame", frame.assign(**{goal: 0}), keywords, _ORIGIN)
    try:
        groups = _native.Fronts(table.source, question.renamed(table.own_name)).groups()
    except NoRowsError:
        groups = []
    return _Part(frame.iloc[:0], Counter(), Counter({group["key"]: group["rows"] for group in groups}), [])


def _merged(cut_down: Callable[[Any], _Part], *parts: _Part) -> _Part:
    rows = concat([part.rows for part in parts if len(part.rows)] or [parts[0].rows])
    used = sum((part.used_rows for part in parts), Counter[tuple[Any, ...]]())
    skipped = sum((part.skipped_rows for part in parts), Counter[tuple[Any, ...]]())
    warnings = [it for part in parts for it in part.warnings if not it.startswith("skipped ")]
    return _Part(cut_down(rows).rows, used, skipped, list(dict.fromkeys(warnings))[:_MAX_WARNINGS])


def _reduced(frame: Any, cut_down: Callable[[Any], _Part], split_every: int) -> _Part:
    width = _keywords.whole("split_every", split_every, least=2)
    # A mistake in the question shows on no rows too, before any work is sent out.
    cut_down(frame._meta)
    tasks = [delayed(cut_down)(partition) for partition in frame.to_delayed()]
    while len(tasks) > 1:
        tasks = [delayed(_merged)(cut_down, *tasks[it : it + width]) for it in range(0, len(tasks), width)]
    part: _Part = tasks[0].compute()
    if skipped := part.skipped_rows.total():
        warn([f"the data frame: skipped {counted(skipped, 'row')} with a missing or infinite value"])
    warn(it for it in part.warnings if not it.startswith("skipped "))
    if not len(part.rows):
        raise NoRowsError("the data frame has no usable row: each one lacks a value that is needed, or fails `where`")
    return part


def _with_text_kept(
    frame: Any, typed: list[str], conditions: list[str | None], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    if not isinstance(frame, dask.dataframe.DataFrame):
        _keywords.wrong_type("frame", type(frame), "a `dask.dataframe.DataFrame`")
    as_text = map(Table.of("frame", frame._meta, {}).own_name, text_columns(frame._meta, typed, conditions))
    return {**keywords, "text": [*_keywords.names("text", keywords.get("text")), *as_text]}
