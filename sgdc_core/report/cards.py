"""A card for each site of a short list."""

from typing import Any

import pandas as pd

from sgdc_core.language import paragraph
from sgdc_core.planning.offer import listed_answer
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.evaluate import without_lost_service
from sgdc_core.words.budget_lines import Row, budget_rows
from sgdc_core.words.display import figure
from sgdc_core.words.installer_sentences import sun_sentences
from sgdc_core.words.place_sentences import offer_sentences, offer_tone, why_it_fails
from sgdc_core.words.verdict import coordinates_text, worst_month

_COLUMNS = (
    "elevation_deg",
    "azimuth_deg",
    "magnetic_azimuth_deg",
    "min_dish_m",
    "beam_id",
    "rain_db",
    "forward_clear_mbps",
    "forward_faded_mbps",
    "return_clear_mbps",
    "return_faded_mbps",
)


def card(plan: SitePlan, row: int, label: str, lang: str) -> dict[str, Any]:
    """The texts of one site's card, for report.html."""
    answer = listed_answer(plan, row, lang)
    site = without_lost_service(pd.DataFrame([answer.site])).iloc[0]
    where = ""
    figures = {}
    if answer.offer.outcome != "invalid":
        where = coordinates_text(site["lat_deg"], site["lon_deg"], lang)
        figures = {column: figure(column, site[column], lang) for column in _COLUMNS}
    verdict = [*offer_sentences(answer), *worst_month(site, lang), *why_it_fails(site, answer.trace.link)[:1]]
    note = site["note"] if pd.notna(site["note"]) else ""
    sun = sun_sentences(site, answer.setup) if site["status"] == "covered" else []
    return {
        "title": label,
        "where": where,
        "outcome": offer_tone(answer),
        "verdict": paragraph(verdict, lang),
        "figures": figures,
        "small_print": f"{note} {paragraph(sun, lang)}",
    }


def budget_of(plan: SitePlan, row: int, lang: str) -> dict[str, list[Row]]:
    """One site's link budget; empty if it has no link."""
    answer = listed_answer(plan, row, lang)
    return budget_rows(answer.trace, lang) if pd.notna(answer.site["forward_clear_mbps"]) else {}
