"""DuckDB's exact answer, as a join variant: from tables in memory, or by whole commands if asked for those."""

import datetime
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

try:
    import duckdb
    import duckdb_cli
except ImportError as missing:
    json.dump({"skipped": f"{missing}. Run `make peers`"}, sys.stdout)
    sys.exit()

# As for our own commands: the first run of a short one does not count. It is then repeated, so many times at most,
# until it has run for so long in all.
SHORT_SECONDS = 1.0
MAX_RUNS = 5
ENOUGH_SECONDS = 0.3

Json = dict[str, Any]


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def key_part(value: object) -> object:
    return value.isoformat().removesuffix("T00:00:00") if isinstance(value, datetime.date) else value


def from_parts(query: Json) -> str:
    keys = query["group_by"]
    columns = keys + [f"{function}({argument})" for function, argument in query["aggregates"]]
    tables = [f"{quoted(table)} AS {quoted(alias)}" for alias, table in query["from"]]
    joins = [" = ".join(".".join(map(quoted, side)) for side in join) for join in query["joins"]]
    conditions = joins + [f"({condition})" for condition in query["filters"]]
    sql = f"SELECT {', '.join(columns)} FROM {', '.join(tables)} WHERE {' AND '.join(conditions) or 'true'}"
    return sql + (f" GROUP BY {', '.join(keys)}" if keys else "")


def creating(kind: str, request: Json) -> str:
    """A table or a view for each file."""
    paths = {name: file.replace("'", "''") for name, file in request["tables"].items()}
    return "".join(f"CREATE {kind} {quoted(name)} AS FROM read_{request['format']}('{paths[name]}');" for name in paths)


def outcome(rows: list[tuple[Any, ...]], key_columns: list[int]) -> Json:
    def group(row: tuple[Any, ...]) -> Json:
        values = [value for column, value in enumerate(row) if column not in key_columns]
        return {
            "key": [key_part(row[column]) for column in key_columns],
            "aggregates": [{"estimate": None if value is None else float(value)} for value in values],
        }

    return {"stopped": "exact", "groups": [group(row) for row in rows]}


def in_memory(request: Json, sql: str, key_columns: list[int]) -> Json:
    """One run before the timed ones warms it up."""
    database = duckdb.connect()
    # On a long query it would draw this on standard output.
    database.execute("SET enable_progress_bar = false")
    start = time.perf_counter()
    database.execute(creating("TABLE", request))
    load_seconds = time.perf_counter() - start
    database.execute(f"SET threads = {request['threads']}")

    rows = database.execute(sql).fetchall()
    start = time.perf_counter()
    for _ in request["seeds"]:
        rows = database.execute(sql).fetchall()
    seconds = time.perf_counter() - start
    runs = [outcome(rows, key_columns)] * len(request["seeds"])
    return {"runs": runs, "seconds": seconds, "load_seconds": load_seconds}


def by_commands(request: Json, sql: str, key_columns: list[int], folder: Path) -> Json:
    """DuckDB's own program, so that Python's start is not on its clock."""
    program = Path(duckdb_cli.__file__).with_name("duckdb")

    def timed(statements: str, *arguments: str | Path) -> tuple[float, bytes]:
        statements = f"SET threads = {request['threads']}; SET enable_progress_bar = false; {statements}"
        command = [program, "-no-init", "-json", *arguments, "-c", statements]
        start = time.perf_counter()
        output = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout
        return time.perf_counter() - start, output

    def median(statements: str, *arguments: str | Path) -> tuple[float, Json]:
        first = timed(statements, *arguments)
        runs = [first] if first[0] >= SHORT_SECONDS else []
        while len(runs) < MAX_RUNS and sum(seconds for seconds, _ in runs) < ENOUGH_SECONDS:
            runs.append(timed(statements, *arguments))
        seconds, output = sorted(runs)[len(runs) // 2]
        rows = json.loads(output or "[]", object_pairs_hook=lambda pairs: [value for _, value in pairs])
        return seconds, outcome(rows, key_columns)

    times: Json = {}
    times["files_seconds"], on_files = median(creating("VIEW", request) + sql)
    if request["commands"]["store"]:
        database = folder / "tables.duckdb"
        times["build_seconds"], _ = timed(creating("TABLE", request), database)
        times["store_bytes"] = database.stat().st_size
        if sys.platform == "linux":
            with database.open("rb") as file:
                os.fsync(file)
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            times["cold_seconds"], _ = timed(sql, "-readonly", database)
        times["stored_seconds"], times["stored_run"] = median(sql, "-readonly", database)
        times["first_seconds"] = times["stored_seconds"]
    return {"runs": [on_files], "seconds": times["files_seconds"], "commands": times}


def answer(request: Json) -> Json:
    if "key_columns" in request:
        # DuckDB cannot read the precision of an interval, which changes nothing.
        sql = re.sub(r"(interval '\d+' day) \(\d+\)", r"\1", request["sql"])
        key_columns = request["key_columns"]
    else:
        # The request's own SQL need not select its groups' keys.
        sql = from_parts(request["query"])
        key_columns = list(range(len(request["query"]["group_by"])))
    if "commands" not in request:
        return in_memory(request, sql, key_columns)
    with tempfile.TemporaryDirectory(dir=Path(next(iter(request["tables"].values()))).parent) as folder:
        return by_commands(request, sql, key_columns, Path(folder))


json.dump(answer(json.load(sys.stdin)), sys.stdout, default=float)
