"""sgdc check: modems' readings beside the prediction."""

import json

import numpy as np
import pandas as pd
import pytest

from sgdc_core.io.scenario_file import dump_scenario
from sgdc_core.planning.demand import column_for
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.sites.setup import checked_setup
from tests.helpers import gxt, sites_in
from tests.readings import with_readings


@pytest.fixture
def check(sgdc, tmp_path):
    def run(sites, *options, code=0):
        text = sites if isinstance(sites, str) else sites.to_csv(index=False)
        (tmp_path / "read.csv").write_text(text, encoding="utf-8")
        output = sgdc("check", "read.csv", *options, code=code)
        return " ".join(output.out.split()), output.err

    return run


def test_a_known_bias_comes_back_with_mixed_dishes_and_one_outlier(check, tmp_path):
    sites = with_readings(40, -1.5, dishes_m=(0.8, 1.2, 1.8))
    sites.loc[7, "Es/N0 (dB)"] -= 6
    out, _ = check(sites, "--json", "-o", "out.csv")
    assert json.loads(out) == pytest.approx({"sites": 40, "median_db": -1.5, "scatter_db": 0}, abs=1e-3)
    rows = pd.read_csv(tmp_path / "out.csv")
    assert list(rows) == [*sites, "predicted_db", "difference_db"]
    assert rows["difference_db"].tolist() == pytest.approx([-1.5] * 7 + [-7.5] + [-1.5] * 32, abs=1e-3)
    assert (rows["predicted_db"] + rows["difference_db"]).tolist() == pytest.approx(
        sites["Es/N0 (dB)"].tolist(), abs=1e-3
    )
    out, _ = check(sites)
    assert "typically 1.5 dB below" in out
    assert "1 site is over 3.0 dB below the rest" in out
    assert (out.count("Posto"), "Posto 7 " in out) == (1, True)
    assert "1,5 dB abaixo do previsto" in check(sites, "--lang", "pt")[0]


def test_the_scatter_of_normal_errors_is_their_deviation_and_names_nobody(check):
    sites = with_readings(400, 2)
    sites["Es/N0 (dB)"] += np.random.default_rng(1).normal(0, 1.5, 400)
    sites.loc[0, "Es/N0 (dB)"] += 12  # far above the rest, which is no fault
    document = json.loads(check(sites, "--json")[0])
    assert document == pytest.approx({"sites": 400, "median_db": 2, "scatter_db": 1.5}, abs=0.25)
    assert "No site stands out" in check(sites)[0]


def test_of_many_sites_to_visit_the_lowest_are_named_first(check):
    sites = with_readings(60, 0)
    sites.loc[:11, "Es/N0 (dB)"] -= 4 + np.arange(12) / 4
    out, _ = check(sites)
    assert "12 sites are over" in out
    assert "These are the lowest 10" in out
    assert [part.split()[0] for part in out.split("Posto ")[1:]] == [str(row) for row in range(11, 1, -1)]


def test_the_settings_and_the_beams_apply(check, tmp_path):
    sites = with_readings(9, 0, dishes_m=(1.8,)).drop(columns="Antena (m)")
    out, err = check(sites, "--set", "dish_m=1.8")
    assert "typically as predicted" in out
    assert "much of the scatter comes from the grid" in out
    assert "9 sites give no usable dish size, and were predicted with 1.8 m" in err
    (tmp_path / "beam.gxt").write_text(gxt())
    out, _ = check("lat,lon,SNR\n-15,-48,10\n-15.2,-48,11\n", "--beams", "beam.gxt")
    assert "2 sites compared" in out
    assert "grid" not in out


def test_what_cannot_be_compared_is_skipped_and_counted(check, tmp_path):
    listed = (
        "Nome;lat;lon;SNR medido\n=A;-15,8;-47,88;11,5 dB\nB;-15,8;-47,9;sem sinal\nC;-15,8;-47,7;\n"
        "D;-15,8;-47,6;-99\nE;x;y;10\nF;48,8;2,3;10\n"
    )
    out, err = check(listed, "--json", "-o", "out.csv")
    rows = pd.read_csv(tmp_path / "out.csv")
    median_db = pytest.approx(11.5 - rows["predicted_db"][0], abs=1e-3)
    assert json.loads(out) == {"sites": 1, "median_db": median_db, "scatter_db": None}
    assert rows["predicted_db"].notna().tolist() == [True] * 4 + [False] * 2
    assert rows["difference_db"].notna().tolist() == [True] + [False] * 5
    assert rows["name"][0] == "'=A"
    assert (
        "5 sites were not compared: 1 has no reading, 2 have a reading that is not a number from −10 to 40 "
        "dB, 1 has no valid position and 1 is outside every beam."
    ) in err
    assert "“sem sinal” (B)" in err
    out, _ = check(listed)
    assert "At the only site compared" in out
    assert "at least 5 sites" in out


def test_with_no_usable_reading_the_figures_are_unknown(check):
    listed = "lat,lon,EsNo\n-15.8,-47.88,offline\n"
    assert json.loads(check(listed, "--json")[0]) == {"sites": 0, "median_db": None, "scatter_db": None}
    assert "nothing to compare" in check(listed)[0]


def test_a_column_under_another_header_must_be_named(check):
    sites = with_readings(6, 1).rename(columns={"Es/N0 (dB)": "Valor"})
    assert "--column measured_db=HEADER" in check(sites, code=2)[1]
    out, err = check(sites, "--column", "measured_db=Valor", "--json")
    assert json.loads(out)["median_db"] == pytest.approx(1, abs=1e-3)
    assert "measured_db = “Valor”" in err


def test_the_output_is_a_csv_and_never_the_input(check, tmp_path):
    listed = with_readings(3, 0).to_csv(index=False)
    assert "read.csv" in check(listed, "-o", "read.csv", code=2)[1]
    assert (tmp_path / "read.csv").read_text(encoding="utf-8") == listed
    assert ".csv" in check(listed, "-o", "out.kml", code=2)[1]


def test_a_saved_scenario_gives_its_existing_sites_readings(sgdc, tmp_path):
    existing = sites_in(with_readings(6, -2).to_csv(index=False))
    listed = sites_in("lat,lon\n-15.8,-47.88\n")
    saved = dump_scenario(checked_setup(None, None, None), listed, PlanRequest(), existing)
    (tmp_path / "saved.toml").write_bytes(saved)
    document = json.loads(sgdc("check", "saved.toml", "--json").out)
    assert document == pytest.approx({"sites": 6, "median_db": -2, "scatter_db": 0}, abs=1e-3)


def test_which_headers_are_readings():
    readings = ["Es/N0 (dB)", "EsNo", "Es/No", "SNR medido", "C/N", "Measured SNR", "rx_esn0_db", "C/(N+I)"]
    others = ["CN", "CNES", "Eb/N0", "Es/N0 retorno", "C/N0", "SNR previsto", "study_cn_db", "predicted_db"]
    assert [header for header in readings + others if column_for("measured_db", [header]) == 0] == readings


def test_in_a_list_to_be_planned_the_column_passes_through(sgdc, tmp_path):
    (tmp_path / "read.csv").write_text("name,lat,lon,EsNo\nA,-15.8,-47.88,11.5 dB\n", encoding="utf-8")
    output = sgdc("plan", "read.csv", "-o", "out.csv")
    assert pd.read_csv(tmp_path / "out.csv")["EsNo"].tolist() == ["11.5 dB"]
    assert "measured_db" not in output.err + (tmp_path / "out.csv").read_text(encoding="utf-8")


def test_the_rows_can_be_written_in_the_brazilian_form(sgdc, tmp_path):
    (tmp_path / "one.csv").write_text("nome;lat;lon;Es/N0\nA;-15,8;-47,88;12,5\n")
    sgdc("check", "one.csv", "--dialect", "br", "-o", "out.csv")
    (row,) = pd.read_csv("out.csv", sep=";", decimal=",").to_dict("records")
    assert row["predicted_db"] + row["difference_db"] == pytest.approx(12.5, abs=1e-3)
