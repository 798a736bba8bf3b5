"""A file becomes sites: a table, its roles, each row's position, and the checks on those."""

import warnings
from collections.abc import Iterable
from typing import IO

import pandas as pd

from sgdc_core.io.files import StrPath, read_bytes
from sgdc_core.io.site_lists.as_existing import remember_plan
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.columns import as_sites
from sgdc_core.io.site_lists.findings import doubts
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.step3_positions.rows import place_rows
from sgdc_core.io.site_lists.step4_checks.lost_marks import offer_lost_marks
from sgdc_core.io.site_lists.step4_checks.slips import flag_slips
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.sites.chain import Progress


def read_sites(path: StrPath | IO[bytes], *, keep_hidden: bool = False) -> pd.DataFrame:
    """A site list from a table, a map file or an archive of either, ready for `evaluate_sites`.

    path: or a file opened in binary mode.
    keep_hidden: read the rows and columns that a workbook hides. No other row is ever dropped.

    What there is to say about a row is in the column ``reader_remark``, which `evaluate_sites` turns into its
    `status` and `note`. A file that cannot be read raises `InputError`.
    A `UserWarning` says if a cell may hide rows, if a workbook hides anything, or if an unused column may be
    the position, speed or priority.
    """
    table = read_table(read_bytes(path))
    if keep_hidden:
        table = table.unhidden()
    roles = find_roles(table)
    sites = sites_from_table(table, roles)
    for doubt in doubts(table, roles, sites):
        warnings.warn(str(doubt), stacklevel=2)
    return sites


def sites_from_table(
    table: RawTable,
    roles: Roles,
    progress: Progress | None = None,
    utm_zone: int | None = None,
    asked_for: Iterable[str] = (),
) -> pd.DataFrame:
    """The table's sites, placed and checked, without what its workbook hides.

    These are the last two steps, for a caller that lets the user change the sheet or the roles first.
    `asked_for` has the texts of any options that name columns, which are then kept even if they are hidden.
    """
    placed = place_rows(table, roles, progress, utm_zone)
    checked = offer_lost_marks(flag_slips(placed))
    sites = table.shown_rows(as_sites(table, roles, checked, asked_for))
    if table.planned is not None:
        remember_plan(sites, table.shown_rows(table.planned))
    return sites
