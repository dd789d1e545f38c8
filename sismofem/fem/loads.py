"""The load cases of a frozen model, as arrays."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._arrays import floats
from .._checks import choice, finite, listing
from .._types import DOFS, Floats
from ..elements.base import Kind
from ..elements.frame.frames import Frames
from ..elements.frame.loads import MemberLoads
from ..elements.shell.shells import Shells
from ..errors import InputError
from ..units import g
from .data import Load, ModelData
from .elimination import Constraints


def member_loads(data: ModelData, frames: Frames, weight: Mapping[str, float]) -> MemberLoads:
    """Line and point loads, and the members' own mass times ``weight`` for each case named there."""
    number = {case: index for index, case in enumerate(data.cases)}
    no_moment = (0.0, 0.0, 0.0)
    lines = (
        (load.frame, number[load.case], load.start, load.end, *load.first, *no_moment, *load.last, *no_moment)
        for load in data.line_loads
    )
    points = (
        (load.frame, number[load.case], load.at, load.at, *load.values, *load.values) for load in data.point_loads
    )
    loads = _from_rows(lines, frames) + _from_rows(points, frames)
    for case, factor in weight.items():
        loads += _own_weight(frames, number[case], factor)
    return loads


def _from_rows(rows: Iterable[tuple[float, ...]], frames: Frames) -> MemberLoads:
    """Each has a frame, a case, two fractions of the length, and six components at each of them."""
    table = floats(rows, 16)
    frame = table[:, 0].astype(np.intp)
    length = frames.length[frame]
    return MemberLoads(
        frame=frame,
        case=table[:, 1].astype(np.intp),
        start=table[:, 2] * length,
        stop=table[:, 3] * length,
        first=table[:, 4:10],
        last=table[:, 10:],
    )


def _own_weight(frames: Frames, case: int, factor: float) -> MemberLoads:
    heavy = np.flatnonzero(frames.line_mass)
    load = np.zeros((len(heavy), 6))
    load[:, 2] = -g * factor * frames.line_mass[heavy]
    return MemberLoads(
        frame=heavy,
        case=np.full(len(heavy), case),
        start=np.zeros(len(heavy)),
        stop=frames.length[heavy],
        first=load,
        last=load,
    )


def by_case(loads: list[Load], cases: list[str], targets: int, width: int) -> Floats:
    """(cases, targets, width)."""
    number = {case: index for index, case in enumerate(cases)}
    table = floats(((number[load.case], load.target, *load.values) for load in loads), width + 2)
    total = np.zeros((len(cases), targets, width))
    np.add.at(total, tuple(table[:, :2].astype(np.intp).T), table[:, 2:])
    return total


def own_mass(kinds: Iterable[Kind], nodes: int) -> Floats:
    """(nodes,): the mass of the elements of the registered kinds."""
    mass = np.zeros(nodes)
    for kind in kinds:
        np.add.at(mass, kind.nodes, kind.lumped_mass())
    return mass


@dataclass(frozen=True, eq=False)
class Loads:
    data: ModelData
    frames: Frames
    shells: Shells
    kinds: tuple[Kind, ...]
    constraints: Constraints

    def factors(self, loading: str | Mapping[str, float]) -> Floats:
        """(cases,) from the name of a case or combination, or from factors by such names."""
        cases, combinations = self.data.cases, self.data.combinations
        factors = np.zeros(len(cases))
        for name, factor in (loading if isinstance(loading, Mapping) else {loading: 1.0}).items():
            choice("load case", name, [*cases, *combinations])
            for case, share in combinations.get(name, {name: 1.0}).items():
                factors[cases.index(case)] += share * finite(f"The factor of {name!r}", factor)
        return factors

    @cached_property
    def members(self) -> MemberLoads:
        loads = member_loads(self.data, self.frames, self.data.self_weight)
        moment = loads.first[:, 3:]
        torque = np.abs(np.sum(moment * self.frames.axes[loads.frame, 0], axis=1))
        spinning = self.frames.released[loads.frame][:, [3, 9]].all(axis=1)
        for frame in loads.frame[spinning & (torque > 1e-9 * np.abs(moment).max(axis=1))]:
            raise InputError(
                f"frame {frame} is twisted by a point load but has no torsional stiffness; hold rx at one end."
            )
        return loads

    @cached_property
    def on_shells(self) -> Floats:
        """(cases, shells, 4, 3): area loads and self-weight, as forces at the corners."""
        data, shells = self.data, self.shells
        forces = by_case(data.area_loads, data.cases, len(shells), 3)[:, :, None] * shells.nodal_areas[:, :, None]
        for case, factor in data.self_weight.items():
            forces[data.cases.index(case), :, :, 2] -= g * factor * shells.lumped_mass()
        return forces

    def _padded(self, nodal: Floats) -> Floats:
        """(cases, all DOFs) from (cases, nodes, 6)."""
        vectors = np.zeros((len(nodal), self.constraints.T.shape[0]))
        vectors[:, : 6 * nodal.shape[1]] = nodal.reshape(len(nodal), 6 * nodal.shape[1])
        return vectors

    def _on_nodes(self) -> Floats:
        """(cases, nodes, 6): all but the loads along frames."""
        data = self.data
        nodal = by_case(data.node_loads, data.cases, len(data.nodes), 6)
        corners = np.maximum(self.shells.nodes, 0).ravel()  # A triangle's missing corner has no share.
        for case, axis in np.argwhere(self.on_shells.any(axis=(1, 2))):
            nodal[case, :, axis] += np.bincount(corners, self.on_shells[case, :, :, axis].ravel(), len(data.nodes))
        for case, factor in data.self_weight.items():
            nodal[data.cases.index(case), :, 2] -= g * factor * own_mass(self.kinds, len(data.nodes))
        return nodal

    def resultants(self, about: Floats) -> Floats:
        """(cases, 6): force and moment about a point, of the loads where they were put."""
        total = self._resultants
        return np.hstack([total[:, :3], total[:, 3:] + np.cross(np.subtract(self.data.nodes[0], about), total[:, :3])])

    @cached_property
    def _resultants(self) -> Floats:
        """About the first node, which is near the loads wherever the origin is."""
        data, frames = self.data, self.frames
        if not data.cases:
            return np.zeros((0, 6))
        xyz = floats(data.nodes, 3) - data.nodes[0]
        nodal = self._on_nodes()
        nodal[:, :, 3:] += np.cross(xyz, nodal[:, :, :3])
        total = nodal.sum(axis=1)

        everywhere = np.full(len(frames), np.inf)
        points = member_loads(data, frames, data.self_weight).points(-everywhere, everywhere)
        starts = xyz[frames.nodes[points.frame, 0]]
        along = frames.axes[points.frame, 0]
        places = starts + points.x[:, None] * along
        points.load[:, 3:] += np.cross(places, points.load[:, :3])
        in_case = points.case == np.arange(len(data.cases))[:, None]
        return total + in_case @ points.load

    @cached_property
    def vectors(self) -> Floats:
        """(cases, all DOFs): every load as its equivalent nodal forces."""
        data, frames = self.data, self.frames
        vectors = self._padded(self._on_nodes())
        if len(self.members.frame):
            local = self.members.equivalent(frames, len(data.cases))
            np.add.at(vectors.T, frames.dofs, np.einsum("nji,cnj->nic", frames.rotation, local))
        return vectors

    @cached_property
    def imposed(self) -> Floats:
        """(cases, all DOFs): the motion of the supports, and of whatever is rigidly joined to them."""
        data, constraints = self.data, self.constraints
        given = self._padded(by_case(data.displacements, data.cases, len(data.nodes), 6))
        moved = given[:, constraints.supported]
        given[:, constraints.supported] = 0
        for case, dof in np.argwhere(given):
            raise InputError(
                f"Case {data.cases[case]!r} imposes {DOFS[dof % 6]} on node {dof // 6}, which is not supported "
                f'that way. Add fix({dof // 6}, "{DOFS[dof % 6]}").'
            )
        misfit = np.abs(moved @ constraints.redundant.T) > 1e-9 * (np.abs(moved) @ abs(constraints.redundant).T)
        for case, row in np.argwhere(misfit):
            nodes = np.unique(constraints.supported[constraints.redundant[[row]].indices] // 6)
            raise InputError(
                f"Case {data.cases[case]!r} moves the supports of nodes {listing(nodes)} apart, but a rigid "
                "constraint joins them. Move them together, or remove the constraint."
            )
        return moved @ constraints.from_supports.T
