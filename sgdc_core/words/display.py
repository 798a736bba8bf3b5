"""How many digits each figure earns, and how a long list of sites is thinned for a map."""

from typing import Any

import numpy as np
import pandas as pd

from sgdc_core.language import UNKNOWN, number
from sgdc_core.scenario import SETTINGS
from sgdc_core.words.verdict import outcomes, percent_text

_FORMATS = {
    "lat_deg": ".4f",
    "lon_deg": ".4f",
    "altitude_m": ",.0f",
    "range_km": ",.0f",
    "population": ",.0f",
    "bandwidth_mhz": ",.0f",
    "return_clear_mbps": ".1f",
    "return_faded_mbps": ".1f",
}


def figure(column: str, value: Any, lang: str) -> str:
    """One cell of a result, without its unit."""
    if pd.isna(value):
        return UNKNOWN
    if column == "link_availability_pct":
        return percent_text(value, lang).removesuffix("%")
    if isinstance(value, str) or column == "beam_id":
        return str(value)
    return number(value, _FORMATS.get(column, ",.0f" if column.endswith("_mbps") else ",.1f"), lang)


def setting_text(name: str, value: float | str, lang: str) -> str:
    """A scenario field's value with its unit."""
    if isinstance(value, str):
        return value.replace("p", "P.")
    unit = SETTINGS[name].unit
    return number(value, ".10g", lang) + (unit if unit in ("", "%", "°") else f" {unit}")


def site_clusters(results: pd.DataFrame, limit: int) -> pd.DataFrame:
    """At most `limit` points for all the valid sites: position, `count` and how many are `served`."""
    valid = results[results["status"] != "invalid"]
    lat_deg, lon_deg = valid["lat_deg"].to_numpy(), valid["lon_deg"].to_numpy()
    step_deg = 0.001
    while True:
        cells, cell = np.unique(
            np.floor(lat_deg / step_deg) * 1e6 + np.floor(lon_deg / step_deg), return_inverse=True
        )
        if len(cells) <= limit:
            break
        step_deg *= max(1.25, (len(cells) / limit) ** 0.5)
    count = np.bincount(cell)
    return pd.DataFrame(
        {
            "lat_deg": np.bincount(cell, lat_deg) / count,
            "lon_deg": np.bincount(cell, lon_deg) / count,
            "count": count,
            "served": np.bincount(cell, outcomes(valid) == "served").astype(int),
        }
    )


def cluster_outcome(served: int, count: int) -> str:
    """A cluster takes the colour of "served" only if all its sites are."""
    return "served" if served == count else "short"
