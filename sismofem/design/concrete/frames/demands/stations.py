"""The design forces along spans, in their own axes: N, Vy, Vz, T, My, Mz, with a beam's My positive in hogging."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....elements.frame.loads import MemberLoads
from .....fem.anatomy.labels import marked
from .....fem.anatomy.member import Span
from .....fem.results.states import States
from .....fem.structure import Structure
from ..members.spans import Spans

N, VY, VZ, T, MY, MZ = range(6)
SHEARS, MOMENTS = [VY, VZ], [MY, MZ]
ENDS = [0, -1]  # among the stations
_BESIDE = 1e-5  # m, from a point load


def load_marks(structure: Structure) -> dict[int, list[float]]:
    """By frame, the distances from its first node at which a force can peak between any two other stations.

    They are both sides of each point load, and the ends of the spread loads where some oppose others.
    """
    loads = structure.loads.members
    is_point = loads.start == loads.stop
    peaking = loads.where(is_point | _has_opposite_loads(structure, loads)[loads.frame])
    marks: dict[int, list[float]] = defaultdict(list)
    for frame, start, stop in zip(peaking.frame.tolist(), peaking.start.tolist(), peaking.stop.tolist(), strict=True):
        marks[frame] += [start - _BESIDE, stop + _BESIDE]
    return marks


def _has_opposite_loads(structure: Structure, loads: MemberLoads) -> Bools:
    """By frame."""
    vectors = np.hstack([loads.first, loads.last]).reshape(-1, 4, 3)
    local = (vectors @ structure.frames.axes[loads.frame].mT).reshape(-1, 2, 6)
    least, most = np.zeros((2, len(structure.frames), 6))
    np.minimum.at(least, loads.frame, local.min(axis=1))
    np.maximum.at(most, loads.frame, local.max(axis=1))
    return np.asarray(((least < -1e-6) & (most > 1e-6)).any(axis=1))


def _stations_of(
    span: Span, faces: Floats, places: Floats, marks: Mapping[int, list[float]]
) -> Iterator[tuple[int, int, float, float]]:
    """The frame of each, its rank among those of that frame, its distance, and its fraction of the frame."""
    start, stop = faces[0], span.length - faces[1]
    asked = set(places.round(9).tolist())
    pieces = zip(span.frames, span.forward, pairwise(span.stations.tolist()), strict=True)
    for frame, forward, (low, high) in pieces:
        first, last = max(low, start), min(high, stop)
        if last - first > 1e-9:
            at_loads = {round(low + mark if forward else high - mark, 9) for mark in marks.get(frame, ())}
            between = [place for place in sorted(asked | at_loads) if first + 1e-6 < place < last - 1e-6]
            for rank, distance in enumerate([first, *between, last]):
                fraction = (distance - low) / (high - low)
                yield frame, rank, distance, fraction if forward else 1 - fraction


class Stations:
    """The ``places`` of each span that lie between its faces, with those faces and both sides of nodes and loads.

    ``x`` is (rows, stations), in order. A span that has fewer repeats its last.
    """

    def __init__(self, spans: Spans, places: Sequence[Floats]) -> None:
        self.spans = spans
        marks = load_marks(spans.job.structure)
        by_span = [list(_stations_of(*each, marks)) for each in zip(spans.spans, spans.faces, places, strict=True)]
        frames, ranks, distances, fractions = np.array([station for own in by_span for station in own]).T
        self.frames: Ints = frames.astype(np.intp)
        self.distances: Floats = distances
        self._ranks = ranks.astype(np.intp)
        self._fractions = np.clip(fractions, 0, 1)

        counts = np.array([len(own) for own in by_span])
        self.row: Ints = np.repeat(np.arange(len(spans)), counts)
        first = counts.cumsum() - counts
        self.slots: Ints = first[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        self.x: Floats = distances[self.slots]

        # The force on the forward face of a frame that runs backwards is the opposite of its own.
        oriented = spans.job.anatomy.lines.oriented
        sign = np.where(oriented.flipped[self.frames], -1, 1)
        own_axes = spans.job.structure.frames.axes[self.frames]
        turn = sign[:, None, None] * oriented.axes[self.frames] @ own_axes.mT
        self._turned = np.flatnonzero(np.abs(turn - np.eye(3)).max(axis=(1, 2)) > 1e-12)
        self._turn = turn[self._turned]

    def forces(self, states: States, wanted: Bools | None = None) -> Floats:
        """(states, all stations, 6). ``slots`` arranges them by span. Only the rows that are ``wanted`` are right."""
        found = self._from_ends(states)
        is_loaded = self._is_loaded(states)
        if wanted is not None:
            is_loaded &= wanted[self.row]
        for rank in np.unique(self._ranks[is_loaded]):
            chosen = np.flatnonzero(is_loaded & (self._ranks == rank))
            frames = self.frames[chosen]
            at_first_node = states.end_forces[:, frames, 0]
            found[:, chosen] = states._spans(frames).forces(self._fractions[chosen], at_first_node)

        turned = self._turned
        vectors = found[:, turned].reshape(len(states), len(turned), 2, 3)
        found[:, turned] = (vectors @ self._turn.mT).reshape(len(states), len(turned), 6)
        return found

    def _is_loaded(self, states: States) -> Bools:
        """By station: something acts along its frame, so that its forces do not follow from the ends alone."""
        structure = states.structure
        if states.span_forces is not None or structure.frames.axial.any():
            return np.ones(len(self.frames), dtype=bool)
        loads = structure.loads.members
        is_active = np.asarray(states.factors.any(axis=0))
        return marked(len(structure.frames), loads.frame[is_active[loads.case]])[self.frames]

    def _from_ends(self, states: States) -> Floats:
        """Without loads along a frame, its moments are straight lines."""
        found = states.end_forces[:, self.frames, 0]
        x = self._fractions * states.structure.frames.length[self.frames]
        found[..., MY] += x * found[..., VZ]
        found[..., MZ] -= x * found[..., VY]
        return found

    def bulges(self, signed: Floats) -> Floats:
        """(..., rows, stations, 2): by how much My and Mz can pass their chords next to each station.

        The tangents bound it, and a spread load reaches half of that bound. Point loads have stations of their own.
        """
        step = np.diff(self.x)[..., None]
        rise = np.diff(signed[..., MOMENTS], axis=-2)
        chord = rise / np.maximum(step, 1e-9)
        slopes = signed[..., [VZ, VY]] * [1, -1]
        before = slopes[..., :-1, :] - chord
        after = chord - slopes[..., 1:, :]

        product = before * after
        bulge = np.zeros_like(chord)
        np.divide(product, before + after, out=bulge, where=product > 0)
        bulge *= step / 2

        edge = np.zeros_like(bulge[..., :1, :])
        behind = np.concatenate([edge, bulge], axis=-2)
        ahead = np.concatenate([bulge, edge], axis=-2)
        return np.where(np.abs(behind) > np.abs(ahead), behind, ahead)


class StationForces(NamedTuple):
    """Each force lies within ``middle`` ± ``spread``, which are (combinations, rows, stations, 6)."""

    x: Floats
    middle: Floats
    spread: Floats
    gravity: Floats  # (rows, stations, 6): what acts with the earthquake

    @classmethod
    def of(cls, stations: Stations) -> StationForces:
        forces = stations.spans.job.forces
        signed, peak = forces.evaluate(stations.forces)
        signed, peak = signed[:, stations.slots], peak[:, stations.slots]
        plain = cls(stations.x, signed, peak, gravity=signed[forces.seismic.argmax()])
        bulges = stations.bulges(signed)
        return plain.widened(MOMENTS, np.minimum(bulges, 0), np.maximum(bulges, 0))

    def take(self, rows: Ints) -> StationForces:
        return StationForces(self.x[rows], self.middle[:, rows], self.spread[:, rows], self.gravity[rows])

    def size(self, force: int | list[int]) -> Floats:
        """The largest, without sign."""
        return np.abs(self.middle[..., force]) + self.spread[..., force]

    def high(self, force: int) -> Floats:
        return self.middle[..., force] + self.spread[..., force]

    def low(self, force: int) -> Floats:
        return self.middle[..., force] - self.spread[..., force]

    def widened(self, forces: list[int], low: Floats, high: Floats) -> StationForces:
        """With the bounds of some forces moved by ``low`` ≤ 0 and ``high`` ≥ 0."""
        middle, spread = self.middle.copy(), self.spread.copy()
        middle[..., forces] += (high + low) / 2
        spread[..., forces] += (high - low) / 2
        return self._replace(middle=middle, spread=spread)
