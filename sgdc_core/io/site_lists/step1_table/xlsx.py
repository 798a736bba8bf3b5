"""XLSX and ODS workbooks."""

import html
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from sgdc_core.errors import InputError
from sgdc_core.io.files import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_row_count, parsing, zipped
from sgdc_core.io.site_lists.step1_table.workbook import Merge, Sheet, code_mask, masked
from sgdc_core.numerals import cell_text

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d{1,12})[\"'][^>]*(?<!/)>")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-column|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_RELATIONSHIP_TAG = re.compile(rb"<(?:\w+:)?Relationship\s[^<>]*>")
_SHEET_TAG = re.compile(rb"<(?:\w+:)?sheet\s[^<>]*>")
_SHEET_COLUMNS = 16_384
_HIDDEN_TAG = re.compile(rb"<(?:\w+:)?(row|col)\s[^<>]*?\bhidden=[\"'](?:1|true)[^<>]*>")
_WHOLE_NUMBER_CELL = re.compile(rb'<c r="(\w+)" s="(\d+)"(?: t="n")?><v>(\d+)</v></c>')


@dataclass
class _Layout:
    """What the parser does not give of a sheet: the rows and columns that it hides, and an ODS's merges."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)


def is_workbook(members: dict[str, bytes]) -> bool:
    """Whether an archive's files are those of an XLSX or ODS workbook."""
    return "xl/workbook.xml" in members or b"spreadsheet" in members.get("mimetype", b"")


def _check_extent(xml: bytes) -> None:
    """Raise InputError if a sheet's filled cells span more than the limit of cells.

    The parser lays a sheet out in full, so one stray cell in a far corner could take all the memory.
    """
    from xlsxwriter.utility import xl_cell_to_rowcol  # slow to import

    check_row_count(xml.count(b"</c></row>") - 1)
    column_letters = set()
    last_row = 0
    for cell in _FILLED_CELL.finditer(xml):
        column_letters.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    last_column = max(
        (1 + xl_cell_to_rowcol(f"{each.decode().upper()[:3]}1")[1] for each in column_letters), default=0
    )
    if last_column * last_row > MAX_CELLS:
        raise InputError("file.too_many_cells", columns=MAX_COLUMNS, cells=MAX_CELLS)


def _code_styles(styles: bytes) -> dict[bytes, str]:
    """The cell styles whose format is a code's, with its mask."""
    tags = re.findall(rb"<numFmt\s[^>]*>", styles)
    masks = {_attribute(tag, b"numFmtId"): code_mask(_attribute(tag, b"formatCode")) for tag in tags}
    cell_styles = re.findall(rb"<xf\s[^>]*>", styles.partition(b"<cellXfs")[2].partition(b"</cellXfs")[0])
    by_style = {
        b"%d" % style: masks.get(_attribute(tag, b"numFmtId")) for style, tag in enumerate(cell_styles)
    }
    return {style: mask for style, mask in by_style.items() if mask}


def _with_leading_zeros(members: dict[str, bytes]) -> dict[str, bytes]:
    """Turn a code that Excel shows as 00000123 into that text: the parser ignores formats."""
    masks = _code_styles(members.get("xl/styles.xml", b""))
    if not masks:
        return members

    def padded(cell: re.Match[bytes]) -> bytes:
        place, style, digits = cell.groups()
        if style not in masks:
            return cell[0]
        shown = masked(digits.decode(), masks[style])
        return b'<c r="%s" t="inlineStr"><is><t>%s</t></is></c>' % (place, shown.encode())

    return {name: _WHOLE_NUMBER_CELL.sub(padded, xml) for name, xml in members.items()}


def _rows(sheet: CalamineSheet) -> Iterator[list[str]]:
    return (list(map(cell_text, row)) for row in sheet.iter_rows())


def _attribute(tag: bytes, name: bytes) -> str:
    """The value of an XML tag's attribute, whatever its prefix; empty if it has none."""
    found = re.search(rb"[\s:]" + name + rb"=([\"'])(.*?)\1", tag)
    return html.unescape(found[2].decode(errors="replace")) if found else ""


def _number_in(tag: bytes, name: bytes) -> int:
    """The whole number in an XML tag's attribute; 0 if it has none."""
    text = _attribute(tag, name)
    return int(text[:9]) if text.isdecimal() else 0


def _xlsx_layouts(members: dict[str, bytes]) -> dict[int, _Layout]:
    """What each sheet of an XLSX hides, by hand or by a filter."""
    relations = _RELATIONSHIP_TAG.findall(members.get("xl/_rels/workbook.xml.rels", b""))
    paths = {_attribute(tag, b"Id"): _attribute(tag, b"Target") for tag in relations}
    sheet_tags = _SHEET_TAG.findall(members.get("xl/workbook.xml", b""))
    layouts: dict[int, _Layout] = defaultdict(_Layout)
    for sheet, sheet_tag in enumerate(sheet_tags):
        path = paths.get(_attribute(sheet_tag, b"id"), "").removeprefix("/xl/")
        for tag in _HIDDEN_TAG.finditer(members.get(f"xl/{path}", b"")):
            if tag[1] == b"row":
                layouts[sheet].rows.add(_number_in(tag[0], b"r") - 1)
            else:
                last = min(_number_in(tag[0], b"max"), _SHEET_COLUMNS)
                layouts[sheet].columns.update(range(_number_in(tag[0], b"min") - 1, last))
    return layouts


def _ods_layouts(content: bytes) -> dict[int, _Layout]:
    """What each sheet of an ODS hides, by hand or by a filter, and its merged cells."""
    layouts: dict[int, _Layout] = defaultdict(_Layout)
    if not re.search(rb'visibility="(?:collapse|filter)"|number-rows-spanned', content):
        return layouts
    sheet = -1
    row = column = 0
    for tag in _ODS_TAG.finditer(content):
        is_hidden = _attribute(tag[2], b"visibility") in ("collapse", "filter")
        if tag[1] == b"table":
            sheet += 1
            row = column = 0
        elif tag[1] == b"table-row":
            first, row = row, row + (_number_in(tag[2], b"number-rows-repeated") or 1)
            layouts[sheet].rows.update(range(first, min(row, MAX_ROWS)) if is_hidden else ())
            column = 0
        else:  # a column, or a cell
            first, column = column, column + (_number_in(tag[2], b"number-columns-repeated") or 1)
            layouts[sheet].columns.update(range(first, min(column, _SHEET_COLUMNS)) if is_hidden else ())
            if spanned := _number_in(tag[2], b"number-rows-spanned"):
                layouts[sheet].merges.append(Merge(first, row - 1, row + spanned - 2))
    return layouts


def _parsed_sheets(members: dict[str, bytes]) -> list[Sheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(zipped(_with_leading_zeros(members))))
    ods_content = members.get("content.xml", b"")
    layouts = _ods_layouts(ods_content) if ods_content else _xlsx_layouts(members)
    sheets = []
    for number, about in enumerate(book.sheets_metadata):
        parsed = book.get_sheet_by_name(about.name, load_merged_cells=not ods_content)
        if parsed.start is None:
            continue
        _, first_column = parsed.start  # where the parser's rows start
        merges = layouts[number].merges
        if not ods_content:
            merges = [Merge(left, top, bottom) for (top, left), (bottom, _) in parsed.merged_cell_ranges]
        sheet = Sheet(
            name=about.name,
            is_visible=about.visible == SheetVisibleEnum.Visible,
            rows=partial(_rows, parsed),
            merges=[merge._replace(column=merge.column - first_column) for merge in merges],
            hidden_rows=layouts[number].rows,
            hidden_columns={column - first_column for column in layouts[number].columns},
        )
        sheets.append(sheet)
    return sheets


def xlsx_sheets(members: dict[str, bytes]) -> list[Sheet]:
    """The sheets with any rows, from an XLSX's or ODS's files. Raises InputError if damaged or too large."""
    for content in members.values():
        _check_extent(content)
    with parsing("XLSX/ODS", BaseException):  # a panic in the Rust parser is not an Exception
        return _parsed_sheets(members)
