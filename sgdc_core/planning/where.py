"""A selection given as conditions, on the user's own columns or on the result's."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray
from sgdc_core.columns import OUTCOMES, PLAN_COLUMNS, RESULT_COLUMNS, free_names
from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.names import uf_named
from sgdc_core.geo.places import fold
from sgdc_core.language import LANGUAGES, Message, once_each
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.column_warnings import condition_warnings, namesake_warnings
from sgdc_core.planning.conditions import COMPARISONS, SIGNS, Condition, parse_condition, unknown_operator
from sgdc_core.planning.own_columns import column_named, nearest
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.selection import Filters, choose, dotted, name_parts, values_name
from sgdc_core.sites.listing import ABROAD, NOWHERE, Listing

_OURS = (*RESULT_COLUMNS, *PLAN_COLUMNS)
_OUTCOME_LABELS = ("outcome", "resultado")  # as the brief table heads `plan_outcome`
_FOLLOW_THE_OUTCOME = ("plan_outcome", "plan_dish_m", "plan_guaranteed_mbps", "plan_busy_mbps")
_FILTER_OF = {"uf": "states", "plan_outcome": "outcomes"}  # the fields of `Filters` that name such values


class ColumnConditions(NamedTuple):
    """All the conditions on one column. A row must have one of the values given by "=", and meet the rest."""

    column: str
    is_ours: bool  # a result or plan column, and not one of the user's
    conditions: list[Condition]

    def values(self, operator: str) -> tuple[str, ...]:
        """The values that follow this operator."""
        return tuple(dict.fromkeys(each.value for each in self.conditions if each.operator == operator))

    def passes(self, cells: pd.Series) -> BoolArray:
        """Whether each cell meets the conditions."""
        any_of = [each.passes(cells) for each in self.conditions if each.operator == "="]
        all_of = [each.passes(cells) for each in self.conditions if each.operator != "="]
        if any_of:
            all_of.append(np.any(any_of, axis=0))
        return np.all(all_of, axis=0)


def _state(text: str) -> str:
    uf = uf_named(text)
    if not uf and text not in (ABROAD, NOWHERE):
        raise InputError("invalid.unknown_state", value=excerpt(text))
    return uf or text


def _outcome(text: str) -> str:
    by_words = {}
    for outcome in OUTCOMES:
        by_words[fold(outcome)] = outcome
        for lang in LANGUAGES:
            by_words[fold(Message(f"outcome.{outcome}").text(lang))] = outcome
    if fold(text) not in by_words:
        raise InputError(
            "choice.no_such_outcome", value=excerpt(text), nearest=by_words[nearest(text, by_words)]
        )
    return by_words[fold(text)]


def _with_code(condition: Condition, column: str) -> Condition:
    """A condition on `uf` or `plan_outcome`, with its value as that column has it."""
    if not condition.value[:1].isalnum() and condition.value:
        raise unknown_operator(str(condition))
    if condition.operator in COMPARISONS:
        raise InputError("order.no_numbers", name=column)
    return condition._replace(value=_state(condition.value) if column == "uf" else _outcome(condition.value))


def parse_conditions(texts: Iterable[str], sites: Listing) -> list[ColumnConditions]:
    """The conditions, by column. They are checked before any link is computed, so a slip costs no wait."""
    own = list(sites.own.columns)
    # Each name that can be given, and the column that it means. A user's column has a second name in exports.
    headers = [*own, *_OURS, *free_names(own, RESULT_COLUMNS), *_OUTCOME_LABELS]
    columns = [*own, *_OURS, *own, "plan_outcome", "plan_outcome"]
    are_ours = [False] * len(own) + [True] * len(_OURS) + [False] * len(own) + [True, True]
    found = defaultdict(list)
    for text in texts:
        condition = parse_condition(text, headers)
        is_own = fold(condition.column) in map(fold, map(str, own))
        place = column_named(condition.column, headers[: -len(_OUTCOME_LABELS)] if is_own else headers)
        if not are_ours[place]:
            condition.passes(sites.own[columns[place]])
        elif columns[place] in _FILTER_OF:
            condition = _with_code(condition, columns[place])
        found[columns[place], are_ours[place]].append(condition)
    return [ColumnConditions(*column, conditions) for column, conditions in found.items()]


def _cells(plan: SitePlan, tested: ColumnConditions, results: pd.DataFrame) -> pd.Series:
    if not tested.is_ours:
        return plan.listing.own[tested.column]
    if tested.column == "uf":  # the state that a row names, as in every filter
        return pd.Series(plan.listing.state, dtype="str")
    if tested.column == "plan_outcome":
        return pd.Series(pd.array(OUTCOMES, dtype="str").take(plan.allocation.outcome))
    return results[tested.column]


def _names(plan: SitePlan, tested: ColumnConditions) -> list[Message]:
    """The parts of the selection's name that these conditions give."""
    if tested.is_ours and tested.column in _FILTER_OF:
        wanted = Filters().but(_FILTER_OF[tested.column], tested.values("="))
        unwanted = Filters().but(_FILTER_OF[tested.column], tested.values("!="))
        return [
            *name_parts(plan, wanted),
            *(Message("choice.except", name=name) for name in name_parts(plan, unwanted)),
        ]
    names = [values_name(tested.column, tested.values("="))] if tested.values("=") else []
    for _, operator, value in tested.conditions:
        if operator != "=":
            shown = excerpt(value, 30) or Message("choice.blank")
            names.append(
                Message(
                    "choice.compared", column=excerpt(tested.column, 30), sign=SIGNS[operator], value=shown
                )
            )
    return names


def _warnings(plan: SitePlan, tested: ColumnConditions, cells: pd.Series) -> list[Message]:
    if tested.is_ours and tested.column in _FILTER_OF:
        return []
    warnings = []
    for condition in tested.conditions:
        if not tested.is_ours:
            warnings += namesake_warnings(condition.column, cells, plan.listing.own)
        warnings += condition_warnings(condition, cells, plan.listing.names)
    return warnings


def choose_where(
    plan: SitePlan, by_column: list[ColumnConditions], lang: str
) -> tuple[Chosen, list[Message]]:
    """The sites that meet the conditions, and warnings such as of a value that no row has."""
    results = pd.DataFrame()
    if any(each.is_ours and each.column not in _FILTER_OF for each in by_column):
        results = plan.evaluation(lang).results.round(4)  # as an export shows them
    on_outcome = [each for each in by_column if each.is_ours and each.column in _FOLLOW_THE_OUTCOME]
    lasting = [each for each in by_column if each not in on_outcome]
    lasting.sort(key=lambda each: each.column != "uf")
    mask = choose(plan, Filters()).mask
    names: list[Message] = []
    warnings = []
    unfiltered = None
    for tested in lasting + on_outcome:
        if tested in on_outcome and unfiltered is None:
            unfiltered = Chosen(plan, mask, dotted(names))
        cells = _cells(plan, tested, results)
        mask = mask & tested.passes(cells)
        names += _names(plan, tested)
        warnings += _warnings(plan, tested, cells)
    return Chosen(plan, mask, dotted(names), unfiltered), once_each(warnings)
