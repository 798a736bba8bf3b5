"""The ways in which a user narrows a list: filters, ticks, and conditions on columns."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.planning.conditions import Condition

# Doubts about a row, which are offered among the outcomes. No change of the plan affects them.
SUSPECT = "suspect"
NEAR_EXISTING = "near_existing"
DOUBTS = (SUSPECT, NEAR_EXISTING)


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


@dataclass(frozen=True)
class Filters:
    """The dashboard's filters. A row must pass each of them, and passes one with any of its values."""

    text: str = ""
    states: tuple[str, ...] = ()
    outcomes: tuple[str, ...] = ()
    beams: tuple[str, ...] = ()  # their ids
    box: tuple[float, float, float, float] | None = None  # south, west, north, east
    values: tuple[tuple[str, tuple[str, ...]], ...] = ()  # by the name of one of the user's own columns
    ranges: tuple[NumberRange, ...] = ()
    layout_groups: tuple[str, ...] = ()  # they need a plan that was run on the other layouts

    def but(self, name: str, value: Any) -> "Filters":
        """The same filters, with one of them changed."""
        return replace(self, **{name: value})

    def in_box(self, lat_deg: FloatArray, lon_deg: FloatArray) -> BoolArray:
        """Whether each point is in the box. With no box, any point on the globe is."""
        south, west, north, east = self.box or (-90, -180, 90, 180)
        return (south <= lat_deg) & (lat_deg <= north) & (west <= lon_deg) & (lon_deg <= east)

    def one_by_one(self) -> list["Filters"]:
        """Each filter that is in force, alone."""
        alone = []
        for name, value in vars(self).items():
            if name in ("values", "ranges"):
                alone += [Filters().but(name, (each,)) for each in value]
            elif value:
                alone.append(Filters().but(name, value))
        return alone

    def without(self, removed: "Filters") -> "Filters":
        """These filters, but for one of `one_by_one`."""
        filters = self
        for name, value in vars(removed).items():
            if name in ("values", "ranges"):
                filters = filters.but(name, tuple(each for each in getattr(self, name) if each not in value))
            elif value:
                filters = filters.but(name, getattr(Filters(), name))
        return filters

    def __bool__(self) -> bool:
        return self != Filters()


class Ticks(NamedTuple):
    """Rows that were ticked one by one."""

    sites: int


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


Criterion = Filters | Ticks | ColumnConditions
