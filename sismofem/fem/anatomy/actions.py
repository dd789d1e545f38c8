"""The kind of every load case, and the one state of gravity that second-order and nonlinear runs start from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..._types import Floats
from ...codes.en1990 import PSI
from ...errors import Note
from ...units import g
from ..frozen import Frozen
from .thresholds import COMPLETE_GRAVITY, SIDEWAYS_CASE, TOO_HEAVY

_USUAL_KINDS = {"G": "permanent", "Q": "residential"}
_UZ = 2


def known_kinds(structure: Frozen) -> dict[str, str]:
    """Those that the model declares. "G" is permanent and "Q" residential, unless it says otherwise."""
    usual = {case: kind for case, kind in _USUAL_KINDS.items() if case in structure.cases}
    return usual | structure.data.actions


@dataclass(frozen=True, eq=False)
class Gravity:
    """The loads that are there when the earthquake comes."""

    factors: dict[str, float]  # by load case
    weight: float  # kN, of those loads
    weight_of_mass: float  # kN

    @classmethod
    def of(cls, structure: Frozen, loading: str | Mapping[str, float] | None = None) -> Gravity:
        """The ``loading`` given, or else the one that the model declares, or else the one that its mass stands for."""
        resultants = structure.loads.resultants(structure.coordinates[0])
        weights = np.maximum(-resultants[:, _UZ], 0)  # Uplift takes no mass away.
        weight_of_mass = g * float(structure.nodal_mass[:, :3].sum(axis=0).max())
        if loading is None and structure.data.gravity:
            loading = structure.data.gravity
        if loading is None:
            is_downward = np.linalg.norm(resultants[:, :2], axis=1) < SIDEWAYS_CASE * weights
            loading = _recognised(structure, weights * is_downward, weights, weight_of_mass)
        factors = structure.loads.factors(loading)
        named = {case: factor for case, factor in zip(structure.cases, factors.tolist(), strict=True) if factor}
        return cls(named, float(factors @ weights), weight_of_mass)

    @property
    def complete(self) -> bool:
        return self.weight >= (1 - COMPLETE_GRAVITY) * self.weight_of_mass

    def doubts(self) -> Iterator[Note]:
        """Where the loads and the mass are not those of one building."""
        figures = {"weight": self.weight, "mass": self.weight_of_mass}
        if not self.complete:
            yield Note(
                "The gravity loads weigh {weight:.0f} kN, but the mass weighs {mass:.0f} kN. Add the missing loads, "
                "since columns and second-order effects depend on them.",
                **figures,
            )
        elif self.weight > TOO_HEAVY * self.weight_of_mass:
            yield Note(
                "The gravity loads weigh {weight:.0f} kN, but the mass weighs only {mass:.0f} kN. Add the missing "
                "mass, since the earthquake acts on it alone.",
                **figures,
            )


def _recognised(structure: Frozen, downward: Floats, weights: Floats, weight_of_mass: float) -> dict[str, float]:
    """The cases that count as mass, and those of a known kind. Others join them while the mass outweighs them.

    ``weights`` are by case, and ``downward`` is the same for the cases that act only downwards.
    """
    data, kinds = structure.data, known_kinds(structure)
    factors = {case: _quasi_permanent(kind) for case, kind in kinds.items()}
    factors |= {case: factor for case, factor in data.mass_factors.items() if factor}
    weight_of = dict(zip(structure.cases, (float(weight) for weight in weights), strict=True))
    unknown = [case for case, weight in zip(structure.cases, downward, strict=True) if weight and case not in factors]
    if not weight_of_mass and "permanent" not in kinds.values():  # Nothing tells them apart.
        return factors | dict.fromkeys(unknown, 1.0)

    factors |= {case: 1.0 for case in unknown if case in data.self_weight}
    # The heaviest are the likeliest to be permanent.
    for case in sorted(unknown, key=lambda case: -weight_of[case]):
        so_far = sum(factor * weight_of[each] for each, factor in factors.items())
        missing = weight_of_mass - so_far
        if case in factors or missing <= 1e-3 * weight_of_mass:
            continue
        fits = not so_far or weight_of[case] <= 1.01 * missing
        factors[case] = 1.0 if fits else missing / weight_of[case]
    return factors


def _quasi_permanent(kind: str) -> float:
    if kind == "permanent":
        return 1.0
    return PSI[kind].quasi_permanent if kind in PSI else 0.0


def missing_weight(structure: Frozen, gravity: Gravity) -> Floats | None:
    """By node, in kN: the weight that would complete ``gravity``. None if the model does not show where it bears.

    Mass that only sways may be carried by something else, as on a plane frame that braces a whole floor. It is weighed
    only where there are no gravity loads at all.
    """
    mass = structure.nodal_mass[:, _UZ] if gravity.weight else structure.nodal_mass[:, :3].max(axis=1)
    loads = structure.loads.factors(gravity.factors) @ structure.loads.vectors
    loaded = -loads[_UZ : structure.fixed.size : 6]
    unloaded = np.maximum(g * mass - loaded, 0) * _carried_nodes(structure)
    missing = gravity.weight_of_mass - gravity.weight
    if abs(unloaded.sum() - missing) > COMPLETE_GRAVITY * missing:
        return None
    return unloaded * missing / unloaded.sum()


def _carried_nodes(structure: Frozen) -> Floats:
    """1 at the nodes of frames and shells. A floor's mass is often put on a node that nothing holds up."""
    carried = np.zeros(len(structure.coordinates))
    carried[structure.frames.nodes] = 1
    carried[structure.shells.nodes[structure.shells.nodes >= 0]] = 1
    return carried
