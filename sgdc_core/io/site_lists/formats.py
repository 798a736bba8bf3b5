"""From a site file's bytes to a table of text. The content tells the format; the extension is not trusted."""

import re
from collections.abc import Iterator, Mapping

from sgdc_core.io import files
from sgdc_core.io.features import Feature, kmz_features, text_features
from sgdc_core.io.site_lists.delimited import read_delimited
from sgdc_core.io.site_lists.own_exports import without_results
from sgdc_core.io.site_lists.table import RawTable, table_from_features
from sgdc_core.io.site_lists.workbook import is_workbook, read_workbook
from sgdc_core.language import InputError, Message

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")  # JSON can spell one, but no file can be written with it


def _point_rows(features: Iterator[Feature]) -> Iterator[tuple[Mapping[str, object], Message | None]]:
    for properties, points, *_ in features:
        position = points[0] if len(points) == 1 and isinstance(points[0], list) else []
        row = properties | dict(zip(("lon_deg", "lat_deg"), position, strict=False))
        if len(position) > 2 and position[2] not in (0, "0"):  # GIS tools fill a missing height with 0
            row.setdefault("altitude_m", position[2])
        clean = {
            _LONE_SURROGATE.sub("\ufffd", name): _LONE_SURROGATE.sub("\ufffd", value)
            if isinstance(value, str)
            else value
            for name, value in row.items()
        }
        yield clean, None if len(position) >= 2 else Message("invalid.not_a_point")


def _read(data: bytes, sheet: str | None) -> RawTable:
    if files.is_zip(data):
        members = files.unzip(data)
        if is_workbook(members):
            return read_workbook(members, sheet)
        if (features := kmz_features(members)) is None:
            raise InputError("file.unknown_zip")
        return table_from_features(_point_rows(features))
    text, encoding = files.decode(data)
    features = text_features(text)
    table = read_delimited(text) if features is None else table_from_features(_point_rows(features))
    if encoding == files.FALLBACK_ENCODING:
        table.notices.append(Message("notice.encoding", encoding=encoding))
    return table


def read_table(data: bytes, sheet: str | None = None) -> RawTable:
    files.check_content(data)
    table = _read(data, sheet)
    if table.cells.empty:
        raise InputError("file.no_rows")
    return without_results(table)
