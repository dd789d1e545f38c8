"""Accidental torsion, three ways, floor by floor.

The earthquake acts along ``axis``, 0 or 1, of two square directions that are turned by ``angle`` degrees from X and Y.
"""

from collections.abc import Callable

import numpy as np

from ..._types import Floats, Ints
from ...codes.en1998_1.linear_analysis import ACCIDENTAL_ECCENTRICITY
from ...codes.ncse02_rules.simplified_method import torsion_factor
from ...codes.spectrum import ordinates
from ...errors import InputError
from ...fem.anatomy.labels import largest, least
from ...fem.anatomy.plan import axes_at
from ...fem.results.by_floor import MOTION
from ...fem.results.response import Response
from ...fem.structure import Structure
from ...solvers.linear.modes import Modes
from .either_way import EitherWay
from .floor_forces import lateral_pattern
from .lateral import solve_floor_loads

_NO_WIDTH = 1e-6  # m
_TWINS = 1e-6  # Modes whose periods are this close are one sway.


def storey_torques(modes: Modes, spectrum: Callable[[float], float], axis: int, angle: float = 0.0) -> Response:
    """The response to the ``accidental_torques``."""
    (torques,) = accidental_torques(modes, spectrum, axes_at(angle)[[axis]])
    return twisted_by(torques, modes)


def accidental_torques(modes: Modes, spectrum: Callable[[float], float], directions: Floats) -> Floats:
    """(directions, floors): 5 % of each one's width times its force by the lateral force method (EN 1998-1 4.3.3.3.3).

    ``directions`` are those of the earthquake, as unit vectors in plan. Each unconnected building has its own base
    shear, with λ = 1, and each tower its own period.
    """
    floors = modes.structure.floors.each
    pattern = lateral_pattern(modes.structure)
    sways = _tower_modes(modes, pattern, directions)
    accelerations = ordinates(spectrum, modes.periods)[sways[:, floors.stack]]
    building_masses = np.bincount(floors.building, floors.masses * (pattern > 0))[floors.building]
    forces = pattern * building_masses * accelerations
    across = directions @ axes_at(90)
    return _eccentricities(modes.structure, across).T * forces


def twisted_by(torques: Floats, modes: Modes) -> Response:
    """Under torques on the floors that act either way."""
    loads = np.zeros((len(torques), 3))
    loads[:, 2] = torques
    result = solve_floor_loads(modes.system, loads, "")
    return EitherWay(result, modes.system) if len(modes.structure.links.crosses) else result


def _eccentricities(structure: Structure, across: Floats) -> Floats:
    """(floors, directions), along the unit vectors ``across``."""
    return ACCIDENTAL_ECCENTRICITY * structure.anatomy.extents.widths(across)


def _tower_modes(modes: Modes, pattern: Floats, directions: Floats) -> Ints:
    """(directions, towers). The mode with most mass may be a heavy basement's, so the sway of the storeys picks it."""
    floors = modes.structure.floors.each
    lowest = np.unique(floors.stack, return_index=True)[1]
    in_tower = floors.carries[lowest].T > 1e-9  # (floors, towers)
    motion = np.einsum("mfi,di->dmf", MOTION(modes.states)[:, :, :2], directions)
    participation = directions @ modes.participation[:, :2].T  # (directions, modes)
    sway = participation[:, :, None] * (motion @ (pattern[:, None] * in_tower))
    twins = np.isclose(modes.periods[:, None], modes.periods, rtol=_TWINS, atol=0)
    return np.abs(twins @ sway).argmax(axis=1)


def shifted_mass(structure: Structure, axis: int, shift: float, angle: float = 0.0) -> Floats:
    """Nodal masses tilted across each floor: its centre moves by ``shift`` eccentricities and its total is kept."""
    floors, nodal = structure.floors.each, structure.nodal_mass.copy()
    shares = floors.layout.shares
    floor, node = shares.row, shares.col
    mass = shares.data * nodal[node, :2].max(axis=1)
    across = axes_at(angle)[1 - axis]
    arm = (structure.coordinates[node, :2] - floors.centres[floor]) @ across

    moment = shift * _eccentricities(structure, across[None])[:, 0] * floors.masses
    inertia = np.bincount(floor, mass * arm**2, len(floors))
    tilt = moment / np.maximum(inertia, 1e-300)
    factors = 1 + np.bincount(node, shares.data * tilt[floor] * arm, len(nodal))

    emptied = np.bincount(floor, (mass > 0) & (factors[node] < 0), len(floors)) > 0
    concentrated = emptied | (inertia < 1e-9 * floors.masses)
    for number in np.flatnonzero(concentrated & (np.abs(moment) > _NO_WIDTH * floors.masses)):
        raise InputError(
            f'The mass of storey {floors.names[number]!r} is too concentrated to shift; use torsion="torques".'
        )
    nodal[:, :2] *= np.maximum(factors, 0)[:, None]
    return nodal


def gamma_factors(structure: Structure, axis: int, angle: float = 0.0) -> Floats:
    """γa at each node, from the outermost columns and walls of its own storey.

    A held basement takes those of the storeys that it carries, and a support those of the storey that stands on it.
    """
    across = structure.anatomy.xyz[:, :2] @ axes_at(angle)[1 - axis]
    low, high = _outermost(structure, across)
    floor = _storeys_with_their_supports(structure)
    width = (high - low)[floor]
    is_known = (floor >= 0) & np.isfinite(width)
    place = np.divide(across - low[floor], width, out=np.full(len(floor), 0.5), where=is_known)
    return torsion_factor(distance=place - 0.5, extent=1.0)


def _outermost(structure: Structure, across: Floats) -> tuple[Floats, Floats]:
    """By floor: the least and the largest ``across`` of its columns. With no width, they are 0 and infinity."""
    floors = structure.floors.each
    columns = floors.columns
    low = least(len(floors), columns.floor, across[columns.head])
    high = largest(len(floors), columns.floor, across[columns.head])
    is_wide = (high - low > _NO_WIDTH) & ~structure.anatomy.basements.held
    if not is_wide.any():
        raise InputError('γa needs columns or walls spread across the plan; use torsion="torques" or None.')
    for floor in np.flatnonzero(~is_wide):
        others = is_wide & (floors.carries[floor] > 0)
        if not others.any():
            others = is_wide & (floors.building == floors.building[floor])
        if others.any():
            low[floor], high[floor] = low[others].min(), high[others].max()
        else:
            low[floor], high[floor] = 0, np.inf
    return low, high


def _storeys_with_their_supports(structure: Structure) -> Ints:
    """By node: the floor whose storey it is in. One on the ground takes the lowest of its neighbours'."""
    layout = structure.floor_layout
    ends, floor = layout.graph.ends, layout.body.copy()
    near, far = np.vstack([ends, ends[:, ::-1]]).T
    while (reached := (floor[near] < 0) & (floor[far] >= 0)).any():
        nodes = near[reached]
        floor[nodes] = least(len(floor), nodes, floor[far[reached]])[nodes]
    return floor
