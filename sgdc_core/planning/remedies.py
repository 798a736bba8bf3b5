"""What would let more of a list's sites fit. A remedy is offered only if it adds some."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.allocation import air_time_of, guaranteed
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.curve import usual_steps
from sgdc_core.planning.dishes import dishes_for
from sgdc_core.planning.plan import SitePlan, options_of, states_under
from sgdc_core.scenario import SETTINGS
from sgdc_core.sites.evaluate import traces

USUAL_TARGETS_PCT = (95.0, 98.0, 99.0, 99.5, 99.7, 99.8, 99.9, 99.95, 99.99)


class Remedy(NamedTuple):
    setting: str  # a scenario field, or "gateways_down"
    result: Chosen  # the same sites, with the remedy applied
    added: int  # the sites that gain service, less those that lose it
    added_count: float | None  # of the column to count
    displaced: int  # the sites that lose it
    displaced_elsewhere: int  # and those of the rest of the list

    def larger_dishes(self) -> tuple[int, int]:
        """How many sites get one because of rain, and how many to make room in their beams."""
        plan = self.result.plan
        larger = self.result.mask & plan.allocation.connected & (plan.allocation.dish > 0)
        for_rain = int((larger & ~plan.options.meets_target[:, 0]).sum())
        return for_rain, int(larger.sum()) - for_rain


def _larger_dishes(chosen: Chosen) -> Iterator[SitePlan]:
    """The smallest limit that connects as many as the largest."""
    plan, scenario = chosen.plan, chosen.plan.setup.scenario
    dishes_m = dishes_for(scenario, STOCK_DISHES_M[-1])
    larger = [dish_m for dish_m in dishes_m[1:] if dish_m > scenario.max_dish_m]
    if larger and chosen.served < len(chosen):
        if len(plan.options.dishes_m) < len(dishes_m):
            plan = replace(plan, options=options_of(plan.states(), dishes_m))
        trials = (plan.with_settings(max_dish_m=dish_m) for dish_m in larger)
        yield max(trials, key=lambda each: chosen.under(each).served)


def _higher_contention(chosen: Chosen) -> Iterator[SitePlan]:
    plan = chosen.plan
    if chosen.counts["beam_full"]:
        needed = math.ceil(plan.setup.scenario.contention * chosen.beams["demand"].max() - 1e-9)
        if needed <= SETTINGS["contention"].high:
            yield plan.with_settings(contention=needed)


def _two_digits_down(value: float) -> float:
    step = 10 ** (math.floor(math.log10(value)) - 1)
    return round(math.floor(value / step + 1e-9) * step, 6)


def _slower_plan(chosen: Chosen) -> Iterator[SitePlan]:
    """The scenario's speed at which no site is left out for speed or for room. Sites' own speeds stay."""
    plan, layout = chosen.plan, chosen.plan.setup.layout
    scenario, shared, beam_index = plan.setup.scenario, plan.allocation, plan.options.beam_index
    movable = np.isnan(plan.terms.demand.own_sold_mbps) & (shared.outcome >= OUTCOMES.index("plan_too_fast"))
    movable &= np.isin(beam_index, chosen.beams.index)
    rates_mbps = plan.options.up_to(scenario.max_dish_m).clear_mbps[movable].max(axis=1)
    fixed = sum_by_beam(beam_index[~movable], shared.least_air_time[~movable], layout)
    per_mbps = sum_by_beam(
        beam_index[movable], air_time_of(guaranteed(1.0, scenario), rates_mbps, scenario), layout
    )
    used = per_mbps > 0
    fastest = min(rates_mbps.min(initial=np.inf), ((1 - fixed[used]) / per_mbps[used]).min(initial=np.inf))
    if SETTINGS["plan_mbps"].low <= fastest < scenario.plan_mbps:
        slower = plan.with_settings(plan_mbps=_two_digits_down(fastest))
        if not chosen.under(slower).counts["beam_full"]:
            yield slower


def _lower_targets(chosen: Chosen) -> Iterator[SitePlan]:
    """From the nearest usual target downwards. Only the sites that miss today's are computed again."""
    plan = chosen.plan
    if not chosen.counts["below_target"]:
        return
    missing = np.flatnonzero((plan.options.beam_index >= 0) & ~plan.options.meets_target[:, 0])
    sites, options = plan.listing.take(missing), plan.options.up_to(plan.setup.scenario.max_dish_m)
    kept = list(traces(sites, plan.setup))
    for target_pct in USUAL_TARGETS_PCT[::-1]:
        if target_pct < plan.setup.scenario.availability_pct:
            setup, meets = plan.setup.with_settings(availability_pct=target_pct), options.meets_target.copy()
            meets[missing] = options_of(
                states_under(sites, setup, kept), options.dishes_m.tolist()
            ).meets_target
            yield replace(plan, options=replace(options, meets_target=meets), setup=setup, links=None)


def _gateways_back(chosen: Chosen) -> Iterator[SitePlan]:
    if chosen.counts["gateway_down"]:
        plan = replace(chosen.plan, setup=replace(chosen.plan.setup, gateways_down=()), links=None)
        yield replace(plan, options=options_of(plan.states(), dishes_for(plan.setup.scenario)))


_TRIALS = {
    "gateways_down": _gateways_back,
    "max_dish_m": _larger_dishes,
    "contention": _higher_contention,
    "plan_mbps": _slower_plan,
    "availability_pct": _lower_targets,
}


def _remedy(setting: str, now: Chosen, plan: SitePlan) -> Remedy:
    then = now.under(plan)
    people = then.counted["connected"] - now.counted["connected"] if now.counted and then.counted else None
    lost = now.plan.allocation.connected & ~plan.allocation.connected
    displaced = int((lost & now.mask).sum())
    return Remedy(setting, then, then.served - now.served, people, displaced, int(lost.sum()) - displaced)


def remedies(chosen: Chosen, settings: tuple[str, ...] = tuple(_TRIALS)) -> list[Remedy]:
    """Each by itself, with all else as it is. They are counted before any filter on the outcome."""
    now = chosen.any_outcome
    found: list[Remedy] = []
    for setting in settings:
        trials = (_remedy(setting, now, plan) for plan in _TRIALS[setting](now))
        found += filter(None, [next((each for each in trials if each.added > 0), None)])
    return found


def what_would_help(chosen: Chosen) -> list[Remedy]:
    """What people are offered. The contention that empties the worst beam is no service that can be bought,
    so a few usual ones come last in its place. A slower plan is offered where speed alone is at fault.

    Each is counted before any filter on the outcome, and is offered only if it serves some selected site.
    """
    now = chosen.any_outcome
    speed = ("plan_mbps",) if now.counts["plan_too_fast"] and not now.counts["beam_full"] else ()
    steps = (
        _remedy("contention", now, chosen.plan.with_settings(contention=each)) for each in usual_steps(now)
    )
    found = [*remedies(now, ("gateways_down", "max_dish_m", *speed, "availability_pct")), *steps]
    left_out = chosen.mask & ~chosen.plan.allocation.connected
    return [remedy for remedy in found if remedy.result.plan.allocation.connected[left_out].any()]
