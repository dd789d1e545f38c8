"""A plan of what is to be built, for a drawing. Shapes are in plan, about the anatomy's origin."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from ..._types import Floats

# The kinds of zone.
FOOT = "foot"  # of a column or a wall, which is only named
FOOTING, TIE, PILE, PROPERTY_LINE = "footing", "tie", "pile", "property line"
LINKS, RINGS = "links", "rings"


class Run(NamedTuple):
    """A band of equal bars, side by side."""

    shape: shapely.Geometry  # what it covers of the slab
    ends: Floats  # (2, 2): of one of its bars, as if that were not bent back at an edge
    bars: str
    length: float  # to cut


class Zone(NamedTuple):
    kind: str
    shape: shapely.Geometry
    lines: Sequence[str] = ()  # of its label


class Panel(NamedTuple):
    title: str
    runs: Sequence[Run] = ()
    zones: Sequence[Zone] = ()
    notes: Sequence[str] = ()


class Layout(NamedTuple):
    """Its panels share all but their own bars."""

    title: str
    storeys: Sequence[str]  # that it stands for
    panels: Sequence[Panel]
    is_foundation: bool
    supports: Sequence[shapely.Geometry]  # columns and walls
    outlines: Sequence[shapely.Geometry] = ()  # of slabs
    solid_parts: Sequence[shapely.Geometry] = ()  # of ribbed slabs
    beams: Sequence[shapely.Geometry] = ()
    axes: Floats | None = None  # rows 1 and 2, along the bars
