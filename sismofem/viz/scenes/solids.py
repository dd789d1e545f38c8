"""Members, shells and floors as surfaces."""

from collections import defaultdict
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..._types import Floats, Ints
from ...fem.data import LEVEL_TOLERANCE
from ...fem.structure import Structure
from ...materials.section import Section
from .body import Body
from .skeleton import Skeleton

_ROUND = 24  # The most corners drawn for a rounded outline.

_floors: WeakKeyDictionary[Structure, Body] = WeakKeyDictionary()  # A run asks for them seven times.


def _profile(section: Section, bay: float) -> shapely.Polygon:
    """The outline; a section given by numbers alone gets the rectangle with its radii of gyration."""
    if section.outline:
        profile = shapely.Polygon(section.outline, section.holes)
        return profile.simplify(0.004 * np.sqrt(section.A)) if len(section.outline) > _ROUND else profile
    sides = np.sqrt(12 * np.array([section.Iz, section.Iy]) / section.A)
    b, h = np.clip(np.where(sides > 0, sides, np.sqrt(section.A)), bay / 80, bay / 6) / 2
    return shapely.box(-b, -h, b, h)


def _triangles(polygons: object, corners: Floats) -> Ints:
    """(n, 4) faces that fill polygons, by position in ``corners``."""
    pieces = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(polygons)))
    tree = shapely.STRtree(shapely.points(corners))
    nearest = tree.nearest(shapely.points(shapely.get_coordinates(pieces))).reshape(-1, 4)
    nearest[:, 3] = -1
    return nearest


def _prism(profile: shapely.Polygon, stations: int) -> tuple[Floats, Ints]:
    """The corners of a profile, and the outward faces of a capped tube with those corners at each station."""
    profile = shapely.orient_polygons(profile)
    rings = [np.array(ring.coords)[:-1] for ring in (profile.exterior, *profile.interiors)]
    corners = np.vstack(rings)
    count = len(corners)

    this = np.arange(count)
    ring_ends = np.cumsum([len(ring) for ring in rings])
    by_ring = np.split(this, ring_ends[:-1])
    following = np.concatenate([np.roll(ring, -1) for ring in by_ring])
    band = np.column_stack([this, following, following + count, this + count])
    band_starts = count * np.arange(stations - 1)[:, None, None]
    sides = (band + band_starts).reshape(-1, 4)

    cap = _triangles(profile, corners)
    first_cap = cap[:, [2, 1, 0, 3]]  # reversed, to face outwards
    last_station = count * (stations - 1)
    last_cap = np.where(cap < 0, -1, cap + last_station)
    return corners, np.vstack([sides, first_cap, last_cap])


def members(skeleton: Skeleton) -> Body:
    """Every frame, extruded from its section."""
    structure, stations = skeleton.structure, len(skeleton.stations)
    by_section = defaultdict(list)
    for number, frame in enumerate(structure.data.frames):
        by_section[frame.section].append(number)
    bodies = []
    for section, frames in by_section.items():
        corners, faces = _prism(_profile(section, skeleton.bay), stations)
        offsets = np.tile(corners @ structure.frames.axes[frames, 1:], (1, stations, 1))
        anchors = np.repeat(skeleton.along[frames], len(corners), axis=1)
        bodies.append(Body.copies(faces, anchors, offsets, np.array(frames)))
    return Body.joined(bodies)


def shells(structure: Structure) -> Body:
    return Body.on_anchors(structure.shells.nodes)


def floors(structure: Structure) -> Body:
    """Diaphragm links, and the plan of each rigid diaphragm that no slab or diaphragm link already shows."""
    if structure not in _floors:
        _floors[structure] = _find_floors(structure)
    return _floors[structure]


def _find_floors(structure: Structure) -> Body:
    panels = np.array([panel.nodes for panel in structure.data.panels], np.intp).reshape(-1, 4)
    faces: list[Ints] = [panels]
    for diaphragm in structure.data.diaphragms:
        if not any(np.isin(drawn[:, :3], diaphragm).all(axis=1).any() for drawn in (panels, structure.shells.nodes)):
            faces.append(_plan(structure, np.array(diaphragm)))
    return Body.on_anchors(np.vstack(faces))


def _plan(structure: Structure, nodes: Ints) -> Ints:
    """The bays that beams and walls enclose, so that an L stays an L; without such bays, the convex hull."""
    xy = structure.coordinates[:, :2]
    z = structure.coordinates[:, 2]
    arms = np.array([link[:2] for link in structure.data.rigid_links], np.intp).reshape(-1, 2)
    edges = np.vstack([structure.frames.nodes, _edges(structure.shells.nodes), arms])
    floor_level = z[nodes[0]]
    is_on_floor = np.abs(z[edges] - floor_level) <= LEVEL_TOLERANCE
    edges = edges[is_on_floor.all(axis=1)]

    # Beams may reach a wall through nodes that are not in the diaphragm themselves.
    node_count = len(z)
    neighbours = coo_array((np.ones(len(edges)), tuple(edges.T)), (node_count, node_count))
    _, piece = connected_components(neighbours, directed=False)
    nodes = np.flatnonzero(np.isin(piece, piece[nodes]))
    edges = edges[np.isin(edges[:, 0], nodes)]
    hull = shapely.MultiPoint(xy[nodes]).convex_hull
    if hull.area <= 1e-9 * hull.length**2:
        return np.zeros((0, 4), np.intp)

    lines = shapely.linestrings(xy[edges].round(6))
    network = shapely.union_all(lines)
    bays = shapely.get_parts(shapely.polygonize([network]))
    is_framed = shapely.area(bays).sum() > 0.4 * hull.area
    faces = _triangles(bays if is_framed else hull, xy[nodes])
    return np.where(faces < 0, -1, nodes[faces])


def _edges(faces: Ints) -> Ints:
    closed = np.where(faces < 0, faces[:, :1], faces)
    edges = np.stack([closed, np.roll(closed, -1, axis=1)], axis=2).reshape(-1, 2)
    return np.sort(edges[edges[:, 0] != edges[:, 1]], axis=1)


def borders(structure: Structure) -> Body:
    """The free edges and junctions of shells and floors."""
    plates = floors(structure)
    found = []
    for faces in (structure.shells.nodes, np.where(plates.cells < 0, -1, plates.anchors[plates.cells])):
        edges, uses = np.unique(_edges(faces), axis=0, return_counts=True)
        found.append(edges[uses != 2])
    return Body.on_anchors(np.vstack(found))
