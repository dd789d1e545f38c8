"""The bank's rows of links that are fitted once the weight is on. Their laws count deformation from that moment."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._types import Floats
from ...materials.laws.base import Law, Reply
from ..linear.fitted_later import fitted_later
from .compiled_laws import address
from .link_bank import NonlinearLinks


@dataclass(frozen=True)
class _Absent(Law):
    @staticmethod
    def respond(p: Floats, old: Floats, new: Floats, deformation: float, rate: float, dt: float) -> Reply:
        return 0.0, 0.0, 0.0, 0.0


class Fitting:
    def __init__(self, links: NonlinearLinks) -> None:
        self._rows = np.flatnonzero(fitted_later(links.system.structure)[links.ids])
        # The springs in the matrices would also feel the deformation before the fitting, so these rows have none.
        self.springs = links.spring.copy()
        self.springs[self._rows] = 0
        B = links.B[self._rows]
        self.K = links.K - B.T @ (B * links.spring[self._rows, None]) if len(self._rows) else links.K

    @contextmanager
    def left_out(self, path: Any) -> Iterator[None]:
        """They resist nothing meanwhile, and are then at rest. ``path`` may replace its bank in between."""
        at_rest = path.bank.links[self._rows]
        path.bank.links["address"][self._rows] = address(_Absent())
        path.bank.links["tangent"][self._rows] = 0
        yield
        path.bank.links[self._rows] = at_rest
