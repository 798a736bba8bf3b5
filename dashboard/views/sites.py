"""The Sites page: the list, its files and its comparisons."""

import streamlit as st

from dashboard import results, ui
from dashboard.i18n import lang, t
from dashboard.panels.comparison import show_comparison
from dashboard.panels.controls import changed_settings
from dashboard.panels.downloads import download, export_controls, save_scenario
from dashboard.panels.site_rows import site_rows
from dashboard.panels.site_upload import site_upload
from dashboard.state import session
from sgdc_core.columns import INPUT_COLUMNS
from sgdc_core.report import render_report
from sgdc_core.sites import Evaluation
from sgdc_core.verdict import footprints_sentence, list_summary


def _toolbar(evaluation: Evaluation) -> None:
    s, language, rows = session(), lang(), len(evaluation.results)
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
        sentences = [message.text(lang()) for message in list_summary(table, s.scenario)]
        ui.text(" ".join([*sentences, footprints_sentence(s.plan.source, lang())]))
        changed_settings("availability_pct", "dish_m")
    else:
        ui.notice("info", t("sites.empty"))
    ui.flashes("sites")
    _toolbar(evaluation)
    site_rows(table)
    if s.sites_version:
        st.caption(t("sites.not_kept"))
    site_upload()
    if len(table):
        st.header(t("compare.label"))
        show_comparison(table)
