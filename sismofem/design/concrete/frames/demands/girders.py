"""The reactions of the beams that other beams carry, which hangers must lift, EN 1992-1-1 9.2.5."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....._types import Floats, Ints
from .....fem.anatomy.labels import largest
from ..members.beam_lines import Crossings
from ..members.spans import Spans

_NEGLIGIBLE = 1.0  # kN


class Carried(NamedTuple):
    """(rows, k): the beams that each carries, in order along it. The force is zero where it carries fewer."""

    force: Floats
    combination: Ints
    distance: Floats
    width: Floats  # along the girder
    joint: Ints

    def take(self, rows: Ints) -> Carried:
        return Carried._make(values[rows] for values in self)


def carried_beams(beams: Spans, crossings: Crossings) -> Carried:
    nodes, forces = beams.nodes, beams.job.forces
    widths = largest(len(nodes.row), crossings.at, crossings.width, empty=0)
    at = np.flatnonzero((widths > 0) & ~beams.meetings.supported[nodes.node])
    reactions = np.zeros((len(forces.names), len(at)))
    if len(at):
        gauge = _pushing_down(beams, at)
        signed, peak = forces.evaluate(lambda states: (gauge @ states.end_forces.reshape(len(states), -1).T).T)
        under_gravity = signed[forces.seismic.argmax()]
        carries = (under_gravity > _NEGLIGIBLE) & _is_pushed_by_the_others(beams, at, under_gravity)
        at, reactions = at[carries], (signed + peak)[:, carries]

    row = nodes.row[at]
    rank = np.arange(len(at)) - np.searchsorted(row, row)
    shape = len(beams), rank.max(initial=0) + 1
    carried = Carried(
        force=np.zeros(shape),
        combination=np.zeros(shape, np.intp),
        distance=np.zeros(shape),
        width=np.zeros(shape),
        joint=np.full(shape, -1),
    )
    carried.force[row, rank] = reactions.max(axis=0)
    carried.combination[row, rank] = reactions.argmax(axis=0)
    carried.distance[row, rank] = nodes.distance[at]
    carried.width[row, rank] = widths[at]
    carried.joint[row, rank] = nodes.joint[at]
    return carried


def _is_pushed_by_the_others(beams: Spans, at: Ints, pushes: Floats) -> np.ndarray:
    """Some beam of the joint is held up. Otherwise they only share a load from above, such as a column's."""
    joint = beams.nodes.joint[at]
    return largest(len(beams.meetings.joint), joint, -pushes)[joint] > 0


def _pushing_down(beams: Spans, at: Ints) -> sparse.csr_array:
    """From the end forces of all frames to the downward force of each of some nodes on its own span."""
    frames = beams.job.structure.frames
    places = np.arange(12 * len(frames)).reshape(-1, 2, 6)  # by frame, end and force
    rows, columns, values = [], [], []
    for number, place in enumerate(at.tolist()):
        span = beams.spans[beams.nodes.row[place]]
        own = np.array(span.frames)
        pieces, ends = np.nonzero(frames.nodes[own] == beams.nodes.node[place])
        for frame, end in zip(own[pieces], ends, strict=True):
            upwards = frames.axes[frame, :, 2]
            rows += [number] * 3
            columns += list(places[frame, end, :3])
            values += list(-upwards if end else upwards)
    return sparse.csr_array((values, (rows, columns)), (len(at), places.size))
