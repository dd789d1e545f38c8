"""What is to be built at each detail, as plain records."""

from typing import NamedTuple

from ...._types import Bools, Floats, Ints
from ..plates import Bars


class Steps(NamedTuple):
    """The joints at which the bars of a column must move sideways, or turn, to go on into the one above."""

    lower: Ints  # the two spans
    upper: Ints
    set_in: Floats  # the most that a face or a corner moves
    depth: Floats  # of the joint
    kink: Floats  # the sine of the angle between their axes


class Cranks(NamedTuple):
    """By step. Bars are either cranked within the joint, or lapped with straight starters."""

    is_cranked: Bools
    hoops: Floats  # how many more at each bend, like the upper column's
    starters: Floats  # how far they reach into each column


class MeshLap(NamedTuple):
    """Of one layer of a slab."""

    layer: tuple[int, int, int]  # its build, axis and face
    bars: Bars
    is_mesh: bool  # and not a band of extra bars
    length: float
    extra: int  # bars of the same size, across each lap


class TieEnds(NamedTuple):
    """Of the bars of one tie of a floor."""

    name: str
    diameter: float
    lap: float | None  # None for the mesh of a slab, which has a ``MeshLap``
    anchorage: float
