"""What the commands' options load, and how the work shows on standard error."""

import datetime as dt
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sgdc_core.cli.options import PlanOptions, ScenarioOptions
from sgdc_core.errors import InputError, within
from sgdc_core.io.files import read_bytes
from sgdc_core.io.scenario_file import Saved, load_scenario
from sgdc_core.io.site_lists.named import existing_in
from sgdc_core.language import Message, excerpt, once_each
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.planning.plan import SitePlan, plan_list
from sgdc_core.planning.rules import PlanRequest, checked_title, parse_rules
from sgdc_core.satellite.beams import BeamLayout, modelled_layout
from sgdc_core.satellite.satellite import gateways_named, sgdc1
from sgdc_core.scenario import Scenario, with_typed_values
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.setup import Setup, parse_date
from sgdc_core.words.layout import layout_sentences

_LONG_WORK_ROWS = 20_000


def tell(messages: Iterable[Message], lang: str = "en") -> None:
    """Print each message on a line of standard error."""
    for message in messages:
        print(message.text(lang), file=sys.stderr)


def _log_quarters(task: Message, lang: str, logged: set[int], done: int, total: int) -> None:
    """Print a line when long work reaches a quarter that is not yet in `logged`, and add it there."""
    if total < _LONG_WORK_ROWS:
        return
    quarter = 4 * done // total
    if quarter not in logged:
        logged.add(quarter)
        tell([Message("cli.progress", task=task, done=done, total=total)], lang)


@contextmanager
def progress(key: str, lang: str) -> Iterator[Progress]:
    """Show long work on standard error: a bar in a terminal, and a line for each quarter in a log."""
    task = Message(key)
    if not sys.stderr.isatty():
        yield partial(_log_quarters, task, lang, {0})
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task_id = bar.add_task(task.text(lang))

    def show(done: int, total: int) -> None:
        if total >= _LONG_WORK_ROWS:
            bar.start()
            bar.update(task_id, completed=done, total=total, refresh=True)

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


def _load_footprints(path: Path | None, scenario_files: list[Saved], lang: str) -> BeamLayout:
    """The beams of the file at `path`, else of the last scenario file that holds some, else the model's.

    What was read is told on standard error, and so is a scenario that was saved with other beams.
    """
    holding = [saved for saved in scenario_files if saved.footprint_file is not None]
    layout = modelled_layout()
    if path or holding:
        from sgdc_core.io.footprints.reader import layout_in_scenario, read_beams

        if path:
            layout = read_beams(path)
        else:
            chosen = holding[-1]
            layout = layout_in_scenario(chosen) or layout
            scenario_files = [each for each in scenario_files if each.footprint_file != chosen.footprint_file]
        tell(layout_sentences(layout), lang)
    warnings = [warning for saved in scenario_files for warning in saved.notices(layout)]
    tell(once_each(warnings), lang)
    return layout


def _typed_values(assignments: Iterable[str]) -> dict[str, str]:
    """The text that --set gives each field. Raises `InputError` for an assignment with no equals sign."""
    typed = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError("cli.bad_assignment", value=excerpt(assignment))
        typed[name.strip()] = value
    return typed


class Loaded(NamedTuple):
    """What the options and the scenario files give."""

    setup: Setup
    request: PlanRequest
    existing: ExistingSites | None  # the sites that a scenario file has as already connected


def load_setup(
    options: ScenarioOptions,
    date: str | None = None,
    saved: Saved | None = None,
    gateways_down: list[str] | None = None,
    lang: str = "en",
    repeats: str | None = None,
) -> Loaded:
    """The setup that the options describe, and what the scenario files ask of a plan.

    `saved` is the scenario that came with the sites, if any: every option overrides it.
    """
    scenario = Scenario()
    request = PlanRequest()
    saved_down = None
    existing = None
    scenario_files = []
    if saved:
        scenario = saved.scenario
        request = saved.request
        saved_down = saved.gateways_down
        existing = saved.existing
        scenario_files.append(saved)
    if options.preset is not None:
        scenario = Scenario.preset(options.preset)
    if options.scenario:
        overrides = load_scenario(read_bytes(options.scenario), scenario, request)
        scenario = overrides.scenario
        request = overrides.request
        if overrides.gateways_down is not None:
            saved_down = overrides.gateways_down
        if overrides.existing is not None:
            existing = overrides.existing
        scenario_files.append(overrides)
    typed = _typed_values(options.assignments or ())
    scenario = with_typed_values(scenario, typed)
    has_old_edition = any(each.has_old_edition for each in scenario_files) and "itu_edition" not in typed
    if has_old_edition and scenario.itu_edition != Scenario.itu_edition:
        tell([Message("saved.old_edition")], lang)
    request = replace(request, repeats=repeats or request.repeats)

    day = dt.date.today() if date is None else parse_date(date)
    layout = _load_footprints(options.beams, scenario_files, lang)
    satellite = sgdc1().with_layout(layout)
    down = gateways_named(gateways_down or saved_down or ())
    return Loaded(Setup(scenario, satellite, day, down), request, existing_in(existing, request.repeats))


def with_options(request: PlanRequest, planning: PlanOptions, title: str | None = None) -> PlanRequest:
    """The request with --first, --count and --title in place of its own values, where they are given."""
    if planning.first:
        request = replace(request, first=parse_rules(planning.first))
    if planning.count is not None:
        request = replace(request, count=planning.count)
    if title is not None:
        request = replace(request, title=checked_title(title))
    return request


def load_baseline(path: Path, plan: SitePlan, lang: str) -> SitePlan:
    """The plan of the same list and footprints under a scenario file's settings and rules.

    It has the same existing sites as `plan`, and counts the same column.
    """
    with within(path.name):
        saved = load_scenario(read_bytes(path))
        tell(saved.notices(plan.setup.layout), lang)
        if saved.sites is not None or saved.existing is not None:
            tell([Message("cli.baseline_sites")], lang)
        setup = replace(plan.setup, scenario=saved.scenario, gateways_down=saved.gateways_down or ())
        baseline = plan_list(plan.listing, setup, replace(plan.request, first=saved.request.first))
        return baseline.beside(plan.existing.sites if plan.existing else None)
