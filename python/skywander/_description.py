"""How a table is read."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Unpack

from . import _keywords
from ._display import Shown, counted
from ._display import Table as ShownTable
from ._errors import warn
from ._keywords import CommonKeywords
from ._tables import Table


def inspect(table: Any, **keywords: Unpack[CommonKeywords]) -> "Description":
    """How a table and each of its columns are understood.

    Every call that takes a table takes these keywords. What is left out is inferred.

    Args:
        table: As for `skyline`. A path may be a file, a folder or a glob of CSV, TSV, JSON Lines, Parquet,
            Arrow or xlsx.
        threads: How many to use. The default is one for each core.
        sheet: The sheet of a workbook, by name or by number from 1.
        date_format: `"dmy"`, `"mdy"`, `"ymd"`, `"excel"`, `"unix"`, `"unix-ms"`, or a pattern such as `"%d/%m/%Y"`.
        decimal: `"point"` or `"comma"`.
        clock: `"h:mm"` or `"m:ss"`: what 2:10 means.
        separator: `"comma"`, `"semicolon"`, `"tab"`, `"bar"`, `"space"`, or one punctuation mark.
        encoding: Such as `"windows-1251"`.
        header_row: The header's line, from 1. With 0 there is none.
        ragged: `"pad"` short rows, or `"skip"` short and long ones.
        totals: `"keep"` or `"drop"` rows that are labelled as totals.
        quotes: `"double"`, or `"none"` if quotes are plain text.
        missing: More spellings of a missing value, such as -999.
        text: Columns that stay text.
        comments: `"keep"` or `"drop"` rows that start with `#`.
        merged: `"fill"` each row of a workbook's merged cells with their number, or count it `"once"`.

    >>> [column.type for column in inspect({"day": ["2024-05-01"], "price": [80]}).columns]
    ['date', 'integer']
    """
    _keywords.refuse_unknown(keywords, CommonKeywords.__optional_keys__)
    opened = Table.of("table", table, keywords)
    facts = opened.source.describe(opened.threads)
    warn(facts["warnings"])
    return Description(facts)


class ColumnDescription(NamedTuple):
    """How one column is understood.

    Attributes:
        name: Its name.
        type: `"integer"`, `"number"`, `"date"`, `"text"`, `"empty"`, `"ambiguous"` or `"unreadable"`.
        spelling: How its cells are written, such as `"decimal comma"`.
        missing: How many cells are missing.
        bad: How many are neither missing nor of its type.
        distinct: How many different values a column of text has.
        min: Its least value.
        max: Its greatest value.
        notes: What a question that uses it would warn of, or fail with.
    """

    name: str
    type: str
    spelling: list[str]
    missing: int
    bad: int
    distinct: int | None
    min: Any
    max: Any
    notes: list[str]


class Description(Shown):
    """What `inspect` has found. What does not apply to the table's format is `None` or empty.

    Attributes:
        format: Such as `"csv"`, or `"frame"` for a table in memory.
        compression: Such as `"gzip"`.
        encoding: Such as `"UTF-8"`.
        separator: What stands between the cells.
        sheet: The one that was read.
        sheets: All those of the workbook.
        header_row: The header's line, from 1.
        rows: How many there are.
        columns: One for each.
    """

    def __init__(self, facts: dict[str, Any]) -> None:
        self.format: str = facts["format"]
        self.compression: str | None = facts["compression"]
        self.encoding: str | None = facts["encoding"]
        self.separator: str | None = facts["separator"]
        self.sheet: str | None = facts["sheet"]
        self.sheets: list[str] = facts["sheets"]
        self.header_row: int | None = facts["header_row"]
        self.rows: int = facts["rows"]
        self.columns = [ColumnDescription(**column) for column in facts["columns"]]

    def _parts(self) -> Sequence[str | ShownTable]:
        dialect = [self.format, self.compression, self.encoding, self.sheet and f"sheet {self.sheet}"]
        lines = [
            [it.name, ", ".join([it.type, *it.spelling]), it.missing, it.bad, it.min, it.max] for it in self.columns
        ]
        return [
            f"{counted(self.rows, 'row')} ({', '.join(filter(None, dialect))})",
            ShownTable(["column", "type", "missing", "bad", "min", "max"], lines),
            *(note for column in self.columns for note in column.notes),
        ]
