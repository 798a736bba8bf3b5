"""A map's layers: one result column over the national grid, in coloured classes."""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.country.grid import survey
from sgdc_core.scenario import Scenario, link_scenario, outage_pct
from sgdc_core.sites.setup import Setup


class Layer(NamedTuple):
    """A result column, and its classes.

    Class n runs from breaks[n − 1] up to breaks[n]. They are fixed, so that a change of setting shows.
    """

    column: str
    breaks: tuple[float, ...]
    more_is_better: bool = True
    empty_means: float = np.nan  # what an empty value stands for where the link was computed
    classes_missing: int = 0  # how many of the worst classes miss the target


_CNIR_DB = (-2, 0, 2, 4, 6, 8, 10, 12)
_MBPS = (100, 200, 300, 400, 500, 600, 700)
LAYERS = {
    "availability": Layer(
        "link_availability_pct", (95, 98, 99, 99.3, 99.5, 99.6, 99.7, 99.8, 99.9, 99.95, 99.99), empty_means=0
    ),
    "dish": Layer("min_dish_m", (0.9, 1.1, 1.3, 1.6, 1.9), more_is_better=False, empty_means=np.inf),
    "capacity": Layer("forward_clear_mbps", _MBPS),
    "capacity_rain": Layer("forward_faded_mbps", _MBPS),
    "rain": Layer("rain_db", (3, 4, 5, 6, 8, 10, 15, 20), more_is_better=False),
    "cnir": Layer("forward_clear_cnir_db", _CNIR_DB),
    "cnir_rain": Layer("forward_faded_cnir_db", _CNIR_DB),
    "elevation": Layer("elevation_deg", (45, 50, 55, 60, 65, 70, 75, 80)),
}
_HOURS = Layer(
    "outage_hours", (1, 2, 5, 10, 15, 20, 30, 50, 100, 200), more_is_better=False, empty_means=np.inf
)


def allowed_hours(scenario: Scenario) -> float:
    """The hours down in a year that the target allows."""
    return outage_pct(scenario) / 100 * HOURS_IN_YEAR


def layer_for(name: str, scenario: Scenario) -> Layer:
    """One of `LAYERS`, or the "hours" down in a year. Those two that have a target break at it."""
    if name == "hours":
        target = allowed_hours(scenario)
        meeting = [edge for edge in _HOURS.breaks if edge < 0.85 * target][-4:]
        missing = [edge for edge in _HOURS.breaks if edge > 1.5 * target][:2]
        return _HOURS._replace(breaks=(*meeting, target, *missing), classes_missing=len(missing) + 1)
    layer = LAYERS[name]
    if name != "availability":
        return layer
    target = scenario.availability_pct
    missing = [edge for edge in layer.breaks if edge < target][-2:]
    meeting = [edge for edge in layer.breaks if edge > target][:4]
    return layer._replace(breaks=(*missing, target, *meeting), classes_missing=len(missing) + 1)


def cell_values(layer: Layer, setup: Setup) -> FloatArray:
    """The layer's value in each of Brazil's cells; NaN where it is unknown or the beam is lost."""
    cells = survey(link_scenario(setup.scenario), setup.working_satellite)
    values = cells[layer.column]
    has_link = np.isfinite(cells["forward_clear_mbps"])
    values = np.where(np.isnan(values) & has_link, layer.empty_means, values)
    values[setup.is_lost(cells["beam_index"])] = np.nan
    return values
