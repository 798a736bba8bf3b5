"""One site's link budget as CSV."""

import math

import pandas as pd

from sgdc_core.io.cells import guard_formulas
from sgdc_core.io.exports.rows import settings_used
from sgdc_core.language import CORE_TEXTS
from sgdc_core.sites.chain import Trace
from sgdc_core.sites.setup import Setup
from sgdc_core.words.budget_lines import BUDGET_COLUMNS, LINES, budget_values
from sgdc_core.words.verdict import title


def _cell(value: object, decimal_mark: str) -> str:
    """The value as text. None, NaN and infinities are empty."""
    if value is None:
        return ""
    if not isinstance(value, float):
        return str(value)
    if not math.isfinite(value):
        return ""
    rounded = round(value, 5) + 0  # adding zero turns −0 into 0
    return f"{rounded:.10g}".replace(".", decimal_mark)


def budget_csv(site: pd.Series, trace: Trace, setup: Setup, lang: str) -> bytes:
    """The budget as CSV: a row for each line, then the site and the settings.

    In Portuguese it has Excel's Brazilian dialect.
    """
    text = CORE_TEXTS.in_language(lang)
    separator = ";" if lang == "pt" else ","
    decimal_mark = "," if lang == "pt" else "."

    rows = [["line", "label", "unit", *BUDGET_COLUMNS, "formula"]]
    for name, values in budget_values(trace).items():
        cells = [_cell(values.get(column), decimal_mark) for column in BUDGET_COLUMNS]
        rows.append([name, text(f"line.{name}"), LINES[name].unit, *cells, LINES[name].formula])
    about = {
        "name": title(site, lang),
        **site[["lat_deg", "lon_deg", "altitude_m", "beam_id"]],
        **settings_used(setup),
    }
    rows += [[name, _cell(value, decimal_mark)] for name, value in about.items()]

    table = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype="str")
    table = table.fillna("").apply(guard_formulas)
    csv = table.to_csv(sep=separator, header=False, index=False, lineterminator="\r\n")
    return csv.encode("utf-8-sig")
