"""Each check of a beam, on figures and forces typed in. Its places are its three zones, or its two ends."""

from dataclasses import replace
from math import hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.en1992 import beams as en1992
from sismofem.codes.en1992 import frame_analysis
from sismofem.codes.en1992.member_rules import OF_BEAMS
from sismofem.codes.en1998_1 import ductile_beams
from sismofem.codes.ncse02_rules import frames as ncse
from sismofem.codes.profile import SPAIN
from sismofem.design.concrete.frames.bars.figures import Figures
from sismofem.design.concrete.frames.bars.records import Anchors, BeamBars, Diagonals, Hangers, Laps
from sismofem.design.concrete.frames.check import beam_detailing as detailing
from sismofem.design.concrete.frames.check import beam_fit as fit
from sismofem.design.concrete.frames.check import sections
from sismofem.design.concrete.frames.check.beam_strength import AT_ENDS, CagedBeams
from sismofem.design.concrete.frames.check.beams import check_beams
from sismofem.design.concrete.frames.demands.girders import Carried

from .records import (
    FCD,
    FCD_E,
    FCTD,
    FCTD_E,
    FCTM,
    FYD,
    FYD_E,
    along_beam,
    area,
    assert_checks,
    assert_limits,
    assert_same_checks,
    beam,
    found,
    job,
    new_recorder,
    resistance,
    row,
    together,
)

FIGURES = Figures(*np.multiply.outer(Figures(), np.ones((1, 3))))._replace(
    area=row(17e-4, 12e-4, 13e-4),
    top=row(10e-4, 4e-4, 5e-4),
    bottom=row(6e-4, 7e-4, 6.5e-4),
    top_depth=row(0.43, 0.46, 0.45),
    bottom_depth=row(0.44, 0.455, 0.452),
    thinnest=row(0.012, 0.014, 0.016),
    thickest=row(0.02, 0.016, 0.018),
    pair=row(0.012, 0.014, 0.016),
    inset=row(0.05, 0.045, 0.048),
    cover=row(0.03, 0.031, 0.032),
    hoop=row(0.008, 0.01, 0.012),
    spacing=row(0.08, 0.2, 0.1),
    legs_z=row(2, 3, 4),
    side=row(1e-4, 2e-4, 3e-4),
    side_pitch=row(0.25, 0.2, 0.1),
)
ENDS = FIGURES.take(AT_ENDS)
SPANISH = job("DCM", ac=0.16, q=3, profile=SPAIN)
TIED = row(False, False)


def every_zone(demands, capacities):
    return dict(enumerate(zip(np.broadcast_to(demands, 3), np.broadcast_to(capacities, 3), strict=True)))


def test_its_size_against_its_columns():
    limits = list(detailing.size_limits(beam(carries_column=True, direct_supports=1)))
    assert_limits(limits, ductile_beams.LEAST_WIDTH, {0: (200, 300)})
    assert_limits(limits, ductile_beams.WIDTH_FOR_DEPTH, {0: (500 / 3.5, 300)})
    assert_limits(limits, ductile_beams.WIDTH, {0: (300, 700), 2: (300, 1100)})
    assert_limits(limits, ductile_beams.ECCENTRICITY, {0: (50, 87.5), 2: (20, 150)})
    assert_limits(limits, ductile_beams.DIRECT_SUPPORTS, {0: (2, 1)})
    assert_limits(detailing.size_limits(beam(SPANISH)), ncse.DUCTILE_BEAM_WIDTH, {0: (200, 300)})
    assert_limits(detailing.size_limits(beam(hinges=row(False, True))), ductile_beams.WIDTH, {2: (300, 1100)})
    assert not list(detailing.size_limits(beam(job("DCL"))))


@pytest.mark.parametrize(("borrows", "mu", "advisory"), [(True, 2, True), (True, 3, False), (False, 2, False)])
def test_flat_beams_are_allowed_at_a_mu_of_two(borrows, mu, advisory):
    limits = detailing.size_limits(beam(job("DCM", ac=0.1, q=mu, borrows_class=borrows)))
    assert next(each.rule for each in limits if each.rule.name == ductile_beams.WIDTH.name).advisory == advisory


def test_the_length_of_its_end_zones():
    assert_limits(detailing.zone_limits(beam()), ductile_beams.CRITICAL_ZONE[True], {0: (750, 750)})
    short = beam(SPANISH, faces=row(0.2, 2.0))
    assert_limits(detailing.zone_limits(short), ductile_beams.CRITICAL_ZONE[False], {0: (500, 900)})
    for rule in (ncse.BEAM_ZONE, ncse.DUCTILE_BEAM_ZONE):
        assert_limits(detailing.zone_limits(short), rule, {0: (900, 900)})
        assert_limits(detailing.zone_limits(beam(SPANISH)), rule, {0: (1000, 1000)})
    assert_limits(detailing.zone_limits(beam(job(ac=0.2))), ncse.BEAM_ZONE, {0: (1000, 1000)})
    assert_limits(detailing.zone_limits(beam(job(ac=0.15))), ncse.BEAM_ZONE, {})


def test_its_least_and_most_steel():
    d, lighter = np.array([44, 46, 45.2]), [6, 4, 5]
    limits = list(detailing.bar_limits(beam(flange=0.8), FIGURES))
    assert_limits(limits, en1992.LEAST["ratio"], every_zone(0.26 * FCTM / 500e3 * 50 * d, lighter))
    assert_limits(limits, ductile_beams.LEAST, every_zone(0.5 * FCTM / 500e3 * 30 * d, lighter))
    assert_limits(limits, en1992.MOST, every_zone([10, 7, 6.5], 60))
    assert_limits(limits, ductile_beams.RUNS_THROUGH, {1: (2.5, 4)})
    assert_limits(limits, ductile_beams.LEAST_PAIR, every_zone(14, [12, 14, 16]))
    assert_limits(limits, ncse.BEAM_STEEL_BY_FACE, {})
    assert_limits(limits, ncse.BEAM_PAIR, {})


def test_its_least_steel_in_spain():
    limits = list(detailing.bar_limits(beam(job("DCM", 0.2, 3, SPAIN), flange_factor=1.5), FIGURES))
    cracking = 1.5 * 30 * 50**2 / 6 / 40 * 1.1 * FCTM / FYD
    assert_limits(limits, en1992.LEAST["cracking moment"], every_zone(cracking, [6, 4, 5]))
    assert_limits(limits, ncse.DUCTILE_BEAM_STEEL, every_zone(6, [6, 4, 5]))
    assert_limits(limits, ncse.BEAM_STEEL, every_zone(6, [17, 12, 13]))
    assert_limits(limits, ncse.BEAM_PAIR, every_zone(16, [12, 14, 16]))
    assert_limits(limits, ncse.DUCTILE_BEAM_PAIR, every_zone(14, [12, 14, 16]))
    assert_limits(limits, ncse.DUCTILE_BEAM_THROUGH, {1: (10 / 3, 4)})
    at_mu_2 = detailing.bar_limits(beam(job("DCM", 0.2, 2, SPAIN)), FIGURES)
    assert_limits(at_mu_2, ncse.BEAM_STEEL_BY_FACE, every_zone(6, [6, 4, 5]))


def test_the_steel_of_its_hinges_and_its_bond_in_the_joints():
    limits = list(detailing.bar_limits(beam(slab=1e-4), FIGURES))
    assert_limits(limits, ductile_beams.OPPOSITE, {0: (5.5, 6), 2: (3.25, 5)})
    spare = 0.0018 / (7 * 0.0025) * FCD_E / FYD_E * 30
    assert_limits(limits, ductile_beams.MOST_AT_HINGE, {0: (11, 6 + 43 * spare), 2: (6.5, 6 + 45 * spare)})
    bond = 7.5 * FCTM / (1.2 * FYD_E)
    assert_limits(limits, ductile_beams.ANCHORED, {0: (20, 400 * bond * 1.08)})
    assert_limits(limits, ductile_beams.BOND, {2: (18, 500 * bond * 1.24 / (1 + 0.75 * 6 / (6 + 45 * spare)))})

    # With more in the slab, the top has more to balance, although its own bars are fewer than the bottom's.
    with_more = detailing.bar_limits(beam(slab=4e-4, hinges=row(False, True)), FIGURES)
    assert_limits(with_more, ductile_beams.OPPOSITE, {2: (4.5, 6.5)})
    pinned = list(detailing.bar_limits(beam(hinges=TIED), FIGURES))
    assert_limits(pinned, ductile_beams.BOND, {})
    assert_limits(pinned, ductile_beams.ANCHORED, {})


def test_where_its_bars_lie():
    limits = list(detailing.placing_limits(beam(), FIGURES))
    assert_limits(limits, en1992.BOTTOM_AT_SUPPORT, {0: (1.75, 6), 2: (1.75, 6.5)})
    assert_limits(limits, ductile_beams.CLOSED_HOOPS, {0: (135, 135), 2: (135, 135)})
    deep = list(detailing.placing_limits(beam(h=2.0), FIGURES))
    assert_limits(deep, en1992.DEEP_MESH, every_zone(3, [4, 10, 30]))
    assert_limits(deep, en1992.DEEP_MESH_SPACING, every_zone([250, 200, 100], 300))


def test_its_stirrups():
    placed = 1e4 * np.array([2 * area(8) / 0.08, 3 * area(10) / 0.2, 4 * area(12) / 0.1])
    spacing, d = [80, 200, 100], np.array([430, 455, 450])
    twisted = beam(loading=along_beam(G={"T": 30}))
    limits = list(detailing.hoop_limits(twisted, FIGURES, row(False, False, True)))
    assert_limits(limits, en1992.LEAST_STIRRUPS, every_zone(0.08 * sqrt(30) / 500 * 3000, placed))
    assert_limits(limits, en1992.STIRRUP_SPACING, every_zone(spacing, 0.75 * d))
    assert_limits(limits, en1992.LEG_SPACING, every_zone([232, 228 / 2, 224 / 3], 0.75 * d))
    assert_limits(limits, en1992.ROUND_COMPRESSION_BARS, {2: (100, 240)})
    assert_limits(limits, OF_BEAMS.torsion_spacing, every_zone(spacing, 200))
    assert_limits(limits, ductile_beams.HOOP_SPACING[True], {0: (80, 72), 2: (100, 96)})
    assert_limits(limits, ductile_beams.LEAST_HOOP[True], {0: (6, 8), 2: (6, 12)})
    assert_limits(limits, ncse.BEAM_SPACING, {})
    assert_limits(detailing.hoop_limits(beam(h=2.0), FIGURES, False), en1992.DEEP_MESH, every_zone(3, placed / 2))

    in_spain = list(detailing.hoop_limits(beam(job("DCM", 0.2, 3, SPAIN)), FIGURES, False))
    assert_limits(in_spain, ncse.BEAM_SPACING, {0: (80, 100), 2: (100, 100)})
    assert_limits(in_spain, ncse.DUCTILE_BEAM_SPACING, every_zone(spacing, [96, 250, 125]))
    flat = beam(b=1.0, h=0.2, loading=twisted.loading)
    assert_limits(detailing.hoop_limits(flat, FIGURES, False), OF_BEAMS.torsion_spacing, every_zone(spacing, 200))


def test_the_gaps_and_the_cover_of_any_cage():
    cage = FIGURES._replace(gap=row(0.05, 0.02, 0.04), gap_bar=row(0.02, 0.02, 0.032), thickest=row(0.012, 0.032, 0.02))
    limits = list(sections.fitting_limits(OF_BEAMS, cage, beam().grades))
    assert_limits(limits, OF_BEAMS.gaps, every_zone([0.5, 1.25, 0.8], 1))
    assert_limits(limits, OF_BEAMS.cover, every_zone([25, 32, 25], [30, 31, 32]))
    given = beam(job(cover=0.028, cover_given=True)).grades
    assert_limits(
        sections.fitting_limits(OF_BEAMS, cage, given), OF_BEAMS.cover, every_zone([28, 32, 28], [30, 31, 32])
    )


@pytest.mark.parametrize(("bar", "cover", "is_open"), [(0.032, 0.07, False), (0.04, 0.05, True), (0.02, 0.071, True)])
def test_large_bars_and_thick_covers_are_left_open(bar, cover, is_open):
    recorder = new_recorder()
    sections.speak_of_large_bars(recorder, OF_BEAMS, FIGURES._replace(thickest=row(bar), cover=row(cover)))
    assert bool(recorder.ledger._open) == is_open


def lbd(millimetres, stress=FYD, eta=1.0):
    return millimetres / 4 * stress / (2.25 * eta * FCTD)


def test_the_cut_off_of_its_top_bars():
    needed = 0.2 * 4600 + 0.9 * 460 * 2.5 / 2 + lbd(20, eta=0.7)
    assert_limits([fit.cut_off_limit(beam(), FIGURES, row(2.0))], en1992.CUT_OFF, {0: (needed, 2000)})
    assert_limits([fit.cut_off_limit(beam(), FIGURES, row(4.6))], en1992.CUT_OFF, {})
    even = FIGURES._replace(top=row(5e-4, 5e-4, 5e-4))
    assert_limits([fit.cut_off_limit(beam(), even, row(2.0))], en1992.CUT_OFF, {})
    # The bars that are nearest the top are 252 mm over the soffit, and so in poor bond.
    assert not fit.top_bond(beam(h=0.297), FIGURES).good.any()


def test_bars_that_yield_are_anchored_in_an_outer_column():
    ends = fit.bar_ends(beam(), ENDS)
    straight = 400 - 38 - 5 * 20 - 80 - 10
    limits = list(ends.limits(OF_BEAMS, Anchors(tail=row(0.4, 0.4), plate=TIED)))
    assert_limits(limits, OF_BEAMS.anchorage, {0: (lbd(20), 0.7 * straight + 400)})
    assert_limits(limits, OF_BEAMS.tail, {0: (400, straight + (pi - 2) * 80 + 400)})
    assert_limits(limits, OF_BEAMS.plate, {})

    limits = list(ends.limits(OF_BEAMS, Anchors(tail=row(0, 0), plate=row(True, True))))
    assert_limits(limits, OF_BEAMS.plate, {0: (200, 262)})
    assert_limits(limits, OF_BEAMS.anchorage, {})
    assert_limits(limits, OF_BEAMS.tail, {})
    for other in (beam(embedded=True), beam(support_length=row(np.inf, 0.5))):
        assert not fit.bar_ends(other, ENDS).when.any()


@pytest.mark.parametrize(("h", "support", "fits"), [(0.27, 0.24, True), (0.25, 0.24, False), (0.5, 0.22, False)])
def test_a_bend_needs_room_along_and_across(h, support, fits):
    """Ø20 turns on a radius of 80 mm, 228 mm into a DCH joint."""
    ends = fit.bar_ends(beam(h=h, support_length=row(support, 0.5)), ENDS)
    assert (ends.room[0, 0] > 0) == fits
    assert ends.room[0, 0] >= 0


@pytest.mark.parametrize(("N", "tension"), [(30, 30), (-30, 0)])
@pytest.mark.parametrize(("ductility", "hinges"), [("DCL", row(True, True)), ("DCH", TIED)])
def test_bars_that_do_not_yield_are_anchored_for_their_force(ductility, hinges, N, tension):
    forces = along_beam(G={"MY": [40, 0, 0, 0, 900], "VZ": 50, "N": N}, E={"N": -80})
    ends = fit.bar_ends(beam(job(ductility), hinges=hinges, loading=forces, continues=TIED), ENDS)
    stress = (40 / (0.9 * 0.43) + 50 * 1.25 + tension) / 6e-4
    limits = ends.limits(OF_BEAMS, Anchors(tail=row(0, 0), plate=TIED))
    assert_limits(limits, OF_BEAMS.anchorage, {0: (lbd(20, stress), 0.7 * 362), 1: (lbd(18), 0.7 * 456)})


def test_its_lap():
    cage = FIGURES._replace(thickest=row(0.025, 0.02, 0.016))
    limits = list(fit.beam_lap_limits(beam(), cage, Laps(row(0.8), row(1.5), row(0.06))))
    assert_limits(limits, OF_BEAMS.lap, {0: (1.5 * lbd(20, eta=0.7), 1500)})
    assert_limits(limits, OF_BEAMS.lap_room, {0: (2300, 4600 - 750)})
    assert_limits(limits, OF_BEAMS.lap_stirrups, {0: (pi, 25 * pi / 4)})
    assert_limits(limits, ductile_beams.LAP_SPACING, {0: (60, 75)})
    thin = list(fit.beam_lap_limits(beam(), FIGURES, Laps(row(0.8), row(0.9), row(0.06))))
    assert_limits(thin, ductile_beams.LAP_SPACING, {0: (60, 75)})
    assert_limits(thin, OF_BEAMS.lap_stirrups, {})
    assert not any(np.any(each.when) for each in fit.beam_lap_limits(beam(), cage, Laps(row(0), row(0), row(0.06))))
    assert_limits(
        fit.beam_lap_limits(beam(), cage, Laps(row(0), row(0.9), row(0.06))), OF_BEAMS.lap_room, {0: (900, 3850)}
    )


CARRIED = Carried(row(120.0, 0.5, 0), row(1, 0, 0), row(1.5, 3.0, 0), row(0.1, 0.3, 0), row(7, 8, -1))
HANGERS = Hangers(row(4, 2, 0), row(0.012, 0.008, 0.008))


def test_its_hangers_and_the_room_for_them():
    limits = list(fit.hanger_limits(beam(carried=CARRIED), FIGURES, HANGERS))
    assert_limits(limits, en1992.HANGERS, {0: (120, 4 * 3 * area(12) * FYD), 1: (0.5, 2 * 3 * area(8) * FYD)})
    zone = 100 + 2 * 500 / 3
    assert_limits(limits, en1992.HANGER_ROOM, {0: (4 * 37 + zone / 80 * 35, zone), 1: (2 * 33 + 500 / 80 * 35, 500)})


def test_the_room_for_diagonal_bars():
    limits = list(fit.diagonal_limits(beam(), ENDS, Diagonals(row(3, 1), row(0.016, 0.02))))
    assert_limits(limits, ductile_beams.DIAGONAL_SIZE, {0: (16, 20), 1: (20, 18)})
    assert_limits(limits, ductile_beams.DIAGONALS_ACROSS, {0: (96 + 50, 224), 1: (40, 212)})
    assert_limits(limits, ductile_beams.DIAGONALS_ALONG, {0: (200, 362), 1: (202, 456)})
    short = fit.diagonal_limits(beam(faces=row(0.2, 0.8)), ENDS, Diagonals(row(3, 0), row(0.016, 0.02)))
    assert_limits(short, ductile_beams.DIAGONALS_ALONG, {0: (200, 300)})


def cage(top, spacing, bar=0.02, h=0.5, b=0.3):
    """With 3Ø16 at the bottom, whose axes are 48 mm from the face. Those of Ø20 are at 50 mm."""
    bars = {"top": (top, bar), "bottom": (3, 0.016)}
    return sf.concrete.Detailing.rectangle(b, h, **bars, cover=0.03, hoop=0.01, spacing=spacing, fc=30e3, fy=500e3)


CAGES = cage(4, 0.1), cage(2, 0.2, bar=0.016), cage(3, 0.125)
HOGGING = np.array([resistance(0.3, 0.5, CAGES[zone]) for zone in (0, 2)])
SAGGING = np.array([resistance(0.3, 0.5, CAGES[zone], My=-1) for zone in (0, 2)])
Z = 0.9 * 0.45


def checked(beams, cages=CAGES, diagonals=None):
    recorder = new_recorder()
    CagedBeams(beams, [cages], diagonals).check(recorder)
    return recorder.ledger


def test_bending_takes_the_worst_signs_and_the_pull_of_torsion():
    forces = along_beam(
        G={"MY": [90, 40, -70, 0.5, 0], "N": -100},
        E={"MY": [20, 0, -30, 0, 15], "N": 10},
        peak={"MY": [60, 0, 0, 0, 50], "MZ": [9, 0, 0, 0, 0], "N": 25, "T": [0, 0, 0, 0, 2]},
    )
    start, middle, end = CAGES
    pull = 2 / (2 * 0.2 * 0.4) * 1.2 * 2.5
    ledger = checked(beam(loading=forces))
    expected = {
        "start, top": (90, resistance(0.3, 0.5, start, -100, seismic=False)),
        "end, top": (65, resistance(0.3, 0.5, end, 35 + pull)),
        "start, bottom": (hypot(40, 9), resistance(0.3, 0.5, start, 35, -40, 9)),
        "middle, bottom": (70, resistance(0.3, 0.5, middle, -100, -1, seismic=False)),
        "end, bottom": (35, resistance(0.3, 0.5, end, 35 + pull, -1)),
    }
    assert_checks(ledger, en1992.BENDING, expected)
    assert [check.combination for check in found(ledger, en1992.BENDING)] == ["G", "E", "E", "G", "E"]
    (axial,) = found(ledger, OF_BEAMS.axial)
    assert (axial.demand, axial.terms["Ac"], axial.terms["As"]) == approx(
        (35 + pull, 0.15, 3 * area(20) + 3 * area(16))
    )
    fixity = resistance(0.3, 0.5, end, seismic=False)
    assert_checks(ledger, en1992.FIXITY, {"end": (0.15 * 70, fixity)})


def test_a_crushed_beam_fails_in_axial_force_and_has_no_check_of_bending():
    ledger = checked(beam(loading=along_beam(E={"N": -3000, "MY": 50}, peak={"N": 3000})))
    assert found(ledger, OF_BEAMS.axial)[0].demand == 6000
    assert {check.terms["Fc"] > 0 for check in found(ledger, en1992.BENDING)} == {True}
    assert max(check.utilisation for check in found(ledger, en1992.BENDING)) < 1


def test_bars_that_differ_on_the_two_sides_take_both_signs_of_mz():
    lopsided = CAGES[0].replace(bars=[*CAGES[0].bars, (-0.1, 0, 0.032)])
    ledger = checked(beam(loading=along_beam(E={"MY": 10}, peak={"MZ": 30})), [lopsided] * 3)
    weaker = min(resistance(0.3, 0.5, lopsided, 0, 10, Mz) for Mz in (30, -30))
    assert found(ledger, en1992.BENDING)[0].capacity == approx(weaker)


def test_the_resistance_of_its_ends():
    hogging, sagging = CagedBeams(beam(), [CAGES]).end_resistances
    assert (hogging[0], sagging[0]) == (approx(HOGGING), approx(SAGGING))
    in_flange = 3 * area(16) * FYD_E * 0.97 * 0.452
    assert CagedBeams(beam(flange=0.5), [CAGES]).end_resistances[1][0] == approx([in_flange] * 2)

    diagonals = Diagonals(row(2, 0), row(0.016, 0.016))
    hogging, sagging = CagedBeams(beam(slab=3e-4), [CAGES], diagonals).end_resistances
    of_diagonals = np.array([2 * area(16) / sqrt(2) * FYD_E * Z, 0])
    assert hogging[0] == approx(HOGGING + 3e-4 * FYD_E * Z + of_diagonals)
    assert sagging[0] == approx(in_flange + of_diagonals)


SWAYED = 1.2 * (HOGGING[0] + SAGGING[1]) / 4.6, 1.2 * (HOGGING[1] + SAGGING[0]) / 4.6
SHEARED = along_beam(G={"VZ": [-30, -25, 0, 25, 30]}, E={"VZ": [-20, -16, 0, 16, 20]}, peak={"VZ": 5, "VY": 4})


def stirrups(spacing, cot, fyd=FYD_E):
    return 2 * area(10) / spacing * Z * fyd * cot


def test_its_capacity_shear_has_steep_struts_at_the_hinges_of_dch():
    ledger = checked(beam(loading=SHEARED))
    expected = {
        "start": (SWAYED[0] + 20, stirrups(0.1, 1)),
        "middle": (SWAYED[0], stirrups(0.2, 2.5)),
        "end": (SWAYED[1] + 20, stirrups(0.125, 1)),
    }
    assert_checks(ledger, OF_BEAMS.hoops_z, expected)
    assert {check.combination for check in found(ledger, OF_BEAMS.hoops_z)} == {"Capacity design"}
    crushing, sideways = (width * z * 0.528 * FCD_E / 2 for width, z in ((0.3, Z), (0.5, 0.9 * 0.25)))
    struts = found(ledger, OF_BEAMS.struts)[0]
    assert (struts.demand, struts.capacity) == approx((SWAYED[0] + 20 + 4 * crushing / sideways, crushing))

    caged = CagedBeams(beam(loading=SHEARED), [CAGES])
    assert caged.truss(1.5).Vz[-1, 0, 0] == approx(1.5 * (SWAYED[0] + 20))
    assert caged.truss().cot[:, 0, 0] == approx([2.5, 1, 1, 1])
    low = checked(beam(job("DCL"), loading=SHEARED))
    assert found(low, OF_BEAMS.hoops_z)[0].capacity == approx(stirrups(0.1, 2.5, FYD))


def test_the_margin_of_ncse_on_the_shear_at_its_hinges():
    ledger = checked(beam(SPANISH, loading=along_beam(G={"VZ": 200}, E={"VZ": 30}, peak={"VZ": 10})))
    crushing = 0.3 * Z * 0.528 * FCD_E / 2
    assert_checks(
        ledger, ncse.BEAM_SHEAR, {"start": (50, min(stirrups(0.1, 2), crushing)), "end": (50, stirrups(0.125, 2))}
    )
    assert {check.combination for check in found(ledger, ncse.BEAM_SHEAR)} == {"E"}


def test_a_shear_that_reverses():
    start, end = (SWAYED[0] + 20, SWAYED[1] - 20), (SWAYED[1] + 20, SWAYED[0] - 20)
    limits = [(larger, (2 - lesser / larger) * FCTD_E * 0.3 * 0.45) for larger, lesser in (start, end)]
    assert start[1] / start[0] > 0.5
    ledger = checked(beam(loading=SHEARED))
    assert_checks(ledger, ductile_beams.REVERSING_SHEAR, {"start": limits[0], "end": limits[1]})
    heavy = beam(loading=along_beam(E={"VZ": [-60, 0, 0, 0, 60]}))
    assert not found(checked(heavy), ductile_beams.REVERSING_SHEAR)
    on_a_girder = beam(hinges=row(True, False), loading=along_beam(peak={"MY": 150}))
    assert [check.where for check in found(checked(on_a_girder), ductile_beams.REVERSING_SHEAR)] == ["start"]


def test_diagonal_bars_are_checked_only_where_they_are_needed():
    diagonals = Diagonals(row(2, 0), row(0.016, 0.016))
    short = checked(beam(faces=row(0.2, 1.7)), diagonals=diagonals)
    (check,) = found(short, ductile_beams.DIAGONALS)
    assert (check.where, check.capacity) == ("start", approx(2 * sqrt(2) * 2 * area(16) * FYD_E))
    assert [check.where for check in found(short, ductile_beams.REVERSING_SHEAR)] == ["end"]
    assert not found(checked(beam(), diagonals=diagonals), ductile_beams.DIAGONALS)


def test_the_zones_that_rely_on_compression_bars():
    def relies(cages=CAGES, **forces):
        return CagedBeams(beam(loading=along_beam(**forces)), [cages]).relies_on_compression_bars[0].tolist()

    pull = 4 * area(20) * FYD
    alone = pull * (0.45 - pull / (2 * 0.3 * FCD))
    assert relies(G={"MY": [0, 1.01 * alone, 0, 0, 0]}) == [True, False, False]
    assert relies(E={"MY": [0, 0, 0, 0, 10]}, peak={"MY": [0, 0, 0, 0, 250]}) == [False, False, True]
    assert relies(G={"MY": [0.99 * alone, 0, 0, 0, 0]}) == [False] * 3
    assert relies(G={"MY": [0, 0, -500, 0, 0]}) == [False, True, False]
    assert relies(G={"MY": [0, 0, 500, 0, 0]}) == [False] * 3  # 2Ø16 compress 36 mm, which no bar is within.


def test_the_tie_of_a_deep_beam():
    cages = [cage(2, 0.1, h=2.0)] * 3
    ledger = checked(beam(h=2.0, loading=along_beam(G={"MY": -400})), cages)
    span = 4.6 + 0.2 + 0.25
    assert_checks(ledger, en1992.DEEP_TIE, {"": (400 / (0.2 * (span + 3)), 3 * area(16) * FYD)})


def bars(hangers=None, cages=CAGES):
    hangers = hangers or Hangers(row(0), row(0.008))
    laps = Laps(row(0.8), row(1.5), row(0.06))
    diagonals = Diagonals(row(0, 2), row(0.016, 0.016))
    return BeamBars([cages], row(2.0), Anchors(row(0.3, 0), TIED), laps, hangers, diagonals)


def whole_check(beams, of_bars=None):
    ledger = new_recorder(len(beams)).ledger
    check_beams(ledger, beams, of_bars or bars())
    return ledger


def test_two_beams_are_checked_together_as_each_is_alone():
    first = beam(loading=SHEARED, carried=CARRIED), bars(HANGERS)
    heavier = along_beam(G={"MY": [300, 0, -90, 0, 0]}, peak={"VY": 9, "T": 3})
    other_cages = cage(2, 0.15, 0.025, h=0.6), cage(2, 0.25, 0.025, h=0.6), cage(3, 0.05, 0.025, h=0.6)
    second = beam(h=0.6, loading=heavier, carried=CARRIED), bars(HANGERS, other_cages)
    ledger = whole_check(*map(together, first, second))
    assert_same_checks(ledger, 0, whole_check(*first))
    assert_same_checks(ledger, 1, whole_check(*second))


def test_its_side_bars_are_not_among_its_main_bars():
    with_sides = CAGES[0].replace(bars=[*CAGES[0].bars, (-0.1, 0, 0.01), (0.1, 0, 0.01)])
    assert CagedBeams(beam(), [[with_sides] * 3]).figures.thinnest[0] == approx([0.016] * 3)


def test_hangers_take_the_weaker_steel_of_the_two_situations():
    weaker = job()
    weaker.settings = replace(weaker.settings, seismic_factors=(1.5, 1.25))
    assert fit.hanger_force(beam(weaker), FIGURES, 0.01) == approx(3 * area(10) * 400e3)


def test_each_check_is_entered_under_its_place():
    ledger = whole_check(beam(carried=CARRIED, continues=TIED), bars(HANGERS))
    hangers = [(check.where, check.combination) for check in found(ledger, en1992.HANGERS)]
    assert hangers == [("at 1.50 m", "E"), ("at 3.00 m", "G")]
    assert [check.where for check in found(ledger, OF_BEAMS.anchorage)] == ["start", "end"]
    assert [check.where for check in found(ledger, ductile_beams.DIAGONAL_SIZE)] == ["end"]
    assert [check.where for check in found(ledger, en1992.STIRRUP_SPACING)] == ["middle"]


@pytest.mark.parametrize(
    ("changes", "is_open"),
    [({}, True), ({"in_floor": True}, False), ({"embedded": True}, False), ({"flange": 0.2}, False)],
)
def test_a_long_narrow_beam_that_nothing_holds_is_left_open(changes, is_open):
    ledger = whole_check(beam(**{"in_floor": False, "faces": row(0.2, 14.0)} | changes))
    assert [clause for clause, *_ in ledger._open] == [frame_analysis.LATERAL_STABILITY] * is_open
