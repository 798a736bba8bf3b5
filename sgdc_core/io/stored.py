"""What the stored forms of a user's work share: a version, and each row's remark in every language."""

from typing import Any

from sgdc_core.language import LANGUAGES, InputError, Message, excerpt
from sgdc_core.sites.remarks import Flag, Remark


def check_version(found: object, newest: int) -> None:
    if found not in range(1, newest + 1) or isinstance(found, bool):
        raise InputError("saved.version", found=excerpt(repr(found)), known=newest)


def remark_entry(remark: Remark) -> dict[str, Any]:
    return {"flag": str(remark.flag), "note": {lang: remark.text(lang) for lang in LANGUAGES}}


def remark_from(entry: Any) -> Remark | None:
    """None if the entry is malformed."""
    note = entry.get("note") if isinstance(entry, dict) else None
    if not isinstance(note, dict) or entry.get("flag") not in list(Flag):
        return None
    words = {lang: note.get(lang) for lang in LANGUAGES}
    return (
        Remark(Flag(entry["flag"]), Message("kept.saved", **words))
        if all(isinstance(text, str) for text in words.values())
        else None
    )
