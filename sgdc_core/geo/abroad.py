"""Another country's land, as against the sea."""

import json
from functools import cache

import shapely

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.datafiles import MAP_DIR
from sgdc_core.geo.shapes import touches

MAPPED_BOX = shapely.box(-120, -60, 10, 35)  # the part of the world whose countries are in the base map
_COAST_ERROR_DEG = 0.05  # the countries' outlines are coarse, and would leave a port at sea


@cache
def _other_countries() -> shapely.Geometry:
    features = json.loads((MAP_DIR / "basemap.json").read_bytes())["features"]
    countries = [each for each in features if each["properties"]["kind"] == "country"]
    outlines = [
        shapely.geometry.shape(each["geometry"])
        for each in countries
        if each["properties"]["name"] != "Brazil"
    ]
    return shapely.multipolygons(shapely.get_parts(outlines))


def is_abroad(lat_deg: FloatArray, lon_deg: FloatArray) -> BoolArray:
    """Whether each of some points outside Brazil is in another country. Beyond the base map, all are."""
    on_land = touches(_other_countries(), lat_deg, lon_deg, _COAST_ERROR_DEG)
    return on_land | ~touches(MAPPED_BOX, lat_deg, lon_deg)
