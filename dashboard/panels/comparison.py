"""The listed sites side by side: by case, as a modem sees them, and under two scenarios."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.sites import MAX_BARS, Series, compare, of_cases
from dashboard.i18n import lang, num, t
from dashboard.panels.controls import label_with_unit
from dashboard.work import results as computed
from dashboard.work.state import session
from sgdc_core.budget.cases import CASES
from sgdc_core.language import InputError
from sgdc_core.scenario import SETTINGS, Scenario, with_typed_values
from sgdc_core.words import palette
from sgdc_core.words.display import setting_text
from sgdc_core.words.verdict import outcomes

_TABLE_ROWS = 1000
_TABLE_COLUMNS = [
    *("name", "uf", "link_availability_pct", "min_dish_m", "forward_clear_mbps", "forward_faded_mbps"),
    *("return_clear_mbps", "return_faded_mbps", "elevation_deg", "fspl_db", "rain_db", "beam_id"),
    *("case1_mbps", "case2_mbps", "case3_mbps", "note"),
]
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


def _study(results: pd.DataFrame) -> None:
    st.caption(t("comparison.study_about"))
    _plots(
        results,
        ("capacity", of_cases(results, list(CASES), "mbps"), t("axis.beam_mbps"), ",.0f"),
        ("cnir", of_cases(results, list(CASES), "cnir_db"), t("axis.cnir"), ".1f"),
    )


def _modem(results: pd.DataFrame) -> None:
    forward = of_cases(results, ["forward_clear", "forward_faded"], "mbps")
    back = [
        each._replace(values=results[f"return_{sky}_mbps"])
        for each, sky in zip(forward, ("clear", "faded"), strict=True)
    ]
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
    current = session().scenario
    labels = {name: t(f"setting.{name}") for name in SETTINGS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fields = ui.remembered(
            st.multiselect,
            "changed_fields",
            ["dish_m"],
            t("comparison.fields"),
            options=list(labels),
            format_func=labels.get,
            placeholder=t("app.choose"),
            width=420,
        )
        typed = {}
        for name in fields:
            value = getattr(current, name)
            if name == "dish_m":
                value = 0.8 if value == 1.2 else 1.2
            default = value if isinstance(value, str) else num(value)
            typed[name] = ui.remembered(
                st.text_input, f"other-{name}", default, f"B: {label_with_unit(name)}", width=230
            )
    return with_typed_values(current, typed, lang()), fields


def _scenarios(results: pd.DataFrame) -> None:
    try:
        other, fields = _other_scenario()
    except InputError as error:
        ui.notice("error", error.message)
        return
    sides = {}
    for letter, scenario, table in (
        ("A", session().scenario, results),
        ("B", other, computed.at_sites(other).results),
    ):
        name = ", ".join(setting_text(field, getattr(scenario, field), lang()) for field in fields)
        sides[f"{letter}: {name}"] = table
    counts = [(outcomes(table) == "served").sum() for table in sides.values()]
    valid = (results["status"] != "invalid").sum()
    st.markdown(t("comparison.served", a=counts[0], b=counts[1], total=valid))

    def both(column: str) -> list[Series]:
        colors = palette.NEUTRAL, palette.ACCENT
        return [
            Series(name, color, table[column])
            for (name, table), color in zip(sides.items(), colors, strict=True)
        ]

    _plots(
        results,
        ("outage", both("outage_hours"), t("axis.hours"), ",.1f"),
        ("forward_faded", both("forward_faded_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("forward_clear", both("forward_clear_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("return_faded", both("return_faded_mbps"), t("axis.terminal_mbps"), ".1f"),
    )


def _table(results: pd.DataFrame) -> None:
    ui.grid(results[_TABLE_COLUMNS].head(_TABLE_ROWS))
    if len(results) > _TABLE_ROWS:
        st.caption(t("comparison.first_rows", count=_TABLE_ROWS))


def show_comparison(results: pd.DataFrame) -> None:
    views = {"study": _study, "modem": _modem, "scenarios": _scenarios, "table": _table}
    views[ui.pick("compare", list(views), "study")](results)
