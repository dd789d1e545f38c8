"""What is to be built. Each array has a row for each span."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....materials.detailing import Detailing
from ....basis.settings import bar_area

Cages = Sequence[Sequence[Detailing]]  # by span and zone, in the span's own axes, about the middle of its web


class Anchors(NamedTuple):
    """(n, ends): how the bars end in a support. With no tail and no plate they are straight."""

    tail: Floats  # along the bar, from the start of its bend
    plate: Bools


class Laps(NamedTuple):
    """(n, 1): one lap of all the bars that run through. Its length is zero where there is none."""

    start: Floats  # from the face of the first support
    length: Floats
    spacing: Floats  # of the stirrups along it


class Hangers(NamedTuple):
    """(n, k): extra stirrups round each beam that a girder carries, with the legs of the girder's own."""

    number: Floats
    diameter: Floats


class Diagonals(NamedTuple):
    """(n, 2 ends): the bars that run each way at 45°, and cross on the face of the support."""

    number: Floats
    diameter: Floats

    @classmethod
    def none(cls, spans: int) -> "Diagonals":
        return cls(np.zeros((spans, 2)), np.zeros((spans, 2)))

    @property
    def area(self) -> Floats:
        return self.number * bar_area(self.diameter)


class BeamBars(NamedTuple):
    cages: Cages  # of the start, the middle and the end
    cut_off: Floats  # (n, 1): where the extra top bars stop, from the faces
    anchors: Anchors
    laps: Laps
    hangers: Hangers
    diagonals: Diagonals


class ColumnBars(NamedTuple):
    cages: Cages  # of the ends and of the middle, with the same bars
    anchors: Anchors  # at the head
    laps: Laps


class JointBars(NamedTuple):
    """(joints, 1). The stirrups have the legs of the column under the joint, and the ties."""

    hoop: Floats
    spacing: Floats
    ties: Floats  # more legs each way, round extra bars
    extra: Floats  # vertical bars on each face, one in each gap at most
    diameter: Floats  # of those
