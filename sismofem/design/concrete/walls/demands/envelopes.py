"""The forces that a leg is designed for: those of the analysis, and the envelopes of EN 1998-1, 5.4.2.4."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1998_1 import walls as ec8
from .....errors import Note
from .....fem.anatomy.walls.pier import Pier
from .....fem.anatomy.walls.strips import Strip
from ....basis.job import Job, corners
from .buckling import Lengths, effective_lengths
from .forces import BENDING, MY, MZ, Acting, Analysed, N, analysed, section_axes, tilted_the_worse_way
from .legs import Leg
from .patches import Patches, patch_forces
from .seats import NO_SEATS, Seats, seats_of
from .spans import Tie, ties_of

CUTS = (Note("Foot"), Note("Head"), Note("Foot, envelope"), Note("Head, envelope"), Note("Mid-height"))


class Cases(NamedTuple):
    """Sets of N, My and Mz that a section must resist."""

    forces: Floats
    combination: Ints
    cut: Ints

    @classmethod
    def of(cls, acting: Acting, seismic: Bools) -> Cases:
        """From (combinations, cuts, 3). An earthquake gives the eight corners of its box."""
        boxes = corners(*acting)
        corner, combination, cut = map(np.asarray, np.indices(boxes.shape[:3]))
        kept = (corner == 0) | seismic[combination]
        return cls(boxes[kept], combination[kept], cut[kept])


@dataclass(frozen=True, eq=False)
class Demands:
    """On one leg. Arrays have a first axis over the combinations."""

    ends: Acting  # (foot and head, 6)
    whole: Acting  # (3,): at the foot of its section
    cuts: Acting  # (``CUTS``, 3)
    seismic: Bools
    shears: Acting  # (webs,): with their envelope, but not yet magnified
    moments: Floats  # (webs,): those that go with the shears
    patches: Patches | None
    ties: list[Tie]
    lengths: Lengths
    seats: Seats

    @cached_property
    def cases(self) -> Cases:
        return Cases.of(self.cuts, self.seismic)

    @cached_property
    def least_compression(self) -> Floats:
        return -self.ends.highest[..., N].max(axis=1)

    def raised(self, factor: float) -> Demands:
        """With the earthquake so many times as strong."""
        patches = self.patches
        if patches is not None:
            patches = replace(patches, axial=patches.axial.raised(factor), sliding=patches.sliding.raised(factor))
        return replace(
            self,
            ends=self.ends.raised(factor),
            whole=self.whole.raised(factor),
            cuts=self.cuts.raised(factor),
            shears=self.shears.raised(factor),
            moments=self.moments * factor,
            patches=patches,
        )


def demands_of(job: Job, sections: Sequence[Sequence[Leg]]) -> dict[Leg, Demands]:
    as_analysed = analysed(job, sections)
    # The walls of a box basement are a foundation, and must stay elastic while those above them yield.
    factors = {leg: _box_factor(job, leg) for leg in as_analysed}
    forces = {leg.pier: _raised(own, factors[leg]) for leg, own in as_analysed.items()}
    all_patches, all_seats = patch_forces(job, factors), seats_of(job, factors)
    seismic = job.forces.seismic

    demands = {}
    for section in sections:
        every_web, axes = [web for leg in section for web in leg.webs], section_axes(section)
        for leg in section:
            own, seats = forces[leg.pier], all_seats.get(leg, NO_SEATS)
            patches = seats.added_to(all_patches.get(leg))
            ends = tilted_the_worse_way(own.ends, seismic)
            cuts = _bending(leg, forces, patches, seismic)
            of_leg = _carried(leg.webs, leg.webs, leg.axes, cuts.size[..., 1:].max(axis=1))
            of_section = _carried(leg.webs, every_web, axes, own.whole.size[:, 1:])
            demands[leg] = Demands(
                ends=ends,
                whole=own.whole,
                cuts=cuts,
                seismic=seismic,
                shears=_shears(leg, forces, seismic),
                moments=np.maximum(of_leg, of_section),
                patches=patches,
                ties=ties_of(job, leg, ends, patches),
                lengths=effective_lengths(job, leg, section, own.ends),
                seats=seats,
            )
    return demands


def _box_factor(job: Job, leg: Leg) -> float:
    is_box = job.settings.ductile and leg.in_box and not leg.is_ductile
    return min(ec8.BASEMENT_OVERSTRENGTH, max(job.q, 1.0)) if is_box else 1.0


def _raised(forces: Analysed, factor: float) -> Analysed:
    """In the wall's plane only, since the pressure of the earth was never divided by q."""
    in_plane = np.ones(6)
    in_plane[[N, MY]] = factor
    return Analysed(forces.ends.raised(in_plane), forces.shears.raised(factor), forces.whole.raised(factor))


def _carried(webs: Sequence[Strip], among: Sequence[Strip], axes: Floats, moments: Floats) -> Floats:
    """(combinations, webs): the part of a section's My and Mz that goes with the shear in each of some of its webs."""
    parts = []
    for web in webs:
        parallel_area = sum(other.area for other in among if other.is_parallel(web.along))
        in_its_plane = np.linalg.norm(moments * (axes @ web.across), axis=1)
        parts.append(web.area / parallel_area * in_its_plane)
    return np.column_stack(parts)


def _bending(leg: Leg, forces: Mapping[Pier, Analysed], patches: Patches | None, seismic: Bools) -> Acting:
    """(combinations, ``CUTS``, 3). Cracks at 45° make the bars at a level resist the moment of one lower down."""
    own = forces[leg.pier].ends.at(slice(None), BENDING)
    lower = _lower_down(leg, forces)
    shifts_My, shifts_Mz = True, len(leg.webs) > 1
    # The axial force of a leg that is joined to others is part of their moment, so its peak moves likewise.
    signed = np.where([False, shifts_My, shifts_Mz], lower.signed, own.signed)
    peak = np.where([leg.is_joined, shifts_My, shifts_Mz], np.maximum(lower.peak, own.peak), own.peak)
    cuts = [own, Acting(signed, peak)]
    if patches is not None and patches.is_pressed and len(leg.webs) == 1:
        cuts.append(_at_mid_height(leg, own, patches))
    every = Acting(*np.concatenate(cuts, axis=2))
    if len(leg.webs) == 1:  # Across a straight wall, the eccentricity of 5.2(7) stands for the tilt.
        every.peak[~seismic, :, BENDING.index(MZ)] = 0.0
    return tilted_the_worse_way(every, seismic)


def _lower_down(leg: Leg, forces: Mapping[Pier, Analysed]) -> Acting:
    """The forces under the foot and the head by the tension shift: z·cot θ/2, or all of z on a ductile envelope."""
    has_envelope = leg.is_ductile and leg.is_slender and not leg.standing.buried
    z = ec8.LEVER_ARM * leg.pier.length
    shift = z if has_envelope else z / 2
    read_at = _levels(leg.pier) - shift

    run = [pier for pier in leg.standing.run if pier in forces]
    levels = np.concatenate([_levels(pier) for pier in run])
    levels = np.maximum.accumulate(levels)
    at_levels = np.concatenate([forces[pier].ends for pier in run], axis=2)
    signed, peak = at_levels[..., BENDING]  # (combinations, levels, 3)

    weights = _interpolation(read_at, levels)
    if not has_envelope:
        return Acting(weights @ signed, weights @ peak)
    envelope = ec8.moment_envelope(levels, peak.mT, leg.standing.top, read_at)
    return Acting(weights @ signed, envelope.mT)


def _levels(pier: Pier) -> Floats:
    """Of the two sections at which its forces are read."""
    return pier.piece.ends[:, 2]


def _interpolation(at: Floats, levels: Floats) -> Floats:
    """(at, levels): the weight of each level in a straight line between its neighbours."""
    return np.column_stack([np.interp(at, levels, unit) for unit in np.eye(len(levels))])


def _at_mid_height(leg: Leg, ends: Acting, patches: Patches) -> Acting:
    """Slenderness adds most to the moment that earth or water causes between the floors."""
    signed, peak = ends.signed.mean(axis=1, keepdims=True), ends.peak.max(axis=1, keepdims=True)
    across = BENDING.index(MZ)
    signed[:, 0, across] = patches.mid_height_moment * leg.pier.length
    peak[:, 0, across] = 0.0
    return Acting(signed, peak)


def _shears(leg: Leg, forces: Mapping[Pier, Analysed], seismic: Bools) -> Acting:
    """(combinations, webs). The tilt is a static action, which nothing magnifies."""
    static, peak = forces[leg.pier].shears
    is_seismic = seismic[:, None]
    return Acting(static + peak * ~is_seismic, _seismic_shears(leg, forces) * is_seismic)


def _seismic_shears(leg: Leg, forces: Mapping[Pier, Analysed]) -> Floats:
    """(combinations, webs). Higher modes keep half of the base's shear at the top of a slender wall."""
    pier, standing = leg.pier, leg.standing
    own = forces[pier].shears.peak
    third = standing.root.bottom + standing.height / 3
    run = [each for each in standing.run if each in forces and forces[each].shears.peak.shape == own.shape]
    if not (leg.is_ductile and leg.is_slender and pier.top > third + 1e-6) or standing.buried:
        return own
    at_base = forces[run[0]].shears.peak
    at_a_third = next(forces[each].shears.peak for each in run if each.top >= third - 1e-6)
    for level in (max(pier.bottom, third), pier.top):
        own = np.maximum(own, ec8.shear_envelope(at_base, at_a_third, (level - third) / (standing.top - third)))
    return own
