"""The sites that are already connected: bringing them in from a file, and what they do to the beams."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.panels.readings import readings_in
from dashboard.work import results
from dashboard.work.session import current, session
from dashboard.work.view_state import GivenFile
from sgdc_core.analysis.existing_facts import existing_facts
from sgdc_core.errors import InputError
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.io.signed_scenario import connected_in
from sgdc_core.io.site_lists.as_existing import as_existing, telling_columns
from sgdc_core.io.site_lists.cells.headers import can_place
from sgdc_core.io.site_lists.findings import OF_EXISTING, check_speeds_in, doubts, tally
from sgdc_core.io.site_lists.reader import sites_from_table
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.language import Message, in_turn
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import NEAR_EXISTING, Filters
from sgdc_core.words.existing_sentences import overfull_sentences


def use_as_existing(sites: pd.DataFrame, notices: Sequence[Message]) -> None:
    """Add a file's sites to those already connected, or put them in their place, and say what was found."""
    work = current()
    if work.view_state.replaces_existing:
        work.replace_existing(sites)
        work.view_state.replaces_existing = False
    elif known := work.add_existing(sites):
        work.flash("terms", "info", t("existing.known", count=known))
    counts = tally(sites)
    kind = "warning" if counts.invalid or notices else "success"
    found = in_turn([Message("notice.tally", **counts._asdict()), *notices])
    work.flash("terms", kind, Message("existing.about", notice=found))


def _use_if_plain(file: UploadedFile) -> bool:
    """Use a scenario's connected sites, or a list's if it leaves no choice open. Returns whether it did."""
    if file.name.lower().endswith(".toml"):
        use_as_existing(*connected_in(load_scenario(file.getvalue())))
        return True
    table = read_table(file.getvalue())
    roles = find_roles(table)
    if not can_place(roles):
        return False
    listed = sites_from_table(table, roles)
    if doubts(table, roles, listed, OF_EXISTING) or telling_columns(listed):
        return False
    check_speeds_in(table, roles, listed)
    sites, about_plan = as_existing(listed)
    use_as_existing(sites, table.notices + about_plan)
    return True


def _read(file: UploadedFile | None) -> None:
    """Use the file in an uploader, or hand it to the importer's review. A bad one changes nothing."""
    if file is None:
        return
    view = current().view_state
    view.files_taken += 1
    try:
        if not _use_if_plain(file):
            view.existing_file = GivenFile(file.file_id, file.name, file.getvalue())
    except InputError as error:
        current().flash("terms", "error", t("existing.failed", cause=error.message))


def _show_near() -> None:
    current().select_only(Filters(outcomes=(NEAR_EXISTING,)))
    current().view_state.view = "table"


def existing_controls(plan: SitePlan) -> None:
    """Draw the uploader for the existing sites, what there is to say of them, and the way to drop them."""
    work = current()
    if plan.existing is None:
        ui.text(t("existing.explained"), "small")
    else:
        for message in overfull_sentences(existing_facts(plan)) + results.existing_notices(work):
            ui.text(words(message), "small")
        if readings_in(plan):
            ui.text(t("readings.on_network_page"), "small")
        if plan.is_near_existing.any():
            st.button(t("existing.show_near"), on_click=_show_near)
        st.button(t("existing.forget"), on_click=work.replace_existing, args=[None])
        ui.field(st.checkbox, work.view_state, "replaces_existing", t("existing.replace"))
    key = f"existing-file-{session().token}-{work.view_state.files_taken}"
    another = "existing.upload_instead" if work.view_state.replaces_existing else "existing.upload_other"
    label = t("existing.upload" if plan.existing is None else another)
    ui.reporting(st.file_uploader, _read, label, key=key)
    if work.view_state.existing_file:
        ui.notice("warning", t("upload.needs_choices"))
    ui.text(t("existing.other_ways"), "quiet")
