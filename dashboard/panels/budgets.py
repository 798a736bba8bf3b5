"""Both link budgets of the selected point."""

import streamlit as st

from dashboard import ui
from dashboard.charts import link as charts
from dashboard.i18n import lang, num, t
from dashboard.panels.downloads import download
from dashboard.work.results import Answer
from sgdc_core.arrays import to_db
from sgdc_core.budget.link import Link
from sgdc_core.io.exports.budget import budget_csv
from sgdc_core.satellite.modcods import DIRECTIONS, Direction
from sgdc_core.scenario import outage_pct
from sgdc_core.words.budget_lines import Line, budget_lines
from sgdc_core.words.verdict import title


def _cell(line: Line) -> str:
    if line.value is None or isinstance(line.value, str):
        return line.value or t("detail.no_mode")
    return num(line.value, line.spec, f" {line.unit}".rstrip())


def _direction(link: Link, direction: Direction) -> None:
    percent = outage_pct(link.scenario)
    clear, faded = (budget_lines(link, direction, share) for share in (None, percent))
    st.subheader(t(f"detail.{direction}"))
    ui.table(
        ["", t("sky.clear"), t("detail.in_rain", target=link.scenario.availability_pct)],
        [[t(f"line.{name}"), _cell(clear[name]), _cell(faded[name])] for name in clear],
        styles=[
            "strong" if name in ("cn", "cnir", "rate") else "part" if name.startswith("part_") else ""
            for name in clear
        ],
    )
    st.caption(t("detail.waterfall"))
    ui.chart(
        charts.waterfall(link.budget(direction, percent)),
        f"waterfall-{direction}",
        f"{t(f'detail.{direction}')} · {t('detail.in_rain', target=link.scenario.availability_pct)}",
        heading=False,
    )


def show_budgets(answer: Answer) -> None:
    site, link = answer.site, answer.trace.link
    download(
        t("detail.download"),
        ui.file_stem(t("named.budget"), title(site, lang()), num(100 * link.scenario.dish_m, ".0f", " cm"))
        + ".csv",
        "text/csv",
        lambda _: budget_csv(site, link, answer.setup, lang()),
    )
    for direction, column in zip(DIRECTIONS, st.columns(2, gap="large"), strict=True):
        with column:
            _direction(link, direction)
    st.caption(t("detail.margin", margin=link.scenario.margin_db))
    st.caption(t("detail.return_ratios"))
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
