"""Directions on paper, where y runs down the page."""

from math import atan2, cos, degrees, hypot, radians, sin
from typing import Any

import numpy as np

from ..._types import Floats

Point = tuple[float, float]


def direction(start: Any, end: Any) -> Floats:
    """A unit vector."""
    across = end[0] - start[0]
    down = end[1] - start[1]
    return np.array([across, down]) / hypot(across, down)


def at_angle(angle: float) -> Floats:
    """The unit vector at some degrees clockwise from the foot of the page."""
    turn = radians(angle)
    return np.array([cos(turn), sin(turn)])


def left_of(forward: Floats) -> Floats:
    """Turned by a right angle. From a direction that reads along the page, that is up."""
    return forward[..., ::-1] * (1, -1)


def reading_angle(start: Any, end: Any) -> float:
    """Of a text along a line, so that it reads from the foot of the page or from its right."""
    angle = degrees(atan2(end[1] - start[1], end[0] - start[0]))
    upright = (angle + 91) % 180 - 91
    return round(upright, 1) + 0.0
