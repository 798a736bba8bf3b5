"""What every reader and writer does first: limits, encodings, archives, and safe replacement."""

import errno
import gzip
import io
import os
import re
import shutil
import uuid
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, BinaryIO

import chardet

from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt

MAX_MB = 200
MAX_BYTES = MAX_MB * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 100_000_000

StrPath = str | os.PathLike[str]

_FOREIGN_SIGNATURES = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7-Zip",
    b"BZh91AY": "bzip2",
    b"\xfd7zXZ": "xz",
    b"PAR1\x15": "Parquet",
}
SHAPEFILE_SIGNATURE = b"\0\0\x27\x0a"
# A version and a date, the rest of the header, then the first field's name and type.
_DBASE = re.compile(rb"[\x03\x04\x30\x31\x83\x8b\xf5].[\0-\x0c][\0-\x1f].{28}\w.{10}[CNFDLMI]", re.DOTALL)
# Adding those of Mac and DOS would spoil the telling of Windows-1252.
_ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


def read_bytes(path: StrPath | IO[bytes]) -> bytes:
    """The content of a path or an open file. Raises InputError if it is missing, unreadable or too big."""
    if not isinstance(path, str | os.PathLike):
        content = path.read(MAX_BYTES + 1) if hasattr(path, "read") else None
        if not isinstance(content, bytes):
            raise InputError("file.not_a_source", kind=type(path).__name__)
        return content
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise InputError("file.too_big", limit=MAX_MB)
            return file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("file.not_found", path=excerpt(path, 200)) from None
    except OSError as error:
        raise InputError("file.unreadable", path=excerpt(path, 200), cause=error.strerror) from None


def check_content(data: bytes) -> None:
    """Raise InputError for content that no reader could use: too big, empty, or in a foreign format."""
    if len(data) > MAX_BYTES:
        raise InputError("file.too_big", limit=MAX_MB)
    if not data.strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe"):
        raise InputError("file.empty")
    for signature, kind in _FOREIGN_SIGNATURES.items():
        if data.startswith(signature):
            raise InputError("file.foreign", kind=kind)
    if data[257:263] in (b"ustar\0", b"ustar "):
        raise InputError("file.foreign", kind="tar")
    if data.startswith(SHAPEFILE_SIGNATURE):
        raise InputError("file.lone_shapefile")
    if _DBASE.match(data):
        raise InputError("file.lone_dbf")


def check_row_count(rows: int) -> None:
    """Raise InputError if the count is past the limit of rows."""
    if rows > MAX_ROWS:
        raise InputError("file.too_many_rows", limit=MAX_ROWS)


def check_table_size(rows: int, columns: int) -> None:
    """Raise InputError if a table of this size is past the limit of rows, columns or cells."""
    check_row_count(rows)
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError("file.too_many_cells", columns=MAX_COLUMNS, cells=MAX_CELLS)


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding. Raises InputError if the data is no text."""
    whole = data.rstrip(b"\0\x1a") + b"\n"  # a last byte alone would pass for UTF-8 that was cut short
    encoding = chardet.detect(whole, include_encodings=_ENCODINGS, max_bytes=len(whole))["encoding"]
    try:
        return data.decode(encoding or "").lstrip("\ufeff").rstrip("\0\x1a"), encoding or ""
    except (UnicodeDecodeError, LookupError):
        raise InputError("file.not_text") from None


def refuse_entities(xml: str) -> None:
    """Raise InputError if the XML declares an entity, which could grow without end or name a file."""
    if "<!ENTITY" in xml:
        raise InputError("file.entities")


@contextmanager
def parsing(kind: str, *errors: type[BaseException]) -> Iterator[None]:
    """Turn a parser's `errors` into the InputError that a file of this kind is damaged."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except errors as error:
        raise InputError("file.damaged", kind=kind, cause=excerpt(error, 120)) from None


def is_zip(data: bytes) -> bool:
    """Whether the data starts as a ZIP archive does, even an empty one."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unzip(data: bytes) -> dict[str, bytes]:
    """An archive's files by name, in memory. None is read past its declared size, so the limit holds."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                each for each in archive.infolist() if not each.is_dir() and "__MACOSX" not in each.filename
            ]
            if sum(member.file_size for member in members) > MAX_BYTES:
                raise InputError("file.unpacks_too_big", limit=MAX_MB)
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError("compression other than deflate")
            return {member.filename: archive.open(member).read(member.file_size + 1) for member in members}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError("file.bad_zip", cause=excerpt(error, 120)) from None


def zipped(members: dict[str, bytes]) -> bytes:
    """The files as an uncompressed ZIP archive.

    A parser is given this, which was checked against the limits, and not the original archive.
    """
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def gunzip(data: bytes, limit_mb: int | None = None) -> bytes:
    """The unpacked data. Raises InputError if it is damaged or past the limit, where unpacking stops."""
    most_bytes = MAX_BYTES if limit_mb is None else limit_mb * 2**20
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most_bytes + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError("file.bad_zip", cause=excerpt(error, 120)) from None
    if len(content) > most_bytes:
        raise InputError("file.unpacks_too_big", limit=limit_mb or MAX_MB)
    return content


def content_of(data: bytes) -> bytes:
    """A user's file, checked, and unpacked if it is gzipped."""
    check_content(data)
    if data.startswith(b"\x1f\x8b"):
        data = gunzip(data)
        check_content(data)
    return data


def size_notices(written: BinaryIO) -> list[Message]:
    """A warning if a file that we wrote is past the limit of what we read."""
    size = written.seek(0, os.SEEK_END)
    if zipfile.is_zipfile(written):
        size = sum(member.file_size for member in zipfile.ZipFile(written).infolist())
    return [Message("notice.too_big_to_reopen", limit=MAX_MB)] if size > MAX_BYTES else []


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, and take its place only when the whole file is there.

    A file that is replaced keeps its permissions, and a symbolic link stays: its target is written.
    """
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if os.path.lexists(target) and not target.is_file():  # a device, a pipe, or a loop of links
            raise InputError("file.not_a_file", path=excerpt(path, 200))
        draft = target.parent / f".{uuid.uuid4().hex}.part"
        try:
            with draft.open("w+b") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())  # some disks report that they are full only now
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError("file.unwritable", path=excerpt(path, 200), cause=error.strerror) from None
