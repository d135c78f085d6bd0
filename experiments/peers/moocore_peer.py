"""moocore's filter for non-dominated points, or its Pareto ranks, as a variant. It uses one thread."""

import json
import statistics
import sys
import time
from functools import partial

try:
    import moocore
    import numpy as np
except ImportError as missing:
    json.dump({"skipped": f"{missing}. Run `make peers`"}, sys.stdout)
    sys.exit()

request = json.load(sys.stdin)
rows = np.fromfile(request["file"], dtype="<f8").reshape(request["rows"], request["dimensions"])
wants_layers = request.get("all_layers", False)
# Without `keep_weakly`, it drops all but one of equal rows.
solve = moocore.pareto_rank if wants_layers else partial(moocore.is_nondominated, keep_weakly=True)
solve(rows[:100])
times: list[float] = []
while not times or (len(times) < 25 and sum(times) < request["repeat_seconds"]):
    start = time.perf_counter()
    found = solve(rows)
    times.append(time.perf_counter() - start)
# Its ranks count from 0.
answer = {"layers": (found + 1).tolist()} if wants_layers else {"skyline": np.flatnonzero(found).tolist()}
print(json.dumps({**answer, "seconds": statistics.median(times)}))
