"""The Sites page: how many of the list's sites fit, what would help, and the list itself."""

import uuid

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.panels import plan_summary
from dashboard.panels.comparison import show_comparison
from dashboard.panels.controls import changed_settings
from dashboard.panels.downloads import download, export_button, format_choice, save_scenario
from dashboard.panels.site_examples import examples_notice, region_lists
from dashboard.panels.site_table import site_table, undo_button
from dashboard.panels.site_upload import site_upload
from dashboard.work import results
from dashboard.work.visit import current
from sgdc_core.language import paragraph
from sgdc_core.planning.plan import SitePlan
from sgdc_core.report import MAX_CARDS, render_report
from sgdc_core.scenario import PLAN_SETTINGS
from sgdc_core.words.verdict import footprints_sentence


def _opening(plan: SitePlan) -> DeltaGenerator:
    """Gives the place for the total's range, which takes longest and so is computed last."""
    with st.container(key="opening"):
        sentence, terms = st.columns([6, 5], gap="medium")
    with sentence:
        plan_summary.sentence(plan)
    with terms:
        plan_summary.terms()
    range_place = st.container(key="range", gap=None)
    scenario = plan.setup.scenario
    basis = t("sites.basis", target=scenario.availability_pct, dish=scenario.dish_m)
    ui.text(f"{basis} {footprints_sentence(plan.setup.layout.source, lang())}", "quiet")
    changed_settings("availability_pct", "dish_m", *PLAN_SETTINGS)
    with st.container(key="flashes-demand"):
        for message in plan.demand.notices():
            ui.notice("warning", message)
    return range_place


def _replaced_notice() -> None:
    work = current()
    with st.container(key="flashes-replaced", horizontal=True, vertical_alignment="center"):
        if work.replaced_at == work.sites_version:
            ui.notice("info", t("sites.replaced", count=len(work.history[-1])))
            st.button(t("sites.bring_back"), icon=":material/undo:", on_click=work.undo)


def _findings(plan: SitePlan) -> None:
    left, middle, right = st.columns([4, 5, 5], gap="large")
    with left:
        plan_summary.outcomes(plan)
    with left if plan.counts["beam_full"] else middle:
        plan_summary.dishes(plan)
    with middle:
        plan_summary.full_beams(plan)
    with right:
        plan_summary.what_would_help(plan)


def _downloads(plan: SitePlan) -> str:
    with st.container(horizontal=True, vertical_alignment="bottom", key="downloads"):
        file_format = format_choice(current().shown)
        export_button(plan, file_format, t("export.download"), t("sites.file_name"))
        save_scenario(with_sites=True)
        report = st.container(horizontal=True, width="content")
        appendix = len(plan.valid) > MAX_CARDS and ui.field(
            st.checkbox, current().shown, "appendix", t("sites.appendix")
        )
    with report:
        download(
            t("sites.report"),
            t("sites.report_name"),
            "text/html",
            lambda _: render_report(plan, lang(), appendix, results.range_of_total(current())),
            read_back=False,
        )
    return file_format


def _other_lists() -> None:
    ui.flashes("sites")
    site_upload()
    region_lists()


def show() -> None:
    if not len(current().sites):
        ui.notice("info", t("sites.empty"))
        undo_button()
        _other_lists()
        return
    plan = results.site_plan(current())
    range_place = _opening(plan)
    examples_notice()
    _replaced_notice()
    _findings(plan)
    _other_lists()
    st.header(t("sites.list"))
    site_table(plan, _downloads(plan))
    st.header(t("compare.label"))
    show_comparison(plan)
    place, current().shown.scroll_to = current().shown.scroll_to, None
    if place:
        ui.run_script("scroll_to", key=place, once=uuid.uuid4().hex, block="start")
    with range_place:
        ui.text(paragraph(results.range_of_total(current()).sentences(), lang()), "small")
