"""From a file's own coordinate system to WGS 84 degrees."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sgdc_core.errors import InputError
from sgdc_core.io.map_files.feature import Feature, feature_of
from sgdc_core.language import Message, excerpt

if TYPE_CHECKING:
    import pyproj

# WGS 84, and SIRGAS 2000, which is the same to a metre.
DEGREES = re.compile(r"CRS:?84|(?<!\d)(?:4326|4674|4979|4989)(?!\d)")
_CODE = re.compile(r"(EPSG|ESRI)\b(?:.*\D)?(\d{4,6})", re.IGNORECASE)
_WELL_KNOWN_TEXT = re.compile(r"[A-Z_]+\[")
# These let a definition name a file or an address for PROJ to open.
_NAMES_A_FILE = re.compile(r"PARAMETERFILE|GEOIDMODEL|PROJ4|PROJ-based|grids|init=", re.IGNORECASE)


@lru_cache(maxsize=200)
def transformer_from(system: str) -> "pyproj.Transformer":
    """For an EPSG code in any of its spellings, or a definition in well-known text."""
    import pyproj  # slow to import, and few files need it

    is_definition = _WELL_KNOWN_TEXT.match(system) and not _NAMES_A_FILE.search(system)
    code = _CODE.search(system) if len(system) < 100 else None
    try:
        if is_definition or code:
            crs = pyproj.CRS.from_authority(code[1], code[2]) if code else pyproj.CRS.from_wkt(system)
            if crs.is_geographic or crs.is_projected:
                return pyproj.Transformer.from_crs(crs.to_2d(), "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        pass
    raise InputError("file.unknown_crs", crs=excerpt(system, 80))


def system_name(system: str) -> str:
    crs = transformer_from(system).source_crs
    return excerpt(crs.name if crs else system)


def needs_converting(system: str | None) -> bool:
    return system is not None and not (len(system) < 100 and DEGREES.search(system))


def conversion_notices(system: str | None) -> list[Message]:
    if system is None or not needs_converting(system):
        return []
    try:
        return [Message("notice.converted", crs=system_name(system))]
    except InputError:
        return []  # it is refused if it is the layer that is read


def check_degrees(magnitudes: Iterable[float], system: str | None) -> None:
    """`magnitudes` has a coordinate of each feature. If most are no degrees, the file is projected."""
    beyond = [abs(magnitude) > 1000 for magnitude in magnitudes]
    if 2 * sum(beyond) > len(beyond):
        raise InputError("file.wrong_crs" if system else "file.no_crs")


def in_degrees(
    geometries: NDArray[np.object_], properties: Iterable[dict[str, Any]], system: str | None
) -> Iterator[Feature]:
    """A file that states no system must be in degrees already."""
    if system is None or not needs_converting(system) or transformer_from(system).source_crs.is_geographic:  # type: ignore[union-attr]
        corners = np.abs(shapely.bounds(geometries)).max(axis=1, initial=0)
        check_degrees(corners[np.isfinite(corners)], system)
    if system is not None and needs_converting(system):
        transform = transformer_from(system).transform

        def converted(points: NDArray[np.float64]) -> NDArray[np.float64]:
            points[:, :2] = np.column_stack(transform(points[:, 0].tolist(), points[:, 1].tolist())).round(9)
            return np.nan_to_num(points, nan=0, posinf=1e9)  # a ring must stay closed

        geometries = shapely.transform(geometries, converted, include_z=None)
    for geometry, given in zip(geometries, properties, strict=True):
        yield feature_of(None if geometry is None else json.loads(shapely.to_geojson(geometry)), given)
