"""The part of an area that lies nearest to each of some sides."""

from math import dist

import numpy as np
import shapely

from ..._types import Floats, Ints
from .overlay import areas, overlap, united

_FROM_END, _STEP = 0.01, 0.4  # m. Sides are sampled alike from both ends, so that the zones part on the bisectors.


def convex_zones(sides: Floats, panel: shapely.Polygon) -> list[shapely.Geometry]:
    """Exactly, for some ``sides`` (n, 2, 2) of a convex panel. A zone may reach past the panel."""
    distances = _distances_from(sides, panel.centroid.coords[0])
    west, south, east, north = np.add(panel.bounds, [-1, -1, 1, 1]).tolist()
    box = [(west, south), (east, south), (east, north), (west, north)]
    zones = []
    for number, own in enumerate(distances):
        ring = box
        others = np.delete(distances, number, axis=0)
        for a, b, c in (others - own).tolist():
            how_much_nearer = [a * x + b * y + c for x, y in ring]
            ring = _clip(ring, how_much_nearer)
        zones.append(shapely.MultiPoint(ring).convex_hull)
    return zones


def _distances_from(sides: Floats, inside: tuple[float, ...]) -> Floats:
    """(sides, 3): a, b and c, such that a·x + b·y + c is the distance from each side, positive towards ``inside``."""
    starts = sides[:, 0]
    run_x, run_y = (sides[:, 1] - starts).T
    normals = np.column_stack([-run_y, run_x])
    normals /= np.hypot(run_y, run_x)[:, None]
    towards_inside = np.sum(normals * (inside - starts), axis=1)
    normals *= np.sign(towards_inside)[:, None]
    return np.column_stack([normals, -np.sum(normals * starts, axis=1)])


def _clip(ring: list[tuple[float, float]], margins: list[float]) -> list[tuple[float, float]]:
    """The part of a convex ring where a linear function, given at its corners, is not negative."""
    kept = []
    for n, (point, margin) in enumerate(zip(ring, margins, strict=True)):
        (x, y), before = ring[n - 1], margins[n - 1]
        if margin * before < 0:
            share = before / (before - margin)
            kept.append((x + share * (point[0] - x), y + share * (point[1] - y)))
        if margin >= 0:
            kept.append(point)
    return kept


def nearest_zones(sides: Floats, shape: shapely.Polygon) -> list[shapely.Geometry]:
    """For any sides, single points among them, and any shape."""
    if len(sides) == 1:
        return [shape]
    sites, side_of = _sites(sides)
    cells = _voronoi_cells(sites, shape)
    zones: list[shapely.Geometry] = []
    for side in range(len(sides)):
        nearest = united(cells[side_of == side])
        zones.append(areas(overlap(nearest, shape)))
    return zones


def _sites(sides: Floats) -> tuple[Floats, Ints]:
    """Distinct points along the sides, and the side of each."""
    side_of: dict[tuple[float, float], int] = {}
    for side, (start, end) in enumerate(sides):
        length = dist(start, end)
        distances = np.arange(_FROM_END, length / 2 - _FROM_END, _STEP)
        first_half = distances / (length or 1)
        fractions = [*first_half, 0.5, *1 - first_half]
        points = start + np.outer(fractions, end - start)
        for x, y in points.round(7).tolist():
            side_of.setdefault((x, y), side)
    return np.array(list(side_of)), np.array(list(side_of.values()))


def _voronoi_cells(sites: Floats, shape: shapely.Polygon) -> np.ndarray:
    """One for each site. Four far points close the outer ones, well outside the ``shape``."""
    from scipy.spatial import Voronoi  # Slow to import. Shapely's gives wrong cells when many sites share a circle.

    bounds = np.reshape(shape.bounds, (2, 2))
    size = np.ptp(np.vstack([sites, bounds]), axis=0).sum()
    far_points = 4 * size * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
    origin = sites[0]
    diagram = Voronoi(np.vstack([sites - origin, far_points]))
    regions = [diagram.regions[region] for region in diagram.point_region[: len(sites)]]
    corners = origin + diagram.vertices[np.concatenate(regions)]
    site_of = np.repeat(range(len(sites)), [len(region) for region in regions])
    return shapely.convex_hull(shapely.multipoints(corners, indices=site_of))
