"""Where the list comes from: one line that opens on what was found in it, and one for bringing in another."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.panels.repeats import repeated_rows, repeats_choice
from dashboard.panels.site_editor import doubt_actions
from dashboard.panels.site_upload import site_upload
from dashboard.work import results
from dashboard.work.session import current, go_to_page
from dashboard.work.state import example_sites
from dashboard.work.villages import village_list
from sgdc_core.analysis.facts import Facts
from sgdc_core.geo.places import cities, indigenous_villages, seats_as_sites, states
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.words.plan_sentences import position_caveats
from sgdc_core.words.rule_warnings import plan_warnings

_REGIONS = ("north", "northeast", "centre_west", "southeast", "south")


def _load_region(region: str) -> None:
    current().replace_sites(seats_as_sites(cities()["uf"].map(states()["region"]) == region))
    current().view_state.files_taken += 1  # which closes the panel


def _load_villages() -> None:
    sites, findings = village_list()
    current().replace_sites(sites, findings=findings)
    current().view_state.files_taken += 1


def _show_examples() -> None:
    work = current()
    work.view_state.shows_examples = True
    if not len(work.sites):
        work.replace_sites(example_sites())


def _ready_lists() -> None:
    """Draw a button for each list that needs no file."""
    has_no_list = current().has_no_list
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(t("sites.try_villages" if has_no_list else "sites.replace_by_villages"), width="content")
        st.button(t("sites.villages", count=len(indigenous_villages())), on_click=_load_villages)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="regions"):
        st.markdown(t("sites.try_region" if has_no_list else "sites.replace_by_region"), width="content")
        for region in _REGIONS:
            st.button(t(f"region.{region}"), key=f"region-{region}", on_click=_load_region, args=[region])
    if has_no_list:
        with st.container(horizontal=True, gap="xsmall"):
            if st.button(t("sites.from_map"), icon=":material/location_on:"):
                go_to_page("map")
            st.button(
                t("sites.try_examples"), key="examples", icon=":material/school:", on_click=_show_examples
            )


def _row_counts(plan: SitePlan) -> dict[str, int]:
    """How many of the list's rows are of each kind that is worth a word."""
    checked = plan.listing.checked
    return {
        "rows": int((~checked.skipped).sum()),
        "suspect": int(checked.suspect.sum()),
        "invalid": int((~checked.valid & ~checked.skipped).sum()),
        "skipped": int(checked.skipped.sum()),
        "repeated": int(plan.repeats.is_repeat.sum()),
        "placed": int(checked.placed.sum()),
        "examples": int(checked.example.sum()),
    }


def _count_text(kind: str, count: int) -> str:
    return t(f"found.{kind}_one" if count == 1 else f"found.{kind}", count=count)


def _findings() -> None:
    """Draw the line that says whether the list needs a look, and opens on what was found in it."""
    work = current()
    plan = results.site_plan(work)
    if work.examples.all():
        ui.text(t("sites.all_examples"), "quiet examples")
        return
    warnings = work.cached("unusable cells", plan.requirements, lambda: plan_warnings(plan))
    warnings = warnings + results.existing_notices(work)
    notes = [*work.findings, *position_caveats(Facts(Selection.whole(plan))), *warnings]
    counts = _row_counts(plan)
    to_check = counts["suspect"] + counts["invalid"] + counts["examples"]
    if to_check:
        label = _count_text("to_check", to_check)
    elif counts["repeated"]:
        label = _count_text("repeated", counts["repeated"])
    elif notes:
        label = _count_text("notes", len(notes))
    else:
        label = t("found.in_order")
    if to_check or warnings:
        icon = ":material/warning:"
    else:
        icon = ":material/info:" if notes else ":material/check:"
    with st.expander(label, icon=icon, key="findings"):
        ui.text(" · ".join(_count_text(kind, count) for kind, count in counts.items() if count), "strong")
        for note in notes:
            ui.text(words(note), "small")
        if repeated_rows():
            repeats_choice("repeats", t("repeats.label"))
        if counts["invalid"] or counts["suspect"]:
            doubt_actions(has_invalid=bool(counts["invalid"]), has_suspect=bool(counts["suspect"]))
        if counts["examples"]:
            ui.text(t("sites.some_examples"), "small")
            st.button(t("sites.remove_examples"), on_click=work.remove_examples)


def _import() -> None:
    """Draw the uploader, and the ready lists unless a file is being reviewed."""
    is_reviewing = site_upload()
    if not is_reviewing:
        _ready_lists()


def site_sources() -> None:
    """Draw the two lines about the list, which each open."""
    with st.container(key="sources", gap="xxsmall"):
        with st.container(key="found"):
            _findings()
        key = f"import-{current().view_state.files_taken}"
        is_asked = current().view_state.existing_file is not None
        with (
            st.container(key="import"),
            st.expander(t("upload.title"), is_asked, icon=":material/upload_file:", key=key),
        ):
            _import()


def first_steps() -> None:
    """For a visitor with no list: draw the ways to get one."""
    with st.container(key="first-steps"):
        st.title(t("sites.start_title"))
        ui.text(t("sites.start"))
        ui.flashes("sites")
        existing = results.site_plan(current()).existing
        if existing:
            ui.notice("info", t("existing.without_list", count=len(existing.sites)))
            st.button(t("existing.forget"), on_click=current().replace_existing, args=[None])
        _import()
