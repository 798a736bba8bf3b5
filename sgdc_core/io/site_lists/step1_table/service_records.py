"""The answers of two map services, whose JSON records have their shapes in forms of their own."""

from collections.abc import Iterator
from typing import Any

from sgdc_core.io.files import check_row_count
from sgdc_core.io.map_files.feature import Feature, Layer, feature_of
from sgdc_core.io.map_files.geojson import in_system
from sgdc_core.io.map_files.projection import conversion_notices
from sgdc_core.io.site_lists.step1_table.json_records import flat
from sgdc_core.language import Message
from sgdc_core.numerals import cell_text

_OSM_TYPES = ("node", "way", "relation", "area")
_OSM_SHAPE_KEYS = ("lat", "lon", "center", "geometry", "bounds", "nodes", "members")
_ESRI_SHAPES = {"points": "MultiPoint", "paths": "MultiLineString", "rings": "MultiLineString"}
_FIRST_ESRI_CODE = 33_000  # those below are EPSG's


def _objects(value: Any) -> list[dict[str, Any]]:
    """The objects in a JSON list. Empty for any other value."""
    if not isinstance(value, list):
        return []
    return [each for each in value if isinstance(each, dict)]


def _position(point: Any) -> list[Any]:
    """An OpenStreetMap object's longitude and latitude. Empty if it lacks either."""
    if isinstance(point, dict) and "lat" in point and "lon" in point:
        return [point["lon"], point["lat"]]
    return []


def _node_ids(element: dict[str, Any]) -> list[str]:
    ids = element.get("nodes")
    return list(map(cell_text, ids)) if isinstance(ids, list) else []


def _box_outline(box: dict[str, Any]) -> list[list[Any]]:
    west = box.get("minlon")
    east = box.get("maxlon")
    south = box.get("minlat")
    north = box.get("maxlat")
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def _osm_lines(element: dict[str, Any], nodes: dict[str, list[Any]]) -> list[list[Any]]:
    """The lines of a way or a relation: from its geometry, its members or its nodes, else from its bounds."""
    lines = []
    for holder in (element, *_objects(element.get("members"))):
        lines.append([_position(point) for point in _objects(holder.get("geometry"))])
    lines.append([nodes[node_id] for node_id in _node_ids(element) if node_id in nodes])
    lines = [line for line in lines if len(line) > 1]
    if lines:
        return lines[:1] if "geometry" in element else lines
    box = element.get("bounds")
    return [_box_outline(box)] if isinstance(box, dict) else []


def _osm_feature(element: dict[str, Any], nodes: dict[str, list[Any]]) -> Feature:
    """The element as a point if it has a position or a centre, else as lines."""
    properties = flat({name: value for name, value in element.items() if name not in _OSM_SHAPE_KEYS})
    point = _position(element) or _position(element.get("center"))
    if point:
        return Feature(properties, [point], [], [])
    return Feature(properties, [], [], _osm_lines(element, nodes))


def _overpass_layer(elements: list[dict[str, Any]]) -> Layer:
    """The elements as a layer. A node with no tags that is a corner of a way is no site, and is left out."""
    corner_ids = set()
    for element in elements:
        corner_ids.update(_node_ids(element))
    nodes = {}
    sites = []
    for element in elements:
        position = _position(element)
        if position and "id" in element:
            node_id = cell_text(element["id"])
            nodes[node_id] = position
            if node_id in corner_ids and not element.get("tags"):
                continue
        sites.append(element)
    left_out = len(elements) - len(sites)
    notices = [Message("notice.corners", count=left_out)] if left_out else []
    return Layer("", lambda: (_osm_feature(site, nodes) for site in sites), notices=notices)


def _esri_system(reference: Any) -> str | None:
    """The coordinate system that a `spatialReference` names, as a code or a definition. None if none."""
    if not isinstance(reference, dict):
        return None
    code = cell_text(reference.get("latestWkid") or reference.get("wkid"))
    if code.isdecimal() and len(code) < 7:
        authority = "ESRI" if int(code) >= _FIRST_ESRI_CODE else "EPSG"
        return f"{authority}:{code}"
    return str(code or reference.get("wkt") or "") or None


def _esri_feature(record: dict[str, Any]) -> Feature:
    shape = record["geometry"] if isinstance(record.get("geometry"), dict) else {}
    for name, kind in _ESRI_SHAPES.items():
        if name in shape:
            properties = flat({"attributes": record.get("attributes")})
            return feature_of({"type": kind, "coordinates": shape[name]}, properties)
    point = [] if shape.get("x") in (None, "NaN") else [shape["x"], shape.get("y")]
    return feature_of({"type": "Point", "coordinates": point}, flat(record))


def _first_esri_system(document: dict[str, Any], records: list[dict[str, Any]]) -> str | None:
    """The coordinate system that the document states, else one that its first geometries state."""
    geometries = _objects([record.get("geometry") for record in records[:100]])
    for holder in (document, *geometries):
        system = _esri_system(holder.get("spatialReference"))
        if system:
            return system
    return None


def _esri_layer(document: dict[str, Any], records: list[dict[str, Any]]) -> Layer:
    """The records as a layer, with a notice if they are only the first page of the answer."""
    system = _first_esri_system(document, records)
    notices = conversion_notices(system)
    if document.get("exceededTransferLimit"):
        notices.append(Message("notice.first_page"))

    def features() -> Iterator[Feature]:
        return in_system(list(map(_esri_feature, records)), system)

    return Layer("", features, notices=notices)


def service_layer(document: Any) -> Layer | None:
    """The layer in an answer from OpenStreetMap's Overpass or from ArcGIS. None for any other document."""
    if not isinstance(document, dict):
        return None
    elements = _objects(document.get("elements"))
    records = _objects(document.get("features"))
    check_row_count(len(elements) + len(records))
    if elements and elements[0].get("type") in _OSM_TYPES:
        return _overpass_layer(elements)
    if records and "attributes" in records[0] and any("geometry" in record for record in records):
        return _esri_layer(document, records)
    return None
