"""The site and spectrum of NCSE-02, chapter 2 and article 3.6.2.2."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from .._checks import between, choice, damping_ratio, positive
from .._table import Column, Table
from .._types import Floats
from ..errors import InputError, Note, warn
from ..units import g
from .spectrum import Spectrum, ground_acceleration, reduction_factor

_GROUND = {"I": 1.0, "II": 1.3, "III": 1.6, "IV": 2.0}


class _Unstated(float):
    """Tells a C that was left out from a C of 1."""


_UNSTATED = _Unstated(1.0)


@dataclass(frozen=True, repr=False)
class NCSE02(Spectrum):
    """A site of the Spanish code NCSE-02, with its design spectrum.

    Call it with a period in s, or an array of them, to get the pseudo-acceleration in m/s², already reduced by μ.

    Args:
        ab: The basic ground acceleration, in g.
        K: The contribution coefficient, from 1 to 1.5.
        C: The soil coefficient, from 1 to 2. If it is left out, the site is taken as rock, with a warning.
        rho: The importance coefficient ρ.
        mu: The ductility μ, from 1 to 4.
        damping: The fraction of critical damping.
        component: "horizontal" or "vertical".
    """

    ab: float
    K: float = 1.0
    C: float = _UNSTATED
    rho: float = 1.0
    mu: float = 1.0
    damping: float = 0.05
    component: str = "horizontal"

    def __post_init__(self) -> None:
        checked = {
            "ab": ground_acceleration("NCSE02: ab", self.ab),
            "K": between("NCSE02: K, the contribution coefficient,", self.K, 1, 1.5),
            "C": between("NCSE02: C, the soil coefficient,", self.C, 1, 2),
            "rho": between("NCSE02: rho, the importance coefficient,", self.rho, 0.5, 2.5),
            "mu": reduction_factor("NCSE02: mu", self.mu, 4),
            "damping": positive("NCSE02: damping", damping_ratio("NCSE02: damping", self.damping)),
            "component": choice("component", self.component, ("horizontal", "vertical")),
        }
        if self.C is _UNSTATED:
            warn(Note("No soil coefficient was given, so the site is taken as rock, C = 1. Give C."))
        vars(self).update(checked)

    @staticmethod
    def soil_coefficient(layers: Iterable[tuple[float, str]]) -> float:
        """Work out the soil coefficient C from the layers of the top 30 m.

        Args:
            layers: The (thickness in m, ground type) of each, from the surface down. The types are "I", "II", "III" and
                "IV".
        """
        left, total = 30.0, 0.0
        for thickness, ground in layers:
            counted = min(positive("A soil layer's thickness", thickness), left)
            total, left = total + counted * _GROUND[choice("ground type", ground, _GROUND)], left - counted
        if left > 1e-9:
            raise InputError(f"The soil layers reach {30 - left:g} m; describe the top 30 m.")
        return min(max(total / 30, 1.0), 2.0)

    @property
    def S(self) -> float:
        """The soil amplification factor."""
        x, rock = self.rho * self.ab, self.C / 1.25
        return 1.0 if x >= 0.4 else rock + 3.33 * max(x - 0.1, 0) * (1 - rock)

    @property
    def ac(self) -> float:
        """The design ground acceleration, in m/s²."""
        return self.S * self.rho * self.ab * g

    @property
    def TA(self) -> float:
        """The period at which the plateau begins, in s."""
        return self.K * self.C / 10

    @property
    def TB(self) -> float:
        """The period at which the plateau ends, in s. With C above 1.8 it goes on past this."""
        return self.K * self.C / 2.5

    @property
    def beta(self) -> float:
        """The response coefficient β = ν/μ, where ν allows for the damping."""
        return (0.05 / self.damping) ** 0.4 / self.mu

    @property
    def elastic(self) -> NCSE02:
        """The same site with μ = 1."""
        return replace(self, mu=1.0)

    @property
    def vertical(self) -> NCSE02:
        """The vertical spectrum: 70 % of the horizontal one, with μ = 1, as ductility is the sway's (3.7.3.1)."""
        return replace(self, component="vertical", mu=1.0)

    def without_rising_branch(self, periods: Floats) -> Floats:
        """Find α of article 2.3 from the plateau on: 2.5, and then 2.5·TB/T.

        With C above 1.8 the plateau never ends (2.4).

        Args:
            periods: An array of periods, in s.
        """
        decay = np.ones_like(periods) if self.C > 1.8 else self.TB / np.maximum(periods, self.TB)
        return 2.5 * decay

    def _ordinates(self, periods: Floats) -> Floats:
        """3.6.2.2: α·β·ac, rising from ac at T = 0 to the plateau at TA. 2.6: the vertical one is 70 %."""
        reduced = self.beta * self.without_rising_branch(periods)
        alpha = np.where(periods < self.TA, 1 + (reduced - 1) * periods / self.TA, reduced)
        return (0.7 if self.component == "vertical" else 1.0) * self.ac * alpha

    def tables(self) -> list[Table]:
        values = {"ab (g)": self.ab, "K": self.K, "C": self.C, "ρ": self.rho, "μ": self.mu, "Ω (%)": 100 * self.damping}
        values |= {"S": self.S, "ac (g)": self.ac / g, "TA (s)": self.TA, "TB (s)": self.TB, "β": self.beta}
        notes = [Note("On this soft soil the plateau continues past TB (NCSE-02 2.4).")] if self.C > 1.8 else []
        notes += [Note("Vertical component.")] if self.component == "vertical" else []
        return [Table("Site, NCSE-02", [Column("Parameter"), Column("Value")], values.items(), notes)]
