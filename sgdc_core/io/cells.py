"""Text that a spreadsheet must not run."""

import pandas as pd

_FORMULA_START = r"'*[=+\-@\t\r]"
_NEGATIVE_NUMBER = r"-\d+(?:[.,]\d+)?"


def guard_formulas(text: pd.Series) -> pd.Series:
    """Put an apostrophe before text that a spreadsheet would run. Negative numbers stay numbers."""
    is_formula = text.str.match(_FORMULA_START) & ~text.str.fullmatch(_NEGATIVE_NUMBER)
    return text.mask(is_formula, "'" + text)


def unguard_formulas(text: pd.Series) -> pd.Series:
    """Take off the apostrophe that `guard_formulas` put on."""
    is_guarded = text.str.match("'" + _FORMULA_START)
    return text.mask(is_guarded, text.str.slice(1))
