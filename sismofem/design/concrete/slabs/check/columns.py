"""The bars of a flat slab at its columns, EN 1992-1-1 9.4.1 and 9.4.2."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....._types import Floats, Ints
from .....codes.en1992 import punching, slabs
from .....codes.verdict.check import Rule
from .....codes.verdict.ledger import Ledger, labels
from .....errors import Note
from .....fem.anatomy.declared import SLAB
from .....fem.anatomy.slabs.slab import Slab
from .....fem.anatomy.thresholds import ONE_LINE
from ..bars import BOTTOM, FACES, TOP, Layers, Lines, SlabBars
from ..demands.controls import Control
from ..demands.joints import Joints
from ..demands.shells import PERSISTENT
from ..demands.spreading import widths_cut
from . import rules
from .needs import Needs, Sections, flexure

_OUTSIDE = 0.01  # m, from the face of a column to the section beside it


class Zone(NamedTuple):
    """The steel that must cross one line at a column."""

    rule: Rule
    control: int
    line: Lines
    need: float
    combination: str
    terms: dict[str, float]


def flat_columns(slab: Slab, layers: Layers, joints: Joints) -> dict[int, Control]:
    controls = enumerate(joints.controls if slab.kind == SLAB else [])
    return {n: control for n, control in controls if control.flat and not layers[control.build, 0].single}


def is_inner(control: Control) -> bool:
    return not _free_edges(control)


def _free_edges(control: Control) -> dict[int, tuple[int, float]]:
    """By the slab's axis: the side of the column that has an edge within 2·d, and that overhang."""
    edges = {}
    for way in control.around.edges if control.around else ():
        outwards = way @ control.axes
        axis, overhang = int(np.abs(outwards).argmax()), control.around.overhang(way)  # type: ignore[union-attr]
        if overhang < punching.BASIC_DISTANCE * control.shape.d:
            edges[axis] = int(outwards[axis] > 0), overhang
    return edges


def _extents(control: Control) -> Floats:
    """(2 axes, 2)."""
    return np.reshape(control.face.bounds, (2, 2)).T


def zones_at_columns(slab: Slab, layers: Layers, needs: Needs, joints: Joints) -> list[Zone]:
    columns = flat_columns(slab, layers, joints)
    inner = {n: control for n, control in columns.items() if is_inner(control)}
    outer = {n: control for n, control in columns.items() if n not in inner}
    return [*_over_inner_columns(slab, needs, inner), *_into_edge_columns(layers, joints, outer)]


def _over_inner_columns(slab: Slab, needs: Needs, columns: dict[int, Control]) -> Iterator[Zone]:
    """Half of the top steel that two half panels need for gravity lies within an eighth of each."""
    hogging = needs.flexure.steel[PERSISTENT, :, :, TOP]
    for number, control in columns.items():
        extents = _extents(control)
        centre = extents.mean(axis=1)
        for axis in range(2):
            across = 1 - axis
            panels = _to_next_lines(slab.lines[across], centre[across])
            if panels is None:
                continue
            half_panels = centre[across] + panels / 2
            beside_faces = extents[axis] + [-_OUTSIDE, _OUTSIDE]
            total = max(widths_cut(slab, axis, at, half_panels) @ hogging[:, axis] for at in beside_faces)

            band = centre[across] + slabs.WIDTH_OVER_COLUMN * panels
            start, end = band.tolist()
            line = Lines(control.build, axis, TOP, centre[axis], start, end)
            need = slabs.SHARE_OVER_COLUMN * total / (end - start)
            terms = {"A_t": 1e4 * total, "b": end - start}
            yield Zone(rules.OVER_COLUMN, number, line, need, "", terms)


def _to_next_lines(lines: Floats, place: float) -> Floats | None:
    """The offsets to the nearest line of supports on each side, if there is one on both."""
    offsets = lines - place
    before = offsets[offsets < -ONE_LINE]
    after = offsets[offsets > ONE_LINE]
    if not len(before) or not len(after):
        return None
    return np.array([before.max(), after.min()])


def _transfer_width(control: Control, axis: int) -> tuple[float, float]:
    """Figure 9.9: where across the bars along an axis be starts and ends."""
    edges, extents = _free_edges(control), _extents(control)
    across = 1 - axis
    low, high = extents[across].tolist()
    _, past_column = edges[axis]
    y = float(np.ptp(extents[axis])) + past_column
    if across not in edges:
        middle = (low + high) / 2
        half = slabs.transfer_width_at_edge(high - low, y) / 2
        return middle - half, middle + half

    is_on_high_side, overhang = edges[across]
    width = slabs.transfer_width_at_corner(high - low + overhang, y)
    if is_on_high_side:
        edge = high + overhang
        return edge - width, edge
    edge = low - overhang
    return edge, edge + width


class _InnerFace(NamedTuple):
    """The face of an edge column that is opposite a free edge."""

    number: int  # of its control
    axis: int
    side: int


def _into_edge_columns(layers: Layers, joints: Joints, columns: dict[int, Control]) -> Iterator[Zone]:
    """The bars square to a free edge carry the moment at the column's inner face within the width be."""
    listed = []
    for number, control in columns.items():
        for axis, (free_side, _) in _free_edges(control).items():
            listed.append(_InnerFace(number, axis, 1 - free_side))
    if not listed:
        return
    bands = [_transfer_width(columns[each.number], each.axis) for each in listed]
    widths = np.array([end - start for start, end in bands])

    numbers, axes, sides = np.array(listed).T
    moments = joints.face_moments[:, numbers, axes, sides]  # (combinations, listed, faces)
    is_seismic = joints.seismic[: len(moments), None, None]
    by_situation = np.array([moments * ~is_seismic, moments * is_seismic])
    largest = by_situation.max(axis=1)  # (situations, listed, faces)
    a_metre = largest / widths[:, None]
    along_both_axes = np.stack([a_metre, a_metre], axis=2)
    builds = np.array([columns[number].build for number in numbers])
    bending = flexure(Sections.of(layers, builds), along_both_axes, tension=0.0)
    zeros = np.zeros(bending.steel.shape)
    terms = {symbol: values + zeros for symbol, values in bending.terms.items()}

    for row, (number, axis, side) in enumerate(listed):
        control = columns[number]
        place = _extents(control)[axis, side]
        for face in (TOP, BOTTOM):
            situation = int(bending.steel[:, row, axis, face].argmax())
            at = (situation, row, axis, face)
            need = bending.steel[at]
            if need > 0:
                line = Lines(control.build, axis, face, place, *bands[row])
                own = {symbol: values[at] for symbol, values in terms.items()}
                own |= {"M_Ed": largest[situation, row, face], "b_e": widths[row]}
                combination = by_situation[situation, :, row, face].argmax()
                yield Zone(rules.INTO_COLUMN, number, line, need, joints.names[combination], own)


def crossing(bars: SlabBars, zones: list[Zone]) -> Floats:
    if not zones:
        return np.zeros(0)
    return bars.crossing(Lines(*map(np.array, zip(*(zone.line for zone in zones), strict=True))))


def meshed_through(bars: SlabBars, control: Control) -> int:
    """The bottom bars of the basic mesh that surely pass through a column, in the direction with fewer."""
    sides = np.ptp(_extents(control), axis=1)
    return min(int(sides[1 - axis] / bars.basic[control.build, axis, BOTTOM].spacing + 1e-6) for axis in range(2))


def check_columns(ledger: Ledger, members: Ints, bars: SlabBars, needs: Needs, joints: Joints) -> None:
    zones = zones_at_columns(bars.slab, bars.layer, needs, joints)
    by_rule = defaultdict(list)
    for zone, steel in zip(zones, crossing(bars, zones).tolist(), strict=True):
        by_rule[zone.rule].append(zone._replace(terms=zone.terms | {"A_s_prov": 1e4 * steel}))
    for rule, own in by_rule.items():
        terms = {symbol: np.array([zone.terms[symbol] for zone in own]) for symbol in own[0].terms}
        ledger.add(
            rule,
            members[[zone.control for zone in own]],
            demand=[zone.need for zone in own],
            capacity=terms["A_s_prov"] / 1e4,
            combination=labels(zone.combination for zone in own),
            where=labels(Note("{face} {axis}", face=FACES[zone.line.face], axis=zone.line.axis + 1) for zone in own),
            terms=terms,
        )

    columns = flat_columns(bars.slab, bars.layer, joints)
    inner = [n for n, control in columns.items() if is_inner(control)]
    counts = [meshed_through(bars, columns[n]) + (bars.through[n].number if n in bars.through else 0) for n in inner]
    fewest = slabs.BARS_THROUGH_COLUMN
    ledger.add(rules.THROUGH_COLUMN, members[inner], fewest, counts, terms={"n_min": fewest, "n": counts})
