"""One visitor's work. Widgets only mirror it, so it outlives a change of page or language."""

import datetime as dt
import secrets
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd
import streamlit as st

from sgdc_core.columns import REMARK
from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.site_lists.mending import rows_marked
from sgdc_core.language import Message
from sgdc_core.planning.demand import joined
from sgdc_core.satellite.beams import BeamLayout, modelled_layout
from sgdc_core.scenario import Scenario
from sgdc_core.sites.setup import Setup
from sgdc_core.study.tables import study_sites

T = TypeVar("T")
Bounds = tuple[float, float, float, float]  # south, west, north, east
_UNDO_STEPS = 10


class Point(NamedTuple):
    lat_deg: float
    lon_deg: float
    altitude_m: float | None = None
    name: str | None = None

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame([self]).astype({"altitude_m": float, "name": "str"})


def seat(row: int) -> Point:
    return Point(float(cities()["lat_deg"].iat[row]), float(cities()["lon_deg"].iat[row]))


def example_sites() -> pd.DataFrame:
    return study_sites().assign(**{REMARK: Message("example.site")})


@dataclass(frozen=True, eq=False)
class Picked:
    """Rows of the list that the map highlights and the table is narrowed to."""

    rows: pd.Index
    label: str


@dataclass
class Session:
    lang: str
    scenario: Scenario = field(default_factory=Scenario)
    layout: BeamLayout = field(default_factory=modelled_layout)
    footprint_file: bytes | None = None  # what `layout` was read from, unless it is the modelled one
    date: dt.date | None = None  # None is today
    point: Point = field(default_factory=lambda: seat(find_city("Brasília, DF")))
    recentred: int = 0  # goes up whenever the map should move
    framed: Bounds | None = None  # where to; None is to the point
    view: tuple[float, float, float] | None = None  # where a link opens the map: latitude, longitude and zoom
    layer: str = "beams"
    tiles: str = "none"
    from_link: bool = False  # the settings came with the address, and so win over saved ones
    gateways_down: tuple[str, ...] = ()  # in the order in which they went down
    sites: pd.DataFrame = field(default_factory=example_sites)  # never modified in place
    earlier_sites: list[pd.DataFrame] = field(default_factory=list)  # for Undo, the latest last
    point_row: int | None = None  # the listed site that the point was taken from
    picked: Picked | None = None
    sites_version: int = 0
    lists_replaced: int = 0
    replaced_at: int | None = None  # the `sites_version` that took the place of a list of the user's own
    page: str = ""
    visit: int = 0  # goes up with each change of page
    runs: int = 0
    is_away: bool = False  # the connection has ended
    has_left: bool = False  # and the work has been dropped
    token: str = field(default_factory=lambda: secrets.token_hex(4))  # tells it from one before a restart
    widget_editions: Counter[str] = field(default_factory=Counter)  # see `ui.bound`
    choices: dict[str, Any] = field(default_factory=dict)  # tabs, filters and the like
    flashes: dict[str, list[tuple[str, Message | str]]] = field(default_factory=lambda: defaultdict(list))
    _memos: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    @property
    def setup(self) -> Setup:
        return Setup(self.scenario, self.layout, self.date or dt.date.today(), self.gateways_down)

    def arrive_at(self, page: str) -> None:
        self.visit += page != self.page
        self.page, self.runs = page, self.runs + 1

    @property
    def is_arriving(self) -> bool:
        """Whether this is a visit's first run, on the Map page: see map/arrival.py."""
        return self.runs == 1 and not self.page

    def change(self, **settings: float | str) -> None:
        self.scenario = self.scenario.replace(**settings)

    def use_footprints(self, content: bytes | None, name: str = "") -> None:
        """A user's file, or the modelled layout for None."""
        self.layout = modelled_layout() if content is None else layout_from_bytes(content, name)
        self.footprint_file = content

    def select(self, point: Point) -> None:
        self.point, self.point_row = point, None

    def select_row(self, row: int) -> None:
        site = self.sites.iloc[row]
        altitude_m, name = (
            None if pd.isna(site[column]) else site[column] for column in ("altitude_m", "name")
        )
        self.point, self.point_row = (
            Point(float(site["lat_deg"]), float(site["lon_deg"]), altitude_m, name),
            row,
        )

    def go_to(self, point: Point, close_up: bool = False) -> None:
        self.select(point)
        self.frame(point[:2] * 2 if close_up else None)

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

    def _show_sites(self, sites: pd.DataFrame) -> None:
        self.sites, self.point_row, self.picked = sites.reset_index(drop=True), None, None
        self.sites_version += 1

    def set_sites(self, sites: pd.DataFrame) -> None:
        self.earlier_sites = [*self.earlier_sites, self.sites][-_UNDO_STEPS:]
        self._show_sites(sites)

    def replace_sites(self, sites: pd.DataFrame) -> None:
        """Another list altogether. The browser keeps the one that it replaces."""
        had_own = len(rows_marked(self.sites, "example")) < len(self.sites)
        self.set_sites(sites)
        self.lists_replaced += 1
        self.replaced_at = self.sites_version if had_own else None

    def add_sites(self, sites: pd.DataFrame) -> None:
        self.set_sites(joined(self.sites, sites))

    def undo(self) -> None:
        if self.earlier_sites:
            self._show_sites(self.earlier_sites.pop())

    def flash(self, place: str, kind: str, message: Message | str) -> None:
        """Leave a notice for the next time that `ui.flashes(place)` is drawn."""
        self.flashes[place].append((kind, message))

    def memo(self, name: str, inputs: Hashable, compute: Callable[[], T]) -> T:
        """Compute again only when the inputs change. Only the latest value is kept."""
        if name not in self._memos or self._memos[name][0] != inputs:
            value = compute()
            if not self.is_away:
                self._memos[name] = inputs, value
            return value
        return self._memos[name][1]

    def step_away(self) -> None:
        self.is_away, self._memos = True, {}

    def let_go(self) -> None:
        self.has_left, self.sites, self.earlier_sites = True, self.sites[:0].copy(), []
        self.use_footprints(None)


def has_session() -> bool:
    return "session" in st.session_state


def start(fresh: Session) -> None:
    st.session_state["session"] = fresh


def session() -> Session:
    return st.session_state["session"]
