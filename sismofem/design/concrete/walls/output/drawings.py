"""The sections of walls and coupling beams. Those that are alike are drawn once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from ....._checks import listing
from ....._types import Floats
from .....errors import Note
from .....fem.anatomy.plan import axes_at
from .....fem.anatomy.walls.pier import member_name
from .....fem.anatomy.walls.strips import Strip, centroid
from ....basis.part import Drawing
from ..bars import BeamCage, Boundary, Cage, plan_bars
from ..check.section import CheckedLeg
from ..demands.coupling import Lintel
from .schedules import beam_row, diagonals_text, face_text

_RING = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])


def _strips_and_cages(section: Sequence[CheckedLeg]) -> tuple[list[Strip], list[Cage]]:
    return [strip for each in section for strip in each.leg.strips], [cage for each in section for cage in each.cages]


def _hoops(strip: Strip, cage: Cage) -> Iterator[Floats]:
    """In plan: the horizontal bars, and each end's hoop and ties."""
    to_horizontal_bars = (cage.thickest_bar + cage.horizontal.diameter) / 2
    half_width, half_length = np.abs(cage.bars[:, :2]).max(axis=0) + to_horizontal_bars
    # They run on into a column or a leg that the strip butts against.
    at_start, at_end = strip.butts
    into_host = (strip.web - strip.length) / max(at_start + at_end, 1)
    start = -half_length - into_host * at_start
    stop = half_length + into_host * at_end
    yield strip.to_plan(_rectangle(half_width, start, stop))
    for end in cage.ends:
        yield from map(strip.to_plan, _hoop_and_ties(cage, end, half_width))


def _hoop_and_ties(cage: Cage, end: Boundary, half_width: float) -> Iterator[Floats]:
    """Points across and along the strip."""
    _, along, _ = cage.bars_near(end.sides[0], end.length).T
    stations = np.unique(along.round(6))
    first, last = stations[0], stations[-1]
    middle = (first + last) / 2
    b0, h0 = end.core
    yield _rectangle(b0 / 2, middle - h0 / 2, middle + h0 / 2)

    beside_the_bar = (end.diameter + end.hoops.diameter) / 2
    for station in stations[1:-1]:
        at = station + beside_the_bar
        yield np.array([(-half_width, at), (half_width, at)])
    rows = np.linspace(-end.width / 2, end.width / 2, end.rows)
    for across in rows[1:-1]:
        yield np.array([(across, first), (across, last)])


def _rectangle(half_width: float, start: float, stop: float) -> Floats:
    corners = [(-half_width, start), (half_width, start), (half_width, stop), (-half_width, stop)]
    return np.array([*corners, corners[0]])


def _caption(strip: Strip, cage: Cage) -> Note:
    counts = [len(cage.bars_near(end.sides[0], end.length)) for end in cage.ends]
    return Note(
        "{length:.2f} m: {ends} Ø{mm}; v {v}; h {h}",
        length=strip.length,
        ends=" + ".join(map(str, counts)) or "-",
        mm=round(1e3 * cage.bars[:, 2].max()),
        v=cage.web.text,
        h=cage.horizontal.text,
    )


def _outline(strips: Sequence[Strip], middle: Floats) -> Floats:
    """One line, which goes back to its start after each further ring."""
    shapes = [shapely.Polygon(strip.corners - middle).buffer(1e-4, join_style="mitre") for strip in strips]
    first, *others = shapely.get_rings(shapely.get_parts(shapely.union_all(shapes)))
    points = list(first.coords)
    for ring in others:
        points += [*ring.coords, first.coords[0]]
    return np.array(points)


def wall_drawings(sections: Iterable[Sequence[CheckedLeg]]) -> Iterator[Drawing]:
    """In plan, with the longest leg across the page. Its end 1 is at the left."""
    alike: dict[object, list[Sequence[CheckedLeg]]] = defaultdict(list)
    for section in sections:
        strips, cages = _strips_and_cages(section)
        points, diameters = plan_bars(strips, cages)
        places = (points - centroid(strips)).round(3) + 0.0
        others = tuple((cage.horizontal, *cage.ends) for cage in cages)
        alike[places.tobytes(), diameters.tobytes(), others].append(section)
    for same in alike.values():
        yield _wall_drawing(same)


def _wall_drawing(alike: list[Sequence[CheckedLeg]]) -> Drawing:
    strips, cages = _strips_and_cages(alike[0])
    middle, pairs = centroid(strips), list(zip(strips, cages, strict=True))
    points, diameters = plan_bars(strips, cages)
    pieces = [checked.leg.pier.piece for section in alike for checked in section]
    names = dict.fromkeys(piece.name if len(pieces) == 1 else piece.name.partition("/")[0] for piece in pieces)
    storeys = dict.fromkeys(piece.storey for piece in pieces)
    start, end = max(strips, key=lambda strip: round(strip.length, 3)).ends
    angle = float(np.degrees(np.arctan2(end[1] - start[1], end[0] - start[0])).round(6))
    turn = axes_at(angle).T
    turned = [Note("The foot of the page is turned by {angle:.1f}° from X.", angle=angle)] * (abs(angle) > 0.05)
    captions = list(dict.fromkeys(_caption(*pair) for pair in pairs))
    if alike[0][1:]:
        legs = [each.leg.pier.piece.name.rpartition("/")[2] for each in alike[0] for _ in each.leg.strips]
        captions = [
            Note("{mark}, {zone}", mark=leg, zone=_caption(*pair)) for leg, pair in zip(legs, pairs, strict=True)
        ]
    return Drawing(
        title=member_name(listing(names, 8), listing(storeys, 99)),
        outline=(_outline(strips, middle) @ turn).tolist(),
        bars=np.column_stack([(points - middle) @ turn, diameters]).tolist(),
        hoops=[(line - middle) @ turn for pair in pairs for line in _hoops(*pair)],
        caption=[*captions, *turned],
    )


def beam_drawings(beams: Iterable[tuple[Lintel, BeamCage]]) -> Iterator[Drawing]:
    alike = defaultdict(list)
    for lintel, cage in beams:
        alike[beam_row(lintel, cage)].append((lintel, cage))
    for same in alike.values():
        (lintel, cage), pieces = same[0], [each.beam.piece for each, _ in same]
        names = listing(dict.fromkeys(piece.name for piece in pieces), 3)
        storeys = listing(dict.fromkeys(piece.storey for piece in pieces), 3)
        half = np.array([lintel.b, lintel.h]) / 2
        caption = [Note("{bars} top and bottom, links {links}", bars=face_text(cage), links=cage.links.text)]
        yield Drawing(
            title=member_name(names, storeys),
            outline=(_RING * half).tolist(),
            bars=cage.bars.tolist(),
            hoops=[(_RING * (half - cage.cover - cage.links.diameter / 2)).tolist()],
            caption=[*caption, *filter(None, [diagonals_text(cage)])],
        )
