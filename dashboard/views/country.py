"""The Brazil page: the answer for the country or for one state, beside its map."""

import datetime as dt
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t, words
from dashboard.map.area import area_map
from dashboard.panels import controls
from dashboard.panels.area_details import show_details
from dashboard.panels.downloads import download, whole_file
from dashboard.work import results
from dashboard.work.session import Subject, current, session
from sgdc_core.country.area import Area
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.places import fold, state_at, states
from sgdc_core.language import paragraph
from sgdc_core.words import area_sentences
from sgdc_core.words.area_sentences import area_name
from sgdc_core.words.display import unbroken
from sgdc_core.words.setup_warnings import band_warning
from sgdc_core.words.verdict import footprints_sentence

_BRAZIL = "BR"  # stands for the whole country in the choice of area


def _go_to(code: str) -> None:
    current().view_state.area = None if code == _BRAZIL else code


def _clicked(click: dict[str, Any]) -> None:
    """Go into the state under a click, if there is one."""
    (uf,) = state_at(np.array([click["lat"]]), np.array([wrap_longitude(click["lon"])]))
    if uf:
        _go_to(uf)


def _controls() -> None:
    """Draw the choice of area, the way back to Brazil, the target and the dish."""
    uf = current().view_state.area
    with st.container(key="area-controls"):
        choice, back, availability, dish = st.columns([3, 4.2, 2.4, 2.4], vertical_alignment="bottom")
    with choice:
        names = states()["name"].sort_values(key=lambda names: names.map(fold))
        labels = {_BRAZIL: t("area.brazil"), **names}
        ui.bound(st.selectbox, "area", uf or _BRAZIL, _go_to, t("country.choose"), labels=labels)
    with back:
        if uf:
            st.button(t("country.back"), icon=":material/arrow_back:", on_click=_go_to, args=[_BRAZIL])
        else:
            ui.text(t("country.click"), "quiet beside-field")
    with availability:
        controls.stepped("availability_pct")
    with dish:
        controls.stepped("dish_m")


def _area() -> Area:
    """The answer for the chosen area."""
    work = current()
    plan = results.site_plan(work)
    uf = work.view_state.area
    return work.cached("area", (plan, uf), lambda: Area(plan, uf, work.examples))


def _slides(area: Area) -> bytes:
    from sgdc_core.report.slides.area_deck import render_area_slides  # slow to import

    return render_area_slides(area, lang(), dt.date.today())


def _answer(area: Area) -> None:
    """Draw the sentence, the button for the slides, and a paragraph on each topic."""
    opening = [
        *band_warning(area.setup),
        area_sentences.headline(area),
        *area_sentences.other_seats(area),
        *area_sentences.uncertain_land(area),
    ]
    ui.verdict(words(opening[0]), paragraph(opening[1:], lang()), "info")
    file_name = ui.file_stem(words(area_name(area.uf))) + ".pptx"
    download(t("country.slides"), file_name, whole_file(partial(_slides, area)), type="primary")
    for topic, sentences in area_sentences.topics(area):
        with st.container(gap=None):
            ui.text(words(topic), "strong")
            ui.text(unbroken(paragraph(sentences, lang())), "small")
    ui.text(footprints_sentence(area.setup.layout, lang()), "quiet")
    controls.changed_settings("availability_pct", "dish_m")


def show() -> None:
    """Draw the Brazil page."""
    _controls()
    area = _area()
    session().subject = Subject(words(area_name(area.uf)), area.setup)
    with st.container(key="map-and-area"):
        map_column, answer_column = st.columns([3, 2], gap="medium")
    with answer_column, st.container(gap="xsmall", key="area-answer"):
        _answer(area)
    with map_column:
        area_map(area, _clicked)
    show_details(area)
