"""What a typed name or code may stand for: a state, a municipality, a listed site or a village."""

import re
from functools import cache, partial

import numpy as np
import pandas as pd

from dashboard.i18n import t
from dashboard.work.point import Point, seat
from dashboard.work.view_state import Found
from dashboard.work.visit import current
from sgdc_core.geo import names, places
from sgdc_core.geo.shapes import largest_part
from sgdc_core.language import excerpt
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.filtering import matching

_MOST = 6


def _to_state(uf: str) -> None:
    # Distant islands would leave the mainland a speck.
    west, south, east, north = largest_part(places.state_outlines()[uf]).bounds
    current().select(seat(names.find_city(str(places.states().at[uf, "capital"]))))
    current().frame((south, west, north, east))
    current().flash("search", "info", t("search.capital"))


def _to_listed(row: int, version: int) -> None:
    work = current()
    if version == work.sites_version:
        work.select_row(row)
        work.frame(work.point.bounds)


def _states(text: str) -> list[Found]:
    uf = None if re.search(r"\d", text) else names.uf_named(text)
    return (
        [Found(t("search.state", name=places.states().at[uf, "name"]), partial(_to_state, uf))] if uf else []
    )


def _cities(rows: list[int]) -> list[Found]:
    return [Found(names.labels([row]), partial(current().go_to, seat(row))) for row in rows]


@cache
def _village_names() -> pd.DataFrame:
    return places.villages()[["name", "label"]].map(places.fold)


def _villages(chosen: pd.Series) -> list[Found]:
    return [
        Found(
            t("search.village", name=each.label),
            partial(current().go_to, Point(each.lat_deg, each.lon_deg, name=each.name), close_up=True),
        )
        for each in places.villages()[chosen][:_MOST].itertuples()
    ]


def _listed(plan: SitePlan, rows: list[int]) -> list[Found]:
    sites = plan.listing
    results = pd.concat(
        [sites.names.iloc[rows], sites.municipality_names(rows=np.array(rows, dtype=int))], axis=1
    ).fillna("")
    return [
        Found(
            t(
                "search.listed",
                name=excerpt(name, 40) or t("search.row", number=row + 1),
                city=city or t("place.abroad"),
            ),
            partial(_to_listed, row, current().sites_version),
        )
        for row, name, city in results.itertuples()
    ]


def _name_and_state(text: str) -> tuple[str, str | None]:
    """A text such as "Nova Califórnia, RO" as its name and its UF. The UF is None if it ends in no state."""
    parts = re.fullmatch(r"(.+)(?:[,/(]| - | (?=\w\w$))\s*([^,/()]+)\)?", text)
    uf = names.uf_named(parts[2]) if parts else None
    return (parts[1], uf) if parts and uf else (text, None)


def find(text: str, plan: SitePlan) -> tuple[list[list[Found]], list[Found]]:
    """The exact matches of each kind, the likeliest kind first, and then the near ones."""
    wanted = places.fold(text)
    if not wanted:
        return [], []
    holding = np.flatnonzero(matching(plan.listing, text) & plan.valid)
    cells = (
        pd.concat([plan.listing.names, plan.listing.own], axis=1)
        .iloc[holding[:2000]]
        .astype("str")
        .fillna("")
    )
    is_named = cells.map(lambda cell: places.fold(cell[:200]) == wanted).any(axis=1)
    city_rows = names.cities_named(text)
    states, cities = _states(text), _cities(city_rows)
    # "São Paulo" is the capital before the state, but "Paraná" the state before the small town.
    is_capital = places.cities()["ibge_code"].iloc[city_rows].isin(places.states()["capital"]).any()
    exact = [
        *((cities, states) if is_capital else (states, cities)),
        _listed(plan, cells.index[is_named.to_numpy(dtype=bool)][:_MOST].tolist()) if not city_rows else [],
        _villages((_village_names() == wanted).any(axis=1)),
    ]
    near = [
        *_listed(plan, holding[:_MOST].tolist()),
        *_cities(names.suggest_cities(*_name_and_state(text))),
        *_villages(_village_names()["label"].str.contains(wanted, regex=False)),
    ]
    return [kind for kind in exact if kind], near[: 2 * _MOST]
