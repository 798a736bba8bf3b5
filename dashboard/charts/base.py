"""The look that all charts share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.i18n import lang, num, t
from sgdc_core.words import palette


def figure(traces: list[Any], x_title: str, y_title: str, height: int = 320, **layout: Any) -> go.Figure:
    """A figure of these traces in the shared look, which `layout` adds to or overrides."""
    drawing = go.Figure(
        traces,
        {
            "height": height,
            "margin": {"l": 0, "r": 10, "t": 10, "b": 0},
            "separators": ",." if lang() == "pt" else ".,",
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
            "dragmode": False,
            "xaxis": {"title": {"text": x_title, "standoff": 6}, "automargin": True, "hoverformat": ",.4~r"},
            "yaxis": {"title": {"text": y_title, "standoff": 12}, "automargin": True, "hoverformat": ",.4~r"},
        },
    )
    if layout:
        drawing.update_layout(layout)
    return drawing


def line(x: Any, y: Any, name: str, color: str, **style: Any) -> go.Scatter:
    """A curve without markers. `style` has plotly's options for its line."""
    return go.Scatter(x=x, y=y, name=name, mode="lines", line={"color": color, **style})


def bars(
    labels: Sequence[str],
    values: Sequence[float],
    colors: Sequence[str] | str,
    unit: str = "",
    spec: str = ",.0f",
) -> go.Figure:
    """A few bars that carry their own figures, and so need no axis."""
    trace = go.Bar(
        x=list(values),
        y=list(labels),
        orientation="h",
        marker={"color": colors},
        text=[num(value, spec, unit) for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    longest = np.nanmax([*values, 1e-9])
    x_axis = {"visible": False, "range": [0, 1.25 * longest]}
    y_axis = {"autorange": "reversed", "type": "category", "ticklabelstandoff": 6}
    height = 12 + 30 * len(values)
    return figure([trace], "", "", height, xaxis=x_axis, yaxis=y_axis, margin_t=4)


def availability_axis(ticks_pct: Sequence[float]) -> dict[str, Any]:
    """A logarithmic axis of outage time, labelled with the availability that each tick leaves."""
    labels = [num(100 - percent) for percent in ticks_pct]
    return {"type": "log", "autorange": "reversed", "tickvals": list(ticks_pct), "ticktext": labels}


def with_target(drawing: go.Figure, outage_pct: float) -> go.Figure:
    """Mark the availability target on a logarithmic axis of outage time."""
    drawing.add_vline(outage_pct, line={"dash": "dot", "color": palette.NEUTRAL})
    return drawing.add_annotation(
        x=np.log10(outage_pct), y=1, yref="paper", text=t("axis.target"), showarrow=False, xanchor="left"
    )
