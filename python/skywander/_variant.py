"""A function on NumPy arrays as a variant that the harness can verify and time."""

import contextlib
import functools
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, Literal, NoReturn, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _keywords
from ._errors import SettingError
from ._tables import Table

P = ParamSpec("P")
T = TypeVar("T")
Json = dict[str, Any]

_PROTOCOL = 1
# The most times that the protocol lets one request be solved.
_MAX_RUNS = 25


def variant(problem: Literal["skyline", "ranges", "join"]) -> Callable[[Callable[P, T]], "Variant[P, T]"]:
    """Makes a function a variant for a `problem`. A script then ends with its `main()`.

    | problem | the function takes | and returns |
    | --- | --- | --- |
    | `"skyline"` | an array with a row for each point | the skyline's indices, or a mask |
    | `"ranges"` | a list of each value's skyline as an array of two columns, and `b` | the `b` ranges' sizes |
    | `"join"` | each table as a dict of arrays, by name, and the `query` taken apart | one run's `groups` and so on |

    Smaller is better. It also gets each of these that it has a parameter for: the fields of the request, such
    as `reference`, `threads` or `error`, a join's `seed`, and its own `params`. Only its own work is timed.

    To say more, it returns a dict with the fields of the protocol, such as `counters`. To skip a request, it
    raises `NotImplementedError` with the reason.

    >>> @variant("skyline")
    ... def pairs(rows):
    ...     return [not ((rows <= row).all(1) & (rows < row).any(1)).any() for row in rows]
    >>> pairs(np.array([[1, 2], [2, 3]]))
    [True, False]
    """
    if not isinstance(problem, str) or problem not in _SOLVERS:
        _keywords.out_of_range("problem", problem, '"skyline", "ranges" or "join", as in `@variant("skyline")`')
    return lambda function: Variant(problem, function)


class Variant(Generic[P, T]):
    """What `variant` makes of a function. It can still be called as that.

    Attributes:
        problem: The one that it solves.
    """

    def __init__(self, problem: str, function: Callable[P, T]) -> None:
        functools.update_wrapper(self, function)
        self.problem, self._function = problem, function

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> T:
        return self._function(*arguments, **keywords)

    def answer(self, request: Mapping[str, Any]) -> Json:
        """The answer to one `request` of the protocol."""
        if request.get("protocol") != _PROTOCOL:
            return {"skipped": f"it speaks protocol {_PROTOCOL}"}
        if request["problem"] != self.problem:
            raise SettingError(f"it solves `{self.problem}`, and its variants file says `{request['problem']}`")
        try:
            return _SOLVERS[self.problem](_Call(self._function, request), request)
        except NotImplementedError as cause:
            return {"skipped": str(cause) or "it does not support this request"}

    def main(self) -> NoReturn:
        """Answers the request on standard input, and exits. What the function prints goes to standard error."""
        import json

        if sys.stdin.isatty():
            sys.exit("This is a variant. Name it in a variants file, and run `skywander verify --variants FILE`")
        request = json.load(sys.stdin)
        with _output_set_aside():
            answer = self.answer(request)
        print(json.dumps(answer, default=_plain, allow_nan=False))
        sys.exit()


class _Call:
    """The function, with those fields of one request that it has parameters for."""

    def __init__(self, function: Callable[..., Any], request: Mapping[str, Any]) -> None:
        import inspect

        self._function = function
        self._parameters = inspect.signature(function).parameters
        self._params: Json = request.get("params", {})
        self._offered = dict(request)

    def takes(self, name: str) -> bool:
        return name in self._parameters

    def timed(self, *arguments: object, **more: object) -> tuple[Any, float]:
        offered = self._offered | more
        names = list(self._parameters)
        takes_any = any(it.kind == it.VAR_KEYWORD for it in self._parameters.values())
        later = set(offered if takes_any else names) - set(names[: len(arguments)])
        keywords = {name: value for name, value in offered.items() if name in later} | self._params
        start = time.perf_counter()
        result = self._function(*arguments, **keywords)
        # A generator would do its work after the clock has stopped.
        if isinstance(result, Iterator):
            result = list(result)
        return result, time.perf_counter() - start


def _fields(result: Any, main_field: str) -> Json:
    fields = dict(result) if isinstance(result, Mapping) else {main_field: result}
    if fields.get(main_field) is None:
        raise SettingError(f"the function must return its `{main_field}`, or a dict that has that field")
    return fields


def _skyline(call: _Call, request: Mapping[str, Any]) -> Json:
    rows = np.fromfile(request["file"], "<f8").reshape(request["rows"], request["dimensions"])
    results: list[tuple[Any, float]] = []
    while not results or (len(results) < _MAX_RUNS and sum(it for _, it in results) < request["repeat_seconds"]):
        # A function that sorts its rows in place must not find them sorted the next time.
        results.append(call.timed(rows.copy()))
    answer = _fields(results[0][0], "skyline")
    indices = _indices(answer["skyline"], len(rows))
    return answer | {"skyline": indices, "seconds": float(np.median([it for _, it in results]))}


def _indices(result: Any, rows: int) -> NDArray[Any]:
    # `np.where` and `np.nonzero` give a tuple of one array.
    if isinstance(result, tuple) and len(result) == 1 and isinstance(result[0], np.ndarray):
        (result,) = result
    found = np.asarray(sorted(result) if isinstance(result, set) else result)
    if found.dtype == np.bool_ and found.shape == (rows,):
        return np.flatnonzero(found)
    is_mask_of_numbers = found.shape == (rows,) and rows > 2 and np.isin(found, (0, 1)).all()
    if found.ndim != 1 or (found.size and found.dtype.kind not in "iu") or is_mask_of_numbers:
        _keywords.wrong_type("skyline", result, f"the rows' indices, or a mask of {rows} truth values")
    return found


def _ranges(call: _Call, request: Mapping[str, Any]) -> Json:
    skylines = [np.array(points, np.float64).reshape(-1, 2) for points in request["skylines"]]
    result, seconds = call.timed(skylines, request["b"], reference=np.array(request["reference"], np.float64))
    return _fields(result, "sizes") | {"seconds": seconds}


def _join(call: _Call, request: Mapping[str, Any]) -> Json:
    for budget in ("max_walks", "max_rows_read", "max_seconds"):
        if request.get(budget) is not None and not call.takes(budget):
            raise NotImplementedError(f"it has no parameter `{budget}`")
    start = time.perf_counter()
    tables = {name: _read(path) for name, path in request["tables"].items()}
    load_seconds = time.perf_counter() - start
    runs = [call.timed(tables, request["query"], seed=seed) for seed in request["seeds"]]
    return {
        "runs": [_fields(run, "groups") for run, _ in runs],
        "seconds": sum(seconds for _, seconds in runs),
        "load_seconds": load_seconds,
    }


def _read(path: str) -> dict[str, Any]:
    opened = Table.of("tables", path, {})
    columns: dict[str, Any] = opened.rows(np.arange(opened.source.describe(None)["rows"])).to_dict()
    # Every seed's run gets the same arrays.
    for column in columns.values():
        column.flags.writeable = False
    return columns


_SOLVERS = {"skyline": _skyline, "ranges": _ranges, "join": _join}


def _plain(value: object) -> object:
    """For JSON."""
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else _keywords.label("key", value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"an answer cannot hold {type(value).__name__}")


@contextlib.contextmanager
def _output_set_aside() -> Iterator[None]:
    """Also that of compiled code, which writes to the descriptor."""
    sys.stdout.flush()
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)
        os.close(kept)
