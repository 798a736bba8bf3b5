"""Workbooks of Excel 97 to 2003.

Calamine reads them too, but it gives no number formats, and one damaged size can make it abort the process.
"""

import io
from collections.abc import Iterator
from functools import partial

import olefile
import xlrd

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_table_size
from sgdc_core.io.site_lists.step1_table.workbook import Merge, Sheet, code_mask, masked
from sgdc_core.language import excerpt
from sgdc_core.numerals import cell_text

_NO_VALUE = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK, xlrd.XL_CELL_ERROR)


def is_xls(data: bytes) -> bool:
    """Whether the data is an XLS workbook, or another file in Office's old container."""
    return data.startswith(olefile.MAGIC[:4])


def _date_text(days: float, date_mode: int) -> str:
    """Excel's count of days as a time, a date, or both."""
    moment = xlrd.xldate_as_datetime(days, date_mode)
    if days < 1:
        return str(moment.time())
    if days % 1 == 0:
        return str(moment.date())
    return str(moment)


def _text(cell: xlrd.sheet.Cell, masks: dict[int, str], date_mode: int) -> str:
    """The cell as text. A code keeps the leading zeros that its style shows."""
    if cell.ctype in _NO_VALUE:
        return ""
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_000_000:
        return _date_text(cell.value, date_mode)
    text = cell_text(cell.value)
    is_code = cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in masks and text.isdigit()
    return masked(text, masks[cell.xf_index]) if is_code else text


def _rows(sheet: xlrd.sheet.Sheet, masks: dict[int, str]) -> Iterator[list[str]]:
    for row in sheet.get_rows():
        texts = [_text(cell, masks, sheet.book.datemode) for cell in row]
        padding = [""] * (sheet.ncols - len(row))
        yield texts + padding


def _sheet(sheet: xlrd.sheet.Sheet, masks: dict[int, str]) -> Sheet:
    return Sheet(
        name=sheet.name,
        is_visible=not sheet.visibility,  # xlrd's 0 is a visible sheet
        rows=partial(_rows, sheet, masks),
        merges=[Merge(left, top, below - 1) for top, below, left, _ in sheet.merged_cells],
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
        hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
    )


def _workbook_stream(data: bytes) -> bytes:
    """The workbook, taken out of its container.

    That is left to olefile, which notices a file that is cut short or whose sectors run in a circle.
    """
    with olefile.OleFileIO(io.BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        if not container.exists(name):
            raise InputError("file.old_office")
        if container.get_size(name) > len(data):
            raise EOFError("the file is cut short")
        return container.openstream(name).read()


def xls_sheets(data: bytes) -> list[Sheet]:
    """The workbook's sheets. Raises InputError if it is damaged, encrypted, too large or no workbook."""
    try:
        book = xlrd.open_workbook(
            file_contents=_workbook_stream(data),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
        sheets = []
        rows = 0
        for sheet in book:
            sheets.append(sheet)
            rows += sheet.nrows
            check_table_size(rows, sheet.ncols)
        formats = {style.xf_index: book.format_map[style.format_key].format_str for style in book.xf_list}
    except InputError:
        raise
    except Exception as error:  # both parsers let every kind of error through
        if "encrypted" in str(error):
            raise InputError("file.old_office") from None
        raise InputError("file.damaged", kind="XLS", cause=excerpt(error, 120)) from None
    masks = {style: mask for style, each in formats.items() if (mask := code_mask(each or ""))}
    return [_sheet(sheet, masks) for sheet in sheets]
