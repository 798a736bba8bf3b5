"""A table's columns, judged by their headers and a sample of their cells."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from sgdc_core.io.site_lists.cells import headers
from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.kinds import COULD_BE, NO_VALUE, SURELY_IS, Test
from sgdc_core.io.site_lists.table import RawTable

_SAMPLE_ROWS = 120
# The share of a column's filled cells that must suit a role, with a header that names it and without.
HALF = 0.5
MOST = 0.75


def _spread(count: int) -> list[int]:
    """The numbers of a sample of rows, spread evenly over a table of `count` rows."""
    return np.linspace(0, count - 1, min(count, _SAMPLE_ROWS)).round().astype(int).tolist()


class Columns:
    """A table's columns and the roles given so far. Each search gives only free columns, the best first."""

    def __init__(self, table: RawTable, roles: Roles | None = None) -> None:
        self.table = table
        self.header = table.header
        self.roles = dict(roles or {})
        self.rows = _spread(len(table.cells))
        self.texts = [list(map(str.strip, cells)) for cells in table.cells.iloc[self.rows].to_numpy().T]
        self.sample = cache(self._sample)

    def _sample(self, column: int) -> list[str]:
        """Some filled cells from all over the column."""
        texts = [text for text in self.texts[column] if text.lower() not in NO_VALUE]
        if len(texts) > len(self.rows) // 10:
            return texts
        cells = self.table.cells[column].str.strip()
        filled = cells[~cells.str.lower().isin(NO_VALUE)]
        return filled.iloc[_spread(len(filled))].tolist()

    def passes(self, column: int, test: Test, share: float = HALF) -> bool:
        """Whether at least this share of the column's sample passes the test. An empty column fails."""
        sample = self.sample(column)
        most_failures = (1 - share) * len(sample)
        failures = 0
        for text in sample:
            if not test(text):
                failures += 1
                if failures > most_failures:
                    return False
        return bool(sample)

    def passing(self, test: Test, columns: Iterable[int], share: float = HALF) -> list[int]:
        """Those of the columns that pass the test."""
        return [column for column in columns if self.passes(column, test, share)]

    def filled(self, columns: Iterable[int]) -> list[int]:
        """Those of the columns that hold any value."""
        return [column for column in columns if self.sample(column)]

    def free(self, columns: Iterable[int] | None = None) -> list[int]:
        """The columns, of these or of all, that have no role and are no part of a split angle."""
        columns = range(len(self.header)) if columns is None else dict.fromkeys(columns)
        taken = self.table.angle_parts.union(self.roles.values())
        return [column for column in columns if column not in taken]

    def plain(self, role: str) -> list[int]:
        """The free columns whose header plainly names the role."""
        return self.free(headers.plain_columns(role, self.header))

    def hinted(self, role: str) -> list[int]:
        """The free columns whose header names the role or hints at it."""
        return self.free(self.plain(role) + headers.hinted_columns(role, self.header))

    def suiting(self, role: str, columns: list[int]) -> list[int]:
        """Those of the columns whose cells could be the role's."""
        return self.passing(COULD_BE[role], columns)

    def named(self, role: str) -> list[int]:
        """The free columns that suit the role by header and cells together."""
        return self.suiting(role, self.hinted(role))

    def unnamed(self, role: str) -> list[int]:
        """The free columns that show the role by their cells alone."""
        return self.passing(SURELY_IS[role], self.free(), MOST)

    def take(self, role: str, columns: Iterable[int]) -> None:
        """Give the role to the first of the columns, unless it has one already."""
        if role in self.roles:
            return
        first = next(iter(columns), None)
        if first is not None:
            self.roles[role] = first

    def take_pair(self, roles: tuple[str, str], pairs: Iterable[tuple[int, int]]) -> None:
        """Give two roles to the first pair of different columns, unless the first role has one already."""
        first_role, second_role = roles
        if first_role in self.roles:
            return
        for first, second in pairs:
            if first != second:
                self.roles[first_role] = first
                self.roles[second_role] = second
                return
