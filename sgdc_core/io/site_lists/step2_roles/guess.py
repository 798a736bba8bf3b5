"""Which column is which, from a table's headers and its cells."""

from collections.abc import Iterator
from functools import cache
from itertools import permutations

from sgdc_core.columns import INPUT_COLUMNS, PRIORITY, SPEED
from sgdc_core.io.site_lists.cells.headers import (
    POSITIONS,
    ROLES,
    Roles,
    has_position,
    name_rank,
    names_a_site,
    place_kind,
    plain_roles,
    surely_names_the_site,
)
from sgdc_core.io.site_lists.cells.kinds import (
    COULD_BE,
    SURELY_IS,
    is_a_person,
    is_a_provider,
    is_a_street,
    is_an_establishment,
)
from sgdc_core.io.site_lists.cells.seats import SEAT_ROLES, Seat, find_seat, town_in_address
from sgdc_core.io.site_lists.step2_roles.position_columns import take_position
from sgdc_core.io.site_lists.step2_roles.sampled import HALF, MOST, Columns
from sgdc_core.io.site_lists.table import RawTable

_SOME = 0.3  # of a column's cells


def _seats_found(columns: Columns, roles: Roles) -> int:
    none = [""] * len(columns.rows)
    cells = (columns.rows[roles[role]].str.strip() if role in roles else none for role in SEAT_ROLES)
    return sum(isinstance(find_seat(*row), Seat) for row in zip(*cells, strict=True))


def _agreeing(columns: Columns, role: str, candidates: list[int]) -> Iterator[int]:
    """Those that contradict no column that has been taken."""
    for column in candidates:
        if _seats_found(columns, columns.roles | {role: column}) >= _seats_found(columns, columns.roles):
            yield column


def _take_municipality(columns: Columns, is_placed: bool) -> None:
    for role in SEAT_ROLES:
        columns.take(role, columns.suiting(role, columns.plain(role)))
    for role in SEAT_ROLES:
        found = columns.named(role)
        is_needed = not is_placed and _seats_found(columns, columns.roles) < len(columns.rows)
        if role == "ibge_code" or (is_needed and "ibge_code" not in columns.roles):
            found += columns.unnamed(role)
        # A column of six digits is weak evidence, but it tells towns of the same name apart.
        if role == "ibge_code" and is_needed and "city" in columns.roles:
            found += columns.suiting(role, columns.free())
        if role == "city":  # not a second column of codes, nor villages that are named like towns
            found = [
                n for n in found if columns.passes(n, SURELY_IS[role]) and not names_a_site(columns.header[n])
            ]
        columns.take(role, _agreeing(columns, role, found))
    for role in SEAT_ROLES:  # a plain header stands over unknown names, so that each row says what is wrong
        columns.take(role, _agreeing(columns, role, columns.plain(role)[:1]))


def _names_something_else(columns: Columns, column: int) -> bool:
    """Whether a column with a doubtful header has streets, people, providers or a survey's answers."""
    if surely_names_the_site(columns.header[column]):
        return False
    answers = set(columns.sample(column))
    if len(answers) < min(6, len(columns.sample(column))) and all(map(str.islower, answers)):
        return True
    return any(columns.passes(column, test, _SOME) for test in (is_a_street, is_a_person, is_a_provider))


def _take_address(columns: Columns) -> None:
    """Let an address give the municipality, if nothing else does and some rows have no position."""
    if "city" in columns.roles or "ibge_code" in columns.roles:
        return
    positions = [columns.roles[together[0]] for together in POSITIONS if together[0] in columns.roles]
    if all((columns.table.cells[column] == "").any() for column in positions):
        columns.take("city", (n for n in columns.free() if columns.passes(n, town_in_address)))


def _take_name(columns: Columns) -> None:
    @cache
    def variety(column: int) -> float:
        return len({text.strip() for text in columns.rows[column]} - {""}) / len(columns.rows)

    plain = [column for column in columns.plain("name") if columns.sample(column)]
    ranks = {n: rank for n in columns.free() if (rank := name_rank(columns.header[n])) >= 0}
    worded = [n for n in ranks if columns.passes(n, COULD_BE["name"], HALF if ranks[n] >= 2 else MOST)]
    worded = [n for n in worded if not _names_something_else(columns, n)]
    worded.sort(key=lambda n: (variety(n) >= 0.5, ranks[n], variety(n)), reverse=True)
    by_cells = columns.unnamed("name")

    # The most specific place wins: a village over its district, and a school over its village.
    kinds = {n: kind for n in worded if (kind := place_kind(columns.header[n])) is not None}
    nested = [
        (outer, inner)
        for outer, inner in permutations(kinds, 2)
        if kinds[outer] < kinds[inner] and inner in by_cells and 2 * variety(inner) >= variety(outer)
    ]
    containers = {outer for outer, _ in nested}
    plain, worded = ([n for n in each if n not in containers] for each in (plain, worded))
    choices = (
        (n for n in plain if columns.header[n] == "name" or n in worded),
        (n for n in worded if ranks[n] >= 2 and (variety(n) >= 0.5 or not plain)),  # such as "nome_aldeia"
        plain,  # of codes
        (n for n in worded if ranks[n] and variety(n) >= 0.5),  # such as "Aldeia"
        (inner for _, inner in nested if inner in worded),
        (n for n in worded if variety(n) >= 0.3 and columns.passes(n, is_an_establishment, MOST)),
        (n for n in worded if variety(n) >= 0.8 and len(columns.rows) > 2 and n in by_cells),
    )
    for choice in choices:
        columns.take("name", choice)


def find_roles(table: RawTable) -> Roles:
    plain = plain_roles(table.header)
    # An export's own columns stand, empty or not: its list was read once already.
    kept = (SPEED, PRIORITY, *(INPUT_COLUMNS if table.is_export else ()))
    columns = Columns(table, {role: plain[role] for role in kept if role in plain})
    if not has_position(columns.roles):
        take_position(columns)
    columns.take("altitude_m", [n for n in columns.plain("altitude_m") if columns.sample(n)])
    _take_municipality(columns, has_position(columns.roles))
    _take_address(columns)
    _take_name(columns)
    return {role: columns.roles[role] for role in ROLES if role in columns.roles}


def municipality_roles(table: RawTable) -> Roles:
    """For the other columns of rows that have a position."""
    columns = Columns(table)
    _take_municipality(columns, is_placed=True)
    return columns.roles
