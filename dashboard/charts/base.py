"""The look that all charts share."""

from html import escape
from typing import Any

import plotly.graph_objects as go

from dashboard.i18n import lang
from sgdc_core.language import excerpt


def figure(traces: list[Any], x_title: str, y_title: str, height: int = 320, **layout: Any) -> go.Figure:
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
    return drawing.update_layout(layout) if layout else drawing


def line(x: Any, y: Any, name: str, color: str, **style: Any) -> go.Scatter:
    return go.Scatter(x=x, y=y, name=name, mode="lines", line={"color": color, **style})


def safe(label: object) -> str:
    """A user's text as a chart label: plotly reads a subset of HTML."""
    return escape(excerpt(label, 24), quote=False)
