"""What is read at the ends of members: chord rotations from the displacements, and forces from the bank's rows."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from ...._types import Floats, Ints
from ....elements.frame.kinks import KINK_MOTIONS, passed
from ....fem.results.states import States
from ....fem.structure import Structure
from .bearing_links import shear_from_links, thrust_of_infills


class MemberEnds:
    """Arrays are (k, members, 2 ends, ...), each end in the axes of its own frame."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.members = structure, structure.members
        self._zones: Ints = self.members.ends.ravel()

    @cached_property
    def _motions(self) -> sparse.csr_array:
        """(12·members, all DOFs): the global motion of each end, on the joint's side of its zone."""
        members, zones = self.members, self._zones
        dofs = self.structure.frames.dofs[members.frame[zones]]
        local = self._local_motions(dofs)
        vectors = local.reshape(len(zones), 2, 3, -1)  # a translation and a rotation
        to_global = members.axes[zones].mT
        motions = (to_global[:, None] @ vectors).reshape(local.shape)

        end, row, slot = np.nonzero(np.abs(motions) > 1e-13)
        places = 6 * end + row, dofs[end, slot]
        shape = 6 * len(zones), self.structure.size
        return sparse.csr_array((motions[end, row, slot], places), shape)

    def _local_motions(self, dofs: Ints) -> Floats:
        """(ends, 6, d): in the axes of each end's frame, from that frame's global ``dofs``."""
        members, frames, zones = self.members, self.structure.frames, self._zones
        frame = members.frame[zones]
        x = members.places(frames)[zones]
        from_node = x + frames.rigid_ends[frame, 0]
        local = frames.shape(frame, from_node) @ frames.rotation[frame]

        # The zone's own kink counts only if the joint lies beyond it, whichever side the frame's shape was read on.
        towards_joint = (members.sense[members.ends] * [-1, 1]).ravel()
        wanted = (towards_joint > 0).astype(float)
        counted = passed(x, x, frames.beams.length[frame])
        is_own_kink = dofs[:, None, :] == members.zone_dofs[zones, :, None]
        local[:, KINK_MOTIONS] += (wanted - counted)[:, None, None] * is_own_kink
        return local

    def _about_axes(self, turning: float) -> sparse.csr_array:
        """(4·members, all DOFs): ``turning`` times each end's rotation, less that of the chord, about y and z."""
        members = self.members
        across = np.cross(members.direction[:, None], np.eye(3)).mT / members.length[:, None, None]
        relative = np.zeros((len(members), 2, 3, 12))
        relative[..., :3], relative[..., 6:9] = across[:, None], -across[:, None]
        relative[:, 0, :, 3:6] = relative[:, 1, :, 9:] = turning * np.eye(3)
        blocks, every = (members.axes[members.ends, 1:] @ relative).reshape(-1, 4, 12), np.arange(len(members) + 1)
        return sparse.csr_array(sparse.bsr_array((blocks, every[:-1], every)) @ self._motions)

    @cached_property
    def chord_rotations(self) -> sparse.csr_array:
        """(4·members, all DOFs)."""
        return self._about_axes(1.0)

    def _uniform_shears(self, moments: Floats) -> Floats:
        """Vy and Vz that would go with these end moments (k, members, 2, My and Mz) if no load lay between."""
        members = self.members
        axes, sense = members.axes[members.ends, 1:], members.sense[members.ends][:, :, None]
        vectors = np.einsum("kmea,meaj->kmej", moments * sense, axes)
        shear = np.cross(members.direction, vectors[:, :, 1] - vectors[:, :, 0]) / members.length[:, None]
        return np.einsum("kmj,meaj->kmea", shear, axes) * sense

    @cached_property
    def from_links(self) -> sparse.csr_array:
        """(rows, all links): the shears that links add at each end, and then the thrusts of infills, if any."""
        shears, thrusts = shear_from_links(self.structure), thrust_of_infills(self.structure)
        return sparse.vstack([shears, thrusts], format="csr") if thrusts.nnz else shears

    def carried(self, states: States, link_forces: Floats) -> Floats:
        """Vy and Vz beyond those: from the loads along each member, and whatever but a link is joined to it."""
        forces = np.stack([self._forces_at_faces(states, end) for end in range(2)], axis=2)
        shears, moments = forces[..., 1:3], forces[..., 4:]
        of_links = self.from_links[: 4 * len(self.members)] @ link_forces.T
        carried = shears - self._uniform_shears(moments) - of_links.T.reshape(shears.shape)
        if self.structure.frames.axial.any():
            carried -= self._tilted_axial_forces(states.u)
        return carried

    def _forces_at_faces(self, states: States, end: int) -> Floats:
        """Just inside them, since a point load on a face belongs to the joint."""
        members = self.members
        zones = members.ends[:, end]
        inwards = members.sense[zones] * (1 - 2 * end)
        at = np.clip(members.at[zones] + 1e-9 * inwards, 0, 1)
        return states.frame_forces(at, members.frame[zones])

    def _tilted_axial_forces(self, u: Floats) -> Floats:
        """Under P-delta. A member's shear is across its chord, and the frames' forces are along their first axes."""
        members = self.members
        chord_rotations = -(self._about_axes(0.0) @ u.T).T.reshape(len(u), -1, 2, 2)
        about_y, about_z = chord_rotations[..., 0], chord_rotations[..., 1]
        axial = self.structure.frames.axial[members.frame[members.ends]]
        return np.stack([axial * about_z, -axial * about_y], axis=-1)

    def read(self, rotations: Floats, rows: Floats, carried: Floats, from_links: Floats) -> Floats:
        """Chord rotations about y and z, then N, Vy, Vz, My, Mz, and then any thrusts of infills along y and z.

        ``rows`` are the forces (k, the members' rows), and ``from_links`` is what that matrix gives.
        """
        members, steps = self.members, len(rows)
        zones = rows[:, : 3 * len(members.frame)].reshape(steps, -1, 3)[:, members.ends]
        axial, moments = zones[..., :1], zones[..., 1:]
        link_shears, *thrusts = from_links.reshape(steps, -1, len(members), 2, 2).swapaxes(0, 1)
        shears = self._uniform_shears(moments) + carried + link_shears
        return np.concatenate([rotations.reshape(shears.shape), axial, shears, moments, *thrusts], axis=3)
