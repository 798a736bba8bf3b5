"""The commands. A slow module that only some of them need is imported where it is used."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import pandas as pd
from typer import Argument, BadParameter, Context, Exit, Option, Typer

from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.cli import documents, printing
from sgdc_core.cli.area import area
from sgdc_core.cli.beams import beams
from sgdc_core.cli.inputs import load_baseline, load_setup, progress, tell, with_options
from sgdc_core.cli.options import (
    AsJson,
    Date,
    Detail,
    Dialect,
    GatewaysDown,
    Language,
    OutputOptions,
    PlanOptions,
    Ranges,
    ReadingOptions,
    ScenarioOptions,
    SitesFile,
    with_option_groups,
)
from sgdc_core.cli.outputs import checked_extension, checked_format, export, guard_inputs, print_json
from sgdc_core.cli.version import VERSION
from sgdc_core.cli.where import parse_conditions, select_where
from sgdc_core.columns import added_columns
from sgdc_core.errors import InputError
from sgdc_core.io.exports.writer import write_export
from sgdc_core.io.files import replacing
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate
from sgdc_core.io.site_lists.named import existing_in, listing_of
from sgdc_core.language import Message, in_turn
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.planning.layouts import with_layouts
from sgdc_core.planning.plan import SitePlan, plan_list, plan_with_links
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.search.named import one_place
from sgdc_core.search.typed import position_or_name
from sgdc_core.selection.criteria import ColumnConditions
from sgdc_core.sites.checks import check_sites
from sgdc_core.sites.evaluate import evaluate
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.repeats import Repeats
from sgdc_core.sites.setup import Setup
from sgdc_core.words.existing_sentences import existing_warnings
from sgdc_core.words.layout_sentences import own_beams_note
from sgdc_core.words.rule_warnings import plan_warnings
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences

app = Typer(add_completion=False, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"sgdc {VERSION}")
        raise Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """What SGDC-1 delivers at a place."""


@app.command()
def dashboard(
    port: Annotated[int, Option(min=1, max=65535)] = 8501,
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Start the dashboard."""
    from sgdc_core.cli.launch import launch

    launch(host, port, open_browser=not no_browser)


def _place_row(place: str | None, lat: str | None, lon: str | None, lang: str) -> dict[str, Any]:
    """A site's row for a typed place or for a point. Raises `InputError` unless just one is given."""
    if place is None and lat is not None and lon is not None:
        return {"lat_deg": parse_coordinate(lat, "lat_deg"), "lon_deg": parse_coordinate(lon, "lon_deg")}
    if place is None or lat is not None or lon is not None:
        raise InputError("cli.place_or_point")
    typed = position_or_name(place)
    if not isinstance(typed, str):
        return {"lat_deg": typed.lat_deg, "lon_deg": typed.lon_deg}
    found = one_place(typed, lang)
    if found.kind != "town":
        tell([Message("place.showing", place=found.label)], lang)
    return {"name": found.name, "lat_deg": found.lat_deg, "lon_deg": found.lon_deg}


def _not_an_option(place: str | None) -> str | None:
    """Refuse a misspelt option, which would pass for the place since that may begin with a minus sign."""
    if place and place.startswith("--"):
        raise BadParameter(f"No such option: {place}")
    return place


@app.command(context_settings={"ignore_unknown_options": True})
@with_option_groups
def site(
    place: Annotated[
        str | None, Argument(callback=_not_an_option, help="A town or village, coordinates, or a map link.")
    ] = None,
    lat: Annotated[str | None, Option(metavar="DEGREES", help="Latitude; south is negative.")] = None,
    lon: Annotated[str | None, Option(metavar="DEGREES", help="Longitude; west is negative.")] = None,
    alt_m: Annotated[float | None, Option(help="Altitude; else from the terrain map.")] = None,
    as_json: AsJson = False,
    ranges: Ranges = False,
    budget: Annotated[bool, Option("--budget", help="Add the link budget, line by line.")] = False,
    lang: Language = "en",
    *,
    options: ScenarioOptions,
    date: Date = None,
) -> None:
    """Answer for one place."""
    guard_inputs(None, *options.files)
    row = _place_row(place, lat, lon, lang)
    # As text, so that "nan" is refused and not taken for a missing altitude.
    row["altitude_m"] = None if alt_m is None else str(alt_m)
    sites = pd.DataFrame([row])
    cause = check_sites(sites).remarks[0]
    if cause:
        raise InputError.saying(cause)
    setup, _, existing = load_setup(options, date, lang=lang)
    tell(setup.layout.notices, lang)
    if as_json:
        tell(band_warning(setup), lang)
        print_json(documents.site_document(Listing.of(sites), setup, lang, ranges, budget))
    else:
        alone = plan_list(Listing.of(sites), setup).beside(existing)
        printing.print_site(alone, lang, ranges, budget)


@app.command()
@with_option_groups
def batch(
    file: SitesFile,
    to: OutputOptions,
    reading: ReadingOptions,
    options: ScenarioOptions,
    ranges: Ranges = False,
    detail: Detail = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Answer for every site in a file."""
    from sgdc_core.cli.lists import load_sites

    guard_inputs(to.output, file, *options.files)
    file_format = checked_format(to)
    sites, saved, notices = load_sites(file, reading, lang, wanted=())
    setup, request, _ = load_setup(options, date, saved, lang=lang, repeats=reading.repeats)
    listing = Listing.of(sites)
    repeated = int(Repeats.of(listing, request.repeats).is_repeat.sum())
    if repeated:
        notices.append(Message("repeats.answered_each", count=repeated))
    with progress("cli.computing", lang) as show:
        evaluation = evaluate(listing, setup, lang, show, added_columns(ranges, detail))
    notices += export(partial(write_export, evaluation, file_format=file_format), to.output, lang)
    tell([*notices, *band_warning(setup), *setup.layout.notices, *gateway_sentences(setup)], lang)


class _PlanInputs(NamedTuple):
    """What `plan` and `report` have read and checked before they compute any link."""

    listing: Listing
    setup: Setup
    request: PlanRequest
    existing: ExistingSites | None
    conditions: list[ColumnConditions]
    notices: list[Message]  # about how the list was read


def _load_plan_inputs(
    file: Path,
    reading: ReadingOptions,
    options: ScenarioOptions,
    planning: PlanOptions,
    gateways_down: list[str] | None,
    date: str | None,
    lang: str,
    title: str | None = None,
) -> _PlanInputs:
    """Read the list and its settings, and check the options that order and select its sites."""
    from sgdc_core.cli.lists import load_existing, load_sites

    has_list = planning.existing and planning.existing.suffix.lower() != ".toml"
    if (planning.existing_where or planning.existing_column) and not has_list:
        raise InputError("cli.needs_existing")
    sites, saved, notices = load_sites(file, reading, lang, asked_for=planning.naming_columns)
    setup, request, existing = load_setup(options, date, saved, gateways_down, lang, reading.repeats)
    if planning.existing:
        connected, about_existing = load_existing(planning.existing, planning, reading, lang)
        existing = existing_in(connected, request.repeats)
        notices += about_existing
    listing = listing_of(sites)
    request = with_options(request, planning, title)
    conditions = parse_conditions(planning.where or (), listing)
    return _PlanInputs(listing, setup, request, existing, conditions, notices)


def _compute_plan(
    inputs: _PlanInputs, lang: str, with_links: bool = False, added: tuple[str, ...] = ()
) -> SitePlan:
    """The list's plan, with every stock dish so that the remedies can offer them.

    `with_links` keeps each site's results for an export, with any `added` columns.
    """
    largest_dish_m = STOCK_DISHES_M[-1]
    with progress("cli.computing", lang) as show:
        if with_links:
            planned = plan_with_links(
                inputs.listing, inputs.setup, inputs.request, largest_dish_m, show, lang, added
            )
        else:
            planned = plan_list(inputs.listing, inputs.setup, inputs.request, largest_dish_m, show)
    return planned.beside(inputs.existing)


def _on_every_layout(planned: SitePlan, lang: str) -> SitePlan:
    """The plan, with what the other bundled layouts of beams would serve."""
    with progress("layouts.computing", lang) as show:
        return with_layouts(planned, progress=show)


def _warnings_about(planned: SitePlan) -> list[Message]:
    """The warnings on a plan's frequencies, beams, rules and existing sites."""
    return [
        *band_warning(planned.setup),
        *planned.setup.layout.notices,
        *plan_warnings(planned),
        *existing_warnings(planned),
    ]


def _is_left_at_default(context: Context, option: str) -> bool:
    source = context.get_parameter_source(option)
    return source is not None and source.name == "DEFAULT"


@app.command()
@with_option_groups
def plan(
    context: Context,
    file: SitesFile,
    to: OutputOptions,
    reading: ReadingOptions,
    options: ScenarioOptions,
    planning: PlanOptions,
    gateway_down: GatewaysDown = None,
    as_json: Annotated[bool, Option("--json", help="Print the summary as JSON.")] = False,
    workbook: Annotated[
        bool, Option("--workbook", help="Lay the .xlsx out for people, not programs.")
    ] = False,
    brief: Annotated[
        bool, Option("--brief", help="Write the short table for people, in their language.")
    ] = False,
    ranges: Ranges = False,
    detail: Detail = False,
    layouts: Annotated[
        bool,
        Option("--layouts", help="Also plan on 31 other layouts, to see what depends on the guessed beams."),
    ] = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Which sites of a file can be served, with which dish and at what speed, and what would help."""
    from sgdc_core.io.exports.brief import write_brief
    from sgdc_core.io.exports.workbook import write_workbook

    guard_inputs(to.output, file, planning.existing, *options.files)
    if brief and lang == "pt" and _is_left_at_default(context, "dialect"):
        to = replace(to, dialect="br")
    file_format = checked_format(to)
    if workbook and file_format != "xlsx":
        raise InputError("cli.workbook_needs_xlsx")
    if brief and (workbook or ranges or file_format in ("geojson", "kml")):
        raise InputError("cli.brief_needs_table")
    writes_rows = bool(to.output) or not as_json
    if detail and (brief or workbook or not writes_rows):
        raise InputError("cli.detail_needs_table")

    inputs = _load_plan_inputs(file, reading, options, planning, gateway_down, date, lang)
    added = added_columns(ranges, detail)
    planned = _compute_plan(inputs, lang, with_links=writes_rows and not planning.where, added=added)
    notices = list(inputs.notices)
    if layouts:
        planned = _on_every_layout(planned, lang)
        notices += own_beams_note(planned)
    selection, where_warnings = select_where(planned, inputs.conditions, lang)

    if workbook:
        notices += export(partial(write_workbook, selection), to.output, lang)
    elif writes_rows and brief:
        notices += export(partial(write_brief, selection, file_format=file_format), to.output, lang)
    elif writes_rows:
        evaluation = planned.evaluation(lang, selection.every_row, added=added)
        notices += export(partial(write_export, evaluation, file_format=file_format), to.output, lang)
    tell([*notices, *_warnings_about(planned), *where_warnings], lang)
    if as_json:
        print_json(documents.plan_document(selection, ranges))
    else:
        printing.print_plan(selection, lang, ranges, sys.stdout if to.output else sys.stderr)


@app.command()
@with_option_groups
def check(
    file: SitesFile,
    reading: ReadingOptions,
    options: ScenarioOptions,
    output: Annotated[
        Path | None, Option("-o", "--output", help="A .csv file of each row, with its prediction.")
    ] = None,
    dialect: Dialect = "intl",
    as_json: AsJson = False,
    lang: Language = "en",
) -> None:
    """Compare the Es/N0 that the sites' modems read in clear sky with the prediction."""
    from sgdc_core.cli.check import check_readings

    check_readings(file, output, dialect, reading, options, as_json, lang)


@app.command()
def study(as_json: AsJson = False) -> None:
    """Recompute the source study's tables, beside its printed values."""
    from sgdc_core.study.tables import study_comparison

    if as_json:
        print_json(documents.study_document(study_comparison()))
    else:
        printing.print_study(study_comparison())


@app.command()
@with_option_groups
def report(
    file: SitesFile,
    output: Annotated[Path, Option("-o", "--output", help="An .html report, or .pptx slides.")],
    reading: ReadingOptions,
    options: ScenarioOptions,
    planning: PlanOptions,
    gateway_down: GatewaysDown = None,
    title: Annotated[str | None, Option(metavar="TEXT", help="In place of the usual one.")] = None,
    baseline: Annotated[
        Path | None, Option(metavar="SCENARIO.toml", help="Also show what changed since this scenario.")
    ] = None,
    no_appendix: Annotated[
        bool, Option("--no-appendix", help="Leave out a long list's table of rows.")
    ] = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Write a report that opens offline and prints on A4, or slides for a meeting."""
    from sgdc_core.analysis.change import Change
    from sgdc_core.analysis.facts import Facts
    from sgdc_core.report.story import Story

    guard_inputs(output, file, baseline, planning.existing, *options.files)
    extension = checked_extension(output, ".html", ".pptx")

    inputs = _load_plan_inputs(file, reading, options, planning, gateway_down, date, lang, title)
    planned = _on_every_layout(_compute_plan(inputs, lang), lang)
    selection, where_warnings = select_where(planned, inputs.conditions, lang)
    if where_warnings and not len(selection):
        raise InputError.saying(in_turn([Message("choice.nothing_to_show"), where_warnings[0]]))
    change = None
    if baseline:
        change = Change.of(selection, load_baseline(baseline, planned, lang), planned)

    story = Story(Facts(selection), lang)
    notices = list(inputs.notices)
    if extension == ".pptx":
        from sgdc_core.report.slides.deck import render_slides

        if no_appendix:
            notices.append(Message("cli.no_appendix_in_slides"))
        content = render_slides(story, change)
    else:
        from sgdc_core.report.page import MOST_APPENDIX_ROWS, render_report

        if len(selection) > MOST_APPENDIX_ROWS and not no_appendix:
            notices.append(Message("report.first_rows", count=MOST_APPENDIX_ROWS, total=len(selection)))
        content = render_report(story, change, appendix=not no_appendix)
    with replacing(output) as out:
        out.write(content)
    tell([*notices, *_warnings_about(planned), *where_warnings], lang)


@app.command()
@with_option_groups
def network(
    reading: ReadingOptions,
    options: ScenarioOptions,
    sites_file: Annotated[Path | None, Option("--sites", help="The sites that load the beams.")] = None,
    gateway_down: GatewaysDown = None,
    as_json: AsJson = False,
) -> None:
    """Capacity and load of every beam and gateway."""
    from sgdc_core.cli.lists import load_sites

    guard_inputs(None, sites_file, *options.files)
    if sites_file:
        sites, saved, notices = load_sites(sites_file, reading, "en")
    else:
        sites = pd.DataFrame({"lat_deg": [], "lon_deg": []})
        saved = None
        notices = []
    setup, request, existing = load_setup(options, None, saved, gateway_down, repeats=reading.repeats)
    sites_request = replace(request, count="") if sites_file else PlanRequest()
    with progress("cli.computing", "en") as show:
        planned = plan_list(listing_of(sites), setup, sites_request, progress=show)
    planned = planned.beside(existing)
    tell([*notices, *_warnings_about(planned)])
    if as_json:
        print_json(documents.network_document(planned))
    else:
        printing.print_network(planned)


app.command()(area)
app.command()(beams)
