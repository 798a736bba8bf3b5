"""The search box: a name, a code, coordinates or a map link. It also finds listed sites."""

from functools import partial
from html import escape

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.session import current
from dashboard.work.view_state import Found, Offered
from sgdc_core.arrays import IntArray
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.cells.seats import named_places
from sgdc_core.io.site_lists.step4_checks.slips import suspicions
from sgdc_core.language import Message, excerpt
from sgdc_core.search.links import search_link
from sgdc_core.search.named import MOST_OFFERED, Place, not_found, only_likely, places_named, similar_places
from sgdc_core.search.typed import Position, position_or_name
from sgdc_core.selection.filtering import matching
from sgdc_core.words.selection_names import state_name

_MOST_ROWS_COMPARED = 2000
_LONGEST_CELL = 200
_MOST_BUTTONS = 30


def _to_position(position: Position) -> None:
    """Go to a point, and warn if its coordinates look like a slip."""
    lat_deg, lon_deg, is_from_link = position
    current().go_to(Point(lat_deg, lon_deg), close_up=is_from_link)
    no_altitude, no_place = np.array([np.nan]), named_places([""], [""], [""])
    for remark in suspicions(np.array([lat_deg]), np.array([lon_deg]), no_altitude, no_place).values():
        current().flash("search", "warning", remark.message)


def _to_place(place: Place) -> None:
    """Go to a town or a village, or ask for a state's own answer on the Brazil page."""
    work = current()
    if place.kind == "state":
        work.view_state.area, work.view_state.opens_area = place.uf, True
    elif place.kind == "town":
        work.go_to(Point(place.lat_deg, place.lon_deg))
    else:
        work.go_to(Point(place.lat_deg, place.lon_deg, name=place.name), close_up=True)
        work.flash("search", "info", Message("place.showing", place=place.label))


def _to_listed(row: int, version: int) -> None:
    """Select a listed site, unless the list has changed since it was offered."""
    work = current()
    if version == work.sites_version:
        work.select_row(row)
        work.frame(work.point.bounds)


def _listed(rows: IntArray) -> list[Found]:
    """The sites in these rows of the list, each labelled with its name and its municipality."""
    listing = results.listing(current())
    sites = pd.concat([listing.names.iloc[rows], listing.municipality_names(rows=rows)], axis=1).fillna("")
    found = []
    for row, name, city in sites.itertuples():
        short_name = excerpt(name, 40) or t("search.row", number=row + 1)
        label = t("search.listed", name=short_name, city=city or words(state_name(listing.state[row])))
        found.append(Found(label, partial(_to_listed, row, current().sites_version)))
    return found


def _rows_named(rows: IntArray, text: str) -> IntArray:
    """Those of these rows whose name, or one of whose own cells, is the whole of the text."""
    listing = results.listing(current())
    rows = rows[:_MOST_ROWS_COMPARED]
    cells = pd.concat([listing.names, listing.shown], axis=1).iloc[rows].astype("str").fillna("")
    return rows[
        cells.map(lambda cell: fold(cell[:_LONGEST_CELL]) == fold(text)).any(axis=1).to_numpy(dtype=bool)
    ]


def _offers(places: list[Place], but_rows: IntArray) -> list[Found]:
    """These places, but for those that stand where one of these listed sites does."""
    listed = set(current().sites.iloc[but_rows][["lat_deg", "lon_deg"]].itertuples(index=False, name=None))
    unlisted = [place for place in places if (place.lat_deg, place.lon_deg) not in listed]
    return [Found(words(place.label), partial(_to_place, place)) for place in unlisted]


def _by_name(text: str) -> Offered:
    """Go to what a name or a code most likely means, and return the other matches."""
    plan = results.site_plan(current())
    with_text = np.flatnonzero(matching(plan.listing, text) & plan.valid & plan.is_site)
    places = places_named(text)
    # A town comes before the listed sites that name it, and those before a village.
    is_known = bool(places) and places[0].kind in ("town", "state")
    rows = with_text[:0] if is_known else _rows_named(with_text, text)
    found = _listed(rows[: _MOST_BUTTONS + 1]) + _offers(places, rows)
    if len(rows) == 1 or (not len(rows) and only_likely(places)):
        found[0].go()
        return Offered("search.or", found[1:])
    if found:
        return Offered("search.which", found)
    near = _listed(with_text[:MOST_OFFERED]) + _offers(similar_places(text), with_text)
    return Offered("search.or", near[: 2 * MOST_OFFERED], unknown_name=text)


def _search() -> None:
    with ui.errors_to("search"):
        typed = position_or_name(st.session_state["query"])
        if isinstance(typed, Position):
            _to_position(typed)
        elif fold(typed):
            current().view_state.offered = _by_name(typed)


def _offered(offered: Offered) -> None:
    """Draw a button for each place on offer, after a way to look elsewhere for one that is not known."""
    if offered.unknown_name:
        ui.text(words(not_found(offered.unknown_name)), "small")
        link = f'<a href="{escape(search_link(offered.unknown_name))}" target="_blank" rel="noreferrer">'
        st.html(f'<p class="sgdc small">{t("search.elsewhere", link=link)}</p>')
    if offered.places:
        ui.text(t(offered.heading), "small strong")
    for number, found in enumerate(offered.places[:_MOST_BUTTONS]):
        st.button(ui.plain(found.label), key=f"found-{number}", type="tertiary", wrap=True, on_click=found.go)
    if len(offered.places) > _MOST_BUTTONS:
        ui.text(t("search.more"), "quiet")


def search_box() -> None:
    """Draw the search box and, once, its outcome. As a form, it can send the same text twice."""
    view = current().view_state
    with st.container(key="search", gap="xsmall"):
        with st.form("search-form", border=False), st.container(horizontal=True, wrap=False, gap=None):
            label = t("search.label")
            st.text_input(
                label, key="query", placeholder=label, autocomplete="off", label_visibility="collapsed"
            )
            st.form_submit_button(t("search.go"), icon=":material/search:", type="tertiary", on_click=_search)
        with st.container(key="flashes-found", gap="xxsmall"):
            for kind, message in current().flashes.pop("search", []):
                ui.notice(kind, message)
            if view.offered:
                _offered(view.offered)
    view.offered = None
