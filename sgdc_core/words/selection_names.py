"""What a selection, a state and a beam are called."""

from collections.abc import Iterable, Iterator, Sequence

from sgdc_core.geo.places import fold, states
from sgdc_core.language import Message, and_list, chained, excerpt, plural
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.planning.conditions import SIGNS
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import ColumnConditions, Filters, NumberRange, Ticks
from sgdc_core.selection.filtering import beam_indices, first_empty_selection
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import IN_NO_STATE
from sgdc_core.sites.setup import Setup

_MOST_NAMED = 3
_SPEAKS_FOR_ITSELF = 4  # letters: "Rural" does, and "Sim" needs its column's name
_FILTER_OF = {"uf": "states", "plan_outcome": "outcomes"}  # the fields of `Filters` that take such values


def state_name(state: str) -> Message:
    """The name for a value of `Listing.state`."""
    if state in IN_NO_STATE:
        return Message(f"plan.{state}")
    return Message("kept.note", text=states().at[state, "name"])


def count_of_states(ufs: Sequence[str]) -> Message:
    """Such as "25 states and the DF": the Federal District is no state."""
    count = plural("states.count", len(set(ufs) - {"DF"}))
    if "DF" not in ufs:
        return count
    return Message("states.with_district", states=count) if len(ufs) > 1 else state_name("DF")


def named_states(ufs: Sequence[str], most: int = 3) -> Message:
    """The states by name, or their number if there are more than `most`."""
    return and_list([state_name(uf) for uf in ufs]) if len(ufs) <= most else count_of_states(ufs)


def beam_name(setup: Setup, beam_index: int) -> Message:
    """The beam's id and its town, such as "beam 9, around Belém"."""
    town = beam_towns(setup)[beam_index]
    beam_id = str(setup.layout.beams[beam_index].beam_id)
    return Message("plan.beam_around" if town else "plan.beam", beam=beam_id, town=town)


def _any_of(names: Iterable[Message | str]) -> Message:
    """A few names as a list, or the first of many with a count of the rest."""
    names = list(names)
    if len(names) > _MOST_NAMED:
        return Message("choice.and_more", first=names[0], count=len(names) - 1)
    return and_list(names)


def _values_name(column: str, values: tuple[str, ...]) -> Message:
    """The values that a column is filtered by, after the column's name unless they speak for themselves."""
    named = _any_of(excerpt(value, 30) or Message("choice.blank") for value in values)
    if all(sum(map(str.isalpha, value)) >= _SPEAKS_FOR_ITSELF for value in values):
        return named
    return Message("choice.value", column=excerpt(column, 30), value=named)


def _range_name(wanted: NumberRange) -> Message:
    """A range of numbers, such as "Alunos ≥ 100"."""
    column = excerpt(wanted.column, 30)
    if wanted.high is None:
        return Message("choice.compared", column=column, sign="≥", value=wanted.low)
    if wanted.low is None:
        return Message("choice.compared", column=column, sign="≤", value=wanted.high)
    return Message("choice.between", column=column, low=wanted.low, high=wanted.high)


def filter_names(setup: Setup, filters: Filters) -> Iterator[Message]:
    """A name for each filter that is in force."""
    if filters.states:
        yield _any_of(map(state_name, filters.states))
    if filters.beams:
        known = [beam_name(setup, index) for index in beam_indices(setup.layout, filters.beams)]
        yield _any_of(known or [Message("plan.beam", beam=each) for each in filters.beams])
    if filters.box:
        yield Message("choice.box")
    for column, values in filters.values:
        yield _values_name(column, values)
    for wanted in filters.ranges:
        yield _range_name(wanted)
    if fold(filters.text):
        yield Message("choice.text", text=excerpt(filters.text, 30))
    if filters.outcomes:
        yield _any_of(Message(f"choice.{outcome}") for outcome in filters.outcomes)
    if filters.layout_groups:
        yield _any_of(Message(f"choice.{group}") for group in filters.layout_groups)


def _condition_names(setup: Setup, tested: ColumnConditions) -> Iterator[Message]:
    """The names of the conditions on one column."""
    if tested.is_ours and tested.column in _FILTER_OF:
        field = _FILTER_OF[tested.column]
        yield from filter_names(setup, Filters().but(field, tested.values("=")))
        for name in filter_names(setup, Filters().but(field, tested.values("!="))):
            yield Message("choice.except", name=name)
        return
    if tested.values("="):
        yield _values_name(tested.column, tested.values("="))
    column = excerpt(tested.column, 30)
    for condition in tested.conditions:
        if condition.operator != "=":
            value = excerpt(condition.value, 30) or Message("choice.blank")
            yield Message("choice.compared", column=column, sign=SIGNS[condition.operator], value=value)


def _ticked_name(selection: Selection) -> str | Message:
    """The name of a selection's only site."""
    name = selection.plan.listing.names.iat[selection.rows[0]]
    return excerpt(name, 40) if isinstance(name, str) and name.strip() else plural("choice.ticked", 1)


def scope_name(selection: Selection) -> Message:
    """The selection's name, such as "Pará · Rural · can be served" or "The whole list"."""
    setup = selection.plan.setup
    parts: list[Message] = []
    for criterion in selection.criteria:
        if isinstance(criterion, Ticks) and len(selection) == criterion.sites == 1:
            parts.append(Message("choice.one_site", name=_ticked_name(selection)))
        elif isinstance(criterion, Ticks):
            parts.append(plural("choice.ticked", criterion.sites))
        elif isinstance(criterion, Filters):
            parts += filter_names(setup, criterion)
        else:
            parts += _condition_names(setup, criterion)
    if parts:
        return chained("choice.and", parts)
    example = selection.plan.listing.checked.example
    return Message("choice.examples" if len(example) and example.all() else "choice.whole")


def scope_and_size(selection: Selection) -> Message:
    """The selection's name and count, such as "Pará · 1,520 sites"."""
    if any(isinstance(criterion, Ticks) for criterion in selection.criteria):  # its name has the count
        return scope_name(selection)
    return Message("choice.and", first=scope_name(selection), second=plural("choice.sites", len(selection)))


def wider_scope_note(selection: Selection) -> list[Message]:
    """What remedies, orders and changes are counted over, if that is more than the selection."""
    if selection.unfiltered is None:
        return []
    return [Message("choice.wider", scope=scope_and_size(selection.unfiltered))]


def why_empty(plan: SitePlan, filters: Filters) -> Message:
    """Why no site passes the filters. It names the filter if one alone is the cause."""
    unmatched = first_empty_selection(plan, filters)
    if unmatched is None:
        return Message("choice.none_match_all")
    return Message("choice.none_match", name=scope_name(unmatched))
