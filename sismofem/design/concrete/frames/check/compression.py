"""The strength of compressed members of any outline, EN 1992-1-1 5.8.8 and 6.1 to 6.3.

Designed columns, given cages and the patterns of ``check_columns`` are all judged here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.en1992 import columns as en1992
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.verdict.ledger import labels
from .....errors import Note
from ...resistance import Resistances
from ...section_checks import Slender
from ...slender_bending import SlenderBending
from ..bars.figures import Figures
from ..demands.stations import MY, MZ, VY, VZ, N, StationForces, T
from ..members.grades import Grades
from ..members.web import Web
from .limits import Limit, Recorder, Worst
from .truss import Truss

ZONES, ENDS = labels([Note("ends"), Note("middle")]), labels([Note("foot"), Note("head")])


@dataclass(frozen=True, eq=False)
class Compressed:
    """A row for each span, with its bars. What does not vary along it is an array (n, 1)."""

    loading: StationForces
    seismic: Bools  # by combination
    grades: Grades
    resistances: Resistances
    section: Ints  # its place in ``resistances``
    slender: Sequence[Slender]  # about y and about z
    effective: Floats  # (n, 2): l0 about y and about z
    web: Web
    tube: Web  # the web whose torsion pulls the bars
    flattest: Floats  # the largest cot θ

    @property
    def _situation(self) -> Bools:
        return self.seismic[:, None, None]

    @cached_property
    def design_forces(self) -> SlenderBending:
        """Over (cases, combinations, n, stations), with the pull of torsion."""
        middle = self.loading.middle[..., [N, MY, MZ]]
        spread = self.loading.spread[..., [N, MY, MZ]]
        lengths = self.effective[:, :1], self.effective[:, 1:]
        forces = SlenderBending(middle, spread, self.slender, lengths, self._situation)
        forces.N += forces.pulls * self.tube.pull(self.loading.size(T), self.flattest)
        return forces

    @cached_property
    def bending(self) -> Limit:
        forces = self.design_forces
        resistance = self.resistances.moment(self.section, self._situation, forces.N, forces.My, forces.Mz)
        return Limit(en1992.BENDING, np.hypot(forces.My, forces.Mz), resistance, resistance > 0, forces.terms)

    @property
    def axial(self) -> Limit:
        axial = self.design_forces.N
        extremes = np.array([axial.max(axis=0), axial.min(axis=0)])
        resisted = self.resistances.axial(self.section, self._situation, extremes)
        about_y, _ = self.slender
        terms = {"Ac": about_y.area, "As": about_y.steel}
        return Limit(OF_COLUMNS.axial, np.abs(extremes), resisted, terms=terms)

    @cached_property
    def shears(self) -> Floats:
        """(combinations, n, 3): the largest Vy, Vz and T."""
        return self.loading.size([VY, VZ, T]).max(axis=2)

    def truss(self, shears: Floats, seismic: Bools) -> Truss:
        """Over (rows, n, 1), for rows like those of ``shears``."""
        return Truss(self.web, shears[:, :, None], seismic[:, None, None], self.flattest, self.grades)

    def check(self, recorder: Recorder, truss: Truss, cage: Figures, names: Any) -> None:
        """``cage`` has the stirrups of each zone. ``names`` has the combinations, and the truss's other rows."""
        self._check_bending(recorder, names)
        recorder.worst(self.axial, names)
        recorder.worst(truss.struts(OF_COLUMNS.struts), names)
        both_zones = np.broadcast_to(np.arange(len(ZONES)), (len(self.section), len(ZONES)))
        for limit in truss.stirrups(OF_COLUMNS, cage):
            recorder.worst_in_zones(limit, names, both_zones, ZONES)

    def _check_bending(self, recorder: Recorder, names: Any) -> None:
        forces = self.design_forces
        worst = Worst(self.bending, len(self.section))
        picked = worst.of(self.bending)
        state = worst(forces.N), worst(forces.My), worst(forces.Mz)
        of_section = self.resistances.working(self.section, worst(self._situation), *state)

        x = self.loading.x
        at_foot = worst.place == 0
        at_head = worst(x) == x[:, -1:]
        where = np.select([at_foot, at_head], [ENDS[:1], ENDS[1:]], ZONES[1:])
        recorder.each(picked._replace(terms={**picked.terms, **of_section}), names[worst.combination], where)
