"""From a beam's contours, with their levels as the file writes them, to its pattern.

Files give a level as decibels under the peak (−3), as a loss (3), or as an absolute value (54 dBW). The
numbers suggest which, and the way that the contours nest decides.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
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
    levels: Mapping[float, Enclosed]
    peaks: Sequence[Peak] = ()  # with their gains as written
    satellite_lon_deg: float = SLOT_DEG
    absolute_unit: bool = False  # the file says dBW, dBi or dB/K


def _readings(contours: Contours) -> Iterator[tuple[dict[float, float], float | None]]:
    """Each written level in dB under the peak, and the absolute peak if any: the likelier reading first."""
    written = list(contours.levels)
    low, high = min(written), max(written)
    boresight = max((gain for *_, gain in contours.peaks), default=0)
    has_peak = boresight != 0 and boresight >= high
    peak = boresight if has_peak else high
    absolute = {level: round(level - peak, 6) for level in written}, peak
    relative = {level: -abs(level) for level in written}, None
    if high <= 0:
        yield absolute if contours.absolute_unit or high < -_LARGEST_LOSS_DB else relative
    elif low < 0 or contours.absolute_unit or (peak - high < low if has_peak else low > _LARGEST_LOSS_DB):
        yield from (absolute, relative)
    else:
        yield from (relative, absolute)


def _filled(area: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(area)])


def _can_be_spared(area: shapely.Geometry, sound: dict[float, shapely.Geometry]) -> bool:
    """A level that lies around no higher one: a dip within them, or one beyond the footprint's edge."""
    if len(sound) < 2:
        return False
    is_a_dip = _filled(sound[min(sound)]).contains(area) and area.area < _LARGEST_DIP * sound[min(sound)].area
    return is_a_dip or (len(sound) > 2 and min(sound) <= EDGE_DB)


def _lies_around(area: shapely.Geometry, higher: shapely.Geometry, may_skip_spots: bool) -> bool:
    """Whether a level holds most of the higher ones or, if other spots may lack it, one whole spot."""
    filled = _filled(area)
    if filled.intersection(higher).area >= 0.5 * higher.area:
        return True
    return may_skip_spots and any(
        filled.intersection(spot).area > 0.95 * spot.area for spot in polygons(higher)
    )


def _nested(
    contours: Contours, under_peak: dict[float, float], lenient: bool
) -> dict[float, shapely.Geometry] | None:
    """The ground that has at least each level; None unless every level lies around the one above it.

    If `lenient`, a level that does not is left out, where the footprint can do without it.
    """
    areas: dict[float, shapely.Geometry] = {}
    higher: shapely.Geometry = shapely.Polygon()
    for written in sorted(under_peak, key=under_peak.__getitem__, reverse=True):
        area, other_side, _ = contours.levels[written]
        if other_side is not None and (contours.peaks or areas):
            top = max(contours.peaks, key=lambda peak: peak[2])[:2] if contours.peaks else None
            inside = shapely.Point(top) if top else next(iter(areas.values())).representative_point()
            area = other_side if other_side.intersects(inside) else area
        # Some files draw each level as a band, with the higher ones cut out of it.
        grown = area.union(higher)
        if (
            area.is_empty
            or not _lies_around(area, higher, may_skip_spots=under_peak[written] > min(under_peak.values()))
            or grown.area <= higher.area * (1 + 1e-9)
            or (areas and not contours.peaks and _filled(higher).contains(area))
        ):
            if lenient and _can_be_spared(area, areas):
                continue
            return None
        # A band's hole is seldom cut exactly, and the slivers that it leaves are not contours.
        higher = areas[under_peak[written]] = _without_slivers(grown)
    return areas


def _without_slivers(area: shapely.Geometry) -> shapely.Geometry:
    least = 1e-5 * area.area
    return shapely.MultiPolygon(
        shapely.Polygon(
            part.exterior, [hole for hole in part.interiors if shapely.Polygon(hole).area > least]
        )
        for part in polygons(area)
    )


def nests(contours: Contours, lenient: bool) -> bool:
    return any(_nested(contours, under_peak, lenient) for under_peak, _ in _readings(contours))


def pattern_of(contours: Contours, beam: str) -> tuple[ContourPattern, list[Message]]:
    """The pattern, and what was assumed in reading it."""
    for lenient, (under_peak, absolute_peak) in product((False, True), _readings(contours)):  # noqa: B007
        if areas := _nested(contours, under_peak, lenient):
            break
    else:
        raise InputError("beams.not_nested")
    if min(areas) < _DEEPEST_DB:
        raise InputError("beams.bad_level", level=min(under_peak, key=under_peak.__getitem__))

    beam, notices = excerpt(beam), []
    if left_out := [
        Message("figure.short", value=level) for level in under_peak if under_peak[level] not in areas
    ]:
        notices.append(Message("notice.levels_left_out", beam=beam, levels=and_list(left_out)))
    if min(areas) > -0.01:  # one absolute level and no peak say nothing of how the gain falls
        areas = {EDGE_DB: areas[min(areas)]}
        notices.append(Message("notice.lone_level", beam=beam))
    elif absolute_peak is not None:
        notices.append(Message("notice.absolute_levels", beam=beam, peak=absolute_peak))
    if gaps := sum(level.gaps for level in contours.levels.values()):
        notices.append(Message("notice.gaps_closed", beam=beam, count=gaps))

    top_db = max((gain for *_, gain in contours.peaks), default=0)
    peaks = [(lon, lat, gain - top_db) for lon, lat, gain in contours.peaks]
    if peaks and not areas[min(areas)].intersects(shapely.Point(max(peaks, key=lambda peak: peak[2])[:2])):
        raise InputError("beams.peak_outside")
    try:
        pattern = ContourPattern(areas, peaks, contours.satellite_lon_deg)
    except (ValueError, shapely.errors.ShapelyError):
        raise InputError("beams.bad_shape") from None
    if (spots := max(len(polygons(pattern.footprint)), len(peaks))) > 1:
        notices.append(Message("notice.shared_spots", beam=beam, count=spots))
    return pattern, notices
