"""Where the list comes from: one line that opens on what was found in it, and one for bringing in another."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.site_editor import doubt_actions
from dashboard.panels.site_upload import site_upload
from dashboard.work import results
from dashboard.work.visit import current
from sgdc_core.analysis.facts import Facts
from sgdc_core.geo.places import cities, seats_as_sites, states
from sgdc_core.selection.selection import Selection
from sgdc_core.words import plan_sentences
from sgdc_core.words.rule_warnings import plan_warnings

_REGIONS = ("north", "northeast", "centre_west", "southeast", "south")


def _load_region(region: str) -> None:
    current().replace_sites(seats_as_sites(cities()["uf"].map(states()["region"]) == region))
    current().view_state.files_taken += 1  # which closes the panel


def _regions() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="regions"):
        st.markdown(
            t("sites.try_region" if current().examples.all() else "sites.replace_by_region"), width="content"
        )
        for region in _REGIONS:
            st.button(t(f"region.{region}"), key=f"region-{region}", on_click=_load_region, args=[region])


def _findings() -> None:
    work, plan = current(), results.site_plan(current())
    checked = plan.listing.checked
    if work.examples.all():
        ui.text(t("sites.all_examples"), "quiet examples")
        return
    unusable = work.memo("unusable cells", plan.requirements, lambda: plan_warnings(plan))
    caveats = plan_sentences.position_caveats(Facts(Selection.whole(plan))) + unusable
    counts = {
        "rows": int((~checked.skipped).sum()),
        "suspect": int(checked.suspect.sum()),
        "invalid": int((~checked.valid & ~checked.skipped).sum()),
        "skipped": int(checked.skipped.sum()),
        "placed": int(checked.placed.sum()),
        "examples": int(work.examples.sum()),
        "notes": len(work.findings) + len(unusable),
    }
    found = " · ".join(t(f"found.{name}{'_one' * (n == 1)}", count=n) for name, n in counts.items() if n)
    is_doubtful = counts["suspect"] or counts["invalid"] or counts["examples"] or unusable
    with st.expander(found, icon=":material/warning:" if is_doubtful else ":material/check:", key="findings"):
        for message in (*work.findings, *caveats):
            ui.text(message.text(work.lang), "small")
        if not (counts["invalid"] or work.findings or caveats):
            ui.text(t("found.nothing"), "small")
        if counts["invalid"] or counts["suspect"]:
            doubt_actions(has_invalid=bool(counts["invalid"]), has_suspect=bool(counts["suspect"]))
        if counts["examples"]:
            ui.text(t("sites.some_examples"), "small")
            st.button(t("sites.remove_examples"), on_click=work.remove_examples)


def site_sources() -> None:
    work = current()
    with st.container(key="sources", horizontal=True, vertical_alignment="top", gap="xsmall"):
        with st.container(key="found"):
            if len(work.sites):
                _findings()
        with (
            st.container(key="import"),
            st.expander(
                t("upload.title"),
                not len(work.sites),
                icon=":material/upload_file:",
                key=f"import-{work.view_state.files_taken}",
            ),
        ):
            if not site_upload():
                _regions()
