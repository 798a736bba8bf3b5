"""Who is served: a map of the states by their share, beside one table."""

import streamlit as st

from dashboard import ui
from dashboard.charts.states import shares_by_state
from dashboard.i18n import num, t, words
from dashboard.panels.order import show_order
from dashboard.work.session import current
from sgdc_core.report.story import Story
from sgdc_core.words import plan_sentences
from sgdc_core.words.existing_sentences import overfull_sentences
from sgdc_core.words.selection_names import beam_name

_TABLE_PX = 370
_ROWS_IN_SIGHT = 11


def _by_state(story: Story) -> None:
    header, *rows = story.states
    ui.scrolling_table(header, rows, _TABLE_PX, "states", _ROWS_IN_SIGHT)
    if story.selection.dishes:
        ui.text(f"{t('plan.to_buy')}: {words(plan_sentences.dish_list(story.selection.dishes))}.", "small")
    ui.text(story.prices, "quiet")


def _by_beam(story: Story) -> None:
    """Show the room in the beams, and a table of those that are full."""
    facts = story.facts
    ui.text(
        story.say(*plan_sentences.capacity_sentences(facts), *overfull_sentences(facts.existing)), "small"
    )
    columns = ["connected", "left_out", "short_mbps"]
    rows = [
        [words(beam_name(facts.plan.setup, index)), *(num(beam[name], ",.0f") for name in columns)]
        for index, beam in facts.full_beams.iterrows()
    ]
    if rows:
        header = [t("plan.full_beams"), *(t(f"beam.{name}") for name in columns)]
        ui.scrolling_table(header, rows, _TABLE_PX, "full-beams", _ROWS_IN_SIGHT)


_TABLES = {"state": _by_state, "beam": _by_beam, "order": show_order}


def _map_key() -> str:
    return f"{current().view_state.state_clicks}-states-map"


def _filter_to_clicked_state() -> None:
    for point in st.session_state[_map_key()].selection.points[:1]:
        current().narrow("states", (point["customdata"],))
    current().view_state.state_clicks += 1


def show_who_is_served(story: Story) -> None:
    """Show the map, and the table that the visitor chooses."""
    view = current().view_state
    drawn, listed = st.columns([2, 3], gap="medium")
    with drawn:
        ui.chart(shares_by_state(story), _map_key(), t("served_by.map"), on_click=_filter_to_clicked_state)
    with listed, st.container(gap="xsmall"):
        ui.pick(view, "served_by", "served_by", list(_TABLES))
        _TABLES[view.served_by](story)
