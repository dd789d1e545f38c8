"""Supports, links and loads as small solids."""

import numpy as np

from ..._types import Floats, Ints
from ...fem.loads import by_case
from ...fem.structure import Structure
from .body import Body
from .skeleton import Skeleton

_SQUARE = np.array([[-1.0, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
_UP = np.array([0.0, 0, 1])
_BOX = np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [3, 2, 1, 0], [4, 5, 6, 7]])
_PYRAMID = np.array([[0, 1, 4, -1], [1, 2, 4, -1], [2, 3, 4, -1], [3, 0, 4, -1], [3, 2, 1, 0]])
_CUBE = np.vstack([_SQUARE - _UP, _SQUARE + _UP])


def _stamped(nodes: Ints, points: Floats, faces: Ints) -> Body:
    return Body.copies(faces, nodes[:, None], np.broadcast_to(points, (len(nodes), *points.shape)))


def _across(directions: Floats) -> Floats:
    """(n, 4, 3): the corners of a square normal to each unit direction."""
    first = np.cross(directions, np.eye(3)[np.abs(directions).argmin(axis=1)])
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return _SQUARE[:, :2] @ np.stack([first, np.cross(directions, first)], axis=1)


def supports(skeleton: Skeleton) -> Body:
    """A block where all six DOFs are held, and a pyramid at other supports."""
    fixed, size = skeleton.structure.fixed, 0.11 * skeleton.bay
    # What every node shares, such as the out-of-plane DOFs of a plane frame, is not a support to look at.
    shared = np.array(fixed.all(axis=0))
    shared[2] &= np.ptp(skeleton.positions[:, 2]) > 0  # A beam may well rest on all its nodes.
    own = fixed & ~shared
    clamped, partly = np.flatnonzero(fixed.all(axis=1)), np.flatnonzero(own.any(axis=1) & ~fixed.all(axis=1))
    block = _stamped(clamped, size * (_CUBE - _UP) * [1, 1, 0.3], _BOX)
    return Body.joined([block, _stamped(partly, 0.7 * size * np.vstack([_SQUARE - 1.6 * _UP, 0 * _UP]), _PYRAMID)])


def springs(skeleton: Skeleton) -> Body:
    nodes = np.unique(skeleton.structure.springs.nodes)
    return _stamped(nodes, 0.08 * skeleton.bay * (_CUBE - _UP), _BOX)


def lone_nodes(skeleton: Skeleton) -> Body:
    """A cube at each node that no member or shell shows, such as the floors of a shear building."""
    structure = skeleton.structure
    shown = np.union1d(structure.frames.nodes, structure.shells.nodes)
    size = 0.05 if len(shown) else 0.2
    # A node that only follows another, as on a wall's arm, is no part to look at unless it was given a mass.
    following = {link.node for link in structure.data.rigid_links} - {mass.node for mass in structure.data.masses}
    shown = np.union1d(shown, np.array(list(following), np.intp))
    return _stamped(np.setdiff1d(np.arange(len(structure.coordinates)), shown), size * skeleton.bay * _CUBE, _BOX)


def brace_diagonals(structure: Structure) -> Ints:
    """(n, 2): the nodes of a cross between the outermost feet and heads of each rigid brace."""
    pairs = []
    for nodes in map(np.array, structure.data.rigid_braces):
        xyz = structure.coordinates[nodes]
        along = xyz[:, np.ptp(xyz[:, :2], axis=0).argmax()]
        low = xyz[:, 2] < (xyz[:, 2].min() + xyz[:, 2].max()) / 2
        feet, heads = (nodes[row][np.argsort(along[row])] for row in (low, ~low))
        pairs += [(feet[0], heads[-1]), (feet[-1], heads[0])]
    return np.array(pairs, np.intp).reshape(-1, 2)


def links(skeleton: Skeleton) -> Body:
    """A bar between two nodes; a cube for a link of no length, and on its member for a hinge."""
    structure = skeleton.structure
    size = 0.022 * skeleton.bay
    ends = structure.links.nodes
    frame = structure.links.frame
    span = np.diff(structure.coordinates[ends], axis=1)[:, 0]
    length = np.linalg.norm(span, axis=1)
    long = length > size
    directions = span[long] / length[long, None]
    square = size * _across(directions)
    anchors = np.repeat(ends[long], 4, axis=1)
    offsets = np.tile(square, (1, 2, 1))
    bars = Body.copies(_BOX, anchors, offsets)

    at = ends[:, 0].copy()
    hinge = frame >= 0
    hinged_frames = frame[hinge]
    at_j = structure.frames.nodes[hinged_frames, 1] == at[hinge]
    station = np.where(at_j, -2, 1)
    at[hinge] = skeleton.along[hinged_frames, station]
    cubes = _stamped(at[~long], 3 * size * _CUBE, _BOX)
    return Body.joined([bars, cubes])


def _arrows(anchors: Ints, shifts: Floats, vectors: Floats, bay: float, heads: int) -> Body:
    """Arrows that end at ``shifts`` from the anchors, the longest half a bay."""
    size = np.linalg.norm(vectors, axis=1)
    length = bay * (0.12 + 0.38 * size / size.max())[:, None, None]
    square, back = _across(vectors / size[:, None]), -(vectors / size[:, None])[:, None]
    head, start = 0.08 * bay * back, shifts[:, None]
    shaft = np.hstack([0.006 * bay * square + head, 0.006 * bay * square + length * back])
    parts = [Body.copies(_BOX, anchors[:, None], start + shaft)]
    tip = np.hstack([0.022 * bay * square + head, 0 * back])
    return Body.joined(parts + [Body.copies(_PYRAMID, anchors[:, None], start + tip + n * head) for n in range(heads)])


def loads(skeleton: Skeleton, factors: Floats) -> list[tuple[Body, str]]:
    """Arrows for each kind of applied load, with its largest value; moments have two heads. No self-weight."""
    structure = skeleton.structure
    data, xyz, frames = structure.data, structure.coordinates, structure.frames
    factor = dict(zip(data.cases, factors, strict=True))
    origin = xyz[0]  # Loads are drawn on the undeformed model, so one anchor serves them all.

    def on_frames(which: list[int], at: Floats) -> Floats:
        i, j = xyz[frames.nodes[which].T]
        return i + at[:, None] * (j - i)

    node_loads = by_case(data.node_loads, data.cases, len(xyz), 6)
    nodal = np.tensordot(factors, node_loads, 1)
    points = data.point_loads
    loaded_frames = [p.frame for p in points]
    fractions = np.array([p.at for p in points])
    places = np.vstack([xyz, on_frames(loaded_frames, fractions)])
    point_forces = (factor[p.case] * np.array(p.values) for p in points)
    forces = np.vstack([nodal, *point_forces])

    # Line loads are added up at fixed stations, so that loads which overlap show as their sum.
    at = np.arange(1, 5) / 5
    line_places: list[Floats] = [np.zeros((0, 3))]
    line_values: list[Floats] = [np.zeros((0, 3))]
    by_frame: dict[int, list] = {}
    for load in data.line_loads:
        if factor[load.case]:
            by_frame.setdefault(load.frame, []).append(load)
    for frame, acting in by_frame.items():
        ends = [x for w in acting for x in (w.start + 1e-9, w.end - 1e-9)]
        x = np.unique(np.concatenate([at, ends]))
        total = np.zeros((len(x), 3))
        for w in acting:
            t = ((x - w.start) / (w.end - w.start))[:, None]
            intensity = (1 - t) * w.first + t * w.last
            is_loaded = (t >= 0) & (t <= 1)
            total += factor[w.case] * intensity * is_loaded
        line_places.append(on_frames([frame], x))
        line_values.append(total)

    area_loads = by_case(data.area_loads, data.cases, len(structure.shells), 3)
    area = np.tensordot(factors, area_loads, 1)
    shell_diagonals = structure.shells.nodes[:, [0, 2]]
    shell_middles = xyz[shell_diagonals].mean(axis=1)
    kinds = (
        (places, forces[:, :3], "kN", 1),
        (places, forces[:, 3:], "kN·m", 2),
        (np.vstack(line_places), np.vstack(line_values), "kN/m", 1),
        (shell_middles, area, "kPa", 1),
    )
    drawn = []
    for where, vectors, unit, heads in kinds:
        size = np.linalg.norm(vectors, axis=1)
        some = size > 0
        if some.any():
            is_force = heads == 1 and unit == "kN"
            bay = skeleton.bay * (1.6 if is_force else 0.7)
            anchors = np.zeros(some.sum(), np.intp)
            body = _arrows(anchors, where[some] - origin, vectors[some], bay, heads)
            drawn.append((body, f"{size.max():.4g} {unit}"))
    return drawn
