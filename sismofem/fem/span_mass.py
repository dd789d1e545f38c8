"""The mass within the spans of beams, which a vertical earthquake shakes, and a sway that bends or tilts them.

Each beam gets stations, whose motions are DOFs of their own after those of the nodes and hinges. A station hangs from
its beam by the beam's own flexibility, so the stiffness at the nodes is unchanged and ids stay as they are.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .._arrays import Repeats
from .._checks import listing
from .._types import Bools, Floats, Ints
from ..elements.base import rigid_transfer
from ..elements.frame.frames import Frames
from ..elements.frame.loads import MemberLoads
from ..elements.frame.span import Spans
from ..errors import Note
from .anatomy.spanning import Spanning
from .assembly import assemble
from .frozen import Frozen
from .mass import diagonal, member_masses, share_left, without_round_off
from .stations import COUNT, mass_shares, station_places

_FASTEST = 2 * np.pi * 2000  # rad/s. No station is stiffer, so that a rigid beam does not spoil the conditioning.
_LEAST_SLOPE = 0.05  # A gentler beam moves too little sideways, as it sags, for that to add to its mass.
_UZ = 2


@dataclass(frozen=True, eq=False)
class SpanMasses:
    """A "slot" is one station of a beam along one of ``axes``. The slots run by axis, and then by station."""

    frame: Ints  # (n,)
    members: Frames  # those frames
    x: Floats  # (n, stations), from node i
    axes: Ints  # the global axes along which any of the stations move; the last is Z
    moves: Bools  # (n, axes)
    mass: Floats  # (n, axes, stations)
    taken: Floats  # (n, axes, 2): how much of that mass was lumped at each end
    first: int  # the DOF of the first station

    @classmethod
    def of(cls, structure: Frozen, beams: Ints, bowing: Ints | None = None) -> SpanMasses:
        """Stations that move vertically, and horizontally too on those ``beams`` that are ``bowing``."""
        members = structure.frames.take(beams)
        masses = member_masses(structure.data, structure.frames).take(beams, len(structure.frames))
        sideways = np.isin(beams, [] if bowing is None else bowing)
        axes = np.arange(3) if sideways.any() else np.array([_UZ])
        x = station_places(members, masses)
        shares = np.stack([mass_shares(members, masses, x, axis) for axis in axes.tolist()], axis=1)

        mass = shares[:, :, 1:-1]
        moves = (mass.sum(axis=2) > 0) & (shares >= 0).all(axis=2)
        if sideways.any():
            is_supported = structure.fixed[members.nodes, :2].all(axis=1)  # as across a plane model
            moves[:, :2] &= sideways[:, None] & ~is_supported
            mass[:, :2] *= share_left(structure.nodal_mass, structure.masses, members.nodes)[:, None, None]
        mass = mass * moves[:, :, None]
        taken = _lumped_at_ends(members, masses, axes) - shares[:, :, [0, -1]]
        share_moved = mass.sum(axis=2) / np.maximum(taken.sum(axis=2), 1e-300)
        taken *= share_moved[:, :, None]

        every = cls(
            frame=beams, members=members, x=x, axes=axes, moves=moves, mass=mass, taken=taken, first=structure.size
        )
        return every._take(np.flatnonzero(moves.any(axis=1)))

    def _take(self, which: Ints) -> SpanMasses:
        return replace(
            self,
            frame=self.frame[which],
            members=self.members.take(which),
            x=self.x[which],
            moves=self.moves[which],
            mass=self.mass[which],
            taken=self.taken[which],
        )

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def slots(self) -> int:
        return len(self.axes) * COUNT

    @cached_property
    def _used(self) -> Bools:
        """(n, slots): those that are DOFs."""
        return self.moves.repeat(COUNT, axis=1)

    @cached_property
    def size(self) -> int:
        """All DOFs, with the stations."""
        return self.first + int(np.count_nonzero(self._used))

    @cached_property
    def _dofs(self) -> Ints:
        """(n, slots). One that is not used has zero rows and columns, so any number can stand in for it."""
        dofs = np.zeros(self._used.shape, np.intp)
        dofs[self._used] = np.arange(self.first, self.size)
        return dofs

    @cached_property
    def _all_dofs(self) -> Ints:
        return np.hstack([self.members.dofs, self._dofs])

    def frame_of(self, dof: int) -> int:
        beam, _ = np.nonzero(self._used)
        return int(self.frame[beam[dof - self.first]])

    def rigid_body(self, coordinates: Floats) -> Floats:
        """(the stations' DOFs, 6): unit translations, and unit rotations about the origin of ``coordinates``."""
        origins = coordinates[self.members.nodes[:, 0]]
        along = self.members.axes[:, 0]
        beam, slot = np.nonzero(self._used)
        axis, station = np.divmod(slot, COUNT)
        points = origins[beam] + self.x[beam, station, None] * along[beam]
        return rigid_transfer(points)[np.arange(len(points)), self.axes[axis]]

    def unit_loads(self, frames: Ints, first_case: int = 0) -> MemberLoads:
        """A unit force in each slot, as one case for each. ``frames`` numbers the beams."""
        beam, slot = np.nonzero(self._used)
        axis, station = np.divmod(slot, COUNT)
        x = self.x[beam, station]
        force = np.eye(6)[self.axes[axis]]
        return MemberLoads(frame=frames[beam], case=first_case + slot, start=x, stop=x, first=force, last=force)

    @cached_property
    def _stiffness(self) -> Floats:
        """(n, slots, slots), with the nodes held."""
        mean_mass = np.where(self.moves, self.mass.mean(axis=2), 1.0)
        by_slot = mean_mass.repeat(COUNT, axis=1)
        least = np.eye(self.slots) / (_FASTEST**2 * by_slot[:, :, None])
        both_used = self._used[:, :, None] & self._used[:, None, :]
        alike = Repeats.of(self.members.repeats.like, self.x, self.moves)
        flexibility = self._take(alike.examples)._flexibility()[alike.like]
        return both_used * np.linalg.inv(both_used * flexibility + least)

    def _flexibility(self) -> Floats:
        """(n, slots, slots): the motion in each slot under a unit force in each."""
        count, slots = len(self), self.slots
        unit_loads = self.unit_loads(np.arange(count))
        spans = Spans(self.members, unit_loads, u=np.zeros((slots, 0)), factors=np.eye(slots))
        sags = np.stack([spans.sag(x) for x in self.x.T])  # (stations, loaded slot, beams, local axes)
        to_global = self.members.axes[:, :, self.axes]
        motion = np.einsum("scnl,nla->nasc", sags[..., :3], to_global)
        flexibility = motion.reshape(count, slots, slots)
        return (flexibility + flexibility.mT) / 2

    @cached_property
    def _relative(self) -> Floats:
        """(n, slots, d + slots): each station's motion, less what the beam's nodes alone would give it."""
        members, count = self.members, len(self)
        beam = np.arange(count).repeat(COUNT)
        local = members.shape(beam, self.x.ravel())[:, :3].reshape(count, COUNT, 3, -1)
        along_axes = np.einsum("nla,nsld->nasd", members.axes[:, :, self.axes], local)
        carried = along_axes.reshape(count, self.slots, -1) @ members.rotation
        carried[np.abs(carried) < 1e-14] = 0
        own = np.tile(np.eye(self.slots), (count, 1, 1))
        return np.concatenate([-carried, own], axis=2)

    def K(self) -> sparse.csr_array:
        relative = self._relative
        return assemble(self._all_dofs, lambda n: relative[n].mT @ self._stiffness[n] @ relative[n], self.size)

    def M(self, structure: Frozen, is_lumped: bool) -> sparse.csr_array:
        """The whole structure's, with the mass of these beams moved to their stations."""
        dofs = np.arange(self.first, self.size)
        on_stations = self.mass[self.moves].ravel()
        M = sparse.csr_array((on_stations, (dofs, dofs)), (self.size, self.size))
        if not is_lumped:
            return M + self._consistent_rest(structure)
        nodal = structure.nodal_mass.copy()
        for place, axis in enumerate(self.axes):
            np.subtract.at(nodal[:, axis], self.members.nodes, self.taken[:, place])
        nodal = without_round_off(nodal, structure.nodal_mass)
        return M + diagonal(nodal, self.size) + self._rafter_mass()

    def _consistent_rest(self, structure: Frozen) -> sparse.csr_array:
        """All but the stations' mass. With consistent mass they only ever move vertically."""
        masses, nodes = structure.masses, self.members.nodes
        is_moved = np.isin(masses.frame, self.frame)
        moved = replace(masses, on_frames=masses.on_frames * is_moved[:, None])
        on_nodes = masses.on_nodes.copy()
        np.add.at(on_nodes[:, _UZ], nodes, moved.at_frame_ends(_UZ)[self.frame] - self.taken[:, -1])
        on_nodes = without_round_off(on_nodes, structure.nodal_mass)
        on_frames = masses.on_frames.copy()
        on_frames[is_moved, _UZ] = 0
        return replace(masses, on_nodes=on_nodes, on_frames=on_frames).consistent(self.size)

    def _rafter_mass(self) -> sparse.csr_array:
        """A sloping member that bows by w from its chord also moves sideways, by w times its slope."""
        sine = self.members.axes[:, 0, 2]
        moves_sideways = self.moves[:, :-1].any(axis=1)
        rafters = np.flatnonzero((np.abs(sine) > _LEAST_SLOPE) & ~moves_sideways)
        slope_squared = sine[rafters] ** 2 / (1 - sine[rafters] ** 2)
        mass = self.mass[rafters, -1] * slope_squared[:, None]

        far = self.x[rafters, :, None] / self.members.length[rafters, None, None]
        own = np.tile(np.eye(COUNT), (len(rafters), 1, 1))
        bow = np.concatenate([far - 1, -far, own], axis=2)
        matrices = bow.mT @ (mass[:, :, None] * bow)
        dofs = np.hstack([6 * self.members.nodes[rafters] + _UZ, self._dofs[rafters, -COUNT:]])
        return assemble(dofs, matrices.__getitem__, self.size)

    def forces(self, u: Floats) -> SpanForces:
        forces = self._stiffness @ (self._relative @ u.T[self._all_dofs])
        return SpanForces(self, np.moveaxis(forces, 2, 0))

    def nodal_loads(self, forces: Floats) -> Floats:
        """(k, DOFs without the stations): the equivalent of the ``forces`` (k, n, slots) in the slots."""
        carried = -self._relative[:, :, : -self.slots]
        loads = np.zeros((self.first, len(forces)))
        np.add.at(loads, self.members.dofs, carried.mT @ np.moveaxis(forces, 0, 2))
        return loads.T


@dataclass(frozen=True, eq=False)
class SpanForces:
    """What the stations exert on their beams, in each of k states."""

    stations: SpanMasses
    values: Floats  # (k, n, slots)

    def __getitem__(self, which: Any) -> SpanForces:
        return SpanForces(self.stations, self.values[which])


def _lumped_at_ends(members: Frames, masses: MemberLoads, axes: Ints) -> Floats:
    """(n, axes, 2), by the lever rule."""
    points = masses.all_points(members)
    far = points.x / members.length[points.frame]
    lever = np.column_stack([1 - far, far])
    lumped = np.zeros((len(members), len(axes), 2))
    np.add.at(lumped, points.frame, points.load[:, axes, None] * lever[:, None])
    return lumped


def unshaken_slabs(structure: Frozen, spanning: Spanning) -> Iterator[Note]:
    """Slab shells with no node between their supports, whose span a vertical earthquake therefore misses."""
    coarse = spanning.unmeshed_bays()
    if not coarse.any():
        return
    masses = structure.masses
    is_heavy = structure.shells.density + masses.on_shells * masses.directions[_UZ] > 0
    if len(missed := np.flatnonzero(coarse & is_heavy)):
        yield Note(
            "Shell {shells} has nodes only on its supports, so the vertical earthquake does not bend it. "
            "Mesh it more finely.",
            shells=listing(missed),
        )
