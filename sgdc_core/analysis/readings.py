"""Modems' clear-sky readings beside the prediction. Nothing is fitted to them, and no result uses them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import MEASURED
from sgdc_core.planning.demand import RoleColumn, read_roles
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import trace_blocks
from sgdc_core.sites.setup import Setup

FEWEST_TO_SINGLE_OUT = 5  # with fewer sites, there is no "rest" to be far below
_MAD_TO_SIGMA = 1.4826  # makes the scatter of normal errors their standard deviation
_OUTLIER_SCATTERS = 3.5  # Iglewicz and Hoaglin's limit for the modified z-score
_LEAST_SHORTFALL_DB = 3.0  # assumed: a visit is worth it once half of the signal is missing


@dataclass(frozen=True, eq=False)
class Readings:
    """Some connected sites, and what their modems read."""

    sites: ExistingSites
    row_db: FloatArray  # each row's reading; NaN where it has no usable one
    column: RoleColumn

    @classmethod
    def of(cls, sites: ExistingSites) -> "Readings | None":
        """The readings in the sites' own columns; None if they have no such column."""
        values, columns = read_roles(sites.listing.own, [MEASURED])
        if MEASURED not in columns:
            return None
        readings = cls(sites, np.where(values[MEASURED] == 0, np.nan, values[MEASURED]), columns[MEASURED])
        if readings.are_fractions:
            return replace(readings, row_db=np.full(len(readings.row_db), np.nan))
        return readings

    @property
    def are_fractions(self) -> bool:
        """Whether several readings are all from 0 to 1, which is how a workbook stores percentages."""
        values = pd.Series(self.column.reading.values).dropna()
        return bool((values > 0).sum() > 1 and values.between(0, 1).all())

    @property
    def is_zero(self) -> BoolArray:
        """Whether each row reads exactly 0, as modems that are offline do."""
        return self.column.reading.values == 0

    @cached_property
    def measured_db(self) -> FloatArray:
        """Each site's reading, at its first row: the median of its rows', unless the first was asked for."""
        repeats = self.sites.repeats
        site_db = pd.Series(self.row_db)
        if repeats.choice != "first":
            site_db = site_db.groupby(repeats.first_row).transform("median")
        return np.where(repeats.is_repeat, np.nan, site_db)

    @property
    def is_unusable(self) -> BoolArray:
        """Whether each site has a cell with something in it, and yet no reading."""
        return np.isnan(self.measured_db) & self.sites.repeats.any_row(self.column.is_unusable)


@dataclass(frozen=True, eq=False)
class Comparison:
    """The readings, and each site's `forward_clear_cnir_db` with its own dish."""

    readings: Readings
    setup: Setup
    predicted_db: FloatArray  # NaN where the site has no position or no beam

    @classmethod
    def of(cls, readings: Readings, setup: Setup, progress: chain.Progress | None = None) -> "Comparison":
        """Predict each site's reading with every gateway on: an imagined failure changes no reading."""
        setup = replace(setup, gateways_down=())
        sites = readings.sites
        predicted_db = np.full(len(sites.listing), np.nan)
        traces = trace_blocks(sites.listing, setup, progress)
        for rows, trace in zip(chain.blocks(len(sites.listing)), traces, strict=True):
            for with_it, link in sites.links_by_dish(trace.link, rows):
                predicted_db[rows.start + with_it] = link.budget("forward").cnir_db
        return cls(readings, setup, predicted_db)

    @cached_property
    def difference_db(self) -> FloatArray:
        """Measured less predicted; NaN where either is unknown."""
        return self.readings.measured_db - self.predicted_db

    @cached_property
    def is_compared(self) -> BoolArray:
        """Whether each row has both a reading and a prediction."""
        return np.isfinite(self.difference_db)

    @property
    def count(self) -> int:
        """How many sites are compared."""
        return int(self.is_compared.sum())

    @cached_property
    def median_db(self) -> float:
        """The median difference; NaN if no site is compared."""
        if not self.count:
            return np.nan
        return float(np.median(self.difference_db[self.is_compared]))

    @cached_property
    def scatter_db(self) -> float:
        """1.4826 times the differences' median absolute deviation; NaN with under two sites."""
        if self.count < 2:
            return np.nan
        deviations_db = np.abs(self.difference_db[self.is_compared] - self.median_db)
        return _MAD_TO_SIGMA * float(np.median(deviations_db))

    @property
    def shortfall_limit_db(self) -> float:
        """How far below the median difference a site must be to stand out; NaN with too few sites."""
        if self.count < FEWEST_TO_SINGLE_OUT:
            return np.nan
        return max(_OUTLIER_SCATTERS * self.scatter_db, _LEAST_SHORTFALL_DB)

    @cached_property
    def to_visit(self) -> IntArray:
        """The rows of the sites that stand out below the rest, the lowest first."""
        rows = np.flatnonzero(self.median_db - self.difference_db > self.shortfall_limit_db)
        return rows[np.argsort(self.difference_db[rows], kind="stable")]

    def skipped(self) -> dict[str, BoolArray]:
        """The sites that are not compared, under the first cause that applies to each."""
        readings = self.readings
        is_site = readings.sites.is_site
        valid = readings.sites.listing.valid
        has_reading = np.isfinite(readings.measured_db)
        return {
            "blank": is_site
            & ~has_reading
            & ~readings.is_unusable
            & ~readings.sites.repeats.any_row(np.isfinite(readings.column.reading.values)),
            "unusable": is_site & readings.is_unusable,
            "invalid": is_site & has_reading & ~valid,
            "no_coverage": has_reading & valid & ~self.is_compared,
        }
