"""The unknowns that a history is stepped in: the free DOFs, or modes that span the same motion more cheaply.

Only inertia, the links and the loads push on the structure, and damping follows M and K. So the static shapes
under those forces hold the whole response exactly, and DOFs without mass drop out at no loss.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg, sparse

from ..._types import Floats, Ints
from ...errors import InputError
from ..algebra.compiled_matrix import Matrix, Rows, fill, rows
from ..algebra.mass_root import mass_root
from ..linear.ritz import krylov_bases
from ..linear.system import System
from ..nonlinear.link_bank import NonlinearLinks

_SMALL = 24  # free DOFs up to which dense arrays are quicker to set up
_MOST_TERMS = 8_000_000  # in a dense basis
_SPEED_UP = 4  # of dense loops over sparse ones, term for term


@dataclass(frozen=True, eq=False)
class Coordinates:
    """Displacements are T·shapes·x. Without ``shapes``, x is the free DOFs in the order of ``pattern``."""

    T: Matrix  # all DOFs from the free ones
    shapes: Floats | None
    K: Matrix
    M: Matrix
    B: Matrix  # the deformations of the nonlinear links
    patterns: Floats  # (patterns, unknowns)
    pattern: Rows  # room for the factor of any sum of K, M and, unless condensed, BᵀB
    condensed: bool  # whether the iteration has only the links for unknowns

    def observe(self, matrix: Any) -> Any:
        """Rows over all DOFs as rows over the unknowns."""
        return matrix @ self.T if self.shapes is None else matrix @ self.T @ self.shapes

    def expand(self, x: Floats) -> Floats:
        """(k, all DOFs) from (k, unknowns)."""
        return (self.T @ (np.transpose(x) if self.shapes is None else self.shapes @ np.transpose(x))).T


def coordinates(links: NonlinearLinks, loads: Floats, steps: int, method: str, ritz: int | None) -> Coordinates:
    """``method`` is "modes", "condensed", "tangent", or "auto" for the cheapest. All give the same answer."""
    system = links.system
    patterns = system.free_loads(loads)
    B = links.B @ system.structure.constraints.T
    if len(system.structure.members):  # They bring as many rows as there are unknowns, so nothing can be left out.
        if ritz is not None:
            raise InputError("time_history: Ritz vectors cannot shorten a run whose members yield; leave out ritz=.")
        method = "tangent"
    if ritz is not None:
        *_, basis = krylov_bases(system, patterns, ritz)
        of_links = system.factor.solve(B.T.toarray())
        return _modal(system, np.hstack([basis, of_links]), B, patterns)
    size = system.K.shape[0]
    if method == "auto" and size <= _SMALL:
        return _dense(system, B, patterns)

    # An exact basis has a shape for each DOF with mass, each link and each load.
    with_mass = int(np.count_nonzero(system.M.diagonal()))
    vectors = min(size, with_mass + B.shape[0] + len(loads))
    cheapest = partial(_cheapest, stiffness_terms=system.K.nnz, vectors=vectors, steps=steps, links=links)
    # A factor has at least the terms of K. If modes beat even that, there is no need to order the unknowns.
    if method == "auto" and cheapest(np.diff(system.K.indptr) / 2) == "modes":
        method = "modes"
    if method != "modes":
        order, pattern = fill(abs(system.K) + abs(system.M) + links.coupled(B))
        if method == "auto":
            method = cheapest(np.diff(pattern.start).astype(float))
        if method != "modes":
            return _ordered(system, B, patterns, order, pattern, condensed=method == "condensed")
    return _modal(system, _exact_basis(system, B, patterns, vectors), B, patterns)


def _dense(system: System, B: sparse.csr_array, patterns: Floats) -> Coordinates:
    K = system.K.toarray()
    M = system.M.toarray()
    rows_of_B = B.toarray()
    _, pattern = fill(abs(K) + abs(M) + abs(rows_of_B).T @ abs(rows_of_B))
    return Coordinates(
        T=system.structure.constraints.T,
        shapes=None,
        K=K,
        M=M,
        B=rows_of_B,
        patterns=patterns.T.copy(),
        pattern=pattern,
        condensed=B.shape[0] == 0,
    )


def _ordered(
    system: System, B: sparse.csr_array, patterns: Floats, order: Ints, pattern: Rows, condensed: bool
) -> Coordinates:
    return Coordinates(
        T=system.structure.constraints.T[:, order],
        shapes=None,
        K=system.K[order][:, order],
        M=system.M[order][:, order],
        B=B[:, order],
        patterns=patterns[order].T.copy(),
        pattern=pattern,
        condensed=condensed or B.shape[0] == 0,
    )


def _exact_basis(system: System, B: sparse.csr_array, patterns: Floats, vectors: int) -> Floats:
    size = system.K.shape[0]
    if size * vectors > 4 * _MOST_TERMS:
        raise InputError("This model has too many modes for ModalDamping; add ritz=, or use Rayleigh damping.")
    if vectors == size:
        return np.diag(system.K.diagonal() ** -0.5)
    forces = np.hstack([mass_root(system.M).toarray(), B.T.toarray(), patterns])
    return system.factor.solve(forces)


def _cheapest(lengths: Floats, stiffness_terms: int, vectors: int, steps: int, links: NonlinearLinks) -> str:
    """By rough counts of the operations in one step, with the set-up shared among the steps.

    ``lengths`` are those of the rows of a factor.
    """
    size, count, solve = len(lengths), len(links.spring), lengths.sum()  # A solve touches each term of the factor.
    # Some links change their tangent in each step: many if their laws are smooth, few if they have corners.
    changes = sum(1.0 if law.smooth else 0.03 for law in links.laws)
    iteration = (6 + changes) * count**2 / _SPEED_UP + 10 * count**3 / _SPEED_UP / steps
    setup = vectors * solve + (size * vectors**2 + vectors**3) / 2
    costs = {
        "tangent": 2.5 * (solve + stiffness_terms) + min(changes * solve / 2, lengths @ lengths),
        "condensed": (2 + count / steps) * solve + stiffness_terms + iteration,
        "modes": 10 * vectors + 2 * vectors * count / _SPEED_UP + iteration + setup / steps,
    }
    if size * vectors > _MOST_TERMS:
        del costs["modes"]
    if count**2 > _MOST_TERMS:
        del costs["condensed"]
    return min(costs, key=costs.__getitem__)


def _modal(system: System, basis: Floats, B: sparse.csr_array, patterns: Floats) -> Coordinates:
    """Modes of unit stiffness within the span of ``basis``. Those without mass answer their load at once."""
    # A vector that repeats the others comes out of the QR as a new direction, which does no harm.
    scale = np.sqrt(system.K.diagonal())[:, None]
    basis = linalg.qr(basis * scale, mode="economic", check_finite=False)[0] / scale
    masses, mix = linalg.eigh(basis.T @ (system.M @ basis), basis.T @ (system.K @ basis), check_finite=False)
    masses[masses < 1e-14 * masses.max(initial=0)] = 0
    shapes, unit = basis @ mix, sparse.eye_array(len(masses), format="csr")
    M = sparse.diags_array(masses, format="csr")
    return Coordinates(
        system.structure.constraints.T, shapes, unit, M, B @ shapes, patterns.T @ shapes, rows(unit), True
    )
