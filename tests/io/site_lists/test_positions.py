"""Shapes in a cell, and UTM. The reference for UTM is pyproj, with SIRGAS 2000's own zones."""

import json

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError
from sgdc_core.geo.places import cities
from sgdc_core.io.site_lists.cells.shapes import parse_shape
from sgdc_core.io.site_lists.reader import sites_from_table
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from tests.helpers import gives_results_or_a_clear_error, points_of, results_of, sites_in

AURORA = [(-5.3430, -39.5154)]
SPELLINGS = (
    "{:.2f}".format,
    lambda metres: f"{metres:.1f}".replace(".", ","),
    lambda metres: f"{metres:,.0f}".replace(",", "."),
    lambda metres: f"{metres:,.2f}".translate(str.maketrans(",.", ".,")),
    lambda metres: f"{metres:,.1f} m".replace(",", " "),
)


def to_utm(lat, lon, zone):
    crs = f"+proj=utm +zone={zone} +ellps=GRS80" + (" +south" if lat < 0 else "")
    return pyproj.Proj(crs)(lon, lat)


@given(st.integers(0, 5569), st.sampled_from(SPELLINGS), st.booleans(), st.booleans())
def test_any_seat_comes_back_from_utm(row, spelt, states_zone, stretched):
    seat = cities().iloc[row]
    exact = (seat.lon_deg + 180) / 6 + 1
    # A state's list may stretch one zone over the edge of the next.
    zone = min(int(exact + 0.15 * stretched), 26)
    east, north = to_utm(seat.lat_deg, seat.lon_deg, zone)
    sites = sites_in(
        f"ibge;X;Y;fuso\n{seat.ibge_code};{spelt(east)};{spelt(north)};{zone if states_zone else ''}\n"
    )
    np.testing.assert_allclose(points_of(sites), [(seat.lat_deg, seat.lon_deg)], atol=1e-5, rtol=0)
    assert f"{zone}{'S' if seat.lat_deg < 0 else 'N'}" in str(sites["reader_remark"][0])


@pytest.mark.parametrize(
    "content",
    [
        "Este;Norte;Zona;Fuso\n442900;9409400;Rural;24M\n",
        "UTM E (fuso 24S);UTM N\n442900;9409400\n",
        "UF;COORD_X;COORD_Y\nCE;9409400;442900\n",
        "Município;UF;Latitude;Longitude\nQuixeramobim;CE;9409400;442900\n",
        "UF;geom\nCE;POINT (442900 9409400)\n",
        'geom\n"SRID=31984;POINT (442900 9409400)"\n',
        "geom\n"
        + shapely.to_wkb(shapely.set_srid(shapely.Point(442900, 9409400), 31984), True, include_srid=True),
        "lat;lon;e;n;uf\n;;442900;9409400;CE\n",
    ],
)
def test_ways_to_write_utm(content):
    np.testing.assert_allclose(points_of(sites_in(content)), AURORA, atol=5e-5, rtol=0)


def test_utm_with_no_zone_asks_for_it():
    table = read_table(b"nome;uf;utm_e;utm_n\nA;AM;442900;9409400\n")  # Amazonas spans four zones
    with pytest.raises(InputError, match="Choose the zone"):
        sites_from_table(table, find_roles(table))
    np.testing.assert_allclose(
        points_of(sites_from_table(table, find_roles(table), utm_zone=24)), AURORA, atol=5e-5
    )


def test_a_bad_utm_row_says_why():
    rows = (
        "442900;9409400;24;\n" * 3
        + "442900;9409400;;\n442900;9409400;42;\n442900;94094;x;\n4;9409400;24;\n0;0;;Xapuri\n"
    )
    notes = results_of("e;n;fuso;cidade\n" + rows)["note"][3:]
    for note, words in zip(
        notes, ("no zone", "“42” is not", "“x” is not", "not a UTM easting", "seat"), strict=True
    ):
        assert words in note


ENCODINGS = (
    lambda shape: shapely.to_wkt(shape, -1),
    lambda shape: "SRID=4674;" + shapely.to_wkt(shapely.force_3d(shape), -1).lower(),
    shapely.to_geojson,
)
LATS, LONS = (
    st.integers(low * 10**6, high * 10**6).map(lambda n: n / 10**6) for low, high in ((-33, 5), (-73, -35))
)


@given(LATS, LONS, st.sampled_from([*ENCODINGS, lambda shape: shapely.to_wkb(shape, hex=True)]))
def test_any_point_comes_back(lat, lon, encode):
    assert parse_shape(encode(shapely.Point(lon, lat))) == (lon, lat, None)


@given(LATS, LONS, st.floats(0, 0.8), st.floats(0, 0.5), st.sampled_from(ENCODINGS))
def test_an_areas_point_is_inside_it_even_in_a_ring_or_crescent(lat, lon, hole, shift, encode):
    area = shapely.Point(lon, lat).buffer(1) - shapely.Point(lon + shift, lat).buffer(hole)
    x, y, is_of_area = parse_shape(encode(area))
    assert is_of_area
    assert shapely.contains_xy(area, x, y)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("POINT EMPTY", "seat of Xapuri"),
        ("POINT (-68.5", "not a whole point"),
        ("LINESTRING (-68 -10, -69 -11)", "neither a point"),
        ("POINT (-68.5 -106)", "outside −90 to 90"),
        ("SRID=999999;POINT (1 1)", "“EPSG:999999” is unknown"),
        ("POINT (-10.6 -68.5)", "swapped"),
    ],
)
def test_a_shape_that_gives_no_good_point(cell, words):
    assert words in results_of(f'cidade,wkt\nXapuri,"{cell}"\n')["note"][0]


def test_a_feature_with_no_shape_uses_its_properties():
    features = [
        {"type": "Feature", "properties": {"LAT": -10.6, "LONG": -68.5}, "geometry": shape}
        for shape in (None, {"type": "Point", "coordinates": [-60, -3]})
    ]
    assert points_of(sites_in(json.dumps(features))).tolist() == [[-10.6, -68.5], [-3, -60]]


@given(
    st.sampled_from(
        ["POINT (", "POLYGON ((", "SRID=31983;MULTIPOLYGON (((", "0101000020", '{""coordinates"":']
    ),
    st.lists(
        st.sampled_from([*"0149., ()[]-e}", "1 1,", "1 0,", "0 0", "nan", "inf", "1e400", "))"]), max_size=14
    ),
)
def test_any_text_in_a_column_of_shapes(start, rest):
    assert gives_results_or_a_clear_error(f'wkt;uf\n"{start}{"".join(rest)}";CE\nPOINT (-40 -5);CE\n')


@given(st.lists(st.text("0249.,- mSN", max_size=10), min_size=3, max_size=3))
def test_any_text_in_columns_of_utm(cells):
    assert gives_results_or_a_clear_error(f"utm_e;utm_n;fuso\n442900;9409400;24\n{';'.join(cells)}\n")


def test_positions_as_spreadsheets_and_web_pages_leave_them():
    rows = [
        "A;4.429000000000e+005;9,4094E+06;24;",
        "B;;;;POINT\xa0(-39.5154\xa0-5.343)",
        "C;4,43E+05;9,41E+06;24;",
    ]
    sites = sites_in("\n".join(["nome;utm_e;utm_n;fuso;wkt", *rows]))
    assert sites[["lat_deg", "lon_deg"]][:2].round(3).to_numpy().tolist() == [[-5.343, -39.515]] * 2
    assert sites["reader_remark"][2].flag == "invalid"  # rounded to 10 km
