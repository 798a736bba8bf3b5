"""XLSX and ODS workbooks."""

import io
import re
import zipfile
from itertools import islice

from python_calamine import CalamineSheet, CalamineWorkbook

from sgdc_core.io.cells import cell_text
from sgdc_core.io.files import MAX_CELLS, MAX_COLUMNS
from sgdc_core.io.site_lists.table import (
    HEADER_SEARCH_ROWS,
    RawTable,
    find_header,
    is_blank,
    table_from_records,
)
from sgdc_core.language import InputError, Message, excerpt

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d{1,12})[\"'][^>]*(?<!/)>")
_WHOLE_NUMBER_CELL = re.compile(rb'<c r="(\w+)" s="(\d+)"(?: t="n")?><v>(\d+)</v></c>')


def is_workbook(members: dict[str, bytes]) -> bool:
    return "xl/workbook.xml" in members or b"spreadsheet" in members.get("mimetype", b"")


def _check_extent(xml: bytes) -> None:
    """The parser lays a sheet out in full, so one stray cell in a far corner could take all the memory."""
    letters, last_row = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    columns = max(
        (sum((c - 64) * 26**n for n, c in enumerate(each.upper()[:7][::-1])) for each in letters), default=0
    )
    if columns * last_row > MAX_CELLS:
        raise InputError("file.too_many_cells", columns=MAX_COLUMNS, cells=MAX_CELLS)


def _zero_padded_styles(styles: bytes) -> dict[bytes, int]:
    """The cell styles whose format is all zeros, such as 00000000, with their widths."""
    widths = {}
    for tag in re.findall(rb"<numFmt\s[^>]*>", styles):
        number, zeros = re.search(rb'numFmtId="(\d+)"', tag), re.search(rb'formatCode="(0{2,30})"', tag)
        if number and zeros:
            widths[number[1]] = len(zeros[1])
    formats = re.findall(
        rb'<xf\s[^>]*?numFmtId="(\d+)"', styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0]
    )
    return {b"%d" % style: widths[number] for style, number in enumerate(formats) if number in widths}


def _with_leading_zeros(members: dict[str, bytes]) -> dict[str, bytes]:
    """Turn a code that Excel shows as 00000123 into that text: the parser ignores formats."""
    widths = _zero_padded_styles(members.get("xl/styles.xml", b""))

    def padded(cell: re.Match[bytes]) -> bytes:
        place, style, digits = cell.groups()
        if style not in widths:
            return cell[0]
        return b'<c r="%s" t="inlineStr"><is><t>%s</t></is></c>' % (place, digits.zfill(widths[style]))

    return {name: _WHOLE_NUMBER_CELL.sub(padded, xml) for name, xml in members.items()} if widths else members


def _roles_named(sheet: CalamineSheet) -> int:
    rows = ([cell_text(value) for value in row] for row in sheet.iter_rows())
    return find_header(list(islice((row for row in rows if not is_blank(row)), HEADER_SEARCH_ROWS)))[1]


def _repacked(members: dict[str, bytes]) -> io.BytesIO:
    """The parser is given what was checked against the limits, not the original archive."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    buffer.seek(0)
    return buffer


def read_workbook(members: dict[str, bytes], wanted: str | None = None) -> RawTable:
    """The `wanted` sheet, else the first whose header can place a site, else the first that is not empty."""
    for content in members.values():
        _check_extent(content)
    try:
        book = CalamineWorkbook.from_filelike(_repacked(_with_leading_zeros(members)))
        sheets = [sheet for sheet in map(book.get_sheet_by_name, book.sheet_names) if sheet.height]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust parser is not an Exception
        raise InputError("file.damaged", kind="XLSX/ODS", cause=excerpt(error, 120)) from None
    if not sheets:
        raise InputError("file.empty")
    with_sites = [sheet for sheet in sheets if _roles_named(sheet)]
    sheet = next((sheet for sheet in sheets if sheet.name == wanted), (with_sites or sheets)[0])
    rows = enumerate(sheet.iter_rows(), 1)
    table = table_from_records(
        ((line, list(map(cell_text, row)), None) for line, row in rows), delimited=False
    )
    if len(sheets) > 1:
        table.notices.append(Message("notice.sheet", name=excerpt(sheet.name), count=len(sheets)))
    if others := [other.name for other in with_sites if other is not sheet]:
        table.notices.append(Message("notice.other_sheets", names=excerpt(", ".join(others), 200)))
    table.sheets = [sheet.name, *(other.name for other in sheets if other is not sheet)]
    return table
