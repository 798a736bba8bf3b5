"""Lists to start from: the four examples, and every municipal seat of a region."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.work.visit import current
from sgdc_core.geo.places import cities, seats_as_sites, states

_REGIONS = ("north", "northeast", "centre_west", "southeast", "south")


def _load_region(region: str) -> None:
    current().replace_sites(seats_as_sites(cities()["uf"].map(states()["region"]) == region))
    current().shown.scroll_to = "opening"


def region_lists() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="regions"):
        is_own = not current().examples.all()
        st.markdown(t("sites.replace_by_region" if is_own else "sites.try_region"), width="content")
        for region in _REGIONS:
            st.button(t(f"region.{region}"), key=f"region-{region}", on_click=_load_region, args=[region])


def examples_notice() -> None:
    work, examples = current(), current().examples
    with st.container(key="flashes-examples", horizontal=True, vertical_alignment="center"):
        if examples.any():
            ui.notice(
                "info",
                t(
                    "sites.all_examples" if examples.all() else "sites.some_examples",
                    count=int(examples.sum()),
                ),
            )
            st.button(t("sites.remove_examples"), on_click=work.remove_examples)
