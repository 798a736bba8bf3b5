"""ITU-R P.841: from an average year to its worst month, with the global parameters."""

import numpy as np

from sgdc_core.arrays import FloatArray, Floats

_Q1, _BETA = 2.85, 0.13


def worst_month_pct(annual_pct: Floats) -> FloatArray:
    """Q·p, for annual percentages up to 30. Q stops rising at 12 and stops falling at p = 3%."""
    return annual_pct * np.minimum(_Q1 * np.minimum(annual_pct, 3) ** -_BETA, 12)
