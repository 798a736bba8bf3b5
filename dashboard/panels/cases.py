"""The chosen sites side by side: in the study's cases, and as a modem sees them."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.sites import MAX_BARS, Series, compare, of_cases
from dashboard.i18n import lang, t
from dashboard.work.session import current
from sgdc_core.budget.cases import CASES
from sgdc_core.report.story import Story
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.evaluate import without_lost_service
from sgdc_core.words import palette

# The key of its heading, its series, its axis and its number format.
Plot = tuple[str, list[Series], str, str]


def _plot(results: pd.DataFrame, plot: Plot) -> None:
    """Draw one chart, of only the sites in `results`."""
    name, series, axis, spec = plot
    narrowed = [each._replace(values=each.values[results.index]) for each in series]
    ui.chart(compare(results, narrowed, axis, spec), f"plot-{name}", t(f"plot.{name}"))


def plots(results: pd.DataFrame, *wanted: Plot) -> None:
    """Draw the charts two to a row, for the sites that have the satellite above their horizon."""
    in_sight = results[results["elevation_deg"] > 0]
    for start in range(0, len(wanted), 2):
        pair = wanted[start : start + 2]
        for plot, column in zip(pair, st.columns(2, gap="large"), strict=False):
            with column:
                _plot(in_sight, plot)
    if len(in_sight) > MAX_BARS:
        st.caption(t("comparison.distributions"))


def _study(results: pd.DataFrame) -> None:
    """Draw the capacity and the signal in each of the study's cases."""
    st.caption(t("comparison.study_about"))
    plots(
        results,
        ("capacity", of_cases(results, list(CASES), "mbps"), t("axis.beam_mbps"), ",.0f"),
        ("cnir", of_cases(results, list(CASES), "cnir_db"), t("axis.cnir"), ".1f"),
    )


def _rates_by_sky(results: pd.DataFrame, direction: str) -> list[Series]:
    series = []
    for sky, color in palette.SKIES.items():
        series.append(Series(t(f"sky.{sky}"), color, results[f"{direction}_{sky}_mbps"]))
    return series


def _modem(results: pd.DataFrame) -> None:
    """Draw what a modem sees: each direction's rate, the hours of outage and the rain fade."""
    outage = Series(t("plot.outage"), palette.ACCENT, results["outage_hours"])
    rain = Series(t("plot.rain"), palette.ACCENT, results["rain_db"])
    plots(
        results,
        ("forward", _rates_by_sky(results, "forward"), t("axis.beam_mbps"), ",.0f"),
        ("return", _rates_by_sky(results, "return"), t("axis.terminal_mbps"), ".1f"),
        ("outage", [outage], t("axis.hours"), ",.1f"),
        ("rain", [rain], t("label.rain_db"), ".1f"),
    )


def links_of(selection: Selection, slot: str = "own") -> pd.DataFrame:
    """The selected sites' results, with no service where a gateway is off. `slot` names their memo."""

    def compute() -> pd.DataFrame:
        with ui.progress("app.computing") as show:
            evaluation = selection.plan.evaluation(lang(), selection.rows, show)
            return without_lost_service(evaluation.results)

    return current().cached(f"{slot} links", (selection.plan, selection.mask.tobytes(), lang()), compute)


def show_cases(story: Story) -> None:
    """Draw the selected sites' charts, for the study's cases or for a modem as the user picks."""
    views = {"study": _study, "modem": _modem}
    name = ui.pick(current().view_state, "cases", "compare", list(views))
    draw = views[name]
    draw(links_of(story.selection))
