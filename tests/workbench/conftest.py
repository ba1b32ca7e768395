import os
import shutil
import subprocess
import sys

import pytest

from rcdsl.workbench.app import workbench

QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "served").mkdir()
    return tmp_path / "served"


@pytest.fixture
def client(folder, tmp_path):
    (tmp_path / "scratch").mkdir()
    return workbench(folder, tmp_path / "scratch").test_client()


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """The folder and address of a real `rcdsl serve`."""
    root = tmp_path_factory.mktemp("served")
    command = [sys.executable, "-m", "rcdsl", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield root, server.stdout.readline().strip()
        finally:
            server.terminate()


@pytest.fixture(scope="module")  # Playwright holds the event loop, which other modules need
def browser():
    chromium = os.environ.get("RCDSL_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("no chromium on the PATH; install it, or set RCDSL_CHROMIUM to a Chromium, Chrome or Edge")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET.split())


@pytest.fixture
def page(browser, served):
    """It fails the test on a script error, or on a request to any other address."""
    address, faults = served[1], []
    with browser.new_context(base_url=address, locale="en-GB") as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda r: r.url.startswith((address, "data:", "blob:")) or faults.append(r.url))
        yield page
    assert faults == []
