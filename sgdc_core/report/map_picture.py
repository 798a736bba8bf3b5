"""A map as a PNG that stands alone, with its legend, scale and credit."""

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from sgdc_core.arrays import FloatArray
from sgdc_core.report.lettering import font, printable, shortened, wrapped
from sgdc_core.report.map import Drawing, Key
from sgdc_core.report.story import Story

LEGEND_WIDTH, FOOT = 250, 26  # beside and under the map, in its own pixels
_HEAD, _LINE, _SMALL_LINE = 44, 24, 19
_DRAWN_AT, _SAVED_AT = 4, 2  # Pillow does not smooth its edges, so the picture is drawn larger and reduced
_INK, _QUIET, _PAPER = "#1C2733", "#5B6773", "#FFFFFF"


class _Canvas:
    def __init__(self, width: int, height: int, color: str) -> None:
        self.image = Image.new("RGB", (width * _DRAWN_AT, height * _DRAWN_AT), color)
        self._pen = ImageDraw.Draw(self.image)

    def rings(self, rings: Sequence[FloatArray], line: str, width: float, fill: str | None = None) -> None:
        outlines = [(ring * _DRAWN_AT).ravel().tolist() for ring in rings]
        for outline in outlines if fill else ():
            self._pen.polygon(outline, fill)
        for outline in outlines:
            self._pen.line(outline, line, round(width * _DRAWN_AT))

    def dot(self, x: float, y: float, radius: float, fill: str | None, line: str | None = None) -> None:
        self._pen.circle((x * _DRAWN_AT, y * _DRAWN_AT), radius * _DRAWN_AT, fill, line, _DRAWN_AT)

    def bar(self, x: float, y: float, length: float) -> None:
        corners = (x, y - 6, x, y, x + length, y, x + length, y - 6)
        self._pen.line([each * _DRAWN_AT for each in corners], _INK, 2 * _DRAWN_AT)

    def text(
        self, x: float, y: float, text: str, size: float, color: str = _INK, anchor: str = "lm", halo: int = 0
    ) -> None:
        at, letters = (x * _DRAWN_AT, y * _DRAWN_AT), font(size * _DRAWN_AT)
        self._pen.text(
            at, printable(text), color, letters, anchor, stroke_width=halo * _DRAWN_AT, stroke_fill=_PAPER
        )


def _map(drawing: Drawing) -> Image.Image:
    canvas = _Canvas(*drawing.size, "#E3EDF4")
    canvas.rings(drawing.countries, "#CFD4D8", 0.6, "#ECEEEE")
    canvas.rings(drawing.states, "#9AA4AE", 0.8, _PAPER)
    canvas.rings(drawing.beams, "#C3C9D0", 0.8)
    for mark in drawing.marks:
        if mark.is_moved:
            canvas.rings([np.array([[mark.site_x, mark.site_y], [mark.x, mark.y]])], _INK, 1)
    for mark in drawing.marks:
        canvas.dot(mark.x, mark.y, drawing.radius, mark.color, _PAPER if mark.number else None)
        if mark.number:
            canvas.text(mark.x, mark.y, mark.number, 14, _PAPER, "mm")
    canvas.rings(drawing.full_beams, _INK, 1.3)
    for town in drawing.towns:
        if town.has_dot:
            canvas.dot(town.x, town.y, 2.5, _INK)
        canvas.text(town.name_x, town.y, town.name, 15, halo=2)
    right, bottom = (each - 0.5 for each in drawing.size)
    canvas.rings(
        [np.array([[0.5, 0.5], [right, 0.5], [right, bottom], [0.5, bottom], [0.5, 0.5]])], "#9AA4AE", 1
    )
    length, label = drawing.scale
    canvas.bar(14, drawing.size[1] - 12, length)
    canvas.text(19, drawing.size[1] - 27, label, 15, halo=2)
    return canvas.image


def map_picture(story: Story, drawing: Drawing, title: str = "", about: Sequence[str] = ()) -> bytes:
    """The map as a PNG. With a `title` it also has the paragraphs `about` it and the caveat on the beams.

    A slide has those around the picture.
    """
    width, height = drawing.size
    whole = width + LEGEND_WIDTH
    lines = [line for paragraph in about for line in wrapped(paragraph, 14, whole - 8)]
    head = _HEAD + _SMALL_LINE * len(lines) if title else 0
    foot = FOOT + _LINE if title else FOOT
    canvas = _Canvas(whole, head + height + foot, _PAPER)
    canvas.image.paste(_map(drawing), (0, head * _DRAWN_AT))
    if title:
        canvas.text(4, 18, shortened(title, 22, whole - 8), 22)
        for number, line in enumerate(lines):
            canvas.text(4, 45 + _SMALL_LINE * number, line, 14, _QUIET)
        canvas.text(4, head + height + 15, shortened(story.footprints, 15, whole - 8), 15)
    y = head + 16
    for key in [*drawing.keys, *([Key("", story.text("report.full_beam"))] if drawing.full_beams else [])]:
        canvas.dot(width + 24, y, 8, key.color or None, None if key.color else _INK)
        for line in wrapped(key.label, 17, LEGEND_WIDTH - 44):
            canvas.text(width + 40, y, line, 17)
            y += _LINE
        y += 8
    if drawing.beyond:
        for line in wrapped(story.text("report.off_map", count=drawing.beyond), 15, LEGEND_WIDTH - 20):
            canvas.text(width + 16, y := y + 20, line, 15, _QUIET)
    canvas.text(4, head + height + foot - 11, story.text("report.map_credit"), 13, _QUIET)
    canvas.image.reduce(_DRAWN_AT // _SAVED_AT).save(png := io.BytesIO(), "PNG", compress_level=3)
    return png.getvalue()
