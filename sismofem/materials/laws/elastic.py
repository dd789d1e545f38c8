"""The linear spring."""

from dataclasses import dataclass
from typing import ClassVar

from ..._checks import positive
from ..._types import Floats
from .base import Law, Reply


@dataclass(frozen=True)
class Elastic(Law):
    """A linear spring.

    Args:
        k: Its stiffness, in kN/m, or kN·m/rad in a hinge.
    """

    k: float

    linear: ClassVar[bool] = True

    def __post_init__(self) -> None:
        self._check("k", positive)

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        return p[0] * deformation, p[0], 0.0, p[0] * deformation**2 / 2
