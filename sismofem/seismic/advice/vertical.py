"""The parts of a building that call for the vertical earthquake (EN 1998-1 4.3.3.5.2)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..._types import Bools, Floats, Ints
from ...codes.ec8 import EC8
from ...codes.ncse02 import NCSE02
from ...errors import Note
from ...fem.data import Link
from ...fem.structure import Structure
from ...units import g

_LONG_SPAN, _LONG_CANTILEVER = 20 - 1e-6, 5 + 1e-6  # m
_FLAT, _UPRIGHT = 0.35, 0.9  # The sines of the slopes that make a member a beam, and a column.
_BEARING = 1.0  # m: a sliding link no longer than this is an isolator.


def _labels(pairs: Ints, size: int) -> Ints:
    return connected_components(sparse.coo_array((np.ones(len(pairs)), pairs.T), (size, size)), directed=False)[1]


class _Framing(NamedTuple):
    xyz: Floats
    beams: Ints  # (n, 2) nodes
    flat: Ints  # the same, with the level edges of slabs and the rigid links
    held: Bools  # (nodes,): by a support, or by something that stands under it
    carrying: Bools  # (nodes,): at the foot of a column or wall

    @classmethod
    def of(cls, structure: Structure) -> "_Framing":
        xyz, data, frames = structure.coordinates, structure.data, structure.frames.nodes
        corners = np.where(structure.shells.nodes < 0, structure.shells.nodes[:, :1], structure.shells.nodes)
        sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2)
        rigid = np.array([c[:2] for c in (*data.rigid_links, *data.ties) if 2 in c.dofs], np.intp).reshape(-1, 2)
        edges = np.vstack([frames, sides])
        edges = np.take_along_axis(edges, xyz[edges, 2].argsort(axis=1), axis=1)
        along = xyz[edges[:, 1]] - xyz[edges[:, 0]]
        slope = along[:, 2] / np.maximum(np.linalg.norm(along, axis=1), 1e-12)
        held, carrying = structure.fixed[:, 2].copy(), np.zeros(len(xyz), bool)
        held[edges[slope > _FLAT, 1]] = held[structure.springs.nodes] = True
        links = structure.links.nodes[np.abs(structure.links.gauge[:, 2]) > _UPRIGHT]
        held[links[xyz[links, 2] >= xyz[links[:, ::-1], 2]]] = True
        carrying[edges[slope > _UPRIGHT, 0]] = True
        body = _labels(rigid, len(xyz))
        flat, beams = np.vstack([edges[slope <= _FLAT], rigid]), frames[slope[: len(frames)] <= _FLAT]
        slabs = corners[(slope[len(frames) :].reshape(-1, 4) <= _FLAT).all(axis=1)]
        carrying &= np.isin(body, body[np.append(beams, slabs)])  # The head of a door stands on nothing.
        return cls(xyz, beams, flat, np.isin(body, body[held]), carrying)

    def _runs(self) -> Iterator[tuple[list[int], float]]:
        """The end nodes and length of each straight run of beams that nothing holds between its ends."""
        along = np.diff(self.xyz[self.beams, :2], axis=1)[:, 0]
        length = np.linalg.norm(along, axis=1)
        meeting: dict[int, list[int]] = defaultdict(list)
        for beam, end in np.argwhere(~self.held[self.beams]).tolist():
            meeting[self.beams[beam, end]].append(beam)
        pairs = np.array([(a, b) for at in meeting.values() for a in at for b in at if a < b], np.intp).reshape(-1, 2)
        straight = np.abs(np.prod(along[pairs], axis=1).sum(axis=1)) > 0.95 * length[pairs].prod(axis=1)
        runs = _labels(pairs[straight], len(self.beams))
        totals = np.bincount(runs, length)
        for run in np.flatnonzero(totals > _LONG_CANTILEVER):
            if totals[run] >= _LONG_SPAN or not self.held[self.beams[runs == run]].all():
                nodes, uses = np.unique(self.beams[runs == run], return_counts=True)
                yield nodes[uses == 1].tolist(), float(totals[run])

    def _levels(self) -> Iterator[tuple[Ints, Ints]]:
        """The held nodes, and the others, of each connected piece of beams and slabs that has both."""
        piece = _labels(self.flat, len(self.xyz))
        for label in np.intersect1d(piece[self.held], piece[~self.held]):
            yield np.flatnonzero((piece == label) & self.held), np.flatnonzero((piece == label) & ~self.held)

    def features(self) -> Iterator[tuple[Note, int]]:
        """Each with a node where it is found."""
        span, cantilever = Note("a span of 20 m or more"), Note("a cantilever over 5 m")
        uses = np.bincount(self.flat.ravel(), minlength=len(self.xyz))
        for ends, length in self._runs():
            if len(ends) == 2 and self.held[ends].all() and length >= _LONG_SPAN:
                yield span, ends[0]
            yield from ((cantilever, end) for end in ends if uses[end] == 1 and not self.held[end])
        for held, free in self._levels():
            plan = self.xyz[:, :2]
            outside = shapely.distance(shapely.multipoints(plan[held]).convex_hull, shapely.points(plan[free]))
            from scipy.spatial import KDTree  # slow to import

            reach = KDTree(plan[held]).query(plan[free])[0] * (outside < 1e-6)
            if outside.max() > _LONG_CANTILEVER:
                yield cantilever, free[outside.argmax()]
            # The middle of a square bay is 1/√2 of its side from the columns.
            if reach.max() >= _LONG_SPAN / 2**0.5:
                yield span, free[reach.argmax()]
            yield from (
                (Note("a beam or slab that carries a column or wall"), n) for n in free[self.carrying[free]][:1]
            )


def _isolators(structure: Structure) -> Iterator[tuple[Note, int]]:
    for number, link in enumerate(structure.data.links):
        if isinstance(link, Link) and link.direction in ("ux", "uy"):
            apart = np.abs(np.diff(structure.coordinates[structure.links.nodes[number]], axis=0))[0]
            if apart[:2].max() < 0.01 and apart[2] <= _BEARING:
                yield Note("base isolation"), link.j


def vertical_notes(structure: Structure, site: object) -> Iterator[Note]:
    """For an analysis that leaves the vertical action out. NCSE-02 sets no threshold, so it always warns."""
    if isinstance(site, EC8) and site.vertical.ag > 0.25 * g:
        clause = "EN 1998-1 4.3.3.5.2"
    elif isinstance(site, NCSE02):
        clause = "NCSE-02 3.4"
    else:
        return
    for feature, node in dict([*_Framing.of(structure).features(), *_isolators(structure)]).items():
        x, y, z = structure.coordinates[node].round(2) + 0.0
        yield Note(
            "The vertical earthquake is due ({clause}), since there is {feature} at ({x:g}; {y:g}; {z:g}). "
            "Use vertical=True.",
            clause=clause,
            feature=feature,
            x=x,
            y=y,
            z=z,
        )
