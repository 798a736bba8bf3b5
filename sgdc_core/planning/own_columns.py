"""The user's own columns, found by name and compared with values."""

import difflib
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.places import fold, fold_all
from sgdc_core.numerals import are_codes, numbers_in, typed_number
from sgdc_core.sites.repeats import Repeats


def nearest(wanted: str, choices: Iterable[str], likeness: float = 0) -> str:
    """The choice that is spelt most like `wanted`; empty if none has that much `likeness`, from 0 to 1."""
    by_key = {fold(choice): choice for choice in choices}
    found = difflib.get_close_matches(fold(wanted[:200]), by_key, n=1, cutoff=likeness)
    return by_key[found[0]] if found else ""


def column_named(wanted: str, headers: Sequence[object]) -> int:
    """The place of the header with this name, exactly or else without case and accents.

    Raises `InputError`, with any header that is like it, if there is none.
    """
    names = list(map(str, headers))
    if wanted in names:
        return names.index(wanted)
    folded = list(map(fold, names))
    if fold(wanted) and fold(wanted) in folded:
        return folded.index(fold(wanted))
    if not names:
        raise InputError("order.no_columns", name=excerpt(wanted))
    alike = nearest(wanted, names, likeness=0.5)
    if not alike:
        raise InputError("order.no_like_column", name=excerpt(wanted), columns=excerpt(", ".join(names), 150))
    raise InputError("order.no_such_column", name=excerpt(wanted), nearest=excerpt(alike))


def cells_of(own: pd.DataFrame, column: str) -> pd.Series:
    """The cells of the column with this name. Raises `InputError` if there is none."""
    return own.iloc[:, column_named(column, own.columns)]


def comparable(cells: pd.Series) -> pd.Series:
    """The cells as text without case, accents or outer spaces. Punctuation stays: −3 is not 3."""
    return fold_all(cells.astype("str").fillna("").str.strip())


def has_value(cells: pd.Series, values: Sequence[str]) -> BoolArray:
    """Whether each cell is one of the values, as text or, unless the cells are codes, as a number."""
    kinds, distinct = pd.factorize(cells, use_na_sentinel=False)
    wanted = pd.Series(list(values), dtype="str")
    matches = comparable(pd.Series(distinct)).isin(comparable(wanted)).to_numpy(dtype=bool)[kinds]
    numbers = [typed_number(value, cells) for value in values if any(map(str.isdigit, value))]
    if np.isnan(numbers).all() or pd.api.types.is_bool_dtype(cells) or are_codes(pd.Series(distinct)):
        return matches
    return matches | np.isin(numbers_in(cells), numbers)


def numbers_of(cells: pd.Series) -> FloatArray:
    """The column's cells as numbers. Raises `InputError` if it has none."""
    values = numbers_in(cells)
    if len(values) and np.isnan(values).all():
        raise InputError("order.no_numbers", name=excerpt(cells.name))
    return values


def site_numbers_of(own: pd.DataFrame, column: str, repeats: Repeats) -> FloatArray:
    """Each site's number in a column. Raises `InputError` if it has none, or if its rows may not add up."""
    numbers = numbers_of(cells_of(own, column))
    repeats.check_answered(column)
    return repeats.site_numbers(numbers)
