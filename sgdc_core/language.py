"""Texts in English and Brazilian Portuguese, with local number formats.

A catalogue is a folder of TOML files in which every text has an ``en`` and a ``pt`` entry. Code that does
not know the reader's language builds a `Message`, which is put into words where it is shown.
"""

import math
import string
import tomllib
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any

Texts = dict[str, dict[str, str]]  # by name, and then by language

LANGUAGES = ("pt", "en")
UNKNOWN = "—"
_SWAP_MARKS = str.maketrans(",.", ".,")


def number(value: float | None, spec: str, lang: str) -> str:
    """Format a number with the marks of `lang`: 1,234.5 or 1.234,5. An unknown value is a dash."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    text = format(value, spec)
    if not any(digit in text for digit in "123456789"):
        text = text.lstrip("-")
    text = text.replace("-", "−")
    return text.translate(_SWAP_MARKS) if lang == "pt" else text


class _LocalFormatter(string.Formatter):
    def __init__(self, lang: str) -> None:
        self.lang = lang

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.text(self.lang)
        if isinstance(value, Real):
            plain = "d" if isinstance(value, Integral) else ".10g"
            return number(value, format_spec or plain, self.lang)  # type: ignore[arg-type]
        return format(value, format_spec)


@cache
def _source(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _sections_in(file: Path) -> dict[str, Texts]:
    return tomllib.loads(_source(file))


class Catalogue:
    """The texts of some folders, by ``section.name``. A file is parsed when one of its sections is needed."""

    def __init__(self, *folders: Path) -> None:
        self.folders = folders
        self._sections: dict[str, Texts] = {}

    def section(self, section: str) -> Texts:
        """The texts of one section, from every folder."""
        if section not in self._sections:
            texts: Texts = {}
            for folder in self.folders:
                for file in sorted(folder.glob("*.toml")):
                    if f"[{section}]\n" in _source(file):
                        texts |= _sections_in(file).get(section, {})
            self._sections[section] = texts
        return self._sections[section]

    def template(self, key: str, lang: str) -> str:
        """A text as it is written, with its values still to be filled in."""
        section, _, name = key.partition(".")
        return self.section(section)[name][lang]

    def text(self, key: str, lang: str, /, **values: Any) -> str:
        """A text with its values filled in, and its numbers in the marks of `lang`."""
        return _LocalFormatter(lang).format(self.template(key, lang), **values)

    def in_language(self, lang: str) -> Callable[..., str]:
        return lambda key, /, **values: self.text(key, lang, **values)


CORE_TEXTS = Catalogue(Path(__file__).parent / "texts")


class Message:
    """A text of the core catalogue and its values, not yet in any language."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: Any) -> None:
        self.key = key
        self.values = values

    def text(self, lang: str) -> str:
        return CORE_TEXTS.text(self.key, lang, **self.values)

    def __repr__(self) -> str:
        return self.text("en")


def plural(key: str, count: float, /, **values: Any) -> Message:
    """A text with a `count`, in its form `key`_one if that is 1."""
    return Message(f"{key}_one" if count == 1 else key, count=count, **values)


def and_list(items: Sequence[Message | str]) -> Message:
    """The items as a phrase: A, B and C."""
    joined = Message("kept.note", text=items[0] if items else "")
    for place, item in enumerate(items[1:], 2):
        joined = Message("list.last" if place == len(items) else "list.next", first=joined, second=item)
    return joined


def chained(key: str, parts: Sequence[Message]) -> Message:
    """One or more messages as one. The text `key` joins each to those before, as `first` and `second`."""
    joined, *rest = parts
    for part in rest:
        joined = Message(key, first=joined, second=part)
    return joined


def in_turn(sentences: Sequence[Message]) -> Message:
    """One or more sentences as one message."""
    return chained("list.sentences", sentences)


def once_each(messages: Iterable[Message]) -> list[Message]:
    """The messages in order, without any that says the same as an earlier one."""
    return list({repr(message): message for message in messages}.values())


def capitalized(phrase: str) -> str:
    """The phrase with its first letter in upper case, and the rest as it is."""
    return phrase[:1].upper() + phrase[1:]


def paragraph(sentences: Iterable[Message], lang: str) -> str:
    """The sentences as one text in a language."""
    return " ".join(sentence.text(lang) for sentence in sentences)


def excerpt(value: object, limit: int = 60) -> str:
    """A user's value on one short line, to be quoted in a message."""
    text = " ".join(str(value)[: 10 * limit].split())
    return text if len(text) <= limit else text[: limit - 1] + "…"
