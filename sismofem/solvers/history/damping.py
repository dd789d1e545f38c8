"""Viscous damping of the structure itself. Dampers are links."""

from __future__ import annotations

from dataclasses import dataclass
from math import pi
from typing import Any

from ..._checks import damping_ratio, identifier, non_negative, positive
from ...errors import InputError


@dataclass(frozen=True)
class Rayleigh:
    """Rayleigh damping, C = mass·M + stiffness·K. K leaves out the nonlinear links that are not ``damped``.

    Args:
        mass: The coefficient of the mass matrix, in 1/s.
        stiffness: The coefficient of the initial stiffness matrix, in s.
    """

    mass: float = 0.0
    stiffness: float = 0.0

    def __post_init__(self) -> None:
        for name in ("mass", "stiffness"):
            object.__setattr__(self, name, non_negative(f"Rayleigh: {name}", getattr(self, name)))

    @classmethod
    def from_periods(cls, first: float, second: float, ratio: float = 0.05) -> Rayleigh:
        """Make the damping that has one ratio at two periods. It is less between them, and more outside.

        Args:
            first, second: The periods, in s.
            ratio: The fraction of critical damping.
        """
        a, b = (2 * pi / positive("Rayleigh: a period", period) for period in (first, second))
        stiffness = 2 * damping_ratio("Rayleigh: ratio", ratio) / (a + b)
        return cls(a * b * stiffness, stiffness)

    @classmethod
    def from_modes(cls, modes: Any, first: int = 0, second: int = 1, ratio: float = 0.05) -> Rayleigh:
        """Make the damping that has one ratio in two modes.

        Args:
            modes: The ``Modes``.
            first, second: The indices of the two, from 0.
            ratio: The fraction of critical damping.
        """
        periods = modes.periods
        try:
            chosen = [periods[identifier("mode", mode, len(periods))] for mode in (first, second)]
        except InputError:
            raise InputError(
                f"Rayleigh: modes {first!r} and {second!r} are not both among 0 to {len(periods) - 1}; "
                "count from 0, or compute more modes."
            ) from None
        return cls.from_periods(chosen[0], chosen[1], ratio)

    def ratio(self, period: float) -> float:
        """Return the fraction of critical damping at a period, if all the stiffness is damped.

        Args:
            period: In s.
        """
        omega = 2 * pi / positive("Rayleigh: period", period)
        return (self.mass / omega + self.stiffness * omega) / 2


@dataclass(frozen=True)
class ModalDamping:
    """The same damping in every mode of the initial structure.

    Nonlinear links that have an initial stiffness must be ``damped``. The members of ``as_built`` do not take it.

    Args:
        ratio: The fraction of critical damping.
    """

    ratio: float = 0.05

    def __post_init__(self) -> None:
        object.__setattr__(self, "ratio", damping_ratio("ModalDamping: ratio", self.ratio))


def from_ratio(ratio: float, period: float) -> Rayleigh:
    """What a plain ratio means for one direction of an elastic structure: at its ``period``, and at a fifth of it."""
    return Rayleigh.from_periods(period, period / 5, ratio)
