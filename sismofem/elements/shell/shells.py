"""All the flat shells of a structure: triangles and quadrilaterals, membrane plus plate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast

import numpy as np

from ..._arrays import Repeats, apply_each
from ..._types import Bools, Floats, Ints
from ...errors import Note
from ..base import ALL, node_dofs
from .directional import Directional, ShellSection, plane_stress
from .forces import Outline
from .geometry import Planes, bulging_edges, mean_planes, transforms
from .joints import joint_moduli
from .shapes import N_R, N_S, QUADRILATERAL, TRIANGLE, N

Which = slice | Ints

# A quadrilateral ties its mean drilling rotation to the membrane with the full G, and the variation about
# that mean with this fraction of it: more would lock curved shells and stiffen clamped edges.
_DRILL = 0.1
_BATCH = 2048  # shells at a time when recovering forces
_KEPT_MATRICES = 10_000  # Up to this many, the last matrices that were applied are kept, at 4.6 kB a shell.
_KEPT = 60_000  # Up to this many, the operators that recover forces are kept, at 1.5 kB a shell.


@dataclass(frozen=True, eq=False)
class Shells:
    """``nodes`` is (n, 4), with -1 as a triangle's fourth; ``membrane`` and ``bending`` are modifiers."""

    nodes: Ints
    coordinates: Floats
    thickness: Floats
    E: Floats
    nu: Floats
    density: Floats
    membrane: Floats
    bending: Floats
    thick: Bools
    joints: Floats | None = None  # see with_joints
    directional: Directional | None = None  # see with_sections
    _planes: Planes = field(default=cast(Planes, None), repr=False)  # found when they are first made

    def __post_init__(self) -> None:
        if self._planes is None:
            object.__setattr__(self, "_planes", mean_planes(self.coordinates[self._corners], self._triangle))

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def axes(self) -> Floats:
        """(n, 3, 3): rows are the local x, y and z."""
        return self._planes.axes

    @property
    def areas(self) -> Floats:
        return self._planes.areas

    @property
    def warnings(self) -> tuple[Note, ...]:
        return self._planes.warnings

    @cached_property
    def dofs(self) -> Ints:
        """(n, 24); a triangle repeats its third node, with zero rows and columns in every matrix."""
        return node_dofs(self._corners)

    @cached_property
    def repeats(self) -> Repeats:
        """The shells that have equal elastic matrices, as those of a regular mesh or of equal floors do."""
        planes, mixers = self._planes, () if self.directional is None else (self.directional.mixers,)
        return Repeats.of(
            planes.axes, planes.xy, planes.heights, self._properties, self._triangle, self._bulges, *mixers
        )

    @cached_property
    def nodal_areas(self) -> Floats:
        """(n, 4): each corner's share of a uniform area load."""
        if not len(self):
            return np.zeros((0, 4))
        values, _, weights = self._gauss(self.repeats.examples)
        return np.einsum("np,npi->ni", weights, values)[self.repeats.like]

    def with_joints(self, ends: Ints, axes: Floats, sizes: Floats) -> Shells:
        """These shells, able to take the end moments of frames ``sizes`` (f, 2) wide and deep."""
        if not len(self) or not len(ends):
            return self
        joints = joint_moduli(self._corners, self.coordinates, self.axes[:, 2], self.areas, ends, axes, sizes)
        return replace(self, joints=joints) if joints.any() else self

    def with_sections(self, sections: Sequence[ShellSection]) -> Shells:
        """These shells, each with its directional modifiers, their angle and its ribs."""
        if all(modifiers is None and ribs is None for modifiers, _, ribs, _ in sections):
            return self
        directional, (membrane, bending, density) = Directional.of(sections, self.thickness, self.nu, self.density)
        return replace(
            self,
            directional=directional,
            membrane=self.membrane * membrane,
            bending=self.bending * bending,
            density=density,
        )

    def stiffness(self, which: Which = ALL) -> Floats:
        """(m, 24, 24) in global axes."""
        triangle = self._triangle[which]
        out = np.zeros((len(triangle), 24, 24))
        if not len(out):
            return out
        from . import kernel as shell_kernel  # numba is slow to import, and frames alone do not need it

        T = transforms(self.axes[which], self._planes.heights[which])
        shells = (
            np.ascontiguousarray(self._planes.xy[which]),
            T,
            np.ascontiguousarray(self._properties[which]),
            np.zeros((0, 3, 3, 3)) if self.directional is None else self.directional.mixers[which].copy(),
        )
        work = np.zeros((25, 16)), np.zeros((16, 16)), np.zeros((12, 24))
        if not triangle.all():
            shell_kernel.quadrilaterals(np.flatnonzero(~triangle), *shells, QUADRILATERAL, *work, out)
        if triangle.any():
            shell_kernel.triangles(np.flatnonzero(triangle), *shells, TRIANGLE, *work, out, self._bulges[which])
        return out

    def kept_stiffness(self, which: Ints) -> Floats:
        """The same, read only. A force is read from the same shells in one set of states after another."""
        key = np.asarray(which, dtype=np.intp).tobytes()
        matrices = self._last_matrices.get(key)
        if matrices is None:
            distinct, like = np.unique(self.repeats.like[which], return_inverse=True)
            matrices = self.stiffness(self.repeats.examples[distinct])[like]
            matrices.flags.writeable = False
            self._last_matrices.clear()
            if len(which) <= _KEPT_MATRICES:
                self._last_matrices[key] = matrices
        return matrices

    @cached_property
    def _last_matrices(self) -> dict[bytes, Floats]:
        return {}

    def lumped_mass(self) -> Floats:
        """(n, 4), t."""
        return self.nodal_areas * (self.density * self.thickness)[:, None]

    def consistent_mass(self, areal_mass: Floats, which: Which = ALL) -> Floats:
        """(m, 24, 24) for ``areal_mass`` (n,) in t/m². Thick shells add their own rotary inertia."""
        values, _, weights = self._gauss(which)
        overlap = np.einsum("np,npi,npj->nij", weights, values, values)
        rotary = (self.thick * self.density * self.thickness**3 / 12)[which]
        plane = self.axes[which, :2]
        inertia = np.zeros((len(overlap), 6, 6))
        inertia[:, :3, :3] = areal_mass[which, None, None] * np.eye(3)
        inertia[:, 3:, 3:] = rotary[:, None, None] * (plane.transpose(0, 2, 1) @ plane)
        return (overlap[:, :, None, :, None] * inertia[:, None, :, None, :]).reshape(-1, 24, 24)

    def geometric_stiffness(self, membrane_forces: Floats, which: Which = ALL) -> Floats:
        """(m, 24, 24) under ``membrane_forces`` (n, 3): Nx, Ny and Nxy, tension positive."""
        _, natural, weights = self._gauss(which)
        slopes = np.linalg.solve(natural @ self._planes.xy[which, None], natural)
        stress = membrane_forces[which][:, None, [[0, 2], [2, 1]]] * weights[..., None, None]
        string = np.sum(slopes.transpose(0, 1, 3, 2) @ stress @ slopes, axis=1)
        out = np.zeros((len(string), 24, 24))
        for direction in range(3):
            out[:, direction::6, direction::6] = string
        return out

    def forces(self, u: Floats, which: Which = ALL) -> Floats:
        """(k, m, 8): Nx Ny Nxy Mx My Mxy Qx Qy per unit length at the centres, for ``u`` (k, size)."""
        ids = np.arange(len(self))[which]
        out, by_dof = np.empty((len(ids), 8, len(u))), np.ascontiguousarray(u.T)
        if which is ALL and 0 < len(self) <= _KEPT:
            apply_each(self._recoveries, self.dofs, by_dof, out, self.repeats.like)
        else:
            for start in range(0, len(ids), _BATCH):
                some = slice(start, start + _BATCH)
                apply_each(self._recovery(ids[some]), self.dofs[ids[some]], by_dof, out[some])
        return out.transpose(2, 0, 1)

    @cached_property
    def _recoveries(self) -> Floats:
        """For each of ``repeats.examples``."""
        examples = self.repeats.examples
        batches = np.split(examples, range(_BATCH, len(examples), _BATCH))
        return np.concatenate([self._recovery(ids) for ids in batches])

    def _recovery(self, ids: Ints) -> Floats:
        """(m, 8, 24): from the global DOFs to the forces."""
        xy, areas, T = self._planes.xy[ids], self.areas[ids], transforms(self.axes[ids], self._planes.heights[ids])
        outline = Outline(xy, areas, self._triangle[ids], self._flexibility[ids, None] * self._edge_factors[ids])
        if self.directional is None:
            membrane = bending = plane_stress(self.nu[ids])
        else:
            membrane, bending = self.directional.membrane[ids], self.directional.bending[ids]
        stretch, flex = self._rigidities[ids].T[..., None, None]
        curvature = outline.curvature()
        local = (
            (stretch * membrane) @ outline.membrane_strain(self._bulges[ids]).reshape(-1, 3, 12),
            (flex * bending) @ curvature.reshape(-1, 3, 12),
            outline.edge_twist(flex * bending, curvature),
        )
        parts = [
            part.reshape(len(ids), -1, 4, 3).transpose(0, 2, 1, 3) @ T[:, side]
            for part, side in zip(local, (0, 1, 1), strict=True)
        ]
        operator = np.concatenate([part.transpose(0, 2, 1, 3) for part in parts], axis=1).reshape(-1, 8, 24)
        arms = (xy.mT[..., None] * T[:, None, 1, :, 0]).reshape(-1, 2, 24) / areas[:, None, None]
        operator[:, 6:] += arms @ self.stiffness(ids)
        return operator

    @cached_property
    def _triangle(self) -> Bools:
        return self.nodes[:, 3] < 0

    @cached_property
    def _corners(self) -> Ints:
        return np.where(self.nodes < 0, self.nodes[:, 2:3], self.nodes)

    @cached_property
    def _bulges(self) -> Bools:
        return bulging_edges(self.nodes, self.axes[:, 2])

    @cached_property
    def _rigidities(self) -> Floats:
        """(n, 2): Et/(1 - ν²) and D, with their modifiers."""
        stretch = self.E * self.thickness / (1 - self.nu**2)
        return np.column_stack([self.membrane * stretch, self.bending * stretch * self.thickness**2 / 12])

    @cached_property
    def _flexibility(self) -> Floats:
        """12 D / (κ G t) with κ = 5/6, in m²; zero for thin shells."""
        return self.thick * 2.4 * self.thickness**2 / (1 - self.nu)

    @cached_property
    def _edge_factors(self) -> Floats:
        """(n, 4): the flexibility along each edge, over that of an isotropic shell."""
        if self.directional is None:
            return np.ones((len(self), 4))
        edges = np.roll(self._planes.xy, -1, axis=1) - self._planes.xy
        edges[self._triangle, 2] = edges[self._triangle, 3]
        return self.directional.flexibility(edges)

    @cached_property
    def _properties(self) -> Floats:
        """(n, 10), as the kernels read them."""
        joints = np.zeros((len(self), 2)) if self.joints is None else self.joints
        drill = _DRILL + joints[:, 0]
        return np.column_stack([self._rigidities, self.nu, self._flexibility, drill, joints[:, 1], self._edge_factors])

    def _gauss(self, which: Which) -> tuple[Floats, Floats, Floats]:
        """At four points: corner functions (m, 4, 4), their natural slopes (m, 4, 2, 4) and areas (m, 4)."""
        collapsed = QUADRILATERAL[:, [N, N_R, N_S]] @ np.eye(4)[[0, 1, 2, 2]]
        tables = np.stack([QUADRILATERAL[:, [N, N_R, N_S]], collapsed])[self._triangle[which].astype(int)]
        J = tables[:, :, 1:] @ self._planes.xy[which, None]
        return tables[:, :, 0], tables[:, :, 1:], J[..., 0, 0] * J[..., 1, 1] - J[..., 0, 1] * J[..., 1, 0]
