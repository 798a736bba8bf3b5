import numpy as np
import pytest

from sgdc_core import Scenario
from sgdc_core.budget.feeder_fade import gateway_availability
from sgdc_core.propagation import p1511, rain_attenuation_db
from sgdc_core.propagation.p618_diversity import FIT_PERCENTAGES, Station, joint_outage_pct
from sgdc_core.propagation.path import climate_at, slant_path
from sgdc_core.satellite.satellite import sgdc1

pytestmark = pytest.mark.filterwarnings("ignore:::itur")
TOLERANCE_DB = 0.001


def differences(itur, seed, rain_map):
    rng = np.random.default_rng(seed)
    lat, lon, elevation = rng.uniform(-40, 15, 60), rng.uniform(-82, -25, 60), rng.uniform(5, 90, 60)
    freq = [3, 31, 20, 22.2][seed] if seed < 4 else rng.uniform(3, 31)
    percent = [5, 0.001, 1.4, 3.9][seed] if seed < 4 else np.exp(rng.uniform(np.log(0.001), np.log(5)))
    dish = rng.uniform(0.3, 13)
    altitude_km = rng.uniform(0, 4, 60) if seed % 2 else p1511.terrain_altitude_m(lat, lon) / 1000
    fade = slant_path(
        climate_at(lat, lon, altitude_km, rain_map, "p618-13"), freq, elevation, dish, 0.65
    ).exceeded(percent)
    theirs = itur.atmospheric_attenuation_slant_path(
        lat, lon, freq, elevation, percent, dish, hs=altitude_km, eta=0.65, return_contributions=True
    )
    # itur has no answer above the rain height; test_rain.py covers that.
    below_rain = altitude_km < itur.models.itu839.rain_height(lat, lon).value
    ours = fade.gas_db, fade.cloud_db, fade.rain_db, fade.scintillation_db, fade.total_db
    names = "gas", "cloud", "rain", "scintillation", "total"
    return {
        name: np.abs(a - b.value)[below_rain].max() for name, a, b in zip(names, ours, theirs, strict=True)
    }


@pytest.mark.parametrize("edition", [7, 6])
def test_each_term_at_random_sites_frequencies_and_percentages(itur, edition):
    itur.models.itu837.change_version(edition)
    for seed in range(16):
        for term, difference in differences(itur, seed, f"p837-{edition}").items():
            assert difference < TOLERANCE_DB, (seed, term)


def test_terrain_altitude(itur):
    """itur takes its grid step from two rounded nodes, so it samples about a metre to one side."""

    def as_itur_samples(degrees, first_node, second_node):
        return first_node + (degrees - first_node) / 12 / (second_node - first_node)

    lat, lon = np.random.default_rng(0).uniform((-40, -82), (15, -25), (500, 2)).T
    sampled = (
        as_itur_samples(lat, -90.04166667, -89.95833333),
        as_itur_samples(lon, -180.04166667, -179.95833333),
    )
    expected_m = 1000 * itur.topographic_altitude(lat, lon).value
    assert p1511.terrain_altitude_m(*sampled) == pytest.approx(expected_m, abs=0.01)
    assert np.isfinite(p1511.terrain_altitude_m(np.array([-40, 15]), np.array([-82, -25]))).all()


@pytest.mark.parametrize(("tilt", "elevation"), [(0, 3), (90, 20), (45, 89.9), (20, 40)])
def test_rain_in_any_polarisation_and_at_low_elevation(itur, tilt, elevation):
    height = itur.models.itu839.rain_height(-10, -50).value
    ours = rain_attenuation_db(
        lat_deg=-10,
        altitude_km=0.2,
        rain_height_km=height,
        r001_mm_h=80,
        freq_ghz=14,
        elevation_deg=elevation,
        tilt_deg=tilt,
        percent_time=0.05,
    )
    theirs = itur.rain_attenuation(-10, -50, 14, elevation, hs=0.2, p=0.05, R001=80, tau=tilt).value
    assert ours == pytest.approx(theirs, abs=1e-6)


@pytest.mark.parametrize("name", ["Brasília", "Rio de Janeiro", "Florianópolis", "Campo Grande"])
def test_gateway_availability_alone_and_with_diversity(itur, name):
    table = gateway_availability(Scenario(gateway_margin_db=10, itu_edition="p618-13"), sgdc1())
    stations = []
    for each in (name, "Salvador"):
        site, row = sgdc1().gateway_table().loc[each], table.loc[each]
        where = site["lat_deg"], site["lon_deg"], 30, row["elevation_deg"]

        def attenuation(percent, where=where):
            return itur.atmospheric_attenuation_slant_path(
                *where, percent, 13, eta=0.65, return_contributions=True
            )

        clear = attenuation(50)[0].value
        *_, rain, _, total = attenuation(100 - row["alone_pct"])
        assert total.value - clear == pytest.approx(10, abs=0.01)
        assert attenuation(0.2)[-1].value - clear == pytest.approx(row["needed_margin_db"], abs=0.01)
        stations += [site["lat_deg"], site["lon_deg"], rain.value, row["elevation_deg"]]
    theirs = itur.models.itu618.site_diversity_rain_outage_probability(*stations, 30).value
    assert 100 - table.at[name, "with_backup_pct"] == pytest.approx(theirs, rel=0.002)


@pytest.mark.parametrize("distance_km", [5, 80, 1000])
def test_swapping_the_diversity_sites_changes_nothing(distance_km):
    curves = sgdc1().feeders(Scenario()).uplink.rain.exceeded_db(FIT_PERCENTAGES[:, None]).T
    first, second = Station(3.8, curves[0], 12), Station(2.9, curves[4], 20)
    outage = joint_outage_pct(first, second, distance_km)
    assert outage == pytest.approx(joint_outage_pct(second, first, distance_km), rel=1e-12)
    assert 0 < outage < joint_outage_pct(first, second, distance_km / 2)
