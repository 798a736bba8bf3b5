"""The master and its layouts, at 16:9. Styles are set here, so that a theme can replace them."""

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
    MAP = 4  # a title over a key, beside a map
    BANDED = 7  # a band of cards over a table or a chart
    MAP_COVER = 8


COVERS = (Layout.COVER, Layout.MAP_COVER)
GRID = "#E3E7EA"
PANEL = "#E9F6FD"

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
BAND = Box(40, 106, 880, 112)
UNDER_BAND = Box(40, 224, 880, 274)
STRIPE = Box(0, 0, 960, 8)
COVER_TITLE = Box(70, 110, 820, 180)
COVER_TEXT = Box(70, 305, 820, 160)
MAP_COVER_TITLE = Box(40, 50, 380, 260)
MAP_COVER_TEXT = Box(40, 325, 380, 170)
COVER_MAP = Box(440, 0, 520, 540)
MAP_TITLE = Box(40, 30, 290, 210)
MAP_KEY = Box(40, 246, 290, 254)
MAP = Box(340, 8, 620, 494)
_BOXES = {
    Layout.MAP: (MAP_TITLE, MAP_KEY, MAP),
    Layout.COVER: (COVER_TITLE, COVER_TEXT),
    Layout.WHOLE: (TITLE, WHOLE),
    Layout.TWO_PARTS: (TITLE, LEFT, RIGHT),
    Layout.BANDED: (TITLE, BAND, UNDER_BAND),
    Layout.MAP_COVER: (MAP_COVER_TITLE, COVER_MAP, MAP_COVER_TEXT),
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
# The others are one of those, lightened or darkened by a share.
_TINTS = {
    palette.CASES["case1"]: (palette.ACCENT, 0.4),
    palette.CASES["case3"]: (palette.OUTCOMES["no_coverage"], 0.0),
    palette.OUTCOMES["outside_brazil"]: (palette.OUTCOMES["no_coverage"], 0.35),
    palette.OUTCOMES["already_connected"]: (palette.ACCENT, -0.5),
    GRID: (palette.OUTCOMES["invalid"], 0.6),
    PANEL: (palette.ACCENT, 0.93),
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


def _solid_fill(theme_color: str) -> Any:
    return parse_xml(f'<a:solidFill {nsdecls("a")}><a:schemeClr val="{theme_color}"/></a:solidFill>')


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


def _add_stripe(master: Any) -> None:
    """Draw a stripe of the accent colour along the top of every slide."""
    left, top, width, height = map(Pt, STRIPE)
    stripe = master.shapes.element.add_autoshape(100, "Stripe", "rect", left, top, width, height)
    _remove(stripe.find(qn("p:style")))  # the theme's outline and shadow
    stripe.spPr.append(_solid_fill("accent1"))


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
    _add_stripe(master)
    _style(_own_levels(footer), SMALLEST_PT)
    for tint in master.element.xpath(".//p:sp//a:tint"):  # a pale grey is lost on a projector
        _remove(tint)


def _write_in_white(shape: Any, size_pt: int) -> None:
    """Style a cover's placeholder: white, aligned left, and with no bullets."""
    level = parse_xml(
        f'<a:lvl1pPr {nsdecls("a")} marL="0" indent="0" algn="l">'
        f'<a:buNone/><a:defRPr sz="{100 * size_pt}"/></a:lvl1pPr>'
    )
    level.find(qn("a:defRPr")).append(_solid_fill("bg1"))
    _own_levels(shape).append(level)


def _style_cover(layout: Any, title: Any, text: Any) -> None:
    """Give a cover the accent colour, and a large title that stands low in its box."""
    layout.background.fill.solid()
    use_theme_color(layout.background.fill.fore_color, palette.ACCENT)
    title.element.txBody.find(qn("a:bodyPr")).set("anchor", "b")
    _write_in_white(title, COVER_PT)
    _write_in_white(text, BODY_PT)


def _set_layout(layout: Any, kind: Layout) -> None:
    """Place a layout's placeholders, make them follow the master's styles, and remove its date."""
    boxes = _BOXES[kind]
    placed = []
    for shape in list(layout.placeholders):
        placeholder = shape.placeholder_format
        if placeholder.idx < len(boxes):
            _move(shape, boxes[placeholder.idx])
            _own_levels(shape).clear()
            shape.element.txBody.find(qn("a:bodyPr")).attrib.pop("anchor", None)
            placed.append(shape)
        elif placeholder.type not in (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER) or kind in COVERS:
            _remove(shape.element)
    if kind in COVERS:
        _style_cover(layout, placed[0], placed[-1])
    else:
        layout.name = kind.name.capitalize().replace("_", " ")
        for shape in placed[1:]:
            shape.element.ph.attrib.pop("type", None)  # some took only text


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
