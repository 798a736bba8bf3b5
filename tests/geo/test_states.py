import numpy as np
import pytest
import shapely

from sgdc_core.geo.places import AT_SEAT_KM, locate, state_at, state_outlines
from sgdc_core.geo.state_grid import CELLS_PER_DEG, state_of_cell

CORNERS = shapely.get_coordinates(list(state_outlines().values()))


def first_outline_holding(lon, lat):
    uf = np.full(len(lat), None)
    for name, outline in reversed(state_outlines().items()):
        uf[shapely.intersects_xy(shapely.from_wkb(outline.wkb), lon, lat)] = name
    return uf


def test_the_grid_agrees_with_the_outlines_beside_borders_and_on_the_edges_of_cells():
    random = np.random.default_rng(1)
    beside = random.choice(CORNERS, 10_000) + random.normal(0, 0.1, (10_000, 2))
    anywhere = random.uniform((-80, -40), (-25, 10), (10_000, 2))
    lon, lat = np.vstack([beside, anywhere, np.round(beside * CELLS_PER_DEG) / CELLS_PER_DEG]).T
    assert (state_of_cell(lat, lon) >= 0).mean() > 0.3
    assert state_at(lat, lon, 0).tolist() == first_outline_holding(lon, lat).tolist()


def test_a_point_exactly_on_a_border_is_in_the_state_with_the_lower_code():
    lon, lat = CORNERS[::20].T
    where = locate(lat, lon)
    away = where.city_km >= AT_SEAT_KM
    assert where.uf[away].tolist() == first_outline_holding(lon, lat)[away].tolist()


@pytest.mark.parametrize("point", [(np.nan, -50), (-10, np.nan), (90, 180), (-90, -180), (-10, np.inf)])
def test_a_point_off_the_grid_is_in_no_state(point):
    assert state_at(*np.array([point]).T).tolist() == [None]
