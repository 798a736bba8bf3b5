import numpy as np
import pandas as pd
import pytest
import shapely

from sgdc_core.geo import shapes
from sgdc_core.geo.municipalities import municipality_at, outlines
from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities, locate
from tests.helpers import in_brazil


def holders(points):
    lat, lon = np.array(points, dtype=float).T
    return municipality_at(lat, lon, locate(lat, lon))


def test_a_point_is_in_the_municipality_around_it_and_not_that_of_the_nearest_seat():
    assert locate(np.array([-7.5]), np.array([-53.5])).city_index[0] == find_city("São Félix do Xingu")
    assert holders([(-7.5, -53.5)])[0] == find_city("Altamira, PA")


def test_every_seat_is_in_its_own_municipality():
    assert holders(cities()[["lat_deg", "lon_deg"]]).tolist() == list(range(5570))


@pytest.mark.parametrize(
    "name", ["Mojuí dos Campos", "Nazária", "Pescaria Brava", "Pinto Bandeira", "Paraíso das Águas"]
)
def test_a_point_near_the_seat_of_a_municipality_newer_than_the_mesh(name):
    seat = cities().loc[find_city(name)]
    assert holders([(seat["lat_deg"] + 0.02, seat["lon_deg"])])[0] == seat.name


def test_a_point_in_brazil_has_a_municipality_of_its_state_and_one_abroad_has_none():
    points = in_brazil(3000)
    states = locate(*points.to_numpy().T).uf
    pd.testing.assert_series_equal(
        cities()["uf"][holders(points)], pd.Series(states, dtype="str"), check_index=False, check_names=False
    )
    assert holders([(-31.7, -55.98), (np.nan, np.nan), (-30, -30)]).tolist() == [-1] * 3


def test_the_outlines_that_hold_a_point_are_those_that_shapely_finds_even_on_a_corner():
    mesh = outlines()[cities()["uf"] == "SE"].to_numpy()
    scattered = np.random.default_rng(1).uniform((-38.3, -11.6), (-36.3, -9.5), (2000, 2))
    lon, lat = np.vstack([shapely.get_coordinates(mesh), scattered]).T
    expected = shapely.STRtree(shapely.points(lon, lat)).query(mesh, "intersects")
    assert sorted(zip(*shapes.holders(mesh, lat, lon), strict=True)) == sorted(zip(*expected, strict=True))
    assert not shapely.is_prepared(mesh).any()
