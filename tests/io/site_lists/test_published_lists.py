"""Small made-up files, each shaped like a list that a Brazilian agency publishes."""

import numpy as np
import pytest

from sgdc_core import evaluate_sites, read_sites
from sgdc_core.geo.geometry import position_km
from sgdc_core.geo.places import cities
from tests.helpers import FIXTURES, notices_of, points_of

P = [(-3.4712, -62.2531), (-9.5655, -69.1571), (3.1197, -60.5733)]
Q = [(-3.4712, -62.2531), (-9.0655, -68.6571), (2.8197, -60.6733)]
NAMES = ["Aurora", "Boa Brisa", "Céu Claro"]


def seats(*codes):
    return points_of(cities().set_index("ibge_code").loc[list(codes)]).tolist()


def sample(name):
    return read_sites(FIXTURES / "reported" / name)


THREE_SEATS = seats(1301308, 1200500, 1400100)
# Each file's points, and the word before its names.
RIGHT = {
    "name_inmet.csv": (P, ""),
    "name_ibge_localidades.csv": (P, "Vila"),
    "name_empty_Name_hides_nome.geojson": (P, "Posto"),
    "funai_coord_long.csv": (P, "Aldeia"),
    "dtb.csv": (THREE_SEATS, None),
    "wkt_with_city_code.csv": (P, "Aldeia"),
    "funai_spoilt_numbers_good_wkt.csv": (P, "Aldeia"),
    "wkt_only.csv": (Q, "Escola"),
    "utm_with_city.csv": ([(-5.3430, -39.5154), (-5.0645, -39.1795), (-5.5636, -39.6275)], "Posto"),
    "former_names.csv": (seats(2400208, 2401206, 1400605, 5107800, 2928505, 2401305, 3530805, 3165206), None),
    "null_geometry.geojson": ([P[0], *THREE_SEATS[1:]], "Escola"),
    "polygon_sites.geojson": (P, "Terra"),
    "kml_undeclared_xsi.kml": (Q, "Escola"),
    "long_wkt_cell.csv": (Q, "Escola"),
    "zipped_csv.zip": (P, "Posto"),
    "array.json": (P, ""),
    "js_wrapped.geojson": (P, "Escola"),
    "old_excel.xls": (THREE_SEATS, "Ponto"),
    "shapefile_utm.zip": ([(-25.43, -49.27), (-25.50, -49.30), (-25.40, -49.22)], None),
}


@pytest.mark.parametrize("name", RIGHT)
def test_points_and_names(name):
    sites, (points, word) = sample(name), RIGHT[name]
    np.testing.assert_allclose(points_of(sites), points, atol=5e-5, rtol=0)
    assert "invalid" not in evaluate_sites(sites)["status"].tolist()
    assert sites["name"].notna().all()
    if word is not None:
        assert sites["name"].tolist() == [f"{word} {name}".strip() for name in NAMES]


@pytest.mark.parametrize(
    ("name", "rows", "words"),
    [
        ("utm_with_city.csv", [0, 1, 2], "The zone, 24S, comes from the municipality"),
        ("null_geometry.geojson", [1, 2], "placed at the seat"),
        ("polygon_sites.geojson", [0, 1, 2], "a point inside"),
        ("funai_spoilt_numbers_good_wkt.csv", [0, 1, 2], "other position column"),
    ],
)
def test_a_note_says_how_a_row_was_placed(name, rows, words):
    assert np.flatnonzero(evaluate_sites(sample(name))["note"].str.contains(words)).tolist() == rows


def test_a_conversion_is_told():
    assert "SAD69 / UTM zone 22S" in notices_of((FIXTURES / "reported/shapefile_utm.zip").read_bytes())


def test_the_users_own_values():
    assert sample("altitude_bare_comma.csv")["altitude_m"].tolist() == [0, 0.5, 9]
    assert sample("hidden_sheet.xlsx")["name"].tolist() == ["NEW"]
    assert sample("postcode_format.xlsx").loc[0, ["CEP", "CNPJ"]].tolist() == [
        "01310-100",
        "00.336.701/0001-04",
    ]
    assert sample("feature_id.geojson")["id"].tolist()[:3] == ["INEP-35000001", "INEP-2", ""]
    assert len(sample("long_wkt_cell.csv")["WKT"][1]) > 131_072


def test_a_column_that_the_first_release_passed_through_is_still_there():
    assert sample("name_inmet.csv")["DC_NOME"].tolist() == NAMES
    assert "the_geom" in sample("wkt_with_city_code.csv")


def test_seats_that_were_misplaced():
    right = np.array([(-2.595, -51.953), (-13.402, -46.315), (-4.291, -47.556), (-5.458, -38.463)])
    away_km = np.linalg.norm(
        position_km(*points_of(sample("wrong_seats.csv")).T) - position_km(*right.T), axis=-1
    )
    assert (away_km < 5).all()
