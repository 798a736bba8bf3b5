"""Both link budgets of the selected point."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts import link as charts
from dashboard.i18n import lang, num, t
from dashboard.panels.downloads import download, whole_file
from dashboard.work.results import Answer
from sgdc_core.arrays import to_db
from sgdc_core.budget.link import Link
from sgdc_core.io.exports.budget import budget_csv
from sgdc_core.satellite.modcods import DIRECTIONS, Direction
from sgdc_core.scenario import outage_pct
from sgdc_core.words.budget_lines import Line, budget_lines
from sgdc_core.words.verdict import title


def _cell(line: Line) -> str:
    """A budget line's value as text, with its unit."""
    if line.value is None or isinstance(line.value, str):
        return line.value or t("detail.no_mode")
    return num(line.value, line.spec, f" {line.unit}".rstrip())


def _row_style(line_name: str) -> str:
    if line_name in ("cn", "cnir", "rate"):
        return "strong"
    if line_name.startswith("part_"):
        return "part"
    return ""


def _budget(link: Link, direction: Direction) -> None:
    """Draw one direction's budget: a table for clear sky and rain, and a chart for rain."""
    percent = outage_pct(link.scenario)
    clear = budget_lines(link, direction, None)
    faded = budget_lines(link, direction, percent)
    heading = t(f"detail.{direction}")
    in_rain = t("detail.in_rain", target=link.scenario.availability_pct)
    st.subheader(heading)
    rows = [[t(f"line.{name}"), _cell(clear[name]), _cell(faded[name])] for name in clear]
    ui.table(["", t("sky.clear"), in_rain], rows, styles=[_row_style(name) for name in clear])
    st.caption(t("detail.waterfall"))
    waterfall = charts.waterfall(link.budget(direction, percent))
    ui.chart(waterfall, f"waterfall-{direction}", f"{heading} · {in_rain}", heading=False)


def _flux_delay_and_range(site: pd.Series, link: Link) -> None:
    flux = link.flux_density_dbw_m2().item()
    per_mhz = flux - to_db(link.forward_msym_s).item()
    with st.container(horizontal=True):
        st.metric(
            t("detail.flux"),
            num(flux, ".1f", " dBW/m²"),
            help=t("detail.flux_help", per_mhz=per_mhz),
            width=340,
        )
        st.metric(
            t("detail.delay"),
            num(link.round_trip_ms().item(), ".0f", " ms"),
            help=t("detail.delay_help"),
            width=260,
        )
        st.metric(t("detail.range"), num(site["range_km"], ",.0f", " km"), width=260)


def show_budgets(answer: Answer) -> None:
    """Draw both budgets side by side, under the button that downloads them."""
    site = answer.site
    link = answer.trace.link
    dish = num(100 * link.scenario.dish_m, ".0f", " cm")
    stem = ui.file_stem(t("named.budget"), title(site, lang()), dish)
    write = whole_file(lambda: budget_csv(site, link, answer.setup, lang()))
    download(t("detail.download"), f"{stem}.csv", write)
    for direction, column in zip(DIRECTIONS, st.columns(2, gap="large"), strict=True):
        with column:
            _budget(link, direction)
    st.caption(t("detail.margin", margin=link.scenario.margin_db))
    st.caption(t("detail.return_ratios"))
    _flux_delay_and_range(site, link)
