"""Beams from the features of a map file: one for each polygon, or for each set of nested levels."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from typing import Any, NamedTuple

import shapely

from sgdc_core.errors import InputError
from sgdc_core.geo.orbit_view import SLOT_DEG
from sgdc_core.io.footprints.defaults import Draft, check_beam_count, in_beam
from sgdc_core.io.footprints.level_labels import Label, label_in, label_of
from sgdc_core.io.footprints.levels import Contours, nests, pattern_of
from sgdc_core.io.footprints.outlines import Enclosed, enclosed_by, polygon_area
from sgdc_core.io.map_files.feature import Feature
from sgdc_core.language import Message, excerpt
from sgdc_core.satellite.beams import EDGE_DB

_APERTURE = {"center_lat_deg", "center_lon_deg", "beamwidth_deg"}
_MAX_SHAPES = 10_000


class _Shape(NamedTuple):
    number: int
    given: dict[str, Any]
    area: shapely.Geometry | None
    lines: list[Any]
    label: Label | None
    folder: str
    flaw: InputError | None = None

    @property
    def name(self) -> Any:
        return self.given.get("beam_id", self.given.get("name", self.given.get("nome", self.number)))

    @property
    def beam(self) -> str:
        """What the feature itself says of the beam that it belongs to."""
        stated = (self.given[key] for key in ("beam_id", "beam", "feixe") if key in self.given)
        return str(next(stated, ""))

    @property
    def stem(self) -> str:
        return self.label.rest if self.label else ""


def _shape(number: int, feature: Feature) -> _Shape:
    given = {name.lower(): value for name, value in feature.properties.items() if value not in (None, "")}
    folder = feature.folders[-1] if feature.folders else ""
    label = label_of(given, str(given.get("name", given.get("nome", ""))), folder)
    names = (found.rest if (found := label_in(each)) else each for each in feature.folders)
    shape = _Shape(number, given, None, feature.lines, label, "\n".join(filter(None, names)))
    if feature.polygons and not _APERTURE.issubset(given):
        try:
            with in_beam(shape.name):
                return shape._replace(area=shapely.union_all(list(map(polygon_area, feature.polygons))))
        except InputError as error:
            return shape._replace(lines=[], flaw=error)
    return shape


def _contours(shapes: list[_Shape]) -> Contours:
    by_level = defaultdict(list)
    for shape in shapes:
        assert shape.label
        by_level[shape.label.level].append(shape)
    levels = {}
    for level, same in by_level.items():
        if areas := [shape.area for shape in same if shape.area is not None]:
            levels[level] = Enclosed(shapely.union_all(areas))
        else:
            with in_beam(same[0].name):
                levels[level] = enclosed_by([line for shape in same for line in shape.lines], SLOT_DEG)
    return Contours(levels, absolute_unit=any(shape.label and shape.label.absolute_unit for shape in shapes))


def _has_levels(shapes: list[_Shape]) -> bool:
    return len({shape.label.level for shape in shapes if shape.label}) > 1


# What tells one beam's contours from another's, the surest first.
_GROUPINGS: tuple[Callable[[_Shape], Hashable], ...] = (
    lambda shape: (shape.beam, shape.folder, shape.stem),
    lambda shape: (shape.beam, shape.stem),
    lambda shape: (shape.beam, shape.folder),
    lambda shape: shape.beam,
)


def _sets_of_levels(labelled: list[_Shape]) -> list[list[_Shape]]:
    """Labelled shapes that do not nest, such as beams with their own peak EIRP, form no set."""
    for key in _GROUPINGS:
        groups = defaultdict(list)
        for shape in labelled:
            groups[key(shape)].append(shape)
        lenient = key in _GROUPINGS[:2]  # shapes of different names may well be different beams
        if sets := [
            each for each in groups.values() if _has_levels(each) and nests(_contours(each), lenient)
        ]:
            return sets
    return []


def _crossing_levels(shapes: list[_Shape]) -> set[float]:
    """Those far from the peak. Nearer, or around different peaks, crossing contours are different beams'."""
    drawn = [(shape.label.level, shape.area) for shape in shapes if shape.area and shape.label]
    if not drawn:
        return set()
    innermost = min(
        {level for level, _ in drawn}, key=lambda level: sum(a.area for n, a in drawn if n == level)
    )
    peaks = [area.representative_point() for level, area in drawn if level == innermost]
    levels = set()
    for (level, first), (other_level, second) in combinations(drawn, 2):
        if level == other_level and first.intersects(second):
            if not 0.02 < first.intersection(second).area / min(first.area, second.area) < 0.98:
                continue
            holds_first, holds_second = (shapely.contains(each, peaks) for each in (first, second))
            has_own_peaks = (holds_first & ~holds_second).any() and (holds_second & ~holds_first).any()
            if abs(level - innermost) <= -EDGE_DB or has_own_peaks:
                raise InputError("beams.levels_cross", level=level)
            levels.add(level)
    return levels


def _flaw_notice(shape: _Shape, sets: list[list[_Shape]]) -> Message:
    """A contour that cannot be read is spared only if a sound one already lies past the footprint's edge."""
    assert shape.flaw
    for group in sets:
        levels = [each.label.level for each in group if each.label]
        is_its_own = (group[0].beam, group[0].stem) == (shape.beam, shape.stem)
        if is_its_own and shape.label and shape.label.level <= min(levels) <= max(levels) + EDGE_DB:
            return Message("notice.flawed_contour", name=excerpt(shape.name))
    raise shape.flaw


def _from_levels(shapes: list[_Shape], number: int) -> tuple[Draft, list[Message]]:
    first = shapes[0]
    name = first.beam or first.stem or first.folder.rpartition("\n")[2] or number
    given = {key: value for shape in reversed(shapes) for key, value in shape.given.items()}
    with in_beam(name):
        joined = [
            Message("notice.levels_joined", beam=excerpt(name), level=each)
            for each in _crossing_levels(shapes)
        ]
        pattern, notices = pattern_of(_contours(shapes), str(name))
    return Draft(given | {"beam_id": name}, pattern), joined + notices


def _states_its_edge(shape: _Shape) -> bool:
    """Whether a lone outline has a level that can only be relative to the peak, such as "−3 dB"."""
    return bool(shape.label and not shape.label.absolute_unit and -20 <= shape.label.level < 0)


def _from_outline(shape: _Shape) -> tuple[Draft, list[Message]]:
    with in_beam(shape.name):
        contours = (
            _contours([shape]) if _states_its_edge(shape) else Contours({EDGE_DB: Enclosed(shape.area)})
        )
        pattern, notices = pattern_of(contours, str(shape.name))
    return Draft(shape.given | {"beam_id": shape.name}, pattern), notices


def _nested_notices(outlines: list[_Shape]) -> list[Message]:
    """Outlines inside one another may be levels that the file fails to name."""
    areas = [shape.area for shape in outlines if shape.area]
    names = [shape.name for shape in outlines if shape.area]
    for inner, outer in shapely.STRtree(areas).query(areas, "intersects").T if areas else ():
        size = areas[inner].area
        if size < 0.95 * areas[outer].area and areas[inner].intersection(areas[outer]).area > 0.95 * size:
            return [Message("notice.nested", inner=excerpt(names[inner]), outer=excerpt(names[outer]))]
    return []


def feature_drafts(features: Iterable[Feature]) -> tuple[list[Draft], list[Message]]:
    shapes = []
    for number, feature in enumerate(features, 1):
        if number > _MAX_SHAPES:
            raise InputError("beams.too_many_shapes", limit=_MAX_SHAPES)
        shapes.append(_shape(number, feature))
    apertures = [shape for shape in shapes if _APERTURE.issubset(shape.given)]
    drawn = [shape for shape in shapes if (shape.area or shape.lines) and not _APERTURE.issubset(shape.given)]
    sets = _sets_of_levels([shape for shape in drawn if shape.label])
    flaws = [_flaw_notice(shape, sets) for shape in shapes if shape.flaw]
    in_sets = {shape.number for group in sets for shape in group}
    outlines = [
        shape for shape in drawn if shape.number not in in_sets and (shape.area or _states_its_edge(shape))
    ]
    check_beam_count(len(apertures) + len(sets) + len(outlines))

    read: dict[int, tuple[Draft, list[Message]]] = {
        **{shape.number: (Draft(shape.given | {"beam_id": shape.name}), []) for shape in apertures},
        **{group[0].number: _from_levels(group, number) for number, group in enumerate(sets, 1)},
        **{shape.number: _from_outline(shape) for shape in outlines},
    }
    plain = sum(not _states_its_edge(shape) for shape in outlines)
    notices = flaws + _nested_notices(outlines)
    if skipped := len(shapes) - len(flaws) - len(apertures) - len(in_sets) - len(outlines):
        notices.append(Message("notice.not_polygons", count=skipped))
    if plain:
        notices.append(Message("notice.plain_polygons", count=plain))
    if sets or plain < len(outlines):
        notices.append(Message("notice.contours"))
    notices += [notice for _, found in read.values() for notice in found]
    return [read[number][0] for number in sorted(read)], notices
