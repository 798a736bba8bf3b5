"""Choosing one of a file's parts: a workbook's sheet, a map's layer, or a file in an archive."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sgdc_core.errors import InputError
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt


class Part(NamedTuple):
    """A sheet, a layer or a file in an archive, which is read only when `read` is called."""

    name: str
    read: Callable[[], RawTable]
    may_hold_sites: bool = True


def _names(parts: Sequence[Part]) -> str:
    return excerpt(", ".join(f"“{part.name}”" for part in parts), 300)


def _part_named(parts: Sequence[Part], wanted: str) -> Part:
    """The part of exactly that name, else one that differs only as `fold` allows, such as in case."""
    for part in sorted(parts, key=lambda part: part.name != wanted):
        if fold(part.name) == fold(wanted):
            return part
    key = "file.no_such_sheet" if parts[0].name else "file.has_no_sheets"
    raise InputError(key, name=excerpt(wanted), names=_names(parts))


def read_part(parts: Sequence[Part], wanted: str | None) -> RawTable:
    """The table of the `wanted` part, else of the first: the likeliest must come first."""
    if not parts:
        raise InputError("file.no_rows")
    chosen = parts[0] if wanted is None else _part_named(parts, wanted)
    table = chosen.read()
    others = [part for part in parts if part is not chosen]
    if others:
        table.notices.append(Message("notice.sheet", name=excerpt(chosen.name), count=len(parts)))
        table.sheets = [part.name for part in (chosen, *others)]
    unread = [part for part in others if part.may_hold_sites]
    if unread:
        table.notices.append(Message("notice.other_sheets", names=_names(unread)))
    return table
