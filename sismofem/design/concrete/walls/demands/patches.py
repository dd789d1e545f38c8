"""The forces a metre all over a wall, averaged in patches a few thicknesses wide, so that they converge with the mesh.

At a re-entrant corner or under a point load, elastic forces grow without limit as shells get smaller. Concrete spreads
them over a length that its thickness sets.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....._types import Bools, Floats, Ints
from .....fem.anatomy.meetings import shell_corners
from .....fem.results.states import States
from ....basis.job import Job
from .forces import Acting, with_tilt
from .legs import Leg

PATCH = 4.0  # thicknesses
LEVEL, UPRIGHT = 0, 1  # the two ways in which bars run
_STATIONS = np.linspace(0, 1, 5)  # of a frame that is loaded on its face

# What is found for each patch. Pairs are for the level and the upright direction.
_AXIAL, _SLIDING, _MOMENT, _TWIST, _SHEAR, _PRESSURE = slice(0, 2), 2, slice(3, 5), 5, slice(6, 8), 8
_AT_FIRST_EDGE, _AT_LAST_EDGE = slice(9, 11), slice(11, 13)
_SUM = 13  # of the two axial forces
_WIDTH = 14


@dataclass(frozen=True, eq=False)
class Patches:
    """Of one pier. Forces are a metre, with axes over the combinations, the patches and, for some, the two ways."""

    cells: Ints  # (patches, 2): the column and the row of each
    low: Floats  # (patches, 2): along the pier's line from its centre, and up from its foot
    high: Floats
    axial: Acting  # (2,), with tension positive
    correlation: Floats  # of the earthquake's two axial forces, from −1 to 1
    sliding: Acting  # the shear in its plane
    moment: Floats  # (2,): the largest out of its plane, with the twisting moment added
    shear: Floats  # (2,): through its thickness
    pressure: Floats  # on its face, without sign
    is_pressed: bool
    mid_height_moment: Floats  # (combinations,): the mean along the pier
    seats: int = 0  # how many, at the end, lie only where something bears on a wall of frames

    @property
    def covering(self) -> int:
        """How many cover the pier."""
        return len(self.cells) - self.seats

    def with_seats(self, seats: Patches) -> Patches:
        def joined(name: str) -> Floats:
            """The axis of the patches comes after that of the combinations, which an ``Acting`` has twice."""
            own = getattr(self, name)
            return np.concatenate([own, getattr(seats, name)], axis=2 if isinstance(own, Acting) else 1)

        first_column = self.cells[:, LEVEL].max() + 1
        return replace(
            self,
            cells=np.vstack([self.cells, seats.cells + np.array([first_column, 0])]),
            low=np.vstack([self.low, seats.low]),
            high=np.vstack([self.high, seats.high]),
            axial=Acting(*joined("axial")),
            correlation=joined("correlation"),
            sliding=Acting(*joined("sliding")),
            moment=joined("moment"),
            shear=joined("shear"),
            pressure=joined("pressure"),
            seats=seats.seats,
        )


def upright_only(values: Floats) -> Floats:
    return np.stack([np.zeros_like(values), values], axis=-1)


class _Grid(NamedTuple):
    """The patches of one meshed pier, and the share that each of its shells has in them."""

    cells: Ints
    low: Floats
    high: Floats
    shell_sizes: Floats  # (patches, 2)
    patch: Ints  # these have an entry for each overlap of a patch and a shell
    shell: Ints
    share: Floats
    offsets: Floats  # (2,): from the middle of the shell to that of the patch


def patch_forces(job: Job, factors: Mapping[Leg, float]) -> dict[Leg, Patches]:
    """For meshed legs, and for frames with loads on their face. ``factors`` raise the earthquake in their planes."""
    meshed = [leg for leg in factors if leg.pier.shells]
    found = _of_shells(job, meshed, factors) if meshed else {}
    loads = job.structure.data
    pushed = {load.frame for load in loads.line_loads if any(load.first[:2]) or any(load.last[:2])}
    pushed |= {load.frame for load in loads.point_loads if any(load.values[:2])}
    framed = [leg for leg in factors if len(leg.webs) == 1 and not leg.pier.shells and pushed & set(leg.pier.frames)]
    return found | (_of_frames(job, framed) if framed else {})


def _of_shells(job: Job, legs: list[Leg], factors: Mapping[Leg, float]) -> dict[Leg, Patches]:
    structure, corners = job.structure, shell_corners(job.structure)
    grids = [_grid(leg, job.anatomy.xyz[corners[leg.pier.shells]], structure.shells.areas) for leg in legs]
    starts = np.cumsum([0, *(len(grid.cells) for grid in grids)])
    patch = np.concatenate([grid.patch + start for grid, start in zip(grids, starts, strict=False)])
    shell = np.concatenate([grid.shell for grid in grids])
    share = np.concatenate([grid.share for grid in grids])
    along = np.repeat([leg.pier.line.along for leg in legs], [len(grid.shell) for grid in grids], axis=0)
    offsets = np.vstack([grid.offsets for grid in grids])
    sizes = np.vstack([grid.high - grid.low for grid in grids])

    blocks = share[:, None, None] * _patch_rows(structure.shells.axes[shell], along, offsets, sizes[patch])
    entry, row, column = np.nonzero(blocks)
    places = _WIDTH * patch[entry] + row, 8 * shell[entry] + column
    from_shells = sparse.csr_array((blocks[entry, row, column], places), (_WIDTH * starts[-1], 8 * len(corners)))

    normals = np.column_stack([along[:, 1], -along[:, 0], np.zeros(len(along))])
    loads = structure.loads.on_shells[:, shell].sum(axis=2) / structure.shells.areas[shell, None]
    pressures = np.zeros((len(structure.cases), starts[-1]))
    np.add.at(pressures.T, patch, (-share * (loads * normals).sum(axis=2)).T)

    def quantity(states: States) -> Floats:
        values = from_shells @ states.shell_forces.reshape(len(states), -1).T
        values = values.T.reshape(len(states), -1, _WIDTH)
        values[..., _PRESSURE] = states.factors @ pressures
        return values

    forces = with_tilt(job, quantity)
    found = {}
    for leg, grid, start, stop in zip(legs, grids, starts, starts[1:], strict=False):
        found[leg] = _patches(grid, forces.at(slice(start, stop)), factors[leg])
    return found


def _grid(leg: Leg, corners: Floats, areas: Floats) -> _Grid:
    pier, line = leg.pier, leg.pier.line
    in_elevation = np.stack([line.to_local(corners[..., :2])[..., 1], corners[..., 2] - pier.bottom], axis=-1)
    first, last = in_elevation.min(axis=1), in_elevation.max(axis=1)
    marks, overlaps = [], []
    for way in (LEVEL, UPRIGHT):
        start, stop = first[:, way].min(), last[:, way].max()
        count = max(round((stop - start) / (PATCH * line.thickness) + 1e-3), 1)
        marks.append(np.linspace(start, stop, count + 1))
        common = np.minimum(last[:, way], marks[way][1:, None]) - np.maximum(first[:, way], marks[way][:-1, None])
        extents = np.maximum(last - first, 1e-6)[:, way]  # A nib round a corner has none along the pier.
        overlaps.append(np.where(common > 1e-6, common / extents, 0.0))

    shells = np.array(pier.shells)
    shared_areas = overlaps[LEVEL][:, None] * overlaps[UPRIGHT] * areas[shells]  # (columns, rows, shells)
    cells = np.argwhere(shared_areas.any(axis=2))
    shares = shared_areas[cells[:, 0], cells[:, 1]]
    shares /= shares.sum(axis=1, keepdims=True)
    low = np.column_stack([marks[way][cells[:, way]] for way in (LEVEL, UPRIGHT)])
    high = np.column_stack([marks[way][cells[:, way] + 1] for way in (LEVEL, UPRIGHT)])

    patch, own = np.nonzero(shares)
    middle_of_overlap = (np.minimum(last[own], high[patch]) + np.maximum(first[own], low[patch])) / 2
    offsets = middle_of_overlap - (first + last)[own] / 2
    return _Grid(cells, low, high, shares @ (last - first), patch, shells[own], shares[patch, own], offsets)


def _patch_rows(shell_axes: Floats, along: Floats, offsets: Floats, sizes: Floats) -> Floats:
    """(overlaps, what is found for a patch, a shell's eight forces)."""
    wall_axes = np.zeros((len(along), 3, 3))
    wall_axes[:, LEVEL, :2], wall_axes[:, UPRIGHT, 2] = along, 1.0
    wall_axes[:, 2] = np.cross(wall_axes[:, LEVEL], wall_axes[:, UPRIGHT])
    cosines = wall_axes @ shell_axes.mT
    turn, facing = cosines[:, :2, :2], np.sign(cosines[:, 2:, 2:])
    one, other = turn[:, [0, 1, 0]], turn[:, [0, 1, 1]]
    tensor = np.concatenate([one * other, (one * other[..., ::-1]).sum(axis=2, keepdims=True)], axis=2)

    rows = np.zeros((len(along), _WIDTH, 8))
    rows[:, 0:3, 0:3] = tensor
    rows[:, _SUM] = rows[:, _AXIAL].sum(axis=1)
    rows[:, 3:6, 3:6] = facing * tensor
    rows[:, _SHEAR, 6:8] = facing * turn
    # A shell gives its mean moment, and its shear is the slope of that moment.
    rows[:, _MOMENT] += offsets[..., None] * rows[:, _SHEAR]
    to_edge = sizes[..., None] / 2 * rows[:, _SHEAR]
    rows[:, _AT_FIRST_EDGE] = rows[:, _MOMENT] - to_edge
    rows[:, _AT_LAST_EDGE] = rows[:, _MOMENT] + to_edge
    return rows


def _patches(grid: _Grid, forces: Acting, factor: float) -> Patches:
    signed, peak = forces
    sizes = grid.high - grid.low
    # A pressure bows the moment within a patch, and within a shell, whose loads are on its nodes.
    to_edges = (sizes**2 + grid.shell_sizes**2) / 12
    to_middle = -np.maximum(sizes**2 / 24, grid.shell_sizes**2 / 8)
    moments = []
    for place, bow in ((_AT_FIRST_EDGE, to_edges), (_AT_LAST_EDGE, to_edges), (_MOMENT, to_middle)):
        static = signed[..., place] + signed[..., _PRESSURE, None] * bow
        moments.append(np.abs(static) + peak[..., place] + peak[..., _PRESSURE, None] * np.abs(bow))
    middle_row = grid.cells[:, UPRIGHT] == grid.cells[:, UPRIGHT].max() // 2
    size = forces.size
    within_shell = grid.shell_sizes / 8  # A shell has one shear, which misses that of a part of it by so much load.
    level, upright = peak[..., LEVEL], peak[..., UPRIGHT]
    correlation = (peak[..., _SUM] ** 2 - level**2 - upright**2) / np.maximum(2 * level * upright, 1e-12)
    return Patches(
        cells=grid.cells,
        low=grid.low,
        high=grid.high,
        axial=forces.at(..., _AXIAL).raised(factor),
        correlation=np.clip(correlation, -1, 1),
        sliding=forces.at(..., _SLIDING).raised(factor),
        moment=np.max(moments, axis=0) + size[..., _TWIST, None],
        shear=size[..., _SHEAR] + size[..., _PRESSURE, None] * within_shell,
        pressure=size[..., _PRESSURE],
        is_pressed=bool(size[..., _PRESSURE].max() > 1e-3),
        mid_height_moment=moments[2][:, middle_row, UPRIGHT].mean(axis=1) if middle_row.any() else 0 * size[:, 0, 0],
    )


def _of_frames(job: Job, legs: list[Leg]) -> dict[Leg, Patches]:
    """A frame spans upright only. Its force in the wall's plane is left to the checks of the whole pier."""
    structure = job.structure
    frames = np.array([frame for leg in legs for frame in leg.pier.frames])
    owners = np.repeat(np.arange(len(legs)), [len(leg.pier.frames) for leg in legs])
    lines = [legs[owner].pier.line for owner in owners]
    along = np.einsum("fai,fi->fa", structure.frames.axes[frames, 1:, :2], [line.along for line in lines])
    areas = np.array([structure.data.frames[frame].section.A for frame in frames])
    widths = areas / [line.thickness for line in lines]

    def quantity(states: States) -> Floats:
        forces = np.stack([states.frame_forces(at, frames) for at in _STATIONS], axis=2)
        moment = (forces[..., 4:] * along[:, None]).sum(axis=3)
        shear = (forces[..., 1:3] * along[:, None, ::-1] * (1, -1)).sum(axis=3)
        return np.stack([forces[..., 0], moment, shear], axis=3) / widths[:, None, None]

    forces = Acting(*job.forces.evaluate(quantity))
    ends = job.anatomy.xyz[structure.frames.nodes[frames]]
    return {leg: _frame_patches(leg, forces, ends, widths, owners == n) for n, leg in enumerate(legs)}


def _frame_patches(leg: Leg, forces: Acting, ends: Floats, widths: Floats, own: Bools) -> Patches:
    """One for each frame. ``forces`` is (combinations, frames, stations, 3): N, M and V across, a metre."""
    forces, ends, widths = forces.at(own), ends[own], widths[own]
    middles = leg.pier.line.to_local(ends[:, 0, :2])[:, 1]
    heights = np.sort(ends[..., 2], axis=1) - leg.pier.bottom
    low = np.column_stack([middles - widths / 2, heights[:, 0]])
    high = np.column_stack([middles + widths / 2, heights[:, 1]])
    cells = np.column_stack([np.unique(values.round(3), return_inverse=True)[1] for values in low.T])

    axial, moment, shear = (forces.at(..., n) for n in range(3))
    nothing = np.zeros(axial.signed.shape[:2])
    levels = ends[:, :1, 2] + np.diff(ends[..., 2], axis=1) * _STATIONS - leg.pier.bottom
    distance = np.abs(levels - leg.pier.height / 2)
    return Patches(
        cells=cells,
        low=low,
        high=high,
        axial=Acting(upright_only(axial.signed.max(axis=2)), upright_only(axial.peak.max(axis=2))),
        correlation=nothing,
        sliding=Acting(nothing, nothing),
        moment=upright_only(moment.size.max(axis=2)),
        shear=upright_only(shear.size.max(axis=2)),
        pressure=nothing,
        is_pressed=True,
        mid_height_moment=moment.size[:, distance <= distance.min() + leg.pier.height / 8].max(axis=1),
    )
