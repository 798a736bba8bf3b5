"""GXT, the ITU's text format for antenna gain contours."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from sgdc_core.errors import InputError
from sgdc_core.language import excerpt

LonLat = tuple[float, float]


@dataclass
class Diagram:
    """One beam. Gains are as written, relative or absolute."""

    beam_id: str = ""
    receive: bool = False
    cross_polar: bool = False
    satellite_lon_deg: float | None = None
    peaks: list[tuple[float, float, float]] = field(default_factory=list)
    contours: list[tuple[float, list[LonLat]]] = field(default_factory=list)


@dataclass
class _Section:
    name: str
    line: int
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)

    def text(self, key: str) -> str:
        return self.entries.get(key, (0, ""))[1]

    def numbers(self, key: str, count: int) -> list[float]:
        if key not in self.entries:
            raise InputError("gxt.missing", line=self.line, section=self.name.upper(), name=key)
        line, text = self.entries[key]
        try:
            numbers = [
                float(part) for part in text.replace(",", ".").replace("−", "-").rstrip("; ").split(";")
            ]
        except ValueError:
            numbers = []
        if len(numbers) != count or not all(map(math.isfinite, numbers)):
            raise InputError("gxt.bad_value", line=line, name=key, value=excerpt(text))
        return numbers

    def position(self, key: str) -> LonLat:
        lon, lat = self.numbers(key, 2)
        if abs(lon) > 360 or abs(lat) > 90:
            raise InputError(
                "gxt.bad_value", line=self.entries[key][0], name=key, value=excerpt(self.text(key))
            )
        return lon, lat

    def check_count(self, key: str, found: int) -> None:
        """A count that does not match is how a file cut short shows."""
        if key in self.entries and (stated := self.numbers(key, 1)[0]) != found:
            raise InputError("gxt.count", line=self.line, name=key, stated=stated, found=found)


def is_gxt(text: str) -> bool:
    return bool(re.search(r"\[ *(FormatInfo|GeoMain|COHeader|SAHeader) *\]", text[:10_000], re.IGNORECASE))


def _sections(text: str) -> Iterator[_Section]:
    section = _Section("", 1)
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if line.startswith("[") and line.endswith("]"):
            yield section
            section = _Section(line[1:-1].strip().lower(), number)
        elif "=" in line and not line.startswith((";", "#")):
            key, _, value = line.partition("=")
            section.entries[key.strip().lower()] = number, value.strip()
    yield section


def _contour(section: _Section) -> tuple[float, list[LonLat]]:
    keys = sorted(
        (key for key in section.entries if re.fullmatch(r"p[0-9]{1,9}", key)), key=lambda key: int(key[1:])
    )
    section.check_count("n_point", len(keys))
    return section.numbers("gain", 1)[0], [section.position(key) for key in keys]


def parse_gxt(text: str) -> list[Diagram]:
    """Every gain diagram in the text. A service area has no gain, and gives none."""
    diagrams: list[tuple[_Section, Diagram]] = []
    satellite_lon_deg, current = None, None
    for section in _sections(text):
        if section.name == "geomain" and section.text("long_nom"):
            satellite_lon_deg = section.numbers("long_nom", 1)[0]
        elif section.name == "saheader":
            current = None
        elif section.name == "coheader":
            receive, cross_polar = (
                section.text("emi_rcp").upper() == "R",
                section.text("polar_disc").upper() == "X",
            )
            current = Diagram(section.text("beam_id"), receive, cross_polar, satellite_lon_deg)
            diagrams.append((section, current))
        elif current and re.fullmatch(r"b\d+", section.name):
            current.peaks.append((*section.position("p"), section.numbers("gain", 1)[0]))
        elif current and re.fullmatch(r"c\d+", section.name):
            current.contours.append(_contour(section))
    for header, diagram in diagrams:
        header.check_count("n_cont", len(diagram.contours))
    return [diagram for _, diagram in diagrams if diagram.contours]
