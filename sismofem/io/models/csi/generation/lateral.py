"""Lateral loads that follow from the mass or from other loads."""

from collections.abc import Mapping

import numpy as np

from ....._types import Floats, Ints
from .....errors import Note
from ..objects import Lateral, Objects, Pattern, StoreyLoad
from ..rows import GRAVITY
from .loader import Loader
from .nodes import Nodes


def add_lateral_loads(
    objects: Objects, nodes: Nodes, loader: Loader, masses: Floats, diaphragms: Mapping[str, list[int]]
) -> dict[str, list[str]]:
    """``diaphragms`` holds the points of each rigid one. Returns the cases of each pattern that has several steps."""
    cases_of = {}
    for name, pattern in objects.patterns.items():
        if pattern.notional:
            base, share, axis = pattern.notional
            for point, weight in list(loader.weights.get(base, {}).items()):
                loader.on_point(name, point, (share * weight * np.eye(3)[axis]).tolist())
        if pattern.lateral:
            steps = [_by_coefficient(pattern.lateral, *step, nodes, masses) for step in pattern.lateral.steps]
        else:
            steps = _by_storey(name, pattern, objects, nodes, masses, diaphragms)
        cases = [name]
        if len(steps) > 1:
            cases = cases_of[name] = [f"{name} ({n}/{len(steps)})" for n in range(1, len(steps) + 1)]
        for case, loads in zip(cases, steps, strict=False):
            for point in np.flatnonzero(loads.any(axis=1)).tolist():
                loader.on_point(case, point, loads[point].tolist())
    return cases_of


def _by_coefficient(lateral: Lateral, axis: int, eccentricity: float, nodes: Nodes, masses: Floats) -> Floats:
    """(points, 6). Each level's force and accidental torque are spread like its mass."""
    xyz = nodes.space.array()
    gap = nodes.space.tolerance
    height = xyz[:, 2] - lateral.bottom
    is_shaken = (height > gap) & (xyz[:, 2] < lateral.top + gap)
    mass = masses[:, axis] * is_shaken
    shape = mass * np.abs(height) ** lateral.exponent
    base_shear = lateral.coefficient * GRAVITY * mass.sum()
    loads = np.zeros((len(xyz), 6))
    loads[:, axis] = base_shear * shape / (shape.sum() or 1)
    levels = height.round(2)
    twisted_levels = np.unique(levels[mass > 0]) if eccentricity else ()
    for level in twisted_levels:
        own = np.flatnonzero((levels == level) & (mass > 0))
        level_force = loads[own, :2].sum(axis=0)
        torque = _accidental_torque(xyz[own], level_force, eccentricity)
        loads[own] += _twisting(xyz[own], mass[own], torque)
    return loads


def _by_storey(
    name: str, pattern: Pattern, objects: Objects, nodes: Nodes, masses: Floats, diaphragms: Mapping[str, list[int]]
) -> list[Floats]:
    """(points, 6) for each step. A diaphragm's load is spread like its mass."""
    steps: dict[int, Floats] = {}
    for load in pattern.storey_loads:
        if not any(load.forces):
            continue
        points = _points_of(load, nodes, diaphragms)
        if not len(points):
            note = Note("Load pattern {names} lacks the loads of storeys that have no joint.", names=name)
            objects.lose_load(name, note)
            continue
        xyz = nodes.space.array()[points]
        mass = masses[points, 0] if masses[points, 0].any() else np.ones(len(points))
        force, torque = np.array(load.forces[:2]), load.forces[2]
        if load.place is not None:
            arm_x, arm_y = load.place - np.average(xyz[:, :2], axis=0, weights=mass)
            torque += arm_x * force[1] - arm_y * force[0]
        torque += _accidental_torque(xyz, force, load.eccentricity)
        loads = steps.setdefault(load.step, np.zeros((len(masses), 6)))
        loads[points, :2] += np.outer(mass / mass.sum(), force)
        loads[points] += _twisting(xyz, mass, torque)
    return [steps[step] for step in sorted(steps)]


def _points_of(load: StoreyLoad, nodes: Nodes, diaphragms: Mapping[str, list[int]]) -> Ints:
    """Those of its diaphragm; or, if that is not rigid, of its whole level."""
    points = diaphragms.get(load.diaphragm, list(nodes))
    xyz, gap = nodes.space.points, nodes.space.tolerance
    if load.diaphragm not in diaphragms:
        points = [point for point in points if abs(xyz[point][2] - load.z) < gap]
    return np.array([point for point in points if point in nodes], dtype=np.intp)


def _accidental_torque(xyz: Floats, force: Floats, eccentricity: float) -> float:
    """Of a force moved sideways, towards +X or +Y, by a share of the floor's width."""
    width_x, width_y = np.ptp(xyz[:, :2], axis=0)
    return float(eccentricity * (width_x * force[1] - width_y * force[0]))


def _twisting(xyz: Floats, mass: Floats, torque: float) -> Floats:
    """(points, 6): a torque as forces that grow with the mass and with the distance from its centre."""
    loads = np.zeros((len(xyz), 6))
    arm_x, arm_y = (xyz[:, :2] - np.average(xyz[:, :2], axis=0, weights=mass)).T
    polar = mass @ (arm_x**2 + arm_y**2)
    if polar < 1e-9 * mass.sum():  # All the mass is at one point.
        loads[:, 5] = torque * mass / mass.sum()
    else:
        loads[:, 0] = -torque * mass * arm_y / polar
        loads[:, 1] = torque * mass * arm_x / polar
    return loads
