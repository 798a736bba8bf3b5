"""A header of two rows: groups above, such as "Coordenadas", and their parts below."""

import re
from itertools import zip_longest

from sgdc_core.io.files import MAX_COLUMNS
from sgdc_core.io.site_lists.cells.headers import plain_roles
from sgdc_core.io.site_lists.cells.kinds import SURELY_IS, holds_a_position

_FIGURE = re.compile(r"(?!(?:19|20)\d\d$)[-+]?[\d.,]+")  # a year may head a column


def joined_header(upper: list[str], lower: list[str]) -> list[str] | None:
    """None unless some columns have a heading to themselves, and some share one."""
    pairs = [
        (a.strip(), b.strip()) for a, b in zip_longest(upper[:MAX_COLUMNS], lower[:MAX_COLUMNS], fillvalue="")
    ]
    parts = [below for above, below in pairs if below and below != above]
    if holds_a_position(upper + lower) or any(
        _FIGURE.fullmatch(part) or SURELY_IS["city"](part) for part in parts
    ):
        return None
    header, group, alone, shared = [], "", 0, 0
    for above, below in pairs:
        if not below or below == above:
            header.append(above)
            group, alone = "", alone + bool(above)
            continue
        shared += bool(group) and above in ("", group)
        group = above or group
        stands_alone = parts.count(below) == 1 and plain_roles([below])
        header.append(below if stands_alone else f"{group} {below}".strip())
    return header if alone and shared else None
