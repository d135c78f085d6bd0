"""Races the installed wheel against moocore and paretoset, and writes the times to the CSV file that is named.

Every time is that of a whole call from Python, on one thread, and every answer is compared. The
contenders take turns, so that a slow spell of the machine falls on all alike.
"""

import csv
import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import moocore
import numpy as np
from numpy.typing import NDArray
from paretoset import paretoset

import skywander

Array = NDArray[np.float64]
Call = Callable[[], Any]

SIZES = (100, 1_000, 10_000, 100_000, 1_000_000)
DATA = ("correlated", "independent", "anti-correlated", "tied")
DIMENSIONS = (2, 3, 4, 8)
ROUNDS = 5
MIN_SECONDS_OF_ROUND = 0.01
# paretoset is quadratic, so it gets no more rows once it has taken this long. That time then stands as a floor.
MAX_SECONDS_OF_PARETOSET = 0.5
# One that is slower than this is timed once.
MAX_SECONDS_TO_REPEAT = 0.3
IMPORTS = 15


class Case(NamedTuple):
    data: str
    dimensions: int
    is_maximised: bool
    rows: int

    def array(self) -> Array:
        if self.data == "tied":
            return skywander.generate.points(self.rows, self.dimensions, distribution="independent").round(1)
        return skywander.generate.points(self.rows, self.dimensions, distribution=self.data)

    def calls(self) -> dict[str, Call]:
        """All keep equal rows."""
        array, maximise = self.array(), self.is_maximised
        sense = ["max" if maximise else "min"] * self.dimensions
        return {
            "skywander": partial(skywander.is_skyline, array, maximise, threads=1),
            "moocore": partial(moocore.is_nondominated, array, maximise=maximise, keep_weakly=True),
            "paretoset": partial(paretoset, array, sense, distinct=False),
        }


def seconds_of(call: Call, times: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(times):
        call()
    return (time.perf_counter() - start) / times


def race(calls: dict[str, Call]) -> dict[str, float]:
    """Each one's median time."""
    expected, first = calls["skywander"](), {}
    for name, call in calls.items():
        start = time.perf_counter()
        mask = call()
        first[name] = time.perf_counter() - start
        if not np.array_equal(mask, expected):
            sys.exit(f"{name} and skywander disagree")
    rounds: dict[str, list[float]] = {name: [] for name in calls}
    for _, (name, call) in product(range(ROUNDS), calls.items()):
        if first[name] < MAX_SECONDS_TO_REPEAT or name == "skywander":
            rounds[name].append(seconds_of(call, math.ceil(MIN_SECONDS_OF_ROUND / first[name])))
    return {name: statistics.median(rounds[name] or [first[name]]) for name in calls}


def skyline_lines() -> Iterator[dict[str, object]]:
    # paretoset compiles itself in its first call.
    for call in Case("tied", 2, False, 100).calls().values():
        call()
    for data, dimensions, is_maximised in product(DATA, DIMENSIONS, (False, True)):
        floors: dict[str, float] = {}
        for rows in SIZES:
            case = Case(data, dimensions, is_maximised, rows)
            left_out = {
                name: it for name, it in floors.items() if name == "paretoset" and it > MAX_SECONDS_OF_PARETOSET
            }
            times = race({name: call for name, call in case.calls().items() if name not in left_out})
            floors = times | left_out
            for name, seconds in floors.items():
                yield {
                    "call": "is_skyline",
                    **case._asdict(),
                    "tool": name,
                    "seconds": seconds,
                    "is_floor": name in left_out,
                }
            print(case, {name: f"{seconds:.3g}" for name, seconds in floors.items()}, file=sys.stderr)


def import_lines() -> Iterator[dict[str, object]]:
    code = "import time; a = time.perf_counter(); import numpy; b = time.perf_counter(); import skywander; "
    code += "print(b - a, time.perf_counter() - b)"
    runs = [subprocess.check_output([sys.executable, "-c", code]).split() for _ in range(IMPORTS)]
    for place, name in enumerate(("numpy", "skywander")):
        yield {"call": "import", "tool": name, "seconds": statistics.median(float(run[place]) for run in runs)}


def main() -> None:
    lines = [*import_lines(), *skyline_lines()]
    with open(sys.argv[1], "w", newline="") as file:
        writer = csv.DictWriter(file, ["call", *Case._fields, "tool", "seconds", "is_floor"], lineterminator="\n")
        writer.writeheader()
        writer.writerows(line | {"seconds": f"{line['seconds']:.4g}"} for line in lines)


if __name__ == "__main__":
    main()
