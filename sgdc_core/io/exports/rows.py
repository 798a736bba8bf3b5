"""What the writers share: a result's rows as plain values, and the settings behind them."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import pandas as pd

from sgdc_core.columns import RESULT_COLUMNS
from sgdc_core.io.export_columns import NEWER_COLUMNS, RELEASED_SETTING_COLUMNS
from sgdc_core.scenario import MONEY_SETTINGS
from sgdc_core.sites.evaluate import Evaluation
from sgdc_core.sites.setup import Setup

_DECIMALS = dict.fromkeys((*RESULT_COLUMNS[3:], *NEWER_COLUMNS), 4) | dict.fromkeys(
    ("link_availability_pct", "availability_low_pct", "availability_high_pct", "gateway_availability_pct"), 6
)


def _rounded(column: pd.Series) -> pd.Series:
    """A result column with the decimals that files have; any other column as it is."""
    if column.dtype == float and column.name in _DECIMALS:
        return column.round(_DECIMALS[column.name])
    return column


class Export(NamedTuple):
    """An evaluation as it is written. Coordinates stay as given, and results are rounded."""

    setup: Setup
    settings: dict[str, Any]
    table: pd.DataFrame  # the result columns, the user's own, then the added ones
    added: dict[str, str]  # each added column, and the name that the user's columns leave it

    @classmethod
    def of(cls, evaluation: Evaluation) -> "Export":
        """The export of an evaluation."""
        # A column at a time: rounding the frame would copy it twice.
        shown = {name: _rounded(evaluation.results[name]) for name in (*RESULT_COLUMNS, *evaluation.added)}
        table = replace(evaluation, results=pd.DataFrame(shown, copy=False)).table(RELEASED_SETTING_COLUMNS)
        names = table.columns[len(table.columns) - len(evaluation.added) :]
        added = dict(zip(evaluation.added, names, strict=True))
        settings = settings_used(evaluation.setup) | evaluation.plan_terms
        return cls(evaluation.setup, settings, table.reset_index(drop=True), added)

    @property
    def own_columns(self) -> list[str]:
        """The names of the user's own columns."""
        return list(self.table.columns[len(RESULT_COLUMNS) : len(self.table.columns) - len(self.added)])

    def with_own(self, rewrite: Callable[[pd.Series], pd.Series]) -> "Export":
        """The same, with each of the user's columns rewritten."""
        table = self.table.copy(deep=False)
        for name in self.own_columns:
            table[name] = rewrite(table[name])
        return self._replace(table=table)

    def dated(self) -> pd.DataFrame:
        """The table for a format that keeps the settings elsewhere, with `date` before any added column."""
        table = self.table.copy(deep=False)
        if self.added:
            table.insert(len(table.columns) - len(self.added), "date", self.setup.date.isoformat())
        return table


def settings_used(setup: Setup) -> dict[str, Any]:
    """The setup's values, in the order of an export's columns. The share comes last, if it is in use."""
    values = asdict(setup.scenario) | {"footprints": setup.layout.source, "date": setup.date.isoformat()}
    released = {name: values.pop(name) for name in RELEASED_SETTING_COLUMNS}
    share_pct = float(values.pop("capacity_share_pct"))
    newer = {name: value for name, value in values.items() if name not in MONEY_SETTINGS}
    newer["gateways_down"] = ", ".join(setup.gateways_down)
    if share_pct < 100:
        newer["capacity_share_pct"] = share_pct
    return released | newer


def plain_records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as mappings of Python values, for JSON, with None for what is unknown."""
    names = list(table.columns)
    rows = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return [dict(zip(names, row, strict=True)) for row in rows]
