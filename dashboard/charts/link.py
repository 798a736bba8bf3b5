"""Charts of one site's link."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dashboard.charts.base import availability_axis, figure, line, with_target
from dashboard.i18n import num, t
from sgdc_core.budget.link import Budget, Link
from sgdc_core.propagation.p618 import MAX_PERCENT, MIN_PERCENT
from sgdc_core.satellite.modcods import Direction
from sgdc_core.scenario import outage_pct
from sgdc_core.study.spectrum import BANDS_GHZ
from sgdc_core.words import palette

# These lines are of the order of 200 dB and would flatten the rest, so the waterfall starts from their sum.
_IDEAL_LINES = ("eirp", "path_loss", "gt", "boltzmann", "bandwidth")


def _steps_db(budget: Budget) -> dict[str, float]:
    """The waterfall's bars by name: the ideal link, each line that changes it, and the C/(N+I)."""
    lines = {name: np.asarray(value).item() for name, value in budget.lines.items()}
    steps = {"ideal": sum(lines[name] for name in _IDEAL_LINES)}
    for name, value in lines.items():
        if name not in _IDEAL_LINES:
            steps[name] = value
    steps["interference"] = (budget.cnir_db - budget.cn_db).item()
    steps["cnir"] = budget.cnir_db.item()
    return steps


def waterfall(budget: Budget) -> go.Figure:
    """One site's budget as steps from the ideal link to its C/(N+I)."""
    steps = _steps_db(budget)
    values = list(steps.values())
    changes = ["relative"] * (len(steps) - 2)
    bars = go.Waterfall(
        y=[t(f"line.{name}") for name in steps],
        x=values,
        orientation="h",
        measure=["absolute", *changes, "total"],
        text=[num(value, ".1f") for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
        decreasing={"marker": {"color": palette.SERIES[1]}},
        totals={"marker": {"color": palette.ACCENT}},
        connector={"line": {"color": palette.NEUTRAL, "width": 1}},
    )
    levels = [0.0, *np.cumsum(values[:-1])]
    lowest = np.nanmin(levels)
    highest = np.nanmax(levels)
    room = 0.16 * (highest - lowest)  # for the figures at the bars' ends
    ends = [lowest - room, highest + room]
    return figure([bars], t("axis.signal_db"), "", 260, yaxis_autorange="reversed", xaxis_range=ends)


def through_the_year(link: Link, direction: Direction) -> go.Figure:
    """A curve of the rate that is met or beaten for each share of the year."""
    percent = np.geomspace(MAX_PERCENT, MIN_PERCENT, 240)
    curve = line(percent, link.budget(direction, percent).mbps, "", palette.ACCENT, shape="hv")
    curve.update(fill="tozeroy", text=[num(100 - each, ".3f", "%") for each in percent], hoverinfo="text+y")
    drawing = figure(
        [curve],
        t("axis.share_of_year"),
        t("axis.beam_mbps" if direction == "forward" else "axis.terminal_mbps"),
        xaxis=availability_axis([5, 1, 0.1, 0.01, 0.001]),
    )
    return with_target(drawing, outage_pct(link.scenario))


def across_frequency(attenuation: pd.DataFrame) -> go.Figure:
    """A curve for each attenuation term against frequency, with each band's downlink and uplink shaded."""
    terms = ("atmosphere_db", "rain_db", "cloud_db", "gas_db", "scintillation_db")
    curves = []
    for term, color in zip(terms, palette.SERIES, strict=False):
        curves.append(line(attenuation.index, attenuation[term], t(f"label.{term}"), color))
    drawing = figure(curves, t("axis.frequency"), t("axis.attenuation"), 380, hovermode="x unified")
    for band, spans in BANDS_GHZ.items():
        for (low, high), arrow in zip(spans, "↓↑", strict=True):
            drawing.add_vrect(low, high, fillcolor=palette.NEUTRAL, opacity=0.2, line_color=palette.NEUTRAL)
            height = 1 if arrow == "↓" else 0.93
            drawing.add_annotation(
                x=(low + high) / 2, y=height, yref="paper", text=band + arrow, showarrow=False
            )
    return drawing
