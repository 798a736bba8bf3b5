"""What a typed text is: a map link, coordinates or a name."""

import re
from typing import NamedTuple

from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate, parse_pair
from sgdc_core.search.links import is_link, point_in_link, searched_for

_COORDINATES = re.compile(
    r"(?=.*\d)(?:[\W\d_NSEWLOº]|norte|sul|leste|oeste|north|south|east|west)+", re.IGNORECASE
)
_AXIS_LABEL = re.compile(r"\b(lat(?:itude)?|lon(?:g(?:itude)?)?|lng)(?![a-z])\.?\s*[:=]?", re.IGNORECASE)
_SEPARATORS = " ,;&"
_CODE = re.compile(r"[A-Za-z]?-?\d+(?:-\d+)?")


class Position(NamedTuple):
    """Coordinates that were typed, or were in a link."""

    lat_deg: float
    lon_deg: float
    is_from_link: bool


def _labelled_pair(text: str) -> tuple[float, float] | None:
    """The point in a text such as "lat -3.1 lon -60.02", in either order; None if it has no such labels."""
    pieces = _AXIS_LABEL.split(text)[1:]
    if len(pieces) != 4:
        return None
    first_label, first_value, second_label, second_value = pieces
    first_is_lat = first_label.lower().startswith("la")
    second_is_lat = second_label.lower().startswith("la")
    if first_is_lat == second_is_lat:
        return None
    lat_text = first_value if first_is_lat else second_value
    lon_text = second_value if first_is_lat else first_value
    lat_deg = parse_coordinate(lat_text.strip(_SEPARATORS), "lat_deg")
    lon_deg = parse_coordinate(lon_text.strip(_SEPARATORS), "lon_deg")
    return lat_deg, lon_deg


def position_or_name(text: str) -> Position | str:
    """The position that the text gives, or else the name to look for. A bad position raises `InputError`."""
    text = text.strip()
    link = next((text[text.index(word) :] for word in text.split() if is_link(word)), None)
    if link and (name := searched_for(link)):
        return position_or_name(name)
    if link:
        pair = point_in_link(link)
    elif labelled := _labelled_pair(text):
        pair = labelled
    elif _COORDINATES.fullmatch(text) and not _CODE.fullmatch(text):
        pair = parse_pair(text)
    else:
        return text
    return Position(pair[0], float(wrap_longitude(pair[1])), is_from_link=bool(link))
