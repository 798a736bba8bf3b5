"""The Shapefiles in an archive. GDAL is given their checked parts alone, under names of our own."""

import struct
from pathlib import PurePosixPath

import numpy as np

from sgdc_core.errors import InputError
from sgdc_core.io import files
from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.map_files.gdal import gdal_layers
from sgdc_core.language import excerpt

_HEADER_BYTES = 100
_MAX_SHAPEFILES = 1000


def _has_stated_length(part: bytes) -> bool:
    """Whether a .shp or .shx has a whole header, and is as long as that says."""
    stated_bytes = 2 * int.from_bytes(part[24:28])  # the format counts in words of two bytes
    return part.startswith(files.SHAPEFILE_SIGNATURE) and len(part) >= max(_HEADER_BYTES, stated_bytes)


def _is_whole(shapes: bytes, index: bytes, table: bytes) -> bool:
    """Whether the .shp and the .dbf hold all that the .shx lists. Raises InputError if that is too much."""
    if len(table) < 32 or not _has_stated_length(shapes) or not _has_stated_length(index):
        return False
    rows, header_bytes, row_bytes = struct.unpack_from("<IHH", table, 4)
    shape_count = (len(index) - _HEADER_BYTES) // 8
    column_count = header_bytes // 32 - 1
    files.check_table_size(shape_count, column_count)
    entries = np.frombuffer(index, ">u4", 2 * shape_count, _HEADER_BYTES).astype(int)
    starts = 2 * entries[0::2]
    lengths = 2 * entries[1::2]
    shapes_fit = max(lengths.sum(), (starts + lengths).max(initial=0)) <= len(shapes)
    rows_fit = header_bytes + rows * row_bytes <= len(table)
    return shapes_fit and rows_fit and rows == shape_count


def _check_parts(name: str, parts: dict[str, bytes]) -> None:
    """Raise InputError if one of a Shapefile's parts is missing or cut short.

    GDAL reads a part that is cut short without a word, and leaves the last rows empty.
    """
    for extension in ("shx", "dbf"):
        if extension not in parts:
            raise InputError("file.shapefile_part", name=excerpt(name), extension=extension)
    if not _is_whole(parts["shp"], parts["shx"], parts["dbf"]):
        raise InputError("file.shapefile_cut", name=excerpt(name))


def shapefile_layers(members: dict[str, bytes]) -> list[Layer]:
    """A layer for each of the archive's Shapefiles that has features. Empty if it has no Shapefile."""
    stems = [name[:-4] for name in members if name.lower().endswith(".shp")]
    if not stems:
        return []
    if len(stems) > _MAX_SHAPEFILES:
        raise InputError("file.too_many_layers", limit=_MAX_SHAPEFILES)
    by_lower_name = {name.lower(): content for name, content in members.items()}
    for_gdal = {}
    for number, stem in enumerate(stems):
        found = {
            end: by_lower_name.get(f"{stem.lower()}.{end}") for end in ("shp", "shx", "dbf", "prj", "cpg")
        }
        parts = {extension: part for extension, part in found.items() if part is not None}
        _check_parts(f"{stem}.shp", parts)
        for extension, part in parts.items():
            for_gdal[f"{number}.{extension}"] = (
                part.replace(b"65001", b"UTF-8") if extension == "cpg" else part
            )

    numbered = gdal_layers(files.zipped(for_gdal), "ESRI Shapefile", "Shapefile")
    if not numbered:
        raise InputError("file.no_rows")
    short_names = [PurePosixPath(stem).name for stem in stems]
    names = short_names if len(set(short_names)) == len(stems) else stems
    in_order = sorted(numbered, key=lambda layer: int(layer.name))
    return [layer._replace(name=names[int(layer.name)]) for layer in in_order]
