"""A gateway that is switched off changes every answer, so every page says so."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.work.visit import current
from sgdc_core.language import paragraph
from sgdc_core.words.setup_warnings import gateway_sentences


def gateway_notice() -> None:
    """If any gateway is off, say so and draw the button that switches them all on."""
    work = current()
    with st.container(key="flashes-gateways", horizontal=True, vertical_alignment="center"):
        if work.gateways_down:
            ui.text(paragraph(gateway_sentences(work.setup), lang()), "notice gateway_down")
            st.button(t("net.switch_on"), on_click=work.switch_off, args=[()])
