"""The level that a polygon or line of a map file stands for, from its properties or its name."""

import re
from typing import Any, NamedTuple

from sgdc_core.geo.places import fold

_WORD = r"gain|ganho|eirp|pire|level|n[ií]vel|g/t"
_UNIT = r"db(?:w(?:/m[2²])?|i|/k)?"
# A hyphen straight after a letter or digit joins words, as in "Spot-52dBW"; it is no minus sign.
_NUMBER = r"(?:(?<![^\W_])[-+])?(?<![\d.,])\d{1,3}(?:[.,]\d+)?(?!\d)"
_WITH_UNIT = re.compile(rf"(?:(?:{_WORD})[ _:=]*)?(?P<number>{_NUMBER})[ _]?(?P<unit>{_UNIT})(?![a-z])", re.I)
_AFTER_WORD = re.compile(rf"(?<![a-z])(?:{_WORD})[ _:=]*(?P<number>{_NUMBER})(?P<unit>)", re.I)
_BARE = re.compile(rf"^(?:contour|contorno)? ?(?P<number>{_NUMBER})(?P<unit>)$", re.I)
_PROPERTY = re.compile(
    r"(?:contour )?(?:gain|ganho|eirp|pire|level|nivel|g t|gt|contour|contorno|value|valor|dbw?)"
    r"(?: (?:db[wi]?|db k))?"
)
_PLAUSIBLE_DBW = (20, 90)


class Label(NamedTuple):
    """A level that a text states, and the rest of that text."""

    level: float
    absolute_unit: bool  # more than plain dB, such as dBW, dBi or dB/K
    rest: str  # what else the text says, which names the beam
    held_in: str = ""  # the property that states it, if not the name or the folder


def _label(match: re.Match[str]) -> Label:
    before = match.string[: match.start()]
    after = match.string[match.end() :]
    if not re.search(r"[^\W\d_]", after):  # no letter follows: "Gain 52 (2)" is an island of "Gain 52"
        after = ""
    return Label(
        level=float(match["number"].replace(",", ".")),
        absolute_unit=len(match["unit"]) > len("dB"),
        rest=" ".join(f"{before} {after}".split()).strip(" -_:,()[]"),
    )


def label_in(text: str) -> Label | None:
    """The level that a text states, if any.

    A number is a level beside a unit or a word such as "gain". Alone, it is one only if it looks like one.
    """
    text = text[:200].replace("−", "-").replace("–", "-")
    text = " ".join(text.split())
    match = _WITH_UNIT.search(text) or _AFTER_WORD.search(text)
    if match:
        return _label(match)
    match = _BARE.match(text)
    if not match:
        return None
    label = _label(match)
    lowest_dbw, highest_dbw = _PLAUSIBLE_DBW
    if label.level < 0 or lowest_dbw <= label.level <= highest_dbw:
        return label
    return None


def label_of(properties: dict[str, Any], name: str, folder: str) -> Label | None:
    """A feature's level, if it has one.

    It comes from a property such as `eirp_dbw`, else the name, the description, or the KML folder's name.
    """
    in_name = label_in(name)
    rest = in_name.rest if in_name else name
    for key, value in properties.items():
        folded_key = fold(key)
        if not _PROPERTY.fullmatch(folded_key):
            continue
        in_property = label_in(f"level {value}")
        if in_property:
            absolute_unit = in_property.absolute_unit or bool(re.search("db[wi]|db k", folded_key))
            return Label(in_property.level, absolute_unit, rest, key)
    if in_name:
        return in_name
    in_description = label_in(str(properties.get("description", "")))
    if in_description:
        return in_description._replace(rest=rest, held_in="description")
    in_folder = label_in(folder)
    return in_folder._replace(rest=rest) if in_folder else None
