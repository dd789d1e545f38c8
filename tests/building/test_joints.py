from functools import cache

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

import sismofem as sf
from sismofem.viz.plans.storeys import storeys_of
from tests.building.frames import BEAM, COLUMN, CONCRETE, R, axial, ends, frame, periods, sway, weight


@cache
def on_the_crossing(kind):
    b = frame([3], kind, mesh=3)
    return axial(b, "B2"), periods(b)[0]


@pytest.mark.parametrize("kind", ["rigid", "braced", "meshed"])
@pytest.mark.parametrize(
    ("place", "section", "angle"),
    [
        ((6.1, 5.1), COLUMN, 0),
        ((6.004, 5), COLUMN, 0),
        ((5.9, 5.05), COLUMN, 30),
        ((6.1, 4.9), sf.Section.circle(0.45), 0),
    ],
)
def test_a_column_beside_a_crossing_carries_it(kind, place, section, angle):
    off = frame([3], kind, mesh=3)
    off.columns(None, "B2")
    off.columns(section, place, angle=angle)
    assert axial(off, "B2") == pytest.approx(on_the_crossing(kind)[0], rel=0.03)
    assert periods(off)[0] == pytest.approx(on_the_crossing(kind)[1], rel=0.02)


def test_a_column_beside_one_beam_takes_the_torque_of_its_offset():
    b = sf.Building([0, 8], [0], [3], sf.Material(30e6, 0.2, 2.5))
    b.columns(COLUMN, [(0, 0.3), (8, 0.3)])
    b.beams(BEAM, "A1-B1")
    (beam,) = b.beams_at("A1-B1", 1)
    b.model.add_line_load("W", beam, wz=-10)
    reaction = sf.static(b, "W")["W"].reaction(b.node_at((0, 0.3), 0))
    assert_allclose(reaction[[2, 3]], [40, -40 * 0.3])
    assert b.model.clear_length(beam) == pytest.approx(7.6)


def test_a_column_that_steps_in_bends_the_one_below():
    b = sf.Building([0], [0], [3, 3], CONCRETE)
    b.columns(R(0.6, 0.6), "A1", 1)
    b.columns(R(0.3, 0.3), (0.15, 0), 2)
    b.model.add_node_load("P", b.node_at((0.15, 0), 2), fz=-100)
    assert sf.static(b, "P")["P"].reaction(b.node_at("A1", 0))[4] == pytest.approx(-15)


def test_beams_drawn_to_faces_are_those_drawn_to_axes():
    def build(gap):
        b = frame([3], x=(0, 6), y=(0, 5), beams=False)
        b.wall("W", [(1, 2.5), (1, 3.5)], 0.3)
        for a, c in [((0, 0), (6, 0)), ((0, 5), (6, 5)), ((0, 0), (0, 5)), ((6, 0), (6, 5))]:
            step = gap * 0.2 * np.sign(np.subtract(c, a))
            b.beams(BEAM, [a + step, c - step])
        b.beams(BEAM, [(1 + gap * 0.1, 3), (6 - gap * 0.15, 3)])  # From within the wall to the side of a beam.
        return b

    assert_allclose(periods(build(1)), periods(build(0)), rtol=1e-6)


@pytest.mark.parametrize("meshed", [False, True])
def test_a_column_in_the_thickness_of_a_wall_works_with_it(meshed):
    def build(aside):
        b = sf.Building([0, 3], [0], [3] * 4, CONCRETE)
        b.wall("W", "A1-B1", 0.3, meshed=meshed)
        b.columns(R(0.5, 0.5), [(0, aside), (3, aside)])
        return sway(b, "A1", 4)

    assert build(0.01) == pytest.approx(build(0), rel=0.02)


@pytest.mark.parametrize("meshed", [False, True])
def test_walls_that_touch_by_their_faces_are_joined(meshed):
    def build(start, aside):
        b = sf.Building([0, 3], [0], [3] * 4, CONCRETE)
        b.wall("flange", [(0, -1), (0, 1)], 0.2, meshed=meshed)
        b.wall("web", [(start, 0), (3, 0)], 0.3, [1, 2], meshed=meshed)
        b.wall("upper web", [(start, aside), (3, aside)], 0.25, [3, 4], meshed=meshed)
        return sway(b, (3, aside), 4)

    assert build(0.1, 0.02) == pytest.approx(build(0, 0), rel=0.06)


def test_a_slab_that_ends_at_the_faces_of_its_columns_is_held():
    for kind in ("rigid", "meshed"):
        b = sf.Building([0, 5], [0, 5], [3], CONCRETE)
        b.columns(COLUMN, "A1 A2 B1 B2")
        b.slab(kind, 0.2, outline=[(0.2, -0.2), (4.8, 5.2)])
        b.floor_load("Q", 2)
        assert axial(b, "A1", case="Q") == pytest.approx(-2 * 4.6 * 5.4 / 4)


def test_a_movement_joint_keeps_blocks_apart():
    def build(x):
        b = sf.Building(x, [0, 5], [3], CONCRETE)
        b.slab(thickness=0.2, outline="A1-B2")
        b.columns(COLUMN)
        b.beams(BEAM)
        return b

    both = build([0, 6, 6.3, 9])
    both.slab(thickness=0.2, outline="C1-D2")
    with pytest.warns(sf.SismofemWarning, match="B1 and C1 overlap, but their slabs are apart"):
        assert sway(both, "A1", 1) == pytest.approx(sway(build([0, 6]), "A1", 1))


def test_faces_and_names_reach_the_model_and_its_file(tmp_path):
    b = frame()
    b.columns(R(0.3, 0.8), "B2")
    b.save(tmp_path / "b.json")
    model, (beam,), column = sf.Model.load(tmp_path / "b.json"), b.beams_at("A2-B2", 1), b.column_at("B2", 2)
    assert_allclose(model.faces(beam), [0.2 / 6, 5.6 / 6])
    assert_allclose([model.clear_length(f) for f in (column, b.column_at("B2", 1))], [2.5, 2.75])
    assert [model.name_of("frame", f) for f in (beam, column)] == ["A2-B2, storey 1", "B2, storey 2"]


def test_the_pieces_of_a_beam_in_a_meshed_slab_add_up_to_its_clear_span():
    b = frame([3], "meshed", x=(0, 6), y=(0, 5))
    assert sum(map(b.model.clear_length, b.beams_at("A1-B1", 1))) == pytest.approx(5.6)


@pytest.mark.parametrize("share", [0.5, True])
def test_rigid_joints_are_those_of_a_portal_built_by_hand(share):
    b = sf.Building([0, 6], [0], [3], CONCRETE, rigid_joints=share)
    b.columns(COLUMN)
    b.beams(BEAM)
    m = sf.Model()
    feet, heads = ([m.add_node(x, 0, z) for x in (0, 6)] for z in (0, 3))
    for foot, head in zip(feet, heads, strict=True):
        m.fix(foot)
        m.add_frame(foot, head, COLUMN, CONCRETE, rigid_ends=(0, 0.25 * share))
    m.add_frame(*heads, BEAM, CONCRETE, rigid_ends=(0.2 * share,) * 2)
    assert_allclose(periods(b), periods(m))


@pytest.mark.parametrize("kind", ["rigid", "meshed"])
def test_net_weight_is_that_of_the_concrete_poured(kind):
    b = sf.Building([0, 6], [0, 5], [3], CONCRETE, net_weight=True)
    b.columns(COLUMN, modifiers=0.5)
    b.beams(BEAM, modifiers={"Iy": 0.5})
    b.beams(R(0.2, 0.4), [(3, 0), (3, 5)])
    b.slab(kind, 0.2, outline=[(-0.2, -0.2), (6.2, 5.2)])
    volume = 6.4 * 5.4 * 0.2 + 4 * 0.16 * 2.8 + 0.3 * 0.3 * 2 * (5.6 + 4.6) + 0.2 * 0.2 * 4.7
    assert weight(b) == pytest.approx(volume * 2.5 * 9.81, rel=1e-4)


def test_pinned_beams_are_simply_supported_between_columns():
    b = sf.Building([0, 6, 12], [0], [3], CONCRETE)
    b.columns(COLUMN)
    b.beams(BEAM, pinned=True)
    r = sf.static(b)["G"]
    for beam in b.beams_at("A1-C1", 1):
        assert_allclose(r.frame_forces(beam, [0, 0.5, 1])[:, 4], [0, -0.15 * 2.5 * 9.81 * 36 / 8, 0], atol=1e-8)
    b.beams(BEAM, "B1-A1", pinned="start")
    moments = sf.static(b)["G"].frame_forces(b.beams_at("A1-B1", 1)[0], [0, 1])[:, 4]
    assert moments[0] > 5 and abs(moments[1]) < 1e-8


def test_a_pinned_foot_makes_a_storey_four_times_as_flexible():
    def build(pinned):
        b = sf.Building([0, 6], [0, 6], [3], CONCRETE)
        b.columns(sf.Section(0.16, 1e-3, 1e-3, 1e-6), pinned=pinned)
        b.beams(BEAM, modifiers=1e3)
        return sway(b, "A1", 1)

    assert build("foot") / build(False) == pytest.approx(4, rel=0.05)


def test_a_raked_column_is_straight_through_its_floors():
    b = frame([3, 4, 3])
    b.columns(COLUMN, (0, 5), to=(2, 5))
    assert_allclose([ends(b, b.column_at("A2", s))[1] for s in (1, 2, 3)], [(0.6, 5, 3), (1.4, 5, 7), (2, 5, 10)])
    assert weight(b, "Q") == pytest.approx(2 * 120 * 3)


def test_raked_columns_may_share_a_foot():
    b = sf.Building([0, 6], [0], [4], CONCRETE)
    b.columns(COLUMN, [(3, 0), (3, 0)], to="A1 B1")
    b.beams(BEAM, modifiers={"Iy": 1e-6})
    for place in ("A1", "B1"):
        b.model.add_node_load("P", b.node_at(place, 1), fz=-80)
    assert axial(b, "A1", case="P") == pytest.approx(-100, rel=0.01)


@pytest.mark.parametrize("level", [None, 1])
def test_an_isolated_building_sways_as_a_block(level):
    b = frame([1, 3], x=(0, 6), y=(0, 5))
    b.isolators(sf.Elastic(100), level=level)
    modes = sf.modal(b, 3)
    mass = modes.total_mass - (4 * 0.16 * 2.5 if level else 0)
    assert modes.periods[modes.dominant("x")] == pytest.approx(2 * np.pi * np.sqrt(mass / 400), rel=0.005)
    assert weight(b, "Q") == pytest.approx(120)
    if level is None:
        twist = 2 * np.pi * np.sqrt(modes.free_mass[5] / (400 * (3**2 + 2.5**2)))
        assert modes.periods[modes.dominant("rz")] == pytest.approx(twist, rel=0.005)


def test_arguments_are_copied():
    cracked, places, heights, mass = {"Iy": 0.35}, [[0.0, 0.0], [6.0, 0.0]], [3.0], {"Q": 0.3}

    def build():
        b = sf.Building([0, 6], [0], heights, CONCRETE, mass=mass)
        b.columns(COLUMN, places, modifiers=cracked)
        b.beams(BEAM, places, modifiers=cracked)
        b.brace("A1-B1", R(0.05, 0.05), iter([1]))
        return b

    expected, b = periods(build()), build()
    cracked["Iy"], places[1][0], heights[0], mass["G"] = 1, 5, 4, 0
    assert_allclose(periods(b), expected, rtol=1e-12)


def test_springs_and_their_loads_find_a_column_beside_its_grid_point():
    b = frame([3])
    b.columns(None, "B2")
    b.columns(COLUMN, (6.1, 5.1))
    b.springs("B2", uz=1e5)
    result = sf.static(b, "G")["G"]
    settlement = -result.displacement(b.node_at("B2", 0))[2]
    assert sf.foundation_loads(result).signed("B2 (6.1, 5.1)")[0] == pytest.approx(1e5 * settlement)


def test_a_bar_given_again_replaces_the_first_and_a_damper_adds_to_it():
    given, meant = frame(), frame()
    given.brace("A1-B1", R(0.08, 0.08))
    meant.brace("A1-B1", R(0.08, 0.08), 1)
    for b in (given, meant):
        b.brace("B1-A1", R(0.04, 0.04), 2)
        b.brace("A1-B1", sf.Bilinear(1e5, 100))
    assert given.model._data == meant.model._data
    assert [len(given.model.groups["braces"].frames), len(given.model.groups["dampers"].links)] == [4, 4]


def test_a_plan_shows_a_balcony_that_has_no_shells():
    b = frame()
    b.slab(thickness=0.2, storeys=2, outline=[(2, -1.5), (8, 0)])
    areas = [shapely.area(storey.outlines).sum() for storey in storeys_of(b.model.freeze())]
    assert areas == pytest.approx([120, 129])


def test_isolators_say_that_they_leave_out_their_second_order_moment():
    b = frame([3])
    b.isolators(sf.Elastic(800))
    assert any("axial force over its displacement" in note for note in sf.modal(b, 3).warnings)
