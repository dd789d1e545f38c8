"""The equivalent diagonal of an infill panel."""

from dataclasses import dataclass
from typing import ClassVar

from ..._checks import between, positive
from ..._types import Floats
from ...errors import InputError, Note
from .base import Law, Reply

CRUSHING_ONLY = Note(
    "Struts marked crushing_only leave out sliding and cracking, so they are far too strong. Make them again from an "
    "Infill, which allows for the masonry's shear_strength."
)


@dataclass(frozen=True)
class MasonryStrut(Law):
    """The strut of an infill, which works only in compression, and softens past its strength.

    Args:
        k: The initial stiffness, in kN/m.
        strength: The peak force, in kN.
        softening: The slope at which the force then falls, as a fraction of ``k``.
        residual: The force that is left, as a fraction of ``strength``.
        peak_deformation: The shortening at which it reaches its strength, in m, after cracking. With None it is elastic
            up to its strength.
        cracking: The force at which it then cracks, as a fraction of ``strength``.
        unloading: The flexibility of unloading, from the initial one (0) to the secant (1). Below 1, crushing leaves a
            gap that must close before the strut works again.
        crushing_only: Says that ``strength`` leaves out sliding and cracking, as in models saved by earlier releases. A
            nonlinear run then warns of it.
    """

    k: float
    strength: float
    softening: float = 0.05
    residual: float = 0.1
    peak_deformation: float | None = None
    cracking: float = 0.75
    unloading: float = 0.5
    crushing_only: bool = False

    one_way: ClassVar[bool] = True
    state_size: ClassVar[int] = 2  # permanent deformation, greatest shortening
    plastic_slot: ClassVar[int | None] = 0

    def __post_init__(self) -> None:
        self._check("k", positive)
        self._check("strength", positive)
        self._check("peak_deformation", positive, optional=True)
        self._check("cracking", between, 0.01, 1)
        for name in ("softening", "residual", "unloading"):
            self._check(name, between, 0, 1)
        if self.peak_deformation is not None and self.peak_deformation < self.strength / self.k:
            raise InputError(
                f"MasonryStrut: peak_deformation is {self.peak_deformation:g}; give at least strength/k = "
                f"{self.strength / self.k:g}."
            )

    @property
    def parameters(self) -> tuple[float, ...]:
        crack = self.cracking * self.strength / self.k
        peak = self.peak_deformation or self.strength / self.k
        return self.k, self.strength, self.softening, self.residual, crack, peak, self.unloading

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        k, strength, softening, residual, crack, summit, unloading = p[0], p[1], p[2], p[3], p[4], p[5], p[6]
        x, furthest = -deformation, old[1]  # shortenings
        reach = max(furthest, crack, x)  # The backbone there has the force ``peak`` and the tangent ``slope``.
        if reach < summit:
            slope = (strength - k * crack) / (summit - crack)
            peak = k * crack + slope * (reach - crack)
        else:
            peak, slope = strength - softening * k * (reach - summit), -softening * k
            if peak < residual * strength:
                peak, slope = residual * strength, 0.0
        stiffness = peak / ((1 - unloading) * peak / k + unloading * reach) if peak > 0 else 0.0
        gap = (1 - unloading) * max(reach - peak / k, 0.0) if reach > crack else 0.0
        new[0], new[1] = -gap, reach
        if x < gap:
            return 0.0, 0.0, 0.0, 0.0
        return -stiffness * (x - gap), stiffness if x < reach else slope, 0.0, stiffness * (x - gap) ** 2 / 2
