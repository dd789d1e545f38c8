"""The mass that ground motion acts on."""

import numpy as np
from scipy import sparse

from ..._types import Floats
from ...fem.structure import Structure
from ..algebra.factor import factorise


class Inertia:
    """How the mass answers the six rigid motions of the ground. Rotations are about the centre of the free mass."""

    def __init__(self, structure: Structure, M: sparse.csr_array) -> None:
        """``M`` is over the free DOFs."""
        self.total = float(structure.nodal_mass[:, :3].sum(axis=0).max())
        weight = (structure.nodal_mass * ~structure.fixed)[:, :3].max(axis=1)
        self.centre = weight @ structure.coordinates / weight.sum() if weight.any() else np.zeros(3)
        self.loads: Floats = structure.constraints.to_free @ (structure.M @ structure.rigid_body(self.centre))
        # Free mass is bᵀM⁺b: what a complete set of modes adds up to, whatever the supports and constraints.
        diagonal = M.diagonal()
        floor = np.where(diagonal > 0, 1e-12 * diagonal, 1.0)
        if M.count_nonzero() == np.count_nonzero(diagonal):
            motion = self.loads / np.where(diagonal > 0, diagonal, 1.0)[:, None]
        else:
            motion = factorise(M + sparse.diags_array(floor)).solve(self.loads)
        self.motion: Floats = motion  # M⁺·loads
        free = 2 * self.loads.T @ motion - motion.T @ (M @ motion)  # An error in M⁺ is then of second order.
        extent = np.ptp(structure.coordinates, axis=0).max()
        round_off = 1e-18 * diagonal.max() * np.repeat([1, extent**2], 3)
        is_free = free.diagonal() > round_off
        self.free: Floats = free.diagonal() * is_free
        # A rigid brace holds a floor along one line, so the free mass has a direction, as a moment of inertia has.
        self._translations: Floats = (free * np.outer(is_free, is_free))[:3, :3]

    def free_along(self, direction: Floats) -> float:
        """The mass that is free to move along a unit vector, in plan (2,) or in space (3,)."""
        tensor = self._translations[: len(direction), : len(direction)]
        free = float(direction @ tensor @ direction)
        return free if free > 1e-12 * tensor.trace() else 0.0
