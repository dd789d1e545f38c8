"""The plans of the bars in a slab, and of the foundations."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from ..._types import Floats
from ...design.basis.layout import FOOTING, LINKS, PILE, PROPERTY_LINE, RINGS, TIE, Layout, Panel, Run, Zone
from ..language import Language
from ..paper.labels import FAINT, LINE, SOLID, Label
from ..paper.lettering import shortened, text_width
from ..paper.picture import BLACK, BLUE, DARK, GREY, PALE, RED, WHITE, KeyEntry, Pen, Picture
from .members import EDGE, THIN, WALL_FILL
from .setting_out import Grid, dimension_edges, draw_axes
from .tiles import detailed
from .view import View, lines_of

_BAR, _SPREAD = Pen(RED, 0.4), Pen(BLUE, 0.13)
_HOOK, _ARROW = 1.0, 0.7  # mm
_ACROSS = (0.5, 0.65, 0.35, 0.8, 0.2, 0.9, 0.1)  # where in its band a bar may be drawn, from the best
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
    view.draw(layout.solid_parts, None, PALE)
    view.draw(layout.beams, Pen(GREY, 0.13), cost=FAINT)
    view.draw(layout.outlines, Pen(DARK, 0.25), cost=FAINT)
    for kind, (pen, fill, cost) in _STYLES.items():
        view.draw([zone.shape for zone in panel.zones if zone.kind == kind], pen, fill, cost)
    # Bars cross walls and columns, so their labels must be free to.
    view.draw(layout.supports, None, "#c3cad1" if panel.runs else WALL_FILL, FAINT if panel.runs else SOLID)
    if layout.axes is not None:
        draw_axes(view, layout.axes, ("1", "2"))
    footings = [zone.shape for zone in panel.zones if zone.kind == FOOTING]
    dimension_edges(view, grid, layout.outlines or _large(footings))
    if panel.runs:
        _draw_runs(view, panel.runs, shapely.union_all(layout.outlines))
    _label_zones(view, panel.zones)

    key: list[KeyEntry] = []
    if panel.runs:
        key += [(words.say("Extra bars, of length L in m"), _BAR, None)]
        key += [(words.say("Width over which they are laid"), _SPREAD, None)]
    if layout.solid_parts:
        key += [(words.say("Solid part"), THIN, PALE)]
    if any(zone.kind == PROPERTY_LINE for zone in panel.zones):
        key += [(words.say("Property line"), _STYLES[PROPERTY_LINE][0], None)]
    view.picture.key_below(key)
    for note in panel.notes:
        view.picture.write_below(words.text(note))


def _large(footings: list[shapely.Geometry]) -> list[shapely.Geometry]:
    """Those whose edges are dimensioned. The labels of the rest give their sizes."""
    whole = shapely.multipoints(shapely.get_coordinates(footings)).convex_hull
    return [shape for shape in footings if shape.convex_hull.area > 0.2 * whole.area] or [whole]


def _draw_runs(view: View, runs: Sequence[Run], slab: shapely.Geometry) -> None:
    """One bar of each band, clear of the others, and across it a thin line over the band's width."""
    window = shapely.box(*view.frame)
    bands = shapely.intersection(view.shapes([run.shape for run in runs]), window)
    seen = [(run, band) for run, band in zip(runs, bands, strict=True) if band.area > 0.1]
    seen.sort(key=lambda pair: pair[1].area)
    if not seen:
        return
    on_paper = shapely.transform(slab, view.points).buffer(0.01, join_style="mitre")
    chosen = [_choose_bar(view, run, band) for run, band in seen]
    whole_bars = np.array([whole for whole, _, _ in chosen])
    in_slab = shapely.intersection(shapely.linestrings(whole_bars), on_paper)

    lines = lines_of(shapely.intersection(in_slab, window))
    hooks = _hooks(whole_bars, in_slab, window)
    spreads = [line for _, _, spread in chosen for line in _arrowed(spread[0], spread[1])]
    view.picture.draw(spreads, _SPREAD)
    view.picture.draw([*lines, *hooks], _BAR)
    view.picture.dot([spread[2] for _, _, spread in chosen], 0.8, BLUE)
    view.labels.avoid(spreads, LINE)
    view.labels.avoid([*lines, *hooks], SOLID)
    for (run, _), (_, bar, _) in zip(seen, chosen, strict=True):
        texts = [view.words.text(run.bars), f"L={view.number(run.length)}"]
        if text_width(" ".join(texts)) < np.hypot(*(bar[1] - bar[0])) + 4:
            texts = [" ".join(texts)]
        view.labels.along(Label(texts), *bar.tolist(), clear=0.15)


def _choose_bar(view: View, run: Run, band: shapely.Geometry) -> tuple[Floats, Floats, Floats]:
    """On paper: a whole bar, the part of it in the band, and the two ends of the band's width and its crossing."""
    start, end = view.points(run.ends)
    length = np.hypot(*(end - start))
    along = (end - start) / length
    axes = np.array([along, [-along[1], along[0]]])
    corners = (shapely.get_coordinates(band) - start) @ axes.T
    (first, low), (last, high) = corners.min(axis=0), corners.max(axis=0)

    def line(*points: tuple[float, float]) -> Floats:
        return start + np.array(points) @ axes

    best, least = low, np.inf
    for rank, share in enumerate(_ACROSS):
        at = low + share * (high - low)
        penalty = 25 * rank
        if penalty >= least:
            break
        middle = line(((first + last) / 2, at))[0]
        penalty += 0 if shapely.contains_xy(band, *middle) else 500
        cost = view.labels.cost_along(*line((first - 0.5, at), (last + 0.5, at)), half_width=1.6, over=LINE) + penalty
        if cost < least:
            best, least = at, cost
    bar = line((first, best), (last, best))
    view.labels.avoid([bar], LINE)
    # Near an end, it leaves the middle of the bar to the label. Neighbours take opposite ends.
    crossing = first + min(1.5, (last - first) / 4)
    return line((0, best), (length, best)), bar, line((crossing, low), (crossing, high), (crossing, best))


def _hooks(bars: Floats, in_slab: np.ndarray, window: shapely.Polygon) -> list[Floats]:
    """Where a bar meets an edge before its own end."""
    points, owners = shapely.get_coordinates(shapely.boundary(_only_lines(in_slab)), return_index=True)
    to_ends = np.linalg.norm(bars[owners] - points[:, None], axis=2).min(axis=1)
    is_bent = (to_ends > 0.1) & shapely.contains_xy(window, *points.T)
    chords = bars[owners, 1] - bars[owners, 0]
    aside = chords[:, ::-1] * [-1, 1] / np.linalg.norm(chords, axis=1, keepdims=True)
    return list(np.stack([points, points + _HOOK * aside], axis=1)[is_bent])


def _only_lines(shapes: np.ndarray) -> np.ndarray:
    is_line = np.isin(
        shapely.get_type_id(shapes), (shapely.GeometryType.LINESTRING, shapely.GeometryType.MULTILINESTRING)
    )
    return np.where(is_line, shapes, None)


def _arrowed(start: Floats, end: Floats) -> list[Floats]:
    forward = _ARROW * (end - start) / np.hypot(*(end - start))
    aside = 0.4 * forward[::-1] * [1, -1]
    return [
        np.array([start, end]),
        np.array([start + forward + aside, start, start + forward - aside]),
        np.array([end - forward + aside, end, end - forward - aside]),
    ]


def _label_zones(view: View, zones: Sequence[Zone]) -> None:
    labelled = [zone for zone in zones if zone.lines]
    shapes = view.shapes([zone.shape for zone in labelled])
    for zone, shape in sorted(zip(labelled, shapes, strict=True), key=lambda pair: (pair[0].kind == TIE, pair[1].area)):
        if shape.is_empty:
            continue
        lines = [shortened(view.words.text(line), 44) for line in zone.lines]
        if zone.kind == TIE and shape.area:
            _label_tie(view, Label(lines), shape)
        elif shape.area and shape.area < 0.6 * shape.envelope.area:  # A strip, or a footing on the skew.
            x, y = shapely.get_coordinates(shapely.maximum_inscribed_circle(shape, 0.5))[0].tolist()
            view.labels.beside(Label(lines, bold=True), (x - 1, y - 1, x + 1, y + 1), (x, y))
        else:
            inside = shapely.get_coordinates(shape.point_on_surface())[0].tolist()
            view.labels.beside(Label(lines, bold=True), shape.bounds, inside, within=True)


def _label_tie(view: View, label: Label, shape: shapely.Geometry) -> None:
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
    sides = np.linalg.norm(np.diff(corners[:3], axis=0), axis=1)
    corners = corners[:4] if sides[0] < sides[1] else corners[1:]
    start, end = corners[:2].mean(axis=0).tolist(), corners[2:].mean(axis=0).tolist()
    view.labels.along(label, start, end, clear=sides.min() / 2 + 0.1)
