"""The commands. Each imports its own heavy modules, so that ``sgdc site`` starts quickly."""

import json
import sys
from pathlib import Path
from typing import Annotated, Literal

import pandas as pd
from typer import Argument, Exit, Option, Typer

from sgdc_core.cli import printing
from sgdc_core.cli.inputs import load_setup, load_sites, progress, tell
from sgdc_core.cli.options import AsJson, Date, Language, ScenarioOptions, SitesFile, with_option_groups
from sgdc_core.cli.version import VERSION
from sgdc_core.geo import places
from sgdc_core.io.exports.rows import plain_records
from sgdc_core.io.exports.writer import format_for, write_export
from sgdc_core.io.files import replacing, size_notices
from sgdc_core.io.site_lists.coordinates import parse_coordinate
from sgdc_core.language import InputError
from sgdc_core.sites.checks import check_sites
from sgdc_core.sites.evaluate import evaluate

app = Typer(add_completion=False, pretty_exceptions_enable=False)


def _print_json(document: object) -> None:
    print(json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False))


def _refuse_to_overwrite(source: Path, output: Path) -> None:
    if output.exists() and source.exists() and output.samefile(source):
        raise InputError("cli.same_file")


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
    *,
    options: ScenarioOptions,
    date: Date = None,
) -> None:
    """Answer for one place."""
    if place is not None and lat is None and lon is None:
        city = places.cities().loc[places.find_city(place)]
        row = {"name": city["label"], "lat_deg": city["lat_deg"], "lon_deg": city["lon_deg"]}
    elif place is None and lat is not None and lon is not None:
        row = {"lat_deg": parse_coordinate(lat, "lat_deg"), "lon_deg": parse_coordinate(lon, "lon_deg")}
    else:
        raise InputError("cli.place_or_point")
    # As text, so that "nan" is refused and not taken for a missing altitude.
    sites = pd.DataFrame([row | {"altitude_m": None if alt_m is None else str(alt_m)}])
    if cause := check_sites(sites).remarks[0]:
        raise InputError(cause.key, **cause.values)
    setup = load_setup(options, date)
    tell(setup.plan.notices)
    evaluation = evaluate(sites, setup)
    if as_json:
        _print_json(plain_records(evaluation.table())[0])
    else:
        printing.print_site(evaluation)


@app.command()
@with_option_groups
def batch(
    file: SitesFile,
    output: Annotated[
        Path | None,
        Option("-o", "--output", help="A .csv, .xlsx, .geojson or .kml file; else CSV is printed."),
    ] = None,
    dialect: Annotated[
        Literal["intl", "br"],
        Option(help="CSV with commas, or Brazilian with semicolons and decimal commas."),
    ] = "intl",
    lang: Language = "en",
    *,
    options: ScenarioOptions,
    date: Date = None,
) -> None:
    """Answer for every site in a file."""
    file_format = format_for(output.suffix if output else ".csv", brazilian=dialect == "br")
    if output:
        _refuse_to_overwrite(file, output)
    sites, saved, notices = load_sites(file)
    setup = load_setup(options, date, saved)
    with progress("Computing") as show:
        evaluation = evaluate(sites, setup, lang, show)
    if output:
        with replacing(output) as out, progress("Writing") as show:
            notices += write_export(evaluation, out, file_format, lang, show)
            notices += size_notices(out)
    else:
        write_export(evaluation, sys.stdout.buffer, file_format, lang, byte_order_mark=False)
    tell([*notices, *setup.plan.notices])


@app.command()
def study(as_json: AsJson = False) -> None:
    """Recompute the source study's tables, beside its printed values."""
    from sgdc_core.study.tables import study_comparison

    if as_json:
        _print_json(printing.study_document(study_comparison()))
    else:
        printing.print_study(study_comparison())


@app.command()
@with_option_groups
def report(
    file: SitesFile,
    output: Annotated[Path, Option("-o", "--output", help="The HTML file to write.")],
    lang: Language = "en",
    *,
    options: ScenarioOptions,
    date: Date = None,
) -> None:
    """Write a report that opens offline and prints on A4."""
    from sgdc_core.report import render_report

    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError("cli.bad_extension", value=output.suffix, choices=".html")
    sites, saved, notices = load_sites(file)
    setup = load_setup(options, date, saved)
    with replacing(output) as out, progress("Computing") as show:
        out.write(render_report(evaluate(sites, setup, lang, show), lang))
    tell([*notices, *setup.plan.notices])


@app.command()
@with_option_groups
def network(
    sites_file: Annotated[Path | None, Option("--sites", help="The sites that load the beams.")] = None,
    gateway_down: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Switch a gateway off; Salvador replaces the first. Repeatable."),
    ] = None,
    as_json: AsJson = False,
    *,
    options: ScenarioOptions,
) -> None:
    """Capacity and load of every beam and gateway."""
    from sgdc_core.budget.feeder_fade import gateway_availability
    from sgdc_core.planning.network import assess_network

    sites, saved, notices = load_sites(sites_file) if sites_file else (None, None, [])
    setup = load_setup(options, saved=saved)
    result = assess_network(setup.scenario, setup.plan, sites, gateway_down or ())
    tell([*notices, *setup.plan.notices, *result.notices(), *result.without_link("")])
    if as_json:
        columns = ["beam_id", "gateway", "forward_mbps", "sites", "load"]
        totals = {f"{direction}_gbps": result.gbps(direction) for direction in ("forward", "return")}
        _print_json(totals | {"beams": plain_records(result.beams[columns])})
    else:
        printing.print_network(result, gateway_availability(setup.scenario), setup)
