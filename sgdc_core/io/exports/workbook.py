"""The workbook for people, in their language: a summary, the sites in a few columns, and the beams."""

from collections.abc import Iterator
from typing import Any, BinaryIO

import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS
from sgdc_core.io.export_columns import WORKBOOK_COLUMNS
from sgdc_core.io.exports.own_numbers import with_numbers
from sgdc_core.io.exports.xlsx_cells import Book
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.planning import summary, wording
from sgdc_core.planning.brief import for_people
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.facts import Facts
from sgdc_core.planning.unread import numeric_columns
from sgdc_core.sites.chain import Progress, halves
from sgdc_core.words.display import setting_rows
from sgdc_core.words.verdict import footprints_sentence


def _summary_rows(chosen: Chosen, lang: str) -> Iterator[list[Any]]:
    text, plan = CORE_TEXTS.in_language(lang), chosen.plan
    facts = Facts(chosen)
    for sentence in (
        *wording.band_warning(plan.setup),
        wording.headline(chosen),
        Message("choice.named", name=wording.scope_name(chosen)),
        *wording.abroad(facts),
        *wording.people(chosen),
        *wording.government_share(facts),
        wording.order(plan),
        *wording.order_effects(facts),
        *wording.gateway_sentences(plan.setup),
        *wording.capacity_sentences(facts),
        *wording.caveats(facts),
    ):
        yield [sentence.text(lang)]
    yield [footprints_sentence(plan.setup.layout.source, lang)]
    sums = chosen.counted
    yield from ([], [text("plan.outcomes"), text("export.sites"), *([plan.terms.aims.count] if sums else [])])
    for outcome, count in chosen.counts.items():
        yield [text(f"outcome.{outcome}"), count, *([sums[outcome]] if sums else []), text(f"why.{outcome}")]
    yield [text("plan.total"), len(chosen), *([sum(sums.values())] if sums else [])]
    yield from ([], [text("plan.to_buy")])
    yield from ([text("plan.dish", dish=dish_m), count] for dish_m, count in chosen.dishes.items())
    if facts.remedies:
        yield []
        yield [text("plan.remedies"), *(note.text(lang) for note in wording.wider_scope(chosen))]
        for remedy in facts.remedies:
            yield [wording.remedy_gain(remedy).text(lang), wording.remedy_sentence(remedy).text(lang)]
    states = summary.states_table(chosen, lang)
    yield from ([], [text("plan.by_state"), *states.columns])
    yield from (list(row) for row in states.astype(object).itertuples())
    yield from ([], [text("report.assumptions")])
    yield from map(list, setting_rows(plan.setup.scenario, lang))


def _sites(chosen: Chosen, lang: str, progress: Progress | None) -> pd.DataFrame:
    text = CORE_TEXTS.in_language(lang)
    results = for_people(chosen.plan, chosen.rows, lang, progress)
    results = results.round({"altitude_m": 0, "plan_guaranteed_mbps": 3, "plan_busy_mbps": 2})
    first, last = (
        results[list(names)].rename(columns=lambda name: text(f"label.{name}"))
        for names in (INPUT_COLUMNS, WORKBOOK_COLUMNS)
    )
    were_read = numeric_columns(chosen.plan.listing, chosen.plan.terms.aims)
    own = [
        with_numbers(cells, name in were_read).iloc[chosen.rows]
        for name, cells in chosen.plan.listing.own.items()
    ]
    return pd.concat([first, *own, last], axis=1)


def write_workbook(
    chosen: Chosen, out: BinaryIO, lang: str, progress: Progress | None = None
) -> list[Message]:
    text = CORE_TEXTS.in_language(lang)
    beams = summary.listed_beams(chosen)
    beams[["demand", "load"]] *= 100
    computing, writing = halves(progress)
    with Book(out, writing) as book:
        book.add_blocks(text("plan.summary"), _summary_rows(chosen, lang), widths=(36, *[18] * 10))
        wide = [text(f"label.{name}") for name in ("name", "ibge_municipality", "plan_outcome", "note")]
        book.add_table(text("export.sites"), _sites(chosen, lang, computing), wide)
        labelled = beams.round(1).rename(columns=lambda name: text(f"beam.{name}"))
        book.add_table(text("plan.beams"), labelled, wide=[text("beam.town"), text("beam.gateway")])
    return book.notices()
