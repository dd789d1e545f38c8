"""A coupling beam: top and bottom bars with links, or diagonal cages for the earthquake, EN 1998-1 5.5.3.5."""

from __future__ import annotations

from itertools import combinations
from math import dist
from typing import Any

import numpy as np

from ....._types import Floats
from .....codes.en1992 import beams, torsion
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.least_steel import least_tension_steel
from .....codes.en1992.shear import stirrup_resistance, strut_resistance
from .....codes.en1998_1 import ductile_beams
from .....codes.en1998_1 import walls as ec8
from ....basis.job import Job
from ....basis.settings import bar_area
from ..bars import BeamCage, Diagonals
from ..demands.coupling import Lintel
from ..demands.forces import MZ, T
from . import rules
from .tally import Tally

MOST_ON_A_FACE = beams.MOST_STEEL_RATIO / 2  # Both faces are alike, and their laps must have room.


def face_areas(cage: BeamCage) -> list[float]:
    """The lighter, and then the heavier."""
    return sorted(float(bar_area(face[:, 2]).sum()) for face in (cage.top, cage.bottom))


def effective_depth(lintel: Lintel, cage: BeamCage) -> float:
    return lintel.h / 2 + min(float(np.abs(face[:, 1]).mean()) for face in (cage.top, cage.bottom))


def lever_arm(lintel: Lintel, d: float) -> float:
    """The couple of the two faces. A deep beam has the lever arm of its arch."""
    return min(2 * d - lintel.h, float(beams.deep_beam_lever_arm(lintel.span, lintel.h, d)) if lintel.is_short else d)


def has_hinges(lintel: Lintel, diagonals: Diagonals | None) -> bool:
    return lintel.is_ductile and diagonals is None


def least_faces(lintel: Lintel, d: float, hinged: bool) -> tuple[float, float]:
    """As,min of any beam, and of a hinge."""
    grade = lintel.grade
    usual = least_tension_steel(lintel.b, lintel.h, d, grade.fck, grade.fyk, grade.profile)
    return float(usual), float(ductile_beams.least_steel_ratio(grade.fctm, grade.fyk) * lintel.b * d * hinged)


def link_shear(job: Job, lintel: Lintel, cage: BeamCage) -> tuple[Floats, dict[str, Any]]:
    """That of a hinge at each end, where the side bars yield too, but not more than the elastic shear."""
    seismic = lintel.seismic_shear * (cage.diagonals is None)
    hinges = 0.0
    if has_hinges(lintel, cage.diagonals):
        steel = face_areas(cage)[1] + cage.skin.area * lintel.h
        moment = steel * lintel.grade.fyd(True) * (2 * effective_depth(lintel, cage) - lintel.h)
        hinges = 2 * ductile_beams.overstrength(lintel.grade.ductility == "DCH") * moment / lintel.span
    shear = lintel.static_shear + np.maximum(np.minimum(hinges, job.q * seismic), seismic)
    return shear, {"V_static": lintel.static_shear, "V_seismic": seismic, "V_hinges": hinges, "q": job.q}


def least_links(lintel: Lintel) -> float:
    """Of each leg, a metre."""
    grade = lintel.grade
    usual = beams.least_stirrups(lintel.b, grade.fck, grade.fyk) / 2
    return float(max(usual, beams.deep_beam_mesh(lintel.b) * lintel.is_short))


def widest_at_hinges(lintel: Lintel, link: float, bar: float) -> float:
    return float(ductile_beams.hoop_spacing(lintel.h, link, bar, lintel.grade.ductility == "DCH"))


def cracking_out_of_plane(lintel: Lintel, cage: BeamCage) -> float:
    """TEd/TRd,c + Mz/Mcr under the loads. Up to one they do not crack it, and we take its least steel to hold them.

    The earthquake only twists it to follow the floor, which EN 1992-1-1 6.3.1(2) lets us ignore.
    """
    b, h, fctd = lintel.b, lintel.h, lintel.grade.fctd()
    to_bars = b / 2 - np.abs(cage.bars[:, 0]).max()
    wall = min(float(torsion.wall_thickness(b * h, 2 * (b + h), to_bars)), b / 2)
    cracking_torque = torsion.cracking_torque((b - wall) * (h - wall), wall, fctd)
    cracking_moment = fctd * h * b**2 / 6
    forces = np.abs(lintel.ends.signed)
    return float((forces[..., T] / cracking_torque + forces[..., MZ] / cracking_moment).max())


def check_coupling_beam(job: Job, lintel: Lintel, cage: BeamCage) -> Tally:
    tally = Tally(job.forces.names)
    d = effective_depth(lintel, cage)
    _check_bending(tally, job, lintel, cage, d)
    _check_amounts(tally, lintel, cage, d)
    _check_fit(tally, lintel, cage)
    _check_shear(tally, job, lintel, cage, d)
    _check_links(tally, lintel, cage, d)
    if cage.diagonals is not None:
        _check_diagonals(tally, job, lintel, cage, cage.diagonals)
    elif lintel.grade.ductility == "DCH" and lintel.is_short:
        _check_without_diagonals(tally, job, lintel, d)
    return tally


def _check_bending(tally: Tally, job: Job, lintel: Lintel, cage: BeamCage, d: float) -> None:
    """Each face takes half of any tension. Diagonals relieve the faces of the earthquake."""
    steel, _ = face_areas(cage)
    z = lever_arm(lintel, d)
    fyd = lintel.grade.fyd(job.forces.seismic)
    moment = lintel.moment(with_earthquake=cage.diagonals is None)
    with_tension = moment + lintel.tension * z / 2
    terms = {"MEd": moment, "T": lintel.tension, "z": z, "As": steel, "fyd": fyd}
    tally.add_worst(rules.BEAM_BENDING, with_tension, steel * fyd * z, terms)


def _check_amounts(tally: Tally, lintel: Lintel, cage: BeamCage, d: float) -> None:
    grade, b, h = lintel.grade, lintel.b, lintel.h
    lighter, heavier = face_areas(cage)
    hinged = has_hinges(lintel, cage.diagonals)
    usual, at_hinge = least_faces(lintel, d, hinged)
    tally.add(rules.BEAM_STEEL, usual, lighter)
    if hinged:
        terms = {"fctm": grade.fctm, "fyk": grade.fyk, "b": b, "d": d}
        tally.add(rules.HINGE_STEEL, at_hinge, lighter, terms)
        tally.add(rules.OPPOSITE_STEEL, ductile_beams.OPPOSITE_SHARE * heavier, lighter, {"As": heavier})

    ratio = heavier / (b * h)
    tally.add(rules.BEAM_BLOCK, ratio, MOST_ON_A_FACE, {"As": heavier, "b": b, "h": h})
    if lintel.is_short:
        least_of_sides = 2 * beams.deep_beam_mesh(b) / b
        on_sides = 2 * cage.skin.area / b
        tally.add(rules.BEAM_MESH, least_of_sides, on_sides, {"As": cage.skin.area, "t": b})


def _check_fit(tally: Tally, lintel: Lintel, cage: BeamCage) -> None:
    thickest = float(cage.bars[:, 2].max())
    least_cover = lintel.grade.least_cover(thickest, cage.links.diameter)
    tally.add(rules.BEAM_COVER, least_cover, cage.cover)
    if len(cage.top) > 1:
        centres = np.vstack([cage.top, cage.bottom])[:, :2]
        nearest = min(dist(first, second) for first, second in combinations(centres.tolist(), 2))
        apart = max(nearest, thickest)
        gap = clear_gap(thickest)
        tally.add(rules.BEAM_GAP, thickest + gap, apart, {"Ø": thickest, "gap": gap})


def _check_shear(tally: Tally, job: Job, lintel: Lintel, cage: BeamCage, d: float) -> None:
    fck = lintel.grade.fck
    fcd = lintel.grade.fcd(job.forces.seismic)
    fyd = lintel.grade.fyd(job.forces.seismic)
    z = float(beams.lever_arm(d))
    shear, of_shear = link_shear(job, lintel, cage)

    struts = strut_resistance(lintel.b, z, fck, fcd, cot_theta=1.0)
    terms = {"b": lintel.b, "z": z, "fck": fck, "fcd": fcd}
    tally.add_worst(rules.BEAM_STRUTS, shear, struts, of_shear | terms)

    both_legs = 2 * cage.links.area
    crack = min(z, lintel.span)  # In a short beam only the links within its span cross the crack.
    resisted = stirrup_resistance(both_legs, crack, fyd, cot_theta=1.0)
    terms = {"Asw": both_legs, "z": z, "span": lintel.span, "fyd": fyd}
    tally.add_worst(rules.LINKS, shear, resisted, of_shear | terms)


def _check_links(tally: Tally, lintel: Lintel, cage: BeamCage, d: float) -> None:
    b, links = lintel.b, cage.links
    least_ratio = 2 * least_links(lintel) / b
    ratio = 2 * links.area / b
    tally.add(rules.LEAST_LINKS, least_ratio, ratio, {"As": links.area, "t": b})
    tally.add(rules.LINK_SPACING, links.spacing, beams.stirrup_spacing(d), {"d": d})
    if has_hinges(lintel, cage.diagonals):
        diameters = np.vstack([cage.top, cage.bottom])[:, 2]
        widest = widest_at_hinges(lintel, links.diameter, float(diameters.min()))
        tally.add(rules.HINGE_LINKS, links.spacing, widest)


def _check_diagonals(tally: Tally, job: Job, lintel: Lintel, cage: BeamCage, diagonals: Diagonals) -> None:
    bars = diagonals.bars
    fyd = lintel.grade.fyd(True)
    shear = lintel.static_shear + lintel.seismic_shear
    resisted = ec8.diagonal_resistance(bars.area, fyd, diagonals.slope)
    terms = {"Asi": bars.area, "fyd": fyd, "α": diagonals.slope}
    tally.add_worst(rules.DIAGONALS, shear, resisted, terms, when=job.forces.seismic)

    gap = clear_gap(bars.diameter)
    where_they_cross = 4 * bars.diameter + 3 * gap
    within_links = lintel.b - 2 * (cage.cover + cage.links.diameter)
    tally.add(rules.ROOM_FOR_DIAGONALS, where_they_cross, within_links, {"Ø": bars.diameter, "gap": gap})


def _check_without_diagonals(tally: Tally, job: Job, lintel: Lintel, d: float) -> None:
    fctd = lintel.grade.fctd(True)
    shear = lintel.static_shear + lintel.seismic_shear
    cracking = ec8.shear_without_diagonals(fctd, lintel.b, d)
    terms = {"fctd": fctd, "b": lintel.b, "d": d}
    tally.add_worst(rules.NO_DIAGONALS, shear, cracking, terms, when=job.forces.seismic)
