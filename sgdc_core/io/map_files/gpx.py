"""GPX: waypoints, and routes and tracks, of which a closed one is an outline."""

import re
from collections.abc import Iterator
from functools import partial

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_row_count
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.io.map_files.gdal import gdal_layers

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_DECIMAL_COMMA = re.compile(r"""((?:\bl(?:at|on)\s*=\s*["']|<ele>)\s*[-+]?\d+),(?=\d)""")
_LAYERS = ("waypoints", "routes", "tracks")  # GDAL also lists the corners of the last two as points


def is_gpx(text: str) -> bool:
    return bool(re.search(r"<gpx[\s>]", text[:2000]))


def _features(layer: Layer) -> Iterator[Feature]:
    """Without the twenty standard fields that most files leave empty."""
    for feature in layer.features():
        properties = {name: value for name, value in feature.properties.items() if value is not None}
        height_m = properties.pop("ele", 0)
        closed = [[line] for line in feature.lines if len(line) > 3 and line[0] == line[-1]]
        yield Feature(
            properties,
            [[*point[:2], height_m] for point in feature.points],
            closed,
            [] if closed else feature.lines,
        )


def gpx_layers(text: str) -> list[Layer]:
    if "<!ENTITY" in text:
        raise InputError("file.entities")
    check_row_count(text.count("<wpt"))
    text = _DECIMAL_COMMA.sub(r"\1.", text)  # GDAL would stop at the comma, and say nothing
    declared = _DECLARATION.match(text)
    utf8 = '<?xml version="1.0" encoding="UTF-8"?>' + text[declared.end() if declared else 0 :]
    return [
        layer._replace(features=partial(_features, layer))
        for layer in gdal_layers(utf8.encode(), "GPX", "GPX")
        if layer.name in _LAYERS
    ]
