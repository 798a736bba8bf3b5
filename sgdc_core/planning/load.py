"""How much of each beam's air time a list of sites needs."""

import numpy as np
import pandas as pd

from sgdc_core.arrays import Columns, FloatArray
from sgdc_core.columns import PLAN
from sgdc_core.satellite.beams import BeamPlan
from sgdc_core.scenario import Scenario

SKY_SUFFIXES = {"clear": "", "faded": "_faded"}
RATES = tuple(f"{direction}_{sky}_mbps" for direction in ("forward", "return") for sky in SKY_SUFFIXES)
_UNIT = r"(?i)\s*mb(?:ps|/s|it/s)$"
_THOUSANDS_OR_DECIMALS = r"[1-9]\d{0,2}[.,]\d{3}"


def sum_by_beam(columns: Columns, weights: FloatArray, plan: BeamPlan) -> FloatArray:
    """For each beam, the sum over the points that it serves. An unknown weight counts for nothing."""
    sums = np.bincount(columns["beam_index"] + 1, np.nan_to_num(weights), len(plan.beams) + 1)
    return sums[1:].astype(float)


def plans_mbps(sites: pd.DataFrame, scenario: Scenario) -> tuple[FloatArray, int]:
    """Each site's plan, and how many of the sites' own values gave way to the scenario's as unusable."""
    if PLAN not in sites:
        return np.full(len(sites), scenario.plan_mbps), 0
    text = sites[PLAN].astype("str").fillna("").str.strip()
    digits = text.str.replace(_UNIT, "", regex=True)
    if not pd.api.types.is_numeric_dtype(sites[PLAN]):
        digits = digits.mask(digits.str.fullmatch(_THOUSANDS_OR_DECIMALS))
    own = pd.to_numeric(digits.str.replace(",", "."), errors="coerce").to_numpy(dtype=float)
    usable = np.isfinite(own) & (own > 0)
    return np.where(usable, own, scenario.plan_mbps), int((~usable & (text != "")).sum())


def beam_loads(served: Columns, demand_mbps: FloatArray, plan: BeamPlan) -> pd.DataFrame:
    """For each beam: `sites`, and `load` (1 is full) and `sites_down` with each of `SKY_SUFFIXES`.

    `served` has each site's `beam_index` and `RATES`, and its demand is its plan ÷ contention. It needs
    demand ÷ forward rate of the air time. A site that loses either direction takes none, and counts as down.
    """
    loads = {"sites": sum_by_beam(served, np.ones(len(demand_mbps)), plan).astype(int)}
    for sky, suffix in SKY_SUFFIXES.items():
        rate_mbps = served[f"forward_{sky}_mbps"]
        up = (rate_mbps > 0) & (served[f"return_{sky}_mbps"] > 0)
        air_time = demand_mbps / np.where(up, rate_mbps, np.nan)
        loads[f"load{suffix}"] = sum_by_beam(served, air_time, plan)
        loads[f"sites_down{suffix}"] = sum_by_beam(served, np.isnan(air_time), plan).astype(int)
    return pd.DataFrame(loads)
