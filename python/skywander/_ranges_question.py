"""The keywords of data ranges."""

import copy
import datetime
from collections.abc import Callable, Mapping
from typing import Any, Literal, Self

from . import _keywords as check
from ._errors import SettingError
from ._keywords import CommonKeywords, Names, Path


class RangesKeywords(CommonKeywords, total=False):
    """All that `ranges` takes after its goals, and says more of."""

    b: int | Literal["auto"] | None
    every: str | float | datetime.timedelta | None
    max_distortion: float | str | None
    min_values: int
    reference: Mapping[Any, float | datetime.timedelta] | None
    margin: float | str | None
    where: str | None
    algorithm: str
    candidates: int
    plot: Path | None


class RangesQuestion:
    """The keywords, checked, as the native module reads them."""

    def __init__(
        self, by: object, min: object, max: object, group_by: Names | None, keywords: Mapping[str, object]
    ) -> None:
        check.refuse_unknown(keywords, {"by", "min", "max", "group_by", *RangesKeywords.__optional_keys__})
        given = keywords.get
        self.by = check.name("by", by)
        self.min = check.names("min", min)
        self.max = check.names("max", max)
        self.group_by = check.names("group_by", group_by)
        self.b = check.optional(_count, "b", given("b"))
        self.every = check.optional(_width, "every", given("every"))
        self.max_distortion = check.optional(check.share, "max_distortion", given("max_distortion"))
        self.min_values = check.count("min_values", given("min_values", 1))
        self.reference = check.by_name("reference", given("reference"), _coordinate, '{"price": 900}')
        self.margin = check.optional(check.share, "margin", given("margin")) or 0.0
        self.condition = check.optional(check.text, "where", given("where"))
        self.algorithm = check.text("algorithm", given("algorithm", "hull"))
        self.candidates = check.count("candidates", given("candidates", 100))
        self.plot = check.optional(check.path, "plot", given("plot"))
        self.threads = check.threads(given("threads"))
        if given("b") is None and self.max_distortion is None:
            raise SettingError('say how many ranges to cut: `b=5`, `b="auto"` or `max_distortion=0.05`')

    def renamed(self, own_name: Callable[[str], str]) -> Self:
        """With that name for each column."""
        new = copy.copy(self)
        new.by = own_name(self.by)
        new.min, new.max, new.group_by = (list(map(own_name, it)) for it in (self.min, self.max, self.group_by))
        new.reference = [(own_name(name), value) for name, value in self.reference]
        return new


def _count(keyword: str, count: object) -> int | None:
    if isinstance(count, str):
        return None if count == "auto" else check.out_of_range(keyword, count, 'a number or "auto"')
    return check.count(keyword, count)


def _width(keyword: str, width: object) -> str:
    """A duration in the longest unit that divides it, since a bin has a limit on its count of units."""
    if seconds := check.seconds(width):
        for unit, length in (("d", 86400), ("h", 3600), ("min", 60)):
            if seconds % length == 0:
                return f"{int(seconds // length)}{unit}"
    return check.cell(keyword, width)


def _coordinate(keyword: str, value: object) -> float:
    """Durations count in minutes."""
    seconds = check.seconds(value)
    return check.number(keyword, value if seconds is None else seconds / 60)
