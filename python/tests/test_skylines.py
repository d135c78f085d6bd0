"""The same answers as the command."""

import datetime as dt

import pandas as pd
import pytest
from support import PLAYERS, command_json

import skywander

GOALS = ["--max", "HR", "--max", "SB", "--min", "AB", "--id", "Player"]
KEYWORDS = {"max": ["HR", "SB"], "min": "AB", "id": "Player"}


@pytest.fixture(scope="module", params=["path", "frame"])
def players(request):
    return PLAYERS if request.param == "path" else pd.read_csv(PLAYERS)


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({}, []),
        ({"where": "BB > 30", "show": "HR > 20", "algorithm": "bnl"}, ["--where", "BB > 30", "--show", "HR > 20"]),
        ({"layers": 3, "group_by": "Team"}, ["--layers", 3, "--group-by", "Team"]),
        ({"layers": "all", "explain": True}, ["--layers", "all", "--explain"]),
        ({"pick": 3, "weight": {"HR": 2.5}}, ["--pick", 3, "--weight", "HR=2.5"]),
        ({"tolerance": {"AB": 20}, "all_rows": True}, ["--tolerance", "AB=20", "--all-rows"]),
        ({"near": {"BB / 2": 20.5}}, ["--near", "BB / 2=20.5"]),
    ],
)
def test_rows_and_what_the_steps_say_of_them(players, keywords, flags):
    expected = command_json("skyline", PLAYERS, *GOALS, *flags)
    found = skywander.front(players, **KEYWORDS, **keywords)
    rows = found.rows if isinstance(found.rows, pd.DataFrame) else found.rows.to_pandas()
    assert (found.positions + 1).tolist() == [it["row"] for it in expected["skyline"]]
    assert rows["Player"].tolist() == [it["id"] for it in expected["skyline"]]
    steps = {"pick", "adds", "score", "dominates", "kept"} & set(expected["skyline"][0])
    for step in steps | ({"layer"} if {"layers", "all_rows"} & set(keywords) else set()):
        assert rows[step].tolist() == [it[step] for it in expected["skyline"]]
    assert (found.used_rows, found.hidden_rows) == (expected["rows"], expected["hidden_rows"])
    assert found.reference == expected["reference"]
    for group, same in zip(found.groups, expected.get("groups", [expected]), strict=True):
        assert (group.hypervolume, group.skyline_rows) == (same["hypervolume"], same["skyline_rows"])
        assert list(group.key) == same.get("group", [])
    assert rows["Player"].iloc[0] in repr(found)


def test_the_winner_and_its_leeway(players):
    expected = command_json("skyline", PLAYERS, *GOALS, "--pick", 5, "--weight", "HR=2")
    (group,) = skywander.front(players, **KEYWORDS, pick=5, weight={"HR": 2}).groups
    assert (group.winner.id, group.covered_rows) == (expected["winner"]["id"], expected["pick"]["covered_rows"])
    for goal, same in expected["weights"].items():
        weight, low, high, *winners = group.weights[goal]
        assert (weight, low, high) == (same["weight"], same["low"], same["high"])
        assert [it and it.id for it in winners] == [
            same[it] and same[it]["id"] for it in ("winner_below", "winner_above")
        ]


@pytest.mark.parametrize("player", ["Christian Yelich", "Jose Abreu", "Tim Anderson"])
def test_why(players, player):
    expected = command_json("skyline", PLAYERS, *GOALS, "--where", "BB > 20", "--why", player)["why"]
    why = skywander.front(players, **KEYWORDS, where="BB > 20").why(player)
    for field in ("in_skyline", "reason", "ranks", "dominates", "decisive", "layer", "to_enter", "to_leave", "margin"):
        assert getattr(why, field) == expected[field], field
    assert [it.id for it in why.dominated_by] == [it["id"] for it in expected["dominated_by"]]
    assert why.row.values == expected["values"] and player in repr(why)


def test_compare(players):
    found = skywander.front(players, **KEYWORDS)
    names = [found.why(position=int(it)).row.id for it in found.positions[:3]]
    expected = command_json("skyline", PLAYERS, *GOALS, "--compare", ",".join(names))["compare"]
    compared = found.compare(names)
    assert compared.dominates == {it["id"]: it["dominates"] for it in expected["points"]}
    assert list(compared.shared.values()) == [it["shared"] for it in expected["groups"]]
    assert [it + 1 for it in compared.exclusive[names[0]]] == expected["points"][0]["exclusive_rows"]
    assert compared.lead[names[1], names[0]] == expected["differences"][0]["overall"]


def test_rows_go_by_their_label_unless_there_is_an_id():
    frame = pd.DataFrame({"price": [3, 1, 2], "code": [0, 2, 1]}, index=[2, 0, 1])
    assert skywander.front(frame, min="price").why(0).in_skyline
    assert skywander.front(frame, min="price", id="code").why(2).in_skyline
    assert skywander.front(frame.to_numpy(), min=0).why(1).in_skyline
    for row in ({"row": 9}, {"position": 3}):
        with pytest.raises(skywander.RowError):
            skywander.front(frame, min="price").why(**row)


def test_times_and_durations_may_be_given_as_such():
    start = dt.datetime(2024, 5, 1, 12, tzinfo=dt.UTC)
    frame = pd.DataFrame({"when": [start + dt.timedelta(hours=it) for it in (0, 1, 5)], "price": [9, 8, 1]})
    frame["length"] = frame["when"] - start
    in_tokyo = (start + dt.timedelta(hours=1)).astimezone(dt.timezone(dt.timedelta(hours=9)))
    assert skywander.front(frame, near={"when": in_tokyo}).positions.tolist() == [1]
    assert skywander.front(frame, near={"length": dt.timedelta(hours=4)}).positions.tolist() == [2]
    for goal in ("when", "length"):
        assert len(skywander.front(frame, min=[goal, "price"], tolerance={goal: dt.timedelta(hours=2)})) == 2
        assert len(skywander.front(frame, min=[goal, "price"], tolerance={goal: dt.timedelta(seconds=2.5)})) == 3
    assert skywander.front(frame, min="when").why(2).to_enter == {"when": start}
    assert skywander.front(frame, min="price", id="when").why(in_tokyo).row.position == 1


def test_figures_are_saved_and_text_stays_text(tmp_path):
    frame = pd.DataFrame({"name": ["<script>a</script>", "$1 or $2\x1b"], "<b>": [1, 2], "y": [2, 1]})
    found = skywander.front(frame, min=["<b>", "y"], id="name", plot=tmp_path / "front.png")
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")
    for it in (found, found.why(position=0), found.compare(frame["name"].tolist())):
        assert "<script>" not in it._repr_html_() and "<b>" not in it._repr_html_()
        assert "\x1b" not in repr(it)
    assert "data:image/svg+xml" in found._repr_html_() and "<script>" not in found.to_svg()
