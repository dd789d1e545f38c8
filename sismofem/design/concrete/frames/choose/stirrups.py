"""What the choice of stirrups shares between beams and columns."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1992.member_rules import OF_BEAMS
from ..bars.figures import Figures
from ..bars.records import Laps
from ..check.limits import Limit, excess
from ..check.truss import Truss

SPACINGS = np.array([0.3, 0.25, 0.2, 0.175, 0.15, 0.125, 0.1, 0.09, 0.08, 0.07, 0.06, 0.05])
# Stirrups for a capacity shear are chosen for a steeper strut than is checked. Those of the flattest fall short of
# the cyclic strength of EN 1998-3, which counts them at 45°, and the member would fail in shear after it yields.
_CYCLIC_COT_THETA = 1.0
_LAP_SPACINGS = np.sort([*SPACINGS, 0.075, 0.04, 0.035])[::-1]


class Needs(NamedTuple):
    """In m² a metre."""

    along_y: Any  # all the legs along y
    along_z: Any
    torsion: Any  # each leg of the outer stirrup

    def limit(self, cage: Figures) -> Limit:
        """As the truss checks it, on the largest needs of a zone."""
        leg = np.maximum(self.along_y / cage.legs_y, self.along_z / cage.legs_z) + self.torsion
        return Limit(OF_BEAMS.hoops_z, leg, cage.leg / cage.spacing)


def needs_of(truss: Truss, with_margin: Truss | None = None, capacity_rows: int = 0) -> Floats:
    """(3, spans, places): the largest ``Needs`` of any row. The last ``capacity_rows`` are capacity shears."""
    cot = truss.cot.copy()
    cot[len(cot) - capacity_rows :] = _CYCLIC_COT_THETA
    flows = np.array([truss.Vy / truss.arm_y, truss.Vz / truss.arm_z, truss.flow])
    needs = (flows / (truss.fywd * cot)).max(axis=1)
    return needs if with_margin is None else np.maximum(needs, needs_of(with_margin))


def with_lap_stirrups(laps: Laps, limits: Callable[[Laps], Iterable[Limit]]) -> Laps:
    """The widest spacing, up to that of ``laps``, that meets the limits."""
    options = np.minimum(_LAP_SPACINGS[:, None, None], laps.spacing)
    misses = excess(limits(laps._replace(spacing=options))) + np.zeros(options.shape)
    spacing = np.take_along_axis(options, misses.argmin(axis=0)[None], axis=0)[0]
    return laps._replace(spacing=spacing)


def cheapest(options: list[Floats], costs: list[Any]) -> Floats:
    """For each span, the first option of the least cost. Round-off decides nothing."""
    best = np.round(costs, 12).argmin(axis=0)
    return np.array(options)[best, np.arange(len(best))]
