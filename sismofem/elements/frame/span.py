"""Forces and displacements inside frame members, for k states at once, in local axes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._arrays import apply_each
from ..._types import Floats, Ints
from .beam import Beams
from .frames import Frames
from .loads import MemberLoads, Points


@dataclass(frozen=True, eq=False)
class Spans:
    frames: Frames
    loads: MemberLoads
    u: Floats  # (k, all DOFs)
    factors: Floats  # (k, cases), or (k, cases, frames) where they differ from member to member

    def _combined(self, by_case: Floats) -> Floats:
        if self.factors.ndim == 2:
            return np.tensordot(self.factors, by_case, 1)
        by_member = self.factors.transpose(2, 0, 1) @ by_case.swapaxes(0, 1)
        return by_member.swapaxes(0, 1)

    def _factored(self, points: Points, values: Floats) -> Floats:
        return self._combined(points.summed(values, self.factors.shape[1], len(self.frames)))

    def _apply(self, local: Floats) -> Floats:
        """Matrices (n, r, d) on the members' local DOFs, applied to every state: (k, n, r)."""
        return self._apply_global(local @ self.frames.rotation, np.arange(len(self.frames)))

    def _apply_global(self, matrices: Floats, like: Ints) -> Floats:
        """The same for matrices on the global DOFs, of which each member takes the one that it is ``like``."""
        out = np.empty((len(like), matrices.shape[1], len(self.u)))
        apply_each(matrices, self.frames.dofs, self.u.T, out, like)
        return np.moveaxis(out, 2, 0)

    def nodal_forces(self) -> Floats:
        """(k, n, 12): what the nodes exert on each member."""
        forces = self._apply_global(self.frames.force_recovery(), self.frames.repeats.like)
        if self.factors.any():
            equivalent = self.loads.equivalent(self.frames, self.factors.shape[1])
            forces -= self._combined(equivalent[:, :, :12])
        return forces

    def forces(self, at: float | Floats, at_i: Floats) -> Floats:
        """(k, n, 6) inside the members, just past any point load there, given those at end i."""
        x = at * self.frames.length
        forces = _carried(at_i, x)
        if self.factors.any():
            points = self.loads.points(x - np.inf, x * (1 + 1e-12)).local(self.frames)
            forces -= self._factored(points, _carried(points.load, x[points.frame] - points.x))
        if self.frames.axial.any():
            node_i = self._apply(np.eye(6, self.frames.dofs.shape[1]))
            bow = self.displacements(at) - node_i
            forces[:, :, 4] -= self.frames.axial * bow[:, :, 2]
            forces[:, :, 5] += self.frames.axial * bow[:, :, 1]
        return forces

    def displacements(self, at: float | Floats) -> Floats:
        """(k, n, 6). At a released end this is the member's own motion, not its node's."""
        frames, every = self.frames, np.arange(len(self.frames))
        x = at * frames.length
        motion = self._apply(frames.shape(every, x))
        return motion + self.sag(x) if self.factors.any() else motion

    def sag(self, x: Floats) -> Floats:
        """The motion that member loads cause while the nodes are held."""
        frames = self.frames
        start, span = frames.rigid_ends[:, 0], frames.beams.length
        fraction = (x - start) / span
        is_inside = (fraction > 1e-6) & (fraction < 1 - 1e-6)
        is_flexible = (fraction > -1e-12) & (fraction < 1 + 1e-12)
        cut = start + np.where(is_inside, fraction, 0.5) * span

        # Two clamped beams that meet at the cut give the clamped member's motion there exactly.
        first = self._clamped_part(start, cut, at_cut=slice(6, 12))
        second = self._clamped_part(cut, start + span, at_cut=slice(0, 6))
        flexibility = np.linalg.inv(first.stiffness + second.stiffness)
        clamped = np.einsum("nij,knj->kni", flexibility, first.load + second.load)

        shape = frames.beams.shape(np.arange(len(frames)), fraction)
        fixed_end = first.fixed_end + second.fixed_end
        from_releases = np.einsum("nij,knj->kni", shape @ frames.release_flexibility, fixed_end)
        return clamped * is_inside[:, None] + from_releases * is_flexible[:, None]

    def _clamped_part(self, low: Floats, high: Floats, at_cut: slice) -> "_Part":
        frames, beams = self.frames, self.frames.beams
        part = beams.take(np.arange(len(frames)), high - low)
        points = self.loads.points(low, high).local(frames)

        def nodal_loads(of: Beams, origin: Floats) -> Floats:
            on = points.frame
            shape = of.shape(on, (points.x - origin[on]) / of.length[on])
            return self._factored(points, (points.load[:, None] @ shape)[:, 0])

        return _Part(
            stiffness=part.stiffness()[:, at_cut, at_cut],
            load=nodal_loads(part, low)[:, :, at_cut],
            fixed_end=nodal_loads(beams, frames.rigid_ends[:, 0]),
        )


class _Part(NamedTuple):
    """Of a beam, on one side of a cut."""

    stiffness: Floats  # (n, 6, 6), at the cut
    load: Floats  # (k, n, 6): what its loads put on the cut
    fixed_end: Floats  # (k, n, 12): and on the ends of the whole beam


def _carried(forces: Floats, distance: Floats) -> Floats:
    """The same force system (..., 6), with its moments taken ``distance`` further along x."""
    carried = forces.copy()
    carried[..., 4] += distance * forces[..., 2]
    carried[..., 5] -= distance * forces[..., 1]
    return carried
