"""The answer beside the map: a sentence, four numbers, what a user would notice, and a chart."""

import time
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import ui
from dashboard.charts.sites import rates_at
from dashboard.i18n import lang, num, t
from dashboard.panels.controls import changed_settings
from dashboard.panels.detail import about_place, open_detail
from dashboard.panels.town_land import town_land_line
from dashboard.work import results
from dashboard.work.results import Answer
from dashboard.work.session import current
from sgdc_core.language import paragraph
from sgdc_core.words.display import unbroken
from sgdc_core.words.place_sentences import in_use_sentences
from sgdc_core.words.verdict import coordinates_text, own_name, title, whereabouts

_PAINTING_S = 0.06


def _add() -> None:
    """Add the selected point to the list, and say so if one of the user's sites has the same name."""
    work = current()
    name = title(results.answer(work).site, lang())  # not the one on screen, which may be of an earlier click
    if _own_row() is not None:  # the second of a double click
        return
    has_same_name = work.sites["name"] == name
    if has_same_name[~work.examples].any():
        st.toast(ui.plain(t("answer.same_name", name=name)))
    work.add_place(work.point._replace(name=name))


def _own_row() -> int | None:
    """The selected point's row in the list. None if it is not listed, or is only an example."""
    row = current().listed_row()
    if row is None or current().examples[row]:
        return None
    return row


def _add_or_tick() -> None:
    """Draw the button that adds the place to the list or, once it is there, the box that ticks it."""
    work = current()
    row = _own_row()
    if row is None:
        st.button(t("answer.add"), key="add", icon=":material/add:", on_click=_add)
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
    """Draw the place's name and whereabouts, beside the control that adds or ticks it."""
    municipality, from_seat = whereabouts(site, lang())
    heading = own_name(site) or municipality
    facts = []
    if municipality != heading:
        facts.append(municipality)
    facts.append(from_seat)
    facts.append(coordinates_text(site["lat_deg"], site["lon_deg"], lang()))
    if pd.notna(site["altitude_m"]):
        facts.append(num(site["altitude_m"], ",.0f", " m"))
    if pd.notna(site["beam_id"]):
        facts.append(t("answer.beam", beam=site["beam_id"]))
    with st.container(horizontal=True, wrap=False):
        with st.container(gap=None, key="place"):
            ui.text(heading, tag="h2")
            ui.text(" · ".join(fact for fact in facts if fact), "quiet")
        _add_or_tick()


def _firmness_and_send(answer: Answer, has_gateway: bool) -> None:
    """Draw how firm the verdict is, beside the button that assets/scripts/send_place.js takes over."""
    with st.container(
        key="under-verdict",
        horizontal=True,
        wrap=False,
        horizontal_alignment="right",
        vertical_alignment="center",
    ):
        if has_gateway:
            ui.text(paragraph(answer.firmness[:1], lang()), "small firmness")  # "How sure" has the rest
        st.button(t("answer.send"), key="send", icon=":material/share:")


def _figure(name: str, value: str, hint: str, beneath: str | None = None) -> None:
    """Draw one number under its label, with an optional line beneath it."""
    st.metric(t(f"answer.{name}"), value, beneath, delta_color="off", delta_arrow="off", help=hint)


def _figures(answer: Answer, has_gateway: bool) -> None:
    """Draw the four numbers: elevation, path loss, rain fade and capacity."""
    site = answer.site
    target = current().scenario.availability_pct
    mbps = site["forward_clear_mbps"]
    beneath_capacity = None
    if not has_gateway:
        beneath_capacity = t("answer.with_gateway", mbps=mbps)
        mbps = 0
    with st.container(key="figures"):
        _figure("elevation", num(site["elevation_deg"], ".1f", "°"), t("meaning.elevation_deg"))
        _figure("path_loss", num(site["fspl_db"], ".1f", " dB"), t("meaning.fspl_db"))
        _figure("rain", num(site["rain_db"], ".1f", " dB"), t("answer.rain_help", target=target))
        _figure("capacity", num(mbps, ",.0f", " Mb/s"), t("answer.capacity_help"), beneath_capacity)


def _let_a_new_answer_be_painted() -> None:
    """Pause after the numbers of a new place, so that they appear first.

    The browser draws all that has reached it in one go, and the chart and the map take it much longer.
    """
    view = current().view_state
    if view.answered != current().point:
        view.answered = current().point
        time.sleep(_PAINTING_S)


def _in_use(answer: Answer) -> None:
    """Draw what a user there would notice, with a hint on how each figure is found."""
    sentences = in_use_sentences(answer.site, answer.trace.link)
    hints = [t(f"{sentence.key}_help") for sentence in sentences]
    with st.container(key="flashes-in-use"):
        if sentences:
            st.markdown(unbroken(paragraph(sentences, lang())), help="\n\n".join(hints))


def chart_or_note(site: pd.Series) -> None:
    """Draw the chart of the beam's rates or, where the place is not covered, the note that says why."""
    if site["status"] == "covered":
        with st.container(key="rates", gap=None):
            ui.text(t("answer.rates"), "quiet strong")
            ui.chart(rates_at(site), "cases", t("answer.rates"), heading=False)
            ui.text(t("answer.rates_differ"), "quiet")
    else:
        ui.text(site["note"], "quiet")


def show_answer(answer: Answer) -> DeltaGenerator:
    """Draw the answer for the selected point, and return the place for its chart."""
    site = answer.site
    has_gateway = answer.offer.outcome != "gateway_down"
    first, *rest = answer.sentences
    with st.container(key="answer"):
        _heading(site)
        ui.verdict(first.text(lang()), paragraph(rest, lang()), answer.tone)
        _firmness_and_send(answer, has_gateway)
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
        _in_use(answer)  # after the numbers, since its first use reads the monthly rain maps
        town_land_line(answer)
        about_place(answer)
        return st.container()
