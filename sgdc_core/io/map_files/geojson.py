"""GeoJSON, in degrees or in the system that its `crs` names."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_row_count
from sgdc_core.io.map_files.feature import Feature, Layer, feature_of
from sgdc_core.io.map_files.projection import check_degrees, conversion_notices, in_degrees, needs_converting

_SHAPES = ("Point", "LineString", "Polygon")
GEOMETRIES = (*_SHAPES, *(f"Multi{shape}" for shape in _SHAPES), "GeometryCollection")
_MAX_CORNER_DEPTH = 4
_NUMBER = re.compile(r" *[-+]?\d{1,12}(?:[.,]\d{1,20})? *", re.ASCII)


def _feature(feature: Any) -> Feature:
    if not isinstance(feature, dict):
        return feature_of(None, {})
    given = feature.get("properties")
    properties = dict(given) if isinstance(given, dict) else {}
    if feature.get("id") is not None and properties.setdefault("id", feature["id"]) != feature["id"]:
        properties.setdefault("feature_id", feature["id"])
    return feature_of(feature.get("geometry", feature), properties)


def _as_numbers(value: Any, depth: int = 0) -> Any:
    """Some files write their coordinates as text."""
    if isinstance(value, list) and depth < _MAX_CORNER_DEPTH:
        return [_as_numbers(each, depth + 1) for each in value]
    return float(value.replace(",", ".")) if isinstance(value, str) and _NUMBER.fullmatch(value) else value


def _first_corners(features: list[Feature]) -> Iterator[float]:
    for feature in features:
        corner: Any = feature.points or feature.lines or feature.polygons
        for _ in range(_MAX_CORNER_DEPTH):
            if isinstance(corner, list) and corner:
                corner = corner[0]
        if isinstance(corner := _as_numbers(corner), int | float):
            yield corner


def _geometry(feature: Feature) -> shapely.Geometry | None:
    kinds = zip(_SHAPES, (feature.points, feature.lines, feature.polygons), strict=True)
    parts = [{"type": kind, "coordinates": _as_numbers(each)} for kind, shapes in kinds for each in shapes]
    try:
        return shapely.from_geojson(json.dumps({"type": "GeometryCollection", "geometries": parts}))
    except (shapely.errors.ShapelyError, RecursionError):
        return None


def _system(crs: Any) -> str | None:
    """A `crs` that links to its definition is only quoted, in the refusal."""
    stated = crs.get("properties", crs) if isinstance(crs, dict) else crs
    if isinstance(stated, dict):
        stated = f"EPSG:{stated['code']}" if "code" in stated else stated.get("name", stated)
    return json.dumps(stated).strip('"') if crs else None


def in_system(features: list[Feature], system: str | None) -> Iterator[Feature]:
    """In degrees, from that system."""
    if not needs_converting(system):
        check_degrees(_first_corners(features), system)
        return iter(features)
    geometries = np.array(list(map(_geometry, features)), dtype=object)
    return in_degrees(geometries, (feature.properties for feature in features), system)


def geojson_layer(document: Any) -> Layer | None:
    """None if the document is other JSON."""
    first = document[0] if isinstance(document, list) and document else document
    kind = first.get("type") if isinstance(first, dict) else None
    if kind == "Topology":
        raise InputError("file.foreign", kind="TopoJSON")
    if kind not in ("FeatureCollection", "Feature", *GEOMETRIES) or (
        kind in GEOMETRIES and "coordinates" not in first and "geometries" not in first
    ):
        return None
    members: list[Any] = []
    for each in document if isinstance(document, list) else [document]:
        is_collection = isinstance(each, dict) and each.get("type") == "FeatureCollection"
        if is_collection and not isinstance(each.get("features"), list):
            raise InputError("file.not_geojson")
        members += each["features"] if is_collection else [each]
    check_row_count(len(members))
    system = _system(first.get("crs"))

    return Layer(
        "", lambda: in_system(list(map(_feature, members)), system), notices=conversion_notices(system)
    )
