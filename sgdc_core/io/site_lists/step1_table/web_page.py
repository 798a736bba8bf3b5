"""What portals save as .xls: a web page's tables, and Excel 2003's XML. Nothing is fetched."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from sgdc_core.errors import InputError
from sgdc_core.io.files import check_row_count, check_table_size
from sgdc_core.io.site_lists.step1_table.workbook import Merge, Sheet
from sgdc_core.language import excerpt
from sgdc_core.numerals import StoredNumber

_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MAP_ROOT = re.compile(r"<(?:\w+:)?(?:kml|gpx|Placemark)\b")
_WORKBOOK_ROOT = re.compile(r"<(?:\w+:)?Workbook\b")


class _Cell(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1
    at: int = 0  # its column, counted from 1, if it says


def _count(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,7}", text) else default


def _sheet(name: str, rows: Iterable[Iterable[_Cell]]) -> Sheet:
    """A cell takes the next column that no cell from above reaches into."""
    laid_out: list[list[str]] = []
    merges, taken_until = [], dict[int, int]()
    for row, cells in enumerate(rows):
        texts: list[str] = []
        laid_out.append(texts)
        for cell in cells:
            column = max(len(texts), cell.at - 1)
            while taken_until.get(column, -1) >= row:
                column += 1
            check_table_size(row + 1, end := column + max(cell.columns, 1))
            texts += [""] * (end - len(texts))
            texts[column] = cell.text
            if cell.rows > 1:
                merges.append(Merge(column, row, row + cell.rows - 1))
                taken_until |= dict.fromkeys(range(column, end), row + cell.rows - 1)
    return Sheet(name, True, partial(map, list, laid_out), merges)


def _html_cells(row: Any) -> Iterator[_Cell]:
    for cell in row.iterchildren("td", "th"):
        text = "" if cell.find(".//table") is not None else " ".join("".join(cell.itertext()).split())
        yield _Cell(text, _count(cell.get("colspan"), 1), _count(cell.get("rowspan"), 1))


def _html_sheets(text: str) -> list[Sheet]:
    from lxml import etree

    lower = text.lower()
    check_row_count(lower.count("<tr") - 40)
    if lower.rfind("</table") < lower.rfind("<tr"):
        raise InputError("file.page_cut")
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    page = etree.fromstring(re.sub(r"(?i)<br\s?/?>", " ", text).encode(errors="replace"), parser)
    if fatal := parser.error_log.filter_from_fatals():
        raise InputError("file.damaged", kind="HTML", cause=excerpt(fatal[0].message, 120))
    if page is None:
        return []
    etree.strip_elements(page, "script", "style", with_tail=False)
    tables = [table.xpath("./tr | ./*/tr") for table in page.iter("table")]
    return [_sheet(str(number), map(_html_cells, rows)) for number, rows in enumerate(tables, 1)]


def _excel_cells(row: Any) -> Iterator[_Cell]:
    for cell in row.iterfind(f"{_EXCEL}Cell"):
        across, down, at = (
            _count(cell.get(_EXCEL + name), 0) for name in ("MergeAcross", "MergeDown", "Index")
        )
        text = "".join(part for data in cell.iterfind(f"{_EXCEL}Data") for part in data.itertext())
        if cell.find(f"{_EXCEL}Data[@{_EXCEL}Type='Number']") is not None:
            text = StoredNumber(text)
        yield _Cell(text, across + 1, down + 1, at)


def _excel_sheets(text: str) -> list[Sheet]:
    from defusedxml import DefusedXmlException, ElementTree

    check_row_count(text.count("Row>") // 2 - 40)
    try:
        book = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("file.entities") from None
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError("file.damaged", kind="XML", cause=excerpt(error, 120)) from None
    return [
        _sheet(sheet.get(f"{_EXCEL}Name", ""), map(_excel_cells, sheet.iter(f"{_EXCEL}Row")))
        for sheet in book.iter(f"{_EXCEL}Worksheet")
    ]


def page_sheets(text: str) -> list[Sheet] | None:
    """None for any other text."""
    head = text[:100_000]
    if not head.lstrip().startswith("<") or _MAP_ROOT.search(head):
        return None
    if _WORKBOOK_ROOT.search(head):
        return _excel_sheets(text)
    if "Excel Workbook Frameset" in head:
        raise InputError("file.frameset")
    return _html_sheets(text) if re.search("(?i)<table", text) else None
