"""Smooth hysteresis (Bouc, 1967; Wen, 1976)."""

from dataclasses import dataclass
from typing import ClassVar

from ..._checks import between, positive
from ..._types import Floats
from .base import Law, Reply


@dataclass(frozen=True)
class BoucWen(Law):
    """A ``Bilinear`` law with a rounded knee.

    F = hardening·k·d + (1 - hardening)·fy·z, with dz = (1 - |z|^exponent·(1 - beta + beta·sign(z·dd)))·k·dd/fy.

    Args:
        k: The initial stiffness, in kN/m, or kN·m/rad in a hinge.
        fy: The yield force, in kN, or kN·m in a hinge.
        hardening: The slope after yield, as a fraction of ``k``.
        exponent: From 1 to 50. A larger one sharpens the knee.
        beta: From 0.5 to 1. With 0.5 it unloads at ``k``, and below that it would create energy.
    """

    k: float
    fy: float
    hardening: float = 0.0
    exponent: float = 2.0
    beta: float = 0.5

    smooth: ClassVar[bool] = True
    state_size: ClassVar[int] = 3  # permanent deformation, deformation, z
    plastic_slot: ClassVar[int | None] = 0

    def __post_init__(self) -> None:
        self._check("k", positive)
        self._check("fy", positive)
        self._check("hardening", between, 0, 0.999)
        self._check("exponent", between, 1, 50)
        self._check("beta", between, 0.5, 1)

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        k, fy, hardening = p[0], p[1], p[2]
        exponent, beta = p[3], p[4]
        last_deformation, last_z = old[1], old[2]
        travel = (deformation - last_deformation) * k / fy  # in yield deformations
        way = 1.0 if travel >= 0 else -1.0

        def slope(z: float) -> float:
            """With z counted along the travel, so that it is negative while unloading."""
            weight = 1.0 if z > 0 else 1 - 2 * beta
            return 1 - abs(z) ** exponent * weight

        # Runge-Kutta substeps of a fixed length keep the force continuous in the deformation.
        z = way * last_z
        left = abs(travel)
        while left > 0 and z < 1 - 1e-13:
            h = min(left, 0.1 / exponent)
            first = slope(z)
            second = slope(z + h * first / 2)
            third = slope(z + h * second / 2)
            fourth = slope(z + h * third)
            z += h * (first + 2 * second + 2 * third + fourth) / 6
            left -= h

        sliding_share = 1 - hardening
        spring = hardening * k * deformation
        slider = sliding_share * fy * way * z
        force = spring + slider
        new[0] = deformation - force / k
        new[1] = deformation
        new[2] = way * z
        tangent = k * (hardening + sliding_share * slope(z))
        in_spring = spring * deformation / 2
        in_slider = sliding_share * (fy * z) ** 2 / k / 2
        return force, tangent, 0.0, in_spring + in_slider
