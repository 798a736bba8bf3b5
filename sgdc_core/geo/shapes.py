"""Outlines: their islands, and tests of many points against one."""

import threading

import numpy as np
import shapely
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, FloatArray, IntArray

# GEOS builds a prepared geometry's index on first use and without the GIL, so threads must take turns.
_GEOS_LOCK = threading.Lock()


def touches(
    outline: shapely.Geometry | NDArray[np.object_],
    lat_deg: FloatArray,
    lon_deg: FloatArray,
    reach_deg: float = 0.0,
) -> BoolArray:
    """Whether each point lies in the outline, or in its own one of an array, or within `reach_deg` of it."""
    with _GEOS_LOCK:
        shapely.prepare(outline)
        if isinstance(outline, np.ndarray):
            found = shapely.intersects_xy(outline, lon_deg, lat_deg)
        else:  # most points are not even in its box
            west, south, east, north = outline.bounds
            found = (lon_deg >= west) & (lon_deg <= east) & (lat_deg >= south) & (lat_deg <= north)
            found[found] = shapely.intersects_xy(outline, lon_deg[found], lat_deg[found])
        if reach_deg:
            outside = ~found
            near = outline[outside] if isinstance(outline, np.ndarray) else outline
            points = shapely.points(lon_deg[outside], lat_deg[outside])
            found[outside] = shapely.dwithin(near, points, reach_deg)
        return found


def holders(
    outlines: NDArray[np.object_], lat_deg: FloatArray, lon_deg: FloatArray
) -> tuple[IntArray, IntArray]:
    """Each pair of an outline and a point that lies in it, as their places in the arrays, by outline.

    An `STRtree` would need an object for each point, and a long list of those keeps the collector busy.
    """
    west, south, east, north = shapely.bounds(outlines).T
    by_lon = np.argsort(lon_deg)
    lats_deg, lons_deg = lat_deg[by_lon], lon_deg[by_lon]
    starts = np.searchsorted(lons_deg, west)
    stops = np.searchsorted(lons_deg, east, "right")
    in_box = []  # for each outline, the points in its bounding box
    for start, stop, low, high in zip(starts, stops, south, north, strict=True):
        strip_lats_deg = lats_deg[start:stop]
        is_in_box = (strip_lats_deg >= low) & (strip_lats_deg <= high)
        in_box.append(by_lon[start:stop][is_in_box])
    counts = [len(points) for points in in_box]
    holder = np.repeat(np.arange(len(outlines)), counts)
    held = np.concatenate(in_box)
    inside = touches(outlines[holder], lat_deg[held], lon_deg[held])
    with _GEOS_LOCK:
        shapely.destroy_prepared(outlines)  # the indexes of all the municipalities would take 30 MB
    return holder[inside], held[inside]


def largest_part(shape: shapely.Geometry) -> shapely.Polygon:
    """The shape's largest island."""
    return max(shapely.get_parts(shape), key=lambda part: part.area)


def polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    """A shape's islands, without the lines and points that an overlay can leave."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]


def rings(shape: shapely.Geometry) -> list[FloatArray]:
    """The corners of each island's outline and of each hole."""
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]


def nearest_points(
    outlines: NDArray[np.object_], lat_deg: FloatArray, lon_deg: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The latitude and longitude of the place on each outline that is nearest to its own point."""
    with _GEOS_LOCK:
        shapely.prepare(outlines)
        lines = shapely.shortest_line(outlines, shapely.points(lon_deg, lat_deg))
    near_lon_deg, near_lat_deg = shapely.get_coordinates(lines)[::2].T
    return near_lat_deg, near_lon_deg
