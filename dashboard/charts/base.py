"""The look that all charts share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.i18n import lang, num
from dashboard.work.session import current

_FONT_PX = 13


def scale() -> float:
    """How much larger than usual a chart's type is."""
    return 1.3 if current().view_state.is_presenting else 1


def figure(traces: list[Any], x_title: str, y_title: str, height: int = 320, **layout: Any) -> go.Figure:
    """A figure of these traces in the shared look, which `layout` adds to or overrides."""
    font = {"size": round(_FONT_PX * scale())}
    axis = {"automargin": True, "hoverformat": ",.4~r", "tickfont": font}
    drawing = go.Figure(
        traces,
        {
            "height": height,
            "margin": {"l": 0, "r": 10, "t": 10, "b": 0},
            "separators": ",." if lang() == "pt" else ".,",
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "traceorder": "normal",
                "font": font,
            },
            "dragmode": False,
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "font": font,
            "xaxis": axis | {"title": {"text": x_title, "standoff": 6, "font": font}},
            "yaxis": axis | {"title": {"text": y_title, "standoff": 12, "font": font}},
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
