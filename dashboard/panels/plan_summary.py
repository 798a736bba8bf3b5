"""What the selection comes to: the sentence, and on request the charts and remedies."""

from collections.abc import Callable

import streamlit as st

from dashboard import ui
from dashboard.charts import plan as charts
from dashboard.charts.base import bars
from dashboard.i18n import num, t, words
from dashboard.work import results
from dashboard.work.session import Subject, current, session
from sgdc_core.analysis.remedies import Remedy
from sgdc_core.report.story import Story
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette, plan_sentences
from sgdc_core.words.existing_sentences import overfull_sentences
from sgdc_core.words.layout_sentences import layout_sentence
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import beam_name, scope_and_size, why_empty, wider_scope_note
from sgdc_core.words.setup_warnings import band_warning

_ROWS_IN_SIGHT = 10


def sentence(story: Story) -> None:
    """Show the headline over its particulars, or why the selection is empty."""
    selection = story.selection
    if not len(selection):
        ui.verdict(t("choice.empty"), words(why_empty(selection.plan, current().filters)), "info")
        return
    details = story.say(*band_warning(selection.plan.setup), *story.particulars)
    ui.verdict(words(plan_sentences.headline(selection)), details, plan_sentences.tone(story.facts))


def beams_sentence() -> None:
    """Say whose the beams are, or once that has been asked, how much of the answer depends on them."""
    story = results.fullest_story(current())
    ui.text(story.say(*layout_sentence(story.facts)) or story.footprints, "quiet")


def wider_scope(story: Story) -> None:
    """Where what follows is counted over more than the selection, say so, and caption its charts so."""
    for note in wider_scope_note(story.selection):
        ui.text(words(note), "quiet changed")
    about_selection(story.selection.any_outcome)


def about_selection(selection: Selection) -> None:
    """Make these sites the subject of the charts that follow."""
    session().subject = Subject(words(scope_and_size(selection)), selection.plan.setup, with_plan=True)


def _full_beams(story: Story) -> None:
    """Show the room in the beams, and a table of those that are full."""
    st.subheader(t("plan.beams"))
    ui.text(
        story.say(*plan_sentences.capacity_sentences(story.facts), *overfull_sentences(story.facts.existing)),
        "small",
    )
    columns = ["connected", "left_out", "short_mbps"]
    rows = [
        [words(beam_name(story.selection.plan.setup, index)), *(num(beam[name], ",.0f") for name in columns)]
        for index, beam in story.facts.full_beams.iterrows()
    ]
    if rows:
        header = [t("plan.full_beams"), *(t(f"beam.{name}") for name in columns)]
        ui.scrolling_table(header, rows, 345, "full-beams", _ROWS_IN_SIGHT)


def _states(story: Story) -> None:
    """Show every state: a table that scrolled would hide those that get least."""
    header, *rows = story.states
    with st.container(key="states"):
        ui.table(header, rows)


def show_summary(story: Story, under_beams: Callable[[Story], None]) -> None:
    """Show the outcomes, the dishes to buy, the full beams and one more part, beside the states."""
    selection = story.selection
    left, right = st.columns(2, gap="large")
    with left:
        if len(story.facts.outcomes) > 1:
            ui.chart(charts.outcomes(selection), "outcomes", t("plan.outcomes"))
        if len(selection.dishes) > 1:
            sizes = [num(dish_m, unit=" m") for dish_m in selection.dishes]
            ui.chart(bars(sizes, list(selection.dishes.values()), palette.ACCENT), "dishes", t("plan.to_buy"))
        elif selection.dishes:
            ui.text(f"{t('plan.to_buy')}: {words(plan_sentences.dish_list(selection.dishes))}.")
        if story.prices:
            ui.text(story.prices, "quiet")
        _full_beams(story)
        under_beams(story)
    with right:
        st.subheader(t("plan.by_state"))
        _states(results.fullest_story(current()))


def _apply(setting: str, value: float) -> None:
    if setting == "gateways_down":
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
        ui.text(
            t("sites.nothing_helps" if story.selection.served < len(story.selection) else "sites.all_served")
        )
        return
    wider_scope(story)
    offers, drawn = st.columns(2, gap="large")
    with offers:
        for remedy in facts.remedies:
            _offer(remedy)
        ui.text(t("plan.each_alone"), "quiet")
        if [remedy.setting for remedy in facts.remedies] == ["budget_brl"] and len(facts.causes) > 1:
            ui.text(t("sites.money_first"), "quiet")
    if facts.contention_steps:
        today = facts.plan.setup.scenario.contention
        with drawn:
            drawing = charts.sites_against_speed(facts.curve, today, facts.contention_steps)
            ui.chart(drawing, "curve", t("sites.curve"))
