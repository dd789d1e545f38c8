"""The ends of the bars of walls and of coupling beams, EN 1992-1-1 8.3 and 8.4."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import cos, hypot
from typing import NamedTuple

from .....codes.en1992 import anchorage
from .....codes.en1998_1.walls import DIAGONAL_ANCHORAGE
from .....errors import Note
from ....basis.job import Job
from ....basis.settings import Settings
from ...frames.check.anchorage import BarEnds, Bond
from ..bars import BeamCage, Cage
from ..demands.coupling import Lintel
from ..demands.legs import Leg
from . import rules
from .tally import Tally


@lru_cache(maxsize=256)
def bond_of(diameter: float, grade: Settings, good: bool = True) -> Bond:
    return Bond(diameter, grade.fyd(), grade.fctd(), good)


def check_wall_ends(tally: Tally, job: Job, leg: Leg, number: int, cage: Cage, where: str) -> None:
    """Horizontal bars end in a U, which may lean as far as the next bar. Vertical ones go down into any wall below."""
    if number < len(leg.webs):
        diameter, spacing = cage.horizontal
        mandrel = float(anchorage.mandrel_diameter(diameter))
        between_covers = leg.webs[number].thickness - 2 * cage.cover
        terms = {"Øm": mandrel, "Ø": diameter, "between_covers": between_covers, "s": spacing}
        tally.add(rules.U_BAR, mandrel + 2 * diameter, hypot(between_covers, spacing), terms, where)
    if depth := _depth_of_wall_below(job, leg):
        bond = bond_of(cage.thickest_bar, leg.grade)
        terms = {"Ø": bond.diameter, "σsd": bond.stress, "fbd": bond.strength}
        tally.add(rules.INTO_WALL_BELOW, bond.anchorage, depth, terms, where)


def _depth_of_wall_below(job: Job, leg: Leg) -> float:
    standings, lowest = job.anatomy.walls.standings, leg.pier
    while (parent := standings[lowest].parent) is not None and parent.bottom < lowest.bottom:
        lowest = parent
    return leg.pier.bottom - lowest.bottom


class BarGroup(NamedTuple):
    """Bars of a coupling beam that are anchored alike."""

    name: Note
    ends: BarEnds

    @property
    def tail(self) -> float:
        """From the start of its bend; zero if a straight bar is enough."""
        ends = self.ends
        if ends.needed <= ends.eta_1 * ends.embedded:
            return 0.0
        return float(ends.needed - ends.eta_1 * ends.before_bend)


def bar_groups(lintel: Lintel, cage: BeamCage) -> Iterator[BarGroup]:
    """A bar that does not fit straight turns along the far end of the pier, within the depth of the beam."""
    embedded = lintel.pier_length - cage.cover - cage.links.diameter
    across = lintel.h - 2 * cage.cover
    top_is_good = bool(anchorage.has_good_bond(lintel.h, cage.cover))
    for name, face, is_good in ((Note("Top"), cage.top, top_is_good), (Note("Bottom"), cage.bottom, True)):
        bond = bond_of(float(face[:, 2].max()), lintel.grade)
        yield BarGroup(name, BarEnds(bond, is_good, embedded, across, when=True))
    if (diagonals := cage.diagonals) is not None:
        bond = bond_of(diagonals.bars.diameter, lintel.grade)
        along_them = embedded / cos(diagonals.slope)
        yield BarGroup(Note("Diagonals"), BarEnds(bond, True, along_them, across, when=True, factor=DIAGONAL_ANCHORAGE))


def check_beam_ends(tally: Tally, lintel: Lintel, cage: BeamCage) -> None:
    """The longest anchorage that fits: straight, or else bent."""
    for name, ends in bar_groups(lintel, cage):
        straight, tail = ends.embedded, 0.0
        if ends.room > 0:
            straight, tail = ends.before_bend, ends.room
        terms = {"Ø": ends.bond.diameter, "σsd": ends.bond.stress, "fbd": ends.bond.strength, "k": ends.factor}
        terms |= {"η1": ends.eta_1, "straight": straight, "tail": tail}
        tally.add(rules.INTO_PIERS, ends.needed, ends.eta_1 * straight + tail, terms, name)
