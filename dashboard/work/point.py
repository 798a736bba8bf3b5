"""The place that the Map page answers for."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.geo.places import cities

Bounds = tuple[float, float, float, float]  # south, west, north, east


class Point(NamedTuple):
    """A position, with the altitude and the name that the user gave it, if any."""

    lat_deg: float
    lon_deg: float
    altitude_m: float | None = None
    name: str | None = None

    @property
    def bounds(self) -> Bounds:
        """The bounds that hold this point alone."""
        return self.lat_deg, self.lon_deg, self.lat_deg, self.lon_deg

    def frame(self) -> pd.DataFrame:
        """The point as a list of one site."""
        return pd.DataFrame(
            {
                "lat_deg": np.array([self.lat_deg], float),
                "lon_deg": np.array([self.lon_deg], float),
                "altitude_m": np.array([self.altitude_m], float),
                "name": pd.array([self.name], dtype="str"),
            }
        )


def seat(row: int) -> Point:
    """The position of the municipal seat in this row of `cities()`."""
    return Point(float(cities()["lat_deg"].iat[row]), float(cities()["lon_deg"].iat[row]))
