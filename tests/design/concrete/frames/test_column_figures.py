"""Each check of a column and of its joint, on figures and forces typed in."""

from math import hypot, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.en1992 import columns as en1992
from sismofem.codes.en1992.member_rules import OF_COLUMNS
from sismofem.codes.en1998_1 import beside_infills, ductile_columns, frame_joints
from sismofem.codes.ncse02_rules import frames as ncse
from sismofem.codes.profile import SPAIN
from sismofem.codes.verdict.ledger import Checked, Ledger, labels
from sismofem.design.concrete.frames.bars.figures import Figures
from sismofem.design.concrete.frames.bars.records import Anchors, ColumnBars, Diagonals, JointBars, Laps
from sismofem.design.concrete.frames.check import column_detailing as detailing
from sismofem.design.concrete.frames.check import column_fit as fit
from sismofem.design.concrete.frames.check.beam_strength import CagedBeams
from sismofem.design.concrete.frames.check.column_strength import AtJoints, CagedColumns
from sismofem.design.concrete.frames.check.columns import check_columns
from sismofem.design.concrete.frames.check.joints import FrameJoints, check_joints
from sismofem.design.concrete.frames.check.limits import BINDING, Limit, Recorder, Worst, excess
from sismofem.design.concrete.frames.check.sliding import Sliding
from sismofem.design.concrete.frames.check.truss import Truss
from sismofem.design.concrete.frames.members.joints import Joints
from sismofem.design.concrete.frames.members.web import Web

from .records import (
    FCD,
    FCD_E,
    FCTD,
    FCTD_E,
    FYD,
    FYD_E,
    along_column,
    area,
    assert_checks,
    assert_limits,
    assert_same_checks,
    beam,
    column,
    found,
    job,
    new_recorder,
    resistance,
    row,
    together,
)
from .test_beam_figures import cage as beam_cage
from .test_beam_figures import lbd

# Its places are the end zones and the middle.
FIGURES = Figures(
    area=row(36e-4, 36e-4),
    face=row(9e-4, 9e-4),
    thinnest=0.016,
    thickest=row(0.025, 0.025),
    along_y=3,
    along_z=6,
    pitch=0.15,
    inset=0.05,
    cover=0.03,
    hoop=0.01,
    spacing=row(0.08, 0.2),
    legs_y=4,
    legs_z=3,
)
AT_ENDS = FIGURES._replace(thickest=row(0.025), spacing=row(0.08))
PRESSED = along_column(G={"N": -3000}, E={"N": [-1500, -1450, -1400]}, peak={"N": 300})
SPANISH = job("DCM", ac=0.2, q=3, profile=SPAIN)


UNPROTECTED = column().hierarchy._replace(needed=np.zeros((1, 2, 2)))


def both(demand, capacity):
    return {0: (demand, capacity), 1: (demand, capacity)}


def test_its_sides():
    forces = along_column(peak={"MY": [200, 0, 100], "VZ": 100, "MZ": [50, 0, 300], "VY": 50}, G={"MY": 999})
    limits = list(detailing.size_limits(column(theta=0.11, loading=forces)))
    assert_limits(limits, ductile_columns.SIDE_IN_DCH, {0: (250, 400)})
    assert_limits(limits, ductile_columns.SIDE_WHEN_SWAYING, {0: (200, 600), 1: (250, 400)})
    assert_limits(limits, ncse.COLUMN_SIDE, {})
    for other in (column(loading=forces), column(theta=0.11, swaying=False)):
        assert_limits(detailing.size_limits(other), ductile_columns.SIDE_WHEN_SWAYING, {})
    assert_limits(detailing.size_limits(column(SPANISH)), ncse.COLUMN_SIDE, {0: (300, 400)})


def test_the_length_of_its_end_zones():
    limits = list(detailing.zone_limits(column()))
    assert_limits(limits, en1992.END_ZONE, {0: (600, 900)})
    assert_limits(limits, ductile_columns.CRITICAL_ZONE[True], {0: (900, 900)})
    assert_limits(limits, ncse.COLUMN_ZONE, {})
    assert_limits(detailing.zone_limits(column(SPANISH)), ncse.COLUMN_ZONE, {0: (1200, 1200)})
    short = list(detailing.zone_limits(column(SPANISH, faces=row(0, 1.0))))
    for rule in (en1992.END_ZONE, ncse.COLUMN_ZONE, ductile_columns.CRITICAL_ZONE[False]):
        assert_limits(short, rule, {0: (500, 500)})


def test_its_bars():
    limits = list(detailing.bar_limits(column(loading=PRESSED), FIGURES))
    assert_limits(limits, en1992.LEAST, both(100 * 300 / FYD / 0.24, 1.5))
    assert_limits(limits, en1992.MOST, both(1.5, 4))
    assert_limits(limits, en1992.BAR_SIZE, {0: (8, 16)})
    assert_limits(limits, en1992.BAR_COUNT, {0: (2, 3)})
    assert_limits(limits, ductile_columns.LEAST, both(1, 1.5))
    assert_limits(limits, ductile_columns.BAR_COUNT, {0: (3, 3)})
    assert_limits(limits, ductile_columns.PITCH[True], {0: (150, 150)})
    for rule in (en1992.LEAST_ON_A_FACE, ncse.COLUMN_STEEL, ncse.COLUMN_PITCH):
        assert_limits(limits, rule, {})
    assert_limits(detailing.bar_limits(column(), FIGURES), en1992.LEAST, both(0.2, 1.5))

    limits = list(detailing.bar_limits(column(SPANISH, loading=PRESSED), FIGURES))
    assert_limits(limits, en1992.LEAST_ON_A_FACE, both(1e4 * 150 / 400e3, 9))
    assert_limits(limits, ncse.COLUMN_STEEL, both(1, 1.5))
    assert_limits(limits, ncse.COLUMN_BAR_COUNT, {0: (3, 3)})
    assert_limits(limits, ncse.COLUMN_PITCH, {0: (150, 150)})
    assert_limits(detailing.bar_limits(column(SPANISH, upright=False), FIGURES), ncse.COLUMN_STEEL, {})


@pytest.mark.parametrize(
    ("legs", "bars", "gaps", "widest"),
    [(2, 2, 1, 0.5), (4, 6, 3, 0.2), (3.4, 5, 2, 0.25), (9, 3, 2, 0.25), (1, 1, 1, 0.5)],
)
def test_the_bars_that_its_legs_hold(legs, bars, gaps, widest):
    assert detailing.HeldBars.on(0.6, legs, bars, 0.05) == approx((gaps, widest))


def test_its_stirrups():
    limits = list(detailing.hoop_limits(column(), FIGURES))
    assert_limits(limits, en1992.LEAST_HOOP, both(6.25, 10))
    assert_limits(limits, en1992.SPACING_IN_MIDDLE, {1: (200, 320)})
    assert_limits(limits, en1992.SPACING_AT_ENDS, {0: (80, 192)})
    assert_limits(limits, en1992.HELD_BARS, {0: (200, 300)})
    assert_limits(limits, ductile_columns.HOOP_SPACING[True], {0: (80, 96)})
    assert_limits(limits, ductile_columns.HELD_BARS[True], {0: (200, 150)})
    assert_limits(limits, ductile_columns.LEAST_HOOP_IN_DCH, {0: (10, 10)})
    assert_limits(limits, ncse.COLUMN_HOOP, {})
    thick = FIGURES._replace(thinnest=0.025, pitch=0.35)
    assert_limits(detailing.hoop_limits(column(), thick), ductile_columns.HOOP_SPACING[True], {0: (80, 110)})
    assert_limits(detailing.hoop_limits(column(), thick), en1992.HELD_BARS, {0: (200, 350)})

    limits = list(detailing.hoop_limits(column(SPANISH, round=True), FIGURES))
    assert_limits(limits, ncse.COLUMN_HOOP, {0: (8, 10)})
    assert_limits(limits, ncse.COLUMN_SPACING, {0: (80, 100)})
    for rule in (en1992.HELD_BARS, ductile_columns.HELD_BARS[False], ductile_columns.CONFINEMENT[False]):
        assert_limits(limits, rule, {})
    assert_limits(detailing.hoop_limits(column(SPANISH, b=0.3), FIGURES), ncse.COLUMN_SPACING, {0: (80, 75)})


@pytest.mark.parametrize(
    ("changes", "mu", "least"),
    [
        ({}, 2 * 8 / 3 - 1, 0.08),
        ({"base": True}, 7, 0.12),
        ({"hierarchy": UNPROTECTED}, 7, 0.08),
        ({"round": True}, 13 / 3, 0.08),
    ],
)
def test_its_confinement(changes, mu, least):
    is_round = "round" in changes
    limits = list(detailing.hoop_limits(column(loading=PRESSED, faces=row(0, 3.0), **changes), FIGURES))
    omega = 2 * 4 / 0.53 * area(10) / 0.08 * FYD_E / FCD_E
    alpha_n = 1 if is_round else 1 - (4 * 0.15**2 + 6 * 0.2**2) / (6 * 0.33 * 0.53)
    alpha_s = (1 - 0.04 / 0.33) * (1 - 0.04 / 0.53)
    nu = 1800 / (0.24 * FCD_E * (pi / 4 if is_round else 1))
    needed = 30 * mu * nu * 0.0025 * 0.4 / 0.33 - 0.035
    assert_limits(limits, ductile_columns.CONFINEMENT[True], {0: (needed, alpha_n * alpha_s * omega)})
    assert_limits(limits, ductile_columns.LEAST_CONFINEMENT[True], {0: (least, omega)})


def test_the_weaker_way_confines_it():
    limits = detailing.hoop_limits(column(job("DCM"), base=True), FIGURES._replace(legs_y=6))
    omega = 2 * 3 / 0.33 * area(10) / 0.08 * FYD_E / FCD_E
    assert_limits(limits, ductile_columns.LEAST_CONFINEMENT[False], {0: (0.08, omega)})


@pytest.mark.parametrize(
    ("ductility", "N", "factor"), [("DCH", [-9, 0, 0.5], 1.5), ("DCH", [9, 0, -9], 1), ("DCL", 9, 1)]
)
def test_its_bars_are_anchored_under_a_roof(ductility, N, factor):
    heads = fit.bar_heads(column(job(ductility), loading=along_column(E={"N": N})), AT_ENDS)
    limits = list(heads.limits(OF_COLUMNS, Anchors(row(0.7), row(False))))
    straight = 500 - 40 - 100 - 12.5
    assert_limits(limits, OF_COLUMNS.anchorage, {0: (factor * lbd(25), straight + 700)})
    assert_limits(limits, OF_COLUMNS.tail, {0: (700, straight + (pi - 2) * 100 + 2000)})
    assert not fit.bar_heads(column(head_depth=0.0), AT_ENDS).when.any()


def test_its_lap():
    def limits(columns=None, length=0.9, cage=AT_ENDS):
        return list(fit.column_lap_limits(columns or column(), cage, Laps(row(0.5), row(length), row(0.07))))

    assert_limits(limits(), OF_COLUMNS.lap, {0: (1.5 * lbd(25), 900)})
    assert_limits(limits(), OF_COLUMNS.lap_room, {0: (1400, 2700)})
    assert_limits(limits(), en1992.SPACING_AT_LAPS, {0: (70, 192)})
    assert_limits(limits(), ductile_columns.LAP_SPACING, {0: (70, 100)})
    assert_limits(limits(), ductile_columns.LAP_LEG, {0: (7 * 2.5 / 50, pi / 4)})
    assert_limits(limits(cage=AT_ENDS._replace(thickest=row(0.014))), en1992.SPACING_AT_LAPS, {})
    assert_limits(limits(column(upright=False)), ductile_columns.LAP_LEG, {})
    assert not any(np.any(each.when) for each in limits(length=0))


STRENGTHS = {"cover": 0.03, "hoop": 0.01, "fc": 30e3, "fy": 500e3}
CAGE = sf.concrete.Detailing.rectangle(0.4, 0.6, top=(3, 0.02), sides=(2, 0.02), spacing=0.1, legs=(4, 3), **STRENGTHS)
CAGES = [[CAGE, CAGE.replace(spacing=0.2)]]


def moment(N, My=1.0, Mz=0.0, cage=CAGE, seismic=True):
    return resistance(0.4, 0.6, cage, N, My, Mz, seismic)


def checked(columns, others=0.0):
    recorder, caged = new_recorder(), CagedColumns(columns, CAGES)
    caged.check(recorder, caged.at_joints(lambda own: own + others))
    return recorder.ledger


def second_order(N, l0, depth, of_bars, fcd, fyd, creep):
    n, omega = N / (0.24 * fcd), 10 * area(20) * fyd / (0.24 * fcd)
    kr = min((1 + omega - n) / (0.6 + omega), 1)
    k_creep = max(1 + (0.5 - l0 * sqrt(12) / depth / 150) * creep, 1)
    return N * kr * k_creep * fyd / 200e6 / (0.45 * (depth / 2 + of_bars)) * l0**2 / 10


@pytest.mark.parametrize(("place", "where"), [(0, "foot"), (1, "middle"), (2, "head")])
def test_a_slender_column_buckles_about_each_axis_with_its_own_length(place, where):
    forces = along_column(G={"N": -2000, "MY": 60 * np.eye(3)[place]})
    (check,) = found(checked(column(loading=forces, effective=row(7.0, 5.0))), en1992.BENDING)
    about_y = second_order(2000, 7, 0.6, sqrt((6 * 0.25**2 + 4 * (0.25 / 3) ** 2) / 10), FCD, FYD, 2.14)
    about_z = second_order(2000, 5, 0.4, sqrt(8 * 0.15**2 / 10), FCD, FYD, 2.14)
    My, Mz = 60 + about_y + check.terms["Miy"], about_z + check.terms["Miz"]
    assert (check.terms["Miy"], check.terms["Miz"]) in (approx((35, 0)), approx((0, 25)))
    assert (check.demand, check.capacity) == approx((hypot(My, Mz), moment(-2000, My, Mz, seismic=False)))
    assert (check.where, check.combination) == (where, "G")


def test_a_circle_has_a_quarter_of_its_diameter_for_its_gyration():
    ring = sf.concrete.Detailing.circle(0.6, bars=(8, 0.02), spacing=0.1, **STRENGTHS)
    about_y, about_z = CagedColumns(column(b=0.6, round=True), [[ring, ring]]).strength.slender
    assert (about_y.gyration.item(), about_z.gyration.item()) == approx((0.15, 0.15))


@pytest.mark.parametrize(("N", "T", "demand"), [(100, 4, 150 + 4 / (2 * 0.28 * 0.48) * 1.52 * 2.5), (-9000, 4, 9050)])
def test_its_axial_force_with_the_pull_of_torsion(N, T, demand):
    ledger = checked(column(loading=along_column(E={"N": N, "T": T}, peak={"N": 50, "MY": 1})))
    (check,) = found(ledger, OF_COLUMNS.axial)
    assert (check.demand, check.combination) == (approx(demand), "E")
    assert (check.terms["Ac"], check.terms["As"]) == approx((0.24, 10 * area(20)))
    assert all(each.utilisation < 1 for each in found(ledger, en1992.BENDING))


def test_its_axial_ratio_counts_only_the_earthquake():
    assert_checks(checked(column(loading=PRESSED)), ductile_columns.AXIAL_LIMIT[True], {"": (0.3, 0.55)})
    assert not found(checked(column(loading=PRESSED, upright=False)), ductile_columns.AXIAL_LIMIT[True])


def test_its_least_resistance_at_a_joint_is_in_its_weaker_sense_and_at_its_worse_axial_force():
    lopsided = CAGE.replace(bars=[*CAGE.bars, (0.05, 0.15, 0.032)])
    forces = along_column(E={"N": [-4000, 0, -500]}, peak={"N": 400})
    weakest = CagedColumns(column(loading=forces), [[lopsided] * 2]).weakest[0]
    for end, N in enumerate([-4400, -100]):
        about_y = min(moment(N, sense, 0, lopsided) for sense in (1, -1))
        about_z = min(moment(N, 0, sense, lopsided) for sense in (1, -1))
        assert weakest[end] == approx([about_y, about_z])
    released = np.array([[[True, True], [True, False]]])
    assert CagedColumns(column(released=released), CAGES).weakest[0].all(axis=1).tolist() == [False, True]


def test_strong_columns():
    expected = {"foot": (200, moment(0, 0, 1) + 50), "head": (400, moment(0, 0, 1) + 50)}
    assert_checks(checked(column(), others=50), ductile_columns.STRONG, expected)
    under_a_roof = column().hierarchy._replace(needed=np.array([[[0.5, 0], [0, 0]]]))
    assert_checks(checked(column(hierarchy=under_a_roof)), ductile_columns.STRONG, {"foot": (0.5, moment(0))})


LIGHT = along_column(E={"N": [-600, -500, -400], "VY": 3, "VZ": -7}, peak={"N": 100, "VY": 10, "VZ": 20, "T": 2})
STRONGEST = np.array([[moment(N), moment(N, 0, 1)] for N in (-700, -500)])


def test_its_capacity_shear_is_limited_by_its_beams():
    hierarchy = column().hierarchy._replace(of_beams=np.array([[[np.inf, np.inf], [150, 100]]]))
    caged = CagedColumns(column(loading=LIGHT, hierarchy=hierarchy), CAGES)
    at_joints = AtJoints(own=np.full((1, 2, 2), 20.0), total=np.array([[[20, 20], [320, 220]]]))
    foot, head = STRONGEST
    shear = 1.3 * (foot + head * [150, 100] / (head + np.array([300, 200]))) / [2.7, 2.5]
    assert caged.capacity_shear(at_joints)[0] == approx(shear)

    pinned = np.array([[[True, False], [False, False]]])
    caged = CagedColumns(column(loading=LIGHT, released=pinned), CAGES)
    assert caged.capacity_shear(at_joints)[0] == approx(1.3 * (foot * [0, 1] + head) / [2.7, 2.5])


def test_the_columns_of_a_skew_joint_add_along_each_axis():
    towards = np.broadcast_to([[0.8, 0.6], [-0.6, 0.8]], (1, 2, 2, 2))
    hierarchy = column().hierarchy._replace(towards=towards, of_beams=np.full((1, 2, 2), 100.0))
    caged = CagedColumns(column(loading=LIGHT, hierarchy=hierarchy), CAGES)
    others = np.array([0.64 * 300 + 0.36 * 200, 0.36 * 300 + 0.64 * 200])
    shear = 1.3 * np.sum(100 * STRONGEST / (STRONGEST + others), axis=0) / [2.7, 2.5]
    assert caged.capacity_shear(AtJoints(np.zeros((1, 2, 2)), np.array([[[300, 200]] * 2])))[0] == approx(shear)


def truss_of(*margin, **changes):
    caged = CagedColumns(column(loading=LIGHT, **changes), CAGES)
    truss = caged.truss(caged.at_joints(lambda own: own), *margin)
    return truss.Vy[3:, 0, 0], truss.Vz[3:, 0, 0], truss


def test_the_rows_of_its_truss():
    infills = column().infills._replace(thrust=row(2000, 50), contact=row(1.5, 1.0), above_infill=row(np.inf, 2.0))
    Vy, Vz, truss = truss_of(1.1, infills=infills)
    hinges = 1.1 * 1.3 * STRONGEST.sum(axis=0) / [2.7, 2.5]
    about_y, about_z = 1.1 * 2 * 1.3 * STRONGEST[0] / [1.5, 2.0]
    assert (Vy, Vz) == (approx([about_z, 0, hinges[1], 0]), approx([0, about_y, 0, hinges[0]]))
    assert truss.torque[:, 0, 0] == approx([0, 2, 1, 2, 2, 2, 2])
    assert truss.fywd[:, 0, 0] == approx([FYD] + [FYD_E] * 6)
    assert truss_of(infills=infills._replace(above_infill=row(np.inf, np.inf)))[0][0] == approx(50)


def test_what_forms_no_hinges_takes_the_unreduced_earthquake():
    Vy, Vz, _ = truss_of(swaying=False)
    assert (Vy[2], Vz[3]) == approx((3 + 4 * 10, 7 + 4 * 20))
    pinned = np.ones((1, 2, 2), dtype=bool)
    assert truss_of(released=pinned)[1][3] == 0
    assert truss_of(released=pinned, infills=column().infills._replace(pushed=np.array([True])))[1][3] == approx(87)


def test_its_stirrups_and_the_margin_of_ncse():
    forces = along_column(G={"VZ": [50, 300, 80]}, E={"VY": 30}, peak={"VY": 10})
    ledger = checked(column(job("DCL", ac=0.2, q=1, profile=SPAIN), loading=forces))
    along_z = 3 * area(10) / 0.1 * 0.495 * FYD * 2
    assert_checks(ledger, OF_COLUMNS.hoops_z, {"ends": (300, along_z), "middle": (300, along_z / 2)})
    assert_checks(ledger, ncse.COLUMN_SHEAR, {"middle": (50, 4 * area(10) / 0.2 * 0.3 * FYD_E * 2)})
    assert not found(checked(column(job("DCL", ac=0.11), loading=forces)), ncse.COLUMN_SHEAR)
    names = [check.combination for check in found(checked(column(loading=LIGHT)), OF_COLUMNS.hoops_y)]
    assert names == ["Capacity design"] * 2


def test_the_truss_of_a_circle_takes_the_resultant_on_a_narrower_web():
    web = Web(0.5, 0.5, True, 0.05, arm_y=0.35, arm_z=0.35)
    truss = Truss(web, np.array([[[30.0, 40, 0]]]), False, 2.5, column().grades)
    assert_limits([truss.struts(OF_COLUMNS.struts)], OF_COLUMNS.struts, {0: (50, 0.4 * 0.35 * 0.528 * FCD / 2)})
    stirrups = list(truss.stirrups(OF_COLUMNS, AT_ENDS))
    assert_limits(stirrups, OF_COLUMNS.hoops_z, {0: (50, 3 * area(10) / 0.08 * pi / 4 * 0.35 * FYD * 2.5)})
    assert_limits(stirrups, OF_COLUMNS.hoops_y, {0: (0, 4 * area(10) / 0.08 * pi / 4 * 0.35 * FYD * 2.5)})


def test_two_shears_and_a_torque_share_the_struts_and_steepen_them():
    web = Web(0.4, 0.6, False, 0.05, arm_y=0.3, arm_z=0.5)
    truss = Truss(web, np.array([[[400.0, 200, 30]]]), False, 2.5, column().grades)
    strut, enclosed = 0.528 * FCD / 2, 0.28 * 0.48
    share = 400 / (0.18 * strut) + 200 / (0.2 * strut) + 30 / (2 * enclosed * 0.12 * strut)
    assert_limits([truss.struts(OF_COLUMNS.struts)], OF_COLUMNS.struts, {0: (share * 0.18 * strut, 0.18 * strut)})
    cot = (1 + sqrt(1 - share**2)) / share
    expected = 400 + 30 / (2 * enclosed) * 4 * 0.3, 4 * area(10) / 0.08 * 0.3 * FYD * cot
    assert_limits(truss.stirrups(OF_COLUMNS, AT_ENDS), OF_COLUMNS.hoops_y, {0: expected})


def bars(cages=CAGES):
    return ColumnBars(cages, Anchors(row(0.4), row(False)), Laps(row(0.5), row(1.2), row(0.07)))


def whole_check(columns, of_bars=None):
    recorder = new_recorder(len(columns))
    check_columns(recorder, columns, of_bars or bars(), lambda own: own)
    return recorder.ledger


def test_two_columns_are_checked_together_as_each_is_alone():
    first = column(loading=LIGHT, theta=0.2), bars()
    forces = along_column(E={"N": -900}, peak={"MY": 90, "VZ": 60, "MZ": 40, "VY": 35, "T": 9})
    cage = sf.concrete.Detailing.rectangle(0.5, 0.6, top=(4, 0.025), spacing=0.15, **STRENGTHS)
    second = column(b=0.5, loading=forces, theta=0.2, swaying=False, stack=1), bars([[cage, cage]])
    ledger = whole_check(*map(together, first, second))
    assert_same_checks(ledger, 0, whole_check(*first))
    assert_same_checks(ledger, 1, whole_check(*second))


def test_every_bar_of_a_column_is_a_main_bar():
    with_thin = CAGE.replace(bars=[*CAGE.bars, (0.15, 0, 0.012)])
    assert CagedColumns(column(), [[with_thin] * 2]).figures.thinnest[0] == approx([0.012] * 2)


def test_each_check_is_entered_under_its_place():
    ledger = whole_check(column())
    assert_checks(ledger, ductile_columns.CLOSED_HOOPS, {"ends": (135, 135)})
    assert [check.where for check in found(ledger, OF_COLUMNS.anchorage)] == ["head"]
    assert len(found(ledger, OF_COLUMNS.lap)) == 1
    assert set(beside_infills.FOLLOWED) <= set(ledger._followed)
    assert not found(whole_check(column(upright=False)), ductile_columns.CLOSED_HOOPS)


@pytest.mark.parametrize(
    ("planted", "path", "is_open"), [(True, False, True), (True, True, False), (False, False, False)]
)
def test_a_planted_column_is_open_without_a_second_path(planted, path, is_open):
    ledger = whole_check(column(planted=planted, second_path=path))
    assert (bool(ledger._open), en1992.SECOND_PATH in ledger._followed) == (is_open, path)


X, Y, UP = np.eye(3)


def joint(is_round=False, on_wall=False, hinges=True, eta=(1.0, 1.0), compression=900, third=Y, depth=0.4):
    """A column under another, with z along X. Two beams run along X, and a wider, shallower one ends along Y."""
    under = column(b=0.6, round=True) if is_round else column()
    over = along_column(E={"N": [-compression, 0, 0]}, peak={"N": 300, "VY": [60, 0, 0], "VZ": [80, 0, 0]}, G={"VY": 9})
    columns = under.take(np.array([0, 0]))
    columns.loading.middle[:, 1], columns.loading.spread[:, 1] = over.middle[:, 0], over.spread[:, 0]
    columns.infills.eta[1] = eta
    ring = sf.concrete.Detailing.circle(0.6, bars=(14, 0.02), spacing=0.1, **STRENGTHS)
    caged = CagedColumns(columns, [[ring, ring] if is_round else [CAGE, CAGE.replace(legs=(2, 2))]] * 2)

    b, h = np.array([0.3, 0.3, 0.35]), np.array([0.5, 0.5, depth])
    beams = beam(slab=1e-4, hinges=row(hinges, hinges)).take(np.zeros(3, dtype=int), b=b, h=h)
    cages = [[beam_cage(top, 0.1, 0.02, *sizes)] * 3 for top, *sizes in zip((4, 2, 3), h, b, strict=True)]
    diagonals = Diagonals(np.array([[0, 0], [0, 0], [2, 0]]), np.full((3, 2), 0.012))
    nodes = SimpleNamespace(joint=np.arange(6), on_wall=np.arange(6) == (1 if on_wall else -1))
    ends = np.array([[0, 1], [1, 2]])
    spans = SimpleNamespace(joints=ends, ends=ends, upright=np.array([True] * 2), meetings=nodes)
    spans.axes = np.array([[UP, -Y, X]] * 2)
    lines = SimpleNamespace(
        joints=np.array([[3, 1], [1, 4], [1, 5]]), in_plan=np.array([X, X, third]), meetings=nodes, b=b, h=h
    )
    return FrameJoints(Joints(lines, spans), CagedBeams(beams, cages, diagonals), caged)


def joint_checks(joints, ties=0, extra=0):
    ledger = new_recorder().ledger
    check_joints(ledger, joints, JointBars(row(0.012), row(0.06), row(ties), row(extra), row(0.025)))
    return ledger


SLANTING = 2 * area(12) / sqrt(2)
STEEL = np.array([4 * area(20) + 3 * area(16), 3 * area(20) + SLANTING]) + 1e-4


def test_the_strut_of_a_joint_with_the_relief_of_a_storey_without_infills():
    shear = 1.2 * STEEL * FYD_E - 60 / 1.5
    stress = 0.528 * FCD_E * sqrt(1 - 0.2 / 0.528)
    expected = {"along z": (shear[0], stress * 0.4 * 0.5), "along y": (shear[1], 0.8 * stress * 0.55 * 0.3)}
    assert_checks(joint_checks(joint(eta=(1.5, 1.2))), frame_joints.JOINT_SHEAR, expected)


def test_the_stirrups_and_the_bars_of_a_joint():
    ledger = joint_checks(joint(), ties=2, extra=1)
    bj, hjc, hjw = np.array([[0.4, 0.55], [0.5, 0.3], [0.4, 0.3]])
    stress = (1.2 * STEEL * FYD_E - 60) / (bj * hjc)
    uncracked = (stress**2 / (FCTD_E + 0.1 * FCD_E) - FCTD_E) * bj * hjw / FYD_E
    needed = 1e4 * uncracked
    placed = 1e4 * np.array([4, 5]) * area(12) / 0.06 * hjw
    places = "along z", "along y"
    assert_checks(ledger, frame_joints.JOINT_HOOPS, dict(zip(places, zip(needed, placed, strict=True), strict=True)))
    bars = 2e4 * (np.array([2, 1]) * area(20) + area(25))
    expected = zip(2 / 3 * needed * hjc / hjw, bars, strict=True)
    assert_checks(ledger, frame_joints.JOINT_BARS, dict(zip(places, expected, strict=True)))
    (room,) = found(ledger, OF_COLUMNS.gaps)
    assert room.demand == approx(25 / ((130 - 25) / 2))
    assert (room.capacity, room.terms["Ø"]) == approx((1, 25))
    assert not found(joint_checks(joint()), OF_COLUMNS.gaps)


def test_a_joint_that_is_pressed_or_pulled_or_round():
    assert joint(compression=5000).hoops_needed[0, 0] == 0
    anchored = np.array([STEEL[0], 3 * area(16) + SLANTING])  # An outer joint counts its bottom bars alone.
    assert joint(compression=360).hoops_needed[0] == approx(1.2 * anchored * (1 - 0.8 * 0.01))
    assert found(joint_checks(joint(compression=-900)), frame_joints.JOINT_SHEAR)[0].terms["νd"] == 0
    circle = joint(is_round=True)
    assert circle.hjc[0] == approx([0.3 * sqrt(pi) - 0.1] * 2)
    assert circle.bars_on_sides.tolist() == [[4, 4]]


def test_a_joint_in_a_wall_or_without_hinges_is_not_checked():
    assert joint().under.tolist() == [0]
    assert not len(joint(on_wall=True).under) and not len(joint(hinges=False).under)


def test_a_beam_frames_into_the_faces_that_are_within_sixty_degrees_of_it():
    skew = joint(third=np.array([sqrt(1 - 0.53**2), 0.53, 0]))
    assert skew.bj[0] == approx([0.4, 0.55])
    assert skew.hjw[0] == approx([0.4, 0.3])
    assert joint(depth=0.25).hjw[0] == approx([0.4, 0.15])
    assert joint(third=X).beam_steel[0, 1] == 0
    assert joint(third=-Y).interior.tolist() == [[True, False]]


def test_sliding_at_its_construction_joints():
    forces = along_column(
        G={"N": [-1200, 0, 0], "VZ": 50}, E={"N": [-600, 0, -60]}, peak={"N": 100, "VY": 30, "VZ": 40}
    )
    sliding = Sliding(column(loading=forces), at_hinges=200.0)
    assert sliding.demand[:, 0] == approx(np.array([[50, 50], [50, 50 + 0.7 * 40], [25, 25], [200, 200]]))
    capacity = sliding.capacity(20e-4)[:, 0]
    assert capacity[0, 1] == approx(0.4 * FCTD * 0.24 + 0.7 * 20e-4 * FYD)
    assert capacity[1] == approx([0.2 * FCTD_E * 0.24 + 0.7 * (500 + 1000), 0.7 * 1000])
    assert capacity[3, 0] == approx(0.2 * FCTD_E * 0.24 + 0.7 * (600 + 1000))
    assert sliding.capacity(0.01)[1, 0, 1] == approx(0.264 * FCD_E * 0.24 + 0.7 * 40)
    assert Sliding(column(loading=forces)).demand[3].max() == 0
    assert not Sliding(column(loading=forces, upright=False), 200.0).demand.any()


def test_the_penalty_of_a_miss():
    rule = en1992.MOST
    demand = np.array([0.5, 1.0, 1.5, 900, 1.5])
    limits = [Limit(rule, demand, 1.0, demand.cumsum() < 904), Limit(rule._replace(advisory=True), 3.0, 2.0)]
    assert excess(limits) == approx(BINDING * np.array([0, 0, 0.6, 99.1, 0]) + 0.6)
    assert BINDING == 1e4 and excess([]) == 0


def test_the_worst_case_and_place_of_each_zone():
    demand = np.array([[[1.0, 5, 2, 0]], [[3, 4, 9, 0]]])
    worst = Worst(Limit(en1992.MOST, demand, 10.0, demand < 9), 1, zones=row(0, 0, 1, 2), count=4)
    assert worst.applies.tolist() == [[True, True, True, False]]
    assert worst(demand)[0, :3].tolist() == [5, 2, 0]
    assert not Worst(Limit(en1992.MOST, demand, 10.0, False), 1).applies.any()


def test_the_parts_of_a_member_are_named_and_no_utilisation_is_infinite():
    ledger = Ledger([Checked("whole", ""), Checked("divided", "")])
    recorder = Recorder(ledger, np.array([0, 1, 1]))
    recorder.each(Limit(en1992.MOST, np.array([[0.5], [-1.0], [2.0]]), np.array([[0.25], [0.0], [0.0]])))
    recorder.each(Limit(en1992.MOST, 1.0, 2.0), where=labels(["foot"]))
    places = ["", "part 1", "part 2", "foot", "part 1, foot", "part 2, foot"]
    assert [check.where for check in ledger.checks()] == places
    assert [check.utilisation for check in ledger.checks()][:3] == approx([2, 0, 1000])
