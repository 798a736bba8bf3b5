"""The source study's three cases: Shannon's limit with fixed losses, in a flat beam or in its real shape."""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import Columns, FloatArray, Floats, combine_db, to_db
from sgdc_core.budget.link import BOLTZMANN_DB, shannon_mbps, terminal_gt_db_k
from sgdc_core.satellite.reuse import Reuse
from sgdc_core.scenario import Scenario

_ATMOSPHERE_DB = 1.1
_SCINTILLATION_DB = 1.1
_NOISE_BANDWIDTH_MHZ = 75.0


class Case(NamedTuple):
    """One of the study's cases."""

    ci_db: float  # the study takes both values from 3GPP TR 38.821
    reuse: int  # a beam has this fraction of the band: 1 is all of it, and 3 a third
    in_rain: bool

    def cnir_db(self, cn_db: FloatArray, rain_db: Floats, ci_db: Floats) -> FloatArray:
        """The signal over noise and interference, given the clear-sky C/N."""
        return combine_db(cn_db - rain_db if self.in_rain else cn_db, ci_db)


CASES = {
    "case1": Case(ci_db=1.26, reuse=1, in_rain=False),
    "case2": Case(ci_db=12.43, reuse=3, in_rain=False),
    "case3": Case(ci_db=1.26, reuse=1, in_rain=True),
}


def study_cases(
    scenario: Scenario, fspl_db: FloatArray, rain_db: FloatArray, bandwidth_mhz: FloatArray
) -> Columns:
    """The Study columns. C/N is taken in one 75 MHz carrier, as the study's printed values imply."""
    gains_db = scenario.eirp_dbw + terminal_gt_db_k(scenario) + BOLTZMANN_DB
    cn_db = gains_db - fspl_db - _ATMOSPHERE_DB - _SCINTILLATION_DB - to_db(_NOISE_BANDWIDTH_MHZ * 1e6)
    cn_db = np.where(np.isnan(bandwidth_mhz), np.nan, cn_db)
    columns = {"study_cn_db": cn_db}
    for name, case in CASES.items():
        cnir_db = case.cnir_db(cn_db, rain_db, case.ci_db)
        columns[f"{name}_cnir_db"] = cnir_db
        columns[f"{name}_mbps"] = shannon_mbps(bandwidth_mhz / case.reuse, cnir_db)
    return columns


def local_cases(study_cn_db: Floats, rain_db: Floats, bandwidth_mhz: Floats, reuse: Reuse) -> Columns:
    """The same three cases with the beam's real gain and interference at each point."""
    cn_db = study_cn_db + reuse.offset_db
    columns = {}
    for name, case in CASES.items():
        ci_db = reuse.ci_db[case.reuse]
        if not case.in_rain:
            columns[f"local_{name}_ci_db"] = np.where(np.isinf(ci_db), np.nan, ci_db)
        columns[f"local_{name}_mbps"] = shannon_mbps(
            bandwidth_mhz / case.reuse, case.cnir_db(cn_db, rain_db, ci_db)
        )
    return columns
