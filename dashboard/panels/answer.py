"""The answer beside the map: a sentence, four numbers and a chart."""

import time
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.sites import cases_at
from dashboard.i18n import lang, num, t
from dashboard.panels.controls import changed_settings
from dashboard.panels.detail import about_place, open_detail
from dashboard.work.results import Answer
from dashboard.work.visit import current
from sgdc_core.language import paragraph
from sgdc_core.words.verdict import coordinates_text, own_name, title, whereabouts

_PAINTING_S = 0.06


def _add(site: pd.Series) -> None:
    work, name = current(), title(site, lang())
    if _own_row() is not None:  # the second of a double click
        return
    if (work.sites["name"] == name)[~work.examples].any():
        st.toast(ui.plain(t("answer.same_name", name=name)))
    work.add_place(work.point._replace(name=name))


def _own_row() -> int | None:
    row = current().listed_row()
    return None if row is None or current().examples[row] else row


def _add_or_tick(site: pd.Series) -> None:
    work = current()
    if (row := _own_row()) is None:
        st.button(t("answer.add"), key="add", icon=":material/add:", on_click=_add, args=[site])
        return
    site_id = int(work.site_ids[row])
    with st.container(key="listed", width="content", gap=None):
        ui.text(f"✓ {t('answer.listed')}", "small")
        ui.bound(
            st.checkbox,
            f"tick-{site_id}",
            site_id in work.ticked,
            partial(work.tick, [site_id]),
            t("answer.tick"),
        )


def _heading(site: pd.Series) -> None:
    municipality, from_seat = whereabouts(site, lang())
    heading = own_name(site) or municipality
    facts = [
        municipality if municipality != heading else "",
        from_seat,
        coordinates_text(site["lat_deg"], site["lon_deg"], lang()),
    ]
    if pd.notna(site["altitude_m"]):
        facts.append(num(site["altitude_m"], ",.0f", " m"))
    if pd.notna(site["beam_id"]):
        facts.append(t("answer.beam", beam=site["beam_id"]))
    with st.container(horizontal=True, wrap=False):
        with st.container(gap=None, key="place"):
            ui.text(heading, tag="h2")
            ui.text(" · ".join(filter(None, facts)), "quiet")
        _add_or_tick(site)


def _figure(name: str, value: str, hint: str, beneath: str | None = None) -> None:
    st.metric(t(f"answer.{name}"), value, beneath, delta_color="off", delta_arrow="off", help=hint)


def _figures(answer: Answer, has_gateway: bool) -> None:
    site = answer.site
    target, mbps = current().scenario.availability_pct, site["forward_clear_mbps"]
    in_rain = beneath_capacity = None
    if not has_gateway:
        mbps, beneath_capacity = 0, t("answer.with_gateway", mbps=mbps)
    elif pd.notna(mbps):
        in_rain = t("answer.in_rain", mbps=site["forward_faded_mbps"])
        low, high = answer.rate_range
        beneath_capacity = t("answer.range", low=low, high=high)
    with st.container(key="figures"):
        _figure("elevation", num(site["elevation_deg"], ".1f", "°"), t("meaning.elevation_deg"))
        _figure("path_loss", num(site["fspl_db"], ".1f", " dB"), t("meaning.fspl_db"))
        _figure("rain", num(site["rain_db"], ".1f", " dB"), t("answer.rain_help", target=target), in_rain)
        _figure("capacity", num(mbps, ",.0f", " Mb/s"), t("answer.capacity_help"), beneath_capacity)


def _let_a_new_answer_be_painted() -> None:
    """The browser draws all that has reached it in one go, and the chart and the map take it much longer."""
    shown = current().view_state
    if shown.answered != current().point:
        shown.answered = current().point
        time.sleep(_PAINTING_S)


def show_answer(answer: Answer, in_brief: bool) -> None:
    site, has_gateway = answer.site, answer.offer.outcome != "gateway_down"
    first, *rest = answer.sentences
    with st.container(key="answer"):
        _heading(site)
        ui.verdict(first.text(lang()), paragraph(rest, lang()), answer.tone)
        if has_gateway:
            ui.text(paragraph(answer.firmness, lang()), "small firmness")
        if in_brief:
            return
        st.button(
            t("more.pointing"),
            key="to-installation",
            icon=":material/satellite_alt:",
            on_click=open_detail,
            args=["pointing"],
        )
        changed_settings("availability_pct", "dish_m")
        _figures(answer, has_gateway)
        _let_a_new_answer_be_painted()
        about_place(answer)
        if site["status"] == "covered" and has_gateway:
            ui.text(t("answer.cases"), "quiet")
            ui.chart(cases_at(site), "cases", t("answer.cases"), heading=False)
        elif has_gateway:
            ui.text(site["note"], "quiet")
