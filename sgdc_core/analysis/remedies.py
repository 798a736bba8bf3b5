"""What would let more of a list's sites fit. A remedy is offered only if it adds some."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgdc_core.analysis.curve import usual_steps
from sgdc_core.budget.service import AMPLIFIERS_W, STOCK_DISHES_M
from sgdc_core.columns import Outcome
from sgdc_core.planning.allocation import air_time_of
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.dishes import dish_options_of, dishes_for
from sgdc_core.planning.plan import SitePlan, traces_under
from sgdc_core.planning.rules import AMONG_STATES, MOST_RULES
from sgdc_core.scenario import SETTINGS, guaranteed
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.listing import only_states

USUAL_TARGETS_PCT = (95.0, 98.0, 99.0, 99.5, 99.7, 99.8, 99.9, 99.95, 99.99)
USUAL_UPLOADS_MBPS = (0.0, 0.5, 1.0, 2.0, 4.0, 8.0)


class Remedy(NamedTuple):
    """One change that serves more of a selection."""

    setting: str  # a scenario field, "gateways_down", or "first" for the rule that shares among states
    result: Selection  # the same sites, with the remedy applied
    added: int  # the sites that gain service, less those that lose it
    added_count: float | None  # the same for the column to count
    displaced: int  # the selected sites that lose service
    displaced_elsewhere: int  # the other sites of the list that lose it
    added_budget_brl: float
    added_cost_brl: float  # of the selected sites
    gained_elsewhere: int  # the other sites of the list that gain service
    reached_states: tuple[str, ...] = ()  # for "first": the UFs that have no served site without it

    def larger_dishes(self) -> tuple[int, int]:
        """How many sites get a larger dish because of rain, and how many to make room in their beams."""
        plan = self.result.plan
        larger = self.result.is_served & (plan.allocation.dish > 0)
        for_rain = int(np.sum(larger & ~plan.options.meets_target[:, 0]))
        return for_rain, int(larger.sum()) - for_rain


def _larger_dishes(selection: Selection) -> Iterator[SitePlan]:
    """The plan with the smallest limit on dishes that connects as many as the largest does."""
    plan = selection.plan
    scenario = plan.setup.scenario
    dishes_m = dishes_for(scenario, STOCK_DISHES_M[-1])
    larger_m = [dish_m for dish_m in dishes_m[1:] if dish_m > scenario.max_dish_m]
    if not larger_m or selection.served == len(selection):
        return
    if len(plan.options.dishes_m) < len(dishes_m):
        plan = plan.varied(options=dish_options_of(plan.traces(), dishes_m))
    trials = (plan.with_settings(max_dish_m=dish_m) for dish_m in larger_m)
    yield max(trials, key=lambda trial: selection.under(trial).served)


def _higher_contention(selection: Selection) -> Iterator[SitePlan]:
    """The plan with the least whole contention at which none of the selection's beams is full."""
    if not selection.counts["beam_full"]:
        return
    plan = selection.plan
    needed = math.ceil(plan.setup.scenario.contention * selection.beams["demand"].max() - 1e-9)
    if needed <= SETTINGS["contention"].high:
        yield plan.with_settings(contention=needed)


def _two_digits_down(value: float) -> float:
    step = 10 ** (math.floor(math.log10(value)) - 1)
    return round(math.floor(value / step + 1e-9) * step, 6)


def _fastest_plan_mbps(selection: Selection) -> float:
    """The fastest speed at which the selection's beams leave no site out, for speed or for room."""
    plan = selection.plan
    scenario = plan.setup.scenario
    layout = plan.setup.layout
    beam_index = plan.options.beam_index
    follows_scenario = np.isnan(plan.demand.own_sold_mbps)
    meets_target = plan.allocation.outcome >= Outcome.PLAN_TOO_FAST
    movable = follows_scenario & meets_target & np.isin(beam_index, selection.beams.index)
    rates_mbps = plan.allowed_options.clear_mbps[movable].max(axis=1)
    fixed_load = sum_by_beam(beam_index[~movable], plan.allocation.least_air_time[~movable], layout)
    air_time_per_mbps = air_time_of(guaranteed(1.0, scenario), rates_mbps, scenario)
    load_per_mbps = sum_by_beam(beam_index[movable], air_time_per_mbps, layout)
    if plan.existing is not None:  # those with no speed of their own follow the scenario's too
        existing_per_mbps = plan.existing.load_per_plan_mbps(plan.setup)
        fixed_load += plan.existing_load - scenario.plan_mbps * existing_per_mbps
        load_per_mbps = np.where(load_per_mbps > 0, load_per_mbps + existing_per_mbps, 0)
    used = load_per_mbps > 0
    fitting_mbps = (1 - fixed_load[used]) / load_per_mbps[used]
    return min(rates_mbps.min(initial=np.inf), fitting_mbps.min(initial=np.inf))


def _slower_plan(selection: Selection) -> Iterator[SitePlan]:
    """The plan with a speed at which no site is left out for speed or for room. Sites' own speeds stay."""
    plan = selection.plan
    fastest_mbps = _fastest_plan_mbps(selection)
    if SETTINGS["plan_mbps"].low <= fastest_mbps < plan.setup.scenario.plan_mbps:
        slower = plan.with_settings(plan_mbps=_two_digits_down(fastest_mbps))
        if not selection.under(slower).counts["beam_full"]:
            yield slower


def _eased(selection: Selection, setting: str, values: list[float]) -> Iterator[SitePlan]:
    """The plan with each of these values of a setting that makes the target easier, and changes no rate."""
    if not values or not selection.counts["below_target"]:
        return
    plan = selection.plan
    options = plan.allowed_options
    # Only the sites that miss the current target need computing again.
    missing = np.flatnonzero((options.beam_index >= 0) & ~options.meets_target[:, 0])
    sites = plan.listing.take(missing)
    kept = list(trace_blocks(sites, plan.setup))
    for value in values:
        setup = plan.setup.with_settings(**{setting: value})
        eased = dish_options_of(traces_under(sites, setup, kept), options.dishes_m.tolist())
        meets_target = options.meets_target.copy()
        meets_target[missing] = eased.meets_target
        yield plan.varied(options=replace(options, meets_target=meets_target), setup=setup, links=None)


def _lower_targets(selection: Selection) -> Iterator[SitePlan]:
    """The plan at each usual target below the current, the nearest first."""
    own_pct = selection.plan.setup.scenario.availability_pct
    return _eased(selection, "availability_pct", [each for each in USUAL_TARGETS_PCT[::-1] if each < own_pct])


def _slower_uploads(selection: Selection) -> Iterator[SitePlan]:
    """The plan at each usual upload below the one that is asked for, the nearest first."""
    own_mbps = selection.plan.setup.scenario.upload_mbps
    return _eased(selection, "upload_mbps", [each for each in USUAL_UPLOADS_MBPS[::-1] if each < own_mbps])


def _stronger_amplifiers(selection: Selection) -> Iterator[SitePlan]:
    """The plan with each stronger amplifier, if an upload is asked for."""
    own = selection.plan.setup.scenario
    stronger_w = [each for each in AMPLIFIERS_W if each > own.tx_power_w]
    return _eased(selection, "tx_power_w", stronger_w if own.upload_mbps else [])


def _gateways_back(selection: Selection) -> Iterator[SitePlan]:
    """The plan with every gateway on."""
    if selection.plan.setup.gateways_down:
        yield selection.plan.retraced(replace(selection.plan.setup, gateways_down=()))


def _larger_budget(selection: Selection) -> Iterator[SitePlan]:
    """The plan with the budget that reaches the last of the selected sites that fit in their beams."""
    if selection.counts.get("over_budget"):
        needed_brl = math.ceil(selection.plan.ranking["plan_cumulative_brl"][selection.mask].max())
        if needed_brl <= SETTINGS["budget_brl"].high:
            yield selection.plan.with_settings(budget_brl=needed_brl)


# For each setting, what gives the plans to try, the mildest first.
_TRIALS = {
    "budget_brl": _larger_budget,
    "gateways_down": _gateways_back,
    "max_dish_m": _larger_dishes,
    "contention": _higher_contention,
    "plan_mbps": _slower_plan,
    "availability_pct": _lower_targets,
    "tx_power_w": _stronger_amplifiers,
    "upload_mbps": _slower_uploads,
}


def _remedy(setting: str, today: Selection, plan: SitePlan) -> Remedy:
    """What moving to `plan` does for the selection."""
    result = today.under(plan)
    added_count = None
    if today.count_sums and result.count_sums:
        added_count = result.count_sums["connected"] - today.count_sums["connected"]
    lost = today.plan.allocation.connected & ~plan.allocation.connected
    gained = plan.allocation.connected & ~today.plan.allocation.connected
    return Remedy(
        setting,
        result,
        added=result.served - today.served,
        added_count=added_count,
        displaced=int(np.sum(lost & today.mask)),
        displaced_elsewhere=int(np.sum(lost & ~today.mask)),
        added_budget_brl=plan.setup.scenario.budget_brl - today.plan.setup.scenario.budget_brl,
        added_cost_brl=result.cost_brl - today.cost_brl,
        gained_elsewhere=int(np.sum(gained & ~today.mask)),
    )


def remedies(selection: Selection, settings: Iterable[str] = tuple(_TRIALS)) -> list[Remedy]:
    """For each setting, the mildest change of it alone that serves more, if there is one.

    They are counted before any filter on the outcome.
    """
    today = selection.any_outcome
    found = []
    for setting in settings:
        for plan in _TRIALS[setting](today):
            remedy = _remedy(setting, today, plan)
            if remedy.added > 0:
                found.append(remedy)
                break
    return found


def _sharing(today: Selection) -> list[Remedy]:
    """The rule that shares the plan among the states, if it serves a state that today's order does not."""
    rules = today.plan.request.first
    by_state = only_states(today.by_state())
    is_waiting = by_state.filter(["beam_full", "over_budget"]).any(axis=1) & (by_state["connected"] == 0)
    if not is_waiting.any() or any(rule.is_among_states for rule in rules) or len(rules) == MOST_RULES:
        return []
    remedy = _remedy("first", today, today.plan.with_rules((AMONG_STATES, *rules)))
    is_served = only_states(remedy.result.by_state())["connected"] > 0
    reached = tuple(by_state.index[is_waiting & is_served])
    return [remedy._replace(reached_states=reached)] if reached else []


def what_would_help(selection: Selection) -> list[Remedy]:
    """The remedies that people are offered: those that serve some selected site which is left out today.

    The contention that empties the worst beam is no service that can be bought, so a few usual ones come
    last in its place. A slower plan is offered only where speed alone is at fault.
    """
    today = selection.any_outcome
    settings = ["budget_brl", "gateways_down", "max_dish_m"]
    if today.counts["plan_too_fast"] and not today.counts["beam_full"]:
        settings.append("plan_mbps")
    settings += ["tx_power_w", "upload_mbps", "availability_pct"]
    found = remedies(today, settings) + _sharing(today)
    for contention in usual_steps(today):
        found.append(_remedy("contention", today, selection.plan.with_settings(contention=contention)))
    left_out = selection.mask & ~selection.is_served
    return [remedy for remedy in found if remedy.result.plan.allocation.connected[left_out].any()]
