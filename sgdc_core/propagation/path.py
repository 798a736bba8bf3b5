"""The chain of recommendations: from places to their climate, and from there to a path's attenuation."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Self

import numpy as np

from sgdc_core.arrays import FloatArray, Floats, IntArray, sin_and_cos
from sgdc_core.propagation import gas_tables, p453, p618, p676, p835, p836, p837, p839, p840, p1510
from sgdc_core.propagation.p618 import MAX_PERCENT, MIN_PERCENT, Fade

MIN_ELEVATION_DEG = 5.0  # the gas, cloud and scintillation methods stop here
_LOG_LEVELS = np.log(p840.PERCENTAGES)
# The search for an outage starts from these shares of the year. The curves bend at 1, 2 and 3%.
_LOG_NODES = np.log([MIN_PERCENT, 0.003, 0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 3, MAX_PERCENT])
_SECANT_STEPS = 4
_LOG_GRAIN = np.log(MAX_PERCENT / MIN_PERCENT) / 2**20  # under one part in 100,000


@dataclass(frozen=True)
class Climate:
    """What the ITU maps say of some sites. NaN outside the bundled maps."""

    lat_deg: FloatArray
    altitude_km: FloatArray
    r001_mm_h: FloatArray
    rain_height_km: FloatArray
    temperature_k: FloatArray
    wet_refractivity: FloatArray
    liquid_kg_m2: FloatArray | None  # P.618-14 needs none
    vapour_g_m3: FloatArray
    vapour_kg_m2: FloatArray


def climate_at(
    lat_deg: FloatArray, lon_deg: FloatArray, altitude_km: FloatArray, rain_map: str, edition: str
) -> Climate:
    """The maps' values that the edition needs: P.618-14 takes the vapour at 5 and 50% of the year alone."""
    is_14 = edition == "p618-14"
    return Climate(
        lat_deg,
        altitude_km,
        p837.r001_mm_h(lat_deg, lon_deg, rain_map),
        p839.rain_height_km(lat_deg, lon_deg),
        p1510.surface_temperature_k(lat_deg, lon_deg),
        p453.wet_refractivity(lat_deg, lon_deg),
        None if is_14 else p840.liquid_water_kg_m2(lat_deg, lon_deg),
        *p836.water_vapour(lat_deg, lon_deg, altitude_km, p836.PERCENTAGES.index(5) if is_14 else 0),
    )


def _zero_of(
    spare_db: Callable[[FloatArray], FloatArray], ends: FloatArray, at_ends: FloatArray
) -> FloatArray:
    """By the secant method. `ends` has a row of lower and a row of upper bounds, with a zero between."""
    (before, last), (at_before, at_last) = ends, at_ends

    def guess() -> FloatArray:
        rise = at_last - at_before
        return np.clip(last - at_last * (last - before) / np.where(rise == 0, np.inf, rise), *ends)

    for _ in range(_SECANT_STEPS):
        before, last = last, guess()
        at_before, at_last = at_last, spare_db(last)
    return guess()


@dataclass(frozen=True)
class SlantPath:
    """The attenuation statistics of some sites at one frequency, in circular polarisation."""

    freq_ghz: float
    sin_elevation: FloatArray
    wet_refractivity: FloatArray
    rain: p618.RainCurve
    sigma_db: FloatArray
    gas_db: FloatArray  # one row for each of 1, 2, 3 and 5% of the year, or a single row that holds for all
    cloud_db: FloatArray  # likewise
    clear: Fade  # the median gas alone

    def exceeded(self, percent_time: Floats) -> Fade:
        """The attenuation exceeded for a share of the year, which may differ from site to site.

        Gas and cloud are linear in log p between the mapped percentages. Below 1% they keep their 1%
        values, because the rain statistics already hold the rest (P.618 §2.5).
        """
        gas_db, cloud_db = self.gas_db[0], self.cloud_db[0]
        if len(self.gas_db) > 1 and np.any(percent_time > 1):
            log_p = np.log(percent_time)
            for level, step in enumerate(np.diff(_LOG_LEVELS)):
                share = np.clip((log_p - _LOG_LEVELS[level]) / step, 0, 1)
                gas_db = gas_db + share * (self.gas_db[level + 1] - self.gas_db[level])
                cloud_db = cloud_db + share * (self.cloud_db[level + 1] - self.cloud_db[level])
        scintillation_db = p618.scintillation_db(self.sigma_db, percent_time)
        return Fade(gas_db, self.rain.exceeded_db(percent_time), cloud_db, scintillation_db)

    def with_dish(self, dish_m: float, efficiency: float) -> Self:
        """The same paths through another dish, which changes the scintillation alone."""
        sigma_db = p618.scintillation_sigma_db(
            self.wet_refractivity, self.freq_ghz, self.sin_elevation, dish_m, efficiency
        )
        return replace(self, sigma_db=sigma_db)

    def take(self, rows: IntArray) -> "SlantPath":
        return SlantPath(
            self.freq_ghz,
            self.sin_elevation[rows],
            self.wet_refractivity[rows],
            p618.RainCurve._make(each[rows] for each in self.rain),
            self.sigma_db[rows],
            self.gas_db[:, rows],
            self.cloud_db[:, rows],
            Fade(self.clear.gas_db[rows]),
        )

    def outage_pct(self, spare_db: Callable[[Fade], FloatArray]) -> FloatArray:
        """The share of the year with a fade that leaves a link nothing to spare, rounded up to the grain.

        `MIN_PERCENT` where it survives the model's whole range; infinite where it survives none of it.
        """
        at_nodes = spare_db(self.exceeded(np.exp(_LOG_NODES)[:, None]))
        # The count of nodes that it survives in a row, from the mildest fade.
        surviving = sum(accumulate(at_nodes[::-1] >= 0, np.logical_and), np.zeros(at_nodes.shape[1], np.intp))
        hopeless, flawless = surviving == 0, surviving == len(_LOG_NODES)
        # Those two kinds idle between the first nodes, since any trial above 1% makes more work for all.
        nodes = np.where(hopeless | flawless, 1, len(_LOG_NODES) - surviving) - np.array([[1], [0]])
        log_p = _zero_of(
            lambda trial: np.where(hopeless, 0, spare_db(self.exceeded(np.exp(trial)))),
            _LOG_NODES[nodes],
            np.where(hopeless, 0, np.take_along_axis(at_nodes, nodes, axis=0)),
        )
        outage = MAX_PERCENT * np.exp(np.ceil((log_p - _LOG_NODES[-1]) / _LOG_GRAIN) * _LOG_GRAIN)
        return np.select([hopeless, flawless], [np.inf, MIN_PERCENT], outage)


def slant_path(
    climate: Climate, freq_ghz: float, elevation_deg: FloatArray, dish_m: float, efficiency: float
) -> SlantPath:
    """Paths below `MIN_ELEVATION_DEG` come out as NaN."""
    elevation_deg = np.where(elevation_deg >= MIN_ELEVATION_DEG, elevation_deg, np.nan)
    sin_elevation, _ = sin_and_cos(elevation_deg)
    pressure_hpa = p835.standard_pressure_hpa(climate.altitude_km)
    oxygen_db = gas_tables.zenith_oxygen_db(
        freq_ghz, pressure_hpa, climate.temperature_k, climate.vapour_g_m3
    )
    vapour_db = gas_tables.zenith_vapour_db(freq_ghz, climate.vapour_kg_m2)
    gas_db = (
        oxygen_db + vapour_db * p676.vapour_altitude_factor(freq_ghz, climate.altitude_km)
    ) / sin_elevation
    if climate.liquid_kg_m2 is None:  # P.618-14 §2.5 keeps the 5% values for every smaller share of the year
        cloud_db = p840.absorption_9_db_kg_m2(freq_ghz) * p840.LIQUID_9_KG_M2 / sin_elevation
        cloud_db = np.where(np.isnan(gas_db[:1]), np.nan, cloud_db)
    else:
        cloud_db = climate.liquid_kg_m2 * p840.absorption_7_db_kg_m2(freq_ghz) / sin_elevation
    rain_depth_km = climate.rain_height_km - climate.altitude_km
    return SlantPath(
        freq_ghz,
        sin_elevation,
        climate.wet_refractivity,
        rain=p618.rain_curve(climate.lat_deg, rain_depth_km, climate.r001_mm_h, freq_ghz, elevation_deg),
        sigma_db=p618.scintillation_sigma_db(
            climate.wet_refractivity, freq_ghz, sin_elevation, dish_m, efficiency
        ),
        gas_db=gas_db[:-1],
        cloud_db=cloud_db,
        clear=Fade(gas_db[-1]),
    )
