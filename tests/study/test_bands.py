import io

import numpy as np
import pandas as pd
import pytest

from sgdc_core import Scenario
from sgdc_core.io.exports.study_table import study_csv
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.sites.chain import trace_sites
from sgdc_core.study.spectrum import compare_bands
from sgdc_core.study.tables import study_comparison

pytestmark = pytest.mark.filterwarnings("ignore:::itur")


@pytest.mark.parametrize(
    ("lat", "lon", "target_pct", "dish_m"), [(-3.1, -60.02, 99.5, 0.8), (-29.79, -55.8, 99.95, 1.8)]
)
def test_the_bands_against_itur(itur, lat, lon, target_pct, dish_m):
    scenario = Scenario(availability_pct=target_pct, dish_m=dish_m, itu_edition="p618-13")
    trace = trace_sites(np.array([lat]), np.array([lon]), np.array([100.0]), scenario, sgdc1())
    bands = compare_bands(trace)
    assert bands["freq_ghz"].tolist() == [4.2, 6.4, 7.357, 8.025, 12.7, 14.5, 20.2, 30]
    assert bands.index[-2:].tolist() == [("Ka", "down"), ("Ka", "up")]
    elevation = trace.look.elevation_deg.item()
    for freq, path_loss_db, margin_db in bands.to_numpy():
        path = {"lat": lat, "lon": lon, "f": freq, "el": elevation, "D": dish_m, "hs": 0.1, "eta": 0.65}
        faded = itur.atmospheric_attenuation_slant_path(p=100 - target_pct, **path)
        clear = itur.atmospheric_attenuation_slant_path(
            p=50, include_rain=False, include_clouds=False, include_scintillation=False, **path
        )
        assert margin_db == pytest.approx((faded - clear).value, abs=0.001)
        wavelengths = trace.look.range_km.item() * 1e3 * freq * 1e9 / 299_792_458
        # The study's constant, 92.44, is 0.008 dB under the exact one.
        assert path_loss_db == pytest.approx(20 * np.log10(4 * np.pi * wavelengths), abs=0.01)


@pytest.mark.parametrize(("lang", "dialect"), [("en", {}), ("pt", {"sep": ";", "decimal": ","})])
def test_the_studys_tables_as_csv(lang, dialect):
    table = pd.read_csv(io.BytesIO(study_csv(lang)), **dialect)
    figures = study_comparison()
    assert table["printed"].tolist() == figures["printed"].tolist()
    assert table["computed"].to_numpy() == pytest.approx(figures["computed"].to_numpy(), abs=0.0005)
    slip = table.set_index(["site", "quantity"]).loc["Alto Alegre, RR", "study_cn_db"]
    assert (slip["printed"], slip["note"][:2]) == (22.54, "2.")
    assert table["note"].notna().tolist() == figures["reason"].notna().tolist()
