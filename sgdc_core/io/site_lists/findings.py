"""What a user must be told of a list that has been read."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import pandas as pd

from sgdc_core.columns import DISH, MEASURED, PRICE, PRIORITY, REMARK, SPEED
from sgdc_core.io.site_lists.cells.headers import Roles, surely_names_the_site
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.step2_roles.position_columns import unused_positions
from sgdc_core.io.site_lists.step2_roles.sampled import Columns
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt, plural
from sgdc_core.planning.demand import check_speeds
from sgdc_core.sites.remarks import Flag, flagged

# The roles of the user's own columns that count, by what a file is for.
OF_A_LIST = (SPEED, PRIORITY, PRICE)
OF_EXISTING = (SPEED, DISH)
OF_READINGS = (DISH, MEASURED)
_DIGIT = re.compile(r"\d")
_UNDER_SIXTY = re.compile(r"[0-5]?\d(?:[.,]\d+)?")
_YES_OR_NO = re.compile(r"[019](?:[.,]0+)?")  # in the school census, 9 is "not stated"


class Tally(NamedTuple):
    """How many rows were read, and how many of those are at a seat, suspect or invalid."""

    read: int
    placed: int
    suspect: int
    invalid: int


def tally(sites: pd.DataFrame) -> Tally:
    """The count of the list's rows, in all and by flag."""
    return Tally(
        read=len(sites),
        placed=int(flagged(sites, Flag.PLACED).sum()),
        suspect=int(flagged(sites, Flag.SUSPECT).sum()),
        invalid=int(flagged(sites, Flag.INVALID).sum()),
    )


def _quoted(names: Iterable[str]) -> str:
    """The first few names, each cut short and in quotes."""
    return ", ".join(f"“{excerpt(name, 30)}”" for name in islice(names, 8))


def _unused_position_notices(table: RawTable, roles: Roles) -> list[Message]:
    """A notice of the columns that look like a position and were not used, if there are any.

    A map's or an export's own coordinates are not in doubt, whatever its other columns repeat.
    """
    is_map_or_export = table.is_export or table.counted_in == "feature"
    lat_column = roles.get("lat_deg")
    if is_map_or_export and lat_column is not None and table.header[lat_column] == "lat_deg":
        return []
    unused = unused_positions(table, roles)
    return [Message("notice.unused_position", columns=_quoted(unused))] if unused else []


def _is_yes_or_no(columns: Columns, column: int) -> bool:
    return all(_YES_OR_NO.fullmatch(text) for text in columns.sample(column))


def _unused_role_notices(table: RawTable, roles: Roles, wanted: Iterable[str]) -> list[Message]:
    """Notices of the columns that may have one of the `wanted` roles, where none was taken for it."""
    if table.is_export:
        return []
    option = "existing-column" if wanted == OF_EXISTING else "column"  # with which the command chooses one
    columns = Columns(table, roles)
    notices = []
    for role in wanted:
        if role in roles:
            continue
        candidates = columns.passing(_DIGIT.search, columns.hinted(role))
        if role == SPEED:
            candidates = [column for column in candidates if not _is_yes_or_no(columns, column)]
        if candidates:
            headings = [table.header[column] for column in candidates]
            notices.append(Message(f"notice.unused_{role}", columns=_quoted(headings), option=option))
    return notices


def _whole_degree_notices(table: RawTable, roles: Roles, sites: pd.DataFrame) -> list[Message]:
    """A notice if all degrees are whole, beside unused columns that could be their minutes."""
    degrees = sites[["lat_deg", "lon_deg"]].dropna()
    if "lat_deg" not in roles or degrees.empty or (degrees % 1).any(axis=None):
        return []
    columns = Columns(table, roles)
    possible_minutes = columns.passing(_UNDER_SIXTY.fullmatch, columns.free())
    return [Message("notice.whole_degrees")] if len(possible_minutes) > 1 else []


def _name_is_a_guess(table: RawTable, column: int) -> bool:
    """Whether the names' header does not say what it is, and the column is our choice and not the user's."""
    return not surely_names_the_site(table.header[column]) and find_roles(table).get("name") == column


def column_notices(
    table: RawTable, roles: Roles, sites: pd.DataFrame, wanted: Iterable[str] = OF_A_LIST
) -> list[Message]:
    """Notices about the columns that were taken, and about those that may have a `wanted` role."""
    notices = _whole_degree_notices(table, roles, sites)
    notices += _unused_position_notices(table, roles)
    notices += _unused_role_notices(table, roles, wanted)
    if sites["name"].isna().all():
        notices.append(Message("notice.no_names"))
    elif "name" not in roles:
        notices.append(Message("notice.named_after_city"))
    elif _name_is_a_guess(table, roles["name"]):
        notices.append(Message("notice.name_guessed", column=excerpt(table.header[roles["name"]])))
    return notices


def hidden_notices(table: RawTable) -> list[Message]:
    """How many rows and which columns were left out because the workbook hides them."""
    notices = []
    if table.hidden_rows:
        notices.append(Message("notice.hidden_rows", count=len(table.hidden_rows), total=len(table.cells)))
    filled = [column for column in table.hidden_columns if table.cells[column].str.strip().any()]
    if filled:
        headers = (table.header[column] or f"#{column + 1}" for column in filled)
        notices.append(Message("notice.hidden_columns", count=len(filled), columns=_quoted(headers)))
    return notices


def conversion_notices(sites: pd.DataFrame) -> list[Message]:
    """Notices about the rows whose position was converted, and about those that are not sites."""
    conversions = Counter(remark.conversion for remark in sites[REMARK].dropna() if remark.conversion)
    notices = [Message("notice.rows_alike", count=count, note=how) for how, count in conversions.items()]
    skipped = sites[REMARK][flagged(sites, Flag.SKIPPED)]
    if not skipped.empty:
        notices.append(plural("notice.skipped", len(skipped), first=skipped.iloc[0].message))
    return notices


def doubts(
    table: RawTable, roles: Roles, sites: pd.DataFrame, wanted: Iterable[str] = (SPEED, PRIORITY)
) -> list[Message]:
    """The few notices that are worth a warning to a program, since each may change its results."""
    notices = table.doubts + hidden_notices(table)
    if tally(sites).placed:
        notices += _unused_position_notices(table, roles)
    notices += _whole_degree_notices(table, roles, sites)
    notices += _unused_role_notices(table, roles, wanted)
    return notices


def check_speeds_in(table: RawTable, roles: Roles, sites: pd.DataFrame) -> None:
    """Raise `InputError` if these sites' speeds can hardly be in Mb/s, and nothing says that they are.

    An export of ours must open whatever its list had.
    """
    if SPEED in roles and table.header[roles[SPEED]] in sites and not table.is_export:
        check_speeds(sites[table.header[roles[SPEED]]])
