"""The list of sites, ten at a time: rename, select, remove."""

import math
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.work.state import session
from sgdc_core.words.verdict import coordinates_text, outcome_of, percent_text

_PAGE_ROWS = 10


def _rename(row: int, name: str) -> None:
    sites = session().sites.copy()
    sites.loc[row, "name"] = name.strip() or None
    session().set_sites(sites)


def _remove(row: int, version: int) -> None:
    if version == session().sites_version:  # a double click must not take the next site too
        session().set_sites(session().sites.drop(index=row))


def _summary(site: pd.Series) -> str:
    parts = [t(f"outcome.{outcome_of(site)}")]
    if pd.notna(site["forward_clear_mbps"]):
        parts.append(t("sites.up", availability=percent_text(site["link_availability_pct"], lang())))
    if pd.notna(site["min_dish_m"]):
        parts.append(t("sites.needs", dish=site["min_dish_m"]))
    return " · ".join(parts)


def _row(row: int, site: pd.Series) -> None:
    work, invalid = session(), site["status"] == "invalid"
    name, verdict, actions = st.columns([3, 5, 2.3], vertical_alignment="center")
    with name:
        label, given = t("sites.name", number=row + 1), "" if pd.isna(site["name"]) else site["name"]
        ui.bound(
            st.text_input, f"name-{row}", given, partial(_rename, row), label, label_visibility="collapsed"
        )
    with verdict, st.container(gap=None):
        ui.text(_summary(site), f"outcome {outcome_of(site)}")
        where = [] if invalid else [coordinates_text(site["lat_deg"], site["lon_deg"], lang())]
        ui.text(" · ".join(where + ([site["note"]] if pd.notna(site["note"]) else [])), "quiet")
    with actions, st.container(horizontal=True, horizontal_alignment="right"):
        if st.button(
            t("sites.open"),
            key=f"open-{row}",
            type="tertiary",
            icon=":material/location_on:",
            disabled=invalid,
        ):
            work.go_to(work.listed_point(row))
            st.switch_page(st.session_state["home"])
        st.button(
            t("sites.remove"),
            key=f"remove-{row}",
            type="tertiary",
            icon=":material/delete:",
            on_click=_remove,
            args=[row, work.sites_version],
        )


def site_rows(results: pd.DataFrame) -> None:
    if len(results) > _PAGE_ROWS and ui.remembered(st.toggle, "only_noted", False, t("sites.only_noted")):
        results = results[results["note"].notna()]
    pages = max(math.ceil(len(results) / _PAGE_ROWS), 1)
    rows = st.container(key="site-rows")
    page = st.pagination(pages, key=f"page-of-{pages}") if pages > 1 else 1
    with rows:
        for row, site in results.iloc[(page - 1) * _PAGE_ROWS : page * _PAGE_ROWS].iterrows():
            _row(row, site)
