"""What a map file holds, whatever its format."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sgdc_core.io.json_text import as_cell
from sgdc_core.language import Message


class Feature(NamedTuple):
    """One thing on a map, with its properties and its shapes.

    Positions are as the file has them, not yet checked: longitude, latitude and perhaps altitude.
    """

    properties: dict[str, Any]
    points: list[Any]
    polygons: list[Any]  # each a list of rings, the outer one first
    lines: list[Any]
    folders: tuple[str, ...] = ()  # the names of the KML document and folders around it, outermost first


class Layer(NamedTuple):
    """A named set of features, which are read only when `features` is called."""

    name: str
    features: Callable[[], Iterator[Feature]]
    has_points: bool = True
    notices: Sequence[Message] = ()


def feature_of(geometry: Any, properties: dict[str, Any]) -> Feature:
    """The feature with these properties and the shapes of a GeoJSON geometry, however malformed."""
    shapes: dict[str, list[Any]] = {"Point": [], "Polygon": [], "LineString": []}
    pending = [geometry]  # grows by the members of each collection
    for part in pending:
        if not isinstance(part, dict):
            continue
        kind = str(part.get("type"))
        content = part.get("coordinates", part.get("geometries"))
        if not isinstance(content, list) or not content:
            continue
        single_kind = kind.removeprefix("Multi")
        if kind in shapes:
            shapes[kind].append(content)
        elif single_kind in shapes:
            shapes[single_kind].extend(content)
        elif kind == "GeometryCollection":
            pending.extend(content)
    cells = {as_cell(name): as_cell(value) for name, value in properties.items()}
    return Feature(cells, shapes["Point"], shapes["Polygon"], shapes["LineString"])
