"""The tilt of the whole building, as horizontal forces, EN 1992-1-1 5.2(8)."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...codes.en1992.slenderness import tilt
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
        by_floor = Counter(member.floor for member in anatomy.members_in(COLUMN, PIER))
        height = np.ptp(anatomy.xyz[~anatomy.wiring.hanging_nodes, 2])
        angle = float(tilt(max(height, 1.0), min(by_floor.values(), default=1)))

        loads = system.structure.loads.vectors
        vertical_dofs = 6 * np.arange(len(anatomy.xyz)) + 2
        by_combination = -factors @ loads[:, vertical_dofs]
        weights = by_combination[by_combination.sum(axis=1).argmax()]

        directions = anatomy.plan.axes * ~anatomy.wiring.in_plane[:2]
        vectors = np.zeros((2, loads.shape[1]))
        vectors[:, vertical_dofs - 2] = np.outer(directions[:, 0], angle * weights)
        vectors[:, vertical_dofs - 1] = np.outer(directions[:, 1], angle * weights)
        return cls(angle, States(system.structure, system.solve(vectors).u, vectors))

    def effects(self, quantity: Quantity) -> Floats:
        """Without sign, along whichever axis is worse."""
        return np.abs(quantity(self.states)).max(axis=0)
