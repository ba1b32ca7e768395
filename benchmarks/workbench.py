"""From a keystroke to the painted verdict and report, in Chromium. The aim is 150 ms for a section check.

The peer is the same work through the Python API alone: load, run and write the HTML.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

from playwright.sync_api import Page, sync_playwright

import rcdsl
from rcdsl.resources import example_path

AIM_MS = 150
KEYSTROKES = 30
CHECKS = ("sp63/bending_check", "sp63/shear_check", "sp63/column_check")
QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)
TYPE_AND_WAIT = """([id, text]) => new Promise((resolve) => {
  const [input, area] = [document.getElementById(id), document.getElementById("case")];
  const start = performance.now();
  input.value = text;
  input.dispatchEvent(new Event("input"));
  new MutationObserver((_, observer) => {
    if (area.ariaBusy !== "false") return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  }).observe(area, { attributes: true });
})"""


def in_page(page: Page, given: str, value: str) -> float:
    elapsed = page.evaluate(TYPE_AND_WAIT, [f"given-{given}", value])
    assert page.get_attribute("#verdict", "data-verdict") in ("pass", "fail")
    return elapsed


def in_python(script: str) -> float:
    start = time.perf_counter()
    rcdsl.load_case(example_path(script)).run().report("html", pictures=False)
    return (time.perf_counter() - start) * 1000


def measure(page: Page, address: str) -> bool:
    print(f"{'script':<22}{'median ms':>10}{'90 % ms':>9}{'API ms':>8}{'ratio':>7}")
    medians = []
    for script in CHECKS:
        page.goto("about:blank")
        page.goto(f"{address}#{script}")
        page.wait_for_selector("#case[aria-busy=false]")
        page.wait_for_timeout(3000)  # as a person would; the first picture loads the plotting library
        pairs = [(in_page(page, "b", str(400 + k)), in_python(script)) for k in range(KEYSTROKES)]
        typed, direct = zip(*pairs, strict=True)
        median, slow, peer = statistics.median(typed), statistics.quantiles(typed, n=10)[-1], statistics.median(direct)
        print(f"{script:<22}{median:>10.0f}{slow:>9.0f}{peer:>8.0f}{median / peer:>7.1f}")
        medians.append(median)
    return max(medians) <= AIM_MS


def main() -> int:
    chromium = os.environ.get("RCDSL_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        sys.exit("no chromium on the PATH; install it, or set RCDSL_CHROMIUM")
    command = [sys.executable, "-m", "rcdsl", "serve", "--port", "0", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server,
    ):
        try:
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=chromium, args=QUIET.split())
                is_met = measure(browser.new_page(), server.stdout.readline().strip())
        finally:
            server.terminate()
    print(f"{AIM_MS} ms: {'met' if is_met else 'missed'}")
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
