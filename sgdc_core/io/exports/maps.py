"""Results for maps: GeoJSON and KML. An invalid row is kept, without a geometry."""

import json
import re
from collections.abc import Sequence
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pandas as pd

from sgdc_core.io.exports.own_numbers import stored_as_numbers, stored_as_text
from sgdc_core.io.exports.rows import Export, plain_records
from sgdc_core.sites.chain import Progress, blocks
from sgdc_core.words.verdict import footprints_sentence

_BALLOON = (
    "name",
    "status",
    "note",
    "beam_id",
    "elevation_deg",
    "azimuth_deg",
    "rain_db",
    "forward_clear_mbps",
    "forward_faded_mbps",
    "link_availability_pct",
    "min_dish_m",
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_geojson(export: Export, out: BinaryIO, progress: Progress | None) -> None:
    """Write a FeatureCollection with a point for each site, and the settings."""
    table = export.with_own(stored_as_numbers).dated()
    settings = json.dumps(export.settings)
    out.write(f'{{"type": "FeatureCollection", "settings": {settings}, "features": ['.encode())
    sites = (site for rows in blocks(len(table), progress) for site in plain_records(table.iloc[rows]))
    for number, site in enumerate(sites):
        point = {"type": "Point", "coordinates": [site["lon_deg"], site["lat_deg"]]}
        feature = {
            "type": "Feature",
            "geometry": None if site["status"] == "invalid" else point,
            "properties": site,
        }
        comma = "," if number else ""
        out.write(f"{comma}\n{json.dumps(feature, ensure_ascii=False)}".encode())
    out.write(b"\n]}\n")


def _pictured(match: re.Match[str]) -> str:
    """A stand-in for a character that XML cannot hold.

    For a control character it is Unicode's picture of it, which keeps different cells apart.
    """
    character = match[0]
    if character < " ":
        return chr(0x2400 + ord(character))
    return "\ufffd"


def _xml_text(value: object) -> str:
    """The value as the content of an XML element. None is empty."""
    if isinstance(value, str):
        return escape(_NOT_IN_XML.sub(_pictured, value), {"\r": "&#13;"})
    return "" if value is None else str(value)


def _data_elements(cells: pd.Series) -> list[str]:
    """A column's element for each placemark. Each distinct value is written once: most columns have few."""
    places, distinct = pd.factorize(cells.astype("str") if cells.dtype == object else cells)
    opening = f"<Data name={quoteattr(_NOT_IN_XML.sub('', str(cells.name)))}><value>"
    elements = [f"{opening}{_xml_text(value)}</value></Data>" for value in [*distinct.tolist(), None]]
    return np.array(elements, dtype=object)[places].tolist()


def _placemark(site: dict[str, Any], data: str, in_balloon: Sequence[str]) -> str:
    """One site as KML.

    Google Earth reads a balloon as HTML, so each is given its own text, escaped, and not the raw fields.
    """
    shown = [name for name in in_balloon if site[name] is not None]
    balloon = "<br>".join(f"{name}: {escape(str(site[name]))}" for name in shown)
    position = f"<coordinates>{site['lon_deg']},{site['lat_deg']}</coordinates>"
    point = "" if site["status"] == "invalid" else f"<Point>{position}</Point>"
    return (
        f"<Placemark><name>{_xml_text(site['name'] or '')}</name>"
        f"<Style><BalloonStyle><text>{_xml_text(balloon)}</text></BalloonStyle></Style>"
        f"<ExtendedData>{data}</ExtendedData>{point}</Placemark>\n"
    )


def write_kml(export: Export, out: BinaryIO, lang: str, progress: Progress | None) -> None:
    """Write a KML document with a placemark for each site, and the settings in its description."""
    table = export.with_own(stored_as_text).dated()
    setup = export.setup
    in_balloon = (*_BALLOON, *export.added.values())
    settings = "; ".join(f"{name} = {value}" for name, value in export.settings.items())
    about = escape(f"{footprints_sentence(setup.layout, lang)} {settings}")
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
        f"<name>SGDC-1</name><description>{_xml_text(about)}</description>\n".encode()
    )
    for rows in blocks(len(table), progress):
        block = table.iloc[rows]
        data = map("".join, zip(*(_data_elements(cells) for _, cells in block.items()), strict=True))
        for site, elements in zip(
            plain_records(block[["lat_deg", "lon_deg", *in_balloon]]), data, strict=True
        ):
            out.write(_placemark(site, elements, in_balloon).encode())
    out.write(b"</Document></kml>\n")
