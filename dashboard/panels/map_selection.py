"""Selecting on the map: a box, a beam or a state. Where the list has no site, its seats are offered."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.selection_bar import brief_button, files, scope
from dashboard.place.compare import set_comparing
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.session import current
from sgdc_core.country.national import municipalities
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.places import seats_as_sites
from sgdc_core.selection.criteria import Filters
from sgdc_core.sites.evaluate import evaluate
from sgdc_core.words.selection_names import why_empty


def _area(event: dict[str, Any]) -> Filters | None:
    """The filter for the box, beam or state picked on the map. None if no beam or state is there."""
    if event["select"] == "box":
        south, west, north, east = map(float, event["bounds"])
        return Filters(box=(south, west, north, east))
    place = Point(event["lat"], float(wrap_longitude(event["lon"]))).frame()
    here = evaluate(place, current().setup).results.iloc[0]
    if event["select"] == "beam":
        return Filters(beams=(str(here["beam_id"]),)) if here["beam_index"] >= 0 else None
    return Filters(states=(here["uf"],)) if here["in_brazil"] else None


def select_on_map(event: dict[str, Any]) -> None:
    """Select the area picked on the map, in place of any earlier area. The other filters stay."""
    work = current()
    area = _area(event)
    if area:
        work.select_only(replace(work.filters, states=area.states, beams=area.beams, box=area.box))
    else:
        work.flash("search", "info", t(f"select.no_{event['select']}"))


def _seats_in(area: Filters) -> pd.DataFrame:
    """The municipal seats in an area, as a list of sites."""
    seats = municipalities(current().setup, current().lang).results
    inside = area.in_box(seats["lat_deg"], seats["lon_deg"])
    if area.states:
        inside &= seats["uf"].astype("str").isin(area.states)
    if area.beams:
        inside &= seats["beam_id"].astype("str").isin(area.beams)
    return seats_as_sites(inside)


def _is_only_an_area(filters: Filters) -> bool:
    """Whether there are filters, and all of them are states, beams or a box."""
    area = Filters(states=filters.states, beams=filters.beams, box=filters.box)
    return bool(filters) and filters == area


def _add_seats() -> None:
    """Add the seats of the area that is selected now, which may be newer than the button."""
    work = current()
    if _is_only_an_area(work.filters) and work.examples[results.selection(work).rows].all():
        work.add_sites(_seats_in(work.filters))


def _no_own_sites() -> None:
    """Offer to add the selected area's seats. Failing that, say why nothing is selected, or how to start."""
    work = current()
    filters = work.filters
    if _is_only_an_area(filters):
        seats = _seats_in(filters)
        if len(seats):
            label = t("select.add_seats", count=len(seats))
            hint = t("select.no_own_sites")
            st.button(label, type="primary", on_click=_add_seats, help=hint)
            return
    if filters and not len(results.selection(work)):
        ui.text(why_empty(results.site_plan(work), filters).text(work.lang), "quiet")
    else:
        ui.text(t("select.start"), "quiet")


def map_selection_bar(is_comparing: bool) -> None:
    """Draw the panel's foot: the selection and its files, the offer to compare it, or how to start one."""
    work = current()
    selection, names = results.selection(work), results.comparable(work)
    has_sites = len(selection) and (not work.examples[selection.rows].all() or not work.has_no_list)
    if not is_comparing and (names or selection.is_narrowed):
        scope(selection, names=", ".join(names.values()))
    if not has_sites:
        _no_own_sites()
    elif names and not is_comparing:
        st.button(
            t("side.compare", count=len(names)),
            key="compare",
            type="primary",
            on_click=set_comparing,
            args=[True],
        )
        brief_button(selection, t("side.download"), as_compared=True)
    else:
        files(selection, as_compared=len(selection) <= results.MOST_COMPARED)
