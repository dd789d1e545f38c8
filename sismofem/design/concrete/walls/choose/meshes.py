"""The two meshes of a web, and its inclined bars."""

from __future__ import annotations

from functools import lru_cache
from math import ceil

import numpy as np

from .....codes.en1992 import anchorage, columns, interfaces
from .....codes.en1992 import walls as ec2
from .....codes.en1998_1 import wall_shear
from .....codes.en1998_1 import walls as ec8
from .....codes.ncse02_rules import walls as ncse
from .....fem.anatomy.walls.strips import Strip
from ....basis.settings import Settings, bar_area
from ...plates import Bars, ladder, layers, lightest, on_sale, rounded_up
from ..bars import NO_BARS, Cage, Group
from ..check import detailing
from ..check.shear import WebShear
from ..demands.envelopes import Demands
from ..demands.legs import Leg

_USUAL_SPACING = 0.20
CLOSE_SPACINGS = (0.20, 0.15, 0.125, 0.10, 0.075)
_NEARLY = 0.95  # of the most steel, since a whole number of bars are a little closer than their spacing
_INCLINED_PITCH = 0.3  # m of wall for each pair of inclined bars, each way
_THINNEST_INCLINED = 0.016


def mesh_ladder(leg: Leg, strip: Strip) -> tuple[Bars, ...]:
    """The layers that a web may have, from the lightest."""
    return _mesh_ladder(leg.grade, round(strip.thickness, 6), round(leg.pier.height, 6), leg.has_ncse_rules)


@lru_cache(maxsize=256)
def _mesh_ladder(grade: Settings, thickness: float, height: float, has_ncse_rules: bool) -> tuple[Bars, ...]:
    widest = min(_USUAL_SPACING, float(ec2.widest_vertical_spacing(thickness)))
    if has_ncse_rules:
        widest = min(widest, ncse.WIDEST_SPACING)
    thinnest, thickest = ec8.high_web_bar_sizes(thickness)
    sizes = lappable(on_sale(grade, thinnest, thickest), grade, height)
    most = ec2.MOST_VERTICAL * thickness / 2

    steps = [bars for bars in ladder(sizes, widest) if bars.area <= most]
    if not steps:
        steps.append(Bars(sizes[0], widest))
    heaviest = _heaviest_layer(sizes[-1], most)
    if heaviest.area > steps[-1].area and heaviest.spacing <= widest:
        steps.append(heaviest)
    return tuple(steps)


def _heaviest_layer(diameter: float, most: float) -> Bars:
    """As close as the ``most`` steel allows, and as leaves room for laps."""
    for_steel = bar_area(diameter) / (_NEARLY * most)
    closest = max(for_steel, detailing.room_for_lap(diameter), CLOSE_SPACINGS[-1])
    return Bars(diameter, float(rounded_up(closest, 0.005)))


@lru_cache(maxsize=256)
def lappable(sizes: tuple[float, ...], grade: Settings, height: float) -> tuple[float, ...]:
    """Those whose lap fits in the storey, and whose cover is enough if it was given."""
    room = height if height >= detailing.LOWEST_LAPPED else np.inf
    fitting = [size for size in sizes if detailing.lap_length(size, grade) <= room]
    if grade.cover_given:
        fitting = [size for size in fitting if grade.least_cover(size, min(grade.hoops)) <= grade.cover + 1e-9]
    return tuple(fitting) or sizes[:1]


def least_vertical_mesh(leg: Leg, strip: Strip, demands: Demands) -> float:
    """Of one face, a metre."""
    limits = [*detailing.least_vertical(leg, strip, demands), *detailing.least_each_way(leg, strip)]
    return max(ratio for _, ratio in limits) * strip.thickness / 2


def vertical_for_shear(state: WebShear) -> float:
    """Of one face, a metre: for the struts of a squat wall, and against sliding."""
    is_squat = state.is_squat | state.is_short_span if state.leg.is_high else state.is_squat
    for_struts = (state.shear - state.pressed) / state.z * is_squat
    by_concrete = interfaces.joint_strength(state.cohesion, state.fctd, state.clamping, 0.0, 0.0) * state.area
    for_joint = (state.shear - by_concrete) / interfaces.FRICTION / state.web.web
    return float((np.maximum(for_struts, for_joint) / state.fyd).max()) / 2


def steel_against_uplift(state: WebShear) -> float:
    """All the bars through a joint that is in tension."""
    force = state.shear / interfaces.FRICTION + state.tension
    return float((force * (state.tension > 0) / state.fyd).max())


def horizontal_for_shear(state: WebShear) -> float:
    """Of one face, a metre."""
    need = state.shear / (state.z * state.fyd)
    if state.leg.is_high:
        for_unit_bars = wall_shear.short_span_resistance(0.0, state.shear_ratio, 1.0, state.fyd, state.web.web)
        need = np.maximum(need, (state.shear - state.concrete) / for_unit_bars * state.is_short_span)
    return float(need.max()) / 2


def horizontal_mesh(leg: Leg, number: int, cage: Cage, need: float) -> Bars:
    """``need`` is that of its forces."""
    strip, web = leg.strips[number], cage.web
    ratios = [ratio for _, ratio in detailing.least_each_way(leg, strip)]
    ratios.append(0.0 if leg.is_column else detailing.least_horizontal(leg, strip, web))
    need = max(need, max(ratios) * strip.thickness / 2)
    choices = mesh_ladder(leg, strip)
    for bars in () if cage.is_held_throughout else cage.vertical_layers:
        across_lap = anchorage.stirrups_at_a_lap(bars.diameter) / detailing.lap_length(bars.diameter, leg.grade)
        need = max(need, float(across_lap))
        if detailing.needs_ties(leg, number, 2 * bars.area / strip.thickness):
            choices = _as_ties(leg, number, bars, choices)
    return lightest(need, choices)


def _as_ties(leg: Leg, number: int, vertical: Bars, choices: tuple[Bars, ...]) -> tuple[Bars, ...]:
    """A heavy web is tied at each of its horizontal bars, which must then be as close as a column's hoops."""
    factor, usual = detailing.widest_ties(leg, number, vertical.diameter)
    thinnest = max(float(columns.least_hoop(vertical.diameter)), min(bars.diameter for bars in choices))
    sizes = on_sale(leg.grade, thinnest, max(bars.diameter for bars in choices))
    widest = min(factor * usual + 1e-9, max(bars.spacing for bars in choices))
    return tuple(bars for bars in layers(sizes, CLOSE_SPACINGS) if bars.spacing <= widest) or choices


def inclined_bars(state: WebShear, cage: Cage) -> Group:
    """In pairs, half each way."""
    if not state.leg.is_high:
        return NO_BARS
    lacking = (state.shear - sum(state.dowels_and_friction(cage))) * state.at_high_hinge
    force = np.maximum(lacking, state.inclined_share * state.shear * state.seismic)
    need = float((force / wall_shear.inclined_resistance(1.0, state.fyd)).max())
    if need <= 0:
        return NO_BARS
    most = 4 * max(int(state.web.web / _INCLINED_PITCH), 1)
    sizes = on_sale(state.leg.grade, _THINNEST_INCLINED, ec8.high_web_bar_sizes(state.web.thickness)[1])
    groups = [Group(min(4 * ceil(need / bar_area(size) / 4), most), size) for size in sizes]
    return next((group for group in groups if group.number < most / 2), groups[-1])
