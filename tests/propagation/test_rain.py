import numpy as np
import pytest

from sgdc_core import InputError
from sgdc_core.propagation import gas_tables, p676, p835, p836, p1510, rain_attenuation_db
from sgdc_core.propagation.p841 import worst_month_pct
from tests.helpers import at

PATH = {
    "lat_deg": -15.8,
    "altitude_km": 0.9,
    "rain_height_km": 4.9,
    "r001_mm_h": 70,
    "freq_ghz": 20,
    "elevation_deg": 54,
    "tilt_deg": 45,
    "percent_time": 0.1,
}


@pytest.mark.filterwarnings("error")
def test_a_site_above_the_rain_height_has_no_rain():
    site = at(-29.5, -70.25, 4500)
    assert site["rain_db"] == 0
    assert 0 < site["atmosphere_db"] < 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("change", [{"r001_mm_h": 0}, {"altitude_km": 4.9}, {"altitude_km": 6}])
def test_no_rain_is_zero(change):
    assert rain_attenuation_db(**PATH | change) == 0


def test_every_argument_broadcasts():
    table = rain_attenuation_db(**PATH | {"freq_ghz": [[12], [20]], "percent_time": [0.01, 0.1, 2]})
    assert table.shape == (2, 3)
    assert table[1, 1] == pytest.approx(rain_attenuation_db(**PATH))


@pytest.mark.parametrize("change", [{"elevation_deg": -3}, {"r001_mm_h": np.nan}, {"altitude_km": np.nan}])
def test_an_unknown_path_is_nan(change):
    assert np.isnan(rain_attenuation_db(**PATH | change))


def test_a_percentage_outside_the_method_is_refused():
    with pytest.raises(InputError, match=r"percent_time .* 0\.001 to 5"):
        rain_attenuation_db(**PATH | {"percent_time": 99.5})


def test_worst_month_inverts_the_recommendations_global_formula():
    worst = np.array([0.001, 0.01, 0.1, 1, 5])
    assert worst_month_pct(0.30 * worst**1.15) == pytest.approx(worst, rel=0.005)
    assert worst_month_pct(5.0) == pytest.approx(5 * 2.85 * 3**-0.13)


@pytest.mark.parametrize("freq", [3, 12, 20, 22.235, 31])
def test_gas_tables_follow_the_line_sums_at_any_altitude(freq):
    rng = np.random.default_rng(0)
    lat, lon, km = rng.uniform(-40, 15, 2000), rng.uniform(-82, -25, 2000), rng.uniform(-0.5, 9, 2000)
    density, content = (rows[0] for rows in p836.water_vapour(lat, lon, km))
    air = freq, p835.standard_pressure_hpa(km), p1510.surface_temperature_k(lat, lon), density
    assert gas_tables.zenith_oxygen_db(*air) == pytest.approx(p676.zenith_oxygen_db(*air), abs=0.001)
    assert gas_tables.zenith_vapour_db(freq, content) == pytest.approx(
        p676.zenith_vapour_db(freq, content), abs=0.001
    )
