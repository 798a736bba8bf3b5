"""A site's two budgets, line by line, for the screen and for a file."""

from typing import NamedTuple

import numpy as np

from sgdc_core.budget.link import Link
from sgdc_core.satellite.modcods import Direction

_UNITS = {"eirp": "dBW", "gt": "dB/K", "boltzmann": "dB(Hz·K/W)", "bandwidth": "dBHz"}


class Line(NamedTuple):
    """One line of a budget: its value, its unit, and the format in which it is shown."""

    value: float | str | None
    unit: str = ""
    spec: str = ".2f"


def budget_lines(link: Link, direction: Direction, percent_time: float | None) -> dict[str, Line]:
    """The lines of one direction's budget, by name, for a link of one site.

    The sky is clear if `percent_time` is None. The lines named `part_…` split the atmosphere's line, and are
    not added again.
    """
    budget = link.budget(direction, percent_time)
    path = link.path(direction)
    fade = path.clear if percent_time is None else path.exceeded(percent_time)
    decibels = {}
    for name, value in budget.lines.items():
        decibels[name] = value
        if name == "atmosphere":
            decibels["part_gas"] = -fade.gas_db
            decibels["part_cloud"] = -fade.cloud_db
            decibels["part_rain"] = -fade.rain_db
            decibels["part_scintillation"] = -fade.scintillation_db
    decibels["cn"] = budget.cn_db
    decibels.update(budget.impairments)
    decibels["cnir"] = budget.cnir_db

    lines = {"frequency": Line(path.freq_ghz, "GHz", ".10g")}
    for name, value in decibels.items():
        lines[name] = Line(np.asarray(value).item(), _UNITS.get(name, "dB"))
    carriers = link.carriers.item() if direction == "forward" else 1
    return lines | {
        "modcod": Line(budget.modcod[0]),
        "threshold": Line(budget.threshold_db.item(), "dB"),
        "margin": Line((budget.cnir_db - budget.threshold_db).item(), "dB"),
        "carriers": Line(carriers, "", ".0f"),
        "symbol_rate": Line(np.asarray(budget.symbol_rate_msym_s).item(), "Msym/s", ".3g"),
        "efficiency": Line(budget.bits_per_symbol.item(), "", ".3f"),
        "overhead": Line(link.scenario.overhead_pct, "%", ".10g"),
        "rate": Line(budget.mbps.item(), "Mb/s", ",.1f"),
    }
