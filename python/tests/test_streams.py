"""Arrow's C stream interface in both directions, for each layout, against pyarrow's own slices."""

import datetime as dt
import decimal
import json
import urllib.request

import numpy as np
import pyarrow as pa
import pytest

import skywander

ROWS = 70
WORDS = [None if it % 7 == 3 else f"word {it} " * (it % 4) for it in range(ROWS)]
NUMBERS = [None if it % 5 == 1 else it for it in range(ROWS)]


def of_numbers(convert, dtype=None):
    return pa.array([None if it is None else convert(it) for it in NUMBERS], dtype)


def columns():
    for dtype in (pa.string(), pa.large_string(), pa.string_view(), pa.binary(), pa.large_binary(), pa.binary_view()):
        yield pa.array(WORDS, dtype)
    for dtype in (pa.int8(), pa.uint64(), pa.float32(), pa.timestamp("ns", "UTC"), pa.duration("s"), pa.time64("us")):
        yield pa.array(NUMBERS, dtype)
    for dtype in (pa.decimal32(5, 1), pa.decimal64(12, 1), pa.decimal128(20, 1), pa.decimal256(50, 1)):
        yield of_numbers(decimal.Decimal, dtype)
    yield pa.nulls(ROWS)
    yield of_numbers(lambda it: it % 3 == 0)
    yield of_numbers(lambda it: dt.date(2024, 1, 1) + dt.timedelta(it))
    yield of_numbers(lambda it: bytes([it] * 16), pa.uuid())
    yield of_numbers(lambda it: pa.MonthDayNano([0, it, 1000]), pa.month_day_nano_interval())
    yield of_numbers(lambda it: WORDS[: it % 5])
    yield pa.array([[word, "b"] for word in WORDS], pa.list_(pa.string(), 2))
    yield of_numbers(lambda it: {"word": WORDS[it], "more": {"bytes": bytes([it]), "number": it}})
    yield of_numbers(lambda it: [("key", WORDS[it])], pa.map_(pa.string(), pa.string()))
    yield pa.array(WORDS).dictionary_encode()
    yield pa.DictionaryArray.from_arrays(pa.array(NUMBERS, pa.int8()), pa.array(["", *map(str, range(ROWS))])[1:])


class Stream:
    """Of a library that skywander does not know."""

    def __init__(self, table):
        self.table = table

    def __arrow_c_stream__(self, requested_schema=None):
        return self.table.__arrow_c_stream__()


@pytest.mark.parametrize("column", list(columns()), ids=lambda it: str(it.type))
def test_any_rows_of_any_slices_come_back_as_they_were(column):
    rng = np.random.default_rng(1)
    for _ in range(12):
        table = pa.table({"goal": rng.integers(0, 4, ROWS), "column": column})
        # A map beside it keeps the rows that are taken in many slices.
        if rng.random() < 0.5:
            table = table.append_column("map", pa.array([[(1, 2)]] * ROWS, pa.map_(pa.int8(), pa.int8())))
        starts = np.sort(rng.integers(0, ROWS - 1, 3))
        table = pa.concat_tables([table[start:end] for start, end in zip(starts, [*starts[1:], ROWS], strict=True)])
        found = skywander.front(Stream(table), min="goal", layers=int(rng.integers(2, 5)))
        rows = found.rows.to_arrow().drop_columns("layer")
        rows.validate(full=True)
        assert rows.schema == table.schema
        assert rows.to_pylist() == [table.to_pylist()[it] for it in found.positions]
    assert len(found.rows.to_pandas()) == len(found.rows["column"]) == len(rows) and repr(found.rows)


def test_the_pages_take_every_layout():
    table = pa.table({f"c{number}": column for number, column in enumerate(columns())})[9:]
    with skywander.explore(table, browser=False) as explorer:
        address = explorer.url.replace("/lens?table=", "/api/tables/")
        described = json.load(urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address))
    assert described["rows"] == len(table)
    assert len(described["unreadable"]) == sum(pa.types.is_nested(it) for it in table.schema.types)


def test_rows_that_are_null_as_a_whole_are_refused():
    with pytest.raises(skywander.BadFileError, match="null"):
        skywander.skyline(pa.chunked_array([[None, {"x": 5}]]), min="x")


def test_a_type_that_cannot_be_handed_on_is_named():
    union = pa.UnionArray.from_sparse(pa.array([0], pa.int8()), [pa.array([1])])
    with pytest.raises(skywander.ColumnError, match="`odd`"):
        skywander.skyline(Stream(pa.table({"goal": [1], "odd": union})), min="goal")
