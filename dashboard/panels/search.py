"""Choosing the point from the keyboard: a name, a code, coordinates or a map link."""

import re
from itertools import chain

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.place_search import find
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.session import current
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.places import indigenous_villages, villages
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate, parse_pair
from sgdc_core.io.site_lists.cells.map_links import is_link, point_in_link
from sgdc_core.io.site_lists.cells.seats import named_places
from sgdc_core.io.site_lists.step4_checks.slips import suspicions
from sgdc_core.language import Message, excerpt

_COORDINATES = re.compile(
    r"(?=.*\d)(?:[\W\d_NSEWLOº]|norte|sul|leste|oeste|north|south|east|west)+", re.IGNORECASE
)
_AXIS_LABEL = re.compile(r"\b(lat(?:itude)?|lon(?:g(?:itude)?)?|lng)(?![a-z])\.?\s*[:=]?", re.IGNORECASE)
_SEPARATORS = " ,;&"
_CODE = re.compile(r"[A-Za-z]?-?\d+(?:-\d+)?")


def _to_coordinates(lat_deg: float, lon_deg: float, close_up: bool) -> None:
    """Go to a point, and warn if its coordinates look like a slip."""
    current().go_to(Point(lat_deg, float(wrap_longitude(lon_deg))), close_up)
    no_altitude = np.array([np.nan])
    no_place = named_places([""], [""], [""])
    remarks = suspicions(np.array([lat_deg]), np.array([lon_deg]), no_altitude, no_place)
    for remark in remarks.values():
        current().flash("search", "warning", remark.message)


def _labelled_pair(text: str) -> tuple[float, float] | None:
    """The point in a text such as "lat -3.1 lon -60.02", in either order; None if it has no such labels."""
    pieces = _AXIS_LABEL.split(text)[1:]
    if len(pieces) != 4:
        return None
    first_label, first_value, second_label, second_value = pieces
    first_is_lat = first_label.lower().startswith("la")
    second_is_lat = second_label.lower().startswith("la")
    if first_is_lat == second_is_lat:
        return None
    lat_text = first_value if first_is_lat else second_value
    lon_text = second_value if first_is_lat else first_value
    lat_deg = parse_coordinate(lat_text.strip(_SEPARATORS), "lat_deg")
    lon_deg = parse_coordinate(lon_text.strip(_SEPARATORS), "lon_deg")
    return lat_deg, lon_deg


def _by_name(text: str) -> None:
    """Go to the place that a name or a code most likely means, and offer the other matches."""
    exact_by_kind, near = find(text, results.site_plan(current()))
    exact = list(chain.from_iterable(exact_by_kind))
    view = current().view_state
    if exact_by_kind and len(exact_by_kind[0]) == 1:
        exact[0].go()
        view.found = exact[1:]
        view.found_one = True
    elif exact:
        view.found = exact
        view.found_one = False
    else:
        known = len(villages()) + len(indigenous_villages())
        unknown = Message("place.nothing_found", name=excerpt(text), villages=known)
        current().flash("search", "info" if near else "error", unknown)
        view.found = near
        view.found_one = True


def _go_to_typed(text: str) -> None:
    """Read the text as a map link, as coordinates or as a name, and go there."""
    for word in text.split():
        if is_link(word):
            link = text[text.index(word) :]
            _to_coordinates(*point_in_link(link), close_up=True)
            return
    pair = _labelled_pair(text)
    if pair:
        _to_coordinates(*pair, close_up=False)
    elif _COORDINATES.fullmatch(text) and not _CODE.fullmatch(text):
        _to_coordinates(*parse_pair(text), close_up=False)
    elif text:
        _by_name(text)


def _search() -> None:
    with ui.errors_to("search"):
        _go_to_typed(st.session_state["query"].strip())


def search_box() -> None:
    """Draw the search box. It is a form, so that the same text can be sent twice."""
    with (
        st.form("search", border=False),
        st.container(horizontal=True, wrap=False, vertical_alignment="bottom", gap="xsmall"),
    ):
        st.text_input(t("search.label"), key="query", placeholder=t("search.example"), autocomplete="off")
        st.form_submit_button(t("search.go"), on_click=_search)


def search_outcome() -> None:
    """Show, once, the last search's notices and a button for each place that it offers."""
    ui.flashes("search")
    with st.container(key="flashes-choices"):
        view = current().view_state
        candidates = view.found
        view.found = []
        if candidates:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(t("search.or" if view.found_one else "search.which"), width="content")
                for number, found in enumerate(candidates):
                    st.button(ui.plain(found.label), key=f"found-{number}", on_click=found.go)
