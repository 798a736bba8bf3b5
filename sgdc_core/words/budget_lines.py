"""A site's two budgets, line by line, for the screen and for a file."""

from typing import NamedTuple

import numpy as np

from sgdc_core.budget.link import Link
from sgdc_core.satellite.modcods import Direction

_UNITS = {"eirp": "dBW", "gt": "dB/K", "boltzmann": "dB(Hz·K/W)", "bandwidth": "dBHz"}


class Line(NamedTuple):
    value: float | str | None
    unit: str = ""
    spec: str = ".2f"


def budget_lines(link: Link, direction: Direction, percent_time: float | None) -> dict[str, Line]:
    """For a link of one site. The lines named `part_…` split the atmosphere's, and are not added again."""
    budget, path = link.budget(direction, percent_time), link.path(direction)
    fade = path.clear if percent_time is None else path.exceeded(percent_time)
    decibels = {}
    for name, value in budget.lines.items():
        decibels[name] = value
        if name == "atmosphere":
            decibels |= {
                f"part_{part}": -getattr(fade, f"{part}_db")
                for part in ("gas", "cloud", "rain", "scintillation")
            }
    decibels |= {"cn": budget.cn_db} | budget.impairments | {"cnir": budget.cnir_db}
    return {
        "frequency": Line(path.freq_ghz, "GHz", ".10g"),
        **{name: Line(np.asarray(value).item(), _UNITS.get(name, "dB")) for name, value in decibels.items()},
        "modcod": Line(budget.modcod[0]),
        "threshold": Line(budget.threshold_db.item(), "dB"),
        "margin": Line((budget.cnir_db - budget.threshold_db).item(), "dB"),
        "carriers": Line(link.carriers.item() if direction == "forward" else 1, "", ".0f"),
        "symbol_rate": Line(np.asarray(budget.symbol_rate_msym_s).item(), "Msym/s", ".3g"),
        "efficiency": Line(budget.bits_per_symbol.item(), "", ".3f"),
        "rate": Line(budget.mbps.item(), "Mb/s", ",.1f"),
    }
