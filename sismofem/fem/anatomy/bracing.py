"""How the braces of a frame meet its beams. Any member that slopes down from a floor braces it, pinned or not."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Floats, Ints
from ..frozen import Frozen
from .declared import BRACE, links_in
from .floors.graph import BAR, FRAME, LINK, Graph
from .floors.layout import FloorLayout
from .labels import marked
from .meetings import Meetings
from .thresholds import FLAT, GENTLE, HOLDING, PLUMB


class Bracing(NamedTuple):
    """By floor: the braces under it."""

    any: Bools
    in_k: Bools  # Two meet on a column, between its floors.
    in_v: Bools  # Two meet within the span of a beam.
    eccentric: Bools  # One meets the span of a beam alone.
    frames: list[Ints]  # Of a brace that is cut, only the piece that meets the floor.
    cables: list[Ints]  # the links that are braces in tension alone


def bracing_along(structure: Frozen, layout: FloorLayout, meetings: Meetings, direction: Floats) -> Bracing:
    """Of the braces that resist along a direction in plan."""
    graph = layout.graph
    whole_ends = _ends_of_runs(graph)
    slopes = _sloping_members(structure, graph, whole_ends, direction)
    upper_floor, lower_floor = layout.floor_of[graph.ends].T
    leaves_floor = slopes & (upper_floor >= 0) & (upper_floor != lower_floor)
    under_each = [leaves_floor & (upper_floor == number) for number in range(len(layout))]
    ends = np.unique(whole_ends[leaves_floor], axis=0)
    floor = layout.floor_of[ends[:, 0]]

    is_level_beam = graph.drawn & graph.joins
    is_plumb = graph.upright & (graph.steepness > PLUMB)
    has_beam = meetings.count(graph.ends[is_level_beam]) > 0
    has_column = meetings.count(graph.ends[is_plumb]) > 0
    in_span = has_beam & ~has_column & ~graph.sprung
    braces_there = meetings.count(ends)
    at_a_v = in_span & (braces_there > 1)
    alone = in_span & (braces_there == 1)

    # The lower arm of a K leaves no floor, and a beam across the braces does not hold the column where they meet.
    has_beam_along = meetings.count(graph.ends[is_level_beam & _is_along(graph.xyz, graph.ends, direction)]) > 0
    within_column = (meetings.count(graph.ends[is_plumb]) > 1) & ~has_beam_along & ~meetings.in_floor & ~graph.sprung
    arms_there = meetings.count(np.unique(whole_ends[slopes], axis=0))
    at_a_k = within_column & (arms_there > 1)

    return Bracing(
        any=marked(len(layout), [*floor, *_rigidly_braced(structure, layout, direction)]),
        in_k=marked(len(layout), floor[at_a_k[ends].any(axis=1)]),
        in_v=marked(len(layout), floor[at_a_v[ends].any(axis=1)]),
        eccentric=marked(len(layout), floor[alone[ends].any(axis=1)]),
        frames=[np.flatnonzero(is_under[: len(structure.frames)]) for is_under in under_each],
        cables=[graph.source[is_under & (graph.kind == LINK)] for is_under in under_each],
    )


def _sloping_members(structure: Frozen, graph: Graph, ends: Ints, direction: Floats) -> Bools:
    """By edge, whose ``ends`` are those of the whole member: whether it slopes as a brace does, along the direction."""
    is_cable = (graph.kind == LINK) & np.isin(graph.source, links_in(structure.data, "brace"))
    is_member = np.isin(graph.kind, (FRAME, BAR)) | is_cable

    # In a long bay a brace slopes as little as a rafter or the beam of a ramp.
    is_tie_to_a_foot = (graph.kind == BAR) & graph.feet[ends[:, 1]]
    gentlest = np.where(is_cable | is_tie_to_a_foot | graph.declared_as(BRACE), FLAT, GENTLE)
    slopes = (graph.steepness > gentlest) & (graph.steepness <= PLUMB)
    return is_member & slopes & _is_along(graph.xyz, ends, direction)


def _is_along(xyz: Floats, ends: Ints, direction: Floats) -> Bools:
    in_plan = xyz[ends[:, 0], :2] - xyz[ends[:, 1], :2]
    return np.abs(in_plan @ direction) >= HOLDING * np.linalg.norm(in_plan, axis=1)


def _ends_of_runs(graph: Graph) -> Ints:
    """By edge, with the upper end first. Each piece of a frame that was cut has the ends of the whole."""
    whole = graph.wiring.run_ends
    is_rising = graph.xyz[whole[:, 0], 2] < graph.xyz[whole[:, 1], 2]
    ends = graph.ends.copy()
    ends[: len(whole)] = np.where(is_rising[:, None], whole[:, ::-1], whole)
    return ends


def _rigidly_braced(structure: Frozen, layout: FloorLayout, direction: Floats) -> Iterator[int]:
    """The floors over inextensible crosses."""
    for nodes in map(list, structure.data.rigid_braces):
        plan = structure.coordinates[nodes, :2]
        length = np.linalg.norm(np.ptp(plan, axis=0))
        floor = int(layout.floor_of[nodes].max())
        if floor >= 0 and np.ptp(plan @ direction) >= HOLDING * length:
            yield floor
