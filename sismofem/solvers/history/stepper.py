"""Runs the compiled step loop in blocks of bounded size, and subdivides the steps that fail."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ..._progress import stage
from ..._types import Floats
from ...errors import InputError
from ..algebra.compiled_matrix import Matrix, factorised, fill, rows
from ..algebra.factor import factorise
from ..nonlinear.link_bank import Bank, NonlinearLinks
from ..nonlinear.members.collapse import Collapse
from ..nonlinear.newton import problem
from ..nonlinear.static import HALVINGS
from .coordinates import Coordinates
from .damping import ModalDamping, Rayleigh
from .excitation import Excitation
from .link_motion import newmark_rule
from .newmark import ENERGY, Condensation, Dynamics, Motion, Output, State, Step, Stretch, Work, advance

BUDGET = 16_000_000  # bytes in a block, however long the record
_LINKS_AT_ONCE = 32
# With members some fibre always turns a corner, so the last digits come slowly. The next step makes them up.
_ENOUGH = 3e-4
_WATCHED = 50  # samples between two looks for a collapse
_UNINTERRUPTED = 500_000  # unknowns times samples in one call of the kernel, which Ctrl-C cannot stop
_NO_ROWS = rows(np.zeros((0, 0)))
_NO_CONDENSATION = Condensation(_NO_ROWS, _NO_ROWS, np.zeros(0))


class Block(NamedTuple):
    first: int  # sample
    out: Output

    @property
    def stop(self) -> int:
        return self.first + len(self.out.energy)


class Stepper:
    """Everything a run needs, so that it can be repeated exactly for outputs that were not kept."""

    def __init__(
        self,
        links: NonlinearLinks,
        start: Bank,
        space: Coordinates,
        excitation: Excitation,
        damping: Rayleigh | ModalDamping,
        gamma: float,
        beta: float,
    ) -> None:
        self.links, self.space, self.excitation = links, space, excitation
        self._collapse = Collapse(links.system.structure.members, len(links.ids))
        self.fallen: int | None = None  # the member whose fall ended the run
        size = space.K.shape[0]
        if isinstance(damping, Rayleigh):
            by_mass, by_stiffness = np.full(size, float(damping.mass)), damping.stiffness
        else:
            masses = space.M.diagonal()
            by_mass, by_stiffness = 2 * damping.ratio / np.sqrt(np.where(masses > 0, masses, inf)), 0.0
        matrices = rows(space.K), rows(space.M), rows(space.B), np.ascontiguousarray(space.patterns)
        self._dynamics = Dynamics(*matrices, by_mass, by_stiffness)
        self._gamma, self._beta = gamma, beta
        # By time step. Their last digits depend on BLAS's threads, so a later pass must not find them anew.
        self._roots: dict[float, tuple[Floats, Floats]] = {}
        self.block_size = max(2, BUDGET // (8 * (3 * size + 2 * len(links.spring) + 5)))

        self._acceleration = np.zeros(size)  # at time zero
        if excitation.series[0].any():
            self._acceleration = self._first_acceleration(excitation.series[0] @ space.patterns)
        self._bank = links.at_time_zero(start, by_stiffness, space.B @ self._acceleration)

    def _first_acceleration(self, load: Floats) -> Floats:
        """Solves M·a = load. DOFs without mass hand their load on through K, and follow the others."""
        K, M = self.space.K, self.space.M
        if self.space.shapes is not None:
            return load / np.where(M.diagonal() > 0, M.diagonal(), inf)
        # M may be singular, so a trace of K is added. The last line corrects the error that this makes in both solves.
        solve = _solver(M + 1e-7 * self.excitation.dt**2 * K)
        inertia = M @ solve(load)
        acceleration = solve(inertia)
        return acceleration + 2 * solve(inertia - M @ acceleration)

    def _step(self, dt: float) -> Step:
        space, system, rule = self.space, self._dynamics, newmark_rule(dt, self._gamma, self._beta)
        inertia = rule.a_dx + rule.v_dx * system.mass_damping
        A = (1 + rule.v_dx * system.stiffness_damping) * space.K + space.M * inertia
        work = Work(*np.zeros((len(Work._fields), A.shape[0])))
        if not space.condensed:
            members = len(self._bank.members) > 0
            task = problem(A, space.B, space.pattern, self._bank.partners(), _ENOUGH * members)
            return Step(rule, task, work._replace(rhs=task.vectors.rhs, dx=task.vectors.x), False, _NO_CONDENSATION)
        factor = factorised(A, space.pattern)
        if dt not in self._roots:
            self._roots[dt] = _flexibility_root(A, space.B)
        root, gather = self._roots[dt]
        unit, condensation = np.eye(root.shape[1]), Condensation(factor, rows(gather), np.zeros(len(root)))
        return Step(rule, problem(unit, root, fill(np.ones_like(unit))[1]), work, True, condensation)

    def start(self) -> State:
        """A new state at time zero."""
        a, space = self._acceleration, self.space
        motions = (Motion(np.zeros(len(a)), np.zeros(len(a)), each) for each in (a.copy(), space.K @ a, space.M @ a))
        motion, K_motion, M_motion = motions
        load, bank = M_motion.a.copy(), self.links.loaded(self._bank)
        return State(motion, K_motion, M_motion, load, np.zeros(len(a)), bank, np.zeros(1, ENERGY))

    def blocks(self, state: State) -> Iterator[Block]:
        """Advance ``state`` to the end of the record, or to the last sample before a collapse or a failed step."""
        series = self.excitation.series
        steps = [self._step(self.excitation.dt)]  # for dt, and then for dt/2, dt/4... as they are needed
        unknowns = len(state.motion.a) + len(state.bank.links)
        at_a_time = _WATCHED if len(state.bank.members) else max(_WATCHED, _UNINTERRUPTED // max(unknowns, 1))
        for first in range(0, len(series), self.block_size):
            out = _output(min(self.block_size, len(series) - first), state)
            row, stop = 0, len(out.energy)
            if first == 0:
                links, row = state.bank.links, 1
                out.x[0], out.v[0], out.a[0] = state.motion
                out.link_deformation[0], out.link_force[0], out.energy[0] = links["d"], links["force"], state.energy[0]
            while row < stop:
                until = min(row + at_a_time, stop)
                row = self._fill_while_standing(steps, state, first, out, row, until)
                if row < until:
                    if row:
                        yield Block(first, Output(*(array[:row] for array in out)))
                    return
                stage(f"step {first + row} of {len(series)}")
            yield Block(first, out)

    def _fill_while_standing(
        self, steps: list[Step], state: State, first: int, out: Output, row: int, stop: int
    ) -> int:
        """As ``_fill``, but it ends at the last sample before a column falls."""
        if not len(state.bank.members):
            return self._fill(steps, state, first, out, row, stop)
        before = [array.copy() for array in _arrays(state)]
        reached = self._fill(steps, state, first, out, row, stop)
        collapse = self._collapse
        if (down := collapse.has_come(out.link_deformation[row:reached])).any():
            reached = row + int(down.argmax())
            worst = collapse.worst_row(out.link_deformation[reached])
        elif reached < stop and collapse.has_come(tried := state.bank.links["d"]):  # in part of a halved step
            worst = collapse.worst_row(tried)
        else:
            return reached
        for array, kept in zip(_arrays(state), before, strict=True):
            array[:] = kept
        reached, self.fallen = self._fill(steps, state, first, out, row, reached), collapse.member(worst)
        collapse.mark(state.bank.members, worst)
        return reached

    def _fill(self, steps: list[Step], state: State, first: int, out: Output, row: int, stop: int) -> int:
        """Step through the rows up to ``stop`` of the block that begins at sample ``first``. Returns how far it got."""
        series = self.excitation.series[first:]
        while row < stop:
            row += advance(self._dynamics, steps[0], state, Stretch(series[row:stop], row), out)
            if row < stop:
                ends = self.excitation.series[first + row - 1 : first + row + 1]
                if not self._halve(steps, 1, state, ends, out, row):
                    break
                row += 1
        return row

    def _halve(self, steps: list[Step], depth: int, state: State, ends: Floats, out: Output, row: int) -> bool:
        """Cross one step in two, with the loads interpolated between its ``ends``. The last part fills ``row``."""
        if depth > HALVINGS:
            return False
        if depth == len(steps):
            steps.append(self._step(self.excitation.dt / 2**depth))
        points = np.array([ends[0], ends.mean(axis=0), ends[1]])
        return all(
            advance(self._dynamics, steps[depth], state, Stretch(half[1:], row), out)
            or self._halve(steps, depth + 1, state, half, out, row)
            for half in (points[:2], points[1:])
        )


def _arrays(state: State) -> list[np.ndarray]:
    """All that a step changes."""
    bank, motions = state.bank, [*state.motion, *state.K_motion, *state.M_motion]
    return [*motions, state.load, state.excess_force, state.energy, bank.links, bank.state, bank.members]


def _output(samples: int, state: State) -> Output:
    x, v, a = np.empty((3, samples, len(state.load)))
    deformation, force = np.empty((2, samples, len(state.bank.links)))
    return Output(x, v, a, deformation, force, np.empty(samples, ENERGY))


def _solver(A: Matrix) -> Matrix:
    return factorise(A).solve if sparse.issparse(A) else lambda b: np.linalg.solve(A, b)


def _flexibility_root(A: Matrix, B: Matrix) -> tuple[Floats, Floats]:
    """W with W·Wᵀ = B·A⁻¹·Bᵀ, and its left inverse. Links that always deform together share a column."""
    count = B.shape[0]
    if not count:
        return np.zeros((0, 0)), np.zeros((0, 0))
    flexibility = _flexibility(A, B)
    own = flexibility.diagonal()
    scale = np.sqrt(np.where(own > 0, own, 1))[:, None]
    values, vectors = linalg.eigh(flexibility / scale.T / scale)
    kept = values > 1e-15 * count
    vectors = vectors[:, kept]
    roots = np.sqrt(values[kept])
    # Any rotation of W will do. A triangular one halves the products, and shortens the updates of the tangent.
    triangle, turn = linalg.rq(vectors * roots, mode="economic", check_finite=False)
    left_inverse = turn @ (vectors / scale / roots).T
    return scale * triangle, left_inverse


def _flexibility(A: Matrix, B: Matrix) -> Floats:
    """B·A⁻¹·Bᵀ, a few links at a time to spare the memory."""
    solve, columns = _solver(A), []
    for first in range(0, B.shape[0], _LINKS_AT_ONCE):
        loads = B[first : first + _LINKS_AT_ONCE].T
        if sparse.issparse(loads):
            loads = loads.toarray()
        columns.append(B @ solve(loads))
    return np.hstack(columns)


def refuse_unstable(space: Coordinates, dt: float, gamma: float, beta: float) -> None:
    """With 2·beta below gamma, a step too long for any one mode makes the whole history blow up."""
    if 2 * beta >= gamma:
        return
    margin = factorised(space.M - (gamma / 2 - beta) * dt**2 * space.K, space.pattern)
    if not (margin.value[margin.start[:-1]] > 0).all():
        raise InputError(
            f"time_history is unstable with beta = {beta:g} and dt = {dt:g} s: some period is too short, or a DOF "
            f"has no mass. Use beta = {gamma / 2:g} or more, which is stable for any step."
        )
