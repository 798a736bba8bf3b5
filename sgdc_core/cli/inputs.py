"""The options that several commands share, and what they load."""

import datetime as dt
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import pandas as pd
from typer import Option

from sgdc_core.io.files import read_bytes
from sgdc_core.io.footprints.reader import read_beams
from sgdc_core.io.scenario_file import Saved, load_scenario
from sgdc_core.io.site_lists.formats import read_table
from sgdc_core.io.site_lists.headers import guess_roles
from sgdc_core.io.site_lists.reader import sites_from_table, tally
from sgdc_core.language import InputError, Message, excerpt
from sgdc_core.satellite.beams import modelled_plan
from sgdc_core.scenario import Scenario, with_typed_values
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.evaluate import Setup, parse_date

_PANEL = "Scenario"
Preset = Annotated[
    str | None, Option(metavar="NAME", help="'study': the source study's settings.", rich_help_panel=_PANEL)
]
ScenarioFile = Annotated[
    Path | None, Option("--scenario", help="A TOML file, applied over the preset.", rich_help_panel=_PANEL)
]
Assignments = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="FIELD=VALUE",
        help="Change one field, last of all. Repeatable.",
        rich_help_panel=_PANEL,
    ),
]
BeamsFile = Annotated[
    Path | None, Option("--beams", help="Footprints in place of the modelled plan.", rich_help_panel=_PANEL)
]
Date = Annotated[
    str | None,
    Option(
        metavar="YYYY-MM-DD",
        help="For the compass and sun outages; today if not given.",
        rich_help_panel=_PANEL,
    ),
]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]

_LONG_WORK_ROWS = 20_000


def tell(messages: Iterable[Message]) -> None:
    for message in messages:
        print(message.text("en"), file=sys.stderr)


@contextmanager
def progress(task: str) -> Iterator[Progress]:
    """Show long work on standard error: a bar in a terminal, and a line for each quarter in a log."""
    from rich.console import Console
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    bar = Bar(console=console, transient=True, redirect_stdout=False)
    task_id, quarters = bar.add_task(task), {0}

    def show(done: int, total: int) -> None:
        if total < _LONG_WORK_ROWS:
            return
        if console.is_terminal:
            bar.start()
            bar.update(task_id, completed=done, total=total)
        elif 4 * done // total not in quarters:
            quarters.add(4 * done // total)
            print(f"{task}: {done:,} of {total:,} rows", file=sys.stderr)

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


def load_setup(
    preset: str | None,
    scenario_file: Path | None,
    assignments: list[str] | None,
    beams_file: Path | None,
    date: str | None = None,
    saved: Saved | None = None,
) -> Setup:
    """`saved` is the scenario that came with the sites, if any: every option overrides it."""
    scenario = Scenario.preset(preset) if preset is not None else saved.scenario if saved else Scenario()
    by_footprints = {saved.footprints: saved} if saved else {}
    if scenario_file:
        overrides = load_scenario(read_bytes(scenario_file), scenario)
        scenario, by_footprints[overrides.footprints] = overrides.scenario, overrides
    typed = {}
    for assignment in assignments or ():
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError("cli.bad_assignment", value=excerpt(assignment))
        typed[name.strip()] = value
    scenario = with_typed_values(scenario, typed)
    day = dt.date.today() if date is None else parse_date(date)
    plan = read_beams(beams_file) if beams_file else modelled_plan()
    tell(notice for each in by_footprints.values() for notice in each.notices(plan))
    return Setup(scenario, plan, day)


def load_sites(path: Path) -> tuple[pd.DataFrame, Saved | None, list[Message]]:
    """The sites of a list or a scenario file, that file's settings, and what to tell the user."""
    data = read_bytes(path)
    if path.suffix.lower() == ".toml":
        saved = load_scenario(data)
        if saved.sites is None:
            raise InputError("cli.no_saved_sites")
        return saved.sites, saved, []
    table = read_table(data)
    roles = guess_roles(table.header)
    with progress("Reading") as show:
        sites = sites_from_table(table, roles, show)
    taken = ", ".join(f"“{excerpt(table.header[column])}” as {role}" for role, column in roles.items())
    return (
        sites,
        None,
        [
            *table.notices,
            Message("notice.columns", columns=taken),
            Message("notice.tally", **tally(sites)._asdict()),
        ],
    )
