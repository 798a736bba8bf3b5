"""A beam's gain from contours on the ground, such as an operator's.

Each level is turned into the u of a circular aperture, which grows about evenly with distance from a
beam's centre. u is then interpolated over a triangulation of the contours' vertices, so the gain on a
contour is the file's. Beyond the outermost contour the gain is assumed: u grows in proportion to the
distance from the peak, which gives an aperture's side lobes, held at or under that contour's level.
"""

from collections.abc import Mapping, Sequence

import contourpy
import numpy as np
import shapely

from sgdc_core import geometry
from sgdc_core.antenna import aperture_gain, main_lobe_u
from sgdc_core.arrays import FloatArray, from_db
from sgdc_core.beams import EDGE_DB, EDGE_U
from sgdc_core.scenario import Scenario

Peak = tuple[float, float, float]  # longitude, latitude, and gain in dB relative to the highest peak

_VERTICES = 240
_RASTER = 121
_FIRST_SIDE_LOBE = 0.0175  # −17.6 dB
_BEARINGS = np.linspace(-np.pi, np.pi, 361)


def _polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, shapely.Polygon)]


def _centroid_from_orbit(polygon: shapely.Polygon) -> shapely.Point:
    """Perspective stretches a footprint's far side, so its centre is found as the satellite sees it."""
    orbit_deg = Scenario().satellite_lon_deg
    lon_deg, lat_deg = shapely.get_coordinates(polygon.exterior).T
    rays = geometry.look(lat_deg, lon_deg, 0.0, orbit_deg).from_satellite
    axis = geometry.unit(rays.mean(axis=0))
    across = np.stack(geometry.axes_across(axis))
    centre = shapely.get_coordinates(shapely.Polygon(rays @ across.T).centroid)[0]
    return shapely.Point(geometry.ground_point(axis + centre @ across, orbit_deg)[::-1])


def _middle(polygon: shapely.Polygon) -> Peak:
    """The centroid of a roundish shape; otherwise the point deepest inside it."""
    deepest = shapely.Point(shapely.maximum_inscribed_circle(polygon).coords[0])
    centroid, edge = _centroid_from_orbit(polygon), polygon.boundary
    is_roundish = polygon.contains(centroid) and edge.distance(centroid) > 0.7 * edge.distance(deepest)
    middle = centroid if is_roundish else deepest
    return middle.x, middle.y, 0.0


class ContourPattern:
    """`areas` maps each level, in dB under the peak, to the ground that has at least that gain."""

    def __init__(self, areas: Mapping[float, shapely.Geometry], peaks: Sequence[Peak] = ()) -> None:
        from scipy.interpolate import LinearNDInterpolator  # slow to import, and rarely needed

        peaks = peaks or [
            _middle(part) for part in sorted(_polygons(areas[max(areas)]), key=lambda p: -p.area)
        ]
        self.center_lon_deg, self.center_lat_deg, _ = max(peaks, key=lambda peak: peak[2])
        points = [np.array([peak[:2] for peak in peaks])]
        u = [np.array([main_lobe_u(peak[2]) for peak in peaks])]
        for level_db, area in areas.items():
            points.append(shapely.get_coordinates(area.segmentize(area.length / _VERTICES)))
            u.append(np.full(len(points[-1]), main_lobe_u(level_db)))
        self._between = LinearNDInterpolator(np.vstack(points), np.concatenate(u))
        self._outer_gain, self._outer_u = from_db(min(areas)), main_lobe_u(min(areas))

        hull = shapely.MultiPoint(np.vstack(points)).convex_hull
        bearing, reach = self._polar(
            *shapely.get_coordinates(hull.segmentize(hull.length / _VERTICES)).T[::-1]
        )
        self._hull_reach = np.maximum(np.interp(_BEARINGS, bearing, reach, period=2 * np.pi), 1e-9)
        self.footprint = areas[EDGE_DB] if EDGE_DB in areas else self._trace_edge(areas, hull)

    def _polar(self, lat_deg: FloatArray, lon_deg: FloatArray) -> tuple[FloatArray, FloatArray]:
        north, east = lat_deg - self.center_lat_deg, lon_deg - self.center_lon_deg
        return np.arctan2(north, east), np.hypot(north, east)

    def _u(self, lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
        bearing, distance = self._polar(lat_deg, lon_deg)
        outwards = distance / np.interp(bearing, _BEARINGS, self._hull_reach)
        u = self._outer_u * outwards
        near = outwards < 1.05
        u[near] = np.where(np.isnan(between := self._between(lon_deg[near], lat_deg[near])), u[near], between)
        return u

    def u(self, lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
        u = self._u(lat_deg, lon_deg)
        if self._outer_gain < _FIRST_SIDE_LOBE:
            u[(u > self._outer_u) & (aperture_gain(u) > self._outer_gain)] = self._outer_u
        return u

    def _trace_edge(self, areas: Mapping[float, shapely.Geometry], hull: shapely.Polygon) -> shapely.Geometry:
        """The −4.3 dB contour, where the file does not give it."""
        if around := [level_db for level_db in areas if level_db < EDGE_DB]:
            bound = areas[max(around)]
        else:
            growth, centre = (
                1.01 * EDGE_U / self._outer_u,
                np.array([self.center_lon_deg, self.center_lat_deg]),
            )
            bound = shapely.transform(hull, lambda xy: centre + growth * (xy - centre))
        west, south, east, north = bound.bounds
        lon_deg, lat_deg = np.meshgrid(np.linspace(west, east, _RASTER), np.linspace(south, north, _RASTER))
        tracer = contourpy.contour_generator(
            lon_deg, lat_deg, self._u(lat_deg, lon_deg), fill_type="OuterOffset"
        )
        patches = (np.split(xy, starts[1:-1]) for xy, starts in zip(*tracer.filled(-1, EDGE_U), strict=True))
        traced = shapely.union_all([shapely.Polygon(outer, holes).buffer(0) for outer, *holes in patches])
        inside = [area for level_db, area in areas.items() if level_db > EDGE_DB]
        return shapely.MultiPolygon(_polygons(shapely.union_all([traced.intersection(bound), *inside])))
