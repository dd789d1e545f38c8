"""Each check's demand and capacity under given forces, on members that differ about each axis and at each end."""

from math import hypot, inf, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from shapely import box

import sismofem as sf
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.assessment.cases import Case
from sismofem.design.concrete.assessment.check import member_rules, readings, usage
from sismofem.design.concrete.assessment.check.capacities import Capacities
from sismofem.design.concrete.assessment.check.connections import Connections
from sismofem.design.concrete.assessment.check.member_ends import Bounds, EndForces, MemberChecks
from sismofem.design.concrete.assessment.check.punching import _sections, flat_heads
from sismofem.design.concrete.assessment.check.statics import MemberEnd, Statics
from sismofem.design.concrete.assessment.limit_states import limit_state
from sismofem.solvers.nonlinear.members.layout import FAILED, STATES
from tests.design.concrete.assessment.test_figures import PRIMARY, STEEL, UNEVEN, area, graded, terms_of, usage_of
from tests.design.old_frames import CONCRETE, cage, cantilever

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.SismofemWarning")
R, Detailing = sf.Section.rectangle, sf.concrete.Detailing
ABOUT_Y, ABOUT_Z, N, VY, VZ, MY, MZ, THRUST_Y, THRUST_Z = range(9)
FOOT, HEAD = 0, 1


def capacities_of(real, confidence=1.0, detailed=None):
    structure = real.model.freeze()
    return Capacities(structure, confidence, np.full(len(structure.members), True), detailed)


def bars_for(section, **changes):
    return cage(*np.ptp(section.outline, axis=0), **changes)


def frames_between(points, *lines, fixed=(0,)):
    """Each line is two places among the ``points``, a width and a depth."""
    model = sf.Model()
    model.add_nodes(points)
    for node in fixed:
        model.fix(node)
    for i, j, b, h in lines:
        model.add_frame(i, j, R(b, h), sf.Material(28e6))
    return model


def step(members=1, width=7, **at):
    """One step of readings. Each keyword is (member, end, {reading: value})."""
    values = np.zeros((1, members, 2, width))
    for member, end, given in at.values():
        values[0, member, end, list(given)] = list(given.values())
    return values


def figures_of(capacities, *steps):
    ends = EndForces(np.concatenate(steps))
    return MemberChecks(capacities, Bounds.of(capacities), [ends]).figures(ends)


def governing(entries, member=0, end=FOOT):
    """The one formula that is entered there, once its working is seen to give its figures."""
    (found,) = (entry for entry in entries if entry.when[member, end])
    terms = {symbol: float(values[member, end]) for symbol, values in found.terms.items()}
    assert worked(found.rule.capacity, terms)[-1].value == approx(found.capacity[member, end])
    assert worked(found.rule.demand, terms)[-1].value == approx(found.demand[member, end])
    assert found.rule.strength
    return found.rule.capacity, terms


@pytest.fixture(scope="module")
def oblong():
    """0.3 m by 0.5 m, 2.5 m long, with more bars on one face."""
    return capacities_of(cantilever(UNEVEN, b=0.3, h=0.5))


@pytest.fixture(scope="module")
def wall():
    bars = Detailing.wall(0.2, 2, web=(0.012, 0.2), **STEEL | {"hoop": 0.016, "spacing": 0.05})
    return capacities_of(cantilever(bars, 3.0, b=0.2, h=2.0))


# Capacities


def test_a_column_is_crushed_past_its_concrete_and_its_bars(oblong):
    steel = 4 * area(0.02) + 2 * area(0.016) + 2 * area(0.012)
    load = (0.15 - steel) * 24e3 + steel * 480e3
    assert oblong.is_crushed(np.array([[[0.999 * load, 1.001 * load]]])).tolist() == [[[False, True]]]


def test_the_table_of_first_yield_runs_from_a_fifth_in_tension_to_nine_tenths_in_compression(oblong):
    def moment(nu):
        return oblong.at_yield(np.full((1, 1, 2), nu * 0.15 * 24e3)).moment[0, 0, 0, 0, 0]

    assert moment(0.9) == approx(moment(1.5)) != approx(moment(0.88))
    heavy = capacities_of(cantilever(cage(top=(6, 0.032))))
    pulled = [heavy.at_yield(np.full((1, 1, 2), nu * 3840.0)).moment[0, 0, 0, 0, 0] for nu in (-0.3, -0.2, -0.18)]
    assert pulled[0] == approx(pulled[1]) and pulled[1] < 0.999 * pulled[2]


def beam_with(**changes):
    model = frames_between([(0, 0, 3), (5, 0, 3)], (0, 1, 0.3, 0.5), fixed=(0, 1))
    return capacities_of(sf.concrete.as_built(model, cage(0.3, 0.5, **changes)))


@pytest.mark.parametrize(("hoop", "spacing"), [(0.0, 0.1), (0.008, 0.2), (0.012, 0.08), (0.016, 0.04)])
def test_the_static_shear_of_a_beam_from_no_stirrups_to_too_many(hoop, spacing):
    beam = beam_with(hoop=hoop, spacing=spacing)
    d = 0.5 - 0.038 - hoop
    z = 2 * d - 0.5
    stirrups = 2 * area(hoop) / spacing * z * 420e3 / 1.15
    strut = 0.3 * z * 0.6 * (1 - 24 / 250) * 16e3
    expected = {
        0.0: 120 * (1 + sqrt(0.2 / d)) * (2400 * 3 * area(0.016) / (0.3 * d)) ** (1 / 3) * 0.3 * d,
        0.008: 2.5 * stirrups,
        0.012: sqrt(max(stirrups * (strut - stirrups), 0)),  # where the two are equal
        0.016: strut / 2,
    }
    assert beam.static_shear[0, 0, 0] == approx(expected[hoop])
    assert readings.ELASTIC_BEAM in beam.readings


def test_a_beam_loses_its_static_strength_when_it_yields():
    beam = beam_with()
    bent = step(end=(0, 0, {VZ: 100, MY: 50}))
    *_, in_shear = figures_of(beam, bent)
    formula, terms = governing(member_rules.in_shear(beam, in_shear.worst_step(None), from_infill=False))
    assert "VRd" in formula and in_shear.ratio[0, 0, 0] == approx(100 / beam.static_shear[0, 0, 0, 0])
    assert terms["μ"] == 0
    first, span = beam.at_yield(np.zeros((1, 1, 2))), np.full((1, 2, 2, 2), 2.0)
    before, after = (beam.shear_strengths(first, span, np.array(mu), span / 0.5).static for mu in (0.99, 1.01))
    assert (before > 0).all() and not after.any()


def test_a_column_is_squat_only_if_both_its_ends_are():
    column = capacities_of(cantilever(cage(hoop=0.016, spacing=0.05), 0.6))
    spans = np.array([0.6, 1.0]).reshape(1, 2, 1, 1) * np.array([1.0, 0.5])[:, None] * np.ones(2)
    assert column.column_slenderness(spans)[0, :, :, 0] == approx(np.array([[2.5, 1.25]] * 2))
    *_, in_shear = figures_of(column, step(foot=(0, FOOT, {N: -400, VZ: 300, MY: 150})))
    formula, terms = governing(member_rules.in_shear(column, in_shear.worst_step(None), from_infill=False))
    web = 0.4 * 0.346
    strut = 4 / 7 * (1 + 1.35 * 0.4 / web / 16) * (1 + 45 * 6 * area(0.016) / web) * 4 * 0.4 * 0.292
    cycling = 1 - 0.02 * terms["μ"]
    assert "sin(2 * δ)" in formula and (terms["LV"], terms["fcd"]) == approx((0.5, 16))
    assert in_shear.ratio[0, 0, FOOT] == approx(300 / (1e3 * cycling * strut * 5 / 7.25 / 1.15))


def test_a_wall_crushes_its_web_and_has_its_own_rotation_at_yield(wall):
    at_yield, _, in_shear = figures_of(wall, step(foot=(0, FOOT, {N: -400, VZ: 200, MY: 500})))
    formula, _ = governing(member_rules.in_shear(wall, in_shear.worst_step(None), from_infill=False))
    axial = 1 + 1.8 * 0.4 / (0.2 * wall.terms.d[0, 0, 0, 0] * 16)
    strength = 850 * axial * 1.4375 * (1 - 0.2 * 1.25) * 4 * 0.2 * 1.6 / 1.15
    assert "1.8 * ν" in formula and in_shear.ratio[0, 0, FOOT] == approx(200 / strength)
    assert "0.0013" in governing(member_rules.at_yield(wall, at_yield.worst_step(None)))[0]


def test_a_lap_of_uneven_bars_by_hand():
    lapped = capacities_of(cantilever(UNEVEN.replace(lap=0.3, open_hoops=True), b=0.3, h=0.5))
    _, at_ultimate, _ = figures_of(lapped, step(foot=(0, FOOT, {ABOUT_Y: -0.01, N: -360, VZ: 50, MY: 100})))
    formula, terms = governing(member_rules.at_ultimate(lapped, at_ultimate.worst_step(None), "NC"))
    balance = 2 * area(0.016) / (4 * area(0.02) + 2 * area(0.012))
    plastic = terms["κ_pl"] * 0.0145 * 0.25**0.1 * (2 * balance) ** 0.3 * 24**0.2 * 4**0.35
    assert "θum_pl" in formula and at_ultimate.ratio[0, 0, FOOT] == approx(0.01 / (terms["θy"] + plastic))


# Sections


def test_a_circle_and_a_flanged_section_cite_their_reading_and_count_their_whole_area():
    tee, bars = sf.Section.tee(1.2, 0.8, 0.2), [(y, z, 0.016) for y in (-0.05, 0.05) for z in (-0.4, 0.15)]
    flanged = graded(tee, UNEVEN.replace(bars=bars), True, False, PRIMARY)
    round_ = graded(sf.Section.circle(0.5), Detailing.circle(0.5, bars=(8, 0.02), **STEEL), True, False, PRIMARY)
    assert readings.SHAPED in flanged.readings and readings.SHAPED in round_.readings
    assert flanged.terms.ratio == approx(4 * area(0.016) / tee.A)
    assert flanged.terms.width[:, 0] == approx([1.2 * tee.Asz / 0.8, 1.2 * tee.Asy / 1.2])
    assert flanged.terms.d[1] == approx([0.6, 0.6]) and flanged.terms.z[1] == approx(0.4 * 1.2)


def test_the_core_of_a_thin_section_is_at_least_a_fifth_of_it():
    thin = Detailing.rectangle(0.1, 0.5, top=(2, 0.01), **STEEL).replace(cover=0.045, spacing=0.02, legs=(21, 2))
    along = (1 - 0.01 / 0.02) * (1 - 0.01 / 0.402)
    in_plan = 1 - (2 * 0.02**2 + 2 * 0.402**2 / 20) / (6 * 0.02 * 0.402)
    clamping = along * 2 * area(0.008) / 0.02 / 0.1 * 480 / 24
    assert terms_of(thin, R(0.1, 0.5)).confinement[0, 0] == approx(clamping * in_plan)


def test_bars_on_one_side_and_the_least_mechanical_ratio():
    bars = [(y, z, diameter) for y, diameter in ((-0.1, 0.025), (0.11, 0.005)) for z in (-0.2, 0.2)]
    terms = terms_of(UNEVEN.replace(bars=bars))
    assert terms.d[1] == approx([0.25, 0.26])  # A positive Mz stretches the side of -y.
    omega = 2 * area(0.025) * 20 / (0.5 * terms.d[1])
    assert 2 * area(0.005) * 20 / (0.5 * 0.25) < 0.01
    assert terms.steel[1] == approx([0.01 / omega[0], omega[1] / 0.01])


@pytest.mark.parametrize(("length", "is_wall"), [(0.41, 1), (0.39, 0)])
def test_a_wall_bends_as_one_where_it_is_over_twice_as_deep_as_thick(length, is_wall):
    assert terms_of(cage(0.2, length), R(0.2, length), wall=True).wall[0, 0] == is_wall


def test_a_boundary_element_decides_whether_a_wall_is_detailed():
    loose = STEEL | {"spacing": 0.3}
    for spacing, detailed in ((0.12, 1), (0.14, 0)):
        bars = Detailing.wall(0.2, 2, web=(0.01, 0.2), ends=(2, 0.016, 0.1), **loose)
        bars = bars.replace(boundary=(0.3, 0.008, spacing, 2))
        assert terms_of(bars, R(0.2, 2), wall=True).detailed == approx(detailed)


# The ends of members


@pytest.mark.parametrize("downwards", [False, True])
def test_a_chord_rotation_counts_in_the_sense_of_the_moment_that_goes_with_it(downwards):
    column = capacities_of(cantilever(UNEVEN, b=0.3, h=0.5, downwards=downwards))
    near, far = (HEAD, FOOT) if downwards else (FOOT, HEAD)
    turned = step(a=(0, near, {ABOUT_Y: 0.03, VZ: 40, MY: -60}), b=(0, far, {ABOUT_Y: 0.02, VZ: 40, MY: 90}))
    each = figures_of(column, turned)[0].demands["each"][0, 0]
    assert (each[near, 0], each[far, 0]) == (approx([0, 0.03]), approx([0.02, 0]))


def test_the_working_leads_with_the_axis_and_the_sense_that_use_most(oblong):
    first = step(foot=(0, FOOT, {ABOUT_Y: 0.004, ABOUT_Z: -0.03, VY: 30, VZ: 50, MY: -70, MZ: 40}))
    at_yield, _, in_shear = (each.worst_step(None) for each in figures_of(oblong, first))
    _, terms = governing(member_rules.at_yield(oblong, at_yield))
    assert (terms["E_1"], terms["h"], terms["LV"]) == approx((0.03, 0.3, 40 / 30))
    assert terms["R_2"] == approx(at_yield.terms["capacity"][0, FOOT, 0, 1])
    assert in_shear.demands["each"][0, FOOT] == approx(np.array([[0, 50], [30, 0]]))
    assert "VN" in governing(member_rules.in_shear(oblong, in_shear, from_infill=False))[0]
    assert governing(member_rules.at_yield(oblong, at_yield), end=HEAD)[1]["E_1"] == approx(1e-6, rel=1e-3)


def test_the_main_axis_is_the_one_with_the_larger_ratio_not_the_larger_demand(oblong):
    sheared = step(foot=(0, FOOT, {VY: 50, VZ: 55, MY: 70, MZ: 40}))
    in_shear = figures_of(oblong, sheared)[2].worst_step(None)
    _, terms = governing(member_rules.in_shear(oblong, in_shear, from_infill=False))
    assert (terms["E_1"], terms["E_2"]) == (50, 55)


def test_the_shear_span_of_a_stub_is_at_least_half_of_it(wall):
    at_yield, *_ = figures_of(wall, step(foot=(0, FOOT, {VZ: 5000, MY: 500})))
    assert at_yield.terms["span"][0, 0, FOOT, 0, 0] == approx(1.5)


def test_the_longest_shear_spans_of_a_column_that_a_beam_holds_one_way_and_of_a_wall():
    points = [(0, 0, 0), (0, 0, 3), (0, 0, 7), (5, 0, 3), (5, 0, 7), (0, 4, 7)]
    lines = (0, 1, 0.4, 0.4), (1, 2, 0.4, 0.4), (1, 3, 0.3, 0.4), (2, 4, 0.3, 0.4), (2, 5, 0.3, 0.4)
    frame = capacities_of(sf.concrete.as_built(frames_between(points, *lines, fixed=(0, 3, 4, 5)), bars_for))
    longest = Bounds.of(frame).longest_span[:, FOOT, :, 0]
    assert longest[:, 0] == approx([3 - 0.2, 4 - 0.4, 5, 5, 4]) and longest[2:, 1] == approx([5, 5, 4])
    assert longest[:2, 1] == approx(7 - 0.2)

    model = frames_between([(0, 0, z) for z in (0, 3, 6, 9)], *((n, n + 1, 0.2, 2) for n in range(3)))
    for n in (1, 2, 3):
        model.add_mass(n, 10)
        model.add_storey(str(n), 3 * n - 3, 3 * n)
    tall = capacities_of(sf.concrete.as_built(model, Detailing.wall(0.2, 2, web=(0.012, 0.2), **STEEL)))
    assert Bounds.of(tall).longest_span[:, :, 0] == approx(9)


# Infills


@pytest.fixture(scope="module")
def infilled():
    """A column 3 m high and deeper along X. Its head has struts down to 4 and 6 m on +X, 3 m on -X and 5 m on +Y."""
    points = [(0, 0, 0), (0, 0, 3), (4, 0, 0), (6, 0, 0), (-3, 0, 0), (0, 5, 0)]
    model = frames_between(points, (0, 1, 0.3, 0.5), fixed=(0, 2, 3, 4, 5))
    for foot, strength in ((2, 100), (2, 50), (3, 90), (4, 200), (5, 2000)):
        model.add_link(1, foot, sf.MasonryStrut(5e5, strength))
    return capacities_of(sf.concrete.as_built(model, UNEVEN), confidence=1.2)


def test_the_length_of_contact_and_the_strength_of_the_panels_on_each_side(infilled):
    bounds = Bounds.of(infilled)
    assert bounds.contact[0, :, :, 0] == approx(np.array([[3, 3], [0.15 * 18 / 3, 0.15 * 34 / 5]]))
    two_panels = 100 * 4 / 5 + 90 * 6 / hypot(6, 3)  # The 50 kN is a second strut of the first.
    assert two_panels > 200 / sqrt(2)
    assert bounds.most_thrust[0] == approx(np.array([[0, 0], [two_panels, 2000 * 5 / hypot(5, 3)]]))


def test_the_shear_from_an_infill_is_the_least_of_its_thrust_its_strength_and_two_hinges(infilled):
    thrusts = {THRUST_Z: -70, THRUST_Y: 30}, {THRUST_Z: 500, THRUST_Y: 1500}
    *_, beside = figures_of(infilled, *(step(width=9, head=(0, HEAD, each)) for each in thrusts))
    moments = infilled.at_yield(np.zeros((1, 1, 2))).moment[0, 0, HEAD]
    hinging = 2 * 1.1 * 1.2 * moments[1].mean() / 1.02
    assert beside.demands["each"][:, 0, HEAD, :, 0] == approx(np.array([[70, 30], [160.498, hinging]]), rel=1e-5)
    assert beside.terms["span"][0, 0, HEAD, :, 0] == approx([0.45, 0.51])

    light = figures_of(infilled, step(width=9, head=(0, HEAD, {THRUST_Z: 20})))[3].worst_step(None)
    entries = list(member_rules.in_shear(infilled, light, from_infill=True))
    assert governing(entries, end=HEAD)[1]["E_1"] == 20 and not any(entry.when[0, FOOT] for entry in entries)


def test_uneven_bars_hinge_with_the_mean_of_their_two_moments():
    model = frames_between([(0, 0, 0), (0, 0, 3), (4, 0, 0)], (0, 1, 0.3, 0.5), fixed=(0, 2))
    model.add_link(1, 2, sf.MasonryStrut(5e5, 5000))
    column = capacities_of(sf.concrete.as_built(model, UNEVEN))
    *_, beside = figures_of(column, step(width=9, head=(0, HEAD, {THRUST_Z: 4000})))
    strong, weak = column.at_yield(np.zeros((1, 1, 2))).moment[0, 0, HEAD, 0]
    assert beside.demands["each"][0, 0, HEAD, 0] == approx(1.1 * (strong + weak) / 0.9375) and strong > 2 * weak


# Joints

BELOW, ABOVE, EAST, WEST, NORTH = range(5)


def junction(cages=bars_for, column=(0.3, 0.5)):
    """Its upper column is drawn downwards, and its west beam towards it. It is exterior along Y."""
    points = [(0, 0, 0), (0, 0, 3), (0, 0, 6), (4, 0, 3), (-4, 0, 3), (0, 4, 3)]
    lines = (0, 1, *column), (2, 1, *column), (1, 3, 0.25, 0.5), (4, 1, 0.35, 0.4), (1, 5, 0.22, 0.45)
    return sf.concrete.as_built(frames_between(points, *lines, fixed=(0, 2, 3, 4, 5)), cages)


@pytest.fixture(scope="module")
def joints():
    return Connections(capacities_of(junction(lambda section: bars_for(section, spacing=0.3, smooth=True))), 0).joints


def on_junction(east=0.0, west=0.0, north=0.0, load=0.0, along_x=0.0, along_y=0.0):
    """Hogging moments of the beams, and the forces in the column above."""
    forces = np.zeros((1, 5, 2, 5))
    forces[0, [EAST, WEST, NORTH], [0, 1, 0], 3] = east, west, north
    forces[0, ABOVE, FOOT] = -load, along_y, along_x, 77, 88
    return forces


def test_the_beams_of_a_joint_add_in_a_sway_and_cancel_under_gravity(joints):
    swaying = joints.figures(on_junction(east=-90, west=120, north=60, load=450, along_x=40, along_y=25))
    assert [name[-1] for name in joints.names] == ["X", "Y"] and joints.interior.tolist() == [True, False]
    assert joints.columns == [(BELOW, HEAD)] * 2 and joints.hooked.tolist() == [False, True]
    assert swaying.demands["shear"][0] == approx([90 / 0.408 + 120 / 0.308 - 40, 60 / 0.358 - 25])
    assert swaying.terms["compression"][0] == approx(3000)
    assert joints.figures(on_junction(east=90, west=120)).demands["T"][0] == approx([120 / 0.308 - 90 / 0.408, 0])

    fctd, pt = 300 * 24 ** (2 / 3) / 1.5, 200 * sqrt(24) / 1.5
    cracking = [sqrt(fctd * (fctd + 3000)) * 0.35 * 0.408, sqrt(pt * (pt + 3000)) * 0.37 * 0.3]
    tie_along_y = sqrt(fctd * (fctd + 3000)) * 0.37 * 0.208
    assert swaying.ratio[0] == approx(swaying.demands["shear"][0] / [cracking[0], min(cracking[1], tie_along_y)])
    assert joints.working(swaying.worst_step(None))["pt"] == approx(pt / 1000)
    assert all(rule.strength for rule in joints.rules())


def test_a_joint_crushes_under_a_heavy_column_and_has_a_trace_of_strength_in_tension(joints):
    eta = 0.6 * (1 - 24 / 250)
    strut = eta * 16e3 * sqrt(1 - 8000 / 16e3 / eta) * np.array([0.35 * 0.408, 0.8 * 0.37 * 0.208])
    assert joints.figures(on_junction(load=1200)).terms["capacity"][0] == approx(strut)
    assert joints.figures(on_junction(load=-900)).terms["capacity"][0] == approx(0.001)


@pytest.mark.parametrize("x", [4, -4])
def test_a_corner_joint_is_exterior_both_ways(x):
    points = [(0, 0, 0), (0, 0, 3), (x, 0, 3), (0, x, 3)]
    model = frames_between(points, (0, 1, 0.4, 0.4), (1, 2, 0.3, 0.5), (1, 3, 0.3, 0.5), fixed=(0, 2, 3))
    corner = Connections(capacities_of(sf.concrete.as_built(model, bars_for)), 0).joints
    assert corner.interior.tolist() == [False, False]


def test_a_wall_has_no_joints_and_nor_has_an_elastic_column():
    def of_wall(section):
        return Detailing.wall(0.2, 2, web=(0.012, 0.2), **STEEL) if section.A > 0.3 else bars_for(section)

    assert not Connections(capacities_of(junction(of_wall, column=(0.2, 2))), 0).names
    assert not Connections(capacities_of(junction({(1, 2, 3, 4): bars_for})), 0).names


def test_what_the_forces_at_an_end_do_to_its_joint():
    """A member in tension pulls its joint, and a hogging beam turns it towards itself."""
    statics = Statics(junction().model.freeze())
    ends = MemberEnd(EAST, 0), MemberEnd(WEST, 1), MemberEnd(BELOW, HEAD), MemberEnd(ABOVE, FOOT)
    pulls = [statics.on_joint(end).force[:, 0] for end in ends]
    assert np.array(pulls) == approx(np.array([(1, 0, 0), (-1, 0, 0), (0, 0, -1), (0, 0, 1)]))
    assert [statics.on_joint(end).moment[1, 3] for end in ends[:2]] == approx([1, -1])


# Punching


def slabs(storeys=(3, 3), **slab):
    building = sf.Building([0, 4, 8], [0, 4, 8], storeys, CONCRETE, mesh=2)
    building.slab("meshed", 0.25, **slab)
    building.columns(R(0.3, 0.5))
    return building


@pytest.fixture(scope="module")
def two_floors():
    building = slabs()
    building.beams(R(0.3, 0.5), "A1-B1", storeys=1)
    capacities = capacities_of(sf.concrete.as_built(building, bars_for))
    return capacities, Connections(capacities, 0.008)


def test_a_slab_takes_what_the_column_below_has_more_than_the_one_above(two_floors):
    capacities, connections = two_floors
    structure, punching = capacities.structure, connections.punching
    names = [structure.describe_member(n) for n in range(len(structure.members))]
    below, above = names.index("B2, storey 1"), names.index("B2, storey 2")
    forces = np.zeros((1, len(names), 2, 5))
    forces[0, below, HEAD] = -900, 0, 0, 50, 0
    forces[0, above, FOOT] = -500, 0, 0, -30, 20
    found, place = punching.figures(forces).worst_step(None), punching.names.index("slab over B2, storey 1")
    d = 0.25 - 0.03 - 0.016
    assert found.demands["V"][place] == approx(400)
    # (6.43): the eccentricity along each side is over the perimeter's size along the other.
    assert found.demands["shear"][place] == approx(400 + 1.8 * hypot(80 / (0.3 + 4 * d), 20 / (0.5 + 4 * d)), rel=2e-3)
    strength = 120 * (1 + sqrt(0.2 / d)) * (0.8 * 24) ** (1 / 3) * (1.6 + 4 * pi * d) * d
    assert found.terms["capacity"][place] == approx(strength, rel=2e-3)

    (rule,) = (rule for rule, where in punching.rules().items() if where.all())
    terms = {name: float(np.broadcast_to(v, found.ratio.shape)[place]) for name, v in punching.working(found).items()}
    assert worked(rule.capacity, terms)[-1].value == approx(found.terms["capacity"][place])
    assert worked(rule.demand, terms)[-1].value == approx(found.demands["shear"][place]) and rule.strength


def test_a_column_under_a_beam_has_a_joint_and_no_punching(two_floors):
    capacities, connections = two_floors
    assert len(flat_heads(capacities.structure.anatomy)) == len(connections.punching.names) == 16
    assert "slab over A1, storey 1" not in connections.names and "slab over A1, storey 2" in connections.names
    assert connections.checks == ("shear in the joint",) * 2 + ("punching",) * 16


def test_a_corner_column_loads_its_perimeter_off_centre_and_has_at_least_the_beta_of_the_reduced_one():
    flush = [(-0.25, -0.15), (8.25, 8.15)]
    capacities = capacities_of(sf.concrete.as_built(slabs((3,), outline=flush), bars_for))
    punching = Connections(capacities, 0.008).punching
    place, reach = punching.names.index("slab over C3, storey 1"), 2 * 0.204
    arc = pi / 2 * reach
    u1 = 0.5 + 0.3 + arc
    along_x = (0.3 * (0.25 + reach) + arc * (0.25 + 2 * reach / pi)) / u1
    along_y = (0.5 * (0.15 + reach) + arc * (0.15 + 2 * reach / pi)) / u1
    forces = np.zeros((3, 9, 2, 5))
    forces[:, punching.columns[place].member, HEAD] = [
        (-100, 0, 0, 0, 0),
        (-100, 0, 0, 100 * along_x, 100 * along_y),  # Its outer faces are stretched.
        (-100, 0, 0, -100 * along_x, -100 * along_y),
    ]
    found = punching.figures(forces)
    moments = np.abs([found.demands["M_1"][:, place], found.demands["M_2"][:, place]]).T
    assert moments[0] == approx([100 * along_x, 100 * along_y], rel=5e-3)
    assert moments[1] == approx(0, abs=0.2) and moments[2] == approx(2 * moments[0], rel=5e-3)
    assert found.demands["shear"][1, place] == approx(100 * u1 / (0.25 + 0.15 + arc), rel=5e-3)


def test_only_the_ribs_round_a_solid_head_resist():
    real = sf.concrete.as_built(slabs((3,), ribs=sf.Ribs(0.12, 0.8, 0.05)), bars_for)
    capacities = capacities_of(real)
    punching = Connections(capacities, 0.008).punching
    terms = punching.working(punching.figures(np.zeros((1, 9, 2, 5))).worst_step(None))
    (slab,) = capacities.structure.anatomy.slabs.each
    solid = slab.zones[[build.ribs for build in slab.builds].index(None)]
    head = max(solid.geoms, key=lambda part: part.area)
    ribs = (head.length + 0.08) * 0.12 / 0.8
    assert terms["u1"][punching.names.index("slab round the head of B2, storey 1")] == approx(ribs, rel=1e-3)


def sections_round(*zones):
    """Each zone is a shape and its thickness. The column is 0.4 m square, at the origin."""
    builds = [SimpleNamespace(bends=True, volume=thickness) for _, thickness in zones]
    slab = SimpleNamespace(builds=builds, zones=[shape for shape, _ in zones])
    found = _sections(slab, SimpleNamespace(face=box(-0.2, -0.2, 0.2, 0.2)))
    return [(round(each.face.area, 6), each.build.volume, each.round_head) for each in found]


def test_a_drop_panel_is_checked_round_the_column_and_round_itself_unless_it_is_the_slab():
    floor = box(-9, -9, 9, 9)

    def with_panel(panel):
        return sections_round((floor - panel, 0.2), (panel | box(7, 7, 8, 8), 0.4))

    assert with_panel(box(-1, -1, 1, 3.9)) == [(0.16, 0.4, False), (9.8, 0.2, True)]
    assert with_panel(box(-1, -1, 1, 4.1)) == [(0.16, 0.4, False)]
    assert with_panel(box(0, -1, 2, 1)) == [(0.16, 0.2, False)]  # The thinner part that it touches counts.
    assert with_panel(box(-0.2095, -1, 1, 1))[0] == (0.16, 0.2, False)
    assert with_panel(box(-0.2105, -1, 1, 1))[0] == (0.16, 0.4, False)
    assert sections_round((box(3, 3, 4, 4), 0.2)) == []


# Limit states


def test_a_limit_state_gathers_its_cases():
    def case(infill, joints, broken, intensities):
        ratios = np.zeros((3, 3, 4))
        ratios[1:, :, 3] = np.outer([1, 2], infill)
        used = usage_of(ratios, [joints] * 3, np.array(broken)[:, None])
        return Case("case", np.array(intensities, float), used, inf, {}, None)

    def state(*cases, bisected=False):
        joints = SimpleNamespace(names="JKL", columns=((0, 1),) * 3, checks=("shear in the joint",) * 3)
        return limit_state("NC", 475, SimpleNamespace(cases=cases, ground=2.0, bisected=bisected), "ABC", joints)

    first = case([0.1, 0.2, 0.3], [0, 0, 0], [False, False, True], [0, 1, 2])
    second = case([0.3, 0.1, 0.2], [0, 0, 1.2], [False, False, False], [0, 1, 2])
    both = state(first, second)
    assert both.infill_ratios[:, 1] == approx([0.3, 0.2, 0.3]) and both.under_gravity == ("C", "L")
    assert both.damage[:, 0].tolist() == [0, 0, 3]
    assert not state(case([1.5, 0, 0], [0, 0, 0], [False] * 3, [0, 1, 2])).under_gravity

    # The first fails between 1 and 4, and the second between 2 and 3.
    early = case([0.9, 0, 0], [0, 0, 0], [False] * 3, [0, 1, 4])
    late = case([0, 0.6, 0], [0, 0, 0], [False] * 3, [0, 2, 3])
    assert state(early, late).first_failure[::5] == ("A", approx(2 * (1 + 3 * 0.1 / 0.9)))
    assert state(early, late, bisected=True).first_failure[::5] == ("B", 2 * 1)


# Through a run


class Run:
    """Stands for the results of one member, read in batches of three steps."""

    def __init__(self, steps, failed_at=(inf, inf), span_fails_at=inf):
        self._values = np.concatenate(steps)
        self.reached = np.zeros((1, 2, len(STATES)))
        self.reached[0, :, FAILED] = failed_at
        self.span_failures = np.array([span_fails_at])

    def __len__(self):
        return 1

    def readings(self):
        return np.split(self._values, range(3, len(self._values), 3))


def sheared(*shears, compression=400):
    return [step(foot=(0, FOOT, {N: -compression, VZ: shear})) for shear in shears]


@pytest.fixture(scope="module")
def checker(oblong):
    return usage.Checker(oblong, Connections(oblong, 0))


@pytest.mark.parametrize("most_ends", [1, 4, 8000])
def test_the_worst_so_far_at_each_step_however_the_run_is_cut(checker, monkeypatch, most_ends):
    monkeypatch.setattr(usage, "_MOST_ENDS", most_ends)
    run = Run(sheared(10, 30, 20, 25, 50, 40, 45, 60))
    used, worst = checker.by_step(run, wanted={1, 3, 6})
    so_far = [10, 30, 30, 30, 50, 50, 50, 60]
    assert used.demands[:, 0, FOOT, 2] == approx(so_far) and used.ratios.shape == (8, 1, 2, 4)
    assert used.ratios[:, 0, FOOT, 2] == approx(np.array(so_far) * used.ratios[0, 0, FOOT, 2] / 10)
    assert {n: each.members[2].demands["resultant"][0, FOOT] for n, each in worst.items()} == {1: 30, 3: 30, 6: 50}
    first, last, figures = checker.first_and_last(run)
    assert (first.demands[0, FOOT, 2], last.demands[0, FOOT, 2]) == (10, 60)
    assert figures.members[2].demands["resultant"][0, FOOT] == 60


def test_an_end_is_broken_from_when_it_fails_or_its_span_does_or_it_is_crushed(checker):
    def broken_from(run):
        return (~checker.by_step(run, ())[0].broken[:, 0]).sum(axis=0).tolist()

    steady = sheared(*[10] * 7)
    assert broken_from(Run(steady, failed_at=(4, inf))) == [4, 7]
    assert broken_from(Run(steady, failed_at=(1, 6), span_fails_at=5)) == [1, 5]
    assert broken_from(Run([*steady[:2], *sheared(10, compression=5000), *steady])) == [2, 10]


def test_of_two_runs_each_place_keeps_the_worse(checker):
    (_, _, light), (_, _, heavy) = (checker.first_and_last(Run(sheared(shear))) for shear in (10, 30))
    for merged in (light.or_worse(heavy), heavy.or_worse(light)):
        assert merged.members[2].demands["each"][0, FOOT, 0].max() == 30
