"""`evaluate_sites`: a table of places in, a table of answers out."""

import datetime as dt
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sgdc_core.arrays import Columns
from sgdc_core.columns import INPUT_COLUMNS, REMARK, RESULT_COLUMNS, free_names
from sgdc_core.geo import places
from sgdc_core.geo.magnetic import declination_deg
from sgdc_core.language import InputError, excerpt
from sgdc_core.satellite.beams import BeamPlan, modelled_plan
from sgdc_core.scenario import Scenario
from sgdc_core.sites import chain
from sgdc_core.sites.checks import check_sites
from sgdc_core.sites.notes import notes_of, status_of

FIRST_DATE, LAST_DATE = dt.date(2000, 1, 1), dt.date(2099, 12, 31)


@dataclass(frozen=True)
class Setup:
    """All that a result depends on besides the place."""

    scenario: Scenario = field(default_factory=Scenario)
    plan: BeamPlan = field(default_factory=modelled_plan)
    date: dt.date = field(default_factory=dt.date.today)


@dataclass(frozen=True)
class Evaluation:
    """Two frames with a row for each site, and the same index."""

    setup: Setup
    results: pd.DataFrame  # the result columns, and the internal ones that summaries and verdicts use
    own: pd.DataFrame  # the user's other columns, untouched

    def table(self, also_taken: tuple[str, ...] = ()) -> pd.DataFrame:
        """The public table: the result columns, then the user's own."""
        names = free_names(list(self.own.columns), RESULT_COLUMNS + also_taken)
        return pd.concat([self.results[list(RESULT_COLUMNS)], self.own.set_axis(names, axis=1)], axis=1)


def parse_date(text: str) -> dt.date:
    try:
        date = dt.date.fromisoformat(text.strip())
    except ValueError:
        date = dt.date.min
    if not FIRST_DATE <= date <= LAST_DATE:
        raise InputError("scenario.bad_date", value=excerpt(text), first=FIRST_DATE, last=LAST_DATE)
    return date


def evaluate(
    sites: pd.DataFrame, setup: Setup, lang: str = "en", progress: chain.Progress | None = None
) -> Evaluation:
    checked = check_sites(sites)

    def compute(rows: slice) -> Columns:
        valid = checked.valid[rows]
        lat_deg, lon_deg, altitude_m = checked.points(rows)
        columns = chain.quantities(chain.trace(lat_deg, lon_deg, altitude_m, setup.scenario, setup.plan))
        columns |= places.locate(lat_deg, lon_deg)._asdict()
        columns["in_brazil"] = pd.notna(columns["uf"])
        visible_lat_deg = np.where(columns["elevation_deg"] > 0, lat_deg, np.nan)
        compass_deg = columns["azimuth_deg"] - declination_deg(visible_lat_deg, lon_deg, setup.date)
        columns["magnetic_azimuth_deg"] = compass_deg % 360
        columns["status"] = status_of(columns, valid)
        columns["note"] = notes_of(columns, valid, checked.remarks[rows], lang)
        columns["suspect"], columns["placed"] = checked.suspect[rows], checked.placed[rows]
        return columns

    computed = chain.in_blocks(len(sites), compute, progress)
    beams = setup.plan.beams

    def looked_up(values: object, index: str) -> pd.api.extensions.ExtensionArray:
        return pd.array(values).take(computed[index], allow_fill=True)

    texts: dict[str, object] = {name: values for name, values in computed.items() if values.dtype == object}
    texts["name"] = sites["name"].array if "name" in sites else [None] * len(sites)
    texts["nearest_city"] = looked_up(places.cities()["name"], "city_index")
    texts["gateway"] = looked_up([beam.gateway for beam in beams], "beam_index")
    results = {
        **computed,
        **{name: pd.array(values, dtype="str") for name, values in texts.items()},
        "lat_deg": checked.lat_deg,
        "lon_deg": checked.lon_deg,
        "beam_id": looked_up([beam.beam_id for beam in beams], "beam_index"),
    }
    own = sites.drop(columns=[*INPUT_COLUMNS, REMARK], errors="ignore").reset_index(drop=True)
    return Evaluation(setup, pd.DataFrame(results, copy=False), own)


def evaluate_sites(
    sites: pd.DataFrame,
    scenario: Scenario | None = None,
    *,
    beams: BeamPlan | None = None,
    date: dt.date | None = None,
) -> pd.DataFrame:
    """What the satellite delivers at each site: one row out for each row in, with the same index.

    `sites` has `lat_deg` and `lon_deg`, and may have `name` and `altitude_m`. Its other columns follow the
    results. A row that cannot be used gets the status ``invalid``; what cannot be computed is empty.
    `beams` replaces the modelled plan. `date`, today unless given, affects the magnetic azimuth alone.

    >>> sites = pd.DataFrame({"lat_deg": [-15.8], "lon_deg": [-47.88]})
    >>> evaluate_sites(sites, Scenario(dish_m=1.2))["status"].tolist()
    ['covered']
    """
    arguments = ("scenario", scenario, Scenario), ("beams", beams, BeamPlan), ("date", date, dt.date)
    for name, value, kind in arguments:
        if value is not None and not isinstance(value, kind):
            raise InputError(f"table.bad_{name}", kind=type(value).__name__)
    setup = Setup(scenario or Scenario(), beams or modelled_plan(), date or dt.date.today())
    return evaluate(sites, setup).table().set_axis(sites.index)
