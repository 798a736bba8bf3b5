"""The unit that a cell or its column's header states, and the numbers in the unit that is wanted."""

import re

import numpy as np
import pandas as pd

from sgdc_core.numerals import ACCOUNTANTS_MINUS, Reading, read_numbers

# Each unit's spellings, the product's unit for the same quantity, and how many of those it is.
_UNITS = {
    r"kbps|kb/s|kbits?(?:/s)?|kb": ("Mb/s", 0.001),
    r"mbps?|mb/s|mbits?(?:/s)?|mb|megas?|megabits?": ("Mb/s", 1),
    r"gbps|gb/s|gbits?/s|gigas?": ("Mb/s", 1000),
    r"mm": ("m", 0.001),
    r"cm|cent[ií]metros?": ("m", 0.01),
    r"m|metros?|met(?:er|re)s?": ("m", 1),
    r"db": ("dB", 1),
    r"dbm": ("dBm", 1),
    r"dbw": ("dBW", 1),
    r"db/k": ("dB/K", 1),
    r"%|pct|percent|por ?cento": ("%", 1),
    r"[°ºª]|deg|graus?": ("°", 1),  # a place in a queue is written so too
    r"mil": ("R$", 1000),
}
_ANY = "|".join(_UNITS)
_IN_CELL = rf"(?i)^(.*\d)\s*(?:{_ANY})$"
# Where a header may state it, the surest first: a rate anywhere, in brackets, or as the last word.
_IN_HEADER = (
    r"([kmg](?:bps|b/s|bits?/s))",
    rf"[(\[](?:em |in |R\$ ?)?({_ANY})[)\]/]",
    rf"(?<![^\W_])({_ANY})[\W_]*$",
    r"(%)",
)


def header_unit(header: object) -> str:
    """The unit that a header states, such as "kbps" in "Velocidade (kbps)"; empty if there is none."""
    found = (re.search(pattern, str(header)[:200], re.IGNORECASE) for pattern in _IN_HEADER)
    return next((match[1] for match in found if match), "")


def _factor(stated: str, unit: str) -> float:
    """What a number in the `stated` unit is multiplied by to be in `unit`; NaN if it is another quantity."""
    if not stated or not unit or (stated.lower(), unit) == ("m", "Mb/s"):  # as in "20M"
        return 1
    ours, factor = next(
        value for names, value in _UNITS.items() if re.fullmatch(names, stated, re.IGNORECASE)
    )
    return factor if ours == unit else np.nan


def _apart(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Each cell's text without its unit, and that unit or else the header's."""
    text = cells.astype("str").fillna("").str.strip()
    figures = text.str.replace(_IN_CELL, r"\1", regex=True)
    stated = text.str.replace(r"^.*\d\s*", "", regex=True).where(figures != text, header_unit(cells.name))
    return figures, stated


def states_a_unit(cells: pd.Series) -> bool:
    """Whether the column's header or any of its cells does."""
    return bool((_apart(cells)[1] != "").any())


def read_in(unit: str, cells: pd.Series) -> Reading:
    """The column's numbers in this unit, such as "Mb/s". One that states another quantity's is NaN.

    With no `unit`, any that is stated is ignored.
    """
    if unit == "R$":  # whose words for thousands are read with the amount
        return read_numbers(cells)
    figures, stated = _apart(cells)
    if unit.startswith("dB"):  # elsewhere a negative number makes no sense, and "(1)" may be a rank
        figures = figures.str.replace(ACCOUNTANTS_MINUS, r"-\1\2", regex=True)
    reading = read_numbers(cells, figures)
    factors = stated.map({each: _factor(each, unit) for each in stated.unique()}).to_numpy(dtype=float)
    return reading._replace(
        factor=factors, values=np.where(factors == 1, reading.values, (reading.values * factors).round(9))
    )


def with_header_unit(cells: pd.Series, unit: str) -> pd.Series:
    """The cells, fit for a header that means `unit`: if theirs states another, each number is given it."""
    stated = header_unit(cells.name)
    if _factor(stated, unit) == 1:
        return cells
    return cells.map(
        lambda cell: type(cell)(f"{cell} {stated}") if str(cell).strip()[-1:].isdigit() else cell, "ignore"
    )
