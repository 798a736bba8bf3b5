"""Scenario files: the settings, and perhaps a list of sites, as TOML. docs/exports.md gives the format."""

import base64
import re
import tomllib
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
import tomli_w

from sgdc_core.columns import INPUT_COLUMNS, REMARK, free_names
from sgdc_core.errors import InputError, within
from sgdc_core.io import files
from sgdc_core.io.stored import check_version, message_entry, messages_from, remark_entry, remark_from
from sgdc_core.language import Message, excerpt
from sgdc_core.numerals import ORIGINS, cell_text, has_origin
from sgdc_core.planning.rules import PlanRequest, checked_title, parse_rules
from sgdc_core.satellite.beams import MODELLED, BeamLayout
from sgdc_core.satellite.satellite import gateways_named
from sgdc_core.scenario import Scenario, stated_values
from sgdc_core.sites.repeats import checked_repeats
from sgdc_core.sites.setup import Setup

FORMAT_VERSION = 5  # each version so far only adds keys, so an older file needs no change
_SITE_KEYS = (*INPUT_COLUMNS, "flag", "note", "meant", "columns", "origins")


class BeamSource(NamedTuple):
    """The beams that a scenario was saved with."""

    name: str  # `MODELLED`, or that of the user's file
    digest: str | None = None  # of that file; scenarios before version 5 have none

    def is_of(self, layout: BeamLayout) -> bool:
        """Whether these are the layout's beams: by their content where that is known, and else by name."""
        return self.digest == layout.digest if self.digest else self.name == layout.source


class Saved(NamedTuple):
    """What a scenario file holds."""

    scenario: Scenario
    sites: pd.DataFrame | None  # None where the file has no list, which is not the same as an empty one
    footprints: BeamSource | None = None  # None where it does not say
    gateways_down: tuple[str, ...] | None = None  # None where the file says nothing of them
    request: PlanRequest = PlanRequest()
    existing: pd.DataFrame | None = None  # the sites that are already connected
    footprint_file: bytes | None = None  # the file that `footprints` names, if the scenario holds it
    findings: tuple[Message, ...] = ()  # what the import of its list had to say
    has_old_edition: bool = False  # it names P.618-13, as every file did while that was the default

    def notices(self, layout: BeamLayout) -> list[Message]:
        """A warning if the results will rest on other beams than those that the scenario was saved with.

        `layout` is one that was not read from this scenario's `footprint_file`.
        """
        if self.footprints and self.footprint_file is not None:
            return [Message("saved.beams_not_used", name=excerpt(self.footprints.name))]
        return beam_mismatch(self.footprints, layout)


def beam_mismatch(saved_with: BeamSource | None, layout: BeamLayout) -> list[Message]:
    """A warning if `layout` has other beams than a scenario was saved with; else nothing."""
    if saved_with is None or saved_with.is_of(layout):
        return []
    if saved_with.name == MODELLED:
        return [Message("saved.on_modelled_beams", name=excerpt(layout.source))]
    key = "saved.namesake_footprints" if saved_with.name == layout.source else "saved.other_footprints"
    return [Message(key, name=excerpt(saved_with.name))]


def _site_entry(row: dict[str, Any]) -> dict[str, Any]:
    """One row of a list, as the file has it."""
    given = {name: value for name, value in row.items() if not pd.isna(value)}
    entry = {name: given.pop(name) for name in INPUT_COLUMNS if name in given}
    if remark := given.pop(REMARK, None):
        entry |= remark_entry(remark)
    cells = {name: cell_text(value) for name, value in given.items()}
    if cells:
        entry["columns"] = cells
    for origin, kind in ORIGINS.items():
        for name, cell in cells.items():
            if isinstance(cell, kind):
                entry.setdefault("origins", {})[name] = origin
    return entry


def dump_scenario(
    setup: Setup,
    sites: pd.DataFrame | None = None,
    request: PlanRequest | None = None,
    existing: pd.DataFrame | None = None,
    footprint_file: bytes | None = None,
    findings: Sequence[Message] = (),
) -> bytes:
    """The scenario as a file. Even a default is written, so that the file says all that it rests on.

    `footprint_file` is what the setup's beams were read from, if the scenario is to hold them.
    """
    request = request or PlanRequest()
    document: dict[str, Any] = {"format_version": FORMAT_VERSION, **stated_values(setup.scenario)}
    document["gateways_down"] = list(setup.gateways_down)
    document["first"] = list(map(str, request.first))
    document["count"] = request.count
    document["title"] = request.title
    if request.repeats:
        document["repeats"] = request.repeats
    if setup.layout.source != MODELLED:
        document["footprints"] = setup.layout.source
        if setup.layout.digest:
            document["footprints_sha256"] = setup.layout.digest
        if footprint_file is not None:
            document["footprints_base64"] = base64.b64encode(footprint_file).decode()
    if sites is not None and findings:
        document["findings"] = [message_entry(finding) for finding in findings]
    for name, table in (("sites", sites), ("existing", existing)):
        if table is not None:
            document[name] = [_site_entry(row) for row in table.to_dict("records")]
    return tomli_w.dumps(document).encode()


def _site_row(entry: Any, number: int) -> tuple[dict[str, Any], dict[str, str]]:
    """A stored site's name, position and remark, and its own cells. Raises `InputError` if malformed."""

    def refused(name: object) -> InputError:
        return InputError("saved.bad_site", number=number, name=excerpt(name))

    if not isinstance(entry, dict):
        raise refused(entry)
    kinds: dict[str, Any] = {
        "name": str,
        "flag": str,
        "note": dict,
        "meant": list,
        "columns": dict,
        "origins": dict,
    }
    for name, value in entry.items():
        if (
            name not in _SITE_KEYS
            or isinstance(value, bool)
            or not isinstance(value, kinds.get(name, int | float))
        ):
            raise refused(name)
    row = {name: entry.get(name) for name in INPUT_COLUMNS} | {REMARK: None}
    if "flag" in entry:
        row[REMARK] = remark_from(entry)
        if row[REMARK] is None:
            raise refused("flag, note")
    cells = {name: cell_text(value) for name, value in entry.get("columns", {}).items()}
    for name, origin in entry.get("origins", {}).items():
        if name not in cells or origin not in list(ORIGINS):
            raise refused("origins")
        cells[name] = ORIGINS[origin](cells[name])
    return row, cells


def _sites(entries: Any) -> pd.DataFrame:
    """The list that a file's entries give."""
    if not isinstance(entries, list):
        raise InputError("saved.bad_site", number=1, name="[[sites]]")
    files.check_row_count(len(entries))
    rows = [_site_row(entry, number) for number, entry in enumerate(entries, 1)]
    names = (*INPUT_COLUMNS, REMARK)
    sites = pd.DataFrame([row for row, _ in rows], columns=names)
    own = pd.DataFrame([columns for _, columns in rows], index=sites.index, dtype=object)
    for name, cells in own.items():
        if not any(has_origin(cells, kind).any() for kind in ORIGINS.values()):
            own[name] = cells.astype("str")
    sites = sites.astype({"name": "str", "lat_deg": float, "lon_deg": float, "altitude_m": float})
    return pd.concat([sites, own.set_axis(free_names(list(own.columns), names), axis=1)], axis=1)


def _request(document: dict[str, Any], base: PlanRequest) -> PlanRequest:
    """The request that the document states over `base`. Its keys are taken out of the document."""
    given = {name: document.pop(name) for name in vars(PlanRequest()) if name in document}
    for name in ("count", "title"):
        if not isinstance(given.get(name, ""), str):
            raise InputError("saved.not_text", name=name, value=excerpt(given[name]))
    first = parse_rules(given["first"]) if "first" in given else base.first
    title = checked_title(given.get("title", base.title))
    return PlanRequest(
        first, given.get("count", base.count), title, checked_repeats(given.get("repeats", base.repeats))
    )


def _footprint_file(encoded: Any, source: BeamSource | None) -> bytes:
    """The content of the file of beams that a scenario holds. Raises `InputError` if it is damaged."""
    if not isinstance(encoded, str) or source is None or source.name == MODELLED:
        raise InputError("saved.bad_beams")
    try:
        return base64.b64decode("".join(encoded.split()), validate=True)
    except ValueError:
        raise InputError("saved.bad_beams") from None


def load_scenario(
    data: bytes, base: Scenario | None = None, base_request: PlanRequest | None = None
) -> Saved:
    """Read a scenario file: its settings and request, and any lists, gateways and beams that it has.

    A setting or a part of the request that it leaves out keeps its value in `base` or `base_request`.
    Raises `InputError` for a bad file.
    """
    files.check_content(data)
    text = re.sub(r"\r\n?", "\n", files.decode(data)[0])
    for name in ("sites", "existing"):
        files.check_row_count(text.count(f"\n[[{name}]]\n"))
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError("file.damaged", kind="TOML", cause=excerpt(error, 120)) from None
    # A file that we wrote has a version, and names its beams unless they are the modelled ones.
    footprints = BeamSource(MODELLED) if "format_version" in document else None
    if "footprints" in document:
        footprints = BeamSource(
            str(document.pop("footprints")), str(document.pop("footprints_sha256", "")) or None
        )
    version = document.pop("format_version", FORMAT_VERSION)
    check_version(version, FORMAT_VERSION)
    has_old_edition = version < 5 and document.get("itu_edition") == "p618-13"
    footprint_file = None
    if "footprints_base64" in document:
        footprint_file = _footprint_file(document.pop("footprints_base64"), footprints)
    sites = _sites(document.pop("sites")) if "sites" in document else None
    with within("[[existing]]"):
        existing = _sites(document.pop("existing")) if "existing" in document else None
    down = gateways_named(document.pop("gateways_down")) if "gateways_down" in document else None
    findings = messages_from(document.pop("findings", None))
    request = _request(document, base_request or PlanRequest())
    scenario = (base or Scenario()).replace(**document)
    if version < 5 and scenario.max_dish_m == 0.8 <= scenario.dish_m:  # the former default, to no effect
        scenario = scenario.replace(max_dish_m=Scenario.max_dish_m)
    return Saved(
        scenario, sites, footprints, down, request, existing, footprint_file, findings, has_old_edition
    )
