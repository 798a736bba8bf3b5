"""What each site asks for: its plan and its priority, from the list's own columns."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.columns import PRIORITY, SPEED
from sgdc_core.errors import excerpt
from sgdc_core.geo.places import fold
from sgdc_core.language import Message, plural
from sgdc_core.numerals import read_numbers
from sgdc_core.planning.column_warnings import guess_warnings, site_name
from sgdc_core.sites.checks import own_columns

_QUALIFIERS = "(?: (?:d[aeo]|em|plano?|speed|velocidade|contratad[ao]|download|internet|link|conexao))*"
_MBPS = "(?:mbps?|mb(?: s)?|mbits?(?: s)?|megas?)"  # a Shapefile cuts a header to ten letters
_HEADERS = {
    SPEED: f"(?:plano?|velocidade|vel|speed|banda){_QUALIFIERS} {_MBPS}"
    f"|(?:velocidade|vel|banda){_QUALIFIERS} contratada{_QUALIFIERS}|velocidade do plano|plan speed",
    PRIORITY: "(?:(?:nu|vl|nivel|ordem|grau)(?: de)? )?(?:priority|prioridade)"
    "(?: (?:de|do|da|para|no|na) (?:atendimento|instalacao|conexao|implantacao|fila|local|escola))?",
}
# What may follow a number, and what that multiplies it by.
_SUFFIXES: dict[str, dict[str, float]] = {
    SPEED: {
        r"(?i)\s*(?:m|mb|mbps|mb/s|mbits?(?:/s)?|megas?|megabits?)$": 1,
        r"(?i)\s*(?:gbps|gb/s|gbits?/s|gigas?)$": 1000,
        r"(?i)\s*(?:kbps|kb/s|kbits?/s)$": 0.001,
    },
    PRIORITY: {"[ºª°]$": 1},
}


class Demand(NamedTuple):
    own_sold_mbps: FloatArray  # NaN where the scenario's applies
    priority: FloatArray  # infinite where there is none
    unusable: dict[str, BoolArray]  # by role: a value was given, and the default stands in for it
    guesses: list[Message]  # of the cells that have two readings

    def sold_mbps(self, default_mbps: float) -> FloatArray:
        return np.where(np.isnan(self.own_sold_mbps), default_mbps, self.own_sold_mbps)

    def notices(self, names: pd.Series) -> list[Message]:
        """Each names the first site that it is about."""
        return self.guesses + [
            plural(f"plan.unusable_{role}", int(rows.sum()), site=site_name(names, int(rows.argmax())))
            for role, rows in self.unusable.items()
            if rows.any()
        ]


def column_for(role: str, headers: Iterable[object]) -> int | None:
    """The column with the role's own name, else the first with a header that means the same."""
    names = list(map(str, headers))
    if role in names:
        return names.index(role)
    return next((n for n, name in enumerate(names) if re.fullmatch(_HEADERS[role], fold(name[:80]))), None)


def _numbers(sites: pd.DataFrame, role: str) -> tuple[FloatArray, BoolArray, list[Message]]:
    """The role's values, where a cell is filled, and a warning of any that has two readings."""
    column = column_for(role, sites.columns)
    if column is None:
        return np.full(len(sites), np.nan), np.zeros(len(sites), dtype=bool), []
    cells = sites.iloc[:, column]
    text = cells.astype("str").fillna("").str.strip()
    digits = text
    scale = np.ones(len(text))
    for suffix, factor in _SUFFIXES[role].items():
        scale[text.str.contains(suffix)] = factor
        digits = digits.str.replace(suffix, "", regex=True)
    reading = read_numbers(cells, digits)
    return reading.values * scale, (text != "").to_numpy(), guess_warnings(cells, reading)


def demand_of(sites: pd.DataFrame) -> Demand:
    """Each site's own speed and priority, from the columns whose headers name them."""
    speeds, has_speed, speed_guesses = _numbers(sites, SPEED)
    priority, has_priority, priority_guesses = _numbers(sites, PRIORITY)
    speeds = np.where(speeds > 0, speeds, np.nan)
    unusable = {SPEED: has_speed & np.isnan(speeds), PRIORITY: has_priority & np.isnan(priority)}
    priority = np.where(np.isnan(priority), np.inf, priority)
    return Demand(speeds, priority, unusable, speed_guesses + priority_guesses)


def with_headers_of(listed: pd.DataFrame, added: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """`added`, with the list's spelling of each header that differs only in case, accents or punctuation.

    The messages name the columns that were renamed.
    """
    unmatched = [name for name in own_columns(listed) if name not in added and fold(name)]
    spellings = {fold(name): name for name in unmatched}
    renamed = {}
    for name in own_columns(added):
        if name not in listed and fold(name) in spellings:
            renamed[name] = spellings.pop(fold(name))
    notices = [
        Message("plan.same_column", added=excerpt(old), listed=excerpt(new)) for old, new in renamed.items()
    ]
    return added.rename(columns=renamed), notices


def joined(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """Two lists as one. If they call a role differently, its values are gathered under its own name."""
    lists = [first, second]
    for role in _HEADERS:
        columns = [column_for(role, each.columns) for each in lists]
        if None not in columns and first.columns[columns[0]] != second.columns[columns[1]]:
            lists = [each.assign(**{role: each.iloc[:, n]}) for each, n in zip(lists, columns, strict=True)]
    return pd.concat(lists, ignore_index=True)
