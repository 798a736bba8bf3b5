"""A site's point from a shape: a map file's feature, or WKT, hexadecimal WKB or GeoJSON in a cell."""

import re
from typing import Any, NamedTuple

import numpy as np
import shapely

from sgdc_core.arrays import FloatArray
from sgdc_core.errors import InputError
from sgdc_core.geo.shapes import largest_part
from sgdc_core.io.json_text import parse_json
from sgdc_core.io.map_files.feature import Feature, feature_of
from sgdc_core.io.map_files.projection import needs_converting, transformer_from
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.remarks import Remark, converted

INSIDE_AREA = converted(Message("converted.inside"))
FIRST_POINT = converted(Message("converted.first_point"))
# Collections are left out: GEOS follows their nesting to any depth.
_WKT = re.compile(
    r"(?:SRID=(?P<srid>\d{1,6});\s?)?(?P<shape>(?:MULTI)?(?:POINT|POLYGON|LINESTRING)\s?Z?M?\s?(?:\(|EMPTY$))",
    re.I,
)
_WKB_POINT = re.compile(r"0101000[08]?[0-9A-F]{33,66}", re.I)
_ODK_SHAPE = re.compile(r"(?:-?\d+\.\d+ -?\d+\.\d+ -?[\d.]+ [\d.]+; ?){3}")  # latitude first
_GEOJSON = re.compile(r"""\{.{0,80}["']coordinates["']""", re.DOTALL)
_AS_JSON = str.maketrans("'()", '"[]')  # from the way that Python prints a dictionary
_MALFORMED = (TypeError, ValueError, LookupError, OverflowError, shapely.errors.ShapelyError)


class Point(NamedTuple):
    """The point that stands for a shape, in degrees or in projected metres."""

    x: float
    y: float
    remark: Remark | None  # how it was come by


def is_shape(text: str) -> bool:
    """Whether a cell looks like WKT, a WKB point, GeoJSON or an ODK shape."""
    return bool(
        _WKT.match(text) or _WKB_POINT.fullmatch(text) or _GEOJSON.match(text) or _ODK_SHAPE.match(text)
    )


def _point_inside(area: shapely.Geometry) -> list[float]:
    """The x and y of its largest part's centre, or of another point if that is outside, as in a crescent."""
    largest = largest_part(area)
    point = shapely.transform(largest.centroid, lambda position: position.round(7))
    if not largest.contains(point):
        point = largest.representative_point()
    return shapely.get_coordinates(point)[0].round(7).tolist()


def _corners(line: list[Any]) -> FloatArray:
    """The x and y of each corner of a line."""
    return np.array([corner[:2] for corner in line], dtype=float)


def _area(feature: Feature) -> shapely.Geometry:
    """The feature's polygons, or else the area within its lines."""
    if not feature.polygons:
        lines = [_corners(line) for line in feature.lines]
        return _enclosed(shapely.MultiLineString(lines))
    polygons = []
    for rings in feature.polygons:
        outer, *holes = [_corners(ring) for ring in rings]
        polygons.append(shapely.Polygon(outer, holes))
    return shapely.MultiPolygon(polygons)


def _enclosed(lines: shapely.Geometry) -> shapely.Geometry:
    """The area within lines that close, alone or end to end."""
    parts = shapely.get_parts(lines)
    area = shapely.MultiPolygon(list(shapely.polygonize(parts).geoms))
    if area.is_empty:  # or one that closes and crosses itself
        rings = [line for line in parts if line.is_closed and len(line.coords) > 3]
        area = shapely.MultiPolygon([shapely.Polygon(ring.coords) for ring in rings])
    if area.is_empty:
        raise InputError("invalid.not_a_point")
    return area


def _first_point(points: list[Any]) -> tuple[list[Any], Remark | None]:
    """The first point as it is written, with a remark if the others differ from it."""
    first = points[0]
    if not isinstance(first, list) or len(first) < 2:
        raise InputError("invalid.not_a_point")
    if len(first) > 3 and "." not in f"{first[0]}{first[1]}":
        written = ",".join(str(number) for number in first[:6])
        raise InputError("invalid.decimal_commas", value=excerpt(written))
    has_others = any(point != first for point in points)
    remark = FIRST_POINT if has_others else None
    return first[:3], remark


def position_of(feature: Feature) -> tuple[list[Any], Remark | None]:
    """The feature's first point as it is written, else one inside its area, and how it was come by.

    A feature with no shape has an empty position.
    """
    if feature.points:
        return _first_point(feature.points)
    if not feature.polygons and not feature.lines:
        return [], None
    try:
        with np.errstate(all="ignore"):
            return _point_inside(_area(feature)), INSIDE_AREA
    except InputError:
        raise
    except _MALFORMED:
        raise InputError("invalid.bad_outline" if feature.polygons else "invalid.not_a_point") from None


def _point_of(geometry: shapely.Geometry) -> Point | None:
    """The geometry's first point, else one inside its area. None if it is empty."""
    if geometry.is_empty:
        return None
    if "Point" in geometry.geom_type:
        corners = shapely.get_coordinates(geometry)
        x, y = corners[0].tolist()
        return Point(x, y, FIRST_POINT if (corners != corners[0]).any() else None)
    area = geometry if "Polygon" in geometry.geom_type else _enclosed(geometry)
    x, y = _point_inside(area)
    return Point(x, y, INSIDE_AREA)


def _point_of_geojson(text: str) -> Point | None:
    """The point of a GeoJSON geometry, which may be in Python's single quotes. None if it is empty."""
    if '"' not in text:
        text = text.translate(_AS_JSON)
    position, remark = position_of(feature_of(parse_json(text), {}))
    if not position:
        return None
    return Point(float(position[0]), float(position[1]), remark)


def _point_of_odk_shape(text: str) -> Point | None:
    corners = []
    for corner in text.strip("; ").split(";"):
        lat_and_lon = corner.split()[:2]
        corners.append(lat_and_lon[::-1])
    return _point_of(shapely.LineString(_corners(corners)))


def _point_and_srid(text: str) -> tuple[Point | None, int]:
    """The shape's point as it is written, and the EPSG code of its system, or 0 if it states none."""
    if match := _WKT.match(text):
        wkt = text[match.start("shape") :].replace("\xa0", " ")
        return _point_of(shapely.from_wkt(wkt)), int(match["srid"] or 0)
    if _WKB_POINT.fullmatch(text):
        geometry = shapely.from_wkb(text)
        return _point_of(geometry), int(shapely.get_srid(geometry))
    if _ODK_SHAPE.match(text):
        return _point_of_odk_shape(text), 0
    if _GEOJSON.match(text):
        return _point_of_geojson(text), 0
    raise ValueError


def parse_shape(text: str) -> Point | None:
    """The point that stands for a cell's shape, or None for an empty shape. Raises InputError for no shape.

    It is in degrees if the text states its system, else as it is written.
    """
    try:
        with np.errstate(all="ignore"):
            point, srid = _point_and_srid(text)
    except InputError:
        raise
    except _MALFORMED:
        raise InputError("invalid.not_a_shape", value=excerpt(text)) from None
    system = f"EPSG:{srid}"
    if point and srid and needs_converting(system):
        x, y = transformer_from(system).transform(point.x, point.y)
        return point._replace(x=round(x, 7), y=round(y, 7))
    return point
