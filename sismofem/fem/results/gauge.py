"""Quantities given as sparse matrices, built once, that any analysis can read."""

from __future__ import annotations

from dataclasses import dataclass

from scipy import sparse

from ..._types import Floats, Ints
from .states import States

_KEPT = 8  # readings of one set of states: every direction and combination asks the same modes for the same few


@dataclass(frozen=True, eq=False)
class Gauge:
    """on_u·u + on_links·link forces + on_cases·load factors + on_loads·nodal loads, the last with their inertia.

    Called on states, it is a quantity like any other. A history reads the matrices instead, and never forms its states.
    """

    width: int  # rows for each floor, column or cut
    on_u: sparse.csr_array
    on_links: sparse.csr_array | None = None  # None for a motion
    on_cases: Floats | None = None
    on_loads: sparse.csr_array | None = None
    nodes: Ints | None = None  # where a motion belongs to one place, as a column's drift does

    @property
    def is_motion(self) -> bool:
        return self.on_links is None

    def __call__(self, states: States) -> Floats:
        if (values := states.readings.get(self)) is None:
            values = self.read(states.u, states.link_forces, states.factors, states.loads)
            if len(states.readings) >= _KEPT:
                states.readings.clear()
            states.readings[self] = values
        return values.copy()

    def read(self, u: Floats, link_forces: Floats, factors: Floats, loads: Floats) -> Floats:
        """(k, places, width)."""
        values = self.on_u @ u.T
        for matrix, given in ((self.on_links, link_forces), (self.on_cases, factors), (self.on_loads, loads)):
            if matrix is not None:
                values += matrix @ given.T
        return self.shaped(values)

    def shaped(self, values: Floats) -> Floats:
        """(k, places, width) from (rows, k)."""
        return values.T.reshape(values.shape[1], len(values) // self.width, self.width)

    def mixed(self, weights: sparse.csr_array) -> Gauge:
        """The gauge whose rows are these sums of this one's."""
        parts = (self.on_links, self.on_cases, self.on_loads)
        return Gauge(self.width, weights @ self.on_u, *(None if part is None else weights @ part for part in parts))
