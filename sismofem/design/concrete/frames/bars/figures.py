"""The figures of any cage that the rules ask about."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1992.cover import clear_gap
from .....materials.detailing import Detailing
from ....basis.settings import bar_area
from ..members.shapes import Shape
from .bundles import Bundled

_ROW = 0.015  # m: the bars this near the outermost belong to the outer row of a face
_CLOSED_HOOK, _OPEN_HOOK = 135, 90


class Figures(NamedTuple):
    """Of one cage, or arrays for many. A face "along y" is one that runs parallel to y."""

    area: Any = 0.0
    thinnest: Any = 0.0  # of a beam's top and bottom bars, or of all of a column's
    thickest: Any = 0.0  # A bundle counts as its notional bar.
    bundled: Any = 0.0
    gap: Any = 1.0  # between the two bars that are most crowded
    gap_bar: Any = 0.0  # the thicker of those two
    cover: Any = 0.0  # the least that the bars leave outside the stirrups
    inset: Any = 0.0  # from the faces to the axes of the outer bars
    top: Any = 0.0  # areas
    bottom: Any = 0.0
    side: Any = 0.0  # of one of a beam's side bars, on average, on the side that has the lighter
    face: Any = 0.0  # of the lightest of the four faces; half of the bars of a circle
    top_depth: Any = 0.0  # effective depths
    bottom_depth: Any = 0.0
    pair: Any = 0.0  # the diameter that two bars reach on both the top and the bottom
    along_y: Any = 0.0  # bars on a face; all of them in a circle
    along_z: Any = 0.0
    pitch: Any = 0.0  # the most between neighbours round the section
    side_pitch: Any = 0.0
    gyration_y: Any = 0.0  # of the bars, for bending about y
    gyration_z: Any = 0.0
    mirrored: Any = 1.0  # The bars are alike on both sides of z.
    hoop: Any = 0.0
    spacing: Any = 1.0
    legs_y: Any = 2.0
    legs_z: Any = 2.0
    hook: Any = _CLOSED_HOOK

    def take(self, index: Any) -> Figures:
        return Figures(*(values[index] for values in self))

    @property
    def depth(self) -> Any:
        """The lesser effective depth."""
        return np.minimum(self.top_depth, self.bottom_depth)

    @property
    def leg(self) -> Any:
        """The area of one leg of a stirrup."""
        return bar_area(self.hoop)


def figures_of(shape: Shape, cage: Detailing, is_beam: bool) -> Figures:
    of_bars = _bar_figures(shape, cage.bars, is_beam)
    return of_bars._replace(
        cover=round(of_bars.cover - cage.hoop, 6),
        hoop=cage.hoop,
        spacing=cage.spacing,
        legs_y=_anchored(cage.legs[0], of_bars.along_z),
        legs_z=_anchored(cage.legs[1], of_bars.along_y),
        hook=_OPEN_HOOK if cage.open_hoops else _CLOSED_HOOK,
    )


def _anchored(legs: float, bars: int) -> float:
    """A leg needs a bar on each face to bend round. A fraction is of the slanting legs of a hoop round inner bars."""
    most = bars + legs % 1 if bars > 2 else 2
    return min(legs, most)


@lru_cache(maxsize=4096)
def _bar_figures(shape: Shape, bars: Any, is_beam: bool) -> Figures:
    bundled = Bundled.of(bars)
    y, z, diameter = bundled.y, bundled.z, bundled.diameter
    areas = bar_area(diameter)
    on_top, on_bottom = bundled.faces
    on_sides = ~on_top & ~on_bottom
    is_main = ~on_sides if is_beam and z.any() else np.ones(len(z), dtype=bool)
    gap, gap_bar = _most_crowded(bundled)
    places = {(round(bar[0], 6), *bar[1:]) for bar in bars}
    layout = _in_circle(shape, y, z, diameter) if shape.round else _in_rectangle(shape, y, z, diameter)
    return layout._replace(
        area=areas.sum(),
        thinnest=diameter[is_main].min(),
        thickest=bundled.notional[is_main].max(),
        bundled=bundled.is_paired.any(),
        gap=gap,
        gap_bar=gap_bar,
        top=areas[on_top].sum(),
        bottom=areas[on_bottom].sum(),
        side=min(_mean_area(areas[on_sides & (y > 0)]), _mean_area(areas[on_sides & (y < 0)])),
        top_depth=shape.h / 2 + _mean_height(z[on_top], areas[on_top]),
        bottom_depth=shape.h / 2 - _mean_height(z[on_bottom], areas[on_bottom]),
        pair=min(_second_thickest(diameter[on_top]), _second_thickest(diameter[on_bottom])),
        gyration_y=np.sqrt(z**2 @ areas / areas.sum()),
        gyration_z=np.sqrt(y**2 @ areas / areas.sum()),
        mirrored=all((-across, *rest) in places for across, *rest in places),
    )


def _mean_area(areas: Floats) -> float:
    return float(areas.sum()) / max(len(areas), 1)


def _mean_height(z: Floats, areas: Floats) -> float:
    return float(z @ areas / areas.sum()) if len(z) else 0.0


def _second_thickest(diameters: Floats) -> float:
    return sorted([0.0, 0.0, *diameters])[-2]


def _most_crowded(bundled: Bundled) -> tuple[float, float]:
    gaps = np.maximum(bundled.gaps, 1e-4)
    every = np.arange(len(gaps))
    gaps[every, every] = gaps[every, bundled.partner] = 1e3
    notional = bundled.notional
    thicker = np.maximum(notional, notional[:, None])
    worst = (clear_gap(thicker) / gaps).argmax()
    return gaps.flat[worst], thicker.flat[worst]


def _in_circle(shape: Shape, y: Floats, z: Floats, diameter: Floats) -> Figures:
    inside = shape.h / 2 - np.hypot(y, z)
    inset = inside.min()
    angles = np.sort(np.arctan2(z, y)[inside < inset + _ROW])
    widest_angle = np.diff(angles, append=angles[0] + 2 * np.pi).max()
    return Figures(
        cover=(inside - diameter / 2).min(),
        inset=inset,
        face=bar_area(diameter).sum() / 2,
        along_y=len(angles),
        along_z=len(angles),
        pitch=widest_angle * (shape.h / 2 - inset),
    )


def _in_rectangle(shape: Shape, y: Floats, z: Floats, diameter: Floats) -> Figures:
    """Its faces are the top, the bottom, and the two sides."""
    from_faces = np.array([shape.h / 2 - z, shape.h / 2 + z, shape.b / 2 - y, shape.b / 2 + y])
    insets = from_faces.min(axis=1)
    rows = from_faces < insets[:, None] + _ROW
    counts, areas = rows.sum(axis=1), rows @ bar_area(diameter)
    pitches = []
    for row, along in zip(rows, (y, y, z, z), strict=True):
        steps = np.diff(np.sort(along[row]))
        pitches.append(steps.max() if len(steps) else max(shape.b, shape.h))
    return Figures(
        cover=(from_faces - diameter / 2).min(),
        inset=insets.max(),
        face=areas.min(),
        along_y=counts[:2].min(),
        along_z=counts[2:].min(),
        pitch=max(pitches),
        side_pitch=max(pitches[2:]),
    )
