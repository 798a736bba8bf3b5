"""The Map page: click a place, get the answer."""

from typing import Any

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.map.coverage import coverage_scene
from dashboard.map.frame import show_map, wait_for_first_map
from dashboard.panels.layer_choice import layer_choice
from dashboard.panels.map_selection import map_selection_bar, select_on_map
from dashboard.panels.search import search_box
from dashboard.place import answer as place
from dashboard.place import compare
from dashboard.place.tabs import show_tabs
from dashboard.stage import Stage, present_button, stage
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.session import current, go_to_page
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.language import excerpt


def _go_back(row: int | None, **point: Any) -> None:
    """Select again the place that was selected before a double click."""
    work = current()
    if row is not None and row < len(work.sites):
        work.select_row(row)
    else:
        work.select(Point(**point))


def _clicked(click: dict[str, Any]) -> None:
    """Act on what the map reports: an area, a double click, a listed site or any other place."""
    work = current()
    if "select" in click:
        select_on_map(click)
    elif "back_to" in click:
        _go_back(**click["back_to"])
    elif click.get("row") in range(len(work.sites)):
        work.select_row(click["row"])
    else:
        lat_deg = round(click["lat"], 5)
        lon_deg = round(float(wrap_longitude(click["lon"])), 5)
        work.select(Point(lat_deg, lon_deg, name=excerpt(click.get("name") or "", 200) or None))


def _show_place(page: Stage) -> None:
    """Draw the answer for the selected place: its numbers first, so that they reach the browser first."""
    answer = results.answer(current())
    with page.head:
        place.show_head(answer)
    with page.body:
        terms = st.container(key="terms", horizontal=True, gap="xsmall")
        place.show_figures(answer)
    place.let_a_new_answer_be_painted()
    with page.map:
        show_map("coverage", coverage_scene(answer), _clicked)
    wait_for_first_map()
    with terms:
        place.show_terms()
    with page.body:
        show_tabs(answer)


def _show_comparison(page: Stage, names: dict[int, str]) -> None:
    with page.head:
        compare.show_head(names)
    with page.body:
        compare.show_comparison(names)
    with page.map:
        show_map("coverage", coverage_scene(None), _clicked)


def show() -> None:
    """Draw the Map page."""
    work = current()
    view = work.view_state
    if view.opens_area:
        view.opens_area = False
        go_to_page("brazil")
    names = results.comparable(work)
    view.is_comparing &= bool(names)
    page = stage(is_wide=view.is_comparing and len(names) > compare.MOST_IN_NARROW_PANEL)
    with page.head, st.container(key="flashes-intro"):  # in the top bar, until Undo needs the room
        if work.has_no_list and not work.history:
            ui.text(t("app.intro"), "intro")
    if view.is_comparing:
        _show_comparison(page, names)
    else:
        _show_place(page)
    with page.over:
        search_box()
        layer_choice()
        present_button()
    with page.foot:
        map_selection_bar(view.is_comparing)
        if not view.is_comparing:  # assets/scripts/send_place.js takes this button's click
            st.button(t("answer.send"), key="send", icon=":material/share:")
