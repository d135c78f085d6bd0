"""paretoset with numba, as a skyline variant. It uses one thread, and is compiled before it is timed."""

import json
import statistics
import sys
import time

try:
    import numpy as np
    import paretoset
    from paretoset.algorithms_numba import BNL
except ImportError as missing:
    json.dump({"skipped": f"{missing}. Run `make peers`"}, sys.stdout)
    sys.exit()

# Each cell is a new process. Without a cache, compiling would take up much of its time limit.
BNL.enable_caching()

request = json.load(sys.stdin)
table = np.fromfile(request["file"], dtype="<f8").reshape(request["rows"], request["dimensions"])


def timed(count: int) -> tuple[list[int], float]:
    start = time.perf_counter()
    # With `distinct`, it drops all but one of equal rows.
    kept = paretoset.paretoset(table[:count], distinct=False)
    seconds = time.perf_counter() - start
    return np.flatnonzero(kept).tolist(), seconds


timed(100)
runs = [timed(len(table))]
while len(runs) < 25 and sum(seconds for _, seconds in runs) < request["repeat_seconds"]:
    runs.append(timed(len(table)))
print(json.dumps({"skyline": runs[0][0], "seconds": statistics.median(seconds for _, seconds in runs)}))
