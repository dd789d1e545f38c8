"""The storey stiffnesses and yield drifts of a shear building that stands for curves or for a model."""

from typing import Any

import numpy as np

from ..._checks import choice
from ..._types import Floats, Ints
from ...errors import InputError
from ...fem.anatomy.floors import Floors
from ...fem.structure import Structure
from ...solvers.linear.system import System

_IN_SERIES = 0.7  # of the load of the floors above, at least, must pass through a storey
_SECANT_AT = 0.6  # of the peak shear
# A curve has yielded if its largest drift is so many times the elastic drift at its peak shear:
_YIELDED, _DUCTILE = 1.02, 3.0  # having levelled off, and whatever its slope
_TAIL, _FLAT = 0.02, 0.15  # it has levelled off if its slope, over this last part, is below this share of the first


def fit_curves(drifts: Any, shears: Any, count: int) -> tuple[Floats, Floats]:
    """The stiffness and strength of each of ``count`` storeys. A curve that ends before yield gives ``inf``."""
    x, y = _curves("drifts", drifts, count), _curves("shears", shears, count)
    if x.shape != y.shape:
        raise InputError(f"from_curves: there are {len(x) - 1} rows of drifts and {len(y) - 1} of shears; pair them.")
    stiffness, strength = np.array([fit_curve(i + 1, x[:, i], y[:, i]) for i in range(count)]).T
    return stiffness, strength


def _curves(name: str, given: Any, count: int) -> Floats:
    """With the origin in front."""
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape[1:] != (count,) or not np.isfinite(values).all():
        raise InputError(f"from_curves: {name} must be finite numbers, a row for each step and {count} columns.")
    return np.vstack([np.zeros(count), values])


def fit_curve(storey: int, drift: Floats, shear: Floats) -> tuple[float, float]:
    """The secant stiffness on the way up, and the strength that gives the curve's area up to its peak, or inf."""
    peak = shear.max()
    secant_shear = _SECANT_AT * peak
    passed = int(np.argmax(shear >= secant_shear))
    segment = slice(passed - 1, passed + 1)
    if peak <= 0 or (secant_drift := np.interp(secant_shear, shear[segment], drift[segment])) <= 0:
        raise InputError(
            f"Storey {storey} has no positive stiffness: its drift and shear must both grow from zero along the push. "
            "Check their signs, and that the storey is free to sway."
        )
    k = secant_shear / secant_drift
    at_peak = np.flatnonzero(shear >= peak * (1 - 1e-6))
    end = at_peak[-1] + 1
    area = np.trapezoid(shear[:end], drift[:end])
    last = drift[end - 1]

    # A curve that has only bent, at cracking or at its first hinges, says nothing yet of the strength.
    reach = k * drift.max() / peak
    growing_drift = np.maximum.accumulate(drift[:end])
    shear_before_tail = np.interp((1 - _TAIL) * last, growing_drift, shear[:end])
    rise = peak - shear_before_tail
    is_flat = rise < _FLAT * k * _TAIL * last
    is_past_peak = drift.max() > (1 + _TAIL) * last
    levelled = is_flat or is_past_peak
    shows_strength = (levelled and reach > _YIELDED) or reach > _DUCTILE
    if not shows_strength:
        return float(k), np.inf

    plastic_drift = np.sqrt(max(last**2 - 2 * area / k, 0))
    strength = k * (last - plastic_drift)
    return float(k), min(strength, peak)


def sway_stiffness(structure: Structure, direction: str) -> Floats:
    """Storey shear over drift at the centres of mass, under floor forces that follow the first mode of sway."""
    axis = "xy".index(choice("direction", direction, ("x", "y")))
    floors = structure.floors
    above = swaying(structure.floors)
    rows = 3 * above + axis
    motion = floors.motion[rows]
    masses = floors.masses[above]
    displacements = System(structure).solve(motion.toarray()).u
    flexibility = motion @ displacements.T

    root = np.sqrt(masses)
    _, vectors = np.linalg.eigh(root[:, None] * flexibility * root)
    shape = vectors[:, -1] / root
    forces = masses * shape * np.sign(masses @ shape)

    drifts = floors.drift[rows] @ (forces @ displacements)
    shears = np.cumsum(forces[::-1])[::-1]
    is_held = drifts <= 1e-12 * np.abs(drifts).max()
    for storey in np.flatnonzero(is_held | (shears <= 0)):
        raise InputError(
            f"Storey {floors.names[above[storey]]!r} does not sway along {direction.upper()} with the others, so no "
            "shear building stands for this model. Check the direction, and declare held storeys as basements."
        )
    return shears / drifts


def swaying(floors: Floors) -> Ints:
    """The storeys that a shear building stands for: all but the basements."""
    above = np.flatnonzero(~floors.basement)
    if not len(above) or not floors.masses[above].all():
        raise InputError("A shear building needs storeys that each have mass; check add_storey and the model's masses.")
    each = floors.each
    stacked = np.flatnonzero(~each.basement)
    # The share of each floor's load that passes through every floor below it.
    bypassed = np.triu(each.carries[np.ix_(stacked, stacked)] < _IN_SERIES).any(axis=1)
    for storey in (*above[floors.counts[above] != 1], *each.level[stacked[bypassed]]):
        raise InputError(
            f"No shear building stands for this model, because storey {floors.names[storey]!r} is not one floor that "
            "carries all those above: there are towers, a joint, split levels or a slope. Model one block at a time, "
            "or add the dampers yourself and check them with sf.record_suite."
        )
    if each.isolated.any():
        raise InputError("No shear building stands for a model on isolators; check it with sf.record_suite.")
    return above
