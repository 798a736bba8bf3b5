"""Choosing the point from the keyboard: a municipality or coordinates."""

import re

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.work.state import Point, seat, session
from sgdc_core.geo import places
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.io.site_lists.coordinates import parse_pair
from sgdc_core.io.site_lists.seats import named_places
from sgdc_core.io.site_lists.slips import suspicions
from sgdc_core.language import InputError, excerpt


def _search() -> None:
    text = st.session_state["query"].strip()
    with ui.errors_to("search"):
        if len(rows := places.cities_named(text)) == 1:
            session().go_to(seat(rows[0]))
        elif re.search(r"\d", text):
            lat_deg, lon_deg = parse_pair(text)
            session().go_to(Point(lat_deg, float(wrap_longitude(lon_deg))))
            lat, lon, no_altitude = np.array([[lat_deg], [lon_deg], [np.nan]])
            for remark in suspicions(lat, lon, no_altitude, named_places([""], [""], [""])).values():
                session().flash("search", "warning", remark)
        elif rows := rows or places.suggest_cities(text):
            session().choices["candidates"] = rows
        elif text:
            raise InputError("place.unknown", name=excerpt(text))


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
        if rows := session().choices.pop("candidates", None):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(t("search.which"), width="content")
                for row in rows:
                    st.button(
                        places.labels([row]), key=f"city-{row}", on_click=session().go_to, args=[seat(row)]
                    )
