"""The sparse matrices of a frozen model, which no analysis or later edit changes."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from .._types import Bools, Floats, Ints
from ..elements.base import rigid_transfer
from ..errors import InputError
from .anatomy.anatomy import Anatomy
from .anatomy.floors import FloorLayout, Floors
from .anatomy.sheets import loose_sheets
from .assembly import assemble
from .cross_stiffness import with_frame_flexibility
from .data import LEVEL_TOLERANCE, ModelData
from .frozen import Frozen
from .leftover import Leftover
from .mass import diagonal
from .multipliers import Multipliers
from .span_mass import SpanMasses
from .tilts import Tilts

# What is cached and does not depend on the forces in the structure.
_UNSTRESSED = ("masses", "nodal_mass", "is_lumped", "M", "span_masses", "floor_layout", "anatomy")
_BALANCED = 1e-7  # of the largest reaction or constraint force


@dataclass(frozen=True, eq=False, repr=False)
class Structure(Frozen):
    """A frozen model with its matrices and floors, each made when first needed."""

    membrane_forces: Floats | None = None  # (shells, 3), behind their geometric stiffness; None in first order
    carried: tuple[Floats, Floats] | None = None  # the forces in links and in constraints, likewise
    plain: Structure | None = None  # if this one has stations for the mass within spans, the same without them
    stations: SpanMasses | None = None  # and those stations

    @classmethod
    def of(cls, data: ModelData) -> Self:
        structure = super().of(data)
        if not len(structure.links.crosses):
            return structure
        K, T = structure.reduce(structure.K), structure.constraints.T
        return replace(structure, links=with_frame_flexibility(structure.links, K, T, structure.coordinates))

    def __repr__(self) -> str:
        return f"Structure({len(self.coordinates)} nodes, {len(self.constraints.free)} free DOFs)"

    def shell_stiffness(self, which: Any, keep: bool = False) -> Floats:
        """Element matrices, with geometric stiffness in a second-order structure."""
        k = self.shells.kept_stiffness(which) if keep else self.shells.stiffness(which)
        return k if self.membrane_forces is None else k + self.shells.geometric_stiffness(self.membrane_forces, which)

    @cached_property
    def tilts(self) -> Tilts:
        """The geometric stiffness of links and constraints."""
        if self.carried is None or not any(forces.any() for forces in self.carried):
            return Tilts.none(self.size)
        return Tilts.of(self, *self.carried, self._idle_translations())

    def _idle_translations(self) -> Bools:
        """(nodes, 3): those that can happen without straining any element."""
        stiffness = np.abs(self._K_solid.diagonal()) + self.links.linear_stiffness @ self.links.B.power(2)
        T = self.constraints.T.power(2)
        return (T @ (stiffness @ T == 0) > 0)[: self.fixed.size].reshape(-1, 6)[:, :3]

    @cached_property
    def K_elements(self) -> sparse.csr_array:
        """All the stiffness but that of the laws of links and hinges."""
        tilted = self.carried is not None and len(self.tilts)
        return self._K_solid + self.tilts.matrix() if tilted else self._K_solid

    @cached_property
    def _K_solid(self) -> sparse.csr_array:
        alike = self.shells.repeats if self.membrane_forces is None else None
        parts = [assemble(self.shells.dofs, self.shell_stiffness, self.size, alike)] if len(self.shells) else []
        if len(frames := self.frames):
            parts.append(assemble(frames.dofs, frames.stiffness, self.size, frames.repeats))
        parts += [assemble(kind.dofs, kind.stiffness, self.size) for kind in self.kinds if len(kind)]
        K = sum(parts[1:], parts[0]) if parts else sparse.csr_array((self.size, self.size))
        K = K + self.members.stiffness(self.size) if len(self.members) else K
        return K if self.plain is None else K + self.span_masses.K()

    @cached_property
    def K(self) -> sparse.csr_array:
        if not len(self.links):
            return self.K_elements
        links = self.links
        K = assemble(links.dofs, links.stiffness, self.size)
        K = self.K_elements + K if self.K_elements.nnz else K
        return (K - links.B.T @ links.crosses.relief(len(links)) @ links.B).tocsr() if len(links.crosses) else K

    @cached_property
    def K_geometric(self) -> sparse.csr_array:
        """The part of ``K`` that ``second_order`` added."""
        K = assemble(self.frames.dofs, self.frames.geometric_stiffness().__getitem__, self.size) + self.tilts.matrix()
        if (forces := self.membrane_forces) is None:
            return K
        return K + assemble(self.shells.dofs, lambda batch: self.shells.geometric_stiffness(forces, batch), self.size)

    @cached_property
    def M(self) -> sparse.csr_array:
        if self.plain is not None:
            return self.span_masses.M(self.plain, self.plain.is_lumped)
        return diagonal(self.nodal_mass, self.size) if self.is_lumped else self.masses.consistent(self.size)

    @cached_property
    def is_lumped(self) -> bool:
        return self.data.mass != "consistent"

    @cached_property
    def _leftover(self) -> Leftover:
        return Leftover(self.constraints, self.M)

    @cached_property
    def _constrains_storeys(self) -> bool:
        """Whether a constraint joins two elevations. The forces in the others cross no cut."""
        z, touches = self.coordinates[:, 2], self.equations.touches
        first = np.repeat(self.equations.ends[:, 0], np.diff(touches.indptr))
        return bool((np.abs(z[touches.indices] - z[first]) > LEVEL_TOLERANCE).any())

    def supplied(self, unbalanced: Floats) -> Floats:
        """What supports and constraints supply of the ``unbalanced`` forces (k, all DOFs): all, in equilibrium."""
        if not (len(self.equations) and self._constrains_storeys):
            return unbalanced
        left = np.abs(unbalanced @ self.constraints.T).max(axis=1, initial=0)
        balanced = (left <= _BALANCED * np.abs(unbalanced).max(axis=1)).all()
        return unbalanced if balanced else self._leftover.removed(unbalanced)

    def on_unbalanced(self, gauge: sparse.csr_array) -> sparse.csr_array:
        """Rows on the unbalanced forces, from rows on the part of them that is ``supplied``."""
        return self._leftover.ignored_by(gauge) if len(self.equations) and self._constrains_storeys else gauge

    @cached_property
    def floor_layout(self) -> FloorLayout:
        return FloorLayout(self)

    @cached_property
    def anatomy(self) -> Anatomy:
        """What the building is: its members, joints, floors, actions and plan."""
        return Anatomy(self, self.floor_layout) if self.plain is None else self.plain.anatomy

    @cached_property
    def floors(self) -> Floors:
        return Floors(self, self.floor_layout, self._own_axes)

    def _own_axes(self) -> Floats:
        return self.anatomy.plan.axes

    @cached_property
    def span_masses(self) -> SpanMasses:
        return SpanMasses.of(self, self.anatomy.spanning.frames) if self.stations is None else self.stations

    def with_span_mass(self, beams: Ints | None = None, bowing: Ints | None = None) -> Structure:
        """With DOFs, after all the others, for the vertical motion of the mass within all beams or those listed.

        That within the beams that are ``bowing`` moves horizontally too.
        """
        stations = self.span_masses if beams is None else SpanMasses.of(self, beams, bowing)
        if self.plain is not None or not len(stations):
            return self
        size, C = stations.size, self.equations.C
        equations = replace(self.equations, C=sparse.csr_array((C.data, C.indices, C.indptr), (C.shape[0], size)))
        constraints = self.constraints.extended(size - self.size)
        return replace(
            self,
            links=replace(self.links, size=size),
            equations=equations,
            constraints=constraints,
            multipliers=Multipliers(equations, constraints),
            loads=replace(self.loads, constraints=constraints),
            plain=self,
            stations=stations,
        )

    def describe_dof(self, dof: Any) -> str:
        if self.plain is None or dof < self.plain.size:
            return super().describe_dof(dof)
        return f"the span of {self.name_of('frame', self.span_masses.frame_of(dof))}"

    def reduce(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """A matrix over all DOFs as one over the free DOFs."""
        return self.constraints.reduced(matrix)

    def rigid_body(self, about: Any = (0.0, 0.0, 0.0)) -> Floats:
        """(all DOFs, 6): unit translations, and unit rotations about a point."""
        motion = np.zeros((self.size, 6))
        motion[: self.fixed.size] = rigid_transfer(self.coordinates - about).reshape(-1, 6)
        if self.plain is not None:
            motion[self.plain.size :] = self.span_masses.rigid_body(self.coordinates - about)
        return motion

    def translations(self) -> Floats:
        """(all DOFs, 3): the whole structure moved by one along each axis."""
        motion = np.zeros((self.size, 3))
        motion[: self.fixed.size] = np.tile(np.eye(6, 3), (len(self.fixed), 1))
        if self.plain is not None:
            motion[self.plain.size :] = self.span_masses.rigid_body(self.coordinates)[:, :3]
        return motion

    def with_mass(self, nodal: Floats) -> Structure:
        """The same structure with other lumped masses (nodes, 6). It shares this one's stiffness."""
        other = copy(self)
        vars(other).update(anatomy=self.anatomy)
        for name in ("floors", "_leftover"):
            vars(other).pop(name, None)
        vars(other).update(nodal_mass=nodal, is_lumped=True, M=diagonal(nodal, self.size))
        return other

    def with_springs(self, k: Floats) -> Structure:
        """The same structure on ground springs of other stiffnesses. Its members, floors and masses are shared."""
        springs = self.springs
        added = replace(springs, k=k - springs.k)
        kinds = tuple(replace(springs, k=k) if kind is springs else kind for kind in self.kinds)
        other = replace(self, kinds=kinds)
        shared = "masses", "nodal_mass", "M", "floor_layout", "anatomy"
        vars(other).update({name: getattr(self, name) for name in shared})
        vars(other)["_K_solid"] = self._K_solid + assemble(added.dofs, added.stiffness, self.size)
        return other

    def with_axial_forces(self, axial: Floats, membrane: Floats, links: Floats, constraints: Floats) -> Structure:
        """With the geometric stiffness of these forces. See ``States.second_order``."""
        frames, membrane = replace(self.frames, axial=axial), membrane * ~loose_sheets(self)[:, None]
        plain = None if self.plain is None else self.plain.with_axial_forces(axial, membrane, links, constraints)
        other = replace(self, frames=frames, membrane_forces=membrane, carried=(links, constraints), plain=plain)
        vars(other).update({name: value for name, value in vars(self).items() if name in _UNSTRESSED})
        return other


def freeze(subject: Any) -> Structure:
    """The structure of a model, or of anything that has a ``.model``."""
    model = getattr(subject, "model", subject)
    if isinstance(model, Structure):
        return model
    if not hasattr(model, "freeze"):
        raise InputError(f"An analysis needs a Model or a Building, not a {type(subject).__name__}.")
    return model.freeze()
