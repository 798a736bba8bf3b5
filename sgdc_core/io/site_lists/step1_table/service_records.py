"""The answers of two map services, whose JSON records have their shapes in forms of their own."""

from collections.abc import Iterator
from typing import Any

from sgdc_core.io.cells import cell_text
from sgdc_core.io.files import check_row_count
from sgdc_core.io.map_files.feature import Feature, Layer, feature_of
from sgdc_core.io.map_files.geojson import in_system
from sgdc_core.io.map_files.projection import conversion_notices
from sgdc_core.io.site_lists.step1_table.json_records import flat
from sgdc_core.language import Message

_OSM_TYPES = ("node", "way", "relation", "area")
_ESRI_SHAPES = {"points": "MultiPoint", "paths": "MultiLineString", "rings": "MultiLineString"}
_FIRST_ESRI_CODE = 33_000  # those below are EPSG's


def _objects(value: Any) -> list[dict[str, Any]]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _corner(point: Any) -> list[Any]:
    return [point["lon"], point["lat"]] if isinstance(point, dict) and {"lat", "lon"} <= point.keys() else []


def _node_ids(element: dict[str, Any]) -> list[str]:
    ids = element.get("nodes")
    return list(map(cell_text, ids)) if isinstance(ids, list) else []


def _osm_feature(element: dict[str, Any], nodes: dict[str, list[Any]]) -> Feature:
    shaped = ("lat", "lon", "center", "geometry", "bounds", "nodes", "members")
    properties = flat({name: value for name, value in element.items() if name not in shaped})
    if point := _corner(element) or _corner(element.get("center")):
        return Feature(properties, [point], [], [])
    lines = [
        list(map(_corner, _objects(each.get("geometry"))))
        for each in (element, *_objects(element.get("members")))
    ]
    lines.append([nodes[each] for each in _node_ids(element) if each in nodes])
    if not (lines := [line for line in lines if len(line) > 1][: 1 if "geometry" in element else None]):
        box = element.get("bounds")
        corners = (("min", "min"), ("max", "min"), ("max", "max"), ("min", "max"), ("min", "min"))
        lines = (
            [[[box.get(f"{x}lon"), box.get(f"{y}lat")] for x, y in corners]] if isinstance(box, dict) else []
        )
    return Feature(properties, [], [], lines)


def _overpass_layer(elements: list[dict[str, Any]]) -> Layer:
    """A node with no tags that is a corner of a way is no site."""
    corners = {each for element in elements for each in _node_ids(element)}
    placed = [each for each in elements if "id" in each and _corner(each)]
    nodes = {cell_text(each["id"]): _corner(each) for each in placed}
    bare = {id(each) for each in placed if cell_text(each["id"]) in corners and not each.get("tags")}
    sites = [each for each in elements if id(each) not in bare]
    notices = [Message("notice.corners", count=len(bare))] if bare else []
    return Layer("", lambda: (_osm_feature(each, nodes) for each in sites), notices=notices)


def _esri_system(reference: Any) -> str | None:
    if not isinstance(reference, dict):
        return None
    code = cell_text(reference.get("latestWkid") or reference.get("wkid"))
    if code.isdecimal() and len(code) < 7:
        return f"{'ESRI' if int(code) >= _FIRST_ESRI_CODE else 'EPSG'}:{code}"
    return str(code or reference.get("wkt") or "") or None


def _esri_feature(record: dict[str, Any]) -> Feature:
    shape = record["geometry"] if isinstance(record.get("geometry"), dict) else {}
    for name, kind in _ESRI_SHAPES.items():
        if name in shape:
            return feature_of(
                {"type": kind, "coordinates": shape[name]}, flat({"attributes": record.get("attributes")})
            )
    point = [] if shape.get("x") in (None, "NaN") else [shape["x"], shape.get("y")]
    return feature_of({"type": "Point", "coordinates": point}, flat(record))


def _esri_layer(document: dict[str, Any], records: list[dict[str, Any]]) -> Layer:
    holders = [document, *_objects([record.get("geometry") for record in records[:100]])]
    system = next(filter(None, (_esri_system(each.get("spatialReference")) for each in holders)), None)
    notices = conversion_notices(system) + [Message("notice.first_page")] * bool(
        document.get("exceededTransferLimit")
    )

    def features() -> Iterator[Feature]:
        return in_system(list(map(_esri_feature, records)), system)

    return Layer("", features, notices=notices)


def service_layer(document: Any) -> Layer | None:
    """OpenStreetMap's Overpass, or ArcGIS. None for any other document."""
    if not isinstance(document, dict):
        return None
    elements, records = _objects(document.get("elements")), _objects(document.get("features"))
    check_row_count(len(elements) + len(records))
    if elements and elements[0].get("type") in _OSM_TYPES:
        return _overpass_layer(elements)
    if records and "attributes" in records[0] and any("geometry" in record for record in records):
        return _esri_layer(document, records)
    return None
