"""Single values as text, and text that a spreadsheet must not run."""

import pandas as pd

from sgdc_core.numerals import StoredNumber

_FORMULA_START = r"'*[=+\-@\t\r]"
_NEGATIVE_NUMBER = r"-\d+(?:[.,]\d+)?"


def cell_text(value: object) -> str:
    """A typed cell as text. A whole number, such as an IBGE code, has no decimal part."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, float) and str(value)[-4:-3] == ".":  # three decimals could pass for thousands
        return StoredNumber(value)
    if isinstance(value, str):
        return value
    return "" if value is None else str(value)


def guard_formulas(text: pd.Series) -> pd.Series:
    """Put an apostrophe before text that a spreadsheet would run. Negative numbers stay numbers."""
    is_formula = text.str.match(_FORMULA_START) & ~text.str.fullmatch(_NEGATIVE_NUMBER)
    return text.mask(is_formula, "'" + text)


def unguard_formulas(text: pd.Series) -> pd.Series:
    """Take off the apostrophe that `guard_formulas` put on."""
    is_guarded = text.str.match("'" + _FORMULA_START)
    return text.mask(is_guarded, text.str.slice(1))
