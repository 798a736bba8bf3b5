"""The Sites page: how many of the selected sites can be served, on what terms, the download and the table."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels import glance
from dashboard.panels.before_after import show_before_after
from dashboard.panels.cases import show_cases
from dashboard.panels.controls import changed_settings
from dashboard.panels.remedies import about_selection, show_remedies
from dashboard.panels.repeats import request_notices
from dashboard.panels.selection_bar import files, scope
from dashboard.panels.site_filters import filter_notices, site_filters
from dashboard.panels.site_sources import first_steps, site_sources
from dashboard.panels.site_table import row_actions, site_table
from dashboard.panels.sureness import show_sureness
from dashboard.panels.terms import terms_row
from dashboard.panels.who_is_served import show_who_is_served
from dashboard.work import results
from dashboard.work.session import current
from sgdc_core.report.story import Story
from sgdc_core.scenario import PLAN_SETTINGS

_VIEWS = ("table", "summary", "help", "sure")
# The views that open from within another, which stays marked.
_OPENED_FROM = {"change": "help", "cases": "table"}


def _open(view: str) -> None:
    current().view_state.view = view


def _opening(story: Story) -> None:
    """Show the large numbers beside the files, and under them the bar beside the lines about the list."""
    with st.container(key="opening", horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(key="sentence", gap=None):
            glance.show_figures(story)
        if len(story.selection):
            with st.container(key="selection", horizontal=True, width="content", gap="xsmall"):
                files(story.selection)
    with st.container(key="outcomes", horizontal=True, gap="small"):
        with st.container(key="bar", gap="xxsmall"):
            glance.show_bar(story)
            changed_settings(*PLAN_SETTINGS)
        site_sources()


def _view_choice(story: Story) -> None:
    """Draw the choice among the four views, the selection's name, and what can be done with it."""
    view = current().view_state.view
    with st.container(key="views", horizontal=True, vertical_alignment="center"):
        with st.container(key="tabs", width="content"):
            ui.bound(
                st.segmented_control,
                "view",
                _OPENED_FROM.get(view, view),
                _open,
                t("view.label"),
                labels={name: t(f"view.{name}") for name in _VIEWS},
                required=True,
                label_visibility="collapsed",
                wrap=True,
            )
        scope(story.selection, with_chips=True)
        if view == "cases":
            st.button(
                t("view.back_to_table"),
                icon=":material/table:",
                type="tertiary",
                on_click=_open,
                args=["table"],
            )
        elif len(story.selection):
            st.button(
                t("view.cases"), icon=":material/bar_chart:", type="tertiary", on_click=_open, args=["cases"]
            )
        row_actions(story.selection)


def _what_would_help(story: Story) -> None:
    """Show the remedies, or on request the comparison with a scenario of the user's own."""
    is_comparing = current().view_state.view == "change"
    ui.bound(
        st.toggle,
        "compare",
        is_comparing,
        lambda is_on: _open("change" if is_on else "help"),
        t("view.change"),
    )
    if is_comparing:
        show_before_after(story)
    else:
        show_remedies(story)


_ON_REQUEST = {
    "summary": show_who_is_served,
    "help": _what_would_help,
    "change": _what_would_help,
    "cases": show_cases,
    "sure": show_sureness,
}


def show() -> None:
    """Draw the page."""
    work = current()
    if work.has_no_list:
        first_steps()
        return
    story = results.story(work)
    plan = story.selection.plan
    with st.container(key="sites", gap="xsmall"):
        about_selection(story.selection)
        _opening(story)
        with st.container(key="choices", horizontal=True, vertical_alignment="center", gap="xsmall"):
            with st.container():
                terms_row(plan)
            site_filters(plan)
        request_notices()
        ui.flashes("sites")
        filter_notices(plan)
        _view_choice(story)
        if work.view_state.view == "table":
            site_table(story.selection)
        elif len(story.selection):
            with st.container(key="view"):
                _ON_REQUEST[work.view_state.view](story)
    ui.scroll_if_asked()
