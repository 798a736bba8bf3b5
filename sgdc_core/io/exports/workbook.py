"""The workbook for people, in their language: a summary, the sites in a few columns, and the beams."""

from collections.abc import Iterator
from typing import Any, BinaryIO

import pandas as pd

from sgdc_core.columns import INPUT_COLUMNS
from sgdc_core.io.export_columns import WORKBOOK_COLUMNS
from sgdc_core.io.exports.xlsx_cells import Book, with_numbers
from sgdc_core.language import CORE_TEXTS, Message, counted
from sgdc_core.planning import summary, wording
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import remedies
from sgdc_core.sites.chain import Progress
from sgdc_core.words.display import setting_rows
from sgdc_core.words.verdict import footprints_sentence


def _summary_rows(plan: SitePlan, shown: int, lang: str) -> Iterator[list[Any]]:
    text = CORE_TEXTS.in_language(lang)
    yield [wording.headline(plan).text(lang)]
    for sentence in (
        *wording.gateway_sentences(plan.setup),
        *wording.capacity_sentences(plan),
        *wording.caveats(plan),
    ):
        yield [sentence.text(lang)]
    yield [footprints_sentence(plan.setup.layout.source, lang)]
    if shown < len(plan.valid):
        yield [text("export.some_rows", count=shown)]
    yield from ([], [text("plan.outcomes"), text("export.sites")])
    for outcome, count in plan.counts.items():
        yield [text(f"outcome.{outcome}"), count, text(f"why.{outcome}")]
    yield [text("plan.total"), len(plan.valid)]
    yield from ([], [text("plan.to_buy")])
    yield from ([text("plan.dish", dish=dish_m), count] for dish_m, count in plan.dishes.items())
    if helpful := remedies(plan):
        yield from ([], [text("plan.remedies")])
        for remedy in helpful:
            yield [counted("plan.adds", remedy.added).text(lang), wording.remedy_sentence(remedy).text(lang)]
    yield from (
        [],
        [text("plan.by_state"), text("export.sites"), *(text(f"outcome.{name}") for name in plan.counts)],
    )
    for state, counts in summary.by_state(plan).iterrows():
        yield [summary.state_name(state).text(lang), *counts.tolist()]
    yield from ([], [text("report.assumptions")])
    yield from map(list, setting_rows(plan.setup.scenario, lang))


def _sites(plan: SitePlan, rows: pd.Index, lang: str) -> pd.DataFrame:
    text = CORE_TEXTS.in_language(lang)
    results = (
        summary.for_people(plan, lang)
        .loc[rows]
        .round({"altitude_m": 0, "plan_guaranteed_mbps": 3, "plan_busy_mbps": 2})
    )
    first, last = (
        results[list(names)].rename(columns=lambda name: text(f"label.{name}"))
        for names in (INPUT_COLUMNS, WORKBOOK_COLUMNS)
    )
    own = plan.links.own.loc[rows]
    return pd.concat([first, *(with_numbers(cells) for _, cells in own.items()), last], axis=1)


def write_workbook(
    plan: SitePlan, out: BinaryIO, lang: str, progress: Progress | None = None, rows: pd.Index | None = None
) -> list[Message]:
    """The summary and the beams are of the whole plan, even if only some `rows` are listed."""
    text = CORE_TEXTS.in_language(lang)
    sites = _sites(plan, plan.links.results.index if rows is None else rows, lang)
    beams = summary.listed_beams(plan)
    beams[["demand", "load"]] *= 100
    with Book(out) as book:
        book.add_blocks(text("plan.summary"), _summary_rows(plan, len(sites), lang), widths=(36, *[18] * 8))
        wide = [text(f"label.{name}") for name in ("name", "ibge_municipality", "plan_outcome", "note")]
        book.add_table(text("export.sites"), sites, progress, wide)
        labelled = beams.round(1).rename(columns=lambda name: text(f"beam.{name}"))
        book.add_table(text("plan.beams"), labelled, wide=[text("beam.town"), text("beam.gateway")])
    return book.notices()
