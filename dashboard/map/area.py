"""The Brazil page's scene: the hours down in a year, with the area outlined."""

from functools import cache
from typing import Any

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.map.scene import Scene, drawn, with_layer
from sgdc_core.country.area import Area, mainland
from sgdc_core.geo.places import state_outlines
from sgdc_core.words.area_sentences import map_title


@cache
def _outline(uf: str) -> dict[str, Any]:
    """A state's shape, and the bounds that frame it."""
    west, south, east, north = mainland(uf).bounds
    return {
        "shape": drawn(state_outlines()[uf], (east - west) / 1500),
        "bounds": [[south, west], [north, east]],
    }


def area_scene(area: Area) -> Scene:
    """The map. It has no beams, since it is about the climate."""
    return with_layer("hours", with_beams=False) | {
        "outline": _outline(area.uf) if area.uf else None,
        "caption": ui.caption(words(map_title(area)), file_title=t("named.map")),
    }
