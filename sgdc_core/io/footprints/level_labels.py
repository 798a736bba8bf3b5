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
    level: float
    absolute_unit: bool
    rest: str  # what else the text says, which names the beam


def _label(match: re.Match[str]) -> Label:
    before, after = match.string[: match.start()], match.string[match.end() :]
    after = after if re.search(r"[^\W\d_]", after) else ""  # "Gain 52 (2)" is an island of "Gain 52"
    rest = " ".join(f"{before} {after}".split()).strip(" -_:,()[]")
    return Label(float(match["number"].replace(",", ".")), len(match["unit"]) > 2, rest)


def label_in(text: str) -> Label | None:
    """A number is a level beside a unit or a word such as "gain"; alone, only if it looks like one."""
    text = " ".join(text[:200].replace("−", "-").replace("–", "-").split())
    if match := _WITH_UNIT.search(text) or _AFTER_WORD.search(text):
        return _label(match)
    label = _label(match) if (match := _BARE.match(text)) else None
    return (
        label
        if label and (label.level < 0 or _PLAUSIBLE_DBW[0] <= label.level <= _PLAUSIBLE_DBW[1])
        else None
    )


def label_of(properties: dict[str, Any], name: str, folder: str) -> Label | None:
    """From a property such as `eirp_dbw`, else the name, the description, or the name of the KML folder."""
    named = label_in(name)
    rest = named.rest if named else name
    for key, value in properties.items():
        if _PROPERTY.fullmatch(fold(key)) and (given := label_in(f"level {value}")):
            absolute_unit = given.absolute_unit or bool(re.search("db[wi]|db k", fold(key)))
            return Label(given.level, absolute_unit, rest)
    elsewhere = label_in(str(properties.get("description", ""))) or label_in(folder)
    return named or (elsewhere and elsewhere._replace(rest=rest))
