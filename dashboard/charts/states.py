"""A map of the states, shaded by the share of their sites that a plan serves."""

from functools import cache

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import shapely

from dashboard.charts.base import figure
from dashboard.i18n import t
from sgdc_core.arrays import FloatArray
from sgdc_core.geo.places import state_outlines
from sgdc_core.report.story import Story
from sgdc_core.sites.listing import only_states

_SHADES = ("#F5C3A9", "#E8F5F0", "#BFE4D5", "#8FD0B6", "#52BA96")  # for none, and then four equal steps
_NO_SITE = "#88888822"
_INK = "#1c2733"
_STEPS_PCT = (1, 2, 5, 10, 15, 25)
# Where a state that is too small for its label has it, as a longitude and a latitude.
_BESIDE = {
    "RN": (-31.9, -5.0),
    "PB": (-31.5, -6.9),
    "PE": (-31.5, -8.7),
    "AL": (-32.4, -10.5),
    "SE": (-33.8, -12.3),
    "ES": (-36.4, -19.8),
    "RJ": (-38.6, -23.6),
    "SC": (-45.0, -27.6),
}
_MOVED = {"DF": (-46.3, -14.9), "GO": (-50.1, -17.2)}  # on land, but clear of one another


@cache
def _outline(uf: str) -> FloatArray:
    """The corners of a state's mainland."""
    mainland = max(shapely.get_parts(state_outlines()[uf]), key=shapely.area)
    return shapely.get_coordinates(mainland.simplify(0.08).exterior).round(2)


def _label_at(uf: str) -> tuple[float, float]:
    return (_BESIDE | _MOVED).get(uf) or state_outlines()[uf].centroid.coords[0]


def _area(ufs: list[str], color: str, name: str = "") -> go.Scatter:
    """Some states, filled with one colour."""
    x, y = np.vstack([part for uf in ufs for part in (_outline(uf), [[np.nan, np.nan]])]).T
    line = {"color": "white", "width": 0.8}
    style = {"mode": "lines", "fill": "toself", "fillcolor": color, "line": line, "hoverinfo": "skip"}
    return go.Scatter(x=x, y=y, name=name, showlegend=bool(name), **style)


def _labels(story: Story, shares: pd.Series, color: str | None) -> go.Scatter:
    """The states' labels. With no `color` they take the theme's."""
    x, y = np.reshape([_label_at(uf) for uf in shares.index], (-1, 2)).T
    return go.Scatter(
        x=x,
        y=y,
        mode="markers+text",
        marker={"size": 34, "opacity": 0},
        text=[f"{uf} {story.percent(share)}" for uf, share in shares.items()],
        textfont={"size": 11, "color": color},
        customdata=list(shares.index),
        hoverinfo="none",
        showlegend=False,
    )


def shares_by_state(story: Story) -> go.Figure:
    """The map. Each label is a point that has its state's UF as `customdata`, for a click."""
    shares = only_states(story.facts.states)["share"].dropna()
    step = next((pct for pct in _STEPS_PCT if 4 * pct >= 100 * shares.max()), _STEPS_PCT[-1])
    shades = np.ceil((100 * shares / step).round(9))
    names = [t("served_by.none"), t("served_by.up_to", high=step)]
    names += [t("served_by.between", low=step * shade, high=step * (shade + 1)) for shade in (1, 2, 3)]
    traces = [_area(list(state_outlines()), _NO_SITE)]
    for shade, of_shade in reversed(list(shades.groupby(shades.astype(int)))):
        traces.append(_area(list(of_shade.index), _SHADES[shade], names[shade]))
    is_beside = shares.index.isin(_BESIDE)
    traces += [_labels(story, shares[~is_beside], _INK), _labels(story, shares[is_beside], None)]
    layout = {
        "xaxis": {"visible": False, "range": [-74.5, -28]},
        "yaxis": {"visible": False, "range": [-34, 5.5], "scaleanchor": "x"},
        "legend": {"orientation": "v", "y": 0, "itemclick": False, "itemdoubleclick": False},
    }
    return figure(traces, "", "", 400, hoverdistance=60, margin_t=0, **layout)
