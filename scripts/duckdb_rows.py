"""DuckDB's rows for some queries, for the tests of our SQL.

Standard input has a list of pairs: statements that make tables, and queries on those. The answer has a list for each
pair, with the rows of each query, or null where DuckDB refuses it.
"""

import datetime
import decimal
import json
import sys

import duckdb


def plain(value: object) -> object:
    match value:
        case bool():
            return int(value)
        case decimal.Decimal():
            return float(value)
        case datetime.date():
            return value.isoformat().removesuffix("T00:00:00")
        case _:
            return value


def rows_of(database: duckdb.DuckDBPyConnection, query: str) -> list[list[object]] | None:
    try:
        return [[plain(value) for value in row] for row in database.execute(query).fetchall()]
    except duckdb.Error as refusal:
        print(str(refusal).partition("\n")[0], file=sys.stderr)
        return None


def answer(statements: list[str], queries: list[str]) -> list[list[list[object]] | None]:
    database = duckdb.connect(config={"threads": 1})
    for statement in statements:
        database.execute(statement)
    return [rows_of(database, query) for query in queries]


json.dump([answer(*suite) for suite in json.load(sys.stdin)], sys.stdout)
