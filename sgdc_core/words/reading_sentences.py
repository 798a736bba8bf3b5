"""The comparison of modems' readings with the prediction, in sentences."""

import math

import numpy as np

from sgdc_core.analysis.readings import FEWEST_TO_SINGLE_OUT, Comparison
from sgdc_core.language import Message, and_list, excerpt, number, plural
from sgdc_core.planning.demand import MEASURED_LIMITS_DB
from sgdc_core.units import header_unit
from sgdc_core.words.column_warnings import guess_warnings, site_name
from sgdc_core.words.rule_warnings import repeat_warnings
from sgdc_core.words.site_labels import site_labels


def headline(comparison: Comparison) -> Message:
    """How far above or below the prediction the sites typically read."""
    if not comparison.count:
        return Message("readings.none_compared")
    median_db = round(comparison.median_db, 1)
    if median_db == 0:
        return plural("readings.as_predicted", comparison.count)
    if median_db > 0:
        return plural("readings.above", comparison.count, gap=median_db)
    return plural("readings.below", comparison.count, gap=-median_db)


def scatter_sentences(comparison: Comparison) -> list[Message]:
    """The scatter, what modelled beams have to do with it, and that the readings change no result."""
    if not comparison.count:
        return []
    sentences = []
    if math.isfinite(comparison.scatter_db):
        sentences.append(Message("readings.scatter", scatter=comparison.scatter_db))
    if comparison.setup.layout.is_a_model:
        sentences.append(plural("readings.modelled", comparison.count))
    return [*sentences, Message("readings.not_applied")]


def visit_sentence(comparison: Comparison) -> Message:
    """How many sites an installer should visit, or why none is named."""
    if comparison.count < FEWEST_TO_SINGLE_OUT:
        return Message("readings.too_few", fewest=FEWEST_TO_SINGLE_OUT)
    limit_db = comparison.shortfall_limit_db
    if not len(comparison.to_visit):
        return Message("readings.none_to_visit", limit=limit_db)
    return plural("readings.visit", len(comparison.to_visit), limit=limit_db)


def visit_table(comparison: Comparison, most: int, lang: str) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows of a table of the lowest sites to visit, at most `most` of them."""
    keys = ("readings.site", "readings.measured", "readings.predicted", "readings.difference")
    rows = comparison.to_visit[:most]
    labels = site_labels(comparison.readings.sites.listing, rows, lang)
    columns = (comparison.readings.measured_db, comparison.predicted_db, comparison.difference_db)
    table = []
    for row, label in zip(rows.tolist(), labels, strict=True):
        figures = [number(values[row], ".1f", lang) for values in columns]
        table.append([excerpt(label, 80), *figures])
    return [Message(key).text(lang) for key in keys], table


def _skipped_warnings(comparison: Comparison) -> list[Message]:
    """How many sites were not compared and why, and the first whose reading cannot be used."""
    skipped = comparison.skipped()
    counts = {cause: int(rows.sum()) for cause, rows in skipped.items() if rows.any()}
    if not counts:
        return []
    low_db, high_db = MEASURED_LIMITS_DB
    causes = [plural(f"readings.{cause}", count, low=low_db, high=high_db) for cause, count in counts.items()]
    warnings = [plural("readings.skipped", sum(counts.values()), causes=and_list(causes))]
    if "unusable" in counts:
        readings = comparison.readings
        row = int(
            (readings.sites.repeats.any_row(skipped["unusable"]) & readings.column.is_unusable).argmax()
        )
        site = site_name(comparison.readings.sites.listing.names, row)
        cell = excerpt(comparison.readings.column.cells.iat[row], 30)
        warnings.append(Message("readings.first_unusable", site=site, cell=cell))
    return warnings


def reading_warnings(comparison: Comparison) -> list[Message]:
    """What was skipped, and what was assumed of the sites that are compared."""
    column = comparison.readings.column
    sites = comparison.readings.sites
    warnings = _skipped_warnings(comparison) + guess_warnings(column.cells, column.reading)
    if comparison.readings.are_fractions:
        warnings.append(Message("readings.fractions", column=excerpt(column.cells.name)))
    if zeros := int(comparison.readings.is_zero.sum()):
        warnings.append(Message("readings.zeros", count=zeros))
    if (stated := header_unit(column.cells.name)).lower() not in ("", "db"):
        warnings.append(Message("readings.other_unit", column=excerpt(column.cells.name), unit=stated))
    if sites.repeats.choice == "first":
        warnings += repeat_warnings(sites.repeats, sites.listing)
    elif sites.repeats.is_repeat.any():
        warnings.append(Message("repeats.median", count=int(sites.repeats.is_repeat.sum())))
    without_dish = int((comparison.is_compared & np.isnan(sites.own_dish_m)).sum())
    if without_dish:
        warnings.append(plural("readings.usual_dish", without_dish, dish=comparison.setup.scenario.dish_m))
    at_seat = int((comparison.is_compared & sites.listing.checked.placed).sum())
    if at_seat:
        warnings.append(plural("readings.at_seat", at_seat))
    return warnings
