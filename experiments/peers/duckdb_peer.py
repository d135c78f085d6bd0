"""DuckDB's exact answer from tables in memory, as a join variant. One run before the timed ones warms it up."""

import datetime
import json
import re
import sys
import time
from typing import Any

try:
    import duckdb
except ImportError as missing:
    json.dump({"skipped": f"{missing}. Run `make peers`"}, sys.stdout)
    sys.exit()


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def key_part(value: object) -> object:
    return value.isoformat().removesuffix("T00:00:00") if isinstance(value, datetime.date) else value


def from_parts(query: dict[str, Any]) -> str:
    keys = query["group_by"]
    columns = keys + [f"{function}({argument})" for function, argument in query["aggregates"]]
    tables = [f"{quoted(table)} AS {quoted(alias)}" for alias, table in query["from"]]
    joins = [" = ".join(".".join(map(quoted, side)) for side in join) for join in query["joins"]]
    conditions = joins + [f"({condition})" for condition in query["filters"]]
    sql = f"SELECT {', '.join(columns)} FROM {', '.join(tables)} WHERE {' AND '.join(conditions) or 'true'}"
    return sql + (f" GROUP BY {', '.join(keys)}" if keys else "")


request = json.load(sys.stdin)
database = duckdb.connect()
# On a long query it would draw this on standard output.
database.execute("SET enable_progress_bar = false")
start = time.perf_counter()
for name, file in request["tables"].items():
    database.execute(f"CREATE TABLE {quoted(name)} AS FROM read_{request['format']}(?)", [file])
load_seconds = time.perf_counter() - start
database.execute(f"SET threads = {request['threads']}")

if "key_columns" in request:
    # DuckDB cannot read the precision of an interval, which changes nothing.
    sql = re.sub(r"(interval '\d+' day) \(\d+\)", r"\1", request["sql"])
    key_columns = request["key_columns"]
else:
    # The request's own SQL need not select its groups' keys.
    sql = from_parts(request["query"])
    key_columns = list(range(len(request["query"]["group_by"])))

rows = database.execute(sql).fetchall()
start = time.perf_counter()
for _ in request["seeds"]:
    rows = database.execute(sql).fetchall()
seconds = time.perf_counter() - start

groups = [
    {
        "key": [key_part(row[column]) for column in key_columns],
        "aggregates": [{"estimate": value} for column, value in enumerate(row) if column not in key_columns],
    }
    for row in rows
]
runs = [{"stopped": "exact", "groups": groups}] * len(request["seeds"])
json.dump({"runs": runs, "seconds": seconds, "load_seconds": load_seconds}, sys.stdout, default=float)
