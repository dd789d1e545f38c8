"""What all the walls of a design share."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ....._types import Floats
from .....fem.anatomy.walls.pier import Pier
from ....basis.job import Job
from ..demands.envelopes import Demands
from ..demands.legs import Leg


class Hinge(NamedTuple):
    """At the foot of a pier whose bars are settled, by combination."""

    overstrength: Floats  # MRd/MEd
    moments: Floats  # MEd, for each web


@dataclass(frozen=True, eq=False)
class Context:
    job: Job
    demands: dict[Leg, Demands]
    hinges: dict[Pier, Hinge] = field(default_factory=dict)  # filled from the hinges outwards, as walls are checked

    @cached_property
    def spectrum_ratio(self) -> float:
        """Se(TC)/Se(T1)."""
        site = self.job.analysis.site
        elastic = getattr(site, "elastic", site)
        return float(elastic(self.job.corner_period) / elastic(max(self.job.periods.values())))
