"""The limit on μ or q of the buildings of a model that are not of concrete alone."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats
from ...codes.en1998_1 import steel_systems as steel
from ...codes.en1998_1.structural_systems import INVERTED_PENDULUM, LOW_DUCTILITY_Q, StructuralSystem
from ...codes.ncse02_rules.ductility_factor import LOW_MU
from ...errors import Note
from ...fem.anatomy.bracing import Bracing
from ...fem.anatomy.plan import axes_at
from ...fem.results.response import Response
from ...fem.results.states import States
from ..storey_checks.regularity import Regularity
from .classification import buildings_of, system_of


class OtherLimit(NamedTuple):
    """Of one building in one direction. With no ``kind`` its system is not known, and ``most`` is what any earns."""

    direction: str
    kind: Note | None
    most: float


def other_limits(spectrum: Mapping[str, Response], regularity: Regularity, ncse: bool) -> Iterator[OtherLimit]:
    structure = next(iter(spectrum.values())).structure
    of_concrete = buildings_of(structure, lambda material: material.is_concrete)
    of_steel = buildings_of(structure, lambda material: material.is_steel)
    each = structure.floors.each
    is_swaying = ~structure.anatomy.basements.held & ~each.is_housing & ~each.isolated
    for _ in np.setdiff1d(each.building[is_swaying], [*of_concrete, *of_steel]):
        yield OtherLimit("", None, LOW_MU if ncse else LOW_DUCTILITY_Q)

    for building, floors in (of_concrete | of_steel).items():
        for name, result in spectrum.items():
            axis = "xy".index(name)
            braces = structure.anatomy.bracing(axes_at(result.angle)[axis])
            counted = floors if building in of_steel else floors & _rely_on_steel(result, axis, braces)
            if building in of_concrete and not braces.any[counted].any():
                continue  # The concrete's own limit binds.
            system = system_of(spectrum, name, floors, regularity)
            kind = _steel_kind(braces, counted, system)
            most = steel.largest_steel_mu(kind) if ncse else steel.largest_steel_q(kind, system)
            yield OtherLimit(name.upper(), kind, most)


def _rely_on_steel(spectrum: Response, axis: int, braces: Bracing) -> Bools:
    """By floor: whether steel braces take a real share of the shear under it. A cable is taken to be of steel."""
    structure, direction = spectrum.structure, axes_at(spectrum.angle)[axis]
    records, floor_of = structure.data.frames, structure.anatomy.layout.floor_of
    of_steel = [[frame for frame in frames if records[frame].material.is_steel] for frames in braces.frames]
    if not any(of_steel) and not any(cables.size for cables in braces.cables):
        return np.zeros_like(braces.any)

    def shears(states: States) -> Floats:
        by_floor = []
        for floor, (frames, cables) in enumerate(zip(of_steel, braces.cables, strict=True)):
            resultant = states.cut(np.flatnonzero(floor_of == floor), frames=frames, links=cables)
            by_floor.append(resultant[:, :2] @ direction)
        return np.column_stack(by_floor)

    return spectrum.evaluate(shears) > steel.SECONDARY_SHARE * spectrum.by_floor.shear[:, axis]


def _steel_kind(braces: Bracing, floors: Bools, system: StructuralSystem) -> Note:
    """Of those that fit, the one that earns least."""
    if braces.in_k[floors].any():
        return steel.K_BRACING
    if braces.in_v[floors].any():
        return steel.V_BRACING
    if (braces.any & ~braces.eccentric)[floors].any() or system.relies_on_walls:
        return steel.DIAGONAL_BRACING
    if braces.eccentric[floors].any():
        return steel.ECCENTRIC_BRACING
    return steel.MOMENT_FRAME if system.has_frames and not system.inverted_pendulum else INVERTED_PENDULUM
