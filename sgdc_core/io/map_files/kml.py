"""KML and KMZ. No XML entity is expanded and no link is followed."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from sgdc_core.io.files import decode
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.language import InputError, excerpt

_ROOT = re.compile(r"<(?:\w+:)?(?:kml|Document|Folder|Placemark)\b(?P<attributes>[^<>]*?)/?>")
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


def _positions(element: Element) -> list[list[str]]:
    text = " ".join(element.findtext(".//{*}coordinates", "").split())
    return [position.split(",") for position in text.replace(", ", ",").replace(" ,", ",").split()]


def _placemark(mark: Element, folders: tuple[str, ...]) -> Feature:
    properties: dict[str, Any] = {}
    for data in mark.iterfind(".//{*}Data"):
        properties[data.get("name", "")] = data.findtext("{*}value", "")
    for data in mark.iterfind(".//{*}SimpleData"):
        properties[data.get("name", "")] = data.text or ""
    for tag in ("name", "description"):
        if text := mark.findtext(f"{{*}}{tag}", "").strip():
            properties.setdefault(tag, text)
    points = [
        # Google Earth writes 0 for a pin on the ground: only an absolute altitude is the site's.
        position[: 3 if point.findtext("{*}altitudeMode", "").strip() == "absolute" else 2]
        for point in mark.iterfind(".//{*}Point")
        for position in _positions(point)
    ]
    polygons = [
        [
            _positions(ring)
            for side in ("outer", "inner")
            for ring in polygon.iterfind(f"{{*}}{side}BoundaryIs/{{*}}LinearRing")
        ]
        for polygon in mark.iterfind(".//{*}Polygon")
    ]
    kinds = (".//{*}LineString", "{*}LinearRing", "{*}MultiGeometry/{*}LinearRing")
    lines = [_positions(line) for kind in kinds for line in mark.iterfind(kind)]
    return Feature(properties, points, polygons, lines, folders)


def kml_features(text: str) -> Iterator[Feature]:
    if "<kml" not in text[:100_000] and ":kml" not in text[:100_000] and "<Placemark" not in text:
        raise InputError("file.foreign", kind="HTML/XML")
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
                yield _placemark(
                    element, tuple(name for kind, name in around if kind in ("Document", "Folder"))
                )
                element.clear()
    except DefusedXmlException:
        raise InputError("file.entities") from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError("file.damaged", kind="KML", cause=excerpt(error, 120)) from None


def kmz_layer(members: dict[str, bytes]) -> Layer | None:
    """Every KML file in an archive, as one layer; None if it has none."""
    documents = [content for name, content in members.items() if name.lower().endswith(".kml")]

    def features() -> Iterator[Feature]:
        for content in documents:
            yield from kml_features(decode(content)[0])

    return Layer("", features) if documents else None
