"""The selection's name and count, and its files: the brief table in one click, and the rest in one menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import BinaryIO

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t, words
from dashboard.panels.before_after import comparison_to_download, download_choice
from dashboard.panels.downloads import Build, csv_dialect, download, save_scenario, table_file
from dashboard.panels.plan_summary import about_selection
from dashboard.panels.site_table import in_table_order
from dashboard.work import results
from dashboard.work.visit import current, visit
from sgdc_core.io.exports.brief import write_brief
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.language import Message
from sgdc_core.planning.rules import checked_title
from sgdc_core.report.story import MAX_CARDS
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Progress, halves
from sgdc_core.words.selection_names import scope_and_size

_SLIDES = ".pptx", "application/vnd.openxmlformats-officedocument.presentationml.presentation"


def _file_name(selection: Selection, kind: str, extension: str) -> str:
    return ui.file_stem(t(f"named.{kind}"), words(scope_and_size(selection))) + extension


def _sorted(selection: Selection) -> Selection:
    """The selection in the order of the page's table."""
    if current().view_state.table.sorted_by is None:
        return selection
    return replace(selection, order=in_table_order(selection, "download"))


def _slides(_: Progress) -> bytes:
    from sgdc_core.report.slides.deck import render_slides  # slow to import

    return render_slides(results.story(current()), comparison_to_download())


def _report(_: Progress) -> bytes:
    from sgdc_core.report.page import render_report

    return render_report(results.story(current()), comparison_to_download(), current().view_state.appendix)


def _every_column(selection: Selection, file_format: str, out: BinaryIO, progress: Progress) -> list[Message]:
    computing, writing = halves(progress)
    evaluation = selection.plan.evaluation(lang(), _sorted(selection).exported_rows, computing)
    return write_export(evaluation, out, file_format, lang(), writing)


def _set_title(text: str) -> None:
    with ui.errors_to("title"):
        current().set_request("title", checked_title(text))


def _menu(selection: Selection) -> None:
    work = current()

    def item(name: str, label: str, kind: str, file: tuple[str, str], build: Build, icon: str) -> None:
        name, file_name = f"get-{name}", _file_name(selection, kind, file[0])
        download(label, file_name, file[1], build, key=name, icon=f":material/{icon}:", type="tertiary")

    to_show, to_work = st.columns(2, gap="medium")
    with to_show, st.container(gap="xsmall"):
        ui.text(t("menu.to_show"), "strong")
        item("slides", t("menu.slides"), "slides", _SLIDES, _slides, "slideshow")
        item("report", t("menu.report"), "report", (".html", "text/html"), _report, "description")
        ui.bound(
            st.text_input,
            "title",
            work.request.title,
            _set_title,
            t("menu.title"),
            placeholder=t("report.title"),
        )
        ui.flashes("title")
        if work.view_state.comparison.is_drawn:
            download_choice()
        if len(selection) > MAX_CARDS:
            ui.field(st.checkbox, work.view_state, "appendix", t("menu.appendix"))
    with to_work, st.container(gap=None):
        ui.text(t("menu.to_work"), "strong")
        workbook = table_file(lambda out, progress: write_workbook(_sorted(selection), out, lang(), progress))
        item("workbook", t("format.workbook"), "workbook", FORMATS["xlsx"], workbook, "table")
        for name in dict.fromkeys([csv_dialect(), *FORMATS]):
            build = table_file(partial(_every_column, selection, name))
            item(name, t("menu.full", format=t(f"format.{name}")), "full", FORMATS[name], build, "download")
        save_scenario(True, t("menu.scenario"), type="tertiary", icon=":material/save:")


def selection_bar(instead_of_files: Callable[[], None] | None = None) -> None:
    """The same on every page. `instead_of_files` draws what is offered when there is nothing to download."""
    selection = results.selection(current())
    about_selection(selection)
    with st.container(key="selection", horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(
            key="scope", horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"
        ):
            ui.text(visit().subject.name, "scope narrowed" if selection.is_narrowed else "scope")
            if selection.is_narrowed:
                st.button(
                    t("select.clear"),
                    key="clear",
                    icon=":material/close:",
                    type="tertiary",
                    on_click=current().clear_selection,
                )
            if hidden := int((selection.mask & ~results.filtered(current()).mask).sum()):
                ui.text(t("select.outside_filters", count=hidden), "quiet changed")
        if instead_of_files:
            instead_of_files()
        elif len(selection):
            download(
                t("select.download" if len(selection) > 1 else "select.download_one", count=len(selection)),
                _file_name(selection, "brief", ".csv"),
                "text/csv",
                table_file(
                    lambda out, progress: write_brief(
                        _sorted(selection), out, csv_dialect(), lang(), progress
                    )
                ),
                key="get-brief",
                type="primary",
            )
            with st.popover(t("menu.label")), st.container(key="menu"):
                _menu(selection)
