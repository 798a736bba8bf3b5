"""The dashboard in Chromium: a click's delay, and ten visitors at once."""

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, expect, sync_playwright

from benchmarks.computing import new_sites
from benchmarks.harness import click_map, launch, map_frame, resident_mb, serving, serving_dashboard, upload
from benchmarks.lists import national_list
from benchmarks.measure import Result, medians
from sgdc_core.geo.places import cities

_RANDOM = np.random.default_rng(2)
_FIGURES = "[data-testid=stMetricValue]"
_LAST_CHART = ".st-key-speeds .annotation-text"
# Milliseconds from the click in the map's frame until some parts of the page have changed and been painted.
_STOPWATCH = """parts => {
    const figures = () => [...document.querySelectorAll(parts)];
    const read = () => figures().map(figure => figure.textContent).join();
    const before = read();
    let clicked;
    document.querySelector('iframe').contentDocument
        .addEventListener('click', () => { clicked = performance.now(); }, {capture: true, once: true});
    window.delay = new Promise((resolve, reject) => {
        setTimeout(reject, 10000, new Error(`${parts} did not change`));
        const watcher = new MutationObserver(() => {
            if (read() === before) return;
            watcher.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - clicked));
        });
        watcher.observe(document.body, {subtree: true, childList: true, characterData: true});
    });
}"""
_FIRST_MAP = """if (window !== top) {
    const timer = setInterval(() => {
        if (!document.querySelector("%s")) return;
        clearInterval(timer);
        top.drawnAfter = top.performance.now();
    }, 5);
}"""


def _visit(browser: Browser, url: str) -> Page:
    page = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-US").new_page()
    page.set_default_timeout(120_000)
    page.goto(url)
    return page


def _click_ms(page: Page, until: str = _FIGURES) -> float:
    map_frame(page)
    page.bring_to_front()
    page.wait_for_timeout(700)
    page.evaluate(_STOPWATCH, until)
    click_map(page, _RANDOM.uniform(-15, -3), _RANDOM.uniform(-60, -45))
    return page.evaluate("window.delay")


def _state_ms(page: Page, points: Iterator[tuple[float, float]]) -> float:
    """From a click on the next state, on the map of Brazil, until the sentence has changed."""
    map_frame(page)
    page.bring_to_front()
    page.wait_for_timeout(700)
    page.evaluate(_STOPWATCH, ".st-key-stage-head")
    click_map(page, *next(points))
    delay_ms = page.evaluate("window.delay")
    back = page.get_by_role("button", name="Back to Brazil")
    back.click()
    back.wait_for(state="detached")
    return delay_ms


def _state_against_click(browser: Browser, url: str) -> Result:
    """A state's answer beside a place's. Opening the Brazil page has computed the country's grid."""
    brazil = _visit(browser, f"{url}/brazil")
    places = _visit(browser, url)
    inland = cycle([(-5.0, -53.0), (-4.0, -65.0), (-12.0, -42.0), (-18.0, -45.0), (-13.0, -56.0)])
    state_ms, click_ms = medians(9, partial(_state_ms, brazil, inland), partial(_click_ms, places))
    brazil.context.close()
    places.context.close()
    return Result.ratio("a state's answer ÷ a click", state_ms, click_ms, "ms", 1.5)


def _first_map_ms(browser: Browser, url: str, drawn: str) -> float:
    """From asking for the page, in a browser with nothing cached, until its map is drawn."""
    page = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-US").new_page()
    page.add_init_script(_FIRST_MAP % drawn)
    page.goto(url)
    delay_ms = page.wait_for_function("window.drawnAfter", polling=100, timeout=120_000).json_value()
    page.wait_for_timeout(1000)
    page.context.close()
    return delay_ms


def with_list(browser: Browser, url: str, content: bytes) -> Page:
    page = _visit(browser, f"{url}/sites")
    upload(page.locator("input[type=file]"), "a.csv", content)
    page.get_by_role("button", name="Use this list").click()
    _wait_for_list(page, content)
    return page


def _wait_for_list(page: Page, content: bytes) -> None:
    rows = len(content.splitlines()) - 1
    page.locator(".verdict", has_text=f"of {rows:,} sites").wait_for()
    page.wait_for_selector("[data-test-script-state=notRunning]")


def _with_sites(browser: Browser, url: str, count: int) -> Page:
    sites = new_sites(count).round(5).assign(name=[f"Escola {n}" for n in range(count)])
    return on_the_map(with_list(browser, url, sites.to_csv(index=False).encode()))


def _click_beside_layouts_ms(browser: Browser, url: str, page: Page) -> float:
    """A click's delay while another visitor's national list is being planned on the other layouts."""
    busy = with_list(browser, url, national_list())
    busy.get_by_role("radio", name="How sure").click()
    busy.get_by_test_id("stProgress").wait_for()
    delay_ms = _click_ms(page)
    busy.wait_for_selector("[data-test-script-state=notRunning]")
    busy.context.close()
    return delay_ms


def _download_s(browser: Browser, url: str) -> tuple[float, float]:
    """From giving the national list until its table is downloaded, and until its layouts are shown."""
    content = national_list()
    start = time.perf_counter()
    page = with_list(browser, url, content)
    with page.expect_download():
        page.locator(".st-key-get-brief button").click()
    downloaded = time.perf_counter()
    page.get_by_role("radio", name="How sure").click()
    page.get_by_text("depend on where").first.wait_for()
    finished = time.perf_counter()
    page.context.close()
    return downloaded - start, finished - start


def on_the_map(page: Page) -> Page:
    page.get_by_role("link", name="Map").click()
    map_frame(page).wait_for_selector("[data-picked]")
    return page


def memory_after_reloads(browser: Browser, url: str) -> Result:
    content, held_mb = national_list(), []
    page = with_list(browser, url, content)
    page.wait_for_selector("html[data-saved-sites]", state="attached")
    for _ in range(20):
        page.reload()
        _wait_for_list(page, content)
        held_mb.append(resident_mb(url))
    page.context.close()
    first, last = held_mb[0], held_mb[-1]
    return Result("memory after 20 reloads ÷ after one", f"{last:.0f} MB, {first:.0f} MB", last / first, 1.5)


def count_crossed_sessions(browser: Browser, url: str, visitors: int) -> int:
    """Visitors with their own dish each add their own town, all at once. How many see anything wrong?"""
    towns = cities().iloc[100 :: len(cities()) // visitors][:visitors]
    dishes = [f"{0.81 + n / 100:.2f}" for n in range(visitors)]
    pages = [
        _visit(browser, f"{url}/?lat={town.lat_deg}&lon={town.lon_deg}&dish_m={dish}")
        for town, dish in zip(towns.itertuples(), dishes, strict=True)
    ]
    errors: list[object] = []
    for page in pages:
        page.on("pageerror", errors.append)
        page.get_by_role("button", name="Add to list").click()
    for page in pages:
        page.get_by_text("In the list").wait_for()
        page.get_by_role("link", name="Sites").click()
    wrong = 0
    for page, label, dish in zip(pages, towns["label"], dishes, strict=True):
        names = page.locator("[data-testid^=glide-cell-1-]")
        expect(names.first).to_be_attached(timeout=120_000)
        own_list = names.all_text_contents() == [label]
        own_dish = page.get_by_text(f"Dish diameter: {float(dish)} m").count() == 1
        wrong += not own_list or not own_dish or page.get_by_test_id("stException").count() > 0
    for page in pages:
        page.context.close()
    return wrong + len(errors)


def in_chromium() -> Iterator[Result]:
    stock = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("echo_app.py"))]
    stock += ["--server.address=127.0.0.1", "--server.headless=true", "--browser.gatherUsageStats=false"]
    with (
        tempfile.TemporaryDirectory() as folder,
        serving_dashboard(Path(folder, "ours.log")) as our_url,
        serving(stock, "--server.port", Path.cwd(), Path(folder, "stock.log")) as stock_url,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        yield memory_after_reloads(browser, our_url)
        times_s = _download_s(browser, our_url)
        yield Result.ratio("a national list's download ÷ its layouts", *times_s, "s", 0.9)
        our_ms, stock_ms = medians(
            5,
            partial(_first_map_ms, browser, our_url, "[data-drawn]"),
            partial(_first_map_ms, browser, stock_url, ".leaflet-map-pane"),
        )
        yield Result(
            "first map ÷ stock echo page", f"{our_ms:.0f} ms, {stock_ms:.0f} ms", our_ms / stock_ms, 1.5
        )
        pages = [_visit(browser, stock_url), _visit(browser, our_url), _with_sites(browser, our_url, 200_000)]
        pages.append(on_the_map(with_list(browser, our_url, national_list())))
        stock_ms, our_ms, most_ms, national_ms = medians(17, *(partial(_click_ms, page) for page in pages))
        yield Result.ratio("click with 40,000 sites ÷ stock echo page", national_ms, stock_ms, "ms", 0.35)
        yield Result.ratio("click with 200,000 sites ÷ without", most_ms, our_ms, "ms", 1.5)
        stock_page, our_page = pages[:2]
        stock_ms, charts_ms = medians(
            9, partial(_click_ms, stock_page), partial(_click_ms, our_page, _LAST_CHART)
        )
        yield Result.ratio("from a click to its charts ÷ stock echo page", charts_ms, stock_ms, "ms", 1)
        stock_ms, busy_ms = medians(
            3, partial(_click_ms, stock_page), partial(_click_beside_layouts_ms, browser, our_url, our_page)
        )
        yield Result.ratio("click while layouts are computed ÷ stock echo page", busy_ms, stock_ms, "ms", 0.5)
        for page in pages:
            page.context.close()
        yield _state_against_click(browser, our_url)
        yield Result(
            "ten sessions at once",
            "errors or crossed sessions",
            count_crossed_sessions(browser, our_url, 10),
            0,
        )
