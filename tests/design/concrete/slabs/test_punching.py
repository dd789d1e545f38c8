"""Punching is drawn from the solids."""

from math import pi

import numpy as np
import pytest
import shapely
from pytest import approx

import sismofem as sf
from sismofem.design.concrete.slabs.demands.perimeter import Surroundings
from tests.design.concrete.slabs.test_slabs import joints_at
from tests.design.small import CONCRETE, R, designed, part
from tests.random_buildings.redrawing import redrawn

HALF = {"Iy": 0.5, "Iz": 0.5}


def bays(thickness=0.26, mesh=1.5, overhang=0.25, **slab):
    b = sf.Building([0, 5, 10], [0, 5, 10], [3], CONCRETE, mesh=mesh)
    b.slab("meshed", thickness, outline=[(-overhang, -overhang), (10 + overhang, 10 + overhang)], **slab)
    b.columns(R(0.4, 0.4), modifiers=HALF)
    b.floor_load("G", 2)
    b.floor_load("Q", 3)
    return b


def joints_of(design, title="Slabs"):
    return part(design, title).slabs[0].joints


def own_failures(design):
    return [each for each in design.failures if each.check.member.startswith(("Slab", "Punching", "Stairs"))]


def test_twin_columns_share_a_perimeter():
    b = bays()
    b.columns(None, "B2")
    b.columns(R(0.3, 0.3), [(4.825, 5), (5.175, 5)], modifiers=HALF)
    shape = next(iter(joints_at(designed(b), 5, 5).values())).shape
    assert shape.u1 == approx(2 * (0.65 + 0.3) + 4 * pi * shape.d, rel=1e-3)


@pytest.mark.parametrize(("overhang", "u0"), [(0.0, 0.6), (0.4, 1.6), (0.7, 1.6)])
def test_an_overhang_of_2d_holds_the_whole_face_of_a_corner_column(overhang, u0):
    around = Surroundings(shapely.box(-0.2, -0.2, 0.2, 0.2), shapely.box(-0.2 - overhang, -0.2 - overhang, 9, 9), 0.2)
    assert len(around.edges) == 2 and around.at_face == approx(u0, rel=0.01)


def test_deep_beams_take_the_moment_and_their_share_of_the_shear():
    b = bays(0.18, stiffness=0.5)
    b.beams(R(0.3, 0.6), modifiers={"Iy": 0.5, "J": 0.1})
    design = designed(b, sf.NCSE02(0.12, C=1.3, mu=2))
    joints, (number,) = joints_of(design), joints_at(design, 5, 5)
    whole = 25 * (1.35 * (0.18 * 24.5 + 2) + 4.5)
    assert not own_failures(design) and not joints.shape.moment_factors.any()
    assert 0 < joints.stress.shear[joints.names.index("1.35 G + 1.5 Q"), number] < 0.6 * whole


def test_the_ends_of_a_wall_are_checked_and_converge_with_the_mesh():
    stresses = []
    for mesh in (1.0, 0.5):
        b = bays(mesh=mesh)
        b.columns(None, "B2")
        b.wall("W", [(3.5, 5), (6.5, 5)], 0.25, meshed=True)
        joints = joints_of(designed(b))
        ends = [n for n, each in enumerate(joints.controls) if each.position == "End of a wall"]
        d = joints.shape.d[ends[0]]
        assert joints.shape.u1[ends] == approx([0.25 + 3 * d + 2 * pi * d] * 2, rel=0.01)
        corner = next(n for n, each in enumerate(joints.controls) if each.position == "Corner")
        stresses.append(joints.stress.value.max(axis=0)[[ends[0], corner]])
    assert stresses[0] == approx(stresses[1], rel=0.1)


def test_the_soil_within_the_perimeter_relieves_a_raft():
    b = bays()
    b.raft(0.5, 300, [(-2.5, -2.5), (12.5, 12.5)])  # On soil this soft the pressure is even.
    design = designed(b)
    raft, joints = design.structure.anatomy.slabs.rafts[0], joints_of(design, "Rafts")
    number = next(n for n, each in enumerate(joints.controls) if np.allclose(raft.in_plan(each.point), 5, atol=0.01))
    forces = design.analysis.combinations["1.35 G + 1.5 Q"].max
    loads = {column.face: abs(forces.frame_forces(column.frame, 0)[0]) for column in raft.supports.columns}
    load, pressure, d = loads[joints.controls[number].face], sum(loads.values()) / 225, joints.shape.d[number]
    a = d * np.array([0.5, 1, 1.5, 2])
    stress = (load - pressure * (0.16 + 1.6 * a + pi * a**2)) / ((1.6 + 2 * pi * a) * d) * a / (2 * d)
    assert joints.stress.value[:, number].max() == approx(stress.max(), rel=0.03)


def test_the_depth_advised_for_a_raft_under_the_ends_of_a_wall_works():
    def advice_with(thickness):
        b = sf.Building([0, 4, 8, 12], [0, 6], [3] * 4, CONCRETE, mesh=2)
        b.slab("rigid", 0.3)
        b.columns(R(0.4, 0.4), "A1 D1 A2 D2")
        b.wall("w", [(4, 3), (8, 3)], 0.3)
        b.floor_load("G", 4)
        b.raft(thickness, 1e5, [(-2, -2), (14, 8)])
        failures = designed(b, sf.EC8(0.3, "C", q=1.5)).failures
        return [each.advice for each in failures if each.check.member.startswith("Punching at w")]

    assert not advice_with(max(advice.fields["thickness"] for advice in advice_with(0.8)))
    assert "lengthen the wall" in advice_with(0.4)[0]


def test_the_advised_depth_works():
    def heavy(thickness):
        b = bays(thickness)
        b.floor_load("Q", 12)
        return designed(b)

    failures = own_failures(heavy(0.18))
    assert failures and not own_failures(heavy(max(each.advice.fields["thickness"] for each in failures)))


def test_the_steel_does_not_depend_on_the_drawing():
    b = bays(0.3, ribs=sf.Ribs(0.12, 0.8, 0.05), holes=[[(6, 1.5), (8, 3)]])
    b.wall("W", [(1.5, 7.5), (3.5, 7.5)], 0.25)
    first, second = designed(b), designed(redrawn(b.model, np.random.default_rng(2)))
    assert second.quantities.of("slabs").steel == approx(first.quantities.of("slabs").steel, rel=2e-3)
    uses = [np.sort(part(each, "Slabs").ledger.utilisation) for each in (first, second)]
    assert uses[1] == approx(uses[0], rel=0.01)


def test_each_concrete_has_its_own_strength_and_cover():
    b = bays(material=sf.Material(30e6, 0.2, 2.5, fck=40e3, exposure="XC4"))
    found = {each.rule: each for each in part(designed(b), "Slabs").ledger.checks()}
    assert found["Punching: crushing at the face"].capacity == approx(0.4 * 0.504 * 40 / 1.5)
    assert found["Cover of a slab"].capacity == approx(40)


@pytest.mark.parametrize(("depth", "spans"), [(1.02, 1), (1.2, 2)])
def test_a_dog_leg_stair_is_designed_whether_or_not_it_touches_the_corner_of_a_column(depth, spans):
    b = sf.Building([0, 5, 7.6], [0, 4, 8], [3, 3], CONCRETE)
    b.slab(thickness=0.2, holes=[[(5, 0), (7.6, 4)]])
    b.columns(R(0.35, 0.35), modifiers=HALF)
    b.beams(R(0.3, 0.5), modifiers={"Iy": 0.5, "J": 0.1})
    b.floor_load("Q", 2)
    b.stairs([(5.65, 4), (5.65, 1.3), (6.95, 1.3), (6.95, 4)], 1.2, 0.16, landing=depth, loads={"G": 1.5, "Q": 3})
    design = designed(b, sf.NCSE02(0.12, C=1.3, mu=2))
    assert not own_failures(design) and not any(each.shells for each in design.not_designed)
    (column,) = (each for each in design.structure.anatomy.members if each.name == "B1, storey 1")
    assert len(column.spans) == spans


def test_the_top_steel_over_a_column_is_that_of_the_whole_section_on_a_coarse_mesh():
    def whole_section(mesh):
        b = sf.Building([0, 6, 12], [0, 6, 12], [3], CONCRETE, mesh=mesh)
        b.slab("meshed", 0.28)
        b.columns(R(0.4, 0.4))
        b.floor_load("Q", 4)
        checks = part(designed(b), "Slabs").ledger.checks()
        return min(each.terms["A_t"] for each in checks if each.rule == "Top steel over an inner column")

    fine = whole_section(0.5)
    assert 0.99 * fine < whole_section(2) < 1.1 * fine
    assert 0.99 * fine < whole_section(1.5) < 1.1 * fine


def test_joists_between_flat_beams_pass():
    b = bays(0.3, ribs=sf.Ribs(0.12, 0.7, 0.05, ways=1, blocks=0.7), span="y", stiffness=0.5)
    b.beams(R(0.5, 0.3), modifiers={"Iy": 0.5, "J": 0.1})
    assert not own_failures(designed(b))
