"""Which column is which, from headers in Portuguese or English."""

import re
from collections.abc import Sequence

from sgdc_core.columns import INPUT_COLUMNS, PLAN, PRIORITY
from sgdc_core.geo.places import fold
from sgdc_core.planning.demand import column_for

ROLES = ("name", "lat_deg", "lon_deg", "coordinates", "altitude_m", "ibge_code", "city", "uf", PLAN, PRIORITY)
Roles = dict[str, int]  # a role's column, counted from zero

# Database prefixes, units and linking words, which say nothing of a column's role.
_NOISE = frozenset(
    "nu num no nm sg ds tx vl vlr de da do of the em in deg degree degrees grau graus decimal decimais "
    "dd dms gms gps wgs84 wgs 84 sirgas sirgas2000 2000 m metros meters metres o".split()
)
_PLACE = "(?:escola|entidade|school|site|local|localidade|ponto|posto|unidade|estabelecimento|place|estacao)"
_CODE = "(?:co|cd|cod|codigo|code|id)"
_CITY = "(?:municipio|mun|municipality|cidade|city)"
# For each role, the best spelling first.
_SPELLINGS = {
    "coordinates": (
        r"lat(?:itude)? ?(?:e |and )?(?:lon|long|lng|longitude)",
        "coordenadas?|coordinates?|coords?",
    ),
    "lat_deg": (
        "lat|latitude",
        f"lat(?:itude)? {_PLACE}",
        r"(?:\w+ )*(?:lat|latitude)(?: \w+)*",
        "(?:coord(?:enada)? )?y",
    ),
    "lon_deg": (
        "lon|long|lng|longitude",
        f"(?:lon|long|lng|longitude) {_PLACE}",
        r"(?:\w+ )*(?:lon|lng|longitude)(?: \w+)*",
        "(?:coord(?:enada)? )?x",
    ),
    "altitude_m": ("alt|altitude",),
    "ibge_code": (f"(?:{_CODE} ?)?(?:{_CITY} )?ibge(?: {_CODE})?(?: ?[67])?", f"{_CODE} ?{_CITY}|geocodigo"),
    "city": (f"(?:nome )?{_CITY}(?: name)?", f"{_CITY} (?:e )?(?:uf|estado|state)"),
    "uf": ("(?:sigla )?uf", "(?:sigla |nome )?(?:estado|state|unidade federa(?:cao|tiva))"),
    "name": ("name|nome", f"(?:nome |name )?{_PLACE}(?: name)?", "(?:nome )?fantasia|label|title|titulo"),
    PLAN: ("plano? (?:mbps|mb s|mbit s)",),
}
_EXACT = (*INPUT_COLUMNS, PLAN)
# Projected coordinates and radians must not pass for degrees.
_OTHER_SYSTEM = re.compile(r"\b(?:utm|rad|radians?|radianos?)\b")


def _words(header: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header[:80])
    return " ".join(word for word in fold(spaced).split() if word not in _NOISE)


def guess_roles(header: Sequence[str]) -> Roles:
    """The product's own column names win; then the best spelling, and the leftmost among equals."""
    roles = {role: header.index(role) for role in ROLES if role in _EXACT and role in header}
    words = [_words(cell) for cell in header]
    for role, spellings in _SPELLINGS.items():
        for spelling in spellings:
            for column, text in enumerate(words):
                free = role not in roles and column not in roles.values()
                if free and re.fullmatch(spelling, text) and not _OTHER_SYSTEM.search(text):
                    roles[role] = column
    for role in (PLAN, PRIORITY):
        if role not in roles and (found := column_for(role, header)) is not None:
            roles[role] = found
    return roles


def has_first_plan_spelling(header: str) -> bool:
    """Whether release 1.0 took this for the plan, and so copied it to a column that exports still have."""
    return bool(re.fullmatch(_SPELLINGS[PLAN][0], _words(header)))


def can_place(roles: Roles) -> bool:
    """Whether these columns are enough to put a row on the map."""
    if ("lat_deg" in roles) != ("lon_deg" in roles):
        return False
    return any(role in roles for role in ("lat_deg", "coordinates", "ibge_code", "city"))
