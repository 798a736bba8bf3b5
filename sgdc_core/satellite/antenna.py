"""Reflector antennas: the terminal's dish and the pattern of a spot beam."""

import numpy as np
from scipy.special import j1

from sgdc_core.arrays import FloatArray, Floats, to_db
from sgdc_core.geo.geometry import LIGHT_KM_S

HALF_POWER_U = 1.6163
_FIRST_NULL_U = 3.8317


def _wavelength_m(freq_ghz: Floats) -> Floats:
    return LIGHT_KM_S * 1e-6 / freq_ghz


def dish_gain_dbi(dish_m: Floats, freq_ghz: Floats, efficiency: float) -> FloatArray:
    """On-axis gain, η·(πD/λ)²."""
    return to_db(efficiency * (np.pi * dish_m / _wavelength_m(freq_ghz)) ** 2)


def dish_beamwidth_deg(dish_m: float, freq_ghz: float) -> float:
    """Half-power beamwidth of a reflector with a usual edge taper, 70·λ/D."""
    return float(70 * _wavelength_m(freq_ghz) / dish_m)


def eirp_dbw(power_w: Floats, gain_dbi: Floats, feed_loss_db: float = 0.0) -> FloatArray:
    return to_db(power_w) + gain_dbi - feed_loss_db


def figure_of_merit_db_k(gain_dbi: Floats, noise_k: Floats, feed_loss_db: float = 0.0) -> FloatArray:
    """G/T."""
    return gain_dbi - to_db(noise_k) - feed_loss_db


def aperture_gain(u: FloatArray) -> FloatArray:
    """Gain of a circular aperture relative to its peak, (2·J₁(u)/u)².

    u = 1.6163·sin θ / sin(beamwidth/2), where θ is the angle from the beam's axis.
    """
    u = np.maximum(u, 1e-9)
    return np.minimum((2 * j1(u) / u) ** 2, 1)


def main_lobe_u(gain_db: float) -> float:
    """The u at which the main lobe has fallen to `gain_db` (≤ 0)."""
    u = np.linspace(0, _FIRST_NULL_U, 4001)
    # The root of the loss is nearly linear in u, so it interpolates well, near the peak too.
    return float(np.interp(np.sqrt(-gain_db), np.sqrt(-to_db(aperture_gain(u))), u))
