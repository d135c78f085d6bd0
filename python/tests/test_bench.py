"""Generators, decorated variants and result folders."""

import json
import shutil
import sys

import numpy as np
import pandas as pd
import pytest
from support import ROOT, command, command_json, run

import skywander
from skywander import generate


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (lambda: generate.grids(9, 20, seed=3), "grids -n 9 --points 20 --seed 3"),
        (
            lambda: generate.grids(9, 50, skylines_only=True, skyline=4),
            "grids -n 9 --points 50 --skylines-only --skyline 4",
        ),
        (
            lambda: generate.grids(9, 10**6, draw_skylines=True, law="zipf"),
            "grids -n 9 --points 1000000 --draw-skylines --law zipf",
        ),
        (lambda: generate.grids(), "grids"),
        (lambda: generate.graph(3000), "graph -n 3000"),
    ],
)
def test_generated_tables_are_the_commands(made, words, tmp_path):
    command("generate", *words.split(), "--out", tmp_path / "data.parquet")
    pd.testing.assert_frame_equal(made().to_pandas(), pd.read_parquet(tmp_path / "data.parquet"))


def test_generated_points_and_tpch_are_the_commands(tmp_path):
    command("generate", "points", "-n", 500, "-d", 3, "--skyline", 7, "--out", tmp_path / "points.parquet")
    assert (generate.points(500, 3, skyline=7) == pd.read_parquet(tmp_path / "points.parquet").to_numpy()).all()
    command(
        "generate", "tpch", "--scale", 0.002, "--skew", "heavy-key", "--format", "parquet", "--out", tmp_path / "tpch"
    )
    tables = generate.tpch(0.002, skew="heavy-key")
    assert set(tables) == {it.stem for it in (tmp_path / "tpch").iterdir()}
    for name, table in tables.items():
        pd.testing.assert_frame_equal(table.to_arrow().to_pandas(), pd.read_parquet(tmp_path / f"tpch/{name}.parquet"))


def test_a_decorated_variant_is_verified_and_measured(tmp_path):
    variants = shutil.copytree(ROOT / "examples/decorated", tmp_path / "mine") / "variants.toml"
    command("figures", "lens-runtime", "--profile", "smoke", "--variants", variants, "--out", tmp_path)
    results = skywander.results(tmp_path)
    rows = results["lens-runtime"].to_pandas()
    assert len(rows) == len(pd.read_csv(tmp_path / "results/lens-runtime.csv"))
    own = rows[rows["variant"] == "sorted"]
    assert len(own) and (own["status"] == "ok").all() and (own["seconds"] > 0).all()
    assert "data:image/svg+xml" in results["lens-runtime"]._repr_html_()
    checked = command_json("check", tmp_path)["claims"]
    assert [claim for it in results.values() for claim in it.claims] == checked


def test_a_variant_for_ranges_answers_on_standard_output_even_if_it_prints(tmp_path):
    script = (ROOT / "examples/decorated/jumps.py").read_text().replace("    best =", "    print('hello')\n    best =")
    request = {"protocol": 1, "problem": "ranges", "b": 2, "reference": [10, 10], "skylines": [[[1, 5]], [[2, 1]], []]}
    done = run(sys.executable, "-c", script, input=json.dumps(request))
    assert json.loads(done.stdout)["sizes"] == [2, 1] and done.stderr == "hello\n"


def test_a_variant_gets_what_it_has_parameters_for(tmp_path):
    np.array([[2.0, 1.0], [1.0, 2.0]]).tofile(tmp_path / "rows")
    seen = []

    @skywander.variant("skyline")
    def careless(rows, threads, m=0):
        seen.append((rows[0, 0], threads, m))
        rows[:] = 0
        return {"skyline": np.array([True, True]), "counters": {"probes": 1}}

    request = {"protocol": 1, "problem": "skyline", "rows": 2, "dimensions": 2, "file": tmp_path / "rows"}
    answer = careless.answer(request | {"threads": 3, "repeat_seconds": 100, "params": {"m": 8}})
    assert seen == [(2, 3, 8)] * 25
    assert answer["skyline"].tolist() == [0, 1] and answer["counters"] == {"probes": 1} and answer["seconds"] >= 0


def test_a_variant_that_returns_something_else_is_told_so(tmp_path):
    np.zeros((3, 2)).tofile(tmp_path / "rows")
    request = {
        "protocol": 1,
        "problem": "skyline",
        "rows": 3,
        "dimensions": 2,
        "file": tmp_path / "rows",
        "repeat_seconds": 0,
    }

    def answer(result):
        return skywander.variant("skyline")(lambda rows, **fields: fields["dimensions"] and result).answer(request)

    assert answer(np.where([True, False, True]))["skyline"].tolist() == [0, 2]
    for result in (None, {"rows": [0]}, [1, 1, 0], np.zeros((3, 2)), [True]):
        with pytest.raises(skywander.SettingError, match="`skyline`"):
            answer(result)


def test_a_join_variant_gets_arrays_and_skips_a_budget_that_it_does_not_know(tmp_path):
    (tmp_path / "t.csv").write_text("key,value\na,1\n,2\n")

    @skywander.variant("join")
    def total(tables, query, seed):
        assert tables["t"]["key"].tolist() == ["a", None]
        return [{"key": [], "aggregates": [{"estimate": tables["t"]["value"].sum() + seed}]}]

    request = {
        "protocol": 1,
        "problem": "join",
        "tables": {"t": str(tmp_path / "t.csv")},
        "query": {},
        "seeds": [0, 10],
    }
    runs = total.answer(request | {"max_walks": None})["runs"]
    assert [run["groups"][0]["aggregates"][0]["estimate"] for run in runs] == [3, 13]
    assert "max_walks" in total.answer(request | {"max_walks": 5})["skipped"]


def test_a_result_folder_of_the_first_format_opens():
    folder = next(it.parent for it in (ROOT / "tests/formats/1").rglob("results") if it.is_dir())
    opened = skywander.results(folder)
    assert set(opened) == {it.stem for it in (folder / "results").glob("*.csv")} != set()
