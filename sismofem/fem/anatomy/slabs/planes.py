"""Divides the shells of floors, stairs and rafts into slabs, and gives each its axes and its name."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...._types import Floats, Ints
from ....errors import Note
from ..declared import SLAB, STAIRS
from ..labels import components, free_sides, marked, matches
from ..meetings import shell_corners
from ..thresholds import CURVED, FLAT, IN_A_FLOOR, ON_SOIL, OWN_AXES_LEAD, OWN_AXES_SHARE, SAME_DIRECTION, STRAIGHT
from .known import Known
from .slab import FOUNDATIONS, RAFT, TWO_WAY, Build, Slab

_KINDS = {SLAB: Note("Slab"), STAIRS: Note("Stairs"), RAFT: Note("Raft")}


def find_slabs(anatomy: Known) -> list[Slab]:
    """Those of concrete, from the lowest up."""
    structure = anatomy.structure
    is_concrete = np.array([shell.material.is_concrete for shell in structure.data.shells], dtype=bool)
    shells = np.flatnonzero(np.isin(anatomy.shell_roles, (SLAB, STAIRS)) & is_concrete)
    if not len(shells):
        return []
    planes = _planes(anatomy, shells)
    order = np.argsort(planes, kind="stable")
    groups = np.split(shells[order], np.flatnonzero(np.diff(planes[order])) + 1)
    slabs = [_slab(anatomy, group) for group in groups]
    slabs.sort(key=lambda slab: anatomy.xyz[slab.nodes].mean(axis=0).round(3)[::-1].tolist())
    _give_names(slabs)
    return slabs


def _planes(anatomy: Known, shells: Ints) -> Ints:
    """A label for each shell, shared by neighbours of one role that lie in one plane."""
    corners = shell_corners(anatomy.structure)[shells].ravel()
    first, second = (corner // 4 for corner in matches(corners, corners))
    normals = anatomy.structure.shells.axes[shells, 2]
    is_stairs = anatomy.shell_roles[shells] == STAIRS
    parallel = np.abs((normals[first] * normals[second]).sum(axis=1)) > STRAIGHT
    joined = parallel & (is_stairs[first] == is_stairs[second])
    return components(len(shells), np.column_stack([first, second])[joined])


def _slab(anatomy: Known, shells: Ints) -> Slab:
    structure = anatomy.structure
    records = [structure.data.shells[n] for n in shells.tolist()]
    local = structure.shells.axes[shells]
    normals = local[:, 2] * np.where(local[:, 2, 2:] < 0, -1, 1)
    normal = _unit(structure.shells.areas[shells] @ normals)
    angles = np.radians([record.angle for record in records])[:, None]
    along_ribs = np.cos(angles) * local[:, 0] + np.sin(angles) * local[:, 1]
    ribbed = np.array([record.ribs is not None for record in records])
    corners = shell_corners(structure)[shells]

    if ribbed.any():
        axes = _axes(anatomy, normal, along_ribs[ribbed])
    else:
        start, end = free_sides(corners).T
        axes = _axes(anatomy, normal, anatomy.xyz[end] - anatomy.xyz[start])

    builds: dict[Build, int] = {}
    numbers = []
    ribs_along_first = np.abs(along_ribs @ axes[0]) > np.abs(along_ribs @ axes[1])
    for record, along_first in zip(records, ribs_along_first.tolist(), strict=True):
        one_way = record.ribs is not None and record.ribs.ways == 1
        across = int(along_first) if one_way else TWO_WAY
        build = Build(record.thickness, record.material, record.ribs, across, bends=record.bending > 0)
        numbers.append(builds.setdefault(build, len(builds)))

    nodes = np.unique(corners)
    kind = _kind(anatomy, shells[0], nodes)
    floors = anatomy.layout.floor_of[nodes]
    in_floor = kind == SLAB and (floors >= 0).mean() > IN_A_FLOOR
    floor = int(np.bincount(floors[floors >= 0]).argmax()) if in_floor else -1
    return Slab(
        structure=structure,
        kind=kind,
        storey=FOUNDATIONS if kind == RAFT else _storey(anatomy, floor, nodes),
        floor=floor,
        shells=shells,
        origin=anatomy.origin,
        axes=axes,
        builds=list(builds),
        build=np.array(numbers),
        curved=bool((normals @ normal).min() < CURVED),
    )


def _kind(anatomy: Known, shell: int, nodes: Ints) -> str:
    if anatomy.shell_roles[shell] == STAIRS:
        return STAIRS
    springs = anatomy.structure.springs
    on_soil = marked(len(anatomy.xyz), springs.nodes[springs.k[:, 2] > 0])
    return RAFT if on_soil[nodes].mean() > ON_SOIL else SLAB


def _storey(anatomy: Known, floor: int, nodes: Ints) -> str:
    """That of its floor, or else the storey that it is in."""
    layout = anatomy.layout
    if floor >= 0:
        return layout.storeys[layout.level[floor]].name
    if not layout.storeys:
        return "1"
    tops = np.array([storey.top for storey in layout.storeys[:-1]])
    return layout.storeys[np.searchsorted(tops + 1e-3, anatomy.xyz[nodes, 2].mean())].name


def _axes(anatomy: Known, normal: Floats, ways: Floats) -> Floats:
    """The building's axes, or those of its slope, unless clearly more of the vectors ``ways`` follow others."""
    building = np.append(anatomy.plan.axes[0], 0.0)
    if np.linalg.norm(normal[:2]) > FLAT:
        x = _unit(np.cross(normal, [0.0, 0.0, 1.0]))
    else:
        x = _unit(building - (building @ normal) * normal)
    y = np.cross(normal, x)
    if turn := _turn_to_follow(ways, x, y):
        x = np.cos(turn) * x + np.sin(turn) * y
        y = np.cross(normal, x)
    four_ways = np.array([x, y, -x, -y])
    nearness = (four_ways @ building).round(9)
    first = four_ways[nearness.argmax()]
    return np.array([first, np.cross(normal, first), normal]) + 0.0


def _turn_to_follow(ways: Floats, x: Floats, y: Floats) -> float:
    """In radians from ``x`` towards ``y``; zero if those axes will do."""
    lengths = np.linalg.norm(ways, axis=1)
    angles = np.degrees(np.arctan2(ways @ y, ways @ x)) % 90
    candidates, which = np.unique(np.append(0.0, angles.round(2)), return_inverse=True)
    which = which[1:]
    totals = np.bincount(which, lengths, len(candidates))
    best = totals.argmax()
    is_usual = np.minimum(candidates, 90 - candidates) <= SAME_DIRECTION
    needed = max(OWN_AXES_LEAD * totals[is_usual].sum(), OWN_AXES_SHARE * totals.sum())
    if totals[best] <= needed:
        return 0.0
    return float(np.radians(np.average(angles, weights=lengths * (which == best))))


def _unit(vector: Floats) -> Floats:
    return vector / np.linalg.norm(vector)


def _give_names(slabs: list[Slab]) -> None:
    counts = Counter((slab.kind, slab.storey) for slab in slabs)
    seen: Counter[tuple[str, str]] = Counter()
    for slab in slabs:
        key = (slab.kind, slab.storey)
        seen[key] += 1
        name = _KINDS[slab.kind]
        if counts[key] > 1:
            name = Note("{kind} {number}", kind=name, number=seen[key])
        slab.name = name if slab.kind == RAFT else Note("{place}, storey {storey}", place=name, storey=slab.storey)
