"""Flexible diaphragm links: a bay of slab as two diagonals and four edge bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from .._arrays import floats, ints
from .._checks import instance, positive
from .._types import Floats, Ints
from ..errors import InputError
from ..materials.material import Material
from .base import ALL, Kind, Sample

# Corners joined by each bar: the edges in order, then the diagonals.
_FROM, _TO = np.array([0, 1, 2, 3, 0, 1]), np.array([1, 2, 3, 0, 2, 3])


class Panel(NamedTuple):
    """Without a thickness it is rigid, and so a constraint rather than an element."""

    nodes: tuple[int, ...]  # in order around the bay
    thickness: float | None
    material: Material | None


@dataclass(frozen=True, eq=False)
class Panels(Kind):
    """The diagonals give a rectangular bay the slab's shear stiffness, and the edge bars its direct stiffness.

    Past an aspect ratio of about 1.6 the diagonals alone are too stiff along the bay, and those edge bars vanish.
    """

    key, noun, heading, Record = "panels", "diaphragm link", "Diaphragm links", Panel

    corners: Floats  # (n, 4, 3)
    Et: Floats
    Gt: Floats

    @staticmethod
    def checked(owner: str, record: Panel, points: Floats) -> Panel:
        nodes = record.nodes
        if len(nodes) != 4:
            raise InputError(f"{owner} has {len(nodes)} nodes; give the four corners of a bay.")
        edges = np.roll(points, -1, axis=0) - points
        turns = np.cross(edges, np.roll(edges, -1, axis=0))
        if (turns @ turns[0]).min() <= 0:
            raise InputError(f"{owner}: nodes {nodes} do not go around a convex bay; list the corners in order.")
        if record.thickness is None and record.material is None:
            return Panel(nodes, None, None)
        thickness = positive(f"{owner}: thickness", record.thickness)
        return Panel(nodes, thickness, instance(f"{owner}: material", record.material, Material))

    @classmethod
    def of(cls, records: Sequence[Panel], coordinates: Floats) -> Self:
        flexible = [(p.nodes, p.thickness, p.material) for p in records if p.thickness and p.material]
        nodes = ints((nodes for nodes, _, _ in flexible), 4)
        Et, Gt = floats(((t * material.E, t * material.G) for _, t, material in flexible), 2).T
        return cls(nodes, coordinates[nodes], Et, Gt)

    @staticmethod
    def samples() -> dict[str, Sample]:
        bay = [(0, 0, 0), (2, 0.28, 0), (1.8, 2.1, 0), (-0.3, 1.54, 0)]
        return {"panel": Sample(bay, Panel((0, 1, 2, 3), 0.1, Material(3e4, 0.25)), 5)}

    def stiffness(self, which: slice | Ints = ALL) -> Floats:
        corners = self.corners[which]
        bars = corners[:, _TO] - corners[:, _FROM]
        lengths = np.linalg.norm(bars, axis=2)
        springs = _springs(bars, lengths, self.Et[which, None], self.Gt[which, None])
        stretch = _stretch(bars / lengths[:, :, None])
        return stretch.mT @ (springs[:, :, None] * stretch)


def _springs(bars: Floats, lengths: Floats, Et: Floats, Gt: Floats) -> Floats:
    """(n, 6): the stiffness of each bar."""
    edges, diagonals = lengths[:, :4], lengths[:, 4:]
    opposite_edges = np.roll(edges, 2, axis=1)
    along = (edges + opposite_edges) / 2
    across = np.roll(along, 1, axis=1)
    aspect = along / across
    # The confined modulus that leaves Et in uniaxial stress, given the diagonals' lateral coupling Gt.
    confined = (Et + np.hypot(Et, 2 * Gt)) / 2
    left_to_edges = np.maximum(confined - Gt * aspect**2, 0)

    normal = np.cross(bars[:, 4], bars[:, 5])
    twice_area = np.linalg.norm(normal, axis=1, keepdims=True)
    return np.hstack([left_to_edges / (2 * aspect), Gt * diagonals**2 / twice_area])


def _stretch(directions: Floats) -> Floats:
    """(n, 6 bars, 24 DOFs)."""
    bar = np.arange(6)
    by_corner = np.zeros((len(directions), 6, 4, 6))
    by_corner[:, bar, _TO, :3] = directions
    by_corner[:, bar, _FROM, :3] = -directions
    return by_corner.reshape(-1, 6, 24)
