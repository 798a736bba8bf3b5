"""Correcting a listed site: its name, its position, and the slips that a reader suspected."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.work import results
from dashboard.work.session import current
from sgdc_core.io.site_lists.cells.coordinates import parse_pair
from sgdc_core.io.site_lists.step4_checks.mending import likely_slips
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import SUSPECT, Filters
from sgdc_core.sites.remarks import LatLon
from sgdc_core.words.site_tables import site_results


def _slips() -> dict[int, LatLon]:
    """The position that was probably meant, for each row with a likely slip."""
    work = current()
    return work.cached("slips", work.sites_version, lambda: likely_slips(work.sites))


def _corrected(rows: list[int]) -> None:
    """Say that these rows were moved, and untick any that has thereby left the table."""
    work = current()
    work.flash("list", "success", t("sites.moved", count=len(rows)))
    is_in_table = results.filtered(work).mask
    work.tick([work.site_ids[row] for row in rows if not is_in_table[row]], False)


def _move(positions: dict[int, LatLon], version: int) -> None:
    """Move these rows, unless the list has changed since `version`."""
    work = current()
    if version == work.sites_version:  # a double click must not swap back
        work.move(positions)
        _corrected(list(positions))


def _mend(version: int, row: int | None = None) -> None:
    """Correct the likely error of one row, or of all."""
    work = current()
    if version == work.sites_version:
        slips = _slips() if row is None else {row: _slips()[row]}
        work.mend(slips)
        _corrected(list(slips))


def _rows_of(site_id: int) -> list[int]:
    """A site's row as the list is now, which may be newer than the editor; none if it has gone."""
    return np.flatnonzero(current().site_ids == site_id).tolist()


def _rename(site_id: int, name: str) -> None:
    for row in _rows_of(site_id):
        current().rename(row, name)


def _move_to_typed(site_id: int, text: str) -> None:
    with ui.errors_to("list"):
        for row in _rows_of(site_id):
            _move({row: parse_pair(text)}, current().sites_version)


def _show_only(outcome: str) -> None:
    """Open the table on the rows that have this outcome."""
    current().select_only(Filters(outcomes=(outcome,)))
    current().view_state.view = "table"


def doubt_actions(has_invalid: bool, has_suspect: bool) -> None:
    """Draw the buttons that show the list's doubtful rows, and that correct the likely errors."""
    with st.container(horizontal=True):
        if has_invalid:
            st.button(t("sites.show_invalid"), on_click=_show_only, args=["invalid"])
        if has_suspect:
            st.button(t("sites.show_suspects"), on_click=_show_only, args=[SUSPECT])
        slips = _slips()
        if slips:
            label = t("sites.mend_all", count=len(slips))
            hint = t("sites.mend_all_help")
            st.button(label, help=hint, on_click=_mend, args=[current().sites_version])


def _name_box(site: pd.Series, site_id: int) -> None:
    name = "" if pd.isna(site["name"]) else site["name"]
    ui.bound(st.text_input, f"name-{site_id}", name, partial(_rename, site_id), t("role.name"), width=320)


def _position_box(site: pd.Series, site_id: int) -> None:
    degrees = site[["lat_deg", "lon_deg"]]
    position = (
        "; ".join("?" if pd.isna(each) else num(each) for each in degrees) if degrees.notna().any() else ""
    )
    move = partial(_move_to_typed, site_id)
    ui.bound(st.text_input, f"position-{site_id}", position, move, t("sites.position"), width=260)


def _correction_buttons(site: pd.Series, row: int) -> None:
    """Draw the buttons that swap the coordinates and that correct a likely slip, where each applies."""
    version = current().sites_version
    lat_deg, lon_deg = site["lat_deg"], site["lon_deg"]
    swapped = (lon_deg, lat_deg)
    if np.isfinite(lat_deg) and abs(lon_deg) <= 90:
        st.button(
            t("sites.swap"), icon=":material/swap_horiz:", on_click=_move, args=[{row: swapped}, version]
        )
    meant = _slips().get(row)
    if meant and meant != swapped:
        st.button(t("sites.mend_sign"), on_click=_mend, args=[version, row])


def site_editor(plan: SitePlan, row: int) -> None:
    """Draw the controls that correct one listed site, over its reason and its note."""

    def compute() -> pd.Series:
        return site_results(plan, np.array([row]), lang()).iloc[0]

    site = current().cached("edited", (plan, row, lang()), compute)
    with st.container(border=True, key="editor"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _name_box(site, int(current().site_ids[row]))
            _position_box(site, int(current().site_ids[row]))
            _correction_buttons(site, row)
        ui.text(" ".join(site[["reason", "note"]].dropna()), "quiet")
