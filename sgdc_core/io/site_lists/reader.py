"""A file becomes sites: a table, its roles, each row's position, and the checks on those."""

import warnings

import pandas as pd

from sgdc_core.io.files import StrPath, read_bytes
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


def read_sites(path: StrPath) -> pd.DataFrame:
    """A site list from a table, a map file or an archive of either, ready for `evaluate_sites`.

    No row is dropped. What there is to say about one is in the column ``reader_remark``, which
    `evaluate_sites` turns into its `status` and `note`. A file that cannot be read raises `InputError`.
    A `UserWarning` says if a cell may hide rows, if a workbook's hidden rows were read, or if an unused
    column may be the position, speed or priority.
    """
    table = read_table(read_bytes(path))
    roles = find_roles(table)
    sites = sites_from_table(table, roles)
    for doubt in doubts(table, roles, sites):
        warnings.warn(str(doubt), stacklevel=2)
    return sites


def sites_from_table(
    table: RawTable, roles: Roles, progress: Progress | None = None, utm_zone: int | None = None
) -> pd.DataFrame:
    """The table's sites, placed and checked.

    These are the last two steps, for a caller that lets the user change the sheet or the roles first.
    """
    placed = place_rows(table, roles, progress, utm_zone)
    checked = offer_lost_marks(flag_slips(placed))
    return as_sites(table, roles, checked)


def without_hidden_rows(sites: pd.DataFrame, table: RawTable) -> pd.DataFrame:
    """The table's sites, but for the rows that its workbook hides."""
    return sites.drop(index=list(table.hidden_rows)).reset_index(drop=True)
