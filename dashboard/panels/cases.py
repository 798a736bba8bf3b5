"""The listed sites side by side: by case, as a modem sees them, and under two scenarios."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.plan import outcomes_side_by_side
from dashboard.charts.sites import MAX_BARS, Series, compare, of_cases
from dashboard.i18n import lang, num, t, words
from dashboard.panels.controls import label_with_unit
from dashboard.work import results as computed
from dashboard.work.visit import current
from sgdc_core.budget.cases import CASES
from sgdc_core.language import InputError, paragraph
from sgdc_core.planning import wording
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import SETTINGS, Scenario, with_typed_values
from sgdc_core.words import palette
from sgdc_core.words.display import setting_text

# The key of its heading, its series, its axis and its number format.
Plot = tuple[str, list[Series], str, str]


def _plots(results: pd.DataFrame, *plots: Plot) -> None:
    results = results[results["elevation_deg"] > 0]
    for start in range(0, len(plots), 2):
        for (name, series, axis, spec), column in zip(
            plots[start:], st.columns(2, gap="large"), strict=False
        ):
            with column:
                st.subheader(t(f"plot.{name}"))
                shown = [each._replace(values=each.values[results.index]) for each in series]
                ui.chart(compare(results, shown, axis, spec), f"plot-{name}")
    if len(results) > MAX_BARS:
        st.caption(t("comparison.distributions"))


def _study(plan: SitePlan) -> None:
    results = plan.links.results
    st.caption(t("comparison.study_about"))
    _plots(
        results,
        ("capacity", of_cases(results, list(CASES), "mbps"), t("axis.beam_mbps"), ",.0f"),
        ("cnir", of_cases(results, list(CASES), "cnir_db"), t("axis.cnir"), ".1f"),
    )


def _modem(plan: SitePlan) -> None:
    results = plan.links.results
    forward, back = (
        [
            Series(t(f"sky.{sky}"), color, results[f"{direction}_{sky}_mbps"])
            for sky, color in palette.SKIES.items()
        ]
        for direction in ("forward", "return")
    )
    _plots(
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


def _other_scenario() -> tuple[Scenario, list[str]]:
    """Scenario B: the current one with some fields changed."""
    scenario, shown = current().scenario, current().shown.comparison
    labels = {name: t(f"setting.{name}") for name in SETTINGS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fields = ui.field(
            st.multiselect,
            shown,
            "fields",
            t("comparison.fields"),
            options=list(labels),
            format_func=labels.get,
            placeholder=t("app.choose"),
            width=420,
        )
        typed = {}
        for name in fields:
            value = getattr(scenario, name)
            if name == "dish_m":
                value = 0.8 if value == 1.2 else 1.2
            default = value if isinstance(value, str) else num(value)
            typed[name] = ui.entry(
                st.text_input, shown.typed, name, default, f"B: {label_with_unit(name)}", width=230
            )
    return with_typed_values(scenario, typed, lang()), fields


def _scenarios(plan: SitePlan) -> None:
    try:
        other, fields = _other_scenario()
    except InputError as error:
        ui.notice("error", error.message)
        return
    sides = {}
    for letter, side in (("A", plan), ("B", computed.site_plan(current(), other))):
        name = ", ".join(setting_text(field, getattr(side.setup.scenario, field), lang()) for field in fields)
        sides[f"{letter}: {name}"] = side
    for (name, side), column in zip(sides.items(), st.columns(2, gap="large"), strict=True):
        with column:
            dishes = f" {t('plan.to_buy')}: {words(wording.dish_list(side.dishes))}." if side.dishes else ""
            details = paragraph(wording.capacity_sentences(side), lang()) + dishes
            ui.text(f"{name[0]}: {words(wording.headline(side))}", "strong")
            ui.text(details, "small")
    ui.chart(outcomes_side_by_side(sides), "plot-outcomes")

    def both(column: str) -> list[Series]:
        colors = palette.NEUTRAL, palette.ACCENT
        return [
            Series(name, color, side.links.results[column])
            for (name, side), color in zip(sides.items(), colors, strict=True)
        ]

    _plots(
        plan.links.results,
        ("outage", both("outage_hours"), t("axis.hours"), ",.1f"),
        ("forward_faded", both("forward_faded_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("forward_clear", both("forward_clear_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("return_faded", both("return_faded_mbps"), t("axis.terminal_mbps"), ".1f"),
    )


def show_comparison(plan: SitePlan) -> None:
    views = {"study": _study, "modem": _modem, "scenarios": _scenarios}
    views[ui.pick(current().shown.comparison, "view", "compare", list(views))](plan)
