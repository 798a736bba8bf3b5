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
    """A GeoJSON feature or bare geometry as a `Feature`.

    Its id becomes the property "id", or "feature_id" if it has a different "id" already.
    """
    if not isinstance(feature, dict):
        return feature_of(None, {})
    given = feature.get("properties")
    properties = dict(given) if isinstance(given, dict) else {}
    feature_id = feature.get("id")
    if feature_id is not None:
        properties.setdefault("id", feature_id)
        if properties["id"] != feature_id:
            properties.setdefault("feature_id", feature_id)
    return feature_of(feature.get("geometry", feature), properties)


def _as_numbers(value: Any, depth: int = 0) -> Any:
    """The coordinates, with those written as text, as in some files, turned into numbers."""
    if isinstance(value, list) and depth < _MAX_CORNER_DEPTH:
        return [_as_numbers(each, depth + 1) for each in value]
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        return float(value.replace(",", "."))
    return value


def _first_coordinates(features: list[Feature]) -> Iterator[float]:
    """The first coordinate of each feature that has one."""
    for feature in features:
        first: Any = feature.points or feature.lines or feature.polygons
        for _ in range(_MAX_CORNER_DEPTH):
            if isinstance(first, list) and first:
                first = first[0]
        coordinate = _as_numbers(first)
        if isinstance(coordinate, int | float):
            yield coordinate


def _geometry(feature: Feature) -> shapely.Geometry | None:
    """All the feature's shapes as one collection. None if any is malformed."""
    parts = []
    for kind, shapes in zip(_SHAPES, (feature.points, feature.lines, feature.polygons), strict=True):
        for shape in shapes:
            parts.append({"type": kind, "coordinates": _as_numbers(shape)})
    try:
        return shapely.from_geojson(json.dumps({"type": "GeometryCollection", "geometries": parts}))
    except (shapely.errors.ShapelyError, RecursionError):
        return None


def _system(crs: Any) -> str | None:
    """The coordinate system that a `crs` member names, or None if there is none.

    A `crs` that links to its definition is only quoted, in the refusal.
    """
    if not crs:
        return None
    stated = crs.get("properties", crs) if isinstance(crs, dict) else crs
    if isinstance(stated, dict):
        stated = f"EPSG:{stated['code']}" if "code" in stated else stated.get("name", stated)
    return json.dumps(stated).strip('"')


def in_system(features: list[Feature], system: str | None) -> Iterator[Feature]:
    """The features, whose coordinates are in that system, converted to degrees."""
    if not needs_converting(system):
        check_degrees(_first_coordinates(features), system)
        return iter(features)
    geometries = np.array(list(map(_geometry, features)), dtype=object)
    return in_degrees(geometries, (feature.properties for feature in features), system)


def _is_geojson(value: Any) -> bool:
    """Whether the value is a collection, a feature or a geometry. Raises InputError for TopoJSON."""
    if not isinstance(value, dict):
        return False
    kind = value.get("type")
    if kind == "Topology":
        raise InputError("file.foreign", kind="TopoJSON")
    if kind in GEOMETRIES:
        return "coordinates" in value or "geometries" in value
    return kind in ("FeatureCollection", "Feature")


def _members(objects: list[Any]) -> list[Any]:
    """The objects, with each FeatureCollection replaced by its features."""
    members = []
    for each in objects:
        is_collection = isinstance(each, dict) and each.get("type") == "FeatureCollection"
        if not is_collection:
            members.append(each)
        elif isinstance(each.get("features"), list):
            members.extend(each["features"])
        else:
            raise InputError("file.not_geojson")
    return members


def geojson_layer(document: Any) -> Layer | None:
    """The features of a GeoJSON object, or of a list of them, as one layer. None for other JSON."""
    objects = document if isinstance(document, list) else [document]
    if not objects or not _is_geojson(objects[0]):
        return None
    members = _members(objects)
    check_row_count(len(members))
    system = _system(objects[0].get("crs"))

    def features() -> Iterator[Feature]:
        return in_system(list(map(_feature, members)), system)

    return Layer("", features, notices=conversion_notices(system))
