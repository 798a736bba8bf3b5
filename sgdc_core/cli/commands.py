"""The commands. What only one needs and is slow to import, it imports itself."""

import sys
from pathlib import Path
from typing import Annotated

import pandas as pd
from typer import Argument, Exit, Option, Typer

from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.cli import documents, printing
from sgdc_core.cli.inputs import load_setup, load_sites, progress, tell
from sgdc_core.cli.options import (
    AsJson,
    Date,
    GatewaysDown,
    Language,
    OutputOptions,
    Ranges,
    ReadingOptions,
    ScenarioOptions,
    SitesFile,
    with_option_groups,
)
from sgdc_core.cli.outputs import checked_format, export, export_workbook, guard_inputs, print_json
from sgdc_core.cli.version import VERSION
from sgdc_core.geo import names, places
from sgdc_core.io.exports.rows import plain_records
from sgdc_core.io.files import replacing
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate
from sgdc_core.language import InputError
from sgdc_core.planning.plan import SitePlan, plan_list
from sgdc_core.planning.wording import gateway_sentences
from sgdc_core.sites.checks import check_sites
from sgdc_core.sites.evaluate import evaluate
from sgdc_core.sites.setup import Setup

app = Typer(add_completion=False, pretty_exceptions_enable=False)


def _planned(sites: pd.DataFrame, setup: Setup, lang: str = "en", ranges: bool = False) -> SitePlan:
    """With every stock dish, so that the remedies can offer them."""
    with progress("Computing") as show:
        return plan_list(evaluate(sites, setup, lang, show, ranges), STOCK_DISHES_M[-1])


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


@app.command()
@with_option_groups
def site(
    place: Annotated[str | None, Argument(help='A municipality, such as "Alegrete, RS".')] = None,
    lat: Annotated[str | None, Option(metavar="DEGREES", help="Latitude; south is negative.")] = None,
    lon: Annotated[str | None, Option(metavar="DEGREES", help="Longitude; west is negative.")] = None,
    alt_m: Annotated[float | None, Option(help="Altitude; else from the terrain map.")] = None,
    as_json: AsJson = False,
    ranges: Ranges = False,
    lang: Language = "en",
    *,
    options: ScenarioOptions,
    date: Date = None,
) -> None:
    """Answer for one place."""
    guard_inputs(None, *options.files)
    if place is not None and lat is None and lon is None:
        city = places.cities().loc[names.find_city(place)]
        row = {"name": city["label"], "lat_deg": city["lat_deg"], "lon_deg": city["lon_deg"]}
    elif place is None and lat is not None and lon is not None:
        row = {"lat_deg": parse_coordinate(lat, "lat_deg"), "lon_deg": parse_coordinate(lon, "lon_deg")}
    else:
        raise InputError("cli.place_or_point")
    # As text, so that "nan" is refused and not taken for a missing altitude.
    sites = pd.DataFrame([row | {"altitude_m": None if alt_m is None else str(alt_m)}])
    if cause := check_sites(sites).remarks[0]:
        raise InputError.saying(cause)
    setup = load_setup(options, date)
    tell(setup.layout.notices, lang)
    evaluation = evaluate(sites, setup, lang, ranges=ranges and as_json)
    if as_json:
        print_json(plain_records(evaluation.table())[0])
    else:
        printing.print_site(plan_list(evaluation), lang, ranges)


@app.command()
@with_option_groups
def batch(
    file: SitesFile,
    to: OutputOptions,
    reading: ReadingOptions,
    options: ScenarioOptions,
    ranges: Ranges = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Answer for every site in a file."""
    guard_inputs(to.output, file, *options.files)
    file_format = checked_format(to)
    sites, saved, notices = load_sites(file, reading)
    setup = load_setup(options, date, saved)
    with progress("Computing") as show:
        evaluation = evaluate(sites, setup, lang, show, ranges)
    notices += export(evaluation, to.output, file_format, lang)
    tell([*notices, *setup.layout.notices, *gateway_sentences(setup)], lang)


@app.command()
@with_option_groups
def plan(
    file: SitesFile,
    to: OutputOptions,
    reading: ReadingOptions,
    options: ScenarioOptions,
    gateway_down: GatewaysDown = None,
    as_json: Annotated[bool, Option("--json", help="Print the summary as JSON.")] = False,
    workbook: Annotated[
        bool, Option("--workbook", help="Lay the .xlsx out for people, not programs.")
    ] = False,
    ranges: Ranges = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Which sites of a file fit, with which dish and at what speed, and what would help."""
    guard_inputs(to.output, file, *options.files)
    file_format = checked_format(to)
    if workbook and file_format != "xlsx":
        raise InputError("cli.workbook_needs_xlsx")
    sites, saved, notices = load_sites(file, reading)
    planned = _planned(sites, load_setup(options, date, saved, gateway_down), lang, ranges)
    if to.output and workbook:
        notices += export_workbook(planned, to.output, lang)
    elif to.output or not as_json:
        notices += export(planned.evaluation, to.output, file_format, lang)
    tell([*notices, *planned.setup.layout.notices, *planned.demand.notices()], lang)
    if as_json:
        print_json(documents.plan_document(planned, ranges))
    else:
        printing.print_plan(planned, lang, ranges, sys.stdout if to.output else sys.stderr)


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
    output: Annotated[Path, Option("-o", "--output", help="The HTML file to write.")],
    reading: ReadingOptions,
    options: ScenarioOptions,
    gateway_down: GatewaysDown = None,
    no_appendix: Annotated[
        bool, Option("--no-appendix", help="Leave out a long list's table of rows.")
    ] = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Write a report that opens offline and prints on A4."""
    from sgdc_core.report import render_report

    guard_inputs(output, file, *options.files)
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError("cli.bad_extension", value=output.suffix, choices=".html")
    sites, saved, notices = load_sites(file, reading)
    setup = load_setup(options, date, saved, gateway_down)
    with replacing(output) as out:
        out.write(render_report(_planned(sites, setup, lang), lang, appendix=not no_appendix))
    tell([*notices, *setup.layout.notices], lang)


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
    guard_inputs(None, sites_file, *options.files)
    no_sites = pd.DataFrame({"lat_deg": [], "lon_deg": []})
    sites, saved, notices = load_sites(sites_file, reading) if sites_file else (no_sites, None, [])
    setup = load_setup(options, None, saved, gateway_down)
    with progress("Computing") as show:
        planned = plan_list(evaluate(sites, setup, progress=show))
    tell([*notices, *setup.layout.notices, *planned.demand.notices()])
    if as_json:
        print_json(documents.network_document(planned))
    else:
        printing.print_network(planned)
