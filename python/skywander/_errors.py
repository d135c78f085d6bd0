"""What can go wrong, and what is only worth knowing."""

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """The base of all that skywander raises. Its message says what to do. Rows count from 1 there."""


class SettingError(Error, ValueError):
    """A keyword is missing, is out of range, or does not suit the data."""


class SettingTypeError(SettingError, TypeError):
    """A keyword is unknown, or its value has the wrong type."""


class SqlError(Error, ValueError):
    """A query or a condition cannot be parsed, names what is not there, or is not supported."""


class ColumnError(Error, ValueError):
    """A column does not hold what is needed, or its cells can be read in more than one way."""


class NoSuchColumnError(ColumnError, LookupError):
    """A keyword names a column that the table lacks."""


class NoRowsError(Error, ValueError):
    """No row is left to answer with."""


class RowError(Error, LookupError):
    """A row that was asked about is not there, takes no part, or shares its id with another."""


class FileError(Error, OSError):
    """A file cannot be opened, read or written."""


class BadFileError(Error, ValueError):
    """A file or a stream is damaged, is no table, or has a row that does not fit its header."""


class TooLargeError(Error, ValueError):
    """The work is over a limit on its size."""


class InternalError(Error, RuntimeError):
    """A bug in skywander. The interpreter is unharmed."""


class DataWarning(UserWarning):
    """Something was left out or guessed on the way to an answer."""


def warn(messages: Iterable[str]) -> None:
    """Issues each as a `DataWarning` of the line that called skywander."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, DataWarning, stacklevel=level)
