"""From a file's rings and lines to the ground that they enclose."""

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import shapely

from sgdc_core.arrays import FloatArray
from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.orbit_view import HORIZON_ARC_DEG, SLOT_DEG, arc_and_bearing, at_arc, to_view
from sgdc_core.geo.shapes import polygons

# A line that is cut at the horizon loses its last step, and near there a small step covers much ground.
_NEAR_HORIZON_DEG = (HORIZON_ARC_DEG - 25, HORIZON_ARC_DEG + 3)
_HORIZON_STEP = np.radians(0.25)


class Enclosed(NamedTuple):
    area: shapely.Geometry
    other_side: shapely.Geometry | None = None  # a line that ends on the horizon has two sides
    gaps: int = 0  # lines that ended elsewhere, and were closed straight across


def _positions(ring: Any) -> FloatArray:
    try:
        positions = np.array([position[:2] for position in ring], dtype=float)
        if not (np.abs(positions) <= (360, 90)).all():
            raise ValueError
        positions[:, 0] = wrap_longitude(positions[:, 0])
    except (TypeError, ValueError, LookupError, OverflowError):
        raise InputError("beams.bad_shape") from None
    return positions


def _valid(outer: FloatArray, holes: Sequence[FloatArray] = ()) -> shapely.Geometry:
    try:
        return shapely.make_valid(shapely.Polygon(outer, holes), method="structure", keep_collapsed=False)
    except (ValueError, shapely.errors.ShapelyError):
        raise InputError("beams.bad_shape") from None


def _unbroken(ring: FloatArray) -> FloatArray:
    """A ring that crosses 180° runs on past it, on the side of its corner that is nearest the satellite."""
    lon_deg = np.unwrap(ring[:, 0], period=360)
    if abs(lon_deg[-1] - lon_deg[0]) > 180:  # it goes round a pole
        raise InputError("beams.bad_shape")
    nearest = np.abs(wrap_longitude(ring[:, 0] - SLOT_DEG)).argmin()
    return (
        np.column_stack([lon_deg - lon_deg[nearest] + ring[nearest, 0], ring[:, 1]])
        if np.ptp(ring[:, 0]) > 180
        else ring
    )


def polygon_area(rings: Any) -> shapely.Geometry:
    """A valid shape from an outer ring and its holes. An open or self-crossing ring is closed up."""
    if not isinstance(rings, list) or not rings:
        raise InputError("beams.bad_shape")
    outer, *holes = (_unbroken(_positions(ring)) for ring in rings)
    shape = _valid(outer, holes)
    if np.abs(outer[:, 0]).max() > 180:
        shape = shapely.MultiPolygon(polygons(shape.intersection(shapely.box(-180, -90, 180, 90))))
    if shape.area < 1e-6:
        raise InputError("beams.bad_shape")
    return shape


def _is_open(line: FloatArray, satellite_lon_deg: float) -> bool:
    """Many files leave out a ring's last step, so a gap must be clearly longer than any step."""
    seen = to_view(line, satellite_lon_deg)
    longest_step = np.hypot(*np.diff(seen, axis=0).T).max(initial=0)
    return len(line) == 2 or bool(np.hypot(*(seen[0] - seen[-1])) > 1.5 * longest_step)


def _ends_on_horizon(line: FloatArray, satellite_lon_deg: float) -> bool:
    arc_deg, _ = arc_and_bearing(line[[0, -1]], satellite_lon_deg)
    return bool(((arc_deg > _NEAR_HORIZON_DEG[0]) & (arc_deg < _NEAR_HORIZON_DEG[1])).all())


def _one_side(line: FloatArray, satellite_lon_deg: float) -> shapely.Geometry:
    """The line, closed by a walk along the horizon from its last point to its first."""
    arc_deg, bearing = arc_and_bearing(line, satellite_lon_deg)
    turn = (bearing[0] - bearing[-1]) % (2 * np.pi)
    walk = bearing[-1] + np.linspace(0, turn, int(turn / _HORIZON_STEP) + 2)
    # A little past the horizon, so that cutting it to the visible Earth leaves no slivers.
    beyond = at_arc(HORIZON_ARC_DEG + 4, walk, satellite_lon_deg)
    return _valid(np.vstack([at_arc(arc_deg, bearing, satellite_lon_deg), beyond]))


def _with_holes(rings: list[shapely.Geometry]) -> shapely.Geometry:
    """A ring inside another of its level is a hole, and one inside that is an island again."""
    area: shapely.Geometry = shapely.Polygon()
    for ring in sorted({ring.normalize().wkb: ring for ring in rings}.values(), key=lambda ring: -ring.area):
        area = area.difference(ring) if area.contains(ring) else area.union(ring)
    return area


def enclosed_by(lines: Sequence[Any], satellite_lon_deg: float) -> Enclosed:
    """The ground inside the contour lines of one level."""
    rings, sides, gaps = [], [], 0
    for line in map(_positions, lines):
        is_open = _is_open(line, satellite_lon_deg)
        if is_open and _ends_on_horizon(line, satellite_lon_deg):
            sides.append(_one_side(line, satellite_lon_deg))
        else:
            rings.append(polygon_area([line]))
            gaps += is_open
    if not sides:
        return Enclosed(_with_holes(rings), gaps=gaps)
    visible = _valid(at_arc(HORIZON_ARC_DEG, np.arange(0, 2 * np.pi, _HORIZON_STEP), satellite_lon_deg))
    area = reduce(shapely.symmetric_difference, sides, _with_holes(rings)).intersection(visible)
    smaller, larger = sorted((area, visible.difference(area)), key=lambda side: side.area)
    return Enclosed(smaller, larger, gaps)
