import subprocess
import sys
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import sgdc_core
from sgdc_core import InputError, Scenario, evaluate_sites
from sgdc_core.columns import RESULT_COLUMNS
from sgdc_core.words.verdict import percent_text
from tests.helpers import DATE, at, in_brazil

COLUMNS = list(RESULT_COLUMNS)


def test_the_public_surface():
    assert sgdc_core.__all__ == [
        "InputError",
        "Scenario",
        "cases_across_beam",
        "compare_terminals",
        "evaluate_sites",
        "plan_sites",
        "read_beams",
        "read_sites",
        "speeds_in_rain",
    ]


def test_the_library_imports_no_dashboard_package():
    code = "import sys, sgdc_core.cli, sgdc_core.report; print({'streamlit', 'folium', 'plotly', 'itur'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_covered_site_has_every_figure():
    site = at(-15.8, -47.88)
    assert site.drop(["name", "note"]).notna().all()
    assert (site["uf"], site["nearest_city"], site["status"]) == ("DF", "Brasília", "covered")


def test_the_open_sea_has_geometry_and_atmosphere_only():
    site = at(-30, -30)
    assert site["status"] == "outside_footprint"
    assert site[["elevation_deg", "fspl_db", "rain_db", "atmosphere_db"]].notna().all()
    assert site[["uf", "beam_id", "ci_db", *COLUMNS[COLUMNS.index("study_cn_db") : -1]]].isna().all()


def test_beyond_the_climate_maps_the_atmosphere_is_unknown():
    site = at(40.7, -74)
    assert site["status"] == "outside_footprint"
    assert site["elevation_deg"] > 40
    assert site[["altitude_m", "nearest_city", "rain_db", "gas_db"]].isna().all()
    assert "climate maps" in site["note"]


def test_below_the_horizon():
    site = at(35.7, 139.7)
    assert site["status"] == "below_horizon"
    assert site.dropna().index.tolist() == ["lat_deg", "lon_deg", "status", "note", "elevation_deg"]


def test_the_far_side_of_a_beams_ray_is_not_covered():
    assert at(0, 105)["status"] == "below_horizon"


def test_another_country_under_a_beam_says_so():
    site = at(-31.7, -55.98)
    assert site["status"] == "covered"
    assert pd.isna(site["uf"])
    assert "In another country" in site["note"]


def test_longitudes_wrap():
    pd.testing.assert_series_equal(at(-15.8, 312.12), at(-15.8, -47.88))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ((91, 0), "lat_deg"),
        ((None, 0), "lat_deg is missing"),
        ((0, np.inf), "lon_deg"),
        (("north", 0), "north"),
        ((0, -60, 20_000), "altitude_m"),
    ],
)
def test_a_bad_row_is_invalid_with_its_cause(row, cause):
    site = at(*row)
    assert site["status"] == "invalid"
    assert cause in site["note"]
    assert site[COLUMNS[COLUMNS.index("elevation_deg") :]].isna().all()


def test_rows_keep_their_order_index_and_own_columns():
    sites = pd.DataFrame(
        {"lat_deg": [-3, 99, -20], "lon_deg": -50, "code": ["01", "02", "03"], "status": "open"},
        index=[7, 7, 2],
    )
    before, table = sites.copy(), evaluate_sites(sites)
    assert table.index.tolist() == [7, 7, 2]
    assert table["status"].tolist() == ["covered", "invalid", "covered"]
    assert (
        table[["code", "status_input"]].to_numpy().tolist() == sites[["code", "status"]].to_numpy().tolist()
    )
    pd.testing.assert_frame_equal(sites, before)


def test_the_columns_keep_their_released_types():
    table = evaluate_sites(pd.DataFrame({"lat_deg": [-10, 99], "lon_deg": -50}))
    texts = "name uf nearest_city status note gateway forward_clear_modcod forward_faded_modcod"
    expected = dict.fromkeys(COLUMNS, "float64") | dict.fromkeys(texts.split(), "str") | {"beam_id": "Int64"}
    assert table.dtypes.astype(str).to_dict() == expected


def test_an_edit_to_the_table_leaves_the_list_alone():
    sites = pd.DataFrame({"name": ["a", "b"], "lat_deg": -10.0, "lon_deg": -50.0, "pupils": 9, "code": "01"})
    before, table = sites.copy(), evaluate_sites(sites)
    table.loc[0, list(sites)] = ["c", -11.0, -51.0, 8, "02"]
    assert table.loc[0, "pupils"] == 8
    pd.testing.assert_frame_equal(sites, before)


@pytest.mark.parametrize("settings", [{}, {"tx_power_w": 0.5, "eirp_dbw": 52}, {"dish_m": 1.8}])
def test_a_site_gets_the_same_answer_in_a_short_list_and_a_long_one(settings):
    def answers(sites):
        return evaluate_sites(sites, Scenario(**settings), date=DATE, ranges=True)

    sites = pd.concat(
        [in_brazil(98), pd.DataFrame({"lat_deg": [-30, 91], "lon_deg": -30})], ignore_index=True
    )
    in_parts = pd.concat(answers(sites[start:stop]) for start, stop in pairwise([0, 1, 5, 37, 69, 100]))
    together = answers(sites)
    pd.testing.assert_frame_equal(in_parts, together, rtol=1e-12, atol=1e-12)
    assert in_parts["link_availability_pct"].equals(together["link_availability_pct"])


def test_no_rows():
    assert evaluate_sites(pd.DataFrame({"lat_deg": [], "lon_deg": []})).columns.tolist() == COLUMNS


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match="lon_deg"):
        evaluate_sites(pd.DataFrame({"lat_deg": [0], "lon": [0]}))


@pytest.mark.parametrize(("eirp_dbw", "words"), [(58, "forward"), (65, "return")])
def test_the_direction_that_fails_first(eirp_dbw, words):
    sites = pd.DataFrame({"lat_deg": [-15.8], "lon_deg": [-47.88]})
    assert evaluate_sites(sites, Scenario(eirp_dbw=eirp_dbw), detail=True)["weaker_link"].item() == words


def test_an_availability_is_never_rounded_up_to_its_target():
    assert [percent_text(value, "pt") for value in (99.4999, 99.5, 99.9957)] == [
        "99,49%",
        "99,50%",
        "99,995%",
    ]


@pytest.mark.parametrize(
    "argument", [{"scenario": {"dish_m": 1}}, {"beams": "b.gxt"}, {"date": "2027-01-15"}]
)
def test_an_argument_of_the_wrong_kind_is_named(argument):
    with pytest.raises(InputError, match=f"^{next(iter(argument))} must"):
        evaluate_sites(pd.DataFrame({"lat_deg": [0], "lon_deg": [-50]}), **argument)


def test_sites_that_are_no_plain_table_are_refused_and_a_remark_of_ones_own_is_kept():
    sites = in_brazil(1)
    with pytest.raises(InputError, match="DataFrame, not a list"):
        evaluate_sites([(-15.8, -47.9)])
    with pytest.raises(InputError, match="more than one column called lat_deg"):
        evaluate_sites(sites[["lat_deg", "lat_deg", "lon_deg"]])
    assert evaluate_sites(sites.assign(reader_remark="By boat"))["note"].iloc[0].startswith("By boat")
