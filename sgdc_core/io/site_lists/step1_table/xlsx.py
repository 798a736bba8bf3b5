"""XLSX and ODS workbooks."""

import html
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from sgdc_core.errors import InputError
from sgdc_core.io.cells import cell_text
from sgdc_core.io.files import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, zipped
from sgdc_core.io.site_lists.step1_table.workbook import Merge, Sheet, code_mask, masked
from sgdc_core.language import excerpt

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d{1,12})[\"'][^>]*(?<!/)>")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_ODS_COUNT = re.compile(rb'number-([a-z-]+)="(\d{1,9})"')
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\bhidden=[\"'](?:1|true)[^<>]*>")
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


def _code_styles(styles: bytes) -> dict[bytes, str]:
    """The cell styles whose format is a code's, with its mask."""
    masks = {}
    for tag in re.findall(rb"<numFmt\s[^>]*>", styles):
        number, code = re.search(rb'numFmtId="(\d+)"', tag), re.search(rb'formatCode="([^"]*)"', tag)
        if number and code and (mask := code_mask(html.unescape(code[1].decode(errors="replace")))):
            masks[number[1]] = mask
    formats = re.findall(
        rb'<xf\s[^>]*?numFmtId="(\d+)"', styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0]
    )
    return {b"%d" % style: masks[number] for style, number in enumerate(formats) if number in masks}


def _with_leading_zeros(members: dict[str, bytes]) -> dict[str, bytes]:
    """Turn a code that Excel shows as 00000123 into that text: the parser ignores formats."""
    masks = _code_styles(members.get("xl/styles.xml", b""))

    def padded(cell: re.Match[bytes]) -> bytes:
        place, style, digits = cell.groups()
        if style not in masks:
            return cell[0]
        shown = masked(digits.decode(), masks[style])
        return b'<c r="%s" t="inlineStr"><is><t>%s</t></is></c>' % (place, shown.encode())

    return {name: _WHOLE_NUMBER_CELL.sub(padded, xml) for name, xml in members.items()} if masks else members


def _rows(sheet: CalamineSheet) -> Iterator[list[str]]:
    return (list(map(cell_text, row)) for row in sheet.iter_rows())


def _ods_merges(content: bytes) -> dict[int, list[Merge]]:
    """By sheet. The parser does not give them."""
    merges: dict[int, list[Merge]] = defaultdict(list)
    sheet, row, column = -1, 0, 0
    for tag in _ODS_TAG.finditer(content) if b"number-rows-spanned" in content else ():
        counts = {name: int(count) for name, count in _ODS_COUNT.findall(tag[2])}
        if tag[1] == b"table":
            sheet, row = sheet + 1, -1
        elif tag[1] == b"table-row":
            row, column = row + counts.get(b"rows-repeated", 1), 0
        else:
            if spanned := counts.get(b"rows-spanned"):
                merges[sheet].append(Merge(column, row, row + spanned - 1))
            column += counts.get(b"columns-repeated", 1)
    return merges


def _merges(sheet: CalamineSheet, in_ods: list[Merge]) -> list[Merge]:
    """The parser's rows start at the first column that is in use."""
    ranges = sheet.merged_cell_ranges or ()
    merges = in_ods or [Merge(left, top, bottom) for (top, left), (bottom, _) in ranges]
    return [each._replace(column=each.column - (sheet.start or (0, 0))[1]) for each in merges]


def _attribute(tag: bytes, name: bytes) -> str:
    """The value of an XML tag's attribute, whatever its prefix; empty if it has none."""
    found = re.search(rb"[\s:]" + name + rb"=([\"'])(.*?)\1", tag)
    return html.unescape(found[2].decode(errors="replace")) if found else ""


def _xlsx_hidden_rows(members: dict[str, bytes]) -> dict[int, set[int]]:
    """The rows that each sheet hides, by hand or by a filter. The parser does not give them."""
    relations = re.findall(
        rb"<(?:\w+:)?Relationship\s[^<>]*>", members.get("xl/_rels/workbook.xml.rels", b"")
    )
    paths = {_attribute(tag, b"Id"): _attribute(tag, b"Target") for tag in relations}
    hidden = defaultdict(set)
    for sheet, tag in enumerate(
        re.findall(rb"<(?:\w+:)?sheet\s[^<>]*>", members.get("xl/workbook.xml", b""))
    ):
        path = paths.get(_attribute(tag, b"id"), "").removeprefix("/xl/")
        for row in _HIDDEN_ROW.findall(members.get(f"xl/{path}", b"")):
            if _attribute(row, b"r").isdecimal():
                hidden[sheet].add(int(_attribute(row, b"r")[:9]) - 1)
    return hidden


def _ods_hidden_rows(content: bytes) -> dict[int, set[int]]:
    """The same for an ODS file."""
    hidden: dict[int, set[int]] = defaultdict(set)
    if not re.search(rb'visibility="(?:collapse|filter)"', content):
        return hidden
    sheet = -1
    row = 0
    for tag in _ODS_TAG.finditer(content):
        if tag[1] == b"table":
            sheet += 1
            row = 0
        elif tag[1] == b"table-row":
            repeats = int(dict(_ODS_COUNT.findall(tag[2])).get(b"rows-repeated", 1))
            if _attribute(tag[2], b"visibility") in ("collapse", "filter"):
                hidden[sheet].update(range(row, min(row + repeats, MAX_ROWS)))
            row += repeats
    return hidden


def xlsx_sheets(members: dict[str, bytes]) -> list[Sheet]:
    for content in members.values():
        _check_extent(content)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(zipped(_with_leading_zeros(members))))
        in_ods = _ods_merges(members.get("content.xml", b""))
        hidden = _xlsx_hidden_rows(members) or _ods_hidden_rows(members.get("content.xml", b""))
        return [
            Sheet(
                about.name,
                about.visible == SheetVisibleEnum.Visible,
                partial(_rows, sheet),
                _merges(sheet, in_ods[number]),
                hidden[number],
            )
            for number, about in enumerate(book.sheets_metadata)
            if (sheet := book.get_sheet_by_name(about.name)).height
        ]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust parser is not an Exception
        raise InputError("file.damaged", kind="XLSX/ODS", cause=excerpt(error, 120)) from None
