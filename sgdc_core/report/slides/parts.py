"""Text, tables and pictures in a slide's placeholders, fitted to them."""

import copy
import io
from collections.abc import Sequence
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.shapes.placeholder import PicturePlaceholder, TablePlaceholder
from pptx.util import Emu, Pt

from sgdc_core.report.lettering import fitted, printable, shortened, width_of, wrapped
from sgdc_core.report.slides.template import BODY_PT, FIGURES_PT, SMALLEST_PT, use_theme_color
from sgdc_core.words import palette
from sgdc_core.words.display import unbroken
from sgdc_core.words.site_labels import shortened_apart

_INSET_PT = 15  # both sides of a text box together
_BULLET_PT = 16
LINE = 1.2  # a line's height, in sizes of type
_BETWEEN = 0.6  # the space before a paragraph, in sizes of type
BOLD = 1.09  # how much wider bold type is
_TOPIC_SHARE = 0.22  # of the width of a table of answers
_BARE_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"
_TALLEST_ROW_PT = 72


def _line_width_pt(shape: Any) -> float:
    """The width that a line of plain type may take. A title is bold, and other text has bullets."""
    inner_pt = Emu(shape.width).pt - _INSET_PT
    is_title = shape.placeholder_format.idx == 0
    return inner_pt / BOLD if is_title else inner_pt - _BULLET_PT


def _fits(shape: Any, size: int, line_counts: list[int]) -> bool:
    """Whether the shape is tall enough for paragraphs with these numbers of lines."""
    gaps_pt = size * _BETWEEN * (len(line_counts) - 1)
    room_pt = Emu(shape.height).pt - 7 - gaps_pt
    return sum(line_counts) <= room_pt / (size * LINE)


def write(shape: Any, paragraphs: Sequence[str], size_pt: int = BODY_PT, least_pt: int = FIGURES_PT) -> None:
    """Put the paragraphs in a placeholder, in the layout's own `size_pt` if that fits.

    If not, the type shrinks as far as `least_pt`, and after that the longest paragraphs lose sentences.
    """
    width = _line_width_pt(shape)
    texts = [unbroken(printable(text)) for text in paragraphs if text]
    for size in range(size_pt, least_pt - 1, -1):
        line_counts = [len(wrapped(text, size, width)) for text in texts]
        if _fits(shape, size, line_counts):
            break
    while not _fits(shape, size, line_counts) and max(line_counts) > 1:
        longest = line_counts.index(max(line_counts))
        line_counts[longest] -= 1
    kept = [fitted(text, size, width, count) for text, count in zip(texts, line_counts, strict=True)]
    shape.text_frame.text = "\n".join(kept)
    if size < size_pt:
        for paragraph in shape.text_frame.paragraphs:
            paragraph.runs[0].font.size = Pt(size)


def add_footer(slide: Any, text: str) -> None:
    """Give a slide its footer and its number. The library leaves both placeholders out of a new slide."""
    for shape in slide.slide_layout.placeholders:
        if shape.placeholder_format.type in (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
            element = copy.deepcopy(shape.element)
            element.nvSpPr.cNvPr.id = 1 + max(each.shape_id for each in slide.shapes)
            slide.shapes.element.append(element)
    by_type = {holder.placeholder_format.type: holder for holder in slide.placeholders}
    footer = by_type[PP_PLACEHOLDER.FOOTER]
    footer.text_frame.text = printable(text)
    (paragraph,) = footer.text_frame.paragraphs
    # LibreOffice ignores the master's alignment and font.
    paragraph.alignment = PP_ALIGN.LEFT
    paragraph.runs[0].font.name = "+mn-lt"


def describe(shape: Any, text: str) -> None:
    """Set a shape's alternative text, which a screen reader speaks."""
    shape.element.xpath(".//p:cNvPr")[0].set("descr", printable(text))


def add_picture(holder: Any, png: bytes, alternative: str) -> None:
    """Put a picture in a placeholder, with its alternative text."""
    picture = PicturePlaceholder(holder.element, holder._parent).insert_picture(io.BytesIO(png))
    describe(picture, alternative)


def _needed_width(column: Sequence[str], size: int, most_lines: int) -> float:
    """The width at which a column's heading takes three lines at most, and its cells `most_lines`."""
    heading, *cells = column
    width = max(width_of(word, size * BOLD) for text in column for word in text.split(" "))
    while len(wrapped(heading, size * BOLD, width)) > 3 or any(
        len(wrapped(cell, size, width)) > most_lines for cell in cells
    ):
        width *= 1.1
    return width + _INSET_PT + 1


def draw_edges(cell: Any, sides: str, theme_color: str, width_pt: float) -> None:
    """Draw some of a cell's `sides`, named in the order "LRTB". python-pptx cannot."""
    fill = f'<a:solidFill><a:schemeClr val="{theme_color}"/></a:solidFill>'
    for place, side in enumerate(sides):
        edge = parse_xml(f'<a:ln{side} {nsdecls("a")} w="{Pt(width_pt)}">{fill}</a:ln{side}>')
        cell._tc.get_or_add_tcPr().insert(place, edge)


def _fill_cell(cell: Any, text: str, size: int, is_heading: bool, is_left: bool) -> None:
    cell.text = text or " "
    cell.vertical_anchor = MSO_ANCHOR.MIDDLE
    draw_edges(cell, "B", "bg2", 0.5)
    (paragraph,) = cell.text_frame.paragraphs
    paragraph.alignment = PP_ALIGN.LEFT if is_left else PP_ALIGN.RIGHT
    letters = paragraph.runs[0].font
    letters.size = Pt(size)
    letters.bold = is_heading
    if is_heading:
        use_theme_color(letters.color, palette.ACCENT)


def _fitted_names(names: list[str], size: int, room: float, most_lines: int, numbered: bool) -> list[str]:
    """A table's first column. The names that users give can be of any length, and stay different if cut."""
    room -= _INSET_PT + numbered * width_of("0. ", size)
    names = shortened_apart(names, lambda name: shortened(name, size, room, most_lines))
    return [f"{number}. {name}" for number, name in enumerate(names, 1)] if numbered else names


def bare_table(holder: Any, rows: int, widths: list[float]) -> Any:
    """Put an empty table with these columns in a placeholder, and return it."""
    table = TablePlaceholder(holder.element, holder._parent).insert_table(rows, len(widths)).table
    table._tbl.tblPr[0].text = _BARE_TABLE
    table.horz_banding = False
    table.first_row = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    return table


def add_table(
    holder: Any, rows: Sequence[Sequence[str]], first_share: float = 0.3, numbered: bool = False
) -> None:
    """Put a table in a placeholder, in the largest type that fits. Its first row is the header.

    The first column is of names, and gets `first_share` of the width. The others get what their texts need.
    """
    width = Emu(holder.width).pt
    height = Emu(holder.height).pt
    names, *columns = ([unbroken(printable(text)) for text in column] for column in zip(*rows, strict=True))
    room = (1 - first_share) * width
    largest = max(min(18, int(height / (2 * len(rows) + 2))), SMALLEST_PT)
    for size in range(largest, SMALLEST_PT - 1, -1):
        most_lines = 2 if height / (len(rows) + 1) > 2 * LINE * size + 8 else 1
        needs = [_needed_width(column, size, most_lines) for column in columns]
        if sum(needs) <= room:
            break
    widths = [need + max(room - sum(needs), 0) / len(needs) for need in needs]
    widths.insert(0, width - sum(widths))
    names[1:] = _fitted_names(names[1:], size, widths[0], most_lines, numbered)

    table = bare_table(holder, len(rows), widths)
    table.first_row = True
    for number, (row, *texts) in enumerate(zip(table.rows, names, *columns, strict=True)):
        row.height = Pt(min(height / (len(rows) + 0.7), _TALLEST_ROW_PT))
        for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            _fill_cell(cell, text, size, is_heading=number == 0, is_left=place == 0)


def add_answers(holder: Any, lines: Sequence[Sequence[str]]) -> None:
    """Put a table of topics and their answers in a placeholder, in the largest type that fits."""
    width = Emu(holder.width).pt
    height = Emu(holder.height).pt
    widths = [_TOPIC_SHARE * width, (1 - _TOPIC_SHARE) * width]
    rows = [[unbroken(printable(text)) for text in line] for line in lines]
    for size in range(BODY_PT - 2, SMALLEST_PT - 1, -1):
        heights = []
        for topic, answer in rows:
            topic_lines = wrapped(topic, size * BOLD, widths[0] - _INSET_PT)
            answer_lines = wrapped(answer, size, widths[1] - _INSET_PT)
            heights.append(max(len(topic_lines), len(answer_lines)) * size * LINE + 10)
        if sum(heights) <= height:
            break

    table = bare_table(holder, len(rows), widths)
    spare = (height - sum(heights)) / len(rows)
    for row, texts, row_height in zip(table.rows, rows, heights, strict=True):
        row.height = Pt(min(row_height + spare, max(row_height, _TALLEST_ROW_PT)))
        for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            _fill_cell(cell, text, size, is_heading=place == 0, is_left=True)
