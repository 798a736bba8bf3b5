"""ITU-R P.837-7 and P.837-6: the rain rate exceeded for 0.01% of an average year."""

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import bilinear


def r001_mm_h(lat_deg: FloatArray, lon_deg: FloatArray, rain_map: str) -> FloatArray:
    """Edition 7 maps the rate itself; edition 6 derives it from three mapped parameters."""
    if rain_map == "p837-7":
        return bilinear("p837-7", "r001_mm_h", lat_deg, lon_deg)
    rainy_pct, total_mm, convective_share = (
        bilinear("p837-6", layer, lat_deg, lon_deg) for layer in ("pr6_pct", "total_mm", "beta")
    )
    stratiform_mm = (1 - convective_share) * total_mm
    rain_pct = rainy_pct * (1 - np.exp(-0.0079 * stratiform_mm / np.maximum(rainy_pct, 1e-12)))
    rain_pct = np.maximum(rain_pct, 0.01)  # where it rains less often than 0.01%, the rate is zero
    b = total_mm / (21_797 * rain_pct)
    constant = np.log(0.01 / rain_pct)
    linear = 1.09 + 26.02 * b * constant
    # The positive root of 1.09·b·R² + linear·R + constant, in the form that stays finite as b → 0.
    return np.abs(2 * constant / (linear + np.sqrt(linear**2 - 4 * 1.09 * b * constant)))
