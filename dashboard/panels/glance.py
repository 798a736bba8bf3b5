"""A plan at a glance: a few large numbers, and one bar of the outcomes."""

from html import escape

import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.work.session import current
from sgdc_core.report.story import Story
from sgdc_core.words import plan_sentences
from sgdc_core.words.key_figures import key_figures
from sgdc_core.words.money_sentences import cost_sentences
from sgdc_core.words.selection_names import why_empty
from sgdc_core.words.setup_warnings import band_warning


def show_figures(story: Story) -> None:
    """Show the large numbers, or a sentence if no site is served. Screen readers get the sentence anyway."""
    selection, facts = story.selection, story.facts
    if not len(selection):
        ui.verdict(t("choice.empty"), words(why_empty(selection.plan, current().filters)), "info")
        return
    headline = words(plan_sentences.headline(selection))
    if not selection.served:
        ui.verdict(headline, story.say(*plan_sentences.reasons(facts), *cost_sentences(facts)), "error")
        return
    shown = ""
    for each in key_figures(facts):
        style = "lacking" if each.is_a_lack else ""
        figure, caption = map(escape, story.lines(each.figure, each.caption))
        shown += f'<div class="{style}"><b>{figure}</b> <span>{caption}</span></div>'
    in_words = escape(f"{headline} {story.say(*story.particulars)}")
    st.html(f'<div class="sgdc verdict unseen">{in_words}</div>')
    st.html(f'<div class="sgdc glance" aria-hidden="true">{shown}</div>')


def show_bar(story: Story) -> None:
    """Show the bar of outcomes and its key, the count in the government's share, and whose the beams are."""
    if len(story.shares) > 1:
        parts = "".join(
            f'<i style="flex:{sites};background:{color}"></i>' for color, sites, _ in story.shares
        )
        keys = "".join(
            f'<span><i style="background:{color}"></i>{escape(label)}</span> '
            for color, _, label in story.shares
        )
        st.html(f'<div class="sgdc shares"><div>{parts}</div>{keys}</div>')
    for warning in band_warning(story.selection.plan.setup):
        ui.notice("warning", words(warning))
    rests_on = []
    if story.selection.served and story.facts.served_in_government_share is not None:
        rests_on = plan_sentences.government_share(story.facts)
    ui.text(" ".join([*story.lines(*rests_on), story.footprints]), "quiet")
