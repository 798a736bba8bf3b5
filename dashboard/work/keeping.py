"""The server's side of the browser's store. The scripts in store/ are the other side.

One rule holds throughout:

- A tab owns what it shows. It has a record of its own, which no other tab writes to.
- Nothing is replaced without a word and a way back. A new list gets a new record, no record is evicted, and
  what a link brings is kept apart from the visitor's own work until they take it.
- A save counts only once the browser has confirmed it. Until then the record is sent again with every run,
  and a reloaded tab takes its work from the session that it left.
"""

import secrets
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

from dashboard.work.incoming import Incoming
from dashboard.work.record import Settings, files_of, fingerprint, has_old_edition, record_of, restore
from dashboard.work.state import Apart, Work
from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt

Serve = Callable[[bytes, str], str]  # gives the address at which the browser can fetch a file
Reply = dict[str, Any]

# By each session's secret, which only its own tab knows.
_SESSIONS: "weakref.WeakValueDictionary[str, Keeping]" = weakref.WeakValueDictionary()
# What the browser may report of the time before this session. Each has the text saved.`name`.
_MISHAPS = ("record_gone", "change_lost", "import_lost")


def _new_id() -> str:
    return secrets.token_hex(16)


def _incoming(record: object) -> Incoming | None:
    return Incoming(record) if isinstance(record, dict) else None


def _why_apart(incoming: Incoming) -> Apart | None:
    """Why the record's work was kept apart; None if it is the visitor's own."""
    reason = incoming.record.get("apart")
    if reason in list(Apart):
        return Apart(str(reason))
    return None


@dataclass(eq=False)
class Keeping:
    """What one session knows of the browser's store."""

    work: Work
    # As the session began
    first_settings: Settings
    first_list: int  # its `sites_version`, which is 0 unless a link brought a list
    first_digest: str | None  # of that list
    secret: str = field(default_factory=_new_id)
    # Restoring
    question: Reply | None = None  # what the browser has been asked, and has not yet answered
    questions_asked: int = 0
    incoming: Incoming | None = None  # the record on its way back
    is_opening: bool = False  # the visitor asked for `incoming`
    unopened: str | None = None  # the record that the browser is to set aside
    earlier: list[Reply] = field(default_factory=list)  # the store's other work, the newest first
    # Saving
    record_id: str = field(default_factory=_new_id)
    record_is_for: object = None  # the `_identity` of the work that has `record_id`
    latest: object = None  # the `fingerprint` of the work at `version`
    version: int = 0  # counts the changes that need saving
    confirmed: int = 0  # the latest version that the browser has stored
    failure: str | None = None  # why the browser cannot save
    too_large: Message | None = None  # why the list cannot be handed to it

    @classmethod
    def of(cls, work: Work) -> Self:
        """Begin a session by asking what the browser holds for this tab."""
        linked_list = files_of(work).get("sites")
        keeping = cls(
            work,
            first_settings=Settings.of(work),
            first_list=work.sites_version,
            first_digest=linked_list.digest if linked_list else None,
        )
        keeping.record_is_for = keeping._identity()
        if not linked_list:
            keeping.latest = fingerprint(work)
        keeping._ask("greet")
        _SESSIONS[keeping.secret] = keeping
        return keeping

    @property
    def is_saved(self) -> bool:
        """Whether the browser has confirmed every change."""
        return self.confirmed == self.version and self.latest == fingerprint(self.work)

    @property
    def needs_linked_list(self) -> bool:
        """Whether the address is still the only lasting copy of the list that a link brought."""
        shows_linked_list = self.first_list > 0 and self.first_list == self.work.sites_version
        return shows_linked_list and not self.confirmed

    def end(self) -> None:
        """Stop offering this session's work to the tab's next session."""
        _SESSIONS.pop(self.secret, None)

    def _identity(self) -> object:
        """A value that changes when the work needs a new record, so that the earlier one is kept."""
        return self.work.lists_replaced, self.work.apart

    # What the visitor asks for

    def _ask(self, action: str, record: str = "") -> None:
        """Set the question for the browser. Its number tells its answer from an earlier one's."""
        self.questions_asked += 1
        self.question = {"action": action, "record": record, "number": self.questions_asked}

    def open_record(self, record: str) -> None:
        """Show one of `earlier`. The work on screen stays in the store."""
        self._ask("open", record)

    def open_own_work(self) -> None:
        """Leave work that is kept apart, for the visitor's own."""
        self._ask("open")

    def take_as_own(self) -> None:
        """Make work that is kept apart the visitor's own. Their earlier work stays in the store."""
        with self.work.as_one_step("take"):
            self.work.apart = None

    def delete_record(self, record: str) -> None:
        """Have the browser delete one of `earlier`."""
        self._ask("delete", record)

    def forget(self) -> None:
        """Empty the store. The work on screen stays, and is saved again if it changes."""
        self._ask("forget")
        self.work.apart = None
        self.latest = fingerprint(self.work)
        self.confirmed = self.version

    # What the browser says

    def _left_unsaved(self, secret: object) -> Incoming | None:
        """The work of the tab's previous session, if that is still here and the browser does not have it."""
        previous = _SESSIONS.get(str(secret))
        if previous is None or previous is self or previous.is_saved or previous._is_restoring:
            return None
        try:
            files = files_of(previous.work)
        except InputError:
            return None
        incoming = Incoming(record_of(previous.work))
        for name, file in files.items():
            incoming.add_whole_file(name, file.digest, file.content)
        return incoming

    @property
    def _is_restoring(self) -> bool:
        """Whether saved work may still be on its way back, so that nothing is to be saved yet."""
        awaits_greeting = self.question is not None and self.questions_asked == 1
        return self.incoming is not None or awaits_greeting

    def _agrees_with_address(self, incoming: Incoming) -> bool:
        """Whether the session's first address shows nothing but what this record has."""
        if self.first_digest not in (None, incoming.digest("sites"), incoming.record.get("linked_sites")):
            return False
        try:
            return Settings.in_record(incoming.record) == self.first_settings
        except InputError:
            return True  # so that it is opened, and its damage is reported

    def _report_mishaps(self, found: Reply, has_unsaved_work: bool) -> None:
        """Warn of what the browser lost. The previous session's work makes up for all but an import."""
        for mishap in _MISHAPS:
            is_made_up_for = has_unsaved_work and mishap != "import_lost"
            if found.get(mishap) and not is_made_up_for:
                self.work.flash("page", "warning", Message(f"saved.{mishap}"))

    def _greeted(self, found: Reply) -> None:
        """Choose the record to bring back, and keep the work apart if a link differs from the visitor's."""
        work = self.work
        own = _incoming(found.get("record"))
        apart = _incoming(found.get("apart_record"))
        is_reload = bool(found.get("reloaded"))
        unsaved = self._left_unsaved(found.get("previous_session"))
        if unsaved and _why_apart(unsaved):
            apart = unsaved
        elif unsaved:
            own = unsaved
            apart = None

        self._report_mishaps(found, has_unsaved_work=unsaved is not None)

        started_early = not self.first_list and work.sites_version != 0
        if started_early:
            work.apart = Apart.STARTED_EARLY if own else None
        elif unsaved and is_reload:
            self.incoming = unsaved
        elif not work.from_link:
            self.incoming = apart if apart and is_reload else own
        elif apart and self._agrees_with_address(apart):
            self.incoming = apart
        elif own and self._agrees_with_address(own):
            self.incoming = own
        elif own and self.first_list:
            work.apart = Apart.LINKED_LIST
        elif own:
            work.apart = Apart.LINKED_SETTINGS
            self.incoming = own

    def _keep_early_changes(self, early: Settings) -> None:
        """Apply again any setting that the visitor changed while the saved work was on its way."""
        work = self.work
        first = self.first_settings
        changed = {}
        for name, value in vars(early.scenario).items():
            if value != getattr(first.scenario, name):
                changed[name] = value
        work.scenario = work.scenario.replace(**changed)
        if early.gateways_down != first.gateways_down:
            work.gateways_down = early.gateways_down
        if early.request != first.request:
            work.request = early.request

    def _resume(self, incoming: Incoming) -> list[Message]:
        """Restore the record that the session begins with, and return what was wrong with it."""
        work = self.work
        early = Settings.of(work)
        early_footprints = work.footprint_file
        early_footprints_name = work.layout.source
        faults = restore(work, incoming)
        if work.apart is Apart.LINKED_SETTINGS:
            early.apply_to(work)
        else:
            work.apart = _why_apart(incoming)
            if not faults and "id" in incoming.record:  # the tab goes on with the record that it has
                self.record_id = str(incoming.record["id"])
                self.record_is_for = self._identity()
                self.latest = None if has_old_edition(incoming.record) else fingerprint(work)
                self.confirmed = self.version
            self._keep_early_changes(early)
        if early_footprints is not None:
            work.use_footprints(early_footprints, early_footprints_name)
        work.history = []
        return faults

    def _open(self, incoming: Incoming) -> list[Message]:
        """Restore a record that the visitor asked for, as their own, and return what was wrong with it."""
        work = self.work
        with work.as_one_step("open"):
            faults = restore(work, incoming)
            work.apart = None
        work.lists_replaced += 1
        self.latest = None
        return faults

    def _arrived(self, incoming: Incoming) -> None:
        """Restore a record whose files have come, and warn of what was wrong with it."""
        self.incoming = None
        faults = self._open(incoming) if self.is_opening else self._resume(incoming)
        if faults:
            self.unopened = str(incoming.record.get("id"))
        for cause in faults:
            self.work.flash("page", "warning", Message("saved.not_restored", cause=cause))

    def _answered(self, action: str, found: Reply) -> None:
        """Act on the browser's answer to the question."""
        self.question = None
        self._note_earlier(found)
        if action == "greet":
            self._greeted(found)
        elif action == "open":
            self.is_opening = True
            self.incoming = _incoming(found.get("record"))
            if self.incoming is None:
                self.work.flash("page", "warning", Message("saved.not_there"))
        elif action == "forget":
            self.work.flash("kept", "success", Message("saved.forgotten"))
        elif found.get("in_use"):
            self.work.flash("kept", "info", Message("saved.in_use"))

    def _note_earlier(self, reply: Reply) -> None:
        """Take the list of the store's other work, if the reply has one."""
        listed = reply.get("earlier")
        if isinstance(listed, list):
            self.earlier = [entry for entry in listed if isinstance(entry, dict)]

    def hear(self, work: Work, found: object = None, piece: object = None, failed: object = None) -> None:
        """Act on the browser's replies. One that comes twice is ignored the second time."""
        self.work = work
        if failed is not None:
            self.failure = excerpt(failed) or None
        if self.question and isinstance(found, dict) and found.get("number", 1) == self.question["number"]:
            self._answered(self.question["action"], found)
        if self.incoming and isinstance(piece, dict):
            self.incoming.take(piece)
        if self.incoming and not self.incoming.wanted():
            self._arrived(self.incoming)

    def confirm(self, receipt: object) -> None:
        """Take the browser's word that it has stored a version."""
        unconfirmed = range(self.confirmed + 1, self.version + 1)
        if isinstance(receipt, dict) and receipt.get("version") in unconfirmed:
            self.confirmed = receipt["version"]
            self._note_earlier(receipt)

    # What the browser is told

    def _record_to_save(self, serve: Serve) -> Reply | None:
        """The record, with an address for each of its files; None if there is nothing to save."""
        work = self.work
        if self.latest != fingerprint(work):
            self.latest = fingerprint(work)
            self.version += 1
        if self.record_is_for != self._identity():
            self.record_is_for = self._identity()
            self.record_id = _new_id()
        if self.confirmed == self.version:
            return None
        try:
            files = files_of(work)
        except InputError as error:
            self.too_large = error.message
            return None
        self.too_large = None
        record = record_of(work) | {"id": self.record_id}
        for name, file in files.items():
            record[name] = {"digest": file.digest, "url": serve(file.content, f"kept-{name}")}
        return record

    def say(self, serve: Serve) -> Reply:
        """What the browser is to do next: answer the question, send a `wanted` piece, or save a `record`."""
        record = None if self._is_restoring else self._record_to_save(serve)
        return {
            "secret": self.secret,
            "request": self.question,  # the name that the scripts read
            "wanted": self.incoming.wanted() if self.incoming else None,
            "unopened": self.unopened,
            "record": record,
            "version": self.version,
            "apart": self.work.apart,
        }
