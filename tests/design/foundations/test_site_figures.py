"""Room, open clauses and modelled rafts by hand, on sites that are given and not analysed. Units are kN, m and kPa."""

from copy import copy
from dataclasses import replace
from math import hypot
from types import SimpleNamespace as Fields

import numpy as np
import pytest
import shapely
from pytest import approx

from sismofem.codes.verdict.ledger import Checked, Ledger
from sismofem.design.foundations.check import beams, modelled, room, rules, scheme
from sismofem.design.foundations.check.inequality import Inequality
from sismofem.design.foundations.loads import Envelope
from sismofem.design.foundations.site import Obstacle
from sismofem.design.foundations.solids import Raft, Scheme
from sismofem.fem.anatomy.slabs.slab import Bedding
from sismofem.foundations import Ground
from tests.design.foundations.models import frame, rectangle
from tests.design.foundations.test_foundation_figures import Checks, always, footed, piled, spanish, under  # noqa: F401
from tests.design.small import Changed, designed, part

# ruff: noqa: F811
TRIANGLE = np.array([(-1, -2), (2, -2), (-1, 4)])  # 9 m², about its centroid


def with_changes(site, job=None, anatomy=None, **attributes):
    other = copy(site)
    other.job = Changed(site.job, anatomy=Changed(site.job.anatomy, **anatomy or {}), **job or {})
    vars(other).update(attributes)
    return other


def test_the_effective_area_of_a_triangle_is_a_like_triangle_at_its_corner(footed):
    found = under(footed.site, shapely.Polygon(TRIANGLE), 900, 400, -400)
    found.have(rules.BEARING, 1000 / (0.8**2 * 9), 250, rel=0.01)
    found = under(footed.site, shapely.Polygon(TRIANGLE), 900, -100, 400)
    found.have(rules.ECCENTRICITY, hypot(0.1 / 2, 0.4 / 8), 1 / 3)
    under(footed.site, shapely.Polygon(TRIANGLE), 900, 9000).have(rules.BEARING, 1000 / 0.09, 250)


def test_the_least_moment_or_lift_is_checked(spanish):
    found = under(spanish.site, shapely.Polygon(TRIANGLE), 900, 0.5, 0.5, weights=(100, 99.5))
    found.have(rules.OVERTURNING, 0.9, 0.9 * 999.5 * 2, "Axis 1")
    found.have(rules.OVERTURNING, 0.9, 0.9 * 999.5 * 4, "Axis 2")
    found.have(rules.FLOTATION, 0.5, 900)


def test_a_place_is_named_in_the_coordinates_of_the_model(footed):
    site = with_changes(footed.site, anatomy={"origin": np.array([100.0, 200.0, 0.0])})
    worst_at_second = Inequality(rules.RIGID, always(site, [1, 3]), 2.0, places=np.array([(0, 0), (4, 5)]))
    Checks(site, [worst_at_second]).have(rules.RIGID, 3, 2, "At 104.0, 205.0")


@pytest.mark.parametrize(("basements", "above", "depth"), [(4, 3, 0.4), (1, 4, 0.5)])
def test_the_least_depth_of_a_beam_follows_the_storeys_above_the_basement(basements, above, depth):
    floors = Fields(basement=np.arange(basements + above) < basements)
    assert beams.least_depth(Fields(job=Fields(structure=Fields(floors=floors)))) == depth


def pads(own, first, second):
    return [replace(pad, **changes) for pad, changes in zip(own.scheme.solids, (first, second), strict=True)]


def test_the_worst_overlap_is_named_and_lean_concrete_takes_room_too(footed):
    solids = pads(footed, {"shape": rectangle(2, 2), "depth": 0.5, "fill": 1.0}, {"shape": rectangle(2, 2, 1.9)})

    def clash(*obstacles):
        site = with_changes(footed.site, _obstacles=obstacles, neighbours=rectangle(1, 1, -1.45))
        (check,) = Checks(site, room.room_for_solid(site, Scheme(solids, []), solids[0])).checks
        return check.demand, check.capacity, check.where

    assert clash() == (approx(0.2), 0.01, f"Foundation {solids[1].name}")
    assert clash(Obstacle("W", rectangle(0.5, 3), bottom=-3, top=-1.4)) == (approx(1.0), 0.01, "W")
    assert clash(Obstacle("W", rectangle(0.5, 3), bottom=-3, top=-1.6))[0] == approx(0.2)


def test_a_step_is_between_undersides_with_their_lean_concrete(footed):
    upper = {"shape": rectangle(2, 2), "level": -1.0, "depth": 0.5, "fill": 0.1}
    solids = pads(footed, upper, {"shape": rectangle(2, 2, 3), "level": -2.0, "depth": 0.8, "fill": 0.4})
    found = Checks(footed.site, room.room_for_solid(footed.site, Scheme(solids, []), solids[0]))
    found.have(rules.STEP, 3.2 - 1.5, 0.5 + 0.1)
    assert not list(room.steps_down(solids[1], solids))
    assert not list(room.steps_down(solids[0], [replace(solids[1], level=-1.5)]))
    assert not list(room.steps_down(solids[0], [replace(solids[1], shape=rectangle(2, 2, 5.5))]))


def stepped(foot, *places):
    seats = [foot.seats[0]._replace(point=np.array([x, 0, z]), footprint=rectangle(1, 0.3, x)) for x, z in places]
    return replace(foot, seats=seats)


def test_a_footing_that_steps_has_the_level_of_its_nearest_seat(footed):
    wall = stepped(footed.scheme.solids[0].feet[0], (-3, 0.0), (0, 2.0), (0, 2.5))
    upper, lower = pads(
        footed, {"feet": (wall,), "shape": rectangle(2, 2), "depth": 0.5}, {"shape": rectangle(2, 2, 3)}
    )
    assert list(room.steps_down(upper, [lower])) == [(lower, approx(2 - 0.5 + lower.depth), 1.0)]


def left_open(site, solid, loads=(100.0,)):
    ledger = Ledger([Checked("F", "")])
    loaded = Fields(resultant=Fields(most=np.outer([1, 0, 0], loads)))
    scheme._leave_open(ledger, 0, Fields(site=site, loaded=[loaded], scheme=Scheme([solid], [])))
    return [each.clause.number for each in ledger.findings() if each.reason]


def test_water_rock_and_plinths_leave_a_footing_open(footed):
    site, (first, second) = footed.site, footed.scheme.solids
    pad = replace(first, shape=rectangle(1, 2))
    assert left_open(with_changes(site, water_table=0.05), pad) == [rules.FLOTATION.clause.number]
    assert not left_open(with_changes(site, water_table=-0.05), pad)
    assert left_open(site, pad, [100, 10_100]) == ["9.8.4"] and not left_open(site, pad, [100, 9_900])
    higher = replace(second.feet[0], point=np.array([5, 0, 0.7]))
    assert left_open(site, replace(pad, feet=(*pad.feet, higher))) == [rules.STEP.clause.number]
    assert not left_open(site, replace(pad, feet=(stepped(pad.feet[0], (0, 0.0), (1, 2.0)),)))


def test_a_raft_under_a_wall_that_steps_is_left_open(footed, monkeypatch):
    monkeypatch.setattr(scheme, "raft_forces", lambda *_: Fields(overturns=False))
    pad = footed.scheme.solids[0]
    raft = Raft(**{name: getattr(pad, name) for name in pad.__dataclass_fields__})
    assert not left_open(footed.site, raft)
    assert left_open(footed.site, replace(raft, feet=(stepped(pad.feet[0], (0, 0.0), (1, 2.0)),)))


@pytest.mark.parametrize(("rafts", "ac", "is_open"), [([1], 0.1, True), ([], 0.1, False), ([1], 0.0, False)])
def test_ncse_02_does_not_let_piles_stand_beside_a_raft(piled, rafts, ac, is_open):
    site = with_changes(piled.site, {"ncse_acceleration": ac}, {"slabs": Fields(rafts=rafts)})
    assert bool(left_open(site, piled.scheme.solids[0])) == is_open


@pytest.mark.parametrize(("ac", "standard"), [(0.0, "EN 1998-5"), (0.07, None), (0.09, "NCSE-02")])
def test_footings_with_no_tie_are_open_but_on_a_quiet_spanish_site(footed, ac, standard):
    site, (solids, ties) = with_changes(footed.site, {"ncse_acceleration": ac}), footed.scheme
    for own, names, standards in (([], "Footings tied to", [standard]), (ties, "All the footings", [None])):
        ledger = scheme.check_scheme(site, Scheme(solids, own))
        assert ([each.clause.standard for each in ledger.findings() if each.reason] or [None]) == standards
        assert ledger.members[-1].name.startswith(names)


def a_raft(site, piled=False, lifted=(), others=0, feet=(), passive=0.0, water_table=None):
    """A triangle far from the origin, half of it 0.5 m thick and half 0.7 m. The analysis has 30 kN of water on it."""
    outline = shapely.Polygon(TRIANGLE + np.array([10, 20]))
    raft = Fields(outline=outline, axes=np.eye(3), level=-3.0, volume=5.4, shells=[0, 1], areas=np.array([4.5, 4.5]))
    raft.builds, raft.build = [Fields(thickness=0.5), Fields(thickness=0.7)], np.array([0, 1])
    raft.bedding = Bedding(np.array([2.0, 3.0, 4.0]), np.array([1 / 2, 1 / 3, 1 / 4]), np.full(3, piled))
    on_shells = np.zeros((3, 2, 4, 3))
    on_shells[..., 2] = np.reshape([30, -400, 70], (3, 1, 1)) / 8
    structure = Fields(loads=Fields(on_shells=on_shells), cases=["Hw", "G", "Q"])
    anatomy = {"action_kinds": {"Hw": "permanent", "G": "permanent", "Q": "A"}, "feet": feet}
    site = with_changes(site, {"structure": structure}, anatomy, water_table=water_table, passive=np.full(2, passive))
    found = Fields(rafts=[raft] * (1 + others), lifted=lifted, nodes_of=lambda _: np.arange(3))
    found.reactions = Envelope(always(site, [100, 300, 600]), always(site, [120, 30, 80]))
    found.resultant = lambda _: Envelope(
        always(site, [1000, 60, -40, 30, 40, 60, 80]), always(site, [100, 10, 20, 0, 0, 0, 0])
    )
    return site, found, raft


def test_the_pressures_under_a_modelled_raft(spanish):
    states = [Fields(combination=1, reactions=np.array(each)) for each in ([0, 30, 900], [4, 0.003, 720])]
    _, found, raft = a_raft(spanish.site, lifted=states)
    mean, most, least, lifted = modelled.pressures_under(found, raft)
    assert mean == approx(1000 / 9) and not least.any()
    assert most[:2] == approx([170, 225]) and lifted[:2] == approx([0, 3 / 9])
    assert modelled.pressures_under(*a_raft(spanish.site, piled=True)[1:]).least == approx(-10)
    found.reactions = found.reactions._replace(peak=found.reactions.peak / 2)
    assert modelled.pressures_under(found, raft).least == approx(20)


def test_a_modelled_raft_overturns_about_its_own_edges_with_the_water_and_without(spanish):
    site, *raft = a_raft(spanish.site, water_table=-2.0)
    found, uplift = Checks(site, modelled.check_modelled(site, *raft)), 10 * 4.5 * (1.5 + 1.7)
    found.have(rules.PEAK_PRESSURE, 170 + 30 / 9, 250)
    found.have(rules.FLOTATION, uplift, 0.9 * 930)
    found.have(rules.OVERTURNING, 1.8 * 70, 0.9 * (930 - uplift) * 2, "Axis 1")
    found.have(rules.OVERTURNING, 1.8 * 60, 0.9 * (930 - uplift) * 2, "Axis 2")
    sliding = found.of(rules.SPANISH_SLIDING)[0]
    assert (sliding.demand, sliding.terms["N"]) == approx((50, 930 - uplift))
    assert found.of(rules.BEARING)[0].terms["N"] == approx(1130) and found.of(rules.FLOTATION)[0].terms["W"] == 135
    assert not found.of(rules.CLASH)[0].where

    site, *raft = a_raft(spanish.site)
    site.neighbours = shapely.box(0, 0, 10, 30)
    found = Checks(site, modelled.check_modelled(site, *raft))
    found.have(rules.FLOTATION, 30, 0.9 * 930)
    found.have(rules.CLASH, 5, 0.01, "Property line")


@pytest.mark.parametrize(("others", "feet", "H", "Ep"), [(0, (), 100, 70), (1, (), 50, 0), (0, (1,), 50, 0)])
def test_the_soil_beside_a_raft_resists_only_if_the_whole_building_is_on_it(spanish, others, feet, H, Ep):
    site, *raft = a_raft(spanish.site, others=others, feet=feet, passive=50.0)
    sliding = Checks(site, modelled.check_modelled(site, *raft)).of(rules.SPANISH_SLIDING)[0]
    assert (sliding.demand, sliding.terms["Ep"]) == approx((H, Ep))


def test_a_raft_that_is_off_centre_under_its_building():
    building = frame(1, (0, 6), (0, 6), mesh=4)
    building.raft(0.5, 3e4, [(-1, -2), (11, 8)])
    design = designed(building, foundations=Ground(250))
    (bearing,) = (each for each in part(design, "Soil under rafts").ledger.checks() if each.applied is rules.BEARING)
    N, raft = bearing.terms["N"], 120 * 0.5 * 2.5 * 9.81
    eccentricity = 2 * (N - raft) / N  # The building stands 2 m from the middle of the raft.
    assert bearing.demand == approx(N / ((12 - 2 * eccentricity) * 10), rel=0.01)
