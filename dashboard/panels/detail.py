"""Detail on request for the selected point."""

import datetime as dt

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts import link as charts
from dashboard.i18n import lang, num, t
from dashboard.work.results import Answer
from dashboard.work.state import session
from sgdc_core.arrays import Floats, to_db
from sgdc_core.budget.link import Budget, forward_msym_s
from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.language import UNKNOWN
from sgdc_core.satellite.modcods import Direction
from sgdc_core.scenario import outage_pct
from sgdc_core.sites.chain import Trace
from sgdc_core.sites.setup import FIRST_DATE, LAST_DATE
from sgdc_core.study.spectrum import attenuation_by_frequency
from sgdc_core.words.verdict import outage_sentence, percent_text

_DIRECTIONS: tuple[Direction, ...] = ("forward", "return")
_UNITS = {"eirp": " dBW", "gt": " dB/K", "boltzmann": " dB(Hz·K/W)", "bandwidth": " dBHz"}


def _budget_column(budget: Budget, freq_ghz: float, carriers: float) -> dict[str, str]:
    def cell(value: Floats, spec: str, unit: str = "") -> str:
        return num(np.asarray(value).item(), spec, unit)

    decibels = budget.lines | {"cn": budget.cn_db} | budget.impairments | {"cnir": budget.cnir_db}
    return {
        "frequency": num(freq_ghz, unit=" GHz"),
        **{name: cell(value, ".2f", _UNITS.get(name, " dB")) for name, value in decibels.items()},
        "modcod": budget.modcod[0] or t("detail.no_mode"),
        "threshold": cell(budget.threshold_db, ".2f", " dB"),
        "margin": cell(budget.cnir_db - budget.threshold_db, ".2f", " dB"),
        "symbol_rate": f"{num(carriers)} × {cell(budget.symbol_rate_msym_s, '.3g', ' Msym/s')}",
        "efficiency": cell(budget.bits_per_symbol, ".3f"),
        "rate": cell(budget.mbps, ",.1f", " Mb/s"),
    }


def _budgets(site: pd.Series, state: Trace) -> None:
    link = state.link
    for direction, column in zip(_DIRECTIONS, st.columns(2, gap="large"), strict=True):
        budgets = link.budget(direction), link.budget(direction, outage_pct(link.scenario))
        carriers = link.carriers.item() if direction == "forward" else 1
        clear, faded = (_budget_column(budget, link.path(direction).freq_ghz, carriers) for budget in budgets)
        with column:
            st.subheader(t(f"detail.{direction}"))
            ui.table(
                ["", t("sky.clear"), t("detail.in_rain", target=link.scenario.availability_pct)],
                [[t(f"line.{name}"), clear[name], faded[name]] for name in clear],
                strong=tuple(map(list(clear).index, ("cn", "cnir", "rate"))),
            )
            st.caption(t("detail.waterfall"))
            ui.chart(charts.waterfall(budgets[1]), f"waterfall-{direction}")
    st.caption(t("detail.margin", margin=link.scenario.margin_db))
    st.caption(t("detail.return_ratios"))
    flux = link.flux_density_dbw_m2().item()
    per_mhz = flux - to_db(forward_msym_s(link.scenario)).item()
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


def _year(site: pd.Series, state: Trace) -> None:
    availability = percent_text(site["link_availability_pct"], lang())
    ui.text(f"{t('detail.up', availability=availability)} {outage_sentence(site, lang())}")
    for direction, column in zip(_DIRECTIONS, st.columns(2, gap="large"), strict=True):
        with column:
            st.subheader(t(f"detail.{direction}"))
            ui.chart(charts.through_the_year(state.link, direction), f"year-{direction}")
    st.caption(t("detail.year_about"))


def _frequency(site: pd.Series, state: Trace) -> None:
    ui.chart(charts.across_frequency(attenuation_by_frequency(state)), "frequency")
    st.caption(t("detail.bands", target=state.link.scenario.availability_pct))


def _pointing(site: pd.Series, state: Trace) -> None:
    work = session()
    angles, sun = st.columns(2, gap="large")
    with angles:
        st.subheader(t("detail.aim"))
        with st.container(horizontal=True):
            for column in ("elevation_deg", "azimuth_deg", "magnetic_azimuth_deg"):
                label = t(f"label.{column}").removesuffix(" (°)")
                st.metric(label, num(site[column], ".1f", "°"), help=t(f"meaning.{column}"), width=165)
        if pd.isna(site["magnetic_azimuth_deg"]):
            st.caption(t("note.no_compass"))
        ui.bound(
            st.date_input,
            "date",
            work.setup.date,
            lambda date: setattr(work, "date", None if date == dt.date.today() else date),
            t("detail.date"),
            min_value=FIRST_DATE,
            max_value=LAST_DATE,
            format="DD/MM/YYYY" if lang() == "pt" else "YYYY-MM-DD",
            width=220,
        )
    with sun:
        st.subheader(t("detail.sun"))
        outages = next_sun_outages(
            work.point.lat_deg, work.point.lon_deg, state.link.scenario, work.setup.date
        )
        rows = [
            [
                t("report.date", date=peak),
                f"{start:%H:%M}",
                f"{end:%H:%M}",
                num((end - start).total_seconds() / 60, ".1f"),
            ]
            for start, peak, end in outages
        ]
        ui.table([t(f"detail.sun_{name}") for name in ("day", "from", "to", "minutes")], rows)
        offset = f"{outages[0].peak:%z}"[:3].replace("-", "−") if outages else UNKNOWN
        st.caption(t("detail.sun_about", dish=state.link.scenario.dish_m, offset=offset))


# Each view, and the column without which it has nothing to show.
_VIEWS = {
    "budgets": (_budgets, "forward_clear_mbps"),
    "year": (_year, "forward_clear_mbps"),
    "frequency": (_frequency, "rain_db"),
    "pointing": (_pointing, "azimuth_deg"),
}


def detail_choice() -> str | None:
    return ui.pick("more", list(_VIEWS), None)


def show_detail(answer: Answer, view: str | None) -> None:
    site, choices = answer.site, session().choices
    just_opened, choices["shown_detail"] = view != choices.get("shown_detail"), view
    if view is None:
        return
    show, needed = _VIEWS[view]
    with st.container(key="detail"):
        if pd.isna(site[needed]):
            ui.notice("info", f"{t('detail.unavailable')} {site['note']}")
        else:
            show(site, answer.trace())
    if just_opened:  # it is drawn under the map, out of sight
        ui.run_script("scroll_to", key="detail", view=view)
