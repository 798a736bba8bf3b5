"""Cards, each a heading over a few words. They are the cells of one table, so they stay easy to edit."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.enum.text import MSO_ANCHOR
from pptx.util import Emu, Pt

from sgdc_core.report.lettering import fitted, printable, shortened, width_of, wrapped
from sgdc_core.report.slides.parts import BOLD, LINE, bare_table, draw_edges
from sgdc_core.report.slides.template import PANEL, SMALLEST_PT, use_theme_color
from sgdc_core.words import palette
from sgdc_core.words.display import unbroken

_SIDE_PT = 14  # a card's margin, left and right
_END_PT = 6  # and above and below
_GAP_PT = 6
_FIGURE_PT = 32
_HEADING_PT = 20
_TEXT_PT = 18
_CAPTION_PT = 16


class Card(NamedTuple):
    """A figure or a heading, and the words under it."""

    heading: str
    text: str


def _cleaned(cards: Sequence[Card]) -> list[Card]:
    """The cards that have a text, made printable."""
    return [Card(*(unbroken(printable(part)) for part in card)) for card in cards if card.text]


def _heading_size(cards: Sequence[Card], room_pt: float, largest: int) -> int:
    """The largest size at which every heading takes one line."""
    widest = max(width_of(card.heading, BOLD) for card in cards)
    return int(max(min(largest, room_pt / widest), SMALLEST_PT))


def _make_panel(cell: Any) -> None:
    """Give a table's cell its margins, a pale fill, and a gap around it."""
    cell.margin_left = Pt(_SIDE_PT)
    cell.margin_right = Pt(_SIDE_PT)
    cell.margin_top = Pt(_END_PT)
    cell.margin_bottom = Pt(_END_PT)
    cell.fill.solid()
    use_theme_color(cell.fill.fore_color, PANEL)
    draw_edges(cell, "LRTB", "bg1", _GAP_PT)


def _fill(cell: Any, card: Card, heading_size: int, size: int) -> None:
    """Write a card in a table's cell, on a pale panel."""
    cell.text = "\n".join(card)
    _make_panel(cell)
    heading, text = (paragraph.runs[0].font for paragraph in cell.text_frame.paragraphs)
    heading.size = Pt(heading_size)
    heading.bold = True
    use_theme_color(heading.color, palette.ACCENT)
    text.size = Pt(size)


def add_row(holder: Any, cards: Sequence[Card]) -> None:
    """Put the cards side by side in a placeholder. Their type shrinks to fit, and then sentences go."""
    cards = _cleaned(cards)
    width = Emu(holder.width).pt / len(cards)
    height = Emu(holder.height).pt
    room = width - 2 * _SIDE_PT
    heading_size = _heading_size(cards, room, _FIGURE_PT)
    text_height = height - 3 * _END_PT - heading_size * LINE
    for size in range(_CAPTION_PT, SMALLEST_PT - 1, -1):
        most_lines = int(text_height / (size * LINE))
        if all(len(wrapped(card.text, size, room)) <= most_lines for card in cards):
            break

    (row,) = bare_table(holder, 1, [width] * len(cards)).rows
    row.height = Pt(height)
    for cell, card in zip(row.cells, cards, strict=True):
        heading = shortened(card.heading, heading_size * BOLD, room)
        _fill(cell, Card(heading, fitted(card.text, size, room, most_lines)), heading_size, size)
        cell.margin_top = Pt(2 * _END_PT)


class _Column(NamedTuple):
    """How some texts fit one above another."""

    size: int
    line_counts: list[int]
    heights: list[float]


def _fitted_column(texts: Sequence[str], holder: Any, heading_height: float = 0) -> _Column:
    """The type size, lines and heights at which the texts fill the placeholder, each on a panel."""
    room = Emu(holder.width).pt - 2 * _SIDE_PT
    frame_height = 2 * _END_PT + _GAP_PT + heading_height
    text_height = Emu(holder.height).pt - len(texts) * frame_height
    for size in range(_TEXT_PT, SMALLEST_PT - 1, -1):
        line_counts = [len(wrapped(text, size, room)) for text in texts]
        if sum(line_counts) * size * LINE <= text_height:
            break
    while sum(line_counts) * size * LINE > text_height and max(line_counts) > 1:
        line_counts[line_counts.index(max(line_counts))] -= 1
    spare = (text_height - sum(line_counts) * size * LINE) / len(texts)
    heights = [frame_height + lines * size * LINE + spare for lines in line_counts]
    return _Column(size, line_counts, heights)


def add_column(holder: Any, cards: Sequence[Card]) -> None:
    """Fill a placeholder with the cards, from the top. Their type shrinks to fit, and then sentences go."""
    cards = _cleaned(cards)
    width = Emu(holder.width).pt
    room = width - 2 * _SIDE_PT
    heading_size = _heading_size(cards, room, _HEADING_PT)
    size, line_counts, heights = _fitted_column([card.text for card in cards], holder, heading_size * LINE)

    table = bare_table(holder, len(cards), [width])
    for row, card, lines, height in zip(table.rows, cards, line_counts, heights, strict=True):
        row.height = Pt(height)
        (cell,) = row.cells
        heading = shortened(card.heading, heading_size * BOLD, room)
        _fill(cell, Card(heading, fitted(card.text, size, room, lines)), heading_size, size)
        cell.vertical_anchor = MSO_ANCHOR.MIDDLE


def add_points(holder: Any, points: Sequence[str]) -> None:
    """Fill a placeholder like `add_column`, with cards that have no heading. Empty points are left out."""
    texts = [unbroken(printable(point)) for point in points if point]
    width = Emu(holder.width).pt
    size, line_counts, heights = _fitted_column(texts, holder)

    table = bare_table(holder, len(texts), [width])
    for row, text, lines, height in zip(table.rows, texts, line_counts, heights, strict=True):
        row.height = Pt(height)
        (cell,) = row.cells
        cell.text = fitted(text, size, width - 2 * _SIDE_PT, lines)
        _make_panel(cell)
        cell.text_frame.paragraphs[0].runs[0].font.size = Pt(size)
        cell.vertical_anchor = MSO_ANCHOR.MIDDLE
