"""Bringing in a list of sites. The current list changes only when the user says so."""

from typing import Literal

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.existing import use_as_existing
from dashboard.work.session import current, session
from dashboard.work.view_state import GivenFile, Import
from sgdc_core.columns import is_hidden
from sgdc_core.errors import InputError
from sgdc_core.io.site_lists.as_existing import as_existing, mixed_notices, rows_where, telling_columns
from sgdc_core.io.site_lists.cells.headers import ROLES, Roles
from sgdc_core.io.site_lists.cells.utm import BRAZIL_ZONES
from sgdc_core.io.site_lists.findings import (
    OF_A_LIST,
    OF_EXISTING,
    check_speeds_in,
    column_notices,
    conversion_notices,
    hidden_notices,
    tally,
)
from sgdc_core.io.site_lists.reader import sites_from_table
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt
from sgdc_core.planning.demand import demand_of
from sgdc_core.sites.checks import own_columns
from sgdc_core.words.column_warnings import role_warnings

_UNUSED = -1
_RARE_ROLES = ("coordinates", "geometry", "utm_e", "utm_n", "utm_zone")
_IN_A_ROW = 6
_MOST_VALUES = 200


def _slots(grid: DeltaGenerator, count: int) -> list[DeltaGenerator]:
    """At least `count` places for controls, in whole rows."""
    slots: list[DeltaGenerator] = []
    while len(slots) < count:
        slots += grid.columns(_IN_A_ROW)
    return slots


def _choose_zone() -> int | None:
    """Draw the choice of UTM zone, and return it. None leaves it to be inferred."""
    labels = {0: t("upload.zone_inferred")}
    labels |= {number: str(number) for number in BRAZIL_ZONES}
    zone = ui.field(st.selectbox, current().view_state.importing, "utm_zone", t("upload.zone"), labels=labels)
    return zone or None


def _choose_roles(table: RawTable, source: str) -> tuple[Roles, int | None]:
    """Draw a choice of column for each role, and return the roles and the UTM zone.

    The rarer kinds of position show when the file has them, or on request.
    """
    choices = current().view_state.importing
    guessed = current().cached("roles", source, lambda: find_roles(table))
    labels = {_UNUSED: t("upload.unused")}
    for column, name in enumerate(table.header):
        labels[column] = f"{column + 1}. {excerpt(name)}"
    st.caption(t("upload.columns"))
    grid = st.container()
    has_rare = any(role in guessed for role in _RARE_ROLES)
    shows_rare = has_rare or ui.field(st.toggle, choices, "rare_roles", t("upload.rare"))
    offered = [role for role in ROLES if role not in _RARE_ROLES]
    if shows_rare:
        offered += _RARE_ROLES
    slots = _slots(grid, len(offered) + 1 if shows_rare else len(offered))  # one more for the zone

    roles = {}
    for role, slot in zip(offered, slots, strict=False):
        default = guessed.get(role, _UNUSED)
        with slot:
            column = ui.entry(st.selectbox, choices.roles, role, default, t(f"role.{role}"), labels=labels)
        if column != _UNUSED:
            roles[role] = column
    zone = None
    if shows_rare:
        with slots[-1]:
            zone = _choose_zone()
    return roles, zone


def _accept(use: str, file_name: str, findings: list[Message]) -> None:
    """Use the reviewed sites: to "replace" the list, to "append" to it, or as the "existing" ones.

    The rows are taken from the cache: a callback that held them would outlive the visit.
    """
    work = current()
    if "upload rows" not in work.cache:
        return
    sites, about_filter = work.cache["upload rows"].value
    if use == "existing":
        with ui.errors_to("terms"):
            connected, notices = as_existing(sites)
            use_as_existing(connected, notices + (about_filter or mixed_notices(sites)))
    elif use == "append":
        work.add_sites(sites.reset_index(drop=True), findings)
        work.clear_selection()
    else:
        work.replace_sites(sites.reset_index(drop=True), file_name, findings)
    _end_review()


def _end_review() -> None:
    work = current()
    for name in ("upload", "other sheet", "uploaded", "upload rows"):
        work.cache.pop(name, None)
    work.view_state.existing_file = None
    work.view_state.scroll_to = "opening"
    work.view_state.view = "table"
    work.view_state.files_taken += 1


def _choose_sheet(file: GivenFile) -> RawTable:
    """The file's table. If the file has several sheets, draw the choice and read the chosen one."""
    work = current()
    if work.view_state.importing.file != file.key:
        work.view_state.importing = Import(file.key)
    with st.spinner(t("upload.reading")):
        table = work.cached("upload", file.key, lambda: read_table(file.content))
    if len(table.sheets) < 2:
        return table
    first = table.sheets[0]
    sheet = ui.bound(
        st.selectbox,
        "sheet",
        work.view_state.importing.sheet or first,
        lambda sheet: setattr(work.view_state, "importing", Import(file.key, sheet)),
        t("upload.sheet"),
        options=table.sheets,
        width=320,
    )
    if sheet == first:
        return table
    with st.spinner(t("upload.reading")):
        return work.cached("other sheet", (file.key, sheet), lambda: read_table(file.content, sheet))


def _choose_to_keep_hidden(table: RawTable) -> bool:
    """Whether to read the rows and columns that the sheet hides. The box is drawn only if it hides some."""
    if not hidden_notices(table):
        return False
    return ui.field(st.checkbox, current().view_state.importing, "keep_hidden", t("upload.keep_hidden"))


def _choose_rows(sites: pd.DataFrame, telling: list[str]) -> list[str]:
    """Draw a filter on one of the file's columns, the likeliest first, and return its conditions."""
    choices = current().view_state.importing
    headers = list(dict.fromkeys([*telling, *(name for name in own_columns(sites) if not is_hidden(name))]))
    if not headers:
        return []
    if choices.filter_column not in headers:
        choices.filter_column = headers[0]
    with st.container(horizontal=True):
        labels = {header: excerpt(header) for header in headers}
        column = ui.field(
            st.selectbox, choices, "filter_column", t("upload.only_where"), labels=labels, width=260
        )
        values = [value for value in sites[column].dropna().astype("str").unique()[:_MOST_VALUES] if value]
        choices.filter_values = [value for value in choices.filter_values if value in values]
        labels = {value: excerpt(value) for value in values}
        chosen = ui.field(
            st.multiselect,
            choices,
            "filter_values",
            t("upload.is_one_of"),
            labels=labels,
            placeholder=t("upload.every_row"),
        )
    return [f"{column}={value}" for value in chosen]


def _decision(sites: pd.DataFrame, file_name: str, findings: list[Message]) -> None:
    """Draw the buttons that accept the file, beside the tally of its rows."""
    work = current()
    uses = {"replace": "upload.use" if work.has_no_list else "upload.replace"}
    if work.view_state.existing_file:
        uses = {"existing": "upload.as_existing"}
    elif not work.examples.all():
        uses |= {"append": "upload.append", "existing": "upload.as_existing"}
    for place, (use, label) in enumerate(uses.items()):
        kind: Literal["primary", "secondary"] = "secondary" if place else "primary"
        key = "as-existing" if use == "existing" else use
        st.button(t(label), key=key, type=kind, on_click=_accept, args=[use, file_name, findings])
    counts = tally(sites)
    ui.notice(
        "warning" if counts.invalid or counts.suspect else "success",
        Message("notice.tally", **counts._asdict()),
    )


def _review(file: GivenFile) -> None:
    """Show how the file is read and what is doubtful in it, with the buttons that accept it."""
    work = current()
    table = _choose_sheet(file)
    source = "-".join([file.key, *table.sheets[:1]])
    # The buttons and the warnings are drawn last but placed first.
    decision = st.container(horizontal=True, vertical_alignment="center", key="flashes-decision")
    warned = st.container(gap="xsmall")
    for message in table.notices:
        ui.notice("info", message)
    roles, zone = _choose_roles(table, source)
    keeps_hidden = _choose_to_keep_hidden(table)
    if keeps_hidden:
        table = table.unhidden()
    choices = (source, zone, keeps_hidden, *roles.items())

    def read() -> pd.DataFrame:
        with ui.progress("upload.reading") as show:
            return sites_from_table(table, roles, show, zone)

    listed = work.cached("uploaded", choices, read)
    is_existing = work.view_state.existing_file is not None
    wanted = OF_EXISTING if is_existing else OF_A_LIST
    doubts = work.cached("upload notices", choices, lambda: column_notices(table, roles, listed, wanted))
    telling = work.cached("telling columns", choices, lambda: telling_columns(listed))
    conditions = _choose_rows(listed, telling)
    sites, about_filter = work.cached(
        "upload rows", (*choices, *conditions), lambda: rows_where(listed, conditions)
    )
    check_speeds_in(table, roles, sites)
    doubts = hidden_notices(table) + doubts
    if is_existing and not conditions:
        doubts += mixed_notices(sites)
    conversions = conversion_notices(sites) + about_filter
    with warned:
        for message in doubts + role_warnings(demand_of(sites).columns, sites["name"]):
            ui.notice("warning", message)
    for message in conversions:
        ui.notice("info", message)
    with decision:
        _decision(sites, file.name, findings=[*table.notices, *doubts, *conversions])


def site_upload() -> bool:
    """Draw the uploader and the review of its file. Returns whether a file is being reviewed."""
    # The token is in the key because a restarted server has lost the file.
    key = f"site-file-{session().token}-{current().view_state.files_taken}"
    file = current().view_state.existing_file
    if file:
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(t("upload.existing_file", name=excerpt(file.name)), "strong")
            st.button(t("upload.cancel"), on_click=_end_review)
    elif uploaded := st.file_uploader(t("upload.label"), key=key):
        file = GivenFile(uploaded.file_id, uploaded.name, uploaded.getvalue())
    if file is None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(t("upload.about"), width="content")
            template = t("upload.template").encode("utf-8-sig")
            name = t("upload.template_name")
            st.download_button(t("upload.get_template"), template, name, "text/csv", on_click="ignore")
        return False
    try:
        _review(file)
    except InputError as error:
        ui.notice(
            "error",
            t(
                "existing.failed" if current().view_state.existing_file else "upload.failed",
                cause=error.message,
            ),
        )
    return True
