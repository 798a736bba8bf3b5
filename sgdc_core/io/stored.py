"""What the stored forms of a user's work share: a version, and each row's remark in every language."""

from typing import Any

from sgdc_core.errors import InputError
from sgdc_core.language import LANGUAGES, Message, excerpt
from sgdc_core.sites.remarks import Flag, LatLon, Remark


def check_version(found: object, newest: int) -> None:
    """Raise `InputError` unless `found` is a format version from 1 to `newest`."""
    if isinstance(found, bool) or not isinstance(found, int | float) or found < 1 or found % 1:
        raise InputError("saved.bad_version", found=excerpt(repr(found)), known=newest)
    if found > newest:
        raise InputError("saved.version", found=excerpt(repr(found)), known=newest)


def message_entry(message: Message) -> dict[str, str]:
    """The message's text in each language."""
    return {lang: message.text(lang) for lang in LANGUAGES}


def message_from(entry: Any) -> Message | None:
    """The message that `message_entry` stored. None if the entry is malformed."""
    if not isinstance(entry, dict) or not all(isinstance(entry.get(lang), str) for lang in LANGUAGES):
        return None
    return Message("kept.saved", **{lang: entry[lang] for lang in LANGUAGES})


def messages_from(entries: object) -> tuple[Message, ...]:
    """The messages in a list of `message_entry`'s, without any that cannot be read."""
    return tuple(filter(None, map(message_from, entries))) if isinstance(entries, list) else ()


def remark_entry(remark: Remark) -> dict[str, Any]:
    """The remark's `flag`, its `note` in each language, and any position that was probably `meant`."""
    entry: dict[str, Any] = {"flag": str(remark.flag), "note": message_entry(remark.message)}
    if remark.meant:
        entry["meant"] = list(map(float, remark.meant))
    return entry


def _position_from(entry: Any) -> LatLon | None:
    """A stored latitude and longitude. None if the entry is malformed."""
    if not isinstance(entry, list) or [type(each) for each in entry] != [float, float]:
        return None
    lat_deg, lon_deg = entry
    return (lat_deg, lon_deg) if abs(lat_deg) <= 90 and abs(lon_deg) <= 360 else None


def remark_from(entry: Any) -> Remark | None:
    """The remark that `remark_entry` stored. None if the entry is malformed."""
    if not isinstance(entry, dict) or entry.get("flag") not in list(Flag):
        return None
    note = message_from(entry.get("note"))
    if note is None:
        return None
    return Remark(Flag(entry["flag"]), note, meant=_position_from(entry.get("meant")))
