"""Buttons that hand over results as files."""

import io
from collections.abc import Callable, Hashable
from functools import partial

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.state import session
from sgdc_core.chain import Progress
from sgdc_core.io.exports import FORMATS, write_export
from sgdc_core.sites import Evaluation

_INSTANT_ROWS = 10_000


def download(
    label: str,
    file_name: str,
    mime: str,
    rows: int,
    build: Callable[[Progress | None], bytes],
    primary: bool = False,
) -> None:
    """A small file is made when it is asked for. A large one is prepared first, with a progress bar."""
    s = session()
    button = partial(
        st.download_button, label, file_name=file_name, mime=mime, key=file_name, on_click="ignore"
    )
    if rows <= _INSTANT_ROWS:
        button(
            data=lambda: build(None), icon=":material/download:", type="primary" if primary else "secondary"
        )
        return
    inputs: Hashable = (file_name, s.choices.get("format"), s.sites_version, s.setup, s.lang)
    slot = st.empty()
    if s.choices.get("prepared") == inputs or slot.button(
        t("export.prepare", what=label), key=f"prepare-{file_name}"
    ):
        with slot.container(width=300), st.spinner(t("export.preparing")), ui.progress(label) as show:
            data = s.memo("prepared", inputs, lambda: build(show))
        s.choices["prepared"] = inputs
        with slot:
            button(data=data, icon=":material/download:", type="primary")


def export_controls(evaluation: Evaluation, stem: str) -> None:
    """A choice of format and its button. Excel in Portuguese expects the Brazilian dialect."""
    language = lang()
    labels = {name: t(f"format.{name}") for name in FORMATS}
    default = "csv-br" if language == "pt" else "csv"
    chosen = ui.remembered(
        st.selectbox,
        "format",
        default,
        t("format.label"),
        options=list(labels),
        format_func=labels.get,
        width=290,
    )

    def build(progress: Progress | None) -> bytes:
        out = io.BytesIO()
        write_export(evaluation, out, chosen, language, progress)
        return out.getvalue()

    extension, mime = FORMATS[chosen]
    download(t("export.download"), stem + extension, mime, len(evaluation.results), build, primary=True)
