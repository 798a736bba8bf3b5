"""The answer for Brazil or for one state. Each figure is computed once, when it is first read."""

import difflib
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from sgdc_core.arrays import BoolArray, Columns, FloatArray, IntArray
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.country.grid import brazil_grid, seat_survey, survey
from sgdc_core.country.land import Land, has_service, land_classes
from sgdc_core.country.national import sites_held_by_cell
from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.names import cities_named_exactly, uf_named
from sgdc_core.geo.places import cities, fold, state_outlines, states
from sgdc_core.geo.shapes import largest_part
from sgdc_core.planning.plan import SitePlan
from sgdc_core.propagation.p1144 import bilinear
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.setup import Setup

AMAZON = "north"  # the region that stands for it
_COUNTRY_NAMES = ("brasil", "brazil", "br")
_WET_SEASON_MONTHS = 3
_CLEARLY_LESS_PCT = 5  # points of the land's share
_CLEARLY_WETTER = 1.05


def area_named(text: str) -> str | None:
    """The UF that the text names, or None for Brazil. Otherwise raises InputError with the nearest names."""
    folded = fold(text[:100])
    if folded in _COUNTRY_NAMES:
        return None
    uf = uf_named(text)
    if uf:
        return uf
    names = {fold(name): name for name in ["Brasil", *states()["name"]]}
    towns = cities().iloc[cities_named_exactly(text)]
    nearest = states().loc[towns["uf"].unique(), "name"].tolist()
    if not nearest:
        nearest = [names[name] for name in difflib.get_close_matches(folded, names, n=3, cutoff=0.3)]
    if not nearest:
        raise InputError("area.unknown", name=excerpt(text))
    raise InputError("area.similar", name=excerpt(text), choices="; ".join(nearest))


@cache
def mainland(uf: str | None) -> shapely.Polygon:
    """A state's outline, or Brazil's, without the islands that would leave it a speck on a map."""
    if uf:
        return largest_part(state_outlines()[uf])
    return shapely.box(*shapely.total_bounds([mainland(each) for each in states().index]))


@cache
def _cells_of(uf: str | None) -> BoolArray:
    """Whether each of the grid's cells is in the state, or in Brazil."""
    ufs = brazil_grid().uf
    return ufs == uf if uf else np.ones(len(ufs), dtype=bool)


@cache
def _cells_of_region(region: str) -> BoolArray:
    ufs = states().index[states()["region"] == region]
    return np.any([_cells_of(uf) for uf in ufs], axis=0)


@cache
def _rainfall_mm(uf: str | None) -> FloatArray:
    """Each month's rainfall by P.837-7, averaged over the land."""
    grid = brazil_grid()
    cells = _cells_of(uf)
    by_cell = bilinear("p837-7-months", "rainfall_mm", grid.lat_deg[cells], grid.lon_deg[cells])
    return np.average(by_cell, axis=1, weights=grid.area_km2[cells])


def _seat_table(scenario: Scenario, satellite: Satellite) -> pd.DataFrame:
    """What an area needs of every seat's result, by its row of `cities()`."""
    results = seat_survey(scenario, satellite)
    wanted = {name: results[name] for name in ("beam_index", "meets_target", "min_dish_m", "outage_hours")}
    return cities()[["name", "label", "uf"]].assign(**wanted)


class Seats(NamedTuple):
    """An area's municipal seats: their `total`, and how it divides by what they get."""

    total: int
    meeting: int
    by_dish: dict[float, int]  # those that need a larger dish, under the smallest that will do
    no_dish: int
    no_service: int


class Outage(NamedTuple):
    """A seat, and its link's hours down in a year: infinite beyond the model's range of 5%."""

    seat: str
    hours: float


class Part(NamedTuple):
    """Some of the land that has service."""

    rain_mm_h: float  # the mean of the rate that is exceeded for 0.01% of the year
    meeting_pct: float


class Contrast(NamedTuple):
    """An area's wet part, beside a drier one."""

    wet: Part
    dry: Part


class Room(NamedTuple):
    """How many more sites fit, if they are spread evenly over the land that meets the target."""

    sites: float  # in the area, with its neighbours taking their part of the beams
    beams: int  # the working ones that reach it
    in_whole_beams: float
    in_government_share: float | None  # as `sites`; None if the user has set a share


@dataclass(frozen=True, eq=False)
class Area:
    """A state, or Brazil, under a plan's setup. The plan's list may be empty."""

    plan: SitePlan
    uf: str | None = None
    examples: BoolArray | None = None  # the list's rows that are not the user's own

    @property
    def setup(self) -> Setup:
        """The plan's setup."""
        return self.plan.setup

    @property
    def cells(self) -> BoolArray:
        """Whether each of Brazil's cells is in the area."""
        return _cells_of(self.uf)

    @cached_property
    def _survey(self) -> Columns:
        return survey(link_scenario(self.setup.scenario), self.setup.working_satellite)

    @cached_property
    def _has_service(self) -> BoolArray:
        return has_service(self.setup, self._survey["beam_index"])

    def _land_pct(self, passes: BoolArray) -> float:
        """The share of the area's land in the cells that pass."""
        return float(100 * np.average(passes[self.cells], weights=brazil_grid().area_km2[self.cells]))

    @cached_property
    def land_meeting_pct(self) -> float:
        """The share of the land that meets the target, with the beams where the layout has them."""
        return self._land_pct(self._has_service & self._survey["meets_target"])

    @cached_property
    def has_link(self) -> bool:
        """Whether the link works anywhere in the area, at least in clear sky."""
        cells = self._survey
        fast_enough = (cells["return_clear_mbps"] > 0) & (
            cells["return_clear_mbps"] >= self.setup.scenario.upload_mbps
        )
        return bool((self.cells & self._has_service & (cells["forward_clear_mbps"] > 0) & fast_enough).any())

    @cached_property
    def classes(self) -> IntArray:
        """The `Land` class of every cell of Brazil, in the area or not."""
        return land_classes(self.setup)

    @cached_property
    def land_pct(self) -> dict[Land, float]:
        """The share of the land in each class."""
        return {kind: self._land_pct(self.classes == kind) for kind in Land}

    @cached_property
    def land_pct_by_dish(self) -> dict[float, float]:
        """The share of the land that meets the target with the scenario's dish, and with each larger one."""
        own_m = self.setup.scenario.dish_m
        shares = {own_m: self.land_meeting_pct}
        for dish_m in STOCK_DISHES_M:
            if dish_m > own_m:
                meets = self._survey["meets_target"] | (self._survey["min_dish_m"] <= dish_m)
                shares[dish_m] = self._land_pct(self._has_service & meets)
        return shares

    @cached_property
    def better_dish_m(self) -> float | None:
        """The smallest dish that comes within a point of the largest's land; None if that is today's."""
        shares = self.land_pct_by_dish
        enough_pct = max(shares.values()) - 1
        dish_m = min(dish_m for dish_m, percent in shares.items() if percent >= enough_pct)
        return dish_m if dish_m > self.setup.scenario.dish_m else None

    @cached_property
    def seat_rows(self) -> pd.DataFrame:
        """The area's seats, by their rows of `cities()`, each with whether it `has_service`."""
        seats = _seat_table(link_scenario(self.setup.scenario), self.setup.working_satellite)
        if self.uf:
            seats = seats[seats["uf"] == self.uf]
        return seats.assign(has_service=has_service(self.setup, seats["beam_index"].to_numpy()))

    @cached_property
    def seats(self) -> Seats:
        """How many seats meet the target, and what the rest lack."""
        working = self.seat_rows[self.seat_rows["has_service"]]
        dishes_m = working.loc[~working["meets_target"], "min_dish_m"]
        return Seats(
            total=len(self.seat_rows),
            meeting=int(working["meets_target"].sum()),
            by_dish=dishes_m.value_counts().sort_index().to_dict(),
            no_dish=int(dishes_m.isna().sum()),
            no_service=len(self.seat_rows) - len(working),
        )

    @cached_property
    def outages(self) -> tuple[Outage, Outage] | None:
        """The seats that are down least and most; None if no seat has service."""
        working = self.seat_rows[self.seat_rows["has_service"]]
        if working.empty:
            return None
        names = working["name" if self.uf else "label"]
        hours = working["outage_hours"].fillna(np.inf)
        best = Outage(names[hours.idxmin()], float(hours.min()))
        worst = Outage(names[hours.idxmax()], float(hours.max()))
        return best, worst

    @property
    def rainfall_mm(self) -> FloatArray:
        """The mean rainfall in each month, from January."""
        return _rainfall_mm(self.uf)

    @cached_property
    def wettest_months(self) -> list[int]:
        """The three months in a row with the most rain. January is 1."""
        seasons = (np.arange(12)[:, None] + np.arange(_WET_SEASON_MONTHS)) % 12
        wettest = self.rainfall_mm[seasons].sum(axis=1).argmax()
        return (seasons[wettest] + 1).tolist()

    def _part(self, cells: BoolArray) -> Part | None:
        """The rain and the verdict over those of the cells that have service; None if none has."""
        cells = cells & self._has_service
        if not cells.any():
            return None
        area_km2 = brazil_grid().area_km2[cells]
        rain_mm_h = np.average(self._survey["r001_mm_h"][cells], weights=area_km2)
        meeting = np.average(self._survey["meets_target"][cells], weights=area_km2)
        return Part(float(rain_mm_h), float(100 * meeting))

    @cached_property
    def contrast(self) -> Contrast | None:
        """The Amazon beside the rest of Brazil, or a state's wettest quarter beside its driest.

        None unless the first has clearly heavier rain, and meets the target clearly less.
        """
        if self.uf:
            rain_mm_h = self._survey["r001_mm_h"]
            low, high = np.quantile(rain_mm_h[self.cells], [0.25, 0.75])
            wet = self._part(self.cells & (rain_mm_h >= high))
            dry = self._part(self.cells & (rain_mm_h <= low))
        else:
            wet = self._part(_cells_of_region(AMAZON))
            dry = self._part(~_cells_of_region(AMAZON))
        if wet is None or dry is None:
            return None
        is_wetter = wet.rain_mm_h > _CLEARLY_WETTER * dry.rain_mm_h
        is_harder = wet.meeting_pct < dry.meeting_pct - _CLEARLY_LESS_PCT
        return Contrast(wet, dry) if is_wetter and is_harder else None

    @cached_property
    def _held(self) -> FloatArray:
        return sites_held_by_cell(self.setup, self.plan.existing_load)

    @cached_property
    def room(self) -> Room:
        """How many sites the beams hold, after those that are already connected."""
        beam_index = self._survey["beam_index"]
        beams = np.unique(beam_index[self.cells & self._has_service])
        in_government_share = None
        if self.setup.scenario.capacity_share_pct == 100:
            plan = self.plan.with_settings(capacity_share_pct=self.setup.satellite.government_share_pct)
            in_government_share = float(sites_held_by_cell(plan.setup, plan.existing_load)[self.cells].sum())
        return Room(
            sites=float(self._held[self.cells].sum()),
            beams=len(beams),
            in_whole_beams=float(self._held[np.isin(beam_index, beams)].sum()),
            in_government_share=in_government_share,
        )

    def room_by(self, by: str) -> pd.Series:
        """`Room.sites` for each "uf" or each "region" of Brazil, the largest first."""
        by_uf = pd.Series({uf: self._held[_cells_of(uf)].sum() for uf in states().index})
        held = by_uf if by == "uf" else by_uf.groupby(states()["region"]).sum()
        return held.sort_values(ascending=False)

    @cached_property
    def own_sites(self) -> Selection:
        """The user's listed sites in the area, each in the state that the Sites page counts it in."""
        is_own = self.plan.listing.state.isin([self.uf] if self.uf else states().index) & self.plan.is_site
        if self.examples is not None:
            is_own &= ~self.examples
        return Selection(self.plan, is_own)
