"""A map framed on the chosen sites, as lines and dots in pixels. The report and the picture each draw it."""

import json
import math
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from sgdc_core.analysis.change import Change
from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.country.grid import mercator_y_deg
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.places import cities
from sgdc_core.geo.shapes import rings
from sgdc_core.report.placing import spread_out
from sgdc_core.report.story import Story
from sgdc_core.satellite.beams import footprints
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette

_BRAZIL = np.array([[-74.0, -33.8], [-34.8, 5.3]])
_LEAST_SPAN_DEG, _MARGIN = 5.0, 1.12
_KM_PER_DEG = 111.32
_DOT_SPACING = 4
_TOWNS = 14
_NUMBERED_RADIUS = 10
_LETTER_WIDTH = 9


class Key(NamedTuple):
    color: str
    label: str


class Mark(NamedTuple):
    x: float
    y: float
    color: str
    number: str
    site_x: float  # where the site is: a numbered mark moves aside where it would hide another
    site_y: float

    @property
    def is_moved(self) -> bool:
        return (self.x, self.y) != (self.site_x, self.site_y)


class Town(NamedTuple):
    x: float
    y: float
    name: str
    name_x: float  # where the name starts
    has_dot: bool  # unless a numbered mark stands there


class Drawing(NamedTuple):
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


def _flat(lon_lat: FloatArray) -> FloatArray:
    return np.column_stack([lon_lat[:, 0], -mercator_y_deg(np.clip(lon_lat[:, 1], -85, 85))])


@cache
def _land() -> dict[str, list[shapely.Geometry]]:
    features = json.loads((DATA_DIR / "basemap.json").read_bytes())["features"]
    return {
        kind: [
            shapely.geometry.shape(each["geometry"])
            for each in features
            if each["properties"]["kind"] == kind
        ]
        for kind in ("country", "state")
    }


class _Frame:
    def __init__(self, lon_lat: FloatArray, size: tuple[int, int]) -> None:
        flat, self.size = _flat(lon_lat if len(lon_lat) else _BRAZIL), np.array(size)
        self._middle = (flat.min(axis=0) + flat.max(axis=0)) / 2
        self._scale = (self.size / (_MARGIN * np.maximum(np.ptp(flat, axis=0), _LEAST_SPAN_DEG))).min()

    def project(self, lon_lat: FloatArray) -> FloatArray:
        return np.round((_flat(lon_lat) - self._middle) * self._scale + self.size / 2, 1)

    def outlines(self, shapes: list[shapely.Geometry]) -> list[FloatArray]:
        visible = shapely.clip_by_rect(
            shapely.transform(np.array(shapes), self.project), -5, -5, *(self.size + 5)
        )
        return [ring for shape in shapely.simplify(visible, 0.3) for ring in rings(shape) if len(ring) > 2]

    def place(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows that are in sight, with their `x` and `y`."""
        x, y = self.project(table[["lon_deg", "lat_deg"]].to_numpy(dtype=float)).T
        return table.assign(x=x, y=y)[(x >= 0) & (x <= self.size[0]) & (y >= 0) & (y <= self.size[1])]

    def scale_bar(self) -> tuple[float, float]:
        """Pixels and kilometres: a round distance, true at the middle of the map."""
        km_per_pixel = _KM_PER_DEG / math.cosh(math.radians(self._middle[1])) / self._scale
        most_km = km_per_pixel * self.size[0] / 5
        power = 10 ** math.floor(math.log10(most_km))
        km = max(step * power for step in (1, 2, 5) if step * power <= most_km)
        return km / km_per_pixel, km


def _clear_of_numbers(x: float, y: float, name: str, numbered: list[Mark]) -> Town | None:
    """The town, with its name after any mark that stands on it; None if a mark would still hide the name."""
    reach = _NUMBERED_RADIUS + 4
    level = [mark.x for mark in numbered if abs(mark.y - y) < reach + 5]
    on_it = [mark_x for mark_x in level if abs(mark_x - x) < reach]
    name_x = max(on_it) + reach if on_it else x + 7
    if any(
        name_x - _NUMBERED_RADIUS < mark_x < name_x + _LETTER_WIDTH * len(name) + reach for mark_x in level
    ):
        return None
    return Town(x, y, name, name_x, has_dot=not on_it)


def _towns(frame: _Frame, numbered: list[Mark]) -> list[Town]:
    """The largest in sight whose names collide neither with each other nor with a numbered mark."""
    width, height = frame.size
    towns = frame.place(cities())
    has_room = towns["x"] + 30 + _LETTER_WIDTH * towns["name"].str.len() < width
    towns = towns[has_room & towns["y"].between(14, height - 45)]
    named: list[Town] = []
    for x, y, name in towns.nlargest(200, "population")[["x", "y", "name"]].itertuples(index=False):
        town = _clear_of_numbers(x, y, name, numbered)
        reach = max(150, _LETTER_WIDTH * len(name) + 30)
        if town and all(_are_apart(town, other, reach) for other in named):
            named.append(town)
    return named[:_TOWNS]


def _are_apart(town: Town, other: Town, reach: float) -> bool:
    other_reach = _LETTER_WIDTH * len(other.name) + 30
    return abs(town.x - other.x) > max(reach, other_reach) or abs(town.y - other.y) > 40


def _marks(sites: pd.DataFrame, keys: list[Key], size: tuple[int, int], numbered: bool) -> list[Mark]:
    """A numbered mark for each site, or else dots. Where dots would cover one another, one stands for all."""
    if not numbered:
        shuffled = sites.sample(frac=1, random_state=0)
        sites = shuffled[~(shuffled[["x", "y"]] // _DOT_SPACING).duplicated()]
    points = list(zip(sites["x"], sites["y"], strict=True))
    places = spread_out(points, _NUMBERED_RADIUS, size) if numbered else points
    return [
        Mark(*place, keys[kind].color, str(index + 1) if numbered else "", *point)
        for index, kind, point, place in zip(sites.index, sites["kind"], points, places, strict=True)
    ]


def _drawing(
    story: Story,
    selection: Selection,
    kinds: IntArray,
    keys: list[Key],
    size: tuple[int, int],
    numbered: bool,
) -> Drawing:
    """`kinds` gives each site of the list its place in `keys`."""
    listing, setup, rows = selection.plan.listing, selection.plan.setup, selection.rows
    checked, counts = listing.checked, np.bincount(kinds[rows], minlength=len(keys))
    columns = {"lat_deg": checked.lat_deg[rows], "lon_deg": checked.lon_deg[rows], "kind": kinds[rows]}
    sites = pd.DataFrame(columns)[checked.valid[rows]]
    # A stray position must not shrink the rest to a speck.
    framed = rows[pd.notna(listing.where.uf[rows]) & (~checked.suspect[rows] | checked.suspect[rows].all())]
    frame = _Frame(np.column_stack([checked.lon_deg[framed], checked.lat_deg[framed]]), size)
    in_sight = frame.place(sites)
    marks = _marks(in_sight, keys, size, numbered)
    outlines = footprints(setup.layout, setup.scenario.satellite_lon_deg)
    full = story.facts.beams["left_out"] > 0
    pixels, km = frame.scale_bar()
    return Drawing(
        size,
        countries=frame.outlines(_land()["country"]),
        states=frame.outlines(_land()["state"]),
        beams=frame.outlines([outlines[n] for n in full.index[~full]]),
        full_beams=frame.outlines([outlines[n] for n in full.index[full]]),
        towns=_towns(frame, marks if numbered else []),
        marks=marks,
        radius=_NUMBERED_RADIUS if numbered else 3.4 if len(in_sight) < 2000 else 2.2,
        keys=[
            key._replace(label=f"{key.label}: {story.count(count)}")
            for kind, (key, count) in enumerate(zip(keys, counts, strict=True))
            if (sites["kind"] == kind).any()
        ],
        scale=(pixels, f"{story.count(km)} km"),
        beyond=len(sites) - len(in_sight),
    )


def outcome_map(story: Story, size: tuple[int, int], numbered: bool) -> Drawing:
    keys = [Key(palette.OUTCOMES[name], story.text(f"outcome.{name}")) for name in OUTCOMES[::-1]]
    kinds = len(OUTCOMES) - 1 - story.selection.plan.allocation.outcome
    return _drawing(story, story.selection, kinds, keys, size, numbered)


def change_map(story: Story, change: Change, size: tuple[int, int]) -> Drawing:
    keys = [Key(color, story.text(f"change.{name}")) for name, color in palette.CHANGES.items()]
    kinds = np.select([change.gained, change.lost, change.after.plan.allocation.connected], [0, 1, 2], 3)
    return _drawing(story, change.after, kinds, keys, size, numbered=False)._replace(full_beams=[], beams=[])
