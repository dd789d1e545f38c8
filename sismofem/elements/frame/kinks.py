"""Places within frames where one side may stretch and turn against the other, each by three DOFs of its own.

A kink strains the elastic beam as if its far end had been moved back, and carries everything beyond it along. That is
exact wherever in the beam it lies, so results cannot depend on where a member is divided.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._types import Bools, Floats, Ints
from ..base import rigid_transfer
from .beam import Beams

KINK_MOTIONS = [0, 4, 5]  # along x, about y and about z: the +x side against the other
_SLOPES = np.array([[0.0, 0, 1], [0, -1, 0]])  # of the deflections along y and z, from those
_NEAR = 1e-9  # of the length


@dataclass(frozen=True, eq=False)
class Kinks:
    """Every frame has room for as many as any has."""

    x: Floats  # (n, c), from the start of the flexible beam
    dofs: Ints  # (n, c, 3), with -1 for no kink, or for one that does not stretch

    @classmethod
    def of(cls, frames: int, frame: Ints, x: Floats, dofs: Ints) -> Kinks:
        order = np.argsort(frame, kind="stable")
        slot = np.empty(len(frame), dtype=np.intp)
        slot[order] = np.arange(len(frame)) - np.searchsorted(frame[order], frame[order])
        room = slot.max(initial=-1) + 1
        kinks = cls(np.zeros((frames, room)), np.full((frames, room, 3), -1))
        kinks.x[frame, slot], kinks.dofs[frame, slot] = x, dofs
        return kinks

    @classmethod
    def none(cls, frames: int) -> Kinks:
        return cls(np.zeros((frames, 0)), np.zeros((frames, 0, 3), dtype=np.intp))

    def __getitem__(self, which: Ints) -> Kinks:
        return Kinks(self.x[which], self.dofs[which])

    @property
    def width(self) -> int:
        """How many of a frame's DOFs they are: its last."""
        return 3 * self.x.shape[1]

    @property
    def _present(self) -> Bools:
        return self.dofs[:, :, 1] >= 0

    def carried(self, x: Floats, length: Floats) -> Floats:
        """(n, 6, width): the rigid motion at ``x`` along each beam, from the kinks before it."""
        lever = x[:, None] - self.x
        transfer = rigid_transfer(lever.reshape(-1, 1) * [1.0, 0, 0])[:, :, KINK_MOTIONS].reshape(*lever.shape, 6, 3)
        transfer *= (passed(x[:, None], self.x, length[:, None])[:, :, None] & (self.dofs >= 0))[:, :, None]
        return transfer.transpose(0, 2, 1, 3).reshape(len(x), 6, self.width)

    def geometric_stiffness(self, beams: Beams, to_beam: Floats) -> Floats:
        """(n, d, d): what their slopes add to that of the ``beams``, whose ends move as ``to_beam`` says."""
        count, _, size = to_beam.shape
        added = np.zeros((count, size, size))
        slots = [slice(first, first + 3) for first in range(size - self.width, size, 3)]
        for kink, own in enumerate(slots):
            with_beam = _SLOPES.T @ self._deflection_beyond(kink, beams, to_beam)
            added[:, own] += with_beam
            added[:, :, own] += with_beam.mT
            for other_kink, other in enumerate(slots):
                shared = self._length_beyond(kink, other_kink, beams.length)
                added[:, own, other] += shared[:, None, None] * (_SLOPES.T @ _SLOPES)
        return added

    def _deflection_beyond(self, kink: int, beams: Beams, to_beam: Floats) -> Floats:
        """(n, 2, d): what the beam gains along y and z from the kink to its far end, the integral of its slope."""
        fraction = self.x[:, kink] / beams.length
        shape = beams.shape(np.arange(len(fraction)), fraction)
        at_kink = shape[:, 1:3] @ to_beam
        at_far_end = to_beam[:, 7:9]
        return (at_far_end - at_kink) * self._present[:, kink, None, None]

    def _length_beyond(self, kink: int, other: int, length: Floats) -> Floats:
        """Over which both give the beam a slope."""
        both = [kink, other]
        are_present = self._present[:, both].all(axis=1)
        return are_present * (length - self.x[:, both].max(axis=1))


def passed(x: Floats, kink: Floats, length: Floats) -> Bools:
    """Whether ``x`` is on the +x side. At a kink it is not, except at the beam's far end, which is its node's."""
    return (x > kink + _NEAR * length) | (x >= (1 - _NEAR) * length)
