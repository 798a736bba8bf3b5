"""Lists to start from: the four examples, and every municipal seat of a region."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.site_filters import clear_filters
from dashboard.work.state import session
from sgdc_core.geo.places import cities, seats_as_sites, states
from sgdc_core.io.site_lists.mending import rows_marked

_REGIONS = ("north", "northeast", "centre_west", "southeast", "south")


def _examples() -> pd.Index:
    work = session()
    return work.memo("examples", work.sites_version, lambda: rows_marked(work.sites, "example"))


def _load_region(region: str) -> None:
    session().replace_sites(seats_as_sites(cities()["uf"].map(states()["region"]) == region))
    clear_filters()
    session().choices["scroll_to"] = "opening"


def region_lists() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="regions"):
        is_own = len(_examples()) < len(session().sites)
        st.markdown(t("sites.replace_by_region" if is_own else "sites.try_region"), width="content")
        for region in _REGIONS:
            st.button(t(f"region.{region}"), key=f"region-{region}", on_click=_load_region, args=[region])


def examples_notice() -> None:
    work, examples = session(), _examples()
    with st.container(key="flashes-examples", horizontal=True, vertical_alignment="center"):
        if len(examples):
            ui.notice(
                "info",
                t(
                    "sites.all_examples" if len(examples) == len(work.sites) else "sites.some_examples",
                    count=len(examples),
                ),
            )
            st.button(
                t("sites.remove_examples"), on_click=work.set_sites, args=[work.sites.drop(index=examples)]
            )
