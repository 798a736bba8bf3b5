"""Picking the listed sites in a box, a beam or a state. Where there are none, its seats are offered."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.panels.downloads import chosen_format, export_button
from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.shown import SeatsOffered
from dashboard.work.state import Picked
from dashboard.work.visit import current, go_to_page
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.places import seats_as_sites, states
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.demand import joined
from sgdc_core.planning.national import municipalities
from sgdc_core.sites.evaluate import evaluate

Area = tuple[str, Callable[[pd.DataFrame], pd.Series]]  # its name, and which rows of some results it holds


def _area(event: dict[str, Any]) -> Area | None:
    if event["select"] == "box":
        south, west, north, east = event["bounds"]
        return t(
            "select.in_box"
        ), lambda rows: rows["lat_deg"].between(south, north) & rows["lon_deg"].between(west, east)
    setup = current().setup
    here = evaluate(Point(event["lat"], float(wrap_longitude(event["lon"]))).frame(), setup).results.iloc[0]
    if event["select"] == "beam" and here["beam_index"] >= 0:
        return words(
            beam_name(setup, here["beam_index"])
        ), lambda rows: rows["beam_index"] == here["beam_index"]
    if event["select"] == "state" and here["in_brazil"]:
        return states().at[here["uf"], "name"], lambda rows: rows["uf"] == here["uf"]
    return None


def select_on_map(event: dict[str, Any]) -> None:
    work = current()
    current().clear_selection()
    if (area := _area(event)) is None:
        work.flash("search", "info", t(f"select.no_{event['select']}"))
        return
    name, holds = area
    plan = results.site_plan(current())
    rows = plan.links.results.index[holds(plan.links.results) & plan.valid]
    if not work.examples[rows].all():
        work.selection.picked = Picked(rows, name)
    else:
        work.shown.seats_offered = SeatsOffered(
            name,
            seats_as_sites(holds(municipalities(work.setup, work.lang).results)),
        )


def _add_seats(name: str, seats: pd.DataFrame) -> None:
    """They take the place of the examples, but of nothing else."""
    work = current()
    own = work.sites[~work.examples]
    work.set_sites(joined(own, seats))
    work.selection.picked = Picked(work.sites.index[len(own) :], name)


def _offer(name: str, seats: pd.DataFrame) -> None:
    ui.notice("info", t("select.offer" if len(seats) else "select.nothing", name=name, count=len(seats)))
    if len(seats):
        st.button(t("select.add_seats"), type="primary", on_click=_add_seats, args=[name, seats])


def _picked(picked: Picked) -> None:
    plan = results.site_plan(current())
    fit = int(np.sum(plan.allocation.connected[picked.rows]))
    ui.notice("info", t("select.picked", name=picked.label, count=len(picked.rows), fit=fit))
    if st.button(t("select.open_table")):
        current().shown.scroll_to = "filters"
        go_to_page("sites")
    export_button(
        plan, chosen_format(current().shown), t("sites.export"), t("sites.chosen_file_name"), picked.rows
    )
    st.button(t("select.clear"), on_click=current().clear_selection)


def selection_bar() -> None:
    work = current()
    with st.container(key="flashes-selection", horizontal=True, vertical_alignment="center"):
        offered, work.shown.seats_offered = work.shown.seats_offered, None
        if offered:
            _offer(*offered)
        elif work.selection.picked:
            _picked(work.selection.picked)
