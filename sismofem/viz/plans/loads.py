"""The downward loads on a storey, without the weight that members and shells have of themselves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from math import dist
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats
from ...fem.anatomy.declared import SLAB, STAIRS
from ...fem.anatomy.meetings import shell_corners
from ...fem.anatomy.slabs.slab import covered_by
from ...fem.loads import by_case
from ...fem.structure import Structure
from ..paper.labels import Label
from ..paper.picture import BLUE, GREY, RED, Pen
from ..paper.vectors import at_angle, left_of, reading_angle
from .members import draw_floor, draw_solids
from .storeys import Storey, levels_of, to_the_mm
from .view import View

_TINTS = ("#fdf0e2", "#f9d9b8", "#f3bd8a")  # of light, middling and heavy pressures
_PRESSURE = "#7a3400"
_DIAGRAM = 3.0  # mm, the height of the largest load on a beam
_APART = 12.0  # mm between equal figures on one line
_ROOM = 1.6  # mm: the least radius of an area that has its pressure written in it

Trapezoid = tuple[float, float, float, float]  # from and to, as fractions of a frame, and the load at each


class Loading(NamedTuple):
    """Places are in plan, about the plan's origin."""

    lines: list[tuple[Floats, list[Trapezoid]]]  # the ends of a frame, and its loads in kN/m
    cells: Floats  # (shells, 4, 2)
    pressures: Floats  # on those, for a square metre in plan
    forces: Floats  # (n, 3): x, y and kN
    total: float

    @property
    def likeness(self) -> Hashable:
        lines = frozenset(
            (to_the_mm(ends).tobytes(), *np.round(loads, 2).ravel().tolist()) for ends, loads in self.lines
        )
        weights = np.concatenate([self.pressures @ self.cells[:, 0], self.forces[:, 2] @ self.forces[:, :2]])
        return round(self.total, 2), lines, tuple(weights.round(1).tolist())


class Loads:
    """Those of a model, sorted by level."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._xy = structure.anatomy.xyz[:, :2]
        data = structure.data
        of_frames = levels_of(structure, structure.frames.nodes).tolist()
        self._lines = defaultdict(list)
        self._points = defaultdict(list)
        for line in data.line_loads:
            if line.first[2] or line.last[2]:
                self._lines[of_frames[line.frame]].append(line)
        for point in data.point_loads:
            self._points[of_frames[point.frame]].append(point)
        self._corners = shell_corners(structure)
        self._is_slab = np.isin(structure.anatomy.shell_roles, (SLAB, STAIRS))
        self._shell_levels = levels_of(structure, self._corners)
        node_count = len(self._xy)
        each_node = np.arange(node_count)[:, None]
        self._node_levels = levels_of(structure, each_node)
        area_loads = by_case(data.area_loads, data.cases, len(structure.shells), 3)
        node_loads = by_case(data.node_loads, data.cases, node_count, 6)
        self._on_shells = -area_loads[:, :, 2]
        self._on_nodes = -node_loads[:, :, 2]

    def on(self, level: int, factors: Floats) -> Loading:
        """``factors`` has one for each case."""
        frames, shells = self._structure.frames, self._structure.shells
        factor = dict(zip(self._structure.data.cases, factors.tolist(), strict=True))
        acting: dict[int, list[Trapezoid]] = defaultdict(list)
        total = 0.0
        for load in self._lines[level]:
            if times := factor[load.case]:
                first = -times * load.first[2]
                last = -times * load.last[2]
                acting[load.frame].append((load.start, load.end, first, last))
                mean_load = (first + last) / 2
                loaded_share = load.end - load.start
                total += mean_load * loaded_share * frames.length[load.frame]
        lines = [(self._xy[frames.nodes[frame]], loads) for frame, loads in acting.items()]

        slabs = np.flatnonzero(self._is_slab & (self._shell_levels == level))
        pressures = factors @ self._on_shells[:, slabs]
        forces = self._forces(level, factors, factor)
        of_point_loads = forces[:, 2].sum()
        of_area_loads = pressures @ shells.areas[slabs]
        total += of_point_loads + of_area_loads
        slope_cosines = np.abs(shells.axes[slabs, 2, 2])
        in_plan = pressures / slope_cosines
        outlines = self._xy[self._corners[slabs]]
        return Loading(lines, outlines, in_plan, forces, float(total))

    def _forces(self, level: int, factors: Floats, factor: dict[str, float]) -> Floats:
        nodes = np.flatnonzero(self._node_levels == level)
        rows = [np.column_stack([self._xy[nodes], factors @ self._on_nodes[:, nodes]])]
        for point in self._points[level]:
            place = np.array([1 - point.at, point.at]) @ self._xy[self._structure.frames.nodes[point.frame]]
            rows.append(np.array([[*place, -factor[point.case] * point.values[2]]]))
        forces = np.vstack(rows)
        return forces[forces[:, 2] != 0]


class _Peak(NamedTuple):
    """The largest load on a frame."""

    value: float
    ends: Floats  # of the frame, on paper
    height: float  # of its diagram

    def repeats(self, other: _Peak) -> bool:
        is_similar = abs(self.value - other.value) < 0.1 * abs(other.value)
        return is_similar and dist(self.ends.mean(axis=0), other.ends.mean(axis=0)) < _APART


def paint_loads(view: View, storey: Storey, loading: Loading) -> None:
    say = view.words.say
    draw_floor(view, storey, slabs=False)
    regions = _pressures(view, loading)
    draw_solids(view, storey, faint=True)
    peaks = _diagrams(view, loading)
    key = say("kN/m on beams, kN/m² on slabs")
    if len(loading.forces):
        sizes = np.abs(loading.forces[:, 2])
        largest = sizes.max()
        diameters = (0.3 + 1.2 * np.sqrt(sizes / largest)).round(1)
        for diameter in np.unique(diameters).tolist():
            places = loading.forces[diameters == diameter, :2]
            view.picture.dot(view.points(places), diameter, RED)
        key = say("kN/m on beams, kN/m² on slabs; dots are forces, up to {force:.3g} kN", force=largest)
    for value, region in regions:
        circle = shapely.maximum_inscribed_circle(region, 0.5)
        centre, edge = shapely.get_coordinates(circle)
        radius = np.hypot(*(edge - centre))
        if radius > _ROOM:
            spots = [tuple(centre + step) for step in ((0, 0), (0, 3), (0, -3), (4, 0), (-4, 0))]
            inside = [spot for spot in spots if shapely.contains_xy(region, *spot)]
            label = Label([view.number(value, ".3g")], bold=True, colour=_PRESSURE)
            view.labels.place(label, inside)
    _write_peaks(view, peaks)
    view.picture.write_below(key, centred=True)


def _write_peaks(view: View, peaks: list[_Peak]) -> None:
    """The largest first. A beam that is cut into short frames has one figure for several."""
    written: dict[tuple[float, int], list[_Peak]] = defaultdict(list)  # by the line that they are on
    for peak in sorted(peaks, key=lambda peak: -abs(peak.value)):
        start, end = peak.ends.tolist()
        angle = reading_angle(start, end)
        offset = left_of(at_angle(angle)) @ peak.ends[0]
        in_line = written[angle, round(offset)]
        if not any(map(peak.repeats, in_line)):
            label = Label([view.number(peak.value, ".3g")], colour=BLUE)
            view.labels.along(label, start, end, clear=peak.height, needed=False)
            in_line.append(peak)


def _pressures(view: View, loading: Loading) -> list[tuple[float, shapely.Geometry]]:
    """Tint the slabs. Returns each area of one pressure, on paper."""
    values = loading.pressures.round(2)
    regions = []
    for value in np.unique(values[values != 0]).tolist():
        shape = covered_by(loading.cells[values == value].round(6))
        grade = round((len(_TINTS) - 1) * abs(value) / np.abs(values).max())
        view.draw([shape], Pen(GREY, 0.1), _TINTS[grade])
        regions += [(value, part) for part in shapely.get_parts(view.shapes([shape])) if part.area > np.pi * _ROOM**2]
    return regions


def _diagrams(view: View, loading: Loading) -> list[_Peak]:
    """Each beam's load stands on its upper or left side."""
    summed = [(view.points(ends), *_summed(loads)) for ends, loads in loading.lines]
    largest = max((np.abs(values).max() for *_, values in summed), default=0.0)
    rings, peaks = [], []
    for ends, fractions, values in summed:
        start, end = ends
        peak_station = np.abs(values).argmax()
        peak = float(values[peak_station])
        if dist(start, end) < 1e-3 or abs(peak) <= 0.005 * largest:
            continue
        angle = reading_angle(start, end)
        up = left_of(at_angle(angle))
        scale = _DIAGRAM / largest
        feet = start + np.outer(fractions, end - start)
        tops = feet + np.outer(scale * values, up)
        rings.append(np.vstack([feet[0], tops, feet[-1]]))
        peaks.append(_Peak(peak, ends, height=scale * abs(peak)))
    view.picture.draw(rings, None, "#b5cae4")
    return peaks


def _summed(loads: list[Trapezoid]) -> tuple[Floats, Floats]:
    """Overlapping trapezoids as one diagram, with two values at each step."""
    start, end, first, last = np.array(loads).T[..., None]
    marks = np.unique([start, end])
    at = np.column_stack([marks[:-1], marks[1:]]).ravel()
    middle = np.repeat((marks[:-1] + marks[1:]) / 2, 2)
    acts = (start < middle) & (middle < end)
    each = first + (last - first) * (at - start) / (end - start)
    return at, np.sum(each * acts, axis=0)
