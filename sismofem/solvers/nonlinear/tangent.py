"""The factor of the tangent matrix A + Bᵀ·diag(excess stiffness)·B, kept in step with the links."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._types import Floats, Ints
from ..algebra.compiled_matrix import (
    Matrix,
    Rows,
    Scratch,
    add_outer,
    factorise_in_place,
    on_pattern,
    outer_products,
    rows,
    scratch,
    subtract_transposed,
    update,
)
from ..algebra.kernels import inner, keep_scalar, kernel
from ..algebra.short_rows import NO_SCHEDULE, Schedule, eliminate, schedule
from .link_bank import Bank, coupling, scalar_rows, stiffnesses

# A step that is slow to converge gets safer tangents. From these iterations on, softening is ignored, and then
# yielded links are also stiffened.
IGNORE_SOFTENING, STIFFEN = 20, 60
# The least tangent, as a fraction of the link's linear stiffness, so that a yielded part is not singular.
_LEAST, _LEAST_STIFFENED = 1e-9, 1e-3
# Round numbers make a softening link cancel its neighbours exactly, which is a zero pivot. This factor is not round.
_DETUNE = 1.000314159
_CLOSE = 0.01  # a tangent that changed by less than this fraction stays as it is in the factor
_SAME = 1e-6  # the same for a member, whose coupled terms nearly cancel once it has yielded
_MOST_UPDATES = 2000  # then the factor is rebuilt, to shed round-off
_NO_ROWS = rows(np.zeros((0, 0)))


class Tangent(NamedTuple):
    factor: Rows
    linear_terms: Floats  # A on the pattern of the factor
    factored: Floats  # each link's excess stiffness, as the factor holds it
    wanted: Floats  # and as it should
    zeros: Floats  # scratch for ``update``, one for each unknown
    updates: Ints  # one counter: rank-one updates since the last rebuild
    break_even: float  # so many updates cost as much as a rebuild
    scratch: Scratch
    # With members, whose every change rebuilds the factor, a rebuild follows prepared lists. Otherwise these are empty.
    couplings: Floats  # each row's term with its partner
    less_stiffness: Rows  # what a unit of each row's stiffness adds to the factor's terms, with the sign changed
    less_coupling: Rows  # and a unit of its coupling
    short_rows: Schedule


def unfactorised(A: Matrix, B: Matrix, pattern: Rows, partners: Ints) -> Tangent:
    """A tangent that the first ``refresh`` will build. ``partners`` are as ``Bank.partners`` gives them."""
    factor, links = on_pattern(A, pattern), B.shape[0]
    terms_of_B = (B != 0).sum(axis=1)
    rebuild_cost = np.sum(np.diff(pattern.start) ** 2.0) + np.sum(terms_of_B**2.0)
    less_stiffness, less_coupling = _assembly(B, pattern, partners) if len(partners) else (_NO_ROWS, _NO_ROWS)
    return Tangent(
        factor,
        linear_terms=factor.value.copy(),
        factored=np.zeros(links),
        wanted=np.zeros(links),
        zeros=np.zeros(A.shape[0]),
        updates=np.array([_MOST_UPDATES], np.int64),
        break_even=float(rebuild_cost / max(2 * len(factor.value), 1)),
        scratch=scratch(A.shape[0]),
        couplings=np.zeros(len(partners)),
        less_stiffness=less_stiffness,
        less_coupling=less_coupling,
        short_rows=schedule(pattern) if len(partners) else NO_SCHEDULE,
    )


def _assembly(B: Matrix, pattern: Rows, partners: Ints) -> tuple[Rows, Rows]:
    own = np.arange(len(partners))
    is_coupled = partners >= 0
    other = np.where(is_coupled, partners, own)
    both_ways = outer_products(B, own, other, pattern) + outer_products(B, other, own, pattern)
    of_couplings = sparse.diags_array(1.0 * is_coupled) @ both_ways
    return rows(-outer_products(B, own, own, pattern)), rows(-of_couplings)


@kernel
def refresh(tangent: Tangent, B: Rows, bank: Bank, rate_gain: float, caution: int) -> None:
    """Bring the factor up to the trial tangents. ``caution`` is the iteration, or more if the step is in trouble."""
    factor, factored, wanted = tangent.factor, tangent.factored, tangent.wanted
    changed, scalars = 0, scalar_rows(bank)
    for n in range(scalars):
        keep_scalar()
        linear, stiffness, scale = stiffnesses(bank, n, rate_gain)
        least = (_LEAST if caution < STIFFEN else _LEAST_STIFFENED) * scale
        if stiffness < least and (stiffness > -least or caution >= IGNORE_SOFTENING):
            stiffness = least
        elif stiffness < 0:
            stiffness *= _DETUNE
        wanted[n] = factored[n]
        if not abs(stiffness - linear - factored[n]) <= _CLOSE * abs(stiffness):  # NaN counts as a change.
            wanted[n] = stiffness - linear
            changed += 1
    # A member's rows are coupled, so they change together, in a rebuild. The first guess of a step is not worth one.
    stale = False
    for n in range(scalars, len(wanted)):
        keep_scalar()
        linear, stiffness, scale = stiffnesses(bank, n, rate_gain)
        stiffness += 0.0 if caution < STIFFEN else _LEAST_STIFFENED * scale
        wanted[n] = stiffness - linear
        stale |= not abs(wanted[n] - factored[n]) <= _SAME * stiffness

    updates = tangent.updates[0]
    suspect = updates > 0 and caution % 8 == 7  # Slow convergence may come from round-off in the updates.
    if updates >= _MOST_UPDATES or changed > tangent.break_even or suspect or (stale and caution > 0):
        _rebuild(tangent, B, bank)
    elif changed:
        for n in range(scalars):
            if wanted[n] != factored[n]:
                update(factor, B, n, wanted[n] - factored[n], tangent.zeros)
            factored[n] = wanted[n]
        tangent.updates[0] += changed


@inner
def _rebuild(tangent: Tangent, B: Rows, bank: Bank) -> None:
    factor, wanted, couplings = tangent.factor, tangent.wanted, tangent.couplings
    for p in range(len(factor.value)):
        factor.value[p] = tangent.linear_terms[p]
    if len(couplings):
        for n in range(len(couplings)):
            keep_scalar()
            couplings[n] = coupling(bank, n)
        subtract_transposed(tangent.less_stiffness, wanted, factor.value)
        subtract_transposed(tangent.less_coupling, couplings, factor.value)
    else:
        for n in range(len(wanted)):
            if wanted[n] != 0:
                add_outer(factor, B.column, B.value, B.start[n], B.start[n + 1], wanted[n])
    eliminate(factor, tangent.short_rows)
    factorise_in_place(factor, tangent.short_rows.rows, tangent.scratch)
    for n in range(len(wanted)):
        tangent.factored[n] = wanted[n]
    tangent.updates[0] = 0


@inner
def discard(tangent: Tangent) -> None:
    """Have the next ``refresh`` rebuild: a failed step may leave NaN in the factor and in the scratch."""
    tangent.updates[0] = _MOST_UPDATES
    for i in range(len(tangent.zeros)):
        tangent.zeros[i] = 0.0
