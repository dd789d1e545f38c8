"""Where the floors are and what holds them. Moving mass about or adding P-delta leaves all this as it is."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...._types import Bools, Floats, Ints
from ....errors import InputError
from ...data import LEVEL_TOLERANCE, Storey
from ...frozen import Frozen
from ..labels import components, largest, least, numbered_pairs
from ..thresholds import ONE_ROW
from .columns import find_columns, free_lengths
from .graph import LINK, Graph
from .perched import perched_nodes
from .pieces import Pieces, find_pieces
from .shares import shares_and_bodies


class FloorLayout:
    """Floors are numbered from the lowest up, and then by their place in plan."""

    def __init__(self, structure: Frozen) -> None:
        self._structure, self.graph = structure, Graph.of(structure)
        z = structure.coordinates[:, 2]
        storeys = sorted(structure.data.storeys, key=lambda storey: storey.top)
        declared, self.listed = _declared(storeys, z)
        bottom = z[~self.graph.wiring.hanging_nodes].min()
        lowest = max(bottom, storeys[0].bottom) if storeys else bottom
        self._find_floors(declared, lowest)
        perched = perched_nodes(self.graph, self.floor_of, self.ground, structure.nodal_mass[:, :2].max(axis=1))
        if perched.any():
            self.graph = Graph.of(structure, perched)
            self._find_floors(declared, lowest)
        self.storeys = storeys or _inferred(self.elevations, bottom)
        self.level = self._levels(declared)
        self.columns = find_columns(structure, self.graph, self.floor_of, self.ground, self.elevations)
        self.shares, self.body = shares_and_bodies(self.graph, self.floor_of, self.ground, len(self))

    def _find_floors(self, declared: Ints, lowest: float) -> None:
        declared[self.graph.wiring.hanging_nodes] = -1
        pieces = find_pieces(self._structure, self.graph, declared, lowest)
        self.ground: Bools = pieces.ground
        # ``tiers`` order the floors by height, and put an isolated slab over one at its own elevation.
        self.floor_of, self.elevations, self.tiers = _numbered(self.graph, pieces)

    def __len__(self) -> int:
        return len(self.elevations)

    def _levels(self, declared: Ints) -> Ints:
        """Each floor's storey: the one it was given to, or else the one whose top is nearest."""
        tops, on = np.array([storey.top for storey in self.storeys]), self.floor_of >= 0
        nearest = np.searchsorted((tops[1:] + tops[:-1]) / 2, self.elevations + LEVEL_TOLERANCE)
        given = largest(len(self), self.floor_of[on], declared[on]).astype(np.intp)
        return np.where(given >= 0, given, nearest)

    @cached_property
    def building_of(self) -> Ints:
        """(nodes,): a number shared by all that sways together; -1 for what has no floor."""
        structure, graph = self._structure, self.graph
        has_no_unknown = np.diff(structure.constraints.T.indptr)[: structure.fixed.size] == 0  # by DOF
        is_still = has_no_unknown.reshape(-1, 6)[:, :2].all(axis=1) & self.ground
        acts = ~is_still[graph.ends].any(axis=1)
        is_link = graph.kind == LINK
        acts[is_link] &= structure.links.linear_stiffness[graph.source[is_link]] > 0

        nodes = np.flatnonzero(self.floor_of >= 0)
        floors = self.floor_of[nodes]
        leaders = nodes[np.unique(floors, return_index=True)[1]]
        within_floors = np.column_stack([nodes, leaders[floors]])
        part = components(len(graph), np.vstack([graph.ends[acts], within_floors]))
        lowest_floor = least(len(graph), part[nodes], floors)[part]
        numbers = np.unique(lowest_floor, return_inverse=True)[1]
        return np.where(np.isfinite(lowest_floor), numbers, -1)

    @cached_property
    def free_lengths(self) -> Floats:
        return free_lengths(self._structure, self.graph, (self.floor_of >= 0) | self.ground)


def at_level(z: Floats, elevation: float) -> Ints:
    return np.flatnonzero(np.abs(z - elevation) <= LEVEL_TOLERANCE)


def _declared(storeys: list[Storey], z: Floats) -> tuple[Ints, Bools]:
    """For each node, the storey whose floor it was said to be on, or -1; and whether it was listed by its id."""
    declared, listed = np.full(len(z), -1), np.zeros(len(z), dtype=bool)
    for level, storey in enumerate(storeys):
        nodes = at_level(z, storey.top) if storey.nodes is None else np.array(storey.nodes, np.intp)
        if not len(nodes):
            raise InputError(
                f"storey {storey.name!r} has no node at its top, z = {storey.top:g}; correct it in add_storey."
            )
        nodes = nodes[~listed[nodes]]
        declared[nodes], listed[nodes] = level, storey.nodes is not None
    return declared, listed


def _numbered(graph: Graph, pieces: Pieces) -> tuple[Ints, Floats, Ints]:
    """The floor of each node or -1, and the elevation and tier of each floor."""
    nodes = np.flatnonzero(pieces.label >= 0)
    labels, piece = np.unique(pieces.label[nodes], return_inverse=True)
    count = len(labels)
    x, y, z = graph.xyz[nodes].T

    rank = pieces.rank[nodes]
    tells_best = rank == largest(count, piece, rank)[piece]
    elevations = least(count, piece[tells_best], z[tells_best])
    depths = largest(count, piece, graph.depth[nodes])
    tiers = numbered_pairs(elevations.round(3), depths)

    least_x = least(count, piece, x).round(3)
    least_y = least(count, piece, y).round(3)
    order = np.lexsort((least_y, least_x, tiers))
    floor_of = np.full(len(graph), -1)
    floor_of[nodes] = np.argsort(order)[piece]
    return floor_of, elevations[order], tiers[order]


def _inferred(elevations: Floats, lowest: float) -> list[Storey]:
    rising = np.sort(elevations)
    levels = [lowest, *rising[np.diff(rising, prepend=-np.inf) > ONE_ROW].tolist()]
    return [Storey(str(n), levels[n - 1], levels[n], None, False) for n in range(1, len(levels))]
