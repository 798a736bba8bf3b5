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


def layers_in(data: bytes, max_rows: int, max_cells: int, encoding: str | None) -> Iterator[dict[str, Any]]:
    """A layer past the limits comes with its size alone."""
    for name, shape in pyogrio.list_layers(data):
        about = pyogrio.read_info(data, layer=name, encoding=encoding, force_feature_count=True)
        rows, columns = about["features"], len(about["fields"])
        if shape is None or not rows:
            continue
        layer = {"name": name, "shape": shape, "crs": about["crs"], "rows": rows, "columns": columns}
        if rows <= max_rows and rows * columns <= max_cells:
            table = geopandas.read_file(
                data,
                engine="pyogrio",
                layer=name,
                encoding=encoding,
                datetime_as_string=True,
                on_invalid="fix",
            )
            own = table.drop(columns=table.geometry.name)
            for column in own.select_dtypes("float32"):  # widened as it is, 0.1 would gain digits
                own[column] = own[column].astype(str).astype(float)
            layer["cells"] = own.astype(object).where(own.notna(), None).to_dict("list")
            layer["geometries"] = shapely.to_wkb(table.geometry.array, hex=True).tolist()
        yield layer


def main() -> None:
    driver, max_rows, max_cells, encoding = sys.argv[1:]
    if list(pyogrio.list_drivers()) != [driver]:
        sys.exit(f"GDAL cannot be held to its {driver} driver")
    layers = list(layers_in(sys.stdin.buffer.read(), int(max_rows), int(max_cells), encoding or None))
    print(json.dumps(layers, default=lambda blob: None))


if __name__ == "__main__":
    main()
