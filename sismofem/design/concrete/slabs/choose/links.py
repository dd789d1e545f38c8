"""What one-way shear needs: links, or in a slab too thin for them, more bars in tension."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....._types import Floats
from .....codes.en1992 import slabs
from .....codes.en1992.shear import least_stirrup_ratio
from ...plates import Bars, layers, lightest, on_sale, rounded_down
from ..bars import Layer, Links, SlabBars
from ..check.shear import OneWay
from ..demands.shells import ShellDemands
from .runs import runs

_RATIOS = np.geomspace(0.02, 0.001, 40)  # Past the first, more bars add nothing.
_WIDEST, _WIDEST_ACROSS = 0.4, 0.6  # m
_SPACINGS = (0.20, 0.15, 0.10, 0.075)
_TWO_LEGS = 0.15  # m: the narrowest rib with a closed link


def steel_for_shear(one_way: OneWay) -> Floats:
    """(shells, 2 axes, 2 faces): the least tension steel whose VRd,c is enough, where there can be no links."""
    short = ~one_way.sections.takes_links & (one_way.on_concrete > one_way.concrete(0.0))
    if not short.any():
        return np.zeros(1)
    ratio = np.full(short.shape, _RATIOS[0])
    for trial in _RATIOS:
        ratio[one_way.on_concrete <= one_way.concrete(trial * one_way.area)] = trial
    in_tension = np.concatenate([one_way.hogs, ~one_way.hogs], axis=-1)
    return (ratio * one_way.area * short * in_tension).max(axis=0)


def choose_links(bars: SlabBars, demands: ShellDemands, one_way: OneWay) -> Iterator[Links]:
    concrete = one_way.concrete(one_way.tension_steel(bars.provided))
    is_short = (one_way.on_concrete > concrete) & one_way.sections.takes_links
    by_situation = is_short * one_way.shear / one_way.with_links(1.0)
    for (build, axis), layer in bars.layer.items():
        short = is_short[:, :, axis, 0].max(axis=0)
        needs = by_situation[:, :, axis, 0].max(axis=0)
        strip = demands.layout.strips[axis].strip
        for run in runs(bars.slab, strip, build, axis, short, gap=2 * layer.d):
            legs = _legs_a_metre(layer)
            chosen = _lightest_links(layer, needs[run.shells].max(), legs)
            yield Links(build, axis, run.along, run.across, bars=chosen, legs=legs)


def _lightest_links(layer: Layer, need: float, legs: float) -> Bars:
    grade = layer.grade
    least = least_stirrup_ratio(grade.fck, grade.fyk) * layer.web
    widest = float(rounded_down(min(slabs.LINK_SPACING * layer.d, _WIDEST)))
    closer = [spacing for spacing in _SPACINGS if spacing < widest]
    thickest = max(*grade.hoops, 0.0 if layer.ribbed else layer.thickest)
    sizes = on_sale(grade, min(grade.hoops), thickest)
    return lightest(max(need, least) / legs, layers(sizes, (widest, *closer)))


def _legs_a_metre(layer: Layer) -> float:
    ribs, widest = layer.build.ribs, slabs.LEG_SPACING * layer.d
    if ribs is None:
        return 1 / float(rounded_down(min(widest, _WIDEST_ACROSS)))
    in_a_rib = 1 if ribs.width < _TWO_LEGS else max(2, int(np.ceil(ribs.width / widest)))
    return in_a_rib / ribs.spacing
