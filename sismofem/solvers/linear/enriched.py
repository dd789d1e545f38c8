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

_FEW, _CROWDED = 24, 48  # eigenmodes
# Ritz vectors a direction. The fewest put members within 1 % of the largest force; a small model can afford the most.
_FEWEST, _MOST, _MORE = 28, 64, 4
_SETTLED = 0.005  # of each storey's shear, over the last two additions
_SWAY = 0.1  # of the largest share in the work of a steady ground acceleration
_NATURAL = 1e-3  # The error in a period is under half of this residual, and usually about its square.


def crowded(finder: ModeFinder, known: int, target: float, most: int) -> bool:
    """Whether Ritz vectors are the way to ``target`` of the mass, and there is room for them within ``most`` shapes.

    Once a few eigenmodes are known, they alone decide. Until then the Lanczos basis tells if many would fall short:
    each of its values stands for at least one mode, so this errs on the side of eigenmodes.
    """
    directions = len(finder.directions)
    if finder.solver.rank <= most or not directions or most - known < _FEWEST * directions:
        return False
    participation = Remainder(finder.solver.space, finder.loads).participation
    counted = _CROWDED if known < _FEW else known
    held = np.sum(participation[:counted] ** 2, axis=0)
    return bool((held < target * finder.free).any())


def enriched(finder: ModeFinder, known: int, target: float, most: int, combine: Combine) -> Modes | None:
    """The ``known`` lowest modes and Ritz vectors for all the others, ``most`` in all, for ``audited_with``.

    None if so few do not reach ``target`` of the mass, settle the storey shears and give the sway its natural period.
    """
    solver = finder.solver
    room = (most - known) // len(finder.directions)
    storeys = _storey_loads(finder)
    is_costly = solver.large or finder.system.structure.stations is not None
    first = _FEWEST if is_costly else min(_MOST, room)
    for depth in range(first, room + 1, _MORE):
        solver.deepen(depth)
        remainder = Remainder(solver.space, finder.loads)
        pairs = remainder.pairs(known, depth)
        is_known = np.arange(len(pairs.flexibility)) < known
        sways = _sways(pairs)
        held = np.sum(pairs.participation**2, axis=0)
        if (held < target * finder.free).any() or (pairs.residual[sways & ~is_known] > _NATURAL).any():
            continue

        pushes = storeys @ solver.space.basis.T
        shears = _shears(pairs, pushes, combine)
        before = [_shears(remainder.pairs(known, depth - back * _MORE), pushes, combine) for back in (1, 2)]
        allowed = _SETTLED * np.maximum(shears, 0.01 * shears.max())
        if (np.abs(shears - before) <= allowed).all():
            modes = Modes(finder.system, pairs.flexibility, solver.shapes(pairs.mix), False)
            modes.natural = sways | is_known
            modes.audit = ritz_balance(modes, np.flatnonzero(modes.free_mass[:2]).tolist())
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
    free = structure.constraints.free
    tops = np.sort(structure.floors.elevations)[:-1]
    horizontal = np.flatnonzero((free % 6 < 2) & (free < structure.fixed.size))
    node, axis = np.divmod(free[horizontal], 6)
    level = np.searchsorted(tops + LEVEL_TOLERANCE, structure.coordinates[node, 2])
    shape = len(tops) + 1, len(free)
    sums = [sparse.csr_array((direction[axis], (level, horizontal)), shape) for direction in finder.directions]
    return (sparse.vstack(sums, format="csr") @ finder.root).toarray()


def _shears(pairs: Pairs, pushes: Floats, combine: Combine) -> Floats:
    """(directions, levels)."""
    periods = 2 * np.pi * np.sqrt(pairs.flexibility)
    amplitudes = pairs.participation.T * pairs.flexibility
    forces = (pushes @ pairs.mix).reshape(len(amplitudes), -1, len(periods)) * amplitudes[:, None]
    return np.array([combine(periods, each[::-1].cumsum(axis=0).T) for each in forces])
