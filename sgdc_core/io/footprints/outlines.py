"""From a file's rings and lines to the ground that they enclose."""

from collections.abc import Sequence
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
    """The ground inside the contours of one level."""

    area: shapely.Geometry
    other_side: shapely.Geometry | None = None  # a line that ends on the horizon has two sides
    gaps: int = 0  # lines that ended elsewhere, and were closed straight across


def _positions(ring: Any) -> FloatArray:
    """A ring or line as rows of longitude and latitude. Raises InputError if it is anything else."""
    try:
        positions = np.array([position[:2] for position in ring], dtype=float)
        if not (np.abs(positions) <= (360, 90)).all():
            raise ValueError
        positions[:, 0] = wrap_longitude(positions[:, 0])
    except (TypeError, ValueError, LookupError, OverflowError):
        raise InputError("beams.bad_shape") from None
    return positions


def _valid(outer: FloatArray, holes: Sequence[FloatArray] = ()) -> shapely.Geometry:
    """The polygon with these rings, repaired if need be. Raises InputError if they make none."""
    try:
        return shapely.make_valid(shapely.Polygon(outer, holes), method="structure", keep_collapsed=False)
    except (ValueError, shapely.errors.ShapelyError):
        raise InputError("beams.bad_shape") from None


def _unbroken(ring: FloatArray) -> FloatArray:
    """The ring without a jump at 180°.

    One that crosses 180° runs on past it, on the side of its corner that is nearest the satellite.
    """
    lon_deg = np.unwrap(ring[:, 0], period=360)
    if abs(lon_deg[-1] - lon_deg[0]) > 180:  # it goes round a pole
        raise InputError("beams.bad_shape")
    if np.ptp(ring[:, 0]) <= 180:
        return ring
    nearest = np.abs(wrap_longitude(ring[:, 0] - SLOT_DEG)).argmin()
    lon_deg = lon_deg - lon_deg[nearest] + ring[nearest, 0]
    return np.column_stack([lon_deg, ring[:, 1]])


def polygon_area(rings: Any) -> shapely.Geometry:
    """A valid shape from an outer ring and its holes. An open or self-crossing ring is closed up."""
    if not isinstance(rings, list) or not rings:
        raise InputError("beams.bad_shape")
    outer = _unbroken(_positions(rings[0]))
    holes = [_unbroken(_positions(ring)) for ring in rings[1:]]
    shape = _valid(outer, holes)
    if np.abs(outer[:, 0]).max() > 180:
        world = shapely.box(-180, -90, 180, 90)
        shape = shapely.MultiPolygon(polygons(shape.intersection(world)))
    if shape.area < 1e-6:
        raise InputError("beams.bad_shape")
    return shape


def _is_open(line: FloatArray, satellite_lon_deg: float) -> bool:
    """Whether a line's ends are too far apart for it to be a ring.

    Many files leave out a ring's last step, so the gap must be clearly longer than any step.
    """
    if len(line) == 2:
        return True
    seen = to_view(line, satellite_lon_deg)
    steps = np.diff(seen, axis=0)
    longest_step = np.hypot(*steps.T).max(initial=0)
    gap = np.hypot(*(seen[0] - seen[-1]))
    return bool(gap > 1.5 * longest_step)


def _ends_on_horizon(line: FloatArray, satellite_lon_deg: float) -> bool:
    arc_deg, _ = arc_and_bearing(line[[0, -1]], satellite_lon_deg)
    nearest_deg, farthest_deg = _NEAR_HORIZON_DEG
    is_near_horizon = (arc_deg > nearest_deg) & (arc_deg < farthest_deg)
    return bool(is_near_horizon.all())


def _one_side(line: FloatArray, satellite_lon_deg: float) -> shapely.Geometry:
    """The ground on one side of a line, closed along the horizon from its last point to its first."""
    arc_deg, bearing = arc_and_bearing(line, satellite_lon_deg)
    turn = (bearing[0] - bearing[-1]) % (2 * np.pi)
    walk = bearing[-1] + np.linspace(0, turn, int(turn / _HORIZON_STEP) + 2)
    # A little past the horizon, so that cutting it to the visible Earth leaves no slivers.
    beyond = at_arc(HORIZON_ARC_DEG + 4, walk, satellite_lon_deg)
    return _valid(np.vstack([at_arc(arc_deg, bearing, satellite_lon_deg), beyond]))


def _with_holes(rings: list[shapely.Geometry]) -> shapely.Geometry:
    """The area that one level's rings enclose.

    A ring inside another is a hole, and one inside that is an island again.
    """
    area: shapely.Geometry = shapely.Polygon()
    distinct = {ring.normalize().wkb: ring for ring in rings}
    largest_first = sorted(distinct.values(), key=lambda ring: -ring.area)
    for ring in largest_first:
        area = area.difference(ring) if area.contains(ring) else area.union(ring)
    return area


def enclosed_by(lines: Sequence[Any], satellite_lon_deg: float) -> Enclosed:
    """The ground inside the contour lines of one level."""
    rings = []
    sides = []
    gaps = 0
    for line in map(_positions, lines):
        is_open = _is_open(line, satellite_lon_deg)
        if is_open and _ends_on_horizon(line, satellite_lon_deg):
            sides.append(_one_side(line, satellite_lon_deg))
        else:
            rings.append(polygon_area([line]))
            if is_open:
                gaps += 1
    area = _with_holes(rings)
    if not sides:
        return Enclosed(area, gaps=gaps)
    for side in sides:
        area = shapely.symmetric_difference(area, side)
    all_round = np.arange(0, 2 * np.pi, _HORIZON_STEP)
    visible = _valid(at_arc(HORIZON_ARC_DEG, all_round, satellite_lon_deg))
    area = area.intersection(visible)
    smaller, larger = sorted((area, visible.difference(area)), key=lambda side: side.area)
    return Enclosed(smaller, larger, gaps)
