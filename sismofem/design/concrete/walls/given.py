"""The cages that a user gives, as the records that the checker reads."""

from __future__ import annotations

from collections.abc import Sequence
from math import pi, sqrt

import numpy as np

from ...._types import Bools, Floats
from ....errors import InputError
from ....fem.anatomy.walls.strips import Strip
from ....materials.detailing import Detailing
from ...basis.job import Job
from ...basis.settings import bar_area
from ..plates import Bars
from .bars import BeamCage, Boundary, Cage
from .demands.coupling import Lintel
from .demands.legs import Leg

_THINNEST = 1e-3  # m: stands for bars that are missing, so that their checks fail by a finite margin


def placed(job: Job, frame: int) -> tuple[Floats, Floats]:
    """A frame's place in plan, and its y and z there."""
    frames = job.structure.frames
    return job.anatomy.xyz[frames.nodes[frame, 0], :2], frames.axes[frame, 1:, :2]


def given_cages(job: Job, leg: Leg) -> list[Cage | None]:
    """By strip; None where bars are to be chosen."""
    cages = _of_frames(job, leg.pier.name, leg.pier.frames, leg.webs, leg.is_column)
    for column in leg.columns:
        cages += _of_frames(job, column.member.name, column.member.frames, [column.strip], is_column=True)
    return cages


def _of_frames(job: Job, name: str, frames: Sequence[int], strips: list[Strip], is_column: bool) -> list[Cage | None]:
    has_cage = [frame in job.given for frame in frames]
    if not any(has_cage):
        return [None] * len(strips)
    if not all(has_cage):
        raise InputError(f"given has a cage for only some frames of the wall {name}; give all of {list(frames)}.")
    side_by_side = _lightest_in_each_place(job, frames)
    bars = np.vstack([_in_plan(job, frame) for frame in side_by_side])
    points, diameters = bars[:, :2], bars[:, 2]

    inside = np.array([strip.holds(points, 1e-6) for strip in strips])  # (strips, bars)
    every_bar_fits = inside.any(axis=0).all()
    every_strip_has_bars = inside.any(axis=1).all()
    if not (every_bar_fits and every_strip_has_bars):
        raise InputError(f"The cage given for the wall {name} does not fit its section; measure from the centroid.")
    strip_of_bar = inside.argmax(axis=0)
    given = job.given[side_by_side[0]]
    _, axes = placed(job, side_by_side[0])

    cages: list[Cage | None] = []
    for number, strip in enumerate(strips):
        is_own = strip_of_bar == number
        own = np.column_stack([strip.to_local(points[is_own]), diameters[is_own]])
        along = int(np.abs(axes @ strip.along).argmax())
        parallel = sum(other.is_parallel(strip.along) for other in strips)
        legs = given.legs[along] / parallel, given.legs[1 - along]
        cages.append(_cage(strip, own, given, legs, is_column))
    return cages


def _lightest_in_each_place(job: Job, frames: Sequence[int]) -> list[int]:
    """Where the frames of a storey have several cages, one on another, the lightest is checked."""
    lightest_at: dict[tuple[float, ...], int] = {}
    for frame in sorted(frames, key=lambda frame: job.given[frame].steel_area):
        place, _ = placed(job, frame)
        lightest_at.setdefault(tuple(place.round(2) + 0.0), frame)
    return list(lightest_at.values())


def _in_plan(job: Job, frame: int) -> Floats:
    (origin, axes), bars = placed(job, frame), np.array(job.given[frame].bars)
    return np.column_stack([origin + bars[:, :2] @ axes, bars[:, 2]])


def _as_two_legs(given: Detailing, legs: float) -> Bars:
    return Bars(max(given.hoop * (legs / 2) ** 0.5, _THINNEST), given.spacing)


def _cage(strip: Strip, bars: Floats, given: Detailing, legs: tuple[float, float], is_column: bool) -> Cage:
    """Its meshes are the two equal faces that have the steel of its lightest stretch. ``legs`` run along and across."""
    _, along, diameters = bars.T
    stations, station_of_bar = np.unique(along.round(3), return_inverse=True)
    lightest = np.bincount(station_of_bar, bar_area(diameters)).min()
    as_two_bars = round(sqrt(2 * lightest / pi), 9)
    spacing = float(np.diff(stations).max()) if len(stations) > 1 else strip.length

    ends = _boundaries(bars, given, legs, is_column)
    if given.lap:
        ends = [end._replace(lap_spacing=end.hoops.spacing) for end in ends]
    horizontal = _as_two_legs(given, legs[0])
    return Cage(bars, Bars(as_two_bars, spacing), horizontal, tuple(ends), given.cover)


def _boundaries(bars: Floats, given: Detailing, legs: tuple[float, float], is_column: bool) -> list[Boundary]:
    """One throughout a column, or one at each end of a wall that was given them."""
    across, along, diameters = bars.T
    stations, counts = np.unique(along.round(3), return_counts=True)
    width = float(np.ptp(across))
    outermost = float(diameters[np.abs(along).argmax()])
    if is_column:
        hoops = Bars(max(given.hoop, _THINNEST), given.spacing)
        legs_along, legs_across = (max(int(count), 2) for count in legs)
        length = float(np.ptp(stations))
        return [Boundary((0, 1), length, width, outermost, legs_across, legs_along, hoops)]
    if given.boundary is None:
        return []
    length, hoop, spacing, ties = given.boundary
    in_end_face = int(min(counts[0], counts[-1]))
    end = Boundary((0,), length, width, outermost, int(ties), max(in_end_face, 2), Bars(hoop, spacing))
    return [end, end._replace(sides=(1,))]


def given_detailing(job: Job, lintel: Lintel) -> Detailing | None:
    """The lightest, if its frames have several."""
    given = [job.given[frame] for frame in lintel.beam.piece.frames.tolist() if frame in job.given]
    return min(given, key=lambda cage: cage.steel_area, default=None)


def given_beam_cage(job: Job, lintel: Lintel) -> BeamCage | None:
    given = given_detailing(job, lintel)
    if given is None:
        return None
    bars = np.array(given.bars)
    _, levels, diameters = bars.T
    is_top = _in_face(levels, diameters, lintel.h)
    is_bottom = _in_face(-levels, diameters, lintel.h)
    if not (is_top.any() and is_bottom.any()):
        raise InputError(f"The cage given for the coupling beam {lintel.beam.name} needs top and bottom bars.")

    of_sides = diameters[~is_top & ~is_bottom]
    thinnest = of_sides.min() if len(of_sides) else diameters.min()
    gaps = len(of_sides) / 2 + 1
    return BeamCage(
        bars=bars,
        top=bars[is_top],
        bottom=bars[is_bottom],
        skin=Bars(float(thinnest), float(np.ptp(levels)) / gaps),
        links=_as_two_legs(given, given.legs[1]),
        cover=given.cover,
    )


def _in_face(outwards: Floats, diameters: Floats, depth: float) -> Bools:
    """A face is its outer row, and any row close behind it."""
    reach = min(depth / 4, 3 * diameters.max())
    return outwards > max(outwards.max() - reach, depth / 8)
