"""What the modems of the sites already connected read, beside the prediction."""

from typing import BinaryIO

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.charts.readings import measured_against_predicted
from dashboard.i18n import lang, t, words
from dashboard.panels.downloads import csv_dialect, download, table_file
from dashboard.work.session import current
from sgdc_core.analysis.readings import Comparison, Readings
from sgdc_core.io.exports.readings import write_readings
from sgdc_core.language import Message, excerpt, paragraph
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import link_scenario
from sgdc_core.sites.chain import Progress
from sgdc_core.words import reading_sentences

_MOST_NAMED = 100


def readings_in(plan: SitePlan) -> Readings | None:
    """The readings of the plan's existing sites; None if they have no such column, or it is empty."""
    if plan.existing is None:
        return None
    sites = plan.existing.sites
    readings = current().cached("readings", sites, lambda: Readings.of(sites))
    if readings is None or (np.isnan(readings.row_db) & ~readings.column.is_unusable).all():
        return None
    return readings


def _compared(readings: Readings) -> Comparison:
    """The comparison under the work's settings and beams."""
    work = current()

    def compute() -> Comparison:
        with ui.progress("app.computing") as show:
            return Comparison.of(readings, work.setup, show)

    return work.cached("compared readings", (readings, work.layout, link_scenario(work.scenario)), compute)


def _sites_to_visit(comparison: Comparison) -> None:
    """Show the sites that stand out below the rest, or say that none does."""
    st.subheader(t("readings.to_visit"))
    ui.text(words(reading_sentences.visit_sentence(comparison)))
    header, rows = reading_sentences.visit_table(comparison, _MOST_NAMED, lang())
    if rows:
        ui.scrolling_table(header, rows, height=260, most_rows=6)
    if len(comparison.to_visit) > len(rows):
        ui.text(t("readings.lowest_shown", count=len(rows)), "small")


def _download_button(comparison: Comparison) -> None:
    def write(out: BinaryIO, progress: Progress) -> list[Message]:
        write_readings(comparison, out, csv_dialect() == "csv-br", progress)
        return []

    download(t("readings.download"), f"{ui.file_stem(t('readings.title'))}.csv", table_file(write))


def readings_panel(plan: SitePlan) -> None:
    """Draw the comparison, if the existing sites have readings."""
    readings = readings_in(plan)
    if readings is None:
        return
    comparison = _compared(readings)
    with st.container(key="readings"):
        st.header(t("readings.title"), help=t("readings.help"))
        details = paragraph(reading_sentences.scatter_sentences(comparison), lang())
        ui.verdict(words(reading_sentences.headline(comparison)), details, "info")
        if comparison.count:
            chart_column, side = st.columns([6, 5], gap="medium")
            with chart_column:
                ui.chart(measured_against_predicted(comparison), "readings-chart", t("readings.chart"))
            with side:
                _sites_to_visit(comparison)
                _download_button(comparison)
        source = Message("readings.column", column=excerpt(readings.column.cells.name))
        ui.text(paragraph([source, *reading_sentences.reading_warnings(comparison)], lang()), "small")
