"""Street and satellite tiles. They come from outside, so none is fetched until the visitor asks."""

import os
from typing import NamedTuple


class Tiles(NamedTuple):
    """A tile server's address, and the credit that it asks for."""

    url: str
    credit: str
    finest_zoom: int = 17
    credit_url: str = ""


def tile_sources() -> dict[str, Tiles]:
    """The tile servers by name, with the team's own if SGDC_TILE_URL gives one."""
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
            finest_zoom=14,
            credit_url="https://s2maps.eu",
        ),
    }
    url = os.environ.get("SGDC_TILE_URL")
    if url:
        sources["team"] = Tiles(url, os.environ.get("SGDC_TILE_CREDIT", ""))
    return sources
