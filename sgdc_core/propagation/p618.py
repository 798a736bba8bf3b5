"""ITU-R P.618-13 and -14: rain attenuation, scintillation and the total on an Earth–space path."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sgdc_core.arrays import FloatArray, Floats, sin_and_cos
from sgdc_core.errors import InputError
from sgdc_core.language import Message
from sgdc_core.propagation.p838 import specific_attenuation_db_km

MIN_PERCENT, MAX_PERCENT = 0.001, 5.0
CIRCULAR_TILT_DEG = 45.0
_EFFECTIVE_RADIUS_KM = 8500
_TURBULENCE_HEIGHT_M = 1000


class RainCurve(NamedTuple):
    """The rain statistics of some paths: all that step 10 of §2.2.1.1 needs."""

    a001_db: FloatArray
    log_a001: FloatArray
    beta_sin_elevation: FloatArray

    def exceeded_db(self, percent_time: Floats) -> FloatArray:
        log_p = np.log(percent_time)
        tropical = self.beta_sin_elevation * np.maximum(1 - percent_time, 0)  # β is 0 from 1% up
        exponent = 0.655 + 0.033 * log_p - 0.045 * self.log_a001 - tropical
        return self.a001_db * np.exp(-exponent * (log_p - np.log(0.01)))


def rain_curve(
    lat_deg: FloatArray,
    rain_depth_km: FloatArray,
    r001_mm_h: FloatArray,
    freq_ghz: Floats,
    elevation_deg: FloatArray,
    tilt_deg: Floats = CIRCULAR_TILT_DEG,
) -> RainCurve:
    """Steps 2 to 9 of §2.2.1.1. `rain_depth_km` is the rain height less the station's altitude."""
    above_rain = rain_depth_km <= 0
    depth_km = np.where(above_rain, 1.0, rain_depth_km)  # any depth will do: the result is zeroed below
    sin_el, cos_el = sin_and_cos(elevation_deg)

    # Steps 2 and 3: the slant path below the rain height, and its ground projection.
    curved_km = 2 * depth_km / (np.sqrt(sin_el**2 + 2 * depth_km / _EFFECTIVE_RADIUS_KM) + sin_el)
    ground_km = np.where(elevation_deg >= 5, depth_km / sin_el, curved_km) * cos_el

    # Steps 5 and 6: specific attenuation and the horizontal reduction factor.
    gamma = specific_attenuation_db_km(r001_mm_h, freq_ghz, elevation_deg, tilt_deg)
    horizontal = 1 / (1 + 0.78 * np.sqrt(ground_km * gamma / freq_ghz) - 0.38 * (1 - np.exp(-2 * ground_km)))

    # Step 7: the path leaves the rain cell by its side (ζ > θ) or by its top, whichever comes first.
    in_rain_km = np.minimum(ground_km * horizontal / cos_el, depth_km / sin_el)
    chi = np.maximum(36 - np.abs(lat_deg), 0)
    bracket = 31 * (1 - np.exp(-elevation_deg / (1 + chi))) * np.sqrt(in_rain_km * gamma) / freq_ghz**2
    vertical = 1 / (1 + np.sqrt(sin_el) * (bracket - 0.45))

    # Steps 8 and 9, and step 10's β.
    a001_db = gamma * in_rain_km * vertical * ~above_rain
    beta = 0.005 * chi + np.where((chi > 0) & (elevation_deg < 25), 1.8 - 4.25 * sin_el, 0)
    return RainCurve(a001_db, np.log(np.where(a001_db > 0, a001_db, 1)), beta * sin_el)


def _within(name: str, values: ArrayLike, low: float, high: float) -> FloatArray:
    array = np.asarray(values, dtype=float)
    outside = (array < low - 1e-12) | (array > high + 1e-12)
    if outside.any():
        allowed = Message("scenario.range", low=low, high=high, unit="")
        raise InputError("scenario.refused", name=name, value=array[outside][0], allowed=allowed)
    return array


def rain_attenuation_db(
    *,
    lat_deg: ArrayLike,
    altitude_km: ArrayLike,
    rain_height_km: ArrayLike,
    r001_mm_h: ArrayLike,
    freq_ghz: ArrayLike,
    elevation_deg: ArrayLike,
    tilt_deg: ArrayLike,
    percent_time: ArrayLike,
) -> FloatArray:
    """Rain attenuation exceeded for `percent_time` of an average year (ITU-R P.618-13, §2.2.1.1).

    lat_deg, elevation_deg: the station's latitude and the path's elevation, in degrees.
    altitude_km, rain_height_km: the station's height and the rain's, in km above sea level.
    r001_mm_h: the rain rate exceeded for 0.01% of the year, in mm/h.
    freq_ghz: from 1 to 55 GHz.
    tilt_deg: of the polarisation, in degrees from the horizontal; 45 for circular.
    percent_time: from 0.001 to 5%.

    All broadcast, and a value out of range raises `InputError`. The result is in dB: 0 above the rain height,
    and NaN where an argument is NaN or the elevation is not above the horizon.
    """
    elevation = _within("elevation_deg", elevation_deg, -90, 90)
    curve = rain_curve(
        _within("lat_deg", lat_deg, -90, 90),
        _within("rain_height_km", rain_height_km, -1, 20) - _within("altitude_km", altitude_km, -1, 20),
        _within("r001_mm_h", r001_mm_h, 0, 1000),
        _within("freq_ghz", freq_ghz, 1, 55),
        np.where(elevation > 0, elevation, np.nan),
        _within("tilt_deg", tilt_deg, -360, 360),
    )
    return curve.exceeded_db(_within("percent_time", percent_time, MIN_PERCENT, MAX_PERCENT))


def scintillation_sigma_db(
    wet_refractivity: FloatArray, freq_ghz: float, sin_elevation: FloatArray, dish_m: float, efficiency: float
) -> FloatArray:
    """Standard deviation of the signal: steps 3 to 7 of §2.4.1, for elevations from 5°."""
    reference_db = 3.6e-3 + 1e-4 * wet_refractivity
    path_m = 2 * _TURBULENCE_HEIGHT_M / (np.sqrt(sin_elevation**2 + 2.35e-4) + sin_elevation)
    x = 1.22 * efficiency * dish_m**2 * freq_ghz / path_m
    sine, _ = sin_and_cos(np.degrees(11 / 6 * np.arctan(1 / x)))
    averaging = 3.86 * (x**2 + 1) ** (11 / 12) * sine - 7.08 * x ** (5 / 6)
    return reference_db * freq_ghz ** (7 / 12) * np.sqrt(np.maximum(averaging, 0)) / sin_elevation**1.2


def scintillation_db(sigma_db: FloatArray, percent_time: Floats) -> FloatArray:
    """Fade depth: steps 8 and 9 of §2.4.1. The fit is stated from 0.01% and is extended below that."""
    log_p = np.log10(percent_time)
    return sigma_db * (((-0.061 * log_p + 0.072) * log_p - 1.71) * log_p + 3.0)


class Fade(NamedTuple):
    """The attenuation terms for one share of the year, in dB."""

    gas_db: FloatArray
    rain_db: Floats = 0.0
    cloud_db: Floats = 0.0
    scintillation_db: Floats = 0.0

    @property
    def total_db(self) -> FloatArray:
        """§2.5."""
        return self.gas_db + np.sqrt((self.rain_db + self.cloud_db) ** 2 + self.scintillation_db**2)

    @property
    def absorbed_db(self) -> FloatArray:
        """The part that also radiates noise: scintillation does not."""
        return self.gas_db + self.cloud_db + self.rain_db
