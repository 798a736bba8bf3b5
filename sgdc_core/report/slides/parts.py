"""Text, tables and pictures in a slide's placeholders, fitted to them."""

import copy
import io
from collections.abc import Sequence
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.shapes.placeholder import PicturePlaceholder, TablePlaceholder
from pptx.util import Emu, Pt

from sgdc_core.report.lettering import printable, shortened, width_of, wrapped
from sgdc_core.report.slides.template import BODY_PT, FIGURES_PT, SMALLEST_PT
from sgdc_core.words.display import unbroken
from sgdc_core.words.site_labels import shortened_apart

_INSET_PT = 15  # both sides of a text box together
_BULLET_PT = 16
_LINE, _BETWEEN = 1.2, 0.6  # a line's height and the space before a paragraph, in sizes of type
_BOLD = 1.09
_PLAIN_TABLE = "{3B4B98B0-60AC-42C2-AFA5-B58CD77FA1E5}"  # PowerPoint's "Light Style 1 - Accent 1"


def write(shape: Any, paragraphs: Sequence[str], size_pt: int = BODY_PT, least_pt: int = FIGURES_PT) -> None:
    """In the layout's own size if that fits; else smaller; else with the longest paragraphs cut."""
    is_title = shape.placeholder_format.idx == 0
    width = (
        (Emu(shape.width).pt - _INSET_PT) / _BOLD
        if is_title
        else Emu(shape.width).pt - _INSET_PT - _BULLET_PT
    )
    paragraphs = [unbroken(printable(each)) for each in paragraphs if each]

    def spare_lines(size: int, lines: list[int]) -> float:
        return (Emu(shape.height).pt - 7 - size * _BETWEEN * (len(lines) - 1)) / (size * _LINE) - sum(lines)

    for size in range(size_pt, least_pt - 1, -1):
        lines = [len(wrapped(each, size, width)) for each in paragraphs]
        if spare_lines(size, lines) >= 0:
            break
    while spare_lines(size, lines) < 0 and max(lines) > 1:
        lines[lines.index(max(lines))] -= 1
    shape.text_frame.text = "\n".join(
        shortened(each, size, width, most) for each, most in zip(paragraphs, lines, strict=True)
    )
    for paragraph in shape.text_frame.paragraphs if size < size_pt else ():
        paragraph.runs[0].font.size = Pt(size)


def add_footer(slide: Any, text: str) -> None:
    """And the slide's number. The library leaves both placeholders out of a new slide."""
    for shape in slide.slide_layout.placeholders:
        if shape.placeholder_format.type in (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
            element = copy.deepcopy(shape.element)
            element.nvSpPr.cNvPr.id = 1 + max(each.shape_id for each in slide.shapes)
            slide.shapes.element.append(element)
    (footer,) = (each for each in slide.placeholders if each.placeholder_format.type == PP_PLACEHOLDER.FOOTER)
    footer.text_frame.text = printable(text)
    (paragraph,) = footer.text_frame.paragraphs
    # LibreOffice ignores the master's.
    paragraph.alignment, paragraph.runs[0].font.name = PP_ALIGN.LEFT, "+mn-lt"


def describe(shape: Any, text: str) -> None:
    """The alternative text, which a screen reader speaks."""
    shape.element.xpath(".//p:cNvPr")[0].set("descr", printable(text))


def add_picture(holder: Any, png: bytes, alternative: str) -> None:
    describe(PicturePlaceholder(holder.element, holder._parent).insert_picture(io.BytesIO(png)), alternative)


def _table_type_size(header: Sequence[str], rows: int, column_pt: float, height_pt: float) -> int:
    """The largest size at which the header's words fit their columns, and the rows the table's height."""
    longest_word = max(width_of(word, _BOLD) for cell in header[1:] for word in cell.split(" "))
    fitting = min(18, (column_pt - _INSET_PT) / longest_word, height_pt / (2 * rows + 2))
    return int(max(fitting, SMALLEST_PT))


def _fill_cell(cell: Any, text: str, size: int, is_header: bool, is_first: bool) -> None:
    cell.text = text or " "
    cell.vertical_anchor = MSO_ANCHOR.MIDDLE
    (paragraph,) = cell.text_frame.paragraphs
    paragraph.alignment = PP_ALIGN.LEFT if is_first else PP_ALIGN.RIGHT
    paragraph.runs[0].font.size = Pt(size)
    paragraph.runs[0].font.bold = is_header


def add_table(
    holder: Any, rows: Sequence[Sequence[str]], first_share: float = 0.3, numbered: bool = False
) -> None:
    """Put a table in a placeholder. Its first row is the header, and no other takes over two lines.

    The first column is of names, which stay different if they are cut. It gets `first_share` of the width.
    """
    width = Emu(holder.width).pt
    height = Emu(holder.height).pt
    header, *body = [[unbroken(printable(text)) for text in row] for row in rows]
    others = len(header) - 1
    widths = [first_share * width] + [(1 - first_share) * width / others] * others
    size = _table_type_size(header, len(rows), widths[1], height)
    most_lines = 2 if height / (len(rows) + 1) > 2 * _LINE * size + 8 else 1
    rooms = [column_width - _INSET_PT for column_width in widths]

    name_room = rooms[0] - (width_of("0. ", size) if numbered else 0)
    names = shortened_apart(
        [row[0] for row in body], lambda name: shortened(name, size, name_room, most_lines)
    )
    if numbered:
        names = [f"{number}. {name}" for number, name in enumerate(names, 1)]
    fitted = [[shortened(text, size, room / _BOLD, 3) for text, room in zip(header, rooms, strict=True)]]
    for name, row in zip(names, body, strict=True):
        cells = zip(row[1:], rooms[1:], strict=True)
        fitted.append([name, *(shortened(text, size, room, most_lines) for text, room in cells)])

    table = TablePlaceholder(holder.element, holder._parent).insert_table(len(rows), len(widths)).table
    table._tbl.tblPr[0].text = _PLAIN_TABLE
    table.horz_banding = True
    for column, column_width in zip(table.columns, widths, strict=True):
        column.width = Pt(column_width)
    for number, (row, texts) in enumerate(zip(table.rows, fitted, strict=True)):
        row.height = Pt(min(height / (len(rows) + 2), 3 * size))
        for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            _fill_cell(cell, text, size, is_header=number == 0, is_first=place == 0)
