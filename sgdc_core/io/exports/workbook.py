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
from sgdc_core.scenario import stated_values
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Progress, halves
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import setting_rows
from sgdc_core.words.existing_sentences import existing_sentences
from sgdc_core.words.layout_sentences import layout_sentence
from sgdc_core.words.money_sentences import cost_sentences, price_sentences
from sgdc_core.words.order_sentences import order_effect_sentences, order_sentence
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.rule_warnings import numeric_columns
from sgdc_core.words.selection_names import scope_name, wider_scope_note
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences
from sgdc_core.words.site_tables import labelled, optional_columns, own_columns_of_sites, site_results
from sgdc_core.words.summary_tables import listed_beams, states_table
from sgdc_core.words.verdict import footprints_sentence


def _sentences(facts: Facts) -> list[Message]:
    """The sentences that open the summary."""
    selection = facts.selection
    plan = facts.plan
    return [
        *band_warning(plan.setup),
        plan_sentences.headline(selection),
        Message("choice.named", name=scope_name(selection)),
        *plan_sentences.at_sea(facts),
        *plan_sentences.people(selection),
        *cost_sentences(facts),
        *price_sentences(plan),
        *plan_sentences.government_share(facts),
        *existing_sentences(facts.existing),
        *layout_sentence(facts),
        order_sentence(plan),
        *order_effect_sentences(facts),
        *gateway_sentences(plan.setup),
        *plan_sentences.capacity_sentences(facts),
        *plan_sentences.caveats(facts),
    ]


def _outcome_rows(selection: Selection, lang: str) -> Iterator[list[Any]]:
    """A header, each outcome's sites with any counted column's sum, and the total."""
    text = CORE_TEXTS.in_language(lang)
    table = pd.DataFrame({text("export.sites"): selection.counts}, dtype=object)
    if selection.count_sums:
        table.insert(1, selection.plan.request.count, pd.Series(selection.count_sums), allow_duplicates=True)
    yield [text("plan.outcomes"), *table.columns]
    for outcome, *figures in table.itertuples():
        yield [text(f"outcome.{outcome}"), *figures, text(f"why.{outcome}")]
    yield [text("plan.total"), *table.sum()]


def _summary_rows(selection: Selection, lang: str) -> Iterator[list[Any]]:
    """The rows of the first sheet. An empty one parts each block from the next."""
    text = CORE_TEXTS.in_language(lang)
    plan = selection.plan
    facts = Facts(selection)
    for sentence in _sentences(facts):
        yield [sentence.text(lang)]
    yield [footprints_sentence(plan.setup.layout, lang)]
    yield []
    yield from _outcome_rows(selection, lang)
    yield []
    yield [text("plan.to_buy")]
    for dish_m, count in selection.dishes.items():
        yield [text("plan.dish", dish=dish_m), count]
    if facts.remedies:
        yield []
        yield [text("plan.remedies"), *(note.text(lang) for note in wider_scope_note(selection))]
        for remedy in facts.remedies:
            yield [remedy_gain(remedy).text(lang), remedy_sentence(remedy).text(lang)]
    states = states_table(selection, lang)
    if facts.layouts:
        for end in ("low", "high"):
            states[text(f"layouts.column_{end}")] = facts.layouts.by_state[end].to_numpy()
    yield []
    yield [text("plan.by_state"), *states.columns]
    yield from map(list, states.astype(object).itertuples())
    yield []
    yield [text("report.assumptions")]
    scenario = plan.setup.scenario
    yield from map(list, setting_rows(scenario, lang, stated_values(scenario, plan.uses_money)))


def _sites(selection: Selection, lang: str, progress: Progress | None) -> pd.DataFrame:
    """The second sheet: each site's name and position, its own columns, then the plan's."""
    plan = selection.plan
    rows = selection.rows_by_rank
    results = site_results(plan, rows, lang, progress)
    results = results.round({"altitude_m": 0, "plan_guaranteed_mbps": 3, "plan_busy_mbps": 2})
    were_read = numeric_columns(plan.listing, plan.request)
    own = [
        with_numbers(cells, name in were_read).iloc[rows]
        for name, cells in own_columns_of_sites(plan).items()
    ]
    last = labelled(results, [*WORKBOOK_COLUMNS, *optional_columns(plan)], lang)
    return pd.concat([labelled(results, INPUT_COLUMNS, lang), *own, last], axis=1)


def write_workbook(
    selection: Selection, out: BinaryIO, lang: str, progress: Progress | None = None
) -> list[Message]:
    """Write the selection's workbook, and return what the format could not hold."""
    text = CORE_TEXTS.in_language(lang)
    beams = listed_beams(selection)
    beams[["demand", "load"]] *= 100
    computing, writing = halves(progress)
    with Book(out, writing) as book:
        book.add_blocks(text("plan.summary"), _summary_rows(selection, lang), widths=(36, *[18] * 10))
        wide = [text(f"label.{name}") for name in ("name", "ibge_municipality", "plan_outcome", "note")]
        book.add_table(text("export.sites"), _sites(selection, lang, computing), wide)
        named = beams.round(1).rename(columns=lambda name: text(f"beam.{name}"))
        book.add_table(text("plan.beams"), named, wide=[text("beam.town"), text("beam.gateway")])
    return book.notices()
