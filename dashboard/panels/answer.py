"""The answer beside the map: a sentence, four numbers and a chart."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.sites import cases_at
from dashboard.i18n import lang, num, t
from dashboard.panels.controls import changed_settings
from dashboard.work.results import Answer
from dashboard.work.state import session
from sgdc_core.language import paragraph
from sgdc_core.planning.wording import offer_sentences
from sgdc_core.words.verdict import coordinates_text, title


def _add(name: str) -> None:
    work = session()
    if (row := work.listed_row()) is not None:
        work.flash("search", "info", t("answer.already", number=row + 1))
        return
    if (work.sites["name"] == name).any():
        work.flash("search", "info", t("answer.same_name", name=name))
    work.add_sites(work.point._replace(name=name).frame())


def _heading(site: pd.Series) -> None:
    name, listed = title(site, lang()), session().listed_row() is not None
    facts = [coordinates_text(site["lat_deg"], site["lon_deg"], lang())]
    if pd.notna(site["altitude_m"]):
        facts.append(num(site["altitude_m"], ",.0f", " m"))
    if pd.notna(site["beam_id"]):
        facts.append(t("answer.beam", beam=site["beam_id"]))
    with st.container(horizontal=True, wrap=False):
        with st.container(gap=None, key="place"):
            ui.text(name, tag="h2")
            ui.text(" · ".join(facts), "quiet")
        st.button(
            t("answer.listed" if listed else "answer.add"),
            key="add",
            icon=":material/check:" if listed else ":material/add:",
            on_click=_add,
            args=[name],
        )


def _figures(site: pd.Series) -> None:
    target = session().scenario.availability_pct
    capacity = num(site["forward_clear_mbps"], ",.0f")
    if pd.notna(site["forward_clear_mbps"]):
        capacity += f" / {num(site['forward_faded_mbps'], ',.0f')} Mb/s"
    with st.container(key="figures"):
        st.metric(
            t("answer.elevation"), num(site["elevation_deg"], ".1f", "°"), help=t("meaning.elevation_deg")
        )
        st.metric(t("answer.path_loss"), num(site["fspl_db"], ".1f", " dB"), help=t("meaning.fspl_db"))
        st.metric(
            t("answer.rain"), num(site["rain_db"], ".1f", " dB"), help=t("answer.rain_help", target=target)
        )
        st.metric(t("answer.capacity"), capacity, help=t("answer.capacity_help", target=target))


def show_answer(answer: Answer) -> None:
    site = answer.site
    first, *rest = offer_sentences(answer.offer, site, answer.setup)
    with st.container(key="answer"):
        _heading(site)
        ui.verdict(first.text(lang()), paragraph(rest, lang()), answer.offer.outcome)
        changed_settings("availability_pct", "dish_m")
        _figures(site)
        if site["status"] == "covered":
            ui.chart(cases_at(site), "cases")
        else:
            ui.text(site["note"], "quiet")
