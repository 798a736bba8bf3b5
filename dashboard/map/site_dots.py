"""The listed sites as files that the map fetches: their places once, and their marks when those change."""

import gzip
from typing import Any

import numpy as np
import pandas as pd

from dashboard.i18n import t
from dashboard.work.session import current, session
from sgdc_core.analysis.facts import Facts
from sgdc_core.arrays import BoolArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing
from sgdc_core.words import palette

_LONGEST_NAME = 80


def _compressed(text: bytes) -> bytes:
    return gzip.compress(text, compresslevel=2, mtime=0)


def _places(sites: Listing, is_site: BoolArray) -> bytes:
    """The valid sites' rows, positions and names, as compressed JSON with an array for each."""
    columns = {
        "row": sites.names.index.to_series(),
        "lat": pd.Series(sites.checked.lat_deg),
        "lon": pd.Series(sites.checked.lon_deg),
        "name": sites.names.fillna("").str.slice(0, _LONGEST_NAME),
    }
    members = []
    for name, values in columns.items():
        array = values[sites.valid & is_site].to_json(orient="values", double_precision=5)
        members.append(f'"{name}":{array}')
    text = "{" + ",".join(members) + "}"
    return _compressed(text.encode())


def _marks(selection: Selection) -> bytes:
    """A compressed JSON string with a letter for each row's outcome: from "a", or "A" if it is selected."""
    letters = selection.plan.allocation.outcome + np.where(selection.mask, ord("A"), ord("a"))
    return _compressed(b'"' + letters.astype(np.uint8).tobytes() + b'"')


def _existing(plan: SitePlan) -> dict[str, str] | None:
    """The address of the existing sites' places, and their colour; None if there are none."""
    if plan.existing is None:
        return None
    sites = plan.existing.sites
    places = current().cached("existing dots", sites, lambda: _places(sites.listing, sites.is_site))
    return {"places": session().serve_to_map("existing", places), "color": palette.EXISTING}


def site_dots(selection: Selection) -> dict[str, Any]:
    """The sites' part of the scene: the addresses of the two files, and the colours and texts for them."""
    work = current()
    plan = selection.plan
    places = work.cached(
        "dots", (plan.listing, plan.request.repeats), lambda: _places(plan.listing, plan.is_site)
    )
    marks = work.cached("marks", selection, lambda: _marks(selection))
    whole = work.cached("whole facts", plan, lambda: Facts(Selection.whole(plan)))
    return {
        "places": session().serve_to_map("places", places),
        "marks": session().serve_to_map("marks", marks),
        "count": len(plan.listing),
        "existing": _existing(selection.plan),
        "narrowed": bool((plan.valid & plan.is_site & ~selection.mask).any()),
        "outcomes": [
            {"color": palette.OUTCOMES[name], "label": t(whole.label_of(name))} for name in OUTCOMES
        ],
        "unnamed": t("place.unnamed"),
        "more": t("map.more_here"),
    }
