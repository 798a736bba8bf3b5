"""The chosen sites side by side: in the study's cases, and as a modem sees them."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.sites import MAX_BARS, Series, compare, of_cases
from dashboard.i18n import lang, t
from dashboard.work.visit import current
from sgdc_core.budget.cases import CASES
from sgdc_core.report.story import Story
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.evaluate import as_delivered
from sgdc_core.words import palette

# The key of its heading, its series, its axis and its number format.
Plot = tuple[str, list[Series], str, str]


def plots(results: pd.DataFrame, *wanted: Plot) -> None:
    results = results[results["elevation_deg"] > 0]
    for start in range(0, len(wanted), 2):
        for (name, series, axis, spec), column in zip(
            wanted[start:], st.columns(2, gap="large"), strict=False
        ):
            with column:
                shown = [each._replace(values=each.values[results.index]) for each in series]
                ui.chart(compare(results, shown, axis, spec), f"plot-{name}", t(f"plot.{name}"))
    if len(results) > MAX_BARS:
        st.caption(t("comparison.distributions"))


def _study(results: pd.DataFrame) -> None:
    st.caption(t("comparison.study_about"))
    plots(
        results,
        ("capacity", of_cases(results, list(CASES), "mbps"), t("axis.beam_mbps"), ",.0f"),
        ("cnir", of_cases(results, list(CASES), "cnir_db"), t("axis.cnir"), ".1f"),
    )


def _modem(results: pd.DataFrame) -> None:
    forward, back = (
        [
            Series(t(f"sky.{sky}"), color, results[f"{direction}_{sky}_mbps"])
            for sky, color in palette.SKIES.items()
        ]
        for direction in ("forward", "return")
    )
    plots(
        results,
        ("forward", forward, t("axis.beam_mbps"), ",.0f"),
        ("return", back, t("axis.terminal_mbps"), ".1f"),
        (
            "outage",
            [Series(t("plot.outage"), palette.ACCENT, results["outage_hours"])],
            t("axis.hours"),
            ",.1f",
        ),
        ("rain", [Series(t("plot.rain"), palette.ACCENT, results["rain_db"])], t("label.rain_db"), ".1f"),
    )


def links_of(selection: Selection, slot: str = "own") -> pd.DataFrame:
    def compute() -> pd.DataFrame:
        with ui.progress("app.computing") as show:
            return as_delivered(selection.plan.evaluation(lang(), selection.rows, show).results)

    return current().memo(f"{slot} links", (selection.plan, selection.mask.tobytes(), lang()), compute)


def show_cases(story: Story) -> None:
    views = {"study": _study, "modem": _modem}
    views[ui.pick(current().view_state, "cases", "compare", list(views))](links_of(story.selection))
