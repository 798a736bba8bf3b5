"""What surrounds every page: navigation, Undo, the language switch, the address bar and notices."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.beam_notice import beam_notice
from dashboard.panels.before_after import note_first_comparison
from dashboard.panels.downloads import unfinished_notice
from dashboard.panels.gateway_notice import gateway_notice
from dashboard.panels.kept_work import apart_notice, failure_notice, wait_for_saved_work
from dashboard.ui import ASSETS
from dashboard.views import country, coverage, network, settings, sites, study
from dashboard.work import address
from dashboard.work.history import follow_history
from dashboard.work.session_cleanup import watch_for_leaving
from dashboard.work.storage import keep_work
from dashboard.work.visit import Subject, current, has_visit, start, visit
from sgdc_core.words import palette

_PAGES = {
    "map": coverage.show,
    "sites": sites.show,
    "brazil": country.show,
    "network": network.show,
    "study": study.show,
    "settings": settings.show,
}
# The texts that app.css shows: in place of Streamlit's own English ones, and while work is being saved.
_BUILT_IN_TEXTS = ("upload_button", "upload_limit", "saving")


def _scripts() -> None:
    with st.container(key="scripts"):
        if visit().is_arriving:
            return
        st.html(f'<i data-run="{visit().token}-{visit().runs}"></i>')  # what the browser tests wait for
        keep_work()
        follow_history()
        ui.run_script("caption_charts")
        ui.run_script("close_menu")


def _top_bar() -> None:
    with st.container(key="language", horizontal=True, wrap=False, vertical_alignment="center"):
        if visit().is_arriving:
            return
        with st.container(key="undo", width="content"):
            if history := current().history:
                label = t("undo.button", change=ui.plain(t(f"undo.{history[-1].key}", **history[-1].values)))
                st.button(label, key="undo-last", icon=":material/undo:", on_click=current().undo)
        ui.field(
            st.segmented_control,
            current(),
            "lang",
            "Idioma / Language",
            options=["pt", "en"],
            format_func={"pt": "PT", "en": "EN"}.get,
            required=True,
            label_visibility="collapsed",
        )


def run() -> None:
    if not has_visit():
        start(address.session_from(st.query_params.to_dict(), st.context.locale))
    watch_for_leaving(visit())
    current().progress = ui.progress
    pages = [
        st.Page(show, title=t(f"page.{name}"), url_path=name, default=name == "map")
        for name, show in _PAGES.items()
    ]
    visit().pages = dict(zip(_PAGES, pages, strict=True))
    page = st.navigation(pages, position="top")
    visit().arrive_at(page.url_path)
    visit().subject = Subject()
    st.set_page_config(page_title=f"SGDC-1 · {page.title}", page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="medium")
    words = "".join('--{}: "{}";'.format(name, t(f"app.{name}")) for name in _BUILT_IN_TEXTS)
    tones = "".join(f".sgdc.{outcome} {{--tone: {color}}}" for outcome, color in palette.OUTCOMES.items())
    st.html(f"<style>:root {{{words}}}{tones}{(ASSETS / 'app.css').read_text(encoding='utf-8')}</style>")
    note_first_comparison()  # before the work is saved
    _scripts()
    _top_bar()
    ui.keep_place_for_progress()
    ui.page_notices()
    failure_notice()
    apart_notice()
    beam_notice()
    gateway_notice()
    wait_for_saved_work()
    page.run()
    unfinished_notice()
