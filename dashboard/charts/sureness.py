"""Charts of what the unknowns do to one site, and of its outage month by month."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dashboard.charts.base import figure
from dashboard.i18n import lang, num, t, words
from sgdc_core.arrays import FloatArray
from sgdc_core.propagation.p618 import MAX_PERCENT
from sgdc_core.scenario import Scenario
from sgdc_core.sites.ranges import POINTING, Effect, Move
from sgdc_core.words import palette
from sgdc_core.words.sureness import move_clause
from sgdc_core.words.verdict import percent_text


class _Swing(NamedTuple):
    """How far one unknown can take a result."""

    label: str
    low: float
    high: float
    results: dict[Move, float]


def _swings(own: float, results: Mapping[Move, float]) -> list[_Swing]:
    """Each unknown's swing, the widest first. Each includes `own`, the result with nothing moved."""
    by_unknown: dict[str, dict[Move, float]] = defaultdict(dict)
    for move, value in results.items():
        by_unknown[move.unknown][move] = value
    swings = []
    for unknown, its_results in by_unknown.items():
        label = t("detail.pointing" if unknown == POINTING else f"setting.{unknown}")
        values = [own, *its_results.values()]
        swings.append(_Swing(label, min(values), max(values), its_results))
    return sorted(swings, key=lambda swing: swing.low - swing.high)


def _span_text(swing: _Swing, as_text: Callable[[float], str]) -> str:
    if swing.low == swing.high:
        return t("detail.no_effect")
    return t("map.between", low=as_text(swing.low), high=as_text(swing.high))


def _hover_text(swing: _Swing, as_text: Callable[[float], str]) -> str:
    lines = [f"{as_text(value)} {words(move_clause(move))}" for move, value in swing.results.items()]
    return "<br>".join(lines)


def _swings_chart(
    own: float, results: Mapping[Move, float], axis: str, as_text: Callable[[float], str]
) -> go.Figure:
    """A bar for each unknown, from its lowest result to its highest, the longest first."""
    swings = _swings(own, results)
    trace = go.Bar(
        y=[f"{swing.label}<br><b>{_span_text(swing, as_text)}</b>" for swing in swings],
        base=[swing.low for swing in swings],
        x=[swing.high - swing.low for swing in swings],
        orientation="h",
        marker={"color": palette.SKIES["clear"]},
        hoverinfo="text",
        hovertext=[_hover_text(swing, as_text) for swing in swings],
    )
    drawing = figure([trace], axis, "", 70 + 38 * len(swings), yaxis_autorange="reversed", margin_t=22)
    return drawing.add_vline(own, line={"color": palette.ACCENT, "width": 2})


def availability_swings(site: pd.Series, moved: Mapping[Move, Effect], scenario: Scenario) -> go.Figure:
    """A bar for what each unknown does to the availability.

    An availability under the model's range is drawn at that range's end.
    """
    floor_pct = 100 - MAX_PERCENT

    def as_text(value: float) -> str:
        return percent_text(value if value > floor_pct else np.nan, lang())

    results = {}
    for move, effect in moved.items():
        results[move] = np.nan_to_num(effect.availability_pct.item(), nan=floor_pct)
    own = np.nan_to_num(site["link_availability_pct"], nan=floor_pct)
    drawing = _swings_chart(own, results, t("label.link_availability_pct"), as_text)
    target = scenario.availability_pct
    drawing.add_vline(target, line={"dash": "dot", "color": palette.OUTCOMES["below_target"]})
    drawing.add_annotation(
        x=target, y=1, yref="paper", yanchor="bottom", text=t("axis.target"), showarrow=False
    )
    low = min(target, own, *results.values())
    high = max(target, own, *results.values())
    span = high - low
    return drawing.update_xaxes(range=[low - 0.05 * span, high + 0.02 * span])


def rate_swings(site: pd.Series, moved: Mapping[Move, Effect]) -> go.Figure:
    """A bar for what each unknown does to the beam's rate in clear sky."""
    own = site["forward_clear_mbps"]
    results = {move: effect.clear.mbps.item() for move, effect in moved.items()}
    drawing = _swings_chart(own, results, t("axis.beam_mbps"), lambda value: num(value, ",.0f"))
    return drawing.update_xaxes(rangemode="tozero")


def by_month(hours: FloatArray) -> go.Figure:
    """A bar for each month's hours of outage, from January."""
    trace = go.Bar(
        x=[t(f"month.{month}")[:3] for month in range(1, 13)],
        y=hours,
        marker={"color": palette.ACCENT},
        text=[num(each, ".1f" if each < 10 else ".0f") for each in hours],
        textposition="outside",
        textfont={"size": 13},
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure([trace], "", "", 170, margin_t=20, yaxis_visible=False, xaxis_tickangle=0)
