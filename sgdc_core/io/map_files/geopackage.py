"""GeoPackage. It is a database, so GDAL is given a new one, with only the cells of its plain tables.

Views can run for ever and virtual tables can open other files, so neither is ever touched. The copy takes
ordinary statements alone, which SQLite's defensive mode allows.
"""

import re
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from sgdc_core.errors import InputError
from sgdc_core.io import files
from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.map_files.gdal import gdal_layers
from sgdc_core.language import excerpt

_PLAIN_TABLES = """SELECT name FROM given.sqlite_master WHERE type = 'table' AND rootpage > 0
    AND sql LIKE 'CREATE TABLE %' AND name NOT GLOB 'sqlite_*' AND name NOT GLOB 'rtree_*'"""
_COLUMNS = "SELECT name, type, pk, hidden, length(dflt_value) FROM pragma_table_xinfo(?, 'given')"
_TYPE = re.compile(r"[A-Za-z]+(?: ?\(\d+\))?")
_PAGE_BYTES = 4096


def is_database(data: bytes) -> bool:
    """Whether the data is an SQLite database, as a GeoPackage is."""
    return data.startswith(b"SQLite format 3\0")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _column_definition(name: str, declared_type: str, is_key: bool) -> str:
    """A column's SQL for CREATE TABLE. Its type is kept only if it is a plain word, perhaps with a size."""
    plain_type = declared_type if _TYPE.fullmatch(declared_type) else ""
    definition = f"{_quoted(name)} {plain_type}"
    return f"{definition} PRIMARY KEY" if is_key else definition


def _copy_table(database: sqlite3.Connection, name: str) -> None:
    """Copy a table's cells from the `given` database to the `main` one.

    A computed column is refused, and so is a long default in every row: either can be of any size in a
    small file.
    """
    columns, types, keys, computed, default_lengths = zip(*database.execute(_COLUMNS, [name]), strict=True)
    if any(computed):
        raise InputError("file.computed_column", name=excerpt(name))
    (rows,) = database.execute(f"SELECT count(*) FROM given.{_quoted(name)}").fetchone()
    default_bytes = sum(length for length in default_lengths if length)
    if rows * default_bytes > files.MAX_BYTES:
        raise InputError("file.unpacks_too_big", limit=files.MAX_MB)
    has_single_key = sum(keys) == 1
    definitions = []
    for column, declared_type, key in zip(columns, types, keys, strict=True):
        definitions.append(_column_definition(column, declared_type, has_single_key and key == 1))
    database.execute(f"CREATE TABLE main.{_quoted(name)} ({', '.join(definitions)})")
    database.execute(f"INSERT INTO main.{_quoted(name)} SELECT * FROM given.{_quoted(name)}")


def _copy_plain_tables(given: Path, plain: Path) -> None:
    with closing(sqlite3.connect(plain.as_uri(), uri=True, isolation_level=None)) as database:
        database.execute(f"PRAGMA page_size = {_PAGE_BYTES}")
        database.execute(f"PRAGMA max_page_count = {2 * files.MAX_BYTES // _PAGE_BYTES}")
        database.execute("PRAGMA synchronous = OFF")
        database.execute("ATTACH ? AS given", [f"{given.as_uri()}?mode=ro&immutable=1"])
        tables = [name for (name,) in database.execute(_PLAIN_TABLES)]
        if "gpkg_contents" not in tables:
            raise InputError("file.foreign", kind="SQLite")
        for mark in ("application_id", "user_version"):
            (value,) = database.execute(f"PRAGMA given.{mark}").fetchone()
            database.execute(f"PRAGMA main.{mark} = {int(value)}")
        for name in tables:
            _copy_table(database, name)


def geopackage_layers(data: bytes) -> list[Layer]:
    """The GeoPackage's layers that have features. Raises InputError if it is damaged, or another database."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            given = Path(folder, "given").resolve()
            plain = Path(folder, "plain").resolve()
            given.write_bytes(data)
            _copy_plain_tables(given, plain)
            content = plain.read_bytes()
    except InputError:
        raise
    except OSError as error:
        raise InputError("file.unreadable", path="GeoPackage", cause=error.strerror) from None
    except (sqlite3.Error, MemoryError, ValueError, AttributeError, TypeError) as error:
        raise InputError("file.damaged", kind="GeoPackage", cause=excerpt(error, 120)) from None
    return gdal_layers(content, "GPKG", "GeoPackage")
