"""The same answers as the command."""

import datetime as dt

import pandas as pd
import polars as pl
import pytest
from support import FLIGHTS, HOTELS, command_json

import skywander

GOALS = ["--by", "arrival_date", "--min", "price", "--min", "lead_time"]
KEYWORDS = {"by": "arrival_date", "min": ["price", "lead_time"]}
pytestmark = pytest.mark.filterwarnings("ignore::skywander.DataWarning")


def assert_same(found, expected):
    for field in ("loss", "distortion", "reference", "exact", "losses", "no_pattern", "skipped_rows"):
        assert getattr(found, field) == expected[field], field
    for it, same in zip(found.ranges, expected["ranges"], strict=True):
        assert (it.first, it.last) == tuple(dt.datetime.fromisoformat(same[end]) for end in ("first", "last"))
        for field in ("values", "loss", "interestingness", "skyline", "available"):
            assert getattr(it, field) == same[field], field


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"b": 5}, ["-b", 5]),
        (
            {"b": "auto", "every": dt.timedelta(weeks=1), "margin": "10%"},
            ["-b", "auto", "--every", "week", "--margin", 0.1],
        ),
        ({"max_distortion": 0.2, "min_values": 3}, ["--max-distortion", 0.2, "--min-values", 3]),
        (
            {"b": 3, "reference": {"price": 200}, "where": "price > 60"},
            ["-b", 3, "--reference", "price=200", "--where", "price > 60"],
        ),
        ({"b": 4, "algorithm": "approx", "candidates": 9}, ["-b", 4, "--algorithm", "approx", "--candidates", 9]),
    ],
)
def test_ranges(keywords, flags):
    expected = command_json("ranges", HOTELS, *GOALS, *flags)
    for table in (HOTELS, pd.read_csv(HOTELS), pl.read_csv(HOTELS, try_parse_dates=True, infer_schema_length=None)):
        assert_same(skywander.ranges(table, **KEYWORDS, **keywords), expected)


def test_groups():
    expected = command_json(
        "ranges", FLIGHTS, "--by", "date", "--min", "air_time", "--max", "distance", "-b", 3, "--group-by", "origin"
    )
    found = skywander.ranges(FLIGHTS, by="date", min="air_time", max="distance", b=3, group_by="origin")
    assert list(found) == [it["group"][0] for it in expected["groups"]]
    for it, same in zip(found.values(), expected["groups"], strict=True):
        assert_same(it, same)
    assert found.to_pandas().groupby("origin")["range"].max().to_dict() == dict.fromkeys(found, 3)
    assert "data:image/svg+xml" in found._repr_html_()


def test_the_rows_behind_the_points():
    frame = pd.read_csv(HOTELS).set_index("arrival_date")
    found = skywander.ranges(frame, **KEYWORDS, b=4)
    points, rows = found.to_pandas(), found.rows()
    assert rows["price"].tolist() == points["price"].tolist() == frame["price"].iloc[points["position"]].tolist()
    assert rows["range"].tolist() == points["range"].tolist()
    assert (pd.to_datetime(rows.index) >= points["first"]).all()


def test_the_ends_compare_with_the_frames_own_values():
    days = pd.date_range("2024-03-29", periods=4, tz="Europe/Berlin")
    for column in (days, days.tz_localize(None), [0.5, 1, 2, 3], list("abcd")):
        frame = pd.DataFrame({"by": column, "price": [1, 1, 5, 5]})
        last = skywander.ranges(frame, by="by", min="price", b=2, margin=0.1).ranges[1]
        assert frame["by"].between(last.first, last.last).tolist() == [False, False, True, True]
