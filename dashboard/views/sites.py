"""The Sites page: how many of the chosen sites can be served, the filters, the download and the table."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels import plan_summary
from dashboard.panels.before_after import show_before_after
from dashboard.panels.cases import show_cases
from dashboard.panels.controls import changed_settings
from dashboard.panels.order import order_controls, show_order
from dashboard.panels.selection_bar import selection_bar
from dashboard.panels.site_filters import site_filters
from dashboard.panels.site_sources import site_sources
from dashboard.panels.site_table import row_actions, site_table
from dashboard.work import results
from dashboard.work.visit import current
from sgdc_core.report.story import Story
from sgdc_core.scenario import PLAN_SETTINGS
from sgdc_core.words.order_sentences import order_sentence

_ON_REQUEST = {
    "summary": plan_summary.show_summary,
    "help": plan_summary.show_remedies,
    "order": show_order,
    "change": show_before_after,
    "cases": show_cases,
    "sure": plan_summary.show_range,
}


def _opening(story: Story) -> None:
    with st.container(key="opening"):
        sentence, terms = st.columns([6, 5], gap="medium")
    with sentence, st.container(gap="xxsmall"):
        plan_summary.sentence(story)
        order = [order_sentence(story.selection.plan), *story.order_effects[:1]]
        is_crowded = story.selection.counts["beam_full"]
        ui.text(f"{story.say(*order[: 2 if is_crowded else 1])} {story.footprints}", "quiet order")
        changed_settings(*PLAN_SETTINGS)
    with terms, st.container(gap="xxsmall"):
        plan_summary.terms()
        order_controls()
    with st.container(key="flashes-aims"):
        for message in results.unusable_request(current()):
            ui.notice("warning", message)


def _views(story: Story) -> None:
    with st.container(key="views", horizontal=True, vertical_alignment="center"):
        with st.container():
            view = ui.pick(current().view_state, "view", "view", ["table", *_ON_REQUEST])
        row_actions(story.selection)
    if view == "table":
        site_table(story.selection)
    elif len(story.selection):
        with st.container(key="view"):
            _ON_REQUEST[view](story)


def show() -> None:
    work = current()
    if not len(work.sites):
        ui.notice("info", t("sites.empty"))
        site_sources()
        return
    story = results.story(work)
    with st.container(key="sites", gap="xsmall"):
        _opening(story)
        site_sources()
        ui.flashes("sites")
        site_filters(story.selection.plan)
        selection_bar()
        _views(story)
    ui.scroll_if_asked()
