"""What the codes raise the action for: a soil that cuts too much of it, and infills that are uneven in plan."""

import numpy as np

from ..._types import Bools, Floats
from ...fem.anatomy.declared import links_in
from ...fem.anatomy.plan import axes_at
from ...fem.results.response import Response
from ...fem.structure import Structure
from ...solvers.linear.system import System

_RIGID = 1e6  # times its own stiffness makes a spring a support
_UNEVEN = 1 / 6  # of the width: the infills of one side are then twice as stiff as those of the other


def on_fixed_base(system: System) -> System | None:
    """With the springs under its foundations made rigid; None if it has none."""
    structure = system.structure
    springs = structure.springs
    at_base = structure.floor_layout.ground[springs.nodes]
    if not (springs.k * at_base).any():
        return None
    return System(structure.with_springs(np.where(at_base, _RIGID * springs.k, springs.k)), checked=system)


def soil_reduction(sprung: Response, fixed: Response, axis: int) -> float:
    """The share that the springs cut off the lowest storey above ground, in the building that gains most."""
    on_springs, on_rock = _base_shears(sprung, axis), _base_shears(fixed, axis)
    if len(on_springs) != len(on_rock):  # A basement that only one model has may join its buildings.
        on_springs, on_rock = on_springs.sum(keepdims=True), on_rock.sum(keepdims=True)
    shaken = (on_rock > 0) & (on_springs > 0)
    kept = on_springs[shaken] / on_rock[shaken]
    return float(1 - kept.min()) if shaken.any() else 0.0


def _base_shears(result: Response, axis: int) -> Floats:
    """By building."""
    each = result.structure.floors.each
    is_lowest = ~each.basement & ((each.below < 0) | each.basement[each.below])
    shears = np.bincount(each.building[is_lowest], result.by_floor.shear[is_lowest, axis])
    return shears.astype(float)


def has_uneven_infills(structure: Structure, directions: Floats) -> Bools:
    """By unit vector in plan: whether the infills of any storey that resist along it are centred well off the mass."""
    struts = links_in(structure.data, "infill")
    if not struts:
        return np.zeros(len(directions), bool)
    each = structure.floors.each
    across = directions @ axes_at(90)
    ends = structure.links.nodes[struts]
    floor = each.body[ends].max(axis=1)
    axial: Floats = structure.links.linear_stiffness[struts] * (floor >= 0)
    floor = floor.clip(0)

    start, stop = structure.coordinates[ends].swapaxes(0, 1)
    chords = stop - start
    cosines = chords[:, :2] @ directions.T / np.linalg.norm(chords, axis=1, keepdims=True)  # (struts, directions)
    lateral = axial[:, None] * cosines**2
    middles = (start + stop)[:, :2] / 2
    arms = (middles - each.centres[floor]) @ across.T

    in_storey = np.equal.outer(np.arange(len(each)), floor)
    stiffness = in_storey @ lateral
    moment = in_storey @ (lateral * arms)
    widths = structure.anatomy.extents.widths(across)
    resists = (stiffness > 1e-3 * axial.max()) & (widths > 1e-3)
    is_off_centre = np.abs(moment) > _UNEVEN * widths * stiffness
    return np.any(resists & is_off_centre, axis=0)
