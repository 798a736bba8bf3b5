from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from sgdc_core import Scenario
from sgdc_core.geo import geometry
from sgdc_core.satellite.antenna import HALF_POWER_U
from sgdc_core.satellite.beams import Beam, BeamLayout
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import evaluate
from sgdc_core.sites.setup import Setup

CENTRES = [(-15.0, -48.0), (-8.0, -48.0), (-15.0, -57.0)]
SITES = pd.DataFrame({"lat_deg": [-14.5, -8.5], "lon_deg": [-48.3, -47.6]})


def satellite_with(**first_beam):
    beams = [Beam(n, *centre, 0.7, 4, 1, "Brasília") for n, centre in enumerate(CENTRES)]
    beams[0] = replace(beams[0], **first_beam)
    return sgdc1().with_layout(BeamLayout(tuple(beams), "test"))


def trace_under(satellite, scenario=None):
    points = SITES["lat_deg"].to_numpy(), SITES["lon_deg"].to_numpy(), np.zeros(2)
    return chain.trace_sites(*points, scenario or Scenario(), satellite)


def gains_at_sites():
    """By Bessel's function itself: a row for each beam."""
    from scipy.special import j1

    axes = geometry.look(*np.array(CENTRES).T, 0.0, -75).from_satellite
    rays = geometry.look(SITES["lat_deg"].to_numpy(), SITES["lon_deg"].to_numpy(), 0.0, -75).from_satellite
    u = HALF_POWER_U * np.sin(np.arccos(axes @ rays.T)) / np.sin(np.radians(0.35))
    return (2 * j1(u) / u) ** 2


def test_a_beam_3_db_stronger_moves_its_own_signal_and_its_neighbours_interference():
    usual = trace_under(satellite_with()).link
    stronger = trace_under(satellite_with(eirp_dbw=68)).link
    assert stronger.budget("forward").cn_db - usual.budget("forward").cn_db == pytest.approx([3, 0])
    power = gains_at_sites() * np.array([[10**0.3], [1], [1]])
    worked = [power[0, 0] / (power[1, 0] + power[2, 0]), power[1, 1] / (power[0, 1] + power[2, 1])]
    assert stronger.ci_db == pytest.approx(10 * np.log10(worked), abs=1e-5)
    assert stronger.budget("return").cnir_db == pytest.approx(usual.budget("return").cnir_db)


def test_a_beams_own_sensitivity_moves_only_its_own_return_link():
    usual = trace_under(satellite_with()).link
    keener = trace_under(satellite_with(gt_db_k=22)).link
    assert keener.budget("return").lines["gt"] - usual.budget("return").lines["gt"] == pytest.approx([2, 0])
    assert keener.budget("forward").cnir_db == pytest.approx(usual.budget("forward").cnir_db)


def test_a_kept_trace_follows_the_setting_where_only_some_beams_have_their_own_power():
    satellite = satellite_with(eirp_dbw=68)
    weaker = Scenario(eirp_dbw=60)
    reused = chain.link_under(trace_under(satellite), weaker, satellite)
    afresh = trace_under(satellite, weaker).link
    assert reused.budget("forward").cnir_db == pytest.approx(afresh.budget("forward").cnir_db)


def test_the_carriers_width_is_the_satellites():
    narrow = Setup(satellite=replace(sgdc1(), carrier_mhz=37.5))
    halved = evaluate(SITES, narrow).results["bandwidth_mhz"]
    assert (2 * halved).tolist() == evaluate(SITES, Setup()).results["bandwidth_mhz"].tolist()
