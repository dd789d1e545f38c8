"""The forces of the analysis on each leg, and on each section of legs. Sums are made before the modes are combined."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ....._types import Bools, Floats
from .....fem.anatomy.walls.pieces import UP, WallPiece
from .....fem.anatomy.walls.strips import centroid, principal_axes
from .....fem.results.piers import EndForces
from .....fem.results.response import Quantity
from .....fem.results.states import States
from ....basis.job import Job
from .legs import Leg

N, VY, VZ, T, MY, MZ = range(6)
BENDING = [N, MY, MZ]


class Acting(NamedTuple):
    """Forces with a first axis over the combinations. Tension is positive, and the peak acts either way."""

    signed: Floats
    peak: Floats

    def at(self, *index: Any) -> Acting:
        return Acting(self.signed[:, *index], self.peak[:, *index])

    def raised(self, factor: Any) -> Acting:
        return Acting(self.signed, self.peak * factor)

    @property
    def size(self) -> Floats:
        return np.abs(self.signed) + self.peak

    @property
    def highest(self) -> Floats:
        return self.signed + self.peak

    @property
    def lowest(self) -> Floats:
        return self.signed - self.peak


def with_tilt(job: Job, quantity: Quantity) -> Acting:
    """In every combination. In those without an earthquake, the peak is the effect of the building's tilt."""
    signed, peak = job.forces.evaluate(quantity)
    peak[~job.forces.seismic] += job.tilt.effects(quantity)
    return Acting(signed, peak)


def tilted_the_worse_way(forces: Acting, seismic: Bools) -> Acting:
    """With the peaks of the tilt added to the signed parts. The last axis starts with N.

    Shears and moments grow. N grows in the heavier combinations, and falls in the lighter ones.
    """
    signed, peak = forces.signed.copy(), forces.peak.copy()
    sense = signed[~seismic]
    sense[..., N] -= sense[..., N].mean(axis=0) + 1e-6
    signed[~seismic] += np.copysign(peak[~seismic], sense)
    peak[~seismic] = 0.0
    return Acting(signed, peak)


class Analysed(NamedTuple):
    """On one leg, about its centroid and on its axes. The peaks are those of ``with_tilt``."""

    ends: Acting  # (combinations, foot and head, 6)
    shears: Acting  # (combinations, webs): the larger of the two ends, without sign
    whole: Acting  # (combinations, 3): N, My and Mz at the foot of its section, on that section's principal axes


def analysed(job: Job, sections: Sequence[Sequence[Leg]]) -> dict[Leg, Analysed]:
    legs = [leg for section in sections for leg in section]
    end_forces = EndForces(job.structure, [_piece(leg, job.anatomy.origin) for leg in legs])
    leg_of_web = np.repeat(np.arange(len(legs)), [len(leg.webs) for leg in legs])
    to_shears = np.vstack([_shear_rows(leg) for leg in legs])
    to_sections = np.concatenate([_section_rows(section) for section in sections])
    counts = [len(section) for section in sections]
    first_legs = np.cumsum([0, *counts[:-1]])

    def quantity(states: States) -> Floats:
        ends = end_forces(states)
        shears = np.einsum("kwef,wf->kwe", ends[:, leg_of_web], to_shears)
        shares = np.einsum("klf,lsf->kls", ends[:, :, 0], to_sections)
        whole = np.add.reduceat(shares, first_legs, axis=1)
        return np.hstack([values.reshape(len(states), -1) for values in (ends, shears, whole)])

    signed_and_peak = np.array(with_tilt(job, quantity))
    ends, shears, whole = np.split(signed_and_peak, np.cumsum([12 * len(legs), 2 * len(leg_of_web)]), axis=2)
    shape = (2, len(job.forces.names), -1)
    at_ends = Acting(*ends.reshape(*shape, 2, 6))
    in_webs = Acting(*np.abs(shears).reshape(*shape, 2).max(axis=3))
    on_sections = Acting(*whole.reshape(*shape, 3))
    section_of = np.repeat(np.arange(len(sections)), counts)
    return {
        leg: Analysed(at_ends.at(n), in_webs.at(leg_of_web == n), on_sections.at(section_of[n]))
        for n, leg in enumerate(legs)
    }


def _piece(leg: Leg, origin: Floats) -> WallPiece:
    """With the columns in its ends, and about the centroid of the solid that is built."""
    piece = leg.pier.piece
    ends = np.column_stack([[leg.centroid, leg.centroid], piece.ends[:, 2]])
    foot, head = (np.append(piece.end_nodes[end], [each.end_nodes[end] for each in leg.columns]) for end in (0, 1))
    return piece._replace(
        axes=np.vstack([UP, np.column_stack([leg.axes, (0, 0)])]),
        ends=ends + origin,
        end_nodes=(foot.astype(np.intp), head.astype(np.intp)),
        frames=np.concatenate([piece.frames, *(column.frames for column in leg.columns)]),
    )


def _shear_rows(leg: Leg) -> Floats:
    """(webs, 6). Webs that run the same way share the shear by area, and those round a hole share the torque."""
    rows = np.zeros((len(leg.webs), 6))
    enclosed = _enclosed_area(leg)
    for row, web in zip(rows, leg.webs, strict=True):
        parallel_area = sum(other.web * other.thickness for other in leg.webs if other.is_parallel(web.along))
        row[[VY, VZ]] = leg.axes @ web.along * web.web * web.thickness / parallel_area
        arm = (web.centre - leg.centroid) @ web.across
        row[T] = np.sign(arm) * web.web / (2 * enclosed)
    return rows


def _enclosed_area(leg: Leg) -> float:
    holes = shapely.get_rings(leg.pier.footprint)[1:] if len(leg.webs) > 3 else []
    return shapely.Polygon(holes[0]).area if len(holes) else np.inf


def _section_rows(section: Sequence[Leg]) -> Floats:
    """(legs, 3, 6): each leg's part in the N, My and Mz of the section."""
    strips = [strip for leg in section for strip in leg.strips]
    middle, axes = centroid(strips), section_axes(section)
    rows = np.zeros((len(section), 3, 6))
    for own, leg in zip(rows, section, strict=True):
        y, z = axes @ (leg.centroid - middle)
        own[:, N] = 1, z, -y
        own[1:, [MY, MZ]] = axes @ leg.axes.T
    return rows


def section_axes(section: Sequence[Leg]) -> Floats:
    return principal_axes([web for leg in section for web in leg.webs])
