"""The limits on a beam's size, bars and stirrups. Figures are arrays (..., beams, 3 zones)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....._types import Floats
from .....codes.en1992 import beams as en1992
from .....codes.en1992 import materials
from .....codes.en1992.least_steel import least_tension_steel
from .....codes.en1992.member_rules import OF_BEAMS
from .....codes.en1998_1 import ductile_beams
from .....codes.ncse02_rules import frames as ncse
from .....codes.verdict.check import Rule
from ....basis.job import Job
from ..bars.figures import Figures
from ..demands.beams import MIDDLE, Beams, follows_ncse_ductility, is_high
from .limits import Limit, cm, cm2, mm, mpa
from .sections import torsion_spacing

_IS_MIDDLE = np.arange(3) == MIDDLE


def _in_zones(at_ends: Any) -> Any:
    """(n, 3 zones) from (n, 2 ends). The middle has nothing, and nor has an end whose column is missing."""
    start, end = np.where(np.isfinite(at_ends), at_ends, np.zeros_like(at_ends)).T
    return np.column_stack([start, np.zeros_like(start), end])


def _unless_borrowed(rule: Rule, job: Job) -> Rule:
    """NCSE-02's μ = 2 is meant for flat beams, which the class that stands in for it would forbid."""
    return rule._replace(advisory=job.borrows_class and not follows_ncse_ductility(job))


def size_limits(beams: Beams) -> Iterator[Limit]:
    """Those that no bars can meet."""
    job, b, h = beams.job, beams.b[:, None], beams.h[:, None]
    if follows_ncse_ductility(job):
        yield Limit(ncse.DUCTILE_BEAM_WIDTH, ncse.LEAST_BEAM_WIDTH, b, beams.in_frame)
    if is_high(job):
        yield Limit(ductile_beams.LEAST_WIDTH, ductile_beams.LEAST_WIDTH_IN_DCH, b, beams.in_frame)
        for_depth = h / ductile_beams.MOST_DEPTH_OVER_WIDTH_IN_DCH
        yield Limit(ductile_beams.WIDTH_FOR_DEPTH, for_depth, b, beams.in_frame, mm(h=h))
    if not job.settings.ductile:
        return
    at_column = _in_zones(beams.hinges & np.isfinite(beams.columns.width))
    bc = _in_zones(beams.columns.width)
    widest = ductile_beams.widest(bc, h)
    yield Limit(_unless_borrowed(ductile_beams.WIDTH, job), b, widest, at_column, mm(bc=bc, hw=h))
    eccentricity = _in_zones(beams.columns.eccentricity)
    most = ductile_beams.largest_eccentricity(bc)
    yield Limit(_unless_borrowed(ductile_beams.ECCENTRICITY, job), eccentricity, most, at_column, mm(bc=bc))
    rule = _unless_borrowed(ductile_beams.DIRECT_SUPPORTS, job)
    yield Limit(rule, 2, beams.direct_supports[:, None], beams.carries_column[:, None])


def zone_limits(beams: Beams) -> Iterator[Limit]:
    """On the length of the end zones."""
    job, h = beams.job, beams.h[:, None]
    half, zone = beams.clear[:, None] / 2, beams.hoop_reach[:, None]
    lengths = []
    if job.settings.ductile:
        lengths.append((ductile_beams.CRITICAL_ZONE[is_high(job)], ductile_beams.critical_length(h, is_high(job))))
    if job.ncse_acceleration >= ncse.STRONG:
        lengths.append((ncse.BEAM_ZONE, ncse.END_ZONE_DEPTHS * h))
    if follows_ncse_ductility(job):
        lengths.append((ncse.DUCTILE_BEAM_ZONE, ncse.END_ZONE_DEPTHS * h))
    for rule, length in lengths:
        yield Limit(rule, np.minimum(length, half), zone, beams.in_frame, mm(h=h, half=half))


def least_steel(beams: Beams, d: Any, placed: Any) -> Iterator[Limit]:
    """On each face."""
    job, grades = beams.job, beams.grades
    b, h = beams.b[:, None], beams.h[:, None]
    yield _against_cracking(beams, d, placed)
    if job.settings.ductile:
        least = ductile_beams.least_steel_ratio(grades.fctm, grades.fyk) * b * d
        terms = cm(b=b, d=d) | mpa(fctm=grades.fctm, fyk=grades.fyk)
        yield Limit(ductile_beams.LEAST, least, placed, beams.ductile, terms)

    is_ductile = follows_ncse_ductility(job)
    if is_ductile or job.ncse_acceleration >= ncse.STRONG:
        rule = ncse.DUCTILE_BEAM_STEEL if is_ductile else ncse.BEAM_STEEL_BY_FACE
        yield Limit(rule, ncse.BEAM_STEEL_RATIO * b * h, placed, beams.in_frame, cm(b=b, h=h))


def _against_cracking(beams: Beams, d: Any, placed: Any) -> Limit:
    profile, grades = beams.job.profile, beams.grades
    b, h = beams.b[:, None], beams.h[:, None]
    mean_width = b + beams.flange[:, None] / 4
    modulus = beams.flange_factor[:, None] * b * h**2 / 6
    return Limit(
        rule=en1992.LEAST[profile.least_steel_rule],
        demand=least_tension_steel(mean_width, h, d, grades.fck, grades.fyk, profile, modulus),
        capacity=placed,
        terms={
            "W": 1e6 * modulus,
            **cm(b=b, bt=mean_width, h=h, d=d),
            **mpa(fctm=grades.fctm, fctm_fl=materials.flexural_tensile_strength(grades.fck, h)),
            **mpa(fyk=grades.fyk, fyd=grades.fyd()),
        },
    )


def through_shares(job: Job) -> Iterator[tuple[Rule, float]]:
    """Of the largest top steel."""
    if follows_ncse_ductility(job):
        yield ncse.DUCTILE_BEAM_THROUGH, ncse.through_share(job.ncse_acceleration)
    if is_high(job):
        yield ductile_beams.RUNS_THROUGH, ductile_beams.THROUGH_SHARE_IN_DCH


def unbalanced_ratio(beams: Beams) -> Floats:
    """(n, 1): by how much ρ may pass ρ′ at a hinge."""
    grades = beams.grades
    return ductile_beams.unbalanced_ratio(beams.job.curvature_ductility(), grades.fcd(True), grades.fyd(True))


def bar_limits(beams: Beams, cage: Figures) -> Iterator[Limit]:
    job, b, h = beams.job, beams.b[:, None], beams.h[:, None]
    deeper = np.maximum(cage.top_depth, cage.bottom_depth)
    yield from least_steel(beams, deeper, np.minimum(cage.top, cage.bottom))
    yield Limit(en1992.MOST, np.maximum(cage.top, cage.bottom), en1992.MOST_STEEL_RATIO * b * h, terms=cm(b=b, h=h))

    largest_top = cage.top.max(axis=-1, keepdims=True)
    for rule, share in through_shares(job):
        terms = {"share": share} | cm2(As_top=largest_top)
        yield Limit(rule, share * largest_top, cage.top, beams.in_frame & _IS_MIDDLE, terms)
    if job.ncse_acceleration >= ncse.STRONG:
        yield Limit(ncse.BEAM_PAIR, ncse.STRONG_PAIR, cage.pair, beams.in_frame)
        yield Limit(ncse.BEAM_STEEL, ncse.BEAM_STEEL_RATIO * b * h, cage.area, beams.in_frame, cm(b=b, h=h))
    if follows_ncse_ductility(job):
        yield Limit(ncse.DUCTILE_BEAM_PAIR, ncse.DUCTILE_PAIR, cage.pair, beams.in_frame)
    if is_high(job):
        yield Limit(ductile_beams.LEAST_PAIR, ductile_beams.PAIR_IN_DCH, cage.pair, beams.in_frame)
    if job.settings.ductile:
        yield from _hinge_limits(beams, cage)


def _hinge_limits(beams: Beams, cage: Figures) -> Iterator[Limit]:
    job, grades, b = beams.job, beams.grades, beams.b[:, None]
    fcd, fyd = grades.fcd(True), grades.fyd(True)
    top = cage.top + beams.slab[:, None]
    # No stirrup holds the slab's bars, so they are not the compression steel that a hinge must have.
    hogging_governs = top * cage.top >= cage.bottom**2
    pulled = np.where(hogging_governs, top, cage.bottom)
    pressed = np.where(hogging_governs, cage.bottom, cage.top)
    yield Limit(ductile_beams.OPPOSITE, ductile_beams.OPPOSITE_SHARE * pulled, pressed, beams.critical, cm2(As=pulled))

    more, less = np.maximum(top, cage.bottom), np.minimum(top, cage.bottom)
    most = less + unbalanced_ratio(beams) * b * cage.depth
    terms = {"μφ": job.curvature_ductility(), "εyd": fyd / materials.STEEL_E}
    terms |= cm2(As2=less) | cm(b=b, d=cage.depth) | mpa(fcd=fcd, fyd=fyd)
    yield Limit(ductile_beams.MOST_AT_HINGE, more, most, beams.critical, terms)

    high = is_high(job)
    at_column = _in_zones(beams.hinges & np.isfinite(beams.columns.depth))
    interior = _in_zones(beams.continues)
    hc = _in_zones(beams.columns.depth)
    nu = _in_zones(beams.columns.nu)
    largest = ductile_beams.largest_bar_in_joint(hc, nu, grades.fctm, fyd, high, interior * less / most)
    terms = {"νd": nu, "γRd": ductile_beams.overstrength(high)} | mm(hc=hc) | mpa(fctm=grades.fctm, fyd=fyd)
    yield Limit(ductile_beams.ANCHORED, cage.thickest, largest, at_column & ~interior, terms)
    terms = terms | {"kD": ductile_beams.depth_share(high)} | cm2(As2=less, As_max=most)
    yield Limit(
        ductile_beams.BOND._replace(advisory=job.borrows_class), cage.thickest, largest, at_column & interior, terms
    )


def placing_limits(beams: Beams, cage: Figures) -> Iterator[Limit]:
    """On where the bars lie, which only a whole cage can tell."""
    in_span = cage.bottom[:, [MIDDLE]]
    least = en1992.BOTTOM_STEEL_AT_SUPPORTS * in_span
    yield Limit(en1992.BOTTOM_AT_SUPPORT, least, cage.bottom, _in_zones(beams.supported), cm2(As_span=in_span))
    yield from _mesh_limits(beams, on_each_face=cage.side / cage.side_pitch, spacing=cage.side_pitch)
    if beams.job.settings.ductile:
        yield Limit(ductile_beams.CLOSED_HOOPS, ductile_beams.HOOK_ANGLE, cage.hook, beams.critical)


def hoop_limits(beams: Beams, cage: Figures, relies_on_compression_bars: Any) -> Iterator[Limit]:
    grades, b, d = beams.grades, beams.b[:, None], cage.depth
    placed = cage.legs_z * cage.leg / cage.spacing
    yield Limit(
        rule=en1992.LEAST_STIRRUPS,
        demand=en1992.least_stirrups(b, grades.fck, grades.fyk),
        capacity=placed,
        terms={
            "bw": b,
            "legs": cage.legs_z,
            "s": cage.spacing,
            **cm2(Asw=cage.leg),
            **mpa(fck=grades.fck, fyk=grades.fyk),
        },
    )
    yield Limit(en1992.STIRRUP_SPACING, cage.spacing, en1992.stirrup_spacing(d), terms=mm(d=d))

    between_outer_legs = b - 2 * cage.cover - cage.hoop
    bays = np.maximum(cage.legs_z - 1, 1e-3)
    yield Limit(en1992.LEG_SPACING, between_outer_legs / bays, en1992.leg_spacing(d), terms=mm(d=d))

    most = en1992.COMPRESSION_BAR_DIAMETERS * cage.thinnest
    yield Limit(en1992.ROUND_COMPRESSION_BARS, cage.spacing, most, relies_on_compression_bars, mm(Ø=cage.thinnest))
    yield torsion_spacing(OF_BEAMS, beams.nominal_web, cage, beams.twisted)
    yield from _mesh_limits(beams, on_each_face=placed / 2, spacing=cage.spacing)
    yield from _seismic_hoop_limits(beams, cage)


def _mesh_limits(beams: Beams, on_each_face: Any, spacing: Any) -> Iterator[Limit]:
    """Of a deep beam, for its side bars or for its stirrups."""
    b = beams.b[:, None]
    yield Limit(en1992.DEEP_MESH, en1992.deep_beam_mesh(b), on_each_face, beams.deep, {"b": b})
    yield Limit(en1992.DEEP_MESH_SPACING, spacing, en1992.deep_beam_mesh_spacing(b), beams.deep, mm(b=b))


def _seismic_hoop_limits(beams: Beams, cage: Figures) -> Iterator[Limit]:
    job, h = beams.job, beams.h[:, None]
    if job.settings.ductile:
        high = is_high(job)
        most = ductile_beams.hoop_spacing(h, cage.hoop, cage.thinnest, high)
        terms = mm(h=h, Øw=cage.hoop, Ø=cage.thinnest)
        yield Limit(ductile_beams.HOOP_SPACING[high], cage.spacing, most, beams.critical, terms)
        yield Limit(ductile_beams.LEAST_HOOP[high], ductile_beams.THINNEST_HOOP, cage.hoop, beams.critical)
    if job.ncse_acceleration >= ncse.STRONG:
        yield Limit(ncse.BEAM_SPACING, cage.spacing, ncse.BEAM_HOOP_SPACING, beams.critical)
    if follows_ncse_ductility(job):
        most = ncse.beam_hoop_spacing(h, cage.thinnest, beams.critical)
        yield Limit(ncse.DUCTILE_BEAM_SPACING, cage.spacing, most, beams.in_frame, mm(h=h, Ø=cage.thinnest))
