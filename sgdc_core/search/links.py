"""Coordinates from a link of Google Maps or OpenStreetMap, which is only read as text and never fetched."""

import re
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import unquote_plus, urlencode

from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.cells.coordinates import parse_pair

_MOST_WORDS = 8
_NUMBER = r"-?\d{1,3}(?:\.\d+)?"
# The pin first, then what was asked for, and last the middle of the view.
_PLACES = (
    rf"!3d({_NUMBER})!4d({_NUMBER})",
    rf"[?&]mlat=({_NUMBER})&mlon=({_NUMBER})",
    r"[?&](?:q|query|destination|daddr)=(?:loc:)?([^&#(]+)",
    r"/(?:place|search)/([^/?#]+)",
    r"[?&](?:ll|center|viewpoint)=([^&#]+)",
    rf"(?:/@|^geo:)({_NUMBER}),({_NUMBER})",
    rf"#map=[\d.]+/({_NUMBER})/({_NUMBER})",
)
_GOOGLE_SEARCH = re.compile(r"/maps/search/([^/?#]*[^\W\d_]{3}[^/?#]*)")
_ROUTE = re.compile(r"/dir/(?:(?!@|data=)[^/?]*/)*((?!data=)[^/?@][^/?]*)")
_ROUTE_PIN = re.compile(rf"!1d({_NUMBER})!2d({_NUMBER})")  # longitude first
_LINK = re.compile(
    r"https?://|geo:|(?:www\.|maps\.)?(?:google\.[a-z.]+|openstreetmap\.org|(?:app\.)?goo\.gl)/",
    re.IGNORECASE,
)


def is_link(text: str) -> bool:
    """Whether the text starts as a web address or a "geo:" address does."""
    return bool(_LINK.match(text.strip()))


def searched_for(link: str) -> str | None:
    """The words in a link of a Google search that has no pin. Its coordinates are only those of its view."""
    search = _GOOGLE_SEARCH.search(unquote_plus(link[:4000]))
    return search[1] if search and "!3d" not in link else None


def search_link(text: str) -> str:
    """The address at which OpenStreetMap looks for a place in Brazil."""
    return f"https://www.openstreetmap.org/search?{urlencode({'query': f'{text[:100]}, Brasil'})}"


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
    """The latitude and longitude that a link points to, whatever words follow it. Else raises InputError."""
    words = link[:4000].split()[:_MOST_WORDS]
    for count in range(1, len(words) + 1):  # a link that was typed may have spaces of its own
        for candidate in _candidates(unquote_plus(" ".join(words[:count]))):
            with suppress(InputError):
                return parse_pair(candidate)
    raise InputError("place.link_without_point")
