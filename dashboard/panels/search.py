"""Choosing the point from the keyboard: a name, a code, coordinates or a map link."""

import re

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.place_search import find
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.visit import current
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.places import villages
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate, parse_pair
from sgdc_core.io.site_lists.cells.map_links import is_link, point_in_link
from sgdc_core.io.site_lists.cells.seats import named_places
from sgdc_core.io.site_lists.step4_checks.slips import suspicions
from sgdc_core.language import Message, excerpt

_COORDINATES = re.compile(
    r"(?=.*\d)(?:[\W\d_NSEWLOº]|norte|sul|leste|oeste|north|south|east|west)+", re.IGNORECASE
)
_AXIS_LABEL = re.compile(r"\b(lat(?:itude)?|lon(?:g(?:itude)?)?|lng)(?![a-z])\.?\s*[:=]?", re.IGNORECASE)
_CODE = re.compile(r"[A-Za-z]?-?\d+(?:-\d+)?")


def _to_coordinates(lat_deg: float, lon_deg: float, close_up: bool) -> None:
    current().go_to(Point(lat_deg, float(wrap_longitude(lon_deg))), close_up)
    lat, lon, no_altitude = np.array([[lat_deg], [lon_deg], [np.nan]])
    for remark in suspicions(lat, lon, no_altitude, named_places([""], [""], [""])).values():
        current().flash("search", "warning", remark.message)


def _labelled_pair(text: str) -> tuple[float, float] | None:
    """The point in a text such as "lat -3.1 lon -60.02", in either order; None if it has no such labels."""
    _, *pieces = _AXIS_LABEL.split(text)
    values = {
        label[:2].lower(): value.strip(" ,;&") for label, value in zip(pieces[::2], pieces[1::2], strict=True)
    }
    if len(pieces) != 4 or "la" not in values or len(values) != 2:
        return None
    lat_text = values.pop("la")
    (lon_text,) = values.values()
    return parse_coordinate(lat_text, "lat_deg"), parse_coordinate(lon_text, "lon_deg")


def _by_name(text: str) -> None:
    exact, near = find(text, results.site_plan(current()))
    shown, matches = current().view_state, [found for kind in exact for found in kind]
    if exact and len(exact[0]) == 1:
        matches[0].go()
        shown.found, shown.found_one = matches[1:], True
    elif matches:
        shown.found, shown.found_one = matches, False
    else:
        unknown = Message("place.nothing_found", name=excerpt(text), villages=len(villages()))
        current().flash("search", "info" if near else "error", unknown)
        shown.found, shown.found_one = near, True


def _search() -> None:
    text = st.session_state["query"].strip()
    link = next(filter(is_link, text.split()), None)
    with ui.errors_to("search"):
        if link:
            _to_coordinates(*point_in_link(text[text.index(link) :]), close_up=True)
        elif pair := _labelled_pair(text):
            _to_coordinates(*pair, close_up=False)
        elif _COORDINATES.fullmatch(text) and not _CODE.fullmatch(text):
            _to_coordinates(*parse_pair(text), close_up=False)
        elif text:
            _by_name(text)


def search_box() -> None:
    """A form, so that the same text can be sent twice."""
    with (
        st.form("search", border=False),
        st.container(horizontal=True, wrap=False, vertical_alignment="bottom", gap="xsmall"),
    ):
        st.text_input(t("search.label"), key="query", placeholder=t("search.example"), autocomplete="off")
        st.form_submit_button(t("search.go"), on_click=_search)


def search_outcome() -> None:
    ui.flashes("search")
    with st.container(key="flashes-choices"):
        shown = current().view_state
        candidates, shown.found = shown.found, []
        if candidates:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(t("search.or" if shown.found_one else "search.which"), width="content")
                for number, found in enumerate(candidates):
                    st.button(ui.plain(found.label), key=f"found-{number}", on_click=found.go)
