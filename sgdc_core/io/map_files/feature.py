"""What a map file holds, whatever its format."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sgdc_core.io.json_text import as_cell
from sgdc_core.language import Message


class Feature(NamedTuple):
    """Positions are as the file has them, not yet checked: longitude, latitude and perhaps altitude."""

    properties: dict[str, Any]
    points: list[Any]
    polygons: list[Any]  # each a list of rings, the outer one first
    lines: list[Any]
    folders: tuple[str, ...] = ()  # the names of the KML document and folders around it, outermost first


class Layer(NamedTuple):
    name: str
    features: Callable[[], Iterator[Feature]]
    has_points: bool = True
    notices: Sequence[Message] = ()


def feature_of(geometry: Any, properties: dict[str, Any]) -> Feature:
    """From a GeoJSON geometry, however malformed."""
    shapes: dict[str, list[Any]] = {"Point": [], "Polygon": [], "LineString": []}
    pending = [geometry]
    for part in pending:
        if isinstance(part, dict):
            kind, content = str(part.get("type")), part.get("coordinates", part.get("geometries"))
            if isinstance(content, list) and content:
                parts = shapes.get(
                    kind.removeprefix("Multi"), pending if kind == "GeometryCollection" else []
                )
                parts.extend([content] if kind in shapes else content)
    cells = {as_cell(name): as_cell(value) for name, value in properties.items()}
    return Feature(cells, shapes["Point"], shapes["Polygon"], shapes["LineString"])
