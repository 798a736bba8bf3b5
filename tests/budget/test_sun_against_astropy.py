import datetime as dt

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import AltAz, EarthLocation, angular_separation, get_sun
from astropy.time import Time
from astropy.utils import iers

from sgdc_core import Scenario
from sgdc_core.budget.sun import next_sun_outages
from tests.helpers import at

iers.conf.auto_download = False
iers.conf.auto_max_age = None


@pytest.mark.parametrize(
    ("lat", "lon", "dish", "date", "utc_offset"),
    [
        (-15.8, -47.88, 0.8, dt.date(2025, 1, 1), -3),
        (2.82, -60.67, 1.8, dt.date(2025, 6, 1), -4),
        (-9.97, -67.81, 1.2, dt.date(2024, 12, 1), -5),
    ],
)
def test_days_and_times(lat, lon, dish, date, utc_offset):
    outages = next_sun_outages(lat, lon, Scenario(dish_m=dish), date)
    site = at(lat, lon, 0)
    reach_deg = 70 * 0.01499 / dish / 2 + 0.267

    def minutes_in_the_beam(around):
        minutes = np.arange(-10, 10, 0.1)
        sky = AltAz(
            obstime=Time(around) + minutes * u.min, location=EarthLocation(lat=lat * u.deg, lon=lon * u.deg)
        )
        sun = get_sun(sky.obstime).transform_to(sky)
        aim = AltAz(az=site["azimuth_deg"] * u.deg, alt=site["elevation_deg"] * u.deg)
        return minutes[angular_separation(sun.az, sun.alt, aim.az, aim.alt) < reach_deg * u.deg]

    assert len(outages) >= 2
    assert 0 <= (outages[0].peak.date() - date).days < 190
    for start, peak, end in outages:
        assert peak.utcoffset() == dt.timedelta(hours=utc_offset)
        ours = [(edge - peak).total_seconds() / 60 for edge in (start, end)]
        assert minutes_in_the_beam(peak)[[0, -1]] == pytest.approx(ours, abs=0.5)
    day = dt.timedelta(days=1)
    assert (
        len(minutes_in_the_beam(outages[0].peak - day))
        == len(minutes_in_the_beam(outages[-1].peak + day))
        == 0
    )


def test_a_date_within_the_season_gives_the_rest_of_it():
    season = next_sun_outages(-15.8, -47.88, Scenario(), dt.date(2027, 1, 1))
    rest = next_sun_outages(-15.8, -47.88, Scenario(), season[1].peak.date())
    assert [outage.peak.date() for outage in rest] == [outage.peak.date() for outage in season[1:]]


def test_none_below_the_horizon():
    assert next_sun_outages(35, 139, Scenario(), dt.date(2027, 1, 1)) == []


@pytest.mark.parametrize(("lat", "lon", "hours"), [(-9.7706, -66.3583, -4), (-9.33, -54.96, -3)])
def test_the_clock_is_the_municipalitys_and_not_the_nearest_seats(lat, lon, hours):
    outage, *_ = next_sun_outages(lat, lon, Scenario(), dt.date(2027, 1, 15))
    assert outage.peak.utcoffset() == dt.timedelta(hours=hours)
