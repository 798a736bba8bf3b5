"""What --json prints. Programs read these keys, so they only ever grow."""

from typing import Any

import pandas as pd

from sgdc_core.analysis.remedies import remedies
from sgdc_core.analysis.total_range import total_range
from sgdc_core.country.network import assess_network, load_of_all_sites
from sgdc_core.io.exports.rows import plain_records, settings_used
from sgdc_core.language import Message
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.study.tables import ERRATA
from sgdc_core.words.summary_tables import listed_beams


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


def _dishes(selection: Selection) -> list[dict[str, float]]:
    return [{"dish_m": dish_m, "count": count} for dish_m, count in selection.dishes.items()]


def _sum(value: float) -> float:
    return int(value) if float(value).is_integer() else round(value, 6)


def plan_document(selection: Selection, ranges: bool) -> dict[str, Any]:
    ends = (
        dict(zip(("connected_low", "connected_high"), total_range(selection).ends(), strict=True))
        if ranges
        else {}
    )
    return {
        "sites": len(selection),
        "outcomes": selection.counts,
        **ends,
        "dishes": _dishes(selection),
        "beams": plain_records(listed_beams(selection)),
        "states": plain_records(selection.by_state().reset_index(names="uf")),
        "remedies": [
            {
                "setting": remedy.setting,
                "value": settings_used(remedy.result.plan.setup)[remedy.setting],
                "added": remedy.added,
                "dishes": _dishes(remedy.result),
            }
            for remedy in remedies(selection)
        ],
        **(
            {"counted": {name: _sum(value) for name, value in selection.count_sums.items()}}
            if selection.count_sums
            else {}
        ),
    }
