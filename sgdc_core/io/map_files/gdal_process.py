"""The program that `gdal.py` runs: a file on standard input, and its layers as JSON on standard output.

It stands alone, so that it starts without loading the library.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

import geopandas
import pyogrio
import shapely


def _content(data: bytes, layer_name: str) -> dict[str, Any]:
    """A layer's `cells` by column, and its `geometries` as well-known binary in hexadecimal."""
    table = geopandas.read_file(data, layer=layer_name, datetime_as_string=True, on_invalid="fix")
    fields = table.drop(columns=table.geometry.name)
    for column in fields.select_dtypes("float32"):  # widened as it is, 0.1 would gain digits
        fields[column] = fields[column].astype(str).astype(float)
    return {
        "cells": fields.astype(object).where(fields.notna(), None).to_dict("list"),
        "geometries": shapely.to_wkb(table.geometry.array, hex=True).tolist(),
    }


def layers_in(data: bytes, max_rows: int, max_cells: int) -> Iterator[dict[str, Any]]:
    """The file's layers that have features. One past the limits comes with its size, but no content."""
    for name, shape in pyogrio.list_layers(data):
        about = pyogrio.read_info(data, layer=name, force_feature_count=True)
        rows = about["features"]
        columns = len(about["fields"])
        if shape is None or not rows:
            continue
        layer = {"name": name, "shape": shape, "crs": about["crs"], "rows": rows, "columns": columns}
        if rows <= max_rows and rows * columns <= max_cells:
            layer |= _content(data, name)
        yield layer


def main() -> None:
    """Print the layers of the file on standard input. Exits with an error if GDAL has any other driver."""
    driver, max_rows, max_cells = sys.argv[1:]
    if list(pyogrio.list_drivers()) != [driver]:
        sys.exit(f"GDAL cannot be held to its {driver} driver")
    layers = list(layers_in(sys.stdin.buffer.read(), int(max_rows), int(max_cells)))
    print(json.dumps(layers, default=lambda blob: None))


if __name__ == "__main__":
    main()
