"""One bending check with its report, as a whole process, beside two peers; then how time grows with a script's length.

Needs the extra: pip install -e ".[bench]"
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import rcdsl
from rcdsl.resources import example_path

PEERS = Path(__file__).resolve().parent / "peers"
ROUNDS = 11


def seconds(command: list[str | Path], cache: Path) -> float:
    start = time.perf_counter()
    environment = os.environ | {"RCDSL_CACHE": str(cache)}
    subprocess.run([sys.executable, *command], env=environment, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def whole_process(folder: Path) -> None:
    ours: list[str | Path] = ["-m", "rcdsl", "run", example_path("sp63/bending_check"), "-o", folder / "ours.md"]
    commands = {
        "handcalcs + pint": [PEERS / "with_handcalcs.py", folder / "handcalcs.md"],
        "efficalc": [PEERS / "with_efficalc.py", folder / "efficalc.html"],
        "rcdsl": ours,
        "rcdsl, first run ever": ours,
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    for turn in range(ROUNDS + 1):
        for name, command in commands.items():
            times[name].append(seconds(command, folder / (f"cold{turn}" if "first" in name else "cache")))
    medians = {name: statistics.median(spent[1:]) for name, spent in times.items()}
    for name, median in medians.items():
        print(f"{name:<22} {median:.2f} s  {median / medians['handcalcs + pint']:.2f} of handcalcs + pint")


def long_script(steps: int, serial: int) -> float:
    lines = [f"# {serial}", "given b: mm = 300 mm", "compute x0: mm = b"]
    for k in range(steps):
        step = f'compute x{k + 1}: mm = 0.5 * (x{k} + b) + 1 mm "Step {k}"'
        lines.append(step if k % 10 else f"if x{k} > 0 then {step} else {step} end")
    start = time.perf_counter()
    rcdsl.load(text="\n".join(lines)).run().report("md")
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        whole_process(Path(scratch))
    short, long = (min(long_script(steps, serial) for serial in range(3)) for steps in (300, 3000))
    print(f"300 steps {short:.2f} s, 3,000 steps {long:.2f} s: {long / short:.1f} times")
