"""The selection's name and count, and its files: the brief table in one click, and the rest in one menu."""

from dataclasses import replace
from functools import partial
from typing import Any, BinaryIO

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t, words
from dashboard.panels.before_after import comparison_to_download, download_choice
from dashboard.panels.downloads import csv_dialect, download, save_scenario, table_file, whole_file
from dashboard.panels.site_table import in_table_order
from dashboard.work import results
from dashboard.work.background import Write
from dashboard.work.session import current
from sgdc_core.io.exports.brief import write_brief
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.language import Message, plural
from sgdc_core.planning.layouts import has_other_layouts
from sgdc_core.planning.rules import checked_title
from sgdc_core.report.story import MAX_CARDS
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Progress, halves
from sgdc_core.sites.setup import Setup
from sgdc_core.words.selection_names import filter_names, scope_and_size


def _file_name(selection: Selection, kind: str, extension: str) -> str:
    return ui.file_stem(t(f"named.{kind}"), words(scope_and_size(selection))) + extension


def _sorted_selection(with_layouts: bool = False) -> Selection:
    """The selection in the order of the page's table, if asked with what depends on the guessed beams."""
    selection = results.selection(current())
    if with_layouts:
        selection = results.full_story(current()).selection
    if current().view_state.table.sorted_by is None:
        return selection
    return replace(selection, order=in_table_order(selection, "download"))


def _brief(out: BinaryIO, progress: Progress) -> list[Message]:
    return write_brief(
        _sorted_selection(current().view_state.with_layouts), out, csv_dialect(), lang(), progress
    )


def _compared(out: BinaryIO, progress: Progress) -> list[Message]:
    return write_brief(_sorted_selection(), out, csv_dialect(), lang(), progress, compared=True)


def _workbook(out: BinaryIO, progress: Progress) -> list[Message]:
    return write_workbook(_sorted_selection(current().view_state.with_layouts), out, lang(), progress)


def _slides() -> bytes:
    from sgdc_core.report.slides.deck import render_slides  # slow to import

    return render_slides(results.full_story(current()), comparison_to_download())


def _report() -> bytes:
    from sgdc_core.report.page import render_report

    return render_report(
        results.full_story(current()), comparison_to_download(), current().view_state.appendix
    )


def _every_column(file_format: str, out: BinaryIO, progress: Progress) -> list[Message]:
    selection = _sorted_selection()
    computing, writing = halves(progress)
    evaluation = selection.plan.evaluation(lang(), selection.every_row, computing)
    return write_export(evaluation, out, file_format, lang(), writing)


def _set_title(text: str) -> None:
    with ui.errors_to("title"):
        current().set_request("title", checked_title(text))


def _menu_item(name: str, label: str, file_name: str, write: Write, icon: str = "download") -> None:
    download(label, file_name, write, key=f"get-{name}", icon=f":material/{icon}:", type="tertiary")


def _files_to_show(selection: Selection) -> None:
    """Draw the buttons for the slides and the report, and their options."""
    work = current()
    ui.text(t("menu.to_show"), "strong")
    _menu_item(
        "slides",
        t("menu.slides"),
        _file_name(selection, "slides", ".pptx"),
        whole_file(_slides),
        "slideshow",
    )
    _menu_item(
        "report",
        t("menu.report"),
        _file_name(selection, "report", ".html"),
        whole_file(_report),
        "description",
    )
    ui.bound(
        st.text_input, "title", work.request.title, _set_title, t("menu.title"), placeholder=t("report.title")
    )
    ui.flashes("title")
    if work.view_state.comparison.is_drawn:
        download_choice()
    if len(selection) > MAX_CARDS:
        ui.field(st.checkbox, work.view_state, "appendix", t("menu.appendix"))


def _files_to_work_with(selection: Selection) -> None:
    """Draw the buttons for the workbook, the full table in each format, and the scenario."""
    ui.text(t("menu.to_work"), "strong")
    file_name = _file_name(selection, "workbook", ".xlsx")
    _menu_item("workbook", t("format.workbook"), file_name, table_file(_workbook), "table")
    for name in dict.fromkeys([csv_dialect(), *FORMATS]):
        label = t("menu.full", format=t(f"format.{name}"))
        write = table_file(partial(_every_column, name))
        _menu_item(name, label, _file_name(selection, "full", FORMATS[name]), write)
    save_scenario(True, t("menu.scenario"), type="tertiary", icon=":material/save:")
    if has_other_layouts(selection.plan.setup):
        ui.field(st.checkbox, current().view_state, "with_layouts", t("menu.with_layouts"))


def brief_button(selection: Selection, label: str, as_compared: bool, **button: Any) -> None:
    """Draw the button for the brief table, which may have the figures `as_compared` on the map."""
    write = table_file(_compared if as_compared else _brief)
    download(label, _file_name(selection, "brief", ".csv"), write, key="get-brief", **button)


def files(selection: Selection, as_compared: bool = False) -> None:
    """Draw the button for the brief table, and the menu of the other files."""
    label = t("select.download" if len(selection) > 1 else "select.download_one", count=len(selection))
    brief_button(selection, label, as_compared, type="primary")
    with st.popover(t("menu.label")), st.container(key="menu"):
        to_show, to_work = st.columns(2, gap="medium")
        with to_show, st.container(gap="xsmall"):
            _files_to_show(selection)
        with to_work, st.container(gap=None):
            _files_to_work_with(selection)


def _chips(setup: Setup) -> None:
    """Draw a button for each filter in force, which removes it."""
    work = current()
    for number, alone in enumerate(work.filters.one_by_one()):
        for name in filter_names(setup, alone):
            st.button(
                ui.plain(words(name)),
                key=f"chip-{number}",
                icon=":material/close:",
                icon_position="right",
                on_click=work.remove_filter,
                args=[alone],
            )


def scope(selection: Selection, with_chips: bool = False, names: str = "") -> None:
    """Show the selection's name, or its sites' `names`, and the way to end it. Chips may name filters."""
    work = current()
    with st.container(
        key="scope", horizontal=True, wrap=with_chips, vertical_alignment="center", gap="xsmall"
    ):
        if with_chips:
            _chips(selection.plan.setup)
        if with_chips and work.filters and not len(work.ticked_rows):
            ui.text(words(plural("choice.sites", len(selection))), "scope")
        else:
            ui.text(
                names or words(scope_and_size(selection)),
                "scope narrowed" if selection.is_narrowed else "scope",
            )
        if selection.is_narrowed:
            icon = None if with_chips else ":material/close:"
            st.button(
                t("select.clear"), key="clear", icon=icon, type="tertiary", on_click=work.clear_selection
            )
        hidden = int((selection.mask & ~results.filtered(work).mask).sum())
        if hidden:
            ui.text(t("select.outside_filters", count=hidden), "quiet changed")
