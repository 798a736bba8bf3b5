"""What would let more of a list's sites fit. A remedy is offered only if it adds some."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.allocation import guaranteed
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.dishes import dish_options
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import SETTINGS

USUAL_TARGETS_PCT = (95.0, 98.0, 99.0, 99.5, 99.7, 99.8, 99.9, 99.95, 99.99)


class Remedy(NamedTuple):
    setting: str  # a scenario field, or "gateways_down"
    result: SitePlan  # the plan with the remedy applied; its links are still the old ones
    added: int


def _larger_dishes(plan: SitePlan) -> Iterator[SitePlan]:
    """The smallest limit that connects as many as the largest."""
    larger = [
        dish_m for dish_m in plan.options.dishes_m[1:].tolist() if dish_m > plan.setup.scenario.max_dish_m
    ]
    if larger:
        yield max(
            (plan.with_settings(max_dish_m=dish_m) for dish_m in larger),
            key=lambda each: each.counts["connected"],
        )


def _higher_contention(plan: SitePlan) -> Iterator[SitePlan]:
    needed = math.ceil(plan.setup.scenario.contention * plan.beams["demand"].max() - 1e-9)
    if plan.counts["beam_full"] and needed <= SETTINGS["contention"].high:
        yield plan.with_settings(contention=needed)


def _two_digits_down(value: float) -> float:
    step = 10 ** (math.floor(math.log10(value)) - 1)
    return round(math.floor(value / step + 1e-9) * step, 6)


def _slower_plan(plan: SitePlan) -> Iterator[SitePlan]:
    """The scenario's plan at which no site is left out for speed or for room. Sites' own plans stay."""
    scenario, shared, beam_index = plan.setup.scenario, plan.allocation, plan.options.beam_index
    movable = np.isnan(plan.demand.own_sold_mbps) & (shared.outcome >= OUTCOMES.index("plan_too_fast"))
    rates_mbps = plan.options.up_to(scenario.max_dish_m).clear_mbps[movable].max(axis=1)
    fixed = sum_by_beam(beam_index[~movable], shared.least_air_time[~movable], plan.setup.layout)
    per_mbps = sum_by_beam(beam_index[movable], guaranteed(1.0, scenario) / rates_mbps, plan.setup.layout)
    used = per_mbps > 0
    fastest = min(rates_mbps.min(initial=np.inf), ((1 - fixed[used]) / per_mbps[used]).min(initial=np.inf))
    if SETTINGS["plan_mbps"].low <= fastest < scenario.plan_mbps:
        slower = plan.with_settings(plan_mbps=_two_digits_down(fastest))
        if not slower.counts["beam_full"]:
            yield slower


def _lower_targets(plan: SitePlan) -> Iterator[SitePlan]:
    """From the nearest usual target downwards. Only the sites that miss today's are computed again."""
    missing = np.flatnonzero((plan.options.beam_index >= 0) & ~plan.options.meets_target[:, 0])
    for target_pct in USUAL_TARGETS_PCT[::-1] if plan.counts["below_target"] else ():
        if target_pct < plan.setup.scenario.availability_pct:
            setup = plan.setup.with_settings(availability_pct=target_pct)
            options = plan.options.up_to(setup.scenario.max_dish_m)
            meets = options.meets_target.copy()
            meets[missing] = dish_options(
                plan.links.results.iloc[missing], setup, options.dishes_m.tolist()
            ).meets_target
            yield replace(plan, options=options._replace(meets_target=meets), setup=setup)


def _gateways_back(plan: SitePlan) -> Iterator[SitePlan]:
    if plan.counts["gateway_down"]:
        setup = replace(plan.setup, gateways_down=())
        dishes_m = plan.options.up_to(setup.scenario.max_dish_m).dishes_m.tolist()
        yield replace(plan, options=dish_options(plan.links.results, setup, dishes_m), setup=setup)


_TRIALS = {
    "gateways_down": _gateways_back,
    "max_dish_m": _larger_dishes,
    "contention": _higher_contention,
    "plan_mbps": _slower_plan,
    "availability_pct": _lower_targets,
}


def remedies(plan: SitePlan) -> list[Remedy]:
    """Each by itself, with all else as it is."""
    found, connected = [], plan.counts["connected"]
    for setting, trials in _TRIALS.items():
        if better := next((trial for trial in trials(plan) if trial.counts["connected"] > connected), None):
            found.append(Remedy(setting, better, better.counts["connected"] - connected))
    return found
