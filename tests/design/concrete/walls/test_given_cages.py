"""Every check of a wall and of a coupling beam by hand, with given bars. Figures are in kN, m and kPa."""

from dataclasses import replace
from math import hypot, pi, sin, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.verdict.ledger import Checked, Ledger
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.plates import Bars
from sismofem.design.concrete.walls.bars import (
    HORIZONTAL,
    LINKS,
    VERTICAL,
    BeamCage,
    Boundary,
    Cage,
    Diagonals,
    Group,
    Zone,
)
from sismofem.design.concrete.walls.check import boundary, detailing, patches, rules, spans
from sismofem.design.concrete.walls.check.bending import Outline
from sismofem.design.concrete.walls.check.coupling import check_coupling_beam
from sismofem.design.concrete.walls.check.section import check_section
from sismofem.design.concrete.walls.check.tally import Tally, enter
from sismofem.design.concrete.walls.demands.coupling import Lintel
from sismofem.design.concrete.walls.demands.forces import Acting
from sismofem.design.concrete.walls.demands.patches import Patches
from sismofem.design.concrete.walls.demands.spans import Tie
from sismofem.fem.anatomy.walls.strips import Strip
from tests.design.small import FCD, FYD, R, cantilever, designed, part

FCTM = 300 * 30 ** (2 / 3)
FCTD, YIELD = 0.7 * FCTM / 1.5, FYD / 200e6


def area(diameter):
    return pi / 4 * diameter**2


def pairs(places, diameter, across=0.1):
    return [(y, z, diameter) for y in (-across, across) for z in places]


def vrdc(d, rho, stress=0.0):
    k = min(1 + sqrt(0.2 / d), 2)
    return 1e3 * max(0.12 * k * (3000 * rho) ** (1 / 3), 0.035 * k**1.5 * sqrt(30)) + 0.15 * stress


# A wall of 4 m by 0.3 m, with five pairs of Ø20 in hoops at each end, and a web of Ø12 at 0.18 m.
AT_END = np.linspace(1.35, 1.95, 5)
BARS = np.array(pairs([*-AT_END, *AT_END], 0.02) + pairs(np.linspace(-1.17, 1.17, 14), 0.012))
END = Boundary((0,), length=0.6, width=0.2, diameter=0.02, legs=5, rows=2, hoops=Bars(0.01, 0.08), lap_spacing=0.07)
CAGE = Cage(BARS, Bars(0.012, 0.18), Bars(0.008, 0.15), (END, END._replace(sides=(1,))), cover=0.03)
STEEL, WEB, LEVEL = 20 * area(0.02) + 28 * area(0.012), area(0.012) / 0.18, area(0.008) / 0.15
B0, H0 = 0.23, 0.63
OMEGA = (5 * B0 + 2 * H0) * area(0.01) / (0.08 * B0 * H0) * FYD / FCD
ALPHA = (1 - (8 * 0.15**2 + 2 * 0.2**2) / (6 * B0 * H0)) * (1 - 0.04 / B0) * (1 - 0.04 / H0)


class Checks:
    def __init__(self, tally):
        self.outcomes = tally.outcomes
        ledger = Ledger([Checked("W", "1")])
        enter(ledger, [(0, tally)])
        for check in ledger.checks():
            formulas = check.applied.demand, check.applied.capacity
            figures = [worked(formula, check.terms)[-1].value for formula in formulas]
            assert figures == approx([check.demand, check.capacity], rel=1e-5, abs=1e-6), check

    def of(self, rule):
        return [each for each in self.outcomes if each.rule is rule]

    def have(self, rule, *figures, rel=1e-4):
        """These are all the different pairs of demand and capacity that the rule has."""
        found = {(round(each.demand, 10), round(each.capacity, 10)) for each in self.of(rule)}
        assert np.ravel(sorted(found)) == approx(np.ravel(sorted(figures)), rel=rel, abs=1e-9), rule.name

    def lack(self, *absent):
        assert not [rule.name for rule in absent if self.of(rule)]


class Wall:
    """A cantilever, whose bars can be changed."""

    def __init__(self, site, storeys, load, mass=40, sizes=(0.3, 4.0), bars=BARS, **options):
        given = {"W": sf.concrete.Detailing(30e3, 500e3, bars.tolist(), cover=0.03, hoop=0.008, spacing=0.15)}
        model = cantilever(R(*sizes), storeys, mass, load)
        self.design = designed(model, site, {"torsion": None}, given=given, **options)
        walls = part(self.design, "Walls")
        self.context, self.job = walls._context, self.design._job
        self.legs, self.given = [each.leg for each in walls.legs], walls.legs[0].cages[0]
        _, _, self.V, _, self.M, _ = self.design.analysis.seismic.frame_forces(0, 0)

    def checks(self, cage=CAGE, storey=0):
        (self.checked,) = check_section(self.context, {self.legs[storey]: [cage]})
        return Checks(self.checked.tallies[0])


@pytest.fixture(scope="module")
def high():
    return Wall(sf.EC8(0.3, "B", q=4), storeys=3, load=1200, mass=220, ductility="DCH")


@pytest.fixture(scope="module")
def squat():
    return Wall(sf.NCSE02(0.2, C=1.3, mu=2), storeys=1, load=-200, mass=150, ductility="DCH")


@pytest.fixture(scope="module")
def medium():
    return Wall(sf.EC8(0.3, "B", q=3), storeys=1, load=3000, mass=150, ductility="DCM")


def test_the_meshes_of_a_wall_in_dch(high):
    found = high.checks()
    found.have(rules.LEAST_VERTICAL, (0.002, 2 * WEB / 0.3))
    found.have(rules.LEAST_HORIZONTAL, (0.25 * 2 * WEB / 0.3, 2 * LEVEL / 0.3))
    found.have(rules.HIGH_MESH, (0.002, 2 * LEVEL / 0.3))
    found.have(rules.SPACING, (0.18, 0.4))
    found.have(rules.HORIZONTAL_SPACING, (0.15, 0.4))
    found.have(rules.HIGH_SPACING, (0.15, 0.2), (0.18, 0.25))
    found.have(rules.HIGH_THINNEST, (0.008, 0.008), (0.008, 0.012))
    found.have(rules.HIGH_THICKEST, (0.008, 0.3 / 8), (0.012, 0.3 / 8))
    found.have(rules.THICKNESS, (0.15, 0.3))
    found.have(rules.MOST_VERTICAL, (10 * area(0.02) / (0.7 * 0.3), 0.04))
    found.have(rules.ACROSS_JOINTS, (0.0025, STEEL / 1.2))
    found.have(rules.COMPRESSION, (3600 / (1.2 * FCD), 0.35))
    found.lack(rules.NCSE_MESH, rules.DEEP_MESH, rules.LEAST_AS_SLAB, rules.TIE_SPACING, rules.COLUMN_BAR)


def test_the_room_for_its_bars_and_their_laps(high):
    found, lap = high.checks(), 1.5 * 0.005 * FYD / (2.25 * FCTD)
    found.have(rules.COVER, (0.025, 0.03))
    found.have(rules.CURTAINS, (0.045, 0.2))
    found.have(rules.LAP_GAP, (0.065, 0.15))
    found.have(rules.LAP_LENGTH, (lap, 3))
    found.have(rules.ACROSS_LAPS, (area(0.02), area(0.01) / 0.08 * lap))
    found.have(rules.LAP_HOOPS, (0.07, 0.3 / 4))
    found.have(rules.LAP_LEG, (0.07 * 0.02 / 50, area(0.01)))


def test_a_zone_of_heavy_bars_is_tied_like_a_column(high):
    heavy = Zone(VERTICAL, Bars(0.032, 0.2), -0.5, 0.5, 0, 3)
    found = high.checks(replace(CAGE, zones=(heavy, Zone(LINKS, Bars(0.016, 0.05), -0.5, 0.5, 0, 3))))
    found.have(rules.MOST_VERTICAL, (2 * area(0.032) / 0.2 / 0.3, 0.04))
    found.have(rules.TIE_SPACING, (0.15, 0.6 * 0.3))
    found.have(rules.TIE_SIZE, (0.008, 0.008))
    found.have(rules.LAP_GAP, (3 * 0.032, 0.2))


def test_its_boundary_elements(high):
    found = high.checks()
    depth = (3600 + FYD * 2 * WEB * 4) / (FCD * (0.22 + min(high.job.settings.hoops)))  # (5.21)
    needed = 30 * high.checked.hinging.curvature * YIELD * depth / 4 - 0.035
    spalled = depth * (1 - 0.0035 / (0.0035 + 0.1 * max(needed, ALPHA * OMEGA)))
    found.have(rules.CONFINEMENT, (needed, ALPHA * OMEGA))
    found.have(rules.BOUNDARY_LENGTH, (spalled, 0.6))
    found.have(rules.BOUNDARY_THICKNESS, (3 / 10 if spalled > 0.8 else 3 / 15, 0.3))
    found.have(rules.BOUNDARY_STEEL, (0.005, 10 * area(0.02) / (0.7 * 0.3)))
    found.have(rules.LEAST_HOOPS, (0.12, OMEGA))
    found.have(rules.HOOP_SPACING, (0.08, B0 / 3))
    found.have(rules.HELD_BARS, (0.2, 0.15))
    found.lack(rules.UNCONFINED)
    assert [each.where for each in found.of(rules.CONFINEMENT)] == ["Leg 1, end 1", "Leg 1, end 2"]

    bare = high.checks(replace(CAGE, ends=()))
    bare.have(rules.UNCONFINED, (needed + 0.035, 0.035))
    bare.have(rules.HELD_BARS, (4, 0.15))
    bare.lack(rules.CONFINEMENT, rules.LAP_HOOPS)


def test_the_storey_over_the_hinge_has_half_of_the_confinement_and_no_rules_of_a_hinge(high):
    found = high.checks(storey=1)
    assert {each.terms["share"] for each in found.of(rules.CONFINEMENT)} == {0.5}
    found.lack(rules.HINGE_STRUTS, rules.HINGE_SLIDING, rules.BOUNDARY_THICKNESS, rules.LAP_HOOPS)
    assert found.of(rules.BOUNDARY_STEEL)
    high.checks(replace(CAGE, ends=()), storey=2).lack(rules.BOUNDARY_STEEL, rules.UNCONFINED)


def test_the_curvature_that_a_hinge_needs_falls_with_its_overstrength(high):
    (bending,) = high.checks().of(rules.BENDING)
    section = sf.concrete.ConcreteSection(R(0.3, 4), [(y, z, area(d)) for y, z, d in BARS], 30e3)
    moments = np.linspace(high.M, 3 * high.M, 50)
    resisted = np.interp(1, 1 / section.capacity_factor(-3600, moments), moments)
    expected = high.job.curvature_ductility(4 * high.M / resisted)
    assert high.checked.hinging.curvature == approx(expected, rel=0.02)
    assert bending.demand == approx(hypot(high.M, 3600 * 0.02), rel=1e-4)  # e0 is 20 mm.


def test_the_bars_of_a_flange_deepen_the_compressed_zone_of_its_stem(high):
    stem = Strip.between(np.array([0.0, 0.0]), np.array([4.0, 0.0]), 0.3)
    flange = Strip.between(np.array([4.15, -2.0]), np.array([4.15, 2.0]), 0.3)
    plain = Cage(np.array(pairs(np.linspace(-1.9, 1.9, 20), 0.012)), Bars(0.012, 0.2), CAGE.horizontal, (), 0.03)
    zones = boundary.squeezes([stem, flange], [plain, plain], 1000, 8.0, high.job.settings)
    into_stem, into_flange = (next(zone for zone in zones if zone.towards[0] * way > 0.9) for way in (-1, 1))
    core, steel = 0.212 + min(high.job.settings.hoops), 80 * area(0.012)
    # In the stem's first 2.15 m, the eleven pairs of bars pass its even mesh by a quarter of a pair.
    depth = (1000 + FYD * (steel - 2 * 0.5 * area(0.012))) / (core * FCD)
    assert (into_stem.size, into_stem.depth) == approx((4.3, depth))
    assert into_stem.needed == approx(30 * 8 * YIELD * depth / 4.3 - 0.035)
    assert into_flange.depth < 0.3 and len(zones) == 4


@pytest.mark.parametrize(("spacing", "is_tied"), [(0.16, True), (0.17, False)])
def test_a_web_is_tied_from_2_per_cent(high, spacing, is_tied):
    assert bool(high.checks(replace(CAGE, web=Bars(0.025, spacing))).of(rules.TIE_SPACING)) == is_tied


def test_a_flange_is_confined_throughout_and_a_slanting_leg_as_far_as_it_is_compressed(high):
    (strip,), leg = high.legs[0].strips, high.legs[0]
    reach = 1 - 0.0035 / (0.0035 + 0.1 * 0.2)

    def length(cosine, depth, needed=0.1, below=0.0):
        towards = cosine * strip.along + sqrt(1 - cosine**2) * strip.across
        zone = boundary.Squeeze(towards, (strip.corners @ towards).max() + below, depth, 4.0, needed)
        return boundary.need_at(leg, 0, 1, [zone], provided=0.2).past_spalling

    assert (length(0, 0.2), length(0, 0.2, needed=0), length(0, 0.2, below=0.2)) == (4, 0, 0)
    assert length(0.6, 1.5, below=0.3) == approx((1.5 * reach - 0.3) / 0.6)
    assert length(1, 1.5, needed=0.35) == approx(1.5 * 10 / 11)


@pytest.mark.parametrize(("at", "is_braced"), [(3.45, True), (3.35, False)])
def test_a_flange_within_two_thicknesses_of_an_end_braces_it(at, is_braced):
    web = Strip.between(np.array([0.0, 0.0]), np.array([4.0, 0.0]), 0.3)
    flange = Strip.between(np.array([at, 0.15]), np.array([at, 2.0]), 0.3)._replace(butts=(True, False))
    assert boundary._is_braced(web, 1, [web, flange]) == is_braced
    assert [boundary._is_braced(flange, side, [web, flange]) for side in (0, 1)] == [True, False]


def sliding_at_hinge(N, M):
    steel = 2 * WEB * 4
    xi = (max(N, 0) + steel * FYD) / (0.8 * 1.2 * FCD + 2 * steel * FYD)
    friction = min(0.7 * ((steel * FYD + N) * xi + M / 3.2), 0.5 * 0.528 * FCD * xi * 1.2)
    return 0.25 * steel * FYD + friction


def test_the_shear_of_a_slender_wall_in_dch(high):
    found = high.checks()
    V = found.of(rules.SHEAR)[0].demand
    concrete, span = vrdc(3.2, 0.002, 3000) * 3.2 * 0.3, high.M / (V * 4)
    found.have(rules.HINGE_STRUTS, (V, 0.4 * 0.3 * 3.2 * 0.528 * FCD / 2))
    found.have(rules.SHEAR, (V, 2 * LEVEL * 3.2 * FYD))
    found.have(rules.SHORT_SPAN, (V, concrete + 0.75 * 2 * LEVEL * FYD * span * 4))
    found.have(rules.SHORT_SPAN_WEB, (V, 2 * WEB * FYD * 3.2 + 3600))
    found.have(rules.HINGE_SLIDING, (V, sliding_at_hinge(3600, high.M)))
    found.have(rules.SLIDING, (V, 0.2 * FCTD * 1.2 + 0.7 * (3600 + 2 * WEB * 4 * FYD)))
    found.lack(rules.SQUAT_WEB, rules.SLIDING_IN_TENSION, rules.INCLINED)
    assert not high.checked.left_open


def test_a_squat_wall_in_tension_on_a_strong_spanish_site(squat):
    found, inclined = squat.checks(replace(CAGE, inclined=Group(6, 0.02))), 6 * area(0.02) * FYD / sqrt(2)
    V = found.of(rules.SHEAR)[0].demand
    assert 1.5 * squat.V <= V * (1 + 1e-9) and V <= 2 * squat.V * (1 + 1e-9)
    found.have(rules.INCLINED, (V / 2, inclined))
    found.have(rules.HINGE_SLIDING, (V, sliding_at_hinge(-200, squat.M) + inclined))
    found.have(rules.SHORT_SPAN, (V, 0.75 * 2 * LEVEL * FYD * squat.M / V))
    found.have(rules.SHORT_SPAN_WEB, (V, 2 * WEB * FYD * 3.2))
    found.have(rules.SLIDING_IN_TENSION, (V + 0.7 * 200, 0.7 * STEEL * FYD))
    found.have(rules.ACROSS_JOINTS, ((1.3 * FCTD + 200 / 1.2) / (FYD + 1.5 * sqrt(FCTD * FYD)), STEEL / 1.2))
    found.have(rules.NCSE_MESH, (0.0025, 2 * LEVEL / 0.3))
    found.have(rules.NCSE_SPACING, (0.18, 0.15))
    found.have(rules.NCSE_THICKNESS, (0.15, 0.3))
    assert not squat.checked.left_open
    squat.checks().lack(rules.INCLINED)
    assert "inclined bars" in squat.checked.left_open[0][1]


def test_a_lightly_loaded_squat_wall_in_dcm(medium):
    found = medium.checks()
    found.have(rules.SQUAT_WEB, (1.5 * medium.V, 2 * WEB * FYD * 3.2 + 3000))
    found.have(rules.STRUTS, (1.5 * medium.V, 0.3 * 3.2 * 0.528 * FCD / 2))
    found.have(rules.COMPRESSION, (0.125, 0.4))
    found.have(rules.AXIAL, (1.35 * 3000, 1.2 * FCD + STEEL * 400e3), rel=0.01)
    found.lack(rules.CONFINEMENT, rules.SHORT_SPAN, rules.HIGH_MESH, rules.ACROSS_JOINTS, rules.HINGE_SLIDING)


def test_a_short_pier_is_checked_as_a_column():
    bars = np.array(pairs(np.linspace(-0.45, 0.45, 7), 0.016))
    pier = Wall(sf.EC8(0.3, "B", q=3), storeys=1, load=1500, mass=20, sizes=(0.3, 1.0), bars=bars, ductility="DCM")
    held = Boundary((0, 1), length=0.9, width=0.2, diameter=0.016, legs=7, rows=2, hoops=Bars(0.008, 0.1))
    found = pier.checks(Cage(bars, Bars(0.016, 0.15), Bars(0.008, 0.1), (held,), cover=0.03))
    ratio = 14 * area(0.016) / 0.3
    found.have(rules.LEAST_IN_COLUMN, (0.002, ratio))
    found.have(rules.LEAST_IN_DUCTILE_COLUMN, (0.01, ratio))
    found.have(rules.COLUMN_BAR, (0.008, 0.016))
    found.have(rules.COLUMN_COMPRESSION, (0.25, 0.65))
    found.have(rules.TIE_SPACING, (0.1, 0.6 * 0.3))
    found.have(rules.TIE_SIZE, (0.006, 0.008))
    found.have(rules.BOUNDARY_LENGTH, (1, 1))
    found.have(rules.HOOP_SPACING, (0.1, 0.224 / 2))
    found.lack(rules.LEAST_HORIZONTAL, rules.THICKNESS, rules.BOUNDARY_THICKNESS, rules.SHEAR_ACROSS)
    assert found.of(rules.HOOPS_ACROSS)[0].capacity == approx(7 * area(0.008) / 0.1 * 0.9 * 0.25 * FYD)
    assert found.of(rules.SHEAR)[0].demand == approx(3 * pier.V)  # The elastic shear is less than two hinges give.


def every_combination(wall, values):
    return np.tile(np.array(values, float), (len(wall.job.forces.names), *[1] * np.ndim(values)))


def test_the_shear_through_a_wall_that_has_no_patches(medium):
    (leg,), ends = medium.legs, every_combination(medium, [[-600, 80, 0, 0, 0, 0], [-480, -120, 0, 0, 0, 0]])
    demands = replace(medium.context.demands[leg], ends=Acting(ends, 0 * ends))
    tally = Tally(medium.job.forces.names)
    patches.check_web_across(tally, medium.job, leg, demands, CAGE)
    Checks(tally).have(rules.SHEAR_ACROSS, (120 / 4, vrdc(0.25, STEEL / 2 / (0.25 * 4), 480 / 1.2) * 0.25))


def test_the_shear_across_a_column_is_elastic_and_limited_by_its_struts(medium):
    (leg,), ends = medium.legs, every_combination(medium, [[0, 20, 0, 0, 0, 0], [0, -30, 0, 0, 0, 0]])
    demands = replace(medium.context.demands[leg], ends=Acting(ends, np.abs(2 * ends)))
    tally, held = Tally(medium.job.forces.names), END._replace(legs=30, hoops=Bars(0.016, 0.05))
    patches.check_column_across(tally, medium.job, leg, demands, 0, [replace(CAGE, ends=(held,))])
    Checks(tally).have(rules.HOOPS_ACROSS, (30 + 3 * 60, 4 * 0.9 * 0.25 * 0.528 * FCD / 2))


def test_a_wall_on_two_columns(medium):
    (leg,), ends = medium.legs, every_combination(medium, [[-900, 0, 0, 0, 260, 0], [0] * 6])
    standing = replace(leg.standing, stands_on=spans.ON_COLUMNS, bearings=[(-1.9, -1.5), (0.6, 1.2)])
    tie = Tie(moment=every_combination(medium, 500), lever_arm=2.0, bottom=0.2, top=0.8, is_sagging=True)
    demands = replace(medium.context.demands[leg], ends=Acting(ends, 0 * ends), ties=[tie])
    whole, short = Zone(HORIZONTAL, Bars(0.016, 0.1), -2, 2, 0.3, 1.5), Zone(HORIZONTAL, Bars(0.02, 0.1), -1, 2, 0, 1)
    tally = Tally(medium.job.forces.names)
    spans.check_spans(tally, medium.job, replace(leg, standing=standing), demands, replace(CAGE, zones=(whole, short)))
    found = Checks(tally)
    found.have(rules.TIE, (250, 2 * (0.1 * LEVEL + 0.5 * area(0.016) / 0.1) * FYD))
    found.have(rules.BEARING, ((450 + 260 / 2.6) / (0.4 * 0.3), 0.85 * 0.88 * FCD))
    found.have(rules.SUPPORT, (0.8, 1))


def test_a_wall_that_is_pressed_or_spans_has_the_least_steel_of_a_slab_or_of_a_deep_beam(medium):
    (leg,), tally = medium.legs, Tally(medium.job.forces.names)
    spanning = replace(leg, standing=replace(leg.standing, stands_on=spans.ON_COLUMNS, bearings=[(-2, -1.7), (1.7, 2)]))
    demands = replace(medium.context.demands[leg], patches=SimpleNamespace(is_pressed=True))
    detailing.check_strip(tally, spanning, 0, demands, CAGE, "")
    found, d = Checks(tally), 0.3 - leg.grade.cover - 0.015
    found.have(rules.LEAST_AS_SLAB, (2 * 0.26 * FCTM / 500e3 * d / 0.3, 2 * WEB / 0.3))
    found.have(rules.DEEP_MESH, (0.002, 2 * LEVEL / 0.3))
    found.have(rules.DEEP_SPACING, (0.18, 0.3))


def test_two_hinges_limit_the_shear_of_a_short_pier_and_it_bows_along_its_length():
    bars = np.array(pairs([-0.3, 0.3], 0.012))
    pier = Wall(sf.EC8(0.4, "B", q=3), storeys=1, load=3000, mass=28, sizes=(0.3, 0.7), bars=bars, ductility="DCM")
    found = pier.checks(pier.given)
    section = sf.concrete.ConcreteSection(R(0.3, 0.7), [(y, z, area(d)) for y, z, d in bars], 30e3)
    moments = np.linspace(100, 600, 100)
    resisted = np.interp(1, 1 / section.capacity_factor(-3000, moments), moments)
    assert 1.5 * pier.V < 2 * 1.1 * resisted / 3 < 3 * pier.V
    assert found.of(rules.SHEAR)[0].demand == approx(2 * 1.1 * resisted / 3, rel=0.01)
    length = 3 * 2 * (1 + 0.1 / 1.1)  # (5.16), of a cantilever with k = 0.1 at its foot
    omega, n, slenderness = 4 * area(0.012) * FYD / 4200, 4050 / 4200, length * sqrt(12) / 0.7
    creep, Kr = 1 + (0.5 - slenderness / 150) * 2.14, (1 + omega - n) / (1 + omega - 0.4)
    bow = Kr * creep * YIELD / (0.45 * 0.65) * length**2 / 10
    assert np.abs(pier.checked.bent.forces[0, :2]) == approx([4050, 4050 * (bow + 3 / 200)], rel=1e-5)


def patch(wall, axial, sliding=0.0, moment=(0, 0), shear=(0, 0), pressure=0.0, zones=()):
    """The middle 1.08 m of the web, up to 1 m from its foot. Pairs are for the level and the upright direction."""
    axial, sliding = every_combination(wall, [axial]), every_combination(wall, [sliding])
    forces = Patches(
        cells=np.zeros((1, 2), int),
        low=np.array([[-0.54, 0.0]]),
        high=np.array([[0.54, 1.0]]),
        axial=Acting(axial, 0 * axial),
        correlation=0 * sliding,
        sliding=Acting(sliding, 0 * sliding),
        moment=every_combination(wall, [moment]),
        shear=every_combination(wall, [shear]),
        pressure=every_combination(wall, [pressure]),
        is_pressed=True,
        mid_height_moment=0 * sliding[:, 0],
    )
    tally = Tally(wall.job.forces.names)
    patches.check_patches(tally, patches.Plate(wall.job, wall.legs[0], forces), replace(CAGE, zones=zones))
    return Checks(tally)


UPRIGHT_D = 0.15 + 0.11 - 0.006


def test_a_patch_in_shear_and_tension_by_annex_f(medium):
    found = patch(medium, axial=(40, -900), sliding=300)
    found.have(rules.PATCH_BARS[0], ((40 + 300**2 / 900) / 2, LEVEL * FYD))
    found.have(rules.PATCH_BARS[1], (0, WEB * FYD))
    steel_use = (40 + 300**2 / 900) / (2 * LEVEL * FYD)
    found.have(rules.PATCH_STRUTS, ((900 + 300**2 / 900) / 0.3, (0.85 - steel_use * (0.85 - 0.528)) * FCD))
    assert found.of(rules.PATCH_STRUTS)[0].where == "2.0 m along, 0.5 m up"
    patch(medium, axial=(-300, -900)).have(rules.PATCH_STRUTS, (900 / 0.3, FCD))


def test_a_zone_counts_only_for_the_patches_that_it_covers(medium):
    covering = Zone(HORIZONTAL, Bars(0.016, 0.15), -0.54, 0.54, 0, 1)
    patch(medium, (100, 0), zones=(covering,)).have(rules.PATCH_BARS[0], (50, area(0.016) / 0.15 * FYD))
    for short in (covering._replace(end=0.5), covering._replace(bottom=0.05)):
        patch(medium, (100, 0), zones=(short,)).have(rules.PATCH_BARS[0], (50, LEVEL * FYD))


def test_a_patch_that_is_bent_out_of_its_plane(medium):
    found, d = patch(medium, axial=(0, -200), moment=(0, 80)), UPRIGHT_D
    about_bars = 80 + 200 * (d - 0.15)
    block = FCD * (d - sqrt(d**2 - 2 * about_bars / FCD))
    found.have(rules.PATCH_BARS[1], (block - 200, WEB * FYD))
    x = d * 0.0035 / (0.0035 + YIELD)
    found.have(rules.PATCH_BLOCK, (about_bars, 0.8 * x * FCD * (d - 0.4 * x) + WEB * FYD * (2 * d - 0.3)))


def test_the_shear_through_a_patch_with_and_without_links(medium):
    d, forces = UPRIGHT_D, {"shear": (30, 160), "pressure": 50}
    V, concrete = hypot(30, 160) + 50 * (0.5 - d), vrdc(d, WEB / d) * d
    patch(medium, (0, -300), **forces).have(rules.SHEAR_ACROSS, (V, concrete + 0.15 * 1000 * d))
    patch(medium, (0, 150), **forces).have(rules.SHEAR_ACROSS, (V + 0.15 * 500 * d, concrete))
    linked = patch(medium, (0, 0), zones=(Zone(LINKS, Bars(0.008, 0.15), -1, 1, 0, 2),), **forces)
    linked.have(rules.LINKS_ACROSS, (V, area(0.008) / 0.15**2 * 0.9 * d * FYD))
    linked.have(rules.LINKS_APART, (0.15, 0.75 * d))
    linked.have(rules.ROOM_FOR_LINKS, (0.2, 0.3))
    assert linked.of(rules.SHEAR_ACROSS)[0].demand == approx(30)
    crushed = patch(medium, (0, 0), zones=(Zone(LINKS, Bars(0.016, 0.05), -1, 1, 0, 2),), **forces)
    crushed.have(rules.LINKS_ACROSS, (V, 0.9 * d * 0.528 * FCD / 2))


# A coupling beam of 0.3 m by 0.9 m, with 3 Ø20 at its top and 2 Ø16 at its bottom, so that d is 0.83 m.
TOP, BOTTOM = np.array([(y, 0.4, 0.02) for y in (-0.1, 0, 0.1)]), np.array([(y, -0.38, 0.016) for y in (-0.1, 0.1)])
LINTEL = BeamCage(np.vstack([TOP, BOTTOM]), TOP, BOTTOM, Bars(0.008, 0.2), Bars(0.01, 0.09), cover=0.03)


def lintel(wall, span, cage=LINTEL, swing=400.0, tilt=0.0):
    """Under 20 kN of shear, 10 kN·m and 30 kN of tension from its loads, and the shear ``swing`` of an earthquake."""
    signed = every_combination(wall, [[30, 0, 20, 0, 10, 0]] * 2)
    peak = every_combination(wall, [[0, 0, swing, 0, swing * span / 2, 0]] * 2) * wall.job.forces.seismic[:, None, None]
    beam = Lintel(
        None,
        wall.job.settings,
        0.3,
        0.9,
        span,
        pier_length=1.0,
        is_ductile=True,
        ends=Acting(signed, peak),
        tilt=tilt + 0 * peak,
    )
    return Checks(check_coupling_beam(wall.job, beam, cage))


def test_a_short_coupling_beam_with_no_diagonals(high):
    found, z, bottom = lintel(high, 1.0), min(0.2 * (1 + 1.5 * 0.9), 0.5), 2 * area(0.016)
    hinges = 2 * 1.2 * (3 * area(0.02) + area(0.008) / 0.2 * 0.9) * FYD * 0.76
    found.have(rules.BEAM_BENDING, (210 + 30 * z / 2, bottom * FYD * z))
    found.have(rules.LINKS, (20 + hinges, 2 * area(0.01) / 0.09 * 0.9 * 0.83 * FYD))
    found.have(rules.BEAM_STRUTS, (20 + hinges, 0.3 * 0.9 * 0.83 * 0.528 * FCD / 2))
    found.have(rules.NO_DIAGONALS, (420, FCTD * 0.3 * 0.83))
    found.have(rules.BEAM_STEEL, (0.26 * FCTM / 500e3 * 0.3 * 0.83, bottom))
    found.have(rules.HINGE_STEEL, (0.5 * FCTM / 500e3 * 0.3 * 0.83, bottom))
    found.have(rules.BEAM_BLOCK, (3 * area(0.02) / 0.27, 0.02))
    found.have(rules.BEAM_MESH, (0.002, 2 * area(0.008) / 0.2 / 0.3))
    found.have(rules.BEAM_COVER, (0.025, 0.03))
    found.have(rules.BEAM_GAP, (0.045, 0.1))
    found.have(rules.LEAST_LINKS, (0.002, 2 * area(0.01) / 0.09 / 0.3))
    found.have(rules.LINK_SPACING, (0.09, 0.75 * 0.83))
    found.have(rules.HINGE_LINKS, (0.09, 6 * 0.016))
    lintel(high, 0.6, swing=100).have(rules.LINKS, (20 + 4 * 100, 2 * area(0.01) / 0.09 * 0.6 * FYD))


def test_a_long_coupling_beam_in_dcm(medium):
    found, links = lintel(medium, 3.0, swing=150), 2 * area(0.01) / 0.09
    hinges = 2 * (3 * area(0.02) + area(0.008) / 0.2 * 0.9) * FYD * 0.76 / 3
    found.have(rules.BEAM_BENDING, (235 + 15 * 0.76, 2 * area(0.016) * FYD * 0.76))
    found.have(rules.LINKS, (20 + hinges, links * 0.9 * 0.83 * FYD))
    found.have(rules.LEAST_LINKS, (0.08 * sqrt(30) / 500, links / 0.3))
    found.have(rules.HINGE_LINKS, (0.09, 8 * 0.016))
    found.lack(rules.NO_DIAGONALS, rules.BEAM_MESH)
    lintel(medium, 1.0).lack(rules.NO_DIAGONALS)


def test_diagonal_bars_take_the_whole_earthquake(high):
    found = lintel(high, 1.0, replace(LINTEL, diagonals=Diagonals(Group(4, 0.025), 0.6, 0.15, Bars(0.008, 0.1))))
    found.have(rules.DIAGONALS, (420, 2 * 4 * area(0.025) * FYD * sin(0.6)))
    found.have(rules.ROOM_FOR_DIAGONALS, (7 * 0.025, 0.3 - 0.08))
    assert (found.of(rules.LINKS)[0].demand, found.of(rules.BEAM_BENDING)[0].demand) == approx((20, 10 + 15 * 0.47))
    found.lack(rules.NO_DIAGONALS, rules.HINGE_STEEL, rules.HINGE_LINKS)


def test_a_tally_fails_just_past_the_capacity_and_without_one():
    tally = Tally(["G"])
    for demand, capacity in ((2, 2), (2.001, 2), (0, 0), (1e-3, 0), (np.nan, 1)):
        tally.add(rules.AXIAL, demand, capacity)
    assert [each.failed for each in tally.outcomes] == [False, True, False, True, True]


def test_a_section_resists_about_its_own_centroid_wherever_it_stands(medium):
    (leg,) = medium.legs
    moved = replace(leg, webs=[web._replace(centre=web.centre + np.array([7, -3])) for web in leg.webs])
    here, there = (Outline([each]).resistances([CAGE]).moment(0, True, -2000, 1.0, 0.0) for each in (leg, moved))
    section = sf.concrete.ConcreteSection(R(0.3, 4), [(y, z, area(d)) for y, z, d in BARS], 30e3)
    assert there == approx(here) and section.capacity_factor(-2000, here) == approx(1, abs=0.01)


def test_the_least_steel_of_a_heavily_loaded_column_in_a_wall(medium):
    (leg,), ends = medium.legs, every_combination(medium, [[-15e3, 0, 0, 0, 0, 0], [-100, 0, 0, 0, 0, 0]])
    demands = replace(medium.context.demands[leg], ends=Acting(ends, 0 * ends))
    (_, least), _ = detailing.least_in_column(leg, leg.webs[0]._replace(length=1.0), demands)
    assert least == approx(0.1 * 15e3 / FYD / 1.2)


def test_the_legs_of_a_channel_are_checked_one_by_one_and_as_a_section():
    design = designed(cantilever(sf.Section.channel(1.5, 3.2, 0.3), 2, mass=60), sf.EC8(0.25, "B", q=3))
    checked = part(design, "Walls").legs[0]
    found = Checks(checked.tallies[0])
    assert [each.where for each in found.of(rules.SHEAR)] == ["Leg 1", "Leg 2", "Leg 3"]
    lengths = sorted(each.capacity / (0.3 * 0.8 * 0.528 * FCD / 2) for each in found.of(rules.STRUTS))
    assert lengths == approx([1.35, 1.35, 3.2])
    assert not found.of(rules.SHEAR_ACROSS) and not checked.left_open


def test_the_rules_of_ductility_take_the_partial_factors_of_the_earthquake():
    wall = Wall(sf.EC8(0.3, "B", q=4), storeys=3, load=1200, mass=220, ductility="DCH", seismic_factors=(1.2, 1.0))
    diagonals = replace(LINTEL, diagonals=Diagonals(Group(4, 0.025), 0.6, 0.15, Bars(0.008, 0.1)))
    found, hinged = wall.checks(), lintel(wall, 1.0)
    expected = {"fyd": 500e3, "fcd": 25e3, "fctd": 0.7 * FCTM / 1.2, "εsy_d": 0.0025}
    for each in (*found.outcomes, *hinged.outcomes, *lintel(wall, 1.0, diagonals).outcomes):
        for symbol in expected.keys() & each.terms.keys() if each.rule.clause.standard == "EN 1998-1" else ():
            assert each.terms[symbol] == approx(expected[symbol]), each.rule.name
    depth = (3600 + 500e3 * 2 * WEB * 4) / (25e3 * (0.22 + min(wall.job.settings.hoops)))
    assert found.of(rules.CONFINEMENT)[0].terms["xu"] == approx(depth)
    assert hinged.of(rules.LINKS)[0].demand == approx(20 + 2.4 * (3 * area(0.02) + 4.5 * area(0.008)) * 500e3 * 0.76)
