"""The panel's tabs. Only the open one is computed."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.place.beam import show_beam
from dashboard.place.budget import show_budget
from dashboard.place.overview import show_overview
from dashboard.place.rain import show_rain
from dashboard.place.sure import show_sure
from dashboard.place.terminal import show_terminal
from dashboard.work.results import Answer
from dashboard.work.session import current

# What draws each tab, and the column without which it has nothing to show.
TABS = {
    "overview": (show_overview, "forward_clear_mbps"),
    "rain": (show_rain, "rain_db"),
    "terminal": (show_terminal, "azimuth_deg"),
    "beam": (show_beam, "beam_id"),
    "budget": (show_budget, "forward_clear_mbps"),
    "sure": (show_sure, "forward_clear_mbps"),
}


def show_tabs(answer: Answer) -> None:
    """Draw the row of tabs and the open one, or say why the place has nothing to show in it."""
    site, view = answer.site, current().view_state
    with st.container(key="tabs"):
        ui.pick(view, "tab", "tab", list(TABS))
    show, needed_column = TABS["overview" if view.is_presenting else view.tab]
    with st.container(key="tab", gap=None):
        if pd.isna(site[needed_column]):
            ui.text(site["note"], "small")
            return
        if site["gateway_down"]:
            ui.notice("warning", t("note.gateway_down"))
        show(answer)
