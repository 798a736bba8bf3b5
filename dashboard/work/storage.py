"""The visitor's list, footprints and settings, kept in their own browser by storage.js.

Nothing is saved until the visitor changes something, and what comes back is checked like an upload.
"""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.work.incoming import Incoming
from dashboard.work.served import served
from dashboard.work.state import Session, session
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.io.scenario_file import dump_scenario, load_scenario
from sgdc_core.io.stored import check_version
from sgdc_core.language import InputError, Message, excerpt

FORMAT_VERSION = 1
_store = st.components.v2.component(
    "sgdc_storage", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


@dataclass
class Kept:
    """What this session knows of the browser's storage."""

    unchanged: object  # the work's `_fingerprint` while there is nothing new to save; None from then on
    heard: bool = False  # the browser's saved work has been dealt with
    lists: list[dict[str, Any]] = field(default_factory=list)  # other tabs' and earlier visits'
    request: dict[str, Any] = field(default_factory=dict)
    failure: str | None = None  # why the browser cannot save
    too_large: Message | None = None  # why the list cannot be handed to it
    incoming: Incoming | None = None
    unopened: str | None = None  # the record that the browser is to set aside


def _fingerprint(work: Session) -> object:
    return work.scenario, work.gateways_down, work.layout, work.sites_version


def kept() -> Kept:
    work = session()
    # A list that came in a link is saved at once: the address does not go on holding it.
    return work.choices.setdefault("kept", Kept(None if work.sites_version else _fingerprint(work)))


def _ask(action: str, record: str = "") -> None:
    kept().request = {"action": action, "record": record, "number": kept().request.get("number", 0) + 1}


def open_list(record: str) -> None:
    _ask("open", record)


def forget() -> None:
    """Everything that this browser holds. The work on screen stays, and is saved again if it changes."""
    _ask("forget")
    kept().unchanged, kept().lists = _fingerprint(session()), []


def _restore(incoming: Incoming) -> bool:
    """Each part by itself, so that a damaged one does not cost the others. Whether all came back."""
    work, record, asked_for = session(), incoming.record, incoming.asked_for

    def settings() -> None:
        if asked_for or not work.from_link:
            saved = load_scenario(str(record.get("settings")).encode(errors="replace"))
            work.scenario, work.gateways_down = saved.scenario, saved.gateways_down or ()

    def footprints() -> None:
        work.use_footprints(incoming.file("footprints"), excerpt(record.get("footprints_name"), 200))

    def sites() -> None:
        if (asked_for or not work.sites_version) and (packed := incoming.file("sites")) is not None:
            work.set_sites(unpack_sites(packed))
            if not asked_for:
                work.earlier_sites.clear()

    causes = {}
    for part in (settings, footprints, sites):
        try:
            check_version(record.get("format_version"), FORMAT_VERSION)
            part()
        except InputError as error:
            causes[str(error)] = error.message
    for cause in causes.values():
        work.flash("page", "warning", Message("saved.not_restored", cause=cause))
    return not causes


def _arrived(incoming: Incoming) -> None:
    state, work = kept(), session()
    state.incoming, before = None, _fingerprint(work)
    if not _restore(incoming):  # then whatever did come back is saved anew
        state.unopened = str(incoming.record.get("id"))
    elif state.unchanged == before and not incoming.asked_for:
        state.unchanged = _fingerprint(work)


def _found(found: dict[str, Any]) -> None:
    state, others = kept(), found.get("others")
    if isinstance(found.get("record"), dict):
        state.incoming = Incoming(found["record"], bool(found.get("asked_for")))
    state.heard = True
    state.lists = [each for each in others if isinstance(each, dict)] if isinstance(others, list) else []


def _file(name: str, content: bytes | None) -> dict[str, str] | None:
    if content is None:
        return None
    digest = session().memo(f"{name} digest", content, lambda: hashlib.sha256(content).hexdigest())
    return {"digest": digest, "url": served(content, f"kept-{name}")}


def _packed(work: Session) -> bytes | Message:
    try:
        return pack_sites(work.sites)
    except InputError as error:
        return error.message


def _record(work: Session) -> dict[str, Any] | None:
    sites = (
        work.memo("packed sites", work.sites_version, lambda: _packed(work)) if work.sites_version else None
    )
    kept().too_large = sites if isinstance(sites, Message) else None
    if isinstance(sites, Message):
        return None
    return {
        "format_version": FORMAT_VERSION,
        "settings": dump_scenario(work.setup).decode(),
        "sites": _file("sites", sites),
        "footprints": _file("footprints", work.footprint_file),
        "footprints_name": work.layout.source,
        "list_number": work.lists_replaced,
        "count": len(work.sites),
        "first": excerpt(next(iter(work.sites["name"][:50].dropna()), ""), 40),
    }


def _hear_the_browser() -> None:
    """Through a component of its own. Not in callbacks: a change of page drops the state that they read."""
    replies = {f"on_{name}_change": lambda: None for name in ("found", "piece", "failed")}
    state, heard = kept(), _store(key="storage-replies", **replies)  # type: ignore[arg-type]
    if (failure := heard.get("failed")) is not None:
        state.failure = excerpt(failure) or None
    if isinstance(found := heard.get("found"), dict):
        _found(found)
    if state.incoming and isinstance(piece := heard.get("piece"), dict):
        state.incoming.take(piece)
    if state.incoming and not state.incoming.wanted():
        _arrived(state.incoming)


def keep_work() -> None:
    state, work = kept(), session()
    _hear_the_browser()
    if state.unchanged != _fingerprint(work):
        state.unchanged = None
    wanted = state.incoming and state.incoming.wanted()
    data = {
        "session": work.token,
        "heard": state.heard,
        "wanted": wanted and wanted | {"run": work.runs},  # so that a piece that was lost is asked for again
        "unopened": state.unopened,
        "request": state.request,
        "record": _record(work) if state.unchanged is None and not wanted else None,
    }
    _store(key="storage", data=data)
