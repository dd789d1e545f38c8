"""The walk down each column and wall, from a floor to the next place that holds it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...._types import Bools, Floats, Ints
from ....elements.base import node_dofs, rigid_transfer
from ...constraints import RIGID_LINK
from ...data import LEVEL_TOLERANCE
from ...frozen import Frozen
from ..declared import PIER
from ..labels import largest, marked, matches, spread
from ..thresholds import BEARING, MESH_LINE
from .graph import BAR, FRAME, LINK, WALL, Graph

_RX, _RY, _RZ = 3, 4, 5
_SAME_SLOPE = 1e-9


class _Runs(NamedTuple):
    """Stretches of the walk."""

    start: Ints  # the floor's node that the walk left
    head: Ints
    foot: Ints
    edge: Ints  # the first one under the head

    def where(self, kept: Bools | Ints) -> _Runs:
        return _Runs(*(values[kept] for values in self))

    def distinct(self, size: int) -> _Runs:
        order = np.argsort(self.edge, kind="stable")  # Frames come first, and give a run its name.
        keys = (self.start * size + self.head) * size + self.foot
        return self.where(order[np.unique(keys[order], return_index=True)[1]])


def _joined(runs: list[_Runs]) -> _Runs:
    return _Runs(*map(np.concatenate, zip(*runs, strict=True)))


@dataclass(frozen=True, eq=False)
class Columns:
    """A row for each column, each line of a meshed wall and each end of a frame wall."""

    floor: Ints  # the one it carries
    head: Ints  # nodes
    foot: Ints
    arms: Floats  # (columns, 2, 3): from the head and from the foot to where the drift is read
    heights: Floats
    frame: Ints  # its top piece; -1 for shells and links
    weights: Floats  # in the mean drift of its floor
    isolated: Bools  # (floors,): whether its "columns" are only bearings
    rests: Ints  # (walks, 2): a floor, and the floor that one of its columns comes down on; -1 for the ground

    def __len__(self) -> int:
        return len(self.floor)

    def drift(self, size: int) -> sparse.csr_array:
        """(2·columns, all DOFs): the head's motion along X and Y, less the foot's."""
        in_plan = rigid_transfer(self.arms.reshape(-1, 3))[:, :2]
        factors = in_plan.reshape(-1, 2, 2, 6).copy()  # (columns, head and foot, X and Y, DOFs)
        factors[:, 1] *= -1
        column, end, axis, dof = np.nonzero(factors)
        dofs_of_ends = node_dofs(np.column_stack([self.head, self.foot]))
        places = 2 * column + axis, dofs_of_ends[column, 6 * end + dof]
        return sparse.csr_array((factors[column, end, axis, dof], places), (2 * len(self), size))


def find_columns(structure: Frozen, graph: Graph, floor_of: Ints, ground: Bools, elevations: Floats) -> Columns:
    count = len(elevations)
    runs, walks = _walks_from_floors(graph, floor_of, ground, count)
    rests = floor_of[np.column_stack([walks.start, walks.foot])]

    # The walks of a floor that pass bearings are in pieces. Unless one of those is a real column, they count whole.
    has_columns = marked(count, floor_of[runs.start[_is_real(runs, graph, floor_of, ground)]])
    isolated = marked(count, floor_of[walks.start]) & ~has_columns
    columns = runs.where(has_columns[floor_of[runs.start]])
    bearings = walks.where(isolated[floor_of[walks.start]])
    runs = _joined([columns, bearings])

    # A frame wall has one more row for each of its ends, which weighs nothing in the mean.
    walls, offsets = _wall_ends(structure, runs.head, graph.declared_as(PIER)[runs.edge])
    rows = _joined([runs, runs.where(walls)])
    wall_ends = slice(len(runs.head), None)
    kind = graph.kind[rows.edge]
    weights = np.where(kind == WALL, MESH_LINE, 1.0)
    weights[wall_ends] = 0

    ends = np.column_stack([rows.head, rows.foot])
    arms = np.zeros((len(ends), 2, 3))
    arms[wall_ends, :, :2] = offsets[:, None]
    arms[:, :, 2] = _lifts(structure, graph, floor_of, elevations)[ends]
    top, bottom = (graph.xyz[ends, 2] + arms[:, :, 2]).T
    return Columns(
        floor=floor_of[rows.start],
        head=rows.head,
        foot=rows.foot,
        arms=arms,
        heights=top - bottom,
        frame=np.where((kind == FRAME) | (kind == BAR), graph.source[rows.edge], -1),
        weights=weights,
        isolated=isolated,
        rests=rests,
    )


def _is_real(runs: _Runs, graph: Graph, floor_of: Ints, ground: Bools) -> Bools:
    """The runs that pass no bearing, or are too high to be a mere pedestal of one."""
    is_held = (floor_of >= 0) | ground
    is_whole = (runs.head == runs.start) & is_held[runs.foot]
    heights = graph.xyz[runs.head, 2] - graph.xyz[runs.foot, 2]
    return is_whole | (heights >= BEARING)


def _walks_from_floors(graph: Graph, floor_of: Ints, ground: Bools, count: int) -> tuple[_Runs, _Runs]:
    """Down columns and walls. A floor that has none stands on whatever slopes down from it."""
    on_floor = floor_of >= 0
    runs, walks = _walk(graph, graph.descends, floor_of, ground, starts=on_floor, dead_ends=False)
    stands = marked(count + 1, floor_of[walks.start])
    on_bare_floor = on_floor & ~stands[floor_of]
    if not on_bare_floor.any():
        return runs, walks
    slopes_down = graph.sloping & (graph.steepness > 0)
    usable = (graph.descends | slopes_down) & ~graph.joins
    more_runs, more_walks = _walk(graph, usable, floor_of, ground, starts=on_bare_floor, dead_ends=True)
    return _joined([runs, more_runs]), _joined([walks, more_walks])


def _ways_down(graph: Graph, usable: Bools) -> tuple[Ints, Ints]:
    """The steepest edges under each place, after those places. A place is a node, or ``len(graph)`` plus a joint."""
    size = len(graph)
    edges = np.flatnonzero(usable)
    heads = graph.ends[edges, 0]
    places = np.concatenate([heads, size + graph.joint[heads]])
    edges = np.tile(edges, 2)
    steepness = graph.steepness[edges]
    is_steepest = steepness >= largest(2 * size, places, steepness)[places] - _SAME_SLOPE
    return places[is_steepest], edges[is_steepest]


def _walk(
    graph: Graph, usable: Bools, floor_of: Ints, ground: Bools, starts: Bools, dead_ends: bool
) -> tuple[_Runs, _Runs]:
    """Down the steepest edges, all of them where they tie: the runs between bearings, and the whole walks."""
    size = len(graph)
    is_held = (floor_of >= 0) | ground
    places, edges = _ways_down(graph, usable)
    # A node with no edge of its own goes on from the rest of its joint.
    has_own_edge = marked(2 * size, places)[:size]
    place_of = np.where(has_own_edge, np.arange(size), size + graph.joint)

    nodes = np.flatnonzero(starts & has_own_edge)
    walking = _Runs(start=nodes, head=nodes, foot=nodes, edge=np.full(len(nodes), -1))
    none = walking.where(nodes[:0])
    runs, walks = [none], [none]
    for _ in range(size):
        if not len(walking.start):
            break
        walker, way = matches(places, place_of[walking.foot])
        if dead_ends:
            stuck = walking.where(~marked(len(walking.start), walker))
            runs.append(stuck)
            walks.append(stuck)

        # One step down. A bearing ends a run, and the next starts under it.
        walking = walking.where(walker)
        edge = edges[way]
        foot = graph.ends[edge, 1]
        at_bearing = graph.bearing[edge]
        runs.append(walking.where(at_bearing))
        head = np.where(at_bearing, foot, walking.head)
        first_edge = np.where(walking.head == walking.foot, edge, walking.edge)
        walking = _Runs(start=walking.start, head=head, foot=foot, edge=first_edge).distinct(size)

        has_arrived = is_held[walking.foot]
        arrived = walking.where(has_arrived)
        runs.append(arrived)
        walks.append(arrived)
        walking = walking.where(~has_arrived)

    found = _joined(runs)
    has_height = graph.xyz[found.head, 2] - graph.xyz[found.foot, 2] > LEVEL_TOLERANCE
    found = found.where(has_height & (floor_of[found.start] != floor_of[found.foot]))
    whole = _joined(walks)
    whole = whole.where(floor_of[whole.start] != floor_of[whole.foot])
    return found.distinct(size), whole._replace(head=whole.start)


def _rigid_pairs(structure: Frozen, dof: int) -> Ints:
    """(links, 2): the ends of the rigid links that hold this DOF."""
    equations = structure.equations
    return equations.ends[(equations.kind == RIGID_LINK) & (equations.followers % 6 == dof)]


def _lifts(structure: Frozen, graph: Graph, floor_of: Ints, elevations: Floats) -> Floats:
    """(nodes,): from a face of a rigid joint to its floor, so that offsets give the drift that rigid ends give."""
    rise = np.append(elevations, np.inf)[floor_of] - graph.xyz[:, 2]
    is_rigid = marked(len(graph), _rigid_pairs(structure, _RX)) | marked(len(graph), _rigid_pairs(structure, _RY))
    is_face = np.where(rise > 0, ~graph.feet, ~graph.heads)  # A column that passes the level has no face there.
    joint_is_level = spread(graph.joint, np.abs(rise) <= LEVEL_TOLERANCE)
    return np.where(is_rigid & is_face & joint_is_level, rise, 0)


def _wall_ends(structure: Frozen, heads: Ints, is_wall: Bools) -> tuple[Ints, Floats]:
    """The columns that are frame walls, once for each rigid arm, and that arm in plan."""
    walls = np.flatnonzero(is_wall)
    if not len(walls):
        return walls, np.zeros((0, 2))
    pairs = _rigid_pairs(structure, _RZ)
    wall, arm = matches(pairs[:, 0], heads[walls])
    return walls[wall], structure.coordinates[pairs[arm, 1], :2] - structure.coordinates[pairs[arm, 0], :2]


def free_lengths(structure: Frozen, graph: Graph, held: Bools) -> Floats:
    """(frames,): along each column between the ``held`` nodes, or to its free end. Other frames keep their own."""
    edges = np.flatnonzero(graph.upright & ~graph.bearing & (graph.kind != WALL) & (graph.kind != LINK))
    head, foot = graph.joint[graph.ends[edges]].T
    length = graph.length[edges]
    stops = marked(len(graph), graph.joint[held])
    below = _length_onward(head, foot, length, stops)
    above = _length_onward(foot, head, length, stops)
    total = length + below + above

    source = graph.source[edges]
    is_frame = np.isin(graph.kind[edges], (FRAME, BAR)) & (source >= 0)
    lengths = structure.frames.length.copy()
    lengths[source[is_frame]] = total[is_frame]
    return lengths


def _length_onward(near: Ints, far: Ints, length: Floats, stops: Bools) -> Floats:
    """For each edge, the longest way on from its ``far`` joint to one of the ``stops``."""
    onward: Floats = np.zeros(len(stops))
    for _ in range(len(length)):
        longer = largest(len(stops), near, length + onward[far], empty=0) * ~stops
        if np.array_equal(longer, onward):
            break
        onward = longer
    return onward[far]
