"""Buttons that hand over results as files."""

import io
import uuid
from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.work.shown import Municipalities, Shown
from dashboard.work.visit import current
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.io.files import size_notices
from sgdc_core.io.scenario_file import dump_scenario
from sgdc_core.language import Message
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.evaluate import Evaluation

_WORKBOOK = "workbook"


def _warn(messages: list[Message]) -> None:
    for message in messages:
        st.toast(message.text(lang()), icon=":material/warning:", duration="infinite")


def download(
    label: str,
    file_name: str,
    mime: str,
    build: Callable[[Progress], bytes],
    primary: bool = False,
    read_back: bool = True,
) -> None:
    """Make the file in the run that follows the click, then start its download.

    A plain download button hands over what the last run made, which misses a name or a setting that was
    typed just before the click, and it cannot show progress.
    """
    if not st.button(
        label,
        key=f"{file_name}-{label}",
        icon=":material/download:",
        type="primary" if primary else "secondary",
    ):
        return
    with st.container(width=260, gap=None):
        try:
            with st.spinner(t("export.preparing")), ui.progress("export.preparing") as show:
                data = build(show)
        except OSError as error:  # a workbook is put together on the server's disk
            ui.notice("error", Message("file.unwritable", path=file_name, cause=error.strerror))
            return
        key = f"ready-{uuid.uuid4().hex}"
        st.download_button(
            t("export.again"), data, file_name, mime, key=key, on_click="ignore", type="tertiary"
        )
        ui.run_script("click_when_ready", key=key)
    if read_back:
        _warn(size_notices(io.BytesIO(data)))


def save_scenario(with_sites: bool, label: str | None = None) -> None:
    work = current()
    sites = work.sites if with_sites else None
    download(
        label or t("settings.save"),
        t("settings.file_name"),
        "application/toml",
        lambda _: dump_scenario(work.setup, sites),
    )


def chosen_format(shown: Shown | Municipalities) -> str:
    """Excel in Portuguese expects the Brazilian dialect."""
    return shown.file_format or ("csv-br" if lang() == "pt" else "csv")


def format_choice(shown: Shown | Municipalities) -> str:
    formats = [*FORMATS, _WORKBOOK] if isinstance(shown, Shown) else FORMATS
    labels = {name: t(f"format.{name}") for name in formats}
    return ui.bound(
        st.selectbox,
        "format",
        chosen_format(shown),
        partial(setattr, shown, "file_format"),
        t("format.label"),
        options=list(labels),
        format_func=labels.get,
        width=290,
    )


def export_button(
    source: SitePlan | Evaluation, file_format: str, label: str, stem: str, rows: pd.Index | None = None
) -> None:
    """All the rows, or some."""

    def build(progress: Progress) -> bytes:
        out = io.BytesIO()
        if isinstance(source, SitePlan) and file_format == _WORKBOOK:
            _warn(write_workbook(source, out, lang(), progress, rows))
        else:
            evaluation = source.evaluation if isinstance(source, SitePlan) else source
            chosen = evaluation if rows is None else evaluation.rows(rows)
            _warn(write_export(chosen, out, file_format, lang(), progress))
        return out.getvalue()

    extension, mime = FORMATS["xlsx" if file_format == _WORKBOOK else file_format]
    download(label, stem + extension, mime, build, primary=rows is None)
