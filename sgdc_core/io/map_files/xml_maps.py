"""The map formats that are XML."""

from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.map_files.gpx import gpx_layers, is_gpx
from sgdc_core.io.map_files.kml import kml_layer


def xml_layers(text: str) -> list[Layer] | None:
    """The layers of a GPX or KML text. None if the text is not XML."""
    if not text[:1000].lstrip().startswith("<"):
        return None
    return gpx_layers(text) if is_gpx(text) else [kml_layer([text])]
