"""Single columns of NumPy and pandas as native frames, and back. None of it needs pyarrow."""

import datetime
import decimal
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _keywords, _native

# Arrow has no others.
_UNITS = ("s", "ms", "us", "ns")


class Unsupported(Exception):
    """A column cannot be converted. The argument names its type."""


def from_numpy(array: NDArray[Any], nulls: NDArray[np.bool_] | None = None, zone: str | None = None) -> _native.Frame:
    if array.ndim != 1:
        raise Unsupported(f"an array of the shape {array.shape}")
    if hasattr(array, "recordmask"):
        array, nulls = np.asarray(array), np.ma.getmaskarray(array)
    kind = array.dtype.kind
    if kind in "OUST":
        cells = array.tolist()
        return from_cells(
            cells if nulls is None else [None if null else it for it, null in zip(cells, nulls, strict=True)]
        )
    if kind in "mM":
        unit, steps = np.datetime_data(array.dtype)
        if unit not in _UNITS or steps != 1 or not array.dtype.isnative:
            array = array.astype(f"{kind}8[{unit if unit in _UNITS else 's' if unit in 'YMWDhm' else 'ns'}]")
        nulls = np.isnat(array) if nulls is None else nulls | np.isnat(array)
        name, values = array.dtype.name, array.view(np.int64)
    elif kind == "b":
        name, values = "bool", array.view(np.uint8)
    elif kind in "iuf" and array.dtype.itemsize <= 8:
        name = {"i": "int64", "u": "uint64", "f": "float64" if array.dtype.itemsize == 8 else "float32"}[kind]
        values = array.astype(name, copy=False)
    else:
        raise Unsupported(str(array.dtype))
    null_bytes = np.ascontiguousarray(nulls).view(np.uint8) if nulls is not None and nulls.any() else None
    return _native.Frame.from_numbers(name, np.require(values, requirements=["C", "A"]), null_bytes, zone)


def from_cells(cells: list[Any]) -> _native.Frame:
    """Objects of one kind keep that kind. A mixture becomes text, as in a file."""
    nulls = np.fromiter(map(_keywords.is_null, cells), np.bool_, len(cells))
    present = [cell for cell, is_null in zip(cells, nulls, strict=True) if not is_null]
    types = set(map(type, present))
    if any(issubclass(it, list | tuple | dict | set | np.ndarray) for it in types):
        raise Unsupported("a list, a map or a struct")
    if present and (typed := _as_typed(present, types)) is not None:
        values = np.zeros(len(cells), typed.dtype)
        values[~nulls] = typed
        is_zoned = getattr(present[0], "tzinfo", None) is not None
        return from_numpy(values, nulls, "UTC" if is_zoned else None)
    words: dict[str, int] = {}
    codes = np.full(len(cells), -1, np.int32)
    codes[~nulls] = [words.setdefault(_word(cell), len(words)) for cell in present]
    return from_words(codes, list(words))


def from_words(codes: NDArray[Any], words: list[str], is_ordered: bool | None = None) -> _native.Frame:
    plain = [word if word.isascii() else _keywords.printable(word) for word in words]
    return _native.Frame.from_words(np.ascontiguousarray(codes, np.int32), plain, is_ordered)


def _word(cell: object) -> str:
    if isinstance(cell, bytes):
        try:
            return cell.decode()
        except UnicodeDecodeError:
            return cell.hex()
    return str(cell)


def _as_typed(cells: list[Any], types: set[type]) -> NDArray[Any] | None:
    def all_are(*kinds: type) -> bool:
        return all(issubclass(it, kinds) for it in types)

    if all_are(bool, np.bool_):
        return np.array(cells, np.bool_)
    if all_are(datetime.timedelta, np.timedelta64):
        return np.array([_with_nanoseconds(cell) for cell in cells], "m8")
    if all_are(datetime.date, np.datetime64):
        return _as_times(cells)
    if all_are(numbers.Integral):
        return np.array(cells, np.int64) if min(cells) >= -(2**63) and max(cells) < 2**63 else None
    if all_are(numbers.Integral, float, np.floating, decimal.Decimal):
        floats = np.array(cells, np.float64)
        # What floats would round stays text, with all its digits.
        exact = (it for it in cells if not isinstance(it, float | np.floating))
        return floats if all(decimal.Decimal(repr(float(it))) == decimal.Decimal(str(it)) for it in exact) else None
    return None


def _as_times(cells: list[Any]) -> NDArray[np.datetime64] | None:
    are_zoned = {getattr(cell, "tzinfo", None) is not None for cell in cells}
    if are_zoned == {True}:
        cells = [cell.astimezone(datetime.UTC).replace(tzinfo=None) for cell in cells]
    return np.array([_with_nanoseconds(cell) for cell in cells], "M8") if len(are_zoned) == 1 else None


def _with_nanoseconds(cell: Any) -> Any:
    """NumPy would take pandas' times and durations for Python's, which have none."""
    return cell.to_numpy() if hasattr(cell, "to_numpy") else cell


def from_pandas(series: Any) -> _native.Frame:
    """A `Series` or an `Index`."""
    import pandas as pd

    dtype, array = series.dtype, series.array
    if isinstance(dtype, np.dtype):
        return from_numpy(series.to_numpy())
    if isinstance(dtype, pd.DatetimeTZDtype):
        zone = getattr(dtype.tz, "key", None) or getattr(dtype.tz, "zone", None) or "UTC"
        return from_numpy(array.tz_convert(None).to_numpy(), zone=zone)
    if isinstance(dtype, pd.PeriodDtype):
        return from_numpy(array.to_timestamp().to_numpy())
    if isinstance(dtype, pd.CategoricalDtype):
        return _from_categories(array)
    if isinstance(dtype, pd.ArrowDtype) or getattr(dtype, "storage", "").startswith("pyarrow"):
        import pyarrow as pa

        return _native.Frame.from_stream(pa.table([array.__arrow_array__()], names=[""]).__arrow_c_stream__())
    if dtype.kind in "biuf" and hasattr(dtype, "numpy_dtype"):
        return from_numpy(array.to_numpy(dtype.numpy_dtype, na_value=dtype.numpy_dtype.type(0)), array.isna())
    return from_numpy(np.asarray(array))


def _from_categories(array: Any) -> _native.Frame:
    categories, codes = array.categories, array.codes
    is_in_own_order = not array.ordered or categories.dtype.kind not in "iufmM" or categories.is_monotonic_increasing
    if len(categories) and categories.dtype.kind in "iufmM" and is_in_own_order:
        # Numbers and times stay what they are. pandas has a null for the code -1.
        import pandas as pd

        return from_pandas(pd.Series(pd.array(categories).take(codes, allow_fill=True)))
    words = [_word(category) for category in categories]
    if len(set(words)) < len(words):
        raise Unsupported("categories of which two are spelt alike")
    return from_words(codes, words, bool(array.ordered))


def to_numpy(frame: _native.Frame, position: int) -> NDArray[Any]:
    """A null is NaN, NaT or `None`. Whole numbers and truth values beside one become objects."""
    column = frame.to_numpy(position)
    if "cells" in column:
        return np.array(column["cells"], object)
    values, nulls = _values_and_nulls(column)
    if values.dtype.kind in "biu" and nulls.any():
        values = values.astype(object)
        values[nulls] = None
    return values


def to_pandas(frame: _native.Frame, position: int) -> Any:
    """Whole numbers and truth values beside a null take pandas' own types for that."""
    import pandas as pd

    column = frame.to_numpy(position)
    if column["kind"] == "category":
        return pd.Categorical(column["cells"], column["categories"], column["ordered"])
    if column["kind"] == "spelt" and (through_arrow := _through_arrow(frame.select(position))) is not None:
        return through_arrow
    if "cells" in column:
        return pd.Series(column["cells"], dtype=None if column["cells"] else object).array
    values, nulls = _values_and_nulls(column)
    if values.dtype.kind in "biu" and nulls.any():
        return (pd.arrays.BooleanArray if values.dtype.kind == "b" else pd.arrays.IntegerArray)(values, nulls)
    if column["zone"]:
        return pd.Series(values).dt.tz_localize("UTC").dt.tz_convert(column["zone"]).array
    return values


def _values_and_nulls(column: dict[str, Any]) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    values, nulls = np.frombuffer(column["bytes"], column["kind"]), np.frombuffer(column["nulls"], np.bool_)
    if values.dtype.kind in "fmM":
        values[nulls] = np.nan if values.dtype.kind == "f" else values.dtype.type("NaT")
    return values, nulls


class Stream:
    """A native frame, for any library that takes Arrow's C streams."""

    def __init__(self, frame: _native.Frame) -> None:
        self._frame = frame

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._frame.to_stream()


def _through_arrow(frame: _native.Frame) -> Any:
    """Decimals, times of day, bytes and nested values as Python's objects, if pyarrow is there."""
    try:
        import pyarrow as pa
    except ImportError:
        return None
    return np.fromiter(pa.table(Stream(frame)).column(0).to_pylist(), object, frame.height)
