"""The tilt of the whole building, as horizontal forces, EN 1992-1-1 5.2(8)."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...codes.en1992.slenderness import tilt
from ...fem.anatomy.anatomy import Anatomy
from ...fem.anatomy.declared import COLUMN, PIER
from ...fem.results.response import Quantity
from ...fem.results.states import States
from ...seismic.result import SeismicAnalysis


class Tilt(NamedTuple):
    angle: float  # θi
    states: States  # along each of the building's own axes

    @classmethod
    def of(cls, analysis: SeismicAnalysis, factors: Floats) -> "Tilt":
        """Under the heaviest of some combinations, whose ``factors`` are (combinations, load cases)."""
        anatomy, system = analysis.structure.anatomy, analysis.modes.system
        angle = _angle(anatomy)
        loads = system.structure.loads.vectors
        along_x = 6 * np.arange(len(anatomy.xyz))
        along_y, along_z = along_x + 1, along_x + 2
        weights = -factors @ loads[:, along_z]
        heaviest = weights.sum(axis=1).argmax()
        pushes = angle * weights[heaviest]

        can_move = ~anatomy.wiring.in_plane[:2]
        cos_x, cos_y = (anatomy.plan.axes * can_move).T
        vectors = np.zeros((2, loads.shape[1]))
        vectors[:, along_x] = np.outer(cos_x, pushes)
        vectors[:, along_y] = np.outer(cos_y, pushes)
        solved = system.solve(vectors)
        return cls(angle, States(system.structure, solved.u, vectors))

    def effects(self, quantity: Quantity) -> Floats:
        """Without sign, along whichever axis is worse."""
        return np.abs(quantity(self.states)).max(axis=0)


def _angle(anatomy: Anatomy) -> float:
    """With the columns and piers of the storey that has fewest."""
    by_floor = Counter(member.floor for member in anatomy.members_in(COLUMN, PIER))
    fewest = min(by_floor.values(), default=1)
    height = np.ptp(anatomy.xyz[~anatomy.wiring.hanging_nodes, 2])
    return float(tilt(max(height, 1.0), fewest))
