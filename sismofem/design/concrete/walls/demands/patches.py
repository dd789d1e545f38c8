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
from .....fem.anatomy.walls.pieces import UP
from .....fem.results.states import States
from .....fem.structure import Structure
from ....basis.job import Job
from ...tensors import turning_a_tensor
from .forces import Acting, with_tilt
from .legs import Leg

PATCH = 4.0  # thicknesses
LEVEL, UPRIGHT = 0, 1  # the two ways in which bars run
_STATIONS = np.linspace(0, 1, 5)  # of a frame that is loaded on its face

# What is found for each patch. Pairs are for the level and the upright direction.
_AXIAL, _SLIDING, _MOMENT, _TWIST, _SHEAR, _PRESSURE = slice(0, 2), 2, slice(3, 5), 5, slice(6, 8), 8
_AT_FIRST_EDGE, _AT_LAST_EDGE = slice(9, 11), slice(11, 13)
_IN_PLANE, _OUT_OF_PLANE = slice(0, 3), slice(3, 6)  # These and the shears are in a shell's own order.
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
    structure = job.structure
    corners = shell_corners(structure)
    grids = [_grid(leg, job.anatomy.xyz[corners[leg.pier.shells]], structure.shells.areas) for leg in legs]
    overlaps = _Overlaps.of(legs, grids)
    from_shells = _from_shells(structure, overlaps)
    pressures = _pressures(structure, overlaps)

    def quantity(states: States) -> Floats:
        of_shells = states.shell_forces[:, overlaps.shells].reshape(len(states), -1)
        values = (from_shells @ of_shells.T).T
        values = values.reshape(len(states), -1, _WIDTH)
        values[..., _PRESSURE] = states.factors @ pressures
        return values

    forces = with_tilt(job, quantity)
    found, start = {}, 0
    for leg, grid in zip(legs, grids, strict=True):
        stop = start + len(grid.cells)
        found[leg] = _patches(grid, forces.at(slice(start, stop)), factors[leg])
        start = stop
    return found


class _Overlaps(NamedTuple):
    """Of the patches and the shells of several piers, as in ``_Grid``. The patches are numbered through them all."""

    patch: Ints
    shell: Ints
    share: Floats
    offsets: Floats
    along: Floats  # the direction of the pier
    sizes: Floats  # (patches, 2)
    shells: Ints  # each once, in order

    @classmethod
    def of(cls, legs: list[Leg], grids: list[_Grid]) -> _Overlaps:
        patches, directions, start = [], [], 0
        for leg, grid in zip(legs, grids, strict=True):
            patches.append(start + grid.patch)
            directions += [leg.pier.line.along] * len(grid.patch)
            start += len(grid.cells)
        shell = np.concatenate([grid.shell for grid in grids])
        return cls(
            patch=np.concatenate(patches),
            shell=shell,
            share=np.concatenate([grid.share for grid in grids]),
            offsets=np.vstack([grid.offsets for grid in grids]),
            along=np.array(directions),
            sizes=np.vstack([grid.high - grid.low for grid in grids]),
            shells=np.unique(shell),
        )


def _from_shells(structure: Structure, overlaps: _Overlaps) -> sparse.csr_array:
    """The map from the eight forces of each of their shells to what is found for each patch."""
    axes = structure.shells.axes[overlaps.shell]
    sizes = overlaps.sizes[overlaps.patch]
    blocks = _patch_rows(axes, overlaps.along, overlaps.offsets, sizes)
    blocks *= overlaps.share[:, None, None]

    overlap, found, force = np.nonzero(blocks)
    shell = np.searchsorted(overlaps.shells, overlaps.shell)
    rows = _WIDTH * overlaps.patch[overlap] + found
    columns = 8 * shell[overlap] + force
    shape = _WIDTH * len(overlaps.sizes), 8 * len(overlaps.shells)
    return sparse.csr_array((blocks[overlap, found, force], (rows, columns)), shape)


def _pressures(structure: Structure, overlaps: _Overlaps) -> Floats:
    """(load cases, patches): the mean on the face of each."""
    forces = structure.loads.on_shells[:, overlaps.shell].sum(axis=2)
    areas = structure.shells.areas[overlaps.shell]
    along_x, along_y = overlaps.along.T
    against_face = forces[..., 1] * along_x - forces[..., 0] * along_y
    weighted = against_face / areas * overlaps.share

    pressures = np.zeros((len(structure.cases), len(overlaps.sizes)))
    np.add.at(pressures.T, overlaps.patch, weighted.T)
    return pressures


def _grid(leg: Leg, corners: Floats, areas: Floats) -> _Grid:
    pier = leg.pier
    along = pier.line.to_local(corners[..., :2])[..., 1]
    up = corners[..., 2] - pier.bottom
    in_elevation = np.stack([along, up], axis=-1)
    first = in_elevation.min(axis=1)  # (shells, 2)
    last = in_elevation.max(axis=1)

    size = PATCH * pier.line.thickness
    sides, in_columns = _divided(first[:, LEVEL], last[:, LEVEL], size)
    levels, in_rows = _divided(first[:, UPRIGHT], last[:, UPRIGHT], size)
    shells = np.array(pier.shells)
    shared_areas = in_columns[:, None] * in_rows * areas[shells]  # (columns, rows, shells)

    column, row = np.nonzero(shared_areas.any(axis=2))
    shares = shared_areas[column, row]
    shares /= shares.sum(axis=1, keepdims=True)
    low = np.column_stack([sides[column], levels[row]])
    high = np.column_stack([sides[column + 1], levels[row + 1]])

    patch, own = np.nonzero(shares)
    overlap_start = np.maximum(first[own], low[patch])
    overlap_end = np.minimum(last[own], high[patch])
    middle_of_shell = (first[own] + last[own]) / 2
    return _Grid(
        cells=np.column_stack([column, row]),
        low=low,
        high=high,
        shell_sizes=shares @ (last - first),
        patch=patch,
        shell=shells[own],
        share=shares[patch, own],
        offsets=(overlap_start + overlap_end) / 2 - middle_of_shell,
    )


def _divided(first: Floats, last: Floats, size: float) -> tuple[Floats, Floats]:
    """The edges of equal strips of about a ``size``, and (strips, shells): the share of each shell in each."""
    start, stop = first.min(), last.max()
    count = max(round((stop - start) / size + 1e-3), 1)
    edges = np.linspace(start, stop, count + 1)
    common_start = np.maximum(first, edges[:-1, None])
    common_end = np.minimum(last, edges[1:, None])
    common = common_end - common_start
    extents = np.maximum(last - first, 1e-6)  # A nib round a corner has none along the pier.
    return edges, np.where(common > 1e-6, common / extents, 0.0)


def _patch_rows(shell_axes: Floats, along: Floats, offsets: Floats, sizes: Floats) -> Floats:
    """(overlaps, what is found for a patch, a shell's eight forces)."""
    level = np.column_stack([along, np.zeros(len(along))])
    upright = np.broadcast_to(UP, level.shape)
    wall_axes = np.stack([level, upright, np.cross(level, upright)], axis=1)
    cosines = wall_axes @ shell_axes.mT
    turn = cosines[:, :2, :2]
    facing = np.sign(cosines[:, 2:, 2:])  # whether the shell's normal is the wall's, or its opposite
    of_tensor = turning_a_tensor(turn)

    rows = np.zeros((len(along), _WIDTH, 8))
    rows[:, _IN_PLANE, _IN_PLANE] = of_tensor
    rows[:, _OUT_OF_PLANE, _OUT_OF_PLANE] = facing * of_tensor
    rows[:, _SHEAR, _SHEAR] = facing * turn
    rows[:, _SUM] = rows[:, _AXIAL].sum(axis=1)

    # A shell gives its mean moment, and its shear is the slope of that moment.
    slope = rows[:, _SHEAR]
    moment = rows[:, _MOMENT] + slope * offsets[..., None]
    to_edge = slope * sizes[..., None] / 2
    rows[:, _MOMENT] = moment
    rows[:, _AT_FIRST_EDGE] = moment - to_edge
    rows[:, _AT_LAST_EDGE] = moment + to_edge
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
    frames = np.concatenate([leg.pier.frames for leg in legs])
    owners = np.repeat(np.arange(len(legs)), [len(leg.pier.frames) for leg in legs])
    along = np.array([leg.pier.line.along for leg in legs])[owners]
    thicknesses = np.array([leg.pier.line.thickness for leg in legs])[owners]
    areas = np.array([structure.data.frames[frame].section.A for frame in frames])
    widths = areas / thicknesses
    # The cosines between the wall and each frame's y and z.
    cos_y, cos_z = np.einsum("fai,fi->af", structure.frames.axes[frames, 1:, :2], along)

    def at_station(states: States, at: float) -> Floats:
        axial, Vy, Vz, _, My, Mz = np.moveaxis(states.frame_forces(at, frames), -1, 0)
        moment = My * cos_y + Mz * cos_z
        shear = Vy * cos_z - Vz * cos_y
        return np.stack([axial, moment, shear], axis=-1) / widths[:, None]

    def quantity(states: States) -> Floats:
        return np.stack([at_station(states, at) for at in _STATIONS], axis=2)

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
