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
        free = np.sum(self.loads * (2 * motion) - motion * (M @ motion), axis=0)
        extent = np.ptp(structure.coordinates, axis=0).max()
        self.free: Floats = np.where(free > 1e-18 * diagonal.max() * np.repeat([1, extent**2], 3), free, 0.0)
