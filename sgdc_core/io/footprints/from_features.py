"""Beams from the features of a map file: one for each polygon, or for each set of nested levels."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from typing import Any, NamedTuple

import shapely

from sgdc_core.errors import InputError
from sgdc_core.geo.orbit_view import SLOT_DEG
from sgdc_core.io.footprints.defaults import APERTURE, Draft, check_beam_count, in_beam, unused_notices
from sgdc_core.io.footprints.level_labels import Label, label_in, label_of
from sgdc_core.io.footprints.levels import Contours, nests, pattern_of
from sgdc_core.io.footprints.outlines import Enclosed, enclosed_by, polygon_area
from sgdc_core.io.map_files.feature import Feature
from sgdc_core.language import Message, excerpt
from sgdc_core.satellite.beams import EDGE_DB, MODELLED, OWN_POWER_FIELDS

_NAMES = ("beam_id", "name", "nome")
_OF_ANY_BEAM = ("carriers", "color", "gateway")
_MAX_SHAPES = 10_000

_DraftAndNotices = tuple[Draft, list[Message]]


class _Shape(NamedTuple):
    """One feature of the file, with what could be read from it."""

    number: int
    given: dict[str, Any]  # its properties, by their names in lower case
    area: shapely.Geometry | None
    lines: list[Any]
    label: Label | None
    folder: str  # the names of its folders without their levels, one a line
    flaw: InputError | None = None  # why its polygons could not be read

    @property
    def name(self) -> Any:
        """The feature's id or name, or else its number in the file."""
        for key in _NAMES:
            if key in self.given:
                return self.given[key]
        return self.number

    @property
    def beam(self) -> str:
        """The beam that the feature says it belongs to, or an empty string."""
        for key in ("beam_id", "beam", "feixe"):
            if key in self.given:
                return str(self.given[key])
        return ""

    @property
    def stem(self) -> str:
        """The feature's name without its level. Empty if it has no level."""
        return self.label.rest if self.label else ""

    @property
    def is_aperture(self) -> bool:
        """Whether its properties give a centre and a beamwidth, so that its geometry is not needed."""
        return self.given.keys() >= set(APERTURE)


def _folder_path(folders: Iterable[str]) -> str:
    """The folders' names without their levels, one a line."""
    names = []
    for folder in folders:
        label = label_in(folder)
        name = label.rest if label else folder
        if name:
            names.append(name)
    return "\n".join(names)


def _shape(number: int, feature: Feature) -> _Shape:
    """The feature as a shape. Polygons that cannot be read give it a `flaw`, to be judged later."""
    given = {name.lower(): value for name, value in feature.properties.items() if value not in (None, "")}
    name = str(given.get("name", given.get("nome", "")))
    innermost_folder = feature.folders[-1] if feature.folders else ""
    label = label_of(given, name, innermost_folder)
    shape = _Shape(number, given, None, feature.lines, label, _folder_path(feature.folders))
    if not feature.polygons or shape.is_aperture:
        return shape
    try:
        with in_beam(shape.name):
            areas = [polygon_area(rings) for rings in feature.polygons]
            return shape._replace(area=shapely.union_all(areas))
    except InputError as error:
        return shape._replace(lines=[], flaw=error)


def _shapes(features: Iterable[Feature]) -> list[_Shape]:
    """A shape for each feature. Raises InputError if there are too many."""
    shapes = []
    for number, feature in enumerate(features, 1):
        if number > _MAX_SHAPES:
            raise InputError("beams.too_many_shapes", limit=_MAX_SHAPES)
        shapes.append(_shape(number, feature))
    return shapes


def _enclosed(shapes: list[_Shape]) -> Enclosed:
    """The ground that one level covers: its polygons, or failing those, what its lines enclose."""
    areas = [shape.area for shape in shapes if shape.area is not None]
    if areas:
        return Enclosed(shapely.union_all(areas))
    lines = [line for shape in shapes for line in shape.lines]
    with in_beam(shapes[0].name):
        return enclosed_by(lines, SLOT_DEG)


def _contours(shapes: list[_Shape]) -> Contours:
    """The contours of one beam, from shapes that all have a level."""
    by_level = defaultdict(list)
    for shape in shapes:
        assert shape.label
        by_level[shape.label.level].append(shape)
    levels = {level: _enclosed(same_level) for level, same_level in by_level.items()}
    absolute_unit = any(shape.label and shape.label.absolute_unit for shape in shapes)
    return Contours(levels, absolute_unit=absolute_unit)


def _has_several_levels(shapes: list[_Shape]) -> bool:
    return len({shape.label.level for shape in shapes if shape.label}) > 1


# What tells one beam's contours from another's, the surest first.
_GROUPINGS: tuple[Callable[[_Shape], Hashable], ...] = (
    lambda shape: (shape.beam, shape.folder, shape.stem),
    lambda shape: (shape.beam, shape.stem),
    lambda shape: (shape.beam, shape.folder),
    lambda shape: shape.beam,
)


def _sets_of_levels(labelled: list[_Shape]) -> list[list[_Shape]]:
    """The groups of shapes that are each one beam's nested levels.

    Shapes that do not nest, such as beams labelled with their own peak EIRP, form no set.
    """
    for grouping in _GROUPINGS:
        groups = defaultdict(list)
        for shape in labelled:
            groups[grouping(shape)].append(shape)
        lenient = grouping in _GROUPINGS[:2]  # shapes of different names may well be different beams
        sets = []
        for group in groups.values():
            if _has_several_levels(group) and nests(_contours(group), lenient):
                sets.append(group)
        if sets:
            return sets
    return []


def _cross(first: shapely.Geometry, second: shapely.Geometry) -> bool:
    """Whether two areas overlap in part: they do more than touch, and neither holds the other."""
    if not first.intersects(second):
        return False
    overlap = first.intersection(second).area / min(first.area, second.area)
    return 0.02 < overlap < 0.98


def _have_own_peaks(first: shapely.Geometry, second: shapely.Geometry, peaks: list[shapely.Point]) -> bool:
    """Whether each of two areas holds a peak that the other does not."""
    in_first = shapely.contains(first, peaks)
    in_second = shapely.contains(second, peaks)
    return (in_first & ~in_second).any() and (in_second & ~in_first).any()


def _crossing_levels(shapes: list[_Shape]) -> set[float]:
    """The levels, far from the peak, at which two contours cross.

    Raises InputError if contours cross nearer to it, or around different peaks: those are different beams'.
    """
    drawn = [(shape.label.level, shape.area) for shape in shapes if shape.area and shape.label]
    if not drawn:
        return set()

    def total_area(wanted_level: float) -> float:
        return sum(area.area for level, area in drawn if level == wanted_level)

    innermost = min({level for level, _ in drawn}, key=total_area)
    peaks = [area.representative_point() for level, area in drawn if level == innermost]
    crossing = set()
    for (level, first), (other_level, second) in combinations(drawn, 2):
        if level != other_level or not _cross(first, second):
            continue
        is_near_peak = abs(level - innermost) <= -EDGE_DB
        if is_near_peak or _have_own_peaks(first, second, peaks):
            raise InputError("beams.levels_cross", level=level)
        crossing.add(level)
    return crossing


def _flaw_notice(shape: _Shape, sets: list[list[_Shape]]) -> Message:
    """The notice that a contour which cannot be read was left out.

    Raises the shape's flaw unless a sound contour of its beam already lies past the footprint's edge.
    """
    assert shape.flaw
    for group in sets:
        is_same_beam = group[0].beam == shape.beam and group[0].stem == shape.stem
        if not is_same_beam or not shape.label:
            continue
        levels = [member.label.level for member in group if member.label]
        is_outermost = shape.label.level <= min(levels)
        others_reach_edge = min(levels) <= max(levels) + EDGE_DB
        if is_outermost and others_reach_edge:
            return Message("notice.flawed_contour", name=excerpt(shape.name))
    raise shape.flaw


def _from_levels(shapes: list[_Shape], number: int) -> _DraftAndNotices:
    """The beam that a set of nested levels describes. `number` names it if nothing else does."""
    first = shapes[0]
    innermost_folder = first.folder.rpartition("\n")[2]
    name = first.beam or first.stem or innermost_folder or number
    given: dict[str, Any] = {}
    for shape in reversed(shapes):  # where they differ, the earliest shape's property wins
        given.update(shape.given)
    with in_beam(name):
        crossing = _crossing_levels(shapes)
        pattern, notices = pattern_of(_contours(shapes), str(name))
    joined = [Message("notice.levels_joined", beam=excerpt(name), level=level) for level in crossing]
    return Draft(given | {"beam_id": name}, pattern), joined + notices


def _states_its_edge(shape: _Shape) -> bool:
    """Whether a lone outline has a level that can only be relative to the peak, such as "−3 dB"."""
    return bool(shape.label and not shape.label.absolute_unit and -20 <= shape.label.level < 0)


def _from_outline(shape: _Shape) -> _DraftAndNotices:
    """The beam that a lone outline describes. One that states no level is taken for the footprint's edge."""
    with in_beam(shape.name):
        if _states_its_edge(shape):
            contours = _contours([shape])
        else:
            contours = Contours({EDGE_DB: Enclosed(shape.area)})
        pattern, notices = pattern_of(contours, str(shape.name))
    return Draft(shape.given | {"beam_id": shape.name}, pattern), notices


def _nested_notices(outlines: list[_Shape]) -> list[Message]:
    """A notice for the first outline inside another: the two may be levels that the file fails to name."""
    areas = [shape.area for shape in outlines if shape.area]
    names = [shape.name for shape in outlines if shape.area]
    if not areas:
        return []
    touching_pairs = shapely.STRtree(areas).query(areas, "intersects").T
    for inner, outer in touching_pairs:
        size = areas[inner].area
        is_smaller = size < 0.95 * areas[outer].area
        if is_smaller and areas[inner].intersection(areas[outer]).area > 0.95 * size:
            return [Message("notice.nested", inner=excerpt(names[inner]), outer=excerpt(names[outer]))]
    return []


def _lone_outlines(drawn: list[_Shape], sets: list[list[_Shape]]) -> list[_Shape]:
    """The shapes that are in no set of levels, and are each a beam by themselves."""
    in_sets = {shape.number for group in sets for shape in group}
    alone = [shape for shape in drawn if shape.number not in in_sets]
    return [shape for shape in alone if shape.area or _states_its_edge(shape)]


def _summary_notices(sets: list[list[_Shape]], outlines: list[_Shape], skipped_count: int) -> list[Message]:
    """The notices that say how the file as a whole was read."""
    notices = _nested_notices(outlines)
    if skipped_count:
        notices.append(Message("notice.not_polygons", count=skipped_count))
    plain_count = sum(not _states_its_edge(shape) for shape in outlines)
    if plain_count:
        notices.append(Message("notice.plain_polygons", count=plain_count))
    if sets or plain_count < len(outlines):
        notices.append(Message("notice.contours"))
    return notices


def _unused(shape: _Shape, is_in_a_set: bool = False) -> list[str]:
    """The names of the shape's properties that make no difference to its beam."""
    names = [name for name in _NAMES if name in shape.given]
    used = {*_OF_ANY_BEAM, *names[:1]}
    if shape.given.get("source") == MODELLED:
        used.add("source")
    if shape.is_aperture:
        used.update(APERTURE, OWN_POWER_FIELDS)
    elif shape.label and (is_in_a_set or _states_its_edge(shape)):
        used.update(names, [shape.label.held_in])
    if is_in_a_set:
        used.update(["beam", "feixe"])
    return [name for name in shape.given if name not in used]


def feature_drafts(features: Iterable[Feature]) -> tuple[list[Draft], list[Message]]:
    """The beams that the features describe, in the file's order, and what was assumed or left out."""
    shapes = _shapes(features)
    apertures = [shape for shape in shapes if shape.is_aperture]
    drawn = [shape for shape in shapes if (shape.area or shape.lines) and not shape.is_aperture]
    sets = _sets_of_levels([shape for shape in drawn if shape.label])
    flaw_notices = [_flaw_notice(shape, sets) for shape in shapes if shape.flaw]
    outlines = _lone_outlines(drawn, sets)
    check_beam_count(len(apertures) + len(sets) + len(outlines))

    drafts = {}  # by the number of each beam's first shape
    beam_notices = []
    for shape in apertures:
        drafts[shape.number] = Draft(shape.given | {"beam_id": shape.name})
    for number, group in enumerate(sets, 1):
        draft, notices = _from_levels(group, number)
        drafts[group[0].number] = draft
        beam_notices += notices
    for shape in outlines:
        draft, notices = _from_outline(shape)
        drafts[shape.number] = draft
        beam_notices += notices

    used_count = len(apertures) + sum(len(group) for group in sets) + len(outlines)
    skipped_count = len(shapes) - len(flaw_notices) - used_count
    summary = _summary_notices(sets, outlines, skipped_count)
    unused = [name for shape in apertures + outlines for name in _unused(shape)]
    unused += [name for group in sets for shape in group for name in _unused(shape, is_in_a_set=True)]
    summary += unused_notices(unused)
    in_file_order = [drafts[number] for number in sorted(drafts)]
    return in_file_order, flaw_notices + summary + beam_notices
