"""From a beam's contours, with their levels as the file writes them, to its pattern.

Files give a level as decibels under the peak (−3), as a loss (3), or as an absolute value (54 dBW). The
numbers suggest which, and the way that the contours nest decides.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import shapely

from sgdc_core.errors import InputError
from sgdc_core.geo.orbit_view import SLOT_DEG
from sgdc_core.geo.shapes import polygons
from sgdc_core.io.footprints.outlines import Enclosed
from sgdc_core.language import Message, and_list, excerpt
from sgdc_core.satellite.beams import EDGE_DB
from sgdc_core.satellite.contours import ContourPattern, Peak

_DEEPEST_DB = -80
_LARGEST_DIP = 0.1  # of the area around it
_LARGEST_LOSS_DB = 25  # a lone number beyond this is taken for an absolute level


class Contours(NamedTuple):
    """One beam's contours, by their levels as the file writes them."""

    levels: Mapping[float, Enclosed]
    peaks: Sequence[Peak] = ()  # with their gains as written
    satellite_lon_deg: float = SLOT_DEG
    absolute_unit: bool = False  # the file says dBW, dBi or dB/K


class _Reading(NamedTuple):
    """One way to understand the written levels."""

    under_peak: dict[float, float]  # each written level, in dB under the peak
    absolute_peak: float | None  # None if the levels are taken as relative


def _highest_gain(peaks: Sequence[Peak]) -> float:
    """The gain of the highest peak; 0 if there is none."""
    return max((gain for _, _, gain in peaks), default=0)


def _highest_point(peaks: Sequence[Peak]) -> shapely.Point:
    lon, lat, _ = max(peaks, key=lambda peak: peak[2])
    return shapely.Point(lon, lat)


def _readings(contours: Contours) -> list[_Reading]:
    """The ways in which the levels can be read, the likelier first."""
    written = list(contours.levels)
    low = min(written)
    high = max(written)
    boresight = _highest_gain(contours.peaks)
    has_peak = boresight != 0 and boresight >= high
    peak = boresight if has_peak else high
    absolute = _Reading({level: round(level - peak, 6) for level in written}, peak)
    relative = _Reading({level: -abs(level) for level in written}, None)
    if high <= 0:
        is_absolute = contours.absolute_unit or high < -_LARGEST_LOSS_DB
        return [absolute] if is_absolute else [relative]
    looks_absolute = (peak - high < low) if has_peak else (low > _LARGEST_LOSS_DB)
    if low < 0 or contours.absolute_unit or looks_absolute:
        return [absolute, relative]
    return [relative, absolute]


def _filled(area: shapely.Geometry) -> shapely.Geometry:
    """The area with its holes filled in."""
    return shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(area)])


def _can_be_spared(area: shapely.Geometry, sound: dict[float, shapely.Geometry]) -> bool:
    """Whether the footprint can do without a level that lies around no higher one.

    It can if the level is a dip within the `sound` levels, or is beyond the footprint's edge.
    """
    if len(sound) < 2:
        return False
    lowest_db = min(sound)
    outermost = sound[lowest_db]
    is_a_dip = _filled(outermost).contains(area) and area.area < _LARGEST_DIP * outermost.area
    is_beyond_edge = len(sound) > 2 and lowest_db <= EDGE_DB
    return is_a_dip or is_beyond_edge


def _lies_around(area: shapely.Geometry, higher: shapely.Geometry, may_skip_spots: bool) -> bool:
    """Whether a level holds most of the higher ones or, if other spots may lack it, one whole spot."""
    filled = _filled(area)
    if filled.intersection(higher).area >= 0.5 * higher.area:
        return True
    if not may_skip_spots:
        return False
    return any(filled.intersection(spot).area > 0.95 * spot.area for spot in polygons(higher))


def _side_of_peak(
    level: Enclosed, peaks: Sequence[Peak], higher_areas: dict[float, shapely.Geometry]
) -> shapely.Geometry:
    """The ground that a level encloses. Of a line's two sides, that is the one where the beam is highest."""
    if level.other_side is None:
        return level.area
    if peaks:
        top = _highest_point(peaks)
    elif higher_areas:
        top = higher_areas[max(higher_areas)].representative_point()
    else:
        return level.area
    return level.other_side if level.other_side.intersects(top) else level.area


def _nested(
    contours: Contours, under_peak: dict[float, float], lenient: bool
) -> dict[float, shapely.Geometry] | None:
    """The ground that has at least each level; None unless every level lies around the one above it.

    If `lenient`, a level that does not is left out, where the footprint can do without it.
    """
    areas: dict[float, shapely.Geometry] = {}
    higher: shapely.Geometry = shapely.Polygon()
    lowest_db = min(under_peak.values())
    for written in sorted(under_peak, key=lambda level: under_peak[level], reverse=True):
        level_db = under_peak[written]
        area = _side_of_peak(contours.levels[written], contours.peaks, areas)
        # Some files draw each level as a band, with the higher ones cut out of it.
        grown = area.union(higher)
        is_out_of_place = (
            area.is_empty
            or not _lies_around(area, higher, may_skip_spots=level_db > lowest_db)
            or grown.area <= higher.area * (1 + 1e-9)
            or (areas and not contours.peaks and _filled(higher).contains(area))
        )
        if is_out_of_place:
            if lenient and _can_be_spared(area, areas):
                continue
            return None
        # A band's hole is seldom cut exactly, and the slivers that it leaves are not contours.
        higher = _without_slivers(grown)
        areas[level_db] = higher
    return areas


def _without_slivers(area: shapely.Geometry) -> shapely.Geometry:
    """The area with its tiniest holes filled in."""
    smallest_hole = 1e-5 * area.area
    parts = []
    for part in polygons(area):
        holes = [hole for hole in part.interiors if shapely.Polygon(hole).area > smallest_hole]
        parts.append(shapely.Polygon(part.exterior, holes))
    return shapely.MultiPolygon(parts)


def nests(contours: Contours, lenient: bool) -> bool:
    """Whether, in some reading, each level lies around the one above it.

    If `lenient`, levels that the footprint can do without need not.
    """
    return any(_nested(contours, reading.under_peak, lenient) for reading in _readings(contours))


def _best_reading(contours: Contours) -> tuple[_Reading, dict[float, shapely.Geometry]]:
    """The likeliest reading in which the levels nest, and their areas. Raises InputError if there is none.

    A reading that keeps every level goes before one that leaves some out.
    """
    readings = _readings(contours)
    for lenient in (False, True):
        for reading in readings:
            areas = _nested(contours, reading.under_peak, lenient)
            if areas:
                return reading, areas
    raise InputError("beams.not_nested")


def _pattern(contours: Contours, areas: dict[float, shapely.Geometry]) -> ContourPattern:
    """The pattern of the nested areas. Raises InputError if they make none, or leave out the highest peak."""
    top_db = _highest_gain(contours.peaks)
    peaks = [(lon, lat, gain - top_db) for lon, lat, gain in contours.peaks]
    outermost = areas[min(areas)]
    if peaks and not outermost.intersects(_highest_point(peaks)):
        raise InputError("beams.peak_outside")
    try:
        return ContourPattern(areas, peaks, contours.satellite_lon_deg)
    except (ValueError, shapely.errors.ShapelyError):
        raise InputError("beams.bad_shape") from None


def pattern_of(contours: Contours, beam: str) -> tuple[ContourPattern, list[Message]]:
    """The beam's pattern, and notices of what was assumed in reading it."""
    reading, areas = _best_reading(contours)
    under_peak = reading.under_peak
    lowest_db = min(areas)
    if lowest_db < _DEEPEST_DB:
        deepest = min(under_peak, key=lambda level: under_peak[level])
        raise InputError("beams.bad_level", level=deepest)

    beam = excerpt(beam)
    notices = []
    left_out = [level for level in under_peak if under_peak[level] not in areas]
    if left_out:
        figures = [Message("figure.short", value=level) for level in left_out]
        notices.append(Message("notice.levels_left_out", beam=beam, levels=and_list(figures)))
    if lowest_db > -0.01:  # one absolute level and no peak say nothing of how the gain falls
        areas = {EDGE_DB: areas[lowest_db]}
        notices.append(Message("notice.lone_level", beam=beam))
    elif reading.absolute_peak is not None:
        notices.append(Message("notice.absolute_levels", beam=beam, peak=reading.absolute_peak))
    gaps = sum(level.gaps for level in contours.levels.values())
    if gaps:
        notices.append(Message("notice.gaps_closed", beam=beam, count=gaps))

    pattern = _pattern(contours, areas)
    spots = max(len(polygons(pattern.footprint)), len(contours.peaks))
    if spots > 1:
        notices.append(Message("notice.shared_spots", beam=beam, count=spots))
    return pattern, notices
