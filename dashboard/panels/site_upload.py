"""Bringing in a list of sites. The current list changes only when the user says so."""

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard import ui
from dashboard.i18n import t
from dashboard.work.view_state import Import
from dashboard.work.visit import current, visit
from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.cells.headers import ROLES, Roles
from sgdc_core.io.site_lists.cells.utm import BRAZIL_ZONES
from sgdc_core.io.site_lists.findings import column_notices, conversion_notices, hidden_row_notices, tally
from sgdc_core.io.site_lists.reader import sites_from_table, without_hidden_rows
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt
from sgdc_core.planning.demand import demand_of
from sgdc_core.words.column_warnings import demand_warnings

_UNUSED = -1
_RARE_ROLES = ("coordinates", "geometry", "utm_e", "utm_n", "utm_zone")
_IN_A_ROW = 5


def _choose_roles(table: RawTable, source: str) -> tuple[Roles, int | None]:
    """And the UTM zone. The rarer kinds of position show when the file has them, or on request."""
    choices = current().view_state.importing
    guessed = current().memo("roles", source, lambda: find_roles(table))
    labels = {_UNUSED: t("upload.unused")} | {
        n: f"{n + 1}. {excerpt(name)}" for n, name in enumerate(table.header)
    }
    st.caption(t("upload.columns"))
    grid, has_rare = st.container(), not guessed.keys().isdisjoint(_RARE_ROLES)
    shows_rare = has_rare or ui.field(st.toggle, choices, "rare_roles", t("upload.rare"))
    roles = [role for role in ROLES if role not in _RARE_ROLES] + list(_RARE_ROLES if shows_rare else ())
    slots = [slot for _ in range(0, len(roles) + 1, _IN_A_ROW) for slot in grid.columns(_IN_A_ROW)]
    chosen, zone = {}, 0
    for role, slot in zip(roles, slots, strict=False):
        with slot:
            default = guessed.get(role, _UNUSED)
            chosen[role] = ui.entry(
                st.selectbox,
                choices.roles,
                role,
                default,
                t(f"role.{role}"),
                labels=labels,
            )
    if shows_rare:
        zones = {0: t("upload.zone_inferred")} | {number: str(number) for number in BRAZIL_ZONES}
        with slots[-1]:
            zone = ui.field(
                st.selectbox,
                choices,
                "utm_zone",
                t("upload.zone"),
                labels=zones,
            )
    return {role: column for role, column in chosen.items() if column != _UNUSED}, zone or None


def _accept(append: bool, file_name: str, findings: list[Message]) -> None:
    """The rows are taken from the memo: a callback that held them would outlive the visit."""
    work = current()
    if not work.memos or "uploaded" not in work.memos:
        return
    sites, place = work.memos["uploaded"][1], ["name", "lat_deg", "lon_deg"]
    if append:
        if again := len(sites[place].merge(work.sites[place].dropna(subset=place[1:]).drop_duplicates())):
            work.flash("sites", "warning", t("upload.already", count=again))
        work.add_sites(sites, findings)
        work.clear_selection()
    else:
        work.replace_sites(sites, file_name, findings)
    for name in ("upload", "other sheet", "uploaded"):
        work.memos.pop(name, None)
    work.view_state.scroll_to, work.view_state.view = "opening", "table"
    work.view_state.files_taken += 1


def _choose_sheet(file: UploadedFile) -> RawTable:
    work = current()
    if work.view_state.importing.file != file.file_id:
        work.view_state.importing = Import(file.file_id)
    with st.spinner(t("upload.reading")):
        table = work.memo("upload", file.file_id, lambda: read_table(file.getvalue()))
    if len(table.sheets) < 2:
        return table
    first = table.sheets[0]
    sheet = ui.bound(
        st.selectbox,
        "sheet",
        work.view_state.importing.sheet or first,
        lambda sheet: setattr(work.view_state, "importing", Import(file.file_id, sheet)),
        t("upload.sheet"),
        options=table.sheets,
        width=320,
    )
    if sheet == first:
        return table
    with st.spinner(t("upload.reading")):
        return work.memo("other sheet", (file.file_id, sheet), lambda: read_table(file.getvalue(), sheet))


def _review(file: UploadedFile) -> None:
    work, table = current(), _choose_sheet(file)
    source = "-".join([file.file_id, *table.sheets[:1]])
    decision = st.container(horizontal=True, vertical_alignment="center", key="flashes-decision")  # in sight
    for message in table.notices:
        ui.notice("info", message)
    roles, zone = _choose_roles(table, source)
    skips_hidden = False
    if table.hidden_rows:
        label = t("upload.skip_hidden", count=len(table.hidden_rows))
        skips_hidden = ui.field(st.checkbox, work.view_state.importing, "skip_hidden", label)
    choices = (source, zone, skips_hidden, *roles.items())

    def read() -> pd.DataFrame:
        with ui.progress("upload.reading") as show:
            every_row = sites_from_table(table, roles, show, zone)
        return without_hidden_rows(every_row, table) if skips_hidden else every_row

    sites = work.memo("uploaded", choices, read)
    doubts = work.memo("upload notices", choices, lambda: column_notices(table, roles, sites))
    doubts = hidden_row_notices(table, skips_hidden) + doubts
    conversions, counts = conversion_notices(sites), tally(sites)
    for kind, messages in (
        ("warning", doubts + demand_warnings(demand_of(sites), sites["name"])),
        ("info", conversions),
    ):
        for message in messages:
            ui.notice(kind, message)
    with decision:
        about = file.name, [*table.notices, *doubts, *conversions]
        st.button(t("upload.replace"), key="replace", type="primary", on_click=_accept, args=[False, *about])
        if not work.examples.all():
            st.button(t("upload.append"), key="append", on_click=_accept, args=[True, *about])
        ui.notice(
            "warning" if counts.invalid or counts.suspect else "success",
            Message("notice.tally", **counts._asdict()),
        )


def site_upload() -> bool:
    """Whether a file is being reviewed."""
    # The token is in the key because a restarted server has lost the file.
    key = f"site-file-{visit().token}-{current().view_state.files_taken}"
    file = st.file_uploader(t("upload.label"), key=key)
    if file is None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(t("upload.about"), width="content")
            template, name = t("upload.template").encode("utf-8-sig"), t("upload.template_name")
            st.download_button(t("upload.get_template"), template, name, "text/csv", on_click="ignore")
        return False
    try:
        _review(file)
    except InputError as error:
        ui.notice("error", t("upload.failed", cause=error.message))
    return True
