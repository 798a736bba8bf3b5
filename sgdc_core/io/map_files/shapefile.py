"""The Shapefiles in an archive. GDAL is given their checked parts alone, under names of our own."""

import codecs
import re
import struct
from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from sgdc_core.errors import InputError
from sgdc_core.io import files
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.io.map_files.gdal import gdal_layers
from sgdc_core.language import excerpt

_HEADER_BYTES = 100
_MAX_SHAPEFILES = 1000
_EVERY_BYTE = "ISO-8859-1"  # text that is read in this can be turned back into its bytes
_DOS_LANGUAGE_CODES = {0x01: "cp437", 0x02: "cp850", 0x22: "cp850", 0x24: "cp860"}


def _check_parts(name: str, parts: dict[str, bytes]) -> None:
    """GDAL reads a part that is cut short without a word, and leaves the last rows empty."""
    for extension in ("shx", "dbf"):
        if extension not in parts:
            raise InputError("file.shapefile_part", name=excerpt(name), extension=extension)
    shapes, index, table = parts["shp"], parts["shx"], parts["dbf"]
    whole = len(table) >= 32 and all(
        part.startswith(files.SHAPEFILE_SIGNATURE)
        and len(part) >= max(_HEADER_BYTES, 2 * int.from_bytes(part[24:28]))
        for part in (shapes, index)
    )
    if whole:
        rows, header_bytes, row_bytes = struct.unpack_from("<IHH", table, 4)
        count = (len(index) - _HEADER_BYTES) // 8
        files.check_table_size(count, header_bytes // 32 - 1)
        starts, lengths = (
            2 * np.frombuffer(index, ">u4", 2 * count, _HEADER_BYTES).astype(int).reshape(-1, 2).T
        )
        fits = max(lengths.sum(), (starts + lengths).max(initial=0)) <= len(shapes)
        whole = fits and rows == count and header_bytes + rows * row_bytes <= len(table)
    if not whole:
        raise InputError("file.shapefile_cut", name=excerpt(name))


def _stated_encoding(cpg: bytes) -> str | None:
    """From a .cpg, which tools write as "1252", "ANSI 1252", "CP850", "OEM 850", "88591" or "UTF-8"."""
    stated = cpg[:40].decode(_EVERY_BYTE).strip()
    number = re.fullmatch(r"(?:[A-Za-z]+[-_ ]?)?(\d{3,4})", stated)
    try:
        name = codecs.lookup(f"cp{number[1]}" if number else stated).name
    except (LookupError, ValueError):
        return None
    # Latin-1 is named where Windows-1252 is meant, and UTF-8 is told from the text.
    return name if re.fullmatch(r"cp\d+|iso8859-(?!1$)\d+|mac-roman", name) else None


def _encoding(parts: dict[str, bytes]) -> str:
    """The text itself tells UTF-8 more surely than a .cpg does, which is often missing or wrong."""
    table = parts["dbf"]
    start = int.from_bytes(table[8:10], "little")
    names = b" ".join(table[place : place + 11] for place in range(32, start - 1, 32))
    if files.is_mostly_utf8(names + table[start:]):
        return "utf-8"
    return _stated_encoding(parts.get("cpg", b"")) or _DOS_LANGUAGE_CODES.get(table[29], "cp1252")


def _decoded(layer: Layer, encoding: str) -> Iterator[Feature]:
    def text(value: Any) -> Any:
        return (
            value.encode(_EVERY_BYTE, "replace").decode(encoding, "replace")
            if isinstance(value, str)
            else value
        )

    for feature in layer.features():
        yield feature._replace(
            properties={text(name): text(cell) for name, cell in feature.properties.items()}
        )


def shapefile_layers(members: dict[str, bytes]) -> list[Layer]:
    by_name = {name.lower(): content for name, content in members.items()}
    stems = [name[:-4] for name in members if name.lower().endswith(".shp")]
    if not stems:
        return []
    if len(stems) > _MAX_SHAPEFILES:
        raise InputError("file.too_many_layers", limit=_MAX_SHAPEFILES)
    given: dict[str, bytes] = {}
    encodings = []
    for number, stem in enumerate(stems):
        parts = {
            extension: by_name[name]
            for extension in ("shp", "shx", "dbf", "prj", "cpg")
            if (name := f"{stem.lower()}.{extension}") in by_name
        }
        _check_parts(f"{stem}.shp", parts)
        encodings.append(_encoding(parts))
        given |= {f"{number}.{extension}": part for extension, part in parts.items() if extension != "cpg"}
    names = [PurePosixPath(stem).name for stem in stems]
    names = names if len(set(names)) == len(names) else stems
    layers = {
        int(layer.name): layer
        for layer in gdal_layers(files.zipped(given), "ESRI Shapefile", "Shapefile", _EVERY_BYTE)
    }
    if not layers:
        raise InputError("file.no_rows")
    return [
        layer._replace(name=names[number], features=partial(_decoded, layer, encodings[number]))
        for number, layer in sorted(layers.items())
    ]
