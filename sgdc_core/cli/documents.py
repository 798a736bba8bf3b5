"""What --json prints. Programs read these keys, so they only ever grow."""

from typing import Any

import pandas as pd

from sgdc_core.io.exports.rows import plain_records, settings_used
from sgdc_core.language import Message
from sgdc_core.planning import summary
from sgdc_core.planning.network import assess_network, load_of_all_sites
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import remedies
from sgdc_core.planning.total_range import total_range
from sgdc_core.study.tables import ERRATA


def errata() -> dict[str, str]:
    return {key: Message(f"errata.{key}").text("en") for key in ERRATA}


def study_document(comparison: pd.DataFrame) -> dict[str, Any]:
    return {"figures": plain_records(comparison), "errata": errata()}


def network_document(plan: SitePlan) -> dict[str, Any]:
    network = assess_network(plan)
    beams = network.beams[["beam_id", "gateway", "forward_mbps", "sites"]].assign(
        load=load_of_all_sites(plan)
    )
    totals = {f"{direction}_gbps": network.gbps(direction) for direction in ("forward", "return")}
    return totals | {"beams": plain_records(beams)}


def _dishes(plan: SitePlan) -> list[dict[str, float]]:
    return [{"dish_m": dish_m, "count": count} for dish_m, count in plan.dishes.items()]


def plan_document(plan: SitePlan, ranges: bool) -> dict[str, Any]:
    ends = (
        dict(zip(("connected_low", "connected_high"), total_range(plan).ends(), strict=True))
        if ranges
        else {}
    )
    return {
        "sites": len(plan.valid),
        "outcomes": plan.counts,
        **ends,
        "dishes": _dishes(plan),
        "beams": plain_records(summary.listed_beams(plan)),
        "states": plain_records(summary.by_state(plan).reset_index(names="uf")),
        "remedies": [
            {
                "setting": setting,
                "value": settings_used(result.setup)[setting],
                "added": added,
                "dishes": _dishes(result),
            }
            for setting, result, added in remedies(plan)
        ],
    }
