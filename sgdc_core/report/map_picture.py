"""A map as a PNG that stands alone, with its legend, scale and credit."""

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from sgdc_core.arrays import FloatArray
from sgdc_core.report.lettering import font, printable, shortened, wrapped
from sgdc_core.report.map import Drawing, Key, Wash
from sgdc_core.report.story import Story
from sgdc_core.words import palette

# Sizes are in the map's own pixels.
_LEGEND_WIDTH = 250  # beside the map
_FOOT = 30  # under the map
_HEAD = 44
_SMALL_LINE = 19
# Pillow does not smooth its edges, so the picture is drawn larger and reduced.
_DRAWN_AT = 4
_SAVED_AT = 2
_INK = "#1C2733"
_QUIET = "#5B6773"
_PAPER = "#FFFFFF"
_FADING = 150  # of 255


class _Canvas:
    """An enlarged image that is drawn on in the map's own pixels."""

    def __init__(self, width: int, height: int, color: str) -> None:
        self.image = Image.new("RGB", (width * _DRAWN_AT, height * _DRAWN_AT), color)
        self._pen = ImageDraw.Draw(self.image)

    def rings(self, rings: Sequence[FloatArray], line: str, width: float, fill: str | None = None) -> None:
        """Draw outlines in the colour `line`, over their `fill` if they have one."""
        outlines = [(ring * _DRAWN_AT).ravel().tolist() for ring in rings]
        if fill:
            for outline in outlines:
                self._pen.polygon(outline, fill)
        for outline in outlines:
            self._pen.line(outline, line, round(width * _DRAWN_AT))

    def wash(self, wash: Wash) -> None:
        """Lay a picture over the canvas, with its pixels as sharp squares."""
        top_left, bottom_right = wash.corners * _DRAWN_AT
        scale = wash.image.size / (bottom_right - top_left)
        in_sight = [*(-top_left * scale), *((self.image.size - top_left) * scale)]
        fitted = wash.image.convert("RGBA").transform(self.image.size, Image.Transform.EXTENT, in_sight)
        self.image.paste(fitted, mask=fitted)

    def fade_outside(self, rings: Sequence[FloatArray]) -> None:
        """Whiten all that lies outside these outlines."""
        mask = Image.new("L", self.image.size, _FADING)
        pen = ImageDraw.Draw(mask)
        for ring in rings:
            pen.polygon((ring * _DRAWN_AT).ravel().tolist(), 0)
        self.image.paste(_PAPER, mask=mask)

    def dot(self, x: float, y: float, radius: float, fill: str | None, line: str | None = None) -> None:
        """Draw a disc in the colour `fill`, with a rim in the colour `line`. Either may be None."""
        self._pen.circle((x * _DRAWN_AT, y * _DRAWN_AT), radius * _DRAWN_AT, fill, line, _DRAWN_AT)

    def square(self, x: float, y: float, side: float, fill: str) -> None:
        """Draw a square around a point."""
        corners = (x - side / 2, y - side / 2, x + side / 2, y + side / 2)
        self._pen.rectangle([each * _DRAWN_AT for each in corners], fill)

    def bar(self, x: float, y: float, length: float) -> None:
        """Draw a scale bar that starts at the point."""
        corners = (x, y - 6, x, y, x + length, y, x + length, y - 6)
        self._pen.line([each * _DRAWN_AT for each in corners], _INK, 2 * _DRAWN_AT)

    def text(
        self, x: float, y: float, text: str, size: float, color: str = _INK, anchor: str = "lm", halo: int = 0
    ) -> None:
        """Write one line, with a white `halo` of that width around its letters."""
        at = (x * _DRAWN_AT, y * _DRAWN_AT)
        letters = font(size * _DRAWN_AT)
        self._pen.text(
            at, printable(text), color, letters, anchor, stroke_width=halo * _DRAWN_AT, stroke_fill=_PAPER
        )

    def png(self) -> bytes:
        """The image, reduced, as a PNG file."""
        file = io.BytesIO()
        self.image.reduce(_DRAWN_AT // _SAVED_AT).save(file, "PNG", compress_level=3)
        return file.getvalue()


def _draw_marks(canvas: _Canvas, drawing: Drawing) -> None:
    """Draw the sites' marks, over a line from each one that was moved to its site."""
    for mark in drawing.marks:
        if mark.is_moved:
            leader = np.array([[mark.site_x, mark.site_y], [mark.x, mark.y]])
            canvas.rings([leader], _INK, 1)
    for mark in drawing.marks:
        rim = _PAPER if mark.number else None
        canvas.dot(mark.x, mark.y, drawing.radius, mark.color, rim)
        if mark.number:
            canvas.text(mark.x, mark.y, mark.number, 14, _PAPER, "mm")


def _map(drawing: Drawing) -> _Canvas:
    """The map alone, enlarged."""
    canvas = _Canvas(*drawing.size, "#E3EDF4")
    canvas.rings(drawing.countries, "#CFD4D8", 0.6, "#ECEEEE")
    canvas.rings(drawing.states, "#9AA4AE", 0.8, _PAPER)
    if drawing.wash:
        canvas.wash(drawing.wash)
        if drawing.outlines:
            canvas.fade_outside(drawing.outlines)
        canvas.rings(drawing.states, _QUIET, 0.6)
    canvas.rings(drawing.outlines, drawing.outline_color, 1.5)
    canvas.rings(drawing.beams, "#C3C9D0", 0.8)
    for x, y in drawing.existing:
        canvas.square(x, y, drawing.existing_size, palette.EXISTING)
    _draw_marks(canvas, drawing)
    canvas.rings(drawing.full_beams, _INK, 1.3)
    for town in drawing.towns:
        if town.has_dot:
            canvas.dot(town.x, town.y, 2.5, _INK)
        canvas.text(town.name_x, town.y, town.name, 15, halo=2)
    return canvas


def _scaled_map(story: Story, drawing: Drawing) -> _Canvas:
    canvas = _map(drawing)
    width, height = drawing.size
    length, label = drawing.scale
    canvas.bar(14, height - 12, length)
    canvas.text(19, height - 27, label, 15, halo=2)
    canvas.text(width - 8, height - 12, story.text("report.map_credit"), 12, _QUIET, "rm", halo=2)
    return canvas


def bare_picture(drawing: Drawing) -> bytes:
    """The map as a PNG, without its legend."""
    return _map(drawing).png()


def _draw_legend(canvas: _Canvas, story: Story, drawing: Drawing, left: int, top: int) -> None:
    """Draw the keys, and under them how many sites lie off the map."""
    keys = list(drawing.keys)
    if drawing.existing:
        keys.append(Key(palette.EXISTING, story.text("existing.label")))
    if drawing.full_beams:
        keys.append(Key("", story.text("report.full_beam")))
    y = top + 16
    for key in keys:
        if key.color == palette.EXISTING:
            canvas.square(left + 24, y, 11, key.color)
        elif key.color:
            canvas.dot(left + 24, y, 8, fill=key.color)
        else:
            canvas.dot(left + 24, y, 8, fill=None, line=_INK)
        for line in wrapped(key.label, 16, _LEGEND_WIDTH - 44):
            canvas.text(left + 40, y, line, 16)
            y += _SMALL_LINE
        y += 5
    if drawing.beyond:
        off_map = story.text("report.off_map", count=drawing.beyond)
        for line in wrapped(off_map, 15, _LEGEND_WIDTH - 20):
            y += 20
            canvas.text(left + 16, y, line, 15, _QUIET)


def map_picture(story: Story, drawing: Drawing, title: str, about: Sequence[str]) -> bytes:
    """The map as a PNG, with its title, the paragraphs `about` it, its keys and the caveat on the beams."""
    width, height = drawing.size
    text_width = width + _LEGEND_WIDTH - 8
    lines = [line for paragraph in about for line in wrapped(paragraph, 14, text_width)]
    head = _HEAD + _SMALL_LINE * len(lines)
    canvas = _Canvas(width + _LEGEND_WIDTH, head + height + _FOOT, _PAPER)
    canvas.image.paste(_scaled_map(story, drawing).image, (0, head * _DRAWN_AT))
    canvas.text(4, 18, shortened(title, 22, text_width), 22)
    for number, line in enumerate(lines):
        canvas.text(4, 45 + _SMALL_LINE * number, line, 14, _QUIET)
    canvas.text(4, head + height + 15, shortened(story.footprints, 15, text_width), 15)
    _draw_legend(canvas, story, drawing, left=width, top=head)
    return canvas.png()


def scaled_picture(story: Story, drawing: Drawing) -> bytes:
    """The map as a PNG, with its scale and credit."""
    return _scaled_map(story, drawing).png()


def key_picture(story: Story, drawing: Drawing, size: tuple[int, int]) -> bytes:
    """The map's keys as a PNG."""
    canvas = _Canvas(*size, _PAPER)
    _draw_legend(canvas, story, drawing, left=-8, top=0)
    return canvas.png()


def cover_picture(story: Story, drawing: Drawing) -> bytes:
    """The map as a PNG in which the served sites stand out, over the others in grey."""
    width, height = drawing.size
    served = palette.OUTCOMES["connected"]
    greens = [mark for mark in drawing.marks if mark.color == served]
    marks = [mark._replace(color=palette.UNKNOWN) for mark in drawing.marks if mark.color != served] + greens
    beams = drawing.beams + drawing.full_beams
    canvas = _map(drawing._replace(marks=marks, beams=beams, full_beams=[], existing=[], towns=[]))
    if greens:
        canvas.text(width - 10, height - 34, story.text("slide.cover_key"), 14, served, "rm")
    canvas.text(width - 10, height - 14, story.text("report.map_credit"), 12, _QUIET, "rm")
    return canvas.png()
