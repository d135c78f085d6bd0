"""Exceptions, warnings, threads, Ctrl-C and forks."""

import pickle
import re
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
from support import PLAYERS, python

import skywander
from skywander import _native

FRAME = pd.DataFrame({"day": ["01/02/2024", "02/03/2024"], "price": [1, 2], "size": ["S", "L"]})
SUM = "SELECT SUM(price) FROM t"


def skyline(**keywords):
    return lambda: skywander.skyline(FRAME, **{"min": "price"} | keywords)


def ranges(**keywords):
    return lambda: skywander.ranges(FRAME, **{"by": "size", "min": "price", "b": 1} | keywords)


def query(sql=SUM, **keywords):
    return lambda: skywander.query(sql, **{"tables": {"t": FRAME}} | keywords)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (skyline(min=()), skywander.SettingError, '`min="COLUMN"`'),
        (skyline(min="prize"), skywander.NoSuchColumnError, "`prize`.*`price`"),
        (skyline(min=FRAME["price"]), TypeError, "`min`"),
        (skyline(min="size"), skywander.ColumnError, r'`order=\{"size": \['),
        (skyline(where="price >"), skywander.SqlError, "`where`"),
        (skyline(where="price > 5"), skywander.NoRowsError, "`where`"),
        (skyline(pick=0), ValueError, "`pick`"),
        (skyline(pick=1.5), TypeError, "`pick`"),
        (skyline(pick=10**30), ValueError, "`pick`"),
        (skyline(layers="some"), ValueError, "`layers`"),
        (skyline(weight={"size": 1}), skywander.SettingError, "`weight`"),
        (skyline(weight={"price": float("nan")}), ValueError, "`weight"),
        (skyline(tolerance=5), TypeError, "`tolerance`.*dict"),
        (skyline(tolerance={"price": "much"}), ValueError, "`tolerance`"),
        (skyline(order={"size": "SL"}), TypeError, "`order"),
        (skyline(algorithm="fast"), ValueError, "algorithm `fast`"),
        (skyline(groupby="size"), TypeError, "Did you mean `group_by`"),
        (skyline(why="a"), TypeError, "skywander.front"),
        (skyline(decimal="dot and comma"), ValueError, "`decimal`"),
        (skyline(plot="front.gif"), ValueError, ".svg, .png or .pdf"),
        (skyline(where="\ud800"), ValueError, "`where`"),
        (ranges(by="day"), skywander.ColumnError, '`date_format="dmy"`'),
        (ranges(b=None), ValueError, "`b=5`"),
        (ranges(b=-1), ValueError, "`b`"),
        (ranges(every="sometimes"), ValueError, "`every"),
        (ranges(reference={"size": 1}), ValueError, "`reference`"),
        (ranges(margin="wide"), ValueError, "`margin`"),
        (query("SELECT SUM(prize) FROM t"), skywander.SqlError, "prize"),
        (query(error=-1), ValueError, "`error`"),
        (query(confidence=2), ValueError, "confidence"),
        (query(tables={}), ValueError, "`tables`"),
        (query(tables={"t": 5}), TypeError, r"`tables\['t'\]`"),
        (query(store=PLAYERS), skywander.FileError, "`store`"),
        (lambda: skywander.skyline("no-such.csv", min="a"), OSError, "no-such.csv"),
        (lambda: skywander.skyline(FRAME["price"], min="price"), TypeError, "`table`"),
        (lambda: skywander.skyline({"a": [1], "b": []}, min="a"), ValueError, "one length"),
        (lambda: skywander.generate.points(10**12), skywander.TooLargeError, "`rows`"),
        (lambda: skywander.generate.grids(law="odd"), ValueError, "`law`"),
        (lambda: skywander.results("no-such-folder"), skywander.Error, "no-such-folder.*`skywander figures`"),
        (lambda: skywander.explore(FRAME, page="home"), ValueError, "`page`"),
    ],
)
def test_bad_input_raises_a_typed_exception_that_names_no_flag(call, error, words):
    with pytest.raises(error, match=words) as raised:
        call()
    assert isinstance(raised.value, skywander.Error)
    assert not re.search(r"--[a-z]|`\.[a-z_]+\(", str(raised.value))
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_a_readers_warning_points_at_the_callers_line(tmp_path, capfd):
    (tmp_path / "rents.csv").write_text("flat,rent\n" + "a,900\n" * 9 + "b,POA\n")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        skywander.skyline(tmp_path / "rents.csv", min="rent")
    assert any("POA" in str(it.message) for it in caught)
    assert {(it.category, it.filename) for it in caught} == {(skywander.DataWarning, __file__)}
    assert capfd.readouterr() == ("", "")
    with pytest.warns(skywander.DataWarning, match="skipped 1 row"):
        assert len(skywander.skyline(tmp_path / "rents.csv", min="rent", missing=["POA"])) == 9


def test_a_panic_is_an_ordinary_exception():
    with pytest.raises(skywander.InternalError, match="on purpose"):
        _native.panic_on_purpose("on purpose")
    assert len(skywander.skyline(FRAME, min="price")) == 1


# Each would run for minutes.
LONG_WORK = {
    "is_skyline": "skywander.is_skyline(points(1_000_000, 24), threads=1)",
    "layers": "skywander.layers(points(1_500_000, 24), threads=1)",
    "skyline": "skywander.skyline(points(400_000, 8), min=range(8), algorithm='naive')",
    "ranges": "skywander.ranges(points(150_000, 3), by=0, min=[1, 2], b=20, algorithm='online')",
    "query": "skywander.query('SELECT SUM(x) FROM t', {'t': {'x': points(1000)[:, 0]}}, algorithm='wj', error=0)",
}


@pytest.mark.parametrize("name", LONG_WORK)
def test_other_threads_run_during_long_work_and_ctrl_c_stops_it(name):
    """The signal comes from a Python thread, which could not send it if the work held the GIL."""
    code = f"""
import os, signal, threading, time, skywander
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(start):
    while time.process_time() < start + 0.7:
        time.sleep(0.02)
    os.kill(os.getpid(), signal.SIGINT)
def points(*shape):
    made = skywander.generate.points(*shape)
    threading.Thread(target=interrupt, args=[time.process_time()]).start()
    return made
try:
    {LONG_WORK[name]}
except KeyboardInterrupt:
    # The work has stopped once the process takes no more time.
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.005:
            print("stopped", skywander.is_skyline(skywander.generate.points(50_000, 3)).any())
            break
"""
    done = python(code)
    assert (done.stdout, done.stderr) == ("stopped True\n", "")


def test_threads_may_ask_at_once():
    frames = [pd.DataFrame(skywander.generate.points(20_000, 3, seed=it)) for it in range(6)]
    found = {}

    def ask(index):
        found[index] = skywander.front(frames[index], min=[0, 1, 2]).positions

    threads = [threading.Thread(target=ask, args=[it]) for it in range(len(frames))]
    for thread in threads:
        thread.start()
    for index, thread in enumerate(threads):
        thread.join()
        assert (found[index] == np.flatnonzero(skywander.is_skyline(frames[index]))).all()


def test_short_threads_leave_little_behind():
    code = """
import numpy as np, resource, threading, skywander
def peak_after(threads):
    for _ in range(threads):
        thread = threading.Thread(target=skywander.is_skyline, args=[np.ones((9, 2))])
        thread.start()
        thread.join()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(-peak_after(500) + peak_after(3000))
"""
    assert int(python(code).stdout) < 5000


def test_columns_are_converted_on_the_callers_thread_whose_interrupt_ends_the_call():
    class Cell:
        def __str__(self):
            assert threading.current_thread() is threading.main_thread()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        skywander.skyline({"a": [Cell()]}, min="a")


def test_a_forked_process_has_threads_of_its_own():
    code = """
import multiprocessing, skywander
def sizes(_):
    return [int(skywander.is_skyline(skywander.generate.points(rows, 4)).sum()) for rows in (900, 50_000)]
expected = sizes(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map_async(sizes, [0, 1]).get(120) == [expected] * 2
"""
    python(code)
