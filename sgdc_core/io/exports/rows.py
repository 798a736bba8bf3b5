"""What the writers share: a result's rows as plain values, and the settings behind them."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import pandas as pd

from sgdc_core.sites.chain import Progress, blocks
from sgdc_core.sites.evaluate import Setup


def settings_used(setup: Setup) -> dict[str, Any]:
    return asdict(setup.scenario) | {"footprints": setup.plan.source, "date": setup.date.isoformat()}


def plain_rows(table: pd.DataFrame) -> list[list[Any]]:
    """Python values, with None for what is unknown."""
    return table.astype(object).where(table.notna(), None).to_numpy().tolist()


def plain_records(table: pd.DataFrame) -> list[dict[str, Any]]:
    names = list(table.columns)
    return [dict(zip(names, row, strict=True)) for row in plain_rows(table)]


def row_blocks(table: pd.DataFrame, progress: Progress | None) -> Iterator[pd.DataFrame]:
    return (table.iloc[rows] for rows in blocks(len(table), progress))
