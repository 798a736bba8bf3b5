"""Every feature through the command, the API and the page, on a small and a large list, beside its neighbour.

The goal is twice the neighbour's time. A wider one is given where the job is larger, with the reason.
"""

import contextlib
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import Page

from benchmarks.browser import on_the_map, with_list
from benchmarks.harness import dashboard_in_browser
from benchmarks.interaction import Move, timed
from benchmarks.measure import Result, seconds
from benchmarks.samples import FORMATS, LARGE, SMALL, schools, write_samples
from sgdc_core import Scenario, evaluate_sites, plan_sites, read_beams, read_sites

_PLAN = "plan list.csv -o out.csv"
_SLIDES = "report list.csv -o out.pptx"
# Each command, and its neighbour.
_COMMANDS = {
    _PLAN: "batch list.csv -o out.csv",
    **{f"plan list.{kind} -o out.csv": _PLAN for kind in FORMATS},
    **{f"plan list.csv -o out.{kind}": _PLAN for kind in ("xlsx", "geojson", "kml")},
    **{f"{_PLAN} {options}": _PLAN for options in ("--brief", "--detail", "--ranges", "--layouts")},
    f"{_PLAN} --existing old.csv": _PLAN,
    f"{_PLAN} --beams beams.gxt": _PLAN,
    f"{_PLAN} --first spread --count Alunos --where uf=PA": _PLAN,
    "plan wide.csv -o out.csv": _PLAN,
    "plan wide.csv -o out.xlsx --workbook": _PLAN,
    "plan list.csv -o out.xlsx --workbook": _PLAN,
    "check list.csv": _PLAN,
    "network --sites list.csv": _PLAN,
    _SLIDES: f"{_PLAN} --layouts",
    "report list.csv -o out.html": _SLIDES,
    f"{_SLIDES} --baseline then.toml": _SLIDES,
}
_WITHOUT_A_LIST = {
    "site Tefé,AM --budget --ranges": "site Tefé,AM",
    "area AC": "site Tefé,AM",
    "area Brasil": "area AC",
    "area PA --beams beams.gxt": "area PA",
    "area PA -o out.pptx": _SLIDES,
    "study": "site Tefé,AM",
    "beams -o out.xlsx": "site Tefé,AM",
    _PLAN: "site Tefé,AM",
}
_ROUNDS = 2
# The features whose job is larger than twice their neighbour's, by a word in their name, with their goals.
_LARGER_JOBS = {
    "layouts": 8,  # 32 plans, which share their geometry and climate
    "Sites: How sure": 16,  # the layouts, and a plan for each unknown, beside a view that computes nothing
    "help": 4,  # a plan for each remedy
    "compare": 8,  # a second plan, a map and five charts
    "existing": 3,  # a second list is located, traced and matched against the first
    "contours": 4,  # distances to the lines of 67 beams, in place of one angle to each
    "beams.gxt": 4,  # and tracing the edge of each, which the file does not give
    "plan": 4,  # beside `evaluate`, it also queues the sites and tries dishes
    "read gpkg": 30,  # GDAL starts in a process of its own, which takes 0.35 s however few the rows
    "read zip": 30,
    "read": 6,  # markup several times the size of the CSV, or a row at a time through a conversion
}


def _goal(prefix: str, name: str) -> float:
    """The most times its neighbour's time that a feature may take."""
    is_command = name.startswith(("plan ", "report "))
    candidates = ["beams.gxt"] if is_command else _LARGER_JOBS
    words = [word for word in candidates if word in f"{prefix}: {name}"]
    return _LARGER_JOBS[words[0]] if words else 2


def _compared(times_s: dict[str, float], neighbours: dict[str, str], prefix: str) -> Iterator[Result]:
    for name, neighbour in neighbours.items():
        yield Result.ratio(
            f"{prefix}: {name} ÷ {neighbour}", times_s[name], times_s[neighbour], "s", _goal(prefix, name)
        )


def _least_times(works: dict[str, Callable[[], object]]) -> dict[str, float]:
    """Each work's least time, taking turns."""
    rounds = [{name: seconds(work) for name, work in works.items()} for _ in range(_ROUNDS)]
    return {name: min(each[name] for each in rounds) for name in works}


@contextlib.contextmanager
def _among_samples(count: int) -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_samples(count, Path(folder))
        yield


def _run(command: str) -> None:
    subprocess.run([sys.executable, "-m", "sgdc_core", *command.split()], capture_output=True, check=True)


def every_command() -> Iterator[Result]:
    for count, tables in ((SMALL, [_COMMANDS, _WITHOUT_A_LIST]), (LARGE, [_COMMANDS])):
        with _among_samples(count):
            commands = {command for table in tables for pair in table.items() for command in pair}
            times_s = _least_times({command: partial(_run, command) for command in sorted(commands)})
        for table in tables:
            yield from _compared(times_s, table, f"{count:,} sites")


def every_function() -> Iterator[Result]:
    warnings.simplefilter("ignore")
    for count in (SMALL, LARGE):
        with _among_samples(count):
            sites, old, beams = read_sites("list.csv"), read_sites("old.csv"), read_beams("beams.gxt")
            reading = {f"read {kind}": partial(read_sites, f"list.{kind}") for kind in ("csv", *FORMATS)}
            options: dict[str, dict[str, Any]] = {
                "detail": {"detail": True},
                "ranges": {"ranges": True},
                "layouts": {"layouts": True},
                "contours": {"beams": beams},
                "existing": {"existing": old},
                "rules": {"first": ["spread", "most:Alunos"]},
                "a budget": {"scenario": Scenario(budget_brl=1e7)},
            }
            planning = {name: partial(plan_sites, sites, **given) for name, given in options.items()}
            plain = {"plan": partial(plan_sites, sites), "evaluate": partial(evaluate_sites, sites)}
            times_s = _least_times({**reading, **planning, **plain})
        neighbours = dict.fromkeys(list(reading)[1:], "read csv") | dict.fromkeys(planning, "plan")
        yield from _compared(times_s, neighbours | {"plan": "evaluate"}, f"{count:,} sites")


def _clicking(role: str, name: str, menu: str = "") -> Move:
    def prepare(page: Page, _: int) -> Callable[[], None]:
        if menu:
            page.locator(f".st-key-{menu} button:visible").click()
        return page.get_by_role(role, name=name).first.click  # type: ignore[arg-type]

    return prepare


_LAYERS = (
    "Availability",
    "Smallest dish",
    "Capacity, clear",
    "Capacity, in rain",
    "Rain fade",
    "Signal (CNIR), clear",
    "Signal (CNIR), in rain",
    "Elevation",
    "by gateway",
    "by frequency",
)
# The moves of each kind, in turn. The last leads back, and is the others' neighbour.
_MOVES = {
    "Sites": {
        name: _clicking("radio", name)
        for name in ("Who is served", "What would help", "How sure", "The sites")
    },
    "before and after": {
        "help": _clicking("radio", "What would help"),
        "compare": lambda page, _: page.get_by_text("Compare before and after").click,
        "The sites": _clicking("radio", "The sites"),
    },
    "tab": {
        name: _clicking("radio", name)
        for name in ("Rain", "Terminal", "Beam", "Link budget", "How sure", "Overview")
    },
    "layer": {name: _clicking("menuitem", name, "layers") for name in _LAYERS},
    "page": {
        name: _clicking("link", name) for name in ("Brazil", "Network", "Study", "Settings", "Sites", "Map")
    },
}


def every_page() -> Iterator[Result]:
    """Each is timed the first time that a visitor opens it, on a server that another visitor has used."""
    with dashboard_in_browser() as (browser, url):
        for count in (SMALL + 1, SMALL, LARGE):
            page = with_list(browser, url, schools(count).to_csv(index=False).encode())
            for kind, moves in _MOVES.items():
                if kind == "tab":
                    on_the_map(page)
                times_s = {name: timed(page, move)() / 1000 for name, move in moves.items()}
                *others, last = moves
                if count in (SMALL, LARGE):
                    yield from _compared(times_s, dict.fromkeys(others, last), f"{count:,} sites, {kind}")
            page.context.close()
