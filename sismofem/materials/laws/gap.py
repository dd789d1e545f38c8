"""Contact across a joint."""

from dataclasses import dataclass
from typing import ClassVar

from ..._checks import non_negative, positive
from ..._types import Floats
from .base import Law, Reply


@dataclass(frozen=True)
class Gap(Law):
    """A contact that closes, as in pounding. Linear analyses see it open.

    Args:
        k: The stiffness once it has closed, in kN/m.
        opening: The shortening at which it closes, in m.
    """

    k: float
    opening: float

    one_way: ClassVar[bool] = True

    def __post_init__(self) -> None:
        self._check("k", positive)
        self._check("opening", non_negative)

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        k, opening = p[0], p[1]
        clearance = deformation + opening
        if clearance > 0:
            return 0.0, 0.0, 0.0, 0.0
        return k * clearance, k, 0.0, k * clearance**2 / 2
