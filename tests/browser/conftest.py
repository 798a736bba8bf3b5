import os

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import find_chromium, launch, serving_dashboard
from tests.browser.visitor import Visitor

expect.set_options(timeout=60_000)
# A test's page is closed before V8's optimiser or its frequent collections can repay their cost.
SHORT_LIVED = (
    "--js-flags=--no-turbofan --single-threaded-gc --min-semi-space-size=64 --initial-old-space-size=512"
)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if not find_chromium(playwright):
            (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is missing: run `make chromium`")
        yield launch(playwright, SHORT_LIVED)


@pytest.fixture(scope="session")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="session")
def url(browser, server_log):
    with serving_dashboard(server_log) as address:
        yield address


@pytest.fixture
def visit(browser, url, server_log):
    """Opens a page in a new session. Every test also fails on a page error, an outside request or a traceback."""
    visitors, logged = [], len(server_log.read_text())

    def open_page(path="", *, base=url, **context):
        visitors.append(Visitor(browser, base, **context))
        visitors[-1].open(path)
        return visitors[-1]

    yield open_page
    faults = [fault for visitor in visitors for fault in visitor.leave()]
    assert faults == []
    assert "Traceback" not in server_log.read_text()[logged:]
