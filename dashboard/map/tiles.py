"""Street and satellite tiles. They come from outside, so none is fetched until the visitor asks."""

import os
from typing import NamedTuple


class Tiles(NamedTuple):
    url: str
    credit: str
    finest_zoom: int = 17
    credit_url: str = ""


def tile_sources() -> dict[str, Tiles]:
    sources = {
        "streets": Tiles(
            "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
            "© OpenStreetMap contributors (ODbL, openstreetmap.org/copyright)",
            credit_url="https://www.openstreetmap.org/copyright",
        ),
        "satellite": Tiles(
            "https://tiles.maps.eox.at/wmts/1.0.0/s2cloudless_3857/default/g/{z}/{y}/{x}.jpg",
            "Sentinel-2 cloudless - https://s2maps.eu by EOX IT Services GmbH "
            "(Contains modified Copernicus Sentinel data 2016 & 2017), CC BY 4.0",
            14,
            "https://s2maps.eu",
        ),
    }
    if url := os.environ.get("SGDC_TILE_URL"):
        sources["team"] = Tiles(url, os.environ.get("SGDC_TILE_CREDIT", ""))
    return sources
