"""Seeded data, with the values that `skywander generate` writes. One seed gives the same on every machine."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from . import _columns, _native
from . import _keywords as check
from ._errors import NoSuchColumnError, TooLargeError
from ._frame import Frame

__all__ = ["graph", "grids", "points", "tpch"]

# 4 GB, as for the command. A failed allocation would end the interpreter.
_MAX_NUMBERS = 500_000_000
_MAX_DIMENSIONS = 1000
_TPCH_TABLES = ("region", "nation", "supplier", "customer", "part", "partsupp", "orders", "lineitem")
# Tables are first made at this scale, to learn their columns and their sizes.
_SAMPLE_SCALE = 0.001


def points(
    rows: int = 1000,
    dimensions: int = 2,
    *,
    distribution: str = "anti-correlated",
    skyline: int | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Points in the unit cube, as an array of so many `rows` and `dimensions`. Smaller is better.

    Args:
        distribution: How a point's coordinates relate: `"correlated"`, `"independent"` or `"anti-correlated"`.
        skyline: Plant a skyline of exactly this size.
        seed: Another gives other points.
        threads: How many to use. It changes no value.

    >>> points(100, 3).shape
    (100, 3)
    """
    shape = check.count("rows", rows), check.whole("dimensions", dimensions, 1, _MAX_DIMENSIONS)
    _require_room(shape[0] * shape[1], "`rows`")
    size = check.optional(check.count, "skyline", skyline)
    made = _native.points(
        shape, check.text("distribution", distribution), size, check.seed(seed), check.threads(threads)
    )
    return _columns.to_numpy(made, 0).reshape(shape)


def grids(
    grids: int = 100,
    points: int = 1000,
    *,
    distribution: str = "anti-correlated",
    law: str = "normal",
    shifts: str = "normal",
    domain: str = "from-omega",
    skewness: str = "none",
    skyline: int | None = None,
    skylines_only: bool = False,
    draw_skylines: bool = False,
    seed: int = 1,
    threads: int | None = None,
) -> Frame:
    """A sequence of so many `grids`, each of so many `points`, with the columns `grid`, `x` and `y`.

    Args:
        distribution: How a point's coordinates relate.
        law: The distribution of the grids' seed factors.
        shifts: How that changes along the sequence.
        domain: How a grid's values depend on its seed factor.
        skewness: Where a greater seed factor crowds a grid's values.
        skyline: Plant a skyline of exactly this size in each.
        skylines_only: Give only each grid's skyline.
        draw_skylines: Draw only that, which is distributed alike and far quicker.
        seed: Another gives other points.
        threads: How many to use. It changes no value.

    >>> len(grids(10, 50))
    500
    """
    names = {"distribution": distribution, "law": law, "shifts": shifts, "domain": domain, "skewness": skewness}
    settings: dict[str, object] = {keyword: check.text(keyword, name) for keyword, name in names.items()}
    settings |= {
        "grids": check.count("grids", grids),
        "points": check.count("points", points),
        "skyline": check.optional(check.count, "skyline", skyline),
        "skylines_only": check.truth("skylines_only", skylines_only),
        "draw_skylines": check.truth("draw_skylines", draw_skylines),
        "seed": check.seed(seed),
    }
    rows_of_each = int(skyline or 1) if skylines_only or draw_skylines else int(points)
    _require_room(3 * int(grids) * rows_of_each, "`grids` or `points`")
    return Frame(_native.grids(settings, check.threads(threads)))


def graph(
    edges: int = 1_000_000,
    *,
    nodes: int | None = None,
    exponent: float = 2.5,
    seed: int = 1,
    threads: int | None = None,
) -> Frame:
    """So many `edges` of a directed power-law graph, with the columns `src`, `dst` and `weight`.

    Args:
        nodes: The default is a tenth of the edges, and 100 at least.
        exponent: That of the degrees' power law, from 2 to 10. A lower one gives larger hubs.
        seed: Another gives another graph.
        threads: How many to use. It changes no value.

    >>> graph(500).columns
    ['src', 'dst', 'weight']
    """
    edges = check.count("edges", edges)
    nodes = max(edges // 10, 100) if nodes is None else check.count("nodes", nodes)
    # Each edge is also in a list and in a set.
    _require_room(6 * edges, "`edges`")
    _require_room(2 * nodes, "`nodes`")
    exponent = check.positive("exponent", exponent)
    return Frame(_native.graph(nodes, edges, exponent, check.seed(seed), check.threads(threads)))


def tpch(
    scale: float = 0.01,
    *,
    skew: str = "none",
    tables: str | Iterable[str] | None = None,
    columns: str | Iterable[str] | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> dict[str, Frame]:
    """TPC-H-like tables by their names, as `skywander.query` takes them.

    Args:
        scale: 1 gives 6 million line items.
        skew: How `part` and `lineitem` depart from the benchmark's even data, such as `"heavy-key"`.
        tables: Only these.
        columns: Only these, and only the tables that have one.
        seed: Another gives other skewed values.
        threads: How many to use. It changes no value.

    >>> len(tpch(tables="nation")["nation"])
    25
    """
    scale, wanted = check.positive("scale", scale), check.names("columns", columns)

    def made(table: str, scale: float, skew: str) -> _native.Frame:
        return _native.tpch(table, scale, check.text("skew", skew), wanted, check.seed(seed), check.threads(threads))

    samples = {table: made(table, _SAMPLE_SCALE, "none") for table in check.names("tables", tables) or _TPCH_TABLES}
    if unknown := set(wanted).difference(*(sample.names() for sample in samples.values())):
        raise NoSuchColumnError(f"`columns`: these tables have no `{min(unknown)}`")
    cells = sum(sample.height * len(sample.names()) for sample in samples.values()) * scale / _SAMPLE_SCALE
    _require_room(cells, "`scale`, or name fewer `columns`")
    return {table: Frame(made(table, scale, skew)) for table, sample in samples.items() if sample.names()}


def _require_room(numbers: float, what_to_lower: str) -> None:
    if numbers > _MAX_NUMBERS:
        raise TooLargeError(f"that would hold more than the limit of {_MAX_NUMBERS:,} numbers. Lower {what_to_lower}")
