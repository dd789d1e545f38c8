"""Choosing the cages of beams.

The bars for a closed-form need are checked exactly, and a face that falls short gets more. The stirrups come last,
since the capacity shear follows from the bars.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from itertools import product

import numpy as np

from ....._types import Floats, Ints
from .....codes.en1992 import beams as en1992
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.member_rules import PITCH_IN_TORSION
from .....materials.detailing import Bar, Detailing
from ....basis.settings import Settings, bar_area
from ..check.beam_detailing import hoop_limits
from ..check.beam_strength import CagedBeams
from ..check.limits import excess
from ..demands.beams import MIDDLE, Beams
from .beam_bars import LABOUR, Bars, bars_by_line, bundles_of, fewest_legs, per_layer
from .beam_steel import in_zones, shared, steel_needed
from .diagonals import with_diagonals
from .stirrups import SPACINGS, Needs, cheapest, needs_of

_WITH_SIDE_BARS = 1.0  # m of depth
_MOST_PASSES = 8
_LET_OUT = 1.03  # Thinner stirrups than those first assumed let the bars out, which adds a little to their resistance.
_CRAMPED = 0.075  # m: closer stirrups cost more to place
Chooser = Callable[[Beams, Floats], Bars]
Face = tuple[int, float]  # count and diameter


def choose_cages(beams: Beams, given: Mapping[int, Detailing], choose: Chooser = bars_by_line) -> list[list[Detailing]]:
    """Three for each span. ``given`` has the cages, by row, that are not to be chosen."""
    needed = shared(beams, steel_needed(beams))
    is_chosen = ~np.isin(np.arange(len(beams)), list(given))
    thickest_stirrups = np.broadcast_to([beams.job.settings.hoops[-1], 0.1, 2], (len(beams), 3, 3))
    bars = Bars(np.zeros(needed.shape, dtype=np.intp), np.zeros(needed.shape))
    use = np.zeros(needed.shape)
    for _ in range(_MOST_PASSES):
        before, bars = bars, choose(beams, needed)
        changed = np.flatnonzero(is_chosen & np.any(np.not_equal(bars, before), axis=(0, 2)))
        if not len(changed):
            break
        cages = _cages(beams, bars, thickest_stirrups, changed)
        use[changed] = _use_of_faces(CagedBeams(beams.take(changed), cages))
        if not (use > 1).any():
            break
        placed = np.maximum(bars.counts * bar_area(bars.diameters), needed)
        needed = np.where(use > 1, placed * np.clip(use, 1.02, 1.25), needed)

    every = np.arange(len(beams))
    stirrups = _choose_stirrups(with_diagonals(beams, _cages(beams, bars, thickest_stirrups, every), given), bars)
    cages = _cages(beams, bars, stirrups, every)
    return [[given[row]] * 3 if row in given else own for row, own in enumerate(cages)]


def _use_of_faces(caged: CagedBeams) -> Floats:
    """(n, 4), up to two. Where N alone is too much, both faces are short."""
    bending = caged.bending
    is_spent = bending.resistance <= 0
    use = np.where(is_spent, 2, np.minimum(bending.size / np.maximum(bending.resistance, 1e-9), 2))
    top = (use * (is_spent | (bending.My > 0))).max(axis=(0, 1))
    bottom = (use * (is_spent | (bending.My <= 0))).max(axis=(0, 1))
    return np.column_stack([in_zones(top, caged.beams.bar_zones), bottom.max(axis=1)])


def _side_bars(beams: Beams) -> Ints:
    """On each side, between the corners."""
    settings = beams.job.settings
    b, h, thin = beams.b[:, None], beams.h[:, None], settings.bars[0]
    between_corners = h - 2 * (beams.grades.cover + settings.hoops[0]) - thin
    of_mesh = np.minimum(en1992.deep_beam_mesh_spacing(b), bar_area(thin) / en1992.deep_beam_mesh(b))
    pitch = np.where(beams.deep, np.minimum(of_mesh, PITCH_IN_TORSION), PITCH_IN_TORSION)
    is_wanted = beams.deep | beams.twisted | (h >= _WITH_SIDE_BARS)
    count = is_wanted * (np.ceil(between_corners / pitch) - 1)
    return count[:, 0].astype(np.intp)


def _cages(beams: Beams, bars: Bars, stirrups: Floats, rows: Ints) -> list[list[Detailing]]:
    sizes = zip(beams.b[rows].tolist(), beams.h[rows].tolist(), _side_bars(beams)[rows].tolist(), strict=True)
    counts, diameters = bars.counts[rows].tolist(), bars.diameters[rows].tolist()
    layouts = [_layout(grade) for grade in beams.grades.distinct]
    cages = []
    for n, (row, size) in enumerate(zip(rows.tolist(), sizes, strict=True)):
        *tops, bottom = zip(counts[n], diameters[n], strict=True)
        laid_out = layouts[beams.grades.index[row]]
        cages.append(
            [laid_out(*size, top, bottom, *own) for top, own in zip(tops, stirrups[row].tolist(), strict=True)]
        )
    return cages


@lru_cache(maxsize=16)
def _layout(grade: Settings) -> Callable[..., Detailing]:
    """Equal cages of a grade are one object."""
    return lru_cache(maxsize=4096)(partial(_cage, grade))


def _cage(
    grade: Settings, b: float, h: float, sides: int, top: Face, bottom: Face, hoop: float, spacing: float, legs: float
) -> Detailing:
    thickest = max(top[1], bottom[1])
    cover = float(grade.cover_for(thickest, grade.hoops[0]))
    half_width = b / 2 - cover - hoop
    half_depth = h / 2 - cover - hoop

    bars: list[Bar] = []
    for (count, diameter), side in ((top, 1), (bottom, -1)):
        room = int(per_layer(b, diameter, cover + grade.hoops[-1]))
        in_outer_layer = min(count, room)
        # A diameter that is not on sale stands for two bars, one over the other.
        bar, stacked = (diameter, 1) if diameter in grade.bars else (bundles_of(grade)[diameter], 2)
        level = half_depth - bar / 2
        for number in (in_outer_layer, count - in_outer_layer):
            for _ in range(stacked):
                bars += _row(number, bar, half_width, side * level)
                level -= bar
            level -= float(clear_gap(diameter))

    thin = grade.bars[0]
    corner = half_depth - thin / 2
    for level in np.linspace(-corner, corner, sides + 2)[1:-1]:
        bars += _row(2, thin, half_width, level)
    return Detailing(grade.fck, grade.fyk, bars, cover, hoop, spacing, legs=(2, legs))


def _row(count: int, diameter: float, half_width: float, z: float) -> list[Bar]:
    outermost = half_width - diameter / 2
    return [(y, z, diameter) for y in np.linspace(-outermost, outermost, count).tolist()]


def _choose_stirrups(caged: CagedBeams, bars: Bars) -> Floats:
    """(n, 3 zones, 3): diameter, spacing and legs. A span has one diameter and one count of legs."""
    beams = caged.beams
    hoops = beams.job.settings.hoops
    needs = _needs_by_zone(caged)
    layer = per_layer(beams.b[:, None], bars.diameters, caged.figures.cover[:, :1] + hoops[-1])
    holdable = np.minimum(bars.counts, layer).min(axis=1, keepdims=True)
    middle = beams.clear - 2 * beams.hoop_reach
    lengths = np.column_stack([beams.hoop_reach, middle, beams.hoop_reach]) + 0.01

    options, costs = [], []
    for hoop, more_legs in product(hoops, range(3)):
        legs = np.minimum(fewest_legs(beams) + more_legs, holdable)
        cost = _cost_at_each_spacing(caged, needs, hoop, legs)
        spacing = _closest_at_ends(beams, SPACINGS[cost.argmin(axis=0)])
        options.append(np.stack(np.broadcast_arrays(hoop, spacing, legs), axis=-1))
        costs.append(np.sum(cost.min(axis=0) * lengths, axis=1))
    return cheapest(options, costs)


def _needs_by_zone(caged: CagedBeams) -> Needs:
    """An end needs at least what the middle does."""
    beams = caged.beams
    capacity_rows = int(beams.job.settings.ductile)
    at_stations = needs_of(caged.truss(_LET_OUT), caged.ncse_truss(), capacity_rows)
    needs = in_zones(at_stations, beams.hoop_zones)
    needs = np.maximum(needs, needs[..., [MIDDLE]])
    even = beams.evenly_hooped
    needs[:, even] = needs[:, even].max(axis=-1, keepdims=True)
    return Needs(*needs)


def _cost_at_each_spacing(caged: CagedBeams, needs: Needs, hoop: float, legs: Floats) -> Floats:
    """(spacings, n, 3 zones), for a metre, with a penalty for what they miss."""
    beams = caged.beams
    cage = caged.figures._replace(hoop=hoop, spacing=SPACINGS[:, None, None], legs_y=2.0, legs_z=legs)
    limits = hoop_limits(beams, cage, caged.relies_on_compression_bars)
    penalty = excess([*limits, needs.limit(cage)])
    length = 2 * beams.b[:, None] + legs * beams.h[:, None]
    weight = (bar_area(hoop) + LABOUR) * length / cage.spacing
    placing = np.where(cage.spacing < _CRAMPED, 1.3, 1)
    return weight * (1 + 10 * penalty) * placing


def _closest_at_ends(beams: Beams, spacing: Floats) -> Floats:
    spacing = np.minimum(spacing, spacing[:, [MIDDLE]])
    even = beams.evenly_hooped
    spacing[even] = spacing[even].min(axis=1, keepdims=True)
    return spacing
