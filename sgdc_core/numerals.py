"""The one policy for reading a user's cells as numbers.

Cells stay text, so that codes and leading zeros come out as they went in. Most have only one reading. The
exceptions look like "1.250" or "1,250", whose mark may be for decimals or for thousands. For those, the
first of these that applies decides:

1. A cell that its file stored as a number is that number.
2. The column's other cells show which mark is the decimal one.
3. The rest of the file does.
4. Failing all that, it is read as Brazilians write: "1.250" is over a thousand.

Money, which has no third decimal, needs only the first.
What only the file knew, in 1 and 3, travels with the cell, as its class.
"""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, Floats

TWO_WAYS = r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}"  # a number that has two readings
ACCOUNTANTS_MINUS = r"^\(([\d.,]+)\)$|^([\d.,]+)-$"  # as in (1.5) and 1.5-
_CURRENCY_OR_PERCENT = r"(?i)^r\$\s*|\s*%$"
_SPACE_GROUPED = r"[-+]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?"
_WITH_DECIMAL_COMMA = r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?|,\d+)(?:[eE][-+]?\d{1,3})?"
_WITH_DECIMAL_POINT = r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d{1,3})?"
_CENSUS_OUTLIER = 88888
_PLACEHOLDERS = [int(digit * length) for digit in "89" for length in range(5, 10)]
_AMOUNT = re.compile(
    r"(?:r?\$|brl)?\s*(?P<figure>[-−+]?[\d.,\s]*\d(?:e[-+]?\d+)?)\s*(?P<word>[^\W\d]+)??\.?\s*"
    r"(?:(?:de )?rea(?:is|l)|brl|r\$)?\s*(?:(?:/|por|ao|per|a)\s*(?:m[eê]s|month)|mensais)?"
)
# Not one in thousands or millions, which may well have a third decimal.
_MONEY_HEADER = re.compile(r"(?i)^(?!.*\b(?:mil|mi\b|bi\b|bilh)).*(?:R\$|(?<![^\W_])(?:brl|reais)(?![^\W_]))")
_MULTIPLIERS = {
    "": 1,
    "k|mil|thousand": 1e3,
    "m|mi|mm|mn|milh[aã]o|milh[oõ]es|millions?": 1e6,
    "b|bi|bn|bilh[aã]o|bilh[oõ]es|billions?": 1e9,
}
_FAR_ABOVE = 10  # a placeholder is over this many times every real value


class StoredNumber(str):
    """The text of a cell that its file stored as a number, such as 1.125 in a workbook."""

    __slots__ = ()


class EnglishNumber(str):
    """The text of a number, such as "1,250", from a file that writes its decimals with a point."""

    __slots__ = ()


# By the names that stored lists give them.
ORIGINS: dict[str, type[str]] = {"stored": StoredNumber, "english": EnglishNumber}


class Reading(NamedTuple):
    """A column as numbers. Each field has an entry for each cell."""

    values: FloatArray  # NaN where there is no number
    is_guessed: BoolArray  # its mark could have been read the other way
    is_placeholder: BoolArray  # it stands for a missing value, as 88888 does in the school census
    is_unreadable: BoolArray  # it is filled, and is neither a number nor a placeholder
    factor: Floats = 1.0  # what the number as written was multiplied by, for its unit


def _bare(cells: pd.Series) -> pd.Series:
    """The cells as text, without a currency, a percent sign, or the spaces that group thousands."""
    text = cells.astype("str").fillna("").str.replace("[\xa0\u202f]", " ", regex=True).str.strip()
    text = text.str.replace("−", "-").str.replace(_CURRENCY_OR_PERCENT, "", regex=True)
    return text.mask(text.str.fullmatch(_SPACE_GROUPED), text.str.replace(" ", ""))


def _fits(text: pd.Series, form: str) -> pd.Series:
    return text.str.fullmatch(form.replace(r"\d", "[0-9]"))


def decimal_mark_shown(cells: pd.Series) -> str | None:
    """The decimal mark, "." or ",", that most cells with only one reading use; None if they do not tell."""
    text = _bare(cells)
    with_comma = _fits(text, _WITH_DECIMAL_COMMA)
    with_point = _fits(text, _WITH_DECIMAL_POINT)
    commas = (with_comma & ~with_point).sum()
    points = (with_point & ~with_comma).sum()
    if commas == points:
        return None
    return "." if points > commas else ","


def has_origin(cells: pd.Series, origin: type[str]) -> BoolArray:
    """Whether each cell is of one of `ORIGINS`."""
    if cells.dtype != object:
        return np.zeros(len(cells), dtype=bool)
    return np.array([isinstance(cell, origin) for cell in cells], dtype=bool)


def with_origin(cells: pd.Series, rows: list[int], origin: type[str]) -> pd.Series:
    """The same texts, with those at some places marked as one of `ORIGINS`."""
    if not rows:
        return cells
    marked = cells.to_numpy(dtype=object, copy=True)
    for row in rows:
        marked[row] = origin(marked[row])
    return pd.Series(marked, cells.index, dtype=object, name=cells.name)


def _is_stored(cells: pd.Series) -> BoolArray:
    """Whether each cell is a number by its type. A program's own table may mix those with text."""
    if cells.dtype != object:
        return np.zeros(len(cells), dtype=bool)
    return np.array([isinstance(cell, StoredNumber | float) for cell in cells], dtype=bool)


def plain_digits(cells: pd.Series, text: pd.Series | None = None) -> pd.Series:
    """Each number with a decimal point and no other mark, such as "1250.50"; missing where there is none.

    `text` stands in for the cells' own, for a caller that has taken units off them.
    """
    text = _bare(cells if text is None else text)
    with_comma = _fits(text, _WITH_DECIMAL_COMMA)
    with_point = _fits(text, _WITH_DECIMAL_POINT)
    is_two_ways = _fits(text, TWO_WAYS)
    takes_point = _is_stored(cells) | has_origin(cells, EnglishNumber)
    if is_two_ways.any() and decimal_mark_shown(text) == ".":
        takes_point[:] = True
    with_comma &= ~(is_two_ways & takes_point)
    digits = text.str.replace(",", "").where(with_point)
    digits = digits.mask(with_comma, text.str.replace(".", "").str.replace(",", "."))
    is_amount = _is_money(cells) & ~_is_stored(cells)
    if is_amount.any() and not pd.api.types.is_numeric_dtype(cells):
        amounts = cells[is_amount].astype("str").fillna("")
        digits[is_amount] = amounts.map({each: _amount_digits(each) for each in amounts.unique()}).to_numpy()
    return digits


def _placeholders(values: FloatArray, header: object) -> BoolArray:
    """Where a run of eights or nines stands far above all else, or is the school census's own mark."""
    is_a_run = np.isin(values, _PLACEHOLDERS)
    others = np.abs(values[~is_a_run & ~np.isnan(values)])
    stands_out = values > _FAR_ABOVE * (others.max() if len(others) else np.inf)
    is_a_census_count = str(header).upper().startswith("QT_")
    return is_a_run & (stands_out | (is_a_census_count & (values == _CENSUS_OUTLIER)))


def read_numbers(cells: pd.Series, text: pd.Series | None = None) -> Reading:
    """The column as numbers, and which cells a user should be told about. `text` is `plain_digits`'s."""
    if pd.api.types.is_numeric_dtype(cells):
        values = cells.to_numpy(dtype=float, na_value=np.nan)
        is_filled = ~np.isnan(values)
        is_guessed = np.zeros(len(cells), dtype=bool)
    else:
        values = plain_digits(cells, text).astype("float64[pyarrow]").to_numpy(float, na_value=np.nan)
        is_filled = (cells.astype("str").fillna("").str.strip() != "").to_numpy()
        is_two_ways = _fits(_bare(cells if text is None else text), TWO_WAYS).to_numpy()
        is_guessed = is_two_ways & ~_is_stored(cells)
    values = np.where(np.isfinite(values), values, np.nan)
    is_placeholder = _placeholders(values, cells.name)
    is_unreadable = is_filled & np.isnan(values)
    return Reading(np.where(is_placeholder, np.nan, values), is_guessed, is_placeholder, is_unreadable)


def numbers_in(cells: pd.Series) -> FloatArray:
    """The column's cells as numbers, with NaN where there is none."""
    return read_numbers(cells).values


def typed_number(text: str, column: pd.Series) -> float:
    """A number that was typed to compare with a column; NaN if it is none.

    One with two readings is read as the column's own cell with the same text, if there is one. Otherwise
    it has decimals only if the column has some, and writes them with that mark or with none of its own.
    """
    if _is_money(column).any():
        return parse_amount(text)
    if not re.fullmatch(TWO_WAYS, text):
        return float(numbers_in(pd.Series([text], dtype="str"))[0])
    values = numbers_in(column)
    same = values[(column.astype("str") == text).to_numpy()]
    if len(same):
        return float(same[0])
    has_fractions = (np.nan_to_num(values) % 1).any()
    is_for_thousands = not has_fractions or (decimal_mark_shown(column) == "," and "." in text)
    return float(re.sub("[.,]", "" if is_for_thousands else ".", text))


def speaks_of_a_code(header: object) -> bool:
    """Whether a header says that its figures identify something, as "NumEstacao" and "Processo" do."""
    return bool(re.match(r"(?i)(?:c[oó]d|co_|cd_|id|n[uú]m(?!.*\bde\b)|processo|protocolo|cep)", str(header)))


def are_codes(cells: pd.Series) -> bool:
    """Whether a column's digits are codes: some have leading zeros, or all are long and of one length."""
    distinct = pd.Series(cells.dropna().astype("str").unique(), dtype="str").str.strip()
    digits = distinct[distinct.str.fullmatch(r"\d+")]
    lengths = digits.str.len()
    return bool(digits.str.match(r"0\d").any() or (len(digits) > 20 and lengths.min() == lengths.max() >= 6))


def is_a_quantity(cells: pd.Series) -> bool:
    """Whether most cells are numbers, and they are not codes."""
    return not are_codes(cells) and 2 * np.isfinite(numbers_in(cells)).sum() > len(cells)


def _amount_digits(text: str, lang: str | None = None) -> str | None:
    """An amount of money in plain digits, such as "1250.50"; None if the text is none."""
    match = _AMOUNT.fullmatch(text[:100].strip().lower())
    if match is None:
        return None
    figure = re.sub(r"\s", " ", match["figure"].strip()).replace("−", "-")
    word = match["word"] or ""
    if re.fullmatch(_SPACE_GROUPED, figure):
        figure = figure.replace(" ", "")
    if re.fullmatch(TWO_WAYS, figure):
        is_grouped = not word or figure[-4] == {"pt": ".", "en": ","}.get(lang or "")
        digits = re.sub("[.,]", "" if is_grouped else ".", figure)
    elif re.fullmatch(_WITH_DECIMAL_COMMA, figure, re.ASCII):
        digits = figure.replace(".", "").replace(",", ".")
    elif re.fullmatch(_WITH_DECIMAL_POINT, figure, re.ASCII):
        digits = figure.replace(",", "")
    else:
        return None
    factor = next((factor for words, factor in _MULTIPLIERS.items() if re.fullmatch(words, word)), None)
    return None if factor is None else digits if factor == 1 else f"{float(digits) * factor:.15g}"


def parse_amount(text: str, lang: str | None = None) -> float:
    """An amount of money as people write it, such as "R$ 1.861,00/mês", "1,5 milhão" or "100M"; NaN if none.

    Money has no third decimal, so "1,861" and "1.861" are both over a thousand. Before a word such as
    "million", the mark is the decimal one unless `lang` uses it for thousands.
    """
    return float(_amount_digits(text, lang) or "nan")


def _is_money(cells: pd.Series) -> pd.Series:
    """Whether each cell is an amount of money, by its column's header or by its own "R$"."""
    has_sign = cells.astype("str").fillna("").str.contains("R$", regex=False)
    return has_sign | bool(_MONEY_HEADER.search(str(cells.name)))


def cell_text(value: object) -> str:
    """A typed cell as text. A whole number, such as an IBGE code, has no decimal part."""
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, float) and str(value)[-4:-3] == ".":  # three decimals could pass for thousands
        return StoredNumber(value)
    return "" if value is None else str(value)
