"""A column that is cast in the end of a wall is that wall's boundary element, and works with it as one section."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...._types import Floats, Ints
from ..member import Member
from ..thresholds import ONE_PLANE, RECTANGLE, WALL_NEAR
from .pieces import Elements
from .pier import Pier, Standing
from .strips import Strip


class EndColumn(NamedTuple):
    member: Member
    end: int  # of the pier's line
    strip: Strip  # its section, with its length along the wall
    frames: Ints  # those between the levels at which the pier's forces are read
    end_nodes: Ints  # at those two levels


def find_end_columns(elements: Elements, standings: dict[Pier, Standing]) -> dict[Pier, list[EndColumn]]:
    """One in a corner goes to the longer pier. Those in the walls round a basement stay columns."""
    found: dict[Pier, list[EndColumn]] = {}
    taken: set[Member] = set()
    for pier in sorted(standings, key=lambda pier: -round(pier.length, 3)):
        standing = standings[pier]
        if len(pier.lines) > 1 or standings[standing.root].buried or not pier.material.is_concrete:
            continue
        by_end: dict[int, EndColumn] = {}
        for member in standing.columns:
            column = None if member in taken else _as_end_column(elements, pier, member)
            if column is not None:
                by_end.setdefault(column.end, column)
        columns = [by_end[end] for end in sorted(by_end)]
        # With less web than this, it is the columns that have a fin.
        web = cut_back(pier.strips[0], [column.strip for column in columns])
        if columns and web.length >= 2 * web.thickness:
            found[pier] = columns
            taken.update(column.member for column in columns)
    return found


def _as_end_column(elements: Elements, pier: Pier, member: Member) -> EndColumn | None:
    line = pier.lines[0]
    strip = _section_along(member, line.along)
    if strip is None or not member.material.is_concrete:
        return None
    ends = np.flatnonzero(strip.holds(line.ends))
    nodes = np.concatenate([member.spans[0].nodes[:1], *(span.nodes[1:] for span in member.spans)])
    heights = elements.xyz[nodes, 2]
    at_levels = np.abs(heights - pier.piece.ends[:, 2:]) < WALL_NEAR  # (foot and head, nodes)
    is_as_tall = abs(heights[0] - pier.bottom) < WALL_NEAR and abs(heights[-1] - pier.top) < WALL_NEAR
    if len(ends) != 1 or not (is_as_tall and at_levels.any(axis=1).all()):
        return None
    foot, head = at_levels.argmax(axis=1)
    return EndColumn(member, int(ends[0]), strip, np.array(member.frames[foot:head]), nodes[[foot, head]])


def _section_along(member: Member, along: Floats) -> Strip | None:
    """None unless it is one solid rectangle, square to the wall."""
    span = member.spans[0]
    is_prism = all(other.section.A == span.section.A for other in member.spans)
    is_square_on = np.abs(span.axes[1:, :2] @ along).max() > ONE_PLANE
    axes = np.array([along, [along[1], -along[0]]])
    length, thickness = np.ptp(span.outline[:, :2] @ axes.T, axis=0).round(6).tolist()
    is_rectangle = len(span.section.outline) == 4 and abs(span.section.A / (length * thickness) - 1) < RECTANGLE
    if not (is_prism and is_square_on and is_rectangle):
        return None
    return Strip(span.points[0, :2], along, length, thickness, length)


def cut_back(strip: Strip, columns: list[Strip]) -> Strip:
    """Stopping at the faces of the columns in its ends. Its web runs on through them."""
    for column in columns:
        for end in np.flatnonzero(column.holds(strip.ends)).tolist():
            outwards = (2 * end - 1) * strip.to_local(column.corners)[:, 1]
            cut = strip.length / 2 - outwards.min()
            beyond = max(outwards.max() - strip.length / 2, 0.0)
            if strip.length - cut >= strip.thickness:
                web = strip.web if strip.butts[end] else strip.web + beyond
                strip = strip.moved(end, -cut, butts=True)._replace(web=web)
    return strip
