"""The cells of areas as shells."""

from math import atan2, degrees
from operator import mul
from typing import Any

import numpy as np
import shapely

from .....elements.shell.geometry import mean_planes
from .....fem.data import Deck
from ..objects import Plate
from ..rows import blaming
from .nodes import Nodes
from .sheets import Sheet


def add_shells(sheet: Sheet, plate: Plate, nodes: Nodes) -> None:
    area = sheet.area
    factors = list(map(mul, plate.modifiers, area.modifiers))[:8]
    options: dict[str, Any] = {
        "membrane": plate.membrane,
        "bending": plate.bending,
        "thick": plate.thick,
        "mass": 0,
        "ribs": plate.ribs,
    }
    with blaming(area.line, f"area {area.label}"):
        in_plane = factors[:3]
        in_bending = factors[3:8] if plate.thick else factors[3:6]
        same_in_plane = len(set(in_plane)) == 1
        same_in_bending = not plate.bending or len(set(in_bending)) == 1
        isotropic = same_in_plane and same_in_bending
        if isotropic and plate.ribs is None:
            options |= {"membrane": plate.membrane * factors[0], "bending": plate.bending * factors[3]}
        else:
            square = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) @ sheet.axes[:2]
            default_axes = mean_planes(square[None], np.array([False])).axes[0]
            x, y, _ = default_axes @ sheet.axes[0]
            options |= {"modifiers": factors, "angle": degrees(atan2(y, x))}
        for cell in sheet.cells:
            corners = [nodes[point] for point in cell]
            shell = nodes.model.add_shell(corners, plate.thickness, plate.material, **options)
            sheet.shells.append(shell)


def add_decks(sheet: Sheet, plate: Plate, nodes: Nodes) -> None:
    """A level membrane stands for a slab, which a design must know of."""
    if plate.bending or abs(sheet.axes[2, 2]) < 1 - 1e-9 or not sheet.faces:
        return
    solid = plate.mass / plate.material.density if plate.material.density else plate.thickness
    xyz = nodes.space.points
    if len(sheet.faces) == 1:
        rings = tuple(tuple(xyz[point][:2] for point in ring) for ring in sheet.faces[0].rings)
        parts = [(rings, sheet.shape.area)]
    else:
        parts = [
            (tuple(_in_plan(sheet, ring) for ring in shapely.get_rings(p)), p.area)
            for p in shapely.get_parts(sheet.shape)
        ]
    z = float(sheet.origin[2])
    decks = [Deck(z, rings, plate.thickness, solid * area, plate.material) for rings, area in parts if area]
    nodes.model._data.decks += decks


def _in_plan(sheet: Sheet, ring: shapely.LinearRing) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(sheet.lifted(point)[:2]) for point in ring.coords[:-1])
