"""Layers, ties and point loads by hand, with bars and forces that are given and not analysed."""

from dataclasses import replace
from math import pi, sqrt
from types import SimpleNamespace as Fields

import numpy as np
import pytest
import shapely
from pytest import approx

from sismofem.codes.profile import EN
from sismofem.codes.verdict.ledger import Checked, Ledger
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.plates import Bars
from sismofem.design.concrete.slabs.bars import BOTTOM, TOP, Band, Counted, FloorBars, Links, Rings
from sismofem.design.concrete.slabs.check import bending, columns, detailing, floors, point_loads, punching, shear
from sismofem.design.concrete.slabs.check.needs import Needs, Sections, flexure, least_of
from sismofem.design.concrete.slabs.demands.shells import Envelope
from sismofem.fem.anatomy.slabs.diaphragms import Topping
from sismofem.fem.anatomy.slabs.slab import RAFT
from tests.design.concrete.slabs.test_slab_figures import (  # noqa: F401
    FCTM,
    HEAVY,
    LIGHT,
    Given,
    flat,
    for_moment,
    ribbed,
    solid,
    steel,
    thin,
    vrdc,
)
from tests.design.concrete.slabs.test_slabs import joints_at, plate
from tests.design.small import FCD, FYD, Changed, designed, part

# ruff: noqa: F811


def first_slab(design):
    return part(design, "Slabs").slabs[0]


def hogging(layer, moment):
    """The steel of each face, in the persistent situation and in the seismic one."""
    sections = Sections.of({(0, 0): layer, (0, 1): layer}, np.zeros(1, int))
    return flexure(sections, np.tile([moment, 0.0], (2, 1, 2, 1)), 0.0).steel[:, 0, 0]


def test_past_the_most_moment_a_couple_of_bars_takes_the_rest(solid):
    given = Given(solid, top=300)
    d, d2 = given.d, 0.25 - given.d
    limit = 0.2942 * d**2 * FCD
    couple = (300 - limit) / (d - d2)
    given.has("Steel of a strip", (limit / (0.8208 * d) + couple) / FYD, steel(HEAVY), "Top 1")
    given.has("Steel of a strip", couple / (700e3 * (1 - d2 / (0.448 * d))), steel(LIGHT), "Bottom 1")


@pytest.mark.parametrize(("stress", "is_useful"), [(0.24, False), (0.26, True)])
def test_bars_too_near_the_neutral_axis_are_no_compression_steel(solid, stress, is_useful):
    share = 0.448 * (1 - stress * FYD / 700e3)  # d2/d
    layer = replace(first_slab(solid).bars.layer[0, 0], cover=0.25 * share / (1 + share) - 0.008)
    top, bottom = hogging(layer, 250)[0]
    assert (bottom > 0) == is_useful
    assert is_useful or top == approx(250 / (0.8208 * layer.d) / FYD, rel=1e-3)


def test_each_situation_has_its_own_strengths(solid):
    layer = first_slab(solid).bars.layer[0, 0]
    grade = Changed(layer.grade, fyd=lambda seismic=False: np.where(seismic, 500e3, FYD))
    persistent, seismic = hogging(replace(layer, grade=grade), 60)[:, TOP]
    assert (persistent, seismic) == approx(for_moment(60, layer.d) * np.array([1, 1 / 1.15]))


def test_a_membrane_needs_no_steel_for_bending(solid):
    layer = first_slab(solid).bars.layer[0, 0]
    membrane = replace(layer, build=Changed(layer.build, bends=False))
    assert not hogging(membrane, 60).any() and least_of(membrane).given(1.0) == approx([0.00025, 0])
    assert detailing.between_ribs(membrane, 10)[0] == detailing.between_ribs(layer, 10)[0] == 0


def test_a_shell_needs_the_most_that_any_rule_asks(solid, ribbed):
    bars, demands, _ = first_slab(solid)
    needs = Needs(bars.slab, bars.layer, demands._replace(moments=sagging(demands, 250)))
    main = for_moment(250, bars.layer[0, 0].d)
    assert needs.total[1, :, BOTTOM] == approx([main, 0.2 * main])
    assert needs.total[1, 1, TOP] == approx(0.26 * FCTM / 500e3 * bars.layer[0, 1].d)
    bars, demands, _ = first_slab(ribbed)
    layers = {(0, axis): bars.layer[0, 0] for axis in range(2)}  # as in a waffle slab
    assert not Needs(bars.slab, layers, demands._replace(moments=sagging(demands, 50))).secondary.any()


def sagging(demands, moment):
    values = np.zeros(demands.moments.values.shape)
    values[0, :, 0, BOTTOM] = moment
    return demands.moments._replace(values=values)


def test_the_span_of_one_strip_asks_nothing_of_the_ends_of_another(solid):
    bars, demands, _ = first_slab(solid)
    strips = Fields(strip=np.array([0, 0, 1]), bay=np.array([0, 1, 0]), at_end_support=1, in_outer_half=1)
    layout = demands.layout._replace(strips=[strips] * 2)
    needs = Needs(bars.slab, bars.layer, demands._replace(moments=sagging(demands, [20, 30, 50]), layout=layout))
    assert needs.in_span[:, 0, TOP] == approx([for_moment(each, bars.layer[0, 0].d) for each in (20, 30, 50)])


def test_the_least_steel_shows_the_terms_of_each_limit(solid):
    given = Given(solid, bottom=20)
    terms = given.found("Least steel of each face", "Bottom 1")[0].terms
    assert terms["A_s"] == approx(1e4 * for_moment(20, given.d))
    assert terms["A_ratio"] == approx(1e4 * 0.26 * FCTM / 500e3 * given.d)


def test_one_mesh_is_named_after_the_combination_of_its_larger_moment():
    moments = np.array([[3.0, 8.0], [8.0, 3.0], [3.0, 8.0], [3.0, 8.0]])
    demands = Fields(moments=Envelope(moments, np.tile([1, 2], (4, 1))), tension=Envelope(None, np.full(4, 7)))
    sections = Fields(single=np.array([[1], [1], [0], [1]], bool), bends=np.array([[1], [1], [1], [0]], bool))
    assert bending._governing(demands, sections).tolist() == [[2, 1], [1, 2], [1, 2], [7, 7]]


@pytest.mark.parametrize(("floor", "count"), [(-1, 0), (0, 2), (1, 2)])
def test_only_a_floor_is_checked_as_a_diaphragm(solid, floor, count):
    slab = Changed(first_slab(solid).bars.slab, floor=floor)
    assert len(Given(solid, tension=10, slab=slab).found("Tension in the slab's plane")) == count


def test_the_cover_of_a_raft_and_the_thickest_of_some_bars(solid):
    band = Band(0, 0, TOP, (-9, 9), (-9, 9), Bars(0.02, 0.15))
    given = Given(solid, slab=Changed(first_slab(solid).bars.slab, kind=RAFT), bands=(band,), top=0.5, twist=0.4)
    given.has("Cover of a slab", 0.04, 0.03)
    given.has("Thickest bar of a layer", 0.02, 0.016)
    assert given.found("Top steel for twisting")


@pytest.mark.parametrize(("blocks", "least"), [(0.0, 0.05), (0.7, 0.04)])
def test_a_topping_on_blocks_may_be_thinner(ribbed, blocks, least):
    layers = first_slab(ribbed).bars.layer
    build = Changed(layers[0, 0].build, ribs=Changed(layers[0, 0].build.ribs, blocks=blocks))
    given = Given(ribbed, layer={key: replace(layer, build=build) for key, layer in layers.items()})
    given.has("Thickness of a topping", least, 0.06)
    given.has("Cover of a slab", 0.026, 0.03)  # That of the mesh in a topping is not checked.


def test_the_least_links_of_a_rib_are_for_its_web(ribbed):
    links = Links(0, 0, (-9, 9), (-9, 9), Bars(0.008, 0.1), legs=2.5)
    given = Given(ribbed, links=(links,))
    given.has("Least links of a slab", 0.08 * sqrt(30) / 500 * 0.25, 2.5 * steel(links.bars))


def test_shear_is_read_past_d_from_a_wall_and_past_the_last_perimeter_of_a_column():
    centres = shapely.points([(0.19, 0), (0.21, 0), (10.59, 0), (10.61, 0), (20.89, 0), (20.91, 0)])
    walls = [Fields(footprint=shapely.Point(0, 0))]
    slab = Fields(shells=centres, centre_tree=shapely.STRtree(centres), supports=Fields(walls=walls))
    slab.builds, slab.build = [Fields(ribs=None)], np.zeros(6, int)
    joints = Fields(controls=[Fields(is_compact=True, shape=Fields(d=0.3), face=shapely.Point(x, 0)) for x in (10, 20)])
    for depths, single in (([0.03, 0.2, 0.3], [True, False, False]), ([0.2, 0.3], [True, True])):
        sections = Fields(d=np.array(depths), single=np.array(single))
        counted = shear._far_from_supports(slab, sections, joints, {1: Rings(3, 0.15, 8, 0.008)})
        assert counted.tolist() == [False, True] * 3


def test_shear_is_not_checked_where_punching_is(flat):
    bars, demands, joints = first_slab(flat)
    one_way = shear.OneWay(bars.slab, Sections.of(bars.layer, bars.slab.build), demands, joints, {})
    (inner,) = joints_at(flat, 4, 5).values()
    is_near = shapely.distance(shapely.points(bars.slab.centres), inner.face) < 2 * inner.shape.d
    assert is_near.any() and not one_way.applies[is_near].any() and one_way.applies.any()


def test_the_top_steel_of_two_half_panels_is_read_at_the_worse_face():
    """Bays of 2 m and 6 m lie beside the column. Behind it the shells need three times as much as ahead."""
    corners = np.array([[(x, y), (x + 4, y), (x + 4, y + 8), (x, y + 8)] for x in (-4.2, 0.2) for y in (-8, 0)], float)
    bounds = np.stack([corners.min(axis=1), corners.max(axis=1)], axis=-1)
    lines = [np.array([0.0, 5.0]), np.array([-9.0, -2.0, 0.0, 6.0, 9.0])]
    slab = Fields(shells=corners, corners=corners, bounds=bounds, lines=lines)
    control = Fields(face=shapely.box(-0.2, -0.2, 0.2, 0.2), build=0)
    for needed in ([30, 60, 10, 20], [10, 20, 30, 60]):
        needs = Fields(flexure=Fields(steel=np.reshape(needed, (1, 4, 1, 1)) * np.full((2, 1, 2, 2), 1e-4)))
        (zone,) = columns._over_inner_columns(slab, needs, {0: control})  # The other way has a panel on one side.
        assert zone.terms == approx({"A_t": 30 * 1 + 60 * 3, "b": 1}) and zone.line[3:] == (0, -0.25, 0.75)


def test_which_columns_are_those_of_a_flat_slab_and_which_are_at_its_edge(flat):
    bars, _, joints = first_slab(flat)
    ((number, inner),) = joints_at(flat, 4, 5).items()
    with_beams = joints._replace(controls=[each._replace(flat=each is inner) for each in joints.controls])
    assert list(columns.flat_columns(bars.slab, bars.layer, with_beams)) == [number]
    for depths, is_inner in ((1.9, False), (2.1, True)):
        around = Fields(edges=[(1, 0)], overhang=lambda _, depths=depths: depths * inner.shape.d)
        assert columns.is_inner(inner._replace(around=around)) == is_inner
    assert columns.meshed_through(Given(flat).bars, inner._replace(face=shapely.box(0, 0, 0.9, 0.3))) == 1


def test_the_steel_round_a_column_is_that_within_3_d(flat):
    bars, _, joints = first_slab(flat)
    ((number, inner),) = joints_at(flat, 4, 5).items()
    own = punching.Resistance(bars.slab, bars.layer, joints)
    reach = 0.2 + 3 * inner.shape.d
    assert own.zones[number] == approx(np.add.outer(inner.face.centroid.coords[0], [-reach, reach]))
    assert own.steel(Given(flat).bars)[number] == approx(np.tile([steel(HEAVY), steel(LIGHT)], (2, 1)))
    x = inner.face.centroid.x
    beside_it = Band(0, 1, TOP, along=(-99, 99), across=(x - reach, x - reach / 2), bars=LIGHT)
    assert own.steel(Given(flat, bands=(beside_it,)).bars)[number, 1, TOP] == approx(steel(HEAVY) + steel(LIGHT) / 4)
    assert own.utmost(0.01)[0, number] == approx(1.5 * vrdc(inner.shape.d, 0.01))
    own.takes_links = False
    assert own.utmost(0.01)[0, number] == approx(vrdc(inner.shape.d, 0.01))


def test_a_zone_is_cut_back_to_the_shells_of_its_own_build():
    slab = Fields(bounds=np.array([[[0, 1], [0, 1]], [[1, 2], [0, 1]], [[5, 6], [0, 1]]]), build=np.array([0, 1, 0]))
    assert punching.clipped(slab, np.array([0]), np.array([[[0.5, 3], [-1, 3]]])).tolist() == [[[0.5, 1], [0, 1]]]


@pytest.mark.parametrize(("rings", "legs"), [(1, 10), (3, 200), (2, 1)])
def test_links_hold_the_real_drift_up_to_their_limit(flat, rings, legs):
    joints = first_slab(flat).joints
    ((number, inner),) = joints_at(flat, 4, 5).items()
    swayed = np.zeros(joints.swayed.shape)
    swayed[:, number] = 5000
    given = Given(flat, joints=joints._replace(swayed=swayed), rings={number: Rings(rings, 0.15, legs, 0.008)})
    d, layers = inner.shape.d, given.bars.layer
    concrete = vrdc(d, steel(HEAVY) / sqrt(layers[0, 0].d * layers[0, 1].d))
    with_links = 0.75 * concrete + 1.5 * legs * pi * 0.004**2 * (250e3 + 250e3 * d) / (0.15 * inner.shape.u1)
    assert len(given.found("Punching under the real drift")) == 1
    given.has("Punching under the real drift", 5000, np.clip(with_links, concrete, 1.5 * concrete))
    given.has("Punching: rings of links", 2, rings)
    last_ring = 1.6 + 2 * pi * (d / 2 + 0.15 * (rings - 1))
    assert given.found("Punching: least leg")[0].terms["s_t"] == approx(last_ring / legs, rel=5e-3)


def floor_checks(design, toppings, **job):
    floor = part(design, "Diaphragms").floors[0].floor._replace(toppings=toppings)
    bars = FloorBars(0.05, LIGHT, (), perimeter_tie=Counted(2, 0.012), column_tie=Counted(2, 0.012))
    job, ledger = Changed(design._job, **job), Ledger()
    floors.check_floors(ledger, job, [floors.BuiltFloor(floor, bars, [Given(design).bars], None)])
    for check in ledger.checks():
        ends = [worked(formula, check.terms)[-1].value for formula in check.applied[-2:]]
        assert ends == approx([check.demand, check.capacity]), check.rule
    return {each.rule: (each.demand, each.capacity) for each in ledger.checks()}


def test_a_floor_is_judged_by_its_worst_topping_and_its_lightest_mesh(flat):
    job = {"settings": Changed(flat._job.settings, ductile=True), "features": {"NCSE-02"}}
    found = floor_checks(flat, (Topping(0.05, on_ribs=True), Topping(0.08, on_ribs=False)), **job)
    assert found["Thickness of a diaphragm"] == approx((70, 80))
    assert found["Thickness of a floor's top slab"] == approx((40, 50))
    assert found["Inner ties of a floor"] == approx((20, steel(LIGHT) * 500e3))
    assert floor_checks(flat, (), **job)["Thickness of a diaphragm"] == approx((40, 50))


@pytest.mark.parametrize(("on_ribs", "widest"), [([True], 0.4), ([], 0.4), ([False], 0.12)])
def test_the_mesh_of_a_floor_with_no_thickness_is_spaced_as_in_a_topping(on_ribs, widest):
    floor = Fields(toppings=[Topping(0.06, each) for each in on_ribs])
    assert floors.widest_mesh(Fields(profile=EN), floor, 0.06) == approx(widest)


def test_a_load_on_a_node_counts_unless_a_beam_or_a_support_takes_it():
    model = plate([2], width=1.0)
    for node, load in ((0, 100), (2, 10), (3, 20)):
        model.add_node_load("Q", node, fz=-load, fx=7, mx=9)
    job = designed(model)._job
    assert point_loads.loads_on_nodes(job)[:4] == approx([0, 0, 15, 30])
    meetings = Changed(job.anatomy.meetings, beams=np.arange(len(job.anatomy.xyz)) == 3)
    assert point_loads.loads_on_nodes(Changed(job, anatomy=Fields(meetings=meetings)))[:4] == approx([0, 0, 15, 0])


def open_for(bars, loads):
    ledger = Ledger([Checked("Slab", "")])
    by_node = np.zeros(len(bars.slab.structure.coordinates))
    by_node[list(loads)] = list(loads.values())
    point_loads.leave_point_loads_open(ledger, 0, bars, by_node)
    return [each.reason for each in ledger.findings() if each.reason]


def test_a_point_load_may_punch_past_the_least_strength_of_its_perimeter(solid, ribbed):
    """Nodes 2 and 4 are on an edge, with half a circle of 2·d, and node 0 is at a corner, with a quarter."""
    bars, d = first_slab(solid).bars, (0.212 + 0.196) / 2
    on_edge = vrdc(d, 0) * 2 * pi * d * d
    assert not open_for(bars, {2: 0.99 * on_edge})
    (reason,) = open_for(bars, {2: 1.01 * on_edge, 4: 1.02 * on_edge})
    assert f"{1.02 * on_edge:.0f} kN at (2.0; 0.0)" in reason
    (reason,) = open_for(bars, {0: 0.51 * on_edge, 2: 0.9 * on_edge})
    assert "at (0.0; 0.0)" in reason
    assert not open_for(first_slab(ribbed).bars, {2: 9e3})
