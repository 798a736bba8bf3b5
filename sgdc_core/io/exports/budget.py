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
    names[names.index("cn") : names.index("cn")] = [name for name in back if name not in forward]
    return {name: (back | forward)[name] for name in names}


def budget_csv(site: pd.Series, link: Link, setup: Setup, lang: str) -> bytes:
    """A row for each line, then the site and the settings. In Portuguese it has Excel's Brazilian dialect."""
    text = CORE_TEXTS.in_language(lang)
    separator, mark = (";", ",") if lang == "pt" else (",", ".")

    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{round(value, 5) + 0:.10g}".replace(".", mark) if math.isfinite(value) else ""
        return "" if value is None else str(value)

    columns = {
        f"{direction}_{sky}": budget_lines(link, direction, percent)
        for direction in DIRECTIONS
        for sky, percent in (("clear", None), ("faded", outage_pct(link.scenario)))
    }
    rows = [["line", "label", "unit", *columns]]
    for name, line in _every_line(columns["forward_clear"], columns["return_clear"]).items():
        values = (cell(lines[name].value) if name in lines else "" for lines in columns.values())
        rows.append([name, text(f"line.{name}"), line.unit, *values])
    about = {
        "name": title(site, lang),
        **site[["lat_deg", "lon_deg", "altitude_m", "beam_id"]],
        **settings_used(setup),
    }
    rows += [[name, cell(value)] for name, value in about.items()]
    table = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype="str").fillna("").apply(guard_formulas)
    return table.to_csv(sep=separator, header=False, index=False, lineterminator="\r\n").encode("utf-8-sig")
