"""One site's link budget as CSV."""

import math

import pandas as pd

from sgdc_core.budget.link import Link
from sgdc_core.io.cells import guard_formulas
from sgdc_core.io.exports.rows import settings_used
from sgdc_core.language import CORE_TEXTS
from sgdc_core.satellite.modcods import DIRECTIONS
from sgdc_core.scenario import outage_pct
from sgdc_core.sites.setup import Setup
from sgdc_core.words.budget_lines import Line, budget_lines
from sgdc_core.words.verdict import title


def _every_line(forward: dict[str, Line], back: dict[str, Line]) -> dict[str, Line]:
    """The lines of both directions. Those that only one has stand just above the C/N."""
    names = list(forward)
    cn_place = names.index("cn")
    only_back = [name for name in back if name not in forward]
    ordered = names[:cn_place] + only_back + names[cn_place:]
    lines = back | forward
    return {name: lines[name] for name in ordered}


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


def _budgets(link: Link) -> dict[str, dict[str, Line]]:
    """The lines of each direction, clear and faded, by the name of their column."""
    budgets = {}
    for direction in DIRECTIONS:
        budgets[f"{direction}_clear"] = budget_lines(link, direction, None)
        budgets[f"{direction}_faded"] = budget_lines(link, direction, outage_pct(link.scenario))
    return budgets


def budget_csv(site: pd.Series, link: Link, setup: Setup, lang: str) -> bytes:
    """The budget as CSV: a row for each line, then the site and the settings.

    In Portuguese it has Excel's Brazilian dialect.
    """
    text = CORE_TEXTS.in_language(lang)
    separator = ";" if lang == "pt" else ","
    decimal_mark = "," if lang == "pt" else "."

    budgets = _budgets(link)
    rows = [["line", "label", "unit", *budgets]]
    for name, line in _every_line(budgets["forward_clear"], budgets["return_clear"]).items():
        row = [name, text(f"line.{name}"), line.unit]
        for lines in budgets.values():
            row.append(_cell(lines[name].value, decimal_mark) if name in lines else "")
        rows.append(row)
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
