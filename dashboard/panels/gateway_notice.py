"""A gateway that is switched off changes every answer, so every page says so."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.work.session import current
from sgdc_core.language import paragraph
from sgdc_core.words.setup_warnings import gateway_sentences


def gateway_notice() -> None:
    """Say if any gateway is off or misses the target, beside the button that switches them all on."""
    work = current()
    sentences = gateway_sentences(work.setup)
    with st.container(key="flashes-gateways", horizontal=True, wrap=False, vertical_alignment="center"):
        if sentences:
            ui.text(paragraph(sentences, lang()), "notice gateway_down")
        if work.gateways_down:
            st.button(t("net.switch_on"), on_click=work.switch_off, args=[()])
