"""Several deformed states of one structure, and every quantity that follows from them.

All quantities are linear in the states and have a leading axis with one entry a state: a load case, a mode or
an instant. That is what lets a spectrum analysis combine any of them mode by mode.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..._arrays import apply_each
from ..._types import Floats, Ints
from ...elements.base import Kind, node_dofs, rigid_transfer
from ...elements.frame.span import Spans
from ..span_mass import SpanForces
from ..structure import Structure

Selection = Sequence[int] | Ints


class States:
    def __init__(
        self,
        structure: Structure,
        u: Floats,
        loads: Floats | None = None,
        factors: Floats | None = None,
        link_forces: Floats | None = None,
        span_forces: SpanForces | None = None,
    ) -> None:
        """``u`` and the applied or inertia ``loads`` are (k, all DOFs). ``factors`` (k, cases) says which loads
        inside elements are part of them. ``link_forces`` default to those of the linear stiffness. ``span_forces``
        are those of stations on their beams; they follow from ``u`` where it includes the stations."""
        self.structure = structure
        self.u = u
        self.loads = np.zeros_like(u) if loads is None else loads
        self.factors = np.zeros((len(u), len(structure.cases))) if factors is None else factors
        self.link_deformations: Floats = u @ structure.links.B.T if len(structure.links) else u[:, :0]
        linear = structure.links.linear_forces(self.link_deformations)
        self.link_forces: Floats = linear if link_forces is None else link_forces
        self.span_forces = span_forces if structure.plain is None else structure.span_masses.forces(u)

    def __len__(self) -> int:
        return len(self.u)

    def __getitem__(self, which: slice | Selection) -> States:
        parts = self.u[which], self.loads[which], self.factors[which], self.link_forces[which]
        return States(self.structure, *parts, None if self.span_forces is None else self.span_forces[which])

    @cached_property
    def readings(self) -> dict[Any, Floats]:
        """Where gauges keep what they have read."""
        return {}

    @property
    def condensed(self) -> States:
        """The same states without the DOFs of span masses, whose inertia becomes a load on their beams."""
        return self if self.structure.plain is None else self._condensed

    @cached_property
    def _condensed(self) -> States:
        plain, forces = self.structure.plain, self.span_forces
        assert plain is not None and forces is not None
        loads = self.loads[:, : plain.size] + forces.stations.nodal_loads(forces.values)
        return States(plain, self.u[:, : plain.size], loads, self.factors, self.link_forces, forces)

    def by_node(self, values: Floats) -> Floats:
        """(k, nodes, 6) from (k, all DOFs)."""
        return values[:, : self.structure.fixed.size].reshape(len(values), len(self.structure.fixed), 6)

    @property
    def displacements(self) -> Floats:
        return self.by_node(self.u)

    def displacements_of(self, nodes: Ints) -> Floats:
        return self.displacements[:, nodes]

    @cached_property
    def unbalanced(self) -> Floats:
        """(k, all DOFs): the elements' resistance less the loads, which supports and constraints must supply."""
        structure = self.structure
        return (structure.K_elements @ self.u.T).T + self.link_forces @ structure.links.B - self.loads

    @cached_property
    def _supplied(self) -> Floats:
        return self.structure.supplied(self.unbalanced)

    @cached_property
    def constraint_forces(self) -> Floats:
        """(k, equations). Each exerts minus its force times its row of ``structure.equations.C`` on the nodes."""
        return self.structure.multipliers.forces(self._supplied)

    @cached_property
    def reactions(self) -> Floats:
        """(k, nodes, 6): what supports and ground springs exert on the structure."""
        structure = self.structure
        reactions = np.zeros(self.u.shape)
        reactions[:, structure.constraints.supported] = structure.multipliers.reactions(self._supplied)
        for kind in structure.kinds:
            if kind.grounded:
                np.subtract.at(reactions.T, kind.dofs, kind.stiffness() @ self.u.T[kind.dofs])
        return self.by_node(reactions)

    def _spans(self, frames: Selection | None) -> Spans:
        members, loads = self.structure.frames, self.structure.loads.members
        factors = self.factors
        # Most states hold one case, and the loads of the others need no integrating.
        loads = loads.where(np.asarray(factors.any(axis=0))[loads.case])
        if self.span_forces is not None:
            spans, cases = self.span_forces.stations, factors.shape[1]
            loads = loads + spans.unit_loads(spans.frame, cases)
            factors = np.zeros((len(self), cases + spans.slots, len(members)))
            factors[:, :cases] = self.factors[:, :, None]
            factors[:, cases:, spans.frame] = self.span_forces.values.mT
        if frames is not None:
            which = np.asarray(frames, dtype=np.intp)
            members, loads = members.take(which), loads.take(which, len(members))
            factors = factors if factors.ndim == 2 else factors[:, :, which]
        return Spans(members, loads, self.u, factors)

    @cached_property
    def end_forces(self) -> Floats:
        """(k, frames, 2, 6): N, Vy, Vz, T, My, Mz at both ends."""
        forces = self._spans(None).nodal_forces()
        forces[:, :, :6] *= -1
        return forces.reshape(len(self), len(self.structure.frames), 2, 6)

    def frame_forces(self, at: float | Floats, frames: Selection | None = None) -> Floats:
        """(k, frames, 6) at a fraction of the length of all frames, or of the distinct ones listed."""
        ends = self.end_forces if frames is None else self.end_forces[:, frames]
        return (
            ends[:, :, int(at)] if np.ndim(at) == 0 and at in (0, 1) else self._spans(frames).forces(at, ends[:, :, 0])
        )

    def frame_displacements(self, at: float, frames: Selection | None = None) -> Floats:
        """(k, frames, 6) in global axes."""
        spans = self._spans(frames)
        local = spans.displacements(at).reshape(len(self), -1, 2, 3)
        return (local @ spans.frames.axes).reshape(len(self), -1, 6)

    @cached_property
    def shell_forces(self) -> Floats:
        """(k, shells, 8): Nx, Ny, Nxy, Mx, My, Mxy, Qx, Qy at the centres."""
        shells = self.structure.shells
        return shells.forces(self.u) if len(shells) else np.zeros((len(self), 0, 8))

    @property
    def floor_motion(self) -> Floats:
        """(k, storeys, 3): ux, uy, rz at each floor's centre of mass."""
        return (self.structure.floors.motion @ self.u.T).T.reshape(len(self), -1, 3)

    @property
    def floor_drift(self) -> Floats:
        return (self.structure.floors.drift @ self.u.T).T.reshape(len(self), -1, 3)

    def second_order(self) -> Structure:
        """The structure with the geometric stiffness of the forces in the first state."""
        axial = (self.end_forces[0, :, :, 0].sum(axis=1) + 4 * self.frame_forces(0.5)[0, :, 0]) / 6
        # Round-off must not pass for a force, which could then be found to buckle something.
        least = 1e-10 * max(np.abs(self.loads[0]).max(), np.abs(self.unbalanced[0]).max())
        carried = (np.where(np.abs(f[0]) > least, f[0], 0.0) for f in (self.link_forces, self.constraint_forces))
        return self.structure.with_axial_forces(axial, self.shell_forces[0, :, :3], *carried)

    def cut(
        self,
        nodes: Selection,
        frames: Selection = (),
        shells: Selection = (),
        links: Selection = (),
        about: Any = (0.0, 0.0, 0.0),
        others: Iterable[tuple[Kind, Ints]] = (),
        equations: Selection = (),
    ) -> Floats:
        """(k, 6): the global resultant, about a point, that the listed elements and equations exert on ``nodes``."""
        structure, total = self.structure, np.zeros((len(self), 6))
        parts: tuple[tuple[Ints, Selection, Callable[[Ints], Floats]], ...] = (
            (structure.frames.nodes, frames, self._on_frames),
            (structure.shells.nodes, shells, self._on_shells),
            (structure.links.nodes, links, self._on_links),
            *((kind.nodes, which, partial(self._on_kind, kind)) for kind, which in others),
        )
        chosen = np.zeros(len(structure.fixed) + 1, dtype=bool)  # The last stands for a missing node, -1.
        chosen[np.asarray(nodes, dtype=np.intp)] = True
        for connectivity, listed, nodal_forces in parts:
            which = np.unique(np.asarray(listed, dtype=np.intp))
            which = which[chosen[connectivity[which]].any(axis=1)]
            if len(which):
                touching = chosen[connectivity[which]]
                transfer = rigid_transfer(structure.coordinates[connectivity[which][touching]] - about)
                total -= np.tensordot(nodal_forces(which)[:, touching], transfer, 2)
        if len(equations) or (len(links) and len(structure.tilts)):
            total -= self._on_constraints(np.unique(np.asarray(nodes, dtype=np.intp)), links, equations, about)
        return total

    def _on_constraints(self, nodes: Ints, links: Selection, equations: Selection, about: Any) -> Floats:
        """(k, 6): what ``nodes`` exert on the equations, and on the geometric stiffness of those and the links."""
        structure, which = self.structure, np.unique(np.asarray(equations, dtype=np.intp))
        motion = np.zeros((structure.size, 6))
        motion[node_dofs(nodes[:, None])] = rigid_transfer(structure.coordinates[nodes] - about)
        total = self.u @ (structure.tilts.matrix(links, which) @ motion)
        return (
            total + self.constraint_forces[:, which] @ (structure.equations.C[which] @ motion) if len(which) else total
        )

    def _on_frames(self, which: Ints) -> Floats:
        known = "end_forces" in vars(self)
        local = self.end_forces[:, which] * [[-1], [1]] if known else self._spans(which).nodal_forces()
        local = local.reshape(len(self), -1, 4, 3)
        return (local @ self.structure.frames.axes[which]).reshape(len(self), -1, 2, 6)

    def _on_shells(self, which: Ints) -> Floats:
        structure = self.structure
        elastic = np.empty((len(which), 24, len(self)))
        apply_each(structure.shell_stiffness(which, keep=True), structure.shells.dofs[which], self.u.T, out=elastic)
        forces = np.moveaxis(elastic, 2, 0).reshape(len(self), -1, 4, 6)
        if self.factors.any():
            forces[..., :3] -= np.tensordot(self.factors, structure.loads.on_shells[:, which], 1)
        return forces

    def _on_kind(self, kind: Kind, which: Ints) -> Floats:
        elastic = kind.stiffness(which) @ self.u.T[kind.dofs[which]]
        return np.moveaxis(elastic, 2, 0).reshape(len(self), len(which), -1, 6)

    def _on_links(self, which: Ints) -> Floats:
        links = self.structure.links
        gauge = links.gauge[which] * (links.frame[which] < 0)[:, None]  # A hinge acts through its frame.
        return (self.link_forces[:, which, None] * gauge).reshape(len(self), -1, 2, 6)
