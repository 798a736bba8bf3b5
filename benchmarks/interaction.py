"""Each change on a page, until it is drawn: with a national list, beside the same with 40 of its sites."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

from playwright.sync_api import Page

from benchmarks.browser import on_the_map, with_list
from benchmarks.harness import dashboard_in_browser
from benchmarks.lists import national_list
from benchmarks.measure import Result, medians

Move = Callable[[Page, int], Callable[[], None]]  # prepares the nth change, and gives the step that makes it
# From the next key or click until a new run has ended and been painted, with the map's dots if it has any.
_STOPWATCH = """() => {
    const run = () => document.querySelector("[data-run]")?.dataset.run, before = run();
    const isBusy = () => document.querySelector("iframe")?.contentDocument.querySelector("[data-loading]");
    let start;
    for (const type of ["keydown", "pointerup"])
        document.addEventListener(type, () => { start ??= performance.now(); }, {capture: true, once: true});
    window.delay = new Promise(done => {
        const isIdle = () => document.querySelector("[data-test-script-state=notRunning]");
        const check = () => run() !== before && isIdle() && !isBusy()
            ? requestAnimationFrame(() => done(performance.now() - start)) : setTimeout(check, 5);
        check();
    });
}"""


def _typing(label: str, first: int, step: int = 1) -> Move:
    def prepare(page: Page, turn: int) -> Callable[[], None]:
        box = page.get_by_role("textbox", name=label)
        box.fill(str(first + step * turn))
        return partial(box.press, "Enter")

    return prepare


def _choosing(label: str, *options: str) -> Move:
    def prepare(page: Page, turn: int) -> Callable[[], None]:
        page.get_by_role("combobox", name=label).click()
        option = page.get_by_role("option", name=options[turn % len(options)], exact=True)
        option.hover()
        return option.click

    return prepare


def _choosing_term(term: str, *options: str) -> Move:
    def prepare(page: Page, turn: int) -> Callable[[], None]:
        page.locator(f".st-key-term-{term} button:visible").click()
        return page.get_by_role("menuitem", name=options[turn % len(options)]).first.click

    return prepare


def _rule(page: Page, turn: int) -> Callable[[], None]:
    """One is added, then taken away."""
    if turn % 2:
        return page.locator(".st-key-order").get_by_role("button", name="Clear all").click
    return _choosing("Who goes first", "One for each municipality")(page, turn)


def _tick(page: Page, turn: int) -> Callable[[], None]:
    box = page.locator(".st-key-site-table").bounding_box()
    assert box
    return partial(page.mouse.click, box["x"] + 20, box["y"] + 51 + 34 * (turn % 6))


def timed(page: Page, move: Move) -> Callable[[], float]:
    turns = itertools.count()

    def once() -> float:
        page.bring_to_front()
        make = move(page, next(turns))
        page.wait_for_timeout(250)
        page.evaluate(_STOPWATCH)
        make()
        delay_ms = page.evaluate("window.delay")
        if page.get_by_role("listbox").count():
            page.keyboard.press("Escape")
        return delay_ms

    return once


def with_a_national_list() -> Iterator[Result]:
    with dashboard_in_browser() as (browser, url):
        pages = [with_list(browser, url, national_list(count)) for count in (None, 40)]

        def compared(name: str, move: Move, limit: float) -> Result:
            many, few = medians(5, *(timed(page, move) for page in pages))
            return Result.ratio(f"{name}, 40,000 ÷ 40 sites", many, few, "ms", limit)

        def compared_in_term(term: str, name: str, move: Move) -> Result:
            """The same, with the menu of one of the plan's terms open."""
            for page in pages:
                page.locator(f".st-key-term-{term}").get_by_test_id("stPopoverButton").click()
            result = compared(name, move, 1.5)
            for page in pages:
                page.mouse.click(2, 70)  # in the page's margin
                page.get_by_test_id("stPopoverBody").wait_for(state="detached")
            return result

        def clear() -> None:
            for page in pages:
                page.locator(".st-key-clear button").click()
                page.locator(".st-key-clear").wait_for(state="detached")

        yield compared_in_term("speed", "a contention", _typing("Contention", 21))
        yield compared_in_term("budget", "a budget", _typing("Budget", 100_000_000, 10_000_000))
        yield compared_in_term("share", "a share", _typing("Satellite share", 42))
        yield compared_in_term("order", "a rule", _rule)
        yield compared("a tick", _tick, 1.5)
        clear()
        yield compared("a filter", _typing("Search the list", 1), 1.5)
        clear()
        pages = list(map(on_the_map, pages))
        targets = "99%", "99.7%", "98%", "99.8%", "99.9%", "95%"
        yield compared("a new target", _choosing_term("availability_pct", *targets), 3)
        yield compared("a new dish", _choosing_term("dish_m", "1 m", "1.2 m", "1.5 m", "1.8 m", "0.8 m"), 3)
