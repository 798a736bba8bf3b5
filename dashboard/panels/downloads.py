"""Buttons that hand over results as files. Nothing is built until it is asked for."""

import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

import streamlit as st

from dashboard.i18n import lang, t
from dashboard.work.background import Download, FileButton, Write
from dashboard.work.session import current, session
from sgdc_core.io.files import size_notices
from sgdc_core.io.scenario_file import dump_scenario
from sgdc_core.language import Message
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.sites.chain import Progress

_follow = st.components.v2.component(
    "sgdc_downloads", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8"), isolate_styles=False
)


def table_file(write: Write) -> Write:
    """The same writer, with a warning if the file is too large to be read back."""
    return lambda out, progress: write(out, progress) + size_notices(out)


def whole_file(make: Callable[[], bytes]) -> Write:
    """A writer of a file that is made in one piece."""

    def write(out: BinaryIO, _: Progress) -> list[Message]:
        out.write(make())
        return []

    return write


def _start(key: str) -> None:
    """Begin to make the file of a button that was pressed, from the work as it is now."""
    this = session()
    this.pressed_file_buttons.discard(key)
    if key in this.file_buttons:
        snapshot = this.work.snapshot(dict(this.work.cache))
        this.downloads[uuid.uuid4().hex] = Download(this.file_buttons[key], snapshot)


def download(label: str, file_name: str, write: Write, **button: Any) -> None:
    """Draw a button that makes a file in the background.

    Streamlit's own would hand over what the last run saw, which misses a value typed just before the click.
    Nor could it show progress, or say why a file cannot be made.
    """
    this = session()
    key = button.pop("key", label)
    button = {"icon": ":material/download:"} | button
    this.file_buttons[key] = FileButton(file_name, write)
    if key in this.pressed_file_buttons:
        _start(key)
    st.button(label, key=key, on_click=this.pressed_file_buttons.add, args=[key], **button)


def follow_downloads() -> None:
    """Have the browser fetch the files that are being made. Call it at the end of a run."""
    this = session()
    for key in list(this.pressed_file_buttons):  # a later click has taken these buttons off the page
        _start(key)
    urls = [f"{this.url}/downloads/{name}" for name in list(this.downloads)]
    words = {"preparing": t("export.preparing"), "lost": t("export.lost"), "close": t("app.close")}
    _follow(key="downloads", data={"urls": urls, "words": words})


def save_scenario(with_sites: bool, label: str | None = None, **button: Any) -> None:
    """Draw the button that downloads the scenario file, or two if it may hold the user's own beams."""
    work = current()
    label = label or t("settings.save")

    def draw(label: str, beams: bytes | None, hint: str | None = None) -> None:
        def make() -> bytes:
            work = current()
            sites = work.sites if with_sites else None
            existing = work.existing.sites if with_sites and work.existing else None
            return dump_scenario(work.setup, sites, work.request, existing, beams, work.findings)

        download(label, t("settings.file_name"), table_file(whole_file(make)), help=hint, **button)

    if work.layout.source == MODELLED:
        draw(label, None)
    else:
        draw(t("settings.with_beams", save=label), work.footprint_file, t("settings.with_beams_help"))
        draw(t("settings.without_beams", save=label), None, t("settings.without_beams_help"))


def csv_dialect() -> str:
    """The CSV format for the page's language. Excel in Portuguese expects the Brazilian one."""
    return "csv-br" if lang() == "pt" else "csv"
