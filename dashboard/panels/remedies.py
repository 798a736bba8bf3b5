"""What would help a selection: the remedies, each with the button that applies it."""

import streamlit as st

from dashboard import ui
from dashboard.charts import plan as charts
from dashboard.i18n import t, words
from dashboard.work.session import Subject, current, session
from sgdc_core.analysis.remedies import Remedy
from sgdc_core.planning.rules import AMONG_STATES
from sgdc_core.report.story import Story
from sgdc_core.selection.selection import Selection
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import scope_and_size, wider_scope_note


def wider_scope(story: Story) -> None:
    """Where what follows is counted over more than the selection, say so, and caption its charts so."""
    for note in wider_scope_note(story.selection):
        ui.text(words(note), "quiet changed")
    about_selection(story.selection.any_outcome)


def about_selection(selection: Selection) -> None:
    """Make these sites the subject of the charts that follow."""
    session().subject = Subject(words(scope_and_size(selection)), selection.plan.setup, with_plan=True)


def _apply(setting: str, value: float) -> None:
    if setting == "first":
        current().set_request("first", (AMONG_STATES, *current().request.first))
    elif setting == "gateways_down":
        current().switch_off(())
    else:
        current().change(**{setting: value})


def _offer(remedy: Remedy) -> None:
    """Show one remedy, with the button that applies it."""
    value = getattr(remedy.result.plan.setup.scenario, remedy.setting, 0)
    name = f"contention-{value:g}" if remedy.setting == "contention" else remedy.setting
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"remedy-{name}"):
        with st.container(gap=None):
            ui.text(words(remedy_gain(remedy)), "strong")
            ui.text(words(remedy_sentence(remedy)), "small")
        st.button(t("sites.apply"), key=f"apply-{name}", on_click=_apply, args=[remedy.setting, value])


def show_remedies(story: Story) -> None:
    """Show what would help, beside the curve of sites against the guaranteed speed."""
    facts = story.facts
    if not facts.remedies:
        if story.selection.served == len(story.selection):
            ui.text(t("sites.all_served"))
        else:
            ui.text(t("money.spent" if facts.money_binds else "sites.nothing_helps"))
        return
    wider_scope(story)
    offers, drawn = st.columns(2, gap="large")
    with offers:
        for remedy in facts.remedies:
            _offer(remedy)
        ui.text(t("plan.each_alone"), "quiet")
        if (
            {remedy.setting for remedy in facts.remedies} <= {"budget_brl", "first"}
            and facts.money_binds
            and len(facts.causes) > 1
        ):
            ui.text(t("sites.money_first"), "quiet")
    if facts.contention_steps:
        today = facts.plan.setup.scenario.contention
        with drawn:
            drawing = charts.sites_against_speed(facts.curve, today, facts.contention_steps)
            ui.chart(drawing, "curve", t("sites.curve"))
