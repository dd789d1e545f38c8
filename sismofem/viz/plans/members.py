"""The plan of a storey: its members with their marks and sizes, or coloured by a value."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
import shapely

from ..._types import Floats
from ...errors import Note
from ...fem.anatomy.declared import BRACE, COLUMN
from ...fem.anatomy.plan import axes_at
from ..language import Language
from ..paper.labels import FAINT, LINE, SOLID, Label
from ..paper.lettering import shortened, text_width
from ..paper.picture import BLACK, BLUE, DARK, GREY, PALE, RED, WHITE, KeyEntry, Pen, arrowed
from ..paper.vectors import Point, at_angle, left_of, reading_angle
from .setting_out import Grid, dimension_edges
from .storeys import BEAM, BRACES, DAMPERS, INFILLS, WALL, Deck, Solid, Storey
from .view import View

EDGE, THIN = Pen(BLACK, 0.3), Pen(DARK, 0.15)
WALL_FILL = "#9aa3ad"
_FLOOR = "#f7f9fb"
_SLABS = (_FLOOR, "#d9e0e7", "#f3e3c3", "#b9d6c2", "#e6d5ea", "#e0b8b0")
_LINKS = {BRACES: Pen(BLUE, 0.35, (1.6, 0.8)), INFILLS: Pen("#8a5a1e", 0.5, (0.5, 0.5)), DAMPERS: Pen(RED, 0.8)}
_MANY = 10  # beams of one size
_COORDINATES = re.compile(r"\(-?[\d.]+, -?[\d.]+\)")  # A beam that is named by them is plainer by its place.


def draw_floor(view: View, storey: Storey, slabs: bool = True) -> list[KeyEntry]:
    """The floor with its holes, and each section of slab in its own tint. Returns their key."""
    view.tint(storey.outlines, None, _FLOOR)
    key: list[KeyEntry] = []
    by_area = sorted(storey.slabs.items(), key=lambda pair: -pair[1].area) if slabs else []
    for (name, shape), tint in zip(by_area, cycle(_SLABS)):
        view.tint([shape], Pen(GREY, 0.1), tint)
        key.append((view.words.text(name), THIN, tint))
    view.draw(storey.outlines, EDGE, cost=LINE)
    return key


def draw_solids(view: View, storey: Storey, faint: bool = False) -> None:
    pen = Pen(GREY, 0.15) if faint else THIN
    fills = {BEAM: WHITE, WALL: PALE, COLUMN: PALE} if faint else {BEAM: WHITE, WALL: WALL_FILL, COLUMN: BLACK}
    for kind, fill in fills.items():
        view.draw([solid.shape for solid in storey.of_kind(kind)], pen, fill, LINE if kind == BEAM else SOLID)
    view.draw([solid.shape for solid in storey.of_kind(BRACE)], _LINKS[BRACES], cost=LINE)


def draw_links(view: View, storey: Storey) -> list[KeyEntry]:
    """Returns their key."""
    for kind, pen in _LINKS.items():
        # The two diagonals of a cross are one line in plan, and their dashes would fill each other's gaps.
        lines = set(map(_either_way, storey.links.get(kind, {}).values()))
        view.draw([shapely.LineString(line) for line in sorted(lines)], pen, cost=LINE)
    kinds = {*storey.links, *[BRACES] * bool(storey.of_kind(BRACE))}
    return [(view.words.text(kind), pen, None) for kind, pen in _LINKS.items() if kind in kinds]


def _either_way(ends: Floats) -> tuple[Point, ...]:
    """Equal for a line and its reverse."""
    points = [(x, y) for x, y in ends.round(2).tolist()]
    return tuple(sorted(points))


def label_solids(view: View, solids: Sequence[Solid], labels: Sequence[Label | None], needed: bool = True) -> None:
    """Columns first, since they have the least choice of places, and then the rest from the shortest."""
    shapes = view.shapes([solid.shape for solid in solids])
    centre_lines = [None if solid.line is None else shapely.linestrings(solid.line) for solid in solids]
    axes = view.shapes(centre_lines)
    lengths = np.nan_to_num(shapely.length(axes))
    shortest_first = np.argsort(lengths.round(1), kind="stable").tolist()
    for number in shortest_first:
        label = labels[number]
        solid = solids[number]
        if label is None or shapes[number].is_empty:
            continue
        if lengths[number]:
            start, *_, end = shapely.get_coordinates(axes[number]).tolist()
            joined = "  ".join(label.lines)
            if text_width(joined, bold=label.bold) < lengths[number] - 6:
                label = label._replace(lines=[joined])
            half_width = view.scale * solid.width / 2
            view.labels.along(label, start, end, clear=half_width + 0.1, needed=needed)
        else:
            view.labels.beside(label, shapes[number].bounds, needed=needed)


def member_labels(words: Language, storey: Storey, marks: Mapping[int, str], named: set[int]) -> list[Label]:
    """``marks`` are by frame. Only the frames that are ``named`` show their names, as walls always do."""
    of_storey = Note("{place}, storey {storey}", place="", storey=storey.name)
    ways_to_say_it = (words.text(of_storey), of_storey, f", {storey.name}")
    endings = "|".join(map(re.escape, ways_to_say_it))
    ending = re.compile(rf"({endings})(?=$| \(\d+\)$)")  # The plan's title gives the storey.
    labels = []
    for solid in storey.solids:
        own_marks = (marks[frame] for frame in solid.frames if frame in marks)
        texts = list(dict.fromkeys(own_marks))
        shows_name = solid.kind == WALL or solid.shells or not named.isdisjoint(solid.frames)
        if shows_name:
            name = ending.sub("", words.text(solid.name))
            if solid.kind != BEAM or not _COORDINATES.search(name):
                texts.insert(0, shortened(name))
        heading = " ".join(texts)
        lines = list(filter(None, [heading, solid.size]))
        is_named_column = solid.kind == COLUMN and bool(texts)
        labels.append(Label(lines, bold=is_named_column))
    return labels


def paint_members(view: View, grid: Grid, storeys: Sequence[Storey], labels: Sequence[Label]) -> None:
    """Of the first of several storeys that are alike."""
    say = view.words.say
    storey = storeys[0]
    key = draw_floor(view, storey)
    _cross_holes(view, storey)
    draw_solids(view, storey)
    key += draw_links(view, storey)
    dimension_edges(view, grid, storey.outlines, _setting_points(storey))
    usual = _usual_beam(storey, labels)
    pairs = zip(storey.solids, labels, strict=True)
    shown = [None if solid.kind == BEAM and label.lines == [usual] else label for solid, label in pairs]
    label_solids(view, storey.solids, shown)
    for deck in storey.decks:
        _mark_deck(view, deck)
    samples = ((COLUMN, say("Column"), BLACK), (WALL, say("Wall"), WALL_FILL), (BEAM, say("Beam"), WHITE))

    solid_key = ((name, THIN, fill) for kind, name, fill in samples if storey.of_kind(kind))
    view.picture.key_below([*solid_key, *key])
    notes = [say("Sections are in mm, and dimensions in m. Columns and walls are those under the floor.")]
    if usual:
        notes.append(say("Beams with no label are {size}.", size=usual))
    elevations = (z for each in storeys for z in each.elevations)
    levels = dict.fromkeys(view.number(z, "+.2f") for z in elevations)
    if levels:
        notes.append(say("Floor at {levels} m.", levels="; ".join(levels)))
    view.picture.write_below(" ".join(notes))


def _usual_beam(storey: Storey, labels: Sequence[Label]) -> str | None:
    """The commonest size of the beams that have no name or mark, if there are enough to say it once."""
    pairs = zip(storey.solids, labels, strict=True)
    sizes = Counter(solid.size for solid, label in pairs if solid.kind == BEAM and label.lines == [solid.size])
    return next((size for size, count in sizes.most_common(1) if count >= _MANY), None)


def _setting_points(storey: Storey) -> Floats:
    """The centres of columns, and the ends of the centre lines of walls."""
    columns = shapely.get_coordinates(shapely.centroid([solid.shape for solid in storey.of_kind(COLUMN)]))
    return np.vstack([columns, *(solid.setting for solid in storey.of_kind(WALL) if solid.setting is not None)])


def _mark_deck(view: View, deck: Deck) -> None:
    """What it is, and an arrow along its span, wherever there is room."""
    (shape,) = view.shapes([deck.shape])
    if not shape.area:
        return
    lines = view.words.text(deck.name).split(", ")
    if deck.span is None:
        view.labels.place(Label(lines, colour=BLUE), _spots_on(shape))
        return
    start, end = view.points([(0, 0), axes_at(deck.span)[0]])
    label = Label([*lines, " "], reading_angle(start, end), colour=BLUE)  # Its last line is for the arrow.
    spot = view.labels.place(label, _spots_on(shape))
    if spot is not None:
        forward = at_angle(label.angle)
        middle = spot - (label.height / 2 - 1.2) * left_of(forward)
        arrow = arrowed(middle - 5 * forward, middle + 5 * forward)
        view.picture.draw(arrow, Pen(BLUE, 0.2))


def _spots_on(shape: shapely.Geometry) -> list[Point]:
    """Points 3 mm apart and clear of its edges, from its middle outwards."""
    left, top, right, bottom = shape.bounds
    x, y = np.meshgrid(np.arange(left, right, 3.0), np.arange(top, bottom, 3.0))
    is_inside = shapely.contains_xy(shape.buffer(-4), x, y)
    x, y = x[is_inside], y[is_inside]
    middle = shape.centroid
    nearest = np.argsort(np.hypot(x - middle.x, y - middle.y))[:400]
    return list(zip(x[nearest].tolist(), y[nearest].tolist(), strict=True))


def _cross_holes(view: View, storey: Storey) -> None:
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(storey.outlines) for ring in part.interiors]
    crosses = []
    for hole in holes:
        corners = shapely.get_coordinates(shapely.oriented_envelope(hole))
        crosses.append(shapely.multilinestrings([corners[[0, 2]], corners[[1, 3]]]) & hole)
    view.draw(crosses, Pen(GREY, 0.13), cost=FAINT)


def paint_dampers(view: View, grid: Grid, storey: Storey, texts: Mapping[int, tuple[str, ...]]) -> None:
    """``texts`` are by link. The devices of one bay share a label."""
    draw_floor(view, storey, slabs=False)
    draw_solids(view, storey, faint=True)
    key = draw_links(view, storey)
    dimension_edges(view, grid, storey.outlines)
    bays = defaultdict(list)
    for link, ends in storey.links.get(DAMPERS, {}).items():
        if link in texts:
            bays[_either_way(ends), texts[link]].append(link)
    solids, labels = [], []
    for (line, (bay, device)), links in bays.items():
        solids.append(Solid(BRACE, shapely.LineString(line), np.array(line), 0.4, bay, "", ()))
        labels.append(Label([f"{bay}:", f"{len(links)} × {device}"], colour=RED))
    label_solids(view, solids, labels)
    view.picture.key_below(key)
    view.picture.write_below(
        view.words.say("Each bay has its number of devices, their yield force and their stiffness.")
    )
