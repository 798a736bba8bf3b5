"""The place that the Map page answers for."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.geo.places import cities

Bounds = tuple[float, float, float, float]  # south, west, north, east


class Point(NamedTuple):
    lat_deg: float
    lon_deg: float
    altitude_m: float | None = None
    name: str | None = None

    @property
    def bounds(self) -> Bounds:
        return self.lat_deg, self.lon_deg, self.lat_deg, self.lon_deg

    def frame(self) -> pd.DataFrame:
        numbers = {
            name: np.array([getattr(self, name)], float) for name in ("lat_deg", "lon_deg", "altitude_m")
        }
        return pd.DataFrame(numbers | {"name": pd.array([self.name], dtype="str")})


def seat(row: int) -> Point:
    return Point(float(cities()["lat_deg"].iat[row]), float(cities()["lon_deg"].iat[row]))
