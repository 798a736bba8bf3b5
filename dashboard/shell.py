"""What surrounds every page: navigation, Undo, the language switch, the address bar and notices."""

import streamlit as st
from streamlit.navigation.page import Page

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.beam_notice import beam_notice
from dashboard.panels.before_after import note_first_comparison
from dashboard.panels.browser_storage import autosave, restore_handed_back_work, separate_work_notice
from dashboard.panels.downloads import follow_downloads
from dashboard.panels.gateway_notice import gateway_notice
from dashboard.ui import ASSETS
from dashboard.views import country, coverage, network, settings, sites, study
from dashboard.work.history import follow_history
from dashboard.work.query_params import work_from
from dashboard.work.session import current, open_session, session
from sgdc_core.words import palette

_PAGES = {
    "map": coverage.show,
    "sites": sites.show,
    "brazil": country.show,
    "network": network.show,
    "study": study.show,
    "settings": settings.show,
}
# The texts that app.css shows: in place of Streamlit's own English ones, and while work is saved or restored.
_BUILT_IN_TEXTS = ("upload_button", "upload_limit", "saving", "restoring")


def _scripts() -> None:
    """Run the scripts that every page needs: see assets/scripts/."""
    with st.container(key="scripts"):
        st.html(f'<i data-run="{session().token}-{session().runs}"></i>')  # what the browser tests wait for
        follow_history()
        ui.run_script("caption_charts")
        ui.run_script("close_menu")
        ui.run_script("declare_language", lang=current().lang)
        ui.run_script("keep_focus")
        ui.run_script("keep_ticks")
        ui.run_script("present")
        ui.run_script("send_place")


def _undo_button() -> None:
    """Draw the button that names the latest change, if there is one."""
    work = current()
    if not work.history:
        return
    label = t("undo.button", change=ui.plain(work.history[-1].text(work.lang)))
    st.button(label, key="undo-last", icon=":material/undo:", on_click=work.undo)


def _top_bar() -> None:
    """Draw Undo and the language switch."""
    with st.container(key="language", horizontal=True, wrap=False, vertical_alignment="center"):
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
    session().pages = pages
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


def run() -> None:
    """Draw the open page and all that surrounds it."""
    this = open_session(lambda: work_from(st.query_params.to_dict(), st.context.locale))
    this.work.progress = ui.progress
    this.work.check_run = session
    page = _navigation()
    this.arrive_at(page.url_path)
    restore_handed_back_work()
    st.set_page_config(page_title=f"SGDC-1 · {page.title}", page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="medium")
    _styles()
    note_first_comparison()  # before the work is saved
    autosave()
    _scripts()
    _top_bar()
    with st.container(key="progress"):  # one place for these: what comes and goes remounts all that follows
        this.progress_slot = st.empty()
        files = st.container()
    ui.page_notices()
    separate_work_notice()
    beam_notice()
    if page.url_path != "network":  # which says it beside the switches
        gateway_notice()
    page.run()
    with files:
        follow_downloads()
