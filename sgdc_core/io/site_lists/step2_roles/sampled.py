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
HALF, MOST = 0.5, 0.75


def _spread(count: int) -> list[int]:
    return np.linspace(0, count - 1, min(count, _SAMPLE_ROWS)).round().astype(int).tolist()


class Columns:
    """With the roles given so far. Each search gives only columns that have none, the best first."""

    def __init__(self, table: RawTable, roles: Roles | None = None) -> None:
        self.table, self.header, self.roles = table, table.header, dict(roles or {})
        self.rows = table.cells.iloc[_spread(len(table.cells))]
        self.sample = cache(self._sample)

    def _sample(self, column: int) -> list[str]:
        """Filled cells from all over the column."""
        texts = [text for text in map(str.strip, self.rows[column]) if text.lower() not in NO_VALUE]
        if len(texts) > len(self.rows) // 10:
            return texts
        cells = self.table.cells[column].str.strip()
        filled = cells[~cells.str.lower().isin(NO_VALUE)]
        return filled.iloc[_spread(len(filled))].tolist()

    def passes(self, column: int, test: Test, share: float = HALF) -> bool:
        sample = self.sample(column)
        failures = (text for text in sample if not test(text))
        return bool(sample) and all(count <= (1 - share) * len(sample) for count, _ in enumerate(failures, 1))

    def free(self, columns: Iterable[int] | None = None) -> list[int]:
        columns = range(len(self.header)) if columns is None else dict.fromkeys(columns)
        taken = self.table.angle_parts.union(self.roles.values())
        return [column for column in columns if column not in taken]

    def plain(self, role: str) -> list[int]:
        return self.free(headers.plain_columns(role, self.header))

    def hinted(self, role: str) -> list[int]:
        return self.free(self.plain(role) + headers.hinted_columns(role, self.header))

    def suiting(self, role: str, columns: list[int]) -> list[int]:
        return [column for column in columns if self.passes(column, COULD_BE[role])]

    def named(self, role: str) -> list[int]:
        """By header and cells together."""
        return self.suiting(role, self.hinted(role))

    def unnamed(self, role: str) -> list[int]:
        """By cells alone."""
        return [column for column in self.free() if self.passes(column, SURELY_IS[role], MOST)]

    def take(self, role: str, columns: Iterable[int]) -> None:
        """The first, unless the role has one."""
        if role not in self.roles and (column := next(iter(columns), None)) is not None:
            self.roles[role] = column

    def take_pair(self, roles: tuple[str, str], pairs: Iterable[tuple[int, int]]) -> None:
        if roles[0] not in self.roles and (pair := next((p for p in pairs if p[0] != p[1]), None)):
            self.roles.update(zip(roles, pair, strict=True))
