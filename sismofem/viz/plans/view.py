"""A window on a plan, put on paper square to the building's own axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._types import Floats
from ...fem.anatomy.plan import Plan
from ..language import Language
from ..paper.labels import FAINT, Labels
from ..paper.picture import Pen, Picture


class Margins(NamedTuple):
    """In mm, round the window."""

    before: float  # at the top and the left
    after: float


class View:
    """Shapes are given in metres about the plan's origin. ``window`` is (2 corners, 2), on the building's own axes."""

    def __init__(
        self,
        words: Language,
        plan: Plan,
        window: Floats,
        scale: float,
        width: float,
        margins: Margins,
        core: Floats | None = None,
    ) -> None:
        self.words, self.plan, self.window = words, plan, window
        self.scale = scale  # mm of paper for a metre
        self.is_part = core is not None  # of a plan that takes several sheets
        self._core = window if core is None else core  # the window, less what its neighbours also show
        across, down = (scale * np.ptp(window, axis=0)).tolist()
        self.left = margins.before + (width - sum(margins) - across) / 2
        self.top = margins.before
        self.right, self.bottom = self.left + across, self.top + down
        self.picture = Picture(width, self.bottom + margins.after)
        self.labels = Labels(self.picture)
        self._tints = 0  # how many of its first shapes are
        self._turn = scale * plan.axes.T * [1, -1]
        self._shift = np.array([self.left - scale * window[0, 0], self.top + scale * window[1, 1]])

    def points(self, points: Any) -> Floats:
        """On paper."""
        return np.asarray(points) @ self._turn + self._shift

    def shapes(self, shapes: Sequence[shapely.Geometry] | np.ndarray) -> np.ndarray:
        """On paper, and cut to the window. Those outside it are left empty."""
        return self._cut(shapely.transform(np.array(shapes, dtype=object), self.points))

    def draw(
        self, shapes: Sequence[shapely.Geometry] | np.ndarray, pen: Pen | None, fill: str | None = None, cost: int = 0
    ) -> None:
        """``cost`` is what labels pay to cover its lines."""
        if not len(shapes):
            return
        on_paper = shapely.transform(np.array(shapes, dtype=object), self.points)
        lines = lines_of(self._cut(on_paper))
        if self.is_part:  # The cut itself is no edge.
            self.picture.draw(lines if fill else [], None, fill)
            is_area = shapely.get_dimensions(on_paper) == 2
            self.picture.draw(lines_of(self._cut(np.where(is_area, shapely.boundary(on_paper), on_paper))), pen)
        else:
            self.picture.draw(lines, pen, fill)
        if cost:
            self.labels.avoid(lines, cost)

    def tint(self, shapes: Sequence[shapely.Geometry], pen: Pen | None, fill: str) -> None:
        """Under all that is drawn, the grid too, but over earlier tints."""
        drawn, self.picture.shapes = self.picture.shapes, self.picture.shapes[: self._tints]
        self.draw(shapes, pen, fill, cost=FAINT if pen else 0)
        others, self._tints = drawn[self._tints :], len(self.picture.shapes)
        self.picture.shapes += others

    def _cut(self, on_paper: np.ndarray) -> np.ndarray:
        if not self.is_part:
            return on_paper
        return shapely.intersection(shapely.make_valid(on_paper), shapely.box(*self.frame))

    @property
    def frame(self) -> tuple[float, float, float, float]:
        return self.left, self.top, self.right, self.bottom

    @property
    def core(self) -> shapely.Polygon:
        """On paper."""
        return shapely.box(*self.points(self._core @ self.plan.axes).ravel())

    def length(self, metres: float) -> str:
        """To the centimetre, unless it is a whole number of half centimetres."""
        is_half = abs(metres * 100 % 1 - 0.5) < 0.01
        return self.number(metres, ".3f" if is_half else ".2f")

    def number(self, value: float, form: str = ".2f") -> str:
        return self.words.decimal(format(value, form))


def lines_of(shapes: np.ndarray) -> list[Floats]:
    """Each line, and each ring of each area."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    dimensions = shapely.get_dimensions(parts)
    rings = shapely.get_rings(shapely.orient_polygons(parts[dimensions == 2]))
    lines = np.concatenate([rings, parts[dimensions == 1]])
    points = shapely.get_coordinates(lines)
    ends = shapely.get_num_coordinates(lines).cumsum().tolist()
    return [points[start:end] for start, end in zip([0, *ends], ends, strict=False) if end - start > 1]
