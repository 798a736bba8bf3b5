"""A file that is being made in a thread of its own, so that no click can cancel it."""

import io
import threading
from collections.abc import Callable
from contextlib import nullcontext
from contextvars import ContextVar
from typing import Any, BinaryIO, NamedTuple

from dashboard.work.state import Work
from sgdc_core.errors import InputError
from sgdc_core.language import Message
from sgdc_core.sites.chain import Progress

Write = Callable[[BinaryIO, Progress], list[Message]]  # writes a file, and returns what to warn of
WORK_OF_THREAD: ContextVar[Work] = ContextVar("work")
_PATIENCE_S = 0.4


class FileButton(NamedTuple):
    """The file that a button stands for."""

    file_name: str
    write: Write


class Download:
    """One file, from the press of its button until the browser has fetched it."""

    def __init__(self, button: FileButton, work: Work) -> None:
        """Begin to make the file, from a snapshot of the work."""
        self.content: bytes | None = None
        self._file_name = button.file_name
        self._lang = work.lang
        self._share_done = 0.0
        self._notices = [Message("export.failed")]  # unless the writer ends with others
        self._thread = threading.Thread(target=self._make, args=[button.write, work], daemon=True)
        self._thread.start()

    def _show(self, done: int, total: int) -> None:
        self._share_done = done / max(total, 1)

    def _make(self, write: Write, work: Work) -> None:
        WORK_OF_THREAD.set(work)
        work.progress = lambda _: nullcontext(self._show)
        out = io.BytesIO()
        try:
            self._notices = write(out, self._show)
            self.content = out.getvalue()
        except OSError as error:  # a workbook is put together on the server's disk
            self._notices = [Message("file.unwritable", path=self._file_name, cause=error.strerror)]
        except InputError as error:
            self._notices = [error.message]

    def status(self) -> dict[str, Any]:
        """The `share` that is done; or at the end, the file's `name` if it was made, and the `notices`."""
        self._thread.join(_PATIENCE_S)
        if self._thread.is_alive():
            return {"share": self._share_done}
        name = None if self.content is None else self._file_name
        return {"name": name, "notices": [notice.text(self._lang) for notice in self._notices]}
