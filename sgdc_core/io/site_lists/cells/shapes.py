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


class Point(NamedTuple):
    x: float
    y: float
    remark: Remark | None  # how it was come by


def is_shape(text: str) -> bool:
    return bool(
        _WKT.match(text) or _WKB_POINT.fullmatch(text) or _GEOJSON.match(text) or _ODK_SHAPE.match(text)
    )


def _inside(area: shapely.Geometry) -> shapely.Point:
    """The centre of its largest part, unless that falls outside, as in a crescent."""
    largest = largest_part(area)
    centre = shapely.transform(largest.centroid, lambda position: position.round(7))
    return centre if largest.contains(centre) else largest.representative_point()


def _corners(line: list[Any]) -> FloatArray:
    return np.array([corner[:2] for corner in line], dtype=float)


def _area(polygons: list[Any]) -> shapely.Geometry:
    rings = (map(_corners, rings) for rings in polygons)
    return shapely.MultiPolygon([shapely.Polygon(outer, holes) for outer, *holes in rings])


_MALFORMED = (TypeError, ValueError, LookupError, OverflowError, shapely.errors.ShapelyError)


def _enclosed(lines: shapely.Geometry) -> shapely.Geometry:
    """The area within lines that close, alone or end to end."""
    area = shapely.MultiPolygon(list(shapely.polygonize(shapely.get_parts(lines)).geoms))
    if area.is_empty:  # or one that closes and crosses itself
        rings = [line for line in shapely.get_parts(lines) if line.is_closed and len(line.coords) > 3]
        area = shapely.MultiPolygon([shapely.Polygon(ring.coords) for ring in rings])
    if area.is_empty:
        raise InputError("invalid.not_a_point")
    return area


def position_of(feature: Feature) -> tuple[list[Any], Remark | None]:
    """The feature's first point as it is written, else one inside its area, and how it was come by.

    A feature with no shape has an empty position.
    """
    if points := feature.points:
        if not isinstance(points[0], list) or len(points[0]) < 2:
            raise InputError("invalid.not_a_point")
        if len(points[0]) > 3 and "." not in "".join(map(str, points[0][:2])):
            raise InputError("invalid.decimal_commas", value=excerpt(",".join(map(str, points[0][:6]))))
        return points[0][:3], FIRST_POINT if any(each != points[0] for each in points) else None
    if not feature.polygons and not feature.lines:
        return [], None
    try:
        with np.errstate(all="ignore"):
            lines = map(_corners, feature.lines)
            area = (
                _area(feature.polygons)
                if feature.polygons
                else _enclosed(shapely.MultiLineString(list(lines)))
            )
            return shapely.get_coordinates(_inside(area))[0].round(7).tolist(), INSIDE_AREA
    except InputError:
        raise
    except _MALFORMED:
        raise InputError("invalid.bad_outline" if feature.polygons else "invalid.not_a_point") from None


def _point_of(geometry: shapely.Geometry) -> Point | None:
    if geometry.is_empty:
        return None
    if "Point" in geometry.geom_type:
        corners = shapely.get_coordinates(geometry)
        x, y = corners[0].tolist()
        return Point(x, y, FIRST_POINT if (corners != corners[0]).any() else None)
    area = geometry if "Polygon" in geometry.geom_type else _enclosed(geometry)
    x, y = shapely.get_coordinates(_inside(area))[0].round(7).tolist()
    return Point(x, y, INSIDE_AREA)


def _point_of_geojson(text: str) -> Point | None:
    """The point of a GeoJSON geometry, which may be in Python's single quotes. None if it is empty."""
    if '"' not in text:
        text = text.translate(_AS_JSON)
    position, remark = position_of(feature_of(parse_json(text), {}))
    if not position:
        return None
    return Point(float(position[0]), float(position[1]), remark)


def parse_shape(text: str) -> Point | None:
    """In degrees if the text states its system, else as it is written. None for an empty shape."""
    srid, point = 0, None
    try:
        with np.errstate(all="ignore"):
            if match := _WKT.match(text):
                plain = text[match.start("shape") :].replace("\xa0", " ")
                srid, point = int(match["srid"] or 0), _point_of(shapely.from_wkt(plain))
            elif _WKB_POINT.fullmatch(text):
                geometry = shapely.from_wkb(text)
                srid, point = int(shapely.get_srid(geometry)), _point_of(geometry)
            elif _ODK_SHAPE.match(text):
                corners = _corners([corner.split()[1::-1] for corner in text.strip("; ").split(";")])
                point = _point_of(shapely.LineString(corners))
            elif _GEOJSON.match(text):
                point = _point_of_geojson(text)
            else:
                raise ValueError
    except InputError:
        raise
    except _MALFORMED:
        raise InputError("invalid.not_a_shape", value=excerpt(text)) from None
    if point and srid and needs_converting(system := f"EPSG:{srid}"):
        x, y = transformer_from(system).transform(point.x, point.y)
        return point._replace(x=round(x, 7), y=round(y, 7))
    return point
