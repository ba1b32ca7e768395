"""CPU time to pick a welded girder from its 9,119 candidates, beside the same search in plain Python.

Run: python benchmarks/girder.py
Loading the script is start-up and is timed apart. Each figure is the least of a few runs.
"""

import csv
import math
import sys
import time
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

import rcdsl
from rcdsl.resources import LIBRARY

T = TypeVar("T")
Plates = tuple[float, float, float, float]  # hw, tw, bf, tf in mm
REPEATS = 3
TARGET_SECONDS = 1.0
E = 206_000.0
RESTRAINTS, C_CR = (0.8, 1, 2, 4, 6, 10, 30), (30, 31.5, 33.3, 34.6, 34.8, 35.1, 35.5)


class Problem(NamedTuple):
    """In N and mm. With no grade, Ry is 240 MPa in every thickness."""

    name: str
    M: float
    Q: float
    qn: float
    grade: str | None
    L: float = 12_000
    n_f: float = 400


PROBLEMS = [
    Problem("usual girder, by grade", 2160e6, 720e3, 100, "C345"),
    Problem("the lightest passes, by grade", 10e6, 5e3, 0.5, "C345"),
    Problem("all fail in bending, Ry given", 40_000e6, 720e3, 100, None),
    Problem("all fail in bending, by grade", 40_000e6, 720e3, 100, "C345"),
    Problem("all fail in deflection, by grade", 100e6, 50e3, 10_000, "C345"),
]


def rows(name: str) -> list[dict[str, str]]:
    with (LIBRARY / "snip2_23/tables" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


SHEETS = [float(row["b [mm]"]) for row in rows("sheet_widths")]
STRIPS = [float(row["b [mm]"]) for row in rows("strip_widths")]
THICKNESSES = [float(row["t [mm]"]) for row in rows("plate_thicknesses")]
BANDS = [row for row in rows("steel_strengths") if row["product"] == "plate"]


def candidates() -> list[Plates]:
    return [
        (hw, tw, bf, tf)
        for tw in range(6, 17, 2)
        for tf in THICKNESSES
        if max(tw, 8) <= tf <= 3 * tw
        for hw in SHEETS
        if hw + 2 * tf <= min(250 * (tw - 3), 2100)
        for bf in STRIPS
        if 3 * bf <= hw + 2 * tf <= 5 * bf
    ]


def critical_factor(restraint: float) -> float:
    restraint = min(max(restraint, RESTRAINTS[0]), RESTRAINTS[-1])
    k = max(1, bisect_left(RESTRAINTS, restraint))
    return C_CR[k - 1] + (C_CR[k] - C_CR[k - 1]) * (restraint - RESTRAINTS[k - 1]) / (RESTRAINTS[k] - RESTRAINTS[k - 1])


def passes(p: Problem, plates: Plates, ry: float) -> bool:
    hw, tw, bf, tf = plates
    h = hw + 2 * tf
    inertia = tw * hw**3 / 12 + bf * tf**3 / 6 + bf * tf * (hw + tf) ** 2 / 2
    sigma = p.M * h / (2 * inertia)
    if sigma > ry or p.Q * (bf * tf * (hw + tf) / 2 + tw * hw**2 / 8) / (inertia * tw) > 0.58 * ry:
        return False
    if 5 * p.qn * p.L**4 / (384 * E * inertia) > p.L / p.n_f:
        return False
    if (bf - tw) / 2 / tf * math.sqrt(ry / E) > 0.5 or hw / 5.5 * math.sqrt(sigma / E) > tw:
        return False
    web = hw / tw * math.sqrt(ry / E)
    sigma_cr = critical_factor(0.8 * bf / hw * (tf / tw) ** 3) * ry / web**2
    tau_cr = 10.3 * (1 + 0.76 / 4) * 0.58 * ry / web**2
    return web <= 3.5 or (sigma * hw / h <= sigma_cr and tau_cr * hw * tw >= p.Q)


def strength(grade: str | None, t: float) -> float:
    fitting = (row for row in BANDS if row["grade"] == grade and t <= float(row["t_max [mm]"]))
    return float(next(fitting)["Ry [MPa]"]) if grade else 240.0


def plain_search(p: Problem) -> Plates | None:
    ry = {t: strength(p.grade, t) for t in THICKNESSES}
    ordered = sorted(candidates(), key=lambda c: (c[0] * c[1] + 2 * c[2] * c[3], c[0], c[2], c[1]))
    return next((plates for plates in ordered if passes(p, plates, ry[plates[3]])), None)


def script_search(script: rcdsl.Script, p: Problem) -> Plates | None:
    steel = {"steel": p.grade} if p.grade else {"Ry": "240 MPa", "t_max": "40 mm"}
    loads = {"M": f"{p.M / 1e6} kN*m", "Q": f"{p.Q / 1e3} kN", "qn": f"{p.qn} kN/m", "L": f"{p.L} mm"}
    try:
        result = script.run({**loads, **steel, "n_f": p.n_f, "restrained": True})
    except rcdsl.Error as error:
        if error.kind != "scope":
            raise
        return None
    result.report("text")
    hw, tw, bf, tf = (result[name].m_as("mm") for name in ("hw", "tw", "bf", "tf"))
    return hw, tw, bf, tf


def timed(work: Callable[[], T], repeats: int = REPEATS) -> tuple[float, T]:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return min(times), answer


def main() -> int:
    loading, script = timed(partial(rcdsl.load, "snip2_23/welded_girder_design"), repeats=1)
    print(f"{len(candidates()):,} candidates; loading the script takes {loading:.2f} s of CPU")
    print(f"{'problem':34}{'rcdsl, s':>9}{'Python, s':>11}{'ratio':>7}  hw x tw, bf x tf")
    slowest = 0.0
    for problem in PROBLEMS:
        ours, pick = timed(partial(script_search, script, problem))
        peer, expected = timed(partial(plain_search, problem))
        if pick != expected:
            print(f"{problem.name}: the script picks {pick}, plain Python {expected}")
            return 1
        plates = "{:g} x {:g}, {:g} x {:g}".format(*pick) if pick else "none"
        # The clock of Windows ticks every 16 ms, so the plain search can read as no time at all.
        ratio = f"{ours / peer:.0f}" if peer else "-"
        print(f"{problem.name:34}{ours:9.3f}{peer:11.3f}{ratio:>7}  {plates}")
        slowest = max(slowest, ours)
    print(f"The slowest is {'within' if slowest < TARGET_SECONDS else 'over'} the target of {TARGET_SECONDS:g} s.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
