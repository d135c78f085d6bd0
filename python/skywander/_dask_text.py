"""Keeps the text of a Dask frame from meaning one thing in one partition, and another in the next.

Whether `1,500` is a number, and which, is inferred from all the cells of its column. No partition has
them all. So text may name groups, and be compared with other text for equality, but nothing else.
"""

import re
from collections.abc import Iterable
from typing import Any

from ._errors import ColumnError

# A string, a quoted name, or a word.
_TOKEN = re.compile(r"""'(?:[^']|'')*'|"((?:[^"]|"")*)"|`([^`]*)`|(\w+)""")
_COMPARED_AS_TEXT = re.compile(r"\s*(=|<>|!=)\s*'|\s+(NOT\s+)?(IN\s*\(\s*'|I?LIKE\b)|\s+IS\b", re.IGNORECASE)


def text_columns(meta: Any, typed: list[str], conditions: Iterable[str | None]) -> list[str]:
    """The columns that must stay text. It is an error if one is among the `typed` columns and expressions."""
    dtypes = {str(meta.index.name): meta.index.dtype} if meta.index.name is not None else {}
    dtypes |= {str(name): dtype for name, dtype in meta.dtypes.items()}
    text = {name for name, dtype in dtypes.items() if _is_text(dtype)}

    def refuse_text(name: str) -> None:
        meant = {name} if name in dtypes else {it for it in dtypes if it.strip().casefold() == name.casefold()}
        if found := meant & text:
            raise ColumnError(
                f"column `{min(found)}` holds text, which partitions might read in different ways. It can make groups, "
                "and be tested with `=`, `IN` and `LIKE`. For more, convert it first, as with "
                "`dask.dataframe.to_numeric` or `to_datetime`, or to ordered categories"
            )

    expressions = [name for name in typed if name not in dtypes]
    for name in typed:
        refuse_text(name)
    for sql in filter(None, [*expressions, *conditions]):
        for token in _TOKEN.finditer(sql):
            if token.lastindex and not _COMPARED_AS_TEXT.match(sql, token.end()):
                refuse_text(token[token.lastindex].replace('""', '"'))
    return sorted(text)


def _is_text(dtype: Any) -> bool:
    is_nested_or_decimal = "string" not in str(dtype) and str(dtype).endswith("[pyarrow]")
    return dtype.kind in "OUS" and not is_nested_or_decimal and not getattr(dtype, "ordered", False)
