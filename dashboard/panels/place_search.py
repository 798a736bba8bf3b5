"""What a typed name or code may stand for: a state, a municipality, a listed site or a village."""

import re
from functools import cache, partial

import numpy as np
import pandas as pd

from dashboard.i18n import t, words
from dashboard.work.point import Point, seat
from dashboard.work.session import current
from dashboard.work.view_state import Found
from sgdc_core.arrays import IntArray
from sgdc_core.geo import names, places
from sgdc_core.language import excerpt
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.filtering import matching
from sgdc_core.words.selection_names import state_name

_MOST = 6  # matches offered of one kind
_MOST_ROWS_COMPARED = 2000
_LONGEST_CELL = 200
_VILLAGE_WORD = "aldeia "  # with which some of FUNAI's names begin, and some searches


def _to_state(uf: str) -> None:
    """Ask for the state's own answer, which is on the Brazil page."""
    current().view_state.area = uf
    current().view_state.opens_area = True


def _to_listed(row: int, version: int) -> None:
    """Select a listed site, unless the list has changed since it was offered."""
    work = current()
    if version == work.sites_version:
        work.select_row(row)
        work.frame(work.point.bounds)


def _states(text: str) -> list[Found]:
    """The state that the text names, if any. A text with a digit names none."""
    if re.search(r"\d", text):
        return []
    uf = names.uf_named(text)
    if not uf:
        return []
    label = t("search.state", name=places.states().at[uf, "name"])
    return [Found(label, partial(_to_state, uf))]


def _cities(rows: list[int]) -> list[Found]:
    """The municipalities in these rows of the table of cities."""
    return [Found(names.labels([row]), partial(current().go_to, seat(row))) for row in rows]


@cache
def _village_names() -> pd.DataFrame:
    """Each village's name and label, folded for comparison."""
    return places.villages()[["name", "label"]].map(places.fold)


def _villages(is_match: pd.Series) -> list[Found]:
    """The first few villages that the mask picks."""
    found = []
    for village in places.villages()[is_match][:_MOST].itertuples():
        point = Point(village.lat_deg, village.lon_deg, name=village.name)
        label = t("search.village", name=village.label)
        found.append(Found(label, partial(current().go_to, point, close_up=True)))
    return found


@cache
def _indigenous_names() -> pd.DataFrame:
    """The ways to write each indigenous village, folded: its name alone, with its UF, and with its city."""
    villages = places.indigenous_villages()
    name = villages["name"].map(places.fold).str.removeprefix(_VILLAGE_WORD)
    uf = villages["uf"].str.lower()
    with_city = name + " " + villages["city"].map(places.fold)
    return pd.DataFrame(
        {"name": name, "with_uf": name + " " + uf, "with_city": with_city, "in_full": with_city + " " + uf}
    )


def _indigenous_villages(is_match: pd.Series, listed_rows: IntArray) -> list[Found]:
    """The first few indigenous villages that the mask picks, but for those in these rows of the list."""
    listed = current().sites.iloc[listed_rows]
    listed_positions = set(zip(listed["lat_deg"], listed["lon_deg"], strict=True))
    found = []
    for village in places.indigenous_villages()[is_match].itertuples():
        if (village.lat_deg, village.lon_deg) in listed_positions:
            continue
        point = Point(village.lat_deg, village.lon_deg, name=village.name)
        label = t("search.indigenous_village", name=village.name, city=village.city, uf=village.uf)
        found.append(Found(label, partial(current().go_to, point, close_up=True)))
        if len(found) == _MOST:
            break
    return found


def _listed(plan: SitePlan, rows: list[int]) -> list[Found]:
    """The sites in these rows of the list, each labelled with its name and its municipality."""
    listing = plan.listing
    cities = listing.municipality_names(rows=np.array(rows, dtype=int))
    sites = pd.concat([listing.names.iloc[rows], cities], axis=1).fillna("")
    found = []
    for row, name, city in sites.itertuples():
        short_name = excerpt(name, 40) or t("search.row", number=row + 1)
        label = t("search.listed", name=short_name, city=city or words(state_name(listing.state[row])))
        found.append(Found(label, partial(_to_listed, row, current().sites_version)))
    return found


def _name_and_state(text: str) -> tuple[str, str | None]:
    """A text such as "Nova Califórnia, RO" as its name and its UF. The UF is None if it ends in no state."""
    parts = re.fullmatch(r"(.+)(?:[,/(]| - | (?=\w\w$))\s*([^,/()]+)\)?", text)
    if parts:
        uf = names.uf_named(parts[2])
        if uf:
            return parts[1], uf
    return text, None


def _rows_named(plan: SitePlan, rows: IntArray, folded: str) -> list[int]:
    """The first few of these rows whose name, or one of whose own cells, is the whole of the folded text."""
    table = pd.concat([plan.listing.names, plan.listing.shown], axis=1)
    cells = table.iloc[rows[:_MOST_ROWS_COMPARED]].astype("str").fillna("")
    is_named = cells.map(lambda cell: places.fold(cell[:_LONGEST_CELL]) == folded).any(axis=1)
    return cells.index[is_named.to_numpy(dtype=bool)][:_MOST].tolist()


def _has_a_capital(city_rows: list[int]) -> bool:
    codes = places.cities()["ibge_code"].iloc[city_rows]
    return bool(codes.isin(places.states()["capital"]).any())


def find(text: str, plan: SitePlan) -> tuple[list[list[Found]], list[Found]]:
    """The exact matches of each kind, the likeliest kind first, and then the near ones."""
    folded = places.fold(text)
    if not folded:
        return [], []
    rows_with_text = np.flatnonzero(matching(plan.listing, text) & plan.valid & plan.is_site)
    city_rows = names.cities_named(text)
    states = _states(text)
    cities = _cities(city_rows)

    # "São Paulo" is the capital before the state, but "Paraná" the state before the small town.
    exact = [cities, states] if _has_a_capital(city_rows) else [states, cities]
    if not city_rows:
        exact.append(_listed(plan, _rows_named(plan, rows_with_text, folded)))
    exact.append(_villages((_village_names() == folded).any(axis=1)))
    bare = folded.removeprefix(_VILLAGE_WORD)
    if not city_rows and not states:
        exact.append(_indigenous_villages((_indigenous_names() == bare).any(axis=1), rows_with_text))

    name, uf = _name_and_state(text)
    near = _listed(plan, rows_with_text[:_MOST].tolist())
    near += _cities(names.suggest_cities(name, uf))
    near += _villages(_village_names()["label"].str.contains(folded, regex=False))
    has_text = _indigenous_names()["with_uf"].str.contains(bare, regex=False)
    near += _indigenous_villages(has_text, rows_with_text)
    return [kind for kind in exact if kind], near[: 2 * _MOST]
