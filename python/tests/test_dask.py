"""On a real cluster of worker processes, on loopback."""

import os
import signal

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster, get_worker

import skywander

pytestmark = pytest.mark.filterwarnings("ignore::skywander.DataWarning")
GOALS = {"min": ["x", "y"], "max": "z"}


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(processes=True, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def frame():
    """With ties across partitions, and partitions in which every row lacks a goal."""
    rng = np.random.default_rng(5)
    frame = pd.DataFrame(skywander.generate.points(20_000, 3).round(2), columns=["x", "y", "z"])
    frame["when"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 200 * 86400, len(frame)), "s")
    frame["city"] = rng.choice(["Bern", "Graz", None], len(frame))
    frame.loc[2000:5000, "x"] = np.nan
    return frame


@pytest.mark.parametrize(
    "keywords",
    [{}, {"group_by": "city", "layers": 2}, {"where": "city = 'Bern'", "show": "y > 0.1", "tolerance": {"x": 0.1}}],
)
def test_a_skyline_is_that_of_the_whole_frame(client, frame, keywords):
    parts = dd.from_pandas(frame, npartitions=13)
    with pytest.warns(skywander.DataWarning, match="skipped [0-9,]+ rows"):
        found = skywander.dask.skyline(parts, **GOALS, **keywords, split_every=3)
    pd.testing.assert_frame_equal(found, skywander.skyline(parts.compute(), **GOALS, **keywords))


@pytest.mark.parametrize("goals", [GOALS, {"min": ["x", "y"], "margin": 0.1, "where": "z < 0.5"}])
def test_ranges_are_those_of_the_whole_frame(client, frame, goals):
    keywords = {"by": "when", "every": "week", "b": 4, "group_by": "city"} | goals
    found = skywander.dask.ranges(dd.from_pandas(frame, npartitions=13), **keywords, split_every=3)
    expected = skywander.ranges(frame, **keywords)
    assert list(found) == list(expected)
    for it, same in zip(found.values(), expected.values(), strict=True):
        for field in ("loss", "distortion", "reference", "used_rows", "skipped_rows"):
            assert getattr(it, field) == getattr(same, field), field
        assert [each._replace(positions=[]) for each in it.ranges] == [
            each._replace(positions=[]) for each in same.ranges
        ]
        assert it.rows().index.tolist() == same.rows().index.tolist()


def test_only_fronts_cross_the_network(client):
    def partition(seed):
        return pd.DataFrame(skywander.generate.points(200_000, 2, distribution="independent", seed=seed))

    def sent_by_worker(dask_worker):
        return dask_worker.transfer_outgoing_bytes_total

    before = sum(client.run(sent_by_worker).values())
    found = skywander.dask.skyline(dd.from_map(partition, range(8)), min=[0, 1], split_every=2)
    sent = sum(client.run(sent_by_worker).values()) - before
    assert 0 < sent < partition(0).memory_usage().sum() / 10
    pd.testing.assert_frame_equal(found, skywander.skyline(pd.concat(map(partition, range(8))), min=[0, 1]))


def test_a_worker_is_killed_on_the_way(client, frame, tmp_path):
    def partition(index):
        # The first worker to get here has fronts of other partitions, which die with it.
        is_late = len(get_worker().data) > 0
        if is_late and not (tmp_path / "killed").exists():
            (tmp_path / "killed").write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return frame.iloc[index * 1000 : (index + 1) * 1000]

    parts = dd.from_map(partition, range(20), meta=frame.iloc[:0])
    found = skywander.dask.skyline(parts, **GOALS)
    assert found.index.tolist() == skywander.skyline(frame, **GOALS).index.tolist()
    assert int((tmp_path / "killed").read_text()) not in client.run(os.getpid).values()


def test_a_partitions_warning_reaches_the_caller(client):
    parts = dd.from_pandas(pd.DataFrame({"x": [1, 2, 2**60 + 1, 2**60]}), npartitions=2)
    with pytest.warns(skywander.DataWarning, match="more digits"):
        assert skywander.dask.skyline(parts, min="x").index.tolist() == [0]


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"min": "x", "pick": 3}, skywander.SettingError, "`pick`"),
        ({"min": "w"}, skywander.NoSuchColumnError, "`w`"),
        ({"min": "city"}, skywander.ColumnError, "partitions"),
        ({"min": "CITY * 2"}, skywander.ColumnError, "partitions"),
        ({"min": "x", "where": "y > 0 AND \"city\" > '50'"}, skywander.ColumnError, "partitions"),
        ({"min": "x", "show": "city = 5"}, skywander.ColumnError, "partitions"),
        ({"min": "x", "where": "x > 2"}, skywander.NoRowsError, "`where`"),
    ],
)
def test_what_cannot_be_merged_is_refused(client, frame, keywords, error, words):
    with pytest.raises(error, match=words):
        skywander.dask.skyline(dd.from_pandas(frame, npartitions=3), **keywords)
