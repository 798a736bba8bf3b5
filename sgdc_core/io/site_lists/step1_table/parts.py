"""Choosing one of a file's parts: a workbook's sheet, a map's layer, or a file in an archive."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sgdc_core.errors import InputError
from sgdc_core.geo.places import fold
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, excerpt


class Part(NamedTuple):
    name: str
    read: Callable[[], RawTable]
    may_hold_sites: bool = True


def _names(parts: Sequence[Part]) -> str:
    return excerpt(", ".join(f"“{part.name}”" for part in parts), 300)


def read_part(parts: Sequence[Part], wanted: str | None) -> RawTable:
    """The `wanted` part, else the first: the likeliest must come first."""
    if not parts:
        raise InputError("file.no_rows")
    named = [part for part in parts if part.name == wanted]
    named += [part for part in parts if wanted is not None and fold(part.name) == fold(wanted)]
    if wanted is not None and not named:
        key = "file.no_such_sheet" if parts[0].name else "file.has_no_sheets"
        raise InputError(key, name=excerpt(wanted), names=_names(parts))
    chosen = (named or parts)[0]
    table, others = chosen.read(), [part for part in parts if part is not chosen]
    if others:
        table.notices.append(Message("notice.sheet", name=excerpt(chosen.name), count=len(parts)))
        table.sheets = [part.name for part in (chosen, *others)]
    if unread := [part for part in others if part.may_hold_sites]:
        table.notices.append(Message("notice.other_sheets", names=_names(unread)))
    return table
