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
    """The transformer from that system to WGS 84. Raises InputError if the system is not known.

    The system is an EPSG code in any of its spellings, or a definition in well-known text.
    """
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


def needs_converting(system: str | None) -> bool:
    """Whether a system is stated, and is not a code for WGS 84 or SIRGAS 2000 degrees."""
    if system is None:
        return False
    is_degrees = len(system) < 100 and DEGREES.search(system)
    return not is_degrees


def conversion_notices(system: str | None) -> list[Message]:
    """A notice that positions are converted from that system, if they need to be and can be."""
    if system is None or not needs_converting(system):
        return []
    try:
        crs = transformer_from(system).source_crs
        return [Message("notice.converted", crs=excerpt(crs.name if crs else system))]
    except InputError:
        return []  # it is refused if it is the layer that is read


def check_degrees(magnitudes: Iterable[float], system: str | None) -> None:
    """Raise InputError if most of the coordinates, one from each feature, are too large to be degrees.

    Such a file is projected, whatever it states.
    """
    beyond = [abs(magnitude) > 1000 for magnitude in magnitudes]
    if 2 * sum(beyond) > len(beyond):
        raise InputError("file.wrong_crs" if system else "file.no_crs")


def _check_bounds(geometries: NDArray[np.object_], system: str | None) -> None:
    """Run `check_degrees` on each geometry's largest coordinate."""
    largest = np.abs(shapely.bounds(geometries)).max(axis=1, initial=0)
    check_degrees(largest[np.isfinite(largest)], system)


def _converted(geometries: NDArray[np.object_], system: str) -> NDArray[np.object_]:
    """The geometries in WGS 84 degrees."""
    transformer = transformer_from(system)
    if transformer.source_crs.is_geographic:  # type: ignore[union-attr]
        _check_bounds(geometries, system)

    def convert(points: NDArray[np.float64]) -> NDArray[np.float64]:
        lon_deg, lat_deg = transformer.transform(points[:, 0].tolist(), points[:, 1].tolist())
        points[:, :2] = np.column_stack((lon_deg, lat_deg)).round(9)
        return np.nan_to_num(points, nan=0, posinf=1e9)  # a ring must stay closed

    return shapely.transform(geometries, convert, include_z=None)


def in_degrees(
    geometries: NDArray[np.object_], properties: Iterable[dict[str, Any]], system: str | None
) -> Iterator[Feature]:
    """A feature in degrees for each geometry. A file that states no system must be in degrees already."""
    if system is not None and needs_converting(system):
        geometries = _converted(geometries, system)
    else:
        _check_bounds(geometries, system)
    for geojson, given in zip(shapely.to_geojson(geometries), properties, strict=True):
        yield feature_of(json.loads(geojson or "null"), given)
