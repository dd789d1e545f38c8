"""The stirrups of a cage: how long they are, and where they are drawn."""

from collections.abc import Iterator
from math import floor, pi

import numpy as np

from .....materials.detailing import Detailing
from ....basis.part import Line
from ..members.shapes import Shape

_HOOK = 10  # diameters


def hoop_length(shape: Shape, cage: Detailing) -> float:
    """Of one set: the outer stirrup and its ties, with their hooks."""
    b = shape.b - 2 * cage.cover - cage.hoop
    h = shape.h - 2 * cage.cover - cage.hoop
    along_y, along_z = cage.legs
    pieces = max(along_y + along_z - 3, 1)
    legs = pi * h if shape.round else along_y * b + along_z * h
    return legs + 2 * _HOOK * cage.hoop * pieces


def hoop_lines(shape: Shape, cage: Detailing) -> Iterator[Line]:
    to_axis = cage.cover + cage.hoop / 2
    y = shape.b / 2 - to_axis
    z = shape.h / 2 - to_axis
    if shape.round:
        angles = np.linspace(0, 2 * pi, 49)
        circle = z * np.column_stack([np.cos(angles), np.sin(angles)])
        yield circle.tolist()
        return

    bar_y, bar_z, diameters = np.array(cage.bars).T
    along_y, along_z = cage.legs
    outer = [(-y, -z), (y, -z), (y, z), (-y, z), (-y, -z)]
    lines = [outer]
    for at in _ties(bar_y, diameters, y, along_z, cage.hoop):
        lines.append([(at, -z), (at, z)])
    for at in _ties(bar_z, diameters, z, along_y, cage.hoop):
        lines.append([(-y, at), (y, at)])
    for line in lines:
        yield np.add(line, shape.centre).tolist()


def _ties(places: np.ndarray, diameters: np.ndarray, half: float, legs: float, hoop: float) -> Iterator[float]:
    """Each goes beside the bar that is nearest its even place."""
    for even in np.linspace(-half, half, max(floor(legs), 2))[1:-1]:
        bar = np.abs(places - even).argmin()
        yield places[bar] + (diameters[bar] + hoop) / 2
