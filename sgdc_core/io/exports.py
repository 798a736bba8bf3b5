"""Results as CSV, XLSX, GeoJSON or KML."""

import codecs
import json
import re
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import pandas as pd
import pyarrow

from sgdc_core.chain import Progress, blocks
from sgdc_core.columns import RESULT_COLUMNS
from sgdc_core.io.own_exports import SETTING_COLUMNS, guard_formulas
from sgdc_core.language import CORE_TEXTS, InputError, excerpt
from sgdc_core.scenario import SETTINGS
from sgdc_core.sites import Evaluation, Setup
from sgdc_core.verdict import footprints_sentence

# Each format's file extension and media type. "csv-br" has semicolons and decimal commas.
FORMATS = {
    "csv": (".csv", "text/csv"),
    "csv-br": (".csv", "text/csv"),
    "xlsx": (".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "geojson": (".geojson", "application/geo+json"),
    "kml": (".kml", "application/vnd.google-earth.kml+xml"),
}
_DECIMALS = dict.fromkeys(RESULT_COLUMNS[3:], 4) | {"link_availability_pct": 6}  # coordinates stay as given
_BALLOON = (
    *("name", "status", "note", "beam_id", "elevation_deg", "azimuth_deg", "rain_db"),
    *("forward_clear_mbps", "forward_faded_mbps", "link_availability_pct", "min_dish_m"),
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def settings_used(setup: Setup) -> dict[str, Any]:
    return asdict(setup.scenario) | {"footprints": setup.plan.source, "date": setup.date.isoformat()}


def _plain_rows(table: pd.DataFrame) -> list[list[Any]]:
    """Python values, with None for what is unknown."""
    return table.astype(object).where(table.notna(), None).to_numpy().tolist()


def plain_records(table: pd.DataFrame) -> list[dict[str, Any]]:
    names = list(table.columns)
    return [dict(zip(names, row, strict=True)) for row in _plain_rows(table)]


def format_for(extension: str, brazilian: bool) -> str:
    for name, (known, _) in FORMATS.items():
        if extension.lower() == known:
            return "csv-br" if brazilian and name == "csv" else name
    choices = ", ".join(dict.fromkeys(known for known, _ in FORMATS.values()))
    raise InputError("cli.bad_extension", value=excerpt(extension), choices=choices)


def _in_blocks(table: pd.DataFrame, progress: Progress | None) -> Iterator[pd.DataFrame]:
    return (table.iloc[rows] for rows in blocks(len(table), progress))


def _csv(
    table: pd.DataFrame, setup: Setup, out: BinaryIO, brazilian: bool, progress: Progress | None
) -> None:
    separator, mark = (";", ",") if brazilian else (",", ".")

    def as_text(column: pd.Series) -> pd.Series:
        if column.dtype.kind == "f":
            text = pd.Series(pyarrow.array(column).cast(pyarrow.string()), dtype="str", index=column.index)
            return text.fillna("").str.replace(".", mark) if brazilian else text.fillna("")
        text = guard_formulas(column.astype("str").fillna(""))
        return text.mask(text.str.contains('[;,"\r\n]|^ '), '"' + text.str.replace('"', '""') + '"')

    settings = separator.join(as_text(pd.Series([value])).iat[0] for value in settings_used(setup).values())
    header = as_text(pd.Series([*map(str, table.columns), *SETTING_COLUMNS]))
    out.write(f"{separator.join(header)}\r\n".encode())
    for block in _in_blocks(table, progress):
        rows = zip(*(as_text(block[name]).tolist() for name in block), strict=True)
        out.write("".join(f"{separator.join(row)}{separator}{settings}\r\n" for row in rows).encode())


def _about_rows(setup: Setup, lang: str) -> Iterator[list[Any]]:
    def text(key: str) -> str:
        return CORE_TEXTS.text(key, lang)

    yield [text(f"export.{name}") for name in ("setting", "value", "meaning", "source")]
    for name, setting in SETTINGS.items():
        meaning = f"{text(f'setting.{name}')} ({setting.unit})" if setting.unit else text(f"setting.{name}")
        yield [name, getattr(setup.scenario, name), meaning, text(f"source.{setting.source}")]
    yield ["footprints", setup.plan.source, footprints_sentence(setup.plan.source, lang)]
    yield ["date", setup.date.isoformat(), text("export.date")]
    yield []
    yield [text("export.column"), None, text("export.meaning")]
    for name in RESULT_COLUMNS:
        yield [name, None, text(f"meaning.{name}")]


def _xlsx(table: pd.DataFrame, setup: Setup, out: BinaryIO, lang: str, progress: Progress | None) -> None:
    import xlsxwriter  # slow to import

    options = {
        "constant_memory": True,
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "use_zip64": True,
    }
    with xlsxwriter.Workbook(out, options) as book:
        bold = book.add_format({"bold": True})
        sites, about = (
            book.add_worksheet(CORE_TEXTS.text(f"export.{name}", lang)) for name in ("sites", "about")
        )
        for sheet in (sites, about):  # without this, "{=…}" would still become a formula
            sheet.add_write_handler(str, type(sheet).write_string)
        for column, name in enumerate(table.columns):
            sites.set_column(column, column, 32 if name in ("name", "note") else max(len(str(name)) + 4, 12))
        sites.freeze_panes(1, 1)
        sites.autofilter(0, 0, len(table), len(table.columns) - 1)
        sites.write_row(0, 0, list(table.columns), bold)
        rows = (row for block in _in_blocks(table, progress) for row in _plain_rows(block))
        for number, row in enumerate(rows, 1):
            sites.write_row(number, 0, row)
        for column, width in enumerate((26, 14, 100, 24)):
            about.set_column(column, column, width)
        is_heading = True
        for number, row in enumerate(_about_rows(setup, lang)):
            about.write_row(number, 0, row, bold if is_heading else None)
            is_heading = not row


def _records(table: pd.DataFrame, progress: Progress | None) -> Iterator[dict[str, Any]]:
    return (record for block in _in_blocks(table, progress) for record in plain_records(block))


def _geojson(table: pd.DataFrame, setup: Setup, out: BinaryIO, progress: Progress | None) -> None:
    out.write(
        f'{{"type": "FeatureCollection", "settings": {json.dumps(settings_used(setup))}, "features": ['.encode()
    )
    for number, site in enumerate(_records(table, progress)):
        point = {"type": "Point", "coordinates": [site["lon_deg"], site["lat_deg"]]}
        feature = {
            "type": "Feature",
            "geometry": None if site["status"] == "invalid" else point,
            "properties": site,
        }
        out.write(f"{',' if number else ''}\n{json.dumps(feature, ensure_ascii=False)}".encode())
    out.write(b"\n]}\n")


def _xml_text(value: object) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", value), {"\r": "&#13;"}) if isinstance(value, str) else str(value)


def _kml(table: pd.DataFrame, setup: Setup, out: BinaryIO, lang: str, progress: Progress | None) -> None:
    """Google Earth reads a balloon as HTML, so each is given its own text, escaped, not the raw fields."""
    settings = "; ".join(f"{name} = {value}" for name, value in settings_used(setup).items())
    about = escape(f"{footprints_sentence(setup.plan.source, lang)} {settings}")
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
        shown = [name for name in _BALLOON if site[name] is not None]
        balloon = "<br>".join(f"{name}: {escape(str(site[name]))}" for name in shown)
        point = f"<Point><coordinates>{site['lon_deg']},{site['lat_deg']}</coordinates></Point>"
        out.write(
            f"<Placemark><name>{_xml_text(site['name'] or '')}</name>"
            f"<Style><BalloonStyle><text>{_xml_text(balloon)}</text></BalloonStyle></Style>"
            f"<ExtendedData>{data}</ExtendedData>{'' if site['status'] == 'invalid' else point}</Placemark>\n".encode()
        )
    out.write(b"</Document></kml>\n")


def write_export(
    evaluation: Evaluation,
    out: BinaryIO,
    file_format: str,
    lang: str = "en",
    progress: Progress | None = None,
    byte_order_mark: bool = True,
) -> None:
    """Write every row. Excel needs the byte order mark to read a CSV's accents; a pipe is better without."""
    table, setup = evaluation.table(SETTING_COLUMNS).round(_DECIMALS), evaluation.setup
    if file_format == "xlsx":
        _xlsx(table, setup, out, lang, progress)
    elif file_format == "geojson":
        _geojson(table, setup, out, progress)
    elif file_format == "kml":
        _kml(table, setup, out, lang, progress)
    else:
        out.write(codecs.BOM_UTF8 if byte_order_mark else b"")
        _csv(table, setup, out, file_format == "csv-br", progress)
