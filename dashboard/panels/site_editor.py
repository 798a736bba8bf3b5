"""Correcting a listed site: its name, its position, and the slips that a reader suspected."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.work.visit import current
from sgdc_core.io.site_lists.cells.coordinates import parse_pair
from sgdc_core.io.site_lists.step4_checks.mending import likely_slips
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import SUSPECT, Filters
from sgdc_core.sites.remarks import LatLon
from sgdc_core.words.site_tables import site_results


def _slips() -> dict[int, LatLon]:
    work = current()
    return work.memo("slips", work.sites_version, lambda: likely_slips(work.sites))


def _move(positions: dict[int, LatLon], version: int) -> None:
    work = current()
    if version == work.sites_version:  # a double click must not swap back
        work.move(positions)
        work.flash("list", "success", t("sites.moved", count=len(positions)))


def _mend(version: int, row: int | None = None) -> None:
    """Correct the likely error of one row, or of all."""
    work = current()
    if version == work.sites_version:
        slips = _slips() if row is None else {row: _slips()[row]}
        work.mend(slips)
        work.flash("list", "success", t("sites.moved", count=len(slips)))


def _move_to_typed(row: int, text: str) -> None:
    with ui.errors_to("list"):
        _move({row: parse_pair(text)}, current().sites_version)


def _show(outcome: str) -> None:
    current().select_only(Filters(outcomes=(outcome,)))
    current().view_state.view = "table"


def doubt_actions(has_invalid: bool, has_suspect: bool) -> None:
    """Draw the buttons that show the list's doubtful rows, and that correct the likely errors."""
    with st.container(horizontal=True):
        if has_invalid:
            st.button(t("sites.show_invalid"), on_click=_show, args=["invalid"])
        if has_suspect:
            st.button(t("sites.show_suspects"), on_click=_show, args=[SUSPECT])
        if slips := _slips():
            label, hint = t("sites.mend_all", count=len(slips)), t("sites.mend_all_help")
            st.button(label, help=hint, on_click=_mend, args=[current().sites_version])


def site_editor(plan: SitePlan, row: int) -> None:
    version = current().sites_version
    site = current().memo(
        "edited", (plan, row, lang()), lambda: site_results(plan, np.array([row]), lang()).iloc[0]
    )
    lat_deg, lon_deg = site["lat_deg"], site["lon_deg"]
    position = "; ".join(num(each) for each in (lat_deg, lon_deg) if np.isfinite(each))
    with st.container(border=True, key="editor"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = "" if pd.isna(site["name"]) else site["name"]
            ui.bound(
                st.text_input, f"name-{row}", name, partial(current().rename, row), t("role.name"), width=320
            )
            ui.bound(
                st.text_input,
                f"position-{row}",
                position,
                partial(_move_to_typed, row),
                t("sites.position"),
                width=260,
            )
            if np.isfinite(lat_deg) and abs(lon_deg) <= 90:
                st.button(
                    t("sites.swap"),
                    icon=":material/swap_horiz:",
                    on_click=_move,
                    args=[{row: (lon_deg, lat_deg)}, version],
                )
            if (meant := _slips().get(row)) and meant != (lon_deg, lat_deg):
                st.button(t("sites.mend_sign"), on_click=_mend, args=[version, row])
        ui.text(" ".join(site[["reason", "note"]].dropna()), "quiet")
