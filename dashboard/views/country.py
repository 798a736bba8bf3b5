"""The Brazil page: the answer for the country or for one state, beside its map."""

import datetime as dt
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t, words
from dashboard.map.area import area_scene
from dashboard.map.frame import show_map
from dashboard.panels import controls
from dashboard.panels.area_details import details_of
from dashboard.panels.downloads import download, whole_file
from dashboard.stage import details_choice, present_button, stage
from dashboard.work import results
from dashboard.work.session import Subject, current, session
from sgdc_core.country.area import Area
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.places import fold, state_at, states
from sgdc_core.language import UNKNOWN, paragraph
from sgdc_core.scenario import guaranteed
from sgdc_core.words import area_sentences
from sgdc_core.words.area_sentences import area_name
from sgdc_core.words.display import speed
from sgdc_core.words.setup_warnings import band_warning

_BRAZIL = "BR"  # stands for the whole country in the choice of area


def _go_to(code: str) -> None:
    current().view_state.area = None if code == _BRAZIL else code


def _clicked(click: dict[str, Any]) -> None:
    """Go into the state under a click, if there is one."""
    (uf,) = state_at(np.array([click["lat"]]), np.array([wrap_longitude(click["lon"])]))
    if uf:
        _go_to(uf)


def _choice_of_area() -> None:
    """Draw the list of states, and the way back from one to Brazil."""
    uf = current().view_state.area
    names = states()["name"].sort_values(key=lambda names: names.map(fold))
    with st.container(key="search"):
        labels = {_BRAZIL: t("area.brazil"), **names}
        ui.bound(
            st.selectbox,
            "area",
            uf or _BRAZIL,
            _go_to,
            t("country.choose"),
            labels=labels,
            label_visibility="collapsed",
        )
    if uf:
        st.button(
            t("country.back"), key="to-brazil", icon=":material/arrow_back:", on_click=_go_to, args=[_BRAZIL]
        )


def _area() -> Area:
    """The answer for the chosen area."""
    work = current()
    plan = results.site_plan(work)
    uf = work.view_state.area
    return work.cached("area", (plan, uf), lambda: Area(plan, uf, work.examples))


def _slides(area: Area) -> bytes:
    from sgdc_core.report.slides.area_deck import render_area_slides  # slow to import

    return render_area_slides(area, lang(), dt.date.today())


def _figures(area: Area) -> None:
    """Draw the large numbers: the land, the towns, the hours down and the room."""
    seats = area.seats
    hours, worst = UNKNOWN, None
    if area.outages and area.has_link:
        hours, worst = words(area_sentences.hours_text(area.outages[1].hours)), ui.plain(area.outages[1].seat)
    hours_label = t("country.hours_with_service" if seats.no_service else "country.hours")
    room_hint = paragraph([*area_sentences.shared_beams(area), *area_sentences.room_caveats(area)], lang())
    scenario = area.setup.scenario
    terms = t(
        "terms.speed",
        plan=speed(scenario.plan_mbps),
        guaranteed=speed(guaranteed(scenario.plan_mbps, scenario)),
    )
    ui.figures(
        ui.Figure(t("country.land"), words(area_sentences.percent_phrase(area.land_meeting_pct))),
        ui.Figure(t("country.towns"), num(seats.meeting, ","), t("country.of", count=seats.total)),
        ui.Figure(hours_label, hours, beneath=worst),
        ui.Figure(
            t("country.room"),
            num(area_sentences.roughly(area.room.sites), ","),
            "",
            f"{words(area_sentences.room_terms(area))} {room_hint}",
            terms,
        ),
        key="figures-large",
    )


def show() -> None:
    """Draw the Brazil page."""
    area = _area()
    name = words(area_name(area.uf))
    session().subject = Subject(name, area.setup)
    page = stage()
    with page.head:
        ui.text(name, tag="h2")
        main, *rest = [*band_warning(area.setup), area_sentences.map_title(area)]
        rest += area_sentences.other_seats(area) if area.has_link else area_sentences.hours_down(area)
        ui.verdict(words(main), paragraph(rest, lang()), "info")
    with page.body:
        with st.container(key="terms", horizontal=True, gap="xsmall"):
            controls.link_terms()
        controls.changed_settings(*controls.LINK_TERMS)
        _figures(area)
        for sentences in (area_sentences.own_sites(area), [area_sentences.wettest_months(area)]):
            ui.text(paragraph(sentences, lang()), "small")
        ui.text(paragraph(area_sentences.uncertain_land(area), lang()), "quiet")
    with page.map:
        show_map("area", area_scene(area), _clicked)
    with page.over:
        _choice_of_area()
        present_button()
    with page.foot:
        ui.text("" if area.uf else t("country.click"), "quiet")
    details_choice(page, current().view_state.municipalities, "group", "group", details_of(area))
    with page.foot:
        slides = whole_file(partial(_slides, area))
        download(t("country.slides"), f"{ui.file_stem(name)}.pptx", slides, type="primary")
