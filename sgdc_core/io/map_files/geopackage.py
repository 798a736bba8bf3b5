"""GeoPackage. It is a database, so GDAL is given only its plain tables."""

import sqlite3
from contextlib import closing

from sgdc_core.io import files
from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.map_files.gdal import gdal_layers
from sgdc_core.language import InputError, excerpt

_COLUMNS = "SELECT max(hidden), total(length(dflt_value)) FROM pragma_table_xinfo(?)"


def is_database(data: bytes) -> bool:
    return data.startswith(b"SQLite format 3\0")


def _check_table(database: sqlite3.Connection, name: str) -> None:
    """A computed column, or a long default in every row, can be of any size in a small file."""
    is_computed, default_bytes = database.execute(_COLUMNS, [name]).fetchone()
    quoted = name.replace('"', '""')
    (rows,) = database.execute(f'SELECT count(*) FROM "{quoted}"').fetchone()
    if is_computed:
        raise InputError("file.computed_column", name=excerpt(name))
    if rows * default_bytes > files.MAX_BYTES:
        raise InputError("file.unpacks_too_big", limit=files.MAX_MB)


def _plain_tables(data: bytes) -> bytes:
    """Without views, which can run for ever, or virtual tables, which can open other files."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        # Two bytes of the header may call for a write-ahead log, which a database in memory cannot have.
        database.deserialize(data[:18] + b"\1\1" + data[20:])
        database.execute("SELECT count(*) FROM sqlite_master")  # finds damage, which the next line would hide
        database.execute("PRAGMA writable_schema = ON")
        database.execute("DELETE FROM sqlite_master WHERE coalesce(rootpage, 0) = 0")
        plain = database.serialize()
        database.deserialize(plain)
        tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        if "gpkg_contents" not in tables:
            raise InputError("file.foreign", kind="SQLite")
        for name in tables:
            _check_table(database, name)
    return plain


def geopackage_layers(data: bytes) -> list[Layer]:
    try:
        plain = _plain_tables(data)
    except InputError:
        raise
    except (sqlite3.Error, MemoryError, ValueError, AttributeError, TypeError) as error:
        raise InputError("file.damaged", kind="GeoPackage", cause=excerpt(error, 120)) from None
    return gdal_layers(plain, "GPKG", "GeoPackage")
