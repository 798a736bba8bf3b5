"""Detail on request for the selected point."""

import uuid

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts import link as charts
from dashboard.charts import sureness as sure_charts
from dashboard.i18n import lang, t
from dashboard.panels.bands import show_bands
from dashboard.panels.budgets import show_budgets
from dashboard.panels.installation import show_installation
from dashboard.work.results import Answer
from dashboard.work.session import Subject, current, session
from sgdc_core.budget.seasons import outage_hours_by_month
from sgdc_core.language import paragraph
from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.satellite.modcods import DIRECTIONS
from sgdc_core.sites.ranges import with_ranges
from sgdc_core.words.sureness import single_year, wettest_months
from sgdc_core.words.verdict import coordinates_text, outage_sentence, percent_text, title


def _how_sure(answer: Answer) -> None:
    """Draw the ranges of the availability and of the capacity, and what moves each."""
    site = with_ranges(answer.site, answer.moved)
    low = percent_text(site["availability_low_pct"], lang())
    high = percent_text(site["availability_high_pct"], lang())
    ends = t("detail.ends", low=low, high=high, slow=site["forward_low_mbps"], fast=site["forward_high_mbps"])
    ui.text(f"{paragraph(answer.firmness, lang())} {ends}")
    availability, rate = st.columns(2, gap="large")
    with availability:
        ui.chart(
            sure_charts.availability_swings(site, answer.moved, answer.setup.scenario),
            "swings-availability",
            t("layer.availability"),
        )
    with rate:
        ui.chart(sure_charts.rate_swings(site, answer.moved), "swings-rate", t("answer.capacity"))
    st.caption(t("detail.ranges_about"))


def _months(answer: Answer) -> None:
    """Draw how the hours of outage fall through the months."""
    site = answer.site
    hours = outage_hours_by_month(site["lat_deg"], site["lon_deg"], site["terminal_outage_pct"])
    if site["feed_outage_pct"]:  # which follows the gateway's own seasons
        gateway = answer.setup.satellite.gateway_table().loc[site["gateway"]]
        hours += outage_hours_by_month(gateway["lat_deg"], gateway["lon_deg"], site["feed_outage_pct"])
    st.subheader(t("detail.months"))
    sentences = [wettest_months(hours), single_year(site["link_availability_pct"], answer.setup.scenario)]
    ui.text(paragraph(sentences, lang()))
    ui.chart(sure_charts.by_month(hours), "months", t("detail.months"), heading=False)
    st.caption(t("detail.months_about"))


def _year(answer: Answer) -> None:
    """Draw how much of the year the link is up, and how each direction fares through it."""
    site = answer.site
    availability = percent_text(site["link_availability_pct"], lang())
    ui.text(f"{t('detail.up', availability=availability)} {outage_sentence(site, lang())}")
    if site["link_availability_pct"] < 100 - MIN_PERCENT:
        _months(answer)
    for direction, column in zip(DIRECTIONS, st.columns(2, gap="large"), strict=True):
        with column:
            ui.chart(
                charts.through_the_year(answer.trace.link, direction),
                f"year-{direction}",
                t(f"detail.{direction}"),
            )
    st.caption(t("detail.year_about"))


# What draws each topic, and the column without which it has nothing to show.
_TOPICS = {
    "sure": (_how_sure, "forward_clear_mbps"),
    "year": (_year, "forward_clear_mbps"),
    "budgets": (show_budgets, "forward_clear_mbps"),
    "frequency": (show_bands, "rain_db"),
    "pointing": (show_installation, "azimuth_deg"),
}


def about_place(answer: Answer) -> None:
    """Make the place the subject of the charts that follow."""
    where = coordinates_text(answer.site["lat_deg"], answer.site["lon_deg"], lang())
    session().subject = Subject(f"{title(answer.site, lang())} · {where}", answer.setup)


def detail_choice() -> str | None:
    """Draw the row of topics, and return the one that is open, if any."""
    return ui.pick(current().view_state, "detail", "more", list(_TOPICS), optional=True)


def open_detail(topic: str) -> None:
    """Open a topic, and have the page scroll to it even if it was open already."""
    view = current().view_state
    view.detail = topic
    view.detail_drawn = None


def show_detail(answer: Answer, topic: str | None) -> None:
    """Draw the open topic, if there is one, or say why the place has nothing to show in it."""
    site = answer.site
    view = current().view_state
    just_opened = topic != view.detail_drawn
    view.detail_drawn = topic
    if topic is None:
        return
    show, needed_column = _TOPICS[topic]
    with st.container(key="detail"):
        with st.container(key="detail-title"):
            about_place(answer)
            ui.text(
                t("detail.title", place=session().subject.name, dish=answer.setup.scenario.dish_m), "strong"
            )
        if site["gateway_down"]:
            ui.notice("warning", t("note.gateway_down"))
        if pd.isna(site[needed_column]):
            ui.notice("info", f"{t('detail.unavailable')} {site['note']}")
        else:
            show(answer)
    if just_opened:  # it is drawn under the map, out of sight
        ui.run_script("scroll_to", key="detail", once=uuid.uuid4().hex)
