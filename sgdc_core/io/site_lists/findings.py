"""What a user must be told of a list that has been read."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import pandas as pd

from sgdc_core.columns import PRIORITY, REMARK, SPEED
from sgdc_core.io.site_lists.cells.headers import Roles, surely_names_the_site
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.step2_roles.position_columns import unused_positions
from sgdc_core.io.site_lists.step2_roles.sampled import Columns
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt, plural
from sgdc_core.sites.remarks import Flag, flagged

_UNDER_SIXTY = re.compile(r"[0-5]?\d(?:[.,]\d+)?")
_YES_OR_NO = re.compile(r"[019](?:[.,]0+)?")  # in the school census, 9 is "not stated"


class Tally(NamedTuple):
    read: int
    placed: int
    suspect: int
    invalid: int


def tally(sites: pd.DataFrame) -> Tally:
    counts = (int(flagged(sites, flag).sum()) for flag in (Flag.PLACED, Flag.SUSPECT, Flag.INVALID))
    return Tally(len(sites), *counts)


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f"“{excerpt(name, 30)}”" for name in islice(names, 8))


def _unused_notices(table: RawTable, roles: Roles) -> list[Message]:
    """A map's or an export's own coordinates are not in doubt, whatever its other columns repeat."""
    is_sure = (table.is_export or table.counted_in == "feature") and roles.get("lat_deg") is not None
    unused = [] if is_sure and table.header[roles["lat_deg"]] == "lat_deg" else unused_positions(table, roles)
    return [Message("notice.unused_position", columns=_quoted(unused))] if unused else []


def _unused_demand_notices(table: RawTable, roles: Roles) -> list[Message]:
    columns, notices = Columns(table, roles), []
    for role in (SPEED, PRIORITY) if not table.is_export else ():
        maybe = [n for n in columns.hinted(role) if columns.passes(n, re.compile(r"\d").search)]
        if role == SPEED:
            maybe = [n for n in maybe if not all(map(_YES_OR_NO.fullmatch, columns.sample(n)))]
        if maybe and role not in roles:
            notices.append(Message(f"notice.unused_{role}", columns=_quoted(table.header[n] for n in maybe)))
    return notices


def _whole_degree_notices(table: RawTable, roles: Roles, sites: pd.DataFrame) -> list[Message]:
    """Whole degrees, beside columns that could be their minutes, under headers that do not say so."""
    degrees = sites[["lat_deg", "lon_deg"]].dropna()
    if "lat_deg" not in roles or degrees.empty or (degrees % 1).any(axis=None):
        return []
    columns = Columns(table, roles)
    maybe = [n for n in columns.free() if columns.passes(n, _UNDER_SIXTY.fullmatch)]
    return [Message("notice.whole_degrees")] if len(maybe) > 1 else []


def _name_is_a_guess(table: RawTable, column: int) -> bool:
    """Whether the names' header does not say what it is, and the column is our choice and not the user's."""
    return not surely_names_the_site(table.header[column]) and find_roles(table).get("name") == column


def column_notices(table: RawTable, roles: Roles, sites: pd.DataFrame) -> list[Message]:
    """Of the columns that were taken, and of those that were not."""
    notices = _whole_degree_notices(table, roles, sites)
    notices += _unused_notices(table, roles) + _unused_demand_notices(table, roles)
    if sites["name"].isna().all():
        notices.append(Message("notice.no_names"))
    elif "name" not in roles:
        notices.append(Message("notice.named_after_city"))
    elif _name_is_a_guess(table, roles["name"]):
        notices.append(Message("notice.name_guessed", column=excerpt(table.header[roles["name"]])))
    return notices


def hidden_row_notices(table: RawTable, are_left_out: bool = False) -> list[Message]:
    """How many rows the workbook hides, and whether they were read; nothing if it hides none."""
    if not table.hidden_rows and not are_left_out:
        return []
    key = "notice.hidden_left_out" if are_left_out else "notice.hidden_rows"
    return [Message(key, count=len(table.hidden_rows), total=len(table.cells))]


def conversion_notices(sites: pd.DataFrame) -> list[Message]:
    """Of the rows that were converted, and of those that are no sites."""
    alike = Counter(remark.conversion for remark in sites[REMARK].dropna() if remark.conversion)
    notices = [Message("notice.rows_alike", count=count, note=how) for how, count in alike.items()]
    skipped = sites[REMARK][flagged(sites, Flag.SKIPPED)]
    return notices + [plural("notice.skipped", len(skipped), first=each.message) for each in skipped[:1]]


def doubts(table: RawTable, roles: Roles, sites: pd.DataFrame) -> list[Message]:
    """The few that are worth a warning to a program: each may change its results."""
    positions = _unused_notices(table, roles) if tally(sites).placed else []
    return (
        table.doubts
        + hidden_row_notices(table)
        + positions
        + _whole_degree_notices(table, roles, sites)
        + _unused_demand_notices(table, roles)
    )
