"""The one equilibrium iteration: it solves A·x + Bᵀ·excess(B·x) = rhs for statics, pushovers and histories.

docs/contributing/nonlinear-core.md walks through it.
"""

from math import isfinite, isnan, nan, sqrt
from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints
from ..algebra.compiled_matrix import (
    Matrix,
    Rows,
    multiply,
    rows,
    solve,
    substitute_back,
    substitute_forward,
    subtract_transposed,
)
from ..algebra.kernels import kernel
from .link_bank import NO_PARTNERS, Bank, has_members, peaks_far_behind, peaks_passed, predict, try_steps
from .tangent import IGNORE_SOFTENING, STIFFEN, Tangent, discard, refresh, unfactorised

_TOLERANCE = 1e-9  # of the unbalanced forces, against those at the start of the step and in the links
_MOST_ITERATIONS, _MOST_ATTEMPTS = 300, 50  # in a step, and in a line search
_FLAT = 0.3  # a line search ends where the energy's slope is within this fraction of the first one
_NEAR = 1e-3  # of the forces acting: the unbalance within which an iteration that closes in has chosen its equilibrium


class Vectors(NamedTuple):
    """The iteration's arrays with an entry for each unknown."""

    rhs: Floats
    x: Floats
    weight: Floats  # 1 / diagonal of A, which puts squared forces and moments on one scale
    pattern: Floats  # under displacement control, the load that is scaled
    gauge: Floats  # and the row that measures the controlled displacement
    linear_residual: Floats  # rhs - A·x
    residual: Floats  # rhs - A·x - Bᵀ·excess
    direction: Floats  # the tangent's answer to the residual
    A_direction: Floats
    half_solved_pattern: Floats  # L⁻¹·pattern, for the factor L of the tangent
    half_solved_gauge: Floats


class Problem(NamedTuple):
    A: Rows
    B: Rows  # the links' deformations from the unknowns
    tangent: Tangent
    vectors: Vectors
    link_weight: Floats  # as ``weight``, for the links' forces
    excess: Floats  # change since the start of the step in each link's excess force
    B_direction: Floats
    enough: float  # the share of a step's first unbalance that may be left over, even if that is past the tolerance


def problem(A: Matrix, B: Matrix, pattern: Rows, partners: Ints = NO_PARTNERS, enough: float = 0.0) -> Problem:
    """``pattern`` must have room for the factor of A + BᵀB."""
    vectors, B_rows = Vectors(*np.zeros((len(Vectors._fields), A.shape[0]))), rows(B)
    vectors.weight[:] = 1 / np.abs(A.diagonal())
    link_weight, excess, B_direction = (B * B) @ vectors.weight, np.zeros(B.shape[0]), np.zeros(B.shape[0])
    tangent = unfactorised(A, B, pattern, partners)
    return Problem(rows(A), B_rows, tangent, vectors, link_weight, excess, B_direction, enough)


@kernel
def iterate(task: Problem, bank: Bank, rate_gain: float, dt: float, target: float, caution: int, holding: int) -> float:
    """Find ``x`` from ``rhs``, and leave the links on trial there. Returns the load step, or NaN if it fails.

    The links' ``step`` holds any imposed deformation on entry. Unless ``target`` is NaN, the load step times
    ``pattern`` joins the load, as much as makes gauge·x equal to ``target``. ``caution`` is 0, or one of the
    tangent's safer stages to begin at. With ``holding`` it also fails if a link passes its peak.
    """
    vectors, excess, x, size = task.vectors, task.excess, task.vectors.x, len(task.vectors.x)
    weight, linear_residual = vectors.weight, vectors.linear_residual
    residual, direction = vectors.residual, vectors.direction
    controlled, load_step, enough = not isnan(target), 0.0, 0.0
    before, halvings = 0.0, 0  # the last unbalance, and for how many iterations it has at least halved
    acting, noise = predict(bank, task.link_weight, excess)  # Like all sizes here, weighted sums of squares.
    for i in range(size):
        x[i], linear_residual[i] = 0.0, vectors.rhs[i]

    for iteration in range(_MOST_ITERATIONS):
        # 1. Measure what is out of balance.
        for i in range(size):
            residual[i] = linear_residual[i]
        subtract_transposed(task.B, excess, residual)
        unbalanced = moved = 0.0
        for i in range(size):
            unbalanced += weight[i] * residual[i] ** 2
            moved += x[i] ** 2 / weight[i]
            direction[i] = residual[i]
        if not isfinite(unbalanced + moved):
            break
        # Round-off grows with x. It is capped, or it would excuse a mechanism that is running away.
        round_off = max(noise, min(1e-30 * moved, 1e-10 * acting))
        if iteration == 0:  # The laws have not been asked yet, so this cannot be the answer.
            acting, enough = acting + unbalanced, task.enough**2 * unbalanced
        elif unbalanced <= max(_TOLERANCE**2 * acting, round_off, enough):
            return nan if holding and peaks_passed(bank) else load_step

        # Two short cuts to the same outcome: a step that is sure to be refused, and caution that is no longer needed.
        halvings = halvings + 1 if unbalanced < before / 4 else 0
        before = unbalanced
        if holding and halvings > 0 and peaks_far_behind(bank, task.B_direction):
            return nan
        if controlled and has_members(bank) and halvings > 1 and unbalanced < _NEAR**2 * acting:
            caution = 0

        # 2. Solve with the tangent for a direction.
        refresh(task.tangent, task.B, bank, rate_gain, max(iteration, caution))
        if not controlled:
            solve(task.tangent.factor, direction)
        else:
            more = _steer(vectors, task.tangent.factor, target)
            load_step += more
            if iteration == 0:
                for i in range(size):
                    acting += weight[i] * (more * vectors.pattern[i]) ** 2
        descent = _inner_product(direction, residual) if iteration else 0.0  # The first move is taken whole.
        if descent < 0 and not controlled:  # Uphill, towards an unstable equilibrium: try safer tangents.
            if max(iteration, caution) >= STIFFEN:
                break
            caution = IGNORE_SOFTENING if max(iteration, caution) < IGNORE_SOFTENING else STIFFEN
            continue

        # 3. Move along it, asking the laws for their forces.
        multiply(task.A, direction, vectors.A_direction)
        multiply(task.B, direction, task.B_direction)
        share = _line_search(vectors, bank, task.B_direction, excess, rate_gain, dt, descent)
        for i in range(size):
            x[i] += share * direction[i]
            linear_residual[i] -= share * vectors.A_direction[i]
    discard(task.tangent)
    return nan


@kernel
def _steer(vectors: Vectors, factor: Rows, target: float) -> float:
    """Solve for the direction, with as much more of the pattern as makes gauge·(x + direction) equal ``target``.

    Returns how much. For any load f, the gauge moves by (L⁻¹·gauge)·D⁻¹·(L⁻¹·f), so that is known half way through.
    """
    direction, pattern, gauge = vectors.direction, vectors.half_solved_pattern, vectors.half_solved_gauge
    for i in range(len(direction)):
        pattern[i], gauge[i] = vectors.pattern[i], vectors.gauge[i]
    substitute_forward(factor, direction)
    substitute_forward(factor, pattern)
    substitute_forward(factor, gauge)
    by_residual = by_pattern = 0.0
    for i in range(len(direction)):
        if gauge[i] != 0:
            flexibility = gauge[i] / factor.value[factor.start[i]]
            by_residual += flexibility * direction[i]
            by_pattern += flexibility * pattern[i]

    more = (target - _inner_product(vectors.gauge, vectors.x) - by_residual) / by_pattern
    for i in range(len(direction)):
        direction[i] += more * pattern[i]
        vectors.linear_residual[i] += more * vectors.pattern[i]
        vectors.residual[i] += more * vectors.pattern[i]
    substitute_back(factor, direction)
    return more


@kernel
def _line_search(
    vectors: Vectors, bank: Bank, B_direction: Floats, excess: Floats, rate_gain: float, dt: float, descent: float
) -> float:
    """The share of the direction at which the energy has about stopped falling. The links are left on trial there.

    The energy falls at the rate direction·residual, which is ``descent`` at share 0.
    """
    share, proposed = 0.0, 1.0
    low, high, descent_low, descent_high = 0.0, 1.0, descent, 0.0  # shares on either side of the minimum
    for attempt in range(_MOST_ATTEMPTS):
        try_steps(bank, B_direction, proposed - share, rate_gain, dt, excess)
        share = proposed
        if descent <= 0:
            break
        here = _inner_product(vectors.direction, vectors.linear_residual) - _inner_product(B_direction, excess)
        here -= share * _inner_product(vectors.direction, vectors.A_direction)
        if here > -_FLAT * descent and (attempt == 0 or here < _FLAT * descent):  # Never beyond share 1.
            break
        if here > 0:
            low, descent_low = share, here
        else:
            high, descent_high = share, here
        # A yielded part can overshoot by many orders of magnitude, which interpolation alone would crawl through.
        if attempt % 2 == 0 and isfinite(descent_high):
            proposed = low + (high - low) * descent_low / (descent_low - descent_high)
        else:
            proposed = sqrt(low * high) if low > 0 else high / 30
    return share


@kernel
def _inner_product(a: Floats, b: Floats) -> float:
    total = 0.0
    for n in range(len(a)):
        total += a[n] * b[n]
    return total
