"""The Rain tab: why the link fails, how often, in which months, and how other bands would fare."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.place import across_frequency
from dashboard.charts.sureness import by_month
from dashboard.i18n import lang, num, t, words
from dashboard.work.results import Answer
from dashboard.work.session import current
from sgdc_core.budget.seasons import outage_hours_by_month
from sgdc_core.language import paragraph
from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.study.spectrum import attenuation_by_frequency, compare_bands
from sgdc_core.words.band_sentences import bands_sentence
from sgdc_core.words.place_sentences import rain_that_drops, time_up, why_it_fails
from sgdc_core.words.sureness import single_year, wettest_months
from sgdc_core.words.verdict import worst_month


def _months(answer: Answer) -> None:
    """Draw how the hours of outage fall through the months."""
    site = answer.site
    hours = outage_hours_by_month(site["lat_deg"], site["lon_deg"], site["terminal_outage_pct"])
    if site["feed_outage_pct"]:  # which follows the gateway's own seasons
        gateway = answer.setup.satellite.gateway_table().loc[site["gateway"]]
        hours += outage_hours_by_month(gateway["lat_deg"], gateway["lon_deg"], site["feed_outage_pct"])
    ui.chart(by_month(hours), "months", t("detail.months"), hint=t("detail.months_about"))
    one_year = single_year(site["link_availability_pct"], answer.setup.scenario)
    ui.text(paragraph([wettest_months(hours), *worst_month(site, lang()), one_year], lang()), "small")


def _table_of_bands(bands: pd.DataFrame) -> None:
    """Draw a row for each band and direction."""
    header = [t("bands.band"), t("bands.frequency"), t("bands.path_loss"), t("bands.margin")]
    rows = []
    for (band, direction), figures in bands.iterrows():
        rows.append(
            [
                t(f"bands.{direction}", band=t(f"bands.{band}")),
                num(figures["freq_ghz"], unit=" GHz"),
                num(figures["path_loss_db"], ".1f", " dB"),
                num(figures["margin_db"], ".1f", " dB"),
            ]
        )
    ui.table(header, rows)


def _bands(answer: Answer) -> None:
    """Draw what each band loses at this place, and on request the attenuation at every frequency."""
    target_pct = answer.setup.scenario.availability_pct
    bands = compare_bands(answer.trace)
    st.subheader(t("bands.title"), help=t("bands.about"), anchor=False)
    ui.text(words(bands_sentence(bands, target_pct)), "small")
    _table_of_bands(bands)
    if ui.field(st.toggle, current().view_state, "shows_spectrum", t("detail.by_frequency")):
        curves = across_frequency(attenuation_by_frequency(answer.trace))
        ui.chart(curves, "frequency", t("detail.by_frequency"), heading=False)
        ui.text(t("detail.bands", target=target_pct), "quiet")


def show_rain(answer: Answer) -> None:
    """Draw the tab. A place with no link has only the bands."""
    site = answer.site
    if pd.notna(site["forward_clear_mbps"]):
        ui.text(paragraph([*time_up(site, answer.setup), *rain_that_drops(site)], lang()), "small")
        ui.text(paragraph(why_it_fails(site, answer.trace.link), lang()), "small")
    if site["link_availability_pct"] < 100 - MIN_PERCENT:
        _months(answer)
    _bands(answer)
