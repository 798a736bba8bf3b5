"""Who goes first, and which column is counted: the controls, and what the choice does."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.panels.remedies import wider_scope
from dashboard.work import results
from dashboard.work.session import current
from sgdc_core.language import capitalized, excerpt
from sgdc_core.numerals import is_a_quantity
from sgdc_core.planning.own_columns import comparable
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.rules import AMONG_STATES, MOST_RULES, Rule
from sgdc_core.report.story import Story
from sgdc_core.words.order_sentences import order_sentence, rule_phrase, rules_phrase

_MOST_VALUES = 30
_SAMPLE_ROWS = 3000


class _Offers(NamedTuple):
    rules: list[Rule]
    quantities: list[str]  # the columns that can be counted


def _distinct_values(cells: pd.Series) -> pd.Series:
    """A sample of a column's filled cells, of which no two differ only in case or accents."""
    distinct = pd.Series(cells.dropna().unique()[:_SAMPLE_ROWS], dtype="str").str.strip()
    return distinct[(distinct != "") & ~comparable(distinct).duplicated()]


def _offers(own: pd.DataFrame) -> _Offers:
    """The rules and the counts that suit a list's columns, the likeliest first."""
    quantities = []
    by_few_values = []
    by_number = []
    by_many_values = []
    for header, cells in own.astype("str").items():
        column = str(header)
        values = _distinct_values(cells)
        most_values = _MOST_VALUES
        if is_a_quantity(values):
            quantities.append(column)
            by_number += [Rule("most", column), Rule("least", column)]
            most_values = 3
        if len(values) > most_values or "=" in column:
            continue
        rules = [Rule("is", column, value) for value in sorted(values)]
        if len(rules) > 1 and not Rule("share", column).is_among_states:
            by_many_values.append(Rule("share", column))
        if len(rules) <= 5:
            by_few_values += rules
        else:
            by_many_values += rules
    return _Offers(
        [Rule("remote"), Rule("spread"), AMONG_STATES, *by_few_values, *by_number, *by_many_values],
        quantities,
    )


def _offered() -> _Offers:
    work = current()
    return work.cached("offered rules", work.sites_version, lambda: _offers(results.listing(work).shown))


def rules_choice(name: str, rules: list[Rule], change: Callable[[list[Rule]], None], label: str) -> None:
    """Draw a choice of rules, which apply in the order in which they are picked."""
    phrases = {rule: words(rule_phrase(rule)) for rule in (*_offered().rules, *rules)}
    labels = {rule: capitalized(phrase) for rule, phrase in phrases.items()}
    ui.bound(
        st.multiselect,
        name,
        rules,
        change,
        label,
        labels=labels,
        placeholder=t("queue.file"),
        max_selections=MOST_RULES,
        select_all=False,
        help=t("queue.help"),
    )


def _set_rules(rules: list[Rule]) -> None:
    current().set_request("first", tuple(rules))


def order_label(plan: SitePlan) -> str:
    """The label of the button that opens `order_controls`."""
    if not plan.request.first and not plan.demand.has_priorities:
        return t("terms.file_order")
    if plan.request.first == (AMONG_STATES,) and not plan.demand.has_priorities:
        return capitalized(words(rule_phrase(AMONG_STATES)))
    return t("terms.first", rules=excerpt(words(rules_phrase(plan)), 32))


def order_controls(plan: SitePlan) -> None:
    """Draw the choice of who goes first, and of the column to count if the list has one."""
    work = current()
    with st.container(gap="xsmall", key="order"):
        rules_choice("first", list(work.request.first), _set_rules, t("order.title"))
        ui.text(words(order_sentence(plan)), "quiet")
        labels = {name: excerpt(name) for name in (*_offered().quantities, work.request.count) if name}
        if labels:
            ui.bound(
                st.selectbox,
                "count",
                work.request.count,
                partial(work.set_request, "count"),
                t("queue.count"),
                labels={"": t("queue.only_sites")} | labels,
                help=t("queue.count_help"),
            )


def show_order(story: Story) -> None:
    """Show whom today's order leaves out, beside the other plain orders."""
    wider_scope(story)
    ui.text(story.say(order_sentence(story.selection.plan), *story.order_effects))
    if not story.orders_differ:
        ui.text(t("queue.no_difference"), "quiet")
        return
    header, *rows = story.orders
    ui.table(header, rows, ["strong"])
    ui.text(t("queue.about", button=order_label(story.selection.plan)), "quiet")
