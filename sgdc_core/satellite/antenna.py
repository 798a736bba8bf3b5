"""Reflector antennas: the terminal's dish and the pattern of a spot beam."""

from functools import cache

import numpy as np

from sgdc_core.arrays import FloatArray, Floats, to_db
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.geometry import LIGHT_KM_S

HALF_POWER_U = 1.6163
_FIRST_NULL_U = 3.8317
PIECES_PER_U, LAST_TABLED_U = 32, 96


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


def aperture_field(u: FloatArray) -> FloatArray:
    """2·J₁(u)/u."""
    from scipy.special import j1  # slow to import, and the modelled beams never need it

    u = np.maximum(u, 1e-9)
    return 2 * j1(u) / u


@cache
def _field_pieces() -> FloatArray:
    """`aperture_field` as a cubic spline, good to 1e-9: a row for each power, from the third down."""
    with np.load(DATA_DIR / "aperture.npz") as file:
        return file["pieces"]


def aperture_gain(u: FloatArray) -> FloatArray:
    """Gain of a circular aperture relative to its peak, (2·J₁(u)/u)².

    u = 1.6163·sin θ / sin(beamwidth/2), where θ is the angle from the beam's axis.
    """
    pieces, place = _field_pieces(), np.clip(u, 0, LAST_TABLED_U) * PIECES_PER_U
    piece = np.fmin(place, pieces.shape[1] - 1).astype(np.intp)
    along, field = place - piece, pieces[0].take(piece)
    for coefficients in pieces[1:]:
        field = field * along + coefficients.take(piece)
    if (beyond := u > LAST_TABLED_U).any():
        field[beyond] = aperture_field(u[beyond])
    return np.minimum(field**2, 1)


def main_lobe_u(gain_db: float) -> float:
    """The u at which the main lobe has fallen to `gain_db` (≤ 0)."""
    u = np.linspace(0, _FIRST_NULL_U, 4001)
    # The root of the loss is nearly linear in u, so it interpolates well, near the peak too.
    return float(np.interp(np.sqrt(-gain_db), np.sqrt(-to_db(aperture_gain(u))), u))
