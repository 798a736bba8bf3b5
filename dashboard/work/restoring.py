"""Opening the work that a browser hands back.

Nothing is replaced without a word and a way back: what a link brings is kept separate from the visitor's own
work until they take it.
"""

from collections.abc import Callable, Mapping
from typing import Any

from dashboard.work.record import Settings, StoredWork, files_of, has_old_edition, restore
from dashboard.work.saving import Autosave, Snapshot
from dashboard.work.state import SeparateReason, Work
from sgdc_core.errors import InputError
from sgdc_core.language import Message

# What the browser may report of the time before this session. Each has the text saved.`name`.
_MISHAPS = ("record_gone", "change_lost", "import_lost")


def _separate_reason(stored: StoredWork) -> SeparateReason | None:
    reason = stored.record.get("apart")
    return SeparateReason(str(reason)) if reason in list(SeparateReason) else None


def _left_unsaved(previous: Snapshot | None, saved_version: object) -> StoredWork | None:
    """The work of the tab's previous session, if that is still here and the browser does not have it."""
    if previous is None or previous.version == saved_version:
        return None
    try:
        return StoredWork(previous.record() | {"id": None}, previous.files())
    except InputError:
        return None


def _agrees_with_address(stored: StoredWork, work: Work) -> bool:
    """Whether the work that the address gave has nothing but what is stored."""
    linked_list = files_of(work).get("sites")
    if linked_list and linked_list.digest not in (
        stored.record.get("sites"),
        stored.record.get("linked_sites"),
    ):
        return False
    try:
        return Settings.in_record(stored.record) == Settings.of(work)
    except InputError:
        return True  # so that it is opened, and its damage is reported


def _warn_of(faults: list[Message], stored: StoredWork, work: Work, autosave: Autosave) -> None:
    """Say what was wrong with a record, and have the browser set it aside."""
    for cause in faults:
        autosave.damaged_record = stored.record.get("id")
        work.flash("page", "warning", Message("saved.not_restored", cause=cause))


def _resume(stored: StoredWork, work: Work, autosave: Autosave) -> None:
    """Go on with stored work, under its own record if that is sound."""
    faults = restore(work, stored)
    work.separate_reason = _separate_reason(stored)
    _warn_of(faults, stored, work, autosave)
    if not faults and stored.record.get("id"):
        autosave.go_on_with(str(stored.record["id"]), work)
        if has_old_edition(stored.record):
            autosave.fingerprint = None


def _beside_link(own: StoredWork, work: Work, autosave: Autosave) -> None:
    """Show a link that differs from the visitor's work. One with no list shows theirs under its settings."""
    if work.sites_version:
        work.separate_reason = SeparateReason.LINKED_LIST
        return
    linked_settings = Settings.of(work)
    _warn_of(restore(work, own), own, work, autosave)
    linked_settings.apply_to(work)
    work.separate_reason = SeparateReason.LINKED_SETTINGS


def _start_from(
    own: StoredWork | None, separate: StoredWork | None, is_reload: bool, work: Work, autosave: Autosave
) -> None:
    """Begin a session with the right one of the tab's records, given what its address says."""
    if work.from_link:
        fitting = [stored for stored in (separate, own) if stored and _agrees_with_address(stored, work)]
    else:
        fitting = [stored for stored in (separate if is_reload else None, own) if stored]
    if fitting:
        _resume(fitting[0], work, autosave)
    elif own:
        _beside_link(own, work, autosave)


def _open(stored: StoredWork | None, work: Work, autosave: Autosave) -> None:
    """Show a record that the visitor asked for, as their own work. What was on screen stays stored."""
    if stored is None:
        work.flash("page", "warning", Message("saved.not_there"))
        return
    with work.as_one_step("open"):
        _warn_of(restore(work, stored), stored, work, autosave)
        work.separate_reason = None
    work.lists_replaced += 1
    autosave.fingerprint = None


def take_back(
    found: Mapping[str, Any],
    files: Mapping[str, bytes],
    work: Work,
    autosave: Autosave,
    snapshot_of: Callable[[str], Snapshot | None] = lambda _: None,
) -> None:
    """Act on what store/sync.js `found`, whose records' `files` are given by digest.

    `snapshot_of` gives the work of the session with a secret, if the server still has it.
    """
    own, separate = (
        StoredWork(found[name], files) if isinstance(found.get(name), dict) else None
        for name in ("record", "separate_record")
    )
    if found.get("is_asked_for"):
        _open(own, work, autosave)
        return
    is_reload = bool(found.get("is_reload"))
    unsaved = _left_unsaved(snapshot_of(str(found.get("previous_secret"))), found.get("saved_version"))
    for mishap in _MISHAPS:
        if found.get(mishap) and (unsaved is None or mishap == "import_lost"):
            work.flash("page", "warning", Message(f"saved.{mishap}"))
    if unsaved and is_reload:
        _resume(unsaved, work, autosave)
    elif unsaved and _separate_reason(unsaved):
        _start_from(own, unsaved, is_reload, work, autosave)
    else:
        _start_from(unsaved or own, None if unsaved else separate, is_reload, work, autosave)
    work.history = []
