"""The user's columns of numbers, written so that a spreadsheet reads them as we did."""

import pandas as pd

from sgdc_core.numerals import (
    TWO_WAYS,
    StoredNumber,
    decimal_mark_shown,
    has_origin,
    plain_digits,
    read_numbers,
    speaks_of_a_code,
)

_MAX_DIGITS = 15  # a spreadsheet rounds what is longer
_PLAIN_FIGURE = r"-?(?:0|[1-9]\d*)(?:[.,]\d+)*"


def _has_stored_numbers(column: pd.Series) -> bool:
    return bool(has_origin(column, StoredNumber).any())


def _are_counts(column: pd.Series) -> bool:
    """Whether all are plain whole numbers, as in most of a census's columns, which need no closer look."""
    return bool(column.astype("str").str.fullmatch(r"0|[1-9][0-9]{0,14}").all())


def _are_grouped_codes(figures: pd.Series, digits: pd.Series) -> bool:
    """Whether they are like 10.100.200.123: with no decimals, and the same count of marks or very many."""
    marks = figures.str.count("[.,]")
    is_one_shape = marks.nunique() == 1 and marks.iat[0] > (0 if speaks_of_a_code(figures.name) else 1)
    return not digits.str.contains(".", regex=False).any() and (is_one_shape or marks.max() >= 3)


def is_surely_numbers(column: pd.Series) -> bool:
    """Whether a column that the plan did not read is one of numbers. A few words may stand among them.

    A leading zero keeps it as text, and so do two cells that would become equal, as "1.10" and "1.1".
    """
    if column.dtype != object and not isinstance(column.dtype, pd.StringDtype):
        return False
    if _has_stored_numbers(column) or _are_counts(column):
        return True
    text = column.astype("str").fillna("").str.strip()
    is_figure = text.str.contains(r"\d").to_numpy()
    figures = text[is_figure]
    if 2 * len(figures) <= (text != "").sum() or not figures.str.fullmatch(_PLAIN_FIGURE).all():
        return False
    digits = plain_digits(column)[is_figure]
    if digits.isna().any() or _are_grouped_codes(figures, digits):
        return False
    numbers = digits.astype(float)
    shown = {float(f"{value:.{_MAX_DIGITS}g}") for value in numbers.unique()}
    return bool(numbers.abs().max() < 10**_MAX_DIGITS) and len(shown) == column[is_figure].nunique()


def _digits(column: pd.Series, was_read: bool) -> tuple[pd.Series, pd.Series]:
    """`plain_digits`, and the text for the other cells. A placeholder that was left out gets brackets."""
    text = column.astype("str")
    digits = text if _are_counts(column) else plain_digits(column)
    if not was_read:
        return digits, text
    is_placeholder = read_numbers(column).is_placeholder
    return digits.mask(is_placeholder), text.mask(is_placeholder, "[" + text + "]")


def with_numbers(column: pd.Series, was_read: bool = False) -> pd.Series:
    """The column for a workbook: with numbers as numbers, if the plan read it so or it surely has them."""
    if not was_read and not is_surely_numbers(column):
        return column
    digits, text = _digits(column, was_read)
    return digits.astype(float).astype(object).where(digits.notna(), text.astype(object))


def with_decimal_mark(column: pd.Series, brazilian: bool, was_read: bool = False) -> pd.Series:
    """A column of numbers as text with no thousands marks, and with decimal commas or decimal points."""
    digits, text = _digits(column, was_read)
    if brazilian:
        digits = digits.str.replace(".", ",")
    elif decimal_mark_shown(digits) is None:  # a fourth decimal keeps 1.125 from being read back as 1125
        digits = digits.mask(digits.str.fullmatch(TWO_WAYS), digits + "0")
    return digits.fillna(text)


def stored_as_text(column: pd.Series, brazilian: bool = False) -> pd.Series:
    """A column for a text file for programs: unchanged, unless it has stored numbers with two readings."""
    return with_decimal_mark(column, brazilian) if _has_stored_numbers(column) else column


def stored_as_numbers(column: pd.Series) -> pd.Series:
    """A column for JSON: unchanged, unless it has stored numbers with two readings."""
    return with_numbers(column) if _has_stored_numbers(column) else column
