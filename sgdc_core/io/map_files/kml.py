"""KML and KMZ. No XML entity is expanded and no link is followed."""

import html
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_row_count, decode, parsing, refuse_entities
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.io.map_files.gpx import gpx_layers
from sgdc_core.language import Message

_ROOT = re.compile(r"<(?:\w+:)?(?:kml|Document|Folder|Placemark)\b(?P<attributes>[^<>]*?)/?>")
_LINK = re.compile(r"<(?:\w+:)?NetworkLink[\s>]")
_WHOLE = re.compile(r"-?\d+", re.ASCII)
# Four whole numbers in one position, or a fraction's leading zero where the latitude should be.
_DECIMAL_COMMAS = re.compile(r"coordinates>\s*-?\d+,\s?(?:0\d|-?\d+,\s?-?\d+,\s?-?\d)")
_PREFIXES = (re.compile(r"<([A-Za-z]\w{0,20}):\w"), re.compile(r"\s([A-Za-z]\w{0,20}):\w{1,40}=[\"']"))


def _with_prefixes_declared(text: str) -> str:
    """The text, with its root declaring the namespace prefixes that it uses.

    ArcGIS and others use a prefix such as xsi without declaring it, which Google Earth forgives.
    """
    root = _ROOT.search(text, 0, 100_000)
    if root is None:
        return text
    used = {prefix for pattern in _PREFIXES for prefix in pattern.findall(text)}
    declared = {"xml", "xmlns", *re.findall(r"xmlns:(\w+)", root["attributes"])}
    missing = sorted(used - declared)[:100]
    if not missing:
        return text
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in missing)
    end = root.end("attributes")
    return text[:end] + declarations + text[end:]


def _with_decimal_points(parts: list[str]) -> list[str]:
    """The numbers of a position written with decimal commas, as "-60,02,-3,1,0", from its parts.

    A position that is in doubt stays as it is.
    """
    if not 3 <= len(parts) <= 6 or not all(_WHOLE.fullmatch(part) for part in parts):
        return parts
    # A minus sign starts a number. With none, the count of parts must leave only one reading.
    if parts[1].startswith("-"):
        lat_start = 1
    elif parts[2].startswith("-"):
        lat_start = 2
    elif parts[2:] == ["0"] or parts[3:] == ["0"]:
        return parts
    elif len(parts) == 3:
        return [*parts, "0"]  # four whole numbers are refused later
    else:
        lat_start = 2
    lat_end = lat_start + 2
    numbers = [parts[:lat_start], parts[lat_start:lat_end], parts[lat_end:]]
    if any(len(number) > 2 or "-" in "".join(number[1:]) for number in numbers):
        return parts
    return [".".join(number) for number in numbers if number]


def _positions_without_commas(numbers: list[str]) -> list[list[str]]:
    """The numbers in threes if every third is the same, and so an altitude; else in pairs."""
    has_altitudes = len(numbers) % 3 == 0 and len(set(numbers[2::3])) == 1
    size = 3 if has_altitudes else 2
    return [numbers[start : start + size] for start in range(0, len(numbers), size)]


def _positions(element: Element, decimal_commas: bool) -> list[list[str]]:
    """The positions in the element's coordinates, each as the texts of its numbers."""
    words = element.findtext("coordinates", "").split()
    text = " ".join(words)
    if "," not in text and "." in text and len(words) > 1:  # with spaces in place of commas
        return _positions_without_commas(words)
    text = text.replace(", ", ",").replace(" ,", ",")
    positions = [position.split(",") for position in text.split()]
    return list(map(_with_decimal_points, positions)) if decimal_commas else positions


def _plain_text(markup: str) -> str:
    without_tags = re.sub("<[^<>]*>", " ", markup)
    return " ".join(html.unescape(without_tags).split())


def _fields_in(description: str) -> dict[str, str]:
    """The names and values in a description's table of two columns, where ArcGIS puts a feature's fields."""
    fields = {}
    for row in re.split(r"(?i)<tr\b", description)[1:]:
        cells = re.split(r"(?i)<t[dh]\b[^<>]*>", row)[1:]
        if len(cells) == 2:
            name = _plain_text(cells[0])
            value = _plain_text(cells[1])
            fields[name.removesuffix(":")] = "" if value == "<Null>" else value
    return fields


def _properties(mark: Element) -> dict[str, Any]:
    """A placemark's data, else the fields in its description; then its name, description and address."""
    properties: dict[str, Any] = {}
    for data in mark.iter("Data"):
        properties[data.get("name", "")] = data.findtext("value", "")
    for data in mark.iter("SimpleData"):
        properties[data.get("name", "")] = data.text or ""
    texts = {tag: mark.findtext(tag, "").strip() for tag in ("name", "description", "address")}
    fields = {} if properties else _fields_in(texts["description"])
    if fields:
        properties |= fields
        del texts["description"]
        if texts["name"].isdigit():  # ArcGIS's number for the feature, which must not hide a real name
            texts["placemark"] = texts.pop("name")
    for tag, text in texts.items():
        if text:
            properties.setdefault(tag, text)
    return properties


def _points(mark: Element, decimal_commas: bool) -> list[list[str]]:
    points = []
    for point in mark.iter("Point"):
        for position in _positions(point, decimal_commas):
            # Google Earth writes 0 for a pin on the ground: only an absolute altitude is the site's.
            if len(position) == 3 and point.findtext("altitudeMode", "").strip() != "absolute":
                position = position[:2]
            points.append(position)
    return points


def _rings(polygon: Element, decimal_commas: bool) -> list[list[list[str]]]:
    """The positions of each of the polygon's rings, the outer one first."""
    outer = polygon.findall("outerBoundaryIs/LinearRing")
    inner = polygon.findall("innerBoundaryIs/LinearRing")
    return [_positions(ring, decimal_commas) for ring in outer + inner]


def _placemark(mark: Element, folders: tuple[str, ...], decimal_commas: bool) -> Feature:
    polygons = [_rings(polygon, decimal_commas) for polygon in mark.iter("Polygon")]
    lines = []
    for holder in (mark, *mark.iter("MultiGeometry")):
        for line in holder.findall("LineString") + holder.findall("LinearRing"):
            lines.append(_positions(line, decimal_commas))
    return Feature(_properties(mark), _points(mark, decimal_commas), polygons, lines, folders)


def _placemarks(text: str) -> Iterator[tuple[Element, tuple[str, ...]]]:
    """Each placemark, and the names of the document and folders around it. It is emptied after its turn."""
    open_tags: list[str] = []
    open_names: list[str] = []
    for event, element in iterparse(io.StringIO(text), ("start", "end")):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]  # whatever its namespace
            open_tags.append(element.tag)
            open_names.append("")
            continue
        tag = open_tags.pop()
        open_names.pop()
        if tag == "name" and open_names:
            open_names[-1] = (element.text or "").strip()
        elif tag == "Placemark":
            around = zip(open_tags, open_names, strict=True)
            folders = tuple(name for kind, name in around if kind in ("Document", "Folder"))
            yield element, folders
            element.clear()


def kml_features(text: str) -> Iterator[Feature]:
    """A feature for each placemark. Raises InputError if the text is not KML, or is damaged."""
    if "<kml" not in text[:100_000] and ":kml" not in text[:100_000] and "<Placemark" not in text:
        raise InputError("file.foreign", kind="HTML/XML")
    refuse_entities(text)
    check_row_count(text.count("Placemark>") // 2)
    decimal_commas = bool(_DECIMAL_COMMAS.search(text))
    with parsing("KML", ParseError, ValueError, LookupError):
        for mark, folders in _placemarks(_with_prefixes_declared(text.lstrip())):
            yield _placemark(mark, folders, decimal_commas)


def kml_layer(documents: list[str]) -> Layer:
    """The placemarks of all the documents as one layer, with a notice if they link to anything else."""
    links = sum(len(_LINK.findall(text)) for text in documents)
    # A KMZ's first document may link to its others. Any more links are to what is not in the file.
    has_outside_links = links > len(documents) - 1
    if has_outside_links and not any("Placemark" in text for text in documents):
        raise InputError("file.only_links")
    notices = [Message("notice.links")] if has_outside_links else []
    return Layer("", lambda: chain.from_iterable(map(kml_features, documents)), notices=notices)


def kmz_layer(members: dict[str, bytes]) -> Layer | None:
    """Every KML file in an archive, as one layer; None if it has none."""
    documents = [decode(content)[0] for name, content in members.items() if name.lower().endswith(".kml")]
    return kml_layer(documents) if documents else None


def xml_layers(text: str) -> list[Layer] | None:
    """The layers of a GPX text, or else of a KML one. None if the text is not XML."""
    if not text[:1000].lstrip().startswith("<"):
        return None
    layers = gpx_layers(text)
    return [kml_layer([text])] if layers is None else layers
