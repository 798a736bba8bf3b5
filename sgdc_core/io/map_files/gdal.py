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


def _read(data: bytes, driver: str, kind: str) -> list[dict[str, Any]]:
    """The file's layers as `gdal_process.py` gives them. Raises InputError if it fails or takes too long."""
    import pyogrio

    others = ",".join(name for name in pyogrio.list_drivers() if name != driver)
    command = [sys.executable, "-P", str(_PROGRAM), driver, str(files.MAX_ROWS), str(files.MAX_CELLS)]
    settings = os.environ | {"OGR_SKIP": others, "PROJ_NETWORK": "OFF", "PYTHONWARNINGS": "ignore"}
    try:
        done = subprocess.run(command, input=data, capture_output=True, env=settings, timeout=_PATIENCE_S)
    except subprocess.TimeoutExpired:
        raise InputError("file.too_slow", kind=kind, minutes=_PATIENCE_S // 60) from None
    if done.returncode:
        last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if "codec can't decode" in last_line:
            raise InputError("file.wrong_encoding", kind=kind)
        cause = _OWN_WORDS.sub("", last_line) or "GDAL"
        raise InputError("file.damaged", kind=kind, cause=excerpt(cause, 120))
    return json.loads(done.stdout)


def _features(layer: dict[str, Any], system: str | None) -> Iterator[Feature]:
    """The layer's features, in degrees. Raises InputError if it is past the limits."""
    files.check_table_size(layer["rows"], layer["columns"])
    geometries = shapely.from_wkb(np.array(layer["geometries"], dtype=object), on_invalid="ignore")
    columns = layer["cells"].items()
    properties = ({name: cells[row] for name, cells in columns} for row in range(len(geometries)))
    return in_degrees(geometries, properties, system)


def gdal_layers(data: bytes, driver: str, kind: str) -> list[Layer]:
    """The file's layers that have features, read with that driver. `kind` names the format in messages."""
    layers = []
    for layer in _read(data, driver, kind):
        system = layer["crs"] if layer["crs"] and not _UNSTATED.match(layer["crs"]) else None
        features = partial(_features, layer, system)
        layers.append(Layer(layer["name"], features, "Point" in layer["shape"], conversion_notices(system)))
    return layers
