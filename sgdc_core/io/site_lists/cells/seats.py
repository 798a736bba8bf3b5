"""The municipal seat that a row names, by IBGE code or by name and state."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.geo import names, places
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.remarks import Flag, Remark

SEAT_ROLES = ("ibge_code", "city", "uf")
_MOST_EXPLAINED = 300
# The one municipality that is newer than the list of seats. Its town is in the list of villages.
_NEWER_LABEL = "Boa Esperança do Norte, MT"
_NEWER_NAME = "boa esperanca do norte"
_NEWER_CODES = ("5101837", "510183")
_BETWEEN_NAMES = (
    re.compile(r"\s*[|;/,\n]\s*"),
    re.compile(r"\s*[|;/,\n]\s*|\s+e\s+|\s+-\s+"),
    re.compile(r"\s*[|;\n]\s*"),
)


class Seat(NamedTuple):
    lat_deg: float
    lon_deg: float
    uf: str
    remark: Remark
    row: int  # in `cities()`
    is_first_of_several: bool = False


class UnknownName(NamedTuple):
    """No municipality has the name, so the nearest names are worth offering."""

    city: str
    uf: str | None


class Named(NamedTuple):
    uf: NDArray[np.object_]  # None where a row names no state
    municipality: IntArray  # −1 where it names none
    seats: list[Seat | UnknownName | Message]  # or why a row has none
    tells_state: BoolArray  # by its name or a code; a town's name alone only suggests one


@cache
def _seats() -> list[Seat]:
    columns = (places.cities()[name].tolist() for name in ("lat_deg", "lon_deg", "uf", "label"))
    return [
        Seat(lat, lon, uf, Remark(Flag.PLACED, Message("placed.seat", city=label)), row)
        for row, (lat, lon, uf, label) in enumerate(zip(*columns, strict=True))
    ]


@cache
def _newer_seat() -> Seat:
    town = places.villages().set_index("label").loc[_NEWER_LABEL]
    remark = Remark(Flag.PLACED, Message("placed.seat", city=_NEWER_LABEL))
    return Seat(float(town["lat_deg"]), float(town["lon_deg"]), "MT", remark, row=-1)


def _by_code(code: str, city: str, uf: str | None) -> Seat | Message:
    rows = names.cities_named(code)
    if not rows:
        return Message("invalid.unknown_code", value=excerpt(code))
    seat, by_name = _seats()[rows[0]], names.cities_named_exactly(city)
    # A name that matches nothing may be a slip of the pen, and one may be cut short: neither is a conflict.
    is_another = by_name and rows[0] not in by_name + names.cities_named_alike(city)
    is_short = is_another and places.fold(places.cities()["name"].iat[rows[0]]).startswith(
        f"{places.fold(city)} "
    )
    if uf not in (None, seat.uf) or (is_another and not is_short):
        said = ", ".join(filter(None, (excerpt(city), uf)))
        return Message("invalid.code_elsewhere", value=excerpt(code), city=names.labels(rows), said=said)
    return seat


def first_of_several(text: str, is_one: Callable[[str], object] = names.cities_named) -> str:
    """Of a cell that lists municipalities, as "Horizonte | Pacajus". Any other cell as it is."""
    if not 0 < len(text) <= 2000 or text.isalnum() or (is_one(text) and not text[:1].isdigit()):
        return text
    for between in _BETWEEN_NAMES:
        if len(parts := list(filter(None, between.split(text)))) > 1 and all(map(is_one, parts)):
            return parts[0]
    return text


def town_in_address(text: str) -> str:
    """The municipality and state in an address such as "Rua Um, 1, Tefé - AM, Brasil"; else empty."""
    parts = re.split(r"\s*[,/]\s*|\s+[-–]\s+|-(?=[A-Z]{2}\b)", text[:300])
    for town, state in reversed(list(pairwise(parts))):
        uf = None if state.isdigit() else names.uf_named(state)
        if uf and len(parts) > 2 and names.cities_named(town, uf):
            return f"{town}, {uf}"
    return ""


def find_seat(code: str, city: str, state: str) -> Seat | UnknownName | Message:
    """The seat, or why there is none. Each argument is a cell's text, perhaps empty."""
    # A short cut, since a whole list may have codes alone.
    if not city and not state and (row := names.row_by_code().get(code)) is not None:
        return _seats()[row]
    first = first_of_several(code), first_of_several(city), first_of_several(state, names.uf_named)
    seat = _one_seat(*first)
    if isinstance(seat, UnknownName) and (town := town_in_address(city)):
        return _one_seat(code, town, state)
    if first[:2] == (code, city) or not isinstance(seat, Seat):
        return seat
    note = Message("placed.first_seat", placed=seat.remark.message)
    return seat._replace(remark=Remark(Flag.PLACED, note), is_first_of_several=True)


def _one_seat(code: str, city: str, state: str) -> Seat | UnknownName | Message:
    uf = names.uf_named(state)
    is_newer = code in _NEWER_CODES or (not code and places.fold(city).startswith(_NEWER_NAME))
    if is_newer and uf in (None, "MT"):
        return _newer_seat()
    if code:
        return _by_code(code, city, uf)
    if not city:
        return Message("invalid.no_position")
    if state and uf is None:
        return Message("invalid.unknown_state", value=excerpt(state))
    rows = names.cities_named(city, uf)
    if len(rows) > 1:
        return Message("place.ambiguous", name=excerpt(city), choices=names.labels(rows))
    return _seats()[rows[0]] if rows else UnknownName(city, uf)


def unknown_name_explainer() -> Callable[[UnknownName], Message]:
    """Offers the nearest names. That is slow, so it stops after the first few."""
    explained: dict[UnknownName, Message] = {}

    def explain(name: UnknownName) -> Message:
        if name not in explained and len(explained) < _MOST_EXPLAINED:
            explained[name] = names.not_found(*name)
        return explained.get(name) or Message("place.unknown", name=excerpt(", ".join(filter(None, name))))

    return explain


def named_places(codes: Sequence[str], cities: Sequence[str], states: Sequence[str]) -> Named:
    """Where each row says that it is, from its cells' texts."""

    distinct: dict[tuple[str, str, str], int] = {}
    kinds = [distinct.setdefault(cells, len(distinct)) for cells in zip(codes, cities, states, strict=True)]
    seats = [find_seat(*cells) for cells in distinct]
    ufs, rows, tells_state = [], [], []
    for (code, _, state), seat in zip(distinct, seats, strict=True):
        uf = names.uf_named(state)
        only = seat if isinstance(seat, Seat) and not seat.is_first_of_several else None
        ufs.append(uf or (only and only.uf))
        rows.append(only.row if only else -1)
        tells_state.append(bool(uf or code))
    index = np.array(kinds, dtype=np.intp)
    return Named(
        np.array(ufs, dtype=object)[index],
        np.array(rows, dtype=np.intp)[index],
        [seats[kind] for kind in kinds],
        np.array(tells_state, dtype=bool)[index],
    )
