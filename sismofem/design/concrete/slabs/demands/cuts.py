"""Rigid and braced floors as deep beams in their own plane.

Equilibrium gives the forces across any cut through a floor, though not how they spread along it.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from ....._types import Floats, Ints
from .....fem.results.states import States
from ....basis.job import Job
from .floors import LEVER, Floor, Tilting
from .loading import Factors

_NARROWEST = 0.5  # m: a cut through less than this is at a corner
_BESIDE = 0.006  # m, from a line of nodes to the cuts beside it


class InPlane(NamedTuple):
    """By combination. The earthquake has the overstrength of steel, but in ``flow_on_concrete``."""

    flow: Floats  # kN/m of shear
    flow_on_concrete: Floats
    chords: Floats  # then by the axis that they run along
    walls: dict[str, Floats]  # then along each axis: what passes between the floor and each wall


def in_plane_forces(job: Job, floors: list[Floor]) -> dict[int, InPlane]:
    """Of those that have a diaphragm, by their number."""
    rigid = [(floor, floor.diaphragm) for floor in floors if floor.diaphragm is not None]
    if not rigid:
        return {}
    cuts = [_cuts(job, floor, own.nodes, axis) for floor, own in rigid for axis in range(2)]
    walls = [_to_wall(job, nodes) for _, own in rigid for nodes in own.walls.values()]
    sizes = _sizes(job, cuts, walls)
    across_cuts, into_walls = iter(sizes[: len(cuts)]), iter(sizes[len(cuts) :])

    found = {}
    for floor, own in rigid:
        by_axis = [next(across_cuts), next(across_cuts)]
        ties = {name: next(into_walls).on_steel for name in own.walls}
        found[floor.number] = _of_floor(job, floor, by_axis, ties)
    return found


class _Sizes(NamedTuple):
    """(combinations, rows), with the overstrength of each material."""

    on_steel: Floats
    on_concrete: Floats


def _sizes(job: Job, cuts: list[sparse.csr_array], walls: list[sparse.csr_array]) -> list[_Sizes]:
    """Of the rows of each, in order."""
    on_cuts = sparse.vstack(cuts).tocsr()
    on_walls = sparse.vstack([on_cuts[:0], *walls]).tocsr()

    def quantity(states: States) -> Floats:
        forces = _on_floors(job, states)
        # The floor's own mass is lumped on the walls too, and its inertia must still reach them.
        with_inertia = forces - states.loads
        return np.vstack([on_cuts @ forces.T, on_walls @ with_inertia.T]).T

    signed, peak = job.forces.evaluate(quantity)
    factors = Factors.of_floors(job)
    on_steel = np.abs(signed) + factors.ties * peak
    on_concrete = np.abs(signed) + factors.brittle * peak
    ends = np.cumsum([0, *(rows.shape[0] for rows in cuts + walls)])
    return [_Sizes(on_steel[:, start:end], on_concrete[:, start:end]) for start, end in pairwise(ends)]


def _of_floor(job: Job, floor: Floor, by_axis: list[_Sizes], ties: dict[str, Floats]) -> InPlane:
    """The worst cut, with what the tilt of the columns adds in the persistent combinations."""
    persistent = ~job.forces.seismic
    tilting = Tilting.of(floor.tilt_force, floor.sizes)
    flow_by_tilt = persistent * tilting.flow.max()
    chords_by_tilt = np.outer(persistent, tilting.moment / (LEVER * floor.sizes[::-1]))

    on_steel = np.array([_worst_cut(each.on_steel) for each in by_axis])
    on_concrete = np.array([_worst_cut(each.on_concrete) for each in by_axis])
    return InPlane(
        flow=on_steel[..., 0].max(axis=0) + flow_by_tilt,
        flow_on_concrete=on_concrete[..., 0].max(axis=0) + flow_by_tilt,
        chords=on_steel[..., 1:].max(axis=2).T + chords_by_tilt,
        walls=ties,
    )


def _worst_cut(sizes: Floats) -> Floats:
    """(combinations, 3): the shear a metre, and both chords."""
    return sizes.reshape(len(sizes), -1, 3).max(axis=1, initial=0)


def _on_floors(job: Job, states: States) -> Floats:
    """(states, all degrees of freedom): what the nodes put on the floors."""
    structure, diaphragms = job.structure, job.anatomy.slabs.diaphragms
    forces = np.zeros(states.u.shape)
    if len(diaphragms.equations):
        forces += states.constraint_forces[:, diaphragms.equations] @ structure.equations.C[diaphragms.equations]
    if len(diaphragms.panels):
        panels = next(kind for kind in structure.kinds if kind.key == "panels")
        dofs = panels.dofs[diaphragms.panels]
        np.add.at(forces.T, dofs, panels.stiffness(diaphragms.panels) @ states.u.T[dofs])
    return forces


def _rows(job: Job, nodes: Ints, weights: Floats) -> sparse.csr_array:
    """From ``weights`` (rows, nodes, 3) on the forces along the building's two axes, and on Mz."""
    weights = np.concatenate([weights[..., :2] @ job.anatomy.plan.axes, weights[..., 2:]], axis=-1)
    row, node, force = np.nonzero(weights)
    dofs = 6 * nodes[node] + np.array([0, 1, 5])[force]
    return sparse.csr_array((weights[row, node, force], (row, dofs)), (len(weights), job.structure.size))


def _to_wall(job: Job, nodes: Ints) -> sparse.csr_array:
    return _rows(job, nodes, np.eye(2, 3)[:, None].repeat(len(nodes), axis=1))


def _cuts(job: Job, floor: Floor, nodes: Ints, axis: int) -> sparse.csr_array:
    """Three rows for each cut across an axis, beside each line of nodes: the shear a metre, and both chords."""
    along = np.eye(2)[axis]
    across = np.array([-along[1], along[0]])
    places = job.anatomy.xyz[nodes, :2] @ job.anatomy.plan.axes.T
    x, y = places @ along, places @ across

    # What a unit force along, a unit force across and a unit Mz are, as weights.
    pull = np.append(along, 0)
    push = np.append(across, 0)
    turn = np.array([0, 0, 1])
    weights = []
    for cut in _sections(floor, _beside_lines(x), along, across):
        moment = np.outer(x - cut.at, push) - np.outer(y - cut.middle, pull) + turn
        by_moment = moment / (LEVER * cut.width)
        flow = np.tile(push / (LEVER * cut.length), (len(x), 1))
        is_behind = (x < cut.at)[:, None]
        weights += [is_behind * each for each in (flow, by_moment + pull / 2, by_moment - pull / 2)]
    return _rows(job, nodes, np.reshape(weights, (-1, len(x), 3)))


class _Section(NamedTuple):
    at: float
    middle: float
    width: float  # from edge to edge
    length: float  # less the holes


def _beside_lines(places: Floats) -> Floats:
    """Both ends of each gap between lines of nodes."""
    ordered = np.sort(places)
    before, after = ordered[:-1], ordered[1:]
    is_gap = after - before > 2 * _BESIDE
    return np.concatenate([before[is_gap] + _BESIDE, after[is_gap] - _BESIDE])


def _sections(floor: Floor, places: Floats, along: Floats, across: Floats) -> Iterator[_Section]:
    corners = np.reshape(floor.shape.bounds, (2, 2))
    past_edges = np.sort(corners @ across) + np.array([-1.0, 1.0])
    lines = places[:, None, None] * along + np.outer(past_edges, across)
    sections = shapely.intersection(shapely.linestrings(lines), floor.shape)
    edges = shapely.bounds(sections).reshape(-1, 2, 2) @ across
    for at, (first, last), length in zip(places, edges, shapely.length(sections), strict=True):
        if length > _NARROWEST:
            yield _Section(at=at, middle=(first + last) / 2, width=abs(last - first), length=length)
