"""Load-dependent Ritz vectors (Wilson, Yuan and Dickens, 1982), in blocks."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..._checks import count
from ..._progress import progress, stage
from ..._types import Floats
from ...errors import InputError, Note, warn
from ...fem.cautions import one_way_notes
from ...fem.structure import freeze
from ..algebra.eigen import RESOLUTION
from .audits import doubtful_period, ritz_balance
from .modal import MOST_MODES
from .modes import Modes, direction_indices, mass_target, modes_needed
from .p_delta import Loading, with_p_delta
from .system import System

# A vector with less than this left after orthogonalisation adds nothing new.
_SPENT = 1e-9
_EXPECTED = 64


@progress("Finding Ritz vectors")
def ritz(
    model: Any,
    n: int | None = None,
    directions: str | Iterable[str] | None = None,
    cases: str | Iterable[str] = (),
    mass_ratio: float | None = None,
    p_delta: Loading | None = None,
) -> Modes:
    """Find load-dependent Ritz vectors, which reach the mass with far fewer vectors than natural modes do.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        n: How many, or fewer if the loads excite no more. None means 12, unless ``mass_ratio`` is given.
        directions: Those of the ground motion that they start from, such as "x y z". None means "x y", unless ``cases``
            are given.
        cases: The load cases that they start from.
        mass_ratio: In place of ``n``, the share of the mass that they must reach.
        p_delta: The loads whose axial forces soften the structure: a case, a combination or {case: factor}, or True for
            the building's gravity. None is first order.

    Returns:
        The vectors, as ``Modes``.
    """
    if n is not None and mass_ratio is not None:
        raise InputError("Give ritz either n or mass_ratio, not both.")
    system = System(with_p_delta(freeze(model), p_delta))
    inertia, loads = system.inertia, system.structure.loads
    names = [cases] if isinstance(cases, str) else list(cases)
    axes = direction_indices(("" if names else "x y") if directions is None else directions)
    moving = [axis for axis in axes if inertia.free[axis] > 0]
    patterns = [inertia.loads[:, moving]]
    patterns += [system.free_loads((loads.factors(name) @ loads.vectors)[None]) for name in names]
    start, notes = np.hstack(patterns), one_way_notes(system.structure)
    if not start.any():
        raise InputError("ritz: those directions and cases move nothing; choose some with free mass or with loads.")

    target = None if mass_ratio is None else mass_target(mass_ratio)
    most = MOST_MODES if target is not None else count("ritz: n", 12 if n is None else n)
    for basis in krylov_bases(system, start, most):
        if target is not None:
            modes = ritz_modes(system, basis, False, notes)
            if modes_needed(modes, target, axes or [0, 1]) is not None:
                return audited(modes, moving)
    if target is not None:
        notes += (
            warn(
                Note(
                    "The Ritz vectors do not reach {ratio:.0%} of the mass; start them from more directions.",
                    ratio=mass_ratio,
                )
            ),
        )
    return audited(ritz_modes(system, basis, basis.shape[1] < most, notes), moving[:most])


def audited(modes: Modes, axes: list[int]) -> Modes:
    """Ritz ``modes`` with their audit, and its warnings."""
    modes.audit = ritz_balance(modes, axes)
    modes.warnings += (*modes.audit.warned(), *map(warn, doubtful_period(modes)))
    return modes


def krylov_bases(system: System, loads: Floats, most: int) -> Iterator[Floats]:
    """The basis (free DOFs, vectors) after each block, up to ``most`` vectors.

    It is orthonormal in K rather than M, which stays sound when some DOFs have no mass.
    """
    room = np.empty((min(most, _EXPECTED), len(loads)))  # Rows that are never written take no memory.
    basis = room[:0]
    while loads.shape[1] and len(basis) < most:
        stage(f"{len(basis)} Ritz vectors found")
        known = len(basis)
        for vector in system.factor.solve(loads).T:
            forces = system.K @ vector
            before = vector @ forces
            for _ in range(2):
                vector = vector - (basis @ forces) @ basis
                forces = system.K @ vector
            after = vector @ forces
            if after > _SPENT**2 * before and len(basis) < most:
                if len(basis) == len(room):
                    room = np.vstack([room, np.empty_like(room)])
                room[len(basis)] = vector / np.sqrt(after)
                basis = room[: len(basis) + 1]
        loads = system.M @ basis[known:].T
        stage("")  # The caller may stop here, and go on to other work.
        yield basis.T


def ritz_pairs(system: System, basis: Floats) -> tuple[Floats, Floats]:
    """1/ω² and shapes of unit mass within a ``basis``, longest first, without those that round-off hides."""
    flexibility, mix = np.linalg.eigh(basis.T @ (system.M @ basis))
    least = RESOLUTION * max(flexibility[-1], 0)
    kept = np.flatnonzero(flexibility > least)[::-1]
    flexibility = flexibility[kept]
    return flexibility, basis @ (mix[:, kept] / np.sqrt(flexibility))


def ritz_modes(system: System, basis: Floats, complete: bool, notes: tuple[Note, ...]) -> Modes:
    flexibility, shapes = ritz_pairs(system, basis)
    if not len(flexibility):
        raise InputError("ritz: those load cases move no mass; choose others, or ground directions.")
    modes = Modes(system, flexibility, shapes, complete, notes)
    modes.natural[:] = False
    return modes
