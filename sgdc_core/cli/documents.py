"""What --json prints. Programs read these keys, so they only ever grow."""

from typing import Any

import numpy as np
import pandas as pd

from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.remedies import Remedy, remedies
from sgdc_core.analysis.total_range import total_range
from sgdc_core.columns import added_columns
from sgdc_core.country.network import assess_network, load_of_all_sites
from sgdc_core.io.exports.rows import plain_records, settings_used
from sgdc_core.language import Message
from sgdc_core.planning.layouts import LAYOUT_GROUPS
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.evaluate import evaluate, trace_blocks
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import Setup
from sgdc_core.study.tables import ERRATA
from sgdc_core.words.budget_lines import LINES, budget_values
from sgdc_core.words.summary_tables import listed_beams


def errata() -> dict[str, str]:
    """The notes on the source study's errors, in English, by key."""
    return {key: Message(f"errata.{key}").text("en") for key in ERRATA}


def study_document(comparison: pd.DataFrame) -> dict[str, Any]:
    """What `sgdc study --json` prints: the study's figures beside ours, and the notes on its errors."""
    return {"figures": plain_records(comparison), "errata": errata()}


def network_document(plan: SitePlan) -> dict[str, Any]:
    """What `sgdc network --json` prints: each direction's capacity, and each beam's capacity and load."""
    network = assess_network(plan)
    beams = network.beams[["beam_id", "gateway", "forward_mbps", "sites"]]
    beams = beams.assign(load=load_of_all_sites(plan))
    return {
        "forward_gbps": network.gbps("forward"),
        "return_gbps": network.gbps("return"),
        "beams": plain_records(beams),
    }


def _dishes(selection: Selection) -> list[dict[str, float]]:
    """How many dishes of each size the selection needs."""
    return [{"dish_m": dish_m, "count": count} for dish_m, count in selection.dishes.items()]


def _rounded(value: float) -> float:
    """The value as an integer if it is whole, or else to six decimals."""
    return int(value) if float(value).is_integer() else round(value, 6)


def _remedy_record(remedy: Remedy) -> dict[str, Any]:
    plan = remedy.result.plan
    settings = settings_used(plan.setup) | plan.terms_in_use()
    return {
        "setting": remedy.setting,
        "value": settings[remedy.setting],
        "added": remedy.added,
        "dishes": _dishes(remedy.result),
    }


def plan_document(selection: Selection, ranges: bool) -> dict[str, Any]:
    """What `sgdc plan --json` prints. `ranges` adds the lowest and the highest count of sites served."""
    document: dict[str, Any] = {"sites": len(selection), "outcomes": selection.counts}
    facts = Facts(selection)
    if ranges:
        low, high = total_range(selection).ends()
        document["connected_low"] = low
        document["connected_high"] = high
    document["dishes"] = _dishes(selection)
    document["beams"] = plain_records(listed_beams(selection))
    layouts = facts.layouts
    states = selection.by_state()
    if layouts:
        states = states.join(layouts.by_state.add_prefix("layouts_"))
    document["states"] = plain_records(states.reset_index(names="uf"))
    document["remedies"] = [_remedy_record(remedy) for remedy in remedies(selection)]
    repeated_rows = selection.mask[selection.plan.repeats.first_row] & selection.plan.repeats.is_repeat
    if repeated_rows.any():
        document["repeated_rows"] = int(repeated_rows.sum())
    if selection.count_sums:
        document["counted"] = {name: _rounded(value) for name, value in selection.count_sums.items()}
    if selection.plan.uses_money:
        document["cost_brl"] = _rounded(selection.cost_brl)
    existing = facts.existing
    if existing:
        document["existing"] = existing._asdict()
    if layouts:
        document["layouts"] = {name: getattr(layouts, name) for name in ("low", "high", *LAYOUT_GROUPS)}
    return document


def site_document(place: Listing, setup: Setup, lang: str, ranges: bool, budget: bool) -> dict[str, Any]:
    """One place's result columns, and on request its budget: for each line, its value in each column."""
    (trace,) = trace_blocks(place, setup)
    table = evaluate(place, setup, lang, added=added_columns(ranges, detail=True), traces=[trace]).table()
    (document,) = plain_records(table)
    if budget:
        lines = pd.DataFrame(budget_values(trace).values(), dtype=object).replace([np.inf, -np.inf], None)
        document["budget"] = dict(zip(LINES, plain_records(lines), strict=True))
    return document
