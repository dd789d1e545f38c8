"""Reading a failure surface, which is an array (angles, depths, 3) of the compression, My and Mz.

At one compression, each angle gives a point of a closed contour in My and Mz. The contour turns anticlockwise.
"""

import math

from ..._jit import jit
from ..._types import Floats, Ints


@jit
def _point(curve: Floats, compression: float) -> tuple[float, float, float]:
    """My and Mz of one angle at a compression, and the fractional index of its depth."""
    low, high = 0, len(curve) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if curve[middle, 0] <= compression:
            low = middle
        else:
            high = middle
    share = (compression - curve[low, 0]) / max(curve[high, 0] - curve[low, 0], 1e-12)
    share = min(max(share, 0.0), 1.0)
    My = curve[low, 1] + share * (curve[high, 1] - curve[low, 1])
    Mz = curve[low, 2] + share * (curve[high, 2] - curve[low, 2])
    return My, Mz, low + share


@jit
def _surrounds_origin(surface: Floats, compression: float) -> bool:
    turned = 0.0
    last_My, last_Mz, _ = _point(surface[-1], compression)
    for angle in range(len(surface)):
        My, Mz, _ = _point(surface[angle], compression)
        turned += math.atan2(last_My * Mz - last_Mz * My, last_My * My + last_Mz * Mz)
        last_My, last_Mz = My, Mz
    return turned > math.pi


@jit
def centred_limit(surface: Floats, extreme: float) -> float:
    """The compression, from zero towards ``extreme``, up to which a section needs no moment to help it."""
    holds, fails = 0.0, extreme
    for _ in range(16):
        middle = (holds + fails) / 2
        if _surrounds_origin(surface, middle):
            holds = middle
        else:
            fails = middle
    return holds


@jit
def read_contours(surfaces: Floats, limits: Floats, sizes: Floats, which: Ints, forces: Floats, found: Floats) -> None:
    """For each row (N, My, Mz) of ``forces``, where the ray of its moment meets the contour of surface ``which``.

    Each row of ``found``, zero on entry, gets MRd, the fractional index of the angle, and the depths at the two angles
    either side. A kernel that made that array itself would take longer to load.
    """
    count = surfaces.shape[1]
    for row in range(len(which)):
        section = which[row]
        compression, My, Mz = -forces[row, 0], forces[row, 1], forces[row, 2]
        if not limits[section, 0] <= compression <= limits[section, 1] or not math.isfinite(My + Mz):
            continue
        size = math.hypot(My, Mz)
        cos, sin = (My / size, Mz / size) if size > 0 else (1.0, 0.0)
        # Start from the neutral axis that a round section would have, and walk until the ray is passed.
        guess = math.atan2(-cos * sizes[section, 0], sin * sizes[section, 1])
        angle = round(guess / (2 * math.pi) * count) % count
        at_My, at_Mz, depth = _point(surfaces[section, angle], compression)
        aside = at_Mz * cos - at_My * sin
        step = 1 if aside <= 0 else -1
        for _ in range(count):
            following = (angle + step) % count
            next_My, next_Mz, next_depth = _point(surfaces[section, following], compression)
            next_aside = next_Mz * cos - next_My * sin
            if (next_aside > 0) != (aside > 0):
                share = aside / (aside - next_aside)
                reach = (at_My + share * (next_My - at_My)) * cos + (at_Mz + share * (next_Mz - at_Mz)) * sin
                found[row, 0] = max(reach, 0.0)
                if step == 1:
                    found[row, 1], found[row, 2], found[row, 3] = angle + share * (1 - 1e-12), depth, next_depth
                else:
                    found[row, 1], found[row, 2], found[row, 3] = (
                        following + (1 - share) * (1 - 1e-12),
                        next_depth,
                        depth,
                    )
                break
            angle, at_My, at_Mz, depth, aside = following, next_My, next_Mz, next_depth, next_aside
