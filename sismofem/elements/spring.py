"""Linear springs from nodes to the ground, along the global axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from .._arrays import floats, ints
from .._checks import non_negative
from .._types import DOFS, Floats, Ints
from ..errors import InputError
from .base import ALL, Kind, Sample


class Spring(NamedTuple):
    node: int
    values: tuple[float, ...]  # stiffness by DOF

    @property
    def nodes(self) -> tuple[int]:
        return (self.node,)


@dataclass(frozen=True, eq=False)
class Springs(Kind):
    key, noun, heading, Record, grounded = "springs", "spring", "Springs", Spring, True

    k: Floats  # (n, 6)

    @staticmethod
    def checked(owner: str, record: Spring, points: Floats) -> Spring:
        if len(record.values) != 6:
            raise InputError(f"{owner} has {len(record.values)} stiffnesses; give 6.")
        what = f"the spring at node {record.node}: stiffness"
        given = zip(DOFS, record.values, strict=True)
        return Spring(int(record.node), tuple(non_negative(f"{what} {dof}", k) for dof, k in given))

    @classmethod
    def of(cls, records: Sequence[Spring], coordinates: Floats) -> Self:
        return cls(ints((s.nodes for s in records), 1), floats((s.values for s in records), 6))

    @staticmethod
    def samples() -> dict[str, Sample]:
        return {"spring": Sample([(0, 0, 0)], Spring(0, (5.0, 5.0, 5.0, 2.0, 2.0, 2.0)), 6)}

    def stiffness(self, which: slice | Ints = ALL) -> Floats:
        return self.k[which, :, None] * np.eye(6)
