import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import plain_layers, plain_mask, python

import skywander


def awkward_arrays():
    rng = np.random.default_rng(1)
    for rows in (0, 1, 2, 60, 700):
        for columns in (1, 2, 3, 5, 9):
            yield rng.random((rows, columns))
            yield rng.integers(-1, 2, (rows, columns)) * rng.choice([-1.0, 1.0], (rows, columns))
            yield np.sort(rng.normal(size=(rows, columns)), axis=0).round(1)


def test_masks_and_layers_follow_the_definition():
    rng = np.random.default_rng(2)
    for array in awkward_arrays():
        for maximise in (False, True, rng.random(array.shape[1]) < 0.5):
            turned = np.where(maximise, -array, array)
            assert (skywander.is_skyline(array, maximise) == plain_mask(turned)).all()
            if len(array) < 100:
                assert (skywander.layers(array, maximise) == plain_layers(turned)).all()


@pytest.mark.parametrize("rows", [1500, 8300])
def test_larger_arrays_take_other_threads_to_the_same_answer(rows):
    array = skywander.generate.points(rows, 4).round(2)
    expected = plain_mask(array)
    assert all((skywander.is_skyline(array, threads=threads) == expected).all() for threads in (1, 3))


def test_every_layout_and_type_gives_the_same_mask():
    array = np.random.default_rng(3).integers(0, 20, (300, 3))
    unaligned = np.frombuffer(b"\0" + array.astype(float).tobytes(), offset=1).reshape(array.shape)
    same = [np.asfortranarray(array, float), np.repeat(array, 2, 1).astype(float)[:, ::2], unaligned, array.tolist()]
    same += [array.astype(it) for it in ("i1", "u8", "f2", "f4", ">f8", "g", "M8[D]", "m8[ns]")]
    for it in [*same, pd.DataFrame(array)]:
        assert (skywander.is_skyline(it) == plain_mask(array)).all()


def test_values_that_floats_would_round_keep_their_order():
    close = np.array([[2**62 + 1, 0], [2**62, 0]])
    for it in (close, close.astype("u8"), close.view("M8[ns]")):
        assert skywander.is_skyline(it).tolist() == [False, True]


def test_a_frames_columns_mean_what_they_do_for_skyline():
    frame = pd.DataFrame({"size": pd.Categorical([1, 2, 2], [2, 1], ordered=True), "price": pd.array([5, 5, 6])})
    with pytest.warns(skywander.DataWarning, match="more digits"):
        skywander.is_skyline(pl.DataFrame({"a": [2**60 + 1, 2**60], "b": [1.0, 1.0]}))
    assert skywander.is_skyline(frame).tolist() == [False, True, False]
    assert skywander.layers(frame, maximise=[False, True]).tolist() == [3, 2, 1]
    assert skywander.is_skyline(frame[:0]).tolist() == []


def test_a_span_wider_than_any_float_loses_no_row():
    x = np.linspace(-1, 1, 300) * 1e308
    assert skywander.is_skyline(np.c_[x, -x]).all()


def test_rows_without_a_finite_value_are_skipped_with_a_warning():
    array = np.array([[1, 1], [np.nan, 0], [0, np.inf], [2, 2], [1, np.inf]])
    with pytest.warns(skywander.DataWarning, match="3 rows.*index 1"):
        assert skywander.layers(array).tolist() == [1, 0, 0, 2, 0]
    with pytest.warns(skywander.DataWarning, match="1 row "):
        assert skywander.layers(array, keep_infinite=True).tolist() == [1, 0, 1, 2, 2]
    with pytest.warns(skywander.DataWarning, match="1 row "):
        assert skywander.is_skyline(np.ma.array([[0], [1]], mask=[[True], [False]])).tolist() == [False, True]
    with pytest.warns(skywander.DataWarning, match="1 row "):
        assert skywander.is_skyline(np.array([["NaT"], ["2024"]], "M8[D]"), True).tolist() == [False, True]


@pytest.mark.parametrize(
    ("array", "keywords", "words"),
    [
        ([1, 2], {}, "reshape"),
        ([[1, 2], [3]], {}, "one length"),
        ([["a"]], {}, "must hold numbers"),
        (np.empty((2, 0)), {}, "no columns"),
        ([[1, 2]], {"maximise": [True]}, "`maximise`.*2 columns"),
        ([[1, 2]], {"maximise": [0, 1]}, "`maximise`"),
        ([[1, 2]], {"maximise": "no"}, "`maximise`"),
        ([[1, 2]], {"threads": 0}, "`threads`"),
    ],
)
def test_bad_input_names_its_keyword(array, keywords, words):
    with pytest.raises(skywander.SettingError, match=words):
        skywander.is_skyline(array, **keywords)


def test_an_array_is_not_copied():
    code = """
import numpy as np, resource, skywander
array = np.empty((2_000_000, 8))
array[:] = np.arange(len(array))[:, None]
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
before = peak()
assert skywander.is_skyline(array).sum() == 1
print((peak() - before) / array.nbytes)
"""
    assert float(python(code).stdout) < 0.5
