"""Visitors share one process, and with it every cached object."""

import datetime as dt
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from sgdc_core import Scenario, plan_sites
from sgdc_core.geo import magnetic, municipalities
from sgdc_core.geo.places import cities
from tests.helpers import DATE, sites_in


@pytest.fixture
def at_once():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(6) as threads:
        yield lambda work, inputs: list(threads.map(work, inputs))
    sys.setswitchinterval(interval)


def test_each_visitor_gets_their_own_compass_bearing(at_once):
    def declination(day):
        return magnetic.declination_deg(np.array([-15.8]), np.array([-47.9]), DATE + dt.timedelta(day)).item()

    alone = list(map(declination, range(0, 180, 15)))
    magnetic._models.cache_clear()
    assert at_once(declination, range(0, 180, 15)) == alone


def test_each_visitor_gets_their_own_plan_from_cold_caches(at_once):
    def plan(number):
        seats = cities()[number::70][["ibge_code", "lat_deg", "lon_deg"]].round(1)
        return plan_sites(sites_in(seats.to_csv(index=False)), Scenario(uplink_ghz=24 + number), date=DATE)

    municipalities.outlines.cache_clear()
    municipalities._mesh_of.cache_clear()
    for number, table in enumerate(at_once(plan, range(6))):
        pd.testing.assert_frame_equal(table, plan(number))
