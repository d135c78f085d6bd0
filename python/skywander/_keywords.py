"""Checks keywords, and puts their values in the forms that the native module takes."""

import datetime
import math
import numbers
import os
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NoReturn, TypeAlias, TypedDict, TypeVar

import numpy as np

from ._errors import SettingError, SettingTypeError

T = TypeVar("T")

Name: TypeAlias = str | int | float | datetime.date | tuple[Any, ...]
"""A column's label. Those of a plain array are 0, 1 and so on. One that is a tuple must stand in a list."""
Names: TypeAlias = Name | Iterable[Name]
Path: TypeAlias = str | os.PathLike[str]

MAX_COUNT = 2**63 - 1
MAX_THREADS = 1024


class CommonKeywords(TypedDict, total=False):
    """How to read a table, and with how many threads to work. Each is the command's flag of that name."""

    threads: int | None
    sheet: str | int | None
    date_format: str | None
    decimal: str | None
    clock: str | None
    separator: str | None
    encoding: str | None
    header_row: int | None
    ragged: str | None
    totals: str | None
    quotes: str | None
    missing: str | float | Iterable[str | float] | None
    text: Names | None
    comments: str | None
    merged: str | None


# Flags whose work is done by a method of the answer, and slips that difflib would not find.
_ELSEWHERE = {
    "why": "Use `skywander.front(...).why(row)`",
    "compare": "Use `skywander.front(...).compare(rows)`",
    "output": "Save the frame that comes back",
    "seed": "Nothing here is random",
    "filter": "Did you mean `where`?",
    "ranges": "Did you mean `b`?",
}


def refuse_unknown(given: Iterable[str], known: Collection[str]) -> None:
    for keyword in given:
        if keyword not in known:
            import difflib

            close = difflib.get_close_matches(keyword, sorted(known), n=1)
            advice = f"Did you mean `{close[0]}`?" if close else f"Choose from: {', '.join(sorted(known))}"
            raise SettingTypeError(f"there is no keyword `{keyword}` here. {_ELSEWHERE.get(keyword, advice)}")


def wrong_type(keyword: str, value: object, wanted: str) -> NoReturn:
    raise SettingTypeError(f"`{keyword}` must be {wanted}, not {reprlib.repr(value)}")


def out_of_range(keyword: str, value: object, wanted: str) -> NoReturn:
    raise SettingError(f"`{keyword}` must be {wanted}, not {reprlib.repr(value)}")


def optional(check: Callable[[str, Any], T], keyword: str, value: object) -> T | None:
    return None if value is None else check(keyword, value)


def text(keyword: str, value: object) -> str:
    if not isinstance(value, str):
        wrong_type(keyword, value, "a string")
    if not value.isascii() and printable(value) != value:
        out_of_range(keyword, value, "valid Unicode")
    return value


def printable(value: object) -> str:
    """As text that Rust can hold, which a lone surrogate is not."""
    return str(value).encode(errors="backslashreplace").decode()


def truth(keyword: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        wrong_type(keyword, value, "True or False")
    return bool(value)


def whole(keyword: str, value: object, least: int = 0, most: int = MAX_COUNT) -> int:
    wanted = f"a whole number from {least}"
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        wrong_type(keyword, value, wanted)
    if not least <= int(value) <= most:
        out_of_range(keyword, value, wanted if int(value) < least else f"at most {most:,}")
    return int(value)


def count(keyword: str, value: object) -> int:
    return whole(keyword, value, least=1)


def seed(value: object) -> int:
    return whole("seed", value, most=2**64 - 1)


def threads(value: object) -> int | None:
    return None if value is None else whole("threads", value, 1, MAX_THREADS)


def number(keyword: str, value: object) -> float:
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, numbers.Number):
        wrong_type(keyword, value, "a number")
    try:
        converted = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        converted = math.nan
    if not math.isfinite(converted):
        out_of_range(keyword, value, "a finite number")
    return converted


def amount(keyword: str, value: object) -> float:
    """A number from 0."""
    if (converted := number(keyword, value)) < 0:
        out_of_range(keyword, value, "a number from 0")
    return converted


def positive(keyword: str, value: object) -> float:
    if (converted := number(keyword, value)) <= 0:
        out_of_range(keyword, value, "a number above 0")
    return converted


def share(keyword: str, value: object) -> float:
    """Such as 0.05 or "5%"."""
    if isinstance(value, str):
        try:
            value = float(value.removesuffix("%")) / (100 if value.endswith("%") else 1)
        except ValueError:
            out_of_range(keyword, value, 'a share such as 0.05 or "5%"')
    return amount(keyword, value)


def path(keyword: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        wrong_type(keyword, value, "a path")
    return os.path.expanduser(os.fsdecode(value))


def name(keyword: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | datetime.date | tuple):
        wrong_type(keyword, value, "a column's name")
    return printable(value)


def each(keyword: str, values: object) -> list[object]:
    """The items of a list, or the one value that stands for such a list."""
    if values is None:
        return []
    # The items of these are hardly what was meant: a frame's are its columns, and a column's its cells.
    if isinstance(values, Mapping | bytes) or hasattr(values, "__arrow_c_stream__") or hasattr(values, "iloc"):
        wrong_type(keyword, type(values), "a list")
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def names(keyword: str, values: object) -> list[str]:
    return [name(keyword, value) for value in each(keyword, values)]


def by_name(keyword: str, values: object, check: Callable[[str, Any], T], example: str) -> list[tuple[str, T]]:
    """The items of a dict from columns to what `check` takes."""
    if values is None:
        return []
    if not isinstance(values, Mapping):
        wrong_type(keyword, values, f"a dict such as {example}")
    return [(name(keyword, key), check(f"{keyword}[{key!r}]", value)) for key, value in values.items()]


def seconds(value: object) -> float | None:
    """Of a duration. `None` for anything else."""
    if isinstance(value, np.timedelta64):
        return None if np.datetime_data(value.dtype)[0] in "YM" else float(value / np.timedelta64(1, "s"))
    return value.total_seconds() if isinstance(value, datetime.timedelta) else None


def cell(keyword: str, value: object) -> str:
    """A value as a file would spell it."""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if (length := seconds(value)) is not None:
        return f"{np.format_float_positional(length, trim='-')}s"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, float | np.floating):
        return np.format_float_positional(value, trim="-")
    if not isinstance(value, str | numbers.Number | np.datetime64):
        wrong_type(keyword, value, "a number, a date, a duration or a string")
    return printable(value)


def is_null(cell: object) -> bool:
    """`None`, NaN, NaT, or pandas' NA."""
    if isinstance(cell, str):
        return False
    is_not_itself = isinstance(cell, numbers.Number | datetime.datetime | np.generic) and cell != cell
    return cell is None or bool(is_not_itself) or type(cell).__name__ == "NAType"


def label(keyword: str, value: object) -> str:
    """A value as skywander prints it, by which a row or a group is found."""
    if is_null(value):
        return "NULL"
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
    if isinstance(value, datetime.datetime):
        in_utc = value.astimezone(datetime.UTC).replace(tzinfo=None) if value.tzinfo else value
        return in_utc.isoformat().removesuffix("T00:00:00")
    length = seconds(value)
    return cell(keyword, value if length is None else length / 60)


def reading(keywords: Mapping[str, object]) -> list[tuple[str, str]]:
    """Those of `CommonKeywords` that are about reading, each value by itself and as text."""
    settings: list[tuple[str, str]] = []
    for keyword, value in keywords.items():
        if value is None or keyword == "threads" or keyword not in CommonKeywords.__optional_keys__:
            continue
        if keyword == "text":
            values = names(keyword, value)
        elif keyword == "missing":
            values = [cell(keyword, it) for it in each(keyword, value)]
        elif keyword == "header_row":
            values = [str(whole(keyword, value))]
        elif keyword == "sheet" and not isinstance(value, str):
            values = [str(count(keyword, value))]
        else:
            values = [text(keyword, value)]
        settings += [(keyword, it) for it in values]
    return settings
