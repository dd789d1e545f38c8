"""The sizes of a coupling beam, and the forces in the plane of its wall."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ....._types import Floats
from .....codes.en1998_1.walls import SLENDER_COUPLING
from .....fem.anatomy.declared import COLUMN
from .....fem.anatomy.thresholds import WALL_GAP, WALL_NEAR
from .....fem.anatomy.walls.pier import CouplingBeam
from .....fem.results.piers import EndForces
from ....basis.job import Job
from ....basis.settings import Settings
from .forces import MY, VZ, Acting, N, with_tilt

_FARTHEST = 3.0  # m: no bar needs a longer anchorage


@dataclass(frozen=True, eq=False)
class Lintel:
    """A coupling beam as it is designed. Forces are by combination, without sign."""

    beam: CouplingBeam
    grade: Settings
    b: float
    h: float
    span: float
    pier_length: float  # that its bars can be anchored in; zero if it ends on no wall or column
    is_ductile: bool
    ends: Acting  # (combinations, 2, 6)
    tilt: Floats  # the same shape: what the tilt of the building adds, either way

    @property
    def is_short(self) -> bool:
        return self.span < (SLENDER_COUPLING - 1e-9) * self.h

    @property
    def tension(self) -> Floats:
        return np.maximum((self.ends.highest + self.tilt)[..., N].max(axis=1), 0)

    @property
    def static_shear(self) -> Floats:
        return (np.abs(self.ends.signed) + self.tilt)[..., VZ].max(axis=1)

    @property
    def seismic_shear(self) -> Floats:
        return self.ends.peak[..., VZ].max(axis=1)

    def moment(self, with_earthquake: bool) -> Floats:
        """At an end or at mid-span. The load on the span is known only in total, so it is taken at the middle."""
        static, shear = self.ends.signed[..., MY], self.ends.signed[..., VZ]
        peak = self.ends.peak[..., MY] * with_earthquake + self.tilt[..., MY]
        in_span = static.mean(axis=1) + (shear[:, 0] - shear[:, 1]) * self.span / 4
        return np.maximum((np.abs(static) + peak).max(axis=1), np.abs(in_span) + peak.mean(axis=1))


def lintels_of(job: Job, beams: Sequence[CouplingBeam]) -> list[Lintel]:
    signed, peak = with_tilt(job, EndForces(job.structure, [beam.piece for beam in beams]))
    tilt = peak * ~job.forces.seismic[:, None, None, None]
    ends, uprights = Acting(signed, peak - tilt), _Uprights(job)
    return [
        Lintel(
            beam=beam,
            grade=job.grade(beam.material),
            b=beam.piece.thickness,
            h=beam.piece.length,
            span=beam.piece.span,
            pier_length=uprights.beyond(beam),
            is_ductile=job.settings.ductile,
            ends=ends.at(number),
            tilt=tilt[:, number],
        )
        for number, beam in enumerate(beams)
    ]


class _Uprights:
    """The solids of all the piers and columns, in which the bars of a coupling beam can be anchored."""

    def __init__(self, job: Job) -> None:
        piers = job.anatomy.walls.piers
        spans = [span for column in job.anatomy.members_in(COLUMN) for span in column.spans]
        self._plans = np.array([pier.footprint for pier in piers] + [span.footprint(0) for span in spans])
        self._bottoms = np.array([pier.bottom for pier in piers] + [span.points[0, 2] for span in spans])
        self._tops = np.array([pier.top for pier in piers] + [span.points[1, 2] for span in spans])

    def beyond(self, beam: CouplingBeam) -> float:
        """How far they go on in line with a beam, at the end that has less."""
        level = beam.levels.mean()
        plans = self._plans[(self._bottoms < level) & (level < self._tops + WALL_GAP)]
        first, last = beam.line.ends
        return min(_solid_length(plans, first, -beam.line.along), _solid_length(plans, last, beam.line.along))


def _solid_length(plans: np.ndarray, start: Floats, direction: Floats) -> float:
    """From a point to the first gap."""
    ray = shapely.LineString([start, start + _FARTHEST * direction])
    inside = shapely.get_parts(shapely.intersection(ray, plans[shapely.intersects(ray, plans)]))
    stretches = [(shapely.get_coordinates(part) - start) @ direction for part in inside]
    reached = 0.0
    for distances in sorted(stretches, key=np.min):
        if distances.min() < reached + WALL_NEAR:
            reached = max(reached, float(distances.max()))
    return round(reached, 6)
