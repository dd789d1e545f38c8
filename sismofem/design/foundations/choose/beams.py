"""Where the strap beams and the tie beams run, and their bars."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, dist

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992.footings import LEAST_BAR, lever_arm
from ....codes.en1998_1.foundations import LEAST_BEAM_STEEL
from ...basis.settings import bar_area
from ...concrete.plates import Bars, on_sale
from ..check.beams import beam_bars, beam_links, least_depth
from ..check.inequality import failing
from ..check.room import TOLERANCE
from ..demands.scheme import LEVEL_TIE, TOUCHING, BeamForces, joined
from ..site import Site, footprint_of
from ..solids import ONE_LEVEL, Beam, Cap, Group, Pad, Scheme, Solid, StripFooting
from .straps import Strap

_TIE_WIDTHS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)  # m
_STRAP_WIDTH = 0.5
_USUAL, _LONGEST = 10.0, 15.0  # m clear: of a tie between neighbours, and of one that joins sets which would be apart
_STEEPEST = 0.5
_SQUARE = 0.98  # a cosine
_NEAT_SPACING = 0.1  # m of width for each bar, while there are thicker ones
_LINK_SPACINGS = (0.25, 0.20, 0.15, 0.10)


def _beam(site: Site, solids: Sequence[Solid], ends: tuple[int, int], line: Floats) -> Beam:
    first = solids[ends[0]]
    return Beam(
        ends=ends,
        line=line,
        width=_TIE_WIDTHS[0],
        depth=least_depth(site),
        grade=site.grade(foot for end in ends for foot in solids[end].feet),
        cover=first.cover,
        bars=Group(2, LEAST_BAR),
        links=Bars(min(first.grade.hoops), _LINK_SPACINGS[0]),
    )


def _between(start: Floats, direction: Floats, first: shapely.Geometry, second: shapely.Geometry) -> Floats | None:
    """The stretch of a ray from where it leaves the first shape to where it meets the second."""
    ray = shapely.LineString([start, start + (first.length + _LONGEST) * direction])
    if not ray.intersects(second):
        return None
    left, met = ((shapely.get_coordinates(ray & shape) - start) @ direction for shape in (first, second))
    if not len(met) or not (left < met.min()).any():
        return None
    return start + np.outer([left[left < met.min()].max(), met.min()], direction)


def strap_beams(site: Site, solids: Sequence[Solid], straps: Sequence[list[Strap]]) -> list[Beam]:
    """Two footings that need each other share one."""
    owner = {foot: position for position, solid in enumerate(solids) for foot in solid.feet}
    beams: list[Beam] = []
    for position, solid in enumerate(solids):
        for strap in straps[position]:
            other = owner[strap.to]
            shared = [n for n, beam in enumerate(beams) if beam.ends == (other, position)]
            if shared:
                beams[shared[0]] = replace(beams[shared[0]], centres=(True, True))
                continue
            line = _between(_start_of(strap, solid), strap.direction, solid.shape, solids[other].shape)
            if line is not None:
                beam = _beam(site, solids, (position, other), line)
                depth = min(solid.depth, solids[other].depth)
                beams.append(replace(beam, width=_STRAP_WIDTH, depth=depth, centres=(True, False)))
    return beams


def _start_of(strap: Strap, solid: Solid) -> Floats:
    """At its member, but with the whole of its width inside a rectangle."""
    if isinstance(solid, StripFooting):
        return strap.start
    low, high = solid.bounds
    margin = np.minimum(_STRAP_WIDTH, solid.sizes) / 2
    place = (strap.start - solid.centre) @ solid.axes.T
    return np.clip(place, low + margin, high - margin) @ solid.axes + solid.centre


def with_ties(site: Site, scheme: Scheme) -> Scheme:
    """The shortest first, so that no two cross. Longer or sloping ones are added only to join what is still apart."""
    solids, beams = scheme.solids, list(scheme.beams)
    shapes = np.array([solid.shape for solid in solids])
    tree = shapely.STRtree(shapes)

    def add(ends: tuple[int, int], line: Floats) -> bool:
        beam = _beam(site, solids, ends, line)
        if beam.length < TOUCHING:
            return False
        in_the_way = [site.neighbours, *(shapes[n] for n in tree.query(beam.shape) if n not in ends)]
        laid = shapely.linestrings([other.line for other in beams]) if beams else []
        if shapely.area(shapely.intersection(beam.shape, in_the_way)).max() > TOLERANCE:
            return False
        if shapely.dwithin(shapely.LineString(line), laid, TOUCHING).any():
            return False
        beams.append(beam)
        return True

    # A footing that is strapped to one wall of a strip may still prop the others.
    strapped = {frozenset(beam.ends) for beam in beams if not isinstance(solids[beam.ends[0]], StripFooting)}
    usual = [*_to_neighbours(solids, shapes, tree), *_to_walls(site, solids)]
    for ends, line in sorted(usual, key=lambda tie: round(float(np.linalg.norm(tie[1][1] - tie[1][0])), 3)):
        if frozenset(ends) not in strapped:
            add(ends, line)

    label = {position: n for n, own in enumerate(joined(scheme, beams)) for position in own}
    apart = [(a, b) for a, b in tree.query(shapes, "dwithin", _LONGEST).T.tolist() if label[a] != label[b]]
    for a, b in sorted(apart, key=lambda pair: round(shapes[pair[0]].distance(shapes[pair[1]]), 3)):
        link = _from_centre(solids[a], solids[b])
        if label[a] == label[b] or link is None:
            continue
        climb = abs(solids[a].level - solids[b].level)
        if climb <= _STEEPEST * np.linalg.norm(link[1] - link[0]) and add((a, b), link):
            label = {position: label[a] if n == label[b] else n for position, n in label.items()}
    return Scheme(solids, beams)


def _from_centre(solid: Solid, other: Solid) -> Floats | None:
    nearest = shapely.get_coordinates(shapely.shortest_line(shapely.Point(solid.centre), other.shape))[1]
    distance = np.linalg.norm(nearest - solid.centre)
    if distance < TOUCHING:
        return None
    return _between(solid.centre, (nearest - solid.centre) / distance, solid.shape, other.shape.buffer(1e-6))


def _to_neighbours(
    solids: Sequence[Solid], shapes: Floats, tree: shapely.STRtree
) -> Iterator[tuple[tuple[int, int], Floats]]:
    """From the smaller of two rectangles, along its sides, or askew if no third is near."""
    ranks = [(round(solid.area, 3), position) for position, solid in enumerate(solids)]
    for a, b in tree.query(shapes, "dwithin", _USUAL).T.tolist():
        small, large = solids[a], solids[b]
        are_rectangles = isinstance(small, Pad | Cap) and isinstance(large, Pad | Cap)
        is_level = abs(small.level - large.level) <= LEVEL_TIE
        if ranks[a] >= ranks[b] or not are_rectangles or not is_level:
            continue
        line = _from_centre(small, large)
        if line is None:
            continue
        if _is_square_to(small, line) or _solids_between(tree, small.centre, line[1]) <= {a, b}:
            yield (a, b), line


def _is_square_to(solid: Solid, line: Floats) -> bool:
    span = line[1] - line[0]
    along_sides = np.abs(solid.axes @ span)
    return bool(along_sides.max() > _SQUARE * np.linalg.norm(span))


def _solids_between(tree: shapely.STRtree, start: Floats, end: Floats) -> set[int]:
    """Those that reach the circle with this diameter."""
    middle = shapely.Point((start + end) / 2)
    radius = np.linalg.norm(end - start) / 2
    return set(tree.query(middle, "dwithin", radius).tolist())


def _to_walls(site: Site, solids: Sequence[Solid]) -> Iterator[tuple[tuple[int, int], Floats]]:
    """From each rectangle along its axes: to a strip or a raft, or to a lower wall where a floor holds that."""
    rectangles = [(a, solid) for a, solid in enumerate(solids) if isinstance(solid, Pad | Cap)]
    for b, other in enumerate(solids):
        walls = footprint_of(foot for foot in other.feet if foot.legs)
        if walls.is_empty and isinstance(other, Pad | Cap):
            continue
        for a, solid in rectangles:
            target = _within_reach(site, solid, other, walls)
            if target is None or not solid.shape.dwithin(target, _USUAL):
                continue
            for direction in (*solid.axes, *-solid.axes):
                line = _between(solid.centre, direction, solid.shape, target)
                if line is not None and dist(*line) <= _USUAL:
                    yield (a, b), line


def _within_reach(site: Site, solid: Solid, other: Solid, walls: shapely.Geometry) -> shapely.Geometry | None:
    """What a level beam from a rectangle can be tied to: the other solid, or the ``walls`` on it."""
    climb = solid.level - other.level
    if abs(climb) <= LEVEL_TIE:
        return None if isinstance(other, Pad | Cap) else other.shape
    to_floors = np.abs(site.job.structure.floors.elevations - solid.level)
    return walls if climb > 0 and to_floors.min() < ONE_LEVEL else None


def with_beam_bars(site: Site, beam: Beam, forces: BeamForces) -> Beam:
    """A tie beam is widened until its bars fit."""
    widths = [beam.width] if beam.is_strap else _TIE_WIDTHS
    sizes = on_sale(beam.grade, LEAST_BAR)
    for width in widths:
        beam = _with_links(site, replace(beam, width=width), forces)
        for size in sizes:
            beam = replace(beam, bars=Group(2, size))
            number = max(ceil(_steel_for(site, beam, forces) / bar_area(size)), 2)
            beam = replace(beam, bars=Group(number, size))
            is_neat = number <= round(width / _NEAT_SPACING) or size == sizes[-1]
            if is_neat and not failing(beam_bars(site, beam, forces)):
                return _with_links(site, beam, forces)
    # Its check fails for the force, with as many bars as have room.
    with_room = min(beam.bars.number, round(beam.width / _NEAT_SPACING))
    return replace(beam, bars=Group(with_room, beam.bars.diameter))


def _steel_for(site: Site, beam: Beam, forces: BeamForces) -> float:
    force = forces.moment / lever_arm(beam.d) + forces.axial / 2
    needed = (force / beam.grade.fyd(site.situations.seismic))[site.situations.ultimate].max()
    return float(max(needed, LEAST_BEAM_STEEL * beam.width * beam.depth))


def _with_links(site: Site, beam: Beam, forces: BeamForces) -> Beam:
    choices = [
        (legs, Bars(size, spacing)) for legs in (2, 4) for size in beam.grade.hoops for spacing in _LINK_SPACINGS
    ]
    for legs, links in sorted(choices, key=lambda choice: choice[0] * choice[1].area):
        beam = replace(beam, legs=legs, links=links)
        if not failing(beam_links(site, beam, forces)):
            break
    return beam
