"""What one place's link does across its beam, in growing rain, and with other terminals."""

import numpy as np
import pandas as pd
import shapely

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.cases import local_cases
from sgdc_core.budget.service import HOURS_IN_YEAR, Terminal, terminals
from sgdc_core.errors import InputError
from sgdc_core.geo import geometry
from sgdc_core.propagation.p618 import MAX_PERCENT
from sgdc_core.satellite.beams import BeamLayout, footprints
from sgdc_core.satellite.reuse import reuse_at
from sgdc_core.scenario import Scenario
from sgdc_core.sites import chain
from sgdc_core.sites.checks import check_sites
from sgdc_core.sites.setup import checked_setup

_POINTS_ACROSS = 61
_POINTS_TO_FIND_EDGE = 1000
_POINTS_IN_RAIN = 200


def _covered(
    lat_deg: float, lon_deg: float, scenario: Scenario | None, beams: BeamLayout | None
) -> tuple[chain.Trace, pd.Series]:
    """The trace and the results of a place. Raises `InputError` for a bad position, or one with no beam."""
    setup = checked_setup(scenario, beams, None)
    checked = check_sites(pd.DataFrame({"lat_deg": [lat_deg], "lon_deg": [lon_deg]}))
    if not checked.valid[0]:
        raise InputError.saying(checked.remarks[0])
    trace = chain.trace_sites(*checked.points(slice(None)), setup.scenario, setup.satellite)
    if trace.beam_index[0] < 0:
        raise InputError("note.no_beam")
    return trace, pd.DataFrame(chain.quantities(trace)).iloc[0]


def across_beam(trace: chain.Trace, site: pd.Series) -> pd.DataFrame:
    """`cases_across_beam`, for a covered place whose trace and results are at hand."""
    layout, satellite_lon_deg = trace.link.satellite.layout, trace.link.scenario.satellite_lon_deg
    beam = trace.beam_index[0]
    centre = np.array([layout.beams[beam].center_lat_deg, layout.beams[beam].center_lon_deg])
    to_place = np.array([trace.climate.lat_deg.item(), trace.lon_deg.item()]) - centre
    place_deg = float(np.linalg.norm(to_place))  # from the centre, on the map
    outwards = to_place / place_deg if place_deg else np.array([0, 1])

    def points_at(degrees: FloatArray) -> tuple[FloatArray, FloatArray, geometry.Look]:
        lat_deg, lon_deg = (centre + degrees[:, None] * outwards).T
        return lat_deg, lon_deg, geometry.look(lat_deg, lon_deg, 0.0, satellite_lon_deg)

    outline = shapely.get_coordinates(footprints(layout, satellite_lon_deg)[beam])[:, ::-1]
    beyond = np.linspace(place_deg, np.linalg.norm(outline - centre, axis=1).max(), _POINTS_TO_FIND_EDGE)
    serves = layout.serving_beam(*points_at(beyond)[:2], satellite_lon_deg) == beam
    edge_deg = beyond[np.logical_and.accumulate(serves)].max(initial=max(place_deg, 1e-9))
    degrees = np.append(np.linspace(0, edge_deg, _POINTS_ACROSS), place_deg)
    u_squared, _ = layout.reach(*points_at(degrees), satellite_lon_deg)
    reuse = reuse_at(layout, u_squared, np.full(len(degrees), beam), satellite_lon_deg)
    is_place = np.arange(len(degrees)) == _POINTS_ACROSS
    line = {"to_edge": degrees / edge_deg, "is_place": is_place, "beam_offset_db": reuse.offset_db}
    cases = local_cases(site["study_cn_db"], site["rain_db"], site["bandwidth_mhz"], reuse)
    return pd.DataFrame(line | cases).sort_values("to_edge", ignore_index=True)


def in_rain(trace: chain.Trace, site: pd.Series) -> pd.DataFrame:
    """`speeds_in_rain`, for a covered place whose trace and results are at hand."""
    from sgdc_core.propagation.p837_months import months_at  # slow to import, as it needs SciPy

    link, outage_pct = trace.link, site["terminal_outage_pct"]
    percent = np.geomspace(MAX_PERCENT, outage_pct, _POINTS_IN_RAIN) if outage_pct > 0 else np.array([])
    rain_mm_h = months_at(trace.climate.lat_deg.item(), trace.lon_deg.item()).rate_mm_h(percent)
    curve = {
        "rain_mm_h": np.append(0, rain_mm_h),
        "hours_with_more": np.append(np.nan, percent / 100 * HOURS_IN_YEAR),
        "forward_mbps": np.append(site["forward_clear_mbps"], link.budget("forward", percent).mbps),
        "return_mbps": np.append(site["return_clear_mbps"], link.budget("return", percent).mbps),
    }
    return pd.DataFrame(curve)


def cases_across_beam(
    lat_deg: float, lon_deg: float, scenario: Scenario | None = None, *, beams: BeamLayout | None = None
) -> pd.DataFrame:
    """The study's cases on the line from the serving beam's centre, through a place, to the beam's edge.

    The position is in degrees, and `scenario` and `beams` are as in `evaluate_sites`.
    The edge is where the footprint ends, or a stronger neighbour takes over.
    A row is a point of the line: `to_edge` runs from 0 to 1, and one row `is_place`. Each has
    `beam_offset_db` and the `local_case…` columns, with the place's own path loss and rain.
    Raises `InputError` where no beam serves.
    """
    return across_beam(*_covered(lat_deg, lon_deg, scenario, beams))


def speeds_in_rain(
    lat_deg: float, lon_deg: float, scenario: Scenario | None = None, *, beams: BeamLayout | None = None
) -> pd.DataFrame:
    """Both directions' rates at a place, from clear sky to the rain in which the link fails.

    The position is in degrees, and `scenario` and `beams` are as in `evaluate_sites`.
    A row pairs `rain_mm_h` with the fade that is exceeded as often, for
    `hours_with_more` in a year, and has the beam's `forward_mbps` and one terminal's `return_mbps` in it.
    The first row is clear sky. Raises `InputError` where no beam serves.
    """
    return in_rain(*_covered(lat_deg, lon_deg, scenario, beams))


def compare_terminals(
    lat_deg: float, lon_deg: float, scenario: Scenario | None = None, *, beams: BeamLayout | None = None
) -> pd.DataFrame:
    """What each dish, of 0.8 to 2.4 m, achieves at a place with each amplifier, of 3, 6 and 12 W.

    The position is in degrees, and `scenario` and `beams` are as in `evaluate_sites`.
    A row has `dish_m`, `tx_power_w`, `link_availability_pct` and `meets_target`.
    Raises `InputError` where no beam serves.
    """
    trace, _ = _covered(lat_deg, lon_deg, scenario, beams)
    return pd.DataFrame(terminals(trace.link), columns=Terminal._fields)
