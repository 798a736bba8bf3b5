"""Charts of what the unknowns do to one site, and of its outage month by month."""

from collections import defaultdict
from collections.abc import Callable, Mapping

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


def _swings(own: float, results: Mapping[Move, float], axis: str, shown: Callable[[float], str]) -> go.Figure:
    """A bar for each unknown, from its lowest result to its highest, the longest first."""
    by_unknown: dict[str, dict[Move, float]] = defaultdict(dict)
    for move, value in results.items():
        by_unknown[move.unknown][move] = value
    ends = {
        unknown: (min(own, *each.values()), max(own, *each.values())) for unknown, each in by_unknown.items()
    }
    order = sorted(ends, key=lambda unknown: ends[unknown][0] - ends[unknown][1])
    spans = [ends[unknown] for unknown in order]
    trace = go.Bar(
        y=[t("detail.pointing" if unknown == POINTING else f"setting.{unknown}") for unknown in order],
        base=[low for low, _ in spans],
        x=[high - low for low, high in spans],
        orientation="h",
        marker={"color": palette.SKIES["clear"]},
        text=[
            t("detail.no_effect") if low == high else t("map.between", low=shown(low), high=shown(high))
            for low, high in spans
        ],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="text",
        hovertext=[
            "<br>".join(
                f"{shown(value)} {words(move_clause(move))}" for move, value in by_unknown[name].items()
            )
            for name in order
        ],
    )
    drawing = figure([trace], axis, "", 290, yaxis_autorange="reversed", margin_r=115, margin_t=22)
    return drawing.add_vline(own, line={"color": palette.ACCENT, "width": 2})


def availability_swings(site: pd.Series, moved: Mapping[Move, Effect], scenario: Scenario) -> go.Figure:
    """An availability under the model's range is drawn at its end."""
    floor_pct = 100 - MAX_PERCENT
    results = {
        move: np.nan_to_num(effect.availability_pct.item(), nan=floor_pct) for move, effect in moved.items()
    }
    own = np.nan_to_num(site["link_availability_pct"], nan=floor_pct)
    drawing = _swings(
        own,
        results,
        t("label.link_availability_pct"),
        lambda value: percent_text(value if value > floor_pct else np.nan, lang()),
    )
    target = scenario.availability_pct
    drawing.add_vline(target, line={"dash": "dot", "color": palette.OUTCOMES["below_target"]})
    drawing.add_annotation(
        x=target, y=1, yref="paper", yanchor="bottom", text=t("axis.target"), showarrow=False
    )
    low, high = min(target, own, *results.values()), max(target, own, *results.values())
    return drawing.update_xaxes(range=[low - 0.05 * (high - low), high + 0.02 * (high - low)])


def rate_swings(site: pd.Series, moved: Mapping[Move, Effect]) -> go.Figure:
    results = {move: effect.clear.mbps.item() for move, effect in moved.items()}
    drawing = _swings(
        site["forward_clear_mbps"], results, t("axis.beam_mbps"), lambda value: num(value, ",.0f")
    )
    return drawing.update_xaxes(rangemode="tozero")


def by_month(hours: FloatArray) -> go.Figure:
    trace = go.Bar(
        x=[t(f"month.{month}")[:3] for month in range(1, 13)],
        y=hours,
        marker={"color": palette.ACCENT},
        text=[num(each, ".1f") for each in hours],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure([trace], "", t("axis.hours_out"), 230, margin_t=20)
