"""Charts of a plan."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from dashboard.charts.base import figure, line
from dashboard.i18n import num, t
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette

# The room that a label on the curve takes, as shares of the chart's width and height.
_LABEL_WIDTH = 0.2
_LABEL_HEIGHT = 0.075


def outcomes_side_by_side(plans: Mapping[str, Selection]) -> go.Figure:
    """A bar for each named plan, divided by outcome."""
    stacks = []
    for outcome, color in palette.OUTCOMES.items():
        counts = [plan.counts.get(outcome, 0) for plan in plans.values()]
        if not any(counts):
            continue
        stack = go.Bar(
            y=list(plans),
            x=counts,
            orientation="h",
            name=t(f"outcome.{outcome}"),
            marker={"color": color},
            text=[num(count, ",") for count in counts],
            textangle=0,
            hoverinfo="name+text",
        )
        stacks.append(stack)
    layout = {"barmode": "stack", "showlegend": True, "uniformtext": {"mode": "hide", "minsize": 11}}
    return figure(stacks, "", "", 150, yaxis_autorange="reversed", xaxis_visible=False, **layout)


def _steps_to_label(curve: pd.DataFrame, today: float, steps: Sequence[float]) -> list[float]:
    """Those of the contentions whose labels on the curve keep clear of today's and of each other's."""
    across = curve["guaranteed_mbps"] / curve["guaranteed_mbps"].max()
    up = curve["sites"] / max(curve["sites"].max(), 1)

    def are_apart(step: float, other: float) -> bool:
        return abs(across[step] - across[other]) > _LABEL_WIDTH or abs(up[step] - up[other]) > _LABEL_HEIGHT

    labelled: list[float] = []
    for step in steps:
        if all(are_apart(step, other) for other in (today, *labelled)):
            labelled.append(step)
    return labelled


def sites_against_speed(curve: pd.DataFrame, today: float, steps: Sequence[float]) -> go.Figure:
    """A curve of the sites served against the guaranteed speed.

    `curve` is indexed by contention. `today` and `steps` are the contentions that are marked on it.
    """
    labelled = [today, *_steps_to_label(curve, today, steps)]

    def marked(contentions: Sequence[float], color: str, size: int, label: str = "") -> go.Scatter:
        points = curve.loc[list(contentions)]
        texts = []
        for contention, count in points["sites"].items():
            texts.append(label + num(count, ",") if contention in labelled else "")
        return go.Scatter(
            x=points["guaranteed_mbps"],
            y=points["sites"],
            mode="markers+text",
            marker={"color": color, "size": size},
            text=texts,
            textposition="top right",
            cliponaxis=False,
            hoverinfo="x+y",
        )

    traces = [
        line(curve["guaranteed_mbps"], curve["sites"], "", palette.ACCENT),
        marked(steps, palette.ACCENT, 9),
        marked([today], palette.NEUTRAL, 14, f"{t('axis.today')}: "),
    ]
    layout = {"showlegend": False, "xaxis_rangemode": "tozero", "yaxis_rangemode": "tozero", "margin_t": 24}
    if curve["sites"].max() <= 10:  # or the axis would step by fractions of a site
        layout["yaxis_dtick"] = 1
    return figure(traces, t("axis.guaranteed"), t("axis.served"), 290, yaxis_tickformat=",d", **layout)
