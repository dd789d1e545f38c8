"""Whether a beam's bars can be placed: their cut-offs, anchorages, laps, hangers and diagonals."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....._types import Floats
from .....codes.en1992 import beams as en1992
from .....codes.en1992.anchorage import has_good_bond
from .....codes.en1992.cover import clear_gap
from .....codes.en1992.member_rules import OF_BEAMS
from .....codes.en1998_1 import ductile_beams
from .....codes.verdict.check import ROUND_OFF
from ....basis.settings import bar_area
from ..bars.figures import Figures
from ..bars.records import Diagonals, Hangers, Laps
from ..demands.beams import MIDDLE, Beams, is_high
from ..demands.stations import ENDS, MY, VZ, N
from .anchorage import BarEnds, Bond, lap_limits
from .limits import Limit, mm


def top_bond(beams: Beams, cage: Figures) -> Bond:
    """(n, 1): of the thickest bar, as if it were at the top and at its yield stress."""
    inset = cage.inset.min(axis=-1, keepdims=True)
    thickest = cage.thickest.max(axis=-1, keepdims=True)
    return Bond.at_yield(thickest, beams.grades, good=has_good_bond(beams.h[:, None], inset))


def cut_off_limit(beams: Beams, cage: Figures, cut_off: Any) -> Limit:
    """The extra top bars pass the last section that counts on them by the shift, and then by an anchorage."""
    z = en1992.lever_arm(cage.top_depth.max(axis=1, keepdims=True))
    needed_to, lbd = beams.bar_reach[:, None], top_bond(beams, cage).anchorage
    needed = needed_to + en1992.shift(z, beams.flattest) + lbd
    is_curtailed = (np.ptp(cage.top, axis=1, keepdims=True) > ROUND_OFF) & (cut_off < beams.clear[:, None] - 1e-6)
    terms = {"cotθ": beams.flattest} | mm(z=z, needed_to=needed_to, lbd=lbd)
    return Limit(en1992.CUT_OFF, needed, cut_off, is_curtailed, terms)


def bar_ends(beams: Beams, cage: Figures) -> BarEnds:
    """``cage`` is that of the two ends. Top and bottom bars are anchored alike, as the worse of them needs."""
    grades, loading = beams.grades, beams.loading
    force = en1992.force_at_support(
        moment=loading.size(MY)[..., ENDS].max(axis=0),
        shear=loading.size(VZ)[..., ENDS].max(axis=0),
        tension=np.maximum(loading.high(N)[..., ENDS].max(axis=0), 0),
        z=en1992.lever_arm(cage.depth),
        cot_theta=beams.flattest,
    )
    lighter_face = np.maximum(np.minimum(cage.top, cage.bottom), ROUND_OFF)
    yields = beams.hinges & beams.job.settings.ductile
    stress = np.where(yields, grades.fyd(), np.minimum(force / lighter_face, grades.fyd()))

    is_known = np.isfinite(beams.support_length)
    embedded = np.where(is_known, beams.support_length, 1.0) - cage.cover - cage.hoop
    if is_high(beams.job):
        embedded = embedded - yields * ductile_beams.LOST_IN_A_DCH_JOINT * cage.thickest
    h = beams.h[:, None]
    return BarEnds(
        bond=Bond(cage.thickest, stress, grades.fctd()),
        good_while_straight=has_good_bond(h, cage.inset),
        embedded=embedded,
        across=h - 2 * cage.inset,
        when=is_known & ~beams.continues & ~beams.embedded[:, None],
    )


def lap_room(beams: Beams) -> Floats:
    """(n, 1): how far from the first face a lap may reach without entering the far end zone."""
    return (beams.clear - beams.hoop_reach)[:, None]


def beam_lap_limits(beams: Beams, cage: Figures, laps: Laps) -> Iterator[Limit]:
    middle = cage.take(np.s_[:, [MIDDLE]])
    yield from lap_limits(OF_BEAMS, laps, top_bond(beams, middle), middle, lap_room(beams))
    if beams.job.settings.ductile:
        side = np.minimum(beams.b, beams.h)[:, None]
        most = ductile_beams.spacing_at_laps(side)
        yield Limit(ductile_beams.LAP_SPACING, laps.spacing, most, beams.ductile & (laps.length > 0), mm(side=side))


def _lesser_fyd(beams: Beams) -> Floats:
    return np.minimum(beams.grades.fyd(False), beams.grades.fyd(True))


def hanger_force(beams: Beams, cage: Figures, diameter: Any) -> Any:
    """What one hanger holds."""
    return cage.legs_z[:, [MIDDLE]] * bar_area(diameter) * _lesser_fyd(beams)


def hanger_limits(beams: Beams, cage: Figures, hangers: Hangers) -> Iterator[Limit]:
    """Hangers come on top of the girder's own stirrups, and share the length round the other beam with them."""
    carried = beams.carried
    yield Limit(
        rule=en1992.HANGERS,
        demand=carried.force,
        capacity=hangers.number * hanger_force(beams, cage, hangers.diameter),
        when=carried.force > 0,
        terms={
            "hangers": hangers.number,
            "legs": cage.legs_z[:, [MIDDLE]],
            "Asw": bar_area(hangers.diameter),
            "fywd": _lesser_fyd(beams),
        },
    )

    zone = en1992.hanger_zone(beams.h[:, None], carried.width)
    hoop = cage.hoop[:, [MIDDLE]]
    spacing = cage.spacing.min(axis=1, keepdims=True)
    of_hangers = hangers.number * (hangers.diameter + clear_gap(hangers.diameter))
    of_stirrups = zone / spacing * (hoop + clear_gap(hoop))
    yield Limit(
        rule=en1992.HANGER_ROOM,
        demand=of_hangers + of_stirrups,
        capacity=zone,
        when=carried.force > 0,
        terms={"hangers": hangers.number, **mm(Ø=hangers.diameter, Øw=hoop, s=spacing, zone=zone)},
    )


def diagonal_limits(beams: Beams, cage: Figures, diagonals: Diagonals) -> Iterator[Limit]:
    """``cage`` is that of the two ends. Bars no thicker than the main ones can be anchored as those are."""
    number, diameter = diagonals
    are_there = number > 0
    yield Limit(ductile_beams.DIAGONAL_SIZE, diameter, cage.thickest, are_there)

    # A bar of each way lies beside one of the other.
    across = 2 * number * diameter + (number - 1) * clear_gap(diameter)
    within_stirrups = beams.b[:, None] - 2 * (cage.cover + cage.hoop)
    yield Limit(ductile_beams.DIAGONALS_ACROSS, across, within_stirrups, are_there, {"bars": number} | mm(Ø=diameter))

    z = beams.h[:, None] - 2 * cage.inset
    in_support = beams.support_length - cage.cover - cage.hoop
    room = np.minimum(in_support, beams.clear[:, None] / 2)
    yield Limit(ductile_beams.DIAGONALS_ALONG, z / 2, room, are_there, mm(z=z))
