"""Plasticity with kinematic hardening."""

from dataclasses import dataclass
from typing import ClassVar

from ..._checks import between, positive
from ..._types import Floats
from .base import Law, Reply


@dataclass(frozen=True)
class Bilinear(Law):
    """A spring that yields both ways, with kinematic hardening.

    Args:
        k: The initial stiffness, in kN/m, or kN·m/rad in a hinge.
        fy: The yield force, in kN, or kN·m in a hinge.
        hardening: The slope after yield, as a fraction of ``k``.
        fy_negative: The size of the yield force on the negative side. None means ``fy``.
    """

    k: float
    fy: float
    hardening: float = 0.0
    fy_negative: float | None = None

    state_size: ClassVar[int] = 1
    plastic_slot: ClassVar[int | None] = 0

    def __post_init__(self) -> None:
        self._check("k", positive)
        self._check("fy", positive)
        self._check("hardening", between, 0, 0.999)
        self._check("fy_negative", positive, optional=True)

    @property
    def parameters(self) -> tuple[float, ...]:
        # A spring beside an elastic-perfectly plastic one, with reciprocals so that a step needs no division.
        share = 1 - self.hardening
        limits = share * self.fy, -share * (self.fy_negative or self.fy)
        return self.k, self.hardening * self.k, *limits, 1 / self.k, 1 / (share * self.k)

    @property
    def stiffness(self) -> float:
        return self.k

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        k, spring_k, upper, lower, flexibility, slider_flexibility = p[0], p[1], p[2], p[3], p[4], p[5]
        permanent, tangent, spring = old[0], k, spring_k * deformation
        trial = k * (deformation - permanent) - spring
        slider = min(max(trial, lower), upper)
        if slider != trial:
            tangent = spring_k
            new[0] = deformation - (spring + slider) * flexibility
        return spring + slider, tangent, 0.0, (spring * deformation + slider * slider * slider_flexibility) / 2
