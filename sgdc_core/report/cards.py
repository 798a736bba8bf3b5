"""A card for each site of a short list."""

import datetime as dt
from typing import Any

import pandas as pd

from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.language import Message, paragraph
from sgdc_core.planning.offer import listed_answer
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.evaluate import without_lost_service
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import figure
from sgdc_core.words.place_sentences import offer_sentences, offer_tone
from sgdc_core.words.verdict import coordinates_text, outage_sentence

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


def _day(date: dt.date) -> Message:
    return Message("report.date", date=date)


def _sun_sentences(site: pd.Series, setup: Setup) -> list[Message]:
    """A sentence on the site's next sun outages, or none if it has none."""
    outages = next_sun_outages(site["lat_deg"], site["lon_deg"], setup.scenario, setup.date)
    if not outages:
        return []
    longest = max(outages, key=lambda outage: outage.end - outage.start)
    minutes = (longest.end - longest.start).total_seconds() / 60
    first = _day(outages[0].peak)
    last = _day(outages[-1].peak)
    return [Message("report.sun", first=first, last=last, time=longest.peak, minutes=minutes)]


def card(plan: SitePlan, row: int, label: str, lang: str) -> dict[str, Any]:
    """The texts of one site's card, for report.html."""
    answer = listed_answer(plan, row, lang)
    site = without_lost_service(pd.DataFrame([answer.site])).iloc[0]
    where = ""
    figures = {}
    if answer.offer.outcome != "invalid":
        where = coordinates_text(site["lat_deg"], site["lon_deg"], lang)
        figures = {column: figure(column, site[column], lang) for column in _COLUMNS}
    offer = paragraph(offer_sentences(answer), lang)
    note = site["note"] if pd.notna(site["note"]) else ""
    sun = _sun_sentences(site, answer.setup) if site["status"] == "covered" else []
    return {
        "title": label,
        "where": where,
        "outcome": offer_tone(answer),
        "verdict": f"{offer} {outage_sentence(site, lang)}",
        "figures": figures,
        "small_print": f"{note} {paragraph(sun, lang)}",
    }
