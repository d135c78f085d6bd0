"""Stubs, docstrings, the manual and the notebook are checked against the installed module."""

import doctest
import importlib
import inspect
import pkgutil
import re
import shutil
import sys
import typing

import nbformat
import pytest
from nbclient import NotebookClient
from support import ENVIRONMENT, ROOT, command, run

import skywander
import skywander.dask

FUNCTIONS = [
    getattr(module, name) for module in (skywander, skywander.generate, skywander.dask) for name in module.__all__
]
CLASSES = [it for it in FUNCTIONS if inspect.isclass(it) and not issubclass(it, Exception)]
FUNCTIONS = [it for it in FUNCTIONS if inspect.isfunction(it)]


def keywords_of(function):
    hints = typing.get_type_hints(function)
    unpacked = typing.get_args(hints["keywords"])[0].__optional_keys__ if "keywords" in hints else set()
    return set(inspect.signature(function).parameters) - {"self", "keywords"} | unpacked


def test_the_stubs_are_those_of_the_module(tmp_path):
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nignore_missing_imports = True\n[mypy-dask.*,polars.*]\nfollow_imports = skip\n"
    )
    run(sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", "mypy.ini", "skywander._native", cwd=tmp_path)


def test_the_examples_in_docstrings_hold():
    modules = [importlib.import_module(f"skywander.{it.name}") for it in pkgutil.iter_modules(skywander.__path__)]
    outcomes = [doctest.testmod(module) for module in modules]
    assert sum(it.failed for it in outcomes) == 0 < sum(it.attempted for it in outcomes)


def test_each_docstring_names_its_keywords_and_no_others():
    methods = [it for cls in CLASSES for name, it in inspect.getmembers(cls, inspect.isfunction) if name[0] != "_"]
    for function in FUNCTIONS + [it for it in methods if it.__module__.startswith("skywander")]:
        text, keywords = inspect.getdoc(function), keywords_of(function)
        listed = set(re.findall(r"^    (\w+): ", text, re.MULTILINE))
        assert listed <= keywords, function
        # One that passes its keywords on says where they are listed.
        others = [it for it in FUNCTIONS if it is not function and f"{it.__name__}`" in text]
        passed_on = set().union(*map(keywords_of, others)) if "keywords" in text else set()
        assert keywords <= listed | set(re.findall(r"`(\w+)`", text)) | passed_on, function


def test_each_class_lists_the_attributes_that_it_has():
    table = {"day": [1, 2], "a": [1, 2], "b": [2, 1]}
    front = skywander.front(table, min=["a", "b"], weight={"a": 1})
    cuts = skywander.ranges(table, by="day", min="a", b=1, margin=0.1, group_by="b")
    estimates = skywander.query("SELECT COUNT(*) FROM t", {"t": table})
    described = skywander.inspect(table)
    answers = [front, front.why(0), front.compare([0, 1]), front.groups[0], cuts, cuts[1], cuts[1].ranges[0]]
    for it in [*answers, estimates, estimates.groups[0], described, described.columns[0]]:
        listed = set(re.findall(r"^    (\w+): ", inspect.getdoc(it), re.MULTILINE))
        own = it._fields if isinstance(it, tuple) else [name for name in vars(it) if not hasattr(type(it), name)]
        assert listed == {name for name in own if name[0] != "_"}, type(it)
        assert repr(it)


@pytest.mark.parametrize(
    ("words", "function", "left_out"),
    [
        ("skyline", skywander.skyline, {"why", "compare"}),
        ("ranges", skywander.ranges, {"ranges", "id", "points"}),
        ("query", skywander.query, {"table"}),
        ("generate points", skywander.generate.points, set()),
        ("generate grids", skywander.generate.grids, set()),
        ("generate graph", skywander.generate.graph, set()),
        ("generate tpch", skywander.generate.tpch, {"table", "column", "format"}),
    ],
)
def test_each_flag_is_a_keyword(words, function, left_out):
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command(*words.split(), "--help").stdout, re.MULTILINE)
    of_printing = {"help", "json", "output", "out", "raw", "csv", "seed"}
    assert {flag.replace("-", "_") for flag in flags} - of_printing - keywords_of(function) == left_out


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples_run(page, tmp_path):
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copytree(ROOT / "results", tmp_path / "results")
    # A variant is a program of its own, which `test_bench.py` runs.
    (tmp_path / "example.py").write_text("\n".join(block for block in blocks if ".main()" not in block))
    assert blocks and run("env", "BROWSER=true", sys.executable, "example.py", cwd=tmp_path).stdout


def test_the_notebook_runs_and_draws(tmp_path):
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute(env=ENVIRONMENT | {"BROWSER": "true"})
    shown = [
        output.get("data", {}).get("text/html", "") for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert sum("data:image/svg+xml" in html for html in shown) >= 2
