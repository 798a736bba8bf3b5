import math

import numpy as np
import pytest

from sgdc_core import Scenario, evaluate_sites
from sgdc_core.budget.seasons import outage_hours_by_month
from sgdc_core.propagation import p678, p837, p840
from sgdc_core.propagation.p837_months import months_at, months_from
from sgdc_core.words.sureness import wettest_months
from tests.helpers import at, in_brazil

pytestmark = pytest.mark.filterwarnings("ignore:::itur")
SITES = in_brazil(60)


def test_edition_9s_cloud_coefficient():
    assert [p840.absorption_9_db_kg_m2(ghz) for ghz in (20, 30)] == pytest.approx(
        [0.33133, 0.70785], abs=5e-6
    )


@pytest.mark.parametrize(("freq_ghz", "availability_pct"), [(20, 99.5), (30, 99.99), (12, 97)])
def test_p618_14_takes_gas_at_five_percent_as_itur_gives_it(itur, freq_ghz, availability_pct):
    scenario = Scenario(downlink_ghz=freq_ghz, availability_pct=availability_pct)
    old, new = (evaluate_sites(SITES, scenario.replace(itu_edition=each)) for each in ("p618-13", "p618-14"))
    lat, lon, elevation, metres = (
        new[["lat_deg", "lon_deg", "elevation_deg", "altitude_m"]].to_numpy().T.copy()
    )
    gas, *_ = itur.atmospheric_attenuation_slant_path(
        lat, lon, freq_ghz, elevation, 5, 0.8, hs=metres / 1000, return_contributions=True
    )
    assert new["gas_db"].to_numpy() == pytest.approx(gas.value, abs=0.001)
    cloud_db = p840.absorption_9_db_kg_m2(freq_ghz) * 0.28 / np.sin(np.radians(elevation))
    assert new["cloud_db"].to_numpy() == pytest.approx(cloud_db)
    assert new[["rain_db", "scintillation_db", "forward_clear_mbps"]].equals(
        old[["rain_db", "scintillation_db", "forward_clear_mbps"]]
    )


def test_the_approximate_cloud_stays_unknown_beyond_the_maps():
    assert np.isnan(at(40.7, -74, itu_edition="p618-14")["cloud_db"])


def test_the_monthly_maps_give_back_the_map_of_r001():
    lat, lon = in_brazil(400).to_numpy().T
    from_months = [months_at(*point).rate_mm_h(0.01) for point in zip(lat, lon, strict=True)]
    assert from_months == pytest.approx(p837.r001_mm_h(lat, lon, "p837-7"), abs=0.5)


def test_a_month_that_would_rain_over_70_percent_of_the_time_rains_harder_instead():
    months = months_from(np.full(12, 500.0), np.full(12, -5.0))
    assert months.raining_pct == pytest.approx(70)
    assert months.mean_rate_mm_h[0] == pytest.approx(100 * 500 / (70 * 24 * 31))


@pytest.mark.parametrize("outage_pct", [0.002, 0.2, 4.9])
def test_the_months_add_up_to_the_year(outage_pct):
    for lat, lon in [*SITES.to_numpy(), (-23.5, -70.2)]:  # the last is in the Atacama
        assert outage_hours_by_month(lat, lon, outage_pct).sum() == pytest.approx(outage_pct / 100 * 8766)


def test_the_wet_season_is_summer_in_brasilia_and_mid_year_north_of_the_equator():
    assert "December" in str(wettest_months(outage_hours_by_month(-15.8, -47.88, 0.2)))
    assert "May, June and July" in str(wettest_months(outage_hours_by_month(2.82, -60.67, 0.4)))


def test_the_spread_between_years_by_plain_arithmetic():
    p = 0.005
    b = -0.0396 * math.log(p) + 0.286
    c = math.fsum(math.exp(-0.0265 * abs(60 * i) ** b) for i in range(-525_959, 525_960))
    sigma = math.sqrt((0.15 * p) ** 2 + p * (1 - p) * c / 525_960)
    assert p678.yearly_sigma_pct(0.5) == pytest.approx(100 * sigma)
    assert sigma / p == pytest.approx(0.25, abs=0.01)
    assert p678.chance_of_exceeding(0.5, 0.6) == pytest.approx(math.erfc(0.001 / sigma / math.sqrt(2)) / 2)
