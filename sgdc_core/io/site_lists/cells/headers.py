"""What a column's header says of its role, in Portuguese or English."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

from sgdc_core.columns import DISH, INPUT_COLUMNS, OWN_ROLES, PRICE, PRIORITY, SPEED
from sgdc_core.geo.places import fold
from sgdc_core.planning.demand import column_for

# The columns that give a row a position of its own, in sets.
POSITIONS = (("lat_deg", "lon_deg"), ("coordinates",), ("geometry",), ("utm_e", "utm_n"))
ROLES = (
    "name",
    "lat_deg",
    "lon_deg",
    "coordinates",
    "geometry",
    "utm_e",
    "utm_n",
    "utm_zone",
    "altitude_m",
    "ibge_code",
    "city",
    "uf",
    *OWN_ROLES,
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
    "address": r"^address$",  # as a KML has it
    "uf": r"uf\b|\buf|estado|\bstate|federa",
    SPEED: r"\b(?:plano?s?\b|veloc|vel\b|speed|banda|bandwidth|download|[mkg]bps|[mkg]b s\b|mega)",
    PRIORITY: r"\bprior|\b(?:rank|ranking|fila)\b|ordem atend",
    PRICE: r"mensalidade|\bpre[cç]o\b|\bprice\b|\b(?:valor|custo) mensal|\bmonthly (?:fee|cost)"
    r"|\b(?:r|brl|reais)\b.*\b(?:mes|mensal|mensais|month)|\b(?:mensal|monthly)\b.*\b(?:r|brl|reais)\b",
    DISH: r"\b(?:antena|antenna|dish|diam|parabolica|refletor)",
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
_MUNICIPAL = re.compile(r"\bmunicipa(?:l|is)\b(?!ity)")
_FILLER = r"(?i)[°º]|\b(?:do|em|graus?|deg)\b"
_OWN_NAMES = (*INPUT_COLUMNS, SPEED)  # the roles that are also the product's own column names
# Projected coordinates and radians must not pass for degrees.
_OTHER_SYSTEM = re.compile(r"\b(?:utm|rad|radians?|radianos?)\b")


def _folded(header: str) -> str:
    """The header without case or accents, and with words that ran together in camel case apart."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header[:80]))


@lru_cache(maxsize=4000)
def _words(header: str) -> str:
    """The folded header, without the words that say nothing of its role."""
    return " ".join(word for word in _folded(header).split() if word not in _NOISE)


def plain_columns(role: str, header: Sequence[str]) -> list[int]:
    """The columns whose header plainly names the role.

    The product's own column name comes first; then the best spelling, and the leftmost among equals.
    """
    found = []
    if role in _OWN_NAMES and role in header:
        found.append(header.index(role))
    headings = [_words(cell[:80]) for cell in header]
    for spelling in _SPELLINGS.get(role, ()):
        for column, words in enumerate(headings):
            if re.fullmatch(spelling, words) and not _OTHER_SYSTEM.search(words):
                found.append(column)
    return list(dict.fromkeys(found))


def hinted_columns(role: str, header: Sequence[str]) -> list[int]:
    """The columns whose header hints at the role, from left to right."""
    if role not in _HINTS:
        return []
    is_in_degrees = role in ("lat_deg", "lon_deg")
    found = []
    for column, cell in enumerate(header):
        words = _words(cell[:80])
        if is_in_degrees and _OTHER_SYSTEM.search(words):
            continue
        if re.search(_HINTS[role], words):
            found.append(column)
    return found


def plain_roles(header: Sequence[str]) -> Roles:
    """The roles that the header names plainly, each with its best column."""
    roles = {role: header.index(role) for role in _OWN_NAMES if role in header}
    for role in _SPELLINGS:
        for column in plain_columns(role, header):
            if role not in roles and column not in roles.values():
                roles[role] = column
    for role in OWN_ROLES:
        if role in roles:
            continue
        found = column_for(role, header)
        if found is not None:
            roles[role] = found
    return roles


def header_strength(cells: Sequence[str]) -> tuple[int, int]:
    """How many roles a row names plainly, and failing that, how many with hints at a position.

    Roles count only if together they can place a site.
    """
    roles = plain_roles(cells)
    if can_place(roles):
        return len(roles), 0
    for role in ("lat_deg", "lon_deg", "geometry", "utm_e", "utm_n"):
        for column in hinted_columns(role, cells):
            if role not in roles and len(cells[column]) <= 20 and column not in roles.values():
                roles[role] = column
    if has_position(roles):
        return 0, len(roles)
    return 0, 0


def names_a_site(header: str) -> bool:
    """Whether a header speaks of a kind of place, such as a school or a village."""
    return name_rank(header) in (NameRank.PLACE, NameRank.NAME_OF_PLACE)


def place_kind(header: str) -> int | None:
    """The kind of place that a header names: 0 for an area, 1 for a settlement, 2 for an establishment.

    The first such word decides, so "distrito da escola" is an area. None if there is no such word.
    """
    words = _folded(header)
    found = []
    for kind, pattern in enumerate(_PLACE_WORDS):
        if match := pattern.search(words):
            found.append((match.start(), kind))
    if not found:
        return None
    _, first_kind = min(found)
    return first_kind


class NameRank(IntEnum):
    """How strongly a header suggests that its column has the sites' names."""

    OTHER_THING = -1  # "nome_diretor"
    NOTHING = 0
    PLACE = 1  # "aldeia"
    NAME = 2  # "nome"
    NAME_OF_PLACE = 3  # "nome_aldeia"


def name_rank(header: str) -> NameRank:
    """The header's rank, by whether it has words for a name, for a place or for another thing."""
    words = _folded(header)
    is_name = bool(_NAME_WORD.search(words))
    is_place = place_kind(header) is not None
    if is_place:  # "escola municipal" names a school, not a municipality
        words = _MUNICIPAL.sub("", words)
    if _OTHER_WORD.search(words):
        return NameRank.OTHER_THING
    if is_name:
        return NameRank.NAME_OF_PLACE if is_place else NameRank.NAME
    return NameRank.PLACE if is_place else NameRank.NOTHING


def surely_names_the_site(header: str) -> bool:
    """Whether a header has no other words than for a name or a kind of place, as "nome_aldeia" has."""
    if plain_columns("name", [header]):
        return True
    words = _words(header[:80]).split()
    return bool(words) and all(name_rank(word) > NameRank.NOTHING for word in words)


def speaks_of_position(header: str) -> bool:
    """Whether a header has a word such as "latitude", "UTM" or "coordenadas"."""
    return bool(_POSITION_WORD.search(_folded(header)))


def but_for_axis(header: str) -> str:
    """What a latitude's header shares with its longitude's, such as "sede"."""
    return re.sub(r"lat(?:itude)?|lon(?:g(?:itude)?)?|lng|\b[xy]\b", "", _words(header[:80])).strip()


def says_south_or_west(header: str) -> bool:
    """Whether a coordinate's header gives its hemisphere as one of those, as "Latitude (S)" does."""
    return bool(
        re.fullmatch(
            r"[a-z]+(?: centro)? (?:s|sul|south|w|o|oeste|west)", fold(re.sub(_FILLER, " ", header[:80]))
        )
    )


def zone_in_header(header: str) -> str:
    """The UTM zone that a header states, as in "UTM_E (fuso 23)" or "E_23S". Empty if it states none."""
    match = _ZONE_IN_HEADER.search(header)
    return match[0] if match else ""


def has_position(roles: Roles) -> bool:
    """Whether the roles include a whole set of `POSITIONS`."""
    return any(roles.keys() >= set(together) for together in POSITIONS)


def can_place(roles: Roles) -> bool:
    """Whether these columns can put a row on the map. Half a position is a mistake to be told of."""
    for together in POSITIONS:
        given = [role for role in together if role in roles]
        if 0 < len(given) < len(together):
            return False
    return has_position(roles) or "ibge_code" in roles or "city" in roles
