"""One visitor's work, and all that can be done to it. Nothing here knows of Streamlit.

Panels draw it and call its operations. The address, the browser's store and Undo read it.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from dashboard.work.point import Bounds, Point, seat
from dashboard.work.shown import Shown
from sgdc_core.arrays import BoolArray
from sgdc_core.columns import REMARK
from sgdc_core.geo.names import find_city
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.scenario_file import Saved
from sgdc_core.io.site_lists.step4_checks.mending import moved
from sgdc_core.language import Message
from sgdc_core.planning.demand import joined
from sgdc_core.satellite.beams import BeamLayout, modelled_layout
from sgdc_core.scenario import Scenario
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.remarks import Flag, LatLon, Remark, flagged
from sgdc_core.sites.setup import Setup
from sgdc_core.study.tables import study_sites

T = TypeVar("T")
_UNDO_STEPS = 10


def example_sites() -> pd.DataFrame:
    return study_sites().assign(**{REMARK: Remark(Flag.EXAMPLE, Message("example.site"))})


@dataclass(frozen=True, eq=False)
class Picked:
    """Rows of the list that the map highlights and the table is narrowed to."""

    rows: pd.Index
    label: str


@dataclass(slots=True)
class Selection:
    text: str = ""
    outcomes: list[str] = field(default_factory=list)
    states: list[str] = field(default_factory=list)
    beams: list[int] = field(default_factory=list)
    column: int = -1  # one of the user's own
    values: list[str] = field(default_factory=list)
    picked: Picked | None = None


@dataclass(eq=False, slots=True)
class Work:
    lang: str
    # The scenario
    scenario: Scenario = field(default_factory=Scenario)
    layout: BeamLayout = field(default_factory=modelled_layout)
    footprint_file: bytes | None = None  # what `layout` was read from, unless it is the modelled one
    date: dt.date | None = None  # None is today
    gateways_down: tuple[str, ...] = ()  # in the order in which they went down
    from_link: bool = False  # the settings came with the address, and so win over saved ones
    # The list
    sites: pd.DataFrame = field(default_factory=example_sites)  # never modified in place
    sites_version: int = 0
    lists_replaced: int = 0
    replaced_at: int | None = None  # the `sites_version` that took the place of a list of the user's own
    selection: Selection = field(default_factory=Selection)
    history: list[pd.DataFrame] = field(default_factory=list)  # for Undo, the latest last
    # The view
    point: Point = field(default_factory=lambda: seat(find_city("Brasília, DF")))
    point_row: int | None = None  # the listed site that the point was taken from
    view: tuple[float, float, float] | None = None  # where a link opens the map: latitude, longitude and zoom
    recentred: int = 0  # goes up whenever the map should move
    framed: Bounds | None = None  # where to; None is to the point
    layer: str = "beams"
    tiles: str = "none"
    shown: Shown = field(default_factory=Shown)
    flashes: dict[str, list[tuple[str, Message | str]]] = field(default_factory=lambda: defaultdict(list))
    # What has been computed from all that, and how long work shows, given the key of its label
    memos: dict[str, tuple[Hashable, Any]] | None = field(default_factory=dict)  # None keeps nothing
    progress: Callable[[str], AbstractContextManager[Progress | None]] = lambda _: nullcontext()

    @property
    def setup(self) -> Setup:
        return Setup(self.scenario, self.layout, self.date or dt.date.today(), self.gateways_down)

    def change(self, **settings: float | str) -> None:
        self.use_scenario(self.scenario.replace(**settings))

    def use_scenario(self, scenario: Scenario) -> None:
        self.scenario = scenario

    def switch_off(self, gateways: Iterable[str]) -> None:
        """These and no others. The order in which they went down is kept: the backup stays with the first."""
        gateways = list(gateways)
        earlier = [name for name in self.gateways_down if name in gateways]
        self.gateways_down = tuple(dict.fromkeys(earlier + gateways))

    def use_footprints(self, content: bytes | None, name: str = "") -> None:
        """A user's file, or the modelled layout for None."""
        self.layout = modelled_layout() if content is None else layout_from_bytes(content, name)
        self.footprint_file = content

    def open_scenario(self, saved: Saved) -> None:
        self.scenario, self.gateways_down = saved.scenario, saved.gateways_down or ()
        if saved.sites is not None:
            self.replace_sites(saved.sites)

    @property
    def examples(self) -> BoolArray:
        return self.memo("examples", self.sites_version, lambda: flagged(self.sites, Flag.EXAMPLE))

    def _show_sites(self, sites: pd.DataFrame) -> None:
        self.sites, self.point_row, self.selection.picked = sites.reset_index(drop=True), None, None
        self.sites_version += 1

    def set_sites(self, sites: pd.DataFrame) -> None:
        self.history = [*self.history, self.sites][-_UNDO_STEPS:]
        self._show_sites(sites)

    def replace_sites(self, sites: pd.DataFrame) -> None:
        """Another list altogether. The browser keeps the one that it replaces."""
        had_own = not self.examples.all()
        self.set_sites(sites)
        self.clear_selection()
        self.lists_replaced += 1
        self.replaced_at = self.sites_version if had_own else None

    def add_sites(self, sites: pd.DataFrame) -> None:
        self.set_sites(joined(self.sites, sites))

    def remove_rows(self, rows: pd.Index) -> None:
        self.set_sites(self.sites.drop(index=rows))
        if not len(self.sites):
            self.clear_selection()

    def remove_examples(self) -> None:
        self.remove_rows(self.sites.index[self.examples])

    def rename(self, row: int, name: str) -> None:
        sites = self.sites.copy()
        sites.loc[row, "name"] = name.strip() or None
        self.set_sites(sites)

    def move(self, positions: Mapping[int, LatLon]) -> None:
        self.set_sites(moved(self.sites, positions))

    def undo(self) -> None:
        if self.history:
            self._show_sites(self.history.pop())

    def clear_selection(self) -> None:
        self.selection = Selection()

    def select(self, point: Point) -> None:
        self.point, self.point_row = point, None

    def select_row(self, row: int) -> None:
        site = self.sites.iloc[row]
        altitude_m, name = (
            None if pd.isna(site[column]) else site[column] for column in ("altitude_m", "name")
        )
        self.point = Point(float(site["lat_deg"]), float(site["lon_deg"]), altitude_m, name)
        self.point_row = row

    def go_to(self, point: Point, close_up: bool = False) -> None:
        self.select(point)
        self.frame(point.bounds if close_up else None)

    def frame(self, bounds: Bounds | None) -> None:
        """Move the map to these bounds, or else to the point."""
        self.framed = bounds
        self.recentred += 1

    def listed_row(self) -> int | None:
        """The row that the point stands for: the one it was taken from, else the first at the same place."""
        if self.point_row is not None:
            return self.point_row
        lat_deg, lon_deg, altitude_m = (
            self.sites[name].to_numpy() for name in ("lat_deg", "lon_deg", "altitude_m")
        )
        here = np.flatnonzero((lat_deg == self.point.lat_deg) & (lon_deg == self.point.lon_deg))
        same = (
            np.isnan(altitude_m[here])
            if self.point.altitude_m is None
            else altitude_m[here] == self.point.altitude_m
        )
        return next(iter(here[same].tolist()), None)

    def flash(self, place: str, kind: str, message: Message | str) -> None:
        """Leave a notice for the next time that `ui.flashes(place)` is drawn."""
        self.flashes[place].append((kind, message))

    def memo(self, name: str, inputs: Hashable, compute: Callable[[], T]) -> T:
        """Compute again only when the inputs change. Only the latest value is kept."""
        memos = {} if self.memos is None else self.memos
        if name not in memos or memos[name][0] != inputs:
            memos[name] = inputs, compute()
        return memos[name][1]
