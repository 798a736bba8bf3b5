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
    """One beam's gain diagram. Gains are as the file writes them, relative or absolute."""

    beam_id: str = ""
    receive: bool = False
    cross_polar: bool = False
    satellite_lon_deg: float | None = None
    peaks: list[tuple[float, float, float]] = field(default_factory=list)
    contours: list[tuple[float, list[LonLat]]] = field(default_factory=list)


@dataclass
class _Section:
    """A `[name]` heading and its `key=value` entries, each with the number of its line."""

    name: str
    line: int
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)

    def text(self, key: str) -> str:
        """The entry's value, or an empty string if there is no such entry."""
        if key not in self.entries:
            return ""
        _, text = self.entries[key]
        return text

    def numbers(self, key: str, count: int) -> list[float]:
        """The entry's `count` numbers. Raises InputError if it is missing, or holds anything else."""
        if key not in self.entries:
            raise InputError("gxt.missing", line=self.line, section=self.name.upper(), name=key)
        line, text = self.entries[key]
        cleaned = text.replace(",", ".").replace("−", "-").rstrip("; ")
        try:
            numbers = [float(part) for part in cleaned.split(";")]
        except ValueError:
            numbers = []
        if len(numbers) != count or not all(map(math.isfinite, numbers)):
            raise InputError("gxt.bad_value", line=line, name=key, value=excerpt(text))
        return numbers

    def number(self, key: str) -> float:
        """The entry's one number."""
        return self.numbers(key, 1)[0]

    def position(self, key: str) -> LonLat:
        """The entry's longitude and latitude. Raises InputError if either is out of range."""
        lon, lat = self.numbers(key, 2)
        if abs(lon) > 360 or abs(lat) > 90:
            line, text = self.entries[key]
            raise InputError("gxt.bad_value", line=line, name=key, value=excerpt(text))
        return lon, lat

    def check_count(self, key: str, found: int) -> None:
        """Raise InputError if the entry states another count, which is how a file cut short shows."""
        if key not in self.entries:
            return
        stated = self.number(key)
        if stated != found:
            raise InputError("gxt.count", line=self.line, name=key, stated=stated, found=found)


def is_gxt(text: str) -> bool:
    """Whether one of GXT's section headings stands near the start of the text."""
    return bool(re.search(r"\[ *(FormatInfo|GeoMain|COHeader|SAHeader) *\]", text[:10_000], re.IGNORECASE))


def _sections(text: str) -> Iterator[_Section]:
    """The text's sections, after a nameless one for whatever precedes the first heading."""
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
    """A contour's gain, and its points in the order of their numbers."""
    point_keys = [key for key in section.entries if re.fullmatch(r"p[0-9]{1,9}", key)]
    point_keys.sort(key=lambda key: int(key[1:]))
    section.check_count("n_point", len(point_keys))
    gain = section.number("gain")
    return gain, [section.position(key) for key in point_keys]


def parse_gxt(text: str) -> list[Diagram]:
    """Every gain diagram in the text. A service area has no gain, and gives none."""
    diagrams: list[tuple[_Section, Diagram]] = []
    satellite_lon_deg = None
    current = None
    for section in _sections(text):
        if section.name == "geomain" and section.text("long_nom"):
            satellite_lon_deg = section.number("long_nom")
        elif section.name == "saheader":
            current = None
        elif section.name == "coheader":
            current = Diagram(
                beam_id=section.text("beam_id"),
                receive=section.text("emi_rcp").upper() == "R",
                cross_polar=section.text("polar_disc").upper() == "X",
                satellite_lon_deg=satellite_lon_deg,
            )
            diagrams.append((section, current))
        elif current and re.fullmatch(r"b\d+", section.name):
            lon, lat = section.position("p")
            current.peaks.append((lon, lat, section.number("gain")))
        elif current and re.fullmatch(r"c\d+", section.name):
            current.contours.append(_contour(section))
    for header, diagram in diagrams:
        header.check_count("n_cont", len(diagram.contours))
    return [diagram for _, diagram in diagrams if diagram.contours]
