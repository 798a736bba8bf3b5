"""The municipal seat that a row names, by IBGE code or by name and state."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import IntArray
from sgdc_core.geo import names, places
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.remarks import Flag, Remark

SEAT_ROLES = ("ibge_code", "city", "uf")
_MOST_EXPLAINED = 300


class Seat(NamedTuple):
    lat_deg: float
    lon_deg: float
    uf: str
    remark: Remark
    row: int  # in `cities()`


class UnknownName(NamedTuple):
    """No municipality has the name, so the nearest names are worth offering."""

    city: str
    uf: str | None


class Named(NamedTuple):
    uf: NDArray[np.object_]  # None where a row names no state
    municipality: IntArray  # −1 where it names none
    seats: list[Seat | UnknownName | Message]  # or why a row has none


@cache
def _seats() -> list[Seat]:
    columns = (places.cities()[name].tolist() for name in ("lat_deg", "lon_deg", "uf", "label"))
    return [
        Seat(lat, lon, uf, Remark(Flag.PLACED, Message("placed.seat", city=label)), row)
        for row, (lat, lon, uf, label) in enumerate(zip(*columns, strict=True))
    ]


def _by_code(code: str, city: str, uf: str | None) -> Seat | Message:
    rows = names.cities_named(code)
    if not rows:
        return Message("invalid.unknown_code", value=excerpt(code))
    seat, by_name = _seats()[rows[0]], names.cities_named_exactly(city)
    # A name that matches nothing may be a slip of the pen; only another municipality's is a conflict.
    if uf not in (None, seat.uf) or (by_name and rows[0] not in by_name + names.cities_named_alike(city)):
        said = ", ".join(filter(None, (excerpt(city), uf)))
        return Message("invalid.code_elsewhere", value=excerpt(code), city=names.labels(rows), said=said)
    return seat


def find_seat(code: str, city: str, state: str) -> Seat | UnknownName | Message:
    """The seat, or why there is none. Each argument is a cell's text, perhaps empty."""
    uf = names.uf_named(state)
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

    @cache
    def named(code: str, city: str, state: str) -> tuple[str | None, int, Seat | UnknownName | Message]:
        seat, uf = find_seat(code, city, state), names.uf_named(state)
        return (uf or seat.uf, seat.row, seat) if isinstance(seat, Seat) else (uf, -1, seat)

    found = list(map(named, codes, cities, states))
    return Named(
        np.array([uf for uf, _, _ in found], dtype=object),
        np.array([row for _, row, _ in found], dtype=np.intp),
        [seat for _, _, seat in found],
    )
