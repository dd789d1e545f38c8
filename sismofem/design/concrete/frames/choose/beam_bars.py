"""Choosing the top and bottom bars of beams, for a given area on each face.

Arrays end in the four faces of a span: the tops of its three zones, and its bottom.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ....._types import Floats, Ints
from .....codes.en1992 import beams as en1992
from .....codes.en1992.anchorage import LARGEST_ORDINARY_BAR
from .....codes.en1992.bundles import equivalent_diameter
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.member_rules import OF_BEAMS
from .....codes.en1998_1 import ductile_beams
from ....basis.settings import Settings, bar_area
from ..bars.figures import Figures
from ..check import beam_detailing
from ..check.beam_fit import bar_ends
from ..check.limits import BINDING, excess
from ..demands.beams import Beams, is_high
from .anchors import choose_anchors

BOTTOM = 3
LABOUR = 40e-6  # m²: what placing one more bar costs, as steel
_WIDEST_PITCH = 0.25
_ONE_LAYER = 0.24  # m: a beam no deeper than this has no room for a second
_LENGTHS = [0.4, 0.4, 0.4, 1.1]  # of the bars of each face, over the clear span
_PLATES = 0.15  # what anchor plates at an end add to the cost of a span's bars
_BUNDLING = 0.5  # and what bundling adds, so that it is a last resort
_AT_ONCE = 20  # spans of a search, whose trials then stay in the cache
_BALANCING_ROUNDS, _SPARE_BARS = 5, 6


class Bars(NamedTuple):
    counts: Ints  # (n, 4)
    diameters: Floats


def per_layer(b: Any, diameter: Any, inset: Any) -> Any:
    """How many bars fit side by side within stirrups whose inner faces are ``inset`` from the sides."""
    gap = clear_gap(diameter)
    return np.maximum(np.floor((b - 2 * inset + gap) / (diameter + gap) + 1e-9), 2)


def bundles_of(settings: Settings) -> dict[float, float]:
    """The bar of each pair, by its Øn. Pairs go beyond the bars on sale, up to the size that needs surface bars."""
    pairs = {float(equivalent_diameter(bar, bar)): bar for bar in settings.bars}
    return {notional: bar for notional, bar in pairs.items() if settings.bars[-1] < notional <= LARGEST_ORDINARY_BAR}


def fewest_legs(beams: Beams) -> Floats:
    """(n, 1)."""
    cover = beams.grades.cover
    least_depth = beams.h[:, None] - cover - beams.job.settings.hoops[-1] - 0.04
    bays = np.ceil((beams.b[:, None] - 2 * cover) / en1992.leg_spacing(least_depth))
    return np.maximum(bays + 1, 2)


def _pairs(diameters: Sequence[float], steps_apart: int) -> Floats:
    """(options, 1, 4)."""
    pairs = []
    for (i, top), (j, bottom) in product(enumerate(diameters), repeat=2):
        if abs(i - j) <= steps_apart:
            pairs.append([top, top, top, bottom])
    return np.array(pairs)[:, None]


class Options:
    """Pairs of diameters for the top and the bottom, as arrays (options, n, 4), inside the thickest stirrups."""

    def __init__(self, beams: Beams, diameters: Sequence[float], steps_apart: int) -> None:
        self.beams = beams
        self.diameters = _pairs(diameters, steps_apart)
        self.areas = bar_area(self.diameters)
        self.thickest = self.diameters.max(axis=-1, keepdims=True)
        self.thinnest = self.diameters.min(axis=-1, keepdims=True)
        self.cover = beams.grades.cover_for(self.thickest)
        self.inset = self.cover + beams.job.settings.hoops[-1]

        b, h = beams.b[:, None], beams.h[:, None]
        self.layer = per_layer(b, self.diameters, self.inset)
        self.most = self.layer * np.where(h > _ONE_LAYER, 2, 1)
        across = b - 2 * beams.nominal_web.inset
        for_pitch = np.ceil(across / _WIDEST_PITCH) + 1
        self.fewest = np.broadcast_to(np.maximum(for_pitch, fewest_legs(beams)), self.layer.shape)

    def depths(self, counts: Floats) -> Floats:
        in_second_layer = np.maximum(counts - self.layer, 0) / counts
        lost = in_second_layer * (self.diameters + clear_gap(self.diameters))
        return self.beams.h[:, None] - self.inset - self.diameters / 2 - lost

    def at_their_depth(self, needed: Floats, counts: Floats) -> Floats:
        nominal = self.beams.h[:, None] - self.beams.nominal_web.inset
        return needed * np.maximum(nominal / self.depths(counts), 1)

    def placeable(self, counts: Floats) -> Floats:
        """A second layer has two bars at least."""
        return np.minimum(counts + (counts == self.layer + 1), self.most)

    def costs(self, counts: Floats, needed: Floats) -> Floats:
        """(..., options, n), with a penalty for what they miss."""
        steel = counts * self.areas
        is_bundle = self.diameters > self.beams.job.settings.bars[-1]
        in_a_metre = steel * (1 + _BUNDLING * is_bundle) + LABOUR * counts
        of_bars = in_a_metre @ _LENGTHS * self.beams.clear

        lacking = np.maximum(needed / steel - 1, 0).sum(axis=-1)
        penalty = self._misses(counts) + 100 * BINDING * lacking + 1000 * BINDING * self._is_too_tight()
        return (of_bars + self._stirrups_at_hinges()) * (1 + penalty)

    def _is_too_tight(self) -> Any:
        """Two bars do not fit across its smaller side."""
        side = np.minimum(self.beams.b, self.beams.h)[:, None]
        gap = side - 2 * (self.inset + self.thickest)
        return (gap < clear_gap(self.thickest))[..., 0]

    def _stirrups_at_hinges(self) -> Floats:
        """Their volume. Thin bars need closer ones."""
        beams = self.beams
        spacing = ductile_beams.hoop_spacing(beams.h, np.inf, self.thinnest[..., 0], is_high(beams.job))
        perimeter = 2 * (beams.b + beams.h)
        one_stirrup = perimeter * bar_area(beams.job.settings.hoops[0])
        return beams.ductile[:, 0] * 2 * beams.hoop_reach / spacing * one_stirrup

    def _misses(self, counts: Floats) -> Floats:
        hoops, steel, depths = self.beams.job.settings.hoops, counts * self.areas, self.depths(counts)
        top, bottom = steel[..., :BOTTOM], steel[..., BOTTOM:]
        cage = Figures(
            area=top + bottom,
            thickest=self.thickest,
            pair=self.thinnest,
            top=top,
            bottom=bottom,
            top_depth=depths[..., :BOTTOM],
            bottom_depth=depths[..., BOTTOM:],
            cover=self.cover,
            hoop=hoops[-1],
            inset=self.inset + self.thickest / 2,
        )
        # The stirrups are not known yet, and thinner ones let the bars out, which raises the least steel.
        deeper = np.maximum(cage.top_depth, cage.bottom_depth) + hoops[-1] - hoops[0]
        least = beam_detailing.least_steel(self.beams, deeper, np.minimum(top, bottom))
        misses = excess([*beam_detailing.bar_limits(self.beams, cage), *least]).sum(axis=-1)

        ends = bar_ends(self.beams, cage._replace(top=top[..., ::2], top_depth=cage.top_depth[..., ::2]))
        anchors = choose_anchors(ends)
        of_ends = _PLATES * anchors.plate + excess(ends.limits(OF_BEAMS, anchors))
        return misses + of_ends.sum(axis=-1)


def bars_by_line(beams: Beams, needed: Floats) -> Bars:
    """A line of spans takes the pair of diameters that meets the rules most cheaply."""
    options = Options(beams, beams.job.settings.bars, steps_apart=1)
    counts = options.fewest
    for _ in range(_BALANCING_ROUNDS):
        steel = np.maximum(counts * options.areas, options.at_their_depth(needed, counts))
        steel = _balanced(options, steel, options.depths(counts))
        counts, before = options.placeable(np.ceil(steel / options.areas - 1e-9)), counts
        if np.array_equal(counts, before):
            break
    by_line = np.array([np.bincount(beams.line, costs) for costs in options.costs(counts, needed)])
    best = by_line.round(12).argmin(axis=0)[beams.line]
    return Bars(counts[best, np.arange(len(beams))].astype(np.intp), options.diameters[best, 0])


def _balanced(options: Options, steel: Floats, depths: Floats) -> Floats:
    """Raises each face to what the others ask of it. The top bars of a line pass over its supports."""
    beams = options.beams
    placed = np.ceil(steel / options.areas - 1e-9) * options.areas
    if beams.job.settings.ductile:
        steel = np.maximum(steel, _opposite_hinges(beams, placed, depths))
    start, middle, end, bottom = np.moveaxis(steel, -1, 0)

    shares = [share for _, share in beam_detailing.through_shares(beams.job)]
    asked = max(shares, default=0.0) * beams.in_frame[:, 0]
    through = np.where(beams.uncurtailed, 1.0, asked)
    heaviest_top = placed[..., :BOTTOM].max(axis=-1)
    middle = np.maximum(middle, through * heaviest_top)

    # A quarter of the bottom steel covers the partial fixity of any support.
    at_least = np.maximum(middle, bottom / 4)
    start = np.maximum(start, at_least)
    end = np.maximum(end, at_least)

    before = np.flatnonzero(beams.following >= 0)
    after = beams.following[before]
    over_support = np.maximum(end[:, before], start[:, after])
    end[:, before] = over_support
    start[:, after] = over_support
    return np.stack([start, middle, end, bottom], axis=-1)


def _opposite_hinges(beams: Beams, placed: Floats, depths: Floats) -> Floats:
    """The compression steel that the bars ``placed`` on the other face of a hinge ask for."""
    slab = beams.slab[:, None]
    above = placed[..., :BOTTOM] + slab
    under = placed[..., BOTTOM:]
    least_depth = depths.min(axis=-1, keepdims=True)
    spare = beam_detailing.unbalanced_ratio(beams) * beams.b[:, None] * least_depth

    share = ductile_beams.OPPOSITE_SHARE
    at_bottom = beams.critical * np.maximum(share * above, above - spare)
    at_top = beams.critical * np.maximum(share * under, under - spare - slab)
    return np.concatenate([at_top, at_bottom.max(axis=-1, keepdims=True)], axis=-1)


def bars_by_search(beams: Beams, needed: Floats) -> Bars:
    """Each span alone tries any two diameters or bundles, with some bars to spare. Its top bars run through."""
    even = needed.copy()
    even[:, :BOTTOM] = needed[:, :BOTTOM].max(axis=1, keepdims=True)
    found = []
    for first in range(0, len(beams), _AT_ONCE):
        rows = np.arange(first, min(first + _AT_ONCE, len(beams)))
        found.append(_cheapest(beams.take(rows), even[rows]))
    return Bars(*map(np.concatenate, zip(*found, strict=True)))


def _cheapest(beams: Beams, needed: Floats) -> Bars:
    settings = beams.job.settings
    diameters = (*settings.bars, *bundles_of(settings))
    options = Options(beams, diameters, steps_apart=len(diameters))
    fewest = np.maximum(np.ceil(needed / options.areas - 1e-9), options.fewest)
    spares = np.array([[top, top, top, bottom] for top, bottom in product(range(_SPARE_BARS), repeat=2)])
    counts = options.placeable(fewest + spares[:, None, None])

    costs = options.costs(counts, needed)
    best = costs.reshape(-1, len(beams)).argmin(axis=0)
    spare, option = np.unravel_index(best, costs.shape[:2])
    chosen = counts[spare, option, np.arange(len(beams))]
    return Bars(chosen.astype(np.intp), options.diameters[option, 0])
