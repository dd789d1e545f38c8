"""The plan of a storey: its members with their marks and sizes, or coloured by a value."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
import shapely

from ..._types import Floats
from ...errors import Note
from ...fem.anatomy.declared import BRACE, COLUMN
from ..language import Language
from ..paper.labels import FAINT, LINE, SOLID, Label, reading_angle
from ..paper.lettering import shortened, text_width
from ..paper.picture import BLACK, BLUE, DARK, GREY, PALE, RED, WHITE, KeyEntry, Pen, arrowed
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
# From light to dark, so that they keep their order in black and white.
_RAMP = ("#f4f8d0", "#c5e3a6", "#7cc6b0", "#3f9bbd", "#2a62a8")
_PAST_THE_LIMIT = "#8c1020"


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
        lines = {tuple(sorted(map(tuple, ends.round(3).tolist()))) for ends in storey.links.get(kind, {}).values()}
        view.draw([shapely.LineString(line) for line in sorted(lines)], pen, cost=LINE)
    kinds = {*storey.links, *[BRACES] * bool(storey.of_kind(BRACE))}
    return [(view.words.text(kind), pen, None) for kind, pen in _LINKS.items() if kind in kinds]


def label_solids(view: View, solids: Sequence[Solid], labels: Sequence[Label | None], needed: bool = True) -> None:
    """Columns first, since they have the least choice of places, and then the rest from the shortest."""
    shapes = view.shapes([solid.shape for solid in solids])
    axes = view.shapes([None if solid.line is None else shapely.linestrings(solid.line) for solid in solids])
    lengths = np.nan_to_num(shapely.length(axes))
    for number in np.argsort(lengths.round(1), kind="stable").tolist():
        label, solid = labels[number], solids[number]
        if label is None or shapes[number].is_empty:
            continue
        if lengths[number]:
            start, *_, end = shapely.get_coordinates(axes[number]).tolist()
            joined = "  ".join(label.lines)
            if text_width(joined, bold=label.bold) < lengths[number] - 6:
                label = label._replace(lines=[joined])
            view.labels.along(label, start, end, clear=view.scale * solid.width / 2 + 0.1, needed=needed)
        else:
            view.labels.beside(label, shapes[number].bounds, needed=needed)


def member_labels(words: Language, storey: Storey, marks: Mapping[int, str], named: set[int]) -> list[Label]:
    """``marks`` are by frame. Only the frames that are ``named`` show their names, as walls always do."""
    of_storey = Note("{place}, storey {storey}", place="", storey=storey.name)
    endings = "|".join(map(re.escape, (words.text(of_storey), of_storey, f", {storey.name}")))
    ending = re.compile(rf"({endings})(?=$| \(\d+\)$)")  # The plan's title gives the storey.
    labels = []
    for solid in storey.solids:
        texts = list(dict.fromkeys(marks[frame] for frame in solid.frames if frame in marks))
        if solid.kind == WALL or solid.shells or not named.isdisjoint(solid.frames):
            name = ending.sub("", words.text(solid.name))
            if solid.kind != BEAM or not _COORDINATES.search(name):
                texts.insert(0, shortened(name))
        lines = list(filter(None, [" ".join(texts), solid.size]))
        labels.append(Label(lines, bold=solid.kind == COLUMN and bool(texts)))
    return labels


def paint_members(view: View, grid: Grid, storeys: Sequence[Storey], labels: Sequence[Label]) -> None:
    """Of the first of several storeys that are alike."""
    say, storey = view.words.say, storeys[0]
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
    view.picture.key_below([*((name, THIN, fill) for kind, name, fill in samples if storey.of_kind(kind)), *key])
    notes = [say("Sections are in mm, and dimensions in m. Columns and walls are those under the floor.")]
    if usual:
        notes.append(say("Beams with no label are {size}.", size=usual))
    if levels := dict.fromkeys(view.number(z, "+.2f") for each in storeys for z in each.elevations):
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
    left, top, right, bottom = shape.bounds
    points = np.stack(np.meshgrid(np.arange(left, right, 3.0), np.arange(top, bottom, 3.0)), axis=-1).reshape(-1, 2)
    points = points[shapely.contains_xy(shape.buffer(-4), *points.T)]
    nearest = np.argsort(np.hypot(*(points - shapely.get_coordinates(shape.centroid)).T))[:400]
    name = view.words.text(deck.name)
    if deck.span is None:
        view.labels.place(Label(name.split(", "), colour=BLUE), map(tuple, points[nearest].tolist()))
        return
    start, end = view.points([(0, 0), (np.cos(np.radians(deck.span)), np.sin(np.radians(deck.span)))])
    label = Label([*name.split(", "), " "], reading_angle(start, end), colour=BLUE)
    if (spot := view.labels.place(label, map(tuple, points[nearest].tolist()))) is not None:
        forward = np.array([np.cos(np.radians(label.angle)), np.sin(np.radians(label.angle))])
        middle = spot + (label.height / 2 - 1.2) * forward[::-1] * [-1, 1]
        view.picture.draw(arrowed(middle - 5 * forward, middle + 5 * forward), Pen(BLUE, 0.2))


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
            bays[tuple(sorted(map(tuple, ends.round(2).tolist()))), texts[link]].append(link)
    solids, labels = [], []
    for (ends, (bay, device)), links in bays.items():
        solids.append(Solid(BRACE, shapely.LineString(ends), np.array(ends), 0.4, bay, "", ()))
        labels.append(Label([f"{bay}:", f"{len(links)} × {device}"], colour=RED))
    label_solids(view, solids, labels)
    view.picture.key_below(key)
    view.picture.write_below(
        view.words.say("Each bay has its number of devices, their yield force and their stiffness.")
    )


class Values(NamedTuple):
    """To colour members by. A member with no finite value stays pale."""

    frames: Floats
    shells: Floats
    label: str
    limits: tuple[float, float] | None = None  # A value over the upper one stands out.
    form: str = ".3g"

    def of(self, solid: Solid) -> float:
        """The largest in size."""
        own = [*self.frames[list(solid.frames)].tolist(), *self.shells[list(solid.shells)].tolist()]
        return max((value for value in own if np.isfinite(value)), key=abs, default=np.nan)


def paint_values(view: View, storeys: Sequence[Storey], values: Values) -> None:
    """Of several storeys that are alike, each place shows its largest value."""
    largest: dict[bytes, tuple[float, Solid]] = {}
    for storey in storeys:
        for place, solid in zip(storey.places, storey.solids, strict=True):
            value = values.of(solid)
            if not np.isnan(value) and (place not in largest or abs(value) > abs(largest[place][0])):
                largest[place] = value, solid
    draw_floor(view, storeys[0], slabs=False)
    draw_solids(view, storeys[0], faint=True)
    if not largest:
        return
    shown = np.array([value for value, _ in largest.values()])
    solids = [solid for _, solid in largest.values()]
    low, high = values.limits or (shown.min(), shown.max())
    steps = np.linspace(low, high, len(_RAMP) + 1)
    is_over = shown > high + 1e-6 * abs(high)
    grades = np.where(is_over, len(_RAMP), np.searchsorted(steps[1:-1], shown))
    colours = (*_RAMP, _PAST_THE_LIMIT)
    for kind in (BEAM, WALL, BRACE, COLUMN):
        for grade, colour in enumerate(colours):
            own = [solid.shape for solid, its in zip(solids, grades, strict=True) if (solid.kind, its) == (kind, grade)]
            view.draw(own, *((Pen(colour, 0.7), None) if kind == BRACE else (THIN, colour)))

    # Those over the limit are written first, and are never left out.
    for over in (True, False):
        chosen = np.flatnonzero(is_over == over).tolist()
        texts = [view.number(shown[number], values.form) + " !" * over for number in chosen]
        labels = [Label([text], bold=over, colour=RED if over else BLACK) for text in texts]
        label_solids(view, [solids[number] for number in chosen], labels, needed=over)
    bounds = [view.number(step, ".3g") for step in steps]
    names = [f"{bounds[grade]} – {bounds[grade + 1]}" for grade in range(len(_RAMP))] + [f"> {bounds[-1]}"] * bool(
        values.limits
    )
    view.picture.write_below(view.words.text(values.label), bold=True)
    view.picture.key_below((name, THIN, colour) for name, colour in zip(names, colours, strict=False))
