import pandas as pd
import polars as pl
import pytest
from support import FLIGHTS, PLANES, command, command_json

import skywander

SQL = "SELECT COUNT(*) AS n, engine, AVG(distance) FROM planes JOIN flights USING (tailnum) GROUP BY engine"
FILES = {"planes": PLANES, "flights": FLIGHTS}
FLAGS = ["--table", f"planes={PLANES}", "--table", f"flights={FLIGHTS}"]


@pytest.fixture(scope="module")
def frames():
    return {"planes": pd.read_csv(PLANES), "flights": pl.read_csv(FLIGHTS)}


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({}, []),
        ({"algorithm": "swj", "error": 0.02, "seed": 7}, ["--algorithm", "swj", "--error", 0.02, "--seed", 7]),
        (
            {"algorithm": "swj", "max_walks": 3000, "confidence": 0.9, "weight": {"Turbo-fan": "high"}},
            ["--algorithm", "swj", "--max-walks", 3000, "--confidence", 0.9, "--weight", "Turbo-fan=high"],
        ),
    ],
)
def test_the_same_estimates_as_the_command(frames, keywords, flags):
    expected = command_json("query", SQL, *FLAGS, *flags)
    for tables in (FILES, frames):
        found = skywander.query(SQL, tables, **keywords)
        assert (found.walks, found.stopped) == (expected["walks"], expected["stopped"])
        for group, same in zip(found.groups, expected["groups"], strict=True):
            assert (list(group.key), group.hits) == (same["key"], same["hits"])
            ends = [(it["estimate"], it["low"], it["high"]) for it in same["aggregates"]]
            assert [it[:3] for it in group.aggregates.values()] == ends


def test_the_frame_is_the_commands_output(frames, tmp_path):
    command("query", SQL, *FLAGS, "--algorithm", "exact", "--output", tmp_path / "out.parquet")
    found = skywander.query(SQL, frames, algorithm="exact")
    pd.testing.assert_frame_equal(found.to_pandas(), pd.read_parquet(tmp_path / "out.parquet"))
    truth = frames["planes"].merge(frames["flights"].to_pandas(), on="tailnum").groupby("engine").size()
    assert dict(found.to_polars().select("engine", "n").rows()) == truth.to_dict()


def test_keys_keep_their_types():
    days = pd.date_range("2024-05-01", periods=2, tz="Asia/Tokyo")
    frame = pd.DataFrame({"day": days, "wait": pd.to_timedelta(["90s", "1h"]), "paid": [False, True]})
    found = skywander.query("SELECT day, wait, paid, COUNT(*) FROM t GROUP BY day, wait, paid", {"t": frame})
    pd.testing.assert_frame_equal(found.to_pandas()[list(frame)], frame)


def test_weights_change_between_estimates(frames):
    run = skywander.watch(SQL, frames, algorithm="swj", error=0, max_walks=400_000, interval=0)
    first = run.advance(2000)
    for group in first.groups[1:]:
        run.set_weight(group, "off")
    *earlier, last = run
    assert earlier and all(it.stopped is None for it in earlier) and last.stopped is not None
    assert [it.walks for it in last.groups[1:]] == [it.walks for it in first.groups[1:]]
    assert last.groups[0].walks > first.groups[0].walks
    assert first.to_pandas()["n"].tolist() == [it.aggregates["n"].estimate for it in first.groups]


def test_a_smaller_error_lets_a_finished_run_go_on(frames):
    run = skywander.watch("SELECT AVG(distance) FROM flights", frames, algorithm="swj")
    walks = list(run)[-1].walks
    assert list(run) == []
    run.set_error(0.01)
    assert list(run)[-1].walks > walks


def test_a_group_is_named_by_its_key():
    frame = pd.DataFrame(
        {"day": pd.to_datetime(["2024-05-01 00:00", "2024-05-01 06:30"] * 500), "shop": ["a, b", None] * 500}
    )
    run = skywander.watch("SELECT day, shop, COUNT(*) FROM t GROUP BY day, shop", {"t": frame}, algorithm="swj")
    for weight, group in enumerate(run.advance(100).groups, 2):
        run.set_weight(group.key, weight)
    assert [it.weight for it in run.estimates().groups] == [2, 3]
    with pytest.raises(skywander.SettingError, match="`weight`"):
        run.set_weight("nobody", 1)


def test_a_store_is_shared_with_the_command(tmp_path, frames):
    first = skywander.query(SQL, FILES, store=tmp_path / "store")
    size = command_json("store", tmp_path / "store")["bytes"]
    command("query", SQL, *FLAGS, "--store", tmp_path / "store")
    assert size > 0 and command_json("store", tmp_path / "store")["bytes"] == size
    assert skywander.query(SQL, FILES | {"planes": frames["planes"]}, store=tmp_path / "store").groups == first.groups
