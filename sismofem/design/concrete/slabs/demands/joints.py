"""The forces that cross each control perimeter, and the stresses that they give, EN 1992-1-1 6.4.3 and 6.4.4(2)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from ....._types import Bools, Floats
from .....codes.en1992 import punching
from .....fem.anatomy.slabs.slab import RAFT, Slab
from .....fem.results.states import States
from .controls import Control, Controls, Shape
from .loading import Factors, SlabLoads
from .shells import ShellDemands

_RAFT_DISTANCES = (2.0, 1.5, 1.0, 0.5)  # in effective depths
# What is measured at each: V, its first moments along the control's axes, and those at the four sides of its face.
_ROWS = 7
_TO_SIDES = np.eye(2).repeat(2, axis=0)
_SIDES = np.array([1.0, -1.0])  # from the side where an axis ends, and from where it starts


class Stress(NamedTuple):
    """(cases, controls), on the perimeter that governs. That is u1, but on a raft it may lie nearer."""

    shear: Floats  # less the soil's pressure within it
    moments: Floats  # then by the control's axis
    moment_factors: Floats  # the same
    beta_shear: Floats  # β·VEd
    perimeter: Floats
    distance: Floats
    value: Floats  # vEd·a/(2·d), to set against vRd,c


class Joints(NamedTuple):
    """Of one slab. The cases are the combinations with the top in tension, and then those with the bottom."""

    controls: list[Control]
    shape: Shape  # with an array for each field
    names: list[str]  # of the cases
    seismic: Bools
    acts: Bools  # (cases, controls): the shear can act in that sense
    stress: Stress
    at_face: Floats  # β·VEd, with no relief from the soil
    swayed: Floats  # vEd under the real drift
    face_moments: Floats  # (combinations, controls, slab's axes, 2 sides, 2 faces): what the slab hands over there


def joints_of(
    slabs: Sequence[Slab],
    depths: Sequence[tuple[float, ...]],
    demands: Sequence[ShellDemands],
    loading: SlabLoads,
    factors: Factors,
) -> list[Joints | None]:
    """For slabs with these effective depths, by build. None where a slab has no control perimeter."""
    controls = [list(Controls(slab, own)) for slab, own in zip(slabs, depths, strict=True)]
    if not any(controls):
        return [None] * len(slabs)
    signed, peak = loading.evaluate(_Gauge(slabs, controls))
    found: list[Joints | None] = []
    start = 0
    for slab, own, demand in zip(slabs, controls, demands, strict=True):
        rows = slice(start, start + len(own))
        start += len(own)
        soil = _soil_pressure(slab, own, demand) if slab.kind == RAFT and own else None
        found.append(_joints(own, signed[:, rows], peak[:, rows], soil, loading, factors) if own else None)
    return found


class _Gauge:
    """As a quantity, (states, controls, _ROWS): what the supports put on the slab, upwards."""

    def __init__(self, slabs: Sequence[Slab], controls: Sequence[list[Control]]) -> None:
        structure = slabs[0].structure
        on_shells, on_soil = [], []
        for slab, own in zip(slabs, controls, strict=True):
            if own:
                on_nodes = _on_nodes(slab, own, len(structure.coordinates))
                on_shells.append(on_nodes @ _to_nodes(slab))
                on_soil.append(on_nodes @ _soil_shares(slab))
        from_shells = sparse.vstack(on_shells).tocsc()
        self._shells = np.unique(np.flatnonzero(np.diff(from_shells.indptr)) // 24)
        self._from_shells = from_shells[:, (24 * self._shells[:, None] + np.arange(24)).ravel()].tocsr()
        self._from_soil = sparse.vstack(on_soil).tocsr()

    def __call__(self, states: States) -> Floats:
        total = self._from_shells @ states._on_shells(self._shells).reshape(len(states), -1).T
        if self._from_soil.nnz:  # The springs under a column are not the column.
            total -= self._from_soil @ states.reactions.reshape(len(states), -1).T
        return total.T.reshape(len(states), -1, _ROWS)


def _on_nodes(slab: Slab, controls: list[Control], size: int) -> sparse.csr_array:
    """From the six forces on every node to the rows of each control."""
    counts = [len(control.nodes) for control in controls]
    owner = np.repeat(np.arange(len(controls)), counts)
    nodes = np.concatenate([control.nodes for control in controls])
    weights = np.concatenate([control.weights for control in controls])
    directions, origins = map(np.array, zip(*map(_moments_of, controls), strict=True))
    arms = np.einsum("nrk,nk->nr", directions[owner], slab.places(nodes)) - origins[owner]

    normal = slab.axes[2]
    turns = np.cross(directions @ slab.axes[:2], normal)
    rows = np.zeros((len(nodes), _ROWS, 6))
    rows[:, 0, :3] = normal
    rows[:, 1:, :3] = arms[..., None] * normal
    rows[:, 1:, 3:] = turns[owner]

    node, row, dof = np.nonzero(rows)
    values = weights[node] * rows[node, row, dof]
    of_control = _ROWS * owner[node] + row
    of_node = 6 * nodes[node] + dof
    return sparse.csr_array((values, (of_control, of_node)), (_ROWS * len(controls), 6 * size))


def _moments_of(control: Control) -> tuple[Floats, list[float]]:
    """For each first moment: the direction in the slab that it is along, and the place there that it is about."""
    left, bottom, right, top = control.face.bounds
    directions = np.vstack([control.axes, _TO_SIDES])
    return directions, [*control.axes @ control.point, right, left, top, bottom]


def _to_nodes(slab: Slab) -> sparse.csr_array:
    """From the forces on the corners of all shells to those of this slab's, on each node."""
    structure = slab.structure
    corners = structure.shells.nodes[slab.shells]
    shell, corner = np.nonzero(corners >= 0)
    rows = 6 * corners[shell, corner, None] + np.arange(6)
    columns = 6 * (4 * slab.shells[shell] + corner)[:, None] + np.arange(6)
    shape = (structure.fixed.size, 24 * len(structure.shells))
    return sparse.csr_array((np.ones(rows.size), (rows.ravel(), columns.ravel())), shape)


def _soil_shares(slab: Slab) -> sparse.csr_array:
    """From all reactions to the vertical ones of the soil under a raft."""
    size = slab.structure.fixed.size
    if slab.kind != RAFT:
        return sparse.csr_array((size, size))
    vertical = 6 * slab.nodes + 2
    shares = slab.bedding.pressure_per_reaction * slab.bedding.areas
    return sparse.csr_array((shares, (vertical, vertical)), (size, size))


def _soil_pressure(raft: Slab, controls: list[Control], demands: ShellDemands) -> Floats:
    """(combinations, controls): the least net pressure upwards, as a mean over the shells within u1."""
    faces = [control.face for control in controls]
    reach = [punching.BASIC_DISTANCE * control.shape.d for control in controls]
    control, shell = shapely.STRtree(shapely.polygons(raft.corners)).query(faces, "dwithin", reach)
    areas = np.zeros((len(raft.shells), len(controls)))
    areas[shell, control] = raft.areas[shell]
    return np.maximum(-demands.pressure @ areas / areas.sum(axis=0), 0)


def _joints(
    controls: list[Control], signed: Floats, peak: Floats, soil: Floats | None, loading: SlabLoads, factors: Factors
) -> Joints:
    shape = Shape(*map(np.array, zip(*(control.shape for control in controls), strict=True)))  # type: ignore[arg-type]

    def forces(factor: float) -> tuple[Floats, Floats]:
        upward, swing = signed[..., 0], factor * peak[..., 0]
        moments = np.abs(signed[..., 1:3]) + factor * peak[..., 1:3]
        return np.vstack([swing + upward, swing - upward]), np.vstack([moments, moments])

    shear, moments = forces(factors.brittle)
    stress = on_u1 = stress_on(shape, shear, moments, punching.BASIC_DISTANCE)
    if soil is not None:
        areas = shapely.area([control.face for control in controls])
        stress = _on_a_raft(shape, shear, moments, np.vstack([np.zeros(soil.shape), soil]), areas)
    sways = factors.drift > factors.brittle
    swayed = stress_on(shape, *forces(factors.drift), punching.BASIC_DISTANCE) if sways else stress

    # The top is in tension at a side if the supporting force acts beyond that side.
    at_sides = signed[..., 3:].reshape(*signed.shape[:2], 2, 2) * _SIDES
    swing = factors.bending * peak[..., 3:].reshape(at_sides.shape)
    return Joints(
        controls=controls,
        shape=shape,
        names=loading.names * 2,
        seismic=np.tile(loading.seismic, 2),
        acts=shear >= 0,
        stress=stress,
        at_face=on_u1.beta_shear,
        swayed=swayed.value,
        face_moments=np.maximum(np.stack([swing + at_sides, swing - at_sides], axis=-1), 0),
    )


def perimeter_at(shape: Shape, distance: Floats | float) -> Floats:
    """The length of the perimeter at a distance from the face, 6.4.2(7)."""
    like_u1 = shape.u1 + shape.growth * (distance - punching.BASIC_DISTANCE * shape.d)
    return np.clip(like_u1, np.minimum(shape.u0, shape.u1), np.maximum(shape.closed + 2 * np.pi * distance, shape.u0))


def stress_on(shape: Shape, shear: Floats, moments: Floats, depths: float) -> Stress:
    """On the perimeter at that many ``depths`` from the face. At a free edge β is at least u1/u1*."""
    distance = depths * shape.d
    basic = punching.BASIC_DISTANCE * shape.d
    perimeter = shape.u1 if depths == punching.BASIC_DISTANCE else perimeter_at(shape, distance)
    side = shape.closed / 4
    shrinkage = np.asarray((side + 2 * basic) / (side + 2 * distance))  # u/W falls as the perimeter's width grows.
    factors = np.asarray(shape.moment_factors) * shrinkage[..., None]
    terms = (moments * factors) ** np.asarray(shape.power)[..., None]
    shear = np.maximum(shear, 0)
    beta_shear = np.maximum(shear + terms.sum(axis=-1) ** (1 / shape.power), shape.least_beta * shear)
    return Stress(
        shear=shear,
        moments=moments,
        moment_factors=np.broadcast_to(factors, moments.shape),
        beta_shear=beta_shear,
        perimeter=np.broadcast_to(perimeter, shear.shape),
        distance=np.broadcast_to(distance, shear.shape),
        value=punching.punching_stress(beta_shear, perimeter, shape.d) * distance / basic,
    )


def _on_a_raft(shape: Shape, shear: Floats, moments: Floats, soil: Floats, face_areas: Floats) -> Stress:
    """(6.48) to (6.51): the worst of the perimeters within 2·d, each relieved by the soil inside it."""
    trials = []
    for depths in _RAFT_DISTANCES:
        distance = depths * shape.d
        area = face_areas + distance * (perimeter_at(shape, 0.0) + perimeter_at(shape, distance)) / 2
        trials.append(stress_on(shape, shear - soil * area, moments, depths))
    worst = np.argmax([trial.value for trial in trials], axis=0)
    case, control = np.indices(worst.shape)
    return Stress(*(np.array(field)[worst, case, control] for field in zip(*trials, strict=True)))
