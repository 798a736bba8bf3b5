"""Where a command's results go: a file, or standard output."""

import errno
import json
import os
import stat
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

from sgdc_core.cli.inputs import progress
from sgdc_core.cli.options import OutputOptions
from sgdc_core.errors import InputError
from sgdc_core.io.exports.writer import format_for
from sgdc_core.io.files import replacing, size_notices
from sgdc_core.language import Message, excerpt

_STANDARD_OUTPUT = 1
_LINE_WIDTH = 100


def print_json(document: object) -> None:
    """Print the document as indented JSON. Raises ValueError if it holds NaN or an infinity."""
    print(json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False))


def say(*sentences: str, file: TextIO | None = None) -> None:
    """Print the sentences as one wrapped paragraph."""
    print(textwrap.fill(" ".join(sentences), _LINE_WIDTH), file=file)


def _identity(file: Path | int) -> tuple[int, int] | None:
    """A file's device and inode, which all its names share, links included.

    None for a pipe, a terminal or nothing.
    """
    try:
        about = os.stat(file)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    return (about.st_dev, about.st_ino) if stat.S_ISREG(about.st_mode) else None


def guard_inputs(output: Path | None, *inputs: Path | None) -> None:
    """Refuse, before any work is done, to write over a file that the command reads, or into no folder."""
    if output is not None and not os.path.isdir(output.parent):  # noqa: PTH112
        raise InputError("file.unwritable", path=excerpt(output, 200), cause=os.strerror(errno.ENOENT))
    written = {_identity(_STANDARD_OUTPUT)}
    if output is not None:
        written.add(_identity(output))
    written.discard(None)
    for path in inputs:
        if path is not None and _identity(path) in written:
            raise InputError("cli.same_file", path=excerpt(path, 200))


def checked_extension(output: Path, *choices: str) -> str:
    """The output's extension in lower case, with .htm as .html. Raises InputError unless it is a choice."""
    extension = output.suffix.lower()
    if extension == ".htm":
        extension = ".html"
    if extension not in choices:
        raise InputError("cli.bad_extension", value=excerpt(output.suffix), choices=", ".join(choices))
    return extension


def checked_format(to: OutputOptions) -> str:
    """The export format for the output's extension, or CSV without a file. Raises InputError if unknown."""
    extension = to.output.suffix if to.output else ".csv"
    return format_for(extension, brazilian=to.dialect == "br")


def export(write: Callable[..., list[Message]], output: Path | None, lang: str) -> list[Message]:
    """Have `write` write to the output file, or else to standard output, and return the notices.

    `write` takes the file, `lang`, and `progress` or `byte_order_mark`.
    """
    if output is None:
        # Under PYTHONUNBUFFERED, the stream's own buffer would let a write fall short without an error.
        with open(sys.stdout.fileno(), "wb", closefd=False) as printed:
            return write(printed, lang=lang, byte_order_mark=False)
    with replacing(output) as out, progress("cli.writing", lang) as show:
        notices = write(out, lang=lang, progress=show)
        return notices + size_notices(out)
