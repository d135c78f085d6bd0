"""moocore's filter for non-dominated points, as a skyline variant. It uses one thread."""

import json
import statistics
import sys
import time

try:
    import moocore
    import numpy as np
except ImportError as missing:
    json.dump({"skipped": f"{missing}. Run `make peers`"}, sys.stdout)
    sys.exit()

request = json.load(sys.stdin)
rows = np.fromfile(request["file"], dtype="<f8").reshape(request["rows"], request["dimensions"])
moocore.is_nondominated(rows[:100], keep_weakly=True)
times: list[float] = []
while not times or (len(times) < 25 and sum(times) < request["repeat_seconds"]):
    start = time.perf_counter()
    # Without `keep_weakly`, it drops all but one of equal rows.
    kept = moocore.is_nondominated(rows, keep_weakly=True)
    times.append(time.perf_counter() - start)
print(json.dumps({"skyline": np.flatnonzero(kept).tolist(), "seconds": statistics.median(times)}))
