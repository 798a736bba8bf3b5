"""Connected sites whose modems read a known amount more than the public API predicts."""

import numpy as np

from sgdc_core import Scenario, evaluate_sites
from tests.helpers import in_brazil


def with_readings(count, bias_db, dishes_m=(0.8,)):
    sites = in_brazil(count)
    sites.insert(0, "name", [f"Posto {row}" for row in range(count)])
    sites["Antena (m)"] = np.resize(dishes_m, count)
    for dish_m, rows in sites.groupby("Antena (m)"):
        predicted_db = evaluate_sites(rows, Scenario(dish_m=dish_m))["forward_clear_cnir_db"]
        sites.loc[rows.index, "Es/N0 (dB)"] = (predicted_db + bias_db).round(5)
    return sites
