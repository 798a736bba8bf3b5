"""The body of `sgdc check`: modems' readings beside the prediction."""

import math
from pathlib import Path

import pandas as pd

from sgdc_core.analysis.readings import Comparison, Readings
from sgdc_core.cli.inputs import load_setup, progress, tell
from sgdc_core.cli.lists import load_sites
from sgdc_core.cli.options import ReadingOptions, ScenarioOptions
from sgdc_core.cli.outputs import checked_extension, guard_inputs, print_json, say
from sgdc_core.columns import DISH
from sgdc_core.errors import InputError
from sgdc_core.io.exports.readings import write_readings
from sgdc_core.io.files import replacing
from sgdc_core.io.site_lists.findings import OF_READINGS
from sgdc_core.language import Message, paragraph
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.sites.listing import Listing
from sgdc_core.words import reading_sentences
from sgdc_core.words.column_warnings import role_warnings
from sgdc_core.words.setup_warnings import band_warning

_MOST_NAMED = 10


def _find_readings(
    sites: pd.DataFrame, existing: ExistingSites | None, repeats: str | None
) -> tuple[Readings, list[Message]]:
    """The readings of a scenario file's existing sites, or else of the list. Raises InputError if none."""
    readings = Readings.of(existing) if existing else None
    if readings:
        return readings, [Message("readings.of_existing")]
    readings = Readings.of(ExistingSites.of(Listing.of(sites), repeats))
    if readings is None:
        raise InputError("readings.no_column")
    return readings, []


def _warnings_about(comparison: Comparison) -> list[Message]:
    """The warnings on the frequencies, the beams, the dishes and the readings."""
    sites = comparison.readings.sites
    dishes = {role: column for role, column in sites.columns.items() if role == DISH}
    return [
        *band_warning(comparison.setup),
        *comparison.setup.layout.notices,
        *role_warnings(dishes, sites.listing.names),
        *reading_sentences.reading_warnings(comparison),
    ]


def _for_json(value_db: float) -> float | None:
    """The value with the decimals that files have; None if it is unknown."""
    return round(value_db, 4) if math.isfinite(value_db) else None


def _print_summary(comparison: Comparison, lang: str) -> None:
    """Print the median difference, the scatter, and the sites to visit."""
    sentences = [reading_sentences.headline(comparison), *reading_sentences.scatter_sentences(comparison)]
    say(paragraph(sentences, lang))
    if not comparison.count:
        return
    print()
    say(reading_sentences.visit_sentence(comparison).text(lang))
    header, rows = reading_sentences.visit_table(comparison, _MOST_NAMED, lang)
    if rows:
        print(pd.DataFrame(rows, columns=header).to_string(index=False))
    if len(comparison.to_visit) > len(rows):
        print(Message("readings.lowest_shown", count=len(rows)).text(lang))


def check_readings(
    file: Path,
    output: Path | None,
    dialect: str,
    reading: ReadingOptions,
    options: ScenarioOptions,
    as_json: bool,
    lang: str,
) -> None:
    """Compare a file's readings with the prediction, write its rows if asked, and print the result."""
    guard_inputs(output, file, *options.files)
    if output:
        checked_extension(output, ".csv")
    sites, saved, notices = load_sites(file, reading, lang, OF_READINGS)
    setup, request, existing = load_setup(options, saved=saved, lang=lang, repeats=reading.repeats)
    readings, about_source = _find_readings(sites, existing if saved else None, request.repeats)
    with progress("cli.computing", lang) as show:
        comparison = Comparison.of(readings, setup, show)
    if output:
        with replacing(output) as out, progress("cli.writing", lang) as show:
            write_readings(comparison, out, brazilian=dialect == "br", progress=show)
    tell([*notices, *about_source, *_warnings_about(comparison)], lang)
    if as_json:
        median_db = _for_json(comparison.median_db)
        scatter_db = _for_json(comparison.scatter_db)
        print_json({"sites": comparison.count, "median_db": median_db, "scatter_db": scatter_db})
    else:
        _print_summary(comparison, lang)
