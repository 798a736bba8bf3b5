"""Which column is which, from a table's headers and its cells."""

from collections.abc import Iterator

from sgdc_core.columns import INPUT_COLUMNS, OWN_ROLES
from sgdc_core.io.site_lists.cells.headers import (
    POSITIONS,
    ROLES,
    Roles,
    has_position,
    names_a_site,
    plain_roles,
)
from sgdc_core.io.site_lists.cells.kinds import SURELY_IS
from sgdc_core.io.site_lists.cells.seats import SEAT_ROLES, Seat, find_seat, town_in_address
from sgdc_core.io.site_lists.step2_roles.name_column import name_candidates
from sgdc_core.io.site_lists.step2_roles.position_columns import take_position
from sgdc_core.io.site_lists.step2_roles.sampled import Columns
from sgdc_core.io.site_lists.table import RawTable


def _seats_found(columns: Columns, roles: Roles) -> int:
    """How many of the sampled rows name a municipal seat, given these roles."""
    texts = []
    for role in SEAT_ROLES:
        if role in roles:
            texts.append(columns.texts[roles[role]])
        else:
            texts.append([""] * len(columns.rows))
    seats = [find_seat(code, city, state) for code, city, state in zip(*texts, strict=True)]
    return sum(isinstance(seat, Seat) for seat in seats)


def _agreeing(columns: Columns, role: str, candidates: list[int]) -> Iterator[int]:
    """The candidates for a role that contradict no column that has been taken."""
    for column in candidates:
        if _seats_found(columns, columns.roles | {role: column}) >= _seats_found(columns, columns.roles):
            yield column


def _seat_candidates(columns: Columns, role: str, is_placed: bool) -> list[int]:
    """The columns that may be the code, municipality or state, the best first.

    Weaker evidence counts while rows that have no position of their own still lack a seat.
    """
    found = columns.named(role)
    is_needed = not is_placed and _seats_found(columns, columns.roles) < len(columns.rows)
    if role == "ibge_code" or (is_needed and "ibge_code" not in columns.roles):
        found += columns.unnamed(role)
    # A column of six digits is weak evidence, but it tells towns of the same name apart.
    if role == "ibge_code" and is_needed and "city" in columns.roles:
        found += columns.suiting(role, columns.free())
    if role == "city":  # not a second column of codes, nor villages that are named like towns
        found = columns.passing(SURELY_IS[role], found)
        found = [column for column in found if not names_a_site(columns.header[column])]
    return found


def _take_municipality(columns: Columns, is_placed: bool) -> None:
    """Take the code, municipality and state. `is_placed` says that rows have a position of their own."""
    for role in SEAT_ROLES:
        columns.take(role, columns.suiting(role, columns.plain(role)))
    for role in SEAT_ROLES:
        candidates = _seat_candidates(columns, role, is_placed)
        columns.take(role, _agreeing(columns, role, candidates))
    for role in SEAT_ROLES:  # a plain header stands over unknown names, so that each row says what is wrong
        columns.take(role, _agreeing(columns, role, columns.plain(role)[:1]))


def _take_address(columns: Columns) -> None:
    """Let an address give the municipality, if nothing else does and some rows have no position."""
    if "city" in columns.roles or "ibge_code" in columns.roles:
        return
    positions = [columns.roles[together[0]] for together in POSITIONS if together[0] in columns.roles]
    if all((columns.table.cells[column] == "").any() for column in positions):
        columns.take("city", columns.passing(town_in_address, columns.free()))
        columns.take("city", columns.named("address"))


def find_roles(table: RawTable) -> Roles:
    """The column of each role that the table has, in the order of `ROLES`."""
    plain = plain_roles(table.header)
    settled = list(OWN_ROLES)
    if table.is_export:  # its own columns stand, empty or not: its list was read once already
        settled += INPUT_COLUMNS
    columns = Columns(table, {role: plain[role] for role in settled if role in plain})
    if not has_position(columns.roles):
        take_position(columns)
    columns.take("altitude_m", columns.filled(columns.plain("altitude_m")))
    _take_municipality(columns, is_placed=has_position(columns.roles))
    _take_address(columns)
    columns.take("name", name_candidates(columns))
    return {role: columns.roles[role] for role in ROLES if role in columns.roles}


def municipality_roles(table: RawTable) -> Roles:
    """The columns of code, municipality and state, among the other columns of rows that have a position."""
    columns = Columns(table)
    _take_municipality(columns, is_placed=True)
    return columns.roles
