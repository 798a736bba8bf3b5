"""The sites that are already on the satellite. They take their air time before any site of the list."""

import weakref
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.budget.link import Link
from sgdc_core.columns import CONTENTION, DISH, REPEATS, SPEED
from sgdc_core.geo.geometry import position_km
from sgdc_core.geo.kdtree import KDTree
from sgdc_core.numerals import numbers_in
from sgdc_core.planning.allocation import air_time_of
from sgdc_core.planning.by_beam import sum_by_beam
from sgdc_core.planning.demand import RoleColumn, read_roles
from sgdc_core.planning.own_columns import cells_of
from sgdc_core.scenario import guaranteed
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.repeats import Repeats
from sgdc_core.sites.setup import Setup

NEAR_M = 100  # a listed site this close to an existing one may be the same site


class Overlap(NamedTuple):
    """For each row of a list, whether its site is among the existing ones, or is only near one."""

    is_same: BoolArray
    is_only_near: BoolArray


@dataclass(frozen=True, eq=False)
class ExistingSites:
    """The sites as their list gives them, whatever the settings."""

    listing: Listing
    own_sold_mbps: FloatArray  # NaN where the scenario's applies
    own_dish_m: FloatArray  # likewise
    columns: dict[str, RoleColumn]  # by role, for those that the list has
    repeats: Repeats

    @classmethod
    def of(cls, listing: Listing, repeats: str | None = None) -> "ExistingSites":
        """Read each site's own speed and dish from a list's columns. `repeats` is as in a `PlanRequest`."""
        values, columns = read_roles(listing.own, (SPEED, DISH))
        first_row = Repeats.of(listing, repeats).first_row
        if REPEATS in listing.own:
            first_row = np.where(
                cells_of(listing.own, REPEATS) == "separate", np.arange(len(listing)), first_row
            )
        return cls(listing, values[SPEED], values[DISH], columns, Repeats(first_row, repeats))

    @cached_property
    def is_site(self) -> BoolArray:
        """Whether each row stands for a site, and is not one of totals or units, or a site's further row."""
        return ~self.listing.checked.skipped & ~self.repeats.is_repeat

    @cached_property
    def signed_contention(self) -> FloatArray:
        """The contention of the plan that served each site; NaN where it is not known."""
        if CONTENTION not in self.listing.own:
            return np.full(len(self.listing), np.nan)
        return np.where(self.is_site, numbers_in(cells_of(self.listing.own, CONTENTION)), np.nan)

    @cached_property
    def by_municipality(self) -> pd.Series:
        """How many of the sites each municipality has, by row of `cities()`. Those with none are left out."""
        municipality = self.listing.municipality[self.is_site]
        return pd.Series(municipality[municipality >= 0]).value_counts()

    def __len__(self) -> int:
        return int(self.is_site.sum())

    def links_by_dish(self, link: Link, rows: slice) -> Iterator[tuple[IntArray, Link]]:
        """For one block of rows: the places in it of the sites with each size of dish, and their link."""
        dishes_m = np.nan_to_num(self.own_dish_m[rows], nan=link.scenario.dish_m)
        for dish_m in np.unique(dishes_m).tolist():
            with_it = np.flatnonzero(dishes_m == dish_m)
            yield with_it, link.take(with_it).with_dish(dish_m)

    def forward_mbps(self, links: Iterable[Link], percent_time: float | None = None) -> FloatArray:
        """The whole beam's rate at each site, with its own dish. `links` has one for each block of rows."""
        rate_mbps = np.full(len(self.listing), np.nan)
        for rows, link in zip(chain.blocks(len(self.listing)), links, strict=True):
            for with_it, own_link in self.links_by_dish(link, rows):
                rate_mbps[rows.start + with_it] = own_link.forward_mbps(percent_time)
        return rate_mbps

    @cached_property
    def _overlaps(self) -> "weakref.WeakKeyDictionary[Listing, Overlap]":
        """The answers of `overlap`, which no setting changes."""
        return weakref.WeakKeyDictionary()

    def overlap(self, listed: Listing) -> Overlap:
        """Which of a list's sites are among these, and which others are near one."""
        if listed not in self._overlaps:
            is_same = listed.identities.found_in(self.listing.identities)
            self._overlaps[listed] = Overlap(is_same, self._near(listed) & ~is_same)
        return self._overlaps[listed]

    def _near(self, listed: Listing) -> BoolArray:
        """Whether each listed site is within `NEAR_M` of one of these. Those placed at a seat never are."""
        ours = self.listing.checked
        theirs = listed.checked
        targets = ours.valid & ~ours.placed
        asked = theirs.valid & ~theirs.placed
        is_near = np.zeros(len(listed), dtype=bool)
        if not targets.any():
            return is_near
        tree = KDTree(position_km(ours.lat_deg[targets], ours.lon_deg[targets]))
        points = position_km(theirs.lat_deg[asked], theirs.lon_deg[asked])
        distance_km, _ = tree.query(points, distance_upper_bound=NEAR_M / 1000)
        is_near[asked] = np.isfinite(distance_km)
        return is_near


@dataclass(frozen=True, eq=False)
class ExistingLinks:
    """The existing sites with each one's beam and rate, which none of `PLAN_SETTINGS` changes."""

    sites: ExistingSites
    beam_index: IntArray
    clear_mbps: FloatArray  # the whole beam's forward rate

    @classmethod
    def of(cls, sites: ExistingSites, traces: Iterable[chain.Trace]) -> "ExistingLinks":
        """The sites with the beams and rates of these traces, one for each block of their rows."""
        beam_indices = []

        def links() -> Iterator[Link]:
            for trace in traces:
                beam_indices.append(trace.beam_index)
                yield trace.link

        clear_mbps = sites.forward_mbps(links())
        return cls(sites, np.concatenate(beam_indices), clear_mbps)

    @classmethod
    def traced(cls, sites: ExistingSites, setup: Setup) -> "ExistingLinks":
        """The sites with their beams and rates under a setup."""
        return cls.of(sites, trace_blocks(sites.listing, setup))

    def not_counted(self, setup: Setup) -> dict[str, BoolArray]:
        """The sites that take no air time, under the first cause that applies to each."""
        valid = self.sites.listing.valid
        is_lost = setup.is_lost(self.beam_index)
        causes = {
            "invalid": ~valid,
            "no_coverage": valid & (self.beam_index < 0),
            "gateway_down": is_lost,
            "no_link": (self.beam_index >= 0) & ~is_lost & ~(self.clear_mbps > 0),
        }
        return {cause: rows & self.sites.is_site for cause, rows in causes.items()}

    def is_counted(self, setup: Setup) -> BoolArray:
        """Whether each site has a clear-sky rate in a working beam. It need not meet the target."""
        return self.sites.is_site & (self.clear_mbps > 0) & ~setup.is_lost(self.beam_index)

    def _load_at(self, setup: Setup, sold_mbps: FloatArray, rate_mbps: FloatArray) -> FloatArray:
        """What the sites take of each beam, if they are sold these speeds and get these rates."""
        rate_mbps = np.where(self.is_counted(setup) & (rate_mbps > 0), rate_mbps, np.inf)
        air_time = air_time_of(guaranteed(sold_mbps, setup.scenario), rate_mbps, setup.scenario)
        return sum_by_beam(self.beam_index, air_time, setup.layout)

    def load(self, setup: Setup, rate_mbps: FloatArray | None = None) -> FloatArray:
        """What the sites take of each beam, at their clear-sky rates unless others are given."""
        sold_mbps = np.nan_to_num(self.sites.own_sold_mbps, nan=setup.scenario.plan_mbps)
        return self._load_at(setup, sold_mbps, self.clear_mbps if rate_mbps is None else rate_mbps)

    def load_per_plan_mbps(self, setup: Setup) -> FloatArray:
        """What each Mb/s of the scenario's plan adds to `load`, by the sites with no speed of their own."""
        follows_scenario = np.isnan(self.sites.own_sold_mbps)
        return self._load_at(setup, follows_scenario.astype(float), self.clear_mbps)
