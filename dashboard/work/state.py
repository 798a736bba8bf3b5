"""One visitor's work. Widgets only mirror it, so it outlives a change of page or language."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import pandas as pd
import streamlit as st

from sgdc_core.geo.places import cities, find_city
from sgdc_core.language import Message
from sgdc_core.satellite.beams import BeamPlan, modelled_plan
from sgdc_core.scenario import Scenario
from sgdc_core.sites.evaluate import Setup
from sgdc_core.study.tables import study_sites

T = TypeVar("T")


class Point(NamedTuple):
    lat_deg: float
    lon_deg: float
    altitude_m: float | None = None
    name: str | None = None

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame([self]).astype({"altitude_m": float, "name": "str"})


def seat(row: int) -> Point:
    return Point(float(cities()["lat_deg"].iat[row]), float(cities()["lon_deg"].iat[row]))


@dataclass
class Session:
    lang: str
    scenario: Scenario = field(default_factory=Scenario)
    plan: BeamPlan = field(default_factory=modelled_plan)
    date: dt.date | None = None  # None is today
    point: Point = field(default_factory=lambda: seat(find_city("Brasília, DF")))
    recentred: int = 0  # goes up whenever the map should move to the point
    layer: str = "beams"
    gateways_down: tuple[str, ...] = ()  # in the order in which they went down
    sites: pd.DataFrame = field(default_factory=study_sites)  # never modified in place
    previous_sites: pd.DataFrame | None = None
    sites_version: int = 0
    page: str = ""
    visit: int = 0  # goes up with each change of page
    widget_editions: Counter[str] = field(default_factory=Counter)  # see `ui.bound`
    choices: dict[str, Any] = field(default_factory=dict)  # tabs, filters and the like
    flashes: dict[str, list[tuple[str, Message | str]]] = field(default_factory=lambda: defaultdict(list))
    _memos: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    @property
    def setup(self) -> Setup:
        return Setup(self.scenario, self.plan, self.date or dt.date.today())

    def arrive_at(self, page: str) -> None:
        self.visit += page != self.page
        self.page = page

    def go_to(self, point: Point) -> None:
        self.point = point
        self.recentred += 1

    def listed_point(self, row: int) -> Point:
        site = self.sites.iloc[row]
        altitude_m, name = (
            None if pd.isna(site[column]) else site[column] for column in ("altitude_m", "name")
        )
        return Point(float(site["lat_deg"]), float(site["lon_deg"]), altitude_m, name)

    def set_sites(self, sites: pd.DataFrame) -> None:
        self.previous_sites, self.sites = self.sites, sites.reset_index(drop=True)
        self.sites_version += 1

    def add_sites(self, sites: pd.DataFrame) -> None:
        self.set_sites(pd.concat([self.sites, sites]))

    def flash(self, place: str, kind: str, message: Message | str) -> None:
        """Leave a notice for the next time that `ui.flashes(place)` is drawn."""
        self.flashes[place].append((kind, message))

    def memo(self, name: str, inputs: Hashable, compute: Callable[[], T]) -> T:
        """Compute again only when the inputs change. Only the latest value is kept."""
        if name not in self._memos or self._memos[name][0] != inputs:
            self._memos[name] = inputs, compute()
        return self._memos[name][1]


def has_session() -> bool:
    return "session" in st.session_state


def start(fresh: Session) -> None:
    st.session_state["session"] = fresh


def session() -> Session:
    return st.session_state["session"]
