"""A scenario that was saved with other beams gives other answers, so every page says so."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.work.session import current
from sgdc_core.io.scenario_file import BeamSource, beam_mismatch
from sgdc_core.satellite.beams import MODELLED


def beam_notice() -> None:
    """Draw the warning and its buttons, until the beams match or the visitor accepts those in use."""
    work = current()
    with st.container(key="flashes-beams", horizontal=True, vertical_alignment="center"):
        for warning in beam_mismatch(work.scenario_beams, work.layout):
            ui.notice("warning", warning)
            if work.scenario_beams == BeamSource(MODELLED):
                st.button(
                    t("settings.back_to_modelled"),
                    key="to-modelled",
                    on_click=work.use_footprints,
                    args=[None],
                )
            st.button(t("settings.accept_beams"), on_click=work.accept_other_beams)
