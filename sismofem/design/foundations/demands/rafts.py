"""The forces in a raft that the design lays out, under the loads that the analysis found on its own supports."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from ...._types import Bools, Floats, Ints
from ....codes.en1992.punching import BASIC_DISTANCE
from ..loads import M2, MOMENTS, Load, N, Range
from ..site import Site, footprint_of
from ..solids import Raft, bounds_of
from .lifting import DIRECTIONS, Relief, cancelling_forces, pulls
from .plate import Plate
from .pressure import Cells
from .punching import Perimeter, through_the_cone
from .strips import wall_loads

_SIGNS = np.array([1.0, -1.0])
_DOWN = (-1.0, 0.0, 0.0)  # a unit load, on the rise and the two turns of a point


class Lifted(NamedTuple):
    """The states in which part of the raft has lifted. The last axis of each array is over them."""

    combinations: Ints
    patterns: Floats  # how much there is of each pattern of loads
    reactions: Floats  # by cell, less the weight
    forces: Floats  # (5, cells, states)
    is_lifted: Bools  # by cell


def raft_forces(site: Site, raft: Raft) -> RaftForces:
    key = (raft.feet, raft.shape.wkb, raft.depth)
    if key not in site.plates:
        site.plates = {old: forces for old, forces in site.plates.items() if old[0] != raft.feet}
        site.plates[key] = RaftForces(site, raft)
    return site.plates[key]


class RaftForces:
    """The linear response is combined mode by mode. The raft is then let lift, at the instants that overturn it most.

    Its weight and the water go straight to the springs, and bend it only once it lifts.
    """

    def __init__(self, site: Site, raft: Raft) -> None:
        self._site, self._raft = site, raft
        self._loads = site.wall_loads if any(foot.legs for foot in raft.feet) else site.loads
        self._overstrength = site.overstrength(raft.feet)
        self._weights = site.weights(raft.level, raft.depth)
        self._plate = Plate(raft, site.ground._modulus)
        self.cells = self._plate.cells
        motion = self._plate.motion(self._on_nodes())
        self._reactions, self._forces = self._plate.reactions(motion), self._plate.forces(motion)
        self.overturns: Bools = np.zeros(len(site.situations.names), dtype=bool)
        self._lifted = self._let_lift(motion)

    def _on_nodes(self) -> Floats:
        """(DOFs, patterns). A foot's resultant is spread over its footprint, but for the moments across its walls."""
        raft, plate = self._raft, self._plate
        points: list[Floats] = []
        components, rows = [], []
        for foot in raft.feet:
            resultant = self._on_underside(self._loads.of_foot(foot))
            if foot.legs:
                walls = wall_loads(self._site, [foot])
                across = walls.stations.across @ raft.axes.T
                moments = (walls.rows_M + raft.depth * walls.rows_H) * walls.stations.lengths[:, None]
                turns = np.column_stack([np.zeros(len(across)), -across[:, 1], across[:, 0]])
                points.append((walls.stations.points - raft.centre) @ raft.axes.T)
                components.append(turns)
                rows.append(moments)
                resultant[MOMENTS] -= across.T @ moments
            footprint = raft.own(foot.footprint)
            counts = np.ceil(2 * np.ptp(bounds_of(footprint), axis=0) / self.cells.size - 1e-3)
            under_it = Cells.of(footprint, np.maximum(counts, 4))
            points.append(under_it.points)
            components.append(np.tile(_DOWN, (len(under_it.points), 1)))
            rows.append(under_it.spread() @ resultant)
        at_points = np.vstack(rows) @ self._loads.patterns
        return plate.at(np.vstack(points), np.vstack(components)).T @ at_points

    def _on_underside(self, load: Load) -> Floats:
        return load.about(np.append(self._raft.centre, self._raft.underside), self._raft.axes)[: M2 + 1]

    def _losses(self, pushed: Ints) -> Floats:
        """(pushed cells, cells): what each spring loses under a unit upward force on a cell."""
        forces = self._plate.on_soil[pushed].T.toarray()
        return -self._plate.reactions(self._plate.motion(forces)).T

    def _instants(self) -> Iterator[tuple[int, Floats]]:
        """The loads of each static combination, and of each earthquake when it overturns most along some directions."""
        yield from enumerate(self._loads.signed.T)
        overturning = self.cells.points.T @ self._reactions @ self._loads.patterns.T / self._raft.sizes[:, None]
        for lead in DIRECTIONS @ overturning:
            for n, swing in zip(
                np.flatnonzero(self._site.situations.seismic), self._loads.at_peak_of(lead), strict=True
            ):
                yield from (
                    (int(n), self._loads.signed[:, n] + sign * self._overstrength[n] * swing) for sign in _SIGNS
                )

    def _let_lift(self, motion: Floats) -> Lifted | None:
        relief = Relief(len(self.cells.areas), self._losses)
        states = []
        for n, loads in self._instants():
            patterns = loads @ self._loads.patterns
            reactions = self._reactions @ patterns + self._weights.min() * self.cells.areas
            if pulls(reactions):
                cancelling = cancelling_forces(reactions, relief)
                self.overturns[n] |= cancelling is None
                if cancelling is not None:
                    states.append((n, patterns, cancelling))
        if not states:
            return None
        combinations, patterns, cancelling = (np.array(each).T for each in zip(*states, strict=True))
        motion = motion @ patterns + self._plate.motion(self._plate.on_soil.T @ cancelling)
        return Lifted(
            combinations=combinations,
            patterns=patterns,
            reactions=self._plate.reactions(motion) + cancelling,
            forces=self._plate.forces(motion),
            is_lifted=cancelling > 0,
        )

    def _range(self, read: Callable[[Floats, Floats, Floats], Floats]) -> Range:
        """Of anything that is linear in the patterns of loads, the reactions and the forces in the plate."""
        effects = read(np.eye(self._reactions.shape[1]), self._reactions, self._forces)
        linear = self._loads.envelope_of_patterns(effects, self._overstrength)
        least, most = linear.least, linear.most
        if (lifted := self._lifted) is not None:
            for n, values in zip(
                lifted.combinations, read(lifted.patterns, lifted.reactions, lifted.forces).T, strict=True
            ):
                least[:, n] = np.minimum(least[:, n], values)
                most[:, n] = np.maximum(most[:, n], values)
        return Range(least, most)

    def _averaging(self, width: float, axis: int) -> sparse.csr_array:
        """(cells, cells): the mean over a ``width`` across an axis."""
        # Places and lengths are in cells.
        places = self.cells.points / self.cells.size
        along, across = places[:, axis], places[:, 1 - axis]
        reach = width / 2 / self.cells.size[1 - axis] + 0.5
        tree = KDTree(np.column_stack([along / 0.5, across / reach]))
        pairs = tree.sparse_distance_matrix(tree, 1.001, p=np.inf, output_type="ndarray")
        cell, other = pairs["i"], pairs["j"]

        ahead = np.abs(along[cell] - along[other])
        aside = np.abs(across[cell] - across[other])
        share_inside = np.clip(reach - aside, 0, 1) * (ahead < 0.5)
        areas = share_inside * self.cells.areas[other]
        totals = np.bincount(cell, areas)
        count = len(places)
        return sparse.csr_array((areas / totals[cell], (cell, other)), (count, count))

    def _of_plate(self, shares: Floats, averaging: sparse.csr_array) -> Range:
        return self._range(lambda _, __, forces: averaging @ np.tensordot(shares, forces, 1))

    @cached_property
    def moments(self) -> Floats:
        """(bottom and top, 2 axes, cells, combinations): m ± m12 at either end of a cell, over twice the depth."""
        found = np.zeros((2, 2, len(self.cells.areas), len(self.overturns)))
        for axis in range(2):
            averaging = self._averaging(2 * self._raft.depth, axis)
            for twist, end in product(_SIGNS, _SIGNS):
                shares = np.zeros(5)
                shares[[axis, 2, 3 + axis]] = 1, twist, end * self.cells.size[axis] / 2
                moment = self._of_plate(shares, averaging)
                found[:, axis] = np.maximum(found[:, axis], [moment.most, -moment.least])
        return found

    @cached_property
    def _shears(self) -> Floats:
        ranges = [self._of_plate(np.eye(5)[3 + axis], self._averaging(4 * self._raft.depth, axis)) for axis in range(2)]
        return np.array([np.maximum(shear.most, -shear.least) for shear in ranges])

    def shears(self, d: float) -> Floats:
        """(2 axes, cells, combinations), over four times the depth. Within d of a wall or 2·d of a column it is nil."""
        points = shapely.points(self.cells.points @ self._raft.axes + self._raft.centre)
        is_clear = np.ones(len(points), dtype=bool)
        for is_wall, distance in ((True, d), (False, BASIC_DISTANCE * d)):
            footprint = footprint_of(foot for foot in self._raft.feet if bool(foot.legs) == is_wall)
            is_clear &= ~shapely.dwithin(footprint, points, max(distance - self.cells.size.max() / 2, 0))
        return self._shears * is_clear[:, None]

    @cached_property
    def pressure(self) -> Floats:
        """(combinations,): the largest on the soil."""
        net = self._range(lambda _, reactions, __: reactions / self.cells.areas[:, None])
        return net.most.max(axis=0) + self._weights.max()

    @property
    def most_lifted(self) -> float:
        """The largest share of its area that lifts at once."""
        areas = self.cells.areas
        return 0.0 if self._lifted is None else float((areas @ self._lifted.is_lifted).max() / areas.sum())

    def net_shears(self, perimeters: list[Perimeter]) -> Floats:
        """(perimeters, combinations): VEd − ΔVEd of EN 1992-1-1 (6.48), without sign."""
        inside = self._shares_within([perimeter.inside for perimeter in perimeters])
        down = np.zeros((len(perimeters), self._loads.size))
        for row, perimeter in zip(down, perimeters, strict=True):
            row[: perimeter.rows.shape[1]] = perimeter.rows[N]
        by_pattern = down @ self._loads.patterns

        def net(patterns: Floats, reactions: Floats, _: Floats) -> Floats:
            return by_pattern @ patterns - inside @ reactions

        load = self._loads.envelope(down, self._overstrength)
        return through_the_cone(self._range(net), load)

    def _shares_within(self, listed: list[shapely.Geometry]) -> sparse.csr_array:
        """(shapes, cells): how much of each cell lies in each shape."""
        low = self.cells.points - self.cells.size / 2
        high = low + self.cells.size
        boxes, shapes = shapely.box(*low.T, *high.T), np.array(listed)
        shapely.prepare(shapes)
        shape, cell = shapely.STRtree(boxes).query(shapes, "intersects")

        shares = np.ones(len(cell))
        cut = np.flatnonzero(~shapely.contains(shapes[shape], boxes[cell]))
        pieces = shapely.intersection(boxes[cell[cut]], shapes[shape[cut]])
        shares[cut] = shapely.area(pieces) / self.cells.areas[cell[cut]]
        return sparse.csr_array((shares.clip(max=1), (shape, cell)), (len(shapes), len(boxes)))
