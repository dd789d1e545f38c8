"""The forces N, My and Mz of plane strains a + b·y + c·z, given as rows (a, b, c), and the planes of failure."""

from collections.abc import Sequence

import numpy as np

from ..._types import Floats
from ...codes.en1992.stress_strain import CRUSHING_STRAIN as CRUSH
from ...codes.en1992.stress_strain import PEAK_STRAIN as PEAK
from ...codes.en1992.stress_strain import concrete_stress, steel_stress
from ...materials.section import Ring

_ANGLES, _DEPTHS = 72, 40
_GAUSS_POINTS = (1 + np.sqrt(0.6) * np.array([-1, 0, 1])) / 2
_GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18


def strains_at(points: Floats, planes: Floats) -> Floats:
    """(..., points) for ``planes`` (..., 3). The first two columns of ``points`` are y and z."""
    return planes[..., :1] + planes[..., 1:] @ points[:, :2].T


def _resultants(fibres: Floats, stresses: Floats) -> Floats:
    y, z, area = fibres.T
    return stresses @ np.column_stack([area, area * z, -area * y])


def steel_forces(bars: Floats, planes: Floats, fyd: float) -> Floats:
    """``bars`` has rows (y, z, area)."""
    return _resultants(bars, steel_stress(strains_at(bars, planes), fyd))


def outline_forces(rings: Sequence[Ring], planes: Floats, fcd: float) -> Floats:
    """Of the concrete within ``rings``: outlines run anticlockwise, and holes clockwise.

    With u along the strain's gradient and v across it, the stress depends on u alone. Green's theorem then turns the
    integral over the area into one along the edges, which three Gauss points give exactly.
    """
    starts = np.vstack([np.array(ring) for ring in rings])
    stops = np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    angle = np.arctan2(planes[..., 2], planes[..., 1])
    cos, sin = np.cos(angle), np.sin(angle)
    along = np.stack([cos, sin], axis=-1)
    across = np.stack([-sin, cos], axis=-1)

    first_strain = strains_at(starts, planes)
    last_strain = strains_at(stops, planes)
    fractions, weights = _integration_points(first_strain, last_strain)
    first_u, last_u = along @ starts.T, along @ stops.T
    u = _between(first_u, last_u, fractions)
    v = _between(across @ starts.T, across @ stops.T, fractions)
    stress = concrete_stress(_between(first_strain, last_strain, fractions), fcd)

    strips = -stress * v * weights * (last_u - first_u)[..., None]
    N = strips.sum(axis=(-2, -1))
    first_moment_u = (strips * u).sum(axis=(-2, -1))
    first_moment_v = (strips * v / 2).sum(axis=(-2, -1))
    My = first_moment_u * sin + first_moment_v * cos
    Mz = first_moment_v * sin - first_moment_u * cos
    return np.stack([N, My, Mz], axis=-1)


def _between(first: Floats, last: Floats, fractions: Floats) -> Floats:
    return first[..., None] + fractions * (last - first)[..., None]


def _integration_points(first_strain: Floats, last_strain: Floats) -> tuple[Floats, Floats]:
    """Fractions of each edge, and their weights. They cover its parabolic stretch and its level one."""
    change = last_strain - first_strain
    change = np.where(np.abs(change) < 1e-15, 1e-15, change)
    at_zero = np.clip(-first_strain / change, 0, 1)
    at_peak = np.clip((-PEAK - first_strain) / change, 0, 1)
    more_compressed_end = np.where(change < 0, 1.0, 0.0)
    from_peak = np.stack([at_zero - at_peak, more_compressed_end - at_peak], axis=-1)[..., None]
    fractions = at_peak[..., None, None] + from_peak * _GAUSS_POINTS
    weights = np.abs(from_peak) * _GAUSS_WEIGHTS
    return fractions.reshape(*change.shape, -1), weights.reshape(*change.shape, -1)


def failure_planes(corners: Floats) -> Floats:
    """(angles, depths, 3). Each angle runs from even tension to even compression, EN 1992-1-1 figure 6.1."""
    steps = np.linspace(0, 1, _DEPTHS)[1:]
    # The neutral axis crosses the section, and then the plane turns about the point at the peak strain.
    compressed_share = steps**1.5
    far_strain = np.concatenate([CRUSH * (1 / compressed_share - 1), -PEAK * steps[5::6]])
    turning_strain = -PEAK - (CRUSH - PEAK) * (1 + far_strain / PEAK)
    near_strain = np.where(far_strain >= 0, -CRUSH, turning_strain)
    sizes = np.ptp(corners, axis=0)
    planes = []
    for angle in np.linspace(0, 2 * np.pi, _ANGLES, endpoint=False):
        # Even steps in the section's own proportions, or a thin wall would get few around its long axis.
        normal = np.array([np.cos(angle), np.sin(angle)]) / sizes
        heights = corners @ normal
        slope = (near_strain - far_strain) / np.ptp(heights)
        at_origin = near_strain - slope * heights.max()
        bent = np.column_stack([at_origin, np.outer(slope, normal)])
        planes.append(np.vstack([[1.0, 0, 0], bent, [-PEAK, 0, 0]]))
    return np.array(planes)
