"""Where the vertical bars of a strip go."""

from __future__ import annotations

from functools import lru_cache
from math import ceil

import numpy as np

from ....._types import Floats
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.walls import MOST_VERTICAL
from .....fem.anatomy.walls.strips import Strip
from ...plates import Bars
from ..bars import Boundary, Cage, bar_grid
from ..check.detailing import highest_ratio, room_for_lap


@lru_cache(maxsize=1024)
def laid_out(
    length: float,
    thickness: float,
    zones: tuple[float, float],
    ends: Bars,
    web: Bars,
    cover: float,
    wrap: float,
    held: float,
) -> Cage:
    """``ends`` in ``zones`` at least so long, and ``web`` between. A zone of zero has the web's bars.

    ``wrap`` is the diameter of the horizontal bars and the hoops, which are still to be chosen, and ``held`` the most
    that the bars in an end face may be apart.
    """
    inset = cover + wrap + ends.diameter / 2
    half = max(length / 2 - inset, 1e-3)
    width = max(thickness - 2 * inset, 1e-3)
    rows = _steps(width, held) + 1
    in_end_face = np.linspace(-width / 2, width / 2, rows)[1:-1]
    runs, between = _stations(half, zones, ends.spacing, web.spacing)
    stand_in = Bars(wrap, web.spacing)

    web_offset = (width + ends.diameter - web.diameter) / 2
    bars = [bar_grid([-web_offset, web_offset], between, web.diameter)]
    boundaries = []
    for sides, stations in runs.items():
        tips = [half if side else -half for side in sides]
        bars.append(bar_grid([-width / 2, width / 2], stations, ends.diameter))
        bars.append(bar_grid(in_end_face, tips, ends.diameter))
        zone = float(abs(stations[-1] - stations[0]))
        boundaries.append(Boundary(sides, zone, width, ends.diameter, len(stations), rows, stand_in))
    return Cage(np.vstack(bars), web if len(between) else ends, stand_in, tuple(boundaries), cover)


@lru_cache(maxsize=1024)
def is_crowded(cage: Cage, length: float, thickness: float) -> bool:
    """Whether it has too much steel, or no room for its bars and their laps."""
    strip = Strip(np.zeros(2), np.array([1.0, 0.0]), length, thickness, length)
    if highest_ratio(strip, cage) > MOST_VERTICAL:
        return True
    is_narrow = any(end.width < end.diameter + clear_gap(end.diameter) for end in cage.ends)
    return is_narrow or any(end.pitches[0] < room_for_lap(end.diameter) for end in cage.ends)


def _steps(distance: float, widest: float) -> int:
    return ceil(distance / widest - 1e-6)


def _stations(
    half: float, zones: tuple[float, float], end_spacing: float, web_spacing: float
) -> tuple[dict[tuple[int, ...], Floats], Floats]:
    """Along the strip: those of each boundary element, by the sides that it covers, and those of the web."""
    at_start = _steps(zones[0], end_spacing)
    at_end = _steps(zones[1], end_spacing)
    first = at_start * end_spacing - half
    last = half - at_end * end_spacing
    if last - first < end_spacing - 1e-9:
        return {(0, 1): _evenly(-half, half, end_spacing)}, np.zeros(0)

    runs: dict[tuple[int, ...], Floats] = {}
    between = _evenly(first, last, web_spacing)
    if at_start:
        runs[(0,)] = end_spacing * np.arange(at_start + 1) - half
        between = between[1:]
    if at_end:
        runs[(1,)] = half - end_spacing * np.arange(at_end + 1)
        between = between[:-1]
    return runs, between


def _evenly(first: float, last: float, widest: float) -> Floats:
    return np.linspace(first, last, _steps(last - first, widest) + 1)
