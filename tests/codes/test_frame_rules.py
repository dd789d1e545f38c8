"""The rules of beams, columns and joints: by arithmetic, and against Calcpad, CYPE and The Concrete Centre."""

import numpy as np
from pytest import approx

from sismofem.codes.en1992 import beams, columns, member_rules
from sismofem.codes.en1998_1 import beside_infills, ductile_beams, ductile_columns, frame_joints
from sismofem.codes.ncse02_rules import frames as ncse
from sismofem.codes.profile import EN, SPAIN

FYD, FCTM25 = 500e3 / 1.15, 300 * 25 ** (2 / 3)
BOTH = np.array([False, True])


def of(*values):
    return np.array(values)


def test_bending_and_anchoring_forces_of_beams():
    assert beams.lever_arm(0.5) == approx(0.45)
    assert beams.shift(0.4, 2) == approx(0.4)
    assert beams.force_at_support(20, 100, 7, 0.4, 2.5) == approx(50 + 125 + 7)
    moment, x = beams.resistance_without_compression_bars(of(12e-4, 60e-4), 0.3, 0.5, 20e3, 400e3)
    assert x == approx([0.1, 0.225])
    assert moment == approx([480 * 0.46, 1080 * 0.41])


def test_stirrups_of_beams():
    assert beams.least_stirrups(0.3, 30e3, 500e3) == approx(0.263e-3, abs=5e-7)  # The Concrete Centre, 4.1.6
    assert beams.stirrup_spacing(0.392) == approx(0.294)
    assert beams.leg_spacing(of(0.4, 1.0)) == approx([0.3, 0.6])
    assert member_rules.spacing_in_torsion(of(1.6, 3.2), 0.3) == approx([0.2, 0.3])
    assert beams.hanger_zone(0.6, of(0.1, 0.3, 0.8)) == approx([0.5, 0.6, 0.8])


def test_deep_beams():
    assert beams.effective_span(4, 0.5, of(0.3, 0.9), of(0.8, 0.2)) == approx([4.4, 4.35])
    assert beams.is_deep(of(1.49, 1.5), 0.5).tolist() == [True, False]
    assert beams.deep_beam_mesh(of(0.1, 0.3)) == approx([150e-6, 300e-6])
    assert beams.deep_beam_mesh_spacing(of(0.1, 0.3)) == approx([0.2, 0.3])
    assert beams.deep_beam_lever_arm(of(0.8, 2, 3.5), 1.2, 1.1) == approx([0.4, 0.76, 0.99])


def test_the_constants_of_en1992():
    assert (beams.MOST_STEEL_RATIO, beams.PARTIAL_FIXITY) == (0.04, 0.15)
    assert (beams.COMPRESSION_BAR_DIAMETERS, beams.BOTTOM_STEEL_AT_SUPPORTS) == (15, 0.25)
    assert (columns.MOST_STEEL_RATIO, columns.CLOSER_HOOPS) == (0.04, 0.6)
    assert (columns.THICKEST_BAR_WITH_PLAIN_LAP, columns.FROM_A_HELD_BAR) == (0.014, 0.15)
    assert (member_rules.PITCH_IN_TORSION, member_rules.THICKEST_PLAIN_COVER) == (0.35, 0.07)
    assert member_rules.LEAST_EMBEDMENT == 10


def test_columns():
    assert columns.least_steel_ratio(of(100, 4000), 0.25, 400e3, EN) == approx([0.002, 0.004])
    assert columns.least_steel_ratio(100, 0.25, 400e3, SPAIN) == approx(0.0001)
    assert columns.least_steel_on_a_face(2000, of(350e3, FYD), SPAIN) == approx([100 / 350e3, 100 / 400e3])
    assert columns.fewest_bars(BOTH).tolist() == [2, 4]
    assert columns.least_hoop(of(0.016, 0.032)) == approx([0.006, 0.008])
    assert columns.hoop_spacing(of(0.025, 0.012, 0.025), of(0.4, 0.4, 0.25), SPAIN) == approx([0.3, 0.18, 0.25])
    assert columns.hoop_spacing(of(0.025, 0.012), 0.5, EN) == approx([0.4, 0.24])


def test_ductile_beams_against_calcpad():
    assert ductile_beams.least_steel_ratio(FCTM25, 500e3) == approx(0.00256, abs=5e-6)
    compression = 1005 / (350 * 590)
    most = compression + ductile_beams.unbalanced_ratio(10.99, 25e3 / 1.5, FYD)
    assert most == approx(0.00775, abs=1e-5)
    interior = ductile_beams.largest_bar_in_joint(0.5, 0.14, FCTM25, FYD, False, compression / most)
    assert interior == approx(0.01872, abs=1e-5)
    assert ductile_beams.largest_bar_in_joint(0.5, 0.07, FCTM25, FYD, False) == approx(0.02336, abs=1e-5)
    assert ductile_beams.largest_bar_in_joint(0.6, 0, 3000, 400e3, True, 0.8) == approx(0.6 * 7.5 / 160 / 1.6)


def test_the_sizes_and_stirrups_of_ductile_beams():
    assert [ductile_beams.critical_length(0.6, high) for high in BOTH] == approx([0.6, 0.9])
    assert ductile_beams.widest(0.4, of(0.3, 0.6)) == approx([0.7, 0.8])
    assert ductile_beams.largest_eccentricity(0.8) == approx(0.2)
    h, hoop, bar = of(0.4, 1, 1, 1), of(0.01, 0.006, 0.01, 0.01), of(0.032, 0.032, 0.012, 0.032)
    assert ductile_beams.hoop_spacing(h, hoop, bar, False) == approx([0.1, 0.144, 0.096, 0.225])
    assert ductile_beams.hoop_spacing(h, hoop, bar, True) == approx([0.1, 0.144, 0.072, 0.175])
    assert ductile_beams.reversing_shear_limit(-0.8, 1300, 0.3, 0.5) == approx(234)
    assert ductile_beams.shear_with_diagonals(4e-4, 435e3) == approx(4 * 174 * 0.707107)
    assert ductile_beams.spacing_at_laps(of(0.3, 0.5)) == approx([0.075, 0.1])
    assert (ductile_beams.FLANGE_REACH, ductile_beams.OPPOSITE_SHARE, ductile_beams.THINNEST_HOOP) == (4, 0.5, 0.006)
    assert (ductile_beams.LEAST_WIDTH_IN_DCH, ductile_beams.PAIR_IN_DCH) == (0.2, 0.014)
    assert (ductile_beams.THROUGH_SHARE_IN_DCH, ductile_beams.LOST_IN_A_DCH_JOINT) == (0.25, 5)
    assert (ductile_beams.REVERSAL, ductile_beams.HOOK_ANGLE) == (-0.5, 135)


def test_ductile_columns():
    rules = ductile_columns
    assert rules.end_moment(200, of(100, 900), 400, False) == approx([55, 220])
    assert rules.end_moment(200, 900, 400, True) == approx(260)
    assert [rules.most_axial_force(high) for high in BOTH] == [0.65, 0.55]
    assert rules.least_side_when_swaying(3) == approx(0.3)
    assert rules.fewest_bars(BOTH).tolist() == [3, 6]
    side, clear = of(0.3, 0.6, 0.3), of(2.4, 2.4, 4.8)
    assert rules.critical_length(side, clear, False, True) == approx([0.45, 0.6, 0.8])
    assert rules.critical_length(side, clear, True) == approx([0.6, 0.9, 0.8])
    assert rules.critical_length(0.3, 2.4, True, True) == approx(0.9)
    assert rules.is_short(0.5, of(1.49, 1.5)).tolist() == [True, False]
    core, bar = of(0.24, 0.6, 0.6), of(0.025, 0.025, 0.012)
    assert rules.hoop_spacing(core, bar, False) == approx([0.12, 0.175, 0.096])
    assert rules.hoop_spacing(core, bar, True) == approx([0.08, 0.125, 0.072])
    assert [rules.between_held_bars(high) for high in BOTH] == [0.2, 0.15]
    assert [*rules.least_confinement(BOTH, True), rules.least_confinement(True, False)] == [0.08, 0.12, 0.08]
    assert rules.leg_at_laps(0.1, 0.025) == approx(50e-6)
    assert (rules.STRONGER, rules.FRAMES_UP_TO, rules.WALLS_FROM, rules.SWAY_SENSITIVE) == (1.3, 0.5, 0.65, 0.1)
    assert (rules.LEAST_STEEL_RATIO, rules.LEAST_SIDE_IN_DCH, rules.HOOP_OVER_BAR_IN_DCH) == (0.01, 0.25, 0.4)
    assert (rules.PROTECTED_SHARE_OF_Q, rules.ANCHORAGE_IN_TENSION) == (2 / 3, 1.5)


def test_infills():
    assert beside_infills.magnification(of(9, 10, 60, 900), 100, 3) == approx([1, 1.1, 1.6, 3])
    assert beside_infills.contact_length(5, 0.8) == approx(0.9375)
    assert beside_infills.shear_over(0.8, 200) == approx(500)


def test_joints():
    assert frame_joints.joint_shear(20e-4, 400e3, of(60, 2000)) == approx([900, 0])
    assert frame_joints.effective_width(of(0.5, 0.9, 0.3), of(0.3, 0.3, 0.8), 0.6) == approx([0.5, 0.6, 0.6])
    strut = frame_joints.strut_resistance(0.5, 0.4, 0.528 * 0.36, 30e3, 20e3, BOTH)
    assert strut == approx(0.528 * 20e3 * 0.8 * 0.2 * of(0.8, 1))
    assert frame_joints.strut_resistance(0.5, 0.4, 0.6, 30e3, 20e3, True) == approx(2.112)
    uncracked = frame_joints.hoops_against_cracking(1000, 0.5, 0.4, 0.45, 0.2, 1000, 20e3, 400e3)
    assert uncracked == approx(4000 * 0.225 / 400e3)
    assert frame_joints.hoops_after_cracking(20e-4, 0.25) == approx(19.2e-4)
    assert frame_joints.vertical_steel(18e-4, 0.4, 0.5) == approx(9.6e-4)


def test_ncse02():
    levels = 0.159, 0.16
    assert [ncse.through_share(ac) for ac in levels] == [1 / 4, 1 / 3]
    assert [ncse.least_column_side(ac) for ac in levels] == [0.25, 0.3]
    assert [ncse.column_bar_pitch(ac) for ac in levels] == [0.2, 0.15]
    assert [ncse.least_column_hoop(ac) for ac in levels] == [0.006, 0.008]
    assert ncse.fewest_column_bars(BOTH).tolist() == [3, 6]
    limits = [ncse.column_hoop_limits(of(0.014, 0.016), ac) for ac in levels]
    assert [(parts, *most) for parts, most in limits] == [(3, 0.1, 0.15), (4, 0.07, 0.1)]
    h, bar = of(0.4, 0.8, 0.8), of(0.02, 0.014, 0.02)
    assert ncse.beam_hoop_spacing(h, bar, True) == approx([0.1, 0.112, 0.15])
    assert ncse.beam_hoop_spacing(h, bar, False) == approx([0.2, 0.4, 0.4])
    assert (ncse.MODERATE, ncse.HIGH_DUCTILITY, ncse.SHEAR_MARGIN, ncse.END_ZONE_DEPTHS) == (0.12, 3, 1.25, 2)
    assert (ncse.BEAM_STEEL_RATIO, ncse.BEAM_HOOP_SPACING, ncse.COLUMN_STEEL_RATIO) == (0.004, 0.1, 0.01)
    assert (ncse.STRONG_PAIR, ncse.DUCTILE_PAIR, ncse.LEAST_BEAM_WIDTH) == (0.016, 0.014, 0.2)
