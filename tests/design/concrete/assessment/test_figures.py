"""Sections, the ends of members and the limit states by hand, from forces and ratios that are given and not run."""

from math import hypot, inf, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.profile import EN
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.assessment.cases import Case
from sismofem.design.concrete.assessment.check import member_rules, readings
from sismofem.design.concrete.assessment.check.capacities import Capacities
from sismofem.design.concrete.assessment.check.connections import Connections
from sismofem.design.concrete.assessment.check.figures import Figures
from sismofem.design.concrete.assessment.check.member_ends import FORCES, ROTATIONS, Bounds, EndForces, MemberChecks
from sismofem.design.concrete.assessment.check.sections import Grading, graded
from sismofem.design.concrete.assessment.check.usage import Usage, _running_worst
from sismofem.design.concrete.assessment.limit_states import DAMAGE, limit_state
from tests.design.concrete.assessment.test_verdict import OLD, flat_slab, subassembly
from tests.design.old_frames import cage, cantilever

Detailing, RECTANGLE = sf.concrete.Detailing, sf.Section.rectangle(0.3, 0.5)
STEEL = {"fc": 24e3, "fy": 480e3, "cover": 0.03, "hoop": 0.008, "spacing": 0.1}
UNEVEN = Detailing.rectangle(0.3, 0.5, top=(4, 0.02), bottom=(2, 0.016), sides=(1, 0.012), legs=(2, 3), **STEEL)
PRIMARY, SECONDARY = Grading(1.2, True, None, EN), Grading(1.0, False, None, EN)


def area(diameter):
    return pi / 4 * diameter**2


def terms_of(detailing, section=RECTANGLE, grading=PRIMARY, wall=False):
    return graded(section, detailing, True, wall, grading).terms


def test_a_rectangle_with_uneven_bars_about_each_axis_and_in_each_sense():
    terms = terms_of(UNEVEN.replace(fy_hoop=360e3))
    top, bottom, sides = 4 * area(0.02), 2 * area(0.016), 2 * area(0.012)
    d, z = np.array([0.452, 0.454]), 0.406
    assert (terms.h[:, 0], terms.width[:, 0]) == (approx([0.5, 0.3]), approx([0.3, 0.5]))
    assert (terms.d[0], terms.z[0]) == (approx(d), approx([z, z]))
    assert terms.tension_ratio[0] == approx([top, bottom] / (0.3 * d))
    assert terms.steel[0] == approx([bottom / (top + sides), top / (bottom + sides)])
    assert terms.ratio[0] == approx((top + bottom + sides) / (0.3 * d))
    assert terms.hoops[0] == approx(3 * area(0.008) / 0.1 * z * 300e3 / 1.15)
    assert terms.hoops[1] == approx(2 * area(0.008) / 0.1 * terms.z[1] * 300e3 / 1.15)
    b0, h0 = 0.232, 0.432
    alpha = (1 - 0.05 / b0) * (1 - 0.05 / h0) * (1 - (b0**2 + 2 * h0**2) / (6 * b0 * h0))
    assert terms.confinement[:, 0] == approx(alpha * area(0.008) / 0.1 * np.array([3 / 0.3, 2 / 0.5]) * 300 / 20)
    assert (terms.squash, terms.gamma_c, terms.gamma_shear) == (approx(3000), approx(1.5), approx(1.15))
    assert terms.crushing_load == approx(0.15 * 20e3 + (top + bottom + sides) * (400e3 - 20e3))
    assert terms.on_ultimate == approx(1 / 1.5) and terms.wall == approx(0)


def test_a_secondary_circle():
    circle = sf.Section.circle(0.5)
    terms = terms_of(Detailing.circle(0.5, bars=(8, 0.02), **STEEL), circle, SECONDARY)
    assert terms.hoops == approx(pi / 2 * area(0.008) / 0.1 * 480e3 * 0.44, rel=2e-3)  # (A.14)
    assert terms.shear_area == approx(area(0.44 - 0.016), rel=5e-3)
    assert terms.ratio == approx(8 * area(0.02) / circle.A)
    clamping = 2 * area(0.008) / 0.1 / (circle.A / 0.5) * 480 / 24
    assert terms.confinement == approx((1 - 0.05 / 0.432) ** 2 * clamping, rel=5e-3)
    assert (terms.gamma_c, terms.gamma_shear, terms.on_ultimate) == (approx(1), approx(1), approx(1))


@pytest.mark.parametrize(
    ("changes", "detailed", "cited"),
    [
        ({"spacing": 0.16}, 1, set()),
        ({"spacing": 0.165}, 0, {readings.UNDETAILED}),
        ({"hoop": 0}, 0, {readings.UNDETAILED}),
        ({"open_hoops": True}, 0, {readings.UNDETAILED, readings.OPEN_HOOPS}),
        ({"smooth": True}, 0, {readings.SMOOTH}),
        ({"smooth": True, "lap": 0.6}, 0, {readings.SMOOTH_LAP}),
        ({"lap": 0.6}, 1, {readings.RIBBED_LAP}),
    ],
)
def test_what_counts_as_seismic_detailing(changes, detailed, cited):
    found = graded(RECTANGLE, UNEVEN.replace(**changes), True, False, PRIMARY)
    assert found.terms.detailed == approx(detailed) and set(found.readings) == cited


def test_hoops_shorten_the_lap_that_a_ribbed_bar_needs():
    bars = Detailing.rectangle(0.3, 0.5, top=(4, 0.02), legs=(2, 3), lap=0.5, **STEEL)
    terms = terms_of(bars, grading=SECONDARY)
    clamping = (1 - 0.05 / 0.232) * (1 - 0.05 / 0.432) * 3 * area(0.008) / 0.1 / 0.3 * 480 / 24
    needed = 0.02 * 480 / sqrt(24) / (1.05 + 14.5 * 6 / 8 * clamping)
    assert terms.on_plastic[0] == approx(0.5 / needed)
    share = 0.5 / (0.3 * 0.02 * 480 / sqrt(24))
    assert (terms.yielding, terms.bond) == (approx(share), approx(share * 0.02 * 480 / sqrt(24)))


def test_a_wall_has_its_factors_in_its_own_plane_only():
    bars = Detailing.wall(0.2, 2, web=(0.012, 0.1), **STEEL | {"spacing": 0.09}).replace(lap=2.0)
    terms = terms_of(bars, sf.Section.rectangle(0.2, 2), SECONDARY, wall=True)
    assert terms.wall[:, 0].tolist() == [1, 0] and terms.z[0] == approx(1.6)
    assert (terms.on_ultimate[:, 0], terms.on_plastic[:, 0]) == (approx([0.58, 1]), approx([0.6, 1]))


def capacities_of(real, primary=False):
    structure = real.model.freeze()
    return Capacities(structure, 1.0, np.full(len(structure.members), primary), None)


@pytest.fixture(scope="module")
def column():
    """0.4 m by 0.4 m, and 2.5 m long."""
    return capacities_of(cantilever(cage(), 2.5))


def steps(*at_foot):
    """Each is the chord rotations about y and z, and then N, Vy, Vz, My and Mz."""
    values = np.zeros((len(at_foot), 1, 2, max(ROTATIONS.stop, FORCES.stop)))
    for step, (rotations, forces) in zip(values, at_foot, strict=True):
        step[0, 0, ROTATIONS], step[0, 0, FORCES] = rotations, forces
    return EndForces(values)


def limits(capacities, span, ductility=0.0):
    first, spans = capacities.at_yield(np.full((1, 1, 2), 400.0)), np.full((1, 2, 2, 2), span)
    yielding = capacities.yield_rotation(first, spans)
    found = (first.moment, yielding, capacities.ultimate_rotation(first, spans, yielding))
    return [each[0, 0, 0, :, 0] for each in (*found, capacities.shear(first, spans, np.array(ductility)))]


def test_the_two_axes_add_as_squares_and_the_shear_remembers_the_ductility(column):
    gravity = ((0, 0), (-400, 0, 0, 0, 0))
    bent, unloaded = ((-0.03, 0.012), (-400, 30, 50, 100, -60)), ((0, 0), (-400, 0, 20, 0, 0))
    run = [steps(gravity, bent), steps(unloaded)]
    checks = MemberChecks(column, Bounds.of(column), run)
    at_yield, at_ultimate, in_shear = checks.figures(run[0])
    _, yielding, ultimate, _ = limits(column, span=2.0)
    ductility = hypot(*([0.03, 0.012] / yielding))
    assert at_yield.ratio[:, 0, 0] == approx([0, ductility]) and ductility > 2
    assert at_ultimate.ratio[1, 0, 0] == approx(hypot(*([0.03, 0.012] / ultimate)))
    assert at_ultimate.demands["resultant"][1, 0, 0] == approx(hypot(0.03, 0.012))
    strength = limits(column, 2.0, ductility)[3]
    assert in_shear.ratio[1, 0, 0] == approx(hypot(*([50, 30] / strength)))
    assert checks.figures(run[1])[2].ratio[0, 0, 0] == approx(20 / strength[0])

    worst = [figures.worst_step(None) for figures in (at_yield, at_ultimate, in_shear)]
    entered = (
        (member_rules.at_yield(column, worst[0]), worst[0].ratio),
        (member_rules.at_ultimate(column, worst[1], "SD"), worst[1].ratio / 0.75),
        (member_rules.at_ultimate(column, worst[1], "NC"), worst[1].ratio),
        (member_rules.in_shear(column, worst[2], from_infill=False), worst[2].ratio),
    )
    for each, ratio in entered:
        (foot,) = (found for found in each if found.when[0, 0])
        terms = {symbol: float(values[0, 0]) for symbol, values in foot.terms.items()}
        assert foot.demand[0, 0] / foot.capacity[0, 0] == approx(ratio[0, 0])
        assert worked(foot.rule.capacity, terms)[-1].value == approx(foot.capacity[0, 0])
        assert terms["E_1"] > terms["E_2"] > 0 and foot.rule.strength


@pytest.mark.parametrize(
    ("moment_share", "lever", "span"), [(0.9, 2.0, 2.0), (0.9, 0.1, 0.4), (0.9, 9, 2.5), (0.26, 2, 2), (0.24, 2, 1.25)]
)
def test_the_shear_span_is_m_over_v_within_its_bounds(column, moment_share, lever, span):
    moment = moment_share * limits(column, 2.0)[0][0]
    run = [steps(((0, 0), (-400, 0, moment / lever, moment, 0))), steps(((0, 0), (-400, 0, 99, moment / 2, 0)))]
    at_yield, *_ = MemberChecks(column, Bounds.of(column), run).figures(run[0])
    assert at_yield.terms["span"][0, 0, 0, 0, 0] == approx(span)
    assert at_yield.ratio[0, 0, 0] == approx(moment_share)  # Its chord has not turned, but it is bent.


def test_the_chord_of_a_wall_runs_on_to_its_point_of_contraflexure():
    model = sf.Model()
    model.fix(model.add_node(0, 0, 0))
    for n in (1, 2, 3):
        model.add_frame(n - 1, model.add_node(0, 0, 3 * n), sf.Section.rectangle(0.2, 2), sf.Material(28e6))
        model.add_mass(n, 10)
        model.add_storey(str(n), 3 * n - 3, 3 * n)
    wall = capacities_of(sf.concrete.as_built(model, Detailing.wall(0.2, 2, web=(0.012, 0.2), **STEEL)))
    first = wall.at_yield(np.zeros((1, 3, 2)))
    moment, curvature = first.moment[0, 0, 0, 0, 0], first.curvature[0, 0, 0, 0, 0]
    values = np.zeros((1, 3, 2, max(ROTATIONS.stop, FORCES.stop)))
    values[0, 0, 0, ROTATIONS], values[0, 0, 0, FORCES] = (-0.01, 0), (0, 0, 1.1 * moment / 7, 1.1 * moment, 0)
    at_yield, *_ = MemberChecks(wall, Bounds.of(wall), [EndForces(values)]).figures(EndForces(values))
    # Under a moment that falls to nothing at 7 m, the chord to there turns φ·7/3, and that of the storey less.
    of_storey = 3 / 2 - 3**2 / (6 * 7)
    assert at_yield.demands["resultant"][0, 0, 0] == approx(0.01 + curvature * (7 / 3 - of_storey))


def test_the_yield_moment_is_read_between_the_rows_of_its_table(column):
    squash = 0.16 * 24e3
    low, between, high = (column.at_yield(np.full((1, 1, 2), nu * squash)).moment for nu in (0.1, 0.105, 0.125))
    assert between == approx(0.8 * low + 0.2 * high) and (high > low).all()


def test_tension_adds_no_rotation_and_a_smooth_lap_takes_at_most_half_of_the_span(column):
    spans = np.full((1, 2, 2, 2), 2.0)
    pulled, free = (column.ultimate_rotation(column.at_yield(np.full((1, 1, 2), N)), spans, spans) for N in (-90, 0))
    assert pulled == approx(free)
    lapped = capacities_of(cantilever(cage(smooth=True, lap=0.6), 2.5))
    assert lapped.span_past_lap(spans)[0, 0] == approx(1.4) and lapped.span_past_lap(spans / 2)[0, 0] == approx(0.5)


def test_the_bars_of_a_slender_column_yield_before_its_web_cracks(column):
    first = column.at_yield(np.full((1, 1, 2), 400.0))
    d = 0.354
    stress = 0.18 * (1 + sqrt(0.2 / d)) * (2400 * 3 * area(0.016) / (0.4 * d)) ** (1 / 3) + 0.15 * 2.5
    span = first.moment[0, 0, 0, 0, 0] / (1e3 * stress * 0.4 * d)
    shifts = [column.tension_shift(first, np.array(share * span))[0, 0, 0, 0, 0] for share in (0.99, 1.01)]
    assert shifts == approx([0.308, 0])


def test_a_joint_under_given_forces():
    capacities = capacities_of(subassembly(False, **OLD), primary=True)
    joints, members = Connections(capacities, 0.008).joints, capacities.structure.members
    forces, (beam,) = np.zeros((2, 3, 2, 5)), np.flatnonzero(members.beam)
    forces[:, beam, 0, 3] = 120, 4
    forces[:, 1, 0, :3] = -480, 50, 50
    found, fctd = joints.figures(forces), 300 * 24 ** (2 / 3) / 1.5
    assert found.demands["shear"][:, 0] == approx([120 / 0.399 - 50, 0])
    assert found.terms["capacity"] == approx(sqrt(fctd * (fctd + 3000)) * 0.35 * 0.312)
    assert joints.names[0].endswith("along X")


@pytest.mark.filterwarnings("ignore:Meshed slabs")
def test_punching_under_a_moment_each_way():
    capacities = capacities_of(flat_slab(), primary=True)
    punching, d = Connections(capacities, 0.03).punching, 0.25 - 0.03 - 0.016
    forces = np.zeros((2, 9, 2, 5))
    forces[:, :, 1] = np.array([(-500, 0, 0, 90, -120), (-500, 0, 0, 0, 0)])[:, None]
    found, inner = punching.figures(forces), punching.names.index("slab over B2, storey 1")
    assert found.demands["shear"][:, inner] == approx([500 + 1.8 * 150 / (0.4 + 4 * d), 500], rel=2e-3)
    strength = 120 * (1 + sqrt(0.2 / d)) * (2 * 24) ** (1 / 3) * (1.6 + 4 * pi * d) * d
    assert found.ratio[1, inner] == approx(500 / strength, rel=2e-3)


@pytest.mark.filterwarnings("ignore:Meshed slabs")
def test_the_perimeters_of_a_waffle_slab_and_the_lever_of_the_columns_shear():
    capacities = capacities_of(flat_slab(ribs=sf.Ribs(0.12, 0.8, 0.05)))
    punching, d = Connections(capacities, 0.008).punching, 0.25 - 0.03 - 0.016
    forces = np.zeros((1, 9, 2, 5))
    forces[:, :, 1] = -500, 0, 80, 0, 0
    found, names = punching.figures(forces), punching.names
    terms, inner, corner = punching.working(found), *(names.index(f"slab over {at}, storey 1") for at in ("B2", "A1"))
    under_slab = 3 - capacities.structure.members.length[0]
    assert hypot(terms["M_1"][0, inner], terms["M_2"][0, inner]) == approx(80 * under_slab) and under_slab > 0.1
    assert (terms["u0"][inner], terms["β_least"][inner]) == approx((1.6, 1), rel=2e-3)
    assert (terms["p"][inner], terms["p"][corner]) == (2, 1) and terms["u0"][corner] <= 3 * d + 1e-9
    head = names.index("slab round the head of B2, storey 1")
    assert terms["u1"][head] == terms["u0"][head] < terms["u1"][inner]


def usage_of(ratios, connections, broken=False):
    """``ratios`` is by step and member: at yield, at the ultimate rotation, in shear and beside an infill."""
    ratios = np.array(ratios, float)[:, :, None].repeat(2, axis=2) * np.array([0.5, 1])[:, None]
    return Usage(ratios, 10 * ratios, np.broadcast_to(broken, ratios.shape[:3]), np.array(connections, float))


def test_the_worst_so_far_keeps_the_demand_of_its_own_step():
    run = usage_of([[[0.3] * 4], [[0.8] * 4], [[0.5] * 4]], [[0.1], [0.6], [0.2]])
    before = usage_of([[[0.1] * 4], [[0.4] * 4]], [[0], [0.3]], broken=True)
    alone, later = _running_worst(run, None), _running_worst(run, before)
    assert (alone.demands[:, 0, 1, 0], alone.connections[:, 0]) == (approx([3, 8, 8]), approx([0.1, 0.6, 0.6]))
    assert (later.ratios[:, 0, 1, 0], later.demands[:, 0, 1, 0]) == (approx([0.4, 0.8, 0.8]), approx([4, 8, 8]))
    assert later.connections[:, 0] == approx([0.3, 0.6, 0.6]) and later.broken.all() and not alone.broken.any()


def test_each_place_keeps_the_figures_of_its_worst_step():
    ratio = np.array([[0.2, 0.1, 0], [0.4, 0.05, 0]])
    before = Figures(np.array([0.3, 0.5, 0]), {"V": np.array([3.0, 5, 0])}, {"N": np.array([7.0, 8, 9])})
    worst = Figures(ratio, {"V": 100 * ratio}, {"N": -ratio}).worst_step(before)
    assert (worst.ratio, worst.demands["V"]) == (approx([0.4, 0.5, 0]), approx([40, 5, 0]))
    assert worst.terms["N"] == approx([-0.4, 8, 0])
    assert worst.scaled_to(np.array([0.1, 1, 0])).demands["V"] == approx([10, 10, 0])


def state_of(name, *cases, years=475, bisected=False):
    """Each case is its ratios and those of a joint under the site's action, to which they are in proportion."""
    intensities, runs = np.array([0.0, 1.0, 2.0]), []
    for number, (ratios, joint, *collapse) in enumerate(cases):
        usage = usage_of(intensities[:, None, None] * np.array(ratios), intensities[:, None] * joint)
        reached = intensities * (1 + number * (not np.any(ratios)))
        runs.append(Case(f"case {number}", reached, usage, *collapse or [inf], {}, None))
    joints = SimpleNamespace(names=("joint",), columns=((0, 1),), checks=("shear in the joint",))
    return limit_state(name, years, SimpleNamespace(cases=runs, ground=2.0, bisected=bisected), "ABCDEF", joints)


def test_a_limit_state_takes_the_worst_case_and_the_worse_shear():
    state = state_of("SD", ([[2, 0.6, 0.2, 0.3]], 0.4), ([[1, 0.3, 0.5, 0.1]], 0.7))
    assert state.ratios[0, 1] == approx([0.6 / 0.75, 0.5]) and state.cases[0, 1].tolist() == [0, 1]
    assert (state.demands[0, 1], state.infill_ratios[0, 1]) == (approx([6, 5]), approx(0.3))
    assert state.connection_ratios == approx([0.7]) and state.passed and not state.under_gravity
    assert state.first_failure == ("A", 0, 1, "chord rotation", "case 0", approx(2 / 0.8))
    assert state_of("SD", ([[0, 0, 0.2, 0.3]], 0)).shear_ratios[0, 1] == approx(0.3)
    assert state_of("SD", ([[2, 0.6, 0, 0]], 0), bisected=True).capacity == 2
    assert state_of("NC", ([[0, 0.1, 0, 0]], 0), years=8 * 475).acceleration == approx(4)


def test_the_damage_of_each_member():
    members = [[0.99, 0, 0, 0], [1.01, 0.74, 0, 0], [2, 0.76, 0, 0], [3, 1.01, 0, 0], [0, 0, 1.01, 0], [0, 0, 0, 1.01]]
    state = state_of("SD", (members, 0))
    expected = ["not yielded", "yielded", "past significant damage", "past near collapse"] + ["failed in shear"] * 2
    assert [DAMAGE[n] for n in state.damage[:, 1]] == expected
    assert state.failing.tolist() == [False, False, True, True, True, True] and not state.passed


def test_what_fails_with_no_earthquake_is_named():
    ratios = np.zeros((2, 3, 4))
    ratios[:, :2, 2] = 1.01, 0.99
    broken = np.arange(6).reshape(3, 2) == 4
    case = Case("push", np.array([0.0, 1.0]), usage_of(ratios, [[1.01, 0.99]] * 2, broken), inf, {}, None)
    joints = SimpleNamespace(names=("J", "K"), columns=((0, 1),) * 2, checks=("shear in the joint",) * 2)
    state = limit_state("NC", 475, SimpleNamespace(cases=[case], ground=2.0, bisected=False), "ABC", joints)
    assert state.under_gravity == ("A", "C", "J") and state.failing_connections == ("J",)
    assert state.failing.tolist() == [True, False, True] and DAMAGE[state.damage[2, 0]] == "past near collapse"


def test_a_joint_a_collapse_and_a_building_in_which_nothing_fails():
    sound = [[0, 0, 0, 0]]
    joint = state_of("NC", (sound, 1.25))
    assert not joint.passed and joint.first_failure == ("joint", 0, 1, "shear in the joint", "case 0", approx(1.6))
    assert [state_of("NC", (sound, ratio)).connection_ratios[0] for ratio in (99, 101)] == [99, inf]
    fallen = state_of("NC", (sound, 0, 0.9))
    assert not fallen.passed and fallen.first_failure[:2] == ("the whole building", None)
    standing = state_of("NC", (sound, 0), (sound, 0))
    assert standing.passed and standing.capacity == 2 * 2


@pytest.mark.parametrize(("behind", "counts"), [(0.074, True), (0.076, False)])
def test_a_second_row_within_15_per_cent_of_the_depth_belongs_to_the_tension_steel(behind, counts):
    bars = [(y, z, 0.02) for y in (-0.1, 0.1) for z in (0.2, 0.2 - behind, -0.2)]
    assert terms_of(UNEVEN.replace(bars=bars)).d[0, 0] == approx(0.45 - counts * behind / 2)


@pytest.mark.parametrize(
    ("interior", "smooth", "hoops", "stated", "formula"),
    [
        (True, False, {}, None, "V_tie)"),
        (False, True, OLD, None, "V_hooked)"),
        (True, True, OLD, None, "V_tie)"),
        (False, True, {}, None, "V_tie)"),
        (False, False, {}, True, "VR = V_strut"),
    ],
)
def test_each_joint_has_one_rule_whose_working_gives_its_strength(interior, smooth, hoops, stated, formula):
    structure = subassembly(interior, smooth, **hoops).model.freeze()
    count = len(structure.members)
    joints = Connections(Capacities(structure, 1.0, np.full(count, True), stated), 0.008).joints
    forces = np.zeros((1, count, 2, 5))
    forces[:, 1, 0, 0] = -480
    found = joints.figures(forces).worst_step(None)
    (rule,) = (rule for rule, where in joints.rules().items() if where[0])
    terms = {symbol: float(values[0]) for symbol, values in joints.working(found).items()}
    assert rule.capacity.endswith(formula)
    assert worked(rule.capacity, terms)[-1].value == approx(found.terms["capacity"][0])
    assert terms["σ_hoops"] == approx(0 if hoops else 2 * area(0.008) / 0.1 * 420 / 1.15 / 0.35)


def test_the_yield_rotation_of_a_wall_and_the_web_of_a_flanged_section():
    wall = capacities_of(cantilever(Detailing.wall(0.2, 2, web=(0.012, 0.2), **STEEL), 6.0, b=0.2, h=2.0))
    first, span = wall.at_yield(np.full((1, 1, 2), 400.0)), np.full((1, 2, 2, 2), 60.0)
    expected = first.curvature[0, 0, 0, 0] * (60 / 3 + 0.012 * 480 / sqrt(24) / 8) + 0.0013  # (A.11b)
    assert wall.yield_rotation(first, span)[0, 0, 0, 0] == approx(expected)
    tee, bars = sf.Section.tee(1.2, 0.8, 0.2), [(y, z, 0.016) for y in (-0.05, 0.05) for z in (-0.4, 0.15)]
    assert terms_of(UNEVEN.replace(bars=bars), tee).width[0] == approx(0.2, rel=0.1)


@pytest.mark.filterwarnings("ignore:Meshed slabs")
def test_a_thick_slab_on_thin_columns_crushes_at_their_faces():
    building = sf.Building([0, 4, 8], [0, 4, 8], [3], sf.Material(28e6, density=2.5), mesh=2)
    building.slab("meshed", 0.6)
    building.columns(sf.Section.rectangle(0.25, 0.25))
    punching = Connections(capacities_of(sf.concrete.as_built(building, cage(0.25, 0.25)), True), 0.02).punching
    capacity = punching.figures(np.zeros((1, 9, 2, 5))).terms["capacity"]
    assert capacity[0, punching.names.index("slab over B2, storey 1")] == approx(0.24 * 0.904 * 16e3 * 0.554, rel=2e-3)
