"""The Terminal tab: the dish and amplifier to buy, where to point it, its signal, and the sun outages."""

import datetime as dt

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.aiming import azimuth_drawing, elevation_drawing
from dashboard.i18n import lang, num, t
from dashboard.work.results import Answer
from dashboard.work.session import current
from sgdc_core.budget.service import AMPLIFIERS_W, terminals
from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.language import UNKNOWN
from sgdc_core.sites.setup import FIRST_DATE, LAST_DATE
from sgdc_core.words.verdict import percent_text


def _choice_of_terminal(answer: Answer) -> None:
    """Draw a button for each dish and amplifier, with the share of the year that they achieve."""
    scenario = answer.setup.scenario
    st.subheader(t("terminal.title"), anchor=False)
    with st.container(key="terminals"):
        for heading in ("", *(num(power_w, unit=" W") for power_w in AMPLIFIERS_W)):
            ui.text(heading, "small strong")
        for dish_m, power_w, up_pct, meets_target in terminals(answer.trace.link):
            if power_w == AMPLIFIERS_W[0]:
                ui.text(num(dish_m, ".1f", " m"), "small strong")
            st.button(
                percent_text(up_pct, lang()) if up_pct >= 95 else "< 95%",
                key=f"terminal-{'meets' if meets_target else 'misses'}-{100 * dish_m:.0f}-{power_w:.0f}",
                icon=":material/check:" if meets_target else None,
                type="primary"
                if (dish_m, power_w) == (scenario.dish_m, scenario.tx_power_w)
                else "secondary",
                width="stretch",
                on_click=current().change,
                kwargs={"dish_m": dish_m, "tx_power_w": power_w},
            )
    ui.text(
        t("terminal.about", target=scenario.availability_pct, mbps=answer.site["return_clear_mbps"]), "quiet"
    )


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


def show_terminal(answer: Answer) -> None:
    """Draw the tab. A place with no link has only the angles and the sun outages."""
    if pd.notna(answer.site["forward_clear_mbps"]):
        _choice_of_terminal(answer)
    _aim(answer.site)
    _signal(answer)
    _sun_outages(answer)
    _date_choice()
