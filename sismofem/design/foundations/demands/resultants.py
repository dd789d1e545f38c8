"""The loads on each solid: those of its feet, and those of the strap beams that end on it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ...._types import Floats
from ...basis.job import corners
from ..loads import M2, MOMENTS, SHEARS, Envelope, Load, N, transfer
from ..site import Site
from ..solids import Beam, Scheme, Solid, StripFooting
from .party_walls import Centring
from .pressure import Cells
from .strips import WallLoads, wall_loads

_CELLS_UNDER_A_LOAD = 8  # along each axis
_STRAP_SEAT = 0.1  # m, the length of footing over which a strap hands on its forces


class Loaded:
    """A solid under its loads."""

    def __init__(self, site: Site, solid: Solid, straps: Sequence[Load] = ()) -> None:
        self.site, self.solid, self.straps = site, solid, list(straps)
        self.members = [site.loads.of_foot(foot) for foot in solid.feet]
        self.loads = [*self.members, *straps]
        self.overstrength = site.overstrength(solid.feet)

    def envelope(self, rows: Floats) -> Envelope:
        return self.site.loads.envelope(rows, self.overstrength)

    @cached_property
    def rows_by_load(self) -> list[Floats]:
        """About the centroid of the underside, along the solid's axes."""
        centroid = np.append(self.solid.centre, self.solid.underside)
        return [load.about(centroid, self.solid.axes) for load in self.loads]

    @cached_property
    def footprints(self) -> list[shapely.Geometry]:
        """By load, on the solid's axes."""
        return [self.solid.own(load.footprint) for load in self.loads]

    @cached_property
    def under_loads(self) -> list[Cells]:
        return [Cells.of(footprint, _CELLS_UNDER_A_LOAD) for footprint in self.footprints]

    @cached_property
    def rows(self) -> Floats:
        return np.sum(self.rows_by_load, axis=0)

    @cached_property
    def resultant(self) -> Envelope:
        """(6, combinations), without the solid's weight."""
        return self.envelope(self.rows)

    @cached_property
    def weights(self) -> Floats:
        """Dry, and under any water."""
        return self.solid.area * self.site.weights(self.solid.level, self.solid.depth)

    @cached_property
    def extremes(self) -> Floats:
        """(8, combinations, 3): the corners of the box that N and its two moments lie in, without the weight."""
        return corners(self.resultant.signed[: M2 + 1].T, self.resultant.peak[: M2 + 1].T)

    @property
    def shear(self) -> Floats:
        return np.linalg.norm(self.resultant.size[SHEARS], axis=0)


class Straps:
    """The forces of the strap beams. Each takes the moment of the footing that it centres, so that the soil need not.

    A strap spans between the middles of its footings, and its shear presses one down and lifts the other. That changes
    the moments that other straps take, so all are solved together.
    """

    def __init__(self, site: Site, scheme: Scheme) -> None:
        self._site, self._solids = site, scheme.solids
        self._straps = [beam for beam in scheme.beams if beam.is_strap]
        self._held = [(beam, end) for beam in self._straps for end in range(2) if beam.centres[end]]
        self._centrings = {n: self._centring(n) for n in range(len(self._solids))}

        count = len(self._held)
        unbalanced = np.zeros((count, site.loads.size))
        relief = np.zeros((count, count))
        for n, (beam, end) in enumerate(self._held):
            unbalanced[n] = self._unbalanced(beam, end)
            relief[n] = self._relief(beam, end)
        self._moments = np.linalg.solve(-relief, unbalanced)  # the rows of each held end

    def _centring(self, position: int) -> Centring | None:
        solid = self._solids[position]
        if not isinstance(solid, StripFooting) or not self._held_on(position):
            return None
        straps = [(beam.line[end], beam.along) for beam, end in self._held_on(position)]
        return Centring(solid, wall_loads(self._site, solid.feet), straps)

    def _unbalanced(self, beam: Beam, end: int) -> Floats:
        """The rows of the moment along a strap, from the members on the solid that it centres."""
        position = beam.ends[end]
        if centring := self._centrings[position]:
            return centring.moments[self._held_on(position).index((beam, end))]
        solid = self._solids[position]
        moments = solid.axes.T @ Loaded(self._site, solid).rows[MOMENTS]
        return beam.along @ moments

    def _relief(self, beam: Beam, end: int) -> Floats:
        """The same moment, from a unit moment at each held end. On a strip, each strap has its own stretch."""
        position = beam.ends[end]
        if self._centrings[position]:
            return beam.along @ self._unit_loads(beam, end)[MOMENTS]
        loads = np.zeros((6, len(self._held)))
        for other, other_end in self._ending_on(position):
            offset = self._middle(other, other_end) - self._solids[position].centre
            to_centre = transfer(np.append(offset, 0), np.eye(2))
            loads += to_centre @ self._unit_loads(other, other_end)
        return beam.along @ loads[MOMENTS]

    def walls_on(self, position: int) -> WallLoads:
        """The loads along a strip, with those of its straps."""
        centring = self._centrings[position]
        if centring is None:
            return wall_loads(self._site, self._solids[position].feet)
        shears = [self._unit_loads(beam, end)[N] for beam, end in self._held_on(position)]
        return centring.walls(self._site, np.array(shears) @ self._moments)

    def on(self, position: int) -> list[Load]:
        """What they put on one of the solids."""
        loads = []
        for beam, end in self._ending_on(position):
            seat = shapely.LineString([beam.line[end], beam.line[end] + _STRAP_SEAT * beam.inwards(end)])
            point = np.append(self._middle(beam, end), self._solids[position].level)
            rows = self._unit_loads(beam, end) @ self._moments
            loads.append(Load("", point, seat.buffer(beam.width / 2, cap_style="flat"), rows))
        return loads

    def forces(self, beam: Beam) -> Floats:
        """The rows of its moment at each end, and of its shear."""
        first, last = (self._unit_loads(beam, end) @ self._moments for end in range(2))
        return np.array([beam.along @ first[MOMENTS], beam.along @ last[MOMENTS], last[N]])

    def _ending_on(self, position: int) -> list[tuple[Beam, int]]:
        return [(beam, end) for beam in self._straps for end in range(2) if beam.ends[end] == position]

    def _held_on(self, position: int) -> list[tuple[Beam, int]]:
        return [(beam, end) for beam, end in self._held if beam.ends[end] == position]

    def _middle(self, beam: Beam, end: int) -> Floats:
        solid = self._solids[beam.ends[end]]
        return solid.middle_behind(beam.line[end], beam.inwards(end))

    def _unit_loads(self, beam: Beam, end: int) -> Floats:
        """(6, held ends): its load on the footing at one end, for a unit moment at each held end."""
        span = (self._middle(beam, 1) - self._middle(beam, 0)) @ beam.along
        loads = np.zeros((6, len(self._held)))
        for n, (other, held_end) in enumerate(self._held):
            if other is beam:
                loads[N, n] = (1 if end else -1) / span
                loads[MOMENTS, n] = -beam.along * (held_end == end)
        return loads
