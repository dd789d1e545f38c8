"""Eigenmodes enriched with Ritz vectors, for a building whose local modes crowd out those that carry its mass."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..._notes.cautions import parts_of
from ..._types import Bools, Floats
from ...errors import warn
from ...fem.data import LEVEL_TOLERANCE
from ...fem.results.audit import Audit
from ..algebra.remainder import Pairs, Remainder
from .audits import ritz_balance
from .modal import ModeFinder
from .modes import Modes

# The peaks (quantities,) for periods (shapes,) and signed values (shapes, quantities) at a unit spectral acceleration.
Combine = Callable[[Floats, Floats], Floats]

_CROWDED = 48  # eigenmodes; up to this many they are simply found
# Ritz vectors a direction. The fewest put members within 1 % of the largest force; a small model can afford the most.
_FEWEST, _MOST, _MORE = 28, 64, 4
_SETTLED = 0.005  # of each storey's shear, over the last two additions
_SWAY = 0.1  # of the largest share in the work of a steady ground acceleration
_NATURAL = 1e-3  # The error in a period is under half of this residual, and usually about its square.


def crowded(finder: ModeFinder, known: int, target: float, most: int) -> bool:
    """Whether Ritz vectors are the way to ``target`` of the mass, and there is room for them within ``most`` shapes.

    Each value in the Lanczos basis stands for at least one mode, so this errs on the side of eigenmodes.
    """
    if finder.solver.rank <= most or not finder.axes or most - known < _FEWEST * len(finder.axes):
        return False
    held = Remainder(finder.solver.space, finder.loads).participation[: max(_CROWDED, known)] ** 2
    return bool((held.sum(axis=0) < target * finder.system.inertia.free[finder.axes]).any())


def enriched(finder: ModeFinder, known: int, target: float, most: int, combine: Combine) -> Modes | None:
    """The ``known`` lowest modes and Ritz vectors for all the others, ``most`` in all, for ``audited_with``.

    None if so few do not reach ``target`` of the mass, settle the storey shears and give the sway its natural period.
    """
    solver, free = finder.solver, finder.system.inertia.free[finder.axes]
    room, storeys = (most - known) // len(finder.axes), _storey_loads(finder)
    first = _FEWEST if solver.large else min(_MOST, room)
    for depth in range(first, room + 1, _MORE):
        solver.deepen(depth)
        remainder, pushes = Remainder(solver.space, finder.loads), storeys @ solver.space.basis.T
        pairs, *earlier = (remainder.pairs(known, depth - back * _MORE) for back in range(3))
        shears, *before = (_shears(each, pushes, combine) for each in (pairs, *earlier))
        settled = (np.abs(shears - before) <= _SETTLED * np.maximum(shears, 0.01 * shears.max())).all()
        natural = _sways(pairs) | (np.arange(len(pairs.flexibility)) < known)
        enough = (np.sum(pairs.participation**2, axis=0) >= target * free).all()
        if settled and enough and (pairs.residual[known:][natural[known:]] <= _NATURAL).all():
            modes = Modes(finder.system, pairs.flexibility, solver.shapes(pairs.mix), False)
            modes.natural, modes.audit = natural, ritz_balance(modes, finder.axes)
            return modes
    return None


def audited_with(lowest: Modes, modes: Modes) -> Modes:
    """Enriched ``modes``, with the audit and the warnings of their ``lowest`` besides their own."""
    said = parts_of(lowest.warnings)
    modes.warnings = (*said, *(warn(note) for note in parts_of(modes.audit.warnings) if note not in said))
    modes.audit = Audit.merged([lowest.audit, modes.audit])
    return modes


def _sways(pairs: Pairs) -> Bools:
    work = pairs.participation**2 * pairs.flexibility[:, None]
    return (work >= _SWAY * work.max(axis=0)).any(axis=1)


def _storey_loads(finder: ModeFinder) -> Floats:
    """(directions × levels, rank): rows that add up the forces on each level, from the lowest."""
    structure = finder.system.structure
    free, tops = structure.constraints.free, np.sort(structure.floors.elevations)[:-1]
    parts = []
    for axis in finder.axes:
        along = np.flatnonzero((free % 6 == axis) & (free < structure.fixed.size))
        level = np.searchsorted(tops + LEVEL_TOLERANCE, structure.coordinates[free[along] // 6, 2])
        parts.append(sparse.csr_array((np.ones(len(along)), (level, along)), (len(tops) + 1, len(free))))
    return (sparse.vstack(parts, format="csr") @ finder.root).toarray()


def _shears(pairs: Pairs, pushes: Floats, combine: Combine) -> Floats:
    """(directions, levels)."""
    periods = 2 * np.pi * np.sqrt(pairs.flexibility)
    amplitudes = pairs.participation.T * pairs.flexibility
    forces = (pushes @ pairs.mix).reshape(len(amplitudes), -1, len(periods)) * amplitudes[:, None]
    return np.array([combine(periods, each[::-1].cumsum(axis=0).T) for each in forces])
