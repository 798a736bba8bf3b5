"""The listed sites as one compressed file that the map fetches, so that a click does not send them again."""

import gzip
import json
from typing import Any

import pandas as pd

from dashboard.i18n import t
from dashboard.work.served import served
from dashboard.work.state import Picked
from dashboard.work.visit import current
from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.plan import SitePlan
from sgdc_core.words import palette

_LONGEST_NAME = 80


def _packed(plan: SitePlan, picked: Picked | None) -> bytes:
    results = plan.links.results
    columns = {
        "row": results.index.to_series(),
        "lat": results["lat_deg"],
        "lon": results["lon_deg"],
        "outcome": pd.Series(plan.allocation.outcome),
        "name": results["name"].fillna("").str.slice(0, _LONGEST_NAME),
    }
    parts = [
        f'"{name}":{values[plan.valid].to_json(orient="values", double_precision=5)}'
        for name, values in columns.items()
    ]
    parts.append(f'"picked":{json.dumps([] if picked is None else picked.rows.tolist())}')
    return gzip.compress(f"{{{','.join(parts)}}}".encode(), compresslevel=3, mtime=0)


def site_dots(plan: SitePlan) -> dict[str, Any]:
    work = current()
    content = work.memo("dots", (plan, work.selection.picked), lambda: _packed(plan, work.selection.picked))
    return {
        "url": f"../../{served(content, 'site-dots')}",
        "outcomes": [{"color": palette.OUTCOMES[name], "label": t(f"outcome.{name}")} for name in OUTCOMES],
        "unnamed": t("place.unnamed"),
        "more": t("map.more_here"),
    }
