"""The parts of a building that call for the vertical earthquake (EN 1998-1 4.3.3.5.2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Bools, Floats, Ints
from ...codes.ec8 import EC8
from ...codes.en1998_1 import linear_analysis as en1998
from ...codes.ncse02 import NCSE02
from ...codes.ncse02_rules import linear_analysis as ncse02
from ...codes.spectrum import ordinates
from ...errors import Note
from ...fem.anatomy.declared import BEAM, COUPLING_BEAM, IN_JOINT, SLAB, STAIRS
from ...fem.anatomy.labels import components, matches, sides_of
from ...fem.anatomy.meetings import shell_corners
from ...fem.structure import Structure
from ..action.earthquake import Spectrum

_LONG_SPAN, _LONG_CANTILEVER = en1998.LONG_SPAN - 1e-6, en1998.LONG_CANTILEVER + 1e-6
_IN_LINE = 0.95  # the cosine within which beams make one run in plan
_SPAN, _CANTILEVER = Note("a span of 20 m or more"), Note("a cantilever over 5 m")


def _rigid_pairs(body: Ints) -> Ints:
    """(pairs, 2): each node of a rigid body, with the first node of that body."""
    _, firsts, number = np.unique(body, return_index=True, return_inverse=True)
    leader = firsts[number]
    followers = np.flatnonzero(leader != np.arange(len(body)))
    return np.column_stack([followers, leader[followers]])


class _Spans(NamedTuple):
    """What spans, and what holds it up."""

    plan: Floats
    beams: Ints  # (n, 2) nodes
    edges: Ints  # the same, with the edges of slabs and the rigid links
    held: Bools  # by node

    @classmethod
    def of(cls, structure: Structure) -> "_Spans":
        anatomy = structure.anatomy
        is_beam = np.isin(anatomy.frame_roles, (BEAM, COUPLING_BEAM, IN_JOINT))
        # A bracket is no part of the structure, but a long one that has weight is a cantilever all the same.
        is_beam |= anatomy.framing.overhanging & ~anatomy.wiring.idle
        beams = structure.frames.nodes[is_beam]
        corners = shell_corners(structure)[np.isin(anatomy.shell_roles, (SLAB, STAIRS))]
        edges = np.vstack([beams, sides_of(corners), _rigid_pairs(anatomy.meetings.body)])
        return cls(anatomy.xyz[:, :2], beams, edges, anatomy.framing.held_up)

    def _in_line(self, along: Floats, length: Floats) -> Ints:
        """(pairs, 2): the beams that go straight on from each other at a node that nothing holds."""
        ends = self.beams.ravel()
        free_ends = np.flatnonzero(~self.held[ends])
        first_end, second_end = matches(ends[free_ends], ends[free_ends])
        first = free_ends[first_end] // 2
        second = free_ends[second_end] // 2
        alignment = np.abs(np.sum(along[first] * along[second], axis=1))
        is_straight = alignment > _IN_LINE * length[first] * length[second]
        return np.column_stack([first, second])[is_straight]

    def _runs(self) -> Iterator[tuple[list[int], float]]:
        """The end nodes and length of each long, straight run of beams that nothing holds between its ends."""
        start, stop = self.beams.T
        along = self.plan[stop] - self.plan[start]
        length = np.linalg.norm(along, axis=1)
        run_of = components(len(self.beams), self._in_line(along, length))
        totals = np.bincount(run_of, length)
        for run in np.flatnonzero(totals > _LONG_CANTILEVER):
            beams = self.beams[run_of == run]
            if totals[run] >= _LONG_SPAN or not self.held[beams].all():
                nodes, uses = np.unique(beams, return_counts=True)
                yield nodes[uses == 1].tolist(), float(totals[run])

    def _levels(self) -> Iterator[tuple[Ints, Ints]]:
        """The held nodes, and the others, of each connected piece of beams and slabs that has both."""
        piece = components(len(self.plan), self.edges)
        for label in np.intersect1d(piece[self.held], piece[~self.held]):
            yield np.flatnonzero((piece == label) & self.held), np.flatnonzero((piece == label) & ~self.held)

    def features(self) -> Iterator[tuple[Note, int]]:
        """Each with a node where it is found."""
        uses = np.bincount(self.edges.ravel(), minlength=len(self.plan))
        for ends, length in self._runs():
            if len(ends) == 2 and self.held[ends].all() and length >= _LONG_SPAN:
                yield _SPAN, ends[0]
            yield from ((_CANTILEVER, end) for end in ends if uses[end] == 1 and not self.held[end])
        for held, free in self._levels():
            supports = self.plan[held]
            overhang = shapely.distance(shapely.multipoints(supports).convex_hull, shapely.points(self.plan[free]))
            if overhang.max() > _LONG_CANTILEVER:
                yield _CANTILEVER, free[overhang.argmax()]
            from scipy.spatial import KDTree  # slow to import

            # The middle of a square bay is 1/√2 of its side from the columns.
            reach = KDTree(supports).query(self.plan[free])[0] * (overhang < 1e-6)
            if reach.max() >= _LONG_SPAN / 2**0.5:
                yield _SPAN, free[reach.argmax()]


def _features(structure: Structure) -> Iterator[tuple[Note, int]]:
    framing = structure.anatomy.framing
    yield from _Spans.of(structure).features()
    for node in framing.planted[:1].tolist():
        yield Note("a beam or slab that carries a column or wall"), node
    for node in framing.on_isolators[:1].tolist():
        yield Note("base isolation"), node


def vertical_notes(structure: Structure, site: Spectrum) -> Iterator[Note]:
    """For an analysis that leaves the vertical action out. NCSE-02 sets no threshold of acceleration."""
    is_ncse = isinstance(site, NCSE02)
    if not is_ncse and not en1998.vertical_action_counts(_vertical_acceleration(site)):
        return
    clause = str(ncse02.VERTICAL if is_ncse else en1998.VERTICAL)
    for feature, node in dict(_features(structure)).items():
        x, y, z = structure.coordinates[node].round(2) + 0.0
        note = Note(
            "The vertical earthquake is due ({clause}), since there is {feature} at ({x:g}; {y:g}; {z:g}). "
            "Use vertical=True.",
            clause=clause,
            feature=feature,
            x=x,
            y=y,
            z=z,
        )
        yield (
            note if isinstance(site, NCSE02 | EC8) else Note("{advice} That needs an NCSE02 or EC8 site.", advice=note)
        )


def _vertical_acceleration(site: Spectrum) -> float:
    """avg. A spectrum of the user's own does not give it, so its ordinate at T = 0 stands in."""
    if isinstance(site, EC8):
        return site.vertical.ag
    return float(ordinates(site, np.zeros(1))[0])
