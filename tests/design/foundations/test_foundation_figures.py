"""The soil, the beams and the piles by hand, under forces that are given and not analysed. Units are kN, m and kPa."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
import shapely
from pytest import approx

import sismofem as sf
from sismofem.codes.verdict.ledger import Checked, Ledger
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.plates import Bars
from sismofem.design.foundations.check import beams, caps, footings, rules, seats, slab, soil
from sismofem.design.foundations.check.inequality import Inequality, enter, failing
from sismofem.design.foundations.demands.caps import CapForces, PileForces
from sismofem.design.foundations.demands.punching import through_the_cone
from sismofem.design.foundations.demands.resultants import Loaded
from sismofem.design.foundations.demands.scheme import BeamForces, Sliding
from sismofem.design.foundations.demands.sections import PadForces
from sismofem.design.foundations.loads import Envelope, Range
from sismofem.design.foundations.solids import BOTTOM, TOP, Extra, Group, PileCage, Raft
from sismofem.foundations import Ground, Piling
from tests.design.foundations.models import SPANISH, Given, columns, frame, rectangle
from tests.design.foundations.test_checks import as_a_raft
from tests.design.small import FCD, FYD, WEIGHTLESS, Changed, R, cantilever, designed, part

FCTD = 0.7 * 300 * 30 ** (2 / 3) / 1.5
PILING = Piling(0.6, 100, 2000)


def area(diameter):
    return pi / 4 * diameter**2


class Checks:
    def __init__(self, site, inequalities):
        ledger = Ledger([Checked("F", "")])
        enter(ledger, site, {0: inequalities})
        self.checks = list(ledger.checks())
        for check in self.checks:
            for formula, figure in zip(check.applied[-2:], (check.demand, check.capacity), strict=True):
                assert not formula or worked(formula, check.terms)[-1].value == approx(figure, rel=1e-5), check

    def of(self, rule, where=""):
        return [check for check in self.checks if check.applied is rule and check.where.startswith(where)]

    def have(self, rule, demand, capacity, where="", rel=1e-4):
        (check,) = self.of(rule, where)
        assert (check.demand, check.capacity) == approx((demand * rule.scale, capacity * rule.scale), rel=rel), check


def always(site, value):
    """In every combination."""
    return np.multiply.outer(value, np.ones(len(site.situations.names)))


@pytest.fixture(scope="module")
def footed():
    return part(designed(columns((0, 500), (5, 500)), foundations=Ground(250)), "Foundations")


@pytest.fixture(scope="module")
def spanish():
    return part(designed(columns((0, 500)), SPANISH, foundations=Ground(250)), "Foundations")


@pytest.fixture(scope="module")
def piled():
    site = sf.EC8(0.1, "B", q=1.5)
    design = designed(columns((0, 3700), side=0.6), site, foundations=Ground(piles=PILING), ductility="DCM")
    return part(design, "Foundations")


def under(site, shape, N, M1=0.0, M2=0.0, weights=(100.0, 100.0)):
    loads = soil.OnBase.of(np.moveaxis(always(site, [[N, M1, M2]]), 1, 2), np.array(weights))
    return Checks(site, soil.under_shape(site, loads, shape))


def test_a_rectangle_under_two_moments_and_water(footed, spanish):
    found = under(footed.site, rectangle(3, 2), 900, 300, -100)
    found.have(rules.BEARING, 1000 / (2.4 * 1.8), 250)
    assert not found.of(rules.FLOTATION) and not found.of(rules.OVERTURNING)
    under(footed.site, rectangle(3, 2), 900, 0, -400).have(rules.ECCENTRICITY, 0.2, 1 / 3)
    under(footed.site, rectangle(3, 2), 900, weights=(100, 30)).have(rules.FLOTATION, 70, 900)
    under(footed.site, rectangle(3, 2), -20, weights=(100, 30)).have(rules.FLOTATION, 90, 90)
    under(footed.site, rectangle(3, 2), 900, 5000).have(rules.BEARING, 1000 / 0.06, 250)
    assert not under(footed.site, rectangle(3, 2), -200).of(rules.BEARING)
    found = under(spanish.site, rectangle(3, 2), 900, 300, -100)
    found.have(rules.OVERTURNING, 1.8 * 300, 900 * 1.5, "Axis 1")
    found.have(rules.OVERTURNING, 1.8 * 100, 900 * 1.0, "Axis 2")


@pytest.mark.parametrize(("sign", "arms"), [(1, (2, 4)), (-1, (1, 2))])
def test_a_triangle_overturns_about_the_edge_that_the_moment_presses(spanish, sign, arms):
    triangle = shapely.Polygon([(-1, -2), (2, -2), (-1, 4)])
    found = under(spanish.site, triangle, 900, 50 * sign, 80 * sign)
    found.have(rules.OVERTURNING, 1.8 * 50, 900 * arms[0], "Axis 1")
    found.have(rules.OVERTURNING, 1.8 * 80, 900 * arms[1], "Axis 2")
    under(spanish.site, triangle, 900).have(rules.BEARING, 1000 / 9, 250, rel=0.01)


def test_sliding_counts_the_passive_pressure_under_the_same_factor(footed):
    site = footed.site
    found = Checks(site, soil.sliding(site, Sliding(*always(site, [150, 800, 60]))))
    found.have(rules.SLIDING, 150, (0.4 * 800 + 60) / 1.5)
    found.have(rules.SEISMIC_SLIDING, 150, (0.4 * 800 + 60) / 1.25)


def test_a_beam_with_heavy_bars_and_links(footed):
    site, sizes = footed.site, {"width": 0.4, "depth": 0.5, "bars": Group(4, 0.025), "links": Bars(0.012, 0.04)}
    beam = replace(footed.scheme.beams[0], **sizes)
    found = Checks(site, beams.check_beam(site, beam, BeamForces(*always(site, [80, 200, 300]))))
    d, force = 0.5 - 0.05 - 0.012 - 0.0125, 4 * area(0.025) * FYD
    found.have(rules.TIE, 80, 2 * force)
    found.have(rules.BEAM_BENDING, 200 / (d - force / (2 * 0.4 * FCD)) + 40, force)
    found.have(rules.BEAM_SHEAR, 300, 0.4 * 0.9 * d * 0.528 * FCD / 2)
    found.have(rules.BEAM_BAR, 0.012, 0.025)
    found.have(rules.BEAM_GAP, 0.025, (0.4 - 0.124 - 0.1) / 3)
    found.have(rules.COVER, 0.04, 0.05)


def test_meshes_that_differ_are_judged_by_the_worst_layer_for_each_rule(footed):
    site, bottom = footed.site, (Bars(0.032, 0.1), Bars(0.016, 0.07))
    pad = replace(footed.scheme.solids[0], depth=0.5, bottom=bottom, top=(Bars(0.02, 0.1), Bars(0.012, 0.3)))
    found, d = Checks(site, slab.meshes(pad)), pad.d
    found.have(rules.GAP, 0.032, 0.068)
    found.have(rules.SPACING, 0.3, 0.4)
    found.have(rules.BAR_SIZE, 0.012, 0.012)
    found.have(rules.COVER, 0.042, 0.05)
    assert found.of(rules.LEAST_STEEL)[0].capacity == approx(1e4 * area(0.012) / 0.3)

    forces = always(site, [700, 90, 200])
    found = Checks(site, [*slab.bending(site, pad, 0, *forces[:2]), slab.shear(site, pad, 0, forces[2])])
    heavy, light = area(0.032) / 0.1, area(0.02) / 0.1
    found.have(rules.STEEL, 700 / ((d - heavy * FYD / (2 * FCD)) * FYD), heavy, "Bottom 1")
    found.have(rules.STEEL, 90 / (0.9 * d * FYD), light, "Top 1")
    found.have(rules.SHEAR, 200, 120 * (1 + sqrt(0.2 / d)) * (3000 * light / d) ** (1 / 3) * d, "Axis 1")


def test_straight_bars_that_yield_are_anchored_beyond_the_first_crack(footed):
    site, bars = footed.site, Bars(0.012, 0.06)
    pad = replace(footed.scheme.solids[0], depth=0.6, bottom=(bars, bars), bend=0.0)

    def anchored(overhang):
        return Checks(site, [slab.anchorage_at_edge(site, pad, bars, always(site, 9e3), overhang, 0.4)])

    alpha = 1 - 0.15 * (0.024 - 0.012) / 0.012
    anchored(1.0).have(rules.ANCHORAGE, alpha * 0.003 * FYD / (2.25 * FCTD), 0.3 - 0.05)
    assert not anchored(0.29).checks


def test_added_bars_of_a_raft_count_past_their_anchorage_or_up_to_its_edge(footed):
    pad, mesh = footed.scheme.solids[0], (Bars(0.016, 0.2),) * 2
    kept = {name: getattr(pad, name) for name in ("feet", "axes", "level", "grade", "cover")}
    added = [Extra(face, 0, Bars(0.02, 0.2), np.array([[-5.0, -1.0], [3.0, 1.0]])) for face in (BOTTOM, TOP)]
    raft = Raft(shape=rectangle(10, 6), depth=0.6, bottom=mesh, top=mesh, extras=tuple(added), **kept)
    length = 0.005 * FYD / (2.25 * FCTD)
    for face, end in ((BOTTOM, 2.4 - length), (TOP, 2.4 - length / 0.7)):
        points = np.array([(-4.99, 0.99), (end - 0.01, 0), (end + 0.01, 0), (0, 1.01)])
        extra = footings.steel_at(raft, face, 0, points) - area(0.016) / 0.2
        assert extra == approx(np.array([1, 1, 0, 0]) * area(0.02) / 0.2)
    assert footings.steel_at(raft, TOP, 1, points) == approx(area(0.016) / 0.2)


def test_piles_that_pull_in_a_ductile_building(piled):
    site, cage = piled.site, PileCage(Group(8, 0.02), Group(6, 0.016), Bars(0.02, 0.05), Bars(0.008, 0.25))
    cap = replace(piled.scheme.solids[0], length=12.0, cage=cage)
    forces = PileForces(*always(site, [[-150, 40], [300, 800]]), *always(site, [60, 90]))
    found, core = Checks(site, caps.check_piles(site, cap, PILING, forces)), 0.6 - 2 * 0.085 + 0.04
    assert found.of(rules.PILE_UPLIFT)[0].demand == 150 and found.of(rules.PILE_BEARING)[0].demand == 800
    found.have(rules.PILE_AXIAL, 150, 8 * area(0.02) * FYD, rel=0.01)
    found.have(rules.PILE_TENSION, 150, 6 * area(0.016) * FYD)
    found.have(rules.PILE_BAR, 0.016, 0.016)
    found.have(rules.PILE_SHEAR, 90, 0.57 * 0.6 * 0.57 * 0.528 * FCD / (1.5 + 1 / 1.5))
    found.have(rules.PILE_CONFINEMENT, 0.08, 4 * area(0.02) / 0.05 / core * FYD / FCD)
    found.have(rules.PILE_PITCH, 0.05, 8 * 0.02)
    ring = [(0.215 * np.sin(turn), 0.215 * np.cos(turn), area(0.02)) for turn in np.arange(8) * pi / 4]
    moments = np.linspace(50, 400, 200)
    factors = sf.concrete.ConcreteSection(sf.Section.circle(0.57), ring, 30e3).capacity_factor(150, moments)
    found.have(rules.PILE_BENDING, 60, np.interp(1, 1 / factors, moments), rel=0.015)
    assert not found.of(rules.NCSE_PILE_STEEL) and not found.of(rules.NCSE_PILE_PITCH)


@pytest.mark.parametrize(("share", "is_cracked"), [(0.99, False), (1.01, True)])
def test_a_cap_needs_links_for_its_shear_only_past_that_of_its_concrete(piled, share, is_cracked):
    site, cap = piled.site, replace(piled.scheme.solids[0], depth=1.0)
    shear = share * 35 * (1 + sqrt(0.2 / 0.85)) ** 1.5 * sqrt(30) * 0.85 * 2.9
    forces = CapForces(None, always(site, [10, shear]), always(site, 20))
    assert caps.upright_force(site, cap, forces) == approx(shear / (0.9 * 0.85 * 2.9) if is_cracked else 20)


def test_an_inequality_fails_just_past_its_capacity_and_only_where_it_applies():
    at, past, idle = (Inequality(rules.STEEL, *each) for each in ((2, 2), (2.001, 2), (3, 2, False)))
    assert failing([at, past, idle]) == [past]


def test_the_bearing_and_the_starters_of_an_oblong_column_near_an_edge():
    model = sf.Model()
    model.fix(model.add_node(0, 0, 0))
    model.add_frame(0, model.add_node(0, 0, 3), R(0.4, 0.8), WEIGHTLESS, z_axis=(1, 0, 0))
    model.add_node_load("G", 1, fz=-1000, fx=20, fy=10)
    model.add_mass(1, 1e-3, "ux uy")
    model.add_storey("1", 0, 3)
    design = designed(model, foundations=Ground(250))
    given = Given(design, {"shape": rectangle(6, 0.8), "depth": 0.7, "axes": np.eye(2)})
    given.has("Pressure on the top of a foundation", 1350, 0.32 * FCD * (1 + 0.4 / 0.8))
    given.has("Overhang of a rigid footing", 2.6, 1.4)
    given = Given(design, {"shape": rectangle(4, 3), "depth": 0.7, "axes": np.eye(2)})
    face = given.worst("Punching: crushing at the face")
    along_x, along_y = 0.7 * 81 / (0.8**2 / 2 + 0.32), 0.45 * 40.5 / (0.4**2 / 2 + 0.32)
    assert face.demand == approx((1350 * (1 - 0.32 / 12) / 2.4 + along_x + along_y) / face.terms["d"] / 1e3, rel=0.02)
    assert [each.rule for each in given.ledger.checks()].count("Punching of a footing") == 1
    assert not [each.reason for each in given.ledger.findings() if each.reason]


def test_a_raft_is_left_open_only_if_it_overturns():
    for push, is_open in ((20, False), (900, True)):
        design = designed(columns((0, 300), side=0.5, fx=push), foundations=Ground(200, modulus=500))
        ledger = as_a_raft(design, shape=rectangle(4, 1.5), depth=0.7).ledger
        assert any("without pulling" in (each.reason or "") for each in ledger.findings()) == is_open


def test_a_strip_with_a_longer_toe_that_is_pushed_between_its_props():
    model = cantilever(sf.Section.channel(8, 8, 0.3), 1, mass=1e-3, load=7000)
    own = part(designed(model, foundations=Ground(250)), "Foundations")
    site, (strip,), (walls, forces) = own.site, own.scheme.solids, own.forces.of_strip(0)
    mesh, ones = (Bars(0.012, 0.1), Bars(0.016, 0.2)), np.ones(forces.thrust.shape)
    strip = replace(
        strip, overhang=0.5, toes=np.resize([0.1, -0.3], len(strip.toes)), depth=0.5, bottom=mesh, top=mesh, bend=0.0
    )
    forces = forces._replace(thrust=40 * ones, span=6 * ones[:, :1], width=1.5 * ones[:, :1], pressure=300 * ones)
    walls = walls._replace(stations=walls.stations._replace(thickness=np.resize([0.2, 0.3], len(ones))))
    found = Checks(site, footings.check_strip(own.forces.loaded[0], strip, walls, forces))
    found.have(rules.STRIP_IN_PLAN, 40 * 6**2 / 8, 2 * area(0.016) / 0.2 * 0.5 * FYD * 1.0)
    found.have(rules.STRIP_SHEAR_IN_PLAN, 40 * 3, 2 * area(0.012) / 0.1 * 1.0 * FYD)
    pull = 300 * 0.25 * (0.8 + 0.15 * 0.3 - 0.125) / (0.9 * strip.d)  # (9.13)
    (anchorage,), (shear,) = found.of(rules.ANCHORAGE), found.of(rules.SHEAR, "Axis 1")
    assert (anchorage.terms["Fs"], anchorage.terms["Ø"]) == approx((pull, 0.012))
    assert shear.terms["ρ"] == approx(area(0.012) / 0.1 / strip.d)
    for thrust, count in ((0.0, 0), (0.5, 1)):
        checks = footings.check_strip(own.forces.loaded[0], strip, walls, forces._replace(thrust=thrust * ones))
        assert len(Checks(site, checks).of(rules.STRIP_IN_PLAN)) == count


def test_the_soil_under_a_raft_that_is_in_the_model():
    building = frame(1, (0, 6), (0, 6), mesh=4)
    building.raft(0.5, 3e4, [(-1, -1), (7, 7)])
    design = designed(building, SPANISH, {"torsion": None}, foundations=Ground(250))
    checks = list(part(design, "Soil under rafts").ledger.checks())
    (bearing,) = (each for each in checks if each.applied is rules.BEARING)
    load = design.analysis.combinations[bearing.combination].signed(lambda states: states.reactions[..., 2].sum(axis=1))
    assert bearing.terms["N"] == approx(load) and bearing.demand == approx(load / 64, rel=0.05)
    sliding = max((each for each in checks if each.applied is rules.SPANISH_SLIDING), key=lambda each: each.demand)
    assert sliding.demand == approx(design.analysis.base_shear["x"] * sqrt(1.09), rel=0.02)
    assert sliding.capacity == approx(0.4 * sliding.terms["N"] / 1.1)


def in_earthquake(value, otherwise):
    return lambda seismic=False: np.where(seismic, value, otherwise)


def test_piles_on_a_spanish_site_and_with_the_least_pull(piled):
    cage = PileCage(Group(8, 0.02), Group(6, 0.016), Bars(0.01, 0.1), Bars(0.008, 0.25))
    grade = Changed(piled.scheme.solids[0].grade, fyd=in_earthquake(500e3, FYD), fcd=in_earthquake(23e3, FCD))
    cap = replace(piled.scheme.solids[0], length=12.0, cage=cage, grade=grade)
    site = Changed(piled.site, job=Changed(piled.site.job, ncse_acceleration=0.1))

    def checked(least, most=300):
        forces = PileForces(*always(site, [[least], [most]]), *always(site, [60, 90]))
        return Checks(site, caps.check_piles(site, cap, PILING, forces))

    found = checked(-0.5)
    found.have(rules.NCSE_PILE_STEEL, 0.004 * pi * 0.09, 8 * area(0.02))
    assert found.of(rules.PILE_UPLIFT)[0].demand == found.of(rules.PILE_TENSION)[0].demand == 0.5
    (confinement,) = found.of(rules.PILE_CONFINEMENT)
    assert (confinement.terms["fyd"], confinement.terms["fcd"]) == (500e3, 23e3)
    assert not checked(5).of(rules.PILE_UPLIFT) and not checked(5).of(rules.PILE_TENSION)
    assert not checked(-5000, -5000).of(rules.PILE_BENDING)  # Its axial force fails it.


def test_an_oblong_cap_has_more_room_between_its_bands_one_way(piled):
    cap, site = piled.scheme.solids[0], piled.site
    piles = 1.8 * (np.moveaxis(np.indices((3, 2)), 0, -1) - [1, 0.5])
    bands = {(BOTTOM, axis): Group(8, 0.02) for axis in range(2)}
    cap = replace(cap, piles=piles, shape=rectangle(4.7, 2.9), bands=bands, depth=1.0)
    forces = CapForces(always(site, np.ones((2, 2))), always(site, [0, 0]), always(site, 0))
    loads = PileForces(*always(site, [[0] * 6, [600] * 6]), *always(site, [0, 0]))
    found = Checks(site, caps.check_cap(Loaded(site, cap), cap, loads, forces))
    assert found.of(rules.BETWEEN_BANDS, "Bottom 1")[0].demand == approx(1e4 * 2 * area(0.02) * 2 / 1.4)
    assert found.of(rules.BETWEEN_BANDS, "Bottom 2")[0].demand == approx(1e4 * 2 * area(0.02) * 3 / 2.45)
    assert found.of(rules.FACE)[0].terms["VEd"] == approx(1.35 * 3700) and not found.of(rules.PUNCHING)
    sheared = forces._replace(shear=always(site, [9000, 0]))
    assert caps.upright_force(site, cap, sheared) == approx(9000 / (0.9 * 0.85 * 2.9))
    assert caps.upright_force(site, cap, sheared._replace(shear=sheared.shear[::-1])) == approx(
        9000 / (0.9 * 0.85 * 4.7)
    )
    assert caps.free_width(replace(cap, shape=rectangle(4.7, 2)), 0) == approx(0.3 * 2)


def test_an_oblong_common_footing(footed):
    site, (first, second) = footed.site, footed.scheme.solids
    middle, mesh = (first.centre[0] + second.centre[0]) / 2, (Bars(0.025, 0.1), Bars(0.02, 0.1))
    shape = shapely.box(middle - 4, -2, middle + 4.5, 2.6)
    pad = replace(first, feet=first.feet + second.feet, shape=shape, depth=0.6, bottom=mesh, top=mesh)
    loaded = Loaded(site, pad)

    def checked(shortfall):
        forces = Changed(PadForces(loaded), shortfall=always(site, shortfall))
        return Checks(site, footings.check_pad(loaded, pad, forces))

    found = checked(0)
    found.have(rules.OVERHANG, 2.4, 1.2)
    found.have(rules.RIGID, 8.5, 20)
    pressure = PadForces(loaded).pressure[site.situations.ultimate].max()
    pulls = [pressure * 0.3 * (arm - 0.15) / (0.9 * pad.d) for arm in (1.8 + 0.09, 2.4 + 0.06)]  # (9.13)
    checks = footings.check_pad(loaded, pad, PadForces(loaded))
    at_first_crack = [
        each.terms["Fs"][0, site.situations.ultimate].max() for each in checks if each.rule is rules.ANCHORAGE
    ]
    assert at_first_crack == approx(pulls)
    face = found.of(rules.FACE)[0]
    assert checked(10).of(rules.FACE)[0].terms["VEd"] == approx(face.terms["VEd"] + 10 * 0.16)
    assert found.of(rules.PUNCHING)[0].terms["ρ"] == approx(sqrt(mesh[0].area * mesh[1].area) / pad.d)
    alone = Loaded(site, first)
    assert not Checks(site, footings.check_pad(alone, first, PadForces(alone))).of(rules.RIGID)


def test_a_cone_is_pushed_out_by_the_net_load_and_pulled_out_by_no_more_than_its_own():
    net = Range(least=np.array([50, -80, -80, -20]), most=np.array([70, -60, 10, -20]))
    load = Envelope(signed=np.array([100, 100, -30, -50]), peak=np.zeros(4))
    assert through_the_cone(net, load).tolist() == [70, 0, 30, 20]


def test_a_raft_counts_the_bars_within_three_depths_of_a_column():
    points = np.array([(5, 2), (6.49, 2), (5, 0.71), (6.51, 2), (5, 0.69)])
    perimeter = Changed(None, inside=shapely.box(4, 1.2, 6, 2.8), sides=np.array([0.6, 0.2]))
    steel = 1e-3 * np.array([[1, 2, 6, 50, 50], [3, 4, 5, 50, 50]])
    assert footings._steel_ratio(0.4, perimeter, points, steel) == approx(sqrt(3 * 4) * 1e-3 / 0.4)
    assert footings._steel_ratio(0.4, perimeter, points[3:], steel[:, 1:3]) == approx(sqrt(6 * 5) * 1e-3 / 0.4)


def test_a_raft_names_the_worst_of_its_cells_in_plan(footed):
    site, pad, mesh = footed.site, footed.scheme.solids[0], (Bars(0.016, 0.2),) * 2
    kept = {name: getattr(pad, name) for name in ("feet", "axes", "level", "grade", "cover")}
    raft = Raft(shape=shapely.box(-6, -2, 2, 4), depth=0.6, bottom=mesh, top=mesh, **kept)
    forces = Changed(
        None,
        cells=Changed(None, points=np.array([(0, 0), (1, 2)])),
        moments=always(site, np.tile([5, 9], (2, 2, 1))),
        shears=lambda _: always(site, [[0, 0], [0, 0]]),
        net_shears=lambda found: always(site, np.zeros(len(found))),
    )
    found = Checks(site, footings.check_raft(Loaded(site, raft), raft, forces))
    x = -1 + site.job.anatomy.origin[0]
    assert found.of(rules.STEEL, "Top 2")[0].where == f"Top 2; At {x:.1f}, 3.0"


def test_the_least_steel_the_starters_and_bent_bars_of_a_footing(footed):
    site, bars = footed.site, Bars(0.012, 0.2)
    pad = replace(footed.scheme.solids[0], depth=0.6, bottom=(bars, bars), bend=0.3)
    assert slab.least_steel(pad) == approx(0.26 * 0.3 * 30 ** (2 / 3) / 500 * (0.6 - 0.068))
    assert seats.starter_length(pad.grade, 0.02) == approx(0.7 * 0.005 * FYD / (2.25 * FCTD))
    found = Checks(site, [slab.anchorage_at_edge(site, pad, bars, always(site, 9e3), 1.0, 0.4)])
    found.have(rules.ANCHORAGE, 0.7 * 0.825 * 0.003 * FYD / (2.25 * FCTD), 0.3 - 0.05 + 0.3)
