"""The gauges of storey results. Statics, spectra, pushovers and histories all read these."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from ..._types import Bools, Floats, Ints
from ..anatomy.floors.graph import LINK
from ..anatomy.labels import largest, marked, ranges
from ..anatomy.plan import axes_at
from ..data import LEVEL_TOLERANCE
from ..structure import Structure
from .cut_gauge import cut_gauge
from .gauge import Gauge

# The rows of ``storey_forces``, from Fx, Fy, Fz, Mx, My, Mz.
_RESULTANT = np.array([0, 1, 2, 4, 3, 5])
_SIGN = np.array([1.0, 1, -1, 1, -1, 1])
_OVERTURNING = slice(3, 5)


def storey_gauges(structure: Structure) -> StoreyGauges:
    """Those of a structure, which are made once and kept with its floors."""
    if structure.floors.gauges is None:
        structure.floors.gauges = StoreyGauges(structure)
    return structure.floors.gauges


class StoreyGauges:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.floors, self.each = structure, structure.floors, structure.floors.each
        self._turned: dict[tuple[Gauge, float], Gauge] = {}

    def turned(self, gauge: Gauge, angle: float) -> Gauge:
        """One of these, with its pairs along axes that are turned by ``angle`` degrees from X and Y."""
        if (gauge, angle) not in self._turned:
            turn = np.eye(gauge.width)
            for first in range(0, gauge.width, 3):
                turn[first : first + 2, first : first + 2] = axes_at(angle)
            places = sparse.eye_array(gauge.on_u.shape[0] // gauge.width)
            mixed = gauge.mixed(sparse.csr_array(sparse.kron(places, turn)))
            self._turned[gauge, angle] = replace(mixed, nodes=gauge.nodes)
        return self._turned[gauge, angle]

    @cached_property
    def motion(self) -> Gauge:
        """ux, uy, rz of each floor."""
        return Gauge(3, self.each.motion)

    @cached_property
    def bare_motion(self) -> Gauge:
        """The same of each level, where it has no floor."""
        return Gauge(3, self.floors.bare_motion)

    @cached_property
    def drift(self) -> Gauge:
        return Gauge(3, self.each.drift)

    @cached_property
    def column_drift(self) -> Gauge:
        """Along X and Y."""
        return Gauge(2, self.each.column_drift, nodes=self.each.columns.head)

    @cached_property
    def storey_forces(self) -> Gauge:
        """At the foot of each floor's storey, and then of each whole level: the shears along X and Y, the
        compression, the overturning moments that go with those shears, and the torque."""
        levels, each = self.floors, self.each
        under_floors = np.column_stack([each.centres, each.feet])
        under_levels = np.column_stack([levels.centres, levels.elevations - levels.heights])
        cuts = cut_gauge(self.structure, self._crossings, np.vstack([under_floors, under_levels]))
        return cuts.mixed(self._from_resultants())

    def _from_resultants(self) -> sparse.csr_array:
        """The storey forces of all cuts from their resultants. Results without sign cannot be given one afterwards."""
        is_lost, levers = self._lost_moments()
        is_measured = np.ones((len(is_lost), 6), dtype=bool)
        is_measured[is_lost, _OVERTURNING] = False
        cut, row = np.nonzero(is_measured)
        rows = [6 * cut + row]
        columns = [6 * cut + _RESULTANT[row]]
        values = [_SIGN[row]]

        lower, upper = np.nonzero(levers)
        for axis in (0, 1):
            rows.append(6 * lower + _OVERTURNING.start + axis)
            columns.append(6 * upper + axis)
            values.append(levers[lower, upper])
        places = np.concatenate(rows), np.concatenate(columns)
        size = is_measured.size
        return sparse.csr_array((np.concatenate(values), places), (size, size))

    @cached_property
    def ground_shear(self) -> Gauge:
        """Along X and Y: minus the sum of all reactions."""
        structure, constraints = self.structure, self.structure.constraints
        along = structure.translations()[:, :2]
        moved = structure.on_unbalanced(sparse.csr_array((constraints.from_supports @ along[constraints.supported]).T))
        on_u = -(moved @ structure.K_elements).toarray()
        for kind in structure.kinds:
            if kind.grounded and len(kind):
                np.add.at(on_u.T, kind.dofs, kind.stiffness() @ along[kind.dofs])
        return Gauge(2, sparse.csr_array(on_u), -moved @ structure.links.B.T, None, moved)

    @cached_property
    def base_shear(self) -> Gauge:
        """The same, less the loads and inertia of the foundations themselves."""
        layout, total = self.each.layout, self.ground_shear
        nodes = np.flatnonzero(layout.ground & (layout.graph.depth == 0))
        places = np.tile([0, 1], len(nodes)), (6 * nodes[:, None] + [0, 1]).ravel()
        own = sparse.csr_array((np.ones(2 * len(nodes)), places), total.on_u.shape)
        return Gauge(2, total.on_u, total.on_links, None, total.on_loads - own)

    @cached_property
    def _node_levels(self) -> Ints:
        """A level's cut parts the nodes of that level and above from the rest."""
        tops, z = self.floors.elevations, self.structure.coordinates[:, 2]
        owner, on_floor = self.floors.owner, self.each.layout.floor_of >= 0
        between = np.minimum(owner, np.searchsorted(tops, z - LEVEL_TOLERANCE))
        return np.where(on_floor, owner, np.where(owner < 0, np.searchsorted(tops, z + LEVEL_TOLERANCE) - 1, between))

    def _crossings(self, element: Ints, node: Ints) -> tuple[Ints, Ints]:
        """An element is cut under the highest floor whose storey it reaches, and under each level that it rises to.

        ``element`` and ``node`` are by end. The result is pairs of a cut and an end that is under it.
        """
        layout = self.each.layout
        count = element.max(initial=-1) + 1

        def highest(values: Floats | Ints) -> Floats:
            """For each end, among the ends of its element."""
            return largest(count, element, values)[element]

        floor = np.append(self.each.hosts, -1)[layout.body[node]]  # -1 in the ground
        in_building = floor >= 0
        z = self.structure.coordinates[node, 2]
        depth = layout.graph.depth[node]
        height = highest(z) + highest(-z)
        rises = (height > LEVEL_TOLERANCE) | (highest(depth) > depth)
        rises &= in_building | self._is_foot[node]  # Soil that pushes sideways does not carry the storey.

        top_floor = highest(floor).astype(np.intp)
        tiers = np.append(layout.tiers, -1)
        is_lower = tiers[floor] < tiers[top_floor]
        under_floor = np.flatnonzero(is_lower & (rises | in_building))

        level = self._node_levels[node]
        top_level = highest(np.where(in_building, level, -1)).astype(np.intp)
        ground_level = np.where(rises, np.minimum(level, top_level - 1), top_level)
        level = np.where(in_building, level, ground_level)
        under_level, crossed = ranges(np.maximum(level + 1, 0), top_level + 1)

        cuts = np.concatenate([top_floor[under_floor], len(self.each) + crossed])
        return cuts, np.concatenate([under_floor, under_level])

    @cached_property
    def _is_foot(self) -> Bools:
        """The nodes of the ground that the structure stands on, as opposed to the far ends of soil links."""
        graph = self.each.layout.graph
        sideways = (graph.kind == LINK) & ~graph.upright & ~graph.sloping
        return marked(len(graph), graph.ends[~sideways]) | ~marked(len(graph), graph.ends[sideways])

    def _lost_moments(self) -> tuple[Bools, Floats]:
        """The cuts under floors that lose overturning moment, and levers (cuts, cuts) that give it from the shears."""
        levels, each = self.floors, self.each
        leaking = self._leaking_floors()
        if not leaking.any():
            return np.zeros(len(each) + len(levels), dtype=bool), np.zeros((0, 0))
        under_floors = each.carries @ leaking > 1e-9
        under_levels = np.arange(len(levels)) <= each.level[leaking].max()
        is_lost = np.concatenate([under_floors, under_levels])

        of_floors = each.carries * (each.elevations - each.feet)
        of_levels = np.triu(np.tile(levels.heights, (len(levels), 1)))
        levers = block_diag(of_floors, of_levels)
        return is_lost, levers * is_lost[:, None]

    def _leaking_floors(self) -> Bools:
        """Links along an axis pass on no overturning moment, and supports on the floors take it away."""
        graph, fixed = self.each.layout.graph, self.structure.fixed
        is_carrying = (graph.steepness > 0) & (graph.upright | graph.sloping)
        edges = np.flatnonzero((graph.kind == LINK) & is_carrying)
        in_plan = self.structure.links.gauge[graph.source[edges], 6:8]
        along_axis = np.abs(in_plan).max(axis=1, initial=0) == 1
        on_link = marked(len(graph), graph.ends[edges[along_axis], 0])

        held_against_tilt = fixed[:, [2]] | fixed[:, [4, 3]]  # (nodes, sway along X and along Y)
        sways_on_support = (held_against_tilt & ~fixed[:, :2]).any(axis=1)
        leaks = on_link | (graph.heads & sways_on_support)
        floors = self.each.body[leaks]
        return marked(len(self.each), floors[floors >= 0])
