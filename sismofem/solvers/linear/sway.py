"""The one choice of "the" mode of a direction: the sway of the building, not of a slab, a basement or a mast.

A mode counts as a sway if it gives a fair share of the overturning moment under lateral inertia. A slab's mode and a
mast's have too little mass for that, a basement's is too low, and the higher modes of a tower cancel over its height.
The first mode of each tower counts, however small the tower, and so do both of two modes that couple sway with twist.
Of those with a fair share, the one that displaces its mass most leads.
"""

from copy import copy
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Floats, Ints
from ...fem.anatomy.plan import axes_at
from ...fem.structure import Structure
from ..algebra.eigen import clusters
from ..algebra.factor import SingularError, factorise
from .modes import Modes
from .ritz import krylov_bases, ritz_pairs
from .system import System

_FAIR_SHARE = 0.12  # of the largest; the second mode of a cantilever has 0.09
_RIGID = 0.1  # s: a small block with a shorter period moves with the ground, whatever its damping
_MAST = 0.05  # of a tower's heaviest floor: a lighter one at its top is an appendage
_TWINS = 1e-6  # modes this close are one
_MOST_VECTORS, _CHECK_EVERY, _CONVERGED = 60, 4, 1e-6


class Sway(NamedTuple):
    period: float
    shape: Floats  # over the free DOFs: the mode times its participation, so it is positive along the direction
    mass: float  # effective, t


def sway_modes(system: System, axis: int, gauge: Floats | None = None, angle: float = 0.0) -> list[Sway]:
    """The sway modes along X (0) or Y (1), the leading one first; none if no mass is free to move that way.

    Along Z (2) they are the modes with a fair share of the mass. Ritz vectors find them, however many modes are lower.
    With a ``gauge``, a row over all DOFs, they are instead the modes that give a fair share of that displacement.
    ``angle`` turns X and Y by so many degrees.
    """
    inertia, levers = _inertia_and_levers(system.structure, axis, angle)
    T = system.structure.constraints.T
    levers = np.vstack([levers, _tower_tops(system.structure, axis, angle) @ T]) if gauge is None else gauge[None] @ T
    if not inertia @ inertia > (1e-12 * system.M.diagonal().max()) ** 2:
        return []
    for basis in krylov_bases(system, inertia[:, None], _MOST_VECTORS):
        if basis.shape[1] % _CHECK_EVERY == 0:
            found = _sways(system, basis, inertia, levers)
            if all(_is_mode(system, sway) for sway in found):
                return found
    return _sways(system, basis, inertia, levers)


def sway_indices(modes: Modes, axis: int, angle: float = 0.0) -> list[int]:
    """The same choice among ``modes`` that are already known, which must reach as far as the sway.

    ``axis`` is one of two square directions that are turned by ``angle`` degrees from X and Y.
    """
    _, levers = _inertia_and_levers(modes.structure, axis, angle)
    participation = modes.participation[:, :3] @ _direction(axis, angle)
    return _chosen(modes.omega**-2, participation * (levers @ modes._shapes)).tolist()


def ground_level(structure: Structure) -> float:
    """The top of the basements, or else the lowest node."""
    tops = [storey.top for storey in structure.data.storeys if storey.basement]
    return float(max([structure.coordinates[:, 2].min(), *tops]))


def restiffened(system: System, change: sparse.csr_array) -> System:
    """A copy for ``sway_modes``, with ``change`` (all DOFs) added to its stiffness. May raise ``SingularError``."""
    other = copy(system)
    other.K = (system.K + system.structure.reduce(change)).tocsr()
    other.factor = factorise(other.K, system.structure.constraints.free)
    inertia = system.M @ np.ones(other.K.shape[0])
    if not inertia @ other.factor.solve(inertia) > 0:
        raise SingularError("the stiffness is not positive")
    return other


def _direction(axis: int, angle: float) -> Floats:
    return np.append(axes_at(angle)[axis], 0) if axis < 2 else np.eye(3)[2]


def _inertia_and_levers(structure: Structure, axis: int, angle: float) -> tuple[Floats, Floats]:
    """Over the free DOFs: the forces of a unit acceleration, and the same times their height above ground."""
    along = structure.translations() @ _direction(axis, angle)
    above_ground = np.maximum(structure.coordinates[:, 2] - ground_level(structure), 0)
    heights = np.zeros(structure.size)
    heights[: structure.fixed.size] = np.repeat(above_ground, 6)
    forces = structure.M @ np.column_stack([along, along * heights])
    inertia, levers = forces.T @ structure.constraints.T
    overturns = axis < 2 and levers.any()
    return inertia, levers if overturns else inertia


def _tower_tops(structure: Structure, axis: int, angle: float) -> Floats:
    """(towers, all DOFs): the motion of the top floor of each, below any mast, where there are several."""
    each = structure.floors.each
    tops = np.flatnonzero((each.above < 0) & (each.masses > 0)) if axis < 2 and len(each) else np.zeros(0, np.intp)
    towers = np.array(each.towers)
    for n, top in enumerate(tops):
        own = (towers == towers[top]) & (each.building == each.building[top])
        tops[n] = np.flatnonzero(own & (each.masses >= _MAST * each.masses[own].max()))[-1]
    if len(tops) < 2:
        return np.zeros((0, structure.size))
    cos, sin = axes_at(angle)[axis]
    return (cos * each.motion[3 * tops] + sin * each.motion[3 * tops + 1]).toarray()


def _sways(system: System, basis: Floats, inertia: Floats, levers: Floats) -> list[Sway]:
    """The first row of ``levers`` chooses among the modes, and each other row may add the one that leads in it."""
    flexibility, shapes = _excited_modes(system, basis, inertia)
    periods = 2 * np.pi * np.sqrt(flexibility)
    moments, *tower_tops = levers @ shapes
    chosen = _chosen(flexibility, moments).tolist()
    for top in tower_tops:
        leading = int(_chosen(flexibility, top)[0])
        if periods[leading] > _RIGID and leading not in chosen:
            chosen.append(leading)

    sways = []
    for mode in chosen:
        shape = shapes[:, mode]
        sways.append(Sway(period=float(periods[mode]), shape=shape, mass=float(inertia @ shape)))
    return sways


def _excited_modes(system: System, basis: Floats, inertia: Floats) -> tuple[Floats, Floats]:
    """1/ω² of the modes within a Ritz ``basis``, longest first, and each shape times its participation."""
    flexibility, shapes = ritz_pairs(system, basis)
    participation = inertia @ shapes
    # Round-off can bring in the twin of a repeated mode, and split the sway between the two.
    _, firsts = np.unique(clusters(flexibility, _TWINS), return_index=True)
    joined = np.add.reduceat(shapes * participation, firsts, axis=1)
    return flexibility[firsts], joined


def _chosen(flexibility: Floats, moments: Floats) -> Ints:
    counting = np.flatnonzero(moments >= _FAIR_SHARE * max(moments.max(), 0)) if moments.max() > 0 else np.array([0])
    return counting[np.argsort(-(moments * flexibility)[counting], kind="stable")]


def _is_mode(system: System, sway: Sway) -> bool:
    forces = system.M @ sway.shape
    error = (2 * np.pi / sway.period) ** 2 * system.factor.solve(forces) - sway.shape
    return bool(error @ (system.M @ error) <= _CONVERGED**2 * (sway.shape @ forces))
