"""A beam's gain from contours on the ground, such as an operator's.

The contours are taken into the satellite's view, and each level is turned into the u of a circular
aperture, which there grows evenly with distance from a beam's centre. Between two levels, u is shared out
by the distances to the two contours, so the gain on a contour is the file's. Beyond the outermost contour
the gain is assumed: u grows in proportion to the distance from each spot's peak, which gives an aperture's
side lobes, held at or under that contour's level.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import contourpy
import numpy as np
import shapely

from sgdc_core.arrays import FloatArray, from_db, on_even_nodes
from sgdc_core.geo.orbit_view import HORIZON_ARC_DEG, SLOT_DEG, arc_and_bearing, to_ground, to_view
from sgdc_core.geo.shapes import polygons, rings, touches
from sgdc_core.satellite.antenna import aperture_gain, main_lobe_u
from sgdc_core.satellite.beams import EDGE_DB, EDGE_U
from sgdc_core.satellite.edges import Edges

Peak = tuple[float, float, float]  # longitude, latitude, and gain in dB relative to the highest peak

_VERTICES = 360
_RASTER = 121
_FIRST_SIDE_LOBE = 0.0175  # −17.6 dB
_BEARINGS = np.linspace(-np.pi, np.pi, 361)
_NEAR = 1.5  # in a spot's own radii: closer than this, its bays and holes still count


def _densified(shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.MultiPolygon([part.segmentize(part.length / _VERTICES) for part in polygons(shape)])


def _middle(polygon: shapely.Polygon) -> Peak:
    """The centroid of a roundish shape; otherwise the point deepest inside it."""
    seen = shapely.transform(_densified(polygon), to_view)
    deepest = shapely.Point(shapely.maximum_inscribed_circle(seen).coords[0])
    centroid, edge = seen.centroid, seen.boundary
    is_roundish = seen.contains(centroid) and edge.distance(centroid) > 0.7 * edge.distance(deepest)
    middle = shapely.transform(centroid if is_roundish else deepest, to_ground)
    return middle.x, middle.y, 0.0


def _contour_lines(area: shapely.Geometry, satellite_lon_deg: float) -> list[FloatArray]:
    """An area's outline in the view, less what runs along the horizon: the gain does not end there."""
    lines = []
    for ground in rings(_densified(area)):
        on_horizon = np.abs(arc_and_bearing(ground, satellite_lon_deg)[0] - HORIZON_ARC_DEG) < 0.5
        if on_horizon.any():  # start there, so that the ring's own ends are not taken for loose ones
            shift = -on_horizon.argmax()
            ground, on_horizon = np.roll(ground[:-1], shift, axis=0), np.roll(on_horizon[:-1], shift)
        runs = np.split(np.arange(len(ground)), np.flatnonzero(np.diff(on_horizon)) + 1)
        lines += [to_view(ground[run]) for run in runs if not on_horizon[run[0]]]
    return lines or [to_view(shapely.get_coordinates(_densified(area)))]


class _Band(NamedTuple):
    """The ground between one level and the next higher."""

    area: shapely.Geometry  # all that has this level or more
    u: float
    outer: Edges
    inner: Edges


class _Spot:
    """One island of the outermost level, as its convex reach around its peak."""

    def __init__(self, island: shapely.Polygon, peaks: Sequence[Peak]) -> None:
        inside = [peak for peak in peaks if island.intersects(shapely.Point(peak[:2]))]
        self.centre = to_view(np.array([(inside[0] if inside else _middle(island))[:2]]))
        hull = shapely.transform(_densified(island), to_view).convex_hull
        self.hull = shapely.get_coordinates(_densified(hull))
        self._reach = np.maximum(np.interp(_BEARINGS, *self._polar(self.hull), period=2 * np.pi), 1e-9)

    def _polar(self, view_deg: FloatArray) -> tuple[FloatArray, FloatArray]:
        east, north = view_deg[:, 0] - self.centre[0, 0], view_deg[:, 1] - self.centre[0, 1]
        return np.arctan2(north, east), np.sqrt(north**2 + east**2)

    def radii_out(self, view_deg: FloatArray) -> FloatArray:
        bearing, distance = self._polar(view_deg)
        return distance / on_even_nodes(bearing, _BEARINGS, self._reach)


class ContourPattern:
    """`areas` maps each level, in dB under the peak, to the ground that has at least that gain."""

    def __init__(
        self,
        areas: Mapping[float, shapely.Geometry],
        peaks: Sequence[Peak] = (),
        satellite_lon_deg: float = SLOT_DEG,
    ) -> None:
        self.levels_db = levels = sorted(areas, reverse=True)
        peaks = peaks or [
            _middle(part) for part in sorted(polygons(areas[levels[0]]), key=lambda part: -part.area)
        ]
        peaks = sorted(peaks, key=lambda peak: -peak[2])
        self.center_lon_deg, self.center_lat_deg, _ = peaks[0]
        summits = [(to_view(np.array([peak[:2]])), main_lobe_u(peak[2])) for peak in peaks]
        self._peaks = Edges(summits)

        self._bands: list[_Band] = []
        higher: list[tuple[FloatArray, float]] = []
        for level_db in levels:
            u = main_lobe_u(level_db)
            lines = [(line, u) for line in _contour_lines(areas[level_db], satellite_lon_deg)]
            # A lesser peak rises from the band in which it stands.
            floor_u = self._bands[-1].u if self._bands else 0
            sources = higher + [summit for summit in summits if floor_u <= summit[1] <= u]
            self._bands.append(_Band(areas[level_db], u, Edges(lines), Edges(sources)))
            higher = lines
        self._outer_gain = from_db(levels[-1])
        self._spots = [_Spot(island, peaks) for island in polygons(areas[levels[-1]])]
        self.footprint = areas[EDGE_DB] if EDGE_DB in areas else self._trace_edge(areas)

    @staticmethod
    def _within(band: _Band, view_deg: FloatArray) -> FloatArray:
        inner, outer = band.inner.nearest(view_deg), band.outer.nearest(view_deg)
        width = inner.distance + outer.distance
        # Where the outer contour has left the Earth, the band keeps the width that it had there.
        lost = outer.is_loose_end
        width[lost] = np.maximum(band.inner.nearest(outer.vertex[lost]).distance, inner.distance[lost])
        return inner.u + (band.u - inner.u) * inner.distance / np.maximum(width, 1e-12)

    def _unbounded_u(self, view_deg: FloatArray) -> FloatArray:
        outermost = self._bands[-1]
        radii_out = np.min([spot.radii_out(view_deg) for spot in self._spots], axis=0)
        u, rows = outermost.u * radii_out, np.flatnonzero(radii_out < _NEAR)
        if not rows.size:
            return u
        lon_deg, lat_deg = to_ground(view_deg[rows]).T
        for band in self._bands:
            inside = touches(band.area, lat_deg, lon_deg)
            u[rows[inside]] = self._within(band, view_deg[rows[inside]])
            rows, lat_deg, lon_deg = rows[~inside], lat_deg[~inside], lon_deg[~inside]
        edge = outermost.outer.nearest(view_deg[rows])
        radius = np.maximum(self._peaks.nearest(edge.vertex).distance, 1e-9)
        past_the_edge = np.where(edge.is_loose_end, 1, 1 + edge.distance / radius)
        u[rows] = np.maximum(u[rows], outermost.u * past_the_edge)
        return u

    def u(self, view_deg: FloatArray) -> FloatArray:
        u, outer_u = self._unbounded_u(view_deg), self._bands[-1].u
        if self._outer_gain < _FIRST_SIDE_LOBE:
            u[(u > outer_u) & (aperture_gain(u) > self._outer_gain)] = outer_u
        return u

    def _traced_in(self, bound: FloatArray) -> list[shapely.Geometry]:
        east, north = np.meshgrid(*np.linspace(bound.min(axis=0), bound.max(axis=0), _RASTER).T)
        u = self._unbounded_u(np.column_stack([east.ravel(), north.ravel()])).reshape(east.shape)
        filled = contourpy.contour_generator(east, north, u, fill_type="OuterOffset").filled(-1, EDGE_U)
        patches = (np.split(to_ground(xy), starts[1:-1]) for xy, starts in zip(*filled, strict=True))
        return [shapely.Polygon(outer, holes).buffer(0) for outer, *holes in patches]

    def _trace_edge(self, areas: Mapping[float, shapely.Geometry]) -> shapely.Geometry:
        """The −4.3 dB contour, where the file does not give it."""
        around = [level_db for level_db in areas if level_db < EDGE_DB]
        if around:
            bounds = [
                to_view(shapely.get_coordinates(_densified(part))) for part in polygons(areas[max(around)])
            ]
        else:
            growth = 1.01 * EDGE_U / self._bands[-1].u
            bounds = [spot.centre + growth * (spot.hull - spot.centre) for spot in self._spots]
        traced = shapely.union_all([patch for bound in bounds for patch in self._traced_in(bound)])
        if around:
            traced = traced.intersection(areas[max(around)])
        inside = [area for level_db, area in areas.items() if level_db > EDGE_DB]
        return shapely.MultiPolygon(polygons(shapely.union_all([traced, *inside])))
