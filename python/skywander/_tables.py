"""Each kind of table that comes in: how its columns are read, and how its rows go back out as that kind."""

import os
import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _columns, _keywords, _native
from ._errors import RowError, SettingError, SettingTypeError
from ._frame import Frame, Tabular, free_names

Positions = NDArray[np.int64]


class Held:
    """A table in memory. Only the columns that a question needs are converted."""

    names: Sequence[object]
    height: int

    def column(self, position: int) -> _native.Frame:
        raise NotImplementedError

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        """Those rows as the same kind of table, with the `added` columns after its own."""
        raise NotImplementedError

    def position_of(self, label: object) -> int | None:
        """`None` unless its rows have labels."""
        return None

    def label_of(self, position: int) -> object:
        return position

    def _named(self, added: _native.Frame) -> _native.Frame:
        return _native.Frame.side_by_side([added], free_names(added.names(), self.names))


class _Pandas(Held):
    def __init__(self, frame: Any) -> None:
        # It shares the data, but not later changes of its rows or columns.
        self.frame, self.height = frame.copy(deep=False), len(frame)
        # A level of the index counts as a column, if it has a name that none has.
        levels = enumerate(frame.index.names)
        self.levels = [level for level, name in levels if name is not None and name not in frame.columns]
        self.names = [*frame.columns, *(frame.index.names[level] for level in self.levels)]

    def column(self, position: int) -> _native.Frame:
        if position < self.frame.shape[1]:
            return _columns.from_pandas(self.frame.iloc[:, position])
        return _columns.from_pandas(self.frame.index.get_level_values(self.levels[position - self.frame.shape[1]]))

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        rows = self.frame.take(positions)
        for position, name in enumerate(self._named(added).names()):
            rows[name if rows.columns.nlevels == 1 else (name, *[""] * (rows.columns.nlevels - 1))] = (
                _columns.to_pandas(added, position)
            )
        return rows

    def position_of(self, label: object) -> int:
        try:
            found = np.atleast_1d(np.arange(self.height)[self.frame.index.get_loc(label)])
        except (KeyError, TypeError, sys.modules["pandas"].errors.InvalidIndexError):
            raise RowError(f"the frame's index has no {label!r}. To name rows by a column, give `id`") from None
        if len(found) != 1:
            raise RowError(f"{len(found):,} rows have {label!r} in the frame's index. Give `id`, or a `position`")
        return int(found[0])

    def label_of(self, position: int) -> object:
        return self.frame.index[position : position + 1].tolist()[0]


class _Polars(Held):
    def __init__(self, frame: Any, is_lazy: bool) -> None:
        self.frame, self.is_lazy = frame.collect() if is_lazy else frame.clone(), is_lazy
        self.names, self.height = self.frame.columns, self.frame.height

    def column(self, position: int) -> _native.Frame:
        series = self.frame.to_series(position)
        if series.dtype == sys.modules["polars"].Object:
            return _columns.from_cells(series.to_list())
        return _native.Frame.from_stream(series.to_frame().__arrow_c_stream__())

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        rows = self.frame[positions] if len(positions) else self.frame.clear()
        if added.names():
            rows = rows.hstack(Frame(self._named(added)).to_polars())
        return rows.lazy() if self.is_lazy else rows


class _PyArrow(Held):
    """A `Table` or a `RecordBatch`."""

    def __init__(self, table: Any) -> None:
        self.table, self.names, self.height = table, table.schema.names, table.num_rows

    def column(self, position: int) -> _native.Frame:
        return _native.Frame.from_stream(self.table.select([position]).__arrow_c_stream__())

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        pa = sys.modules["pyarrow"]
        columns = [self._taken(column, positions) for column in self.table.columns]
        rows = type(self.table).from_arrays(columns, schema=self.table.schema)
        if added.names():
            more = pa.table(Frame(self._named(added)))
            for field, column in zip(more.schema, more.columns, strict=True):
                rows = rows.append_column(field, column.combine_chunks())
        return rows

    @staticmethod
    def _taken(column: Any, positions: Positions) -> Any:
        pa = sys.modules["pyarrow"]
        try:
            return column.take(positions)
        except pa.ArrowNotImplementedError:
            # pyarrow can slice any type, but takes from only some.
            slices = [column.slice(0, 0), *(column.slice(position, 1) for position in positions)]
            return pa.concat_arrays([it.combine_chunks() if isinstance(it, pa.ChunkedArray) else it for it in slices])


class _Streamed(Held):
    """Whatever offers an Arrow stream. It is read once, since a second time might give other rows."""

    def __init__(self, table: Any) -> None:
        is_ours = isinstance(table, Tabular)
        self.frame = table._native_frame() if is_ours else _native.Frame.from_stream(table.__arrow_c_stream__())
        self.names, self.height = self.frame.names(), self.frame.height

    def column(self, position: int) -> _native.Frame:
        return self.frame.select(position)

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        return _with_added(self.frame.take(positions), added)


class _DuckDB(_Streamed):
    def __init__(self, relation: Any) -> None:
        super().__init__(relation)
        self.types = [str(it) for it in relation.types]

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        rows = sys.modules["duckdb"].from_arrow(_columns.Stream(super().rows(positions, added)._native))
        # Arrow has no types for its enums, UUIDs, JSON and widest integers.
        wanted = [*self.types, *map(str, rows.types[len(self.types) :])]
        if wanted == [str(it) for it in rows.types]:
            return rows
        names = [name.replace('"', '""') for name in rows.columns]
        casts = (
            f'CAST(#{place} AS {it}) AS "{name}"' for place, (it, name) in enumerate(zip(wanted, names, strict=True), 1)
        )
        return rows.project(", ".join(casts))


class _Array(Held):
    """With a column for each field, or else with the columns 0, 1 and so on."""

    def __init__(self, array: NDArray[Any]) -> None:
        self.array, self.height = array, len(array)
        self.names = array.dtype.names or range(array.shape[1])

    def column(self, position: int) -> _native.Frame:
        fields = self.array.dtype.names
        return _columns.from_numpy(self.array[fields[position]] if fields else np.asanyarray(self.array)[:, position])

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        if not added.names():
            return self.array[positions]
        # The added columns need names and types of their own.
        own = self.array[positions]
        parts = [own[field] for field in own.dtype.names] if own.dtype.names else list(own.T)
        columns = dict(zip(map(str, self.names), parts, strict=True))
        columns |= Frame(self._named(added)).to_dict()
        fields = np.empty(len(positions), [(name, column.dtype, column.shape[1:]) for name, column in columns.items()])
        for name, column in columns.items():
            fields[name] = column
        return fields


class _Dict(Held):
    def __init__(self, keyword: str, columns: Mapping[object, Any]) -> None:
        self.columns, self.names = list(columns.values()), list(columns)
        if not all(isinstance(it, Sequence | np.ndarray) and not isinstance(it, str | bytes) for it in self.columns):
            raise SettingTypeError(
                f"`{keyword}`: each column of a dict must be a list or a NumPy array. Make a frame of others"
            )
        lengths = {name: len(column) for name, column in columns.items()}
        if len(set(lengths.values())) > 1:
            raise SettingError(f"`{keyword}`: the columns must have one length, and have {lengths}")
        self.height = max(lengths.values(), default=0)

    def column(self, position: int) -> _native.Frame:
        column = self.columns[position]
        return _columns.from_numpy(column) if isinstance(column, np.ndarray) else _columns.from_cells(list(column))

    def rows(self, positions: Positions, added: _native.Frame) -> Any:
        def taken(column: Any) -> Any:
            return column[positions] if isinstance(column, np.ndarray) else [column[it] for it in positions]

        return {**dict(zip(self.names, map(taken, self.columns), strict=True)), **Frame(self._named(added)).to_dict()}


def _with_added(rows: _native.Frame, added: _native.Frame) -> Frame:
    names = rows.names() + free_names(added.names(), rows.names())
    return Frame(_native.Frame.side_by_side([rows, added], names))


def _is_a(value: object, library: str, *classes: str) -> bool:
    # Whoever has an object of a library has imported it.
    module = sys.modules.get(library)
    return module is not None and any(isinstance(value, getattr(module, name, ())) for name in classes)


def is_path(table: object) -> bool:
    return isinstance(table, str | os.PathLike)


def held(keyword: str, table: Any) -> Held:
    if _is_a(table, "pandas", "DataFrame"):
        return _Pandas(table)
    if _is_a(table, "polars", "DataFrame", "LazyFrame"):
        return _Polars(table, _is_a(table, "polars", "LazyFrame"))
    if _is_a(table, "pyarrow", "Table", "RecordBatch"):
        return _PyArrow(table)
    if _is_a(table, "pyarrow", "RecordBatchReader"):
        return _PyArrow(table.read_all())
    if isinstance(table, np.ndarray) and table.ndim == (1 if table.dtype.names else 2):
        return _Array(table.view(np.ndarray) if _is_a(table, "numpy", "matrix") else table)
    if _is_a(table, "duckdb", "DuckDBPyRelation"):
        return _DuckDB(table)
    is_one_column = _is_a(table, "pandas", "Series") or _is_a(table, "polars", "Series")
    if hasattr(type(table), "__arrow_c_stream__") and not is_one_column:
        return _Streamed(table)
    if isinstance(table, Mapping):
        return _Dict(keyword, table)
    advice = ". For Dask's frames, use `skywander.dask`" if _is_a(table, "dask.dataframe", "DataFrame") else ""
    found = f"an array of the shape {table.shape}" if isinstance(table, np.ndarray) else type(table).__name__
    raise SettingTypeError(
        f"`{keyword}` must be a data frame, an Arrow stream, a 2-D array, a dict of columns or a path, "
        f"not {found}{advice}"
    )


class Table(NamedTuple):
    """What was given as a table, opened."""

    source: _native.Source
    held: Held | None
    """`None` for a file."""
    threads: int | None

    @staticmethod
    def of(keyword: str, table: object, keywords: Mapping[str, object], origin: str = "the data frame") -> "Table":
        reading, threads = _keywords.reading(keywords), _keywords.threads(keywords.get("threads"))
        if is_path(table):
            return Table(_native.Source.open(_keywords.path(keyword, table), reading, threads), None, threads)
        in_memory = held(keyword, table)

        def fetch(position: int) -> _native.Frame | str:
            try:
                return in_memory.column(position)
            except _columns.Unsupported as cause:
                return str(cause)
            except (ArithmeticError, TypeError, ValueError) as cause:
                return f"whose values do not convert ({_keywords.printable(cause)})"

        names = [_keywords.printable(name) for name in in_memory.names]
        return Table(_native.Source.held(origin, names, in_memory.height, fetch, reading), in_memory, threads)

    def rows(self, positions: Positions, added: _native.Frame | None = None) -> Any:
        """As the kind of table that came in. Those of a file are a `Frame`."""
        added = added or _native.Frame.side_by_side([], [])
        if self.held is None:
            return _with_added(self.source.take(positions, self.threads), added)
        return self.held.rows(positions, added)

    def own_name(self, label: str) -> str:
        """What the reader calls the column that has just this label, since it trims names and makes them differ."""
        labels = [_keywords.printable(it) for it in self.held.names] if self.held else []
        return self.source.names()[labels.index(label)] if label in labels else label

    def is_zoned(self, name: str) -> bool:
        """Whether that column of a frame holds times with a zone."""
        names = [it.lower() for it in self.source.names()]
        if self.held is None or name.lower() not in names:
            return False
        exact = self.source.names().index(name) if name in self.source.names() else names.index(name.lower())
        return self.held.column(exact).is_zoned(0)
