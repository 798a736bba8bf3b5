"""What a column's header says of its role, in Portuguese or English."""

import re
from collections.abc import Sequence
from functools import lru_cache

from sgdc_core.columns import INPUT_COLUMNS, PRIORITY, SPEED
from sgdc_core.geo.places import fold
from sgdc_core.planning.demand import column_for

# The columns that give a row a position of its own, in sets.
POSITIONS = (("lat_deg", "lon_deg"), ("coordinates",), ("geometry",), ("utm_e", "utm_n"))
ROLES = (
    *("name", "lat_deg", "lon_deg", "coordinates", "geometry", "utm_e", "utm_n", "utm_zone", "altitude_m"),
    *("ibge_code", "city", "uf", SPEED, PRIORITY),
)
Roles = dict[str, int]  # a role's column, counted from zero

# Database prefixes, units and linking words, which say nothing of a column's role.
_NOISE = frozenset(
    "nu num no nm sg ds tx vl vlr de da do of the em in deg degree degrees grau graus decimal decimais "
    "dd dms gms gps wgs84 wgs 84 sirgas sirgas2000 2000 m metros meters metres o".split()
)
_PLACE = "(?:escola|entidade|school|site|local|localidade|ponto|posto|unidade|estabelecimento|place|estacao)"
_CODE = "(?:co|cd|cod|codigo|code|id)"
_CITY = "(?:municipio|mun|municipality|cidade|city)"
# For each role, the best spelling first. These are plain enough to stand whatever the cells hold.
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
    SPEED: ("plano? (?:mbps|mb s|mbit s)",),
}
# Found anywhere in a header that is abbreviated, run together or cut to ten letters. The cells must agree.
_HINTS = {
    "lat_deg": r"\blat(?:\b|i|\d|d[de]|g|s[ia]|w)|lat$|\by\b",
    "lon_deg": r"\b(?:lon|lng)(?:\b|g\b|gi|g?\d|g?d[de]|gg|g?s[ia]|g?w)|(?:lon|long|lng)$|\bx\b",
    "coordinates": r"coord|latl|localiza|location|posi[ct]|\bgeo",
    "geometry": r"\b(?:wkt|wkb|geom|geog|shape|geo ?json)",
    "utm_e": r"\b(?:utm|coord)?(?:e|x|l?este|east|easting|lon|long|longitude)(?:utm)?\b",
    "utm_n": r"\b(?:utm|coord)?(?:n|y|s|norte|sul|north|northing|lat|latitude)(?:utm)?\b",
    "utm_zone": r"fuso(?! hor)|\bzon[ae]",
    "ibge_code": r"ibge|geocod|(?<!co)mun|cidade",
    "city": r"(?<!co)mun|\bcidade|\bcity",
    "uf": r"uf\b|\buf|estado|\bstate|federa",
    SPEED: r"\b(?:plano?s?\b|veloc|vel\b|speed|banda|bandwidth|download|[mkg]bps|[mkg]b s\b|mega)",
    PRIORITY: r"\bprior|\b(?:rank|ranking|fila)\b|ordem atend",
}
_NAME_WORD = re.compile(r"\b(?:nom|nm|denomin|topon|fantasia|razao)|^no |nome\b|name")
# Each kind of place lies within the one before: an area, a settlement, an establishment.
_PLACE_WORDS = tuple(
    re.compile(rf"\b(?:nome?|nm)?(?:{words})")
    for words in (
        "distrit|subdist|terra|assent",
        "local|place|aldeia|comunid|communit|povoad|vila|village|quilomb",
        "escol|entid|school|site|ponto|posto|unid|estab|estac|station|aerod|hospital|ubs|facilit|institu|poco"
        "|torre|usina|creche|clinic|cras",
    )
)
# The names of other things than the site.
_OTHER_WORD = re.compile(
    r"\b(?:nome?|nm)?(?:mun|cidade|city|uf|estado|state|federa|regi|meso|micro|pais|country|bairro|logr|ender|rua"
    r"|address|respons|diret|gestor|contat|contact|propriet|categ|tipo|type|situa|status|localiz|arquivo|file"
    r"|layer|obs|coment|comment|not[ae]|e ?mail|url|link|data|date|seglog|dsei|polo"
    r"|tecnico|tec\b|resp\b|coordenador|servidor|funcionari|profission|professor|medic[oa]\b|enfermeir|agente"
    r"|entrevistad|pesquisador|informante|cacique|lider|presidente|secretari[oa]\b|prefeito|usuari|pessoa|mae\b"
    r"|pai\b|titular|solicitante|staff|teacher|enumerator|interview|respondent|person|owner|manager|user"
    r"|provedor|provider|operador|operator|prestador|fornecedor|supplier|isp\b)"
)
_POSITION_WORD = re.compile(r"\b(?:lat|latitude|lon|long|longitude|lng|utm|wkt|coord|coordenadas?)\b")
_ZONE_IN_HEADER = re.compile(r"(?<!\d)(?:1[89]|2[0-6])(?!\d)")
_EXACT = (*INPUT_COLUMNS, SPEED)
# Projected coordinates and radians must not pass for degrees.
_OTHER_SYSTEM = re.compile(r"\b(?:utm|rad|radians?|radianos?)\b")


def _folded(header: str) -> str:
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header[:80]))


@lru_cache(maxsize=4000)
def _words(header: str) -> str:
    return " ".join(word for word in _folded(header).split() if word not in _NOISE)


def plain_columns(role: str, header: Sequence[str]) -> list[int]:
    """The product's own column name first; then the best spelling, and the leftmost among equals."""
    found = [header.index(role)] if role in _EXACT and role in header else []
    words = [_words(cell[:80]) for cell in header]
    for spelling in _SPELLINGS.get(role, ()):
        found += [
            column
            for column, text in enumerate(words)
            if re.fullmatch(spelling, text) and not _OTHER_SYSTEM.search(text)
        ]
    return list(dict.fromkeys(found))


def hinted_columns(role: str, header: Sequence[str]) -> list[int]:
    words = [_words(cell[:80]) for cell in header]
    return [
        column
        for column, text in enumerate(words)
        if role in _HINTS
        and re.search(_HINTS[role], text)
        and not (role in ("lat_deg", "lon_deg") and _OTHER_SYSTEM.search(text))
    ]


def plain_roles(header: Sequence[str]) -> Roles:
    roles = {role: header.index(role) for role in _EXACT if role in header}
    for role in _SPELLINGS:
        for column in plain_columns(role, header):
            if role not in roles and column not in roles.values():
                roles[role] = column
    for role in (SPEED, PRIORITY):
        if role not in roles and (found := column_for(role, header)) is not None:
            roles[role] = found
    return roles


def header_strength(cells: Sequence[str]) -> tuple[int, int]:
    """How many roles a row names plainly, or else with hints at a position. None count unless they place."""
    roles = plain_roles(cells)
    if can_place(roles):
        return len(roles), 0
    for role in ("lat_deg", "lon_deg", "geometry", "utm_e", "utm_n"):
        hinted = (n for n in hinted_columns(role, cells) if len(cells[n]) <= 20 and n not in roles.values())
        if role not in roles and (column := next(hinted, None)) is not None:
            roles[role] = column
    return 0, len(roles) if has_position(roles) else 0


def names_a_site(header: str) -> bool:
    """Such as a school or a village."""
    return name_rank(header) in (1, 3)


def place_kind(header: str) -> int | None:
    """0 for an area, 1 for a settlement, 2 for an establishment. "The school's district" is an area."""
    words = _folded(header)
    found = [(match.start(), kind) for kind, word in enumerate(_PLACE_WORDS) if (match := word.search(words))]
    return min(found)[1] if found else None


def name_rank(header: str) -> int:
    """From 3 for "nome_aldeia" to 0 for a header that says nothing; −1 for another thing's name."""
    words = _folded(header)
    is_name, is_place = bool(_NAME_WORD.search(words)), place_kind(header) is not None
    is_other = _OTHER_WORD.search(re.sub(r"\bmunicipa(?:l|is)\b(?!ity)", "", words) if is_place else words)
    return -1 if is_other else 2 * is_name + is_place


def surely_names_the_site(header: str) -> bool:
    """Whether a header has no other words than for a name or a kind of place, as "nome_aldeia" has."""
    if plain_columns("name", [header]):
        return True
    words = _words(header[:80]).split()
    return bool(words) and all(name_rank(word) > 0 for word in words)


def speaks_of_position(header: str) -> bool:
    return bool(_POSITION_WORD.search(_folded(header)))


def but_for_axis(header: str) -> str:
    """What a latitude's header shares with its longitude's, such as "sede"."""
    return re.sub(r"lat(?:itude)?|lon(?:g(?:itude)?)?|lng|\b[xy]\b", "", _words(header[:80])).strip()


def zone_in_header(header: str) -> str:
    """As in "UTM_E (fuso 23)" or "E_23S"; else empty."""
    match = _ZONE_IN_HEADER.search(header)
    return match[0] if match else ""


def has_first_speed_spelling(header: str) -> bool:
    """Whether release 1.0 took this for the plan, and so copied it to a column that exports still have."""
    return bool(re.fullmatch(_SPELLINGS[SPEED][0], _words(header)))


def has_position(roles: Roles) -> bool:
    return any(all(role in roles for role in together) for together in POSITIONS)


def can_place(roles: Roles) -> bool:
    """Whether these columns can put a row on the map. Half a position is a mistake to be told of."""
    if any(len({role in roles for role in together}) > 1 for together in POSITIONS):
        return False
    return has_position(roles) or "ibge_code" in roles or "city" in roles
