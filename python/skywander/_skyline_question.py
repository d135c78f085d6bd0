"""The keywords of a skyline."""

import copy
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, Self

from . import _keywords as check
from ._keywords import CommonKeywords, Name, Names, Path


class SkylineKeywords(CommonKeywords, total=False):
    """All that `skyline` takes after its goals, and says more of."""

    near: Mapping[Any, object] | None
    order: Mapping[Any, Iterable[object]] | None
    id: Name | None
    where: str | None
    show: str | None
    keep_infinite: bool
    group_by: Names | None
    layers: int | Literal["all"] | None
    tolerance: Mapping[Any, object] | None
    pick: int | None
    weight: Mapping[Any, float] | None
    all_rows: bool
    explain: bool
    algorithm: str
    plot: Path | None


class SkylineQuestion:
    """The keywords, checked, as the native module reads them."""

    def __init__(self, min: object, max: object, keywords: Mapping[str, object]) -> None:
        check.refuse_unknown(keywords, {"min", "max", *SkylineKeywords.__optional_keys__})
        given = keywords.get
        self.min = check.names("min", min)
        self.max = check.names("max", max)
        self.near = check.by_name("near", given("near"), check.cell, '{"temperature": 21}')
        self.order = check.by_name("order", given("order"), _levels, '{"size": ["S", "M", "L"]}')
        self.id = check.optional(check.name, "id", given("id"))
        self.condition = check.optional(check.text, "where", given("where"))
        self.show = check.optional(check.text, "show", given("show"))
        self.keep_infinite = check.truth("keep_infinite", given("keep_infinite", False))
        self.group_by = check.names("group_by", given("group_by"))
        self.layers = check.optional(_layers, "layers", given("layers"))
        self.tolerance = check.by_name("tolerance", given("tolerance"), check.cell, '{"price": 5}')
        self.pick = check.optional(check.count, "pick", given("pick"))
        self.weight = check.by_name("weight", given("weight"), check.amount, '{"price": 2}')
        self.all_rows = check.truth("all_rows", given("all_rows", False))
        self.explain = check.truth("explain", given("explain", False))
        self.algorithm = check.text("algorithm", given("algorithm", "auto"))
        self.plot = check.optional(check.path, "plot", given("plot"))
        self.threads = check.threads(given("threads"))

    def renamed(self, own_name: Callable[[str], str]) -> Self:
        """With that name for each column."""
        new = copy.copy(self)
        new.id = self.id and own_name(self.id)
        for keyword in ("min", "max", "group_by"):
            setattr(new, keyword, [own_name(name) for name in getattr(self, keyword)])
        for keyword in ("near", "order", "tolerance", "weight"):
            setattr(new, keyword, [(own_name(name), value) for name, value in getattr(self, keyword)])
        return new


def _levels(keyword: str, levels: object) -> list[str]:
    if isinstance(levels, str | set | frozenset) or not isinstance(levels, Iterable):
        check.wrong_type(keyword, levels, "a list of categories, lowest first")
    return [check.cell(keyword, level) for level in levels]


def _layers(keyword: str, layers: object) -> int:
    if isinstance(layers, str):
        return check.MAX_COUNT if layers == "all" else check.out_of_range(keyword, layers, 'a number or "all"')
    return check.count(keyword, layers)
