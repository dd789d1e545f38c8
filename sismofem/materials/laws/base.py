"""What every law offers: one pure function, which the solvers compile and ``drive`` runs as plain Python."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from math import inf
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..._checks import positive, vector
from ..._types import Floats
from ...errors import InputError

# Force, its derivatives by deformation and by rate, and the energy that unloading would give back.
Reply = tuple[float, float, float, float]


class Loop(NamedTuple):
    """A law's response at each point of a path of deformations.

    Attributes:
        deformation: In m or rad.
        force: In kN or kN·m.
        tangent: The slope of the force against the deformation.
        stored: The energy that can be recovered, in kJ.
        dissipated: The work by the trapezoidal rule, less the stored energy, in kJ.
    """

    deformation: Floats
    force: Floats
    tangent: Floats
    stored: Floats
    dissipated: Floats


@dataclass(frozen=True)
class Law:
    """The base of every law of force against deformation. Any law works in a link (kN, m) or in a hinge (kN·m, rad).

    For a law of your own, subclass it as a frozen dataclass of numbers, write ``respond``, and set any of these on the
    class.

    Attributes:
        state_size: How many numbers it remembers between steps. They are all zero at first.
        plastic_slot: Which of them is the permanent deformation, or None.
        one_way: Whether it works in only one sense. Linear analyses then take one of a crossed pair.
        smooth: Whether its tangent changes in every step. This only guides the choice of solver.
    """

    linear: ClassVar[bool] = False
    one_way: ClassVar[bool] = False
    smooth: ClassVar[bool] = False
    state_size: ClassVar[int] = 0
    plastic_slot: ClassVar[int | None] = None

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        """Work out the law's reply at the end of one step.

        Args:
            p: The law's ``parameters``.
            old: The state at the start of the step, which must be left as it is.
            new: A copy of ``old``, into which the state at the end of the step is written.
            deformation, rate: Their totals at the end of the step. In a static step the rate is 0.
            dt: The length of the step, in s. It is infinite in a static step.

        Returns:
            The force, its derivatives by the deformation and by the rate, and the energy that unloading would give
            back.
        """
        raise TypeError("define it as a static method of (p, old, new, deformation, rate, dt)")

    @property
    def parameters(self) -> tuple[float, ...]:
        """The numbers that ``respond`` gets as ``p``. They are the fields in order, unless a law overrides this."""
        return tuple(getattr(self, field.name) for field in fields(self))

    @property
    def stiffness(self) -> float:
        """The initial stiffness, which linear analyses use."""
        return self._replies([0.0], [0.0], inf)[0][1]

    def drive(self, path: Any, dt: float | None = None) -> Loop:
        """Take the law from rest along a path of deformations, as in a test.

        Args:
            path: The deformations, in m or rad.
            dt: The time between them, in s. None drives it statically.

        Returns:
            A ``Loop``.
        """
        path = vector("drive: path", path)
        step = inf if dt is None else positive("drive: dt", dt)
        rates = np.gradient(path) / step if len(path) > 1 else np.zeros(1)
        force, tangent, _, stored = np.array(self._replies(path.tolist(), rates.tolist(), step)).T
        work = np.cumsum(np.diff(path, prepend=0) * (force + np.append(0, force[:-1])) / 2)
        return Loop(path, force, tangent, stored, work - stored)

    def _replies(self, path: list[float], rates: list[float], dt: float) -> list[Reply]:
        replies = []
        try:
            p, state = np.array(self.parameters, dtype=float), np.zeros(self.state_size)
            for deformation, rate in zip(path, rates, strict=True):
                old, state = state, state.copy()
                old.flags.writeable = False
                force, tangent, damping, stored = map(float, self.respond(p, old, state, deformation, rate, dt))
                replies.append((force, tangent, damping, stored))
        except (IndexError, TypeError, ValueError) as error:
            raise InputError(
                f"{type(self).__name__}.respond failed: {error}. Check state_size and the dataclass fields, write "
                "only to new, and return force, tangent, damping and stored energy."
            ) from error
        return replies

    def _check(self, name: str, check: Callable[..., float], *limits: float, optional: bool = False) -> None:
        """Replace a field by the float that ``check`` makes of it."""
        value = getattr(self, name)
        if value is not None or not optional:
            object.__setattr__(self, name, check(f"{type(self).__name__}: {name}", value, *limits))
