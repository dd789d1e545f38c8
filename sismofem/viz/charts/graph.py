"""A graph as plain data. ``Chart`` paints it with Matplotlib, and ``graph_picture`` without it, for the report."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..._types import Floats
from ...errors import InputError
from ...fem.anatomy.floors import Floors
from ..language import Language

BLUE, ORANGE, GREEN, RED, GREY = "#1f5fa8", "#e8702a", "#2e9a6b", "#c62f3b", "#8793a0"
COLOURS = (BLUE, ORANGE, GREEN, "#8456a8", "#b8901c", "#2aa5b8", "#c2578f", "#4a5560")
DASHES = ((), (5, 1.5), (1, 1.2), (5, 1.5, 1, 1.5), (9, 2), (4, 1, 1, 1, 1, 1))  # in line widths


class Style(NamedTuple):
    """Sizes are in points."""

    colour: str = BLUE
    width: float = 1.5  # With none, only the markers show.
    dashes: tuple[float, ...] | None = None  # None leaves them to whoever draws several curves
    marker: str = ""  # "o", "s" or "D"
    size: float = 4.0
    hollow: bool = False


LIMIT_LINE = Style(RED, 1.2, (3.7, 1.6))


class Curve(NamedTuple):
    x: Any
    y: Any
    style: Style
    label: str = ""


class Bubbles(NamedTuple):
    x: Floats
    y: Floats
    areas: Floats  # in square points
    colour: str
    label: str


@dataclass
class Panel:
    """Its x starts at 0."""

    xlabel: str
    curves: list[Curve] = field(default_factory=list)
    bubbles: list[Bubbles] = field(default_factory=list)
    remarks: list[tuple[float, float, str]] = field(default_factory=list)  # each by a point
    right: float | None = None  # where its x ends, if not after its data

    @property
    def series(self) -> list[Curve | Bubbles]:
        return [*self.curves, *self.bubbles]


@dataclass
class Graph:
    """Panels side by side, which share their y. Its texts are translated already."""

    title: str
    ylabel: str
    panels: list[Panel]
    levels: Floats | None = None  # the ticks of a y that is an elevation. Any other y starts at 0.


def storey_levels(floors: Floors) -> Floats:
    """The elevations to mark."""
    if not len(floors):
        raise InputError("plot: the model has no storeys; declare them with add_storey.")
    levels = np.union1d(floors.elevations.round(2), (floors.elevations - floors.heights).round(2))
    return levels[:: len(levels) // 16 + 1]


def by_storey(floors: Floors, values: Any, style: Style, label: str = "") -> Curve:
    """A value that holds over the height of each storey, as steps."""
    levels = np.column_stack([floors.elevations - floors.heights, floors.elevations]).ravel()
    return Curve(np.repeat(np.broadcast_to(values, len(floors)), 2), levels, style, label)


def by_tower(
    words: Language, floors: Floors, values: Any, style: Style, label: str, steps: bool = True
) -> Iterator[Curve]:
    """A value for each floor, as a curve for each tower: in ``steps`` over each storey, or as joined points."""
    each = floors.each
    values = np.broadcast_to(values, len(each))
    for number in np.unique(each.stack).tolist():
        own = np.flatnonzero(each.stack == number)
        look, name = style, label
        if style.dashes is None:
            tower = each.towers[own[0]]
            look = style._replace(dashes=DASHES[number % len(DASHES)])
            name = f"{label}, {words.text(tower)}" if tower else label
        if steps:
            feet = np.concatenate([each.feet[own[:1]], each.elevations[own[:-1]]])
            yield Curve(values[own].repeat(2), np.column_stack([feet, each.elevations[own]]).ravel(), look, name)
        else:
            if (podium := each.below[own[0]]) >= 0:
                own = np.append(podium, own)
            yield Curve(values[own], each.elevations[own], look._replace(marker="o"), name)
