"""Build data/magnetic.npz from every World Magnetic Model that pygeomag has. It takes one point at a time."""

from itertools import count, pairwise

import numpy as np
from numpy.polynomial import chebyshev
from pygeomag import GeoMag

from scripts.sources import DATA
from sgdc_core.arrays import FloatArray
from sgdc_core.geo.magnetic import DEGREE, LAT_EDGES_DEG, LON_EDGES_DEG, MODEL_YEARS

FIRST_YEAR = 2010
_NODES = chebyshev.chebpts1(DEGREE + 1)


def _tile(model: GeoMag, year: int, lat_span: tuple[int, int], lon_span: tuple[int, int]) -> FloatArray:
    up, across = (axis.ravel() for axis in np.meshgrid(_NODES, _NODES))
    points = zip(np.interp(up, (-1, 1), lat_span), np.interp(across, (-1, 1), lon_span), strict=True)
    fields = [model.calculate(float(lat), float(lon), 0, year) for lat, lon in points]
    terms = chebyshev.chebvander2d(up, across, (DEGREE, DEGREE))
    series = np.linalg.solve(terms, [(field.x, field.y) for field in fields])
    return series.T.reshape(2, DEGREE + 1, DEGREE + 1)


def _globe(model: GeoMag, year: int) -> FloatArray:
    rows, columns = (list(pairwise(edges.tolist())) for edges in (LAT_EDGES_DEG, LON_EDGES_DEG))
    return np.array([[_tile(model, year, lat, lon) for lon in columns] for lat in rows])


def main() -> None:
    models = {}
    for first in count(FIRST_YEAR, MODEL_YEARS):
        model = GeoMag(base_year=first)
        try:
            start = _globe(model, first)
        except ValueError:  # it has none for these years
            break
        models[str(first)] = np.array([start, _globe(model, first + 1) - start])
    np.savez_compressed(DATA / "magnetic.npz", allow_pickle=False, **models)


if __name__ == "__main__":
    main()
