"""Reading through GeoPandas and GDAL, with one named driver.

Left to itself, GDAL tries every driver, and some open whatever file or address the content names. pyogrio has
no argument to choose one, and switching the rest off would do so for the caller's whole program. So GDAL runs
in a process of its own, with the others left out. A file that crashes it or makes it hang ends only that.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from sgdc_core.errors import InputError
from sgdc_core.io import files
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.io.map_files.projection import conversion_notices, in_degrees
from sgdc_core.language import excerpt

_PATIENCE_S = 300
_PROGRAM = Path(__file__).with_name("gdal_process.py")
_OWN_WORDS = re.compile(r"^[\w.]+(?:Error|Exception): |'?/vsi[^\s']*'?|It might help.*")
_UNSTATED = re.compile(r'\w+\["Undefined ')  # GeoPackage's way to state no system


def _read(data: bytes, driver: str, kind: str, encoding: str) -> list[dict[str, Any]]:
    import pyogrio

    others = ",".join(name for name in pyogrio.list_drivers() if name != driver)
    command = [
        sys.executable,
        "-P",
        str(_PROGRAM),
        driver,
        str(files.MAX_ROWS),
        str(files.MAX_CELLS),
        encoding,
    ]
    settings = os.environ | {"OGR_SKIP": others, "PROJ_NETWORK": "OFF", "PYTHONWARNINGS": "ignore"}
    try:
        done = subprocess.run(command, input=data, capture_output=True, env=settings, timeout=_PATIENCE_S)
    except subprocess.TimeoutExpired:
        raise InputError("file.too_slow", kind=kind, minutes=_PATIENCE_S // 60) from None
    if done.returncode:
        last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(
            "file.damaged", kind=kind, cause=excerpt(_OWN_WORDS.sub("", last_line) or "GDAL", 120)
        )
    return json.loads(done.stdout)


def _features(layer: dict[str, Any], system: str | None) -> Iterator[Feature]:
    files.check_table_size(layer["rows"], layer["columns"])
    geometries = shapely.from_wkb(np.array(layer["geometries"], dtype=object), on_invalid="ignore")
    cells = layer["cells"]
    rows = ({name: column[row] for name, column in cells.items()} for row in range(len(geometries)))
    return in_degrees(geometries, rows, system)


def gdal_layers(data: bytes, driver: str, kind: str, encoding: str = "") -> list[Layer]:
    """Those that have features. `kind` is the format's name in messages."""
    layers = []
    for layer in _read(data, driver, kind, encoding):
        system = layer["crs"] if layer["crs"] and not _UNSTATED.match(layer["crs"]) else None
        features = partial(_features, layer, system)
        layers.append(Layer(layer["name"], features, "Point" in layer["shape"], conversion_notices(system)))
    return layers
