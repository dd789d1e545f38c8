"""Points in space, and which of them lie on a line between two others."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, product
from math import dist, floor

import numpy as np
from scipy.spatial import KDTree

from ....._types import Floats, Ints
from .....fem.data import Numbers
from ..rows import refuse

Edge = tuple[int, int]

MOST_POINTS = 200_000
_BATCH = 500  # lines that are searched at a time, which bounds the memory
_PARALLEL = 1e-4  # the square of a sine


def edge(a: int, b: int) -> Edge:
    return (a, b) if a < b else (b, a)


class Space:
    """Points closer than ``tolerance`` are one, unless they were added apart."""

    def __init__(self, tolerance: float) -> None:
        self.tolerance, self.points = tolerance, list[Numbers]()
        self._boxes: dict[tuple[int, ...], list[int]] = defaultdict(list)
        self._box = 97 * tolerance

    def make_room(self, count: float, line: int, what: str) -> None:
        if len(self.points) + count > MOST_POINTS:
            refuse(line, f"{what} takes the model past the limit of {MOST_POINTS} joints. Check its size and its mesh.")

    def add(self, point: Sequence[float]) -> int:
        self._boxes[tuple(floor(value / self._box + 0.5) for value in point)].append(len(self.points))
        self.points.append(tuple(point))
        return len(self.points) - 1

    def at(self, point: Sequence[float]) -> int:
        near = ({floor((v + side) / self._box + 0.5) for side in (-self.tolerance, self.tolerance)} for v in point)
        for box in product(*near):
            for known in self._boxes.get(box, ()):
                if dist(self.points[known], point) < self.tolerance:
                    return known
        return self.add(point)

    def between(self, a: int, b: int, fraction: float) -> list[float]:
        return [p + fraction * (q - p) for p, q in zip(self.points[a], self.points[b], strict=True)]

    def distance(self, a: int, b: int) -> float:
        return dist(self.points[a], self.points[b])

    def array(self) -> Floats:
        return np.reshape(self.points, (-1, 3))

    def _near(self, targets: Floats, centres: Floats, radii: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Pairs of a centre and a target within its radius."""
        tree = KDTree(targets)
        for start in range(0, len(centres), _BATCH):
            batch = slice(start, start + _BATCH)
            found = tree.query_ball_point(centres[batch], radii[batch] + self.tolerance)
            yield start + np.repeat(range(len(found)), list(map(len, found))), np.fromiter(chain(*found), np.intp)

    def _lines(self, lines: Sequence[Edge]) -> tuple[Floats, Floats, Floats]:
        ends = self.array()[np.array(lines)]
        return ends[:, 0], ends[:, 1] - ends[:, 0], np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)

    def chains(self, lines: Sequence[Edge]) -> "Chains":
        found, xyz = Chains({line: [line[0]] for line in lines}), self.array()
        if lines:
            start, chord, length = self._lines(lines)
            for line, point in self._near(xyz, start + chord / 2, length / 2):
                arm, way = xyz[point] - start[line], chord[line] / length[line, None]
                along = np.sum(arm * way, axis=1)
                on = np.linalg.norm(arm - along[:, None] * way, axis=1) < self.tolerance
                on &= (along > self.tolerance) & (along < length[line] - self.tolerance)
                for _, number, inner in sorted(
                    zip(along[on].tolist(), line[on].tolist(), point[on].tolist(), strict=True)
                ):
                    own = found[lines[number]]
                    own += [inner] * (self.distance(own[-1], inner) >= self.tolerance)
        for (_, end), points in found.items():
            points.append(end)
        return found

    def add_crossings(self, lines: Sequence[Edge]) -> None:
        if not lines:
            return
        start, chord, length = self._lines(lines)
        way = chord / length[:, None]
        middles = start + chord / 2
        gap = self.tolerance
        for a, b in self._near(middles, middles, length):  # The longer of two finds the shorter.
            normal = np.cross(way[a], way[b])
            square = np.sum(normal**2, axis=1)
            out_of_plane = np.sum((start[b] - start[a]) * normal, axis=1)
            meet = (square > _PARALLEL) & (out_of_plane**2 < gap**2 * square)
            a = a[meet]
            b = b[meet]
            normal = normal[meet] / square[meet, None]

            apart = start[b] - start[a]
            along_a = np.sum(np.cross(apart, way[b]) * normal, axis=1)
            along_b = np.sum(np.cross(apart, way[a]) * normal, axis=1)
            within_a = (along_a > gap) & (along_a < length[a] - gap)
            within_b = (along_b > gap) & (along_b < length[b] - gap)
            crossings = start[a] + along_a[:, None] * way[a]
            for point in crossings[within_a & within_b].tolist():
                self.at(point)


class Chains(dict[Edge, list[int]]):
    """The points on each line, in order."""

    def along(self, a: int, b: int) -> list[int]:
        return self[a, b] if a < b else self[b, a][::-1]

    def ring(self, corners: Sequence[int]) -> list[int]:
        return [
            point for n in range(len(corners)) for point in self.along(corners[n], corners[n + 1 - len(corners)])[:-1]
        ]
