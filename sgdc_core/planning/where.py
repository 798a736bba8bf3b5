"""A selection given as COLUMN=VALUE conditions, on the user's own columns or on the result's."""

from collections import defaultdict
from collections.abc import Iterable

from sgdc_core.columns import OUTCOMES, PLAN_COLUMNS, RESULT_COLUMNS, free_names
from sgdc_core.geo.names import uf_named
from sgdc_core.geo.places import fold
from sgdc_core.language import LANGUAGES, InputError, Message, excerpt
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.own_columns import column_named, has_value, nearest
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.selection import Filters, choose, dotted, name_parts, values_name
from sgdc_core.planning.unread import no_such_value
from sgdc_core.sites.listing import ABROAD, NOWHERE, Listing

# The user's own columns by their names, and ours by theirs.
Conditions = tuple[dict[str, tuple[str, ...]], dict[str, tuple[str, ...]]]
_OURS = (*RESULT_COLUMNS, *PLAN_COLUMNS)
_OUTCOME_LABELS = dict.fromkeys(("outcome", "resultado"), "plan_outcome")  # as the brief table heads it
_FOLLOW_THE_OUTCOME = ("plan_dish_m", "plan_guaranteed_mbps", "plan_busy_mbps")


def _state(text: str) -> str:
    if not (uf := uf_named(text)) and text not in (ABROAD, NOWHERE):
        raise InputError("invalid.unknown_state", value=excerpt(text))
    return uf or text


def _outcome(text: str) -> str:
    by_words = {
        fold(words): outcome
        for outcome in OUTCOMES
        for words in (outcome, *(Message(f"outcome.{outcome}").text(lang) for lang in LANGUAGES))
    }
    if fold(text) not in by_words:
        raise InputError(
            "choice.no_such_outcome", value=excerpt(text), nearest=by_words[nearest(text, by_words)]
        )
    return by_words[fold(text)]


def parse_conditions(texts: Iterable[str], sites: Listing) -> Conditions:
    """Before any link is computed, so that a misspelt column costs no wait."""
    own = list(sites.own.columns)
    # A column of the user's also answers to the name that an export gives it.
    headers = [*own, *_OURS, *free_names(own, RESULT_COLUMNS)]
    found: tuple[dict[str, list[str]], ...] = defaultdict(list), defaultdict(list)
    for text in texts:
        name, equals, value = map(str.strip, text.partition("="))
        if not equals:
            raise InputError("cli.bad_where", value=excerpt(text))
        is_own = fold(name) in map(fold, map(str, own))
        column = column_named(name if is_own else _OUTCOME_LABELS.get(fold(name), name), headers)
        if 0 <= column - len(own) < len(_OURS):
            read = {"uf": _state, "plan_outcome": _outcome}.get(headers[column], str)
            found[1][headers[column]].append(read(value))
        else:
            found[0][own[column % (len(own) + len(_OURS))]].append(value)
    theirs, ours = ({name: tuple(dict.fromkeys(values)) for name, values in each.items()} for each in found)
    return theirs, ours


def choose_where(plan: SitePlan, conditions: Conditions, lang: str) -> tuple[Chosen, list[Message]]:
    """And a notice for each value that no row has. `uf` is the state that a row names, as in every filter."""
    theirs, ours = conditions[0], dict(conditions[1])
    filters = Filters(
        states=ours.pop("uf", ()), outcomes=ours.pop("plan_outcome", ()), values=tuple(theirs.items())
    )
    chosen = choose(plan, filters)
    mask, scope = chosen.mask.copy(), chosen.any_outcome.mask.copy()
    results = plan.evaluation(lang).results.round(4) if ours else {}  # as an export shows them
    for column, values in ours.items():
        passes = has_value(results[column], values)
        mask &= passes
        scope &= passes | (column in _FOLLOW_THE_OUTCOME)
    notices = [
        no_such_value(column, value, table[column])
        for table, asked in ((plan.listing.own, theirs), (results, ours))
        for column, values in asked.items()
        for value in values
        if not has_value(table[column], [value]).any()
    ]
    names = {column: values_name(column, values) for column, values in ours.items()}
    name = dotted([*names.values(), *name_parts(plan, filters)])
    if not filters.outcomes and names.keys().isdisjoint(_FOLLOW_THE_OUTCOME):
        return Chosen(plan, mask, name), notices
    lasting = [part for column, part in names.items() if column not in _FOLLOW_THE_OUTCOME]
    unfiltered = Chosen(plan, scope, dotted([*lasting, *name_parts(plan, filters.but("outcomes", ()))]))
    return Chosen(plan, mask, name, unfiltered), notices
