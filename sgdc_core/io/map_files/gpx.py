"""GPX: waypoints, and routes and tracks, of which a closed one is an outline."""

import re
from collections.abc import Iterator
from functools import partial

from sgdc_core.io.files import check_row_count, refuse_entities
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.io.map_files.gdal import gdal_layers

_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")  # it may name another encoding than the UTF-8 that GDAL gets
_DECIMAL_COMMA = re.compile(r"""((?:\bl(?:at|on)\s*=\s*["']|<ele>)\s*[-+]?\d+),(?=\d)""")
_LAYERS = ("waypoints", "routes", "tracks")  # GDAL also lists the corners of the last two as points


def _features(layer: Layer) -> Iterator[Feature]:
    """The layer's features, with heights on their points, and closed lines as polygons.

    Empty fields are left out: there are twenty standard ones that most files do not fill.
    """
    for feature in layer.features():
        properties = {name: value for name, value in feature.properties.items() if value is not None}
        height_m = properties.pop("ele", 0)
        points = [[*point[:2], height_m] for point in feature.points]
        polygons = [[line] for line in feature.lines if len(line) > 3 and line[0] == line[-1]]
        lines = [] if polygons else feature.lines
        yield Feature(properties, points, polygons, lines)


def gpx_layers(text: str) -> list[Layer] | None:
    """A layer each for the waypoints, the routes and the tracks that the file has. None if it is not GPX."""
    if not re.match(r"(?s)\s*(?:<.{0,2000})?<gpx[\s>]", text):
        return None
    refuse_entities(text)
    check_row_count(text.count("<wpt"))
    text = _DECIMAL_COMMA.sub(r"\1.", text)  # GDAL would stop at the comma, and say nothing
    layers = gdal_layers(_DECLARATION.sub("", text, count=1).encode(), "GPX", "GPX")
    return [layer._replace(features=partial(_features, layer)) for layer in layers if layer.name in _LAYERS]
