"""Results for maps: GeoJSON and KML. An invalid row is kept, without a geometry."""

import json
import re
from collections.abc import Iterator
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import pandas as pd

from sgdc_core.io.exports.own_numbers import stored_as_numbers, stored_as_text
from sgdc_core.io.exports.rows import Export, plain_records, row_blocks
from sgdc_core.sites.chain import Progress
from sgdc_core.words.verdict import footprints_sentence

_BALLOON = (
    *("name", "status", "note", "beam_id", "elevation_deg", "azimuth_deg", "rain_db"),
    *("forward_clear_mbps", "forward_faded_mbps", "link_availability_pct", "min_dish_m"),
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _records(table: pd.DataFrame, progress: Progress | None) -> Iterator[dict[str, Any]]:
    return (record for block in row_blocks(table, progress) for record in plain_records(block))


def write_geojson(export: Export, out: BinaryIO, progress: Progress | None) -> None:
    table = export.with_own(stored_as_numbers).dated()
    settings = json.dumps(export.settings)
    out.write(f'{{"type": "FeatureCollection", "settings": {settings}, "features": ['.encode())
    for number, site in enumerate(_records(table, progress)):
        point = {"type": "Point", "coordinates": [site["lon_deg"], site["lat_deg"]]}
        feature = {
            "type": "Feature",
            "geometry": None if site["status"] == "invalid" else point,
            "properties": site,
        }
        out.write(f"{',' if number else ''}\n{json.dumps(feature, ensure_ascii=False)}".encode())
    out.write(b"\n]}\n")


def _pictured(control: re.Match[str]) -> str:
    """XML cannot hold a control character, so Unicode's picture of it stands in, and keeps cells apart."""
    return chr(0x2400 + ord(control[0])) if control[0] < " " else "\ufffd"


def _xml_text(value: object) -> str:
    return (
        escape(_NOT_IN_XML.sub(_pictured, value), {"\r": "&#13;"}) if isinstance(value, str) else str(value)
    )


def write_kml(export: Export, out: BinaryIO, lang: str, progress: Progress | None) -> None:
    """Google Earth reads a balloon as HTML, so each is given its own text, escaped, not the raw fields."""
    table = export.with_own(stored_as_text).dated()
    setup = export.setup
    in_balloon = (*_BALLOON, *export.added.values())
    settings = "; ".join(f"{name} = {value}" for name, value in export.settings.items())
    about = escape(f"{footprints_sentence(setup.layout.source, lang)} {settings}")
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
        f"<name>SGDC-1</name><description>{_xml_text(about)}</description>\n".encode()
    )
    opening = {
        name: f"<Data name={quoteattr(_NOT_IN_XML.sub('', str(name)))}><value>" for name in table.columns
    }
    for site in _records(table, progress):
        data = "".join(
            f"{opening[name]}{'' if value is None else _xml_text(value)}</value></Data>"
            for name, value in site.items()
        )
        shown = [name for name in in_balloon if site[name] is not None]
        balloon = "<br>".join(f"{name}: {escape(str(site[name]))}" for name in shown)
        position = f"<coordinates>{site['lon_deg']},{site['lat_deg']}</coordinates>"
        point = "" if site["status"] == "invalid" else f"<Point>{position}</Point>"
        out.write(
            f"<Placemark><name>{_xml_text(site['name'] or '')}</name>"
            f"<Style><BalloonStyle><text>{_xml_text(balloon)}</text></BalloonStyle></Style>"
            f"<ExtendedData>{data}</ExtendedData>{point}</Placemark>\n".encode()
        )
    out.write(b"</Document></kml>\n")
