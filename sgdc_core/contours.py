"""A beam's gain from contours on the ground, such as an operator's.

The contours are taken into the satellite's view, and each level is turned into the u of a circular
aperture, which there grows evenly with distance from a beam's centre. u is interpolated over a
triangulation of the contours' vertices, so the gain on a contour is the file's. Beyond the outermost
contour the gain is assumed: u grows in proportion to the distance from the peak, which gives an aperture's
side lobes, held at or under that contour's level.
"""

from collections.abc import Mapping, Sequence

import contourpy
import numpy as np
import shapely

from sgdc_core.antenna import aperture_gain, main_lobe_u
from sgdc_core.arrays import FloatArray, from_db
from sgdc_core.beams import EDGE_DB, EDGE_U
from sgdc_core.orbit_view import to_ground, to_view

Peak = tuple[float, float, float]  # longitude, latitude, and gain in dB relative to the highest peak

_VERTICES = 240
_RASTER = 121
_FIRST_SIDE_LOBE = 0.0175  # −17.6 dB
_BEARINGS = np.linspace(-np.pi, np.pi, 361)


def _polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, shapely.Polygon)]


def _densified(shape: shapely.Geometry) -> shapely.Geometry:
    return shape.segmentize(shape.length / _VERTICES)


def _middle(polygon: shapely.Polygon) -> Peak:
    """The centroid of a roundish shape; otherwise the point deepest inside it."""
    seen = shapely.transform(_densified(polygon), to_view)
    deepest = shapely.Point(shapely.maximum_inscribed_circle(seen).coords[0])
    centroid, edge = seen.centroid, seen.boundary
    is_roundish = seen.contains(centroid) and edge.distance(centroid) > 0.7 * edge.distance(deepest)
    middle = shapely.transform(centroid if is_roundish else deepest, to_ground)
    return middle.x, middle.y, 0.0


class ContourPattern:
    """`areas` maps each level, in dB under the peak, to the ground that has at least that gain."""

    def __init__(self, areas: Mapping[float, shapely.Geometry], peaks: Sequence[Peak] = ()) -> None:
        from scipy.interpolate import LinearNDInterpolator  # slow to import, and rarely needed

        peaks = peaks or list(map(_middle, sorted(_polygons(areas[max(areas)]), key=lambda part: -part.area)))
        self.center_lon_deg, self.center_lat_deg, _ = max(peaks, key=lambda peak: peak[2])
        self._centre = to_view(np.array([[self.center_lon_deg, self.center_lat_deg]]))
        points = [np.array([peak[:2] for peak in peaks])]
        u = [np.array([main_lobe_u(peak[2]) for peak in peaks])]
        for level_db, area in areas.items():
            points.append(shapely.get_coordinates(_densified(area)))
            u.append(np.full(len(points[-1]), main_lobe_u(level_db)))
        seen = to_view(np.vstack(points))
        self._between = LinearNDInterpolator(seen, np.concatenate(u))
        self._outer_gain, self._outer_u = from_db(min(areas)), main_lobe_u(min(areas))

        hull = shapely.get_coordinates(_densified(shapely.MultiPoint(seen).convex_hull))
        self._hull_reach = np.maximum(np.interp(_BEARINGS, *self._polar(hull), period=2 * np.pi), 1e-9)
        self.footprint = areas[EDGE_DB] if EDGE_DB in areas else self._trace_edge(areas, hull)

    def _polar(self, view_deg: FloatArray) -> tuple[FloatArray, FloatArray]:
        east, north = (view_deg - self._centre).T
        return np.arctan2(north, east), np.hypot(north, east)

    def _unbounded_u(self, view_deg: FloatArray) -> FloatArray:
        bearing, distance = self._polar(view_deg)
        outwards = distance / np.interp(bearing, _BEARINGS, self._hull_reach)
        u, near = self._outer_u * outwards, outwards < 1.05
        between = self._between(view_deg[near])
        u[near] = np.where(np.isnan(between), u[near], between)
        return u

    def u(self, view_deg: FloatArray) -> FloatArray:
        u = self._unbounded_u(view_deg)
        if self._outer_gain < _FIRST_SIDE_LOBE:
            u[(u > self._outer_u) & (aperture_gain(u) > self._outer_gain)] = self._outer_u
        return u

    def _trace_edge(self, areas: Mapping[float, shapely.Geometry], hull: FloatArray) -> shapely.Geometry:
        """The −4.3 dB contour, where the file does not give it."""
        around = [level_db for level_db in areas if level_db < EDGE_DB]
        if around:
            bound = to_view(shapely.get_coordinates(_densified(areas[max(around)])))
        else:
            bound = self._centre + 1.01 * EDGE_U / self._outer_u * (hull - self._centre)
        east, north = np.meshgrid(*np.linspace(bound.min(axis=0), bound.max(axis=0), _RASTER).T)
        u = self._unbounded_u(np.column_stack([east.ravel(), north.ravel()])).reshape(east.shape)
        filled = contourpy.contour_generator(east, north, u, fill_type="OuterOffset").filled(-1, EDGE_U)
        patches = (np.split(to_ground(xy), starts[1:-1]) for xy, starts in zip(*filled, strict=True))
        traced = shapely.union_all([shapely.Polygon(outer, holes).buffer(0) for outer, *holes in patches])
        if around:
            traced = traced.intersection(areas[max(around)])
        inside = [area for level_db, area in areas.items() if level_db > EDGE_DB]
        return shapely.MultiPolygon(_polygons(shapely.union_all([traced, *inside])))
