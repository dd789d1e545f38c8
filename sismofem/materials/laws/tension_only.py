"""A rod or flat bar too slender to be pushed."""

from dataclasses import dataclass
from math import inf
from typing import ClassVar

from ..._checks import between, positive
from ..._types import Floats
from ...errors import InputError
from .base import Law, Reply


@dataclass(frozen=True)
class TensionOnly(Law):
    """A tie that has no force when it is shortened.

    Once it has yielded it stays longer, so it is slack until that stretch is taken up again.

    Args:
        k: Its stiffness when it is stretched, in kN/m.
        fy: The yield force, in kN. With None it stays elastic.
        hardening: The slope after yield, as a fraction of ``k``.
    """

    k: float
    fy: float | None = None
    hardening: float = 0.0

    one_way: ClassVar[bool] = True
    state_size: ClassVar[int] = 1  # the permanent stretch
    plastic_slot: ClassVar[int | None] = 0

    def __post_init__(self) -> None:
        self._check("k", positive)
        self._check("fy", positive, optional=True)
        self._check("hardening", between, 0, 0.999)
        if self.hardening and self.fy is None:
            raise InputError("TensionOnly: hardening has no use without a yield force; give fy, or leave it out.")

    @property
    def parameters(self) -> tuple[float, ...]:
        return self.k, self.fy or inf, self.hardening

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        k, fy, hardening = p[0], p[1], p[2]
        force, tangent = k * (deformation - old[0]), k
        if force < 0:
            return 0.0, 0.0, 0.0, 0.0
        backbone = (1 - hardening) * fy + hardening * k * deformation
        if force > backbone:
            force, tangent = backbone, hardening * k
            new[0] = deformation - force / k
        return force, tangent, 0.0, force**2 / (2 * k)
