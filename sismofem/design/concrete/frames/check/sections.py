"""The sections of many spans with their cages: what they resist, and the rules that any cage must meet."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ....._types import Ints
from .....codes.en1992 import member_rules
from .....codes.en1992.anchorage import LARGEST_ORDINARY_BAR
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.member_rules import MemberRules
from .....codes.verdict.check import ROUND_OFF
from .....errors import Note
from ...resistance import CrossSection, Resistances
from ..bars.figures import Figures, figures_of
from ..bars.records import Cages
from ..members.grades import Grades
from ..members.shapes import Shape
from ..members.web import Web
from .limits import Limit, Recorder, mm


class Sections:
    """``index`` (spans, zones) is the position of each cage in ``resistances``. ``figures`` has the same shape."""

    def __init__(self, shapes: Sequence[Shape], grades: Grades, cages: Cages, is_beam: bool) -> None:
        numbers: dict[tuple[Shape, int, int], int] = {}
        sections: list[CrossSection] = []
        figures, index = [], []
        for shape, grade, own in zip(shapes, grades.index.tolist(), cages, strict=True):
            for cage in own:
                number = numbers.setdefault((shape, grade, id(cage)), len(numbers))
                index.append(number)
                if number == len(sections):
                    sections.append(CrossSection((shape.web,), cage.bars, grades.distinct[grade]))
                    figures.append(figures_of(shape, cage, is_beam))
        self.index: Ints = np.reshape(index, (len(cages), -1))
        self.figures = Figures(*np.array(figures, dtype=float).T).take(self.index)
        self._sections = sections

    @cached_property
    def resistances(self) -> Resistances:
        return Resistances(self._sections)


def fitting_limits(rules: MemberRules, cage: Figures, grades: Grades) -> Iterator[Limit]:
    crowding = clear_gap(cage.gap_bar) / cage.gap
    yield Limit(rules.gaps, crowding.round(7), 1.0, terms=mm(Ø=cage.gap_bar, gap=cage.gap))

    least = grades.each(lambda grade: grade.least_cover(cage.thickest, cage.hoop))
    specified = grades.each(lambda grade: grade.cover if grade.cover_given else 0.0)
    for_durability = grades.each(lambda grade: grade.profile.durability_cover[grade.exposure])
    deviation = grades[0].profile.cover_deviation
    terms = mm(Ø=cage.thickest, Øw=cage.hoop, c_dur=for_durability, Δc_dev=deviation, c_specified=specified)
    yield Limit(rules.cover, np.maximum(least, specified), cage.cover.round(4), terms=terms)


def torsion_spacing(rules: MemberRules, web: Web, cage: Figures, twisted: Any) -> Limit:
    side = np.minimum(web.b, web.h)
    most = member_rules.spacing_in_torsion(web.perimeter, side)
    return Limit(rules.torsion_spacing, cage.spacing, most, twisted, mm(u=web.perimeter, side=side))


def torsion_pitch(rules: MemberRules, cage: Figures, twisted: Any) -> Limit:
    return Limit(rules.torsion_pitch, cage.pitch, member_rules.PITCH_IN_TORSION, twisted)


def speak_of_large_bars(recorder: Recorder, rules: MemberRules, cage: Figures) -> None:
    """Bundles are met by the figures of their notional bars. Bars that need surface reinforcement are left open."""
    recorder.ledger.asked(rules.bundles)
    if cage.bundled.any():
        recorder.ledger.followed(rules.bundles)

    is_large = cage.thickest > LARGEST_ORDINARY_BAR + ROUND_OFF
    is_large |= cage.cover > member_rules.THICKEST_PLAIN_COVER + 1e-6
    reason = Note("Design their surface reinforcement, or keep to Ø32 and to 70 mm of cover.")
    recorder.leave_open(rules.large_bars, reason, is_large)
