"""Assessment by N2: each pattern is pushed from one state of gravity, until its curve has told all it can."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from threading import Event
from typing import NamedTuple

import numpy as np

from ...._checks import listing
from ...._process import cores
from ...._progress import progress, stage
from ...._types import Floats
from ....codes import n2
from ....errors import Note
from ....solvers.algebra.two_cores import second_core
from ....solvers.nonlinear.members.layout import FAILED
from ....solvers.nonlinear.members.spans import span_notes
from ....solvers.nonlinear.pushover import reading
from ....solvers.nonlinear.pushover_result import Pushed, Pushover
from ....solvers.nonlinear.softening import push
from ....solvers.nonlinear.static import LoadPath
from ....studies.workers import Threads
from .action import Action
from .cases import Case, step_reaching
from .check.usage import Checker
from .gravity import Fallen, fallen
from .patterns import Pattern

_FIRST_STEP, _GROWTH = 2e-4, 0.06  # of the roof's height, and then of its displacement
_FAR, _FURTHEST = 0.04, 0.1  # of that height
_BEYOND = 1.5  # times the largest action
_WEAKENED, _LOST = 0.8, 0.2  # of the peak base shear
_MOST_THREADS = 4  # More would only wait for the parts of a step that are in Python.


class Target(NamedTuple):
    """Of the roof, with the equivalent oscillator there."""

    displacement: float
    base_shear: float
    period: float
    strength: float  # Fy*
    yield_displacement: float  # dy*


@dataclass(frozen=True, eq=False)
class Push(Case):
    """One case of the N2 method.

    Attributes:
        name: Which case it is.
        intensities: The factor on the site's action at which each point of the curve becomes the target.
        displacement: That of the roof at each of those points, in m.
        base_shear: At each of those points, in kN.
        pushover: The whole ``Pushover``, with its storey curves and the state at any step.
    """

    pattern: Pattern
    oscillator: n2.Oscillator
    displacement: Floats
    base_shear: Floats
    warnings: tuple[Note, ...]
    _path: LoadPath
    _readings: list[Pushed]

    def target(self, intensity: float) -> Target:
        """Find N2's target point.

        Args:
            intensity: The factor on the site's action.

        Returns:
            The roof's ``displacement`` in m and the ``base_shear`` in kN, with the ``period``, ``strength`` and
            ``yield_displacement`` of the equivalent oscillator.
        """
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


class _Pusher:
    """Pushes one pattern after another from the state of gravity, or several at once in as many threads."""

    def __init__(self, standing: LoadPath, height: float, action: Action, largest_factor: float) -> None:
        self._standing, self._height, self._action = standing, height, action
        self._enough = _BEYOND * largest_factor
        self.abandoned = Event()

    def curve(self, pattern: Pattern, carried: Floats) -> _Curve:
        with self._standing.branch() as path:
            path.control(pattern.loads, pattern.gauge, carried=carried)
            curve = _Curve(path, pattern, self._action)
            while curve.stands and not self._has_told_all(curve) and not self.abandoned.is_set():
                self._step(curve)
        return curve

    def _step(self, curve: _Curve) -> None:
        path = curve.path
        distance = max(_FIRST_STEP * self._height, _GROWTH * curve.moved[-1])
        if not (push(path, distance, distance / 8) and path.load_factor > 0):
            curve.stands = False
            return
        curve.add_point()
        has_strength = curve.forces[-1] > _LOST * max(curve.forces)
        curve.stands = has_strength and curve.moved[-1] < _FURTHEST * self._height

    def _has_told_all(self, curve: _Curve) -> bool:
        members = curve.readings[-1].members
        if len(curve.readings) < 2 or members is None:
            return False
        has_failed = members.states.max() >= FAILED
        is_far = curve.moved[-1] > _FAR * self._height
        if not (has_failed or is_far):
            return False
        _, intensities = curve.idealised()
        return bool(intensities[-1] >= self._enough)


class _Curve:
    """The roof's displacement and the base shear so far, from the state of gravity."""

    def __init__(self, path: LoadPath, pattern: Pattern, action: Action) -> None:
        self.path, self.pattern, self._action = path, pattern, action
        self.readings = [reading(path)]
        self.moved, self.forces = [0.0], [0.0]
        self.most_loaded = path.snapshot()
        self.stands = True

    def add_point(self) -> None:
        last = reading(self.path)
        if last.load_factor > max(self.forces):
            self.most_loaded = self.path.snapshot()
        self.readings.append(last)
        self.moved.append(last.displacement - self.readings[0].displacement)
        self.forces.append(last.load_factor)

    def idealised(self) -> tuple[n2.Oscillator, Floats]:
        """With the intensity at which each point is the target."""
        displacement, force = np.array([self.moved, self.forces]) / self.pattern.participation
        oscillator = n2.idealised(self.pattern.mass, displacement, force)
        return oscillator, n2.intensities(oscillator, displacement, self._action.spectrum, self._action.corner)


def push_all(
    standing: LoadPath,
    patterns: Sequence[Pattern],
    height: float,
    action: Action,
    factors: Sequence[float],
    checker: Checker,
) -> list[Push | Fallen]:
    """``factors`` on the action are those that will be asked of each. The result does not depend on the cores."""
    assert standing.members is not None
    loads = np.array([pattern.loads for pattern in patterns])
    carried = standing.members.carried_under(loads, np.zeros((len(loads), len(standing.factors))))
    pusher = _Pusher(standing, height, action, max(factors))
    cases, most_loaded = [], []
    stage("")
    with Threads(min(cores(), _MOST_THREADS)) as threads, progress("Pushing", len(patterns), "pushes") as task:
        for_each = threads.map if second_core() else map
        try:
            for curve in for_each(pusher.curve, patterns, carried):
                cases.append(_checked(curve, standing, factors, checker))
                most_loaded.append(curve.most_loaded)
                task.advance()
        finally:
            pusher.abandoned.set()
    of_spans = span_notes(standing.states_at(most_loaded))
    return [replace(case, warnings=case.warnings + notes) for case, notes in zip(cases, of_spans, strict=True)]


def _checked(curve: _Curve, standing: LoadPath, factors: Sequence[float], checker: Checker) -> Push | Fallen:
    path, pattern = curve.path, curve.pattern
    if len(curve.readings) < 2:
        return fallen(pattern.name, standing, checker, culprit=path.links.culprit(path.bank))

    assert path.members is not None
    oscillator, intensities = curve.idealised()
    of_members = [each.members for each in curve.readings if each.members]
    members = path.members.results(path.bank.members, of_members, notes=())
    usage, worst = checker.by_step(members, {step_reaching(intensities, factor) for factor in factors})
    return Push(
        name=pattern.name,
        intensities=intensities,
        usage=usage,
        collapse=inf if curve.stands else float(intensities[-1]),
        worst=worst,
        marginal=members.marginal,
        pattern=pattern,
        oscillator=oscillator,
        displacement=np.array(curve.moved),
        base_shear=np.array(curve.forces),
        warnings=(),  # A collapse may lie far beyond every target, and is reported where it does not.
        _path=path,
        _readings=curve.readings,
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
