"""What portals save as .xls: a web page's tables, and Excel 2003's XML. Nothing is fetched."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

from sgdc_core.errors import InputError
from sgdc_core.io.files import MAX_COLUMNS, check_row_count, check_table_size, parsing, refuse_entities
from sgdc_core.io.site_lists.step1_table.workbook import Merge, Sheet
from sgdc_core.language import excerpt
from sgdc_core.numerals import StoredNumber

_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MAP_ROOT = re.compile(r"<(?:\w+:)?(?:kml|gpx|Placemark)\b")
_WORKBOOK_ROOT = re.compile(r"<(?:\w+:)?Workbook\b")


class _Cell(NamedTuple):
    """A cell's text, and how many columns and rows it spans."""

    text: str
    columns: int = 1
    rows: int = 1
    at: int = 0  # its column, counted from 1, if it says


def _count(text: str | None, default: int) -> int:
    """An attribute's whole number, or the default if it has none."""
    if text and re.fullmatch("[0-9]{1,7}", text):
        return int(text)
    return default


def _sheet(name: str, rows: Iterable[Iterable[_Cell]]) -> Sheet:
    """The cells laid out as a sheet. Each takes the next column that no cell from above reaches into."""
    laid_out: list[list[str]] = []
    merges = []
    taken_until: dict[int, int] = {}  # by column: the last row that a cell from above reaches
    for row, cells in enumerate(rows):
        texts: list[str] = []
        laid_out.append(texts)
        for cell in cells:
            column = max(len(texts), cell.at - 1)
            while taken_until.get(column, -1) >= row:
                column += 1
            end = column + max(cell.columns, 1)
            check_table_size(row + 1, end)
            texts += [""] * (end - len(texts))
            texts[column] = cell.text
            if cell.rows > 1:
                last_row = row + cell.rows - 1
                merges.append(Merge(column, row, last_row))
                taken_until |= dict.fromkeys(range(column, end), last_row)
    return Sheet(name, is_visible=True, rows=lambda: map(list, laid_out), merges=merges)


def _html_cells(row: Any) -> Iterator[_Cell]:
    """The cells of a <tr>. One that holds a table is empty, as that table is a sheet of its own."""
    for cell in row.iterchildren("td", "th"):
        text = cell.text or ""
        if len(cell):
            text = "".join(cell.itertext()) if cell.find(".//table") is None else ""
        yield _Cell(" ".join(text.split()), _count(cell.get("colspan"), 1), _count(cell.get("rowspan"), 1))


def _html_sheets(text: str) -> list[Sheet]:
    """A sheet for each of the page's tables, named by its number."""
    from lxml import etree

    lower = text.lower()
    check_row_count(lower.count("<tr") - 1)
    if lower.rfind("</table") < lower.rfind("<tr"):
        raise InputError("file.page_cut")
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    text = re.sub(r"(?i)<br\s?/?>", " ", text)
    page = etree.fromstring(text.encode(errors="replace"), parser)
    fatal = parser.error_log.filter_from_fatals()
    if fatal:
        raise InputError("file.damaged", kind="HTML", cause=excerpt(fatal[0].message, 120))
    if page is None:
        return []
    etree.strip_elements(page, "script", "style", with_tail=False)
    tables = [table.xpath("./tr | ./*/tr") for table in page.iter("table")]
    return [_sheet(str(number), map(_html_cells, rows)) for number, rows in enumerate(tables, 1)]


def _excel_cells(row: Any) -> Iterator[_Cell]:
    for cell in row.iterfind(f"{_EXCEL}Cell"):
        text = "".join(piece for data in cell.iterfind(f"{_EXCEL}Data") for piece in data.itertext())
        if cell.find(f"{_EXCEL}Data[@{_EXCEL}Type='Number']") is not None:
            text = StoredNumber(text)
        columns = 1 + _count(cell.get(f"{_EXCEL}MergeAcross"), 0)
        rows = 1 + _count(cell.get(f"{_EXCEL}MergeDown"), 0)
        at = _count(cell.get(f"{_EXCEL}Index"), 0)
        yield _Cell(text, columns, rows, at)


def _hidden(worksheet: Any, tag: str) -> set[int]:
    """The rows or the columns that a sheet hides, counted as `_sheet` lays them out."""
    hidden: set[int] = set()
    end = 0
    for element in worksheet.iter(f"{_EXCEL}{tag}"):
        start = end
        end += 1
        if tag == "Column":  # which may skip some, and stand for several
            start = _count(element.get(f"{_EXCEL}Index"), end) - 1
            end = start + 1 + min(_count(element.get(f"{_EXCEL}Span"), 0), MAX_COLUMNS)
        if element.get(f"{_EXCEL}Hidden") == "1":
            hidden.update(range(start, end))
    return hidden


def _excel_sheets(text: str) -> list[Sheet]:
    """The sheets of a workbook in Excel 2003's XML."""
    refuse_entities(text)
    check_row_count(text.count("Row>") // 2 - 1)
    with parsing("XML", ElementTree.ParseError, ValueError, LookupError):
        book = ElementTree.fromstring(text.lstrip())
    sheets = []
    for worksheet in book.iter(f"{_EXCEL}Worksheet"):
        name = worksheet.get(f"{_EXCEL}Name", "")
        rows = map(_excel_cells, worksheet.iter(f"{_EXCEL}Row"))
        sheet = _sheet(name, rows)
        sheets.append(
            sheet._replace(hidden_rows=_hidden(worksheet, "Row"), hidden_columns=_hidden(worksheet, "Column"))
        )
    return sheets


def page_sheets(text: str) -> list[Sheet] | None:
    """The sheets of a web page with tables, or of a workbook in Excel 2003's XML. None for other text."""
    head = text[:100_000]
    if not head.lstrip().startswith("<") or _MAP_ROOT.search(head):
        return None
    if _WORKBOOK_ROOT.search(head):
        return _excel_sheets(text)
    if "Excel Workbook Frameset" in head:
        raise InputError("file.frameset")
    return _html_sheets(text) if re.search("(?i)<table", text) else None
