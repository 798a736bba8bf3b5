"""Brazil's municipalities and states: their tables, and look-up by position."""

import re
import unicodedata
from functools import cache
from itertools import filterfalse
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.abroad import is_abroad
from sgdc_core.geo.geometry import ground_distance_km, position_km
from sgdc_core.geo.kdtree import KDTree
from sgdc_core.geo.shapes import nearest_points, touches
from sgdc_core.geo.state_grid import state_of_cell

AT_SEAT_KM = 0.5
INDIGENOUS_VILLAGES_FILE = DATA_DIR / "funai" / "aldeias.csv"
VILLAGE_CODE = "codigo_funai"  # a column of that file
_WORD = re.compile(r"[^\W_]+")
_NEAR_KM = 500.0
BORDER_KM = (
    10.0  # a point this near Brazil's outline is in Brazil: the outline lacks islands, and cuts rivers
)
_LONGEST_DEG_KM = 112
_SHORTEST_DEG_KM = 91  # of longitude, in the far south


class Whereabouts(NamedTuple):
    """The state and the nearest municipal seat of each point."""

    uf: NDArray[np.object_]  # None outside Brazil
    city_index: IntArray  # the nearest seat's row in `cities()`; −1 far from Brazil
    city_km: FloatArray
    abroad: BoolArray  # on another country's land. Any other point outside Brazil is at sea.


def fold(text: str) -> str:
    """The text in lower case, without accents or punctuation, which is how names are compared."""
    if not text.isascii():
        decomposed = unicodedata.normalize("NFKD", text)
        text = "".join(filterfalse(unicodedata.combining, decomposed))
    return " ".join(_WORD.findall(text.casefold()))


def fold_all(texts: pd.Series) -> pd.Series:
    """The texts in lower case and without accents, so that `fold`'s words can be found in them."""
    return texts.str.normalize("NFKD").str.replace("[\u0300-\u036f]", "", regex=True).str.lower()


@cache
def cities() -> pd.DataFrame:
    """The 5,570 municipal seats, with a `label` such as "Alegrete, RS". Shared: do not modify."""
    table = pd.read_csv(DATA_DIR / "cities.csv", dtype={"population": float})
    return table.assign(label=table["name"] + ", " + table["uf"])


@cache
def villages() -> pd.DataFrame:
    """Villages and districts that are not seats, with a `label`. Shared: do not modify."""
    table = pd.read_csv(DATA_DIR / "villages.csv")
    return table.assign(label=table["name"] + ", " + table["uf"])


@cache
def indigenous_villages() -> pd.DataFrame:
    """FUNAI's villages, each with a `name`, `city`, `uf`, `lat_deg` and `lon_deg`. Shared: do not modify."""
    table = pd.read_csv(INDIGENOUS_VILLAGES_FILE, keep_default_na=False)
    names = {"nome": "name", "municipio": "city", "latitude": "lat_deg", "longitude": "lon_deg"}
    return table.rename(columns=names)


@cache
def states() -> pd.DataFrame:
    """The 27 states by UF: `ibge_code`, `name`, `region` and the IBGE code of the `capital`."""
    return pd.read_csv(DATA_DIR / "states.csv", index_col="uf")


@cache
def state_outlines() -> dict[str, shapely.Geometry]:
    """Each state's outline, by UF."""
    geojson = (DATA_DIR / "states.geojson").read_bytes()
    parts = shapely.get_parts(shapely.from_geojson(geojson))
    return dict(zip(states().index, parts, strict=True))  # both files are in order of IBGE code


@cache
def _seat_tree() -> KDTree:
    return KDTree(position_km(cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy()))


def nearest_seats(points_km: FloatArray) -> tuple[FloatArray, IntArray]:
    """The distance from each point to its nearest seat, and that seat's row of `cities()`."""
    away_km, rows = _seat_tree().query(points_km)
    return away_km, rows.astype(np.intp)


@cache
def _ufs() -> NDArray[np.object_]:
    """The UFs in the order of `states()`, then None, which the row −1 picks."""
    return np.array([*states().index, None], dtype=object)


@cache
def _outlines_and_bounds() -> tuple[NDArray[np.object_], FloatArray]:
    outlines = np.array(list(state_outlines().values()))
    return outlines, shapely.bounds(outlines)


def _pairs_within(
    lat_deg: FloatArray, lon_deg: FloatArray, reach_deg: float
) -> tuple[NDArray[np.object_], IntArray, IntArray]:
    """Each pair of a state and a point within reach of it: the outline, the row in `states()`, the point."""
    outlines, bounds = _outlines_and_bounds()
    boxes = bounds + reach_deg * np.array([-1, -1, 1, 1])
    west, south, east, north = boxes.T[..., None]
    # A row for each state and a column for each point: first by the state's box, then by its outline.
    state, point = np.nonzero((lon_deg >= west) & (lon_deg <= east) & (lat_deg >= south) & (lat_deg <= north))
    is_near = touches(outlines[state], lat_deg[point], lon_deg[point], reach_deg)
    return outlines[state[is_near]], state[is_near], point[is_near]


def _holding_state(lat_deg: FloatArray, lon_deg: FloatArray) -> IntArray:
    """The row in `states()` of the first state whose outline holds each point, or −1."""
    _, state, point = _pairs_within(lat_deg, lon_deg, 0)
    found = np.full(len(lat_deg), -1)
    found[point[::-1]] = state[::-1]  # of several values for one point, the last stays
    return found


def _nearest_state(lat_deg: FloatArray, lon_deg: FloatArray, reach_km: float) -> IntArray:
    """The row in `states()` of the state nearest to each point, or −1 if that is out of reach."""
    outlines, state, point = _pairs_within(lat_deg, lon_deg, reach_km / _SHORTEST_DEG_KM)
    # Measuring is slow, and is not needed where only one state is near and that is surely within reach.
    is_sure = touches(outlines, lat_deg[point], lon_deg[point], reach_km / _LONGEST_DEG_KM)
    pairs = np.flatnonzero(~is_sure | (np.bincount(point)[point] > 1))
    away_km = np.zeros(len(point))
    if len(pairs):
        points = lat_deg[point[pairs]], lon_deg[point[pairs]]
        away_km[pairs] = ground_distance_km(*points, *nearest_points(outlines[pairs], *points))
    farthest_first = np.argsort(-away_km)
    pairs = farthest_first[away_km[farthest_first] <= reach_km]
    found = np.full(len(lat_deg), -1)
    found[point[pairs]] = state[pairs]
    return found


def state_at(lat_deg: FloatArray, lon_deg: FloatArray, reach_km: float = BORDER_KM) -> NDArray[np.object_]:
    """The UF that holds each point, else the nearest within reach, else None."""
    state = state_of_cell(lat_deg, lon_deg)
    rows = np.flatnonzero(state < 0)
    if len(rows):
        state[rows] = _holding_state(lat_deg[rows], lon_deg[rows])
    rows = np.flatnonzero(state < 0)
    if len(rows) and reach_km:
        state[rows] = _nearest_state(lat_deg[rows], lon_deg[rows], reach_km)
    return _ufs()[state]


@cache
def _uf_of_seats() -> NDArray[np.object_]:
    return cities()["uf"].to_numpy(dtype=object)


def locate(lat_deg: FloatArray, lon_deg: FloatArray) -> Whereabouts:
    """The state and the nearest municipal seat of each point. NaN points have neither."""
    known = np.isfinite(lat_deg) & np.isfinite(lon_deg)
    city_km = np.full(len(known), np.inf)
    city_index = np.full(len(known), -1)
    city_km[known], city_index[known] = nearest_seats(position_km(lat_deg[known], lon_deg[known]))
    uf = state_at(lat_deg, lon_deg)
    # A seat on a border river can fall on the wrong side of the outline; its own state is certain.
    at_seat = city_km < AT_SEAT_KM
    uf[at_seat] = _uf_of_seats()[city_index[at_seat]]
    in_brazil = uf.astype(bool)
    in_or_near_brazil = in_brazil | (city_km < _NEAR_KM)
    abroad = known & ~in_brazil
    if abroad.any():
        abroad[abroad] = is_abroad(lat_deg[abroad], lon_deg[abroad])
    return Whereabouts(uf, np.where(in_or_near_brazil, city_index, -1), city_km, abroad)


def seats_as_sites(chosen: pd.Series | BoolArray) -> pd.DataFrame:
    """Some of the seats as a list of sites, with their IBGE codes."""
    seats = cities()[chosen]
    sites = seats[["label", "lat_deg", "lon_deg"]].rename(columns={"label": "name"})
    return sites.assign(altitude_m=np.nan, ibge_code=seats["ibge_code"].astype("str"))
