"""The selection that --where gives, by conditions on the user's own columns or on the result's."""

from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from sgdc_core.columns import OUTCOMES, PLAN_COLUMNS, RESULT_COLUMNS, free_names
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
from sgdc_core.sites.listing import ABROAD, NOWHERE, Listing
from sgdc_core.words.column_warnings import condition_warnings, namesake_warnings

_OURS = (*RESULT_COLUMNS, *PLAN_COLUMNS)
_OUTCOME_LABELS = ("outcome", "resultado")  # as the brief table heads `plan_outcome`
_FOLLOW_THE_OUTCOME = ("plan_outcome", "plan_dish_m", "plan_guaranteed_mbps", "plan_busy_mbps")
_CODED = ("uf", "plan_outcome")  # their values may also be given by name


def _state(text: str) -> str:
    """The UF that a text names. Raises `InputError` if it names none."""
    uf = uf_named(text)
    if not uf and text not in (ABROAD, NOWHERE):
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
        elif columns[place] in _CODED:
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


def _warnings(plan: SitePlan, tested: ColumnConditions, cells: pd.Series) -> list[Message]:
    if tested.is_ours and tested.column in _CODED:
        return []
    warnings = []
    for condition in tested.conditions:
        if not tested.is_ours:
            warnings += namesake_warnings(condition.column, cells, plan.listing.own)
        warnings += condition_warnings(condition, cells, plan.listing.names)
    return warnings


def select_where(
    plan: SitePlan, by_column: list[ColumnConditions], lang: str
) -> tuple[Selection, list[Message]]:
    """The sites that meet the conditions, and warnings such as of a value that no row has."""
    results = pd.DataFrame()
    if any(each.is_ours and each.column not in _CODED for each in by_column):
        results = plan.evaluation(lang).results.round(4)  # as an export shows them
    on_outcome = [each for each in by_column if each.is_ours and each.column in _FOLLOW_THE_OUTCOME]
    lasting = [each for each in by_column if each not in on_outcome]
    lasting.sort(key=lambda each: each.column != "uf")
    mask = select(plan, Filters()).mask
    criteria: tuple[ColumnConditions, ...] = ()
    warnings = []
    unfiltered = None
    for tested in lasting + on_outcome:
        if tested in on_outcome and unfiltered is None:
            unfiltered = Selection(plan, mask, criteria)
        cells = _cells(plan, tested, results)
        mask = mask & tested.passes(cells)
        criteria += (tested,)
        warnings += _warnings(plan, tested, cells)
    return Selection(plan, mask, criteria, unfiltered), once_each(warnings)
