"""Buttons that hand over results as files. Nothing is built until it is asked for."""

import io
import uuid
from collections.abc import Callable
from pathlib import PurePath
from typing import Any, BinaryIO

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.work.visit import current, visit
from sgdc_core.errors import InputError
from sgdc_core.io.files import size_notices
from sgdc_core.io.scenario_file import dump_scenario
from sgdc_core.language import Message
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.sites.chain import Progress

Build = Callable[[Progress], bytes]


def _warn(text: str) -> None:
    st.toast(ui.plain(text), icon=":material/warning:", duration="infinite")


def table_file(write: Callable[[BinaryIO, Progress], list[Message]]) -> Build:
    """Turn a writer into a `Build` that warns of what the format could not hold, and of the file's size."""

    def build(progress: Progress) -> bytes:
        out = io.BytesIO()
        losses = write(out, progress)
        for message in losses + size_notices(out):
            _warn(message.text(lang()))
        return out.getvalue()

    return build


def _start_download(data: bytes, file_name: str, mime: str) -> None:
    """Draw a download button for a finished file, and have the browser click it."""
    key = f"ready-{uuid.uuid4().hex}"
    st.download_button(t("export.again"), data, file_name, mime, key=key, on_click="ignore", type="tertiary")
    ui.run_script("click_when_ready", key=key)


def download(label: str, file_name: str, mime: str, build: Build, **button: Any) -> None:
    """Make the file in the run that follows the click, then start its download.

    A plain download button hands over what the last run made, which misses a name or a setting that was
    typed just before the click, and it cannot show progress.
    """
    button = {"key": f"{file_name}-{label}", "icon": ":material/download:"} | button
    if not st.button(label, **button):
        return
    visit().unfinished.add(file_name)
    slot = visit().download_slot or st.empty()
    with slot.container(key="ready", gap=None):
        try:
            with st.spinner(t("export.preparing")), ui.progress("export.preparing") as show:
                data = build(show)
        except OSError as error:  # a workbook is put together on the server's disk
            ui.notice("error", Message("file.unwritable", path=file_name, cause=error.strerror))
        except InputError as error:
            ui.notice("error", error.message)
        else:
            _start_download(data, file_name, mime)
    visit().unfinished.discard(file_name)


def unfinished_notice() -> None:
    """Warn of each file that was asked for and not made. Call it at the end of a run.

    Any click stops the run before it, and with it a file that was being made.
    """
    while visit().unfinished:
        file_name = visit().unfinished.pop()
        _warn(t("export.unfinished", kind=PurePath(file_name).suffix))


def save_scenario(with_sites: bool, label: str | None = None, **button: Any) -> None:
    """Draw the button that downloads the scenario file, or two if it may hold the user's own beams."""
    work = current()
    label = label or t("settings.save")

    def draw(label: str, beams: bytes | None, hint: str | None = None) -> None:
        def write(out: BinaryIO, _: Progress) -> list[Message]:
            sites = work.sites if with_sites else None
            existing = work.existing.sites if with_sites and work.existing else None
            out.write(dump_scenario(work.setup, sites, work.request, existing, beams))
            return []

        download(label, t("settings.file_name"), "application/toml", table_file(write), help=hint, **button)

    if work.layout.source == MODELLED:
        draw(label, None)
    else:
        draw(t("settings.with_beams", save=label), work.footprint_file, t("settings.with_beams_help"))
        draw(t("settings.without_beams", save=label), None, t("settings.without_beams_help"))


def csv_dialect() -> str:
    """The CSV format for the page's language. Excel in Portuguese expects the Brazilian one."""
    return "csv-br" if lang() == "pt" else "csv"
