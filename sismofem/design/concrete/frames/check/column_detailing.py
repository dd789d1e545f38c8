"""The limits on a column's size, bars and stirrups. Figures are arrays (..., columns, 2 zones): ends and middle."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .....codes.en1992 import columns as en1992
from .....codes.en1992.materials import STEEL_E
from .....codes.en1992.member_rules import OF_COLUMNS
from .....codes.en1998_1 import ductile_columns, local_ductility
from .....codes.ncse02_rules import frames as ncse
from .....codes.profile import Profile
from .....codes.verdict.check import ROUND_OFF
from ..bars.figures import Figures
from ..demands.beams import is_high
from ..demands.columns import Columns
from ..demands.stations import MY, MZ, VY, VZ
from .limits import Limit, cm, cm2, mm, mpa
from .sections import torsion_spacing


def size_limits(columns: Columns) -> Iterator[Limit]:
    """Those that no bars can meet."""
    job, side, upright = columns.job, columns.least_side, columns.upright[:, None]
    if job.ncse_acceleration >= ncse.MODERATE:
        yield Limit(ncse.COLUMN_SIDE, ncse.least_column_side(job.ncse_acceleration), side, upright)
    if is_high(job):
        yield Limit(ductile_columns.SIDE_IN_DCH, ductile_columns.LEAST_SIDE_IN_DCH, side, upright)
    if job.settings.ductile:
        peaks = columns.loading.spread[job.forces.seismic].max(axis=(0, 2))
        to_contraflexure = np.minimum(peaks[:, [MY, MZ]] / np.maximum(peaks[:, [VZ, VY]], ROUND_OFF), columns.clear)
        least = ductile_columns.least_side_when_swaying(to_contraflexure)
        sways = (columns.swaying & (columns.theta > ductile_columns.SWAY_SENSITIVE))[:, None]
        depths = np.column_stack([columns.h, columns.b])
        yield Limit(ductile_columns.SIDE_WHEN_SWAYING, least, depths, sways, mm(l=to_contraflexure))


def zone_limits(columns: Columns) -> Iterator[Limit]:
    """On the length of the end zones."""
    job, upright = columns.job, columns.upright[:, None]
    side = np.maximum(columns.b, columns.h)[:, None]
    half, zone = columns.height[:, None] / 2, columns.end_zone[:, None]
    yield Limit(en1992.END_ZONE, np.minimum(side, half), zone, terms=mm(side=side, half=half))
    if job.ncse_acceleration >= ncse.MODERATE:
        yield Limit(
            ncse.COLUMN_ZONE, np.minimum(ncse.END_ZONE_DEPTHS * side, half), zone, upright, mm(h=side, half=half)
        )
    if job.settings.ductile:
        lcr, rule = columns.critical_length[:, None], ductile_columns.CRITICAL_ZONE[is_high(job)]
        yield Limit(rule, np.minimum(lcr, half), zone, upright, mm(lcr=lcr, half=half))


class Asked(NamedTuple):
    """What the limits on the amount of steel depend on, besides the bars."""

    area: Any
    compression: Any
    fyd: Any
    profile: Profile
    ductile: Any  # The rules of EN 1998-1 apply.
    ac: Any  # in g, where those of NCSE-02 do


def steel_limits(asked: Asked, cage: Figures) -> Iterator[Limit]:
    """For any outline. It reads the cage's ``area``, ``face`` and ``thinnest``."""
    area, compression, fyd, profile, ductile, ac = asked
    ratio = cage.area / area
    terms = {"NEd": compression, "fyd": fyd, "Ac": area, "ρ0": 100 * profile.least_column_steel_ratio}
    yield Limit(en1992.LEAST, en1992.least_steel_ratio(compression, area, fyd, profile), ratio, terms=terms)
    terms = {"NEd": compression, "fycd": np.minimum(fyd, profile.column_steel_stress_cap)}
    on_a_face = en1992.least_steel_on_a_face(compression, fyd, profile)
    yield Limit(en1992.LEAST_ON_A_FACE, on_a_face, cage.face, profile.column_steel_by_face, terms)
    yield Limit(en1992.MOST, ratio, en1992.MOST_STEEL_RATIO)
    yield Limit(en1992.BAR_SIZE, profile.least_column_bar, cage.thinnest)
    if np.any(ductile):
        yield Limit(ductile_columns.LEAST, ductile_columns.LEAST_STEEL_RATIO, ratio, ductile)
    yield Limit(ncse.COLUMN_STEEL, ncse.COLUMN_STEEL_RATIO, ratio, ac >= ncse.STRONG)


def bar_limits(columns: Columns, cage: Figures) -> Iterator[Limit]:
    job, ac = columns.job, columns.job.ncse_acceleration
    upright, is_round = columns.upright[:, None], columns.round[:, None]
    asked = Asked(columns.area, columns.compression, columns.grades.fyd(), job.profile, columns.ductile, ac * upright)
    yield from steel_limits(asked, cage)

    count = np.minimum(cage.along_y, cage.along_z)
    yield Limit(en1992.BAR_COUNT, en1992.fewest_bars(is_round), count)
    if job.settings.ductile:
        high = is_high(job)
        yield Limit(ductile_columns.BAR_COUNT, ductile_columns.fewest_bars(is_round), count, upright)
        yield Limit(ductile_columns.PITCH[high], cage.pitch, ductile_columns.between_held_bars(high), upright)
    if ac >= ncse.MODERATE:
        yield Limit(ncse.COLUMN_BAR_COUNT, ncse.fewest_column_bars(is_round), count, upright)
        yield Limit(ncse.COLUMN_PITCH, cage.pitch, ncse.column_bar_pitch(ac), upright)


class HeldBars(NamedTuple):
    """Of a pair of opposite faces."""

    gaps: Any  # between the bars that stirrups hold
    widest: Any

    @classmethod
    def on(cls, size: Any, legs: Any, bars: Any, inset: Any) -> "HeldBars":
        held = np.minimum(np.floor(legs + ROUND_OFF), bars)
        gaps = np.maximum(held - 1, 1)
        between_bars = np.maximum(bars - 1, 1)
        pitch = (size - 2 * inset) / between_bars
        return cls(gaps, pitch * np.ceil(between_bars / gaps))


def usual_spacing(columns: Columns, cage: Figures) -> tuple[Any, dict[str, Any]]:
    """scl,tmax, and its terms."""
    profile, side = columns.job.profile, columns.least_side
    terms = {"k": profile.column_hoop_diameters} | mm(Ø=cage.thinnest, side=side, s0=profile.column_hoop_spacing)
    return en1992.hoop_spacing(cage.thinnest, side, profile), terms


def hoop_limits(columns: Columns, cage: Figures) -> Iterator[Limit]:
    job, ac, side = columns.job, columns.job.ncse_acceleration, columns.least_side
    at_ends, has_corners = columns.in_end_zones, ~columns.round[:, None]
    yield Limit(en1992.LEAST_HOOP, en1992.least_hoop(cage.thickest), cage.hoop, terms=mm(Ø=cage.thickest))
    usual, terms = usual_spacing(columns, cage)
    yield Limit(en1992.SPACING_IN_MIDDLE, cage.spacing, usual, ~at_ends, terms)
    yield Limit(en1992.SPACING_AT_ENDS, cage.spacing, en1992.CLOSER_HOOPS * usual, at_ends, terms)

    along_y = HeldBars.on(columns.b[:, None], cage.legs_z, cage.along_y, cage.inset)
    along_z = HeldBars.on(columns.h[:, None], cage.legs_y, cage.along_z, cage.inset)
    widest = np.maximum(along_y.widest, along_z.widest)
    most = np.maximum(2 * en1992.FROM_A_HELD_BAR, cage.pitch)
    yield Limit(en1992.HELD_BARS, widest, most, has_corners, mm(pitch=cage.pitch))
    yield torsion_spacing(OF_COLUMNS, columns.nominal_web, cage, columns.twisted)

    critical = at_ends & columns.upright[:, None]
    if ac >= ncse.MODERATE:
        parts, most = ncse.column_hoop_limits(cage.thinnest, ac)
        yield Limit(ncse.COLUMN_HOOP, ncse.least_column_hoop(ac), cage.hoop, critical)
        terms = {"k": parts} | mm(side=side, s0=most)
        yield Limit(ncse.COLUMN_SPACING, cage.spacing, np.minimum(side / parts, most), critical, terms)
    if job.settings.ductile:
        high = is_high(job)
        core = side - 2 * cage.cover - cage.hoop
        most = ductile_columns.hoop_spacing(core, cage.thinnest, high)
        yield Limit(ductile_columns.HOOP_SPACING[high], cage.spacing, most, critical, mm(b0=core, Ø=cage.thinnest))
        apart = ductile_columns.between_held_bars(high)
        yield Limit(ductile_columns.HELD_BARS[high], widest, apart, critical & has_corners)
        if high:
            least = ductile_columns.HOOP_OVER_BAR_IN_DCH * cage.thickest
            yield Limit(ductile_columns.LEAST_HOOP_IN_DCH, least, cage.hoop, critical, mm(Ø=cage.thickest))
        yield from _confinement(columns, cage, (along_y, along_z), critical & (columns.base[:, None] | high))


def _confinement(columns: Columns, cage: Figures, faces: tuple[HeldBars, ...], when: Any) -> Iterator[Limit]:
    job, high = columns.job, is_high(columns.job)
    base = columns.base[:, None]
    fcd = columns.grades.fcd(True)
    fyd = columns.grades.fyd(True)
    outside_core = 2 * cage.cover + cage.hoop
    b0 = columns.b[:, None] - outside_core
    h0 = columns.h[:, None] - outside_core

    # ωwd, as if both directions had the legs of the weaker one.
    weaker_way = np.minimum(cage.legs_y / h0, cage.legs_z / b0)
    volume_ratio = 2 * weaker_way * cage.leg / cage.spacing
    omega = volume_ratio * fyd / fcd
    of_omega = {
        "legs_y": cage.legs_y,
        "legs_z": cage.legs_z,
        **cm(b0=b0, h0=h0, s=cage.spacing),
        **cm2(Asw=cage.leg),
        **mpa(fyd=fyd, fcd=fcd),
    }
    least = ductile_columns.least_confinement(base, high)
    yield Limit(ductile_columns.LEAST_CONFINEMENT[high], least, omega, when, of_omega)

    squared_gaps = sum(2 * face.gaps * face.widest**2 for face in faces)
    of_rectangle = local_ductility.effectiveness_in_section(squared_gaps, b0, h0)
    alpha_n = np.where(columns.round[:, None], 1, of_rectangle)
    alpha_s = local_ductility.effectiveness_along(cage.spacing, b0, h0)

    may_yield = base | columns.hinging[:, None]
    share_of_q = np.where(may_yield, 1, ductile_columns.PROTECTED_SHARE_OF_Q)
    mu = job.curvature_ductility(share_of_q * job.q0)
    # The cover takes the larger part of the smaller side.
    bc = columns.least_side
    bc0 = bc - outside_core
    yield Limit(
        rule=ductile_columns.CONFINEMENT[high],
        demand=local_ductility.confinement_needed(mu, columns.nu, fyd, bc / bc0),
        capacity=alpha_n * alpha_s * omega,
        when=when,
        terms={
            "μφ": mu,
            "νd": columns.nu,
            "εyd": fyd / STEEL_E,
            "αn": alpha_n,
            "αs": alpha_s,
            **cm(bc=bc, bc0=bc0),
            **of_omega,
        },
    )
