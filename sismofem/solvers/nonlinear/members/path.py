"""The members' part in a static analysis: the shear from their loads, and what is kept of each step."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...._types import Floats, Ints
from ....errors import Note
from .ends import MemberEnds
from .layout import COLLAPSED, HEADER, STATES, WRECKED, Parts, unpacked
from .results import MemberResults

_SETTLED = 2e-3  # of a zone's forces
_UNSETTLED_AT = (HEADER.names or ()).index("unsettled")  # in the store, which begins with the header


class MemberReading(NamedTuple):
    rotations: Floats
    rows: Floats  # their forces
    carried: Floats
    from_links: Floats
    states: Ints  # of the zones
    excess: Floats  # of the members' rows


def is_settled(store: Floats) -> bool:
    return bool(store[_UNSETTLED_AT] < _SETTLED)


def is_wrecked(store: Floats, links: np.ndarray) -> bool:
    zones = unpacked(store).zones
    moved = links["d"][zones["row"][:, None] + np.arange(3)] / np.where(np.arange(3), 1, zones["length"][:, None])
    return bool((zones["state"] == COLLAPSED).any() or np.abs(moved).max() > WRECKED)


class MemberPath:
    """The shear from loads along a member is statically determinate, so a linear analysis gives it once for all."""

    def __init__(self, links: Any) -> None:
        """``links`` are the ``NonlinearLinks`` whose bank holds the members."""
        system = links.system
        self._links, self._system, self.ends = links, system, MemberEnds(system.structure)
        shape = len(system.structure.members), 2, 2
        self.carried: Floats = np.zeros(shape)
        self._by_case = np.zeros((len(system.structure.cases), *shape))
        self._known = np.zeros(len(self._by_case), dtype=bool)
        self._of_pattern: Floats = np.zeros(shape)
        self._pattern_carries = False
        self._store: Floats | None = None
        self._factors: Floats | None = None  # those that the webs in that store know of

    def branched(self) -> "MemberPath":
        branch = copy(self)
        branch._by_case = self._by_case.copy()
        return branch

    def push_with(self, pattern: Floats, carried: Floats) -> None:
        """``carried`` is what ``carried_under`` gives for that pattern."""
        self._of_pattern = carried
        self._pattern_carries = bool(np.abs(carried).max() > 1e-9 * np.abs(pattern).max())

    def carried_under(self, loads: Floats, factors: Floats) -> Floats:
        links, states = self._links, self._system.solve(loads, factors)
        spring_forces = (links.B @ states.u.T).T * links.spring
        return self.ends.carried(states, links.all_forces(states.u, spring_forces))

    def carry(self, store: Floats, factors: Floats, load_factor: float) -> None:
        """Tell the webs of the shear under these loads."""
        if store is self._store and factors is self._factors and not self._pattern_carries:
            return
        if (new := (factors != 0) & ~self._known).any():
            units, self._known = np.eye(len(factors))[new], self._known | new
            self._by_case[new] = self.carried_under(units @ self._system.structure.loads.vectors, units)
        self.carried = (self._by_case.T @ factors).T + load_factor * self._of_pattern
        self._parts(store).webs["from_loads"] = np.abs(self.carried).max(axis=1)[:, ::-1]
        self._factors = factors

    def _parts(self, store: Floats) -> Parts:
        if store is not self._store:
            self._store, self._views, self._factors = store, unpacked(store), None
        return self._views

    def read(self, u: Floats, bank: Any) -> MemberReading:
        rows, states = bank.links["force"][bank.scalars :].copy(), self._parts(bank.members).zones["state"].copy()
        excess = bank.excess_forces()[bank.scalars :]
        from_links = np.zeros(4 * len(self.carried))
        if len(self._system.structure.links):
            from_links = self.ends.from_links @ self._links.all_forces(u[None], bank.links["force"])[0]
        return MemberReading(self.ends.chord_rotations @ u, rows, self.carried, from_links, states, excess)

    def results(self, store: Floats, readings: Sequence[MemberReading], notes: Iterable[Note]) -> MemberResults:
        """``notes`` are the ``span_notes`` of the state that loads them most."""
        rotations, rows, carried, from_links, states, _ = map(np.array, zip(*readings, strict=True))
        has_reached = states[:, :, None] >= np.arange(len(STATES))
        reached = np.where(has_reached.any(axis=0), has_reached.argmax(axis=0), np.inf)
        zones = unpacked(store).zones.copy()
        batches = partial(iter, [self.ends.read(rotations, rows, carried, from_links)])
        return MemberResults(self._system.structure, zones, reached, len(readings), batches, notes)
