"""Reading a failure surface, which is an array (angles, depths, 3) of the compression, My and Mz.

At one compression, each angle gives a point of a closed contour in My and Mz. The contour turns anticlockwise.
"""

import math

from ..._jit import jit
from ..._types import Floats, Ints


@jit
def _point(surfaces: Floats, section: int, angle: int, compression: float, near: float) -> tuple[float, float, float]:
    """My and Mz of one angle at a compression, and the fractional index of its depth.

    The search starts ``near`` the depth of the last reading, which is seldom more than a step away.
    """
    last = surfaces.shape[2] - 2
    low = min(int(near), last)
    while low > 0 and surfaces[section, angle, low, 0] > compression:
        low -= 1
    while low < last and surfaces[section, angle, low + 1, 0] <= compression:
        low += 1

    below = surfaces[section, angle, low, 0]
    above = surfaces[section, angle, low + 1, 0]
    share = (compression - below) / max(above - below, 1e-12)
    share = min(max(share, 0.0), 1.0)
    My = _between(surfaces[section, angle, low, 1], surfaces[section, angle, low + 1, 1], share)
    Mz = _between(surfaces[section, angle, low, 2], surfaces[section, angle, low + 1, 2], share)
    return My, Mz, low + share


@jit
def _between(first: float, second: float, share: float) -> float:
    return first + share * (second - first)


@jit
def _surrounds_origin(surfaces: Floats, compression: float) -> bool:
    angles = surfaces.shape[1]
    turned = 0.0
    last_My, last_Mz, depth = _point(surfaces, 0, angles - 1, compression, 0.0)
    for angle in range(angles):
        My, Mz, depth = _point(surfaces, 0, angle, compression, depth)
        turned += math.atan2(last_My * Mz - last_Mz * My, last_My * My + last_Mz * Mz)
        last_My, last_Mz = My, Mz
    return turned > math.pi


@jit
def centred_limit(surfaces: Floats, extreme: float) -> float:
    """The compression, from zero to ``extreme``, up to which the first section needs no moment to help it."""
    holds, fails = 0.0, extreme
    for _ in range(16):
        middle = (holds + fails) / 2
        if _surrounds_origin(surfaces, middle):
            holds = middle
        else:
            fails = middle
    return holds


@jit
def read_contours(
    surfaces: Floats, limits: Floats, sizes: Floats, which: Ints, N: Floats, My: Floats, Mz: Floats, found: Floats
) -> None:
    """For each row of forces, where the ray of its moment meets the contour of surface ``which``.

    ``found`` starts as zeros, and gets MRd. If it has four columns, the others get the fractional index of the angle,
    and the depths at the two angles either side.
    """
    count = surfaces.shape[1]
    depth = 0.0
    for row in range(len(which)):
        section = which[row]
        compression = -N[row]
        size = math.sqrt(My[row] ** 2 + Mz[row] ** 2)
        if not limits[section, 0] <= compression <= limits[section, 1] or not math.isfinite(size):
            continue
        cos, sin = (My[row] / size, Mz[row] / size) if size > 0 else (1.0, 0.0)

        # Start from the neutral axis that a round section would have, and walk until the ray is passed.
        guess = math.atan2(-cos * sizes[section, 0], sin * sizes[section, 1])
        angle = _wrapped(math.floor(guess / (2 * math.pi) * count + 0.5), count)
        at_My, at_Mz, depth = _point(surfaces, section, angle, compression, depth)
        aside = at_Mz * cos - at_My * sin
        step = 1 if aside <= 0 else -1
        for _ in range(count):
            following = _wrapped(angle + step, count)
            next_My, next_Mz, next_depth = _point(surfaces, section, following, compression, depth)
            next_aside = next_Mz * cos - next_My * sin
            if (next_aside > 0) != (aside > 0):
                break
            angle, at_My, at_Mz, depth, aside = following, next_My, next_Mz, next_depth, next_aside
        else:
            continue

        share = aside / (aside - next_aside)
        reach = _between(at_My, next_My, share) * cos + _between(at_Mz, next_Mz, share) * sin
        found[row, 0] = max(reach, 0.0)
        if found.shape[1] == 1:
            continue
        if step == -1:
            angle, share, depth, next_depth = following, 1 - share, next_depth, depth
        found[row, 1] = angle + share * (1 - 1e-12)
        found[row, 2] = depth
        found[row, 3] = next_depth


@jit
def _wrapped(angle: int, count: int) -> int:
    """Quicker than the remainder of a division."""
    if angle < 0:
        return angle + count
    return angle - count if angle >= count else angle
