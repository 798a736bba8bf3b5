"""The municipal seat that a row names, by IBGE code or by name and state."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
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
_LABEL = re.compile(r"\b(?:munic[ií]pio|cidade|city|uf|estado|state)\s*:\s*", re.IGNORECASE)
_BETWEEN_NAMES = (
    re.compile(r"\s*[|;/,\n]\s*"),
    re.compile(r"\s*[|;/,\n]\s*|\s+e\s+|\s+-\s+"),
    re.compile(r"\s*[|;\n]\s*"),
)


class Seat(NamedTuple):
    """A municipality's seat, with the remark for a row that is placed there."""

    lat_deg: float
    lon_deg: float
    uf: str
    remark: Remark
    row: int  # in `cities()`
    is_first_of_several: bool = False


class UnknownName(NamedTuple):
    """A name that no municipality has, so that the nearest names are worth offering."""

    city: str
    uf: str | None


class SharedName(NamedTuple):
    """A name that municipalities of several states have."""

    city: str
    rows: list[int]  # in `cities()`
    likely: Seat | None = None  # the one in the state of all the list's other rows


Found = Seat | UnknownName | SharedName | Message  # a row's seat, or why it has none


class Named(NamedTuple):
    """The state and municipality that each row of a list names."""

    uf: NDArray[np.object_]  # None where a row names no state
    municipality: IntArray  # −1 where it names none
    seats: list[Found]
    tells_state: BoolArray  # by its name or a code; a town's name alone only suggests one


@cache
def _seats() -> list[Seat]:
    """Every seat, in the order of `cities()`."""
    columns = [places.cities()[name].tolist() for name in ("lat_deg", "lon_deg", "uf", "label")]
    seats = []
    for row, (lat_deg, lon_deg, uf, label) in enumerate(zip(*columns, strict=True)):
        remark = Remark(Flag.PLACED, Message("placed.seat", city=label))
        seats.append(Seat(lat_deg, lon_deg, uf, remark, row))
    return seats


@cache
def _newer_seat() -> Seat:
    town = places.villages().set_index("label").loc[_NEWER_LABEL]
    remark = Remark(Flag.PLACED, Message("placed.seat", city=_NEWER_LABEL))
    return Seat(float(town["lat_deg"]), float(town["lon_deg"]), "MT", remark, row=-1)


def _names_another_city(city: str, row: int) -> bool:
    """Whether the name is that of another municipality than this row of `cities()`.

    A name that matches nothing may be a slip of the pen, and one may be cut short: neither is a conflict.
    """
    exact = names.cities_named_exactly(city)
    if not exact or row in exact + names.cities_named_alike(city):
        return False
    full_name = places.fold(places.cities()["name"].iat[row])
    is_cut_short = full_name.startswith(f"{places.fold(city)} ")
    return not is_cut_short


def _with_state(city: str, uf: str | None) -> str:
    """The two as "Tefé, AM", leaving out one that is empty."""
    return ", ".join(part for part in (city, uf) if part)


def _by_code(code: str, city: str, uf: str | None) -> Seat | Message:
    """The seat with this code, or why not: the code is unknown, or the name or state contradicts it."""
    rows = names.cities_named(code)
    if not rows:
        return Message("invalid.unknown_code", value=excerpt(code))
    seat = _seats()[rows[0]]
    if uf not in (None, seat.uf) or _names_another_city(city, seat.row):
        said = _with_state(excerpt(city), uf)
        return Message("invalid.code_elsewhere", value=excerpt(code), city=names.labels(rows), said=said)
    return seat


def first_of_several(text: str, is_one: Callable[[str], object] = names.cities_named) -> str:
    """The first municipality of a cell that lists several, as "Horizonte | Pacajus"; else the whole cell."""
    if not text or len(text) > 2000 or text.isalnum():
        return text
    if is_one(text) and not text[:1].isdigit():
        return text
    for between in _BETWEEN_NAMES:
        parts = [part for part in between.split(text) if part]
        if len(parts) > 1 and all(is_one(part) for part in parts):
            return parts[0]
    return text


def town_in_address(text: str) -> str:
    """The municipality and state in an address such as "Rua Um, 1, Tefé - AM, Brasil"; else empty.

    A cell may also label them, as in "Município: Tefé - Amazonas".
    """
    unlabelled, labels = _LABEL.subn("", text[:300])
    if labels and names.cities_named(unlabelled):
        return unlabelled
    parts = re.split(r"\s*[,/]\s*|\s+[-–]\s+|-(?=[A-Z]{2}\b)", unlabelled)
    for town, state in reversed(list(pairwise(parts))):
        uf = None if state.isdigit() else names.uf_named(state)
        if uf and len(parts) > 2 and names.cities_named(town, uf):
            return f"{town}, {uf}"
    return ""


@lru_cache(maxsize=2**14)  # a list is looked up as it is read, and again as it is planned
def find_seat(code: str, city: str, state: str) -> Found:
    """The seat, or why there is none. Each argument is a cell's text, perhaps empty."""
    # A short cut, since a whole list may have codes alone.
    if not city and not state:
        row = names.row_by_code().get(code)
        if row is not None:
            return _seats()[row]
    first_code = first_of_several(code)
    first_city = first_of_several(city)
    first_state = first_of_several(state, names.uf_named)
    seat = _one_seat(first_code, first_city, first_state)
    if isinstance(seat, UnknownName):
        town = town_in_address(city)
        if town:
            return _one_seat(code, town, state)
    lists_several = first_code != code or first_city != city
    if lists_several and isinstance(seat, Seat):
        note = Message("placed.first_seat", placed=seat.remark.message)
        return seat._replace(remark=Remark(Flag.PLACED, note), is_first_of_several=True)
    return seat


def _one_seat(code: str, city: str, state: str) -> Found:
    """The seat, or why there is none, for cells that each name at most one place."""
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
        return SharedName(city, rows)
    return _seats()[rows[0]] if rows else UnknownName(city, uf)


def unknown_name_explainer() -> Callable[[UnknownName], Message]:
    """A function that says that a name is unknown, and offers the nearest names.

    Finding those is slow, so it stops offering them after the first few names.
    """
    explained: dict[UnknownName, Message] = {}

    def explain(name: UnknownName) -> Message:
        if name not in explained and len(explained) < _MOST_EXPLAINED:
            explained[name] = names.not_found(*name)
        if name in explained:
            return explained[name]
        return Message("place.unknown", name=excerpt(_with_state(name.city, name.uf)))

    return explain


def _in_the_one_state(found: list[Found], ufs: list[str | None]) -> list[Found]:
    """The same, with a likely seat for each shared name if the other rows are all in one state."""
    known = {each.row: each.uf for each in found if isinstance(each, Seat)}
    states = {*known.values(), *ufs} - {None}
    likely = {
        each.city: [_seats()[row] for row in each.rows if _seats()[row].uf in states]
        for each in found
        if isinstance(each, SharedName)
    }
    if len(known) < 2 or len(states) > 1 or not all(likely.values()):
        return found
    noted = {}
    for city, (seat, *_) in likely.items():
        note = Message("placed.one_state", placed=seat.remark.message, uf=seat.uf)
        noted[city] = seat._replace(remark=Remark(Flag.PLACED, note))
    return [
        each._replace(likely=noted[each.city]) if isinstance(each, SharedName) else each for each in found
    ]


def named_places(codes: Sequence[str], cities: Sequence[str], states: Sequence[str]) -> Named:
    """Where each row says that it is, from its cells' texts. Rows that say the same are looked up once."""
    distinct: dict[tuple[str, str, str], int] = {}
    numbers = []  # each row's number in `distinct`
    for cells in zip(codes, cities, states, strict=True):
        numbers.append(distinct.setdefault(cells, len(distinct)))

    seats = []
    ufs: list[str | None] = []
    municipalities = []
    tells_state = []
    for code, city, state in distinct:
        seat = find_seat(code, city, state)
        uf = names.uf_named(state)
        seats.append(seat)
        tells_state.append(bool(uf or code))
        if isinstance(seat, Seat) and not seat.is_first_of_several:
            ufs.append(uf or seat.uf)
            municipalities.append(seat.row)
        else:
            ufs.append(uf)
            municipalities.append(-1)

    if sum(not (code or city) for code, city in zip(codes, cities, strict=True)) <= 1 + len(cities) // 20:
        seats = _in_the_one_state(seats, ufs)  # but not if many rows do not say where they are
    index = np.array(numbers, dtype=np.intp)
    return Named(
        uf=np.array(ufs, dtype=object)[index],
        municipality=np.array(municipalities, dtype=np.intp)[index],
        seats=[seats[number] for number in numbers],
        tells_state=np.array(tells_state, dtype=bool)[index],
    )
