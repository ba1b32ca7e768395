"""`Script.run_many`."""

import numpy as np
import pint
import polars as pl
import pytest

import rcdsl
from tests.batch.samples import SCRIPT

script, kN = rcdsl.load(text=SCRIPT), rcdsl.units.kN


def test_arrays_mix_with_single_values():
    forces = np.arange(-100.0, 1900, 100)
    many = script.run_many({"N": pint.UnitRegistry().Quantity(forces * 1000, "N"), "b": "0.5 m"})
    assert many.verdict.tolist() == ["error"] + ["pass"] * 11 + ["fail"] * 8
    assert many.utilization[1:] == pytest.approx(forces[1:] / 1000)
    assert many["capacity"].m_as("kN")[1:] == pytest.approx(1000) and np.isnan(many["capacity"].m[0])
    assert many.governing[:3].tolist() == [None, "force", "force"]
    assert many.error(0).kind == "scope" and many.error(1) is None
    assert many.messages()[0] == many.error(0).problems[0].sentence() and many.messages()[1] == ""


def test_results_do_not_follow_later_changes_to_the_inputs():
    widths = np.full(20, 300.0)
    many = script.run_many({"N": "1 kN", "b": rcdsl.units.Quantity(widths, "mm")})
    widths *= 2
    assert many["capacity"].m == pytest.approx(600)


@pytest.mark.parametrize(
    "moments",
    [
        ["1 kN*m", None, ""],
        pl.Series(["1 kN*m", None, "x"]),
        np.array([1, np.nan, np.inf]) * rcdsl.units("kN*m"),
        rcdsl.units.Quantity(np.ma.array([1.0, 1, 1], mask=[0, 1, 1]), "kN*m"),
    ],
)
def test_a_blank_is_not_the_default(moments):
    assert script.run_many({"N": "1 kN", "M": moments}).verdict.tolist() == ["pass", "error", "error"]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"N": np.ones(3)}, "needs a unit"),
        ({"N": np.ones(3) * rcdsl.units.mm}, "must be force"),
        ({"N": np.ones(3) * kN, "b": ["1 m"]}, "differ in length"),
        ({"N": np.ones(3) * kN, "B": ["1 m"] * 3}, "no given `B`"),
    ],
)
def test_a_fault_of_a_whole_array_raises(given, cause):
    with pytest.raises(rcdsl.Error, match=cause):
        script.run_many(given)


def test_no_array_is_one_row_and_an_empty_one_is_none():
    assert script.run_many({"N": "1 kN"}).verdict.tolist() == ["pass"]
    assert len(script.run_many({"N": np.ones(0) * kN}).verdict) == 0


def test_a_list_given_takes_one_list_or_one_for_each_row():
    summed = rcdsl.load(text="given xs: [m]\ngiven k: integer\ncompute total: m = k * sum(xs)")
    assert summed.run_many({"xs": ["1 m", "2 m"], "k": [1, 2, 3]})["total"].m.tolist() == [3, 6, 9]
    many = summed.run_many({"xs": np.ones((20, 2)) * rcdsl.units.m, "k": np.arange(20) / 2})
    assert many.verdict.tolist() == ["none", "error"] * 10 and many["total"].m[::2].tolist() == list(range(0, 20, 2))
