"""Every figure that is stated about a selection, each computed once.

The page, the report, the slides, the workbook and the terminal all read them from here. They count the
selection's own rows, except for the remedies, the curve and the orders. Those compare plans, in which a
site's outcome may differ, and so count the selection before any filter on the outcome.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.analysis.curve import curve
from sgdc_core.analysis.existing_facts import ExistingFacts, existing_facts
from sgdc_core.analysis.fairness import Fairness, fairness, municipalities_among, orders_compared
from sgdc_core.analysis.layout_facts import LayoutFacts, layout_facts
from sgdc_core.analysis.remedies import Remedy, what_would_help
from sgdc_core.analysis.total_range import TotalRange, total_range
from sgdc_core.columns import CAUSES, OUTCOMES, Outcome
from sgdc_core.planning.allocation import room_for
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import only_states


@dataclass(frozen=True, eq=False)
class Facts:
    """The figures about one selection. Each is computed when it is first read."""

    selection: Selection
    find_range: Callable[[Selection], TotalRange] = total_range

    @property
    def plan(self) -> SitePlan:
        """The plan of the whole list."""
        return self.selection.plan

    @cached_property
    def outcomes(self) -> dict[str, int]:
        """The number of sites with each outcome that occurs, from "connected" down."""
        return {outcome: count for outcome, count in self.selection.counts.items() if count}

    @cached_property
    def causes(self) -> dict[str, int]:
        """The number of sites that each cause leaves out, the commonest first.

        They are the outcomes, with the sites below the target under a more exact one of `CAUSES`.
        """
        counts = pd.Series(self.plan.cause[self.selection.rows]).value_counts()
        return {CAUSES[cause]: count for cause, count in counts.items() if cause != Outcome.CONNECTED}

    def label_of(self, outcome: str) -> str:
        """The key of an outcome's label for these sites. A link that is never up is not "down too often"."""
        never_up = self.causes.get("no_link", 0) if outcome == "below_target" else 0
        if not never_up:
            return f"outcome.{outcome}"
        return "outcome.no_link" if never_up == self.outcomes[outcome] else "outcome.poor_link"

    @cached_property
    def money_binds(self) -> bool:
        """Whether the budget cannot pay for the next site, so that more room or signal would add none."""
        plan = self.plan
        left_out = plan.is_wanted & ~plan.allocation.connected
        if not plan.setup.scenario.budget_brl or not left_out.any():
            return False
        unspent_brl = plan.setup.scenario.budget_brl - plan.cost_brl[plan.allocation.connected].sum()
        has_queue = (plan.allocation.outcome == Outcome.OVER_BUDGET).any()
        return bool(has_queue or unspent_brl < plan.cost_brl[left_out].min())

    @cached_property
    def states(self) -> pd.DataFrame:
        """Each state's `sites`, `served`, `share`, `cost_brl` and main `obstacle`, the least share first.

        Sites that need no connection are in neither the share nor the obstacle.
        """
        selection, plan = self.selection, self.plan
        by_state = selection.by_state()
        wanted = by_state["sites"] - by_state.get("already_connected", 0)
        table = by_state[["sites"]].assign(
            served=by_state["connected"],
            share=by_state["connected"] / wanted,
            cost_brl=selection.by_state(plan.cost_brl)["connected"],
        )
        left_out = selection.mask & ~plan.allocation.connected & ~plan.is_already_connected
        causes = pd.DataFrame({"state": plan.listing.state, "cause": self.plan.cause})[left_out]
        commonest = (
            causes.value_counts().loc[lambda counts: counts > 0].reset_index().drop_duplicates("state")
        )
        table["obstacle"] = pd.Series(
            [CAUSES[cause] for cause in commonest["cause"]], list(commonest["state"])
        )
        return table.sort_values(["share", "sites"], ascending=[True, False])

    @cached_property
    def served_in_government_share(self) -> int | None:
        """How many are served if the list has only the government's share; None if it has a share already."""
        if self.plan.setup.scenario.capacity_share_pct < 100:
            return None
        share = self.plan.setup.satellite.government_share_pct / 100
        return int(np.sum(self.selection.mask & self.plan.served_with_capacity(share)))

    @cached_property
    def existing(self) -> ExistingFacts | None:
        """The figures about the sites that are already connected; None if there are none."""
        return existing_facts(self.plan)

    @property
    def unaffordable_first_brl(self) -> float | None:
        """The cost of the first site in the national queue, if the budget is too small even for that."""
        ranked_rows = self.plan.allocation.ranked_rows
        if not len(ranked_rows) or self.plan.allocation.connected.any():
            return None
        return self.plan.cost_brl[ranked_rows[0]].item()

    @cached_property
    def served_by_state(self) -> pd.Series:
        """The served sites of each state that has any, the most first."""
        served = self.selection.by_state()["connected"]
        return served[served > 0].sort_values(ascending=False, kind="stable")

    @cached_property
    def unserved_states(self) -> pd.Series:
        """The `obstacle` of each state that gets nothing, by UF, if another state gets something.

        A state whose sites only have bad positions is not among them.
        """
        states = only_states(self.states)
        states = states[~states["obstacle"].isin(["invalid", "outside_brazil"])]
        return states["obstacle"][(states["share"] == 0) & states["served"].any()]

    @cached_property
    def served_municipalities(self) -> int:
        """How many municipalities have a served site."""
        return municipalities_among(self.plan.listing, self.selection.is_served)

    @cached_property
    def served_at_sea(self) -> int:
        """How many of the served sites stand at sea."""
        return int(pd.isna(self.plan.listing.where.uf[self.selection.is_served]).sum())

    @property
    def suspect(self) -> int:
        """How many have a suspect position."""
        return int(self.plan.listing.checked.suspect[self.selection.rows].sum())

    @property
    def placed_at_seats(self) -> int:
        """How many have no coordinates, and stand at their municipal seat."""
        return int(self.plan.listing.checked.placed[self.selection.rows].sum())

    @cached_property
    def beams(self) -> pd.DataFrame:
        """The beams that have a selected site, by their place in the layout.

        The columns count the selected sites: `candidates`, `connected`, `left_out` for lack of room, and
        `short_mbps`, the sum of those last ones' guarantees. `room` is how many more sites like the selected
        candidates would fit, after the whole list.
        """
        allocation = self.plan.allocation
        rows = self.selection.rows
        is_left_out = allocation.beam_full[rows]
        weights = {
            "candidates": allocation.candidate[rows],
            "connected": allocation.connected[rows],
            "left_out": is_left_out,
            "short_mbps": allocation.guaranteed_mbps[rows] * is_left_out,
            "air_time": allocation.least_air_time[rows],
        }
        beams = pd.DataFrame()
        for name, weight in weights.items():
            beams[name] = sum_by_beam(self.plan.options.beam_index[rows], weight, self.plan.setup.layout)
        mean_air_time = (beams.pop("air_time") / beams["candidates"]).fillna(np.inf)
        beams["room"] = room_for(mean_air_time.to_numpy(), self.plan.beams["demand"].to_numpy())
        beams = beams.astype({"candidates": int, "connected": int, "left_out": int})
        return beams.loc[self.selection.beams.index]

    @cached_property
    def full_beams(self) -> pd.DataFrame:
        """Those of `beams` that leave a selected site out, the most left out first."""
        full = self.beams[self.beams["left_out"] > 0]
        return full.sort_values("left_out", ascending=False, kind="stable")

    @cached_property
    def by_municipality(self) -> pd.DataFrame:
        """`sites` and the count of each outcome, by row of `cities()`. Sites in none are left out."""
        municipality = self.plan.listing.municipality
        rows = np.flatnonzero(self.selection.mask & (municipality >= 0))
        table = pd.crosstab(municipality[rows], np.array(OUTCOMES)[self.plan.allocation.outcome[rows]])
        return table.reindex(columns=OUTCOMES, fill_value=0).assign(sites=table.sum(axis=1))

    @cached_property
    def layouts(self) -> LayoutFacts | None:
        """The counts over the bundled layouts of beams; None unless the plan was run on them."""
        return layout_facts(self.selection)

    @cached_property
    def range(self) -> TotalRange | None:
        """How many are served if one assumption is off; None if no selected site has a working beam."""
        if self.outcomes.keys() <= set(OUTCOMES[: Outcome.BELOW_TARGET]):
            return None
        return self.find_range(self.selection)

    # Before any filter on the outcome

    @cached_property
    def fairness(self) -> Fairness:
        """The municipalities and remote sites that the order leaves out, before any filter on the outcome."""
        return fairness(self.selection.any_outcome)

    @cached_property
    def orders(self) -> list[tuple[Selection, Fairness]]:
        """The sites under the current order and under the other plain ones, with what each leaves out."""
        return [(each, fairness(each)) for each in orders_compared(self.selection.any_outcome)]

    @cached_property
    def remedies(self) -> list[Remedy]:
        """The changes that would each serve more sites."""
        return what_would_help(self.selection)

    @property
    def first_remedies(self) -> dict[str, Remedy]:
        """`remedies` by their setting, with only the first step of contention."""
        offered: dict[str, Remedy] = {}
        for remedy in self.remedies:
            offered.setdefault(remedy.setting, remedy)
        return offered

    @property
    def best_remedy(self) -> Remedy | None:
        """More money where the budget binds; else the one of `first_remedies` that adds most."""
        offered = self.first_remedies
        return offered.get("budget_brl") or max(offered.values(), key=lambda each: each.added, default=None)

    @cached_property
    def contention_steps(self) -> list[float]:
        """The contentions among `remedies`."""
        steps = [remedy for remedy in self.remedies if remedy.setting == "contention"]
        return [remedy.result.plan.setup.scenario.contention for remedy in steps]

    @cached_property
    def curve(self) -> pd.DataFrame:
        """`guaranteed_mbps` and the `sites` that are served, by contention."""
        return curve(self.selection.any_outcome)
