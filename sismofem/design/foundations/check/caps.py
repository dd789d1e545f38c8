"""The checks of bored piles and of their cap."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import pi
from typing import Any

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992 import footings, shear
from ....codes.en1998_1 import foundations as en1998_1
from ....codes.ncse02_rules import foundations as ncse02
from ...basis.settings import Settings
from ...concrete.plates import Bars
from ...concrete.resistance import CrossSection, Resistances
from ..demands.caps import LEVER_ARM, CapForces, PileForces, steel_between_bands, struts
from ..demands.punching import perimeters
from ..demands.resultants import Loaded
from ..ground import Piling
from ..site import Site
from ..solids import CAP_TO_BARS, PILE_TO_BARS, Cap, Group, PileCage
from . import rules
from .footings import gross_shears
from .inequality import Inequality
from .seats import punches, seats
from .slab import layer_name

_PILE_LEVER_ARM, _PILE_COT_THETA = 0.6, 1.5  # the first in diameters


def piles_in_soil(site: Site, piling: Piling, length: float, forces: PileForces) -> Iterator[Inequality]:
    seismic, unfactored = site.situations.seismic, site.situations.unfactored
    pull, push = -forces.least.min(axis=0), forces.most.max(axis=0)
    bearing, uplift = piling.resistance(length, seismic)
    terms: dict[str, Any] = {
        "D": piling.diameter,
        "L": length,
        "qs": piling.shaft,
        "qb": piling.tip,
        "σ": piling.stress,
    }
    terms |= {"share": piling.uplift, "γ": np.where(seismic, piling.seismic_safety, piling.safety)}
    yield Inequality(rules.PILE_STRESS, push, piling.most, unfactored, terms)
    yield Inequality(rules.PILE_BEARING, push, bearing, unfactored, terms)
    yield Inequality(rules.PILE_UPLIFT, pull, uplift, unfactored & (pull > 0), terms)


@lru_cache(maxsize=64)
def _section(diameter: float, bars: Group, grade: Settings) -> Resistances:
    turns = np.arange(bars.number) * 2 * pi / bars.number
    radius = diameter / 2 - PILE_TO_BARS
    ring = [(radius * np.sin(turn), radius * np.cos(turn), bars.diameter) for turn in turns]
    concrete = shapely.Point(0, 0).buffer(footings.SOUND_DIAMETER * diameter / 2, quad_segs=8)
    return Resistances([CrossSection.of(concrete, ring, grade)])


def pile_bars(site: Site, cap: Cap, bars: Group, forces: PileForces) -> Iterator[Inequality]:
    """At the head."""
    seismic, ultimate = site.situations.seismic, site.situations.ultimate
    section, area = _section(cap.diameter, bars, cap.grade), pi * cap.diameter**2 / 4
    tension = -np.array([forces.least.min(axis=0), forces.most.max(axis=0)])
    yield Inequality(rules.PILE_AXIAL, np.abs(tension), section.axial(0, seismic, tension), ultimate)
    resistance = section.moment(0, seismic, tension, 1.0, 0.0)
    terms = section.working(0, seismic, tension, 1.0, 0.0)
    yield Inequality(rules.PILE_BENDING, forces.moment, resistance, ultimate & (resistance > 0), terms)
    yield Inequality(rules.NCSE_PILE_STEEL, ncse02.LEAST_PILE_STEEL * area, bars.area, site.job.ncse_acceleration > 0)


def lower_bars(site: Site, cap: Cap, bars: Group, forces: PileForces) -> Iterator[Inequality]:
    fyd, pull = cap.grade.fyd(site.situations.seismic), -forces.least.min(axis=0)
    applies = site.situations.ultimate & (pull > 0)
    yield Inequality(rules.PILE_TENSION, pull, bars.area * fyd, applies, {"As": bars.area, "fyd": fyd})
    yield Inequality(rules.PILE_STEEL, footings.least_pile_steel(pi * cap.diameter**2 / 4), bars.area)
    yield Inequality(rules.PILE_BAR, footings.LEAST_PILE_BAR, bars.diameter)


def pile_spiral(site: Site, cap: Cap, cage: PileCage, forces: PileForces) -> Iterator[Inequality]:
    yield _pile_shear(site, cap, cage.spiral, forces)

    spiral, grade = cage.spiral, cap.grade
    through_bars = cap.diameter - 2 * PILE_TO_BARS
    core = through_bars + cage.head.diameter + spiral.diameter
    ratio = en1998_1.spiral_ratio(spiral.area, core)
    fyd, fcd = grade.fyd(True), grade.fcd(True)
    terms = {"Asw": spiral.area, "D0": core, "fyd": fyd, "fcd": fcd}
    if grade.ductile:
        widest_pitch = en1998_1.spiral_pitch(core, cage.head.diameter)
        yield Inequality(rules.PILE_PITCH, spiral.spacing, widest_pitch)
        mechanical_ratio = ratio * fyd / fcd
        yield Inequality(rules.PILE_CONFINEMENT, en1998_1.LEAST_PILE_CONFINEMENT, mechanical_ratio, terms=terms)
    if site.job.ncse_acceleration:
        yield Inequality(rules.NCSE_PILE_PITCH, spiral.spacing, ncse02.SPIRAL_PITCH)
        yield Inequality(rules.NCSE_PILE_SPIRAL, ncse02.LEAST_SPIRAL_RATIO, ratio, terms=terms)


def _pile_shear(site: Site, cap: Cap, spiral: Bars, forces: PileForces) -> Inequality:
    """A round hoop gives π/2 legs."""
    grade, seismic = cap.grade, site.situations.seismic
    fyd, fcd = grade.fyd(seismic), grade.fcd(seismic)
    legs = pi / 2 * spiral.area
    of_steel = shear.stirrup_resistance(legs, _PILE_LEVER_ARM * cap.diameter, fyd, _PILE_COT_THETA)
    sound = footings.SOUND_DIAMETER * cap.diameter
    of_struts = shear.strut_resistance(sound, _PILE_LEVER_ARM * sound, grade.fck, fcd, _PILE_COT_THETA)
    return Inequality(
        rules.PILE_SHEAR,
        demand=forces.shear,
        capacity=np.minimum(of_steel, of_struts),
        when=site.situations.ultimate,
        terms={"Asw": spiral.area, "D": cap.diameter, "fyd": fyd, "VRd_max": of_struts},
    )


def free_width(cap: Cap, axis: int) -> float:
    """What the bands along an axis leave, but at least 30 % of the cap, so that a narrow gap is not crowded."""
    width = cap.sizes[1 - axis]
    return float(max(width - cap.piles.shape[1 - axis] * cap.band_width, 0.3 * width))


def upright_force(site: Site, cap: Cap, forces: CapForces) -> Floats:
    """For each m² of plan: what is hung, or the shear if the concrete cannot hold it."""
    widths, gamma_c = cap.sizes[::-1, None], cap.grade.gamma_c(site.situations.seismic)
    concrete = shear.shear_strength_without_stirrups(cap.d, 0.0, cap.grade.fck, gamma_c) * cap.d * widths
    for_shear = forces.shear * (forces.shear > concrete) / (footings.lever_arm(cap.d) * widths)
    return np.maximum(forces.hung, for_shear.max(axis=0))


def check_cap(loaded: Loaded, cap: Cap, piles: PileForces, forces: CapForces) -> Iterator[Inequality]:
    site = loaded.site
    yield from _bands(site, cap, forces)
    yield _links(site, cap, forces)
    yield _struts(site, cap, piles)
    faces = [each for each in perimeters(loaded) if not each.distance]
    yield from punches(loaded, cap, faces, gross_shears(loaded, faces), ratios=np.zeros(len(faces)))
    yield from seats(loaded, cap)


def _bands(site: Site, cap: Cap, forces: CapForces) -> Iterator[Inequality]:
    fyd = cap.grade.fyd(site.situations.seismic)
    for (face, axis), band in cap.bands.items():
        name = layer_name(face, axis)
        yield Inequality(
            rules.BAND,
            demand=forces.ties[face, axis],
            capacity=band.area * fyd,
            when=site.situations.ultimate,
            terms={"As": band.area, "fyd": fyd},
            where=name,
        )
        lines = cap.piles.shape[1 - axis]
        needed = steel_between_bands(band.area, lines, free_width(cap, axis))
        yield Inequality(rules.BETWEEN_BANDS, needed, cap.layer(face, axis).area, where=name)


def _links(site: Site, cap: Cap, forces: CapForces) -> Inequality:
    fyd = cap.grade.fyd(site.situations.seismic)
    force = upright_force(site, cap, forces)
    return Inequality(
        rules.LINKS,
        demand=force / fyd,
        capacity=cap.links.area / cap.links.spacing,
        when=site.situations.ultimate,
        terms={"F": force, "fyd": fyd},
    )


def _struts(site: Site, cap: Cap, piles: PileForces) -> Inequality:
    """The node is as wide as the pile, and twice as high as the ties are over it."""
    fck, fcd = cap.grade.fck, cap.grade.fcd(site.situations.seismic)
    offsets, _ = struts(cap)
    runs = np.linalg.norm(offsets, axis=-1).reshape(-1, 1)
    slopes = np.arctan2(LEVER_ARM * cap.d, runs)
    widths = cap.diameter * np.sin(slopes) + 2 * CAP_TO_BARS * np.cos(slopes)
    sections = pi / 4 * cap.diameter * widths
    areas = sections * np.sin(slopes)  # The strut's force is N/sin θ.
    return Inequality(
        rules.STRUT,
        demand=piles.most / areas,
        capacity=footings.node_strength(fck, fcd),
        when=site.situations.ultimate,
        terms={"N": piles.most, "A": areas, "fck": fck, "fcd": fcd},
    )


def check_piles(site: Site, cap: Cap, piling: Piling, forces: PileForces) -> Iterator[Inequality]:
    yield from piles_in_soil(site, piling, cap.length, forces)
    yield from pile_bars(site, cap, cap.cage.head, forces)
    yield from lower_bars(site, cap, cap.cage.lower, forces)
    yield from pile_spiral(site, cap, cap.cage, forces)
