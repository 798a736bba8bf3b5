"""The Sites page: the list, its files and its comparisons."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.panels.comparison import show_comparison
from dashboard.panels.controls import changed_settings
from dashboard.panels.downloads import download, export_controls, save_scenario
from dashboard.panels.site_rows import site_rows
from dashboard.panels.site_upload import site_upload
from dashboard.work import results
from dashboard.work.state import session
from sgdc_core.columns import INPUT_COLUMNS
from sgdc_core.report import render_report
from sgdc_core.sites.evaluate import Evaluation
from sgdc_core.words.verdict import footprints_sentence, list_summary


def _toolbar(evaluation: Evaluation) -> None:
    work, language, rows = session(), lang(), len(evaluation.results)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if rows:
            export_controls(evaluation, t("sites.file_name"))
            download(
                t("sites.report"),
                t("sites.report_name"),
                "text/html",
                lambda _: render_report(evaluation, language),
            )
            save_scenario(with_sites=True)
            st.space("stretch")
            st.button(
                t("sites.clear"),
                key="clear",
                on_click=work.set_sites,
                args=[work.sites[list(INPUT_COLUMNS)][:0]],
            )
        if work.previous_sites is not None:
            st.button(
                t("sites.undo"),
                key="undo",
                icon=":material/undo:",
                on_click=work.set_sites,
                args=[work.previous_sites],
            )


def show() -> None:
    work = session()
    st.title(t("sites.title"))
    evaluation = results.at_sites()
    table = evaluation.results
    if len(table):
        sentences = [message.text(lang()) for message in list_summary(table, work.scenario)]
        ui.text(" ".join([*sentences, footprints_sentence(work.plan.source, lang())]))
        changed_settings("availability_pct", "dish_m")
    else:
        ui.notice("info", t("sites.empty"))
    ui.flashes("sites")
    _toolbar(evaluation)
    site_rows(table)
    if work.sites_version:
        st.caption(t("sites.not_kept"))
    site_upload()
    if len(table):
        st.header(t("compare.label"))
        show_comparison(table)
