"""Who goes first, and which column is counted: the controls, and what the choice does."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.panels.plan_summary import wider_scope
from dashboard.work import results
from dashboard.work.visit import current
from sgdc_core.language import excerpt
from sgdc_core.numerals import is_a_quantity
from sgdc_core.planning.own_columns import comparable
from sgdc_core.planning.rules import MOST_RULES, Rule
from sgdc_core.report.story import Story
from sgdc_core.words.order_sentences import order_sentence, rule_phrase

_MOST_VALUES = 30
_SAMPLE_ROWS = 3000


class _Offers(NamedTuple):
    rules: list[Rule]
    quantities: list[str]  # the columns that can be counted


def _offers(own: pd.DataFrame) -> _Offers:
    rules, quantities = [Rule("remote"), Rule("spread")], []
    by_value: list[list[Rule]] = []
    for name, cells in own.astype("str").items():
        distinct = pd.Series(cells.dropna().unique()[:_SAMPLE_ROWS], dtype="str").str.strip()
        distinct, column = distinct[(distinct != "") & ~comparable(distinct).duplicated()], str(name)
        if is_a_quantity(distinct):
            quantities.append(column)
        if 0 < len(distinct) <= (3 if column in quantities else _MOST_VALUES) and "=" not in column:
            by_value.append([Rule("is", column, value) for value in sorted(distinct)])
    few, many = (
        [rule for each in by_value if (len(each) <= 5) == is_few for rule in each] for is_few in (True, False)
    )
    return _Offers(
        [*rules, *few, *(Rule(kind, name) for name in quantities for kind in ("most", "least")), *many],
        quantities,
    )


def _offered() -> _Offers:
    work = current()
    return work.memo("offered rules", work.sites_version, lambda: _offers(results.listing(work).own))


def rules_choice(name: str, rules: list[Rule], change: Callable[[list[Rule]], None], label: str) -> None:
    """In the order in which they are picked."""
    phrases = {rule: words(rule_phrase(rule)) for rule in (*_offered().rules, *rules)}
    labels = {rule: phrase[0].upper() + phrase[1:] for rule, phrase in phrases.items()}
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


def order_controls() -> None:
    work = current()
    labels = {name: excerpt(name) for name in (*_offered().quantities, work.request.count) if name}
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="order"):
        rules_choice("first", list(work.request.first), _set_rules, t("order.title"))
        if labels:
            labels = {"": t("queue.only_sites")} | labels
            ui.bound(
                st.selectbox,
                "count",
                work.request.count,
                partial(work.set_request, "count"),
                t("queue.count"),
                labels=labels,
                help=t("queue.count_help"),
                width=170,
            )


def show_order(story: Story) -> None:
    wider_scope(story)
    ui.text(story.say(order_sentence(story.selection.plan), *story.order_effects))
    header, *rows = story.orders
    with st.container(width=900):
        ui.table(header, rows, ["strong"])
    st.caption(t("queue.about"))
