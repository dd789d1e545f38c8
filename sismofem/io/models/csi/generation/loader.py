"""Loads put on the model, and the weight that each case leaves at each point, from which mass is made."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .....fem.data import LineLoad
from .bars import Bar
from .nodes import Nodes
from .sheets import Sheet

Vector = Sequence[float]
Case = str | int

# Mass is placed like weight, in cases of its own that load nothing.
OWN_MASS, ADDED_MASS = 0, 1
_SHORTEST = 1e-9


class Loader:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes, self._model = nodes, nodes.model
        self.weights: dict[Case, dict[int, float]] = defaultdict(lambda: defaultdict(float))

    def on_point(self, case: Case, point: int, values: Vector) -> None:
        self.weights[case][point] -= values[2]
        if isinstance(case, str) and any(values):
            self._model.add_node_load(case, self._nodes[point], *values)

    def at(self, case: Case, bar: Bar, fraction: float, values: Vector) -> None:
        """Forces, and maybe moments, at a fraction of a member."""
        self._lump(case, bar.lumps, fraction, -values[2])
        if isinstance(case, str):
            n, share = _piece(bar.marks, fraction)
            self._model.add_point_load(case, bar.frames[n], share, *values)

    def along(self, case: Case, bar: Bar, span: Vector, first: Vector, last: Vector) -> None:
        """A trapezoid between two fractions."""
        start, end = span
        marks = bar.marks
        first_piece = _piece(marks, start)[0]
        last_piece = _piece(marks, end)[0]
        for n in range(first_piece, last_piece + 1):
            a = max(start, marks[n])
            b = min(end, marks[n + 1])
            if b - a < _SHORTEST:
                continue
            s = (a - start) / (end - start)
            t = (b - start) / (end - start)
            wx, wy, wz = ((p + s * (q - p), p + t * (q - p)) for p, q in zip(first, last, strict=True))
            centroids = (2 * a + b) / 3, (a + 2 * b) / 3  # of the trapezoid's two triangles
            for intensity, centroid in zip(wz, centroids, strict=True):
                weight = -intensity * (b - a) * bar.length / 2
                self._lump(case, bar.lumps, centroid, weight)
            if isinstance(case, str):
                step = marks[n + 1] - marks[n]
                start_in_frame = (a - marks[n]) / step
                end_in_frame = (b - marks[n]) / step
                self._model.add_line_load(case, bar.frames[n], wx, wy, wz, start_in_frame, end_in_frame)

    def on_frame(self, case: Case, bar: Bar, span: Vector, trapezoids: Sequence[Vector], value: Vector) -> None:
        """Many trapezoids on the one frame that lies between two fractions, which may fall. They leave no weight."""
        frame, (x, y, z), name = bar.frames[bar.marks.index(min(span))], value, self._model._case(str(case))
        if span[0] > span[1]:
            trapezoids = [(1 - end, 1 - start, last, first) for start, end, first, last in trapezoids]
        # Floors give tens of thousands of these, all sound, so they skip the checks of add_line_load.
        self._model._data.line_loads += [
            LineLoad(name, frame, start, end, (p * x, p * y, p * z), (q * x, q * y, q * z))
            for start, end, p, q in trapezoids
        ]

    def between(self, case: Case, ends: Sequence[int], span: Vector, first: Vector, last: Vector) -> None:
        """A trapezoid on a line with no member, as forces at its ends."""
        start, end = span
        forces = np.array([first, last]) * (end - start) * self._nodes.space.distance(*ends) / 2
        far = np.array([2 * start + end, start + 2 * end]) / 3
        for point, shares in zip(ends, (1 - far, far), strict=True):
            self.on_point(case, point, (shares @ forces).tolist())

    def on_cells(self, case: Case, sheet: Sheet, value: Vector, areas: dict[int, float]) -> None:
        """Per square metre. ``areas`` is the share of each point."""
        self.weigh(case, -value[2], areas)
        for shell in sheet.shells if isinstance(case, str) else ():
            self._model.add_area_load(str(case), shell, *value)

    def weigh(self, case: Case, weight: float, areas: dict[int, float]) -> None:
        weights = self.weights[case]
        for point, area in areas.items():
            weights[point] += weight * area

    @contextmanager
    def massless(self) -> Iterator[None]:
        """Within it, loads leave no weight."""
        kept, self.weights = self.weights, defaultdict(lambda: defaultdict(float))
        yield
        self.weights = kept

    def _lump(self, case: Case, lumps: tuple[list[float], list[int]], fraction: float, weight: float) -> None:
        n, share = _piece(lumps[0], fraction)
        weights = self.weights[case]
        weights[lumps[1][n]] += weight * (1 - share)
        weights[lumps[1][n + 1]] += weight * share


def _piece(marks: list[float], fraction: float) -> tuple[int, float]:
    """Between which marks a fraction lies, and how far along them."""
    n = min(max(bisect_right(marks, fraction) - 1, 0), len(marks) - 2)
    return n, min(max((fraction - marks[n]) / (marks[n + 1] - marks[n]), 0.0), 1.0)
