"""What is chosen."""

from itertools import combinations
from math import pi

import numpy as np
import pytest
import shapely

import sismofem as sf
from sismofem.codes.verdict.working import worked
from sismofem.design.foundations.demands.lifting import Relief, cancelling_forces
from sismofem.design.foundations.demands.pressure import Cells, effective_areas, without_tension
from sismofem.design.foundations.solids import Raft, StripFooting
from sismofem.foundations import Ground, Piling, pile_forces
from tests.design.foundations.models import SPANISH, basement, columns, frame, scheme_of
from tests.design.small import CONCRETE, FYD, R, cantilever, check, designed, part, table
from tests.random_buildings.redrawing import redrawn

SITE = sf.EC8(0.2, "B", q=3)


def holds(design):
    """The foundations pass, do not overlap, and every check's working ends in its figure."""
    own = part(design, "Foundations")
    assert not list(own.ledger.worst(failed=True)) and not any(each.reason for each in own.ledger.findings())
    assert all(a.shape.intersection(b.shape).area < 1e-6 for a, b in combinations(own.scheme.solids, 2))
    for each in own.ledger.checks():
        for formula, figure in ((each.applied.demand, each.demand), (each.applied.capacity, each.capacity)):
            if formula:
                assert worked(formula, each.terms)[-1].value == pytest.approx(figure, rel=1e-6, abs=1e-9), each
    assert own.schedules() and own.layouts() and design.working(own.ledger.members[0].name)
    return own.scheme


def test_a_footing_is_the_least_that_the_soil_allows():
    design = designed(columns((0, 1500), side=0.5), foundations=Ground(200))
    (pad,), _ = holds(design)
    (side, other), depth = pad.sizes, pad.depth
    assert side == other and depth >= (side - 0.5) / 4 and not pad.top
    assert 1500 / side**2 + 25 * depth <= 200 < 1500 / (side - 0.1) ** 2 + 25 * depth
    footings = design.quantities.of("footings")
    assert footings.concrete == pytest.approx(side**2 * depth)
    starters = sum(pi * size**2 / 4 * (pad.d + 15 * size) for *_, size in design.detailing(0).bars)
    assert footings.steel == pytest.approx((2 * pad.bottom[0].area * side * (side + 1.2 * depth) + starters) * 7850)


def test_soil_that_cannot_pull_gives_the_triangle():
    cells = Cells.of(shapely.box(-2, -1, 2, 1), 20)
    loads = np.array([600.0, 600 * 1.2, 0])
    (forces,) = without_tension(cells, loads[None])
    assert (forces > 0) @ cells.areas == pytest.approx(3 * 0.8 * 2)
    assert (forces / cells.areas).max() == pytest.approx(2 * 600 / (2.4 * 2) * (1 - 0.1 / 2.4), rel=0.005)
    linear, relief = cells.spread() @ loads, cells.spread() @ cells.planes.T
    on_demand = Relief(len(linear), lambda pushed: relief.T[pushed])
    cancelling = cancelling_forces(linear, on_demand)
    assert linear + cancelling - relief @ cancelling == pytest.approx(forces, abs=1e-6)
    assert cancelling_forces(cells.spread() @ [600, 600 * 2.2, 0], on_demand) is None


def test_the_effective_area_of_a_circle_is_its_segment():
    cells, angle = Cells.of(shapely.Point(0, 0).buffer(1), 30), 1.0
    area = angle - np.sin(angle) * np.cos(angle)
    offset = 2 / 3 * np.sin(angle) ** 3 / area
    found = effective_areas(cells, np.array([0.0, 0.6 * offset]), np.array([0.0, -0.8 * offset]))
    assert found == pytest.approx([pi, area], rel=0.01)


def test_the_footing_of_a_wall_holds_the_moment_that_the_wall_can_give():
    design = designed(cantilever(R(0.3, 4.0), mass=50, load=600), SITE, foundations=Ground(300))
    ((pad,), _), (_, _, V, _, M, _) = holds(design), design.analysis.seismic.frame_forces(0, 0)
    omega = np.nanmax(np.array(design.working("Foundation 0")[0]["γRd·Ω"], float))
    assert omega == pytest.approx(np.clip(check(design, 0, "Bending with axial force").capacity / M, 1.2, 3), rel=0.05)
    N = 3000 + 25 * pad.volume
    offset = omega * (M + V * pad.depth) / N
    assert offset <= pad.sizes[0] / 3 and N / ((pad.sizes[0] - 2 * offset) * pad.sizes[1]) <= 450
    overhang, contact = (pad.sizes[0] - 4) / 2, 3 * (pad.sizes[0] / 2 - offset)
    edge = 2 * N / (contact * pad.sizes[1])
    moment = edge * overhang**2 * (1 / 2 - overhang / contact / 6) - 25 * pad.depth * overhang**2 / 2
    assert moment <= max(design.working("Foundation 0")[0]["m1"]) < 1.25 * moment


def test_footings_that_would_overlap_become_one_with_top_bars():
    design = designed(columns((0, 1500), (2.6, 1500), (9, 500)), foundations=Ground(200))
    (common, alone), (_,) = holds(design)
    (length, width), load = common.sizes, 1.35 * 1500
    assert len(common.feet) == 2 and common.top and not alone.top
    face = 2 * load / length * (length / 2 - 1.5) ** 2 / 2
    assert common.bottom[0].area * 0.9 * common.d * FYD >= face / width


def test_a_cap_has_the_fewest_piles_that_hold():
    design = designed(columns((0, 3700), side=0.6), foundations=Ground(piles=Piling(0.6, shaft=100)))
    (cap,), _ = holds(design)
    each = (3700 + 25 * cap.volume) / 4
    assert cap.piles.shape == (2, 2, 2) and each <= 4000 * pi * 0.09 < 3700 / 3
    assert 0 <= cap.length - 3 * each / (pi * 0.6 * 100) < 0.5
    assert design.quantities.of("piles").concrete == pytest.approx(4 * pi * 0.09 * cap.length)


def test_the_piles_of_a_wall_take_its_moment_and_its_uplift():
    design = designed(cantilever(R(0.3, 4.0), mass=80, load=200), SITE, foundations=Ground(piles=Piling(0.85, 70)))
    ((cap,), _), (_, _, V, _, M, _) = holds(design), design.analysis.seismic.frame_forces(0, 0)
    factor = np.nanmax(np.array(design.working("Foundation 0")[0]["γRd·Ω"], float))
    forces = pile_forces(cap.piles.reshape(-1, 2), 1000 + 25 * cap.volume, My=factor * (M + V * cap.depth))
    uplift = check(design, "Foundation 0", "Pile: uplift")
    assert 0.99 < uplift.demand / -forces.min() <= 1  # The peaks of M and V do not quite coincide.
    assert uplift.capacity == pytest.approx(0.7 * pi * 0.85 * cap.length * 70 / 2)
    lower = check(design, "Foundation 0", "Pile: bars below its head")
    assert (lower.demand, lower.capacity) == pytest.approx((uplift.demand, cap.cage.lower.area * FYD))
    assert check(design, "Foundation 0", "Pile: confinement of its head").demand == 0.08


CORNER = {"property_line": [(15, -0.25), (-0.25, -0.25), (-0.25, 9)]}


def test_footings_on_two_party_walls_stay_inside_and_are_strapped():
    design = designed(frame(), SPANISH, CORNER, foundations=Ground(250))
    solids, beams = holds(design)
    assert min(min(solid.shape.bounds[:2]) for solid in solids) == pytest.approx(-0.25)
    assert sum(beam.is_strap and 0 in beam.ends for beam in beams) == 2 and len(
        table(design, "Schedule of strap beams")
    )
    loaded, service = part(design, "Foundations").forces.loaded, list(design.analysis.combinations).index("G (SLS)")
    on_soil = np.array([each.resultant.signed[:3, service] for each in loaded])
    moments = on_soil[:, 0] @ [solid.centre for solid in solids] + on_soil[:, 1:].sum(axis=0)
    assert moments / on_soil[:, 0].sum() == pytest.approx([6, 3], abs=1e-3)  # The straps add nothing to the whole.


def test_an_upper_footing_goes_down_towards_a_lower_one():
    design = designed(columns((0, 900), (4, 900, -2.5)), foundations=Ground(250))
    upper, lower = scheme_of(design).solids
    slope = (upper.underside - upper.fill - lower.underside) / upper.shape.distance(lower.shape)
    assert 0.47 < slope <= 0.5 and not lower.fill
    assert design.quantities.of("footings").concrete == pytest.approx(
        upper.volume + lower.volume + upper.area * upper.fill
    )


def test_a_raft_replaces_footings_that_would_cover_the_plan():
    design = designed(frame(5, x=(0, 4, 8), y=(0, 4, 8)), SPANISH, foundations=Ground(90))
    (raft,), beams = holds(design)
    assert isinstance(raft, Raft) and not beams and design.quantities.of("rafts").concrete == pytest.approx(raft.volume)


def test_a_common_footing_too_long_to_be_rigid_is_designed_as_a_raft():
    loads = [(x, load) for x, load in zip(range(0, 28, 4), (900, 1800, 1500, 2400, 1500, 1800, 900), strict=True)]
    design = designed(columns(*loads), foundations=Ground(100))
    (raft,), _ = holds(design)
    assert isinstance(raft, Raft) and raft.sizes[0] > 24
    bearing = check(design, "Raft", "Pressure on the effective area")
    assert bearing.demand == pytest.approx(10800 / raft.area + 25 * raft.depth, rel=1e-3)


def test_a_strip_gets_a_toe_against_the_earth():
    for soil, has_toe in (({}, False), ({"surcharge": 10}, True)):
        solids, beams = holds(designed(basement(**soil), SPANISH, foundations=Ground(250)))
        (strip,) = (each for each in solids if isinstance(each, StripFooting))
        assert strip.toes.any() == has_toe and len(beams) == 4
        assert strip.sizes == pytest.approx(12.3 + 2 * strip.overhang, abs=0.01)  # The toe is inside.


def test_a_strip_anchors_the_bars_of_its_meshed_wall():
    design = designed(basement(surcharge=10), SPANISH, foundations=Ground(250), bars=[0.02])
    anchorages = [each for each in design.checks() if each.rule == "Depth for the starter bars"]
    assert {each.terms["Ø"] for each in anchorages} == {0.02}
    assert "Anchorage of starter bars" not in [each.name for each in design.not_designed]


def test_flotation_is_outside_the_scope_of_a_design_without_a_ground():
    for soil, state in (({"water_table": -1}, "outside the scope"), ({}, "does not apply")):
        entries = designed(basement(**soil), SPANISH).verdict.entries
        assert [entry.state for entry in entries if entry.title == "Uplift and flotation"] == [state]


def test_a_basement_in_water_gets_a_raft_that_must_not_float():
    design = designed(basement(water_table=-1), SPANISH, foundations=Ground(250))
    (raft,), _ = holds(design)
    flotation = check(design, "Raft", "Uplift and flotation")
    assert flotation.demand == pytest.approx(10 * (2 + raft.depth) * raft.area)
    assert flotation.terms["W"] == pytest.approx(25 * raft.volume)


@pytest.mark.parametrize(
    ("build", "ground"),
    [
        (frame, Ground(250)),
        (lambda: frame(5, x=(0, 4, 8), y=(0, 4, 8)), Ground(90)),
        (lambda: basement(surcharge=10), Ground(250)),
        (frame, Ground(piles=Piling(0.55, 70))),
    ],
)
def test_turning_and_moving_a_model_changes_no_foundation(build, ground):
    model, found = build().model, []
    for each in (model, redrawn(model, np.random.default_rng(3))):
        own = part(designed(each, SPANISH, foundations=ground), "Foundations")
        found.append([*np.sum([item[2:] for item in own.items], axis=0), len(own.ledger), own.ledger.utilisation.max()])
    assert found[1] == pytest.approx(found[0], rel=2e-3)


def on_raft(push):
    """A stiff raft 8 m square, under a tower."""
    b = sf.Building([0, 4], [0, 4], [6], CONCRETE, mesh=0.8)
    b.columns(R(0.8, 0.8))
    b.beams(R(0.4, 0.8))
    b.slab(thickness=0.3)
    b.raft(0.9, 3e3, outline=[(-2, -2), (6, 6)])
    model = b.model
    for node in np.flatnonzero(np.asarray(model.coordinates)[:, 2] > 5.99)[:4].tolist():
        model.add_node_load("G", node, fx=push / 4)
    return model


def test_a_raft_in_the_model_lifts_but_does_not_pull():
    design = designed(on_raft(800), foundations=Ground(150))
    pressures = table(design, "Pressure under rafts")
    N = 64 * pressures["Mean"][0]
    contact = 3 * (4 - 4800 / N)
    assert contact < 6.5 and pressures["Maximum"][0] == pytest.approx(2 * N / (8 * contact), rel=0.03)
    assert pressures["Lifted"][0] == pytest.approx(100 * (1 - contact / 8), abs=6) and pressures["Minimum"][0] == 0
    assert check(design, "Soil under Raft", "Pressure on the effective area").demand == pytest.approx(
        N / (8 * 2 * contact / 3), rel=1e-3
    )
    assert design.quantities.of("rafts").concrete == pytest.approx(0.9 * 64)


def test_an_earthquake_lifts_a_raft_in_the_model_by_its_overturning_moment():
    design = designed(on_raft(0), sf.EC8(0.7, "C", q=1.5), {"torsion": None}, foundations=Ground(300))
    terms, pressures = (
        check(design, "Soil under Raft", "Pressure on the effective area").terms,
        table(design, "Pressure under rafts"),
    )
    cells = Cells.of(shapely.box(-4, -4, 4, 4), 80)
    (forces,) = without_tension(cells, np.array([[terms["N"], terms["M1"], terms["M2"]]]))
    assert pressures["Lifted"][1] > 10
    assert pressures["Maximum"][1] == pytest.approx((forces / cells.areas).max(), rel=0.04)


def test_foundations_that_nothing_can_mend_say_so():
    soft = designed(columns((0, 9000), side=1.0), foundations=Ground(60))
    assert any("use piles" in each.advice for each in soft.failures)
    assert max(each.check.utilisation for each in soft.failures) < np.inf


def test_without_a_ground_the_foundations_are_outside_the_scope_and_a_wrong_one_is_refused():
    design = designed(columns((0, 500)))
    assert "Foundations" in [entry.title for entry in design.verdict.outside]
    assert any("Ground(bearing" in each.reason for each in design.not_designed)
    with pytest.raises(sf.InputError, match="must be a Ground"):
        sf.concrete.design(design.analysis, foundations=200)
    with pytest.raises(sf.InputError, match="in kPa"):
        Ground(0.25)
    with pytest.raises(sf.InputError, match="give an allowable pressure"):
        Ground()
    with pytest.raises(sf.InputError, match="modulus, in kN/m³"):
        Ground(200, modulus=30)
    with pytest.raises(sf.InputError, match="diameter, in m"):
        Piling(850, 70)
