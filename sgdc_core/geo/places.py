"""Brazil's municipalities and states: look-up by name and by position."""

import difflib
import re
import unicodedata
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.geometry import position_km
from sgdc_core.geo.shapes import touches
from sgdc_core.language import InputError, excerpt

AT_SEAT_KM = 0.5
_NEAR_KM = 500.0
_OUTLINE_ERROR_DEG = 0.01  # the outlines are good to about a kilometre, which can leave a beach at sea


class Whereabouts(NamedTuple):
    uf: NDArray[np.object_]  # None outside Brazil
    city_index: IntArray  # the nearest seat's row in `cities()`; −1 far from Brazil
    city_km: FloatArray


def fold(text: str) -> str:
    """Lower case, without accents or punctuation: how names are compared."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def fold_all(texts: pd.Series) -> pd.Series:
    """Lower case and without accents, for finding `fold`'s words in many texts."""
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
def states() -> pd.DataFrame:
    """The 27 states by UF: `ibge_code`, `name`, `region` and the IBGE code of the `capital`."""
    return pd.read_csv(DATA_DIR / "states.csv", index_col="uf")


@cache
def state_outlines() -> dict[str, shapely.Geometry]:
    parts = shapely.get_parts(shapely.from_geojson((DATA_DIR / "states.geojson").read_bytes()))
    return dict(zip(states().index, parts, strict=True))  # both files are in order of IBGE code


@cache
def _seat_tree() -> KDTree:
    return KDTree(position_km(cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy()))


def state_at(
    lat_deg: FloatArray, lon_deg: FloatArray, reach_deg: float = _OUTLINE_ERROR_DEG
) -> NDArray[np.object_]:
    """The UF that holds each point, else one within `reach_deg` of it, else None."""
    uf = np.full(len(lat_deg), None, dtype=object)
    unplaced = np.ones(len(lat_deg), dtype=bool)
    for reach in sorted({0.0, reach_deg}):
        for name, outline in state_outlines().items():
            west, south, east, north = outline.bounds
            in_box = (lon_deg >= west - reach) & (lon_deg <= east + reach)
            in_box &= (lat_deg >= south - reach) & (lat_deg <= north + reach)
            rows = np.flatnonzero(unplaced & in_box)
            if rows.size:
                rows = rows[touches(outline, lat_deg[rows], lon_deg[rows], reach)]
            uf[rows], unplaced[rows] = name, False
    return uf


def locate(lat_deg: FloatArray, lon_deg: FloatArray) -> Whereabouts:
    """The state and the nearest municipal seat of each point. NaN points have neither."""
    known = np.isfinite(lat_deg) & np.isfinite(lon_deg)
    city_km, city_index = np.full(len(known), np.inf), np.full(len(known), -1)
    city_km[known], city_index[known] = _seat_tree().query(position_km(lat_deg[known], lon_deg[known]))
    uf = state_at(lat_deg, lon_deg)
    # A seat on a border river can fall on the wrong side of the outline; its own state is certain.
    at_seat = city_km < AT_SEAT_KM
    uf[at_seat] = cities()["uf"].array.take(city_index[at_seat])
    return Whereabouts(uf, np.where(pd.notna(uf) | (city_km < _NEAR_KM), city_index, -1), city_km)


@cache
def _rows_by_name() -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row, name in enumerate(cities()["name"].tolist()):
        rows[fold(name)].append(row)
    return dict(rows)


@cache
def _row_by_code() -> dict[str, int]:
    """IBGE codes with and without their check digit."""
    return {str(code)[:digits]: row for row, code in enumerate(cities()["ibge_code"]) for digits in (6, 7)}


@cache
def _uf_by_spelling() -> dict[str, str]:
    table = states()
    return {
        fold(str(spelling)): uf
        for uf, name, code in zip(table.index, table["name"], table["ibge_code"], strict=True)
        for spelling in (uf, name, code)
    }


def uf_named(text: str) -> str | None:
    """The UF for an abbreviation, a state's name or its IBGE code."""
    return _uf_by_spelling().get(fold(text))


def cities_named(text: str, uf: str | None = None) -> list[int]:
    """Rows of `cities()` with this IBGE code, or this name, accents aside. A name may end in its state."""
    if (code := re.fullmatch(r"(\d+)(?:[.,]0+)?", text.strip())) and code[1] in _row_by_code():
        return [_row_by_code()[code[1]]]
    words = fold(text).split()
    readings = [(words, uf)]
    for cut in range(max(len(words) - 4, 1), len(words)):
        if (named := uf_named(" ".join(words[cut:]))) and uf in (None, named):
            readings.append((words[:cut], named))
    for name, state in readings:
        rows = _rows_by_name().get(" ".join(name), [])
        if rows := [row for row in rows if state in (None, cities()["uf"].iat[row])]:
            return rows
    return []


def suggest_cities(text: str, limit: int = 6) -> list[int]:
    """Rows whose name holds the text, largest first; failing that, those with a similar spelling."""
    wanted, index = fold(text[:100]), _rows_by_name()
    if not wanted:
        return []
    if rows := [row for name, rows in index.items() if wanted in name for row in rows]:
        return cities()["population"].iloc[rows].fillna(0).nlargest(limit).index.tolist()
    wanted = fold(re.split(r"[,/(]", text[:100])[0])
    similar = difflib.get_close_matches(wanted, index, limit, 0.75)
    return [row for name in similar for row in index[name]][:limit]


def labels(rows: list[int]) -> str:
    return "; ".join(cities()["label"].iloc[rows])


def find_city(text: str) -> int:
    """The one municipality that the text names. Otherwise an `InputError` with the choices."""
    rows = cities_named(text)
    if len(rows) == 1:
        return rows[0]
    if rows:
        raise InputError("place.ambiguous", name=excerpt(text), choices=labels(rows))
    if similar := suggest_cities(text):
        raise InputError("place.similar", name=excerpt(text), choices=labels(similar))
    raise InputError("place.unknown", name=excerpt(text))


def seats_as_sites(chosen: pd.Series | BoolArray) -> pd.DataFrame:
    """Some of the seats as a list of sites, with their IBGE codes."""
    seats = cities()[chosen]
    sites = seats[["label", "lat_deg", "lon_deg"]].rename(columns={"label": "name"})
    return sites.assign(altitude_m=np.nan, ibge_code=seats["ibge_code"].astype("str"))
