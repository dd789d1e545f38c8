"""The structural system of each building of a model, in each direction (EN 1998-1 5.1.2 and 5.2.2.1)."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from ..._types import Bools, Floats, Ints
from ...codes.en1998_1.structural_systems import PENDULUM_HEIGHT, PENDULUM_MASS, StructuralSystem
from ...fem.anatomy.declared import PIER
from ...fem.anatomy.floors import EachFloor
from ...fem.anatomy.plan import axes_at
from ...fem.results.response import Response
from ...fem.structure import Structure
from ...materials.material import Material
from ..storey_checks.regularity import Regularity
from .wall_action import sections_under, wall_action

Systems = dict[tuple[int, str], StructuralSystem]  # by building and direction


def classify(spectrum: Mapping[str, Response], regularity: Regularity) -> Systems:
    """Only a building with concrete columns or walls above ground has one."""
    structure = next(iter(spectrum.values())).structure
    systems = {}
    for building, floors in buildings_of(structure, lambda material: material.is_concrete).items():
        for name in spectrum:
            systems[building, name] = system_of(spectrum, name, floors, regularity)
    return systems


def system_of(spectrum: Mapping[str, Response], name: str, floors: Bools, regularity: Regularity) -> StructuralSystem:
    """Of the building that has these ``floors``, in the direction of that ``name``."""
    system = _system(spectrum[name], "xy".index(name), floors, regularity)
    if len(spectrum) == 1:  # A plane model says nothing of the plan.
        return replace(system, torsionally_flexible=False, regular_in_plan=True)
    return system


def buildings_of(structure: Structure, is_wanted: Callable[[Material], bool]) -> dict[int, Bools]:
    """Those with columns or walls of a wanted material, and their storeys: the floors that are free to sway.

    A light housing on the roof is no storey.
    """
    each, anatomy, data = structure.floors.each, structure.anatomy, structure.data
    uprights = np.flatnonzero(anatomy.upright).tolist()
    in_piers = np.flatnonzero(anatomy.shell_roles == PIER).tolist()
    frames = [frame for frame in uprights if is_wanted(data.frames[frame].material)]
    shells = [shell for shell in in_piers if is_wanted(data.shells[shell].material)]
    nodes = np.append(structure.frames.nodes[frames], structure.shells.nodes[shells, :3])

    is_storey = ~anatomy.basements.held & ~each.is_housing & ~each.isolated
    carried = np.setdiff1d(each.body[nodes], -1)
    storeys = carried[is_storey[carried]]
    buildings = np.unique(each.building[storeys]).tolist()
    return {building: is_storey & (each.building == building) for building in buildings}


def _system(spectrum: Response, axis: int, floors: Bools, regularity: Regularity) -> StructuralSystem:
    structure, direction = spectrum.structure, axes_at(spectrum.angle)[axis]
    each, framing = structure.floors.each, structure.anatomy.framing
    lowest: Ints = np.flatnonzero(floors & (each.level == each.level[floors].min()))
    sections = sections_under(structure, lowest.tolist())
    walls = wall_action(spectrum, direction, sections)
    if each.building.any():
        base_shear = spectrum.by_floor.shear[lowest, axis].sum()
    else:  # Walls and columns may pass the lowest floor without touching it.
        base_shear = spectrum.by_floor.level_shear[each.level[lowest[0]], axis]

    columns = floors[framing.floors]
    has_frames = _has_frames(spectrum, direction, columns)
    one_storey = not (floors & (each.below >= 0) & floors[each.below]).any()
    is_top_heavy = _upper_mass(each, floors) >= PENDULUM_MASS
    # A single column, or the loose cantilevers of a shed, dissipate at their bases alone.
    stands_alone = not sections and np.count_nonzero(np.isin(framing.floors, lowest)) == 1
    is_tied = structure.anatomy.meetings.in_floor[framing.heads[columns]].any()
    are_cantilevers = one_storey and not (sections or has_frames or is_tied)
    return StructuralSystem(
        wall_share=float(min(walls.shear / base_shear, 1)) if base_shear else 0.0,
        walls=walls.walls,
        aspect_ratio=walls.aspect_ratio,
        coupling=walls.coupling,
        has_frames=has_frames,
        flat_beams=_has_flat_beams(structure, direction, floors),
        one_storey=one_storey,
        one_bay=not framing.has_inner_columns(direction, columns),
        inverted_pendulum=bool(is_top_heavy or stands_alone or are_cantilevers),
        torsionally_flexible=bool(regularity.torsionally_flexible[floors].any()),
        regular_in_plan=not regularity.irregular_in_plan[floors].any(),
        regular_in_elevation=not regularity.irregular_in_elevation[floors].any(),
    )


def _has_frames(spectrum: Response, direction: Floats, columns: Bools) -> bool:
    """Whether the columns that have beams take most of the columns' shear."""
    framing = spectrum.structure.anatomy.framing
    is_framed, frames = framing.is_framed(direction)[columns], framing.columns[columns]
    if is_framed.all() or not is_framed.any():
        return bool(is_framed.any())
    along = spectrum.structure.frames.axes[frames, :, :2] @ direction  # (columns, local axes)
    shears = spectrum.evaluate(lambda states: np.sum(states.frame_forces(0.5, frames)[..., :3] * along, axis=-1))
    return bool(shears[is_framed].sum() > shears[~is_framed].sum())


def _has_flat_beams(structure: Structure, direction: Floats, floors: Bools) -> bool:
    """By length, among the beams that meet a column or a wall."""
    anatomy, frames = structure.anatomy, structure.frames
    beams = anatomy.framing.beams_along(direction)
    in_building = np.append(floors, False)[structure.floors.each.body[frames.nodes[beams, 0]]]
    is_framed = anatomy.meetings.framed[anatomy.wiring.run_ends[beams]].any(axis=1)
    beams = beams[in_building & is_framed]
    is_flat = anatomy.framing.is_flat(beams)
    return bool(frames.length[beams[is_flat]].sum() > frames.length[beams[~is_flat]].sum())


def _upper_mass(each: EachFloor, floors: Bools) -> float:
    """The share in the upper third of the height.

    Each floor's mass is spread over its storey, or every low building would be an inverted pendulum.
    """
    tops, masses = each.elevations[floors], each.masses[floors]
    heights = np.maximum(each.heights[floors], 1e-3)
    lower_limit = tops.max() - PENDULUM_HEIGHT * (tops.max() - (tops - heights).min())
    within = np.clip((tops - lower_limit) / heights, 0, 1)
    return float(masses @ within / max(masses.sum(), 1e-300))
