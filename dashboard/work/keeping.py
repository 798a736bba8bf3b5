"""What is said to the browser's store, and what is done with its replies. storage.js is the other side.

Nothing is saved until the visitor changes something, and what comes back is checked like an upload.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

from dashboard.work.incoming import Incoming
from dashboard.work.kept_choices import dump_comparison, dump_selection, restore_comparison, restore_selection
from dashboard.work.state import Work
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.io.scenario_file import dump_scenario, load_scenario
from sgdc_core.io.stored import check_version
from sgdc_core.language import InputError, Message, excerpt

FORMAT_VERSION = 1
Serve = Callable[[bytes, str], str]  # gives the address at which the browser can fetch a file


def _fingerprint(work: Work) -> object:
    settings = work.scenario, work.gateways_down, work.aims, work.layout
    return settings, work.sites_version, work.filters, work.ticked, dump_comparison(work)


def _restore(work: Work, incoming: Incoming) -> bool:
    """Each part by itself, so that a damaged one does not cost the others. Whether all came back."""
    record, asked_for = incoming.record, incoming.asked_for

    def settings() -> None:
        if asked_for or not work.from_link:
            saved = load_scenario(str(record.get("settings")).encode(errors="replace"))
            work.open_scenario(saved._replace(sites=None))

    def footprints() -> None:
        work.use_footprints(incoming.file("footprints"), excerpt(record.get("footprints_name"), 200))

    def sites() -> None:
        if (asked_for or not work.sites_version) and (packed := incoming.file("sites")) is not None:
            work.load_sites(unpack_sites(packed))
            if "selection" in record:
                restore_selection(work, record["selection"])

    def comparison() -> None:
        if record.get("comparison"):
            restore_comparison(work, record["comparison"])

    causes, history = {}, work.history
    for part in (settings, footprints, sites, comparison):
        try:
            check_version(record.get("format_version"), FORMAT_VERSION)
            part()
        except InputError as error:
            causes[str(error)] = error.message
    if not asked_for:  # the visitor changed nothing
        work.history = history
    for cause in causes.values():
        work.flash("page", "warning", Message("saved.not_restored", cause=cause))
    return not causes


def _packed(work: Work) -> bytes | Message:
    try:
        return pack_sites(work.sites)
    except InputError as error:
        return error.message


def _record(work: Work, sites: bytes | None, serve: Serve) -> dict[str, Any]:
    def file(name: str, content: bytes | None) -> dict[str, str] | None:
        if content is None:
            return None
        digest = work.memo(f"{name} digest", content, lambda: hashlib.sha256(content).hexdigest())
        return {"digest": digest, "url": serve(content, f"kept-{name}")}

    return {
        "format_version": FORMAT_VERSION,
        "settings": dump_scenario(work.setup, aims=work.aims).decode(),
        "selection": dump_selection(work),
        "comparison": dump_comparison(work),
        "sites": file("sites", sites),
        "footprints": file("footprints", work.footprint_file),
        "footprints_name": work.layout.source,
        "list_number": work.lists_replaced,
        "count": len(work.sites),
        "first": excerpt(next(iter(work.sites["name"][:50].dropna()), ""), 40),
    }


@dataclass(slots=True)
class Keeping:
    """What one visit knows of the browser's store."""

    unchanged: object  # the work's `_fingerprint` while there is nothing new to save; None from then on
    heard: bool = False  # the browser has said what it holds
    lists: list[dict[str, Any]] = field(default_factory=list)  # other tabs' and earlier visits'
    request: dict[str, Any] = field(default_factory=dict)
    failure: str | None = None  # why the browser cannot save
    too_large: Message | None = None  # why the list cannot be handed to it
    incoming: Incoming | None = None
    unopened: str | None = None  # the record that the browser is to set aside

    @classmethod
    def of(cls, work: Work) -> Self:
        """A list that came in a link is saved at once: the address does not go on holding it."""
        return cls(None if work.sites_version else _fingerprint(work))

    def _ask(self, action: str, record: str = "") -> None:
        self.request = {"action": action, "record": record, "number": self.request.get("number", 0) + 1}

    def open_list(self, record: str) -> None:
        self._ask("open", record)

    def forget(self, work: Work) -> None:
        """Everything that this browser holds. The work on screen stays, and is saved again if it changes."""
        self._ask("forget")
        self.unchanged, self.lists = _fingerprint(work), []

    def _arrived(self, work: Work, incoming: Incoming) -> None:
        self.incoming, before = None, _fingerprint(work)
        if not _restore(work, incoming):  # then whatever did come back is saved anew
            self.unopened = str(incoming.record.get("id"))
        elif self.unchanged == before and not incoming.asked_for:
            self.unchanged = _fingerprint(work)

    def hear(self, work: Work, found: object = None, piece: object = None, failed: object = None) -> None:
        if failed is not None:
            self.failure = excerpt(failed) or None
        if isinstance(found, dict):
            others, self.heard = found.get("others"), True
            self.lists = (
                [each for each in others if isinstance(each, dict)] if isinstance(others, list) else []
            )
            if isinstance(found.get("record"), dict):
                self.incoming = Incoming(found["record"], bool(found.get("asked_for")))
        if self.incoming and isinstance(piece, dict):
            self.incoming.take(piece)
        if self.incoming and not self.incoming.wanted():
            self._arrived(work, self.incoming)

    def say(self, work: Work, serve: Serve) -> dict[str, Any]:
        if self.unchanged != _fingerprint(work):
            self.unchanged = None
        wanted, record = self.incoming and self.incoming.wanted(), None
        if self.unchanged is None and not wanted:
            sites = (
                work.memo("packed", work.sites_version, lambda: _packed(work)) if work.sites_version else None
            )
            self.too_large = sites if isinstance(sites, Message) else None
            record = None if isinstance(sites, Message) else _record(work, sites, serve)
        return {
            "heard": self.heard,
            "wanted": wanted,
            "unopened": self.unopened,
            "request": self.request,
            "record": record,
        }
