"""`evaluate_sites`: a table of places in, a table of answers out."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from sgdc_core.arrays import Columns, IntArray
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.columns import (
    DETAIL_COLUMNS,
    RANGE_COLUMNS,
    RESULT_COLUMNS,
    YIELDING_SUFFIX,
    added_columns,
    free_names,
)
from sgdc_core.geo import places
from sgdc_core.geo.magnetic import declination_deg
from sgdc_core.language import LANGUAGES, Message
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.scenario import Scenario
from sgdc_core.sites import chain
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.notes import notes_of, status_of
from sgdc_core.sites.ranges import effects, range_columns
from sgdc_core.sites.setup import Setup, checked_setup

Results = dict[str, Any]  # an array for each column, NumPy's or pandas'
_TEXT = pd.StringDtype("pyarrow", na_value=np.nan)  # pandas' "str"
_ZERO_WITHOUT_GATEWAY = (
    "forward_clear_mbps",
    "forward_faded_mbps",
    "return_clear_mbps",
    "return_faded_mbps",
    "link_availability_pct",
    "worst_month_pct",
)
_UNKNOWN_WITHOUT_GATEWAY = ("case1_mbps", "case2_mbps", "case3_mbps", "min_dish_m", *DETAIL_COLUMNS)


def _public_table(
    results: Results | pd.DataFrame, own: pd.DataFrame, added: tuple[str, ...], reserved: tuple[str, ...] = ()
) -> pd.DataFrame:
    own_names = free_names(own.columns.tolist(), RESULT_COLUMNS + reserved)
    columns = {name: results[name] for name in RESULT_COLUMNS}
    for header, (_, cells) in zip(own_names, own.items(), strict=True):
        columns[header] = cells
    for header, name in zip(free_names(added, own_names, YIELDING_SUFFIX), added, strict=True):
        columns[header] = results[name]
    return pd.DataFrame(columns, own.index, copy=False)


@dataclass(frozen=True)
class Evaluation:
    """Two frames with a row for each site, and the same index."""

    setup: Setup
    results: pd.DataFrame  # the result columns, and the internal ones that summaries and verdicts use
    own: pd.DataFrame  # the user's other columns, untouched
    added: tuple[str, ...] = ()  # the columns of `results` that were asked for beyond the usual ones
    plan_terms: dict[str, object] = field(default_factory=dict)  # from `SitePlan.terms_in_use`

    def table(self, reserved: tuple[str, ...] = ()) -> pd.DataFrame:
        """The public table: the result columns, the user's own, then the added ones."""
        return _public_table(self.results, self.own, self.added, reserved)

    def rows(self, index: pd.Index | IntArray) -> "Evaluation":
        """The evaluation of some rows."""
        return replace(self, results=self.results.loc[index], own=self.own.loc[index])


def without_lost_service(results: pd.DataFrame) -> pd.DataFrame:
    """`Evaluation.results` with no service where the gateway is off: no rate, and no time up.

    The full table keeps those rows' figures for when the gateway works, and says so in their note.
    """
    is_off = results["gateway_down"]
    if not is_off.any():
        return results
    delivered = results.copy()
    delivered.loc[is_off, list(_ZERO_WITHOUT_GATEWAY)] = 0.0
    for column in results.columns.intersection(_UNKNOWN_WITHOUT_GATEWAY):
        delivered[column] = delivered[column].mask(is_off)
    delivered.loc[is_off, "outage_hours"] = HOURS_IN_YEAR
    delivered.loc[is_off, "meets_target"] = False
    for lang in LANGUAGES:
        old_note = Message("note.gateway_down").text(lang)
        delivered["note"] = delivered["note"].str.replace(old_note, Message("why.gateway_down").text(lang))
    return delivered


def trace_blocks(
    listing: Listing, setup: Setup, progress: chain.Progress | None = None
) -> Iterator[chain.Trace]:
    """A trace for each block of the list's rows."""
    for rows in chain.blocks(len(listing), progress):
        yield chain.trace_sites(*listing.checked.points(rows), setup.scenario, setup.working_satellite)


def _looked_up(values: object, index: IntArray) -> pd.api.extensions.ExtensionArray:
    """The whole numbers or the texts at these places, and a missing one where the place is −1."""
    table = pa.array(values)
    if pa.types.is_integer(table.type):
        return pd.arrays.IntegerArray(table.to_numpy()[index], index < 0)
    return _as_text(table.take(pa.array(index, mask=index < 0)))


def _as_text(texts: pa.Array | pa.ChunkedArray) -> pd.api.extensions.ExtensionArray:
    return pd.arrays.ArrowStringArray(texts, dtype=_TEXT)


def _results(
    listing: Listing,
    setup: Setup,
    lang: str,
    progress: chain.Progress | None,
    added: tuple[str, ...],
    traces: Iterable[chain.Trace] | None,
    public_only: bool = False,
) -> Results:
    """Every column of the sites' results. `public_only` drops the internal ones, a tenth of the memory."""
    checked = listing.checked
    where = listing.where
    ranges = set(RANGE_COLUMNS) <= set(added)
    remaining = iter(traces or trace_blocks(listing, setup))
    texts: dict[str, list[pa.Array]] = defaultdict(list)  # packed a block at a time, which spares memory

    def compute(rows: slice) -> Columns:
        valid = checked.valid[rows]
        trace = next(remaining)
        columns = chain.quantities(trace)
        if ranges:
            columns |= range_columns(columns, effects(trace))
        if set(DETAIL_COLUMNS) <= set(added):
            columns |= chain.details(trace, columns)
        columns["gateway_down"] = setup.is_lost(columns["beam_index"])
        columns["uf"] = where.uf[rows]
        columns["in_brazil"] = where.uf[rows].astype(bool)
        columns["abroad"] = where.abroad[rows]
        visible_lat_deg = np.where(columns["elevation_deg"] > 0, checked.lat_deg[rows], np.nan)
        compass_deg = columns["azimuth_deg"] - declination_deg(visible_lat_deg, trace.lon_deg, setup.date)
        columns["magnetic_azimuth_deg"] = compass_deg % 360
        columns["status"] = status_of(columns, valid)
        columns["note"] = notes_of(columns, valid, checked.remarks[rows], lang)
        if public_only:
            columns = {
                name: columns[name] for name in columns if name in (*RESULT_COLUMNS, *added, "beam_index")
            }
        for name in [name for name, values in columns.items() if values.dtype == object]:
            texts[name].append(pa.array(columns.pop(name), pa.large_string()))
        return columns

    computed = chain.in_blocks(len(listing), compute, progress)
    beams = setup.working_satellite.layout.beams
    beam_index = computed["beam_index"]
    results = {
        **computed,
        **{name: _as_text(pa.chunked_array(chunks)) for name, chunks in texts.items()},
        **{name: getattr(checked, name) for name in ("lat_deg", "lon_deg", "suspect", "placed")},
        "name": listing.names.array.copy(),
        "city_index": where.city_index,
        "city_km": where.city_km,
        "nearest_city": _looked_up(places.cities()["name"], where.city_index),
        "gateway": _looked_up([beam.gateway for beam in beams], beam_index),
        "beam_id": _looked_up([beam.beam_id for beam in beams], beam_index),
    }
    if ranges:
        results["verdict_firm"] = pd.array(computed["verdict_firm"], dtype="boolean")
    return results


def evaluate(
    sites: pd.DataFrame | Listing,
    setup: Setup,
    lang: str = "en",
    progress: chain.Progress | None = None,
    added: tuple[str, ...] = (),
    traces: Iterable[chain.Trace] | None = None,
) -> Evaluation:
    """The results of every site, with any `added_columns`.

    `traces` stands in for `trace_blocks`, for a caller that has them.
    """
    listing = sites if isinstance(sites, Listing) else Listing.of(sites)
    results = _results(listing, setup, lang, progress, added, traces)
    table = pd.DataFrame(results, listing.names.index, copy=False)
    return Evaluation(setup, table, listing.shown, added)


def evaluate_sites(
    sites: pd.DataFrame,
    scenario: Scenario | None = None,
    *,
    beams: BeamLayout | None = None,
    date: dt.date | None = None,
    ranges: bool = False,
    detail: bool = False,
) -> pd.DataFrame:
    """What the satellite delivers at each site: one row out for each row in, with the same index.

    sites: has `lat_deg` and `lon_deg` in degrees, and may have `name`, and `altitude_m` in metres.
    scenario: the settings; the defaults if not given.
    beams: from `read_beams`, in place of the modelled layout.
    date: today unless given. It affects the magnetic azimuth alone.
    ranges: add the lowest and highest availability (%) and rate (Mb/s) over the unknowns, and `verdict_firm`.
    detail: add the cases with the beam's real shape, the weaker direction, its spare dB and its drops.

    The other columns of `sites` follow the results. A row that cannot be used gets the status ``invalid``,
    and what cannot be computed is empty.

    >>> sites = pd.DataFrame({"lat_deg": [-15.8], "lon_deg": [-47.88]})
    >>> evaluate_sites(sites, Scenario(dish_m=1.2))["status"].tolist()
    ['covered']
    """
    setup = checked_setup(scenario, beams, date)
    listing = Listing.of(sites)
    added = added_columns(ranges, detail)
    results = _results(listing, setup, "en", None, added, None, public_only=True)
    table = _public_table(results, listing.shown, added)
    table.index = sites.index
    return table
