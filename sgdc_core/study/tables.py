"""The figures that the source study prints, beside the same figures recomputed."""

from functools import cache

import pandas as pd

from sgdc_core.scenario import Scenario
from sgdc_core.sites.evaluate import evaluate_sites

# The coordinates of the study's SatMaster runs; its own table of sites has two slips (erratum 4).
_SITES = (
    ("Brasília, DF", -15.80, -47.88, 882.0),
    ("Alegrete, RS", -29.79, -55.80, 142.0),
    ("Alto Alegre, RR", 3.01, -61.31, 135.0),
    ("Barreiras, BA", -12.13, -45.01, 692.0),
)
_PRINTED = {
    "cases": {
        "bandwidth_mhz": (300, 225, 150, 300),
        "fspl_db": (209.82, 209.85, 209.61, 209.81),
        "study_cn_db": (20.34, 20.28, 22.54, 20.32),
        "case1_cnir_db": (1.21, 1.20, 1.23, 1.21),
        "case1_mbps": (364.5, 272.9, 182.2, 364.5),
        "case2_cnir_db": (11.78, 11.77, 12.02, 11.78),
        "case2_mbps": (401, 302, 204, 400),
        "case3_cn_db": (7.38, 10.59, 3.06, 8.96),
        "case3_cnir_db": (0.311, 0.781, -0.94, 0.580),
        "case3_mbps": (315, 255, 128, 330),
    },
    "satmaster": {
        "elevation_deg": (53.99, 49.51, 73.76, 52.81),
        "r001_mm_h": (79.9, 57.0, 88.0, 59.1),
        "rain_db": (12.96, 9.69, 19.48, 11.46),
        "cloud_db": (1.27, 1.22, 1.09, 1.41),
        "gas_db": (0.68, 0.85, 0.68, 0.73),
    },
}
_FOLLOW_FROM_CN = ("study_cn_db", "case2_cnir_db", "case2_mbps", "case3_cn_db", "case3_cnir_db", "case3_mbps")
# Why a printed figure differs, as a key of the "errata" texts.
_REASONS = {
    **{("Alto Alegre, RR", quantity): "e2" for quantity in _FOLLOW_FROM_CN},
    ("Barreiras, BA", "case3_cn_db"): "e3",
    **{(name, "gas_db"): "gas" for name, *_ in _SITES},
}
ERRATA = ("e1", "e2", "e3", "e4", "e5", "e6", "gas")


def study_sites() -> pd.DataFrame:
    """The study's four sites, as a list that can be evaluated."""
    return pd.DataFrame(_SITES, columns=["name", "lat_deg", "lon_deg", "altitude_m"])


@cache
def study_comparison() -> pd.DataFrame:
    """A row for each printed figure: `table`, `site`, `quantity`, `printed`, `computed` and `reason`."""
    results = evaluate_sites(study_sites(), Scenario.preset("study")).set_index("name")
    results["case3_cn_db"] = results["study_cn_db"] - results["rain_db"]
    rows = []
    for table, quantities in _PRINTED.items():
        for quantity, values in quantities.items():
            for site, printed in zip(results.index, values, strict=True):
                computed = results.at[site, quantity]
                reason = _REASONS.get((site, quantity))
                rows.append((table, site, quantity, printed, computed, reason))
    return pd.DataFrame(rows, columns=["table", "site", "quantity", "printed", "computed", "reason"])
