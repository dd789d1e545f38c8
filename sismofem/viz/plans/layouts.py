"""The plans of the bars in a slab, and of the foundations."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import dist
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Bools, Floats
from ...design.basis.layout import FOOT, FOOTING, LINKS, PILE, PROPERTY_LINE, RINGS, TIE, Layout, Panel, Run, Zone
from ..language import Language
from ..paper.labels import FAINT, LINE, SOLID, Label
from ..paper.lettering import shortened, text_width
from ..paper.picture import BLACK, BLUE, DARK, GREY, PALE, RED, WHITE, KeyEntry, Pen, Picture, arrowed
from ..paper.vectors import Point, direction, left_of
from .members import EDGE, THIN, WALL_FILL
from .setting_out import Grid, dimension_edges, draw_axes
from .tiles import detailed
from .view import View, lines_of

_BAR, _SPREAD = Pen(RED, 0.4), Pen(BLUE, 0.13)
_HOOK = 0.9  # mm
_PITCH = 4.0  # mm between bars that leaves room for a label
_ACROSS = np.array([0.5, 0.65, 0.35, 0.8, 0.2, 0.92, 0.08])  # where in its band a bar may be drawn, from the best
_WITHIN = np.array([(0.5, 0.5), (0.5, 0.25), (0.5, 0.75), (0.25, 0.5), (0.75, 0.5)])  # where in a zone its label may be
_STYLES = {  # in the order of drawing: the pen, the fill, and what a label pays to cover it
    TIE: (THIN, WHITE, LINE),
    FOOTING: (EDGE, PALE, LINE),
    PILE: (Pen(DARK, 0.18, (0.8, 0.5)), None, FAINT),
    LINKS: (Pen(BLUE, 0.25, (1.0, 0.5)), None, LINE),
    RINGS: (Pen(RED, 0.2), None, LINE),
    PROPERTY_LINE: (Pen(BLACK, 0.45, (5.0, 1.0, 1.0, 1.0)), None, LINE),
}


def layout_pictures(words: Language, grid: Grid, layout: Layout) -> list[Picture]:
    pictures = []
    for panel in layout.panels:
        title = words.text(layout.title)
        if panel.title:
            title = f"{title}: {words.text(panel.title)}"
        shapes = [*layout.outlines, *(zone.shape for zone in panel.zones)]
        pictures += detailed(words, grid, shapes, title, partial(_paint, grid=grid, layout=layout, panel=panel))
    return pictures


def _paint(view: View, grid: Grid, layout: Layout, panel: Panel) -> None:
    words = view.words
    view.tint(layout.solid_parts, None, PALE)
    view.draw(layout.beams, Pen(GREY, 0.13), cost=FAINT)
    view.draw(layout.outlines, Pen(DARK, 0.25), cost=FAINT)
    for kind, (pen, fill, cost) in _STYLES.items():
        of_kind = [zone.shape for zone in panel.zones if zone.kind == kind]
        view.draw(of_kind, pen, fill, cost)
    # Bars cross walls and columns, so their labels must be free to.
    support_fill = "#c3cad1" if panel.runs else WALL_FILL
    support_cost = FAINT if panel.runs else SOLID
    view.draw(layout.supports, None, support_fill, support_cost)
    if layout.axes is not None:
        draw_axes(view, layout.axes, ("1", "2"))
    footings = [zone.shape for zone in panel.zones if zone.kind == FOOTING]
    dimension_edges(view, grid, layout.outlines or _large(footings))
    if panel.runs:
        _draw_runs(view, panel.runs, shapely.union_all(layout.outlines))
    _label_zones(view, panel.zones, layout.supports)

    key: list[KeyEntry] = []
    if panel.runs:
        key += [(words.say("Extra bars, of length L in m"), _BAR, None)]
        key += [(words.say("Width over which they are laid"), _SPREAD, None)]
    if layout.solid_parts:
        key += [(words.say("Solid part"), THIN, PALE)]
    if any(zone.kind == PROPERTY_LINE for zone in panel.zones):
        key += [(words.say("Property line"), _STYLES[PROPERTY_LINE][0], None)]
    view.picture.key_below(key)
    view.picture.list_below([words.text(note) for note in panel.notes])


def _large(footings: list[shapely.Geometry]) -> list[shapely.Geometry]:
    """Those whose edges are dimensioned. The labels of the rest give their sizes."""
    whole = shapely.multipoints(shapely.get_coordinates(footings)).convex_hull
    return [shape for shape in footings if shape.convex_hull.area > 0.2 * whole.area]


class _Bar(NamedTuple):
    """The one that stands for a band, on paper."""

    run: Run
    whole: Floats  # (2 ends, 2), as if it were not bent back
    seen: Floats  # the part of it in the band
    width: Floats  # (2 ends, 2): across the band
    crossing: Floats  # of the bar and the width


def _draw_runs(view: View, runs: Sequence[Run], slab: shapely.Geometry) -> None:
    """One bar of each band, clear of the others, and across it a thin line over the band's width."""
    window = shapely.box(*view.frame)
    bands = view.shapes([run.shape for run in runs])
    areas = shapely.area(bands) * shapely.intersects(bands, view.core)
    bars: list[_Bar] = []
    smallest_first = np.argsort(areas.round(3), kind="stable").tolist()  # Narrow bands have the least choice.
    for number in smallest_first:
        if areas[number] > 0.01:
            bars.append(_choose_bar(view, runs[number], bands[number], bars))
    if not bars:
        return
    on_paper = shapely.transform(slab, view.points).buffer(0.01, join_style="mitre")
    wholes = np.array([bar.whole for bar in bars])
    in_slab = shapely.intersection(shapely.linestrings(wholes), on_paper)
    in_view = shapely.clip_by_rect(in_slab, *view.frame)
    lines = [*lines_of(in_view), *_hooks(wholes, in_slab, window)]
    widths = [line for bar in bars for line in arrowed(*bar.width)]
    view.picture.draw(widths, _SPREAD)
    view.picture.draw(lines, _BAR)
    view.picture.dot([bar.crossing for bar in bars], 0.8, BLUE)
    view.labels.avoid(widths, LINE)
    view.labels.avoid(lines, SOLID)
    for bar in bars:
        start, end = bar.seen.tolist()
        texts = [view.words.text(bar.run.bars), f"L={view.number(bar.run.length)}"]
        one_line = " ".join(texts)
        if text_width(one_line) < dist(start, end) + 4:
            texts = [one_line]
        view.labels.along(Label(texts), start, end, clear=0.15, among=True)


def _choose_bar(view: View, run: Run, band: shapely.Geometry, others: list[_Bar]) -> _Bar:
    """It works on the bar's own axes: x runs along it from its start, and y across it."""
    start, end = view.points(run.ends)
    forward = direction(start, end)
    axes = np.array([forward, -left_of(forward)])
    own_band = shapely.transform(band, lambda points: (points - start) @ axes.T)
    first, low, last, high = own_band.bounds
    other_bars = (np.reshape([bar.seen for bar in others], (-1, 2, 2)) - start) @ axes.T
    other_widths = (np.reshape([bar.width for bar in others], (-1, 2, 2)) - start) @ axes.T
    y = _place_of_bar(own_band, other_bars)
    x = _place_of_width(own_band, other_widths)

    def on_paper(*points: Point) -> Floats:
        return start + np.array(points) @ axes

    return _Bar(
        run=run,
        whole=on_paper((0, y), (dist(start, end), y)),
        seen=on_paper((first, y), (last, y)),
        width=on_paper((x, low), (x, high)),
        crossing=on_paper((x, y))[0],
    )


def _place_of_bar(band: shapely.Geometry, others: Floats) -> float:
    """Near the middle of the band, but clear of holes and of the ``others``, which are (bars, 2 ends, 2)."""
    first, low, last, high = band.bounds
    places = low + _ACROSS * (high - low)
    costs = 0.1 * np.arange(len(places))
    for share in (0.2, 0.5, 0.8):
        station = first + share * (last - first)
        is_on_slab = shapely.contains_xy(band, station, places)
        costs += 2 * ~is_on_slab
    other_extents = others[:, :, 0]
    alongside = others[_overlap(other_extents, first - 1, last + 1)]
    taken_places = alongside[:, 0, 1]
    gaps = np.abs(places[:, None] - taken_places)
    shortfall = np.maximum(_PITCH - gaps, 0)
    costs += np.sum(shortfall**2, axis=1)
    return float(places[costs.argmin()])


def _place_of_width(band: shapely.Geometry, others: Floats) -> float:
    """Near the start of the bar, which leaves its middle to the label, and not in line with the ``others``."""
    first, low, last, high = band.bounds
    shares = np.array([0.2, 0.35, 0.5])
    places = first + np.minimum([1.2, 2.4, 3.6], shares * (last - first))
    abreast = others[_overlap(others[:, :, 1], low - 0.5, high + 0.5)]
    in_line = np.abs(places[:, None] - abreast[:, 0, 0]) < 0.8
    return float(places[in_line.sum(axis=1).argmin()])


def _overlap(ends: Floats, low: float, high: float) -> Bools:
    return np.logical_and(ends.min(axis=1) < high, ends.max(axis=1) > low)


def _hooks(bars: Floats, in_slab: np.ndarray, window: shapely.Polygon) -> list[Floats]:
    """Where a bar meets an edge before its own end."""
    pieces, of_bar = shapely.get_parts(in_slab, return_index=True)
    is_line = shapely.length(pieces) > 0
    lines = pieces[is_line]
    points, piece = shapely.get_coordinates(shapely.boundary(lines), return_index=True)
    bar_of_point = of_bar[is_line][piece]
    wholes = bars[bar_of_point]
    to_ends = np.linalg.norm(wholes - points[:, None], axis=2)
    is_bent = to_ends.min(axis=1) > 0.1
    is_seen = shapely.contains_xy(window, points)
    hooks = []
    for number in np.flatnonzero(is_bent & is_seen):
        point = points[number]
        own_line = lines[piece[number]]
        middle = shapely.get_coordinates(own_line).mean(axis=0)
        inwards = direction(point, middle)
        tip = point + _HOOK * (inwards - left_of(inwards))
        hooks.append(np.array([point, tip]))
    return hooks


def _label_zones(view: View, zones: Sequence[Zone], supports: Sequence[shapely.Geometry]) -> None:
    """The smallest first, and tie beams last."""
    labelled = [zone for zone in zones if zone.lines]
    shapes = view.shapes([zone.shape for zone in labelled])
    areas = shapely.area(shapes).round(2)
    is_tie = [zone.kind == TIE for zone in labelled]
    for number in np.lexsort([areas, is_tie]):
        zone = labelled[number]
        shape = shapes[number]
        if shape.is_empty:
            continue
        lines = [shortened(view.words.text(line), 44) for line in zone.lines]
        label = Label(lines, bold=zone.kind not in (TIE, FOOT))
        if zone.kind == TIE and shape.area:
            _label_tie(view, label, shape)
        elif zone.kind == FOOT:
            view.labels.beside(label, shape.bounds, needed=False)
        elif zone.kind == FOOTING:
            standing = shapely.union_all(view.shapes(supports))
            _label_footing(view, label, shape, standing)
        elif zone.kind == LINKS:
            _label_inside(view, label, shape)
        else:
            outermost = shapely.get_coordinates(shape.convex_hull).tolist()
            stride = len(outermost) // 4 + 1
            view.labels.place(label, [], outermost[::stride])


def _label_inside(view: View, label: Label, shape: shapely.Geometry) -> None:
    low, high = np.reshape(shape.bounds, (2, 2))
    spots = low + _WITHIN * (high - low)
    inside = spots[shapely.intersects_xy(shape, spots)].tolist()
    anchors = inside or [shape.point_on_surface().coords[0]]
    view.labels.place(label, inside, anchors)


def _label_footing(view: View, label: Label, shape: shapely.Geometry, supports: shapely.Geometry) -> None:
    """On it if it is large, beside it if it is a rectangle square to the page, and otherwise on a leader."""
    bare = shape - supports
    centre = shape.point_on_surface().coords[0]
    edge = None
    if bare.area:
        radius = shapely.maximum_inscribed_circle(bare, 0.5)
        centre, edge = shapely.get_coordinates(radius).tolist()
    has_room = edge and dist(centre, edge) > 0.4 * label.width
    inside = [centre] if has_room else []
    is_upright_rectangle = shape.area > 0.9 * shape.envelope.area
    if is_upright_rectangle:
        view.labels.beside(label, shape.bounds, first=inside)
    else:
        eighths = np.arange(8) / 8
        on_edge = shapely.line_interpolate_point(shape.convex_hull.boundary, eighths, normalized=True)
        to_edge = shapely.shortest_line(shape, on_edge)
        anchors = shapely.get_coordinates(to_edge)[::2]
        view.labels.place(label, inside, anchors.tolist())


def _label_tie(view: View, label: Label, shape: shapely.Geometry) -> None:
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
    sides = np.linalg.norm(np.diff(corners[:3], axis=0), axis=1)
    corners = corners[:4] if sides[0] < sides[1] else corners[1:]
    start, end = corners[:2].mean(axis=0).tolist(), corners[2:].mean(axis=0).tolist()
    view.labels.along(label, start, end, clear=sides.min() / 2 + 0.1)
