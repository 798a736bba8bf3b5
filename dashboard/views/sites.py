"""The Sites page: the list, its files and its comparisons."""

import streamlit as st

from dashboard import results, ui
from dashboard.i18n import lang, t
from dashboard.panels.comparison import show_comparison
from dashboard.panels.downloads import download, export_controls
from dashboard.panels.site_rows import site_rows
from dashboard.panels.site_upload import site_upload
from dashboard.state import session
from sgdc_core.columns import INPUT_COLUMNS
from sgdc_core.report import render_report
from sgdc_core.sites import Evaluation
from sgdc_core.verdict import footprints_sentence, outcomes


def _toolbar(evaluation: Evaluation) -> None:
    s, language, rows = session(), lang(), len(evaluation.results)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if rows:
            export_controls(evaluation, t("sites.file_name"))
            download(
                t("sites.report"),
                t("sites.report_name"),
                "text/html",
                rows,
                lambda _: render_report(evaluation, language),
            )
            st.space("stretch")
            st.button(
                t("sites.clear"), key="clear", on_click=s.set_sites, args=[s.sites[list(INPUT_COLUMNS)][:0]]
            )
        if s.previous_sites is not None:
            st.button(
                t("sites.undo"),
                key="undo",
                icon=":material/undo:",
                on_click=s.set_sites,
                args=[s.previous_sites],
            )


def show() -> None:
    s = session()
    st.title(t("sites.title"))
    evaluation = results.at_sites()
    table = evaluation.results
    if len(table):
        served = (outcomes(table) == "served").sum()
        key = "report.served_one" if len(table) == 1 else "report.served"
        summary = t(
            key, dish=s.scenario.dish_m, target=s.scenario.availability_pct, served=served, total=len(table)
        )
        ui.text(f"{summary} {footprints_sentence(s.plan.source, lang())}")
    else:
        ui.notice("info", t("sites.empty"))
    ui.flashes("sites")
    _toolbar(evaluation)
    site_rows(table)
    site_upload()
    if len(table):
        st.header(t("compare.label"))
        show_comparison(table)
