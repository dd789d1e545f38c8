"""A slab under forces that are given and not analysed, so that every figure follows by hand."""

from dataclasses import replace
from itertools import product
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.verdict.ledger import Ledger
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.plates import Bars
from sismofem.design.concrete.slabs.bars import BOTTOM, TOP, Band, Counted, Links, Rings
from sismofem.design.concrete.slabs.check import columns, detailing, punching
from sismofem.design.concrete.slabs.check.floors import check_floors, continuous_force
from sismofem.design.concrete.slabs.check.needs import Needs
from sismofem.design.concrete.slabs.check.slab import check_slab
from sismofem.design.concrete.slabs.demands.controls import Shape
from sismofem.design.concrete.slabs.demands.shells import Envelope
from tests.design.concrete.slabs.test_slabs import joints_at, plate
from tests.design.small import CONCRETE, FCD, FYD, R, designed, part

FCTM = 300 * 30 ** (2 / 3)
HEAVY, LIGHT = Bars(0.016, 0.15), Bars(0.01, 0.2)


def steel(bars):
    return pi / 4 * bars.diameter**2 / bars.spacing


def for_moment(moment, d, b=1.0):
    return b * FCD * (d - sqrt(d**2 - 2 * moment / (b * FCD))) / FYD


def vrdc(d, rho):
    k = min(1 + sqrt(0.2 / d), 2)
    return 1e3 * max(0.12 * k * (3000 * rho) ** (1 / 3), 0.035 * k**1.5 * sqrt(30))


class Given:
    """The checks of a slab whose every shell has these forces along its first axis, and no others."""

    def __init__(self, design, top=0, bottom=0, twist=0, tension=0, push=0, shear=0, joints=None, **changes):
        bars, demands, _ = part(design, "Slabs").slabs[0]

        def along_first_axis(envelope, value):
            values = np.zeros(envelope.values.shape)
            values[0, :, 0] = value
            return Envelope(values, envelope.combination)

        pulled = along_first_axis(demands.tension, tension)
        demands = demands._replace(
            moments=along_first_axis(demands.moments, (top, bottom)),
            twist=along_first_axis(demands.tension, twist).values,
            tension=pulled,
            pull=pulled.values,
            compression=along_first_axis(demands.compression, push),
            shear=along_first_axis(demands.shear, shear),
        )
        basic = {key: HEAVY if key[2] == TOP else LIGHT for key in bars.basic}
        plain = {"basic": basic, "bands": (), "links": (), "rings": {}, "through": {}}
        self.bars, self.ledger = replace(bars, **plain | changes), Ledger()
        self.d = bars.layer[0, 0].d
        check_slab(self.ledger, self.bars, demands, joints)
        for check in self.ledger.checks():
            ends = [worked(formula, check.terms)[-1].value for formula in check.applied[-2:]]
            assert ends == approx([check.demand, check.capacity], abs=1e-9), check.rule

    def found(self, rule, where="", member=None):
        of_rule = (each for each in self.ledger.checks() if each.rule == rule and member in (None, each.member))
        return [each for each in of_rule if each.where.startswith(where)]

    def has(self, rule, demand, capacity, where="", member=None):
        check = max(self.found(rule, where, member), key=lambda each: each.utilisation)
        expected = np.array([demand, capacity]) * check.applied.scale
        assert [check.demand, check.capacity] == approx(expected, rel=2e-3, abs=1e-9), check


@pytest.fixture(scope="module")
def solid():
    return designed(plate([3], width=1.0))


@pytest.fixture(scope="module")
def thin():
    return designed(plate([2], width=1.0, dead=2, h=0.1))


@pytest.fixture(scope="module")
def ribbed():
    return designed(plate([3], width=1.0, h=0.3, ribs=sf.Ribs(0.2, 0.8, 0.06, ways=1)))


def test_two_meshes_share_a_tension_and_it_adds_to_the_shear(solid):
    given = Given(solid, top=60, bottom=20, tension=80, push=900, shear=70)
    d = given.d
    given.has("Steel of a strip", for_moment(60, d) + 40 / FYD, steel(HEAVY), "Top 1")
    given.has("Steel of a strip", for_moment(20, d) + 40 / FYD, steel(LIGHT), "Bottom 1")
    given.has("Secondary steel", 0.2 * (for_moment(20, d) + 40 / FYD), steel(LIGHT), "Bottom 2")
    given.has("Compression in the slab's plane", 900, 0.528 * FCD * 0.25, "Axis 1")
    given.has("Shear without links", 70 + 0.15 * 80 / 0.25 * d, vrdc(d, steel(HEAVY) / d) * d, "Axis 1")
    assert not given.found("Secondary steel", "Top") and not given.found("Moment without compression steel", "Top 1")
    sagging = Given(solid, top=20, bottom=60, shear=70)
    sagging.has("Shear without links", 70, vrdc(d, steel(LIGHT) / d) * d, "Axis 1")


def test_both_meshes_of_a_slab_tie_its_floor(solid):
    assert continuous_force(solid.settings, None, [Given(solid).bars]) == approx((steel(HEAVY) + steel(LIGHT)) * 500e3)


def test_top_steel_is_for_twisting_where_that_is_most_of_its_moment(solid):
    given = Given(solid, top=40, bottom=40, twist=21)
    given.has("Top steel for twisting", for_moment(40, given.d), steel(HEAVY), "Top 1")
    assert len(given.found("Top steel for twisting")) == 1
    assert not Given(solid, top=40, twist=19).found("Top steel for twisting")


def test_links_are_relied_on_only_where_the_concrete_is_not_enough(solid):
    links = (Links(0, 0, (-9, 9), (-9, 9), Bars(0.008, 0.1), legs=5),)
    assert not Given(solid, shear=50, links=links).found("Shear: links")
    given = Given(solid, shear=300, links=links)
    given.has("Shear: links", 300, 5 * steel(links[0].bars) * 0.9 * given.d * FYD)
    assert all(each.passed for each in given.found("Shear without links"))


def test_a_check_names_its_worst_shell(solid):
    slab = part(solid, "Slabs").slabs[0].bars.slab
    start = slab.bounds[:, 0].min()
    band = Band(0, 0, BOTTOM, (start - 9, start + 2.9), (-9, 9), Bars(0.012, 0.1))
    given = Given(solid, bottom=30, bands=(band,))
    assert [each.where for each in given.found("Steel of a strip", "Bottom 1")] == ["Bottom 1 at (2.5; 0.5)"]
    given.has("Most steel of a face", steel(LIGHT) + steel(band.bars), 0.04 * 0.25, "Bottom 1")
    given.has("Gap between a slab's bars", 0.025, 1 / 15 - 0.012)


def test_one_mesh_in_the_middle_takes_the_larger_moment_and_all_the_tension(thin):
    given = Given(thin, top=3, bottom=8, tension=20, shear=15)
    given.has("Steel of a strip", for_moment(8, 0.05) + 20 / FYD, steel(HEAVY), "Mesh 1")
    given.has("Moment without compression steel", 8, 0.2942 * 0.05**2 * FCD, "Mesh 1")
    given.has("Least steel of each face", 0.001 * 0.1, steel(HEAVY), "Mesh 2")
    given.has("Most steel of a face", steel(HEAVY), 0.04 * 0.1)
    given.has("Cover of a slab", 0.026, 0.05 - 0.016)
    given.has("Shear without links", 15 + 0.15 * 200 * 0.05, vrdc(0.05, 0.02) * 0.05, "Axis 1")
    assert not given.found("Steel of a strip", "Bottom") and not given.found("Bars round a free edge")
    assert not given.found("Steel at an end support") and not given.found("Secondary steel")


def test_a_rib_sags_with_its_flange_and_hogs_without_it(ribbed):
    given = Given(ribbed, top=40, bottom=50, tension=30, shear=25)
    d, volume = given.d, 0.06 + 0.25 * 0.24
    given.has("Steel of a strip", for_moment(40, d, b=0.25) + 30 / FYD, steel(HEAVY), "Top 1")
    given.has("Steel of a strip", for_moment(50, d), steel(LIGHT), "Bottom 1")
    given.has("Moment without compression steel", 50, 0.06 * FCD * (d - 0.03), "Bottom 1")
    given.has("Least steel of each face", 0.26 * FCTM / 500e3 * 0.25 * d, steel(LIGHT), "Bottom 1")
    given.has("Least steel of each face", 0.001 * 0.06, steel(HEAVY), "Mesh 2")
    given.has("Most steel of a face", steel(HEAVY), 0.04 * volume, "Top 1")
    given.has("Most steel of a face", steel(HEAVY), 0.04 * 0.06, "Mesh 2")
    web = 0.25 * d
    given.has("Shear without links", 25 + 0.15 * 30 / volume * web, vrdc(d, steel(LIGHT) / web) * web, "Axis 1")
    assert given.found("Bars in a rib")[0].demand == 4


@pytest.mark.parametrize(("cover", "bars"), [(0.03, 4), (0.031, 3), (0.09, 2)])
def test_the_bars_that_fit_in_a_rib(ribbed, cover, bars):
    """Four Ø16.25 and their three gaps fill 140 mm."""
    layer = replace(part(ribbed, "Slabs").slabs[0].bars.layer[0, 0], cover=cover, thickest=0.01625)
    assert detailing.bars_in_a_rib(layer) == bars


@pytest.mark.parametrize(("rings", "power", "legs"), [(2, 2, 11), (2, 1, 12), (4, 2, 14), (9, 2, 25)])
def test_the_legs_of_a_ring_are_1_5_d_apart_within_the_perimeter_and_2_d_outside(rings, power, legs):
    """The last ring round a column of 0.4 m is 3.17, 5.06 or 9.77 m long, and u1 is 4.11 m."""
    shape = Shape(0.2, 1.6 + 0.8 * pi, 1.6, 2 * pi, 1.6, 1.0, (0, 0), power)
    assert punching.fewest_legs(shape, Rings(rings, 0.15, 8, 0.008)) == legs


@pytest.fixture(scope="module")
def flat():
    """Bays of 4 m and 6 m along X, and of 5 m along Y. The slab passes the columns' axes by 0.3 m."""
    b = sf.Building([0, 4, 10], [0, 5, 10], [3], CONCRETE, mesh=2.5)
    b.slab("meshed", 0.25, outline=[(-0.3, -0.3), (10.3, 10.3)])
    b.columns(R(0.4, 0.4))
    b.floor_load("Q", 3)
    return designed(b)


def test_the_bars_at_the_columns_of_a_flat_slab(flat):
    joints = part(flat, "Slabs").slabs[0].joints
    ((number, inner),) = joints_at(flat, 4, 5).items()
    given = Given(flat, top=50, tension=40, joints=joints, through={number: Counted(3, 0.012)})
    assert given.found("Top steel over an inner column", "Top 2")[0].terms["b"] == approx(1.25)
    given.has("Bottom bars through a column", 2, 2 + 3, member=inner.name)
    given.has("Tension in the slab's plane", 40, (steel(HEAVY) + steel(LIGHT)) * FYD, "Axis 1")
    assert len(given.found("Bottom bars through a column")) == 1


def test_half_of_the_top_steel_lies_within_a_quarter_of_the_width():
    model, places = sf.Model(), range(9)
    nodes = np.array([[model.add_node(x, y, 3) for y in places] for x in places])
    for i, j in np.ndindex(8, 8):
        model.add_shell(nodes[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]].tolist(), 0.25, CONCRETE)
    for x, y in product((0, 3, 8), repeat=2):
        model.fix(foot := model.add_node(x, y, 0))
        model.add_frame(foot, int(nodes[x, y]), R(0.4, 0.4), CONCRETE)
    model.add_storey("1", 0, 3)
    model.add_self_weight("G")
    design = designed(model)
    given = Given(design, top=50, joints=part(design, "Slabs").slabs[0].joints)
    given.has("Top steel over an inner column", 2 * for_moment(50, given.d), steel(HEAVY), "Top 1")


@pytest.mark.parametrize(
    ("x", "y", "axis", "across"),
    [(0, 5, 0, (-0.45, 0.45)), (4, 10, 1, (-0.45, 0.45)), (0, 0, 0, (-0.3, 0.45)), (10, 10, 1, (-0.45, 0.3))],
)
def test_where_the_bars_into_an_edge_column_lie(flat, x, y, axis, across):
    """Figure 9.9: be is cz + y at an edge and z + y/2 at a corner, where y and z are 0.5 m."""
    (control,) = joints_at(flat, x, y).values()
    centre = control.face.centroid.coords[0][1 - axis]
    assert columns._transfer_width(control, axis) == approx(centre + np.array(across))


def test_the_moment_into_an_edge_column_is_that_at_its_inner_face(flat):
    joints = part(flat, "Slabs").slabs[0].joints
    ((number, edge),) = joints_at(flat, 0, 5).items()
    moments = np.zeros(joints.face_moments.shape)
    moments[0, number, 0] = [[99, 99], [72, 0]]
    moments[-1, number, 0, 1] = 10, 18
    given = Given(flat, joints=joints._replace(face_moments=moments))
    rule = "Steel for the moment into an edge column"
    given.has(rule, for_moment(72 / 0.9, given.d), steel(HEAVY), "Top 1", edge.name)
    given.has(rule, for_moment(18 / 0.9, given.d), steel(LIGHT), "Bottom 1", edge.name)
    assert [each.combination for each in given.found(rule)] == [joints.names[0], joints.names[len(moments) - 1]]


def test_punching_counts_the_top_bars_within_3_d_of_the_face(flat):
    joints = part(flat, "Slabs").slabs[0].joints
    ((number, inner),) = joints_at(flat, 4, 5).items()
    d, y = inner.shape.d, inner.face.centroid.y
    half_of_it = Band(0, 0, TOP, (-99, 99), (y, y + 0.2 + 3 * d), LIGHT)
    given = Given(flat, joints=joints, bands=(half_of_it,), rings={number: Rings(2, 0.15, 1, 0.006)})
    depths = given.bars.layer[0, 0].d * given.bars.layer[0, 1].d
    concrete = vrdc(d, sqrt((steel(HEAVY) + steel(LIGHT) / 2) * steel(HEAVY) / depths))
    (links,) = given.found("Punching with links")
    assert links.capacity == approx(concrete / 1e3)  # So few links add nothing.
    given.has("Depth of a slab with links", 0.2, 0.25, member=inner.name)
    assert not given.found("Punching without links", member=inner.name)


def test_the_steel_beside_an_edge_is_averaged_within_the_slab(flat):
    slab = part(flat, "Slabs").slabs[0].bars.slab
    low, high = slab.bounds[..., 0].min(axis=0), slab.bounds[..., 1].max(axis=0)
    zones = np.array([np.column_stack([low - 1, low + 1]), np.column_stack([high - 1, high + 1])])
    expected = np.array([np.column_stack([low, low + 1]), np.column_stack([high - 1, high])])
    assert punching.clipped(slab, np.zeros(2, int), zones) == approx(expected)


def test_a_diaphragm_is_checked_in_its_worst_combination():
    b = sf.Building([0, 8], [0, 6], [3], CONCRETE)
    b.slab(thickness=0.06)
    b.columns(R(0.4, 0.4))
    design = designed(b)
    (built,), names = part(design, "Diaphragms").floors, design._job.forces.names
    last = np.arange(len(names)) == len(names) - 1
    forces = built.forces._replace(flow=5 + 25 * last, flow_on_concrete=9 - 2 * last, chords=np.outer(last, [40, 70]))
    bars = built.bars._replace(mesh=LIGHT, chords=(Counted(2, 0.012), Counted(3, 0.016)), perimeter_tie=None)
    ledger = Ledger()
    check_floors(ledger, design._job, [built._replace(bars=bars, forces=forces)])
    found = {(each.rule, each.where): (each.demand, each.capacity, each.combination) for each in ledger.checks()}
    assert found["Shear of a diaphragm: its mesh", ""] == (30, approx(steel(LIGHT) * FYD), names[-1])
    assert found["Shear of a diaphragm: its concrete", ""] == (9, approx(0.528 * FCD * 0.03), names[0])
    assert found["Chord of a diaphragm", "Axis 1"][:2] == approx((40, 2 * pi * 0.006**2 * FYD))
    assert found["Chord of a diaphragm", "Axis 2"][:2] == approx((70, 3 * pi * 0.008**2 * FYD))
    assert found["Perimeter tie of a floor", ""][:2] == approx((80, 1.2 * steel(LIGHT) * 500e3))
    for check in ledger.checks():
        ends = [worked(formula, check.terms)[-1].value for formula in check.applied[-2:]]
        assert ends == approx([check.demand, check.capacity]), check.rule


def test_each_end_support_follows_the_sagging_of_its_own_span():
    bars, demands, _ = part(designed(plate([3, 3])), "Slabs").slabs[0]
    slab, moments = bars.slab, np.zeros(demands.moments.values.shape)
    x, y = (slab.centres - slab.centres.min(axis=0)).round().T
    moments[0, :, 0, BOTTOM] = np.where(x < 3, 20, 50) * (x % 3 == 1)
    needs = Needs(slab, bars.layer, demands._replace(moments=demands.moments._replace(values=moments)))
    for at, moment in ((0, 20), (5, 50)):
        needed = for_moment(moment, bars.layer[0, 0].d)
        assert needs.at_ends[(x == at) & (y == 0), 0][0] == approx([0.15 * needed, 0.5 * needed])
    assert not needs.at_ends[(x == 2) | (x == 3), 0].any()
