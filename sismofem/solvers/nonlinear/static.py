"""Static equilibrium with nonlinear links and members, in load or displacement increments."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy, deepcopy
from math import inf, isnan, nan
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Floats
from ...errors import ConvergenceError
from ...fem.results.response import StaticResult
from ...fem.results.states import States
from ...fem.structure import Structure
from ..algebra.compiled_matrix import fill
from ..algebra.lent import Loan
from ..linear.fitted_later import weight_in
from ..linear.p_delta import Loading, with_p_delta
from .fitting import Fitting
from .link_bank import Bank, NonlinearLinks, commit
from .members.path import MemberPath, is_settled, is_wrecked
from .members.spans import span_notes
from .newton import iterate, problem

_INCREMENTS = 20  # for laws that remember their path
_MOST_SETTLINGS = 200
HALVINGS = 8  # of an increment or a time step that fails, before giving up


class Snapshot(NamedTuple):
    """An equilibrium, kept at little cost."""

    u: Floats
    factors: Floats
    pushing: Floats  # the load from the pattern
    forces: Floats  # of the bank's rows


class LoadPath:
    """A structure at the last equilibrium found."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.links = links = NonlinearLinks(structure, close_gaps=True)
        links.prepare(iterate)
        self.bank, self._fitting = links.at_rest(), Fitting(links)
        self.u: Floats = np.zeros(structure.size)
        self.factors: Floats = np.zeros(len(structure.cases))
        self.load_factor = 0.0  # of the pattern given to ``control``
        self.pattern: Floats = np.zeros(structure.size)
        self.gauge: Floats = np.zeros(structure.size)
        K, B = links.system.K, links.B @ structure.constraints.T
        order, pattern = fill(abs(K) + links.coupled(B)) if K.shape[0] else fill(K.toarray())
        self._T = structure.constraints.T[:, order]
        self._task = Loan(problem(K[order][:, order], B[:, order], pattern, self.bank.partners()))
        self._lent_bank = Loan(self.bank)
        self._to_unknowns = self._T.T.tocsr()
        # The resisting force on the unknowns, from the displacements and then the rows' excess forces.
        self._resistance = self._to_unknowns @ sparse.hstack([self._fitting.K, links.B.T], format="csr")
        # The last factors that were asked for, and their load on the unknowns.
        self._applied: tuple[Floats, Floats] = self.factors, np.zeros(len(order))
        self.members = MemberPath(links) if len(structure.members) else None

    @contextmanager
    def branch(self) -> Iterator["LoadPath"]:
        """A copy that goes its own way from here, if need be in another thread. Afterwards it can only be read."""
        branch = copy(self)
        branch.bank = self.bank.copy()
        branch.members = self.members and self.members.branched()
        branch._task = deepcopy(self._task)
        yield branch
        del branch._task

    @property
    def states(self) -> States:
        return self.states_at([self.snapshot()])

    def snapshot(self) -> Snapshot:
        forces = self.bank.links["force"].copy()
        return Snapshot(self.u, self.factors, self.load_factor * self.pattern, forces)

    def states_at(self, snapshots: Sequence[Snapshot]) -> States:
        """Of this path, or of its branches."""
        u, factors, pushing, forces = map(np.array, zip(*snapshots, strict=True))
        loads = factors @ self.structure.loads.vectors + pushing
        return States(self.structure, u, loads, factors, self.links.all_forces(u, forces))

    def resume(self, u: Floats, factors: Floats, bank: Bank) -> None:
        """Take over a state that a history reached. It need not be in static equilibrium."""
        self.u, self.factors, self.bank = u, factors, self.links.halted(bank)

    def step(self, factors: Floats, target: float = nan, *, holding: bool = False, caution: int = 0) -> bool:
        """Go to these factors of the load cases, and move the gauge by ``target``. On failure nothing changes.

        With ``holding`` it also fails if a link passes its peak. ``caution`` is as for ``iterate``.
        """
        if not self._step(factors, target, holding, caution):
            return False
        # A member loses strength after a step. Steps of no length then pass the loss on, until it has died away.
        for _ in range(_MOST_SETTLINGS if self.members else 0):
            if is_settled(self.bank.members) or not self._step(factors, 0 * target, False, caution):
                break
        return True

    def _step(self, factors: Floats, target: float, holding: bool, caution: int) -> bool:
        u, vectors, links = self.u, self._task.fields.vectors, self.bank.links
        if self.structure.data.displacements:
            imposed = (factors - self.factors) @ self.structure.loads.imposed
            u = u + imposed
            self.bank.begin_static_step(self.links.B @ imposed)
        else:
            self.bank.begin_static_step(0.0)
        excess = links["force"] - self._fitting.springs * links["d"]
        resisted = self._resistance @ np.concatenate([u, excess])
        vectors.rhs[:] = self._load_of(factors) + self.load_factor * vectors.pattern - resisted

        if self._lent_bank.fields is not self.bank:
            self._lent_bank = Loan(self.bank)
        task: Any = self._task
        bank: Any = self._lent_bank
        load_step = iterate(task, bank, 0.0, inf, float(target), caution, holding)  # no rates, and endless time
        if isnan(load_step):
            return False
        if self.members:
            self.members.carry(self.bank.members, factors, self.load_factor + load_step)
        commit(bank)
        self.u, self.factors = u + self._T @ vectors.x, factors
        self.load_factor += load_step
        return True

    def _load_of(self, factors: Floats) -> Floats:
        if factors is not self._applied[0]:
            self._applied = factors, self._to_unknowns @ (factors @ self.structure.loads.vectors)
        return self._applied[1]

    def load(self, factors: Floats, name: str) -> None:
        """Go to these factors in proportional increments. Links that are fitted later wait for the weight."""
        if not self.factors.any() and (weight := weight_in(self.structure, factors)).any():
            with self._fitting.left_out(self):
                self._load(weight, name)
            if np.array_equal(weight, factors):
                return
        self._load(factors, name)

    def _load(self, factors: Floats, name: str) -> None:
        self.links.system.free_loads((factors @ self.structure.loads.vectors)[None])  # Refuses loads nothing holds.
        whole = _INCREMENTS * 2**HALVINGS  # Progress is counted in the shortest increments, so that it adds up exactly.
        start, done = self.factors, 0
        size = longest = 2**HALVINGS if len(self.bank.state) or self.members else whole  # No memory, no path.
        while done < whole:
            size = min(size, whole - done)
            if self._bear(factors - (1 - (done + size) / whole) * (factors - start)):
                done, size = done + size, min(2 * size, longest)
            elif not (size := size // 2):
                raise ConvergenceError(
                    f"Case {name!r} finds no equilibrium beyond {done / whole:.1%} of its load: "
                    f"{self.links.culprit(self.bank)} gives way. Strengthen or brace it, reduce the load, or "
                    "follow the structure past its peak with sf.pushover.",
                    StaticResult(self.states, f"{name}, {done / whole:.1%}"),
                )

    def _bear(self, factors: Floats) -> bool:
        """A member always finds an equilibrium, if only as a wreck. Under load control that is a failure."""
        if not self.members:
            return self.step(factors)
        before = self.u, self.factors, self.bank.copy()
        if not self.step(factors):
            return False
        if wrecked := is_wrecked(self.bank.members, self.bank.links):
            moved = self.bank.links["d"] - before[2].links["d"]
            self.u, self.factors, self.bank = before
            self.bank.begin_static_step(moved)  # which names the culprit
        return not wrecked

    def member_results(self) -> Any:
        """Of the last state alone, or None without members."""
        if not self.members:
            return None
        return self.members.results(
            self.bank.members, [self.members.read(self.u, self.bank)], span_notes(self.states)[0]
        )

    def control(self, pattern: Floats, gauge: Floats, cases: Floats | None = None, carried: Any = None) -> None:
        """From now on scale the load ``pattern`` so that gauge·u moves as ``step`` asks; both span all DOFs.

        ``cases`` are the factors of the load cases that the pattern stands for. ``carried`` is its shear within the
        members, if that is already known.
        """
        if self.members and pattern is not self.pattern:
            if carried is None:
                cases = 0 * self.factors if cases is None else cases
                carried = self.members.carried_under(pattern[None], cases[None])[0]
            self.members.push_with(pattern, carried)
        self.pattern, self.gauge = pattern, gauge
        vectors = self._task.fields.vectors
        vectors.pattern[:] = self._to_unknowns @ pattern
        vectors.gauge[:] = self._to_unknowns @ gauge


def equilibrium(structure: Structure, factors: Floats, name: str) -> States:
    """The state under ``factors`` (cases,) of the load cases, applied together from rest."""
    path = LoadPath(structure)
    path.load(factors, name)
    return path.states


def second_order(structure: Structure, gravity: Loading | None, p_delta: Loading | bool | None) -> Structure:
    """With the geometric stiffness of the loads ``p_delta``, or if it is True of ``gravity``."""
    if p_delta is True and gravity is not None:
        return equilibrium(structure, structure.loads.factors(gravity), "gravity").second_order()
    return with_p_delta(structure, p_delta)
