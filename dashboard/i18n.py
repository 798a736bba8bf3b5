"""Words and numbers in the visitor's language."""

from typing import Any

from dashboard.catalogue import TEXTS
from dashboard.work.session import current
from sgdc_core.language import Message, number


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


def section_texts(section: str) -> dict[str, str]:
    """A section's texts for a script of the page, by name, with their values still to be filled in."""
    return {name: versions[lang()] for name, versions in TEXTS.section(section).items()}
