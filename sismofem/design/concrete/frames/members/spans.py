"""Spans of the anatomy's members, with a row of each array for each. Distances run from a span's first node."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....codes.verdict.ledger import Checked
from .....errors import Note
from .....fem.anatomy.declared import APPENDAGE, COLUMN, IN_JOINT
from .....fem.anatomy.labels import matches
from .....fem.anatomy.member import Member, Span
from ....basis.job import Job
from .grades import Grades
from .shapes import Shape, Turn, shape_of

_MOST_IN_JOINTS = 0.9  # of a span's length


class Row(NamedTuple):
    member: Member
    span: Span
    shape: Shape


class Nodes(NamedTuple):
    """Every node of every span."""

    row: Ints
    joint: Ints
    node: Ints
    distance: Floats
    inner: Bools  # It is not an end of its span.


def turn_of(job: Job, frame: int) -> Turn:
    first, second = job.anatomy.lines.oriented.turn[frame].tolist()
    return tuple(first), tuple(second)


def _gathered(things: Sequence[Any], attribute: str, kind: type = float, shape: tuple[int, ...] = ()) -> Any:
    """An attribute of each, as the rows of an array."""
    values = list(map(attrgetter(attribute), things))
    return np.array(values, dtype=kind).reshape(len(things), *shape)


class Spans:
    """Beams, or columns. Arrays of two are for the first end and the last."""

    def __init__(self, job: Job, rows: Sequence[Row]) -> None:
        self.job = job
        self.meetings = job.anatomy.meetings
        self.members = [row.member for row in rows]
        self.spans = spans = [row.span for row in rows]
        self.shapes = [row.shape for row in rows]

        self.b: Floats = _gathered(self.shapes, "b")
        self.h: Floats = _gathered(self.shapes, "h")
        self.round: Bools = _gathered(self.shapes, "round", bool)
        self.area: Floats = _gathered(self.shapes, "area")

        roles = _gathered(self.members, "role", object)
        self.upright: Bools = roles == COLUMN
        self.appendage: Bools = roles == APPENDAGE

        self.length: Floats = _gathered(spans, "length")
        self.E: Floats = _gathered(spans, "material.E")
        self.embedded: Bools = _gathered(spans, "embedded", bool)
        self.axes: Floats = _gathered(spans, "axes", shape=(3, 3))
        self.points: Floats = _gathered(spans, "points", shape=(2, 3))
        self.ends: Ints = _gathered(spans, "ends", np.intp, shape=(2,))
        self.joints: Ints = self.meetings.joint[self.ends]
        self.pinned: Bools = _gathered(spans, "pinned", bool, shape=(2, 2))
        self.solid_faces: Floats = _gathered(spans, "solid_faces", shape=(2,))

        faces = _gathered(spans, "faces", shape=(2,))
        in_joints = np.maximum(faces.sum(axis=1), 1e-9)
        shrinking = np.minimum(_MOST_IN_JOINTS * self.length / in_joints, 1)
        self.faces: Floats = faces * shrinking[:, None]  # as the model has them

    def __len__(self) -> int:
        return len(self.spans)

    def under(self, job: Job) -> Spans:
        """The same spans, for a job that has more combinations."""
        spans = copy(self)
        spans.job = job
        return spans

    @cached_property
    def grades(self) -> Grades:
        materials = {id(span.material): span.material for span in self.spans}
        of_materials = Grades.of(self.job.grade(material) for material in materials.values())
        position = {identity: number for number, identity in enumerate(materials)}
        return of_materials.take(np.array([position[id(span.material)] for span in self.spans]))

    @cached_property
    def nodes(self) -> Nodes:
        node = np.concatenate([span.nodes for span in self.spans])
        distance = np.concatenate([span.stations for span in self.spans])
        row = np.repeat(np.arange(len(self)), [len(span.nodes) for span in self.spans])
        inner = (distance > 0) & (distance < self.length[row])
        return Nodes(row, self.meetings.joint[node], node, distance, inner)

    @cached_property
    def in_plan(self) -> Floats:
        """(rows, 3): the level unit vector along a beam."""
        level = self.axes[:, 0] * [1, 1, 0]
        return level / np.linalg.norm(level, axis=1, keepdims=True)

    @cached_property
    def storeys(self) -> list[str]:
        floors = self.job.structure.floors
        ends = np.array([member.ends for member in self.members])
        owner = floors.owner[ends].max(axis=1)
        by_elevation = self.job.storey_at(self.job.anatomy.xyz[ends, 2].mean(axis=1))
        return [floors.names[level] for level in np.where(owner < 0, by_elevation, owner)]

    def distance(self, row: int, frame: int, fraction: float) -> float:
        """A frame that is not in the span lies in one of its joints."""
        span = self.spans[row]
        if frame in span.frames:
            return span.distance(frame, fraction)
        node = self.job.structure.frames.nodes[frame, 0]
        return 0.0 if self.meetings.joint[node] == self.joints[row, 0] else span.length

    def whole_members(self) -> tuple[list[Checked], Ints]:
        """For a ledger: an entry for each member, and the entry of each row."""
        numbers: dict[Member, int] = {}
        owner = [numbers.setdefault(member, len(numbers)) for member in self.members]
        frames: list[tuple[int, ...]] = [()] * len(numbers)
        for number, span in zip(owner, self.spans, strict=True):
            frames[number] += span.frames
        storeys = dict(zip(self.members, self.storeys, strict=True))
        entries = [Checked(member.name, storeys[member], frames[number]) for member, number in numbers.items()]
        return entries, np.array(owner)

    def separate_spans(self) -> list[Checked]:
        """For a ledger: an entry for each row, which also takes the pieces of beam in its joints."""
        frames = [span.frames for span in self.spans]
        for piece, row in self._pieces_in_joints().items():
            frames[row] += (piece,)
        counts, seen = Counter(self.members), Counter[Member]()
        entries = []
        for member, storey, own in zip(self.members, self.storeys, frames, strict=True):
            seen[member] += 1
            name = member.name
            if counts[member] > 1:
                name = Note("{name} ({number})", name=name, number=seen[member])
            entries.append(Checked(name, storey, own))
        return entries

    def _pieces_in_joints(self) -> dict[int, int]:
        """Each goes to the beam of its joint that is most like it."""
        pieces = np.flatnonzero(self.job.anatomy.frame_roles == IN_JOINT)
        first_nodes = self.job.structure.frames.nodes[pieces, 0]
        asked, ends = matches(self.joints.ravel(), self.meetings.joint[first_nodes])
        pairs = zip(pieces[asked].tolist(), (ends // 2).tolist(), strict=True)
        best_last = sorted(pairs, key=lambda pair: self._likeness(*pair))
        return dict(best_last)

    def _likeness(self, piece: int, row: int) -> tuple[float, bool, int, int]:
        """By direction, then by section. Of equals, the first row counts as more alike."""
        structure = self.job.structure
        parallel = abs(self.axes[row, 0] @ structure.frames.axes[piece, 0])
        shape = shape_of(structure.data.frames[piece].section, turn_of(self.job, piece))
        return round(parallel, 3), shape == self.shapes[row], -row, piece
