"""A part of a plan. It decides what is shown and counted, and never who is served."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.language import Message
from sgdc_core.planning.plan import SitePlan


@dataclass(frozen=True, eq=False)
class Chosen:
    plan: SitePlan
    mask: BoolArray
    name: Message | None = None  # None for the whole list
    unfiltered: "Chosen | None" = None  # the same without its filter on the outcome, if it has one
    order: IntArray | None = None  # its rows, if they are wanted in another order than the list's

    @classmethod
    def whole(cls, plan: SitePlan) -> "Chosen":
        return cls(plan, ~plan.listing.checked.skipped)

    @property
    def any_outcome(self) -> "Chosen":
        """The selection without any filter on the outcome. The effect of a change is counted over that."""
        return self if self.unfiltered is None else self.unfiltered

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def rows(self) -> IntArray:
        return np.flatnonzero(self.mask) if self.order is None else self.order

    @property
    def exported_rows(self) -> IntArray:
        """A full export of the whole list also keeps its rows that are no sites, such as totals."""
        skipped = self.plan.listing.checked.skipped
        if self.name:
            return self.rows
        if self.order is None:
            return np.flatnonzero(self.mask | skipped)
        return np.append(self.order, np.flatnonzero(skipped))

    def under(self, other: SitePlan) -> "Chosen":
        """The same rows, in another plan of the same list."""
        return Chosen(other, self.mask, self.name)

    def _by_outcome(self, weights: FloatArray | None) -> dict[str, float]:
        chosen = None if weights is None else weights[self.rows]
        sums = np.bincount(self.plan.allocation.outcome[self.rows], chosen, len(OUTCOMES)).tolist()
        return dict(zip(OUTCOMES[::-1], sums[::-1], strict=True))

    @cached_property
    def counts(self) -> dict[str, int]:
        """Sites by outcome, from "connected" down."""
        return {outcome: int(count) for outcome, count in self._by_outcome(None).items()}

    @property
    def served(self) -> int:
        return self.counts["connected"]

    @cached_property
    def counted(self) -> dict[str, float] | None:
        """The column to count, by outcome."""
        return None if self.plan.terms.counted is None else self._by_outcome(self.plan.terms.counted)

    @cached_property
    def dishes(self) -> dict[float, int]:
        """How many of each size to install."""
        connected = self.mask & self.plan.allocation.connected
        counts = np.bincount(self.plan.allocation.dish[connected]).tolist()
        return {
            size: count
            for size, count in zip(self.plan.options.dishes_m.tolist(), counts, strict=False)
            if count
        }

    def by_state(self, weights: FloatArray | None = None) -> pd.DataFrame:
        """`sites` and each outcome, by `Listing.state`: counts, or the sums of `weights`."""
        state, size = self.plan.listing.state, len(OUTCOMES)
        cells = state.codes[self.rows].astype(np.intp) * size + self.plan.allocation.outcome[self.rows]
        counts, sums = (
            np.bincount(cells, each, len(state.categories) * size).reshape(-1, size)
            for each in (None, None if weights is None else weights[self.rows])
        )
        table = pd.DataFrame(sums[:, ::-1], state.categories, OUTCOMES[::-1])
        table.insert(0, "sites", table.sum(axis=1))
        return table[counts.any(axis=1)]

    @cached_property
    def beams(self) -> pd.DataFrame:
        """The plan's beams that have a chosen site. Their figures are the whole list's."""
        beam_index = self.plan.options.beam_index[self.rows]
        return self.plan.beams[np.bincount(beam_index + 1, minlength=len(self.plan.beams) + 1)[1:] > 0]
