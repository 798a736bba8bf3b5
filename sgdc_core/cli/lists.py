"""The list that a command is given, read as its options say."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from sgdc_core.cli.inputs import progress
from sgdc_core.cli.options import PlanOptions, ReadingOptions
from sgdc_core.columns import OWN_ROLES, REMARK, SPEED
from sgdc_core.errors import InputError, within
from sgdc_core.geo.places import fold
from sgdc_core.io.files import read_bytes
from sgdc_core.io.scenario_file import Saved, load_scenario
from sgdc_core.io.site_lists.as_existing import as_existing, mixed_notices, rows_where
from sgdc_core.io.site_lists.cells.headers import POSITIONS, ROLES, Roles
from sgdc_core.io.site_lists.cells.utm import parse_zone
from sgdc_core.io.site_lists.findings import (
    OF_A_LIST,
    OF_EXISTING,
    check_speeds_in,
    column_notices,
    conversion_notices,
    hidden_notices,
    tally,
)
from sgdc_core.io.site_lists.reader import sites_from_table
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.step4_checks.mending import likely_slips, mended
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt


def _column(table: RawTable, text: str) -> int:
    """The index of the column that a text names, by header or by number. Raises `InputError` if none."""
    if text in table.header:
        return table.header.index(text)
    folded_text = fold(text)
    folded_headers = [fold(header) for header in table.header]
    if folded_text and folded_text in folded_headers:
        return folded_headers.index(folded_text)
    numbers = [str(number) for number in range(1, len(table.header) + 1)]
    if text in numbers:
        return numbers.index(text)
    raise InputError("cli.no_such_column", value=excerpt(text), columns=excerpt(", ".join(table.header), 300))


def _chosen_columns(table: RawTable, assignments: list[str]) -> dict[str, int | None]:
    """The column that --column gives each role, or None where it says that the role has none."""
    chosen: dict[str, int | None] = {}
    for assignment in assignments:
        role, equals, text = map(str.strip, assignment.partition("="))
        if not equals or role not in ROLES:
            raise InputError("cli.bad_column", value=excerpt(assignment), roles=", ".join(ROLES))
        chosen[role] = _column(table, text) if text else None
    return chosen


def _rival_roles(chosen: dict[str, int | None]) -> list[str]:
    """The roles of the other ways to give a position, if the user chose a column for one of the ways."""
    rivals: list[str] = []
    has_position = False
    for roles in POSITIONS:
        if any(chosen.get(role) is not None for role in roles):
            has_position = True
        else:
            rivals += roles
    return rivals if has_position else []


def _roles(table: RawTable, assignments: list[str]) -> Roles:
    """Each role's column: the user's choices, and the guesses that do not stand in their way."""
    chosen = _chosen_columns(table, assignments)
    rivals = _rival_roles(chosen)
    guessed = {}
    for role, column in find_roles(table).items():
        if role not in rivals and column not in chosen.values():
            guessed[role] = column
    return {role: column for role, column in (guessed | chosen).items() if column is not None}


def _mended_if_asked(sites: pd.DataFrame, is_asked: bool) -> tuple[pd.DataFrame, list[Message]]:
    """The sites, corrected or not, and how many corrections were made or are on offer."""
    if is_asked:
        slips = likely_slips(sites)
        return mended(sites, slips), [Message("mend.done", count=len(slips))]
    offered = sum(remark.meant is not None for remark in sites[REMARK].dropna())
    if not offered:
        return sites, []
    return sites, [Message("mend.offered", count=offered)]


def _load_scenario_sites(data: bytes, reading: ReadingOptions) -> tuple[pd.DataFrame, Saved, list[Message]]:
    """As `load_sites`, for a scenario file. Of the reading options, it allows only --mend and --repeats."""
    if reading != ReadingOptions(mend=reading.mend, repeats=reading.repeats):
        raise InputError("cli.not_a_table")
    saved = load_scenario(data)
    if saved.sites is None:
        raise InputError("cli.no_saved_sites")
    sites, notices = _mended_if_asked(saved.sites, reading.mend)
    return sites, saved, notices


def _load_table_sites(
    data: bytes,
    reading: ReadingOptions,
    lang: str,
    wanted: Sequence[str],
    asked_for: Iterable[str] = (),
    conditions: Sequence[str] = (),
) -> tuple[pd.DataFrame, list[Message]]:
    """The sites of a list that meet any `conditions`, and what to tell the user."""
    zone = None if reading.utm_zone is None else parse_zone(reading.utm_zone)
    table = read_table(data, reading.sheet)
    if reading.keep_hidden:
        table = table.unhidden()
    roles = _roles(table, reading.columns or [])
    with progress("cli.reading", lang) as show:
        sites = sites_from_table(table, roles, show, zone, [*asked_for, *conditions])
    used = {
        role: table.header[column]
        for role, column in roles.items()
        if role in wanted or role not in OWN_ROLES
    }
    taken = ", ".join(f"{role} = “{excerpt(header)}”" for role, header in used.items())
    notices = [
        *table.notices,
        *hidden_notices(table),
        Message("notice.columns", columns=taken),
        *column_notices(table, roles, sites, wanted),
        *conversion_notices(sites),
    ]
    sites, about_filter = rows_where(sites, conditions)
    if SPEED in wanted:
        check_speeds_in(table, roles, sites)
    return sites, notices + about_filter


def _tally_notice(sites: pd.DataFrame) -> Message:
    return Message("notice.tally", **tally(sites)._asdict())


def _is_a_scenario(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def load_sites(
    path: Path,
    reading: ReadingOptions,
    lang: str,
    wanted: Sequence[str] = OF_A_LIST,
    asked_for: Iterable[str] = (),
) -> tuple[pd.DataFrame, Saved | None, list[Message]]:
    """The sites of a list or a scenario file, that file's settings, and what to tell the user.

    `wanted` has the roles that count among the user's own columns.
    `asked_for` has the texts of the options that name columns.
    """
    data = read_bytes(path)
    if _is_a_scenario(path):
        return _load_scenario_sites(data, reading)
    sites, notices = _load_table_sites(data, reading, lang, wanted, asked_for)
    sites, corrections = _mended_if_asked(sites, reading.mend)
    return sites, None, [*notices, _tally_notice(sites), *corrections]


def load_existing(
    path: Path, planning: PlanOptions, reading: ReadingOptions, lang: str
) -> tuple[pd.DataFrame, list[Message]]:
    """The sites that --existing names, and what to tell the user. Each message says that it is of them.

    Of the list's reading options, only --mend and --keep-hidden apply to them.
    """
    from sgdc_core.io.signed_scenario import connected_in  # slow to import

    conditions = planning.existing_where or []
    with within(path.name):
        data = read_bytes(path)
        if _is_a_scenario(path):
            sites, notices = connected_in(load_scenario(data))
        else:
            own_reading = ReadingOptions(columns=planning.existing_column, keep_hidden=reading.keep_hidden)
            listed, notices = _load_table_sites(data, own_reading, lang, OF_EXISTING, conditions=conditions)
            sites, about_plan = as_existing(listed)
            notices += ([] if conditions else mixed_notices(listed)) + about_plan
    sites, corrections = _mended_if_asked(sites, reading.mend)
    return sites, [
        Message("existing.about", notice=notice) for notice in (*notices, _tally_notice(sites), *corrections)
    ]
