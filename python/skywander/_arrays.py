"""Skylines and layers of plain arrays."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _keywords, _native
from ._display import counted
from ._errors import SettingError, SettingTypeError, TooLargeError, warn
from ._frame import Frame
from ._skyline_question import SkylineQuestion
from ._tables import Table

Maximise: TypeAlias = bool | Sequence[bool] | NDArray[np.bool_]
Solver: TypeAlias = Callable[[NDArray[np.float64], Sequence[int], int | None], bytearray | None]

_FLOAT = np.dtype(np.float64)
_TRUTH = np.dtype(np.bool_)
_INTEGER = np.dtype(np.int64)
# Floats hold every whole number up to this one.
_MAX_EXACT_INTEGER = 2**53
_MAX_ROWS = 2**32 - 1


def is_skyline(
    array: ArrayLike, maximise: Maximise = False, *, keep_infinite: bool = False, threads: int | None = None
) -> NDArray[np.bool_]:
    """For each row, whether no other row beats it. Equal rows all stay.

    One row beats another if it is at least as good in every column, and better in one.

    Args:
        array: A row for each point and a column for each goal. One of `float64` in C order is read
            in place, unless a column is maximised. A data frame is read as `skyline` reads it.
        maximise: Whether more is better: one truth value, or one for each column.
        keep_infinite: Whether rows with an infinity take part. Otherwise they are skipped with a
            warning, as rows with NaN or masked values always are, and get `False`.
        threads: How many to use. The default is one for each core.

    >>> is_skyline([[50, 2], [80, 4], [90, 3]], maximise=[False, True])
    array([ True,  True, False])
    """
    return _solve(_native.is_skyline, _TRUTH, array, maximise, keep_infinite, threads)


def layers(
    array: ArrayLike, maximise: Maximise = False, *, keep_infinite: bool = False, threads: int | None = None
) -> NDArray[np.int64]:
    """Each row's Pareto rank: 1 in the skyline, 2 in the skyline of the rest, and so on.

    `array`, `maximise`, `keep_infinite` and `threads` are as for `is_skyline`. A skipped row gets 0.

    >>> layers([[1, 1], [2, 2], [0, 3], [3, 3]])
    array([1, 2, 1, 3])
    """
    return _solve(_native.layers, _INTEGER, array, maximise, keep_infinite, threads)


def _solve(
    solver: Solver, dtype: np.dtype[Any], array: Any, maximise: Maximise, keep_infinite: bool, threads: int | None
) -> NDArray[Any]:
    # An optimiser calls this in its inner loop, so the usual array passes few tests.
    is_plain = type(array) is np.ndarray and array.dtype == _FLOAT and array.ndim == 2
    if not is_plain and _is_frame(array):
        return _of_frame(array, dtype, maximise, keep_infinite, threads)
    values = array if is_plain and array.flags.c_contiguous and array.flags.aligned else _as_floats(array)
    rows, columns = values.shape
    if not columns or rows > _MAX_ROWS:
        _refuse_shape(rows, columns)
    maximised = () if maximise is False else _maximised_columns(maximise, columns)
    if threads is not None:
        threads = _keywords.threads(threads)
    if keep_infinite is not False:
        keep_infinite = _keywords.truth("keep_infinite", keep_infinite)
    if (answer := solver(values, maximised, threads)) is not None:
        return np.frombuffer(answer, dtype)

    is_usable = (~np.isnan(values) if keep_infinite else np.isfinite(values)).all(axis=1)
    _warn_of_skipped(np.flatnonzero(~is_usable))
    usable = _ranks(values[is_usable]) if keep_infinite else values[is_usable]
    of_all = np.zeros(rows, dtype)
    of_all[is_usable] = _solve(solver, dtype, usable, maximise, False, threads)
    return of_all


def _is_frame(given: object) -> bool:
    return hasattr(type(given), "columns")


def _of_frame(
    frame: object, dtype: np.dtype[Any], maximise: Maximise, keep_infinite: bool, threads: int | None
) -> NDArray[Any]:
    """NumPy would find one type for all its columns, and lose what each means."""
    keywords = {"keep_infinite": keep_infinite, "threads": threads, "layers": 1 if dtype == _TRUTH else "all"}
    table = Table.of("array", frame, keywords)
    names = table.source.names()
    maximised = [names[column] for column in _maximised_columns(maximise, len(names))]
    question = SkylineQuestion([it for it in names if it not in maximised], maximised, keywords)
    of_all = np.zeros(table.held.height if table.held else 0, dtype)
    if len(of_all):
        fronts = _native.Fronts(table.source, question)
        warn(fronts.warnings())
        of_all[np.frombuffer(fronts.positions(), np.int64)] = dtype == _TRUTH or Frame(fronts.added_columns())["layer"]
    return of_all


def _as_floats(given: Any) -> NDArray[np.float64]:
    """In C order, with each column's values in the order that they had. What is missing becomes NaN."""
    try:
        array = np.asarray(given)
    except ValueError as cause:
        raise SettingError(f"`array` must have rows of one length: {cause}") from None
    if array.ndim != 2:
        advice = " For one goal, use `array.reshape(-1, 1)`" if array.ndim == 1 else ""
        raise SettingError(f"`array` must have a row for each point, and has the shape {array.shape}.{advice}")
    if array.dtype.kind not in "biufmM":
        raise SettingTypeError(
            f"`array` must hold numbers, and holds {array.dtype}. For other tables, use `skywander.skyline`"
        )
    fits_floats = _fits_floats(array)
    floats = np.require(array, _FLOAT, ["C", "A"]) if fits_floats else _ranks(array)
    if not fits_floats and array.dtype.kind in "fmM":
        floats[np.isnan(array)] = np.nan
        if array.dtype.kind == "f":
            floats[np.isinf(array)] = array[np.isinf(array)]
    return np.where(given.mask, np.nan, floats) if hasattr(given, "recordmask") else floats


def _fits_floats(array: NDArray[Any]) -> bool:
    if array.dtype.kind in "iu" and array.dtype.itemsize == 8 and array.size:
        return bool(int(array.min()) >= -_MAX_EXACT_INTEGER and int(array.max()) <= _MAX_EXACT_INTEGER)
    return array.dtype.kind not in "mM" and array.dtype.itemsize <= 8


def _ranks(array: NDArray[Any]) -> NDArray[np.float64]:
    """Finite floats that compare as the values do."""
    ranks = np.empty(array.shape, _FLOAT)
    for column in range(array.shape[1]):
        ranks[:, column] = np.unique(array[:, column], return_inverse=True)[1]
    return ranks


def _maximised_columns(maximise: Any, columns: int) -> Sequence[int]:
    if isinstance(maximise, bool | np.bool_):
        return range(columns if maximise else 0)
    wanted = f"one truth value, or one for each of the {columns} columns"
    if not isinstance(maximise, Sequence | np.ndarray) or getattr(maximise, "ndim", 1) != 1:
        _keywords.wrong_type("maximise", maximise, wanted)
    # Numbers might be meant as the columns' positions.
    if not all(isinstance(it, bool | np.bool_) for it in maximise):
        _keywords.wrong_type("maximise", maximise, wanted)
    if len(maximise) != columns:
        _keywords.out_of_range("maximise", maximise, wanted)
    return [column for column, is_maximised in enumerate(maximise) if is_maximised]


def _refuse_shape(rows: int, columns: int) -> None:
    if not columns:
        raise SettingError("`array` has no columns. It needs one for each goal")
    raise TooLargeError(f"`array` has {rows:,} rows, and the limit is {_MAX_ROWS:,}")


def _warn_of_skipped(rows: NDArray[np.intp]) -> None:
    if len(rows):
        skipped = counted(len(rows), "row")
        warn([f"`array`: skipped {skipped} with a missing or infinite value, the first at index {rows[0]}"])
