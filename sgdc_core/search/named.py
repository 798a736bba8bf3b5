"""The states, towns and villages that a name may stand for."""

import re
from functools import cache
from typing import Literal, NamedTuple

import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.geo import names, places
from sgdc_core.geo.municipalities import municipality_at
from sgdc_core.language import Message, excerpt

MOST_OFFERED = 6
Kind = Literal["state", "town", "village", "indigenous"]
# Words that people put before a name, and the kinds of place that each leaves.
_KIND_WORDS: dict[str, tuple[Kind, ...]] = {
    "estado d[aeo]": ("state",),
    "(?:cidade|municipio) d[aeo]": ("town",),
    "aldeia(?: indigena)?|comunidade indigena": ("indigenous",),
    "(?:comunidade|distrito|povoado|vila)(?: d[aeo])?": ("village", "indigenous"),
}


class Place(NamedTuple):
    """A place that a name matches. A state has no position."""

    kind: Kind
    label: Message  # with what it is, and where
    name: str
    uf: str
    lat_deg: float = float("nan")
    lon_deg: float = float("nan")


def _towns(rows: list[int]) -> list[Place]:
    return [
        Place(
            "town",
            Message("found_place.town", name=town.label),
            town.label,
            town.uf,
            town.lat_deg,
            town.lon_deg,
        )
        for town in places.cities().iloc[rows].itertuples()
    ]


def _states(text: str) -> list[Place]:
    uf = None if re.search(r"\d", text) else names.uf_named(text)
    if not uf:
        return []
    name = places.states().at[uf, "name"]
    return [Place("state", Message("found_place.state", name=name), name, uf)]


@cache
def _villages() -> pd.DataFrame:
    """Both kinds of village, each with its municipality, and with its name `folded` for comparison."""
    others = places.villages()
    points = others["lat_deg"].to_numpy(), others["lon_deg"].to_numpy()
    towns = places.cities()["name"].to_numpy()[municipality_at(*points, places.locate(*points))]
    kinds = [
        others.assign(kind="village", city=towns),
        places.indigenous_villages().assign(kind="indigenous"),
    ]
    table = pd.concat(kinds, ignore_index=True)
    return table.assign(folded=table["name"].map(places.fold).str.removeprefix("aldeia "))


def _village_places(table: pd.DataFrame) -> list[Place]:
    """These villages. Namesakes in one municipality have their coordinates in their labels."""
    table = table[~table[["folded", "lat_deg", "lon_deg"]].round(3).duplicated()]  # FUNAI has some twice
    has_twin = table.duplicated(["folded", "city", "kind"], keep=False)
    found = []
    for village, is_twin in zip(table.itertuples(), has_twin, strict=True):
        label = Message(f"found_place.{village.kind}", name=village.name, city=village.city, uf=village.uf)
        if is_twin:
            label = Message("found_place.at", label=label, lat=village.lat_deg, lon=village.lon_deg)
        found.append(Place(village.kind, label, village.name, village.uf, village.lat_deg, village.lon_deg))
    return found


def _is_in(where: str, city: str, uf: str) -> bool:
    """Whether the folded words after a village's name are its municipality, its state, both or nothing."""
    state = where.removeprefix(places.fold(city)).strip()
    return not state or names.uf_named(state) == uf or names.uf_named(where) == uf


def _villages_named(folded: str) -> list[Place]:
    """The villages with this name, which may be followed by where they are. The longest name wins."""
    words = folded.split()
    for cut in range(len(words), 0, -1):
        named = _villages()[_villages()["folded"] == " ".join(words[:cut])]
        fits = [
            _is_in(" ".join(words[cut:]), city, uf)
            for city, uf in zip(named["city"], named["uf"], strict=True)
        ]
        if any(fits):
            return _village_places(named[fits])
    return []


def _exactly(text: str, with_villages: bool) -> list[Place]:
    """The places with just this name, the likeliest kind first."""
    rows = names.cities_named(text)
    towns, states = _towns(rows), _states(text)
    # "São Paulo" is the capital before the state, but "Paraná" the state before the small town.
    has_capital = places.cities()["ibge_code"].iloc[rows].isin(places.states()["capital"]).any()
    found = towns + states if has_capital else states + towns
    return found + _villages_named(places.fold(text)) if with_villages or not found else found


def places_named(text: str, with_villages: bool = True) -> list[Place]:
    """The places that a name or an IBGE code stands for, the likeliest kind first.

    It may have a word such as "aldeia" before it, and its municipality, state or country after it.
    `with_villages` False saves looking for those where a town or a state has the name.
    """
    text = text[:200]
    folded = places.fold(text)
    for name in dict.fromkeys([folded, re.sub(" bra[sz]il$", "", folded)]):
        if found := _exactly(text if name == folded else name, with_villages):
            return found
        for words, kinds in _KIND_WORDS.items():
            if rest := re.fullmatch(f"(?:{words}) (.+)", name):
                found = [place for place in _exactly(rest[1], "town" not in kinds) if place.kind in kinds]
            if found:
                return found
    return []


def only_likely(found: list[Place]) -> Place | None:
    """The one place of the likeliest kind; None if there are none, or several."""
    likeliest = [place for place in found if place.kind == found[0].kind]
    return likeliest[0] if len(likeliest) == 1 else None


def similar_places(text: str) -> list[Place]:
    """A few places whose names hold the text, or are spelt nearly as it is."""
    name, _, state = text[:200].partition(",")
    uf, folded = names.uf_named(state), places.fold(name).removeprefix("aldeia ")
    villages = _villages()[_villages()["folded"].str.contains(folded, regex=False) & bool(folded)]
    villages = villages[villages["uf"] == uf] if uf else villages
    return _towns(names.suggest_cities(name, uf)) + _village_places(villages[:MOST_OFFERED])


def not_found(text: str) -> Message:
    """The message that no place has this name."""
    return Message("place.nothing_found", name=excerpt(text), villages=len(_villages()))


def one_place(text: str, lang: str) -> Place:
    """The town or village that the text names. Otherwise raises `InputError` with the choices."""
    found = places_named(text, with_villages=False)
    place = only_likely([each for each in found if each.kind != "state"])
    if place:
        return place
    offered = found or similar_places(text)
    choices = "; ".join(each.label.text(lang) for each in offered[: 5 * MOST_OFFERED])
    if len(found) == 1:
        raise InputError("place.is_a_state", name=found[0].name)
    if found:
        raise InputError("place.several", name=excerpt(text), count=len(found), choices=choices)
    if choices:
        raise InputError("place.none_but", cause=not_found(text), choices=choices)
    raise InputError.saying(not_found(text))
