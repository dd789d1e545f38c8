"""What the remedies of beams and of columns share: trying larger sections, and entering the advice."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from copy import copy
from dataclasses import replace
from functools import reduce

import numpy as np

from ......_types import Bools, Floats, Ints
from ......codes.en1992.member_rules import OF_BEAMS
from ......codes.verdict.check import Rule
from ......codes.verdict.ledger import Ledger
from ......errors import Note
from .....basis.job import Job
from ...bars.texts import size_text
from ...demands.beams import rounded_up
from ...demands.stations import MY, MZ, VY, VZ, StationForces, T
from ...members.grades import Grades
from ...members.shapes import Shape

STEP = 0.05  # m
HOPELESS = Note("No larger section mends it; change the layout, or lower the forces.")
_MOST_TRIED = 300  # The worst members of a kind get a size; a model with more failures needs rethinking first.
_MOST_DRAWN = 2.0  # times the forces that a member has now
_GIVEN = Note("Change the cage that was given, or let the design choose it.")
_NOT_TRIED = Note("Mend the members that fail by more, and design again.")
Fails = Callable[[Ints, Floats], Bools]  # whether some members fail with other sizes, which are rows of b and h


class Advice:
    """The remedies of each failing member of a ledger, one for each cause."""

    def __init__(self, ledger: Ledger, given: Collection[int]) -> None:
        self._ledger = ledger
        self._notes: dict[int, list[Note]] = defaultdict(list)
        for member in given:
            self.add(member, _GIVEN)
        for member, cover in self.largest(OF_BEAMS.cover, "demand").items():
            cover = 1e3 * rounded_up(cover, step=0.005)
            self.add(member, Note("It needs a cover of {cover:.0f} mm, or no cover= at all.", cover=cover))

    def add(self, member: int, note: Note) -> None:
        self._notes[member].append(note)

    def add_size(self, member: int, shape: Shape) -> None:
        size = size_text(shape)
        self.add(member, Note("A section of {size} mm works, with the larger forces that it draws.", size=size))

    def largest(self, rule: Rule, figure: str) -> dict[int, float]:
        """By each member that fails a rule: the largest "demand" or "capacity" of those failures."""
        found: dict[int, float] = {}
        for batch in self._ledger.batches:
            if batch.rule.name == rule.name:
                values = getattr(batch, figure)[batch.failed]
                for member, value in zip(batch.member[batch.failed].tolist(), values.tolist(), strict=True):
                    found[member] = max(value, found.get(member, value))
        return found

    def worst_first(self, but_for: Collection[Rule]) -> Ints:
        """The members that fail any other rule, as many as are tried. The rest are told to wait."""
        ledger = self._ledger
        members = np.flatnonzero(failing(ledger, but_for=but_for))
        members = members[np.argsort(-ledger.utilisation[members])]
        for member in members[_MOST_TRIED:].tolist():
            self.add(member, _NOT_TRIED)
        return members[:_MOST_TRIED]

    def enter(self) -> None:
        for member in np.flatnonzero(self._ledger.failing).tolist():
            self._ledger.advice[member] = in_one(self._notes[member] or [HOPELESS])


def in_one(notes: Sequence[Note]) -> Note:
    return reduce(lambda first, second: Note("{first} {second}", first=first, second=second), dict.fromkeys(notes))


def failing(ledger: Ledger, only: Collection[Rule] = (), but_for: Collection[Rule] = ()) -> Bools:
    """By member."""
    wanted = {rule.name for rule in only}
    unwanted = {rule.name for rule in but_for}
    found = np.zeros(len(ledger.members), dtype=bool)
    for batch in ledger.batches:
        name = batch.rule.name
        if name not in unwanted and (name in wanted or not wanted):
            found[batch.member[batch.failed]] = True
    return found


def first_that_work(members: Ints, sizes: Floats, steps: Sequence[tuple[int, int]], fails: Fails) -> Floats:
    """(members, 2): the first of the ``steps`` from their ``sizes`` with which each passes. NaN where none does."""
    found = np.full(sizes.shape, np.nan)
    left = np.arange(len(members))
    for step in steps:
        if not len(left):
            break
        whole_steps = np.floor(sizes[left] / STEP + 1e-6)
        tried = np.maximum(sizes[left], (whole_steps + step) * STEP).round(3)
        works = ~fails(members[left], tried)
        found[left[works]] = tried[works]
        left = left[~works]
    return found


def drawn(loading: StationForces, stiffening: Floats) -> StationForces:
    """A stiffer member draws more: about the root of its stiffening, as the period of a whole frame shortens."""
    factor = np.minimum(np.sqrt(stiffening), _MOST_DRAWN)
    spread = loading.spread.copy()
    spread[..., [VY, VZ, T, MY, MZ]] *= factor[:, None, None]
    return loading._replace(spread=spread)


def stiffened(job: Job, stiffening: Floats) -> Job:
    """With the shorter periods of that frame, which ask more curvature of its hinges."""
    shortening = min(np.sqrt(np.median(stiffening)), _MOST_DRAWN)
    periods = {direction: period / shortening for direction, period in job.periods.items()}
    job = copy(job)
    vars(job)["periods"] = periods
    return job


def with_enough_cover(grades: Grades) -> Grades:
    """A cover that was given too thin has its own remedy, and a section must work once that is followed."""
    mended = []
    for grade in grades.distinct:
        cover = max(grade.cover, float(grade.least_cover(grade.bars[0], grade.hoops[0])))
        mended.append(replace(grade, cover=cover, cover_given=False) if grade.cover_given else grade)
    return Grades(mended, grades.index)
