"""What surrounds every page: navigation, Undo, the language switch, the address bar and notices."""

import streamlit as st
from streamlit.navigation.page import Page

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
from dashboard.work.side_runs import note_open_page
from dashboard.work.storage import keep_work
from dashboard.work.turns import right_of_way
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
    """Run the scripts that every page needs: the store, the address, the charts' captions and the menu."""
    with st.container(key="scripts"):
        if visit().is_arriving:
            return
        st.html(f'<i data-run="{visit().token}-{visit().runs}"></i>')  # what the browser tests wait for
        keep_work()
        follow_history()
        ui.run_script("caption_charts")
        ui.run_script("close_menu")
        ui.run_script("finish_move")
        ui.run_script("send_place")


def _undo_button() -> None:
    """Draw the button that names the latest change, if there is one."""
    work = current()
    if not work.history:
        return
    step = work.history[-1]
    change = t(f"undo.{step.key}", **step.values)
    label = t("undo.button", change=ui.plain(change))
    st.button(label, key="undo-last", icon=":material/undo:", on_click=work.undo)


def _top_bar() -> None:
    """Draw Undo and the language switch."""
    with st.container(key="language", horizontal=True, wrap=False, vertical_alignment="center"):
        if visit().is_arriving:
            return
        with st.container(key="undo", width="content"):
            _undo_button()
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


def _navigation() -> Page:
    """Draw the links to the pages, and return the page that is open."""
    pages = {}
    for name, show in _PAGES.items():
        pages[name] = st.Page(show, title=t(f"page.{name}"), url_path=name, default=name == "map")
    visit().pages = pages
    return st.navigation(list(pages.values()), position="top")


def _styles() -> None:
    """Send app.css, with the texts and the outcomes' colours that it uses."""
    texts = ""
    for name in _BUILT_IN_TEXTS:
        text = t(f"app.{name}")
        texts += f'--{name}: "{text}";'
    tones = "".join(f".sgdc.{outcome} {{--tone: {color}}}" for outcome, color in palette.OUTCOMES.items())
    stylesheet = (ASSETS / "app.css").read_text(encoding="utf-8")
    st.html(f"<style>:root {{{texts}}}{tones}{stylesheet}</style>")


@right_of_way()
def run() -> None:
    """Draw the open page and all that surrounds it. A session's first run also starts its visit."""
    if not has_visit():
        start(address.session_from(st.query_params.to_dict(), st.context.locale))
    watch_for_leaving(visit())
    current().progress = ui.progress
    page = _navigation()
    note_open_page()
    visit().arrive_at(page.url_path)
    visit().subject = Subject()
    st.set_page_config(page_title=f"SGDC-1 · {page.title}", page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="medium")
    _styles()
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
