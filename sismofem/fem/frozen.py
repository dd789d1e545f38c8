"""A model checked and turned into arrays."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from .._arrays import floats
from .._checks import listing
from .._types import DOFS, Bools, Floats
from ..elements.base import ElementSet, Kind
from ..elements.frame.frames import Frames
from ..elements.kinds import KINDS
from ..elements.link import Links
from ..elements.shell.shells import Shells
from ..elements.spring import Springs
from ..elements.yielding_members import Members
from ..errors import InputError
from . import element_sets
from .constraints import Equations
from .data import Group, ModelData
from .elimination import Constraints
from .loads import Loads
from .mass import Masses
from .multipliers import Multipliers


@dataclass(frozen=True, eq=False, repr=False)
class Frozen:
    """DOF 6·node + d is DOF d of a node; the rotations of hinges follow, and then the DOFs of concrete members."""

    data: ModelData
    coordinates: Floats
    fixed: Bools  # (nodes, 6)
    frames: Frames
    shells: Shells
    links: Links
    kinds: tuple[Kind, ...]  # the elements of each registered kind
    equations: Equations
    constraints: Constraints
    multipliers: Multipliers
    loads: Loads
    members: Members

    @classmethod
    def of(cls, data: ModelData) -> Self:
        if not data.nodes:
            raise InputError("The model is empty; add nodes and elements first.")
        xyz = floats(data.nodes, 3)
        frames = element_sets.frames_of(data, xyz)
        shells, links = element_sets.shells_of(data, xyz, frames), element_sets.links_of(data, xyz)
        members = Members.of(data.members, frames, xyz, links.size)
        if len(members):
            frames, links = replace(frames, kinks=members.kinks(frames)), replace(links, size=links.size + members.rows)
        fixed = np.zeros(links.size, dtype=bool)
        fixed[[6 * node + dof for node, dofs in data.supports.items() for dof in dofs]] = True
        equations = Equations.of(data, xyz, links.size)
        constraints = Constraints.of(equations.C, equations.followers, fixed)
        multipliers = Multipliers(equations, constraints)
        kinds = tuple(kind.of(data.elements.get(kind.key, ()), xyz) for kind in KINDS)
        loads = Loads(data, frames, shells, kinds, constraints)
        nodal = fixed[: 6 * len(xyz)].reshape(-1, 6)
        structure = cls(
            data, xyz, nodal, frames, shells, links, kinds, equations, constraints, multipliers, loads, members
        )
        structure._refuse_loose_nodes()
        return structure

    def _refuse_loose_nodes(self) -> None:
        held = self.fixed.sum(axis=1) == 6
        held[self.constraints.nodes] = True
        for elements in self.element_sets:
            held[elements.nodes[elements.nodes >= 0]] = True
        if not held.all():
            raise InputError(
                f"Nothing is attached to {listing(map(self.describe_node, np.flatnonzero(~held)), 4)}. "
                "Connect each loose node to an element or a constraint, or leave it out."
            )

    def describe_node(self, node: Any) -> str:
        x, y, z = self.coordinates[node].round(6) + 0.0
        place, name = f"node {node} at ({x:g}, {y:g}, {z:g})", self.data.names.get("node", {}).get(int(node))
        return f"{place} [{name}]" if name else place

    def name_of(self, part: str, number: Any) -> str:
        """As ``Model.name_of``."""
        return self.data.name_of(part, number)

    def describe_member(self, member: Any) -> str:
        return self.name_of("frame", self.members.records[member].frames[0])

    def describe_dof(self, dof: Any) -> str:
        if dof < self.fixed.size:
            return f"{DOFS[dof % 6]} of {self.describe_node(dof // 6)}"
        if dof >= self.members.first_dof:
            return self.describe_member(self.members.owner[dof - self.members.first_dof])
        return self.links.describe(np.flatnonzero(self.links.frame >= 0)[dof - self.fixed.size])

    @property
    def size(self) -> int:
        return self.links.size

    @property
    def cases(self) -> tuple[str, ...]:
        return tuple(self.data.cases)

    @property
    def groups(self) -> dict[str, Group]:
        return self.data.groups

    @property
    def element_sets(self) -> tuple[ElementSet, ...]:
        return (self.frames, self.shells, self.links, *self.kinds)

    @property
    def springs(self) -> Springs:
        return next(kind for kind in self.kinds if isinstance(kind, Springs))

    @property
    def has_density(self) -> bool:
        own = self.frames.line_mass, self.shells.density, *(kind.lumped_mass() for kind in self.kinds)
        return any(mass.any() for mass in own)

    @cached_property
    def masses(self) -> Masses:
        return Masses.of(self.data, self.frames, self.shells, self.kinds)

    @cached_property
    def nodal_mass(self) -> Floats:
        """(nodes, 6): the mass lumped at the nodes, whichever kind ``M`` is."""
        return self.masses.lumped()
