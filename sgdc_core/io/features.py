"""GeoJSON and KML, read into one plain form. No XML entity is expanded and no link is followed."""

import io
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from sgdc_core.io.files import decode, parse_json
from sgdc_core.language import InputError, excerpt

_DEGREES_CRS = re.compile(r"CRS84|4326|4674|4979")  # WGS 84, and SIRGAS 2000, which is the same to a metre


class Feature(NamedTuple):
    """Positions are as the file has them, not yet checked: longitude, latitude and perhaps altitude."""

    properties: dict[str, Any]
    points: list[Any]
    polygons: list[Any]  # each a list of rings, the outer one first
    lines: list[Any]
    folders: tuple[str, ...] = ()  # the names of the KML document and folders around it, outermost first


def _geojson_feature(feature: Any) -> Feature:
    if not isinstance(feature, dict):
        return Feature({}, [], [], [])
    given = feature.get("properties")
    properties = {
        name: json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value
        for name, value in (given.items() if isinstance(given, dict) else ())
    }
    shapes: dict[str, list[Any]] = {"Point": [], "Polygon": [], "LineString": []}
    pending = [feature.get("geometry", feature)]
    for geometry in pending:
        if isinstance(geometry, dict):
            kind, content = str(geometry.get("type")), geometry.get("coordinates", geometry.get("geometries"))
            if isinstance(content, list):
                parts = shapes.get(
                    kind.removeprefix("Multi"), pending if kind == "GeometryCollection" else []
                )
                parts.extend([content] if kind in shapes else content)
    return Feature(properties, shapes["Point"], shapes["Polygon"], shapes["LineString"])


def geojson_features(text: str) -> Iterator[Feature]:
    document = parse_json(text)
    if not isinstance(document, dict) or "type" not in document:
        raise InputError("file.not_geojson")
    if document.get("crs") and not _DEGREES_CRS.search(str(document["crs"])):
        raise InputError("file.projected", crs=excerpt(document["crs"], 120))
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list):
        raise InputError("file.not_geojson")
    return map(_geojson_feature, features)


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
        for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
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


def text_features(text: str) -> Iterator[Feature] | None:
    """The features of a GeoJSON or KML text; None if it is neither."""
    start = text[:1000].lstrip()
    if start.startswith("{"):
        return geojson_features(text)
    return kml_features(text) if start.startswith("<") else None


def kmz_features(members: dict[str, bytes]) -> Iterator[Feature] | None:
    """The features of every KML file in an archive; None if it has none."""
    documents = [content for name, content in members.items() if name.lower().endswith(".kml")]
    return (
        (feature for content in documents for feature in kml_features(decode(content)[0]))
        if documents
        else None
    )
