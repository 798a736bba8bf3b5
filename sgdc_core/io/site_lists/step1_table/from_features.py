"""A map's layer as a table: a row for each feature."""

from collections.abc import Iterator
from dataclasses import replace

from sgdc_core.errors import InputError
from sgdc_core.io.json_text import as_cell
from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.site_lists.cells.shapes import position_of
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.table import RawTable, table_from_mappings

_AXES = ("lat_deg", "lon_deg")


def _fill_from_properties(table: RawTable) -> None:
    """Give each feature with no shape the coordinates that it may have among its properties."""
    unplaced = (table.cells[[0, 1]] == "").all(axis=1)
    header = table.header[len(_AXES) :]
    if not unplaced.any() or not header:
        return
    properties = table.cells.iloc[:, len(_AXES) :]
    properties = properties.set_axis(range(properties.shape[1]), axis=1)
    roles = find_roles(replace(table, header=header, cells=properties))
    if all(axis in roles for axis in _AXES):
        for column, axis in enumerate(_AXES):
            table.cells.loc[unplaced, column] = properties[roles[axis]]


def _row(properties: dict[str, object], position: list[object]) -> dict[str, object]:
    """A feature's properties, with as much as it has of a longitude, a latitude and an altitude."""
    row = dict(properties)
    for axis, coordinate in zip(("lon_deg", "lat_deg"), position, strict=False):
        row[axis] = as_cell(coordinate)
    if len(position) > 2 and position[2] not in (0, "0"):  # GIS tools fill a missing height with 0
        row.setdefault("altitude_m", as_cell(position[2]))
    return row


def table_from_layer(layer: Layer) -> RawTable:
    """A table with a row for each feature: its latitude, its longitude and its properties."""
    faults = {}
    remarks = {}

    def rows() -> Iterator[dict[str, object]]:
        for number, feature in enumerate(layer.features()):
            position: list[object] = []
            try:
                position, remark = position_of(feature)
                if remark:
                    remarks[number] = remark
            except InputError as error:
                faults[number] = error.message
            yield _row(feature.properties, position)

    table = table_from_mappings(rows(), "feature", *_AXES)
    _fill_from_properties(table)
    return replace(table, faults=faults, remarks=remarks, notices=list(layer.notices))
