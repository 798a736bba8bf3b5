"""A header of two rows: groups above, such as "Coordenadas", and their parts below."""

import re
from itertools import zip_longest

from sgdc_core.io.files import MAX_COLUMNS
from sgdc_core.io.site_lists.cells.headers import plain_roles
from sgdc_core.io.site_lists.cells.kinds import SURELY_IS, holds_a_position

_FIGURE = re.compile(r"(?!(?:19|20)\d\d$)[-+]?[\d.,]+")  # a year may head a column


def _is_data(text: str) -> bool:
    """Whether a cell is a figure or a municipality, and so no heading."""
    return bool(_FIGURE.fullmatch(text) or SURELY_IS["city"](text))


def joined_header(upper: list[str], lower: list[str]) -> list[str] | None:
    """The two rows as one header. None unless some columns have a heading to themselves, and some share."""
    columns = zip_longest(upper[:MAX_COLUMNS], lower[:MAX_COLUMNS], fillvalue="")
    pairs = [(above.strip(), below.strip()) for above, below in columns]
    parts = [below for above, below in pairs if below and below != above]
    if holds_a_position(upper + lower) or any(_is_data(part) for part in parts):
        return None
    header = []
    group = ""
    has_own_heading = False
    has_shared_heading = False
    for above, below in pairs:
        if not below or below == above:
            header.append(above)
            group = ""
            if above:
                has_own_heading = True
            continue
        if group and above in ("", group):
            has_shared_heading = True
        group = above or group
        needs_no_group = parts.count(below) == 1 and plain_roles([below])
        header.append(below if needs_no_group else f"{group} {below}".strip())
    return header if has_own_heading and has_shared_heading else None
