"""The chart of modems' readings against the prediction."""

from html import escape

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.base import figure, line
from dashboard.i18n import t, words
from sgdc_core.analysis.readings import Comparison
from sgdc_core.arrays import IntArray
from sgdc_core.words import palette
from sgdc_core.words.column_warnings import site_name

_MOST_DOTS = 2000  # of each kind: more would slow the page, and show nothing new
_PADDING_DB = 0.5


def _dots(comparison: Comparison, rows: IntArray, name: str, **marker: object) -> go.Scatter:
    """A dot for each of these sites, or for an even sample of them, which the legend then says."""
    if len(rows) > _MOST_DOTS:
        name = t("readings.sample", name=name, count=_MOST_DOTS, total=len(rows))
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_DOTS).astype(int)]
    names = comparison.readings.sites.listing.names
    return go.Scatter(
        x=comparison.predicted_db[rows],
        y=comparison.readings.measured_db[rows],
        text=[escape(words(site_name(names, row)), quote=False) for row in rows.tolist()],
        name=name,
        mode="markers",
        marker=marker,
        hovertemplate=f"%{{text}}<br>{t('readings.measured')}: %{{y:.1f}}"
        f"<br>{t('readings.predicted')}: %{{x:.1f}}<extra></extra>",
    )


def measured_against_predicted(comparison: Comparison) -> go.Figure:
    """The compared sites, with the line on which a reading equals its prediction."""
    compared = np.flatnonzero(comparison.is_compared)
    others = np.setdiff1d(compared, comparison.to_visit)
    predicted_db = comparison.predicted_db[compared]
    ends_db = [predicted_db.min() - _PADDING_DB, predicted_db.max() + _PADDING_DB]
    traces = [_dots(comparison, others, t("readings.sites"), color=palette.ACCENT, size=6, opacity=0.6)]
    if len(comparison.to_visit):
        color = palette.OUTCOMES["below_target"]
        name = t("readings.to_visit")
        traces.append(_dots(comparison, comparison.to_visit, name, color=color, size=10, symbol="x"))
    traces.append(line(ends_db, ends_db, t("readings.equal"), palette.NEUTRAL, dash="dot"))
    return figure(traces, t("readings.predicted"), t("readings.measured"), height=360)
