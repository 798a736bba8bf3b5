"""A saved record on its way back from the browser. Its files come in pieces, since a message is limited."""

import base64
from dataclasses import dataclass, field
from typing import Any

from sgdc_core.errors import InputError
from sgdc_core.io.packed_list import MAX_UNPACKED_MB

_FILES = ("sites", "existing", "footprints")


@dataclass
class _File:
    """One of a record's files, as far as it has come."""

    digest: str
    size: int = 0
    content: bytearray = field(default_factory=bytearray)
    is_damaged: bool = False

    @property
    def is_awaited(self) -> bool:
        """Whether more of it is still to come."""
        return len(self.content) < self.size and not self.is_damaged

    def take(self, piece: dict[str, Any]) -> None:
        """Add the next piece. Any other, such as one that was sent twice, is ignored."""
        if piece.get("digest") != self.digest or piece.get("offset") != len(self.content):
            return
        try:
            data = base64.b64decode(piece["data"], validate=True)
            self.size = int(piece["size"])
        except (KeyError, TypeError, ValueError):
            data = b""
        self.content += data
        self.is_damaged = not data or self.size > MAX_UNPACKED_MB * 2**20


class Incoming:
    """A record, and as much of its files as has come."""

    def __init__(self, record: dict[str, Any]) -> None:
        """Begin with a record, which has the first piece of each of its files."""
        self.record = {name: value for name, value in record.items() if name not in _FILES}
        self._files: dict[str, _File] = {}
        for name in _FILES:
            first_piece = record.get(name)
            if isinstance(first_piece, dict):
                file = _File(str(first_piece.get("digest")), is_damaged=True)  # until it takes a good piece
                file.take(first_piece)
                self._files[name] = file

    def add_whole_file(self, name: str, digest: str, content: bytes) -> None:
        """Give the record a file that the server already has."""
        self._files[name] = _File(digest, len(content), bytearray(content))

    def digest(self, name: str) -> str | None:
        """The digest of the record's `sites` or `footprints`; None if it has no such file."""
        return self._files[name].digest if name in self._files else None

    def take(self, piece: dict[str, Any]) -> None:
        """Add a piece to the file that is waiting for it."""
        for file in self._files.values():
            if file.is_awaited:
                file.take(piece)

    def wanted(self) -> dict[str, Any] | None:
        """The next piece to ask for; None once all have come, or the browser has given up."""
        if self.record.get("gave_up"):
            return None
        for file in self._files.values():
            if file.is_awaited:
                return {"digest": file.digest, "offset": len(file.content)}
        return None

    @property
    def share_received(self) -> float:
        """The share of the files' bytes that has come, from 0 to 1."""
        received = sum(len(file.content) for file in self._files.values())
        expected = sum(file.size for file in self._files.values())
        return min(received / max(expected, 1), 1)

    def file(self, name: str) -> bytes | None:
        """A file's content; None if the record has none. Raises InputError if it did not come whole."""
        file = self._files.get(name)
        if file is None:
            return None
        if file.is_awaited:
            raise InputError("saved.gave_up")
        if file.is_damaged:
            raise InputError("saved.lost_file")
        return bytes(file.content)
