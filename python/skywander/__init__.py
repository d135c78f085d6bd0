"""Exploratory decision queries on data frames, arrays and files, with the answers of the `skywander` command.

| call | answers |
| --- | --- |
| `is_skyline`, `layers` | which rows of an array no other row beats, and the runners-up |
| `skyline`, `front` | the same for a table, with groups, shortlists and reasons |
| `ranges` | how to cut an ordered column so that its trade-offs lose least |
| `query`, `watch` | what a join's aggregates are, within intervals |
| `inspect`, `explore` | how a file is read, and the browser pages on a table |
| `generate`, `variant`, `results` | seeded data, an algorithm of your own, and what experiments have found |

`skywander.dask` has `skyline` and `ranges` for Dask's frames.
"""

from typing import TYPE_CHECKING

from . import _native, generate
from ._arrays import is_skyline, layers
from ._description import ColumnDescription, Description, inspect
from ._errors import (
    BadFileError,
    ColumnError,
    DataWarning,
    Error,
    FileError,
    InternalError,
    NoRowsError,
    NoSuchColumnError,
    RowError,
    SettingError,
    SettingTypeError,
    SqlError,
    TooLargeError,
)
from ._estimates import Estimates, GroupEstimates, Interval
from ._explorer import Explorer, explore
from ._frame import Frame
from ._front import Front, GroupSummary, WeightRange, front, skyline
from ._query import Run, query, watch
from ._ranges import GroupedRanges, Range, Ranges, ranges
from ._reasons import Comparison, Row, Why
from ._results import Results, results
from ._variant import Variant, variant

__all__ = [
    "BadFileError",
    "ColumnDescription",
    "ColumnError",
    "Comparison",
    "DataWarning",
    "Description",
    "Error",
    "Estimates",
    "Explorer",
    "FileError",
    "Frame",
    "Front",
    "GroupEstimates",
    "GroupSummary",
    "GroupedRanges",
    "InternalError",
    "Interval",
    "NoRowsError",
    "NoSuchColumnError",
    "Range",
    "Ranges",
    "Results",
    "Row",
    "RowError",
    "Run",
    "SettingError",
    "SettingTypeError",
    "SqlError",
    "TooLargeError",
    "Variant",
    "WeightRange",
    "Why",
    "explore",
    "front",
    "generate",
    "inspect",
    "is_skyline",
    "layers",
    "query",
    "ranges",
    "results",
    "skyline",
    "variant",
    "watch",
]

__version__: str = _native.VERSION

_native.prepare_for_calls(_native.__file__)

if TYPE_CHECKING:
    from . import dask as dask
else:

    def __getattr__(name: str) -> object:
        # Dask is optional, and slow to import.
        if name == "dask":
            import importlib

            return importlib.import_module(".dask", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
