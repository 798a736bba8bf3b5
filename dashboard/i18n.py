"""Words and numbers in the visitor's language."""

from pathlib import Path
from typing import Any

from dashboard.work.visit import current
from sgdc_core.language import CORE_TEXTS, Catalogue, Message, number

TEXTS = Catalogue(*CORE_TEXTS.folders, Path(__file__).parent / "texts")


def lang() -> str:
    """The visitor's language: "pt" or "en"."""
    return current().lang


def t(key: str, /, **values: Any) -> str:
    """The text with this key in the visitor's language, with the values filled in."""
    return TEXTS.text(key, lang(), **values)


def words(message: Message | str) -> str:
    """A message in the visitor's language. A string comes back as it is."""
    if isinstance(message, str):
        return message
    return message.text(lang())


def num(value: float | None, spec: str = ".10g", unit: str = "") -> str:
    """A number with its unit; a dash alone if it is unknown."""
    text = number(value, spec, lang())
    return text + unit if text[-1].isdigit() else text
