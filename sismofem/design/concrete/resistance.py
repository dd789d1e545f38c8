"""The section engine: what sections of any outline resist in bending with axial force, EN 1992-1-1 6.1.

Tension is positive. A positive My pulls on the +z side, and a positive Mz on the −y side. The failure surface is
convex and is read along its chords, so a resistance lies inside the exact one, by well under 1 %.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._types import Floats, Ints
from ...codes.en1992.member_rules import MOMENT_FORMULA as MOMENT_FORMULA
from ...codes.en1992.stress_strain import CRUSHING_STRAIN, steel_stress
from ...materials.section import Ring
from ...solvers.algebra.two_cores import two_cores
from ..basis.settings import Settings, bar_area
from .strain_planes import failure_planes, outline_forces, steel_forces, strains_at

_REACH = 0.999  # of the axial resistances, where the surface still has some width
_WORTH_A_THREAD = 50_000  # readings
Rings = tuple[Ring, ...]


def rings_of(shape: shapely.Geometry) -> Rings:
    """Of a polygon, or of several: outlines anticlockwise and holes clockwise."""
    rings = []
    for polygon in shapely.get_parts(shape):
        oriented = shapely.geometry.polygon.orient(polygon)
        for ring in (oriented.exterior, *oriented.interiors):
            rings.append(_as_tuples(ring.coords[:-1]))
    return tuple(rings)


def _as_tuples(rows: Any) -> Any:
    """Rounded, so that sections that are alike share one surface."""
    return tuple(map(tuple, (np.round(rows, 7) + 0.0).tolist()))


class CrossSection(NamedTuple):
    """Coordinates (y, z) are from the point at which N acts. A thin section should lie along y or along z."""

    rings: Rings
    bars: Sequence[Sequence[float]]  # tuples of y, z and diameter
    grade: Settings

    @classmethod
    def of(cls, shape: shapely.Geometry, bars: Iterable[Sequence[float]], grade: Settings) -> CrossSection:
        return cls(rings_of(shape), _as_tuples(list(bars)), grade)


class Surface(NamedTuple):
    forces: Floats  # (angles, depths, 3): N, My and Mz at failure
    planes: Floats  # the strains that give them, for a section scaled to sizes of one
    sizes: Floats  # along y and z
    bars: Floats  # rows of y, z and area
    fyd: float


@lru_cache(maxsize=256)
def _unit_concrete(rings: Rings) -> tuple[Floats, Floats]:
    planes = failure_planes(np.vstack(rings))
    return planes, outline_forces(rings, planes, 1.0)


@lru_cache(maxsize=256)
def _scaled(rings: Rings) -> tuple[Floats, Rings]:
    """All rectangles become one square, whose concrete is integrated once."""
    sizes = np.ptp(np.vstack(rings), axis=0)
    return sizes, tuple(_as_tuples(np.array(ring) / sizes) for ring in rings)


def failure_surface(rings: Rings, bars: Floats, fcd: float, fyd: float) -> Surface:
    """``bars`` has rows of y, z and area."""
    sizes, unit_rings = _scaled(rings)
    b, h = sizes
    planes, concrete = _unit_concrete(unit_rings)
    steel = steel_forces(bars / [b, h, 1], planes, fyd)
    forces = (concrete * b * h * fcd + steel) * [1, h, b]
    return Surface(forces, planes, sizes, bars, fyd)


@lru_cache(maxsize=512)
def _prepared(rings: Rings, bars: Any, fcd: float, fyd: float) -> tuple[Surface, tuple[float, float]]:
    """The surface with compression in place of N, and the least and the most centred compression."""
    from .contours import centred_limit

    steel = np.array(bars, dtype=float)
    steel[:, 2] = bar_area(steel[:, 2])
    surface = failure_surface(rings, steel, fcd, fyd)
    curves = surface.forces
    squash = -curves[0, -1, 0]
    curves[..., 0] = np.minimum(np.maximum.accumulate(-curves[..., 0], axis=1), squash)
    least = centred_limit(curves[None], _REACH * curves[0, 0, 0])
    most = centred_limit(curves[None], _REACH * squash)
    return surface, (least, most)


class Resistances:
    """Methods take the index of a section, and whether the situation is seismic. All their arguments broadcast.

    Where N alone is too much, MRd is zero. So check |N| against ``axial``, and the moment only where MRd > 0: then no
    utilisation is infinite.
    """

    def __init__(self, sections: Sequence[CrossSection]) -> None:
        distinct: dict[tuple[Any, ...], int] = {}
        index = []
        for rings, bars, grade in sections:
            for fcd, fyd in _strengths(grade):
                index.append(distinct.setdefault((rings, bars, fcd, fyd), len(distinct)))
        self._index: Ints = np.array(index, dtype=np.intp)
        prepared = [_prepared(*key) for key in distinct]
        self._surfaces = [surface for surface, _ in prepared]
        self._limits = np.array([limits for _, limits in prepared])
        self._sizes = np.array([surface.sizes for surface in self._surfaces])

    @cached_property
    def _curves(self) -> Floats:
        return np.array([surface.forces for surface in self._surfaces])

    def _which(self, section: Any, seismic: Any) -> Ints:
        return self._index[2 * np.asarray(section) + seismic]

    def _read(self, which: Any, N: Any, My: Any, Mz: Any, columns: int) -> Floats:
        """(..., columns), as ``read_contours`` gives them."""
        from .contours import read_contours

        shape = np.broadcast_shapes(*map(np.shape, (which, N, My, Mz)))
        N, My, Mz = (_flat(force, shape, float) for force in (N, My, Mz))
        found = np.zeros((*shape, columns))
        rows = found.reshape(-1, columns)
        sections = self._curves, self._limits, self._sizes
        by_row = _flat(which, shape, np.intp), N, My, Mz, rows
        if len(rows) < _WORTH_A_THREAD:
            read_contours(*sections, *by_row)
            return found

        def read_half(half: int) -> None:
            read_contours(*sections, *(np.array_split(values, 2)[half] for values in by_row))

        with two_cores(worthwhile=True) as both:
            both(read_half)
        return found

    def axial(self, section: Any, seismic: Any, N: Any) -> Floats:
        """The resistance to a centred force on the side of ``N``, without sign."""
        limits = self._limits[self._which(section, seismic)]
        return np.where(N > 0, -limits[..., 0], limits[..., 1])

    def moment(self, section: Any, seismic: Any, N: Any, My: Any, Mz: Any) -> Floats:
        """MRd: the size of the largest moment in the direction of (My, Mz) that can act with ``N``."""
        return self._read(self._which(section, seismic), N, My, Mz, columns=1)[..., 0]

    def strongest(self, section: Any, low: Any, high: Any, My: float, Mz: float) -> Floats:
        """The largest seismic MRd about one axis, in either sense, for any N from ``low`` to ``high``."""
        found = []
        for moment in ((My, Mz), (-My, -Mz)):
            balanced = self._balanced(*moment)
            nearest = np.clip(balanced[section], low, high)
            found.append(self.moment(section, True, nearest, *moment))
        return np.maximum(*found)

    def _balanced(self, My: float, Mz: float) -> Floats:
        """By section: the N at which its seismic MRd in that direction is largest."""
        every = np.arange(len(self._index) // 2)
        squash = self.axial(every, True, -1.0)
        levels = -np.outer(squash, np.linspace(0, 0.7, 36))
        moments = self.moment(every[:, None], True, levels, My, Mz)
        return levels[every, moments.argmax(axis=1)]

    def working(self, section: Any, seismic: Any, N: Any, My: Any, Mz: Any) -> dict[str, Floats]:
        """The terms of ``MOMENT_FORMULA``: the state of the section as it reaches ``moment``."""
        which, N, My, Mz = np.broadcast_arrays(self._which(section, seismic), N, My, Mz)
        found = self._read(which, N, My, Mz, columns=4)
        direction = np.arctan2(Mz, np.where((My == 0) & (Mz == 0), 1.0, My))
        state = np.zeros((5, *which.shape))
        for index in np.unique(which):
            rows = which == index
            state[:, rows] = _state_of_bars(self._surfaces[index], found[rows], direction[rows])

        depth, pull, pull_moment, thrust, thrust_moment = state
        concrete = pull - thrust - N
        concrete_moment = found[..., 0] - pull_moment - thrust_moment
        return {
            "x": depth,
            "Fc": concrete,
            "zc": _arm(concrete_moment, concrete),
            "Fs1": pull,
            "zs1": _arm(pull_moment, pull),
            "Fs2": thrust,
            "zs2": _arm(thrust_moment, thrust),
        }


@lru_cache(maxsize=256)
def _strengths(grade: Settings) -> list[tuple[float, float]]:
    return [(float(grade.fcd(seismic)), float(grade.fyd(seismic))) for seismic in (False, True)]


def _flat(values: Any, shape: tuple[int, ...], kind: type) -> Any:
    """In the one layout that the kernel is compiled for."""
    whole = values if np.shape(values) == shape else np.broadcast_to(values, shape)
    flat: Any = np.require(whole, kind, ["C", "W"])
    return flat.ravel()


def _arm(moment: Floats, force: Floats) -> Floats:
    return np.divide(moment, force, out=np.zeros_like(moment), where=np.abs(force) > 1e-9)


def _state_of_bars(surface: Surface, found: Floats, direction: Floats) -> Floats:
    """(5, rows): the compressed depth, then the force and the moment of the bars in tension and of the others.

    A reading lies between four points of the surface, and has their mean state with the same weights.
    """
    planes, weights = _planes_round(surface, found)
    forces = steel_stress(strains_at(surface.bars, planes), surface.fyd) * surface.bars[:, 2]
    pulls = np.maximum(forces, 0)
    thrusts = np.maximum(-forces, 0)

    y, z, _ = surface.bars.T
    arms = np.outer(np.cos(direction), z) - np.outer(np.sin(direction), y)
    arms = arms[:, None]
    at_points = [
        _compressed_depth(surface, planes),
        np.sum(pulls, axis=-1),
        np.sum(pulls * arms, axis=-1),
        np.sum(thrusts, axis=-1),
        -np.sum(thrusts * arms, axis=-1),
    ]
    return np.sum(at_points * weights, axis=-1)


def _planes_round(surface: Surface, found: Floats) -> tuple[Floats, Floats]:
    """The planes of strain (rows, 4, 3) of the points round each reading, and their weights (rows, 4)."""
    angles, depths, _ = surface.planes.shape
    exact_angle = found[:, 1:2]
    exact_depths = found[:, 2:]
    angle = exact_angle.astype(np.intp)
    depth = np.minimum(exact_depths.astype(np.intp), depths - 2)

    turned = exact_angle - angle
    deepened = exact_depths - depth
    by_angle = np.hstack([1 - turned, turned])
    weights = np.hstack([by_angle * (1 - deepened), by_angle * deepened])

    at_angles = (angle + np.array([0, 1, 0, 1])) % angles
    at_depths = np.hstack([depth, depth + 1])
    return surface.planes[at_angles, at_depths] / [1, *surface.sizes], weights


def _compressed_depth(surface: Surface, planes: Floats) -> Floats:
    curvature = np.hypot(planes[..., 1], planes[..., 2])
    depth = CRUSHING_STRAIN / np.maximum(curvature, 1e-12)
    is_all_pulled = planes[..., 0] >= 1
    return np.where(is_all_pulled, 0, np.minimum(depth, surface.sizes.max()))
