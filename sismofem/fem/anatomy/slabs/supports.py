"""What holds a slab or stands on it, as solids on the slab's own axes."""

from __future__ import annotations

from statistics import median
from typing import NamedTuple

import numpy as np
import shapely

from ...._types import Floats, Ints
from ..thresholds import ACROSS_AXIS, ONE_LINE


class Column(NamedTuple):
    """Where one meets a slab. If it runs through, this is the one below."""

    frame: int
    nodes: Ints  # of the slab, that it holds
    face: shapely.Polygon
    axes: Floats  # (2, 2): its own
    under: bool  # Otherwise it only stands on the slab.


class Wall(NamedTuple):
    """Walls that touch each other, above or below the slab, with any columns in them."""

    name: str
    nodes: Ints  # of the slab
    footprint: shapely.Polygon
    thickness: float  # of its thickest part


class Beam(NamedTuple):
    """A span that lies in the slab."""

    nodes: Ints  # of the slab, along it
    ends: Floats  # (2, 2)
    width: float
    depth: float

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.LineString(self.ends).buffer(self.width / 2, cap_style="flat")


class Supports(NamedTuple):
    columns: tuple[Column, ...] = ()
    walls: tuple[Wall, ...] = ()
    beams: tuple[Beam, ...] = ()
    held: Floats = np.zeros((0, 2))  # the places of its nodes on walls, or on fixed supports

    def column_lines(self, axis: int) -> Floats:
        """Where along an axis there are columns."""
        centres = shapely.get_coordinates(shapely.centroid([column.face for column in self.columns]))
        return clustered(centres[:, axis].tolist())

    def lines(self, axis: int) -> Floats:
        """Where along an axis there are columns, or a beam, a wall or a row of supports across it."""
        places = list(self.column_lines(axis))
        for beam in self.beams:
            run = np.ptp(beam.ends, axis=0)
            if run[axis] < ACROSS_AXIS * run[1 - axis]:
                places.append(beam.ends[:, axis].mean())
        along, across = self.held[:, axis].round(3), self.held[:, 1 - axis]
        for at in np.unique(along):
            if _is_a_row(np.sort(across[along == at])):
                places.append(at)
        return clustered(places)


def _is_a_row(places: Floats) -> bool:
    """Two nodes alone may belong to two walls that run the other way."""
    return len(places) > 2 and places[-1] - places[0] > ONE_LINE


def clustered(places: list[float]) -> Floats:
    """The middle of each cluster. They are parted at their widest gaps, so that either end may come first."""
    ordered = np.sort(places)
    if not len(ordered):
        return ordered
    if ordered[-1] - ordered[0] < ONE_LINE - 1e-4:
        return np.array([median(ordered.tolist())])
    gaps = np.diff(ordered)
    parts = np.split(ordered, np.flatnonzero(gaps > gaps.max() - 1e-4) + 1)
    return np.concatenate([clustered(list(part)) for part in parts])
