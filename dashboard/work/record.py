"""A visitor's work as a record for the browser's store, and back. docs/exports.md gives the format.

What comes back is checked like an upload.
"""

import hashlib
import json
from collections.abc import Hashable, Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

import pandas as pd

from dashboard.work.link import link_of
from dashboard.work.state import ExistingList, Work, example_sites
from dashboard.work.view_state import RULES_FIELD, Comparison, Table
from sgdc_core.columns import OUTCOMES
from sgdc_core.errors import InputError
from sgdc_core.geo.places import states
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.io.scenario_file import BeamSource, Saved, dump_scenario, load_scenario
from sgdc_core.io.stored import check_version, message_entry, messages_from
from sgdc_core.language import LANGUAGES, Message, excerpt
from sgdc_core.planning.layouts import LAYOUT_GROUPS
from sgdc_core.planning.rules import PlanRequest, parse_rules
from sgdc_core.scenario import SETTINGS, Scenario
from sgdc_core.selection.criteria import DOUBTS, Filters, NumberRange
from sgdc_core.sites.listing import IN_NO_STATE

FORMAT_VERSION = 1
_MALFORMED = (ValueError, TypeError, LookupError, RecursionError)


def _saved_in(record: dict[str, Any]) -> Saved:
    return load_scenario(str(record.get("settings")).encode(errors="replace"))


def has_old_edition(record: dict[str, Any]) -> bool:
    """Whether the record's settings change as they are read, so that it must be saved again."""
    return _saved_in(record).has_old_edition


class Settings(NamedTuple):
    """The part of the work that an address holds too."""

    scenario: Scenario
    gateways_down: tuple[str, ...]
    request: PlanRequest

    @classmethod
    def of(cls, work: Work) -> "Settings":
        """The work's settings as they are now."""
        return cls(work.scenario, work.gateways_down, work.request)

    @classmethod
    def in_record(cls, record: dict[str, Any]) -> "Settings":
        """The record's settings. Raises `InputError` if they are damaged.

        A record names every setting, chosen or not, so the former default edition gives way to today's.
        """
        saved = _saved_in(record)
        scenario = saved.scenario
        if saved.has_old_edition:
            scenario = scenario.replace(itu_edition=Scenario.itu_edition)
        return cls(scenario, saved.gateways_down or (), saved.request)

    def apply_to(self, work: Work) -> None:
        """Give the work these settings, without a step of Undo."""
        work.scenario = self.scenario
        work.gateways_down = self.gateways_down
        work.request = self.request


class File(NamedTuple):
    """A packed list or a footprint file. The store keeps it apart from the record, under its digest."""

    content: bytes
    digest: str

    @classmethod
    def of(cls, content: bytes) -> "File":
        """The content with its SHA-256 digest."""
        return cls(content, hashlib.sha256(content).hexdigest())


class StoredWork(NamedTuple):
    """A record that a browser has handed back, and its files by digest."""

    record: dict[str, Any]
    files: Mapping[str, bytes]

    def file(self, name: str) -> bytes | None:
        """The `sites`, `existing` or `footprints`, if it has that. Raises `InputError` if it was lost."""
        digest = self.record.get(name)
        if digest and str(digest) not in self.files:
            raise InputError("saved.gave_up" if self.record.get("gave_up") else "saved.lost_file")
        return self.files[digest] if digest else None


def fingerprint(work: Work) -> object:
    """A value that changes whenever the work's record would."""
    beams = work.layout, work.scenario_beams
    selection = work.filters, work.ticked, _order(work)
    lists = work.sites_version, work.existing
    return Settings.of(work), beams, lists, selection, _comparison_text(work), work.separate_reason


def _packed_list(work: Work, name: str, version: Hashable, sites: pd.DataFrame) -> File:
    """A list as a file, packed once for each version. Raises `InputError` if it is too large."""

    def pack() -> File | Message:
        try:
            return File.of(pack_sites(sites))
        except InputError as error:
            return error.message

    packed = work.cached(f"packed {name}", version, pack)
    if isinstance(packed, Message):
        raise InputError.saying(packed)
    return packed


def files_of(work: Work) -> dict[str, File]:
    """The work's `sites`, `existing` and `footprints`, if it has them. Raises `InputError` if too large."""
    files = {}
    if work.sites_version:
        files["sites"] = _packed_list(work, "sites", work.sites_version, work.sites)
    if work.existing is not None:
        files["existing"] = _packed_list(work, "existing", work.existing, work.existing.sites)
    footprints = work.footprint_file
    if footprints is not None:
        files["footprints"] = work.cached("footprint file", footprints, lambda: File.of(footprints))
    return files


def _order(work: Work) -> dict[str, Any]:
    """The order of the table of sites, which a download follows."""
    table = work.view_state.table
    return {"sorted_by": table.sorted_by, "descending": table.descending}


def _comparison_text(work: Work) -> str | None:
    """The comparison as JSON; None unless it has been drawn."""
    comparison = work.view_state.comparison
    if not comparison.is_drawn:
        return None
    rules = [str(rule) for rule in comparison.first]
    return json.dumps(asdict(comparison) | {"first": rules})


def record_of(work: Work) -> dict[str, Any]:
    """All of the work's record but its id and its files."""
    names = work.sites["name"][:50].dropna()
    first_name = names.iloc[0] if len(names) else ""
    return {
        "format_version": FORMAT_VERSION,
        "settings": dump_scenario(work.setup, request=work.request).decode(),
        "selection": json.dumps(vars(work.filters) | {"ticked": work.ticked_rows.tolist()} | _order(work)),
        "comparison": _comparison_text(work),
        "footprints_name": work.layout.source,
        "scenario_beams": work.scenario_beams and work.scenario_beams.name,
        "scenario_beams_sha256": work.scenario_beams and work.scenario_beams.digest,
        "linked_sites": link_of(work).digest,
        "findings": [message_entry(finding) for finding in work.findings],
        "apart": work.separate_reason,
        "count": len(work.sites),
        "first": excerpt(first_name, 40),
        "last_change": {lang: work.history[-1].text(lang) for lang in LANGUAGES} if work.history else None,
    }


def _texts(values: Any, allowed: set[str] | None = None) -> tuple[str, ...]:
    """The values as texts. Raises ValueError if one is not among those `allowed`."""
    texts = tuple(map(str, values))
    if allowed is not None and not allowed.issuperset(texts):
        raise ValueError(texts)
    return texts


def _number_range(column: Any, low: Any, high: Any) -> NumberRange:
    return NumberRange(
        str(column),
        None if low is None else float(low),
        None if high is None else float(high),
    )


def _filters_from(saved: Any) -> Filters:
    """The filters in a saved selection. Raises one of `_MALFORMED` if they are damaged."""
    box = None
    if saved["box"]:
        south, west, north, east = map(float, saved["box"])
        box = south, west, north, east
    return Filters(
        text=str(saved["text"]),
        states=_texts(saved["states"], {*states().index, *IN_NO_STATE}),
        outcomes=_texts(saved["outcomes"], {*OUTCOMES, *DOUBTS}),
        beams=_texts(saved["beams"]),
        box=box,
        values=tuple((str(column), _texts(values)) for column, values in saved["values"]),
        layout_groups=_texts(saved.get("layout_groups", ()), set(LAYOUT_GROUPS)),
        ranges=tuple(_number_range(*entry) for entry in saved.get("ranges", ())),
    )


def _restore_selection(work: Work, text: object) -> None:
    try:
        saved = json.loads(str(text))
        filters = _filters_from(saved)
        ticked = frozenset(int(work.site_ids[row]) for row in saved["ticked"])
    except _MALFORMED:
        raise InputError("saved.bad_selection") from None
    work.filters = filters
    work.ticked = ticked
    sorted_by = saved.get("sorted_by")
    work.view_state.table = Table(
        sorted_by=sorted_by and str(sorted_by), descending=bool(saved.get("descending"))
    )


def _restore_settings(work: Work, stored: StoredWork) -> None:
    Settings.in_record(stored.record).apply_to(work)
    if has_old_edition(stored.record):
        work.flash("page", "info", Message("saved.new_edition"))


def _restore_beams(work: Work, stored: StoredWork) -> None:
    record = stored.record
    work.use_footprints(stored.file("footprints"), excerpt(record.get("footprints_name"), 200))
    saved_with = record.get("scenario_beams")
    digest = str(record.get("scenario_beams_sha256") or "") or None
    work.scenario_beams = BeamSource(saved_with, digest) if isinstance(saved_with, str) else None


def _restore_list(work: Work, stored: StoredWork) -> None:
    record = stored.record
    packed = stored.file("sites")
    if packed is not None:
        work.load_sites(unpack_sites(packed), messages_from(record.get("findings")))
    elif work.sites_version:
        work.load_sites(example_sites())
    if "selection" in record:
        _restore_selection(work, record["selection"])


def _restore_existing(work: Work, stored: StoredWork) -> None:
    packed = stored.file("existing")
    work.existing = None if packed is None else ExistingList(unpack_sites(packed))


def _restore_comparison(work: Work, stored: StoredWork) -> None:
    text = stored.record.get("comparison")
    if not text:
        work.view_state.comparison = Comparison(is_drawn=work.view_state.comparison.is_drawn)
        return
    try:
        saved = json.loads(str(text))
        work.view_state.comparison = Comparison(
            is_drawn=True,
            in_downloads=bool(saved["in_downloads"]),
            first=list(parse_rules(saved["first"])),
            fields=list(_texts(saved["fields"], {*SETTINGS, RULES_FIELD})),
            typed={name: str(typed) for name, typed in dict(saved["typed"]).items()},
        )
    except _MALFORMED:
        raise InputError("saved.bad_comparison") from None


def restore(work: Work, stored: StoredWork) -> list[Message]:
    """Put a record in the work's place, and return what was wrong with it.

    Each part is restored by itself, so that a damaged one does not cost the others.
    """
    causes = {}
    for restore_part in (
        _restore_settings,
        _restore_beams,
        _restore_list,
        _restore_existing,
        _restore_comparison,
    ):
        try:
            check_version(stored.record.get("format_version"), FORMAT_VERSION)
            restore_part(work, stored)
        except InputError as error:
            causes[str(error)] = error.message
    return list(causes.values())
