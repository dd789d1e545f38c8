"""What becomes one yielding member: a span of the anatomy, or the part of one that has bars."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ...._types import Bools, Floats
from ....fem.anatomy.anatomy import Anatomy
from ....fem.anatomy.declared import BEAM, BRACE, COLUMN, COUPLING_BEAM, PIER
from ....fem.anatomy.labels import marked
from ....fem.anatomy.member import Member, Span
from ....fem.anatomy.thresholds import STRAIGHT
from ....materials.reinforced.shape import shape_of

SHORTEST = 0.75  # of its thickness; a shorter stub between two joints is part of them


@dataclass(frozen=True, eq=False)
class Stretch:
    """Shares are of its clear length. Pairs are for its first and its last end."""

    role: str
    span: Span
    backwards: bool  # A beam runs as it was drawn, which may be against its span.
    faces: Floats  # from the two ends of the span to where it can yield
    anchored: tuple[bool, ...]  # whether it ends in a joint, rather than going on as another member
    wall: bool
    in_floor: bool  # whether a slab or a diaphragm holds both its ends
    bearings: tuple[float, ...]  # distances along the span at which a strut, a bracket or a load bears on it

    @property
    def frames(self) -> tuple[int, ...]:
        return self.span.frames[::-1] if self.backwards else self.span.frames

    @property
    def upright(self) -> bool:
        return self.role in (COLUMN, PIER)

    @property
    def length(self) -> float:
        return self.span.length - float(self.faces.sum())

    @property
    def bearing_shares(self) -> list[float]:
        shares = [(distance - self.faces[0]) / self.length for distance in self.bearings]
        return [1 - share for share in shares] if self.backwards else shares

    def within(self, share: float) -> tuple[int, float]:
        """The frame there, and the fraction of its length."""
        along_span = 1 - share if self.backwards else share
        return self.span.place(self.faces[0] + along_span * self.length)


def stretches_of(anatomy: Anatomy, reinforced: Collection[int]) -> list[Stretch]:
    """Of the ``reinforced`` frames, in the order of their ids."""
    dividing = _dividing_nodes(anatomy)
    pieces = [(member, span) for member in anatomy.members for span in _pieces(anatomy, member, reinforced, dividing)]
    goes_on = _going_on([span for _, span in pieces])
    borne_on = _borne_on(anatomy)
    found = []
    for member, span in pieces:
        stretch = _stretch(anatomy, member, span, goes_on[span], borne_on)
        shortest = SHORTEST if all(stretch.anchored) else 0.01
        if stretch.length >= shortest * shape_of(span.section).thickness:
            found.append(stretch)
    return sorted(found, key=lambda stretch: min(stretch.frames))


def _dividing_nodes(anatomy: Anatomy) -> Bools:
    """A column or a brace that stands on a beam makes a joint in it, with other forces on either side."""
    braces = anatomy.structure.frames.nodes[anatomy.frame_roles == BRACE]
    return anatomy.meetings.column_over | (anatomy.meetings.count(braces) > 0)


def _pieces(anatomy: Anatomy, member: Member, reinforced: Collection[int], dividing: Bools) -> Iterator[Span]:
    is_beam = member.role in (BEAM, COUPLING_BEAM)
    for span in member.spans:
        joints_passed = np.cumsum(dividing[span.nodes[:-1]] & is_beam)
        labels = {
            frame: (frame in reinforced, passed) for frame, passed in zip(span.frames, joints_passed, strict=True)
        }
        for (has_bars, _), run in groupby(span.frames, key=labels.__getitem__):
            frames = tuple(run)
            if has_bars:
                yield span if frames == span.frames else anatomy.lines.span(frames)


def _going_on(spans: list[Span]) -> dict[Span, list[bool]]:
    """For each end of each span, whether another carries straight on from it."""
    leaving: dict[int, list[Floats]] = defaultdict(list)
    for span in spans:
        first, last = span.ends.tolist()
        leaving[first].append(span.axes[0])
        leaving[last].append(-span.axes[0])

    def is_continued(node: int, outwards: Floats) -> bool:
        return any(outwards @ direction > STRAIGHT for direction in leaving[node])

    continued = {}
    for span in spans:
        forward = span.axes[0]
        at_first = is_continued(span.nodes[0], -forward)
        at_last = is_continued(span.nodes[-1], forward)
        continued[span] = [at_first, at_last]
    return continued


def _borne_on(anatomy: Anatomy) -> Bools:
    """By node: a link, a member that has forces, or a load that is more than a weight acts there."""
    structure = anatomy.structure
    ends = [node for member in anatomy.members if not member.idle for node in member.ends]
    pushed = [load.target for load in structure.data.node_loads if any(np.delete(load.values, 2))]
    return marked(len(structure.coordinates), [*ends, *pushed])


def _stretch(anatomy: Anatomy, member: Member, span: Span, goes_on: list[bool], borne_on: Bools) -> Stretch:
    meetings, ends = anatomy.meetings, span.ends
    upright = member.role in (COLUMN, PIER)
    wall = bool(anatomy.yields_as_wall[span.frames[0]])
    if wall:
        in_joint = meetings.fixed[ends, 2]
    elif upright:
        in_joint = meetings.fixed[ends, 2] | meetings.on_wall[ends] | (meetings.beams[ends] + meetings.slab[ends] > 0)
    else:
        in_joint = meetings.fixed[ends, 2] | meetings.framed[ends] | meetings.column_over[ends]
    anchored = tuple((in_joint | ~np.array(goes_on)).tolist())
    backwards = not upright and not span.forward[int(np.argmin(span.frames))]

    # A model's nodes are points unless it gives faces. But joints take so much of a captive column that they count.
    is_captive = upright and any(meetings.beams[other.nodes[0]] for other in member.spans[1:])
    inner_nodes = span.nodes[1:-1]
    is_bearing = meetings.linked[inner_nodes] | (borne_on[inner_nodes] & upright)
    return Stretch(
        role=member.role,
        span=span,
        backwards=backwards,
        faces=span.solid_faces if is_captive else span.faces,
        anchored=anchored[::-1] if backwards else anchored,
        wall=wall,
        in_floor=bool(meetings.in_floor[ends].all()),
        bearings=tuple(span.stations[1:-1][is_bearing].tolist()),
    )
