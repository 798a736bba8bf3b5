"""An operator's footprints, from GeoJSON, KML, KMZ or GXT, as a beam plan."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from scipy.spatial import QhullError

from sgdc_core.beams import EDGE_DB, BeamPlan
from sgdc_core.contours import ContourPattern, Peak
from sgdc_core.geometry import wrap_longitude
from sgdc_core.io import files
from sgdc_core.io.beam_defaults import MAX_BEAMS, Draft, complete_plan
from sgdc_core.io.features import Feature, kmz_features, text_features
from sgdc_core.io.gxt import Diagram, is_gxt, parse_gxt
from sgdc_core.language import InputError, Message, excerpt
from sgdc_core.scenario import Scenario

_APERTURE = {"center_lat_deg", "center_lon_deg", "beamwidth_deg"}
_LEVELS_DB = (-80, -0.01)


def _area(rings: Any, beam: str) -> shapely.Geometry:
    """A valid shape from an outer ring and its holes. An open or self-crossing ring is closed up."""
    try:
        outer, *holes = (np.array([position[:2] for position in ring], dtype=float) for ring in rings)
        for ring in (outer, *holes):
            if not (np.abs(ring) <= (360, 90)).all():
                raise ValueError
            ring[:, 0] = wrap_longitude(ring[:, 0])
        shape = shapely.make_valid(shapely.Polygon(outer, holes), method="structure", keep_collapsed=False)
    except (TypeError, ValueError, LookupError, OverflowError, shapely.errors.ShapelyError):
        raise InputError("beams.bad_shape", beam=excerpt(beam)) from None
    if shape.area < 1e-6 or np.ptp(outer[:, 0]) > 180:
        raise InputError("beams.bad_shape", beam=excerpt(beam))
    return shape


def _pattern(areas: dict[float, shapely.Geometry], peaks: list[Peak], beam: str) -> ContourPattern:
    try:
        return ContourPattern(areas, peaks)
    except (QhullError, ValueError, shapely.errors.ShapelyError):
        raise InputError("beams.bad_shape", beam=excerpt(beam)) from None


def _check_count(beams: int) -> None:
    if beams > MAX_BEAMS:
        raise InputError("beams.too_many", limit=MAX_BEAMS)


def _feature_drafts(features: Iterable[Feature]) -> tuple[list[Draft], list[Message]]:
    drafts, skipped = [], 0
    for number, feature in enumerate(features, 1):
        given = {name.lower(): value for name, value in feature.properties.items() if value not in (None, "")}
        given.setdefault("beam_id", given.get("name", given.get("nome", number)))
        label = str(given["beam_id"])
        if _APERTURE.issubset(given):
            drafts.append(Draft(given))
        elif feature.polygons:
            area = shapely.union_all([_area(rings, label) for rings in feature.polygons])
            drafts.append(Draft(given, _pattern({EDGE_DB: area}, [], label)))
        else:
            skipped += 1
        _check_count(len(drafts))
    notices = [Message("notice.not_polygons", count=skipped)] if skipped else []
    if plain := sum(draft.pattern is not None for draft in drafts):
        notices.append(Message("notice.plain_polygons", count=plain))
    return drafts, notices


def _diagram_draft(diagram: Diagram, label: str) -> Draft:
    areas: dict[float, shapely.Geometry] = defaultdict(shapely.Polygon)
    for level_db, ring in diagram.contours:
        if level_db < _LEVELS_DB[0]:
            raise InputError("beams.bad_level", beam=excerpt(label), level=level_db)
        if level_db <= _LEVELS_DB[1]:  # a contour at the peak's own level adds nothing to the boresight
            # A contour inside another of the same level is a hole.
            areas[level_db] = areas[level_db].symmetric_difference(_area([ring], label))
    peaks = [(float(wrap_longitude(lon)), lat, gain) for lon, lat, gain in diagram.peaks]
    if not areas or any(area.is_empty for area in areas.values()):
        raise InputError("beams.bad_shape", beam=excerpt(label))
    if peaks and not areas[min(areas)].intersects(shapely.Point(max(peaks, key=lambda peak: peak[2])[:2])):
        raise InputError("beams.peak_outside", beam=excerpt(label))
    return Draft({"beam_id": label}, _pattern(dict(areas), peaks, label))


def _gxt_drafts(texts: dict[str, str]) -> tuple[list[Draft], list[Message]]:
    found = []
    for name, text in texts.items():
        try:
            found += [(diagram, diagram.beam_id or Path(name).stem) for diagram in parse_gxt(text)]
        except InputError as error:
            raise InputError("file.within", name=excerpt(name), cause=error.message) from None
    co_polar = [each for each in found if not each[0].cross_polar]
    chosen = [each for each in co_polar if not each[0].receive] or co_polar
    if not chosen:
        raise InputError("gxt.no_contours")
    _check_count(len(chosen))
    notices = [Message("notice.contours")]
    if len(chosen) < len(found):
        notices.append(Message("notice.diagrams_skipped", count=len(found) - len(chosen)))
    orbits = {diagram.satellite_lon_deg for diagram, _ in chosen if diagram.satellite_lon_deg is not None}
    notices += [
        Message("notice.orbit", lon=lon)
        for lon in sorted(orbits)
        if abs(wrap_longitude(lon) - Scenario().satellite_lon_deg) > 0.5
    ]
    return [_diagram_draft(diagram, label) for diagram, label in chosen], notices


def _drafts(data: bytes, name: str) -> tuple[list[Draft], list[Message]]:
    if files.is_zip(data):
        members = files.unzip(data)
        if texts := {n: files.decode(members[n])[0] for n in sorted(members) if n.lower().endswith(".gxt")}:
            return _gxt_drafts(texts)
        features = kmz_features(members)
    else:
        text, _ = files.decode(data)
        features = text_features(text)
        if features is None and is_gxt(text):
            return _gxt_drafts({name: text})
    if features is None:
        raise InputError("beams.unknown_format")
    return _feature_drafts(features)


def plan_from_bytes(data: bytes, name: str) -> BeamPlan:
    files.check_content(data)
    drafts, notices = _drafts(data, name)
    if not drafts:
        raise InputError("beams.none")
    return complete_plan(drafts, name, notices)


def read_beams(path: files.StrPath) -> BeamPlan:
    """Footprints from GeoJSON, KML, KMZ, GXT or a zip of GXT files, for `evaluate_sites(beams=…)`."""
    return plan_from_bytes(files.read_bytes(path), Path(path).name)
