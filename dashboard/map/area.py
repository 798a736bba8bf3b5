"""The Brazil page's map: the classes of the land, with the area outlined."""

import base64
import io
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from dashboard import ui
from dashboard.i18n import lang, t, words
from dashboard.map.frame import show_map
from dashboard.map.scene import Scene, base_scene, legend_key
from sgdc_core.country.area import Area, mainland
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.places import state_outlines
from sgdc_core.geo.shapes import rings
from sgdc_core.report.area_map import land_image, land_keys
from sgdc_core.words.area_sentences import map_title


@cache
def _outline(uf: str) -> dict[str, Any]:
    """A state's rings, as flat lists of latitude and longitude, and the bounds that frame it."""
    west, south, east, north = mainland(uf).bounds
    shape = state_outlines()[uf].simplify((east - west) / 1500)
    flat_rings = [np.round(ring[:, ::-1], 3).ravel().tolist() for ring in rings(shape)]
    return {"rings": flat_rings, "bounds": [[south, west], [north, east]]}


def _image(area: Area) -> str:
    """The classes as a PNG data URI."""
    png = io.BytesIO()
    land_image(area).save(png, "PNG")
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"


def area_map(area: Area, on_click: Callable[[dict[str, Any]], None]) -> None:
    """Draw the map. It has no beams, since it is about the climate."""
    keys = [legend_key("swatch", key.color, key.label) for key in land_keys(area, lang())]
    scene: Scene = base_scene([{} for _ in area.setup.layout.beams]) | {
        "beams": [],
        "gateways": [],
        "ofAreas": True,
        "outline": _outline(area.uf) if area.uf else None,
        "heat": {"image": _image(area), "bounds": brazil_grid().bounds},
        "legend": {"title": t("country.legend"), "keys": keys},
        "caption": ui.caption(words(map_title(area)), file_title=t("named.map")),
    }
    show_map("area", scene, on_click)
