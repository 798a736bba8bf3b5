"""What the browser is to store of a session's work, and under which record.

A tab has a record of its own, which no other tab writes to. A new list gets a new record, so the earlier
one stays.
"""

import secrets
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from dashboard.work.record import files_of, fingerprint, record_of
from dashboard.work.state import Work


class Snapshot(NamedTuple):
    """The work as a run found it. Other threads read this, and never the work itself."""

    work: Work
    record_id: str
    version: int  # counts the changes that need saving; with none, there is nothing to save

    def record(self) -> dict[str, Any]:
        """The record, which names its files by digest. Raises `InputError` if a list is too large."""
        digests = {name: file.digest for name, file in files_of(self.work).items()}
        return record_of(self.work) | digests | {"id": self.record_id}

    def files(self) -> dict[str, bytes]:
        """The record's files, by digest. Raises `InputError` if a list is too large."""
        return {file.digest: file.content for file in files_of(self.work).values()}


def _identity(work: Work) -> object:
    """A value that changes when the work needs a new record."""
    return work.lists_replaced, work.separate_reason


@dataclass(eq=False)
class Autosave:
    """The latest snapshot of a session's work, and what tells when another is due."""

    snapshot: Snapshot
    fingerprint: object  # of the work that is stored or on offer; None has the next run save in any case
    cache: dict[str, Any] = field(default_factory=dict)  # the snapshots', so that a list is packed once
    damaged_record: str | None = None  # the id of one that the browser is to set aside

    @classmethod
    def of(cls, work: Work) -> Self:
        """Begin with work that needs no saving, unless a link brought it a list."""
        snapshot = Snapshot(work.snapshot({}), secrets.token_hex(16), 0)
        return cls(snapshot, None if work.sites_version else fingerprint(work))

    def go_on_with(self, record_id: str, work: Work) -> None:
        """Take this work to be what the browser has under a record, and save its changes there."""
        self.snapshot = Snapshot(work.snapshot(self.cache), record_id, self.snapshot.version)
        self.fingerprint = fingerprint(work)

    def notice_changes(self, work: Work) -> None:
        """Offer a new version if the work has changed."""
        earlier, record_id, version = self.snapshot
        if _identity(work) != _identity(earlier):
            record_id = secrets.token_hex(16)
        if fingerprint(work) != self.fingerprint:
            self.snapshot = Snapshot(work.snapshot(self.cache), record_id, version + 1)
            self.fingerprint = fingerprint(work)
