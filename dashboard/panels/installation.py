"""For the installer: where to point the dish, the signal to expect, and the sun outages."""

import datetime as dt

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.aiming import azimuth_drawing, elevation_drawing
from dashboard.i18n import lang, num, t
from dashboard.work.results import Answer
from dashboard.work.session import current
from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.language import UNKNOWN
from sgdc_core.sites.setup import FIRST_DATE, LAST_DATE


def _aim(site: pd.Series) -> None:
    """Draw the dish's azimuth and elevation, each as a picture over its number."""
    st.subheader(t("detail.aim"))
    with st.container(key="aiming"):
        with st.container(gap="xxsmall"):
            st.image(
                azimuth_drawing(site["azimuth_deg"], site["magnetic_azimuth_deg"]),
                width="stretch",
                alt=t("aim.from_above"),
            )
            st.metric(
                t("aim.compass"),
                num(site["magnetic_azimuth_deg"], ".1f", "°"),
                help=t("meaning.magnetic_azimuth_deg"),
            )
            ui.text(t("aim.true", azimuth=site["azimuth_deg"]), "quiet")
        with st.container(gap="xxsmall"):
            st.image(elevation_drawing(site["elevation_deg"]), width="stretch", alt=t("aim.from_the_side"))
            st.metric(
                t("answer.elevation"), num(site["elevation_deg"], ".1f", "°"), help=t("meaning.elevation_deg")
            )
            ui.text(t("aim.offset"), "quiet")
    if pd.isna(site["magnetic_azimuth_deg"]):
        st.caption(t("note.no_compass"))


def _signal(answer: Answer) -> None:
    """Draw the signal to expect in clear sky, and its range, if the place has one."""
    expected_db = answer.site["forward_clear_cnir_db"]
    if pd.isna(expected_db):
        return
    st.subheader(t("aim.signal"))
    st.metric(t("aim.esn0"), num(expected_db, ".1f", " dB"))
    moved_db = [effect.clear.cnir_db.item() for effect in answer.moved.values()]
    possible_db = [expected_db, *moved_db]
    dish_m = answer.setup.scenario.dish_m
    ui.text(t("aim.signal_about", dish=dish_m, low=min(possible_db), high=max(possible_db)), "quiet")


def _sun_outages(answer: Answer) -> None:
    """Draw the table of the next sun outages."""
    work = current()
    scenario = answer.setup.scenario
    st.subheader(t("detail.sun"))
    outages = next_sun_outages(work.point.lat_deg, work.point.lon_deg, scenario, work.setup.date)
    rows = []
    for start, peak, end in outages:
        minutes = (end - start).total_seconds() / 60
        rows.append([t("report.date", date=peak), f"{start:%H:%M}", f"{end:%H:%M}", num(minutes, ".1f")])
    header = [t(f"detail.sun_{name}") for name in ("day", "from", "to", "minutes")]
    ui.table(header, rows)
    offset = _utc_offset(outages[0].peak) if outages else UNKNOWN
    st.caption(t("detail.sun_about", dish=scenario.dish_m, offset=offset))


def _utc_offset(moment: dt.datetime) -> str:
    """The whole hours from UTC, such as "−03"."""
    return f"{moment:%z}"[:3].replace("-", "−")


def _date_choice() -> None:
    """Draw the box for the date from which sun outages are looked for."""
    work = current()

    def set_date(date: dt.date | None) -> None:
        work.date = None if date == dt.date.today() else date

    ui.bound(
        st.date_input,
        "date",
        work.setup.date,
        set_date,
        t("detail.date"),
        min_value=FIRST_DATE,
        max_value=LAST_DATE,
        format="DD/MM/YYYY" if lang() == "pt" else "YYYY-MM-DD",
        width=220,
    )


def show_installation(answer: Answer) -> None:
    """Draw where to point the dish and, beside that, the signal and the sun outages."""
    aim, rest = st.columns(2, gap="large")
    with aim:
        _aim(answer.site)
    with rest:
        _signal(answer)
        _sun_outages(answer)
        _date_choice()
