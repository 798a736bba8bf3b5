"""The one bundled font, for drawing text in pictures and for judging how much text a box will hold."""

import re
from functools import lru_cache

from PIL import ImageFont

from sgdc_core.datafiles import DATA_DIR

_WIDER = 1.05  # Arial, which the slides name, over this font
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def font(size: float) -> ImageFont.FreeTypeFont:
    """A new one for each use: FreeType's faces are not for two threads."""
    return ImageFont.truetype(
        DATA_DIR / "font" / "Roboto-Regular.ttf", size, layout_engine=ImageFont.Layout.BASIC
    )


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


@lru_cache(maxsize=2000)
def _em_width(character: str) -> float:
    return _WIDER * font(100).getlength(character) / 100


def width_of(text: str, size: float) -> float:
    return size * sum(map(_em_width, text))


def wrapped(text: str, size: float, width: float) -> list[str]:
    """A word that is longer than a line is broken."""
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and width_of(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        for character in f" {word}" if lines[-1] else word:
            if lines[-1] and width_of(lines[-1] + character, size) > width:
                lines.append("")
            lines[-1] += character
    return lines


def shortened(text: str, size: float, width: float, lines: int = 1) -> str:
    """With an ellipsis, if it would take more than so many lines."""
    if len(broken := wrapped(text, size, width)) <= lines:
        return text
    text = text[: sum(len(line) + 1 for line in broken[:lines])]
    while len(text) > 1 and len(wrapped(f"{text}…", size, width)) > lines:
        text = text[:-1]
    return f"{text.rstrip()}…"
