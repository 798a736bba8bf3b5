"""The user's own columns, found by name and read as words or as numbers."""

import difflib
import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.geo.places import fold, fold_all
from sgdc_core.language import InputError, excerpt

_DRESSING = r"(?i)^r\$|%$|[\s\xa0]"
_BRAZILIAN = r"[-+]?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?"
_ENGLISH = r"[-+]?(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d+)?(?:[eE][-+]?\d+)?"


def nearest(wanted: str, choices: Iterable[str]) -> str:
    by_key = {fold(choice): choice for choice in choices}
    found = difflib.get_close_matches(fold(wanted[:200]), by_key, n=1, cutoff=0)
    return by_key[found[0]] if found else ""


def column_named(wanted: str, headers: Sequence[object]) -> int:
    """An exact name wins, and else case and accents are ignored. The error offers the nearest."""
    names = list(map(str, headers))
    if wanted in names:
        return names.index(wanted)
    if fold(wanted) and fold(wanted) in (folded := list(map(fold, names))):
        return folded.index(fold(wanted))
    if not names:
        raise InputError("order.no_columns", name=excerpt(wanted))
    raise InputError("order.no_such_column", name=excerpt(wanted), nearest=excerpt(nearest(wanted, names)))


def comparable(cells: pd.Series) -> pd.Series:
    """Without case, accents or outer spaces. Punctuation stays: −3 is not 3."""
    return fold_all(cells.astype("str").fillna("").str.strip())


def has_value(cells: pd.Series, values: Sequence[str]) -> BoolArray:
    """Each distinct cell is compared once. In a column of numbers, 1 is 1.0."""
    kinds, distinct = pd.factorize(cells, use_na_sentinel=False)
    distinct, wanted = pd.Series(distinct), pd.Series(list(values), dtype="str")
    matches = comparable(distinct).isin(comparable(wanted))
    if pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_bool_dtype(cells):
        matches |= distinct.isin(pd.to_numeric(wanted.str.replace(",", "."), errors="coerce").dropna())
    return matches.to_numpy(dtype=bool)[kinds]


def numbers_in(cells: pd.Series) -> FloatArray:
    """As Brazilians write them: "1.234" is a thousand and more, unless other cells show a decimal point."""
    if pd.api.types.is_numeric_dtype(cells):
        values = cells.to_numpy(dtype=float, na_value=np.nan)
        return np.where(np.isfinite(values), values, np.nan)
    kinds, distinct = pd.factorize(cells.astype("str").fillna(""))
    text = pd.Series(distinct).str.replace(_DRESSING, "", regex=True).str.replace("−", "-")
    brazilian, english = (text.str.fullmatch(form, flags=re.ASCII) for form in (_BRAZILIAN, _ENGLISH))
    if (english & ~brazilian).sum() > (brazilian & ~english).sum():
        brazilian &= ~english
    plain = text.str.replace(",", "").where(english)
    plain = plain.mask(brazilian, text.str.replace(".", "").str.replace(",", "."))
    values = plain.astype(float).to_numpy()
    return np.where(np.isfinite(values), values, np.nan)[kinds]


def are_codes(cells: pd.Series) -> bool:
    """Codes have leading zeros, or are all long and of one length."""
    distinct = pd.Series(cells.dropna().astype("str").unique(), dtype="str").str.strip()
    digits = distinct[distinct.str.fullmatch(r"\d+")]
    lengths = digits.str.len()
    return bool(digits.str.match(r"0\d").any() or (len(digits) > 20 and lengths.min() == lengths.max() >= 6))


def numbers_of(own: pd.DataFrame, column: str) -> FloatArray:
    """A column that must have some."""
    values = numbers_in(own.iloc[:, column_named(column, own.columns)])
    if len(values) and np.isnan(values).all():
        raise InputError("order.no_numbers", name=excerpt(column))
    return values
