"""From a site file's bytes to a table of text. The content tells the format; the extension is not trusted."""

from dataclasses import replace
from functools import cache, partial
from itertools import islice
from pathlib import PurePosixPath

from sgdc_core.errors import InputError, within
from sgdc_core.io import files
from sgdc_core.io.json_text import json_in
from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.map_files.geojson import geojson_layer
from sgdc_core.io.map_files.geopackage import geopackage_layers, is_database
from sgdc_core.io.map_files.kml import kmz_layer, xml_layers
from sgdc_core.io.map_files.shapefile import shapefile_layers
from sgdc_core.io.site_lists.cells.headers import can_place
from sgdc_core.io.site_lists.step1_table.delimited import read_delimited
from sgdc_core.io.site_lists.step1_table.from_features import table_from_layer
from sgdc_core.io.site_lists.step1_table.json_records import read_records
from sgdc_core.io.site_lists.step1_table.own_exports import without_results
from sgdc_core.io.site_lists.step1_table.parts import Part, read_part
from sgdc_core.io.site_lists.step1_table.service_records import service_layer
from sgdc_core.io.site_lists.step1_table.split_angles import with_joined_angles
from sgdc_core.io.site_lists.step1_table.web_page import page_sheets
from sgdc_core.io.site_lists.step1_table.workbook import sheets_as_parts
from sgdc_core.io.site_lists.step1_table.xls import is_xls, xls_sheets
from sgdc_core.io.site_lists.step1_table.xlsx import is_workbook, xlsx_sheets
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt

# In an archive, the extension does tell a list from the documents that come with it.
_LIST_EXTENSIONS = set(".csv .tsv .txt .xls .xlsx .ods .json .jsonl .geojson .js .gpx .gpkg .kmz .gz".split())
_MOST_TRIED = 5
_NO_LIST = ("file.empty", "file.no_rows", "file.not_text")


def _layer_parts(layers: list[Layer]) -> list[Part]:
    """A part for each layer, with the layers of points first."""
    points_first = sorted(layers, key=lambda layer: not layer.has_points)
    return [Part(layer.name, partial(table_from_layer, layer)) for layer in points_first]


def _text_parts(text: str) -> list[Part]:
    """The parts of a text file: JSON, a web page or XML workbook, an XML map, or else delimited text."""
    document = json_in(text)
    if document is not None:
        layer = geojson_layer(document) or service_layer(document)
        if layer:
            return _layer_parts([layer])
        return [Part("", partial(read_records, document))]
    sheets = page_sheets(text)
    if sheets is not None:
        return sheets_as_parts(sheets)
    layers = xml_layers(text)
    if layers is not None:
        return _layer_parts(layers)
    return [Part("", partial(read_delimited, text))]


def _read_member(name: str, content: bytes, sheet: str | None = None) -> RawTable:
    """The table in one of an archive's files. An InputError names that file."""
    with within(name):
        return _read(content, sheet, is_member=True)


def _member_part(name: str, content: bytes) -> Part:
    """One of an archive's files as a part, which keeps its table once it is read."""
    read = cache(partial(_read_member, name, content))
    return Part(name, read, may_hold_sites=not name.lower().endswith(".txt"))


def _holds_sites(part: Part) -> bool:
    try:
        return can_place(find_roles(part.read()))
    except InputError as error:
        if error.message.values["cause"].key in _NO_LIST:
            return False
        raise


def _likeliest_first(parts: list[Part]) -> list[Part]:
    """The parts, with the first that holds sites moved to the front. Only a few are tried."""
    for part in parts[:_MOST_TRIED]:
        if _holds_sites(part):
            others = [other for other in parts if other is not part]
            return [part, *others]
    return parts


def _read_archive(members: dict[str, bytes], sheet: str | None) -> RawTable:
    """The table that `sheet` names, else a Shapefile's, else that of the largest file that holds sites."""
    layers = _layer_parts(shapefile_layers(members))
    names = [name for name in members if PurePosixPath(name).suffix.lower() in _LIST_EXTENSIONS]
    names.sort(key=lambda name: len(members[name]), reverse=True)
    if not layers and not names:
        raise InputError("file.unknown_zip", names=excerpt(", ".join(members), 120))
    if not layers and len(names) == 1:
        return _read_member(names[0], members[names[0]], sheet)
    parts = [_member_part(name, members[name]) for name in names]
    if not layers and sheet is None:
        parts = _likeliest_first(parts)
    return read_part(layers + parts, sheet)


def _read(data: bytes, sheet: str | None, is_member: bool = False) -> RawTable:
    """The table in a file of any format. `is_member` says that the file came out of an archive."""
    data = files.content_of(data)
    if is_xls(data):
        return read_part(sheets_as_parts(xls_sheets(data)), sheet)
    if is_database(data):
        return read_part(_layer_parts(geopackage_layers(data)), sheet)
    if files.is_zip(data):
        members = files.unzip(data)
        if is_workbook(members):
            sheets = xlsx_sheets(members)
            table = read_part(sheets_as_parts(sheets), sheet)
            second_rows = islice(sheets[1].rows(), 100) if len(sheets) > 1 else ()
            return replace(table, about="\n".join(" ".join(cells[:2]) for cells in second_rows))
        layer = kmz_layer(members)
        if layer:
            return read_part(_layer_parts([layer]), sheet)
        if is_member:
            raise InputError("file.nested_archive")
        return _read_archive(members, sheet)
    text, encoding = files.decode(data)
    table = read_part(_text_parts(text), sheet)
    if not encoding.lower().startswith("utf") and not text.isascii():
        table.notices.append(Message("notice.encoding", encoding=encoding))
    return replace(table, about=text[:5000])


def read_table(data: bytes, sheet: str | None = None) -> RawTable:
    """The file's sites as a table of text. Raises InputError if it cannot be read, or has no rows.

    `sheet` names a workbook's sheet, a map's layer or a file in an archive.
    """
    table = _read(data, sheet)
    if table.cells.empty:
        raise InputError("file.no_rows")
    return with_joined_angles(without_results(table))
