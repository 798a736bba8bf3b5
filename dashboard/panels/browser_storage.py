"""The page's side of saving in the browser. The scripts in work/store/ do it, and show how it went."""

import json
import re
from contextlib import suppress
from pathlib import Path

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, section_texts, t
from dashboard.panels.downloads import save_scenario
from dashboard.work.restoring import take_back
from dashboard.work.saving import Snapshot
from dashboard.work.session import SESSIONS, current, session

_SCRIPTS = Path(__file__).parent.parent / "work" / "store"


def _joined(*names: str) -> str:
    """The modules as one, since a component takes a single script."""
    sources = [(_SCRIPTS / f"{name}.js").read_text(encoding="utf-8") for name in names]
    return re.sub(r"^import [^;]*;$", "", "\n".join(sources), flags=re.MULTILINE)


_sync = st.components.v2.component("sgdc_sync", js=_joined("database", "tab", "sync"), isolate_styles=False)
_earlier = st.components.v2.component(
    "sgdc_earlier", js=_joined("database", "tab", "earlier"), isolate_styles=False
)


def _snapshot_of(secret: str) -> Snapshot | None:
    previous = SESSIONS.get(secret)
    return previous.autosave.snapshot if previous else None


def restore_handed_back_work() -> None:
    """Open the saved work that the browser has sent since the last run, if any."""
    this = session()
    if "found" not in this.uploads:
        return
    files, this.uploads = this.uploads, {}
    # Nothing asks for the session until the uploads are counted, so that no click can end this run half-way.
    check_run, this.work.check_run = this.work.check_run, lambda: None
    with suppress(json.JSONDecodeError):
        take_back(json.loads(files["found"]), files, this.work, this.autosave, _snapshot_of)
    this.work.check_run = check_run
    this.restores += 1


def autosave() -> None:
    """Tell the browser which version of the work there is. It shows this container only if it cannot save."""
    this = session()
    this.autosave.notice_changes(this.work)
    version = this.autosave.snapshot.version
    state = {
        "token": this.token,
        "secret": this.secret,
        "url": this.url,
        "version": version,
        "restores": this.restores,
        "isSeparate": bool(this.work.separate_reason),
        "damaged": this.autosave.damaged_record,
        "words": section_texts("browser"),
    }
    with st.container(key="save-failure", horizontal=True, vertical_alignment="center"):
        _sync(key="sync", data=state, on_restore_change=lambda: None)
        if version:
            save_scenario(with_sites=True, label=t("browser.download"))


def separate_work_notice() -> None:
    """If the tab does not show the visitor's own work, say so and offer the way back."""
    work = current()
    with st.container(key="flashes-separate", horizontal=True, vertical_alignment="center"):
        if work.separate_reason:
            ui.notice("info", t(f"separate.{work.separate_reason}"))
            st.button(t("separate.back"), key="back-to-own-work")  # work/store/sync.js takes its click
            st.button(t("separate.take"), on_click=work.take_as_own, help=t("separate.take_help"))


def earlier_work() -> None:
    """Have the browser list its earlier work, each with buttons to open it and to delete it."""
    st.markdown(t("browser.about"))
    with st.container(key="earlier-work", width=860):
        _earlier(key="earlier", data={"words": section_texts("browser"), "lang": lang()})
