"""An elastic strut that cannot be pulled."""

from dataclasses import dataclass
from typing import ClassVar

from ..._checks import positive
from ..._types import Floats
from .base import Law, Reply


@dataclass(frozen=True)
class CompressionOnly(Law):
    """A spring that has no force when it is stretched.

    Args:
        k: Its stiffness when it is shortened, in kN/m.
    """

    k: float

    one_way: ClassVar[bool] = True

    def __post_init__(self) -> None:
        self._check("k", positive)

    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        if deformation > 0:
            return 0.0, 0.0, 0.0, 0.0
        return p[0] * deformation, p[0], 0.0, p[0] * deformation**2 / 2
