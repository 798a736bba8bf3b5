"""The source study's printed figures, and its runs of SatMaster Pro."""

import pandas as pd
import pytest

from sgdc_core import Scenario, evaluate_sites
from sgdc_core.study.tables import study_comparison

SATMASTER = [  # latitude, longitude, altitude, beam, elevation, R0.01, rain, cloud
    (-15.80, -47.88, 882, 24, 53.99, 79.9, 12.96, 1.27),
    (-29.79, -55.80, 142, 47, 49.51, 57.0, 9.69, 1.22),
    (3.01, -61.31, 135, 51, 73.76, 88.0, 19.48, 1.09),
    (-12.13, -45.01, 692, 16, 52.81, 59.1, 11.46, 1.41),
]


@pytest.mark.parametrize(("lat", "lon", "altitude", "beam", "elevation", "r001", "rain", "cloud"), SATMASTER)
def test_satmaster_sites(lat, lon, altitude, beam, elevation, r001, rain, cloud):
    sites = pd.DataFrame({"lat_deg": [lat], "lon_deg": [lon], "altitude_m": [altitude]})
    site = evaluate_sites(sites, Scenario.preset("study")).iloc[0]
    assert site["beam_id"] == beam
    assert site["elevation_deg"] == pytest.approx(elevation, abs=0.03)
    assert site["r001_mm_h"] == pytest.approx(r001, abs=0.05)
    assert site["rain_db"] == pytest.approx(rain, abs=0.02)
    assert site["cloud_db"] == pytest.approx(cloud, abs=0.02)


def test_a_printed_figure_is_matched_exactly_when_it_has_no_erratum():
    figures = study_comparison().query("table == 'cases'")
    assert len(figures) == 40
    for row in figures.itertuples():
        tolerance = {"abs": 0.05} if row.quantity.endswith("_db") else {"rel": 0.01}
        assert (row.computed == pytest.approx(row.printed, **tolerance)) == pd.isna(row.reason), row


def test_the_errata_give_the_corrected_figures():
    computed = study_comparison().set_index(["site", "quantity"])["computed"]
    assert computed["Alto Alegre, RR", "study_cn_db"] == pytest.approx(20.54, abs=0.05)
    assert computed["Alto Alegre, RR", "case2_mbps"] == pytest.approx(201, rel=0.01)
    assert computed["Alto Alegre, RR", "case3_mbps"] == pytest.approx(109, rel=0.01)
    assert computed["Barreiras, BA", "case3_cn_db"] == pytest.approx(8.86, abs=0.05)
