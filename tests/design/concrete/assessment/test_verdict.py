"""The checks, their working, the capacities and the open entries of an assessment."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.verdict.working import worked
from sismofem.units import g
from tests.design.old_frames import CONCRETE, block, cage, cantilever, pairs, reinforced

SITE = sf.EC8(0.15, "B")
OLD = {"hoop": 0.006, "spacing": 0.3}
pytestmark = pytest.mark.filterwarnings("ignore::sismofem.SismofemWarning")


def assessed(real, site=SITE, states="SD", **options):
    return sf.assess(real, site, limit_states=states, eccentricity=0, **options)


def worst(result, rule, member=None):
    return max((check for check in result.checks(member) if check.rule == rule), key=lambda check: check.utilisation)


def assert_working_gives_the_figures(result):
    checks = result.checks()
    for check in checks:
        demand, capacity = (worked(formula, check.terms)[-1].value for formula in check.applied[-2:])
        assert (demand, capacity) == approx((check.demand, check.capacity), rel=1e-5)
    ratios = [np.append(state.ratios, state.connection_ratios).max() for state in result.limit_states.values()]
    assert max(check.utilisation for check in checks) == approx(max(ratios))


def test_the_limits_of_a_cantilever_by_hand():
    result = assessed(cantilever(cage(open_hoops=True)), states=["DL", "SD", "NC"])
    ultimate = 0.016 / 1.5 / 1.2 * 0.3 ** (0.4 / 0.16 / 20) * 20**0.225 * 6.25**0.35
    at_foot = {check.clause: check for check in result.checks(0) if check.where == "first end"}
    assert at_foot["EN 1998-3 A.3.2.2"].capacity == approx(ultimate)
    assert at_foot["EN 1998-3 A.3.2.3"].capacity == approx(0.75 * ultimate)
    for name, limit in (("SD", 0.75 * ultimate), ("NC", ultimate)):
        state = result.limit_states[name]
        assert state.demands[0, 0, 0] / state.rotation_ratios[0, 0] == approx(limit)
    accelerations = [state.acceleration / (0.18 * g) for state in result.limit_states.values()]
    assert accelerations == approx([(225 / 475) ** (1 / 3), 1, (2475 / 475) ** (1 / 3)])
    assert_working_gives_the_figures(result)


WALL = sf.concrete.Detailing.wall(0.2, 2, web=(0.012, 0.2), fc=24e3, fy=420e3, cover=0.02, hoop=0.016, spacing=0.05)


@pytest.mark.parametrize(
    ("detailing", "sizes", "shown"),
    [
        (cage(lap=0.4), {}, "θum,pl"),
        (cage(smooth=True, lap=0.4), {}, "θum ="),
        (cage(hoop=0.016, spacing=0.05), {"length": 0.6}, "sin(2·δ)"),
        (WALL, {"length": 3.0, "b": 0.2, "h": 2.0, "load": 200}, "1.8·ν"),
    ],
)
def test_the_working_shows_the_formula_that_governs(detailing, sizes, shown):
    result = assessed(cantilever(detailing, **sizes), states=["DL", "NC"])
    assert shown in " ".join(line for check in result.checks() for line in check.working)
    assert_working_gives_the_figures(result)


def test_a_sound_building_passes_with_nothing_open_and_names_its_profile():
    result = assessed(reinforced(block(storeys=(3,))), sf.NCSE02(0.04, C=1.3))
    assert result.passed and not result.verdict.open and not result.warnings and not result.failures
    assert "Spain's Código Estructural" in str(result)
    assert "Eurocodes recommend" in str(assessed(cantilever(cage()), sf.NCSE02(0.04, C=1.3), profile="EN"))


@pytest.mark.parametrize(
    ("change", "clause", "words"),
    [
        ("doubt", "", "lift"),
        ("beams", "EN 1998-3 4.3", "elastic"),
        ("steel", "EN 1998-3 B", "elastic"),
        ("gravity", "", "the mass weighs"),
        ("KL1", "EN 1998-3 3.3", "survey more"),
    ],
)
def test_what_cannot_be_checked_prevents_a_pass(change, clause, words):
    building, cages = block(storeys=(3,)), {"columns": cage(0.35, 0.35), "beams": cage(0.3, 0.45)}
    if change == "steel":
        building.beams(sf.Section.rectangle(0.1, 0.2), "A1-B1", material=sf.Material(210e6))
    real = sf.concrete.as_built(building, {"columns": cages["columns"]} if change == "beams" else cages)
    if change == "doubt":
        real.model.add_doubt("The lift is missing.")
    options = {"gravity": {"gravity": {"G": 0.5}}, "KL1": {"knowledge": "KL1"}}.get(change, {})
    result = assessed(real, sf.EC8(0.02, "B"), **options)
    assert result.governing.passed and not result.passed and "INCOMPLETE" in result.verdict
    (entry,) = result.verdict.open
    assert entry.clause == clause and words in entry.reason


def test_a_failure_under_gravity_is_said_to_be_one():
    building = block(x=(0, 7), y=(0, 7), storeys=(3,))
    building.floor_load("G", 6)
    cages = {"columns": cage(0.35, 0.35), "beams": cage(0.3, 0.45, top=(5, 0.025), **OLD)}
    result = assessed(sf.concrete.as_built(building, cages))
    assert result.governing.under_gravity and "gravity alone" in result.verdict
    assert "0.000" not in str(result) and result.outcome_table()["Capacity"] == [None]


def test_a_capacity_from_histories_was_withstood_and_a_little_more_is_not():
    real, records = cantilever(cage(**OLD)), [pair["x"] for pair in pairs(sf.EC8(0.7, "B"), 3)]

    def run(share):
        return sf.assess(real, None, [record.scaled(share) for record in records], limit_states="SD")

    strong = run(1)
    share = strong.governing.capacity / strong.governing.acceleration
    assert 0 < share < 0.9 and run(share).passed and not run(1.05 * share).passed
    assert "mean peak of the records" in str(strong)
    assert_working_gives_the_figures(strong)


def test_seven_records_count_by_their_mean():
    real, records = cantilever(cage()), [pair["x"] for pair in pairs(sf.EC8(0.1, "B"), 7, duration=4)]
    mean, six, last = (sf.assess(real, None, each, limit_states="SD") for each in (records, records[:6], records[6:]))
    ratios = [case.at(1).ratios[0, 0, 1] / 0.75 for case in (*six.cases, *last.cases)]
    assert mean.governing.rotation_ratios[0, 0] == approx(np.mean(ratios))
    assert six.governing.rotation_ratios[0, 0] == approx(max(ratios[:6]))
    assert_working_gives_the_figures(mean)


def test_a_member_near_its_strength_in_shear_is_shown_as_marginal():
    short, slender = (assessed(cantilever(cage(top=(4, 0.02), **OLD), length)) for length in (2.6, 6.0))
    assert short.marginal.tolist() == [True] and "marginal" in str(short)
    assert not slender.marginal.any()


def subassembly(interior, smooth=False, **changes):
    """A column pinned at its foot and pushed at its head, 3 m above. Beams of 2 m rest on rollers."""
    model = sf.Model()
    foot, joint, head = (model.add_node(0, 0, z) for z in (0, 1.5, 3))
    model.fix(foot, "ux uy uz rx rz")
    model.fix(head, "uy")
    section = sf.Section.rectangle(0.4, 0.4)
    columns = (
        model.add_frame(foot, joint, section, sf.Material(28e6)),
        model.add_frame(joint, head, section, sf.Material(28e6)),
    )
    beams = []
    for x in (2, -2) if interior else (2,):
        tip = model.add_node(x, 0, 1.5)
        model.fix(tip, "uy uz")
        beams.append(model.add_frame(joint, tip, sf.Section.rectangle(0.15, 0.5), sf.Material(28e6)))
    model.add_mass(head, 320 / g, "ux")
    model.add_node_load("G", head, fz=-320)
    cages = {columns: cage(**changes), tuple(beams): cage(0.15, 0.5, top=(2, 0.025), smooth=smooth)}
    return sf.concrete.as_built(model, cages)


@pytest.mark.parametrize("interior", [True, False])
def test_the_shear_and_the_strength_of_a_joint_by_hand(interior):
    result = assessed(subassembly(interior, **OLD), sf.EC8(0.03, "B"))
    check = worst(result, "shear in the joint")
    column_shear = max(push.target(1).base_shear for push in result.pushes)
    assert check.terms["VC"] == approx(column_shear, rel=0.15)  # P-delta adds to it.
    assert check.demand == approx(check.terms["VC"] * (3 / (0.5 - 0.076 - 0.025) - 1), rel=0.02)
    fctd, area = 0.3 * 20 ** (2 / 3) / 1.5, (0.15 + 0.2) * (0.4 - 0.072 - 0.016)
    assert check.capacity == approx(1e3 * sqrt(fctd * (fctd + 2)) * area, rel=1e-3)
    assert_working_gives_the_figures(result)


def test_hoops_strengthen_a_joint_and_smooth_hooks_weaken_an_exterior_one():
    def strength(real, **options):
        result = assessed(real, sf.EC8(0.03, "B"), **options)
        assert_working_gives_the_figures(result)
        return worst(result, "shear in the joint").capacity / 1e3 / 0.35

    fctd, fcd, eta = 0.3 * 20 ** (2 / 3) / 1.5, 20 / 1.5, 0.6 * (1 - 20 / 250)
    clamping = 2 * pi * 0.004**2 / 0.1 * 350 / 1.15 / 0.35
    hooked, strut = 0.2 * sqrt(20) / 1.5, eta * fcd * sqrt(1 - 2 / fcd / eta) * 0.308
    assert strength(subassembly(True)) == approx(sqrt((fctd + clamping) * (fctd + 2)) * 0.308, rel=1e-3)
    assert strength(subassembly(False, True, **OLD)) == approx(sqrt(hooked * (hooked + 2)) * 0.4, rel=1e-3)
    assert strength(subassembly(True, True, **OLD)) == approx(sqrt(fctd * (fctd + 2)) * 0.312, rel=1e-3)
    assert strength(subassembly(True), seismic_detailing=True) == approx(strut, rel=1e-3)
    assert strength(subassembly(False), seismic_detailing=True) == approx(0.8 * strut, rel=1e-3)


def test_a_joint_that_tension_cracks_has_no_strength():
    real = subassembly(True, top=(4, 0.02), **OLD)
    real.model.add_node_load("G", 2, fz=320 + 300)  # 1.9 MPa, against an fctd of 1.5 MPa
    result = assessed(real, gravity="G")
    assert result.connection_tables()[0]["Ratio at SD"] == ["no strength"]
    assert "axial force alone" in " ".join(result.connection_tables()[0].notes)
    assert worst(result, "shear in the joint").capacity == 0 and np.isinf(result.governing.connection_ratios[0])


def test_a_failing_joint_sets_the_capacity_and_the_verdict():
    result = assessed(subassembly(False, True, **OLD), sf.EC8(0.3, "B"))
    assert result.first_failure.check == "shear in the joint" and result.first_failure[1:3] == (0, 1)
    assert "EN 1998-3 A.3.4" in [entry.clause for entry in result.verdict.not_met]
    assert result.governing.failing_connections == (result.first_failure.name,)


@pytest.mark.parametrize("offset", [False, True])
def test_a_strong_infill_shears_its_columns_wherever_its_struts_are_drawn(offset):
    building = block(storeys=(3, 3))
    building.infill("A1-B1-B2-A2-A1", sf.Infill([sf.Leaf(0.24, 20e3, 10e3)], shear_strength=600), offset=offset)
    result = assessed(reinforced(building, **OLD), sf.EC8(0.35, "B"))
    assert "EN 1998-1 5.9(4)" in [entry.clause for entry in result.verdict.not_met]
    assert result.governing.capacity < 0.3 * g
    assert_working_gives_the_figures(result)


@pytest.mark.parametrize("strength", [60, 3000])
def test_the_shear_from_an_infill_is_its_thrust_until_the_column_hinges(strength):
    model = sf.Model()
    foot, head, corner = (model.add_node(x, 0, z) for x, z in ((0, 0), (0, 3), (4, 0)))
    model.fix(foot)
    model.fix(corner)
    model.fix(head, "uy rx ry rz")
    model.add_frame(foot, head, sf.Section.rectangle(0.4, 0.4), sf.Material(28e6))
    model.add_link(head, corner, sf.MasonryStrut(5e5, strength, residual=0.999))
    model.add_mass(head, 40, "ux")
    model.add_node_load("G", head, fz=-40 * g)
    result = assessed(sf.concrete.as_built(model, cage()), sf.EC8(0.7, "D"), knowledge="KL3")
    check = worst(result, "shear from an infill")
    contact = 0.15 * 5 / 0.8
    assert check.where == "last end" and check.terms["LV"] == approx(contact / 2)
    if strength == 60:
        assert check.demand == approx(0.8 * 60, rel=0.01)
    else:
        moment = 3 * pi * 0.008**2 * 420e3 * 0.32 + check.terms["N"] * 0.16  # roughly, at first yield
        assert check.demand == approx(2 * 1.1 * moment / contact, rel=0.08)


def flat_slab(kind="meshed", **slab):
    building = sf.Building([0, 5, 10], [0, 5, 10], [3], CONCRETE, mass={"Q": 0.3}, mesh=1.25)
    building.slab(kind, 0.25, **slab)
    building.columns(sf.Section.rectangle(0.4, 0.4))
    building.floor_load("G", 3)
    return sf.concrete.as_built(building, cage())


def test_punching_of_a_flat_slab_by_hand():
    result = assessed(flat_slab(), sf.EC8(0.05, "B"), slab_steel=0.008)
    check = worst(result, "punching", "slab over B2, storey 1")
    d = 0.25 - 0.03 - 0.016
    strength = 0.12 * (1 + sqrt(0.2 / d)) * (0.8 * 20) ** (1 / 3)
    assert check.capacity == approx(1e3 * strength * (1.6 + 4 * pi * d) * d, rel=2e-3)
    # The column's moment at the slab's middle, which its shear makes larger than at the soffit.
    push, row = result.pushes[0], result.names.index("B2, storey 1")
    forces = push.interpolated(np.abs(push.pushover.members.forces[:, row, 1]), 1)
    moment = forces[3:].max() + forces[1:3].max() * (3 - result.structure.members.length[row])
    assert check.demand == approx(forces[0] + 1.8 * moment / (0.4 + 4 * d), rel=0.02)
    assert [entry.clause for entry in result.verdict.open] == ["EN 1998-3 4.3"]
    assert_working_gives_the_figures(result)


def test_a_waffle_slab_punches_through_its_ribs():
    result = assessed(flat_slab(ribs=sf.Ribs(0.12, 0.8, 0.05)), sf.EC8(0.05, "B"))
    assert "Punching of existing flat slabs" in [entry.title for entry in result.verdict.not_met]
    checks = [check for check in result.checks() if check.rule == "punching" and "B2" in check.member]
    assert min(check.terms["u1"] for check in checks) < 0.15 * 4 * 2.5


def test_a_flat_slab_that_does_not_bend_leaves_punching_open():
    result = assessed(flat_slab("rigid"), sf.EC8(0.02, "B"))
    (entry,) = result.verdict.open
    assert entry.clause == "EN 1992-1-1 6.4" and len(entry.members) == 9
