import datetime as dt

import numpy as np
import pandas as pd
import pytest
from pygeomag import GeoMag, decimal_year_from_date
from pyproj import Transformer

from sgdc_core import evaluate_sites
from sgdc_core.geo import geometry
from tests.helpers import DATE, at, in_brazil


def test_under_the_satellite():
    site = at(0, -75, 0)
    assert site["elevation_deg"] == pytest.approx(90, abs=1e-6)
    assert site["range_km"] == pytest.approx(35_786, abs=0.1)


def test_brasilia_looks_north_west():
    assert at(-15.8, -47.88)["azimuth_deg"] == pytest.approx(298, abs=0.5)


def test_look_angles_against_pyproj():
    rng = np.random.default_rng(0)
    satellite = 42_164_170 * np.cos(np.radians(-75)), 42_164_170 * np.sin(np.radians(-75)), 0
    for lat, lon, metres in rng.uniform((-80, -180, 0), (80, 180, 5000), (50, 3)):
        local = Transformer.from_pipeline(
            f"+proj=topocentric +ellps=WGS84 +lat_0={lat} +lon_0={lon} +h_0={metres}"
        )
        east, north, up = local.transform(*satellite)
        look = geometry.look(lat, lon, metres / 1000, -75)
        assert look.range_km == pytest.approx(np.linalg.norm([east, north, up]) / 1000, abs=1e-6)
        assert look.elevation_deg == pytest.approx(
            np.degrees(np.arctan2(up, np.hypot(east, north))), abs=1e-7
        )
        assert look.azimuth_deg == pytest.approx(np.degrees(np.arctan2(east, north)) % 360, abs=1e-7)


def test_a_ray_lands_where_it_was_aimed():
    lat, lon = in_brazil(100).to_numpy().T
    landed = geometry.ground_point(geometry.look(lat, lon, 0.0, -75).from_satellite, -75)
    assert np.array(landed) == pytest.approx(np.array([lat, lon]), abs=1e-8)


@pytest.mark.parametrize("date", [DATE, dt.date(2010, 1, 1), dt.date(2019, 12, 31), dt.date(2022, 6, 1)])
def test_magnetic_azimuth_against_pygeomag_at_each_point(date):
    model = GeoMag(base_year=date.year)
    for site in evaluate_sites(in_brazil(200), date=date).itertuples():
        declination = model.calculate(site.lat_deg, site.lon_deg, 0, decimal_year_from_date(date)).d
        assert site.magnetic_azimuth_deg == pytest.approx((site.azimuth_deg - declination) % 360, abs=0.01)


def test_a_date_beyond_the_magnetic_model_is_unknown():
    site = evaluate_sites(in_brazil(1), date=dt.date(2090, 1, 1)).iloc[0]
    assert pd.isna(site["magnetic_azimuth_deg"])
    assert "magnetic model" in site["note"]
