"""Assessment by N2: each pattern is pushed from one state of gravity, until its curve has told all it can."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from ...._checks import listing
from ...._notes.cautions import parts_of
from ...._types import Floats
from ....codes import n2
from ....errors import Note
from ....solvers.nonlinear.members.layout import FAILED
from ....solvers.nonlinear.pushover import reading
from ....solvers.nonlinear.pushover_result import Pushed, Pushover
from ....solvers.nonlinear.softening import push
from ....solvers.nonlinear.static import LoadPath
from .action import Action
from .cases import Case, step_reaching
from .check.usage import Checker
from .gravity import Fallen, fallen
from .patterns import Pattern

_FIRST_STEP, _GROWTH = 2e-4, 0.06  # of the roof's height, and then of its displacement
_FAR, _FURTHEST = 0.04, 0.1  # of that height
_BEYOND = 1.5  # times the largest action
_WEAKENED, _LOST = 0.8, 0.2  # of the peak base shear


class Target(NamedTuple):
    """Of the roof, with the equivalent oscillator there."""

    displacement: float
    base_shear: float
    period: float
    strength: float  # Fy*
    yield_displacement: float  # dy*


@dataclass(frozen=True, eq=False)
class Push(Case):
    pattern: Pattern
    oscillator: n2.Oscillator
    displacement: Floats  # of the roof, at each intensity
    base_shear: Floats
    warnings: tuple[Note, ...]
    _path: LoadPath
    _readings: list[Pushed]

    def target(self, intensity: float) -> Target:
        oscillator = self.oscillator
        # It has no value at the origin, where that of the first step stands in.
        own = [
            np.append(each[0], each) for each in (oscillator.period, oscillator.strength, oscillator.yield_displacement)
        ]
        by_step = np.column_stack([self.displacement, self.base_shear, *own])
        return Target(*self.interpolated(by_step, intensity).tolist())

    @cached_property
    def pushover(self) -> Pushover:
        """The whole result, with its storey curves and the state at any step."""
        return Pushover(
            self._path,
            self.pattern.direction,
            self.pattern.loads,
            0 * self._path.factors,
            self._readings,
            (),
            self._path.structure.anatomy.plan.angle,
        )


class _Curve:
    """The roof's displacement and the base shear so far, from the state of gravity."""

    def __init__(self, pattern: Pattern, action: Action) -> None:
        self._pattern, self._action = pattern, action
        self.moved, self.forces = [0.0], [0.0]

    def idealised(self) -> tuple[n2.Oscillator, Floats]:
        """With the intensity at which each point is the target."""
        displacement, force = np.array([self.moved, self.forces]) / self._pattern.participation
        oscillator = n2.idealised(self._pattern.mass, displacement, force)
        return oscillator, n2.intensities(oscillator, displacement, self._action.spectrum, self._action.corner)


def pushed(
    standing: LoadPath, pattern: Pattern, height: float, action: Action, factors: Sequence[float], checker: Checker
) -> Push | Fallen:
    """``factors`` on the action are those that will be asked of it."""
    path = copy(standing)
    path.bank = standing.bank.copy()
    path.control(pattern.loads, pattern.gauge)
    curve, readings, most_loaded, stands = _Curve(pattern, action), [reading(path)], path.states, True
    while stands:
        step = max(_FIRST_STEP * height, _GROWTH * curve.moved[-1])
        stands = push(path, step, step / 8) and path.load_factor > 0
        if not stands:
            break
        last = reading(path)
        assert last.members is not None
        if last.load_factor > max(curve.forces):
            most_loaded = path.states
        readings.append(last)
        curve.moved.append(last.displacement - readings[0].displacement)
        curve.forces.append(last.load_factor)
        stands = last.load_factor > _LOST * max(curve.forces) and curve.moved[-1] < _FURTHEST * height
        has_told_all = last.members.states.max() >= FAILED or curve.moved[-1] > _FAR * height
        if has_told_all and curve.idealised()[1][-1] >= _BEYOND * max(factors):
            break
    if len(readings) < 2:
        return fallen(pattern.name, standing, checker, culprit=path.links.culprit(path.bank))

    assert path.members is not None
    oscillator, intensities = curve.idealised()
    members = path.members.results(path.bank.members, [each.members for each in readings if each.members], most_loaded)
    usage, worst = checker.by_step(members, {step_reaching(intensities, factor) for factor in factors})
    return Push(
        name=pattern.name,
        intensities=intensities,
        usage=usage,
        collapse=inf if stands else float(intensities[-1]),
        worst=worst,
        marginal=members.marginal,
        pattern=pattern,
        oscillator=oscillator,
        displacement=np.array(curve.moved),
        base_shear=np.array(curve.forces),
        # A collapse may lie far beyond every target, and is reported where it does not.
        warnings=tuple(note for note in parts_of(members.warnings) if note not in members._collapse_notes()),
        _path=path,
        _readings=readings,
    )


def weakened_doubts(pushes: Sequence[Push], intensity: float) -> Iterator[Note]:
    def weakened(push: Push) -> bool:
        target = push.target(intensity)
        return target.base_shear < _WEAKENED * target.strength * push.pattern.participation

    if ways := dict.fromkeys(push.pattern.direction.upper() for push in pushes if weakened(push)):
        yield Note(
            "Along {ways} the building has lost over a fifth of its strength by the target, as when infills fail. "
            "N2 assumes that it keeps it, and so underestimates the displacement. Assess with records=.",
            ways=listing(ways),
        )
