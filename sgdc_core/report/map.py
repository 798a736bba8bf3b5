"""A map framed on the chosen sites, as lines and dots in pixels. The report and the picture each draw it."""

import json
import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from PIL import Image

from sgdc_core.analysis.change import Change
from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.country.grid import mercator_y_deg
from sgdc_core.datafiles import MAP_DIR
from sgdc_core.geo.places import cities
from sgdc_core.geo.shapes import rings
from sgdc_core.planning.plan import SitePlan
from sgdc_core.report.placing import spread_out
from sgdc_core.report.story import Story
from sgdc_core.satellite.beams import footprints
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing
from sgdc_core.words import palette

_BRAZIL = np.array([[-74.0, -33.8], [-34.8, 5.3]])
_LEAST_SPAN_DEG = 5.0
_MARGIN = 1.12
_KM_PER_DEG = 111.32
_DOT_SPACING = 4
_MOST_TOWNS = 14
_NUMBERED_RADIUS = 10
_LETTER_WIDTH = 9


class Key(NamedTuple):
    """One entry of a map's legend."""

    color: str
    label: str


class Mark(NamedTuple):
    """A site's dot, or its numbered disc."""

    x: float
    y: float
    color: str
    number: str
    site_x: float  # where the site is: a numbered mark moves aside where it would hide another
    site_y: float

    @property
    def is_moved(self) -> bool:
        """Whether the mark stands away from its site."""
        return (self.x, self.y) != (self.site_x, self.site_y)


class Town(NamedTuple):
    """A town that is named on the map."""

    x: float
    y: float
    name: str
    name_x: float  # where the name starts
    has_dot: bool  # unless a numbered mark stands there


class Wash(NamedTuple):
    """A picture that is laid over the land."""

    image: Image.Image
    corners: FloatArray  # its top left and its bottom right


class Drawing(NamedTuple):
    """Everything that a map shows, in pixels from its top left corner."""

    size: tuple[int, int]
    countries: list[FloatArray]
    states: list[FloatArray]
    beams: list[FloatArray]
    full_beams: list[FloatArray]
    towns: list[Town]
    marks: list[Mark]
    radius: float
    keys: list[Key]
    scale: tuple[float, str]  # a bar's length, and its label
    beyond: int  # sites that are out of the frame
    existing: list[tuple[float, float]]  # where sites that are already connected stand
    wash: Wash | None = None
    outlines: Sequence[FloatArray] = ()  # of what the map is about
    outline_color: str = "#1C2733"

    @property
    def existing_size(self) -> float:
        """The side of an existing site's square."""
        return 5 if len(self.existing) < 500 else 2.6


def _mercator(lon_lat: FloatArray) -> FloatArray:
    """The points on the Mercator plane, in degrees, with y growing southwards as it does on a screen."""
    lat_deg = np.clip(lon_lat[:, 1], -85, 85)
    return np.column_stack([lon_lat[:, 0], -mercator_y_deg(lat_deg)])


@cache
def _land() -> dict[str, list[shapely.Geometry]]:
    """The base map's shapes, under "country" and "state"."""
    features = json.loads((MAP_DIR / "basemap.json").read_bytes())["features"]
    shapes: dict[str, list[shapely.Geometry]] = {"country": [], "state": []}
    for feature in features:
        kind = feature["properties"]["kind"]
        if kind in shapes:
            shapes[kind].append(shapely.geometry.shape(feature["geometry"]))
    return shapes


class _Frame:
    """A view of `size` pixels that holds the given points, or Brazil if there are none."""

    def __init__(
        self, lon_lat: FloatArray, size: tuple[int, int], least_deg: float = _LEAST_SPAN_DEG
    ) -> None:
        points = _mercator(lon_lat if len(lon_lat) else _BRAZIL)
        span_deg = _MARGIN * np.maximum(np.ptp(points, axis=0), least_deg)
        self.size = np.array(size)
        self._middle = (points.min(axis=0) + points.max(axis=0)) / 2
        self._pixels_per_deg = (self.size / span_deg).min()

    def project(self, lon_lat: FloatArray) -> FloatArray:
        """The points in pixels, to one decimal."""
        from_middle_deg = _mercator(lon_lat) - self._middle
        return np.round(from_middle_deg * self._pixels_per_deg + self.size / 2, 1)

    def outlines(self, shapes: list[shapely.Geometry]) -> list[FloatArray]:
        """The shapes' rings in pixels, simplified, and cut off just outside the frame."""
        width, height = self.size
        projected = shapely.transform(np.array(shapes), self.project)
        visible = shapely.clip_by_rect(projected, -5, -5, width + 5, height + 5)
        outlines = []
        for shape in shapely.simplify(visible, 0.3):
            outlines += [ring for ring in rings(shape) if len(ring) > 2]
        return outlines

    def place(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows that are in sight, with their `x` and `y`."""
        width, height = self.size
        x, y = self.project(table[["lon_deg", "lat_deg"]].to_numpy(dtype=float)).T
        in_sight = (x >= 0) & (x <= width) & (y >= 0) & (y <= height)
        return table.assign(x=x, y=y)[in_sight]

    def scale_bar(self) -> tuple[float, float]:
        """A round distance in pixels and in kilometres, true at the middle of the map."""
        km_per_pixel = _KM_PER_DEG / math.cosh(math.radians(self._middle[1])) / self._pixels_per_deg
        most_km = km_per_pixel * self.size[0] / 5
        power = 10 ** math.floor(math.log10(most_km))
        km = max(step * power for step in (1, 2, 5) if step * power <= most_km)
        return km / km_per_pixel, km


def _clear_of_numbers(x: float, y: float, name: str, numbered: list[Mark]) -> Town | None:
    """The town, with its name after any mark that stands on it; None if a mark would still hide the name."""
    reach = _NUMBERED_RADIUS + 4
    level_xs = [mark.x for mark in numbered if abs(mark.y - y) < reach + 5]
    covering_xs = [mark_x for mark_x in level_xs if abs(mark_x - x) < reach]
    name_x = max(covering_xs) + reach if covering_xs else x + 7
    name_end_x = name_x + _LETTER_WIDTH * len(name)
    if any(name_x - _NUMBERED_RADIUS < mark_x < name_end_x + reach for mark_x in level_xs):
        return None
    return Town(x, y, name, name_x, has_dot=not covering_xs)


def _are_apart(town: Town, other: Town) -> bool:
    """Whether two towns are far enough from each other for both to be named."""
    longest_name = max(len(town.name), len(other.name))
    reach = max(150, _LETTER_WIDTH * longest_name + 30)
    return abs(town.x - other.x) > reach or abs(town.y - other.y) > 40


def _towns(frame: _Frame, numbered: list[Mark]) -> list[Town]:
    """The largest towns in sight whose names collide neither with each other nor with a numbered mark."""
    width, height = frame.size
    towns = frame.place(cities())
    has_room = towns["x"] + 30 + _LETTER_WIDTH * towns["name"].str.len() < width
    towns = towns[has_room & towns["y"].between(14, height - 45)]
    largest = towns.nlargest(200, "population")
    named: list[Town] = []
    for x, y, name in largest[["x", "y", "name"]].itertuples(index=False):
        town = _clear_of_numbers(x, y, name, numbered)
        if town and all(_are_apart(town, other) for other in named):
            named.append(town)
    return named[:_MOST_TOWNS]


def _numbered_marks(sites: pd.DataFrame, keys: list[Key], size: tuple[int, int]) -> list[Mark]:
    """A numbered mark for each site, moved aside where it would hide another."""
    points = list(zip(sites["x"], sites["y"], strict=True))
    places = spread_out(points, _NUMBERED_RADIUS, size)
    marks = []
    for index, kind, point, place in zip(sites.index, sites["kind"], points, places, strict=True):
        marks.append(Mark(*place, keys[kind].color, str(index + 1), *point))
    return marks


def _dots(sites: pd.DataFrame, keys: list[Key]) -> list[Mark]:
    """A dot for each site. Where dots would cover one another, one stands for all."""
    shuffled = sites.sample(frac=1, random_state=0)
    squares = shuffled[["x", "y"]] // _DOT_SPACING
    drawn = shuffled[~squares.duplicated()]
    dots = []
    for x, y, kind in zip(drawn["x"], drawn["y"], drawn["kind"], strict=True):
        dots.append(Mark(x, y, keys[kind].color, "", x, y))
    return dots


def _existing_points(plan: SitePlan, frame: _Frame) -> list[tuple[float, float]]:
    """The places of the existing sites in sight. Where they would cover one another, one stands for all."""
    if plan.existing is None:
        return []
    checked = plan.existing.sites.listing.checked
    sites = pd.DataFrame({"lat_deg": checked.lat_deg, "lon_deg": checked.lon_deg})[checked.valid]
    points = frame.place(sites)[["x", "y"]]
    points = points[~(points // _DOT_SPACING).duplicated()]
    return list(zip(points["x"], points["y"], strict=True))


def _frame_around(listing: Listing, rows: IntArray, size: tuple[int, int]) -> _Frame:
    """The frame for those of the rows that are in a state.

    Suspect positions are left out, unless all are: a stray one must not shrink the rest to a speck.
    """
    checked = listing.checked
    is_framed = pd.notna(listing.where.uf[rows])
    is_suspect = checked.suspect[rows]
    if not is_suspect.all():
        is_framed = is_framed & ~is_suspect
    framed = rows[is_framed]
    return _Frame(np.column_stack([checked.lon_deg[framed], checked.lat_deg[framed]]), size)


def _legend(story: Story, keys: list[Key], kinds: IntArray, sites: pd.DataFrame) -> list[Key]:
    """The keys that one of the `sites` has, each with its count among `kinds` after its label."""
    counts = np.bincount(kinds, minlength=len(keys))
    legend = []
    for kind, (key, count) in enumerate(zip(keys, counts, strict=True)):
        if (sites["kind"] == kind).any():
            legend.append(Key(key.color, f"{key.label}: {story.count(count)}"))
    return legend


def _drawing(
    story: Story,
    selection: Selection,
    kinds: IntArray,
    keys: list[Key],
    size: tuple[int, int],
    numbered: bool,
    all_brazil: bool = False,
) -> Drawing:
    """The map of a selection. `kinds` gives each site of the list its place in `keys`."""
    listing = selection.plan.listing
    checked = listing.checked
    rows = selection.rows
    columns = {"lat_deg": checked.lat_deg[rows], "lon_deg": checked.lon_deg[rows], "kind": kinds[rows]}
    sites = pd.DataFrame(columns)[checked.valid[rows]]
    frame = _Frame(_BRAZIL, size) if all_brazil else _frame_around(listing, rows, size)
    in_sight = frame.place(sites)

    radius: float
    if numbered:
        marks = _numbered_marks(in_sight, keys, size)
        towns = _towns(frame, numbered=marks)
        radius = _NUMBERED_RADIUS
    else:
        marks = _dots(in_sight, keys)
        towns = _towns(frame, numbered=[])
        radius = 3.4 if len(in_sight) < 2000 else 2.2

    setup = selection.plan.setup
    beam_shapes = footprints(setup.layout, setup.scenario.satellite_lon_deg)
    is_full = story.facts.beams["left_out"] > 0
    pixels, km = frame.scale_bar()
    return Drawing(
        size,
        countries=frame.outlines(_land()["country"]),
        states=frame.outlines(_land()["state"]),
        beams=frame.outlines([beam_shapes[beam] for beam in is_full.index[~is_full]]),
        full_beams=frame.outlines([beam_shapes[beam] for beam in is_full.index[is_full]]),
        towns=towns,
        marks=marks,
        radius=radius,
        keys=_legend(story, keys, kinds[rows], sites),
        scale=(pixels, f"{story.count(km)} km"),
        beyond=len(sites) - len(in_sight),
        existing=_existing_points(selection.plan, frame),
    )


def bare_map(
    story: Story, framed: shapely.Geometry, size: tuple[int, int], outlined: list[shapely.Geometry]
) -> tuple[Drawing, Callable[[FloatArray], FloatArray]]:
    """A map with no sites, framed on a shape, and the function that gives a longitude and latitude in it."""
    frame = _Frame(shapely.get_coordinates(framed), size, least_deg=1.5)
    pixels, km = frame.scale_bar()
    drawing = Drawing(
        size,
        countries=frame.outlines(_land()["country"]),
        states=frame.outlines(_land()["state"]),
        beams=[],
        full_beams=[],
        towns=_towns(frame, numbered=[]),
        marks=[],
        radius=0,
        keys=[],
        scale=(pixels, f"{story.count(km)} km"),
        beyond=0,
        existing=[],
        outlines=frame.outlines(outlined),
    )
    return drawing, frame.project


def outcome_map(story: Story, size: tuple[int, int], numbered: bool, all_brazil: bool = False) -> Drawing:
    """The map of the story's sites, coloured by outcome, with the outlines of their beams."""
    # The legend lists the outcomes in reverse, so a site's kind counts from the end.
    keys = [
        Key(palette.OUTCOMES[name], story.text(story.facts.label_of(name))) for name in reversed(OUTCOMES)
    ]
    kinds = len(OUTCOMES) - 1 - story.selection.plan.allocation.outcome
    return _drawing(story, story.selection, kinds, keys, size, numbered, all_brazil)


def change_map(story: Story, change: Change, size: tuple[int, int]) -> Drawing:
    """The map of the sites that a change gains, loses, keeps or never serves. It shows no beams."""
    keys = [Key(color, story.text(f"change.{name}")) for name, color in palette.CHANGES.items()]
    kind_of = {name: kind for kind, name in enumerate(palette.CHANGES)}
    kinds = np.select(
        [change.gained, change.lost, change.after.plan.allocation.connected],
        [kind_of["gained"], kind_of["lost"], kind_of["kept"]],
        default=kind_of["never"],
    )
    drawing = _drawing(story, change.after, kinds, keys, size, numbered=False)
    return drawing._replace(full_beams=[], beams=[])
