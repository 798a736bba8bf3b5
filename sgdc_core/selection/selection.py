"""A part of a plan. It decides what is shown and counted, and never who is served."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import Criterion


@dataclass(frozen=True, eq=False)
class Selection:
    """Some of a plan's sites, and their totals."""

    plan: SitePlan
    mask: BoolArray
    criteria: tuple[Criterion, ...] = ()  # what chose them; nothing for the whole list
    unfiltered: "Selection | None" = None  # the same without its filter on the outcome, if it has one
    order: IntArray | None = None  # its rows, if they are wanted in another order than the list's

    @classmethod
    def whole(cls, plan: SitePlan) -> "Selection":
        """Every site of the list."""
        return cls(plan, plan.is_site)

    @property
    def is_narrowed(self) -> bool:
        """Whether the user chose these sites, and did not just take the whole list."""
        return bool(self.criteria)

    @property
    def any_outcome(self) -> "Selection":
        """The selection without any filter on the outcome. The effect of a change is counted over that."""
        return self if self.unfiltered is None else self.unfiltered

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def rows(self) -> IntArray:
        """The sites' places in the list."""
        return np.flatnonzero(self.mask) if self.order is None else self.order

    @property
    def every_row(self) -> IntArray:
        """`rows`, with each site's further rows. Those of the whole list have any rows of totals too."""
        is_included = self.mask[self.plan.repeats.first_row]
        if not self.is_narrowed:
            is_included |= self.plan.listing.checked.skipped
        if self.order is None:
            return np.flatnonzero(is_included)
        return np.append(self.order, np.flatnonzero(is_included & ~self.mask))

    def under(self, other: SitePlan) -> "Selection":
        """The same rows, in another plan of the same list."""
        return Selection(other, self.mask, self.criteria)

    @cached_property
    def is_served(self) -> BoolArray:
        """For each row of the list, whether it is both selected and connected."""
        return self.mask & self.plan.allocation.connected

    def _by_outcome(self, weights: FloatArray | None) -> dict[str, float]:
        """The number of sites with each outcome, or the sum of their weights, from "connected" down."""
        own_weights = None if weights is None else weights[self.rows]
        sums = np.bincount(self.plan.allocation.outcome[self.rows], own_weights, len(OUTCOMES)).tolist()
        return {OUTCOMES[outcome]: sums[outcome] for outcome in self.plan.outcomes}

    @cached_property
    def counts(self) -> dict[str, int]:
        """The number of sites with each outcome, from "connected" down."""
        return {outcome: int(count) for outcome, count in self._by_outcome(None).items()}

    @property
    def served(self) -> int:
        """How many of the sites are connected."""
        return self.counts["connected"]

    @cached_property
    def count_sums(self) -> dict[str, float] | None:
        """The sum of the column to count, for each outcome; None if no column is counted."""
        if self.plan.count_values is None:
            return None
        return self._by_outcome(self.plan.count_values)

    @cached_property
    def cost_brl(self) -> float:
        """What the served sites cost together."""
        return float(np.round(100 * self.plan.cost_brl[self.is_served]).sum() / 100)

    @property
    def rows_by_rank(self) -> IntArray:
        """`rows`, but in the order of their ranks if money is in use and no other order was asked for."""
        if self.order is not None or not self.plan.uses_money:
            return self.rows
        ranks = self.plan.ranking["plan_rank"].to_numpy(dtype=float, na_value=np.inf)
        return self.rows[np.argsort(ranks[self.rows], kind="stable")]

    @cached_property
    def dishes(self) -> dict[float, int]:
        """How many dishes of each size to install, from the smallest."""
        sizes_m, counts = np.unique(self.plan.dish_m[self.is_served], return_counts=True)
        return dict(zip(sizes_m.tolist(), counts.tolist(), strict=True))

    @cached_property
    def speed_range_mbps(self) -> tuple[float, float]:
        """The lowest and the highest speed that the served sites are sold. With none served, all count."""
        sold_mbps = self.plan.sold_mbps[self.is_served if self.served else self.mask]
        if not len(sold_mbps):
            return self.plan.setup.scenario.plan_mbps, self.plan.setup.scenario.plan_mbps
        return sold_mbps.min(), sold_mbps.max()

    def by_state(self, weights: FloatArray | None = None) -> pd.DataFrame:
        """A row for each state with a site: `sites` and each outcome, as counts or as sums of `weights`."""
        state = self.plan.listing.state
        shape = len(state.categories), len(OUTCOMES)
        cells = np.ravel_multi_index((state.codes[self.rows], self.plan.allocation.outcome[self.rows]), shape)
        own_weights = None if weights is None else weights[self.rows]
        sums = np.bincount(cells, own_weights, shape[0] * shape[1]).reshape(shape)
        table = pd.DataFrame(sums, state.categories, OUTCOMES)[list(self.counts)]
        table.insert(0, "sites", table.sum(axis=1))
        has_sites = np.bincount(state.codes[self.rows], minlength=shape[0]) > 0
        return table[has_sites]

    @cached_property
    def beams(self) -> pd.DataFrame:
        """The rows of the plan's `beams` that have a selected site. Their figures are the whole list's."""
        return self.plan.beams[self.plan.sum_by_beam(self.mask) > 0]
