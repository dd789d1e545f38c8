"""Choosing the bars of columns.

Every cage that fits a section is tried, from the cheapest, on all the columns of that section. Each takes the first
that resists its forces and its share of what the beams ask, and similar columns of a storey share the heavier.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import ceil, pi
from typing import Any, NamedTuple

import numpy as np

from ....._types import Floats, Ints
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.verdict.check import utilisation
from .....materials.detailing import Detailing
from ....basis.settings import Settings, bar_area
from ..bars.figures import Figures
from ..check.column_detailing import bar_limits, hoop_limits
from ..check.column_fit import bar_heads
from ..check.column_strength import CagedColumns
from ..check.limits import BINDING, excess
from ..check.sliding import Sliding
from ..demands.columns import Columns
from ..members.shapes import Shape
from .anchors import choose_anchors
from .stirrups import SPACINGS

LABOUR = 25e-6  # m²: what placing one more bar costs, as steel
_WIDEST_PITCH, _LAP_ROOM = 0.3, 0.015  # m
_MOST_UNEVEN = 1.7  # the pitch on one face over that on the other
_ALIKE = 1.2  # Columns of a storey share a cage that costs up to this much more than their own.


class Bars(NamedTuple):
    diameter: Any
    along_y: Any  # on each face; all of them in a circle
    along_z: Any


class Stirrups(NamedTuple):
    diameter: Any
    spacing: Any
    legs_y: Any
    legs_z: Any


@lru_cache(maxsize=4096)
def column_cage(shape: Shape, bars: Bars, stirrups: Stirrups, grade: Settings) -> Detailing:
    others: dict[str, Any] = {
        "fc": grade.fck,
        "fy": grade.fyk,
        "cover": float(grade.cover_for(bars.diameter, grade.hoops[0])),
        "hoop": stirrups.diameter,
        "spacing": stirrups.spacing,
        "legs": (stirrups.legs_y, stirrups.legs_z),
    }
    row = int(bars.along_y), bars.diameter
    if shape.round:
        return Detailing.circle(shape.h, bars=row, **others)
    sides = (int(bars.along_z) - 2, bars.diameter) if bars.along_z > 2 else None
    return Detailing.rectangle(shape.b, shape.h, top=row, sides=sides, **others)


def thickest_stirrups(grade: Settings) -> Stirrups:
    """They put the bars where they work least."""
    return Stirrups(grade.hoops[-1], spacing=0.1, legs_y=2, legs_z=2)


def _layouts(shape: Shape, grade: Settings) -> Iterator[tuple[float, ...]]:
    """Those that fit: the diameter, the counts along y and z, the count in all, and the widest pitch."""
    fewest, corner = (6, 0) if shape.round else (2, 1)
    for diameter in grade.bars:
        inset = grade.cover_for(diameter, grade.hoops[0]) + grade.hoops[-1] + diameter / 2
        sides = [pi * (shape.h - 2 * inset)] * 2 if shape.round else [shape.b - 2 * inset, shape.h - 2 * inset]
        if min(sides) <= 0:
            continue
        closest = diameter + clear_gap(diameter) + _LAP_ROOM
        counts = []
        for side in sides:
            least, most = ceil(side / _WIDEST_PITCH) + corner, int(side / closest) + corner
            counts.append(range(max(least, fewest), max(most, fewest) + 1))
        for along_y, along_z in product(*counts):
            pitches = sides[0] / (along_y - corner), sides[1] / (along_z - corner)
            if shape.b == shape.h:
                is_even = along_y == along_z and not (shape.round and along_y % 2)
            else:
                is_even = max(pitches) <= _MOST_UNEVEN * min(pitches) or min(along_y, along_z) <= 3
            if is_even:
                count = along_y if shape.round else 2 * (along_y + along_z) - 4
                let_out = 2 * (grade.hoops[-1] - grade.hoops[0])
                yield diameter, along_y, along_z, count, max(pitches) + let_out


def _candidates(columns: Columns) -> tuple[Floats, Floats]:
    """Rows of ``Bars`` from the cheapest, and their costs: those that meet the limits on bars, or come nearest."""
    shape, grade = columns.shapes[0], columns.grades[0]
    layouts = np.array(list(_layouts(shape, grade)))
    misses = _misses_of_bars(columns, layouts)
    layouts = layouts[misses <= misses.min()]
    diameter, along_y, along_z, count, _ = layouts.T

    # Thin bars need closer stirrups, and many bars need more ties.
    one_set = (1 + 0.08 * count) * (shape.b + shape.h) * bar_area(grade.hoops[0])
    spacing = np.minimum(10 * diameter, 0.2)
    cost = count * bar_area(diameter) + LABOUR * count + one_set / spacing

    # Cages of one cost are told apart by the section's sides, and not by its axes, which depend on how it was typed.
    on_short_side = along_y if shape.b <= shape.h else along_z
    order = np.lexsort((on_short_side, cost.round(12)))
    return layouts[order, :3], cost[order]


def _misses_of_bars(columns: Columns, layouts: Floats) -> Floats:
    """By layout, in the column that it suits best."""
    diameter, along_y, along_z, count, pitch = layouts.T[..., None, None]
    on_a_face = count / 2 if columns.shapes[0].round else np.minimum(along_y, along_z)
    cage = Figures(
        area=count * bar_area(diameter),
        face=on_a_face * bar_area(diameter),
        thinnest=diameter,
        along_y=along_y,
        along_z=along_z,
        pitch=pitch,
    )
    return excess(bar_limits(columns, cage)).min(axis=(1, 2))


class Trials:
    """How columns of one shape and grade fare with each cage. Cages are tried until every column has one that works."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.bars, self.cost = _candidates(columns)
        self._stack = np.unique(columns.stack, return_inverse=True)[1]
        self._sliding = Sliding(columns)
        self._faults: list[Floats] = []
        self._strengths: list[Floats] = []

    def _try_next(self) -> None:
        columns, grade = self.columns, self.columns.grades[0]
        bars = Bars(*self.bars[len(self._faults)].tolist())
        cage = column_cage(columns.shapes[0], bars, thickest_stirrups(grade), grade)
        caged = CagedColumns(columns, [(cage, cage)] * len(columns))
        bending = caged.strength.bending
        use = utilisation(bending.demand + 1e-6, bending.capacity).max(axis=(0, 1, 3))
        at_joints = utilisation(self._sliding.demand, self._sliding.capacity(cage.steel_area))
        use = np.maximum(use, at_joints.max(axis=(0, 2)))
        # Where nothing resists, more steel still ranks better.
        use = np.minimum(use, 1e3 / cage.steel_area)
        self._faults.append(np.maximum(use - 1, 0) + self._detailing_misses(caged.figures) / BINDING)
        self._strengths.append(caged.weakest)

    def _detailing_misses(self, cage: Figures) -> Floats:
        """Of the bars, of their anchorage, and of the best stirrups that they can have."""
        columns, is_round = self.columns, self.columns.round[:, None]
        legs_y, legs_z = np.where(is_round, 2, [cage.along_z, cage.along_y])
        densest = cage._replace(spacing=SPACINGS[-1], legs_y=legs_y, legs_z=legs_z)
        heads = bar_heads(columns, cage)
        limits = *bar_limits(columns, cage), *hoop_limits(columns, densest)
        misses = excess([*limits, *heads.limits(OF_COLUMNS, choose_anchors(heads))])
        return misses.max(axis=1)

    def _misses(self, wanted: Floats) -> Floats:
        """(cages tried, n): zero where one works in all the spans of a column.

        Its own strength comes before a share that the other columns of its joints may make up.
        """
        short = utilisation(wanted, np.array(self._strengths)).max(axis=(2, 3))
        misses = 100 * np.array(self._faults) + np.clip(short - 1, 0, 50)
        by_stack = np.array([np.bincount(self._stack, own) for own in misses], dtype=float)
        return by_stack[:, self._stack]

    def choose(self, wanted: Floats, storeys: Ints) -> tuple[Floats, Floats]:
        """The bars of each column, and their resistances along the frames."""
        if not self._faults:
            self._try_next()
        while len(self._faults) < len(self.bars) and self._misses(wanted).min(axis=0).any():
            self._try_next()
        misses = self._misses(wanted)
        own = misses.argmin(axis=0)
        chosen, waiting = own.copy(), np.ones(len(own), dtype=bool)
        for heaviest in np.argsort(-own, kind="stable"):
            if waiting[heaviest]:
                cage = own[heaviest]
                is_worth_it = self.cost[cage] <= _ALIKE * self.cost[own]
                works = (misses[cage] == 0) | (own == cage)
                alike = waiting & (storeys == storeys[heaviest]) & is_worth_it & works
                chosen[alike], waiting[alike] = cage, False
        return self.bars[chosen], np.array(self._strengths)[chosen, np.arange(len(own))]
