"""ITU-R P.836-6: water vapour at the surface and in the whole column."""

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p1144 import load_map, on_map

PERCENTAGES = (1, 2, 3, 5, 50)


def water_vapour(
    lat_deg: FloatArray, lon_deg: FloatArray, altitude_km: FloatArray, first: int = 0
) -> tuple[FloatArray, FloatArray]:
    """Surface density (g/m³) and columnar content (kg/m²), one row for each of `PERCENTAGES[first:]`.

    Each surrounding node is scaled to the site's altitude before the four are interpolated.
    """
    lattice, layers = load_map("p836")
    density, content = np.zeros((2, len(PERCENTAGES) - first, len(lat_deg)))
    for nodes, weight in lattice.bilinear(*on_map(lat_deg, lon_deg)):
        climb_km = altitude_km - layers["altitude_km"][nodes]
        scaled = weight * np.exp(-climb_km / layers["scale_height_km"][first:].take(nodes, axis=1))
        density += scaled * layers["density_g_m3"][first:].take(nodes, axis=1)
        content += scaled * layers["content_kg_m2"][first:].take(nodes, axis=1)
    return density, content
