"""Each kind of table comes in, and goes back out as that kind."""

import datetime as dt
import decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import PLAYERS, python

import skywander

GOALS = {"min": "price", "max": "stars"}
BEST = [0, 1, 3]


def hotels():
    """With a column of many a type that no goal needs."""
    return pa.table(
        {
            "name": ["Inn", "Lodge", "Motel", "Palace", None],
            "price": [50.0, 80.0, 60.0, 200.0, 90.0],
            "stars": pa.array([2, 4, 2, 5, 3], pa.int8()),
            "opened": pa.array([0, 10**15, 5, None, 7], pa.timestamp("us", "Asia/Tokyo")),
            "deposit": pa.array([decimal.Decimal("1.10"), None, 3, 4, 5], pa.decimal128(9, 2)),
            "tags": [["a"], [], None, ["b", "c"], ["d"]],
            "place": [{"x": it} for it in range(5)],
            "kind": pa.array(["p", "q", "p", "r", None]).dictionary_encode(),
            "code": pa.array([2**60 + 1, None, 1, 2, 3]),
        }
    )


def test_pandas_keeps_its_index_and_types():
    frame = hotels().to_pandas().set_axis(list("vwxyz"))
    frame["anything"] = [object(), 1, "a", None, 2j]
    pd.testing.assert_frame_equal(skywander.skyline(frame, **GOALS), frame.iloc[BEST])
    layered = skywander.skyline(frame.set_axis([7] * 5).assign(layer=0), **GOALS, all_rows=True)
    assert layered["layer_2"].tolist() == [1, 1, 2, 1, 2]
    assert "layer" not in frame


def test_a_named_index_counts_as_a_column():
    frame = hotels().to_pandas().set_index(["price", "name"])
    pd.testing.assert_frame_equal(skywander.skyline(frame, **GOALS), frame.iloc[BEST])


@pytest.mark.filterwarnings("error", "ignore::skywander.DataWarning")
def test_a_column_goes_by_its_very_label():
    for labels in (
        ["price ", "price"],
        ["unit\nprice", "other"],
        [0.5, 0.9],
        pd.MultiIndex.from_product([["p"], ["min", "max"]]),
    ):
        frame = pd.DataFrame([[1, 2], [2, 1]], columns=labels)
        for place, label in enumerate(frame.columns):
            assert skywander.skyline(frame, min=[label], weight={label: 2}, layers=2).index[0] == place
            assert skywander.ranges(frame, by=frame.columns[1 - place], min=[label], b=1).ranges[0].positions == [place]


def test_an_answer_does_not_change_with_its_frame():
    frame = pd.DataFrame({"day": [1, 2, 3], "price": [50, 80, 90]}, index=["Inn", "Lodge", "Tower"])
    front, cut = skywander.front(frame, min="price"), skywander.ranges(frame, by="day", min="price", b=1)
    frame.sort_values("price", ascending=False, inplace=True)
    frame.drop("Inn", inplace=True)
    assert not front.why("Tower").in_skyline
    assert front.rows.index.tolist() == cut.rows().index.tolist() == ["Inn"]


def test_polars_keeps_its_types():
    frame = pl.from_arrow(hotels()).with_columns(thing=pl.Series([object()] * 5, dtype=pl.Object))
    assert skywander.skyline(frame, **GOALS).drop("thing").equals(frame[BEST].drop("thing"))
    lazy = skywander.skyline(frame.drop("thing").lazy(), **GOALS, layers=2)
    assert lazy.collect()["layer"].to_list() == [1, 1, 1, 2, 2]


def test_pyarrow_keeps_its_schema_through_slices_and_chunks():
    table = (
        hotels().append_column("runs", pa.RunEndEncodedArray.from_arrays([5], [1])).replace_schema_metadata({"a": "b"})
    )
    cut_up = pa.concat_tables([table, table]).slice(3, 7).slice(2)
    expected = [table.to_pylist()[it] for it in BEST]
    for it in (table, cut_up, table.to_batches()[0], table.to_reader()):
        rows = skywander.skyline(it, **GOALS)
        assert rows.to_pylist() == expected
        assert rows.schema.equals(table.schema, check_metadata=True)
    assert skywander.skyline(table, **GOALS, pick=1)["adds"].to_pylist() == [1]


def test_duckdb_keeps_its_types():
    connection = duckdb.connect()
    connection.register("hotels", hotels().drop_columns("opened"))
    relation = connection.sql("SELECT *, INTERVAL 1 MONTH AS stay, MAP {name IS NULL: 1} AS map FROM hotels")
    relation = relation.project("*, 'a'::ENUM('b', 'a') AS e, md5('')::UUID AS u, 7::HUGEINT AS \"a \"\"name\"\"\"")
    rows = skywander.skyline(relation, **GOALS, weight={"stars": 9})
    assert rows.types[:-1] == relation.types
    assert [it[:-1] for it in rows.fetchall()] == [relation.fetchall()[it] for it in (3, 1, 0)]


def test_intervals_and_wide_decimals_are_goals_and_come_back():
    relation = duckdb.sql("SELECT to_hours(i * 20) AS wait, [wait] AS list, to_months(1) AS m FROM range(3) t(i)")
    assert skywander.skyline(relation, max="wait").fetchall() == relation.fetchall()[2:]
    with pytest.raises(skywander.ColumnError, match="months"):
        skywander.skyline(relation, max="m")
    wide = pa.table({"paid": pa.array([decimal.Decimal("9.5"), decimal.Decimal("10.5")], pa.decimal256(50, 1))})
    assert skywander.skyline(wide, max="paid").equals(wide[1:])


def test_any_arrow_stream_gives_a_frame():
    class Stream:
        def __arrow_c_stream__(self, requested_schema=None):
            batch = hotels().to_batches()[0]
            return pa.Table.from_batches([batch[:1], batch[1:1], batch[1:]]).__arrow_c_stream__()

    rows = skywander.skyline(Stream(), **GOALS)
    assert rows.to_arrow().schema == hotels().schema
    assert rows.to_arrow().to_pylist() == hotels().take(BEST).to_pylist()
    assert len(skywander.skyline(rows, min="price")) == 1


def test_a_stream_that_fails_gives_its_reason():
    def batches():
        yield hotels().to_batches()[0]
        raise RuntimeError("the disk has gone")

    class Stream:
        def __arrow_c_stream__(self, requested_schema=None):
            return pa.RecordBatchReader.from_batches(hotels().schema, batches()).__arrow_c_stream__()

    with pytest.raises(skywander.BadFileError, match="the disk has gone"):
        skywander.skyline(Stream(), **GOALS)


def test_numpy_and_dicts_come_back_as_they_came():
    array = np.array([[50, 2], [80, 4], [60, 2]], np.int32)
    assert skywander.skyline(array, min=0, max=1).tolist() == [[50, 2], [80, 4]]
    assert skywander.skyline(array, min=0, max=1, layers=2)["layer"].tolist() == [1, 1, 2]
    records = np.array([("Inn", 50, 2), ("Motel", 60, 2)], [("name", "U5"), ("price", "f4"), ("stars", "u1")])
    assert (skywander.skyline(records, **GOALS) == records[:1]).all()
    assert skywander.skyline({"price": [2, 1], "stars": (1, 1)}, **GOALS) == {"price": [1], "stars": [1]}


def test_the_rows_of_a_file_keep_its_types(tmp_path):
    pq.write_table(hotels(), tmp_path / "hotels.parquet")
    rows = skywander.skyline(tmp_path / "hotels.parquet", **GOALS)
    assert rows.to_arrow().to_pylist() == hotels().take(BEST).to_pylist()
    assert rows.to_polars()["code"].to_list() == [2**60 + 1, None, 2]
    frame = rows.to_pandas()
    assert frame["code"].tolist() == [2**60 + 1, pd.NA, 2]
    assert frame["opened"][0] == pd.Timestamp(0, tz="UTC") and str(frame["opened"].dt.tz) == "Asia/Tokyo"
    assert frame["deposit"][0] == decimal.Decimal("1.10") and frame["kind"].dtype == "category"
    assert rows["name"].tolist() == ["Inn", "Lodge", "Palace"]
    assert duckdb.sql("SELECT sum(price) FROM rows").fetchall() == [(330,)]


DAY = dt.datetime(2024, 3, 31)
SIZES = pd.CategoricalDtype(["small", "large", "huge"], ordered=True)
# In each, the second is least, and the third is missing.
COLUMNS = {
    "nullable": pd.array([2**53, 2**53 - 1, None], "Int64"),
    "unsigned": pd.array([255, 127, None], "UInt8"),
    "single": np.array([0.2, 0.1, np.nan], "f4"),
    "truth": pd.array([True, False, None], "boolean"),
    "time": pd.to_datetime([DAY + dt.timedelta(microseconds=1), DAY, None]),
    "zoned": pd.to_datetime([DAY + dt.timedelta(hours=3), DAY, None]).tz_localize("Europe/Berlin"),
    "duration": pd.to_timedelta(["2s", "1s", None]),
    "instant": pd.to_timedelta([1500, 1100, None]),
    "categories": pd.Categorical(["huge", "small", None], dtype=SIZES),
    "numbered": pd.Categorical([1, 5, None], [5, 1], ordered=True),
    "dates": [dt.date(2024, 1, 2), dt.date(2024, 1, 1), None],
    "decimals": [decimal.Decimal("10.5"), decimal.Decimal("9.5"), None],
    "text": ["10", "9", None],
    "arrow": pd.array([10, 9, None], pd.ArrowDtype(pa.int16())),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_a_goal_means_the_same_in_each_library_and_in_a_file(name, tmp_path):
    frame = pd.DataFrame({"goal": COLUMNS[name], "row": [0, 1, 2]})
    tables = [frame, frame.astype({"goal": object})] if name not in ("categories", "numbered") else [frame]
    if name != "numbered":
        frame.to_parquet(tmp_path / "goal.parquet")
        tables += [pa.table(frame), tmp_path / "goal.parquet"]
        tables += [pl.from_pandas(frame).cast({"goal": pl.Enum(SIZES.categories)} if name == "categories" else {})]
    for table in tables:
        with pytest.warns(skywander.DataWarning, match="skipped 1 row"):
            assert skywander.front(table, min="goal").positions.tolist() == [1], type(table)


def test_a_column_that_cannot_be_read_is_an_error_only_where_it_is_used():
    odd = hotels().append_column("odd", pa.array([[1]] * 5, pa.list_view(pa.int8())))
    for table, column in [(odd, "odd"), (odd, "tags"), (hotels().to_pandas(), "tags"), ({"z": np.array([1j])}, "z")]:
        with pytest.raises(skywander.ColumnError, match=f"`{column}`.*cannot be read"):
            skywander.skyline(table, min=column)


def test_no_library_is_needed_but_numpy():
    code = f"""
import sys
sys.modules.update(dict.fromkeys(sys.argv[1:]))
import skywander
rows = skywander.skyline({str(PLAYERS)!r}, max=["HR", "SB"], explain=True)
assert rows["HR"].max() == max(skywander.skyline(rows, max="HR")["HR"]) and "dominates" in repr(rows)
"""
    others = ["pandas", "polars", "pyarrow", "duckdb", "dask"]
    uses = {
        None: "",
        "pandas": "assert len(skywander.skyline(rows.to_pandas(), max='HR', id='Player', layers=2)) > 1",
        "polars": "assert len(skywander.skyline(rows.to_polars(), max='HR', layers=2)) > 1",
        "duckdb": "import duckdb; assert skywander.skyline(duckdb.sql('SELECT 1 AS a'), max='a').fetchall() == [(1,)]",
    }
    for library, use in uses.items():
        python(code.replace("sys.argv[1:]", repr([it for it in others if it != library])) + use)
