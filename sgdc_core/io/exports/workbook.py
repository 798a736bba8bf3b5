"""The workbook for people, in their language: a summary, the sites in a few columns, and the beams."""

from collections.abc import Iterator
from typing import Any, BinaryIO

import pandas as pd

from sgdc_core.analysis.facts import Facts
from sgdc_core.columns import INPUT_COLUMNS
from sgdc_core.io.export_columns import WORKBOOK_COLUMNS
from sgdc_core.io.exports.own_numbers import with_numbers
from sgdc_core.io.exports.xlsx_cells import Book
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Progress, halves
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import setting_rows
from sgdc_core.words.order_sentences import order_effect_sentences, order_sentence
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.rule_warnings import numeric_columns
from sgdc_core.words.selection_names import scope_name, wider_scope_note
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences
from sgdc_core.words.site_tables import site_results
from sgdc_core.words.summary_tables import listed_beams, states_table
from sgdc_core.words.verdict import footprints_sentence


def _summary_rows(selection: Selection, lang: str) -> Iterator[list[Any]]:
    text, plan = CORE_TEXTS.in_language(lang), selection.plan
    facts = Facts(selection)
    for sentence in (
        *band_warning(plan.setup),
        plan_sentences.headline(selection),
        Message("choice.named", name=scope_name(selection)),
        *plan_sentences.abroad(facts),
        *plan_sentences.people(selection),
        *plan_sentences.government_share(facts),
        order_sentence(plan),
        *order_effect_sentences(facts),
        *gateway_sentences(plan.setup),
        *plan_sentences.capacity_sentences(facts),
        *plan_sentences.caveats(facts),
    ):
        yield [sentence.text(lang)]
    yield [footprints_sentence(plan.setup.layout.source, lang)]
    sums = selection.count_sums
    yield from ([], [text("plan.outcomes"), text("export.sites"), *([plan.request.count] if sums else [])])
    for outcome, count in selection.counts.items():
        yield [text(f"outcome.{outcome}"), count, *([sums[outcome]] if sums else []), text(f"why.{outcome}")]
    yield [text("plan.total"), len(selection), *([sum(sums.values())] if sums else [])]
    yield from ([], [text("plan.to_buy")])
    yield from ([text("plan.dish", dish=dish_m), count] for dish_m, count in selection.dishes.items())
    if facts.remedies:
        yield []
        yield [text("plan.remedies"), *(note.text(lang) for note in wider_scope_note(selection))]
        for remedy in facts.remedies:
            yield [remedy_gain(remedy).text(lang), remedy_sentence(remedy).text(lang)]
    states = states_table(selection, lang)
    yield from ([], [text("plan.by_state"), *states.columns])
    yield from (list(row) for row in states.astype(object).itertuples())
    yield from ([], [text("report.assumptions")])
    yield from map(list, setting_rows(plan.setup.scenario, lang))


def _sites(selection: Selection, lang: str, progress: Progress | None) -> pd.DataFrame:
    text = CORE_TEXTS.in_language(lang)
    results = site_results(selection.plan, selection.rows, lang, progress)
    results = results.round({"altitude_m": 0, "plan_guaranteed_mbps": 3, "plan_busy_mbps": 2})
    first, last = (
        results[list(names)].rename(columns=lambda name: text(f"label.{name}"))
        for names in (INPUT_COLUMNS, WORKBOOK_COLUMNS)
    )
    were_read = numeric_columns(selection.plan.listing, selection.plan.request)
    own = [
        with_numbers(cells, name in were_read).iloc[selection.rows]
        for name, cells in selection.plan.listing.own.items()
    ]
    return pd.concat([first, *own, last], axis=1)


def write_workbook(
    selection: Selection, out: BinaryIO, lang: str, progress: Progress | None = None
) -> list[Message]:
    text = CORE_TEXTS.in_language(lang)
    beams = listed_beams(selection)
    beams[["demand", "load"]] *= 100
    computing, writing = halves(progress)
    with Book(out, writing) as book:
        book.add_blocks(text("plan.summary"), _summary_rows(selection, lang), widths=(36, *[18] * 10))
        wide = [text(f"label.{name}") for name in ("name", "ibge_municipality", "plan_outcome", "note")]
        book.add_table(text("export.sites"), _sites(selection, lang, computing), wide)
        labelled = beams.round(1).rename(columns=lambda name: text(f"beam.{name}"))
        book.add_table(text("plan.beams"), labelled, wide=[text("beam.town"), text("beam.gateway")])
    return book.notices()
