"""What the code procedure asks of each floor: its share of the lateral force and its rigidity."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats
from ...errors import InputError, MechanismError
from ...fem.anatomy.labels import largest
from ...fem.anatomy.plan import axes_at
from ...fem.structure import Structure
from ...solvers.linear.system import System
from .lateral import solve_floor_loads

_ROUND_OFF = 1e-9
_NEAR = 1e-3  # m


def _sway_bases(structure: Structure) -> Floats:
    """(floors,): the elevation from which each sways. Over free basements it is below the street."""
    floors, (held, free) = structure.floors.each, structure.anatomy.basements
    bases = floors.grounds.copy()
    for floor in np.flatnonzero(np.isin(floors.building, floors.building[free])):
        in_building = floors.building == floors.building[floor]
        held_below = in_building & held & (floors.elevations < floors.elevations[floor])
        bases[floor] = floors.elevations[held_below].max(initial=floors.feet[in_building].min())
    return bases


def lateral_pattern(structure: Structure) -> Floats:
    """Mass times height, adding up to one in each building. A basement that moves with the ground has none."""
    floors = structure.floors.each
    heights = np.maximum(floors.elevations - _sway_bases(structure), 0)
    pattern = floors.masses * heights * ~structure.anatomy.basements.held
    if not pattern.any():
        raise InputError("No floor above ground has mass; check the storeys given to add_storey.")
    return pattern / np.maximum(np.bincount(floors.building, pattern), 1e-300)[floors.building]


@dataclass(frozen=True)
class Rigidity:
    """From the drifts and cuts under forces, and under torques, that are shaped like the lateral force method's.

    Pairs are along ``axes``. They are NaN where the model cannot move that way, and in basements that are held.
    """

    axes: Floats
    stiffness: Floats  # (rows, 2), kN/m
    eccentricities: Floats  # (rows, 2): from the centre of mass to that of stiffness
    radii: Floats  # (rows, 2): the torsional radius along each axis, from the stiffness along the other
    mass_centres: Floats

    @property
    def centres(self) -> Floats:
        """(rows, 2): of stiffness, in the model's coordinates."""
        return self.mass_centres + _to_model(self.eccentricities, self.axes)

    def centres_by_level(self, structure: Structure) -> Floats:
        """(storeys, 2): the centre of the stiffnesses of each level's floors."""
        floors = structure.floors
        if floors.plain:
            return self.centres
        within = floors.spans > 0
        places = self.mass_centres @ self.axes.T + self.eccentricities
        weights = np.where(np.isnan(places), 0, np.nan_to_num(self.stiffness)[:, ::-1])
        totals = within @ weights
        means = within @ (weights * np.nan_to_num(places)) / np.where(totals > 0, totals, np.nan)
        return _to_model(means, self.axes)


def _to_model(pairs: Floats, axes: Floats) -> Floats:
    """A plane model knows one of each pair, which a product with zero must not spoil."""
    return pairs if axes[0, 0] == 1 else pairs @ axes


class _Pushes(NamedTuple):
    """Arrays are (load, floor, 3). The loads, and the results, are along two axes and about Z."""

    drifts: Floats
    forces: Floats


def _push(system: System, angle: float) -> _Pushes:
    floors = system.structure.floors.each
    pattern = lateral_pattern(system.structure)
    unit_loads = np.eye(3)
    unit_loads[:2, :2] = axes_at(angle)
    drifts, forces = np.full((2, 3, len(floors), 3), np.nan)

    def push(load: int, where: Bools) -> None:
        results = solve_floor_loads(system, np.outer(pattern * where, unit_loads[load]), "", angle).by_floor
        drifts[load, where] = results.drift[where]
        forces[load, where] = np.column_stack([results.shear, results.torque])[where]

    for load in range(3):
        try:
            push(load, floors.building >= 0)
        except MechanismError:  # A plane or stick model need not resist all three, though its neighbour may.
            for building in range(floors.building.max() + 1) if floors.building.any() else ():
                with suppress(MechanismError):
                    push(load, floors.building == building)
    return _Pushes(drifts, forces)


def floor_rigidity(system: System, angle: float = 0.0) -> Rigidity:
    """A row a floor, along axes that are turned by ``angle`` degrees."""
    structure, axes = system.structure, axes_at(angle)
    floors = structure.floors.each
    drifts, forces = _push(system, angle)
    own_drift = np.diagonal(drifts, axis1=0, axis2=2)  # (floors, load): in the sense of the load
    carried = np.diagonal(forces, axis1=0, axis2=2).copy()
    carried[~(carried > _ROUND_OFF) | structure.anatomy.basements.held[:, None]] = np.nan
    largest_drift = largest(len(floors), floors.building, np.nan_to_num(own_drift).max(axis=1))[floors.building]
    flexibility = np.where(own_drift > 1e-12 * largest_drift[:, None], own_drift, np.nan) / carried
    twist_flexibility = flexibility[:, 2:]

    def per_shear(about_z: Floats) -> Floats:
        """As a lever along the first axis, under the force along the second, and the other way round."""
        return np.column_stack([about_z[1] / carried[:, 1], -about_z[0] / carried[:, 0]])

    twist_per_shear = per_shear(drifts[:, :, 2])

    def flexibility_at(arms: Floats) -> Floats:
        """Across each arm from the centre of mass."""
        return flexibility[:, [1, 0]] + np.nan_to_num(twist_per_shear * arms)

    # Where a force gives no twist. A wall that tilts with the storeys under it can put that where no member is, and
    # then the point that a torque leaves still is taken; in a single storey they are the same.
    untwisted = per_shear(forces[:, :, 2]) - twist_per_shear / twist_flexibility
    still = drifts[2, :, 1::-1] * [-1, 1] / (twist_flexibility * carried[:, 2:])
    place = (floors.centres - structure.anatomy.origin[:2]) @ axes.T + untwisted
    low, high = structure.anatomy.extents.limits(axes).swapaxes(0, 1)
    misplaced = (place < low - _NEAR) | (place > high + _NEAR) | (flexibility_at(untwisted) <= 0)
    arms = np.where(misplaced & (flexibility_at(still) > 0), still, untwisted)

    return Rigidity(
        axes=axes,
        stiffness=1 / flexibility[:, :2],
        eccentricities=arms,
        radii=np.sqrt(np.maximum(flexibility_at(arms), 0) / twist_flexibility),
        mass_centres=floors.centres,
    )
