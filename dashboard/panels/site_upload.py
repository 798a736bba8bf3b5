"""Bringing in a list of sites. The current list changes only when the user says so."""

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.site_filters import clear_filters
from dashboard.work.state import session
from sgdc_core.io.site_lists.formats import read_table
from sgdc_core.io.site_lists.headers import ROLES, Roles, guess_roles
from sgdc_core.io.site_lists.reader import sites_from_table, tally
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import InputError, Message, excerpt
from sgdc_core.planning.demand import demand_of

_UNUSED = -1


def _choose_roles(table: RawTable, source: str) -> Roles:
    guessed = guess_roles(table.header)
    labels = {_UNUSED: t("upload.unused")} | {
        n: f"{n + 1}. {excerpt(name)}" for n, name in enumerate(table.header)
    }
    st.caption(t("upload.columns"))
    chosen = {}
    for role, column in zip(ROLES, st.columns(5) + st.columns(5), strict=True):
        with column:
            name, default = f"role-{role}-{source}", guessed.get(role, _UNUSED)
            chosen[role] = ui.remembered(
                st.selectbox, name, default, t(f"role.{role}"), options=list(labels), format_func=labels.get
            )
    return {role: column for role, column in chosen.items() if column != _UNUSED}


def _accept(sites: pd.DataFrame, append: bool) -> None:
    work = session()
    work.flash("sites", "success", Message("notice.tally", **tally(sites)._asdict()))
    place = ["name", "lat_deg", "lon_deg"]
    if append and (
        again := len(sites[place].merge(work.sites[place].dropna(subset=place[1:]).drop_duplicates()))
    ):
        work.flash("sites", "warning", t("upload.already", count=again))
    if append:
        work.add_sites(sites)
    else:
        work.set_sites(sites)
    clear_filters()
    work.choices["scroll_to"] = "opening"
    session().choices["uploads"] = session().choices.get("uploads", 0) + 1  # a new key empties the uploader


def _choose_sheet(file: UploadedFile) -> RawTable:
    work = session()
    with st.spinner(t("upload.reading")):
        table = work.memo("upload", file.file_id, lambda: read_table(file.getvalue()))
    if len(table.sheets) < 2:
        return table
    name, first = f"sheet-{file.file_id}", table.sheets[0]
    sheet = ui.remembered(st.selectbox, name, first, t("upload.sheet"), options=table.sheets, width=320)
    if sheet == first:
        return table
    with st.spinner(t("upload.reading")):
        return work.memo("other sheet", (file.file_id, sheet), lambda: read_table(file.getvalue(), sheet))


def _review(file: UploadedFile) -> None:
    work, table = session(), _choose_sheet(file)
    source = "-".join([file.file_id, *table.sheets[:1]])
    for message in table.notices:
        ui.notice("info", message)
    roles = _choose_roles(table, source)
    with ui.progress(t("upload.reading")) as show:
        sites = work.memo("uploaded", (source, *roles.items()), lambda: sites_from_table(table, roles, show))
    counts = tally(sites)
    ui.notice(
        "warning" if counts.invalid or counts.suspect else "success",
        Message("notice.tally", **counts._asdict()),
    )
    for message in demand_of(sites).notices():
        ui.notice("warning", message)
    with st.container(horizontal=True):
        st.button(t("upload.replace"), key="replace", type="primary", on_click=_accept, args=[sites, False])
        st.button(t("upload.append"), key="append", on_click=_accept, args=[sites, True])


def site_upload() -> None:
    uploads = session().choices.get("uploads", 0)
    with st.expander(t("upload.title"), icon=":material/upload_file:", key=f"import-{uploads}"):
        st.markdown(t("upload.about"))
        file = st.file_uploader(t("upload.label"), key=f"site-file-{uploads}")
        if file is None:
            template = t("upload.template").encode("utf-8-sig")
            st.download_button(
                t("upload.get_template"), template, t("upload.template_name"), "text/csv", on_click="ignore"
            )
            return
        try:
            _review(file)
        except InputError as error:
            ui.notice("error", t("upload.failed", cause=error.message))
