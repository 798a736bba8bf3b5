"""Correcting a listed site: its name, its position, and the slips that a reader suspected."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import num, t
from dashboard.panels.site_filters import show_only
from dashboard.work.state import session
from sgdc_core.io.site_lists.coordinates import parse_pair
from sgdc_core.io.site_lists.mending import Position, likely_slips, moved
from sgdc_core.language import Message, counted
from sgdc_core.planning.plan import SitePlan


def _slips() -> dict[int, Message]:
    work = session()
    return work.memo("slips", work.sites_version, lambda: likely_slips(work.sites))


def _move(positions: dict[int, Position], version: int) -> None:
    work = session()
    if version == work.sites_version:  # a double click must not swap back
        work.set_sites(moved(work.sites, positions))
        work.flash("list", "success", t("sites.moved", count=len(positions)))


def _move_to_typed(row: int, text: str) -> None:
    with ui.errors_to("list"):
        _move({row: parse_pair(text)}, session().sites_version)


def _rename(row: int, name: str) -> None:
    sites = session().sites.copy()
    sites.loc[row, "name"] = name.strip() or None
    session().set_sites(sites)


def suspects_notice(plan: SitePlan) -> None:
    with st.container(key="flashes-suspects", horizontal=True, vertical_alignment="center"):
        if count := int(plan.links.results["suspect"].sum()):
            ui.notice("warning", counted("plan.suspect", count))
            st.button(t("sites.show_suspects"), on_click=show_only, args=["suspect"])
            if slips := _slips():
                meant = {row: slip.values["meant"] for row, slip in slips.items()}
                label, hint = t("sites.mend_all", count=len(slips)), t("sites.mend_all_help")
                st.button(label, help=hint, on_click=_move, args=[meant, session().sites_version])


def site_editor(plan: SitePlan, row: int) -> None:
    version, site = session().sites_version, plan.links.results.loc[row]
    lat_deg, lon_deg = site["lat_deg"], site["lon_deg"]
    position = "; ".join(num(each) for each in (lat_deg, lon_deg) if np.isfinite(each))
    with st.container(border=True, key="editor"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = "" if pd.isna(site["name"]) else site["name"]
            ui.bound(st.text_input, f"name-{row}", name, partial(_rename, row), t("role.name"), width=320)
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
            if (slip := _slips().get(row)) and slip.key != "suspect.swapped":
                st.button(t("sites.mend_sign"), on_click=_move, args=[{row: slip.values["meant"]}, version])
        if pd.notna(site["note"]):
            ui.text(site["note"], "quiet")
