"""Floors that the model has only as rigid or braced diaphragms."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from ...._arrays import ints
from ...._types import Ints
from ....errors import Note
from ...constraints import CROSS, DIAPHRAGM
from ..declared import PIER, Roles
from ..labels import marked
from ..meetings import shell_corners
from ..outlines import deck_shape
from ..thresholds import LEAST_DECK, ONE_LEVEL, RIBBED
from .contacts import wall_names
from .known import Known


class Topping(NamedTuple):
    """What acts in the plane of a floor."""

    thickness: float
    on_ribs: bool


class Diaphragm(NamedTuple):
    floor: int
    storey: str
    nodes: Ints
    shape: shapely.Geometry  # in plan, about the plan's origin
    toppings: tuple[Topping, ...]  # of those of its decks that have a thickness
    walls: dict[str, Ints]  # its nodes on each wall


class Diaphragms(NamedTuple):
    each: list[Diaphragm]
    equations: Ints  # the constraints that stand for them
    panels: Ints  # and the flexible bays


def find_diaphragms(anatomy: Known) -> Diaphragms:
    structure, layout, z = anatomy.structure, anatomy.layout, anatomy.xyz[:, 2]
    constraints = structure.equations
    is_level = np.ptp(z[constraints.ends], axis=1) < ONE_LEVEL
    equations = np.flatnonzero(np.isin(constraints.kind, (DIAPHRAGM, CROSS)) & is_level)
    corners = ints((panel.nodes for panel in structure.data.panels), 4)
    panels = np.flatnonzero(np.ptp(z[corners], axis=1) < ONE_LEVEL)

    tied = np.union1d(constraints.ends[equations], corners[panels])
    floors = np.unique(layout.floor_of[tied])
    walls = _bodies_of_walls(anatomy)
    each = [_diaphragm(anatomy, floor, walls) for floor in floors[floors >= 0].tolist()]
    return Diaphragms([floor for floor in each if floor.shape.area > LEAST_DECK], equations, panels)


def _diaphragm(anatomy: Known, floor: int, walls: dict[str, Ints]) -> Diaphragm:
    layout, outline = anatomy.layout, anatomy.outlines[floor]
    nodes = np.flatnonzero(layout.floor_of == floor)
    bodies = anatomy.meetings.body[nodes]
    on_walls = {name: nodes[marked(len(anatomy.xyz), own)[bodies]] for name, own in walls.items()}
    toppings = []
    for deck in outline.decks:
        if deck.thickness:
            of_topping = deck.thickness * deck_shape(deck, anatomy.origin).area
            toppings.append(Topping(deck.thickness, on_ribs=(deck.volume or 0.0) > RIBBED * of_topping))
    return Diaphragm(
        floor=floor,
        storey=layout.storeys[layout.level[floor]].name,
        nodes=nodes,
        shape=outline.shape,
        toppings=tuple(toppings),
        walls={name: own for name, own in on_walls.items() if len(own)},
    )


def _bodies_of_walls(anatomy: Known) -> dict[str, Ints]:
    """By the name of the wall, or else of the frame."""
    structure = anatomy.structure
    elements: list[tuple[str, Roles, Ints]] = [
        ("frame", anatomy.frame_roles, structure.frames.nodes),
        ("shell", anatomy.shell_roles, shell_corners(structure)),
    ]
    nodes: dict[str, list[Ints]] = defaultdict(list)
    for part, roles, corners in elements:
        names = wall_names(anatomy, part)
        for element in np.flatnonzero(roles == PIER).tolist():
            unnamed = structure.name_of(part, element) if part == "frame" else Note("a wall")
            nodes[names.get(element, unnamed)].append(corners[element])
    declared_first = dict.fromkeys([*(name for name in structure.groups if name in nodes), *nodes])
    return {name: anatomy.meetings.body[np.concatenate(nodes[name])] for name in declared_first}
