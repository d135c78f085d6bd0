"""A table that belongs to no library of data frames."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _columns, _display, _native
from ._errors import NoSuchColumnError


class Tabular:
    """An answer that converts to a data frame. Each method needs only the library that it names."""

    def _native_frame(self) -> _native.Frame:
        raise NotImplementedError

    def to_pandas(self) -> Any:
        """As a `pandas.DataFrame`."""
        import pandas as pd

        frame = self._native_frame()
        names = frame.names()
        columns = {position: _columns.to_pandas(frame, position) for position in range(len(names))}
        return pd.DataFrame(columns, copy=False).set_axis(names, axis=1)

    def to_polars(self) -> Any:
        """As a `polars.DataFrame`."""
        import polars as pl

        return pl.DataFrame(_columns.Stream(self._native_frame()))

    def to_arrow(self) -> Any:
        """As a `pyarrow.Table`."""
        import pyarrow as pa

        return pa.table(self)

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """A NumPy array for each column. Times are in UTC, and what NumPy has no type for is text."""
        frame = self._native_frame()
        return {name: _columns.to_numpy(frame, position) for position, name in enumerate(frame.names())}

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Arrow's C stream interface, by which DuckDB and other libraries read it."""
        return self._native_frame().to_stream()


class Frame(Tabular):
    """Rows of a file, or generated ones. skywander takes it as a table, and `frame[name]` is a NumPy array."""

    def __init__(self, native: _native.Frame) -> None:
        self._native = native

    def _native_frame(self) -> _native.Frame:
        return self._native

    @property
    def columns(self) -> list[str]:
        """The columns' names."""
        return self._native.names()

    def __len__(self) -> int:
        return self._native.height

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.columns:
            raise NoSuchColumnError(f"there is no column {name!r}. Choose from: {', '.join(self.columns)}")
        return _columns.to_numpy(self._native, self.columns.index(name))

    # Or else Python would iterate by asking for the column 0.
    __iter__ = None

    def __repr__(self) -> str:
        return glimpse(self._native).as_text()

    def _repr_html_(self) -> str:
        return glimpse(self._native).as_html()


def glimpse(frame: _native.Frame) -> _display.Table:
    """The first rows, for people."""
    first = frame.take(np.arange(min(frame.height, _display.MAX_ROWS)))
    columns = [_columns.to_numpy(first, position) for position in range(len(first.names()))]
    return _display.Table(first.names(), list(zip(*columns, strict=True)), frame.height)


def of_lists(columns: Mapping[str, list[Any]] | Iterable[tuple[str, list[Any]]]) -> _native.Frame:
    """A name that is taken gets `_2` after it."""
    pairs = list(columns.items() if isinstance(columns, Mapping) else columns)
    names = free_names([name for name, _ in pairs], [])
    return _native.Frame.side_by_side([_columns.from_cells(cells) for _, cells in pairs], names)


def free_names(wanted: Iterable[str], taken: Iterable[object]) -> list[str]:
    """Each with `_2`, `_3` and so on after it if need be, since a user's column may be called anything."""
    # Some libraries do not tell names apart by their letter case.
    used = {str(name).lower() for name in taken}
    names = []
    for name in wanted:
        free, copies = name, 1
        while free.lower() in used:
            copies += 1
            free = f"{name}_{copies}"
        used.add(free.lower())
        names.append(free)
    return names
