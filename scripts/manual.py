"""Rewrites the manual's measured tables from results/, and from full/results/ for names that start with `full/`.

Each follows `<!-- results: NAME -->`, `<!-- claims|headlines: SELECTION -->`, `<!-- scorecard: papers|targets -->`,
`<!-- profile: full -->` or `<!-- python: targets|sizes -->`, which is from python/bench/results.csv, and ends at
`<!-- end -->`.
The one argument is the skywander program.
"""

import csv
import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterable
from math import ceil
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

ROOT = Path(__file__).parent.parent
Row = dict[str, str]
Cell = Callable[[list[Row]], str]


def table(header: Iterable[str], lines: Iterable[Iterable[str]]) -> str:
    names = list(header)
    return "\n".join(f"| {' | '.join(line)} |" for line in [names, ["---"] * len(names), *lines])


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def chosen(rows: list[Row], wanted: Row) -> list[Row]:
    return [row for row in rows if all(row[column] == value for column, value in wanted.items())]


def measure(column: str, variant: str, scale: float = 1, **wanted: str) -> Cell:
    """The median, or why there is none."""

    def cell(rows: list[Row]) -> str:
        rows = chosen(rows, {"variant": variant, **wanted})
        values = [float(row[column]) for row in rows if row["status"] == "ok"]
        return number(scale * median(values)) if values else rows[0]["status"] if rows else "not run"

    return cell


def held(variant: str) -> Cell:
    """How often a list holds, or without groups, an interval."""
    return lambda rows: measure("set_coverage" if "GROUP BY" in rows[0]["sql"] else "coverage", variant, 100)(rows)


def lead(column: str, peers: list[str], threads: str | None = "1") -> Cell:
    """The faster peer's time over that of `auto`."""

    def cell(rows: list[Row]) -> str:
        verified = chosen(rows, {"status": "ok"} | ({"threads": threads} if threads else {}))
        times = {name: [float(row[column]) for row in chosen(verified, {"variant": name})] for name in [*peers, "auto"]}
        theirs = [median(times[name]) for name in peers if times[name]]
        return f"{number(min(theirs) / median(times['auto']))}×" if theirs and times["auto"] else ""

    return cell


def against_the_limit(dimensions: str) -> Cell:
    """The lead of `auto` over our next best algorithm, and its time in plain passes."""

    def cell(rows: list[Row]) -> str:
        rows = chosen(rows, {"dimensions": dimensions, "status": "ok"})
        if not rows:
            return ""
        slowest_first = sorted(rows, key=lambda row: -float(row["seconds"]))
        best = {row["variant"]: float(row["seconds"]) for row in slowest_first}
        own, limit = best.pop("auto"), best.pop("pass")
        passes = f"{own / limit:.1f}"
        is_missed = int(rows[0]["skyline_size"]) < 1000 and own > 3 * limit
        return f"{min(best.values()) / own:.1f}× / {f'**{passes}**' if is_missed else passes}"

    return cell


def side_by_side(column: str) -> dict[str, Cell]:
    """The milliseconds of whole commands, which run on two threads."""
    names = {"DuckDB": "duckdb", "`auto`": "auto", "`exact`": "exact"}
    return {label: measure(column, who, 1000) for label, who in names.items()} | {"lead": lead(column, ["duckdb"], "2")}


def queries_to_pay(rows: list[Row]) -> str:
    """The fewest runs of a query that take no longer with a store, building included, than without."""
    ours = chosen(rows, {"variant": "auto", "status": "ok"})
    build, stored, files = (median(float(row[f"{it}_seconds"]) for row in ours) for it in ["build", "stored", "files"])
    return f"{max(1, ceil((build - stored) / (files - stored)))} queries" if stored < files else "never"


def pivot(experiment: str, keys: list[str], columns: dict[str, Cell], **wanted: str) -> str:
    groups: dict[tuple[str, ...], list[Row]] = {}
    folder, _, name = experiment.rpartition("/")
    with (ROOT / folder / f"results/{name}.csv").open(newline="") as file:
        for row in chosen(list(csv.DictReader(file)), wanted):
            labels = (f"{int(row[key]):,}" if row[key].isdigit() else row[key] for key in keys)
            groups.setdefault(tuple(labels), []).append(row)
    return table(
        [*keys, *columns], ([*key, *(cell(rows) for cell in columns.values())] for key, rows in groups.items())
    )


def named(experiment: str) -> str:
    return f"`{experiment.removeprefix('full/')}`" + (", full" if "/" in experiment else "")


def command(experiment: str) -> str:
    in_full = " --profile full --out full" if "/" in experiment else ""
    return f"`skywander figures {experiment.removeprefix('full/')}{in_full}`"


def claims(judged: list[Row], selection: str, heading: str = "experiment", label: Callable[[str], str] = named) -> str:
    """Our targets. `selection` lists experiments with `;` between them, each with optional `: words` of its claim."""
    targets = [claim for claim in judged if claim["source"] == "ours"]
    lines = []
    for entry in selection.split("; "):
        experiment, _, words = entry.partition(": ")
        found = [claim for claim in targets if claim["experiment"] == experiment and words in claim["claim"]]
        if not found:
            sys.exit(f"No target of ours matches `{entry}`.")
        for claim in found:
            result = {"missed": "**missed**", "not-run": "not run"}.get(claim["standing"], claim["standing"])
            lines.append([label(experiment), claim["claim"], claim["measured"] or "", result])
    return table([heading, "target", "measured", "result"], lines)


def scorecard(checked: dict[str, Any], part: str) -> str:
    if part == "papers":
        columns = ["paper", "reproduced", "differs", "undecided", "not_run"]
        lines = ([str(paper[column]) for column in columns] for paper in checked["papers"])
        return table((column.replace("_", " ") for column in columns), lines)
    counts = "{met} are met, {missed} missed, {undecided} undecided, and {not_run} not run"
    return f"Of our own targets and controls, {counts.format_map(checked['targets'])}."


def run_times() -> str:
    """By problem, with its three slowest experiments. Those that start peers stand apart."""
    groups: dict[str, dict[str, float]] = {}
    for file in sorted(ROOT.glob("results/*.json")):
        seconds = json.loads(file.read_text()).get("run_seconds")
        if seconds is None:
            sys.exit(f"{file.stem} was resumed, so its time is not known. Run it again with --fresh.")
        family = "with peers" if file.stem.endswith(("-peers", "-graphs", "-layers")) else file.stem.partition("-")[0]
        groups.setdefault(family, {})[file.stem] = seconds

    def line(family: str, times: dict[str, float]) -> list[str]:
        slowest = sorted(times, key=times.__getitem__, reverse=True)[:3]
        return [family, f"{sum(times.values()):.0f}", ", ".join(f"`{name}` {times[name]:.0f}" for name in slowest)]

    return table(["experiments", "seconds", "the slowest"], (line(*group) for group in sorted(groups.items())))


def full_profile(default: list[Row], full: list[Row]) -> str:
    """Each experiment that has been run in it, with its cost, and the claims that it judges otherwise."""
    verdicts = {(claim["experiment"], claim["claim"]): claim["verdict"] for claim in default}

    def line(file: Path) -> list[str]:
        seconds = json.loads(file.read_text()).get("run_seconds")
        with file.with_suffix(".csv").open(newline="") as results:
            megabytes = max(float(row["peak_memory_mb"] or 0) for row in csv.DictReader(results))
        own = [claim for claim in full if claim["experiment"] == file.stem]
        outcomes = {"reproduced": "passes", "differs": "fails"}
        changed = [
            f"{claim['claim']} ({claim['standing']}): {outcomes[claim['verdict']]} only here"
            for claim in own
            if {claim["verdict"], verdicts[file.stem, claim["claim"]]} == outcomes.keys()
        ]
        time = number(seconds) if seconds else "resumed"
        return [f"`{file.stem}`", time, number(megabytes), str(len(own)), "; ".join(changed) or "none"]

    header = ["experiment", "seconds", "largest cell (MB)", "claims", "other verdicts than by default"]
    return table(header, map(line, sorted(ROOT.glob("full/results/*.json"))))


def measured(name: str) -> str:
    match name:
        case "run times":
            return run_times()
        case "ranges-scale":
            cases = [("online", 10_000), ("hull", 10_000), ("hull", 100_000), ("greedy", 100_000)]
            return pivot(name, ["data"], {f"`{who}`, n = {n:,}": measure("seconds", who, n=str(n)) for who, n in cases})
        case "lens-peers":
            columns = {
                "skyline": measure("skyline_size", "auto"),
                "`auto`": measure("seconds", "auto", 1000, threads="1"),
            }
            columns["2 threads"] = measure("seconds", "auto", 1000, threads="2")
            columns |= {f"`{who}`": measure("seconds", who, 1000) for who in ["bskytree", "moocore", "paretoset"]}
            columns["plain pass"] = measure("seconds", "pass", 1000)
            return pivot(
                name, ["rows", "data", "dimensions"], columns | {"lead": lead("seconds", ["moocore", "paretoset"])}
            )
        case "lens-small" | "full/lens-small":
            columns = {f"{goals} goals": against_the_limit(str(goals)) for goals in [2, 3, 4, 8, 12, 16]}
            return pivot(name, ["data", "rows"], columns)
        case "full/lens-layers":
            columns = {"layers": measure("layers", "auto")}
            columns |= {f"`{who}`": measure("seconds", who, 1000) for who in ["auto", "moocore"]}
            return pivot(name, ["rows", "data", "dimensions"], columns | {"lead": lead("seconds", ["moocore"], None)})
        case "lens-groups":
            labels = {"10,000 groups": "seconds", "one skyline": "skyline_seconds", "one sort": "sort_seconds"}
            columns = {label: measure(column, "auto", 1000) for label, column in labels.items()}
            return pivot(name, ["data", "dimensions"], columns)
        case "join-peers" | "full/join-peers":
            return pivot(name, ["case"], side_by_side("files_seconds"))
        case "full/join-graphs":
            return pivot(
                name, ["case", "exponent"], side_by_side("files_seconds") | {"walks": measure("walks", "auto")}
            )
        case "full/join-peers stored":
            columns = side_by_side("stored_seconds") | {"first estimate": measure("first_seconds", "auto", 1000)}
            columns |= {"cold": measure("cold_seconds", "auto", 1000)}
            columns |= {"DuckDB, cold": measure("cold_seconds", "duckdb", 1000)}
            return pivot(name.split()[0], ["case"], columns)
        case "full/join-peers cost":
            columns = {"first query (s)": measure("build_seconds", "auto")}
            columns |= {"DuckDB's import (s)": measure("build_seconds", "duckdb")}
            columns |= {"store (MB)": measure("store_mb", "auto"), "DuckDB's file (MB)": measure("store_mb", "duckdb")}
            return pivot(name.split()[0], ["case"], columns | {"paid after": queries_to_pay})
        case "join-coverage":
            columns = {f"`{who}`": measure("coverage", who, 100) for who in ["wj", "swj", "sampled", "auto"]}
            columns |= {"`auto` was exact": measure("exact_share", "auto", 100)}
            columns |= {f"`{who}`": measure("coverage", who, 100) for who in ["sampled-stored", "auto-stored"]}
            return pivot(name, ["case"], columns, pattern="")
        case "join-coverage clustered":
            patterns = ["zero-keys", "edge", "high-keys", "late-step", "sorted", "heavy-tail", "rare-rows"]
            columns = {f"`{pattern}`": measure("coverage", "sampled", 100, pattern=pattern) for pattern in patterns}
            return pivot("join-coverage", ["case"], columns, data="clustered")
        case "join-lists":
            columns = {f"`{who}`": held(who) for who in ["swj", "sampled", "auto"]}
            return pivot(name, ["case"], columns | {"`auto` was exact": measure("exact_share", "auto", 100)})
        case "join-tpch":
            samplers = ["wj", "swj", "auto"]
            columns = {"DuckDB": measure("query_seconds", "duckdb", 1000)}
            columns |= {f"`{who}`": measure("query_seconds", who, 1000) for who in samplers}
            columns |= {f"error of `{who}`": measure("actual_error", who, 100) for who in samplers}
            return pivot(name, ["tpch_query"], columns)
        case "join-ablation walks" | "join-ablation rows_read":
            experiment, column = name.split()
            variants = [
                "swj",
                "auto",
                "sampled",
                "no-order",
                "no-worst-first",
                "no-counts",
                "no-sums",
                "no-intersections",
            ]
            return pivot(experiment, ["case"], {f"`{who}`": measure(column, who) for who in variants})
    sys.exit(f"There is no table `{name}`.")


def python_race(part: str) -> str:
    """The wheel's targets, or its leads by the number of rows."""
    with open(ROOT / "python/bench/results.csv", newline="") as file:
        lines = list(csv.DictReader(file))
    imports = {line["tool"]: float(line["seconds"]) for line in chosen(lines, {"call": "import"})}
    cases: dict[tuple[int, str], dict[str, float]] = {}
    for line in chosen(lines, {"call": "is_skyline"}):
        name = f"{line['data']}, {line['dimensions']} goals{', maximised' if line['is_maximised'] == 'True' else ''}"
        cases.setdefault((int(line["rows"]), name), {})[line["tool"]] = float(line["seconds"])

    def leads(sizes: list[int], peers: list[str]) -> dict[tuple[int, str], float]:
        own = {case: times for case, times in cases.items() if case[0] in sizes}
        return {case: min(times[peer] for peer in peers) / times["skywander"] for case, times in own.items()}

    def target(text: str, found: dict[tuple[int, str], float]) -> list[str]:
        (rows, name), least = min(found.items(), key=lambda it: it[1])
        result = "met" if least >= 1 else "**missed**"
        return [text, f"{number(least)}× at least, in {len(found)} cases ({rows:,} rows, {name})", result]

    both, (smallest, *larger) = ["moocore", "paretoset"], sorted({rows for rows, _ in cases})
    if part == "targets":
        share = imports["skywander"] / imports["numpy"]
        of_import = f"{number(share)}× ({number(1000 * imports['skywander'])} ms)"
        return table(
            ["target", "measured", "result"],
            [
                target("`is_skyline` is ahead of the faster peer from 1,000 rows up", leads(larger, both)),
                target("On 100 rows it is no slower than moocore", leads([smallest], ["moocore"])),
                [
                    "`import skywander` takes at most half of NumPy's time",
                    of_import,
                    "met" if share <= 0.5 else "**missed**",
                ],
            ],
        )

    def of_size(rows: int) -> list[str]:
        own = median(times["skywander"] for case, times in cases.items() if case[0] == rows)
        found = list(leads([rows], both).values())
        return [f"{rows:,}", number(1000 * own), *(f"{number(it(found))}×" for it in (min, geometric_mean, max))]

    header = ["rows", "median time (ms)", "least lead over the faster peer", "geometric mean", "greatest"]
    return table(header, map(of_size, [smallest, *larger]))


def check(folder: Path) -> dict[str, Any]:
    # It exits 1 on a changed verdict, which the tables should show too.
    printed = subprocess.run([sys.argv[1], "check", folder, "--json"], stdout=subprocess.PIPE).stdout
    return dict(json.loads(printed))


def main() -> None:
    checked, full = check(ROOT), check(ROOT / "full")["claims"]
    in_full = [claim | {"experiment": f"full/{claim['experiment']}"} for claim in full]
    writers: dict[str, Callable[[str], str]] = {
        "results": measured,
        "claims": lambda selection: claims(checked["claims"] + in_full, selection),
        "headlines": lambda selection: claims(checked["claims"] + in_full, selection, "command", command),
        "profile": lambda _: full_profile(checked["claims"], full),
        "python": python_race,
        "scorecard": lambda part: scorecard(checked, part),
    }

    def renewed(block: re.Match[str]) -> str:
        kind, name = block[1], block[2]
        return f"<!-- {kind}: {name} -->\n{writers[kind](name)}\n<!-- end -->"

    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        text = re.sub(r"<!-- (\w+): (.*?) -->.*?<!-- end -->", renewed, page.read_text(), flags=re.S)
        draft = page.with_suffix(".draft")
        draft.write_text(text)
        draft.replace(page)


if __name__ == "__main__":
    main()
