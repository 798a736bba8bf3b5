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


def budget_csv(site: pd.Series, trace: Trace, setup: Setup, lang: str) -> bytes:
    """The budget as CSV: a row for each line, then the site and the settings.

    In Portuguese it has Excel's Brazilian dialect.
    """
    text = CORE_TEXTS.in_language(lang)

    def cell(value: object) -> str | None:
        if not isinstance(value, float):
            return None if value is None else str(value)
        figure = f"{round(value, 5) + 0:.10g}" if math.isfinite(value) else ""  # adding zero turns −0 into 0
        return figure.replace(".", ",") if lang == "pt" else figure

    rows = []
    for name, values in budget_values(trace).items():
        cells = [cell(values.get(column)) for column in BUDGET_COLUMNS]
        rows.append([name, text(f"line.{name}"), LINES[name].unit, *cells, LINES[name].formula])
    position = site[["lat_deg", "lon_deg", "altitude_m", "beam_id"]]
    about = {"name": title(site, lang), **position, **settings_used(setup)}
    rows += [[name, cell(value), *[None] * (len(rows[0]) - 2)] for name, value in about.items()]
    table = pd.DataFrame(rows, columns=["line", "label", "unit", *BUDGET_COLUMNS, "formula"], dtype="str")
    csv = (
        table.fillna("")
        .apply(guard_formulas)
        .to_csv(sep=";" if lang == "pt" else ",", index=False, lineterminator="\r\n")
    )
    return csv.encode("utf-8-sig")
