"""Every patch of a wall: annex F in its plane, and a strip a metre wide out of it. Both faces have the same bars."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ....._types import Bools, Floats
from .....codes.en1992 import beams, membranes
from .....codes.en1992.materials import STEEL_E
from .....codes.en1992.shear import (
    MOST_COUNTED_STEEL,
    counted_compression,
    shear_strength_without_stirrups,
    stirrup_resistance,
    strut_resistance,
)
from .....codes.en1992.slabs import THINNEST_WITH_LINKS
from .....codes.en1992.stress_strain import BLOCK, CRUSHING_STRAIN
from .....errors import Note
from ....basis.job import Job
from ....basis.settings import Settings, bar_area
from ..bars import HORIZONTAL, LINKS, VERTICAL, Cage, Zone
from ..demands.envelopes import Demands
from ..demands.forces import VY, Acting, N
from ..demands.legs import Leg
from ..demands.patches import LEVEL, UPRIGHT, Patches
from . import rules
from .tally import Tally

_NEAR = 1e-6  # m
_LEAST_WIDTH = 0.1  # m, of a patch that lies mostly in a column or in another leg


class Plate:
    """The patches of a leg's web. Arrays have axes over the combinations, the patches and the two ways of the bars."""

    def __init__(self, job: Job, leg: Leg, patches: Patches) -> None:
        self.leg = leg
        self.patches = patches
        self.web = leg.webs[0]
        self.seismic = job.forces.seismic[:, None, None]
        self.fyd = leg.grade.fyd(self.seismic)
        self.fcd = leg.grade.fcd(self.seismic)
        self.low, self.high = _corners_on_web(leg, patches)

        self.axial = patches.axial
        self.sliding = patches.sliding.size[..., None]
        self.sliding_on_bars = self.sliding.repeat(2, axis=-1)
        if leg.is_slender:
            # Plane sections hold, and bars yield: the earthquake's upright forces are those of the whole section.
            level_peaks = self.axial.peak * (1, 0)
            self.axial = Acting(self.axial.signed, level_peaks)
            self.sliding_on_bars[..., UPRIGHT] = np.abs(patches.sliding.signed)

        self._last_bars: Floats | None = None  # that were counted

    @cached_property
    def across(self) -> Floats:
        """The most tensile force across each way of bars, which says how far the struts may be flattened."""
        return self.patches.axial.highest[..., ::-1]

    @cached_property
    def tension(self) -> Floats:
        """What the bars of both faces together must hold, by annex F; negative in compression."""
        return membranes.bar_tension(self.axial.highest, self.across, self.sliding_on_bars)

    def depths(self, cage: Cage) -> Floats:
        """d of the horizontal bars, which lie outside, and of the vertical ones."""
        offsets = np.array([min(cage.horizontal.diameter, *self.leg.grade.hoops), -cage.thickest_of(VERTICAL)]) / 2
        return self.web.thickness / 2 + cage.reach + offsets

    def pull(self, d: Floats) -> tuple[Floats, Floats]:
        """On the bars of one face, and the lever arm: to the compressed block, or to the other face's bars."""
        t = self.web.thickness
        about_bars = self.patches.moment - self.tension * (d - t / 2)
        relative = np.clip(about_bars / (d**2 * self.fcd), 0, 0.5)
        to_block = d * (1 + np.sqrt(1 - 2 * relative)) / 2
        z = np.where(about_bars > 0, np.maximum(to_block, 2 * d - t), 2 * d - t)
        return np.maximum(about_bars / z + self.tension, 0), z

    def provided(self, cage: Cage) -> Floats:
        """(patches, 2): the bars of one face, a metre."""
        horizontal = np.full(len(self.low), cage.horizontal.area)
        for zone in cage.zones_of(HORIZONTAL):
            inside = self.within(zone)
            horizontal[inside] = np.maximum(horizontal[inside], zone.bars.area)
        return np.column_stack([horizontal, self._vertical_bars(cage.bars)])

    def _vertical_bars(self, bars: Floats) -> Floats:
        if bars is not self._last_bars:
            self._last_bars = bars
            self._in_patches = _spread(bars, self.web.length, self.low[:, LEVEL], self.high[:, LEVEL])
        return self._in_patches

    def within(self, zone: Zone) -> Bools:
        from_low = self.low + _NEAR >= (zone.start, zone.bottom)
        to_high = self.high - _NEAR <= (zone.end, zone.top)
        return np.asarray((from_low & to_high).all(axis=1))

    def shear(self, d: Floats) -> Floats:
        """Through the thickness, at d from a patch's edge. A wall follows an earthquake's drift by cracking across."""
        own = self.patches.shear
        resultant = np.linalg.norm(own, axis=2, keepdims=True)
        to_edge = np.maximum((self.patches.high - self.patches.low) / 2 - d, 0)
        larger = resultant + self.patches.pressure[..., None] * to_edge
        return np.where(own >= own[..., ::-1], larger, own) * (self.patches.is_pressed | ~self.seismic)

    def without_links(self, d: Floats, provided: Floats) -> tuple[Floats, Floats, dict[str, Any]]:
        stress = -self.axial.highest / self.web.thickness
        return _unlinked(self.leg.grade, self.seismic, self.shear(d), d, provided / d, stress)

    def place(self, patch: int, *_: int) -> Note:
        along, up = (self.patches.low[patch] + self.patches.high[patch]) / 2
        return Note("{along:.1f} m along, {up:.1f} m up", along=along + self.leg.pier.length / 2, up=up)


def _corners_on_web(leg: Leg, patches: Patches) -> tuple[Floats, Floats]:
    """The low and the high corner of each patch, from the centre of the web and within its ends."""
    web = leg.webs[0]
    to_pier = (leg.pier.line.centre - web.centre) @ web.along
    shift = np.array([to_pier, 0.0])
    low = patches.low + shift
    high = patches.high + shift
    half = web.length / 2
    low[:, LEVEL] = np.clip(low[:, LEVEL], -half, half - _LEAST_WIDTH)
    high[:, LEVEL] = np.clip(high[:, LEVEL], _LEAST_WIDTH - half, half)
    return low, high


def _spread(bars: Floats, length: float, starts: Floats, ends: Floats) -> Floats:
    """The vertical bars of one face, a metre, in some stretches of a web. Each is spread halfway to its neighbours."""
    _, along, diameters = bars.T
    stations, station_of_bar = np.unique(along.round(6), return_inverse=True)
    at_stations = np.bincount(station_of_bar, bar_area(diameters))
    halfway = (stations[1:] + stations[:-1]) / 2
    marks = np.concatenate([[-length / 2], halfway, [length / 2]])
    up_to_marks = np.append(0.0, at_stations.cumsum())

    up_to_ends = np.interp(ends, marks, up_to_marks)
    up_to_starts = np.interp(starts, marks, up_to_marks)
    both_faces = (up_to_ends - up_to_starts) / (ends - starts)
    return both_faces / 2


def _unlinked(
    grade: Settings, seismic: Any, shear: Floats, d: Any, rho: Any, stress: Floats
) -> tuple[Floats, Floats, dict[str, Any]]:
    """Demand, capacity and terms, a metre. What a tension takes from VRd,c is added to the demand."""
    gamma_c = grade.gamma_c(seismic)
    unstressed = shear_strength_without_stirrups(d, rho, grade.fck, gamma_c)
    stressed = shear_strength_without_stirrups(d, rho, grade.fck, gamma_c, stress)
    lost = np.maximum(unstressed - stressed, 0) * d
    counted = counted_compression(np.maximum(stress, 0), grade.fck / gamma_c)
    terms = {"VEd": shear, "lost_to_tension": lost, "d": d, "γc": gamma_c, "fck": grade.fck, "σcp": counted}
    return shear + lost, np.maximum(stressed, unstressed) * d, terms | {"ρ": np.minimum(rho, MOST_COUNTED_STEEL)}


def check_patches(tally: Tally, plate: Plate, cage: Cage) -> None:
    d = plate.depths(cage)
    provided = plate.provided(cage)
    _check_bars(tally, plate, d, provided)
    _check_compressed_face(tally, plate, d, provided)
    _check_struts(tally, plate, provided)
    _check_shear(tally, plate, cage, d, provided)


def _check_bars(tally: Tally, plate: Plate, d: Floats, provided: Floats) -> None:
    pull, z = plate.pull(d)
    strut = np.maximum(-plate.across, plate.sliding_on_bars)
    terms = {
        "n_along": plate.axial.highest,
        "n_shear": plate.sliding_on_bars,
        "strut": np.maximum(strut, 1e-9),
        "m": plate.patches.moment,
        "d": d,
        "t": plate.web.thickness,
        "z": z,
        "As": provided,
        "fyd": plate.fyd,
    }
    for way, rule in enumerate(rules.PATCH_BARS):
        is_this_way = np.arange(2) == way
        tally.add_worst(rule, pull, provided * plate.fyd, terms, plate.place, when=is_this_way)


def _check_compressed_face(tally: Tally, plate: Plate, d: Floats, provided: Floats) -> None:
    """Its own bars help, and the block stops where those in tension would cease to yield."""
    t = plate.web.thickness
    moment = plate.patches.moment
    axial = plate.axial.lowest
    about_bars = moment - axial * (d - t / 2)

    yield_strain = plate.fyd / STEEL_E
    xi = CRUSHING_STRAIN / (CRUSHING_STRAIN + yield_strain)
    block = BLOCK * xi * d
    of_concrete = block * plate.fcd * (d - block / 2)
    of_steel = provided * plate.fyd * (2 * d - t)
    terms = {"m": moment, "n": axial, "d": d, "t": t, "ξ": xi, "fcd": plate.fcd, "As": provided, "fyd": plate.fyd}
    tally.add_worst(rules.PATCH_BLOCK, about_bars, of_concrete + of_steel, terms, plate.place)


def _check_struts(tally: Tally, plate: Plate, provided: Floats) -> None:
    """The last axis is the way that is most compressed, and the other has the force that acts at that instant."""
    t, sliding = plate.web.thickness, plate.sliding
    correlation = -1.0 if plate.leg.is_slender else plate.patches.correlation[..., None]
    squeezed = plate.axial.lowest
    at_that_instant = plate.axial.signed - correlation * plate.axial.peak
    stretched = at_that_instant[..., ::-1]
    force = membranes.strut_stress(squeezed, stretched, sliding)

    pull_across = membranes.bar_tension(stretched, squeezed, sliding)
    steel_across = 2 * provided[:, ::-1]
    steel_use = pull_across / (steel_across * plate.fyd)
    softened = membranes.cracked_strength_factor(steel_use, plate.leg.grade.fck)
    is_cracked = membranes.is_cracked(squeezed, stretched, sliding)
    factor = np.where(is_cracked, softened, 1.0)
    terms = {"n_c": force, "t": t, "k": factor, "fcd": plate.fcd}
    tally.add_worst(rules.PATCH_STRUTS, force / t, factor * plate.fcd, terms, plate.place)


def _check_shear(tally: Tally, plate: Plate, cage: Cage, d: Floats, provided: Floats) -> None:
    links = np.zeros((len(provided), 1))  # a m²
    least_d = d.min()
    for zone in cage.zones_of(LINKS):
        spacing = zone.bars.spacing
        inside = plate.within(zone)
        links[inside] = np.maximum(links[inside], zone.bars.area / spacing)
        tally.add(rules.LINKS_APART, spacing, beams.stirrup_spacing(least_d), {"d": least_d})
        tally.add(rules.ROOM_FOR_LINKS, THINNEST_WITH_LINKS, plate.web.thickness)

    demand, capacity, terms = plate.without_links(d, provided)
    shear = terms["VEd"]
    relies_on_links = (links > 0) & (demand > capacity)
    relies_on_concrete = ~relies_on_links & (shear > 0)
    tally.add_worst(rules.SHEAR_ACROSS, demand, capacity, terms, plate.place, relies_on_concrete)
    if relies_on_links.any():
        z = beams.lever_arm(d)
        of_struts = strut_resistance(1.0, z, plate.leg.grade.fck, plate.fcd, cot_theta=1.0)
        of_links = stirrup_resistance(links, z, plate.fyd, cot_theta=1.0)
        resisted = np.minimum(of_links, of_struts)
        terms = {"Asw": links, "d": d, "fyd": plate.fyd, "VRd_max": of_struts}
        tally.add_worst(rules.LINKS_ACROSS, shear, resisted, terms, plate.place, relies_on_links)


def check_web_across(tally: Tally, job: Job, leg: Leg, demands: Demands, cage: Cage) -> None:
    """Of a pier that has no patches, under loads."""
    web, ends = leg.webs[0], demands.ends.signed
    d = web.thickness / 2 + np.abs(cage.bars[:, 0]).max()
    shear = np.abs(ends[..., VY]).max(axis=1) / web.web
    stress = -ends[..., N].max(axis=1) / leg.area
    demand, capacity, terms = _unlinked(leg.grade, False, shear, d, cage.area / 2 / (d * web.length), stress)
    tally.add_worst(rules.SHEAR_ACROSS, demand, capacity, terms, when=~job.forces.seismic)


def column_shear(job: Job, leg: Leg, demands: Demands) -> tuple[Floats, dict[str, Any]]:
    """Across a short pier, or on each column in the end of a wall: the elastic shear, which no hinge can pass."""
    static = np.abs(demands.ends.signed[..., VY]).max(axis=1)
    seismic = demands.ends.peak[..., VY].max(axis=1)
    q, count = job.q if leg.is_ductile else 1.0, max(len(leg.columns), 1)
    return (static + q * seismic) / count, {"V_static": static, "V_seismic": seismic, "q": q, "columns": count}


def column_lever_arm(leg: Leg, number: int, cage: Cage) -> float:
    return float(beams.lever_arm(leg.strips[number].thickness / 2 + np.abs(cage.bars[:, 0]).max()))


def check_column_across(tally: Tally, job: Job, leg: Leg, demands: Demands, number: int, cages: Sequence[Cage]) -> None:
    cage, grade, seismic = cages[number], leg.grade, job.forces.seismic
    (end,) = cage.ends
    shear, terms = column_shear(job, leg, demands)
    z, links = column_lever_arm(leg, number, cage), end.legs * end.hoops.area
    struts = strut_resistance(leg.strips[number].length, z, grade.fck, grade.fcd(seismic), 1.0)
    resisted = np.minimum(stirrup_resistance(links, z, grade.fyd(seismic), 1.0), struts)
    terms |= {"Asw": links, "z": z, "fyd": grade.fyd(seismic), "VRd_max": struts}
    tally.add_worst(rules.HOOPS_ACROSS, shear, resisted, terms)
