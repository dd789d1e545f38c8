"""Live load on some spans and not on others, EN 1992-1-1 5.1.3.

Along a line of beams, every fourth span shares a colour, and so does every second storey. Each load takes the colour
of the nearest span, and each colour is solved for. A force then gets the colours that make it worse, which covers
alternate spans, adjacent pairs and the chequerboard. The two directions of the beams, or families, are coloured apart.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ....._types import Floats, Ints
from .....fem.results.states import States
from ..members.spans import Spans
from .stations import MY, MZ, VY, VZ, StationForces, Stations, T

_ALONG, _COLOURS = 4, 8
_SAMPLES = (np.arange(8) + 0.5) / 8
_HEIGHT_WEIGHT = np.array([1, 1, 10])  # A load belongs to a beam of its own floor.
_NUDGE = np.array([1e-4, 1.23e-5])  # m along the plan's axes, so that a load midway always goes the same way
_PATTERNED = [VY, VZ, T, MY, MZ]


class _Colouring(NamedTuple):
    """Points along the beams of one family, with the colour of each."""

    points: KDTree
    colours: Ints

    @classmethod
    def of(cls, ends: Floats, colours: Ints) -> "_Colouring":
        start, stop = ends[:, :1], ends[:, 1:]
        samples = start + _SAMPLES[:, None] * (stop - start)
        return cls(KDTree(samples.reshape(-1, 3) * _HEIGHT_WEIGHT), colours.repeat(len(_SAMPLES)))

    def at(self, places: Floats) -> list[int]:
        _, nearest = self.points.query(places * _HEIGHT_WEIGHT)
        return self.colours[nearest].tolist()


def _middles_of_spans(beams: Spans) -> Floats:
    """By frame. A load goes by the middle of its whole span, so that it does not matter how that was cut."""
    anatomy = beams.job.anatomy
    middles = anatomy.xyz[anatomy.member_ends].mean(axis=1)
    frames = [frame for span in beams.spans for frame in span.frames]
    pieces = [len(span.frames) for span in beams.spans]
    middles[frames] = beams.points.mean(axis=1).repeat(pieces, axis=0)
    return middles


def _vertical(loads: list[Any], case: str) -> list[Any]:
    return [load for load in loads if load.case == case and load.values[2]]


class Patterns:
    def __init__(self, beams: Spans, position: Ints) -> None:
        """``position`` counts the spans along each line."""
        self._job = job = beams.job
        along_first, along_second = np.abs(job.anatomy.plan.axes @ beams.in_plan[:, :2].T)
        self.family: Ints = (along_second > along_first + 1e-6).astype(np.intp)

        storey = job.structure.floors.owner[beams.ends].max(axis=1)
        colours = position % _ALONG + _ALONG * (storey % 2) + _COLOURS * self.family
        self._colourings = []
        for family in np.unique(self.family):
            own = self.family == family
            self._colourings.append(_Colouring.of(beams.points[own], colours[own]))
        self._middles = _middles_of_spans(beams)
        self._cases = list(self._variable_cases())

    def _variable_cases(self) -> Iterator[tuple[Floats, list[States]]]:
        """The factor of each in every combination, and its states. Some persistent combination leaves it out."""
        forces = self._job.forces
        factors, _ = forces.evaluate(lambda states: states.factors)
        persistent = factors[~forces.seismic]
        is_variable = (persistent == 0).any(axis=0) & persistent.any(axis=0)
        for case in np.flatnonzero(is_variable):
            states = self._solve(self._job.structure.cases[case])
            if states is not None:
                yield factors[:, case] * ~forces.seismic, [states[:_COLOURS], states[_COLOURS:]]

    def _vertical_loads(self, case: str) -> Iterator[tuple[str, list[Any], Floats]]:
        """Of each kind: the loads of a case that have a vertical part, and their places."""
        structure, xyz = self._job.structure, self._job.anatomy.xyz
        data = structure.data

        lines = [load for load in data.line_loads if load.case == case]
        lines = [load for load in lines if load.first[2] or load.last[2]]
        yield "line_loads", lines, self._middles[[load.frame for load in lines]]

        points = _vertical(data.point_loads, case)
        yield "point_loads", points, self._middles[[load.frame for load in points]]

        nodal = _vertical(data.node_loads, case)
        yield "node_loads", nodal, xyz[[load.target for load in nodal]]

        areas = _vertical(data.area_loads, case)
        corners = structure.shells.nodes[[load.target for load in areas], :3]
        yield "area_loads", areas, xyz[corners].mean(axis=1)

    def _solve(self, case: str) -> States | None:
        """A state for each colour of each family."""
        names = [str(colour) for colour in range(2 * _COLOURS)]
        nudge = np.append(_NUDGE @ self._job.anatomy.plan.axes, 0.0)
        coloured: dict[str, Any] = {}
        for kind, loads, places in self._vertical_loads(case):
            coloured[kind] = []
            for colouring in self._colourings:
                own = zip(loads, colouring.at(places + nudge), strict=True)
                coloured[kind] += [load._replace(case=names[colour]) for load, colour in own]
        if not any(coloured.values()):
            return None
        system = self._job.analysis.modes.system
        loaded = copy(system.structure)
        parted = replace(loaded.data, cases=names, self_weight={}, displacements=[], **coloured)
        vars(loaded)["loads"] = replace(system.structure.loads, data=parted)
        vectors = loaded.loads.vectors
        return States(loaded, system.solve(vectors).u, vectors, np.eye(len(names)))

    def applied(self, loading: StationForces, stations: Stations, family: Ints | None = None) -> StationForces:
        """Beams take the colours of their own ``family``, and columns the worse of both. N stays that of full load."""
        for factors, by_family in self._cases:
            low, high = _reliefs(by_family, stations, family)
            loading = loading.widened(_PATTERNED, np.multiply.outer(factors, low), np.multiply.outer(factors, high))
        return loading


def _reliefs(by_family: list[States], stations: Stations, family: Ints | None) -> tuple[Floats, Floats]:
    """(rows, stations, forces): how far each can fall and rise, as the colours that oppose that are taken off."""
    low = np.zeros((*stations.x.shape, len(_PATTERNED)))
    high = low.copy()
    every = np.ones(len(low), dtype=bool)
    for number, states in enumerate(by_family):
        rows = every if family is None else family == number
        by_colour = stations.forces(states, rows)[..., _PATTERNED]
        raising = np.maximum(by_colour, 0).sum(axis=0)
        lowering = np.minimum(by_colour, 0).sum(axis=0)
        slots = stations.slots[rows]
        low[rows] = np.minimum(low[rows], -raising[slots])
        high[rows] = np.maximum(high[rows], -lowering[slots])
    return low, high
