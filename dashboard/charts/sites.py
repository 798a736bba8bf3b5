"""Charts that compare cases, sites and scenarios."""

from html import escape
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dashboard.charts.base import figure, line
from dashboard.i18n import lang, num, t
from dashboard.work.results import site_plan
from dashboard.work.session import current
from sgdc_core.language import excerpt
from sgdc_core.words import palette
from sgdc_core.words.site_labels import shortened_apart, site_labels

MAX_BARS = 12


class Series(NamedTuple):
    """A value for each site, with the name and the colour that it has in a chart."""

    name: str
    color: str
    values: pd.Series


def _distribution(series: Series) -> go.Scatter:
    """A curve of the share of sites at or above each value, exact at up to 400 of the values."""
    ordered = np.sort(series.values.dropna().to_numpy())
    stride = len(ordered) // 400 + 1
    values = np.unique(np.append(ordered[::stride], ordered[-1:]))
    sites_below = np.searchsorted(ordered, values)
    share_pct = 100 * (1 - sites_below / max(len(ordered), 1))
    return line(values, share_pct, series.name, series.color, shape="vh")


def _site_names(results: pd.DataFrame) -> list[str]:
    """A short label for each site. They are escaped, since plotly reads a subset of HTML in a label."""
    labels = site_labels(site_plan(current()).listing, results.index.to_numpy(), lang())
    short_labels = shortened_apart(labels, lambda name: excerpt(name, 30))
    return [escape(label, quote=False) for label in short_labels]


def _site_bars(series: Series, rows: list[int], spec: str) -> go.Bar:
    return go.Bar(
        y=rows,
        x=series.values,
        orientation="h",
        name=series.name,
        marker={"color": series.color},
        text=[num(value, spec) for value in series.values],
        textposition="outside",
        cliponaxis=False,
        constraintext="none",
        hoverinfo="name+x",
    )


def compare(results: pd.DataFrame, series: list[Series], axis: str, spec: str = ",.0f") -> go.Figure:
    """A chart with bars for each site; for a long list, with the share of sites at or above each value."""
    has_legend = len(series) > 1
    if len(results) > MAX_BARS:
        curves = [_distribution(each) for each in series]
        return figure(curves, axis, t("axis.share_above"), showlegend=has_legend, yaxis_range=[0, 102])
    rows = list(range(len(results)))
    bars = [_site_bars(each, rows, spec) for each in series]
    sites_axis = {
        "tickvals": rows,
        "ticktext": _site_names(results),
        "range": [len(rows) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
    }
    row_height = 14 + 16 * max(len(series), 2)
    height = 110 + len(rows) * row_height
    drawing = figure(bars, axis, "", height, yaxis=sites_axis, margin_r=40, showlegend=has_legend)
    values = pd.concat([each.values for each in series])
    lowest = values.min()
    if lowest < 0:  # the figure at a negative bar's end must not reach the names
        highest = max(values.max(), 0)
        drawing.update_xaxes(range=[lowest - 0.16 * (highest - lowest), highest])
    return drawing


def of_cases(results: pd.DataFrame, cases: list[str], suffix: str) -> list[Series]:
    """A series for each of these cases, from the result column `case`_`suffix`."""
    return [Series(t(f"case.{case}"), palette.CASES[case], results[f"{case}_{suffix}"]) for case in cases]
