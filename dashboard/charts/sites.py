"""Charts that compare cases, sites and scenarios."""

from html import escape
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dashboard.charts import base
from dashboard.charts.base import figure, line
from dashboard.i18n import lang, num, t
from dashboard.work.results import site_plan
from dashboard.work.visit import current
from sgdc_core.language import excerpt
from sgdc_core.words import palette
from sgdc_core.words.site_labels import shortened_apart, site_labels

MAX_BARS = 12


class Series(NamedTuple):
    name: str
    color: str
    values: pd.Series


def cases_at(site: pd.Series) -> go.Figure:
    """The study's three cases."""
    mbps = [site[f"{case}_mbps"] for case in palette.CASES]
    return base.bars(
        [t(f"case.{case}") for case in palette.CASES], mbps, list(palette.CASES.values()), " Mb/s"
    )


def _distribution(series: Series) -> go.Scatter:
    """The share of sites at or above each value, exact at up to 400 of the values."""
    ordered = np.sort(series.values.dropna().to_numpy())
    values = np.unique(np.append(ordered[:: len(ordered) // 400 + 1], ordered[-1:]))
    share_pct = 100 * (1 - np.searchsorted(ordered, values) / max(len(ordered), 1))
    return line(values, share_pct, series.name, series.color, shape="vh")


def compare(results: pd.DataFrame, series: list[Series], axis: str, spec: str = ",.0f") -> go.Figure:
    """Bars for each site; for a long list, the share of sites at or above each value."""
    if len(results) > MAX_BARS:
        curves = [_distribution(each) for each in series]
        return figure(curves, axis, t("axis.share_above"), showlegend=len(series) > 1, yaxis_range=[0, 102])
    rows = list(range(len(results)))
    labels = site_labels(site_plan(current()).listing, results.index.to_numpy(), lang())
    # Plotly reads a subset of HTML in a label.
    names = [escape(name, quote=False) for name in shortened_apart(labels, lambda name: excerpt(name, 30))]
    bars = [
        go.Bar(
            y=rows,
            x=each.values,
            orientation="h",
            name=each.name,
            marker={"color": each.color},
            text=[num(value, spec) for value in each.values],
            textposition="outside",
            cliponaxis=False,
            constraintext="none",
            hoverinfo="name+x",
        )
        for each in series
    ]
    sites_axis = {
        "tickvals": rows,
        "ticktext": names,
        "range": [len(rows) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
    }
    height = 110 + len(rows) * (14 + 16 * max(len(series), 2))
    drawing = figure(bars, axis, "", height, yaxis=sites_axis, margin_r=40, showlegend=len(series) > 1)
    values = pd.concat([each.values for each in series])
    if values.min() < 0:  # the figure at a negative bar's end must not reach the names
        highest = max(values.max(), 0)
        drawing.update_xaxes(range=[values.min() - 0.16 * (highest - values.min()), highest])
    return drawing


def of_cases(results: pd.DataFrame, cases: list[str], suffix: str) -> list[Series]:
    return [Series(t(f"case.{case}"), palette.CASES[case], results[f"{case}_{suffix}"]) for case in cases]
