"""KML and KMZ. No XML entity is expanded and no link is followed."""

import html
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_row_count, decode
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.language import Message, excerpt

_ROOT = re.compile(r"<(?:\w+:)?(?:kml|Document|Folder|Placemark)\b(?P<attributes>[^<>]*?)/?>")
_LINK = re.compile(r"<(?:\w+:)?NetworkLink[\s>]")
_WHOLE = re.compile(r"-?\d+", re.ASCII)
# Four whole numbers in one position, or a fraction's leading zero where the latitude should be.
_DECIMAL_COMMAS = re.compile(r"coordinates>\s*-?\d+,\s?(?:0\d|-?\d+,\s?-?\d+,\s?-?\d)")
_PREFIXES = (re.compile(r"<([A-Za-z]\w{0,20}):\w"), re.compile(r"\s([A-Za-z]\w{0,20}):\w{1,40}=[\"']"))


def _with_prefixes_declared(text: str) -> str:
    """ArcGIS and others use a prefix such as xsi without declaring it, which Google Earth forgives."""
    if (root := _ROOT.search(text, 0, 100_000)) is None:
        return text
    used = {prefix for pattern in _PREFIXES for prefix in pattern.findall(text)}
    missing = sorted(used - {"xml", "xmlns", *re.findall(r"xmlns:(\w+)", root["attributes"])})[:100]
    declared = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in missing)
    end = root.end("attributes")
    return text[:end] + declared + text[end:] if missing else text


def _with_decimal_points(parts: list[str]) -> list[str]:
    """A position written with decimal commas, as "-60,02,-3,1,0". One that is in doubt stays as it is."""
    if not 3 <= len(parts) <= 6 or not all(_WHOLE.fullmatch(part) for part in parts):
        return parts
    # A minus sign starts a number. With none, the count of parts must leave only one reading.
    southern = next((n for n in (1, 2) if parts[n].startswith("-")), None)
    if southern is None and (len(parts) == 3 or parts[3:] == ["0"]):
        return parts if parts[2:] == ["0"] else [*parts, "0"][:4]  # four whole numbers are refused later
    start = southern or 2
    numbers = [parts[:start], parts[start : start + 2], parts[start + 2 :]]
    if any(len(number) > 2 or "-" in "".join(number[1:]) for number in numbers):
        return parts
    return [".".join(number) for number in numbers if number]


def _positions(element: Element, decimal_commas: bool) -> list[list[str]]:
    text = " ".join(element.findtext(".//{*}coordinates", "").split())
    if "," not in text and "." in text and (numbers := text.split())[1:]:  # with spaces in place of commas
        size = 3 if len(numbers) % 3 == 0 and len(set(numbers[2::3])) == 1 else 2
        return [numbers[start : start + size] for start in range(0, len(numbers), size)]
    positions = [position.split(",") for position in text.replace(", ", ",").replace(" ,", ",").split()]
    return list(map(_with_decimal_points, positions)) if decimal_commas else positions


def _is_absolute(point: Element) -> bool:
    return point.findtext("{*}altitudeMode", "").strip() == "absolute"


def _fields_in(description: str) -> dict[str, str]:
    """The names and values in a description's table of two columns, where ArcGIS puts a feature's fields."""
    fields = {}
    for row in re.split(r"(?i)<tr\b", description)[1:]:
        cells = re.split(r"(?i)<t[dh]\b[^<>]*>", row)[1:]
        if len(cells) == 2:
            name, value = (" ".join(html.unescape(re.sub("<[^<>]*>", " ", cell)).split()) for cell in cells)
            fields[name.removesuffix(":")] = "" if value == "<Null>" else value
    return fields


def _placemark(mark: Element, folders: tuple[str, ...], decimal_commas: bool) -> Feature:
    properties: dict[str, Any] = {}
    for data in mark.iterfind(".//{*}Data"):
        properties[data.get("name", "")] = data.findtext("{*}value", "")
    for data in mark.iterfind(".//{*}SimpleData"):
        properties[data.get("name", "")] = data.text or ""
    texts = {tag: mark.findtext(f"{{*}}{tag}", "").strip() for tag in ("name", "description", "address")}
    fields = {} if properties else _fields_in(texts["description"])
    if fields:
        properties |= fields
        del texts["description"]
        if texts["name"].isdigit():  # ArcGIS's number for the feature, which must not hide a real name
            texts["placemark"] = texts.pop("name")
    for tag, text in texts.items():
        if text:
            properties.setdefault(tag, text)
    points = [
        # Google Earth writes 0 for a pin on the ground: only an absolute altitude is the site's.
        position[:2] if len(position) == 3 and not _is_absolute(point) else position
        for point in mark.iterfind(".//{*}Point")
        for position in _positions(point, decimal_commas)
    ]
    polygons = [
        [
            _positions(ring, decimal_commas)
            for side in ("outer", "inner")
            for ring in polygon.iterfind(f"{{*}}{side}BoundaryIs/{{*}}LinearRing")
        ]
        for polygon in mark.iterfind(".//{*}Polygon")
    ]
    kinds = (".//{*}LineString", "{*}LinearRing", "{*}MultiGeometry/{*}LinearRing")
    lines = [_positions(line, decimal_commas) for kind in kinds for line in mark.iterfind(kind)]
    return Feature(properties, points, polygons, lines, folders)


def kml_features(text: str) -> Iterator[Feature]:
    if "<kml" not in text[:100_000] and ":kml" not in text[:100_000] and "<Placemark" not in text:
        raise InputError("file.foreign", kind="HTML/XML")
    check_row_count(text.count("Placemark>") // 2)
    decimal_commas = bool(_DECIMAL_COMMAS.search(text))
    try:
        around: list[list[str]] = []  # each open element's tag and name
        for event, element in iterparse(
            io.StringIO(_with_prefixes_declared(text.lstrip())), ("start", "end")
        ):
            tag = element.tag.rpartition("}")[2]
            if event == "start":
                around.append([tag, ""])
                continue
            around.pop()
            if tag == "name" and around:
                around[-1][1] = (element.text or "").strip()
            elif tag == "Placemark":
                folders = tuple(name for kind, name in around if kind in ("Document", "Folder"))
                yield _placemark(element, folders, decimal_commas)
                element.clear()
    except DefusedXmlException:
        raise InputError("file.entities") from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError("file.damaged", kind="KML", cause=excerpt(error, 120)) from None


def kml_layer(documents: list[str]) -> Layer:
    """A KMZ's first document may link to its others. Any more links are to what is not in the file."""
    links = sum(len(_LINK.findall(text)) for text in documents) - (len(documents) - 1)
    if links > 0 and not any("Placemark" in text for text in documents):
        raise InputError("file.only_links")
    notices = [Message("notice.links")] if links > 0 else []
    return Layer("", lambda: chain.from_iterable(map(kml_features, documents)), notices=notices)


def kmz_layer(members: dict[str, bytes]) -> Layer | None:
    """Every KML file in an archive, as one layer; None if it has none."""
    documents = [decode(content)[0] for name, content in members.items() if name.lower().endswith(".kml")]
    return kml_layer(documents) if documents else None
