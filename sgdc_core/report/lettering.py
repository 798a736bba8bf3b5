"""The one bundled font, for drawing text in pictures and for judging how much text a box will hold."""

import re
from functools import lru_cache

from PIL import ImageFont

from sgdc_core.datafiles import DATA_DIR

_WIDER = 1.05  # Arial, which the slides name, over this font
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def font(size: float) -> ImageFont.FreeTypeFont:
    """The font at a size. Each call makes a new one, since two threads cannot share a FreeType face."""
    return ImageFont.truetype(
        DATA_DIR / "font" / "Roboto-Regular.ttf", size, layout_engine=ImageFont.Layout.BASIC
    )


def printable(text: str) -> str:
    """The text with a space for each control character, and for any other that XML cannot hold."""
    return _NOT_IN_XML.sub(" ", text)


@lru_cache(maxsize=2000)
def _em_width(character: str) -> float:
    return _WIDER * font(100).getlength(character) / 100


def width_of(text: str, size: float) -> float:
    """The text's width on one line, in the unit of `size`, with room for the slides' wider font."""
    return size * sum(map(_em_width, text))


def wrapped(text: str, size: float, width: float) -> list[str]:
    """The text as lines that fit the width. A word that is longer than a line is broken."""
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and width_of(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        addition = f" {word}" if lines[-1] else word
        for character in addition:
            if lines[-1] and width_of(lines[-1] + character, size) > width:
                lines.append("")
            lines[-1] += character
    return lines


def shortened(text: str, size: float, width: float, lines: int = 1) -> str:
    """The text, cut short with an ellipsis if it would take more than so many lines."""
    all_lines = wrapped(text, size, width)
    if len(all_lines) <= lines:
        return text
    longest_fit = sum(len(line) + 1 for line in all_lines[:lines])
    text = text[:longest_fit]
    while len(text) > 1 and len(wrapped(f"{text}…", size, width)) > lines:
        text = text[:-1]
    return f"{text.rstrip()}…"


def fitted(text: str, size: float, width: float, lines: int = 1) -> str:
    """As many of the text's first sentences as so many lines hold. A slide's notes have the rest.

    Only a user's own words can make a first sentence too long, and it is then `shortened`.
    """
    sentences = re.split(r"(?<=\.) (?=[A-ZÀ-Ú\d])", text)
    while len(sentences) > 1 and len(wrapped(" ".join(sentences), size, width)) > lines:
        sentences.pop()
    return shortened(" ".join(sentences), size, width, lines)
