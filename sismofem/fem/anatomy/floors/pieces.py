"""Which connected pieces of a model are floors, which are the ground, and which are only landings, ties or ridges.

Every array has an entry for each node, and what is true of a piece is true of all its nodes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...._types import Bools, Floats, Ints
from ...data import LEVEL_TOLERANCE
from ...frozen import Frozen
from ..declared import COUPLING_BEAM, PIER
from ..labels import components, largest, least, marked, numbered_pairs, spread, widths_and_lengths
from ..thresholds import GENTLE, HEAVY, LINE, MOST_OF_THE_PLAN, WIDE, WIDE_LANDING
from .graph import BAR, COUPLING, FRAME, LINK, LOOSE, SLAB, WALL, Graph


class Pieces(NamedTuple):
    label: Ints  # shared by the nodes of a floor; -1 off the floors
    ground: Bools
    rank: Ints  # how well a node tells its floor's elevation; the higher the better


class _Zones(NamedTuple):
    """What some edges connect between held nodes. All but ``label`` are by edge that meets one of those."""

    label: Ints
    edges: Ints
    free: Ints  # its end in the zone
    held: Ints

    def where(self, kept: Bools) -> _Zones:
        return _Zones(self.label, self.edges[kept], self.free[kept], self.held[kept])


class _Roofs(NamedTuple):
    on_columns: Bools  # the nodes of pitched roofs that rest on columns
    part_of_a_floor: Bools  # those of any slope that is no floor by itself
    pairs: Ints  # nodes that belong to one floor


class _Finder:
    def __init__(self, structure: Frozen, graph: Graph, declared: Ints, lowest: float) -> None:
        size, ends, kind = len(graph), graph.ends, graph.kind
        self.graph = graph
        self.size = size
        self.z = graph.xyz[:, 2]
        self.mass = structure.nodal_mass[:, :2].max(axis=1)
        self.slopes = graph.sloping & (kind != LINK)  # by edge

        self.whole = components(size, ends)
        self.piece = components(size, ends[graph.joins])
        # A patch is a piece without its rows of wall, which belong to the floor that they meet but make it no wider.
        self.patch = components(size, ends[graph.joins & (kind != WALL)]) if (kind == WALL).any() else self.piece
        self.level = largest(size, self.piece, declared)[self.piece]
        self.undeclared = ~spread(self.whole, declared >= 0)

        is_wall = graph.declared_as(PIER) | (kind == WALL)
        self.on_wall = marked(size, ends[is_wall & graph.descends, 0])
        self.slab = marked(size, ends[kind == SLAB])
        self.slab[[nodes[0] for nodes in structure.data.diaphragms]] = True
        self.spanned = self.slab | self._on_beams() | self._tied_heads()
        self.tops = graph.heads & ~spread(graph.joint, graph.feet)  # of columns and walls
        self.raised = self._raised()
        self.base = self._base(lowest, _cuts_in_columns(structure, graph))
        self.marks = self._marks(_given_mass(structure))

    def _on_beams(self) -> Bools:
        graph = self.graph
        is_member = (graph.kind == FRAME) | (graph.kind == BAR)
        is_beam = graph.joins & is_member & ~graph.declared_as(COUPLING_BEAM)
        return marked(self.size, graph.ends[is_beam])

    def _tied_heads(self) -> Bools:
        """Of columns that are only tied to each other, but not of those on a wall between its storeys."""
        graph, patch = self.graph, self.patch
        is_coupled = marked(self.size, graph.ends[graph.joins & (graph.kind == COUPLING)])
        between_storeys = ~self.undeclared & (self.level < 0) & spread(patch, self.on_wall)
        tied = graph.heads & is_coupled & ~self.on_wall & ~between_storeys
        tied_together = np.bincount(patch[tied], minlength=self.size)[patch]
        return tied & (tied_together > 1)

    def _base(self, lowest: float, is_cut: Bools) -> Bools:
        """What stands on supports with nothing under it, or lies at the very bottom.

        On a slope a column may start below the lowest storey, and a cut there does not end it.
        """
        graph, piece = self.graph, self.piece
        on_bearing = marked(self.size, graph.ends[graph.bearing, 0])
        rests = spread(piece, graph.supported | on_bearing) & ~spread(piece, self.raised)
        is_low = self.z <= lowest + LEVEL_TOLERANCE
        at_bottom = spread(piece, is_low & ~is_cut) & (self.level < 0)
        return rests | at_bottom

    def _marks(self, given_mass: Bools) -> Bools:
        """The signs of a floor. A mast has none, so there any mass is one."""
        graph = self.graph
        marks = (self.spanned | given_mass) & ~self.base
        eaves = self.tops & marked(self.size, graph.ends[self.slopes])
        is_mast = ~spread(self.whole, marks | eaves) & self.undeclared
        marks |= is_mast & (self.mass > 0) & ~self.base
        return marks & ~graph.wiring.hanging_nodes

    def _raised(self) -> Bools:
        """The nodes with something under their joint."""
        graph = self.graph
        on_slope = graph.sprung[graph.ends].all(axis=1)  # A beam from footing to footing holds nothing up.
        on_slope |= spread(graph.joint, graph.sprung)[graph.ends[:, 0]] & (graph.steepness < GENTLE)  # It may be cut.
        down = (graph.descends | (graph.sloping & ~on_slope)) & (graph.steepness > 0)
        raised = spread(graph.joint, graph.ends[down, 0])
        upper, lower = graph.ends[graph.bearing & (graph.steepness == 0)].T
        return raised | spread(graph.joint, upper[spread(self.piece, raised)[lower]])

    def ground(self, floor: Bools) -> Bools:
        """Foundations, and the supports that columns end on. Soil along a wall does not end it."""
        graph = self.graph
        ends = graph.anchored | (graph.sprung & ~spread(graph.joint, self.on_wall)) | (graph.supported & ~self.raised)
        return (self.base | spread(graph.joint, ends)) & ~floor

    def sizes(self, labels: Ints, which: Bools) -> tuple[Floats, Floats]:
        """The width of the nodes ``which`` of each set, and that of its building. In a plane model, their lengths."""
        plan = self.graph.xyz[:, :2]
        width, length = widths_and_lengths(labels, plan, which)
        whole_width, whole_length = widths_and_lengths(self.whole, plan, ~self.graph.wiring.hanging_nodes)
        plane = whole_width <= LINE
        return np.where(plane, length, width), np.where(plane, whole_length, whole_width)

    def wide_and_areal(self) -> tuple[Bools, Bools]:
        """The pieces that are wide enough to be floors, and those that have any area."""
        graph, piece = self.graph, self.piece
        if not self.spanned.any():
            return self.spanned.copy(), self.spanned
        width, of_building = self.sizes(self.patch, self.spanned)
        is_flight = self.slopes & (graph.kind != BAR) & (graph.steepness > 0)
        heads, feet = graph.ends[is_flight].T
        may_be_landing = spread(piece, heads) & spread(piece, feet)
        limit = np.minimum(np.where(may_be_landing, WIDE_LANDING, WIDE), MOST_OF_THE_PLAN * of_building)
        wide = spread(piece, width > limit + LEVEL_TOLERANCE)
        areal = spread(piece, width > LINE)
        return wide & ~self.base, areal & ~self.base

    def zones(self, edges: Bools, held: Bools) -> _Zones:
        numbers = np.flatnonzero(edges)
        ends = self.graph.ends[numbers]
        is_held = held[ends]
        label = components(self.size, ends[~is_held.any(axis=1)])
        meets = is_held[:, 0] != is_held[:, 1]
        free_first = np.where(is_held[meets, :1], ends[meets, ::-1], ends[meets])
        return _Zones(label, numbers[meets], free=free_first[:, 0], held=free_first[:, 1])

    def minor(self, floor: Bools) -> Bools:
        """Light pieces on the way up to a floor."""
        graph, size = self.graph, self.size
        if not floor.any():
            return floor.copy()
        carrying = graph.upright | ~np.isin(graph.kind, (LINK, LOOSE))
        zones = self.zones(carrying, held=floor | self.base)
        zone, _, free, on_floor = zones.where(floor[zones.held])

        highest_floor = largest(size, zone[free], self.z[on_floor])[zone]
        is_under = highest_floor > self.z + LEVEL_TOLERANCE
        upper, lower = graph.ends[graph.bearing].T  # A bearing may have no height.
        is_under[lower[floor[upper]]] = True

        mass_of_piece = np.bincount(self.piece, self.mass, size)[self.piece]
        heaviest_floor = largest(size, zone[free], mass_of_piece[on_floor], empty=0)[zone]
        height = numbered_pairs(self.whole, self.z.round(3))
        mass_at_height = np.bincount(height, self.mass * (self.marks & ~floor))[height]
        is_heavy = self.marks & (mass_at_height > HEAVY * heaviest_floor)
        return spread(self.piece, is_under) & ~spread(self.piece, is_heavy)

    def sheets(self, floor: Bools) -> _Zones:
        """What sloping and flat edges connect, off the floors and the ground."""
        return self.zones(self.graph.joins | self.slopes, held=floor | self.ground(floor))

    def stairs(self, floor: Bools, sheets: _Zones) -> Bools:
        """A stair can bend. It leaves a floor or the ground, and arrives at a higher floor."""
        sheet, _, free, held = sheets.where(self.graph.kind[sheets.edges] != BAR)
        elevation = least(self.size, self.piece, self.z)[self.piece[held]]
        on_floor = floor[held]
        leaves = least(self.size, sheet[free], elevation)
        arrives = largest(self.size, sheet[free[on_floor]], elevation[on_floor])
        return (arrives > leaves + LEVEL_TOLERANCE)[sheet]

    def roofs(self, floor: Bools) -> _Roofs:
        graph, size, tops = self.graph, self.size, self.tops
        sheets = self.sheets(floor)
        sheet = sheets.label
        is_loose = ~floor & ~self.ground(floor)
        pitched = spread(sheet, graph.ends[self.slopes]) & is_loose & ~self.stairs(floor, sheets)
        eaves = least(size, sheet[tops], self.z[tops])[sheet] - LEVEL_TOLERANCE
        on_columns = pitched & (self.z >= eaves)  # What hangs lower is a brace or an overhang.

        on_floors = sheets.where(floor[sheets.held])
        _, _, free, held = on_floors.where(~self._is_apart(on_floors, eaves))
        nodes = np.flatnonzero(on_columns)
        leader = largest(size, sheet[nodes], nodes, empty=-1)[sheet].astype(np.intp)
        within_roofs = np.column_stack([leader[nodes], nodes])
        with_floors = np.column_stack([leader[free], held])[leader[free] >= 0]
        return _Roofs(
            on_columns=on_columns,
            part_of_a_floor=pitched & spread(sheet, np.append(free, nodes)),
            pairs=np.vstack([within_roofs, with_floors]),
        )

    def _is_apart(self, on_floors: _Zones, eaves: Floats) -> Bools:
        """For each edge from a sheet to a floor: the sheet is no part of that floor."""
        sheet, edges, free, held = on_floors
        # An attic that was declared as a storey of its own stays one.
        level_of_sheet = largest(self.size, sheet, self.level)[sheet]
        is_attic = (self.level[held] >= 0) & (level_of_sheet[free] > self.level[held])
        # A roof on its own columns is not part of the floor that its braces stand on.
        is_rafter = (self.graph.kind[edges] != BAR) & ~self.graph.feet[held]
        width_of_tops, _ = self.sizes(sheet, self.tops)
        has_own_columns = (width_of_tops > LINE) & ~spread(sheet, free[is_rafter])
        return is_attic | (has_own_columns[free] & (self.z[held] < eaves[free]))

    def possible(self, floor: Bools) -> Bools:
        """The pieces that are off the base, and are neither stairs nor the bare head of a column under a bearing."""
        graph, piece = self.graph, self.piece
        possible = spread(piece, self.raised) & ~self.base
        if self.slopes.any():
            possible &= (self.level >= 0) | ~self.stairs(floor, self.sheets(floor))
        under_bearing = spread(piece, graph.ends[graph.bearing & (graph.steepness == 0), 1])
        return possible & (~under_bearing | spread(piece, self.spanned))

    def transfers(self) -> Bools:
        """The pieces that stand on columns, and carry others on their beams or slab."""
        graph = self.graph
        planted = graph.feet & self.spanned & ~spread(graph.joint, graph.heads)
        return spread(self.piece, planted) & spread(self.piece, graph.heads)


def find_pieces(structure: Frozen, graph: Graph, declared: Ints, lowest: float) -> Pieces:
    """``declared`` is the storey that each node was given to, or -1. Nothing at or under ``lowest`` is a floor."""
    finder = _Finder(structure, graph, declared, lowest)
    piece = finder.piece
    on_level = finder.level >= 0
    has_slopes = finder.slopes.any()

    # Wide pieces are floors, and so is any area on a declared level.
    wide, areal = finder.wide_and_areal()
    floor = wide | (areal & on_level)

    # Narrow ones may be, unless they are light and on the way up to one of those.
    possible = finder.possible(floor)
    is_marked = spread(piece, finder.marks) & finder.undeclared
    narrow = (on_level | is_marked) & ~floor & possible
    if narrow.any():
        above = floor | finder.roofs(floor).on_columns if has_slopes else floor
        narrow &= ~finder.minor(above)
    is_slab = areal & spread(piece, finder.slab)
    floor |= narrow & areal
    floor |= possible & (finder.transfers() | is_slab)

    # A pitched roof is one floor, with its ridge and its ties.
    roof = np.zeros(len(graph), dtype=bool)
    if has_slopes:
        roofs = finder.roofs(floor)
        roof = spread(piece, roofs.on_columns)
        narrow &= ~spread(piece, roofs.part_of_a_floor)
        piece = components(len(graph), piece[roofs.pairs])[piece]
    flat = floor | (narrow & ~roof)
    floor = (flat | roof) & ~graph.wiring.hanging_nodes
    if _only_posts(graph, floor, piece):
        piece = np.zeros_like(piece)

    # Each sign of the elevation outweighs all those after it.
    rank = 8 * flat + 4 * (declared >= 0) + 2 * (finder.slab & flat) + (finder.marks | roof)
    return Pieces(label=np.where(floor, piece, -1), ground=finder.ground(floor), rank=rank)


def _only_posts(graph: Graph, floor: Bools, piece: Ints) -> bool:
    """Whether the model is one storey of loose posts over an area, which stands for a floor with no stiffness."""
    if floor.sum() < 3 or np.bincount(piece[floor]).max() > 1 or np.ptp(graph.xyz[floor, 2]) > LEVEL_TOLERANCE:
        return False
    return widths_and_lengths(np.zeros_like(piece), graph.xyz[:, :2], floor)[0][0] > WIDE


def _cuts_in_columns(structure: Frozen, graph: Graph) -> Bools:
    """The nodes at which an upright frame was merely cut."""
    nodes = structure.frames.nodes
    first, last = graph.wiring.run_ends.T
    is_inner = (nodes != first[:, None]) & (nodes != last[:, None])
    is_upright = graph.upright[: len(nodes), None]  # The graph has the frames as its first edges.
    return marked(len(graph), nodes[is_inner & is_upright])


def _given_mass(structure: Frozen) -> Bools:
    """The nodes where the user put mass, as opposed to those where members happen to be cut."""
    data = structure.data
    loaded = [load.target for load in data.node_loads if load.values[2] and data.mass_factors.get(load.case)]
    sways = structure.nodal_mass[:, :2].any()  # Then mass that is only vertical is no sign of a floor.
    placed = [mass.node for mass in data.masses if not sways or any(mass.values[:2]) or any(mass.values[3:])]
    return marked(len(structure.coordinates), placed + loaded)
