"""The parts of the walls' checker that a lone cantilever does not reach, by hand. Figures are in kN, m and kPa."""

from dataclasses import replace
from math import cos, hypot, pi, sqrt
from types import SimpleNamespace as Stub

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.en1992 import walls as ec2
from sismofem.codes.en1998_1 import walls as ec8
from sismofem.design.concrete.plates import Bars
from sismofem.design.concrete.walls.bars import Diagonals, Group
from sismofem.design.concrete.walls.check import anchorage, bending, rules, section, shear, spans, strong_piers
from sismofem.design.concrete.walls.check.context import Hinge
from sismofem.design.concrete.walls.check.coupling import cracking_out_of_plane
from sismofem.design.concrete.walls.check.tally import Tally
from sismofem.design.concrete.walls.demands.buckling import BeamEnd, Lengths
from sismofem.design.concrete.walls.demands.coupling import Lintel
from sismofem.design.concrete.walls.demands.forces import Acting
from sismofem.design.concrete.walls.demands.seats import Seats, Splitting
from tests.design.concrete.walls.test_given_cages import (
    CAGE,
    FCTD,
    LEVEL,
    LINTEL,
    STEEL,
    YIELD,
    Checks,
    Wall,
    area,
    every_combination,
    lintel,
    pairs,
)
from tests.design.small import FCD, FYD

FBD = 2.25 * FCTD


@pytest.fixture(scope="module")
def wall():
    """Of two storeys, 4 m by 0.3 m."""
    return Wall(sf.EC8(0.3, "B", q=3), storeys=2, load=1000, mass=100, ductility="DCM")


def tally_of(wall):
    return Tally(wall.job.forces.names)


def standing_so(leg, **changes):
    return replace(leg, standing=replace(leg.standing, **changes))


def test_the_ends_of_a_wall_s_bars(wall):
    lower, upper = wall.checks(), wall.checks(storey=1)
    lower.have(rules.U_BAR, (6 * 0.008, hypot(0.24, 0.15)))
    lower.lack(rules.INTO_WALL_BELOW)
    upper.have(rules.INTO_WALL_BELOW, (0.02 / 4 * FYD / FBD, 3))
    tally = tally_of(wall)
    anchorage.check_wall_ends(tally, wall.job, wall.legs[0], 1, CAGE, "")  # a column in its end
    assert not tally.outcomes


def test_bars_go_down_through_every_wall_below():
    piers = [type("Pier", (), {"bottom": bottom})() for bottom in (1.0, 1.4, 1.6)]
    standings = {pier: Stub(parent=parent) for pier, parent in zip(piers, [None, *piers], strict=False)}
    job = Stub(anatomy=Stub(walls=Stub(standings=standings)))
    assert anchorage._depth_of_wall_below(job, Stub(pier=piers[2])) == approx(0.6)


def beam_of(wall, pier_length=1.0, h=0.9, b=0.3, ends=None):
    ends = np.zeros((1, 2, 6)) if ends is None else np.array([ends], float)
    return Lintel(None, wall.job.settings, b, h, 1.0, pier_length, True, Acting(ends, 0 * ends), 0 * ends)


def anchorages(wall, cage=LINTEL, **sizes):
    tally, beam = tally_of(wall), beam_of(wall, **sizes)
    anchorage.check_beam_ends(tally, beam, cage)
    found = {each.where: (each.demand, each.capacity) for each in Checks(tally).outcomes}
    return found, {group.name: group.tail for group in anchorage.bar_groups(beam, cage)}


def test_the_bars_of_a_coupling_beam_are_bent_in_a_short_pier(wall):
    found, tails = anchorages(wall, pier_length=0.8)
    top, bottom = 0.02 / 4 * FYD / FBD, 0.016 / 4 * FYD / FBD
    straight = 0.76 - 0.08 - 0.01  # Ø20 turns on a radius of 0.08 m, and Ø16 on one of 0.04 m.
    assert found["Top"] == approx((top, 0.7 * straight + straight + (pi - 2) * 0.08 + 0.84))
    assert found["Bottom"] == approx((bottom, 2 * (0.76 - 0.048) + (pi - 2) * 0.04 + 0.84))
    assert tails == approx({"Top": top - 0.7 * straight, "Bottom": 0})


def test_a_bar_with_no_room_for_its_bend_stays_straight(wall):
    found, _ = anchorages(wall, pier_length=0.1)
    assert found["Top"][1] == approx(0.7 * 0.06)
    shallow, _ = anchorages(wall, pier_length=0.1, h=0.25)  # Its top bars have good bond.
    assert shallow["Top"][1] == approx(0.06)
    just, _ = anchorages(wall, pier_length=0.14, h=0.25)
    assert just["Top"][1] == approx(2 * 0.01 + (pi - 2) * 0.08 + 0.19)


def test_diagonals_need_half_as_much_anchorage_again(wall):
    cage = replace(LINTEL, diagonals=Diagonals(Group(4, 0.016), 0.6, 0.15, Bars(0.008, 0.1)))
    found, _ = anchorages(wall, cage, pier_length=0.8)
    straight = 0.76 / cos(0.6) - 0.048
    assert found["Diagonals"] == approx((1.5 * 0.004 * FYD / FBD, 2 * straight + (pi - 2) * 0.04 + 0.84))


@pytest.mark.parametrize(
    ("b", "h", "skin"),
    [(0.3, 0.9, 0.27 / 2.4), (0.4, 0.4, 0.2), (0.34, 0.4, 0.14), (0.3, 0.3, 0.1), (0.8, 0.8, 0.4)],
    ids=["A/u", "at most half", "twice the inset", "square", "solid"],
)
def test_what_cracks_a_coupling_beam_out_of_its_plane(wall, b, h, skin):
    beam = beam_of(wall, b=b, h=h, ends=[[900, 900, 900, -12, 900, 5], [0, 0, 0, 1, 0, -1]])
    torque = 2 * (b - skin) * (h - skin) * skin * FCTD
    assert cracking_out_of_plane(beam, LINTEL) == approx(12 / torque + 5 / (FCTD * h * b**2 / 6))


def test_the_tilt_adds_to_every_force_of_a_coupling_beam(wall):
    found = lintel(wall, 3.0, swing=0, tilt=np.array([6, 0, 4, 0, 5, 0]))
    assert found.of(rules.LINKS)[0].demand == approx(24)
    assert found.of(rules.BEAM_BENDING)[0].demand == approx(15 + 36 * 0.76 / 2)


@pytest.mark.parametrize(("b", "rule", "share"), [(2, "SPLITTING", 1 - 0.6 / 2), (4, "WIDE_SPLITTING", 1 - 0.7 * 0.2)])
def test_the_mesh_within_its_band_holds_the_splitting(wall, b, rule, share):
    leg, tally = wall.legs[0], tally_of(wall)
    splitting = Splitting(every_combination(wall, 800), a=0.6, b=b, h=3, bottom=0.5, top=2.1)
    demands = replace(wall.context.demands[leg], seats=Seats(splittings=(splitting,)))
    spans.check_spans(tally, wall.job, leg, demands, CAGE)
    Checks(tally).have(getattr(rules, rule), (200 * share, 2 * LEVEL * 1.6 * FYD))


@pytest.mark.parametrize(
    ("changes", "overhang", "has_bearing"),
    [
        ({"stands_on": spans.ON_FLOOR, "bearings": []}, 4, False),
        ({"stands_on": spans.ON_COLUMNS, "bearings": [(-1.3, -1), (0, 0.5), (1.6, 1.9)]}, 0.7, True),
        ({"stands_on": spans.ON_COLUMNS, "bearings": [(-2.2, -1), (1.6, 2.1)], "columns": ["A"]}, 0, False),
        ({"stands_on": spans.ON_COLUMNS, "bearings": [(-2, 1.5)]}, 0.5, False),
    ],
)
def test_how_a_ductile_wall_is_supported(wall, changes, overhang, has_bearing):
    leg, tally = wall.legs[0], tally_of(wall)
    ends = every_combination(wall, [[-900, 0, 0, 0, 290, 0], [0] * 6])
    demands = replace(wall.context.demands[leg], ends=Acting(ends, 0 * ends))
    spans.check_spans(tally, wall.job, standing_so(leg, **changes), demands, CAGE)
    found = Checks(tally)
    found.have(rules.SUPPORT, (overhang, 1))
    found.have(rules.BEARING, *[((300 + 290 / 2.9) / 0.09, 0.85 * 0.88 * FCD)] * has_bearing)


def left_open(wall, leg, seats=None, soft=False):
    job = Stub(needs_second_order=np.array([soft, False, False]), structure=wall.job.structure)
    context = Stub(job=job, demands={leg: Stub(seats=seats or Seats())})
    return {clause for clause, _ in section._unchecked(context, leg, [CAGE], [])}


def test_what_is_left_open(wall):
    leg = wall.legs[0]
    channel, short = replace(leg, webs=leg.webs * 2), replace(leg, webs=[leg.webs[0]._replace(length=0.9)])
    assert not left_open(wall, leg) and not left_open(wall, channel) and not left_open(wall, short, soft=True)
    assert left_open(wall, leg, soft=True) == {ec2.TILT}
    assert left_open(wall, leg, Seats(are_unchecked=True)) == {ec2.SEATS}
    assert left_open(wall, standing_so(channel, stands_on=spans.ON_COLUMNS)) == {ec2.TIES}
    assert left_open(wall, standing_so(leg, stands_on=spans.ON_FLOOR)) == {ec2.SECOND_PATH}
    assert not left_open(wall, standing_so(leg, stands_on=spans.ON_FLOOR, holds_floor=False))


class Short:
    """A ductile pier as short as a column, from 3 m to 6 m, in a wall up to ``top``."""

    def __init__(self, top=9.0, posts=(), stands_on="wall", storey="2", is_column=True, along=(1, 0)):
        self.is_ductile, self.is_column, self.webs = True, is_column, [Stub(along=np.array(along))]
        self.pier = Stub(bottom=3.0, top=6.0, storey=storey)
        self.standing = Stub(top=top, posts=posts, stands_on=stands_on)


def context_of(shears, shares=(1.0, 1.0)):
    systems = {(0, name): Stub(wall_share=share) for name, share in zip("xy", shares, strict=True)}
    systems[1, "x"] = Stub(wall_share=1.0)
    demands = {leg: Stub(shears=Stub(peak=np.array([[0.0], [shear]]))) for leg, shear in shears.items()}
    return Stub(job=Stub(analysis=Stub(axes=np.eye(2), systems=systems)), demands=demands)


def test_the_joints_of_a_short_pier_that_have_a_storey_over_them():
    def joints(**options):
        return list(strong_piers._inner_joints(Short(**options)))

    assert (joints(), joints(top=6.4), joints(top=6, posts=[0.0])) == ([6], [], [6])
    assert joints(top=6, stands_on=spans.ON_COLUMNS) == [3]


def test_short_piers_are_not_counted_among_the_walls_of_their_storey():
    pier, skew = Short(), Short(is_column=False, along=(-0.6, 0.8))
    context = context_of({pier: 40, skew: 100, Short(storey="1", is_column=False): 900}, shares=(0.8, 0.9))
    assert strong_piers._share_of_real_walls(context, pier, "x", np.array([1, 0])) == approx(0.8 * 60 / 100)
    assert strong_piers._share_of_real_walls(context, pier, "y", np.array([0, 1])) == approx(0.9)
    context.job.analysis.systems = {}
    assert strong_piers._share_of_real_walls(context, pier, "x", np.array([1, 0])) == 0


@pytest.mark.parametrize(
    ("cosine", "in_wall", "binds"), [(1, 45, True), (1, 55, False), (-0.31, 45, True), (0.29, 45, False)]
)
def test_a_short_pier_must_be_strong_where_beams_and_not_walls_take_the_shear(monkeypatch, cosine, in_wall, binds):
    beam = BeamEnd(np.array([cosine, sqrt(1 - cosine**2)]), 1.0)
    monkeypatch.setattr(strong_piers, "beams_at", lambda *_: [beam])
    pier, across = Short(), Short(is_column=False, along=(0, 1))
    context = context_of({pier: 50, Short(is_column=False): in_wall, across: 100})
    assert strong_piers.needs_strong_column(context, pier) == binds
    assert not strong_piers.needs_strong_column(context, across)


def bent(wall, forces, length=3.0, seismic=False, leg=None):
    leg = leg or wall.legs[0]
    combination = int(np.flatnonzero(wall.job.forces.seismic == seismic)[0])
    cases = Stub(
        forces=np.array(forces, float), combination=np.full(len(forces), combination), cut=np.arange(len(forces))
    )
    demands = Stub(cases=cases, lengths=Lengths(length, 3.0))
    return bending.bent(wall.job, leg, demands, bending.Outline([leg]), [CAGE]), demands


@pytest.mark.parametrize("seismic", [False, True])
def test_a_swaying_wall_bows_by_its_effective_length(wall, seismic):
    state, _ = bent(wall, [[-12000, 500, -30], [400, 500, 30]], length=8, seismic=seismic)
    omega, slenderness = STEEL * FYD / (1.2 * FCD), 8 * sqrt(12) / 0.3
    Kr = (1 + omega - 0.5) / (1 + omega - 0.4)
    creep = 1 if seismic else max(1 + (0.5 - slenderness / 150) * 2.14, 1)
    bow = Kr * creep * YIELD / (0.45 * 0.25) * 8**2 / 10
    assert state.forces.ravel() == approx([-12000, 500, -30 - 12000 * (bow + 0.02), 400, 500, 30])


def test_creep_makes_a_wall_slender_sooner_than_an_earthquake_does(wall):
    # λ = 26.6, and λlim = 20·A·1.16·0.7/√0.5 is 23.0 without creep and 16.1 with it. At n = 0.3 they are 29.6 and 20.8.
    moments = [bent(wall, [[-7200, 0, 200]], 2.3, seismic)[0].forces[0, 2] for seismic in (False, True)]
    bow = (1 + (0.5 - 2.3 * sqrt(12) / 0.3 / 150) * 2.14) * YIELD / (0.45 * 0.25) * 2.3**2 / 10
    assert moments == approx([200 + 7200 * (bow + 2.3 / 400), 200 + 7200 * 2.3 / 400])


def test_the_worst_moment_is_that_of_a_case_whose_axial_force_leaves_a_resistance(wall):
    state, demands = bent(wall, [[-1000, 300, 0], [100, -9000, 0], [-40e3, 0, 0], [0, 10, 0]], length=1)
    assert state.failing.tolist() == [False, True, True, False]
    tally = tally_of(wall)
    bending.check_bending(tally, wall.job, demands, state)
    axial, moment = Checks(tally).outcomes
    assert (axial.demand, axial.where, moment.demand, moment.where) == (40e3, "Foot, envelope", 9000, "Head")
    crushed, demands = bent(wall, [[-40e3, 0, 0]])
    bending.check_bending(tally, wall.job, demands, crushed)
    assert len(tally.outcomes) == 3
    pulled, demands = bent(wall, [[-9000, 0, 0], [3000, 0, 0]], length=1)
    bending.check_bending(tally, wall.job, demands, pulled)
    assert (tally.outcomes[3].demand, tally.outcomes[3].capacity) == approx((3000, STEEL * FYD), rel=0.01)


def test_the_overstrength_is_of_the_worst_moments_with_the_better_axial_force(wall):
    job, leg = wall.job, wall.legs[0]
    signed = every_combination(wall, [-3000, 1000, 0])
    peak = every_combination(wall, [2000, 6000, 0]) * job.forces.seismic[:, None]
    outline = bending.Outline([leg])
    whole = bending.Whole.of(job, outline, Stub(whole=Acting(signed, peak)), [CAGE])
    light, heavy = (outline.resistances([CAGE]).moment(0, True, -N, 1.0, 0.0) for N in (1000, 5000))
    assert whole.overstrength == approx(np.where(job.forces.seismic, heavy / 7000, 3))
    assert whole.least_overstrength == approx(light / 7000) and 1 < light / 7000 < 1.3
    assert whole.nu == approx(np.where(job.forces.seismic, 5000, 3000) / (1.2 * FCD))
    (joined,) = Checks(bending.check_joined(job, whole)).outcomes
    assert (joined.demand, joined.capacity, joined.where) == (approx(7000), approx(light), "Foot")
    assert joined.combination == job.forces.names[job.forces.seismic.argmax()]
    weak = bending.Whole.of(job, outline, Stub(whole=Acting(signed, 3 * peak)), [CAGE])
    assert weak.least_overstrength == 1


def test_lumps_keep_the_area_and_the_centroid_of_each_quarter_and_are_finest_at_the_ends():
    bars = np.array(pairs(np.linspace(-5, 5, 100), 0.012) + pairs([-4.95, 4.5], 0.025) + [(0, 5, 0.02)])
    lumps = bending._lumped(replace(CAGE, bars=bars), 24)
    assert len(lumps) == 2 * 24 + 1
    for y, z in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        own, lumped = (each[(each[:, 0] * y > 0) & (each[:, 1] * z > 0)] for each in (bars, lumps))
        assert area(lumped[:, 2]) @ lumped[:, :2] == approx(area(own[:, 2]) @ own[:, :2])
        assert area(lumped[:, 2]).sum() == approx(area(own[:, 2]).sum())
        gaps = np.diff(np.sort(np.abs(lumped[:, 1])))
        assert gaps[-1] < 0.15 < 0.55 < gaps[0]
    assert (
        len(bending._lumped(replace(CAGE, bars=bars[:72]), 24))
        == 72
        > len(bending._lumped(replace(CAGE, bars=bars[:73]), 24))
    )


def test_higher_modes_count_by_the_fall_of_the_elastic_spectrum(wall):
    job = Stub(analysis=Stub(site=sf.EC8(0.3, "B", q=3)), corner_period=0.5, periods={"x": 0.3, "y": 1.25})
    assert replace(wall.context, job=job).spectrum_ratio == approx(1.25 / 0.5)


@pytest.mark.parametrize(("overstrength", "expected"), [(1.5, 1.1 * 1.5 * 6000 / 4), (2.9, 3 * 6000 / 4)])
@pytest.mark.parametrize("moments", [[6000], [2000, 6000]])
def test_a_box_takes_out_the_hinge_s_moment_up_to_the_elastic_one(wall, overstrength, expected, moments):
    root = type("Pier", (), {"bottom": 1.0, "length": 4.0})()
    leg = replace(standing_so(wall.legs[0], root=root, run=[Stub(bottom=-3.0)]), in_box=True)
    hinge = Hinge(every_combination(wall, overstrength), every_combination(wall, moments))
    context = replace(wall.context, demands={leg: wall.context.demands[wall.legs[0]]}, hinges={root: hinge})
    (found,) = shear.web_shears(context, leg, hinge.overstrength, None)
    assert found.from_hinges == approx(expected * wall.job.forces.seismic)
    assert ec8.basement_shear(False, 1.0, 1.0) == approx(1.1)


def test_the_bars_through_a_joint_are_those_of_its_web_and_of_the_columns_in_its_ends():
    cages = [Stub(area=each) for each in (1, 2, 4, 8)]
    assert shear.steel_through_joint(Stub(webs="ab"), cages, 1) == 2 + 4 + 8
