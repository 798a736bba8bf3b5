"""Check what a footprint file says of each beam, and fill in, openly, what it does not say."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import position_km, wrap_longitude
from sgdc_core.io.cells import cell_text
from sgdc_core.language import Message, excerpt
from sgdc_core.satellite.beams import MODELLED, Beam, BeamLayout
from sgdc_core.satellite.contours import ContourPattern
from sgdc_core.satellite.satellite import gateway_named, sgdc1

MAX_BEAMS = 500
_COLORS = 4
_NO_COLOR = 0
_RANGES = {
    "center_lat_deg": (-81, 81),
    "center_lon_deg": (-360, 360),
    "beamwidth_deg": (0.05, 18),
    "carriers": (1, 64),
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


def _number(properties: dict[str, Any], name: str) -> float:
    """A beam's property as a number. Raises `InputError` unless it is one that the property allows."""
    low, high = _RANGES[name]
    try:
        value = float(str(properties[name]).replace(",", "."))
    except ValueError:
        value = math.nan
    must_be_whole = name == "carriers"
    if not low <= value <= high or (must_be_whole and not value.is_integer()):
        key = "beams.whole" if must_be_whole else "scenario.range"
        allowed = Message(key, low=low, high=high, unit="")
        raise InputError("scenario.refused", name=name, value=excerpt(properties[name]), allowed=allowed)
    return value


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
    with in_beam(beam_id):
        if pattern:
            lat_deg, lon_deg = pattern.center_lat_deg, pattern.center_lon_deg
            beamwidth_deg = math.nan
        else:
            lat_deg = _number(given, "center_lat_deg")
            beamwidth_deg = _number(given, "beamwidth_deg")
            lon_deg = float(wrap_longitude(_number(given, "center_lon_deg")))
        carriers = int(_number(given, "carriers")) if "carriers" in given else sgdc1().carriers_in_full_beam
        if "gateway" in given:
            gateway = gateway_named(str(given["gateway"]))
        else:
            gateway = _nearest_gateway(lat_deg, lon_deg)
    return Beam(beam_id, lat_deg, lon_deg, beamwidth_deg, carriers, _NO_COLOR, gateway, pattern)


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


def _colors(drafts: list[Draft], beams: list[Beam]) -> list[int]:
    """Each beam's colour, numbered from 1. One that is given none takes that whose nearest user is farthest.

    They are coloured outwards from the middle of the layout, which keeps a regular lattice's pattern whole.
    """
    labels = [cell_text(draft.properties.get("color")) for draft in drafts]
    known = sorted(set(labels) - {""})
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
    # A copy of the modelled layout is still a model, whatever its file is called.
    if all(draft.properties.get("source") == MODELLED for draft in drafts):
        all_notices.append(Message("notice.says_modelled"))
    colors = _colors(drafts, beams)
    coloured = [replace(beam, color=color) for beam, color in zip(beams, colors, strict=True)]
    return BeamLayout(tuple(coloured), name, tuple(all_notices))
