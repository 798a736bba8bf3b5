"""The master and its three layouts, at 16:9. Styles are set here, so that a theme can replace them."""

import re
from enum import Enum
from typing import Any, NamedTuple

import pptx
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from sgdc_core.words import palette


class Box(NamedTuple):
    """A shape's place and size on a slide, in points."""

    left: float
    top: float
    width: float
    height: float


class Layout(Enum):
    """The slide layouts that are used. Each value is its place in python-pptx's own template."""

    COVER = 0
    WHOLE = 1
    TWO_PARTS = 3


GRID = "#E3E7EA"

TITLE_PT = 28
COVER_PT = 40
BODY_PT = 20
FIGURES_PT = 14
SMALLEST_PT = 12

TITLE = Box(40, 20, 880, 80)
FOOTER = Box(40, 505, 810, 26)
NUMBER = Box(860, 505, 60, 26)
WHOLE = Box(40, 106, 880, 392)
LEFT = Box(40, 106, 350, 392)
RIGHT = Box(400, 106, 520, 392)
COVER_TITLE = Box(70, 110, 820, 180)
COVER_TEXT = Box(70, 305, 820, 160)
_BOXES = {
    Layout.COVER: (COVER_TITLE, COVER_TEXT),
    Layout.WHOLE: (TITLE, WHOLE),
    Layout.TWO_PARTS: (TITLE, LEFT, RIGHT),
}
# Each of the product's colours that a chart uses, with its name in the theme's XML and in python-pptx.
_THEME_COLORS = {
    palette.ACCENT: ("accent1", MSO_THEME_COLOR.ACCENT_1),
    palette.OUTCOMES["beam_full"]: ("accent2", MSO_THEME_COLOR.ACCENT_2),
    palette.OUTCOMES["connected"]: ("accent3", MSO_THEME_COLOR.ACCENT_3),
    palette.OUTCOMES["plan_too_fast"]: ("accent4", MSO_THEME_COLOR.ACCENT_4),
    palette.OUTCOMES["gateway_down"]: ("accent5", MSO_THEME_COLOR.ACCENT_5),
    palette.OUTCOMES["below_target"]: ("accent6", MSO_THEME_COLOR.ACCENT_6),
    palette.OUTCOMES["over_budget"]: ("folHlink", MSO_THEME_COLOR.FOLLOWED_HYPERLINK),  # the last free entry
    palette.OUTCOMES["no_coverage"]: ("dk2", MSO_THEME_COLOR.TEXT_2),
    palette.OUTCOMES["invalid"]: ("lt2", MSO_THEME_COLOR.BACKGROUND_2),
}
# The others are one of those, lightened by a share.
_TINTS = {
    palette.CASES["case1"]: (palette.ACCENT, 0.6),
    palette.CASES["case3"]: (palette.OUTCOMES["no_coverage"], 0.0),
    GRID: (palette.OUTCOMES["invalid"], 0.6),
}


def use_theme_color(target: Any, color: str) -> None:
    """Set a python-pptx colour to the theme's entry for `color`, so that a new theme changes it."""
    base, lightening = _TINTS.get(color, (color, 0.0))
    _, theme_color = _THEME_COLORS[base]
    target.theme_color = theme_color
    target.brightness = lightening


def declare_notes_master(deck: Any) -> None:
    """List the notes master in the presentation. python-pptx does not, and Keynote then refuses the file."""
    relation = deck.part.relate_to(deck.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
    entry = (
        f'<p:notesMasterIdLst {nsdecls("p", "r")}><p:notesMasterId r:id="{relation}"/></p:notesMasterIdLst>'
    )
    deck.element.find(qn("p:sldMasterIdLst")).addnext(parse_xml(entry))


def _move(shape: Any, box: Box) -> None:
    shape.left = Pt(box.left)
    shape.top = Pt(box.top)
    shape.width = Pt(box.width)
    shape.height = Pt(box.height)


def _remove(element: Any) -> None:
    element.getparent().remove(element)


def _style(levels: Any, size_pt: int, bold: bool = False) -> None:
    """Set the first level of a list of text styles: aligned left, at this size and weight."""
    level = levels.find(qn("a:lvl1pPr"))
    level.set("algn", "l")
    letters = level.find(qn("a:defRPr"))
    letters.set("sz", str(100 * size_pt))
    letters.set("b", "1" if bold else "0")


def _own_levels(shape: Any) -> Any:
    """The shape's own list of text styles."""
    return shape.element.txBody.find(qn("a:lstStyle"))


def _set_theme(master: Any) -> None:
    """Give the theme the product's font and colours."""
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    xml = theme.blob.decode().replace('typeface="Calibri"', 'typeface="Arial"')
    for color, (name, _) in _THEME_COLORS.items():
        xml = re.sub(f'(<a:{name}>\\s*<a:srgbClr val=")\\w+', rf"\g<1>{color[1:]}", xml)
    theme._blob = xml.encode()  # the library has no interface to a theme


def _set_master(master: Any) -> None:
    """Style and place the master's placeholders, and remove its date."""
    styles = master.element.find(qn("p:txStyles"))
    _style(styles.find(qn("p:titleStyle")), TITLE_PT, bold=True)
    _style(styles.find(qn("p:bodyStyle")), BODY_PT)
    body = styles.find(qn("p:bodyStyle")).find(qn("a:lvl1pPr"))
    body.attrib.update({"marL": str(Pt(16)), "indent": str(-Pt(16))})
    body.find(qn("a:spcBef"))[0].set("val", "50000")
    title, text, date, footer, number = master.placeholders
    _remove(date.element)
    _move(title, TITLE)
    _move(text, WHOLE)
    _move(footer, FOOTER)
    _move(number, NUMBER)
    _style(_own_levels(footer), SMALLEST_PT)
    for tint in master.element.xpath(".//p:sp//a:tint"):  # a pale grey is lost on a projector
        _remove(tint)


def _style_cover(layout: Any) -> None:
    """Set the cover's title large, in the accent colour and low in its box, and remove pale greys."""
    title = layout.placeholders[0]
    title.element.txBody.find(qn("a:bodyPr")).set("anchor", "b")
    accent = '<a:solidFill><a:schemeClr val="accent1"/></a:solidFill>'
    letters = f'<a:defRPr sz="{100 * COVER_PT}">{accent}</a:defRPr>'
    _own_levels(title).append(parse_xml(f"<a:lvl1pPr {nsdecls('a')}>{letters}</a:lvl1pPr>"))
    for tint in layout.element.xpath(".//a:tint"):
        _remove(tint)


def _set_layout(layout: Any, kind: Layout) -> None:
    """Style and place a layout's placeholders, and remove its date."""
    boxes = _BOXES[kind]
    for shape in list(layout.placeholders):
        placeholder = shape.placeholder_format
        if placeholder.type == PP_PLACEHOLDER.DATE:
            _remove(shape.element)
        elif placeholder.idx < len(boxes):
            _move(shape, boxes[placeholder.idx])
            levels = _own_levels(shape)
            if levels.find(qn("a:lvl1pPr")) is not None:
                _style(levels, BODY_PT)
    if kind is Layout.COVER:
        _style_cover(layout)


def new_deck() -> tuple[Any, dict[Layout, Any]]:
    """An empty presentation in the product's style, and its layouts."""
    deck: Any = pptx.Presentation()
    deck.slide_width = Pt(960)
    deck.slide_height = Pt(540)
    deck.element.find(qn("p:sldSz")).attrib.pop("type", None)
    layouts = {kind: deck.slide_layouts[kind.value] for kind in Layout}
    for layout in list(deck.slide_layouts):
        if layout not in layouts.values():
            deck.slide_layouts.remove(layout)
    _set_theme(deck.slide_master)
    _set_master(deck.slide_master)
    for kind, layout in layouts.items():
        _set_layout(layout, kind)
    return deck, layouts
