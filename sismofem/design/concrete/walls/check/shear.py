"""Shear and sliding in the plane of a web. The struts lie at 45°, over a lever arm of 0.8 of its length."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....codes.en1992 import interfaces
from .....codes.en1992.shear import shear_strength_without_stirrups, stirrup_resistance, strut_resistance
from .....codes.en1992.stress_strain import BLOCK
from .....codes.en1998_1 import ductile_columns, wall_shear
from .....codes.en1998_1 import walls as ec8
from .....fem.anatomy.walls.pier import ON_WALL
from .....fem.anatomy.walls.strips import Strip
from ...resistance import Resistances
from ..bars import Cage
from ..demands.legs import Leg
from . import rules
from .context import Context, Hinge
from .tally import Tally

_COT_THETA = 1.0
_LEAST_SHEAR_RATIO = 0.1


@dataclass(frozen=True, eq=False)
class WebShear:
    """Arrays are by combination."""

    leg: Leg
    web: Strip
    seismic: Bools
    static: Floats
    peak: Floats
    magnification: Floats  # ε
    from_hinges: Floats  # what the resistances in bending can deliver, where that is asked for
    compression: Floats  # the least
    moment: Floats

    @cached_property
    def shear(self) -> Floats:
        return np.maximum(self.static + self.magnification * self.peak, self.from_hinges)

    @cached_property
    def fyd(self) -> Floats:
        return self.leg.grade.fyd(self.seismic)

    @cached_property
    def fcd(self) -> Floats:
        return self.leg.grade.fcd(self.seismic)

    @cached_property
    def fctd(self) -> Floats:
        return self.leg.grade.fctd(self.seismic)

    @property
    def area(self) -> float:
        return self.web.web * self.web.thickness

    @property
    def z(self) -> float:
        return ec8.LEVER_ARM * self.web.web

    @cached_property
    def pressed(self) -> Floats:
        return np.maximum(self.compression, 0)

    @cached_property
    def tension(self) -> Floats:
        return np.maximum(-self.compression, 0)

    @property
    def is_squat(self) -> bool:
        return not self.leg.is_in_slender_wall

    @cached_property
    def shear_ratio(self) -> Floats:
        """αs."""
        return np.maximum(self.moment / np.maximum(self.shear * self.web.web, 1e-9), _LEAST_SHEAR_RATIO)

    @cached_property
    def is_short_span(self) -> Bools:
        return self.seismic & self.leg.is_high & (self.shear_ratio < wall_shear.SHORT_SHEAR_SPAN)

    @cached_property
    def at_high_hinge(self) -> Bools:
        return self.seismic & (self.leg.is_high and self.leg.is_critical)

    @cached_property
    def concrete(self) -> Floats:
        """VRd,c with the least vertical steel, which is nothing under tension."""
        grade, stress = self.leg.grade, self.compression / self.area
        gamma_c = grade.gamma_c(self.seismic)
        strength = shear_strength_without_stirrups(self.z, ec8.LEAST_HIGH_MESH, grade.fck, gamma_c, stress)
        return strength * self.z * self.web.thickness * (stress >= 0)

    @cached_property
    def cohesion(self) -> Floats:
        return interfaces.cohesion(self.compression, self.seismic)

    @cached_property
    def clamping(self) -> Floats:
        return interfaces.clamping_stress(self.pressed / self.area, self.fcd)

    @property
    def inclined_share(self) -> float:
        if not (self.is_squat and self.leg.is_high):
            return 0.0
        standing = self.leg.standing
        return wall_shear.inclined_share(standing.root is self.leg.pier or standing.stands_on != ON_WALL)

    def dowels_and_friction(self, cage: Cage) -> tuple[Floats, Floats]:
        """Vdd and Vfd, with the compressed share ξ from the rectangular block and a web that yields."""
        steel = 2 * cage.web.area * self.web.web
        pull = steel * self.fyd
        xi = np.minimum((self.pressed + pull) / (BLOCK * self.area * self.fcd + 2 * pull), 1)
        fck, chord = self.leg.grade.fck, self.moment / self.z
        friction = wall_shear.friction_resistance(pull + self.compression, xi, chord, self.area, fck, self.fcd)
        return wall_shear.dowel_resistance(steel, self.fcd, self.fyd), friction


def web_shears(context: Context, leg: Leg, overstrength: Floats, engine: Resistances | None) -> list[WebShear]:
    """``overstrength`` is that of the leg's own section, and ``engine`` has its own resistances, once it has bars."""
    job, demands, root = context.job, context.demands[leg], leg.standing.root
    hinge = Hinge(overstrength, demands.moments) if root is leg.pier else context.hinges.get(root)
    epsilon = np.ones(len(overstrength))
    if leg.is_ductile:
        at_hinge = np.full_like(epsilon, job.q) if hinge is None else hinge.overstrength
        epsilon = ec8.shear_magnification(leg.is_high, job.q, at_hinge, context.spectrum_ratio, leg.is_in_slender_wall)

    static, peak = demands.shears
    from_hinges = np.zeros(static.shape)
    if leg.is_ductile and leg.is_column and engine is not None:
        from_hinges = static + np.minimum(job.q * peak, _between_two_hinges(context, leg, engine))
    if leg.is_ductile and leg.in_box and hinge is not None:
        from_hinges = np.maximum(from_hinges, _in_basement(context, leg, hinge))

    web_area = sum(web.area for web in leg.webs)
    return [
        WebShear(
            leg=leg,
            web=web,
            seismic=job.forces.seismic,
            static=static[:, n],
            peak=peak[:, n],
            magnification=epsilon,
            from_hinges=from_hinges[:, n] * job.forces.seismic,
            compression=demands.least_compression * web.area / web_area,
            moment=demands.moments[:, n],
        )
        for n, web in enumerate(leg.webs)
    ]


def _between_two_hinges(context: Context, leg: Leg, engine: Resistances) -> float:
    """The shear of a column, EN 1998-1 5.4.2.3."""
    cases = context.demands[leg].cases
    axial = cases.forces[context.job.forces.seismic[cases.combination], 0]
    moment = float(engine.strongest(0, axial.min(), axial.max(), 1.0, 0.0))
    return 2 * ductile_columns.overstrength(leg.is_high) * moment / leg.pier.piece.span


def _in_basement(context: Context, leg: Leg, hinge: Hinge) -> Floats:
    """(combinations, webs): the box takes out the moment of the hinge over it, up to the elastic moment."""
    moments = hinge.moments
    if moments.shape[1] != len(leg.webs):
        moments = np.tile(moments.max(axis=1, keepdims=True), len(leg.webs))
    depth = leg.standing.root.bottom - leg.standing.run[0].bottom
    shear = ec8.basement_shear(leg.is_high, hinge.overstrength[:, None] * moments, depth)
    return np.minimum(shear, context.job.q * moments / depth)


def steel_through_joint(leg: Leg, cages: Sequence[Cage], web: int) -> float:
    """All the vertical bars of a web, and of the columns in its ends."""
    return cages[web].area + sum(cage.area for cage in cages[len(leg.webs) :])


def check_shear(tally: Tally, state: WebShear, cage: Cage, all_steel: float, where: str) -> None:
    shared = {
        "V_static": state.static,
        "ε": state.magnification,
        "V_seismic": state.peak,
        "V_hinges": state.from_hinges,
        "lw": state.web.web,
        "t": state.web.thickness,
        "fyd": state.fyd,
    }
    rows = [*_of_web(state, cage), *_of_joint(state, cage, all_steel)]
    if state.leg.is_high:
        rows += _of_hinge(state, cage)
    for row in rows:
        tally.add_worst(row.rule, row.demand, row.capacity, shared | row.terms, where, row.when)


class _Row(NamedTuple):
    rule: rules.Rule
    demand: Floats
    capacity: Floats
    terms: dict[str, Any]
    when: Any = True


def _of_web(state: WebShear, cage: Cage) -> Iterator[_Row]:
    """Its struts, its horizontal bars and its vertical bars."""
    V, fyd, fck = state.shear, state.fyd, state.leg.grade.fck
    struts = strut_resistance(state.web.thickness, state.z, fck, state.fcd, _COT_THETA)
    at_hinge = wall_shear.STRUTS_AT_THE_HINGE * struts
    terms: dict[str, Any] = {"fck": fck, "fcd": state.fcd}
    yield _Row(rules.STRUTS, V, struts, terms, when=~state.at_high_hinge)
    yield _Row(rules.HINGE_STRUTS, V, at_hinge, terms, when=state.at_high_hinge)

    horizontal = 2 * cage.horizontal.area
    resisted = stirrup_resistance(horizontal, state.z, fyd, _COT_THETA)
    yield _Row(rules.SHEAR, V, resisted, {"Ash": horizontal})

    vertical = 2 * cage.web.area
    balanced = wall_shear.vertical_web_resistance(vertical, fyd, state.z, state.pressed)
    terms = {"Asv": vertical, "N": state.pressed}
    yield _Row(rules.SQUAT_WEB, V, balanced, terms, when=state.is_squat & ~state.is_short_span)
    yield _Row(rules.SHORT_SPAN_WEB, V, balanced, terms, when=state.is_short_span)


def _of_joint(state: WebShear, cage: Cage, all_steel: float) -> Iterator[_Row]:
    vertical = 2 * cage.web.area
    ratio = vertical / state.web.thickness
    strength = interfaces.joint_strength(state.cohesion, state.fctd, state.clamping, ratio, state.fyd)
    most = interfaces.most_joint_stress(state.leg.grade.fck, state.fcd)
    resisted = np.minimum(strength, most) * state.area
    terms = {"c": state.cohesion, "fctd": state.fctd, "σn": state.clamping, "Asv": vertical, "v_max": most}
    yield _Row(rules.SLIDING, state.shear, resisted, terms)

    # Under a net tension, the bars hold that before they clamp the joint.
    unclamped = state.shear + interfaces.FRICTION * state.tension
    clamps = interfaces.FRICTION * all_steel * state.fyd
    terms = {"T": state.tension, "As": all_steel}
    yield _Row(rules.SLIDING_IN_TENSION, unclamped, clamps, terms, when=state.tension > 0)


def _of_hinge(state: WebShear, cage: Cage) -> Iterator[_Row]:
    """What class DCH adds."""
    V, fyd = state.shear, state.fyd
    horizontal = 2 * cage.horizontal.area
    resisted = wall_shear.short_span_resistance(state.concrete, state.shear_ratio, horizontal, fyd, state.web.web)
    terms: dict[str, Any] = {"VRd_c": state.concrete, "Ash": horizontal, "αs": state.shear_ratio}
    yield _Row(rules.SHORT_SPAN, V, resisted, terms, when=state.is_short_span)

    dowels, friction = state.dowels_and_friction(cage)
    inclined = wall_shear.inclined_resistance(cage.inclined.area, fyd)
    terms = {"Vdd": dowels, "Vid": inclined, "Vfd": friction}
    yield _Row(rules.HINGE_SLIDING, V, dowels + inclined + friction, terms, when=state.at_high_hinge)

    share = state.inclined_share
    if share and cage.inclined.number:
        terms = {"share": share, "Asi": cage.inclined.area}
        yield _Row(rules.INCLINED, share * V, inclined, terms, when=state.seismic)
