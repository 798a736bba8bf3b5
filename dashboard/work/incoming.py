"""A saved record on its way back from the browser. Its files come in pieces, since a message is limited."""

import base64
from dataclasses import dataclass, field
from typing import Any

from sgdc_core.errors import InputError
from sgdc_core.io.packed_list import MAX_UNPACKED_MB

_FILES = ("sites", "footprints")


@dataclass
class _File:
    digest: str
    size: int = 0
    content: bytearray = field(default_factory=bytearray)
    is_damaged: bool = False

    @property
    def is_awaited(self) -> bool:
        return len(self.content) < self.size and not self.is_damaged

    def take(self, piece: dict[str, Any]) -> None:
        """A piece that is not the next one, as when it was sent twice, is ignored."""
        if (piece.get("digest"), piece.get("offset")) != (self.digest, len(self.content)):
            return
        try:
            data, self.size = base64.b64decode(piece["data"], validate=True), int(piece["size"])
        except (KeyError, TypeError, ValueError):
            data = b""
        self.content += data
        self.is_damaged = not data or self.size > MAX_UNPACKED_MB * 2**20


class Incoming:
    """A record, and as much of its files as has come."""

    def __init__(self, record: dict[str, Any]) -> None:
        """`record` has the first piece of each of its files."""
        self.record = {name: value for name, value in record.items() if name not in _FILES}
        self._files: dict[str, _File] = {}
        for name in _FILES:
            if isinstance(first := record.get(name), dict):
                self._files[name] = _File(str(first.get("digest")), is_damaged=True)
                self._files[name].take(first)

    def add_whole_file(self, name: str, digest: str, content: bytes) -> None:
        """Give the record a file that the server already has."""
        self._files[name] = _File(digest, len(content), bytearray(content))

    def digest(self, name: str) -> str | None:
        """The digest of the record's `sites` or `footprints`; None if it has no such file."""
        return self._files[name].digest if name in self._files else None

    def take(self, piece: dict[str, Any]) -> None:
        for file in self._files.values():
            if file.is_awaited:
                file.take(piece)

    def wanted(self) -> dict[str, Any] | None:
        """The next piece to ask for; None once all have come."""
        awaited = (
            file for file in self._files.values() if file.is_awaited and not self.record.get("gave_up")
        )
        return next(({"digest": file.digest, "offset": len(file.content)} for file in awaited), None)

    @property
    def share_received(self) -> float:
        files = self._files.values()
        return min(sum(len(file.content) for file in files) / max(sum(file.size for file in files), 1), 1)

    def file(self, name: str) -> bytes | None:
        """None if the record has no such file."""
        if (file := self._files.get(name)) is None:
            return None
        if file.is_awaited:
            raise InputError("saved.gave_up")
        if file.is_damaged:
            raise InputError("saved.lost_file")
        return bytes(file.content)
