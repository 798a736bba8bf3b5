"""Words and numbers in the visitor's language."""

from pathlib import Path
from typing import Any

from dashboard.work.visit import current
from sgdc_core.language import CORE_TEXTS, Catalogue, Message, number

TEXTS = Catalogue(*CORE_TEXTS.folders, Path(__file__).parent / "texts")


def lang() -> str:
    return current().lang


def t(key: str, /, **values: Any) -> str:
    return TEXTS.text(key, lang(), **values)


def words(message: Message | str) -> str:
    return message if isinstance(message, str) else message.text(lang())


def num(value: float | None, spec: str = ".10g", unit: str = "") -> str:
    """A number with its unit; a dash alone if it is unknown."""
    text = number(value, spec, lang())
    return text + unit if text[-1].isdigit() else text
