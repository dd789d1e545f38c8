"""What the design earthquake does to each floor, and to each level."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...fem.results.response import Response
from ...fem.structure import Structure
from ..combining.combinations import Actions
from ..combining.composite import Sum
from .stability import loads_and_weights, stability

_ENOUGH_LOAD = 0.8  # of the weight of the mass


class SeismicFloors(NamedTuple):
    """The results of each floor under the design earthquake of one direction.

    Each attribute has a row for each floor, from the lowest up. Motions include μ or q.

    Attributes:
        name, tower: The names of the floor and of its tower.
        displacement, drift: Those of the centre of mass, in m.
        largest_drift: That of any column or wall, with the other directions combined, in m.
        drift_ratio: The largest of those drifts over its own member's height.
        shear: In kN.
        overturning: In kN·m.
        gravity: The load P that the storey carries, as used in θ, in kN.
        theta: The second-order coefficient θ, from first-order results.
    """

    name: tuple[str, ...]
    tower: tuple[str, ...]
    displacement: Floats
    drift: Floats
    largest_drift: Floats
    drift_ratio: Floats
    shear: Floats
    overturning: Floats
    gravity: Floats
    theta: Floats


class StoreyResults(NamedTuple):
    """The results of each level under the design earthquake of one direction.

    Each attribute has a row for each level, from the lowest up. They differ from ``SeismicFloors`` where a level has
    several floors, as with towers.

    Attributes:
        displacement, drift: At the centre of mass of the floor that governs, with μ or q, in m.
        largest_drift: That of any column or wall, in m.
        shear: That of all the level's floors, in kN.
        overturning: That of all the level's floors, in kN·m.
        theta: The second-order coefficient θ of the floor that governs.
    """

    displacement: Floats
    drift: Floats
    largest_drift: Floats
    shear: Floats
    overturning: Floats
    theta: Floats


class StoreyLoads(NamedTuple):
    """The gravity that each floor's storey carries."""

    gravity: Response | None  # under G + ψ2·Q
    carried: Floats  # (floors,)
    used: Floats  # as P in θ: the same, or the weight of the mass where the loads leave much of that out
    is_short: bool


def storey_loads(structure: Structure, actions: Actions, cases: Mapping[str, Response]) -> StoreyLoads:
    terms = [(factor, cases[case]) for case, factor in actions.quasi_permanent.items()]
    gravity = Sum(terms) if terms else None
    carried, weight = loads_and_weights(structure, gravity)
    # A variable load may rightly count for more in the mass than in P.
    shares = structure.data.mass_factors
    more = [(shares[case] - psi[2], cases[case]) for case, psi in actions.psi.items() if shares.get(case, 0) > psi[2]]
    as_in_the_mass = carried + (Sum(more).by_floor.compression if more else 0)
    is_short = as_in_the_mass < _ENOUGH_LOAD * weight
    return StoreyLoads(gravity, carried, np.where(is_short, weight, carried), bool(is_short.any()))


def first_order_thetas(first_order: Response, axis: int, loads: StoreyLoads) -> Floats:
    theta = stability(first_order, axis, loads.gravity).theta
    return theta * loads.used / np.where(loads.carried > 0, loads.carried, np.inf)


def floor_results(
    direction: str, earthquake: Response, seismic: Response, gravity: Floats, theta: Floats
) -> SeismicFloors:
    axis, each = "xy".index(direction), earthquake.structure.floors.each
    own, combined = earthquake.by_floor, seismic.by_floor
    return SeismicFloors(
        name=each.names,
        tower=each.towers,
        displacement=own.displacement[:, axis],
        drift=own.drift[:, axis],
        largest_drift=combined.largest_drift[:, axis],
        drift_ratio=combined.drift_ratio[:, axis],
        shear=own.shear[:, axis],
        overturning=own.overturning[:, axis],
        gravity=gravity,
        theta=theta,
    )


def storey_results(direction: str, earthquake: Response, floors: SeismicFloors) -> StoreyResults:
    axis, governing, own = "xy".index(direction), earthquake.structure.floors.governing, earthquake.by_floor
    return StoreyResults(
        governing(floors.displacement),
        governing(floors.drift, drift=True),
        governing(floors.largest_drift, drift=True),
        own.level_shear[:, axis],
        own.level_overturning[:, axis],
        governing(floors.theta),
    )
