"""Before and after: what the difference between two plans of one list does to the selected sites."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection


@dataclass(frozen=True, eq=False)
class Change:
    """The same sites under two plans."""

    before: Selection
    after: Selection

    @classmethod
    def of(cls, selection: Selection, before: SitePlan, after: SitePlan) -> "Change":
        """The change for a selection, counted before any filter on the outcome."""
        return cls(selection.any_outcome.under(before), selection.any_outcome.under(after))

    @cached_property
    def gained(self) -> BoolArray:
        """For each row of the list, whether it is selected and only the second plan serves it."""
        return self.after.is_served & ~self.before.is_served

    @cached_property
    def lost(self) -> BoolArray:
        """For each row of the list, whether it is selected and only the first plan serves it."""
        return self.before.is_served & ~self.after.is_served

    @property
    def is_nothing(self) -> bool:
        """Whether both plans have the same settings and rules."""
        old = self.before.plan
        new = self.after.plan
        return old.setup == new.setup and old.request.first == new.request.first

    @property
    def displaces(self) -> bool:
        """Whether some sites gain service while others lose it for lack of room."""
        return bool(self.gained.any() and (self.lost & self.after.plan.allocation.beam_full).any())

    @property
    def count_gained_and_lost(self) -> tuple[float, float] | None:
        """The counted column's sums over the gained and the lost sites; None if no column is counted."""
        values = self.after.plan.count_values
        if values is None:
            return None
        return values[self.gained].sum(), values[self.lost].sum()

    def by_state(self) -> pd.DataFrame:
        """The sites `before`, `after`, `gained` and `lost`, and the last two for any counted column.

        It has only the states where something changed, the most changed first.
        """
        plan = self.after.plan
        sites = pd.DataFrame(
            {
                "before": self.before.is_served,
                "after": self.after.is_served,
                "gained": self.gained,
                "lost": self.lost,
            },
            dtype=int,
        )
        if plan.count_values is not None:
            sites["gained_count"] = plan.count_values * self.gained
            sites["lost_count"] = plan.count_values * self.lost
        rows = self.after.rows
        table = sites.iloc[rows].groupby(np.asarray(plan.listing.state[rows])).sum()
        moved = table["gained"] + table["lost"]
        return table.loc[moved[moved > 0].sort_values(ascending=False, kind="stable").index]
