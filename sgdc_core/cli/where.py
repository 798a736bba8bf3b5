"""The selection that --where gives, by conditions on the user's own columns or on the result's."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.columns import (
    LAYOUTS_COLUMN,
    MONEY_COLUMNS,
    OUTCOMES,
    PLAN_COLUMNS,
    RESULT_COLUMNS,
    free_names,
)
from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.names import uf_named
from sgdc_core.geo.places import fold
from sgdc_core.language import LANGUAGES, Message, once_each
from sgdc_core.planning.conditions import COMPARISONS, Condition, parse_condition, unknown_operator
from sgdc_core.planning.own_columns import column_named, nearest
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import ColumnConditions, Filters
from sgdc_core.selection.filtering import select
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import IN_NO_STATE, Listing
from sgdc_core.words.column_warnings import condition_warnings, namesake_warnings

_OURS = (*RESULT_COLUMNS, *PLAN_COLUMNS, *MONEY_COLUMNS, LAYOUTS_COLUMN)
_OUTCOME_LABELS = ("outcome", "resultado")  # as the brief table heads `plan_outcome`
_FOLLOW_THE_OUTCOME = (
    "plan_outcome",
    "plan_dish_m",
    "plan_guaranteed_mbps",
    "plan_busy_mbps",
    *MONEY_COLUMNS,
    LAYOUTS_COLUMN,
)
_CODED = ("uf", "plan_outcome")  # their values may also be given by name


class _Column(NamedTuple):
    """A column that a condition can test."""

    name: str
    is_ours: bool  # a result or plan column, and not one of the user's


def _state(text: str) -> str:
    """The UF that a text names. Raises `InputError` if it names none."""
    uf = uf_named(text)
    if not uf and text not in IN_NO_STATE:
        raise InputError("invalid.unknown_state", value=excerpt(text))
    return uf or text


def _outcome(text: str) -> str:
    """The outcome that a text names, by its code or in either language. Raises `InputError` if none."""
    by_words = {}
    for outcome in OUTCOMES:
        by_words[fold(outcome)] = outcome
        for lang in LANGUAGES:
            by_words[fold(Message(f"outcome.{outcome}").text(lang))] = outcome
    if fold(text) not in by_words:
        suggestion = by_words[nearest(text, by_words)]
        raise InputError("choice.no_such_outcome", value=excerpt(text), nearest=suggestion)
    return by_words[fold(text)]


def _with_code(condition: Condition, column: str) -> Condition:
    """A condition on `uf` or `plan_outcome`, with its value as that column has it."""
    if condition.value and not condition.value[0].isalnum():
        raise unknown_operator(str(condition))
    if condition.operator in COMPARISONS:
        raise InputError("order.no_numbers", name=column)
    code = _state(condition.value) if column == "uf" else _outcome(condition.value)
    return condition._replace(value=code)


def _known_headers(own: list[str], with_outcome_labels: bool) -> tuple[list[str], list[_Column]]:
    """Each name that a condition can give, and in the same order the column that it means."""
    own_columns = [_Column(name, is_ours=False) for name in own]
    our_columns = [_Column(name, is_ours=True) for name in _OURS]
    # A user's column has a second name in exports.
    headers = [*own, *_OURS, *free_names(own, RESULT_COLUMNS)]
    columns = [*own_columns, *our_columns, *own_columns]
    if with_outcome_labels:
        for label in _OUTCOME_LABELS:
            headers.append(label)
            columns.append(_Column("plan_outcome", is_ours=True))
    return headers, columns


def _column_meant(name: str, own: list[str]) -> _Column:
    """The column that a condition names. A user's own "outcome" wins over the brief table's."""
    is_own = any(fold(name) == fold(str(header)) for header in own)
    headers, columns = _known_headers(own, with_outcome_labels=not is_own)
    return columns[column_named(name, headers)]


def parse_conditions(texts: Iterable[str], sites: Listing) -> list[ColumnConditions]:
    """The conditions, by column. They are checked before any link is computed, so a slip costs no wait."""
    own = list(sites.own.columns)
    headers, _ = _known_headers(own, with_outcome_labels=True)
    by_column = defaultdict(list)
    for text in texts:
        condition = parse_condition(text, headers)
        column = _column_meant(condition.column, own)
        if not column.is_ours:
            condition.passes(sites.own[column.name])  # raises if it cannot be applied to these cells
        elif column.name in _CODED:
            condition = _with_code(condition, column.name)
        by_column[column].append(condition)
    return [
        ColumnConditions(column.name, column.is_ours, conditions) for column, conditions in by_column.items()
    ]


def _cells(plan: SitePlan, tested: ColumnConditions, results: pd.DataFrame) -> pd.Series:
    """Every site's cell in the column that is tested."""
    if not tested.is_ours:
        return plan.listing.own[tested.column]
    if tested.column == "uf":  # the state that a row names, as in every filter
        return pd.Series(plan.listing.state, dtype="str")
    if tested.column == "plan_outcome":
        return pd.Series(pd.array(OUTCOMES, dtype="str").take(plan.allocation.outcome))
    if tested.column not in results:
        key = "cli.column_needs_layouts" if tested.column == LAYOUTS_COLUMN else "cli.column_needs_money"
        raise InputError(key, name=tested.column)
    return results[tested.column]


def _warnings(plan: SitePlan, tested: ColumnConditions, cells: pd.Series) -> list[Message]:
    """The warnings on one column's conditions. A state or an outcome has been checked, and needs none."""
    if tested.is_ours and tested.column in _CODED:
        return []
    warnings = []
    for condition in tested.conditions:
        if not tested.is_ours:
            warnings += namesake_warnings(condition.column, cells, plan.listing.own)
        warnings += condition_warnings(condition, cells, plan.listing.names)
    return warnings


def _follows_the_outcome(tested: ColumnConditions) -> bool:
    return tested.is_ours and tested.column in _FOLLOW_THE_OUTCOME


def _in_testing_order(by_column: list[ColumnConditions]) -> list[ColumnConditions]:
    """The conditions with those on the state first, and those that follow the outcome last."""
    on_state = []
    others = []
    on_outcome = []
    for tested in by_column:
        if _follows_the_outcome(tested):
            on_outcome.append(tested)
        elif tested.column == "uf":
            on_state.append(tested)
        else:
            others.append(tested)
    return on_state + others + on_outcome


def select_where(
    plan: SitePlan, by_column: list[ColumnConditions], lang: str
) -> tuple[Selection, list[Message]]:
    """The sites that meet the conditions, and warnings such as of a value that no row has."""
    results = pd.DataFrame()
    if any(tested.is_ours and tested.column not in _CODED for tested in by_column):
        results = plan.evaluation(lang).results.round(4)  # as an export shows them
    mask = select(plan, Filters()).mask
    passing_rows = np.ones(len(mask), dtype=bool)  # a site needs one row that meets all on the user's columns
    criteria: tuple[ColumnConditions, ...] = ()
    warnings = []
    any_outcome = None  # the selection before the first condition that follows the outcome
    for tested in _in_testing_order(by_column):
        if any_outcome is None and _follows_the_outcome(tested):
            any_outcome = Selection(plan, mask, criteria)
        cells = _cells(plan, tested, results)
        if tested.is_ours and tested.values("=") != ("repeated",):
            mask = mask & tested.passes(cells)
        else:
            passing_rows &= tested.passes(cells)
            mask = mask & plan.repeats.any_row(passing_rows)
        criteria += (tested,)
        warnings += _warnings(plan, tested, cells)
    return Selection(plan, mask, criteria, any_outcome), once_each(warnings)
