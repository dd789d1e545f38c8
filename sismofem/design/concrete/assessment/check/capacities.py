"""The capacities of the ends of all members, under the forces of any steps.

Arrays are (steps, members, 2 ends, 2 axes, 2 senses), or broadcast to that.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats
from .....codes import ec8_3
from .....codes.en1992 import shear as static
from .....codes.profile import EN, Profile
from .....fem.structure import Structure
from . import readings
from .sections import AXIAL_RATIOS, Graded, Grading, Terms, graded


class AtYield(NamedTuple):
    moment: Floats
    curvature: Floats
    depth: Floats  # of the compressed part
    nu: Floats


class ShearStrengths(NamedTuple):
    """The first two have γel in them. Those that do not apply are infinite, or zero for the last."""

    cyclic: Floats  # A.12
    crushing: Floats  # A.15 or A.16
    static: Floats  # of a beam that has not yielded

    @property
    def governing(self) -> Floats:
        return np.maximum(np.minimum(self.cyclic, self.crushing), self.static)


class Capacities:
    def __init__(
        self, structure: Structure, confidence: float, primary: Bools, detailed: bool | None, profile: Profile = EN
    ) -> None:
        self.structure = structure
        self.confidence = confidence
        self.primary = primary
        self.profile = profile
        self.detailing_is_stated = bool(detailed)
        self.stated_detailing = detailed  # None: judged from each cage
        members = structure.members
        ends = list(self._graded_ends(detailed))
        by_end = np.array([[end.terms for end in pair] for pair in ends])
        self.terms = Terms(*np.moveaxis(by_end, 2, 0))
        # (members, 2 ends), for those terms that are the same about each axis and in each sense.
        self.of_ends = Terms(*(term[:, :, 0, 0] for term in self.terms))
        self._tables = np.array([[end.at_yield for end in pair] for pair in ends])
        self.beam = members.beam[:, None, None, None]
        self.length = members.length[:, None, None, None]
        anchored_zones = np.array([zone.anchored for record in members.records for zone in record.zones])
        is_anchored = anchored_zones[members.ends]
        self.bond = self.terms.bond * is_anchored[:, :, None, None]  # where bars can slip
        self.static_shear = np.where(self.beam, self._static_shear(), 0.0)
        self.readings = dict.fromkeys(reading for pair in ends for end in pair for reading in end.readings)
        if members.beam.any():
            self.readings[readings.ELASTIC_BEAM] = None

    def _graded_ends(self, detailed: bool | None) -> Iterator[list[Graded]]:
        structure, graded_once = self.structure, cache(graded)
        for record, is_primary in zip(structure.members.records, self.primary.tolist(), strict=True):
            grading = Grading(self.confidence, is_primary, detailed, self.profile)
            first, last, *_ = record.zones
            pair = []
            for zone in (first, last):
                section = structure.data.frames[zone.frame].section
                is_wall = bool(structure.anatomy.yields_as_wall[zone.frame])
                pair.append(graded_once(section, zone.detailing, record.beam, is_wall, grading))
            yield pair

    def at_yield(self, compression: Floats) -> AtYield:
        """Under ``compression`` (steps, members, 2). Beyond its table, it is that of the first or the last row."""
        nu = compression / self.of_ends.squash
        place = np.interp(nu, AXIAL_RATIOS, np.arange(len(AXIAL_RATIOS)))
        member, end = np.indices(self.of_ends.squash.shape)
        below = self._tables[member, end, np.floor(place).astype(np.intp)]
        above = self._tables[member, end, np.ceil(place).astype(np.intp)]
        share = (place - np.floor(place))[..., None, None, None]
        moment, curvature, depth = np.moveaxis(below + share * (above - below), -1, 0)
        return AtYield(moment=np.maximum(moment, 1e-6), curvature=curvature, depth=depth, nu=nu[..., None, None])

    def is_crushed(self, compression: Floats) -> Bools:
        """(steps, members, 2). A run may not show it, since its zones are confined by the joints beside them."""
        return compression > self.of_ends.crushing_load

    def tension_shift(self, first: AtYield, span: Floats) -> Floats:
        """aV·z, which counts where the web cracks before the bars yield."""
        terms = self.terms
        stress = static.shear_strength_without_stirrups(
            terms.d, terms.tension_ratio, terms.fc, 1.0, first.nu * terms.fc
        )
        cracking_shear = stress * (terms.width * terms.d)
        return terms.z * (cracking_shear * span < first.moment)

    def yield_rotation(self, first: AtYield, span: Floats) -> Floats:
        terms, shift = self.terms, self.tension_shift(first, span)
        return ec8_3.yield_rotation(first.curvature, span, shift, terms.h, self.bond, terms.yielding, terms.wall > 0)

    def span_past_lap(self, span: Floats) -> Floats:
        return np.maximum(span - self.terms.lost_span, span / 2)

    def ultimate_rotation(self, first: AtYield, span: Floats, yield_rotation: Floats) -> Floats:
        terms, nu = self.terms, np.maximum(first.nu, 0)
        slenderness = self.span_past_lap(span) / terms.h
        whole = terms.on_ultimate * ec8_3.ultimate_rotation(nu, terms.steel, terms.fc, slenderness, terms.confinement)
        if np.isinf(terms.on_plastic).all():
            return whole
        # Both bars of a lap count in compression, but no lap is better than none.
        plastic = ec8_3.plastic_rotation(nu, 2 * terms.steel, terms.fc, slenderness, terms.confinement)
        return np.minimum(whole, yield_rotation + terms.on_plastic * plastic)

    def shear(self, first: AtYield, span: Floats, ductility: Floats) -> Floats:
        """``ductility`` is the largest θ/θy so far."""
        return self.shear_strengths(first, span, ductility, self.column_slenderness(span)).governing

    def shear_strengths(self, first: AtYield, span: Floats, ductility: Floats, slenderness: Floats) -> ShearStrengths:
        terms, plastic = self.terms, np.maximum(ductility - 1, 0)
        fc = terms.fc / terms.gamma_c
        compression = first.nu * terms.squash
        cyclic = ec8_3.cyclic_shear(
            compression, first.depth, plastic, terms.h, span, terms.shear_area, terms.ratio, fc, terms.hoops
        )

        nu, web = compression / (terms.shear_area * fc), terms.width * terms.z
        crushing = np.array(np.inf)
        if terms.wall.any():
            of_wall = ec8_3.wall_crushing(nu, plastic, span / terms.h, terms.ratio, fc, web)
            crushing = np.where(terms.wall > 0, of_wall, crushing)
        is_squat = (slenderness <= ec8_3.SQUAT) & (terms.wall == 0) & ~self.beam
        if is_squat.any():
            self.readings[readings.SQUAT] = None
            of_column = ec8_3.column_crushing(nu, plastic, slenderness, terms.ratio, fc, web)
            crushing = np.where(is_squat, of_column, crushing)
        return ShearStrengths(
            cyclic=cyclic / terms.gamma_shear,
            crushing=crushing / terms.gamma_shear,
            static=np.where(ductility < 1, self.static_shear, 0.0),
        )

    def column_slenderness(self, span: Floats) -> Floats:
        """LV/h at the end where it is greater."""
        return span.max(axis=1, keepdims=True) / self.terms.h

    def _static_shear(self) -> Floats:
        """EN 1992-1-1, 6.2, with the strut at the angle that makes it as strong as the stirrups."""
        terms = self.terms
        fcd = terms.fc / terms.gamma_c
        at_45_degrees = static.strut_resistance(terms.width, terms.z, terms.fc, fcd, 1.0)
        with np.errstate(divide="ignore"):  # Without stirrups the strut is as flat as it may be.
            cosec_squared = 2 * at_45_degrees / terms.hoops
        cot_squared = np.clip(cosec_squared - 1, 1, self.profile.most_cot_theta**2)
        cot_theta = np.sqrt(cot_squared)
        strut = static.strut_resistance(terms.width, terms.z, terms.fc, fcd, cot_theta)
        truss = np.minimum(terms.hoops * cot_theta, strut)
        stress = static.shear_strength_without_stirrups(terms.d, terms.tension_ratio, terms.fc, terms.gamma_c)
        without_stirrups = stress * terms.width * terms.d
        return np.maximum(truss, without_stirrups)
