"""The source study's three cases: flat EIRP, fixed losses, fixed C/I and Shannon's limit."""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import Columns, FloatArray, combine_db, from_db, to_db
from sgdc_core.budget.link import BOLTZMANN_DB, terminal_gt_db_k
from sgdc_core.scenario import Scenario

_ATMOSPHERE_DB = 1.1
_SCINTILLATION_DB = 1.1
_NOISE_BANDWIDTH_MHZ = 75.0


class Case(NamedTuple):
    ci_db: float  # the study takes both values from 3GPP TR 38.821
    band_share: float
    in_rain: bool


CASES = {
    "case1": Case(ci_db=1.26, band_share=1, in_rain=False),
    "case2": Case(ci_db=12.43, band_share=1 / 3, in_rain=False),
    "case3": Case(ci_db=1.26, band_share=1, in_rain=True),
}


def shannon_mbps(bandwidth_mhz: FloatArray, cnir_db: FloatArray) -> FloatArray:
    return bandwidth_mhz * np.log2(1 + from_db(cnir_db))


def study_cases(
    scenario: Scenario, fspl_db: FloatArray, rain_db: FloatArray, bandwidth_mhz: FloatArray
) -> Columns:
    """The Study columns. C/N is taken in one 75 MHz carrier, as the study's printed values imply."""
    gains_db = scenario.eirp_dbw + terminal_gt_db_k(scenario) + BOLTZMANN_DB
    cn_db = gains_db - fspl_db - _ATMOSPHERE_DB - _SCINTILLATION_DB - to_db(_NOISE_BANDWIDTH_MHZ * 1e6)
    cn_db = np.where(np.isnan(bandwidth_mhz), np.nan, cn_db)
    columns = {"study_cn_db": cn_db}
    for name, case in CASES.items():
        cnir_db = combine_db(cn_db - rain_db if case.in_rain else cn_db, case.ci_db)
        columns[f"{name}_cnir_db"] = cnir_db
        columns[f"{name}_mbps"] = shannon_mbps(case.band_share * bandwidth_mhz, cnir_db)
    return columns
