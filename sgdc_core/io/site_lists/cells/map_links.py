"""Coordinates from a pasted Google Maps link. The link is only read as text, never fetched."""

import re
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import unquote_plus

from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.cells.coordinates import parse_pair

_NUMBER = r"-?\d{1,3}(?:\.\d+)?"
# The pin first, then what was asked for, and last the middle of the view.
_PLACES = (
    rf"!3d({_NUMBER})!4d({_NUMBER})",
    r"[?&](?:q|query|destination|daddr)=(?:loc:)?([^&#(]+)",
    r"/(?:place|search)/([^/?#]+)",
    r"[?&](?:ll|center|viewpoint)=([^&#]+)",
    rf"(?:/@|^geo:)({_NUMBER}),({_NUMBER})",
)
_ROUTE = re.compile(r"/dir/(?:(?!@|data=)[^/?]*/)*((?!data=)[^/?@][^/?]*)")
_ROUTE_PIN = re.compile(rf"!1d({_NUMBER})!2d({_NUMBER})")  # longitude first
_LINK = re.compile(r"https?://|geo:|(?:www\.|maps\.)?(?:google\.[a-z.]+|(?:app\.)?goo\.gl)/", re.IGNORECASE)


def is_link(text: str) -> bool:
    """Whether the text starts as a web address or a "geo:" address does."""
    return bool(_LINK.match(text.strip()))


def _candidates(text: str) -> Iterator[str]:
    """The parts of a link that may be its latitude and longitude, the likeliest first."""
    if route := _ROUTE.search(text):  # only its destination will do, as written or else as the last pin
        yield route[1]
        if pins := _ROUTE_PIN.findall(text):
            lon, lat = pins[-1]
            yield f"{lat}, {lon}"
        return
    for pattern in _PLACES:
        for found in reversed(re.findall(pattern, text)):
            yield found if isinstance(found, str) else ", ".join(found)


def point_in_link(link: str) -> tuple[float, float]:
    """The latitude and longitude that a link points to. Raises InputError if it holds none."""
    for candidate in _candidates(unquote_plus(link.strip()[:4000])):
        with suppress(InputError):
            return parse_pair(candidate)
    raise InputError("place.link_without_point")
