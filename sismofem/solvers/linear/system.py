"""A structure's stiffness over its free DOFs, checked and factorised once."""

from __future__ import annotations

from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..._progress import progress
from ..._types import Floats
from ...errors import InputError, MechanismError, Note, as_note, warn
from ...fem.cautions import doubled, refuse_locked_links, unsteady_axes
from ...fem.plausibility import is_building, unit_notes
from ...fem.results.states import States
from ...fem.structure import Structure
from ..algebra.factor import Factor, factorise
from .crossed_bays import gravity_in_braces
from .fitted_later import in_two_stages, their_stiffness, weight_in
from .inertia import Inertia
from .one_way import one_diagonal
from .stability import checked_factor, idle_directions, mechanism, stiffness_scale


class System:
    def __init__(self, structure: Structure, K: sparse.csr_array | None = None, checked: System | None = None) -> None:
        """``K``, over all DOFs, replaces the structure's own stiffness. ``checked`` already warned of the model."""
        refuse_locked_links(structure)
        self.structure = structure
        self._full = structure.K if K is None else K
        reduced, scale = structure.reduce(self._full), stiffness_scale(structure, self._full)
        self._idle = idle = idle_directions(structure, reduced, scale)
        # Springs that hold still the directions nothing stiffens. Loading one is refused, so they carry nothing.
        self.idle, self.K = sparse.csr_array(reduced.shape), reduced
        if idle.shape[1]:
            self.idle = (idle @ sparse.diags_array(scale @ idle.power(2)) @ idle.T).tocsr()
            self.K = reduced + self.idle
        doubts: tuple[Note, ...] = ()
        if len(scale):
            with progress(f"Factorising {len(scale):,} equations"):
                self.factor, doubts = checked_factor(structure, self.K, scale)
        self.warnings: tuple[Note, ...] = (self._model_warnings() if checked is None else checked.warnings) + doubts

    def _model_warnings(self) -> tuple[Note, ...]:
        structure = self.structure
        notes = [*structure.shells.warnings, *doubled(structure), *unsteady_axes(structure)]
        notes += unit_notes(structure) if is_building(structure) else ()
        with suppress(MechanismError):  # A load that nothing holds is refused by the analysis that applies it.
            notes += gravity_in_braces(structure, self.solve)
        return (*map(warn, notes), *map(as_note, structure.data.warnings))

    @cached_property
    def factor(self) -> Factor:
        return factorise(self.K, self.structure.constraints.free)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "factor"}  # Factors do not pickle.

    def has_stiffness_of(self, structure: Structure) -> bool:
        """Whether it solves as ``System(structure)`` would, which then need not be factorised again."""
        return self._full is structure.K and self.structure.constraints is structure.constraints

    def with_mass(self, nodal: Floats) -> System:
        """The same factorisation, for other lumped masses (nodes, 6)."""
        other = copy(self)
        other.structure, other.factor = self.structure.with_mass(nodal), self.factor
        for name in ("M", "inertia"):
            vars(other).pop(name, None)
        return other

    def with_mass_matrix(self, M: sparse.csr_array) -> System:
        """The same factorisation and nodal masses, for another mass matrix over all DOFs."""
        other = self.with_mass(self.structure.nodal_mass)
        vars(other.structure)["M"] = M.tocsr()
        return other

    @cached_property
    def M(self) -> sparse.csr_array:
        """The free mass, of which a dynamic analysis needs some."""
        M = self.structure.reduce(self.structure.M)
        if not M.diagonal().any():
            raise InputError(
                "The model has no mass that is free to move. Give its materials a density, or use add_mass or "
                "mass_from_loads."
            )
        self.refuse_idle_terms(
            M,
            "There is mass but no stiffness in {where}, a mechanism. Support it, or limit the mass with dofs=.",
        )
        return M

    @cached_property
    def inertia(self) -> Inertia:
        return Inertia(self.structure, self.M)

    def refuse_idle_terms(self, matrix: sparse.csr_array, message: str) -> None:
        if not self._idle.shape[1]:
            return
        terms = np.abs((self._idle.T @ matrix @ self._idle).diagonal())
        self._refuse_idle(terms > 1e-12 * np.abs(matrix.diagonal()).max(), message)

    def _refuse_idle(self, used: Any, message: str) -> None:
        if used.any():
            raise mechanism(self.structure, abs(self._idle) @ used.astype(float), message)

    def free_loads(self, loads: Floats) -> Floats:
        """(free DOFs, k) from (k, all DOFs), refusing a load in a direction that nothing stiffens."""
        free = self.structure.constraints.to_free @ loads.T
        if not self._idle.shape[1]:
            return free
        self._refuse_idle(
            (np.abs(self._idle.T @ free) > 1e-10 * np.abs(loads).max(axis=1)).any(axis=1),
            "A load acts where there is no stiffness, a mechanism: {where}. Support or brace it, or move the load.",
        )
        return free

    def solve(self, loads: Floats, factors: Floats | None = None) -> States:
        """The response to nodal ``loads`` (k, all DOFs). ``factors`` (k, cases) names the cases they stand for."""
        structure = self.structure
        u, driving = np.zeros(loads.shape), loads
        if factors is not None and structure.data.displacements:
            u = factors @ structure.loads.imposed
            driving = loads - u @ self._full
        if self.K.shape[0]:
            u += (structure.constraints.T @ self.factor.solve(self.free_loads(driving))).T
        return States(structure, u, loads, factors)

    def solve_cases(self, factors: Floats) -> States:
        """The response to combinations (k, cases) of the model's load cases. One link of each crossed pair works."""
        if weight_in(self.structure, factors).any():
            without = System(self.structure, self._full - their_stiffness(self.structure), self)
            return in_two_stages(self.structure, factors, without._at_once, self._at_once)
        return self._at_once(factors)

    def _at_once(self, factors: Floats) -> States:
        return one_diagonal(self, self.solve(factors @ self.structure.loads.vectors, factors))
