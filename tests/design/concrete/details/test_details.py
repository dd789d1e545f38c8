"""Cranked bars, construction joints, laps and ties, by hand. Figures are in kN, m and kPa."""

from dataclasses import replace
from math import hypot, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.en1992 import deep_beams, details, punching
from sismofem.codes.verdict.working import worked
from sismofem.design.concrete.details.check import floors
from sismofem.design.concrete.details.choose import choose_laps
from sismofem.design.concrete.details.records import MeshLap
from sismofem.design.concrete.plates import Bars
from sismofem.design.concrete.slabs.bars import BOTTOM, TOP
from sismofem.design.concrete.walls.check.tally import Tally
from tests.design.small import CONCRETE, FCD, FYD, WEIGHTLESS, R, check, designed, part, table

FCTD = 0.7 * 300 * 30 ** (2 / 3) / 1.5
FBD = 2.25 * FCTD
STEEL, LEG = 4 * pi / 4 * 0.02**2, pi / 4 * 0.008**2
HOOPS, LAP, ROOM = "Hoops at a bend of the bars", "Lap of the starter bars", "Room for the starter bars"
SLIDING = "Sliding at the construction joint"


def cage(side):
    corner = side / 2 - 0.05
    bars = [(y, z, 0.02) for y in (-corner, corner) for z in (-corner, corner)]
    return sf.concrete.Detailing(30e3, 500e3, bars, cover=0.03, hoop=0.008, spacing=0.1)


def stack(upper, lean=0.0, load=(0, 0, -500), site=None, shift=0.0, **options):
    """A column of 0.5 m and a thinner one on it, each 3 m high with 4 Ø20, and a beam 0.6 m deep at their joint."""
    m = sf.Model()
    foot, joint, far = m.add_node(0, 0, 0), m.add_node(0, 0, 3), m.add_node(5, 0, 3)
    start = m.add_node(shift, 0, 3) if shift else joint
    if shift:
        m.add_rigid_link(joint, start)
    head = m.add_node(shift + lean, 0, 6)
    section = upper if isinstance(upper, sf.Section) else R(upper, upper)
    given = {m.add_frame(foot, joint, R(0.5, 0.5), WEIGHTLESS): cage(0.5)}
    given[m.add_frame(start, head, section, WEIGHTLESS)] = cage(upper if section is not upper else 0.3)
    m.add_frame(joint, far, R(0.3, 0.6), WEIGHTLESS)
    m.fix(foot)
    m.fix(far)
    for level, node in enumerate((joint, head)):
        m.add_mass(node, 0.01, "ux")
        m.add_storey(str(level + 1), 3 * level, 3 * level + 3)
    m.add_node_load("G", head, fx=load[0], fy=load[1], fz=load[2])
    return designed(m, *([site] if site else []), given=given, **options)


def rules_of(design, frame):
    for each in design.checks(frame):
        if each.rule in (HOOPS, LAP, ROOM, SLIDING):
            figures = [worked(text, each.terms)[-1].value for text in (each.applied.demand, each.applied.capacity)]
            assert figures == approx([each.demand, each.capacity])
    return {each.rule for each in design.checks(frame)} & {HOOPS, LAP, ROOM}


def test_a_gentle_crank_needs_nothing():
    design = stack(0.45)  # Its corners move 35 mm in 0.6 m.
    assert not rules_of(design, 0)
    assert table(design, "Columns that change at a floor").rows[0][1:] == approx([35, True, None, None])


def test_a_steeper_crank_gets_hoops_for_half_of_its_bars():
    design = stack(0.4)
    assert rules_of(design, 0) == {HOOPS}
    found = check(design, 0, HOOPS)
    assert (found.demand, found.capacity) == approx((1e4 * STEEL / 2 * 0.05 * sqrt(2) / 0.6, 1e4 * 2 * LEG), rel=1e-4)
    assert found.where == "head"


@pytest.mark.parametrize(
    ("options", "set_in"),
    [({"upper": 0.3}, 0.1 * sqrt(2)), ({"upper": 0.4, "shift": 0.1}, 0.15), ({"upper": 0.6, "shift": 0.1}, 0.15)],
)
def test_a_large_step_gets_starters(options, set_in):
    design = stack(**options)
    assert rules_of(design, 0) == {LAP, ROOM}
    lap, room = check(design, 0, LAP), check(design, 0, ROOM)
    assert lap.demand == approx(1.5 * 0.02 / 4 * FYD / FBD + set_in, rel=1e-5)
    assert lap.demand < lap.capacity == room.demand < lap.demand + 0.05
    assert 2.5 < room.capacity <= 3


def steel_of_details(design):
    schedule = table(design, "Column schedule")
    return design.quantities.of("columns").steel - sum(schedule["Steel"])


def test_the_extra_bars_at_a_step_are_in_the_quantities():
    assert steel_of_details(stack(0.45)) == approx(0, abs=1e-9)

    one_hoop = 4 * (0.4 - 2 * 0.03 - 0.008) + 2 * 10 * 0.008
    assert steel_of_details(stack(0.4)) == approx(7850 * 2 * LEG * one_hoop)

    design = stack(0.3)
    assert steel_of_details(design) == approx(7850 * STEEL * 2 * check(design, 0, LAP).capacity)


def test_ties_at_a_step_in_a_floor_are_listed_as_unchecked(long_slab):
    assert "EN 1992-1-1 9.10.3(2)" in [entry.clause for entry in long_slab.verdict.outside]


def test_the_corners_of_a_square_move_to_a_circle():
    rows = table(stack(sf.Section.circle(0.45)), "Columns that change at a floor").rows
    assert rows[0][1] == round(250 * sqrt(2) - 225)


def test_a_column_that_starts_to_lean_gets_hoops_at_its_kink():
    design = stack(0.5, lean=0.6)
    kink = 0.6 / hypot(0.6, 3)
    set_in = 0.25 * (1 - sqrt(1 - kink**2))
    assert check(design, 0, HOOPS).demand == approx(1e4 * STEEL / 2 * (kink + set_in / 0.6), rel=1e-4)


def test_the_joint_of_a_column_is_clamped_by_its_load_and_its_bars():
    design = stack(0.4, load=(30, 40, -100))
    assert not rules_of(design, 1)
    found = check(design, 1, SLIDING)
    assert (found.demand, found.capacity) == approx((1.35 * 50, 0.4 * FCTD * 0.16 + 0.7 * (135 + STEEL * FYD)))
    squeezed = check(stack(0.4, load=(30, 40, -1500)), 1, SLIDING)
    assert squeezed.capacity == approx(0.5 * 0.528 * FCD * 0.16)


def test_a_tension_opens_the_joint():
    found = check(stack(0.4, load=(30, 40, 100)), 1, SLIDING)
    assert (found.demand, found.capacity) == approx((1.35 * (50 + 0.7 * 100), 0.7 * STEEL * FYD))


def test_the_joint_of_a_ductile_column_takes_its_capacity_shear_with_half_of_the_cohesion():
    design = stack(0.4, load=(0, 0, -100), site=sf.EC8(0.01, "A", q=3), ductility="DCM")
    found = check(design, 1, SLIDING)
    assert found.demand == approx(max(design.working(1)[1]["Capacity shear"]))
    assert found.capacity == approx(0.2 * FCTD * 0.16 + 0.7 * (100 + STEEL * FYD))


@pytest.fixture(scope="module")
def long_slab():
    b = sf.Building([0, 6.5, 13], [0, 5], [3], CONCRETE, mesh=2.5)
    b.columns(R(0.3, 0.45))
    b.slab("meshed", 0.4)
    b.floor_load("G", 1)
    return designed(b)


def laps_of(bars, laps):
    tally = Tally(["G"])
    floors.check_laps(tally, bars, laps)
    return {each.rule: (each.demand, each.capacity) for each in tally.outcomes}


def test_only_bars_longer_than_the_stock_are_lapped(long_slab):
    bars = part(long_slab, "Slabs").slabs[0].bars
    assert {lap.layer for lap in choose_laps(bars)} == {(0, 0, TOP), (0, 0, BOTTOM)}
    assert len(table(long_slab, "Laps in slabs")) == 2 and long_slab.verdict.outside
    assert not any("drawings" in (entry.reason or "") for entry in long_slab.verdict.entries)


@pytest.mark.parametrize(("face", "bond"), [(TOP, 0.7), (BOTTOM, 1.0)])
def test_the_lap_of_a_floor_s_mesh_carries_fyk(long_slab, face, bond):
    bars = part(long_slab, "Slabs").slabs[0].bars
    found = laps_of(bars, [MeshLap((0, 0, face), Bars(0.012, 0.15), True, 0.9, 0)])
    assert found == {
        details.SLAB_LAP: approx((sqrt(2) * 0.003 * 500e3 / (bond * FBD), 0.9)),
        details.SLAB_LAP_GAP: approx((0.024 + 0.025, 0.15)),
    }


def test_a_thick_bar_needs_as_much_steel_across_its_lap(long_slab):
    bars = part(long_slab, "Slabs").slabs[0].bars
    basic = {(0, 0, BOTTOM): Bars(0.025, 0.2), (0, 1, BOTTOM): Bars(0.008, 0.2), (0, 1, TOP): Bars(0.016, 0.1)}
    bars = replace(bars, basic=basic, bands=())
    (lap,) = choose_laps(bars)
    one = pi / 4 * 0.025**2
    found = laps_of(bars, [lap._replace(is_mesh=False)])
    assert found[details.SLAB_LAP_BARS] == approx((one, LEG / 0.2 * lap.length + 2 * one))
    assert details.SLAB_LAP_GAP not in found


def test_a_raft_is_no_tie(long_slab):
    layers = part(long_slab, "Slabs").slabs[0].bars.layer
    raft = SimpleNamespace(layer=layers, slab=SimpleNamespace(floor=-1))
    assert floors.needed_lap(raft, (0, 0, BOTTOM), 0.02)[0] == approx(sqrt(2) * 0.005 * FYD / FBD)


def test_the_ties_of_a_floor_are_lapped_and_anchored_at_fyk(long_slab):
    found = {each.rule: each for each in part(long_slab, "Diaphragms").ledger.checks() if "9.10.3" in each.clause}
    anchored = 0.003 * 500e3 / (0.7 * FBD)  # The last tie is that of the edge columns, of Ø12.
    assert (found["Anchorage of a tie"].demand, found["Anchorage of a tie"].capacity) == approx((anchored, 0.75))
    assert (found["Length of a lap"].demand, found["Length of a lap"].capacity) == approx((1.5 * anchored, 1.1))
    bend = found["Room for the bend of a U-bar"]
    assert (bend.demand, bend.capacity) == approx((6 * 12, 300 - 60))
    for each in found.values():
        assert float(each.working[-1].split()[-2]) == approx(each.capacity)


def test_the_formulas_of_a_seat():
    assert deep_beams.splitting_force(1000, a=0.5, b=2, h=3) == approx(1000 * 0.75 / 4)
    assert deep_beams.splitting_force(1000, a=0.6, b=5, h=3) == approx(1000 * 0.86 / 4)
    assert deep_beams.splitting_force(1000, a=2.5, b=2, h=3) == 0
    assert punching.shear_round_half_a_square(100, 30, 1.25) == approx(100 / 2.5 + 0.8 * 30 / 1.25**2)
    assert np.array([details.NEGLIGIBLE_CRANK, details.SHARE_LAPPED_IN_SLABS]) == approx([1 / 12, 0.5])


def test_a_hanging_column_gets_the_bars_that_its_joint_needs():
    m = sf.Model()
    foot, head = m.add_node(0, 0, 0), m.add_node(0, 0, 3)
    m.add_frame(foot, head, R(0.5, 0.5), WEIGHTLESS)
    m.fix(foot)
    m.add_mass(head, 0.01, "ux")
    m.add_storey("1", 0, 3)
    m.add_node_load("G", head, fz=1000)
    m.add_point_load("G", 0, 0.02, fx=400)  # It shears the foot, and hardly bends it.
    design = designed(m)
    assert design.detailing(0).steel_area * FYD >= 1.35 * (1000 + 400 / 0.7) and check(design, 0, SLIDING).passed
    assert check(design, 0, SLIDING).capacity == approx(0.7 * design.detailing(0).steel_area * FYD)
    rules_of(design, 0)
