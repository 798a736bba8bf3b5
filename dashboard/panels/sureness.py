"""How sure a selection's count is: what depends on the guessed beams, and on each other assumption."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.work import results
from dashboard.work.session import current
from sgdc_core.analysis.layout_facts import LayoutFacts
from sgdc_core.analysis.total_range import TotalRange
from sgdc_core.planning.layouts import LAYOUT_GROUPS
from sgdc_core.report.story import Story
from sgdc_core.words import plan_sentences
from sgdc_core.words.layout_sentences import layout_method, layout_sentence, widest_state
from sgdc_core.words.sureness import move_clause


def _show_group(group: str) -> None:
    """Narrow the list to one of the groups over the layouts, and go to the table."""
    work = current()
    work.select_only(work.filters.but("layout_groups", (group,)))
    work.view_state.view = "table"


def _groups(story: Story, layouts: LayoutFacts) -> None:
    """Show how many sites are in each group, with a button that lists them, and how they were counted."""
    st.subheader(t("how_sure.beams"))
    ui.text(story.say(*layout_sentence(story.facts)), "strong")
    for group in LAYOUT_GROUPS:
        count = getattr(layouts, group)
        label = f"{t(f'layout_group.{group}')}: {story.count(count)}"
        icon = ":material/filter_list:"
        st.button(
            label, key=f"group-{group}", icon=icon, disabled=not count, on_click=_show_group, args=[group]
        )
    ui.text(story.say(*widest_state(story.facts), *layout_method(story.facts)), "small")
    header, *rows = story.state_ranges
    ui.scrolling_table(header, rows, 260, "state-ranges")


def _moves(story: Story, total: TotalRange) -> None:
    """Show the range of the count, and the count after each move that changes it."""
    facts = story.facts
    st.subheader(t("how_sure.assumptions"))
    with st.container(key="range"):
        sentences = [*plan_sentences.range_sentence(facts), *plan_sentences.range_details(facts)]
        ui.text(story.say(*sentences), "small")
    moved = sorted(total.moved.items(), key=lambda item: item[1])
    rows = [[words(move_clause(move)), story.count(count)] for move, count in moved if count != total.own]
    if rows:
        as_set = [t("sites.as_set"), story.count(total.own)]
        ui.table(["", t("axis.served")], [as_set, *rows], ["strong"])


def show_sureness(_: Story) -> None:
    """Show how sure the count is. It is about the layouts, and so is drawn once they have been run."""
    story = results.full_story(current())
    facts = story.facts
    if facts.range is None:
        ui.text(t("sites.no_range"))
    elif facts.layouts is None:
        with st.container(width=700):
            ui.text(story.footprints, "quiet")
            _moves(story, facts.range)
    else:
        beams, assumptions = st.columns(2, gap="large")
        with beams, st.container(gap="xsmall"):
            _groups(story, facts.layouts)
        with assumptions, st.container(gap="xsmall"):
            _moves(story, facts.range)
