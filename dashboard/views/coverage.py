"""The Map page: click a place, get the answer."""

from typing import Any

import streamlit as st

from dashboard.map.frame import show_map, wait_for_first_map
from dashboard.map.scene import coverage_scene, place_card
from dashboard.panels import controls
from dashboard.panels.answer import chart_or_note, show_answer
from dashboard.panels.detail import detail_choice, show_detail
from dashboard.panels.map_selection import map_selection_bar, select_on_map
from dashboard.panels.search import search_box, search_outcome
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.session import current, go_to_page
from sgdc_core.geo.geometry import wrap_longitude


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
        work.select(Point(lat_deg, lon_deg))


def _controls() -> None:
    """Draw the row of controls over the map."""
    with st.container(key="controls"):
        search, availability, dish, layer, more = st.columns(
            [4.2, 2.1, 1.9, 2.5, 1.5], vertical_alignment="bottom"
        )
    with search:
        search_box()
    with availability:
        controls.stepped("availability_pct")
    with dish:
        controls.stepped("dish_m")
    with layer:
        controls.layer_choice()
    with more:
        controls.more_settings()
    search_outcome()


def show() -> None:
    """Draw the Map page."""
    if current().view_state.opens_area:
        current().view_state.opens_area = False
        go_to_page("brazil")
    answer = results.answer(current())
    top = st.container(key="top")
    with st.container(key="map-and-answer"):
        map_column, answer_column = st.columns([3, 2], gap="medium")
    with answer_column:  # first in the script, so that the numbers reach the browser before all else
        for_chart = show_answer(answer)
        detail = detail_choice()
    with top:
        _controls()
    with map_column, st.container(gap="xsmall"):
        with st.container(key="over-map"):
            map_selection_bar()
        scene = coverage_scene(answer.site, results.selection(current()))
        scene["place"] = place_card(answer)
        show_map("coverage", scene, _clicked)
    wait_for_first_map()
    if answer.offer.outcome != "gateway_down":
        with for_chart:
            chart_or_note(answer.site)
    show_detail(answer, detail)
