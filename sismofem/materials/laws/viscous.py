"""The fluid viscous damper."""

from dataclasses import dataclass
from math import copysign, isinf
from typing import ClassVar

from ..._checks import between, positive
from ..._types import Floats
from .base import Law, Reply


@dataclass(frozen=True)
class Viscous(Law):
    """A viscous damper, with F = c·|v|^exponent. It resists no static load.

    Args:
        c: The force in kN at a velocity of 1 m/s.
        exponent: From 0.1 to 2.
        k: The stiffness of a brace in series with it, in kN/m. None means a rigid one.
    """

    c: float
    exponent: float = 1.0
    k: float | None = None

    smooth: ClassVar[bool] = True
    state_size: ClassVar[int] = 2  # the piston's stroke and its velocity

    def __post_init__(self) -> None:
        self._check("c", positive)
        self._check("exponent", between, 0.1, 2)
        self._check("k", positive, optional=True)

    @property
    def parameters(self) -> tuple[float, ...]:
        return self.c, self.exponent, self.k or 0.0

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        c, exponent, k = p[0], p[1], p[2]
        if isinf(dt):
            new[0], new[1] = deformation, 0.0
            return 0.0, 0.0, 0.0, 0.0
        if k == 0:
            creep = 1e-6  # m/s; linear below it, because the power law is infinitely steep at rest
            secant = c * max(abs(rate), creep) ** (exponent - 1)
            return secant * rate, 0.0, secant * (exponent if abs(rate) > creep else 1.0), 0.0

        # The trapezoidal rule shares the stretch between brace and piston: F/k + v·dt/2 = stretch. Written as
        # a·y + b·y^power with power >= 1 it is convex, so Newton's method descends to the root from above.
        # y is F/c if exponent <= 1, and otherwise v.
        stroke, velocity = old[0], old[1]
        stretch = deformation - stroke - velocity * dt / 2
        a, b, power = (c / k, dt / 2, 1 / exponent) if exponent <= 1 else (dt / 2, c / k, exponent)
        y = min(abs(stretch) / a, (abs(stretch) / b) ** (1 / power))
        for _ in range(50):
            bend = b * y ** (power - 1)
            change = ((a + bend) * y - abs(stretch)) / (a + power * bend)
            y -= change
            if change <= 1e-14 * y:
                break
        share = a / (a + power * bend)
        force = copysign(c * (y if exponent <= 1 else y**power), stretch)
        new[0], new[1] = deformation - force / k, copysign(y**power if exponent <= 1 else y, stretch)
        return force, k * (share if exponent <= 1 else 1 - share), 0.0, force**2 / (2 * k)
