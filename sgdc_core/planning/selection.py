"""The selection: the ticked rows if there are any, else those that pass the filters, else the whole list."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.errors import excerpt
from sgdc_core.geo.places import fold
from sgdc_core.language import Message, and_list, plural
from sgdc_core.numerals import numbers_in
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.own_columns import has_value
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.summary import state_name
from sgdc_core.sites.listing import Listing

SUSPECT = "suspect"  # is offered among the outcomes
_MOST_NAMED = 3
_SPEAKS_FOR_ITSELF = 4  # letters: "Rural" does, and "Sim" needs its column's name


class NumberRange(NamedTuple):
    """The numbers that a row may have in one of the user's own columns, both ends included."""

    column: str
    low: float | None = None
    high: float | None = None

    def holds(self, numbers: FloatArray) -> BoolArray:
        """Whether each number is in the range. NaN is in none."""
        low = -np.inf if self.low is None else self.low
        high = np.inf if self.high is None else self.high
        return (low <= numbers) & (numbers <= high)

    def name(self) -> Message:
        """Such as "Alunos ≥ 100"."""
        column = excerpt(self.column, 30)
        if self.high is None:
            return Message("choice.compared", column=column, sign="≥", value=self.low)
        if self.low is None:
            return Message("choice.compared", column=column, sign="≤", value=self.high)
        return Message("choice.between", column=column, low=self.low, high=self.high)


@dataclass(frozen=True)
class Filters:
    """A row must pass each of them, and passes one with any of its values."""

    text: str = ""
    states: tuple[str, ...] = ()
    outcomes: tuple[str, ...] = ()
    beams: tuple[str, ...] = ()  # their ids
    box: tuple[float, float, float, float] | None = None  # south, west, north, east
    values: tuple[tuple[str, tuple[str, ...]], ...] = ()  # by the name of one of the user's own columns
    ranges: tuple[NumberRange, ...] = ()

    def but(self, name: str, value: Any) -> "Filters":
        return replace(self, **{name: value})

    def in_box(self, lat_deg: FloatArray, lon_deg: FloatArray) -> BoolArray:
        """With no box, any point on the globe is."""
        south, west, north, east = self.box or (-90, -180, 90, 180)
        return (south <= lat_deg) & (lat_deg <= north) & (west <= lon_deg) & (lon_deg <= east)

    def __bool__(self) -> bool:
        return self != Filters()


def matching(sites: Listing, text: str) -> BoolArray:
    """The rows that have every word, in their name, municipality or own columns."""
    found = np.ones(len(sites), dtype=bool)
    for word in fold(text).split():
        found &= sites.searchable.str.contains(word, regex=False).to_numpy()
    return found


def _beam_indices(plan: SitePlan, ids: tuple[str, ...]) -> list[int]:
    return [index for index, beam in enumerate(plan.setup.layout.beams) if str(beam.beam_id) in ids]


def _in_scope(plan: SitePlan, filters: Filters) -> BoolArray:
    """The examples are no part of a list that has sites of its own."""
    sites, checked = plan.listing, plan.listing.checked
    kept = matching(sites, filters.text) & ~checked.skipped & (~checked.example | checked.example.all())
    if filters.states:
        kept &= sites.state.isin(filters.states)
    if filters.beams:
        kept &= np.isin(plan.options.beam_index, _beam_indices(plan, filters.beams))
    if filters.box:
        kept &= checked.valid & filters.in_box(checked.lat_deg, checked.lon_deg)
    for column, values in filters.values:
        kept &= has_value(sites.own[column], values) if column in sites.own else False
    for wanted in filters.ranges:
        kept &= wanted.holds(numbers_in(sites.own[wanted.column])) if wanted.column in sites.own else False
    return kept


def _any_of(names: Iterable[Message | str]) -> Message:
    names = list(names)
    if len(names) > _MOST_NAMED:
        return Message("choice.and_more", first=names[0], count=len(names) - 1)
    return and_list(names)


def values_name(column: str, values: tuple[str, ...]) -> Message:
    named = _any_of(excerpt(value, 30) or Message("choice.blank") for value in values)
    if all(sum(map(str.isalpha, value)) >= _SPEAKS_FOR_ITSELF for value in values):
        return named
    return Message("choice.value", column=excerpt(column, 30), value=named)


def name_parts(plan: SitePlan, filters: Filters) -> Iterator[Message]:
    if filters.states:
        yield _any_of(map(state_name, filters.states))
    if filters.beams:
        known = [beam_name(plan.setup, index) for index in _beam_indices(plan, filters.beams)]
        yield _any_of(known or (Message("plan.beam", beam=each) for each in filters.beams))
    if filters.box:
        yield Message("choice.box")
    yield from (values_name(column, values) for column, values in filters.values)
    yield from (each.name() for each in filters.ranges)
    if fold(filters.text):
        yield Message("choice.text", text=excerpt(filters.text, 30))
    if filters.outcomes:
        yield _any_of(Message(f"choice.{outcome}") for outcome in filters.outcomes)


def dotted(parts: Iterable[Message]) -> Message | None:
    """Such as "Pará · Rural · can be served"; None if there are no parts."""
    name = None
    for part in parts:
        name = part if name is None else Message("choice.and", first=name, second=part)
    return name


def choose(plan: SitePlan, filters: Filters, ticked: IntArray | None = None) -> Chosen:
    if ticked is not None and len(ticked):
        mask = np.zeros(len(plan.listing), dtype=bool)
        mask[ticked] = True
        return Chosen(plan, mask, plural("choice.ticked", len(ticked)))
    mask = _in_scope(plan, filters)
    name = dotted(name_parts(plan, filters))
    if not filters.outcomes:
        return Chosen(plan, mask, name)
    suspect = plan.listing.checked.suspect & (SUSPECT in filters.outcomes)
    if filters.outcomes == (SUSPECT,):  # which no change of the plan affects
        return Chosen(plan, mask & suspect, name)
    unfiltered = Chosen(plan, mask, dotted(name_parts(plan, filters.but("outcomes", ()))))
    wanted = np.isin(OUTCOMES, filters.outcomes)[plan.allocation.outcome]
    return Chosen(plan, mask & (wanted | suspect), name, unfiltered)


def why_empty(plan: SitePlan, filters: Filters) -> Message:
    """Names the filter that no site passes, if one alone is the cause."""
    for name, value in vars(filters).items():
        for alone in [(each,) for each in value] if name in ("values", "ranges") else [value]:
            chosen = choose(plan, Filters().but(name, alone))
            if chosen.name and not len(chosen):
                return Message("choice.none_match", name=chosen.name)
    return Message("choice.none_match_all")
