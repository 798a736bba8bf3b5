"""The terms on which a plan served its sites, which they keep once they are connected."""

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray, Floats
from sgdc_core.columns import CONTENTION, DISH, OUTCOMES, SPEED
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import Scenario


def signed_terms(
    outcome: pd.Series, sold_mbps: FloatArray, dish_m: FloatArray, contention: Floats
) -> pd.DataFrame:
    """A table of what a plan gave each row. A number that is not known is NaN."""
    return pd.DataFrame({"outcome": outcome, SPEED: sold_mbps, DISH: dish_m, CONTENTION: contention})


def to_four_digits(values: FloatArray) -> FloatArray:
    """A speed or a contention that was worked back from rounded figures, as it was most likely typed."""
    distinct, places = np.unique(values, return_inverse=True)
    return np.array([float(f"{value:.4g}") for value in distinct])[places]


def terms_from_guarantees(
    outcome: pd.Series, guaranteed_mbps: FloatArray, dish_m: FloatArray, contention: Floats
) -> pd.DataFrame:
    """The `signed_terms` of a full table. With no contention, the speeds are those of the default one."""
    sold_mbps = to_four_digits(guaranteed_mbps * np.nan_to_num(contention, nan=Scenario.contention))
    return signed_terms(outcome, sold_mbps, dish_m, contention)


def terms_of(plan: SitePlan) -> pd.DataFrame:
    """The `signed_terms` of a plan's rows. One that it does not serve has the scenario's dish."""
    scenario = plan.setup.scenario
    outcome = pd.Series(np.array(OUTCOMES)[plan.allocation.outcome])
    dish_m = np.where(plan.allocation.connected, plan.dish_m, scenario.dish_m)
    return signed_terms(outcome, plan.sold_mbps, dish_m, scenario.contention)
