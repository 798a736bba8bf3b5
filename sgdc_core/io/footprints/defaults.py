"""Check what a footprint file says of each beam, and fill in, openly, what it does not say."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import position_km, wrap_longitude
from sgdc_core.language import Message, excerpt
from sgdc_core.numerals import cell_text
from sgdc_core.satellite.beams import (
    MODELLED,
    MODELLED_FIELDS,
    OWN_POWER_FIELDS,
    Beam,
    BeamLayout,
    modelled_layout,
)
from sgdc_core.satellite.contours import ContourPattern
from sgdc_core.satellite.satellite import gateway_named, sgdc1
from sgdc_core.scenario import SETTINGS

MAX_BEAMS = 500
APERTURE = ("center_lat_deg", "center_lon_deg", "beamwidth_deg")  # what gives a beam without contours
_COLORS = 4
_NO_COLOR = 0
_RANGES = {
    "center_lat_deg": (-81, 81),
    "center_lon_deg": (-360, 360),
    "beamwidth_deg": (0.05, 18),
    "carriers": (1, 64),
    "eirp_dbw": (SETTINGS["eirp_dbw"].low, SETTINGS["eirp_dbw"].high),
    "gt_db_k": (SETTINGS["satellite_gt_db_k"].low, SETTINGS["satellite_gt_db_k"].high),
}


class Draft(NamedTuple):
    """What a file says of one beam, before it is checked and completed."""

    properties: dict[str, Any]
    pattern: ContourPattern | None = None


def check_beam_count(beams: int) -> None:
    """Raise `InputError` if there are more than `MAX_BEAMS` beams."""
    if beams > MAX_BEAMS:
        raise InputError("beams.too_many", limit=MAX_BEAMS)


@contextmanager
def in_beam(name: object) -> Iterator[None]:
    """Add the beam's name to an `InputError` raised inside, unless it already names a beam."""
    try:
        yield
    except InputError as error:
        if error.message.key == "beams.in_beam":
            raise
        raise InputError("beams.in_beam", beam=excerpt(name), cause=error.message) from None


def unused_notices(names: Iterable[str]) -> list[Message]:
    """A notice that names these properties or columns as not used, if there are any."""
    quoted = ", ".join(f"“{excerpt(name)}”" for name in dict.fromkeys(names))
    return [Message("notice.unused_properties", names=excerpt(quoted, 600))] if quoted else []


def checked_number(properties: dict[str, Any], name: str, label: str = "") -> float:
    """A beam's property as a number. Raises `InputError` unless it is one that the property allows.

    `label` is what the file calls the property, if not by its name.
    """
    low, high = _RANGES[name]
    try:
        value = float(str(properties[name]).replace(",", "."))
    except ValueError:
        value = math.nan
    must_be_whole = name == "carriers"
    if not low <= value <= high or (must_be_whole and not value.is_integer()):
        key = "beams.whole" if must_be_whole else "scenario.range"
        allowed = Message(key, low=low, high=high, unit="")
        quoted = excerpt(properties[name])
        raise InputError("scenario.refused", name=label or name, value=quoted, allowed=allowed)
    return value


def gateway_in(properties: dict[str, Any]) -> str | None:
    """The gateway that a beam names; None if it has none, or only a code such as "GW 2"."""
    text = str(properties.get("gateway", "")).strip()
    name = re.sub(r"(?i)^(?:gt?w|gateway|teleporto?|hub)?[\W_]*(?:[a-z]$)?|[\W_]*[\d.]+$", "", text)
    return gateway_named(name) if name else None


def _nearest_gateway(lat_deg: float, lon_deg: float) -> str:
    """The name of the active gateway that is nearest to a point."""
    active = sgdc1().gateway_table().query("role == 'active'")
    stations = position_km(active["lat_deg"].to_numpy(), active["lon_deg"].to_numpy())
    distances_km = np.linalg.norm(stations - position_km(lat_deg, lon_deg), axis=1)
    return str(active.index[distances_km.argmin()])


def _beam(draft: Draft, beam_id: int | str) -> Beam:
    """The draft as a beam, with no colour yet.

    Unless the file says otherwise, it has a full beam's carriers and the nearest gateway.
    """
    given, pattern = draft
    own_power = {}
    with in_beam(beam_id):
        if pattern:
            lat_deg, lon_deg = pattern.center_lat_deg, pattern.center_lon_deg
            beamwidth_deg = math.nan
        else:
            lat_deg = checked_number(given, "center_lat_deg")
            beamwidth_deg = checked_number(given, "beamwidth_deg")
            lon_deg = checked_number(given, "center_lon_deg")
            if abs(lon_deg) >= 180:  # wrapping any other would change its last digits
                lon_deg = float(wrap_longitude(lon_deg))
            own_power = {name: checked_number(given, name) for name in OWN_POWER_FIELDS if name in given}
        carriers = sgdc1().carriers_in_full_beam
        if "carriers" in given:
            carriers = int(checked_number(given, "carriers"))
        gateway = gateway_in(given) or _nearest_gateway(lat_deg, lon_deg)
    return Beam(beam_id, lat_deg, lon_deg, beamwidth_deg, carriers, _NO_COLOR, gateway, pattern, **own_power)


def _identifiers(drafts: list[Draft]) -> Sequence[int | str]:
    """The beams' names, as whole numbers if they all are. One that comes again gets a count: K1, K1 (2)."""
    seen: Counter[str] = Counter()
    names = []
    for draft in drafts:
        text = cell_text(draft.properties["beam_id"])
        name = excerpt(text.encode(errors="replace").decode())
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    if all(re.fullmatch("0|[1-9][0-9]{0,8}", name) for name in names):
        return [int(name) for name in names]
    return names


def _color_labels(drafts: list[Draft]) -> list[str]:
    """The colours that the file names, in the order of their numbers here. Its own 10 comes after its 9."""
    labels = {cell_text(draft.properties.get("color")) for draft in drafts} - {""}
    return sorted(labels, key=lambda label: label.zfill(9) if label.isdigit() else label)


def _color_notices(drafts: list[Draft]) -> list[Message]:
    """A notice that gives each of the file's colours its number, unless it already is that number."""
    numbers = {label: str(number) for number, label in enumerate(_color_labels(drafts), 1)}
    if all(label == number for label, number in numbers.items()):
        return []
    pairs = ", ".join(f"“{excerpt(label)}” = {number}" for label, number in numbers.items())
    return [Message("notice.colors_numbered", colors=excerpt(pairs, 300))]


def _power_notices(beams: list[Beam]) -> list[Message]:
    """The notices about beams with their own EIRP or G/T, and with more carriers than share the EIRP."""
    notices = []
    for name in OWN_POWER_FIELDS:
        count = sum(math.isfinite(getattr(beam, name)) for beam in beams)
        if count:
            notices.append(Message(f"notice.own_{name}", count=count, total=len(beams)))
    crowded = sum(beam.carriers > sgdc1().carriers_in_full_beam for beam in beams)
    if crowded:
        notices.append(Message("notice.many_carriers", count=crowded))
    return notices


def _colors(drafts: list[Draft], beams: list[Beam]) -> list[int]:
    """Each beam's colour, numbered from 1. One that is given none takes that whose nearest user is farthest.

    They are coloured outwards from the middle of the layout, which keeps a regular lattice's pattern whole.
    """
    labels = [cell_text(draft.properties.get("color")) for draft in drafts]
    known = _color_labels(drafts)
    colors = np.array([known.index(label) + 1 if label else _NO_COLOR for label in labels])
    choices = range(1, max(_COLORS, len(known)) + 1)
    centres = np.array([position_km(beam.center_lat_deg, beam.center_lon_deg) for beam in beams])
    from_middle_km = np.linalg.norm(centres - centres.mean(axis=0), axis=1)
    for index in np.argsort(from_middle_km, kind="stable"):
        if colors[index] == _NO_COLOR:
            away_km = np.linalg.norm(centres - centres[index], axis=1)
            colors[index] = max(choices, key=lambda color: away_km[colors == color].min(initial=np.inf))
    return colors.tolist()


def complete_layout(drafts: list[Draft], name: str, notices: list[Message]) -> BeamLayout:
    """The drafts as a layout, with a notice after `notices` for each property that had to be filled in."""
    beams = [_beam(draft, beam_id) for draft, beam_id in zip(drafts, _identifiers(drafts), strict=True)]
    all_notices = list(notices)
    for field in ("carriers", "color", "gateway"):
        lacking = sum(field not in draft.properties for draft in drafts)
        if lacking:
            all_notices.append(Message(f"notice.default_{field}", count=lacking))
    coded = [given["gateway"] for given, _ in drafts if "gateway" in given and not gateway_in(given)]
    if coded:
        all_notices.append(Message("notice.coded_gateways", count=len(coded), example=excerpt(coded[0])))
    all_notices += _color_notices(drafts) + _power_notices(beams)
    # A copy of the modelled layout is still a model, whatever its file is called and whatever is added to it.
    says_modelled = any(draft.properties.get("source") == MODELLED for draft in drafts)
    if says_modelled:
        all_notices.append(Message("notice.says_modelled"))
    colors = _colors(drafts, beams)
    coloured = [replace(beam, color=color) for beam, color in zip(beams, colors, strict=True)]
    return BeamLayout(tuple(coloured), name, tuple(all_notices), says_modelled)


def _described(layout: BeamLayout) -> set[tuple[Any, ...]]:
    return {tuple(getattr(beam, name) for name in MODELLED_FIELDS) for beam in layout.beams}


def as_model_if_copied(layout: BeamLayout) -> BeamLayout:
    """The modelled layout, with these notices, if the beams are exactly its own; else `layout` itself."""
    has_own_power = any(np.isfinite(layout.values(name)).any() for name in OWN_POWER_FIELDS)
    if has_own_power or _described(layout) != _described(modelled_layout()):
        return layout
    notices = [notice for notice in layout.notices if notice.key != "notice.says_modelled"]
    return replace(modelled_layout(), notices=(Message("notice.copy_of_model"), *notices))
