"""The axial force of beams in a rigid floor, which the analysis reads as zero.

What the columns, walls and braces on a line of beams take from the floor is known. The floor is taken to deliver its
sum evenly along the line, and the beams to carry the difference. A tie between two thrusts so gets all of them.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse

from ....._types import Floats, Ints
from .....codes.en1998_1.diaphragms import overstrength
from .....fem.cautions import axially_locked
from ..members.spans import Spans
from .stations import N, StationForces, Stations

_BESIDE = 0.3  # m: a node this near a line is on it
_OFF_ROUND = 1.23e-4  # keeps round coordinates away from the borders at which they are rounded


def with_hidden_axial_force(loading: StationForces, stations: Stations) -> StationForces:
    job = stations.spans.job
    is_locked = np.isin(stations.frames, axially_locked(job.structure, job.anatomy.wiring.run_ends))
    locked = np.flatnonzero(is_locked & ~stations.spans.embedded[stations.row])
    if not len(locked):
        return loading
    gauge = _gauge(stations, locked)
    signed, peak = job.forces.evaluate(lambda states: (gauge @ states.unbalanced.T).T)
    middle, spread = loading.middle.copy(), loading.spread.copy()
    middle[..., N] += signed[:, stations.slots]
    spread[..., N] += peak[:, stations.slots] * (overstrength(job.q, brittle=False) if job.settings.ductile else 1)
    return loading._replace(middle=middle, spread=spread)


def _by_line(stations: Stations, locked: Ints) -> dict[tuple[float, ...], list[int]]:
    """The stations of each straight line of beams, by its floor, its direction and its place."""
    keys = _line_of_each(stations.spans)
    rows = stations.row.tolist()
    lines: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for station in locked.tolist():
        lines[keys[rows[station]]].append(station)
    return lines


def _line_of_each(beams: Spans) -> list[tuple[float, ...]]:
    floor = beams.job.anatomy.layout.floor_of[beams.ends].max(axis=1)
    along = beams.axes[:, 0]
    starts = beams.points[:, 0]
    offsets = np.cross(starts - starts[0], along)
    direction = np.round(along + _OFF_ROUND, 3)
    place = np.round(offsets + _OFF_ROUND, 2)
    return list(map(tuple, np.column_stack([floor, direction, place]).tolist()))


def _gauge(stations: Stations, locked: Ints) -> sparse.csr_array:
    """(stations, all DOFs): the tension, from the forces that the constraints exert on the nodes."""
    structure = stations.spans.job.structure
    anchored = np.flatnonzero(structure.fixed[:, :2].all(axis=1))
    tied = np.setdiff1d(structure.constraints.nodes, anchored)
    rows, columns = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    values: list[Floats] = [np.zeros(0)]
    floor_of_tied = stations.spans.job.anatomy.layout.floor_of[tied]
    for (floor, *_), line in _by_line(stations, locked).items():
        on_floor = tied[(floor_of_tied == floor) | (floor_of_tied < 0)]
        nodes, weights = _weights(stations, line, on_floor)
        dofs = 6 * nodes[:, None] + np.arange(2)
        rows.append(np.repeat(line, dofs.size))
        columns.append(np.tile(dofs.ravel(), len(line)))
        values.append(weights.ravel())
    places = np.concatenate(rows), np.concatenate(columns)
    return sparse.csr_array((np.concatenate(values), places), (len(stations.frames), structure.size))


def _weights(stations: Stations, line: list[int], tied: Ints) -> tuple[Ints, Floats]:
    """The tied nodes on a line, and (stations, nodes, X and Y): the tension that a unit force on each gives."""
    beams = stations.spans
    first = stations.row[line[0]]
    origin = beams.points[first, 0]
    along = beams.axes[first, 0]

    offsets = beams.job.anatomy.xyz[tied] - origin
    distances = offsets @ along
    aside = np.linalg.norm(offsets - np.outer(distances, along), axis=1)
    is_on_it = aside < _BESIDE - 1e-6
    of_nodes = distances[is_on_it]
    if len(of_nodes) < 2 or np.ptp(of_nodes) < 1e-6:
        return tied[:0], np.zeros(0)

    of_stations, inside = _places(stations, line, origin, along)
    is_behind = of_nodes < inside[:, None]
    delivered = np.clip((of_stations - of_nodes.min()) / np.ptp(of_nodes), 0, 1)
    tension = is_behind - delivered[:, None]
    return tied[is_on_it], tension[..., None] * along[:2]


def _places(stations: Stations, line: list[int], origin: Floats, along: Floats) -> tuple[Floats, Floats]:
    """Of stations along a line, and the same moved just inside their pieces, where one at an end is read."""
    beams = stations.spans
    starts = beams.points[stations.row[line], 0]
    places = (starts - origin) @ along + stations.distances[line]
    nodes = beams.job.structure.frames.nodes[stations.frames[line]]
    middles = beams.job.anatomy.xyz[nodes].mean(axis=1)
    to_middles = (middles - origin) @ along - places
    return places, places + 1e-3 * to_middles
