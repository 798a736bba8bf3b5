"""P.676 for many sites at once.

Summing 79 spectral lines at every site would take most of a calculation's time. The sums are smooth in
the weather, so they are taken on a small fixed set of nodes and interpolated, to within 0.001 dB.
"""

from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from sgdc_core.arrays import FloatArray, on_even_nodes
from sgdc_core.propagation import p676

# Each spans what the maps give from 500 m below sea level to 9,000 m above it.
_PRESSURE_HPA, _TEMPERATURE_K, _DENSITY_G_M3 = (300.0, 1080.0), (260.0, 310.0), (0.0, 60.0)
_DEGREES = (5, 3, 1)
_LOG_CONTENT = np.linspace(np.log(0.005), np.log(400), 128)


def _scaled(values: FloatArray, span: tuple[float, float]) -> FloatArray:
    return (2 * values - span[0] - span[1]) / (span[1] - span[0])


@cache
def _oxygen_nodes() -> tuple[list[FloatArray], FloatArray]:
    """The air at each node, and the matrix that takes values there to Chebyshev coefficients."""
    spans = _PRESSURE_HPA, _TEMPERATURE_K, _DENSITY_G_M3
    x, y, z = (axis.ravel() for axis in np.meshgrid(*(chebyshev.chebpts1(n + 1) for n in _DEGREES)))
    air = [low + (high - low) * (node + 1) / 2 for node, (low, high) in zip((x, y, z), spans, strict=True)]
    return air, np.linalg.inv(chebyshev.chebvander3d(x, y, z, _DEGREES)).astype(float)


@lru_cache(maxsize=8)
def _tables(freq_ghz: float) -> tuple[FloatArray, FloatArray]:
    """Oxygen's Chebyshev coefficients, and the vapour's attenuation for each kg/m² at `_LOG_CONTENT`."""
    air, to_coefficients = _oxygen_nodes()
    fit = to_coefficients @ p676.zenith_oxygen_db(freq_ghz, *air)
    content = np.exp(_LOG_CONTENT)
    per_kg = p676.zenith_vapour_db(freq_ghz, content) / content
    return fit.reshape(np.add(_DEGREES, 1)), per_kg


def zenith_oxygen_db(
    freq_ghz: float, pressure_hpa: FloatArray, temperature_k: FloatArray, density_g_m3: FloatArray
) -> FloatArray:
    """A Chebyshev interpolant of `p676.zenith_oxygen_db`. The density may have a row for each percentage."""
    fit, _ = _tables(freq_ghz)
    by_pressure = chebyshev.chebvander(_scaled(pressure_hpa, _PRESSURE_HPA), _DEGREES[0])
    by_temperature = chebyshev.chebvander(_scaled(temperature_k, _TEMPERATURE_K), _DEGREES[1])
    at_pressure = np.einsum("ps,ptd->tds", by_pressure.T, fit)
    middle, slope = np.einsum("ts,tds->ds", by_temperature.T, at_pressure)
    return middle + slope * _scaled(density_g_m3, _DENSITY_G_M3)


def zenith_vapour_db(freq_ghz: float, content_kg_m2: FloatArray) -> FloatArray:
    """`p676.zenith_vapour_db`, through a table of the attenuation for each kg/m²."""
    _, per_kg = _tables(freq_ghz)
    return content_kg_m2 * on_even_nodes(np.log(content_kg_m2), _LOG_CONTENT, per_kg)
