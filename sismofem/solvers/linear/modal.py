"""Natural periods and mode shapes."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..._checks import count
from ..._process import spare_blas
from ..._progress import progress
from ..._types import Floats
from ...errors import InputError, Note, warn, warning_once
from ...fem.cautions import one_way_notes
from ...fem.results.audit import Audit, AuditCheck
from ...fem.structure import freeze
from ..algebra.eigen import Lanczos
from ..algebra.mass_root import mass_root
from ..algebra.two_cores import two_cores
from .audits import SEARCHES, doubtful_period, modal_balance, sturm_check
from .modes import Modes, direction_indices, mass_target, modes_needed
from .p_delta import Loading, with_p_delta
from .system import System

# A search for enough modes stops here, rather than fill the memory of a large model.
MOST_MODES = 600
# Vectors a step. A solve costs little more for eight than for one, but Ritz vectors need many steps of only two.
_BLOCK, _SHAKEN_BLOCK = 8, 4
_WORTH_A_THREAD = 1000  # DOFs


@warning_once()
@progress("Finding the modes")
@spare_blas()
def modal(
    model: Any,
    n: int | None = None,
    mass_ratio: float | None = None,
    directions: str | Iterable[str] = "x y",
    p_delta: Loading | None = None,
) -> Modes:
    """Find the natural modes, from the longest period down.

    Args:
        model: A ``Model``, or anything that has one, such as a ``Building``.
        n: How many, or all if fewer exist. None means 12, unless ``mass_ratio`` is given.
        mass_ratio: In place of ``n``, the share of the mass that the modes must reach, such as 0.9.
        directions: Those in each of which that share must be reached, among "x y z rx ry rz".
        p_delta: The loads whose axial forces soften the structure: a case, a combination or {case: factor}, or True for
            the building's gravity. None is first order.

    Returns:
        The ``Modes``.
    """
    if n is not None and mass_ratio is not None:
        raise InputError("Give modal either n or mass_ratio, not both.")
    n = 12 if n is None else count("modal: n", n)
    system = System(with_p_delta(freeze(model), p_delta))
    if mass_ratio is None:
        return find_modes(system, n)
    target, axes = mass_target(mass_ratio), direction_indices(directions)
    modes = find_modes(system, n, lambda found: modes_needed(found, target, axes) is not None)
    needed = modes_needed(modes, target, axes)
    if needed is not None:
        return modes.first(needed)
    note = Note(
        "{n} modes do not reach {ratio:.0%} of the mass; use sf.ritz, which needs far fewer.",
        n=len(modes),
        ratio=mass_ratio,
    )
    modes.warnings += (warn(note),)
    return modes


def find_modes(system: System, n: int, enough: Callable[[Modes], bool] | None = None, most: int = MOST_MODES) -> Modes:
    """``n`` modes, or with ``enough`` more until it is satisfied, none is left or ``most`` are found."""
    return ModeFinder(system).find(n, enough, most)


class ModeFinder:
    """A search that can be taken further."""

    def __init__(self, system: System, shaken: Floats | None = None) -> None:
        """It starts from ground motion along the horizontal directions ``shaken`` (k, 2) too, if they are given."""
        inertia = system.inertia
        directions = np.empty((0, 2)) if shaken is None else shaken
        free = np.array([inertia.free_along(direction) for direction in directions])
        self.system = system
        self.root = mass_root(system.M)
        self.directions = directions[free > 0]
        self.free = free[free > 0]  # the mass that can move along each
        self.loads = (inertia.motion[:, :2] @ self.directions.T).T @ self.root
        self.solver = Lanczos(system.factor, self.root, _BLOCK if shaken is None else _SHAKEN_BLOCK, self.loads)
        self._notes = one_way_notes(system.structure)

    def find(
        self,
        n: int,
        enough: Callable[[Modes], bool] | None = None,
        most: int = MOST_MODES,
        meanwhile: Callable[[Modes], None] = lambda _: None,
    ) -> Modes:
        """As ``find_modes``. ``meanwhile`` gets each set of modes while a second core checks that none is missing."""
        system, solver, searches = self.system, self.solver, 1
        while True:
            flexibility, shapes = solver.lowest(n)
            complete = len(flexibility) < n or len(flexibility) == solver.rank
            modes = Modes(system, flexibility, shapes, complete, self._notes)
            if not (enough is None or complete or n >= most or enough(modes)):
                n = min(2 * n, most)
                continue
            balance, sturm = self._checks(modes, meanwhile)
            if sturm.passed or searches == SEARCHES:
                break
            searches += 1
            solver.widen()
        modes.audit = Audit.merged([Audit([sturm]), balance])
        modes.warnings += (*modes.audit.warned(), *map(warn, doubtful_period(modes)))
        return modes.first(n) if enough is None else modes

    def _checks(self, modes: Modes, meanwhile: Callable[[Modes], None]) -> tuple[Audit, AuditCheck]:
        def job(second: int) -> Audit | AuditCheck:
            if second:
                return sturm_check(self.system, self.system.M, modes.omega**2)
            meanwhile(modes)
            return modal_balance(modes)

        with two_cores(self.system.K.shape[0] > _WORTH_A_THREAD) as both:
            return both(job)
