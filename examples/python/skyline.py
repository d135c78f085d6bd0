"""An outside variant for skylines: sort, then filter, in plain Python."""

import json
import operator
import struct
import sys
import time
from pathlib import Path

Row = tuple[float, ...]


def skyline(rows: list[Row]) -> tuple[list[int], int]:
    """The indices of the skyline's rows, and the number of dominance tests."""
    members: list[int] = []
    tests = 0
    # In this order, no row dominates an earlier one.
    for index in sorted(range(len(rows)), key=lambda index: (sum(rows[index]), rows[index])):
        row = rows[index]
        for member in members:
            tests += 1
            if all(map(operator.le, rows[member], row)) and rows[member] != row:
                break
        else:
            members.append(index)
    return members, tests


def main() -> None:
    request = json.load(sys.stdin)
    rows = list(struct.iter_unpack(f"<{request['dimensions']}d", Path(request["file"]).read_bytes()))
    start = time.perf_counter()
    members, tests = skyline(rows)
    json.dump({"skyline": members, "dominance_tests": tests, "seconds": time.perf_counter() - start}, sys.stdout)


if __name__ == "__main__":
    main()
