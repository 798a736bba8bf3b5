"""Coordinates from a pasted Google Maps link. The link is only read as text, never fetched."""

import re
from urllib.parse import unquote_plus

from sgdc_core.io.site_lists.coordinates import parse_pair
from sgdc_core.language import InputError

_NUMBER = r"-?\d{1,3}(?:\.\d+)?"
# The pin first, then what was asked for, and last the middle of the view.
_PLACES = (
    rf"!3d({_NUMBER})!4d({_NUMBER})",
    r"[?&](?:q|query|destination|daddr)=(?:loc:)?([^&#(]+)",
    r"/(?:place|search)/([^/?#]+)",
    r"[?&](?:ll|center|viewpoint)=([^&#]+)",
    rf"(?:/@|^geo:)({_NUMBER}),({_NUMBER})",
)


def is_link(text: str) -> bool:
    return bool(
        re.match(
            r"https?://|geo:|(?:www\.|maps\.)?(?:google\.[a-z.]+|(?:app\.)?goo\.gl)/",
            text.strip(),
            re.IGNORECASE,
        )
    )


def point_in_link(link: str) -> tuple[float, float]:
    text = unquote_plus(link.strip()[:4000])
    for pattern in _PLACES:
        for found in re.findall(pattern, text)[::-1]:
            try:
                return parse_pair(found if isinstance(found, str) else ", ".join(found))
            except InputError:
                continue
    raise InputError("place.link_without_point")
