"""The shapes that answer a vertical earthquake."""

from copy import copy

from ...errors import warn
from ...fem.span_mass import unshaken_slabs
from .modal import MOST_MODES
from .modes import Modes
from .ritz import audited, krylov_bases, ritz_modes
from .system import System

# Every beam has modes of its own, far too many to find. This many Ritz vectors tell their periods apart as finely as
# 5 % damping does.
_VECTORS = 60
_ENOUGH_MASS = 0.9


def vertical_modes(modes: Modes) -> Modes:
    """Ritz vectors for vertical ground motion of the structure of ``modes``, with the mass within its spans."""
    structure = modes.structure.with_span_mass()
    system = modes.system if structure is modes.structure else System(structure, checked=modes.system)
    inertia = system.inertia
    if not inertia.free[2]:
        return modes
    for basis in krylov_bases(system, inertia.loads[:, [2]], MOST_MODES):
        if basis.shape[1] % _VECTORS == 0:
            found = ritz_modes(system, basis, False, ())
            if found.mass_ratios[:, 2].sum() >= _ENOUGH_MASS:
                break
    else:
        found = ritz_modes(system, basis, basis.shape[1] < MOST_MODES, ())
    found.warnings = tuple(dict.fromkeys((*modes.warnings, *system.warnings)))
    return audited(found, [2])


def with_span_modes(modes: Modes) -> Modes:
    """``modes`` if they hold all the vertical motion that there is, or else ``vertical_modes``."""
    structure = modes.structure
    modes = vertical_modes(modes) if structure.plain is None and len(structure.span_masses) else copy(modes)
    modes.warnings += tuple(map(warn, unshaken_slabs(structure, structure.anatomy.spanning)))
    return modes
