"""The speed of `run_many` and `rcdsl batch`, each beside its peer in the same run.

    python benchmarks/batch.py [arrays] [files] [library] [ten-million]

Without a word it runs all but the last. Times are CPU time of all threads, the least of a few runs.
Peak memory needs Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pint
import polars as pl

import rcdsl

MILLION = 1_000_000
RB, RS, ES, A = 14.5, 435.0, 200_000.0, 50.0  # B25 and A500, in N and mm
SHARED = {"a": "50 mm", "concrete": "B25", "rebar": "A500"}
UNITS = {"M": "kN*m", "b": "mm", "h": "mm", "As": "mm^2", "N": "kN", "Q": "kN", "h0": "mm", "sw": "mm", "l0": "m"}
PINT_ROWS = 1_000


def beams(count: int, seed: int = 1) -> dict[str, np.ndarray]:
    chance = np.random.default_rng(seed)
    return {
        "M": chance.uniform(20, 400, count).round(3),
        "b": chance.integers(4, 9, count) * 50.0,
        "h": chance.integers(8, 17, count) * 50.0,
        "As": chance.uniform(400, 3000, count).round(),
    }


def with_units(columns: dict[str, np.ndarray]) -> dict[str, object]:
    return {name: rcdsl.units.Quantity(values, UNITS[name]) for name, values in columns.items()}


def least_times(*jobs: Callable[[], object], runs: int = 9) -> list[float]:
    """The jobs take turns, so that a busy spell of the machine falls on all of them."""
    times = [float("inf")] * len(jobs)
    for _ in range(runs):
        for place, job in enumerate(jobs):
            start = time.process_time()
            job()
            times[place] = min(times[place], time.process_time() - start)
    return times


def by_numpy(M: np.ndarray, b: np.ndarray, h: np.ndarray, As: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    h0 = h - A
    x = np.minimum(RS * As / (RB * b), 0.8 / (1 + RS / (0.0035 * ES)) * h0)
    utilization = M * 1e6 / (RB * b * x * (h0 - x / 2))
    return (utilization <= 1) & (As >= 0.001 * b * h0), utilization


def pint_job(columns: dict[str, np.ndarray]) -> Callable[[], list[tuple[bool, float]]]:
    units = pint.UnitRegistry()
    rb, rs, es, a = RB * units.MPa, RS * units.MPa, ES * units.MPa, A * units.mm
    rows = [[units.Quantity(v[row].item(), UNITS[name]) for name, v in columns.items()] for row in range(PINT_ROWS)]
    xi_limit = 0.8 / (1 + rs / (0.0035 * es))

    def check(M, b, h, As):
        h0 = h - a
        x = min(rs * As / (rb * b), xi_limit * h0)
        utilization = (M / (rb * b * x * (h0 - x / 2))).m_as("")
        return utilization <= 1 and As >= 0.001 * b * h0, utilization

    return lambda: [check(*row) for row in rows]


def arrays() -> None:
    script, columns = rcdsl.load("sp63/bending_check"), beams(MILLION)
    given, by_pint = {**SHARED, **with_units(columns)}, pint_job(columns)
    many, (passes, utilization) = script.run_many(given), by_numpy(**columns)
    assert np.allclose(many.utilization, utilization, rtol=1e-12) and ((many.verdict == "pass") == passes).all()
    assert np.allclose([ratio for _, ratio in by_pint()], utilization[:PINT_ROWS], rtol=1e-12)
    ours, peer, ours_worded, peer_worded, scalars = least_times(
        lambda: script.run_many(given),
        lambda: by_numpy(**columns),
        lambda: script.run_many(given).verdict,
        lambda: np.where(by_numpy(**columns)[0], "pass", "fail"),
        by_pint,
    )
    scalars *= MILLION / PINT_ROWS
    print("sp63/bending_check, a million rows in which M, b, h and As vary")
    print(f"  run_many {ours * 1e3:.0f} ms, NumPy {peer * 1e3:.0f} ms: {ours / peer:.2f} times (aim: at most 3)")
    print(
        f"  with the verdicts as words: {ours_worded * 1e3:.0f} ms and {peer_worded * 1e3:.0f} ms: "
        f"{ours_worded / peer_worded:.2f} times"
    )
    print(f"  pint scalars (from {PINT_ROWS}) {scalars:.0f} s: {scalars / ours_worded:.0f} times (aim: at least 1000)")


def library() -> None:
    chance, sizes = np.random.default_rng(2), beams(MILLION)
    shear = {"Q": chance.uniform(30, 400, MILLION), "b": sizes["b"], "h0": sizes["h"] - A}
    shear["sw"] = chance.integers(2, 7, MILLION) * 50.0
    column = sizes | {"N": chance.uniform(100, 3000, MILLION), "l0": chance.uniform(3, 8, MILLION)}
    tables = {
        "sp63/shear_check": {"q1": "40 kN/m", "Asw": "2Ø8", "concrete": "B25", "stirrup_rebar": "A240"}
        | with_units(shear),
        "sp63/column_check": SHARED | with_units(column),
    }
    for name, given in tables.items():
        script = rcdsl.load(name)
        rows = [
            {k: v if isinstance(v, str) else f"{v[row].m} {UNITS[k]}" for k, v in given.items()} for row in range(200)
        ]
        many, single = least_times(
            lambda script=script, given=given: script.run_many(given).verdict,
            lambda script=script, rows=rows: [script.run(row).verdict for row in rows],
            runs=3,
        )
        single *= MILLION / len(rows)
        print(f"{name}, a million rows: run_many {many * 1e3:.0f} ms; single runs (from {len(rows)}) {single:.0f} s")
    tension = tables["sp63/column_check"] | with_units({name: values[:20_000] for name, values in column.items()})
    refused = script.run_many(tension | {"N": -tension["N"]})
    assert refused.counts["error"] == len(refused)
    (words,) = least_times(refused.messages, runs=1)
    print(f"the message of a refused row, all {len(refused)} different: {words / len(refused) * 1e6:.0f} µs")


def write_table(path: Path, millions: int) -> None:
    with path.open("wb") as file:
        for part in range(millions):
            columns = {f"{name} [{UNITS[name]}]": values for name, values in beams(MILLION, part + 1).items()}
            elements = (np.arange(MILLION) + part * MILLION) // 500 + 1
            pl.DataFrame({"element": elements, **columns}).write_csv(file, include_header=not part)


def process(*words: object) -> tuple[float, float, float]:
    """CPU time, wall time, and peak memory in MiB."""
    # A fresh parent, since on Linux a child's peak starts from that of the process that made it.
    measure = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode;"
        "assert status < 2; used = resource.getrusage(resource.RUSAGE_CHILDREN);"
        "print(used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss)"
    )
    command = [sys.executable, "-c", measure, sys.executable, *map(str, words)]
    cpu, wall, peak = map(float, subprocess.run(command, capture_output=True, check=True).stdout.split())
    return cpu, wall, peak / (2**20 if sys.platform == "darwin" else 2**10)


def rcdsl_batch(table: Path, output: Path) -> tuple[float, float, float]:
    shared = (f"{name}={value}" for name, value in SHARED.items())
    return process("-m", "rcdsl", "batch", "sp63/bending_check", table, *shared, "-o", output)


def files(*, ten_million: bool = False) -> None:
    with tempfile.TemporaryDirectory() as folder:
        table, output, peers = (Path(folder, name) for name in ("forces.csv", "rcdsl.csv", "polars.csv"))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        write_table(table, 1)
        peer_script = Path(__file__).with_name("batch_polars.py")
        runs = [(rcdsl_batch(table, output), process(peer_script, table, peers)) for _ in range(5)]
        ours, peer = np.min(runs, axis=0)
        found, expected = pl.read_csv(output), pl.read_csv(peers)
        assert found["verdict"].equals(expected["verdict"])
        assert np.allclose(found["utilization"], expected["utilization"], rtol=1e-12)
        print("a million-row CSV in and out, whole process")
        print(f"  CPU: rcdsl {ours[0]:.2f} s, polars {peer[0]:.2f} s: {ours[0] / peer[0]:.2f} times (aim: at most 2.5)")
        print(f"  wall: {ours[1]:.2f} s and {peer[1]:.2f} s: {ours[1] / peer[1]:.2f} times")
        print(f"  memory: {ours[2]:.0f} MiB and {peer[2]:.0f} MiB")
        if ten_million:
            write_table(table, 10)
            cpu, _, peak = rcdsl_batch(table, output)
            assert pl.scan_csv(output).select(pl.len()).collect().item() == 10 * MILLION
            print(f"ten million rows: {cpu:.1f} s, {cpu / ours[0]:.1f} times a million; {peak:.0f} MiB (aim: < 1024)")


def main() -> None:
    parts = {"arrays": arrays, "files": files, "library": library, "ten-million": lambda: files(ten_million=True)}
    if not set(sys.argv[1:]) <= parts.keys():
        sys.exit(__doc__)
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}, NumPy {np.__version__}, polars {pl.__version__}")
    for name in sys.argv[1:] or ("arrays", "files", "library"):
        parts[name]()


if __name__ == "__main__":
    main()
