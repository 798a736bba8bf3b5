"""Narrowing the list: one search box, one menu of filters, and a chip for each filter in force."""

import math
from collections.abc import Callable, Iterable
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import num, t, words
from dashboard.work.session import current
from sgdc_core.columns import OUTCOMES
from sgdc_core.language import excerpt
from sgdc_core.numerals import is_a_quantity, typed_number
from sgdc_core.planning.layouts import LAYOUT_GROUPS, has_other_layouts
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import NEAR_EXISTING, SUSPECT, Filters, NumberRange
from sgdc_core.selection.selection import Selection
from sgdc_core.words.column_warnings import number_warnings
from sgdc_core.words.selection_names import beam_name, state_name

_MOST_VALUES = 3000  # of an own column, the commonest are offered; any other can be typed


def _any_of(
    name: str,
    label: str,
    labels: dict[str, str],
    chosen: Iterable[str],
    change: Callable[[list[str]], None],
    takes_typed: bool = False,
) -> None:
    """Draw a choice of any number of values. One stays on offer even when it no longer has rows."""
    labels = labels | {value: excerpt(value) for value in chosen if value not in labels}
    ui.bound(
        st.multiselect,
        f"filter-{name}",
        list(chosen),
        change,
        label,
        labels=labels,
        placeholder=t("filter.all"),
        select_all=False,
        accept_new_options=takes_typed,
    )


def _filter(name: str, label: str, labels: dict[str, str]) -> None:
    _any_of(name, label, labels, getattr(current().filters, name), partial(current().narrow, name))


def _choose_column(column: str | None) -> None:
    current().view_state.filter_column = column
    if column is None:
        current().narrow("values", ())
        current().narrow("ranges", ())


def _choose_values(column: str, values: list[str]) -> None:
    """Filter a column by these values. The filters on other columns stay."""
    chosen = dict(current().filters.values) | {column: tuple(values)}
    current().narrow("values", tuple(each for each in chosen.items() if each[1]))


def _common_values(cells: pd.Series) -> list[str]:
    return sorted(cells.astype("str").fillna("").value_counts().index[:_MOST_VALUES])


def _set_end(wanted: NumberRange, end: str, text: str) -> None:
    """Set the `low` or the `high` end of a column's range. An empty text removes it."""
    work = current()
    value = typed_number(text.strip(), work.sites[wanted.column]) if text.strip() else None
    if value is not None and math.isnan(value):
        work.flash("filters", "error", t("filter.not_a_number", value=excerpt(text)))
        return
    wanted = wanted._replace(low=value) if end == "low" else wanted._replace(high=value)
    ranges = [each for each in work.filters.ranges if each.column != wanted.column]
    if wanted != NumberRange(wanted.column):
        ranges.append(wanted)
    work.narrow("ranges", ranges)


def _range_of(column: str) -> None:
    """Draw a box for each end of a column's range."""
    in_force = {each.column: each for each in current().filters.ranges}
    wanted = in_force.get(column, NumberRange(column))
    for end, value in (("low", wanted.low), ("high", wanted.high)):
        shown = "" if value is None else num(value)
        ui.bound(
            st.text_input, f"filter-{end}-{column}", shown, partial(_set_end, wanted, end), t(f"filter.{end}")
        )


def _by_own_column(own: pd.DataFrame) -> None:
    """Draw the choice of one of the user's columns, and then of its values or their range."""
    work = current()
    labels = {name: excerpt(name) for name in own.columns}
    chosen = dict(work.filters.values)
    ranged = [each.column for each in work.filters.ranges]
    wanted = [work.view_state.filter_column, *chosen, *ranged]
    column = next((name for name in wanted if name in labels), None)
    ui.bound(
        st.selectbox,
        "filter-column",
        column,
        _choose_column,
        t("filter.column"),
        labels=labels,
        placeholder=t("app.choose"),
    )
    if column is not None:
        common = work.cached(
            "common values", (work.sites_version, column), lambda: _common_values(own[column])
        )
        values = {value: excerpt(value) or t("choice.blank") for value in common}
        _any_of(
            f"values-{column}",
            t("filter.values"),
            values,
            chosen.get(column, ()),
            partial(_choose_values, column),
            takes_typed=len(common) == _MOST_VALUES,
        )
        if len(common) > 2 and is_a_quantity(pd.Series(common, dtype="str")):
            _range_of(column)


def _outcome_labels(plan: SitePlan, filters: Filters) -> dict[str, str]:
    """The outcomes and the doubts that some site has, or that are filtered by."""
    counts = Selection.whole(plan).counts
    labels = {
        name: t(f"outcome.{name}")
        for name in reversed(OUTCOMES)
        if counts.get(name) or name in filters.outcomes
    }
    doubts = {SUSPECT: plan.listing.checked.suspect, NEAR_EXISTING: plan.is_near_existing}
    for name, rows in doubts.items():
        if rows.any() or name in filters.outcomes:
            labels[name] = t(f"filter.{name}")
    return labels


def _choices(plan: SitePlan) -> dict[str, dict[str, str]]:
    """For each of the filters by state, outcome and beam, its values with their labels."""
    filters = current().filters
    states = {uf: words(state_name(uf)) for uf in (*plan.listing.state.categories, *filters.states)}
    beams = {}
    for index in plan.beams.index[plan.beams["sites"] > 0]:
        beams[str(plan.setup.layout.beams[index].beam_id)] = words(beam_name(plan.setup, index))
    return {"states": states, "outcomes": _outcome_labels(plan, filters), "beams": beams}


def site_filters(plan: SitePlan) -> None:
    """Draw the search box and the menu of filters."""
    work = current()
    choices = work.cached("filter choices", (plan, work.filters, work.lang), lambda: _choices(plan))
    ui.bound(
        st.text_input,
        "filter-text",
        work.filters.text,
        partial(work.narrow, "text"),
        t("filter.text"),
        placeholder=t("filter.text_example"),
        label_visibility="collapsed",
        icon=":material/search:",
        width=250,
    )
    with (
        st.container(key="filter-menu", width="content"),
        st.popover(t("filter.menu"), icon=":material/filter_list:"),
        st.container(key="filters", gap="xsmall"),
    ):
        _filter("states", t("filter.state"), choices["states"])
        _filter("outcomes", t("label.plan_outcome"), choices["outcomes"])
        _filter("beams", t("label.beam_id"), choices["beams"])
        if has_other_layouts(plan.setup):
            groups = {name: t(f"layout_group.{name}") for name in LAYOUT_GROUPS}
            _filter("layout_groups", t("label.layout_group"), groups)
        if len(plan.listing.shown.columns):
            _by_own_column(plan.listing.shown)


def filter_notices(plan: SitePlan) -> None:
    """Show a filter's errors, and the warnings about the numbers that a range is applied to."""
    work = current()
    for wanted in work.filters.ranges:
        if wanted.column in plan.listing.own:
            for warning in number_warnings(plan.listing.own[wanted.column], plan.listing.names):
                work.flash("filters", "warning", warning)
    ui.flashes("filters")
