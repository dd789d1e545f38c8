"""The smallest case of each fault that random buildings found."""

import warnings
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sismofem as sf
from sismofem.design.concrete.assessment.patterns import control_of
from sismofem.fem.anatomy.anatomy import Anatomy
from sismofem.fem.anatomy.labels import widths_and_lengths
from sismofem.fem.anatomy.plan import axes_at
from sismofem.seismic.action.floor_forces import floor_rigidity
from sismofem.seismic.advice.vertical import vertical_notes
from sismofem.seismic.storey_checks.regularity import SOFT, Regularity
from sismofem.seismic.storey_checks.stability import stability
from sismofem.solvers.linear.system import System
from tests.fem.shapes import BAY, BEAM, COLUMN, CONCRETE, Sketch

from .changes import mirrored, renumbered
from .description import draw
from .literal import literal
from .readings import RECORD
from .redrawing import redrawn, with_beams_divided
from .subject import Subject
from .through_building import building
from .trial import faults


def frame(x=(0, 5), storeys=(3, 3), **options):
    b = sf.Building(x, [0, 5], storeys, CONCRETE, **options)
    b.columns(COLUMN)
    b.beams(BEAM)
    return b


def test_the_heads_of_columns_under_isolators_are_no_floors_on_a_declared_level():
    b = frame(basements=[3])
    b.slab(thickness=0.2)
    b.isolators(sf.Elastic(1e3), level=0)
    assert b.model.freeze().floors.each.names == ("0", "1", "2")


def test_the_columns_of_an_atrium_under_a_pitched_roof_are_no_floors():
    b = frame((0, 5, 10))
    b.columns(COLUMN, "C1 C2")
    b.slab(thickness=0.2, storeys=1, outline="A1-B2")
    b.slab("meshed", 0.2, storeys=2)
    b.pitched_roof([(0, 2.5), (10, 2.5)], 1.2)
    assert b.model.freeze().floors.each.names == ("1", "2")


def test_beams_between_footings_on_a_slope_are_no_floor():
    sketch = Sketch().columns([0], BAY, [0, 3]).columns([6], BAY, [-1, 3]).floor(BAY, BAY, 3)
    sketch.line((0, 0, 0), (6, 0, -1), (6, 6, -1), (0, 6, 0), (0, 0, 0))
    assert_allclose(sketch.model().freeze().floors.each.elevations, [3])


def test_a_balcony_on_a_braced_floor_does_not_buckle():
    def period(kind):
        b = frame()
        b.slab(kind, 0.2, outline=[(0, -1.5), (5, 5)])
        b.pitched_roof([(0, 2.5), (5, 2.5)], 1.2)
        return sf.modal(b, 1, p_delta="G").periods[0] / sf.modal(b, 1).periods[0]

    assert_allclose(period("braced"), period("rigid"), rtol=1e-3)


@pytest.mark.parametrize("analysis", ["ritz", sf.Rayleigh(2, 0), sf.Rayleigh(0, 0.005)])
def test_rigid_braces_carry_what_very_stiff_links_would_in_any_numbering(analysis):
    """In a stick, whose storey shears owe nothing to how a constraint is eliminated."""

    def shears(seed, stiff):
        sketch = Sketch().block(BAY, BAY, [0, 3, 6, 9])
        m = sketch.model(seed)
        pairs = [[sketch.node[0, y, z] for z in (3, 6)] for y in BAY]
        for lower, upper in pairs:
            m.add_link(lower, upper, sf.Elastic(1e10), "ux") if stiff else m.add_tie(lower, upper, "ux")
        if analysis == "ritz":
            return sf.response_spectrum(sf.ritz(m, 1, "x"), lambda period: 2.0, "x").by_floor.shear[:, 0]
        return sf.time_history(m, {"x": RECORD}, analysis).by_floor.shear[:, 0]

    with pytest.warns(sf.SismofemWarning, match="Tie"):
        for seed in range(2):
            assert_allclose(shears(seed, stiff=False), shears(seed, stiff=True), rtol=1e-3)


def test_a_tower_with_one_edge_wall_has_its_centre_of_stiffness_within_its_plan():
    b = sf.Building([0, 6, 12, 12.5, 18.5], [0, 6, 12], [4, 3, 3], CONCRETE, basements=[3])
    b.slab(thickness=0.2, storeys=[0, 1])
    for outline in ("A1-C3", "D1-E3"):
        b.slab(thickness=0.2, storeys=[2, 3], outline=outline)
    b.columns(COLUMN)
    b.beams(BEAM)
    b.wall("east", "E1-E2", 0.25)
    structure = b.model.freeze()
    rigidity, boxes = (
        floor_rigidity(System(structure)),
        structure.anatomy.extents.limits(np.eye(2))[1:] + structure.anatomy.origin[:2],
    )
    assert (rigidity.radii[1:] > 0.5).all()
    assert (np.abs(rigidity.centres[1:] - boxes.mean(axis=1)) <= np.ptp(boxes, axis=1) / 2 + 0.5).all()


def test_a_limp_bridge_does_not_hide_a_slender_tower():
    def thetas(bridged):
        sketch = Sketch().block(BAY, BAY, [0, 3, 6]).block((12, 18), BAY, [0, 3, 6])
        stout = sf.Section.rectangle(1.5, 1.5)
        sketch.frames = [(a, b, stout if a[0] > 6 else section) for a, b, section in sketch.frames]
        for y in BAY if bridged else ():
            sketch.line((6, y, 6), (12, y, 6), section=sf.Section.rectangle(0.05, 0.05))
        m = sketch.model()
        quake = sf.response_spectrum(sf.modal(m), sf.EC8(0.2, "C"), "y", missing_mass=True)
        return stability(quake, 1, sf.static(m)["G"]).theta[m.freeze().floors.each.elevations == 6]

    assert thetas(True).max() == pytest.approx(thetas(False).max(), rel=0.02)


def test_second_order_does_not_depend_on_which_diagonal_of_a_pair_comes_first():
    def forces(order):
        sketch = Sketch().block(BAY, (0, 5), [0, 3, 6])
        sketch.frames = [(a, b, BEAM if a[0] else section) for a, b, section in sketch.frames]
        m = sketch.model()
        for ends in [((0, 0, 0), (6, 0, 3)), ((6, 0, 0), (0, 0, 3))][::order]:
            m.add_link(*(sketch.node[end] for end in ends), sf.CompressionOnly(2e5))
        with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
            return sf.seismic_analysis(m, sf.EC8(0.2, "C", q=3), p_delta=True).seismic.all_frame_forces

    assert_allclose(forces(1), forces(-1), rtol=1e-9, atol=1e-8)


def test_columns_on_the_arms_of_frame_walls_make_no_floors_along_the_soil():
    b = frame(basements=[3])
    b.slab(thickness=0.2)
    for line in ("A1-B1", "B1-B2"):
        b.wall(line, line, 0.25, storeys=0, meshed=False)
        b.soil(line, 3e4)
    assert b.model.freeze().floors.each.names == ("0", "1", "2")


def test_both_sides_of_a_step_get_its_beam_though_one_has_no_slab():
    b = sf.Building([0, 5, 10], [0, 5], [3], CONCRETE)
    b.columns(COLUMN, "A1 A2 B1 B2 C1 C2")
    b.slab(thickness=0.2, outline="B1-C2")
    b.floor_level(4.3, 1, "B1-C2")
    for path in ("A1-C1-C2-A2-A1", "B1-B2"):
        b.beams(BEAM, path)
    ends = b.model.coordinates[b.model.freeze().frames.nodes]
    on_step = (ends[:, :, 0] == 5).all(axis=1) & (np.ptp(ends[:, :, 1], axis=1) > 0)
    assert {*ends[on_step, 0, 2]} == {3, 4.3}


def test_a_bare_pitched_roof_gets_both_rafters_at_a_step():
    b = sf.Building([0, 5, 10], [0, 5], [3], CONCRETE)
    b.columns(COLUMN, "A1 A2 B1 B2 C1 C2")
    b.slab(thickness=0.2, outline="B1-C2")
    b.floor_level(4.8, 1, "B1-C2")
    b.pitched_roof([(0, 2.5), (5, 2.5)], 1.2, 1, "A1-B2")
    for path in ("A1-C1-C2-A2-A1", "B1-B2"):
        b.beams(BEAM, path)
    ends = b.model.coordinates[b.model.freeze().frames.nodes]
    on_step = (ends[:, :, 0] == 5).all(axis=1) & (np.ptp(ends[:, :, 1], axis=1) > 0)
    assert_allclose(sorted(np.sort(ends[on_step, :, 2]).tolist()), [[3, 4.2]] * 2 + [[4.8, 4.8]] * 2)


def test_a_braced_bay_holds_a_node_within_the_lintel_on_its_edge():
    model = building(draw(327), mesh=0.5).model
    (node,) = np.flatnonzero(np.isclose(model.coordinates, (2, 4.1, 2.8)).all(axis=1))
    assert node in model.freeze().shells.nodes


def test_theta_weighs_a_column_by_the_load_at_its_foot_however_it_is_cut():
    def theta(levels):
        m = Sketch().columns([0], BAY, levels).columns([6], BAY, [1.5, 3]).floor(BAY, BAY, 3).model()
        m.add_self_weight("own")
        return stability(sf.static(push(m))["push"], 0, sf.static(m)["own"]).theta

    def push(m):
        for node in np.flatnonzero(m.coordinates[:, 2] == 3):
            m.add_node_load("push", int(node), fx=10)
        return m

    assert theta([0, 3])[0] > 0
    assert_allclose(theta([0, 1, 2.5, 3]), theta([0, 3]), rtol=1e-6)


@pytest.mark.parametrize("stout", [0, 12])
def test_a_podium_is_compared_with_the_stiffer_of_two_equally_heavy_towers(stout):
    b = sf.Building([0, 6, 12, 18], [0, 6], [3, 3], CONCRETE)
    b.slab(thickness=0.2, storeys=1)
    for outline in ("A1-B2", "C1-D2"):
        b.slab(thickness=0.2, storeys=2, outline=outline)
    b.columns(COLUMN)
    b.columns(COLUMN, [(stout + x, y) for x in BAY for y in BAY], 2, modifiers={"Iy": 3, "Iz": 3})
    b.beams(BEAM)
    structure = b.model.freeze()
    rigidity = floor_rigidity(System(structure))
    found = [check.demand for check in Regularity(structure, rigidity, False).checks if check.applied == SOFT]
    assert_allclose(found, rigidity.stiffness[1:].max(axis=0) / rigidity.stiffness[0])


def test_a_plain_box_keeps_the_ids_of_the_first_release():
    b = frame((0, 5, 9), [3])
    b.slab(thickness=0.2)
    beams = [[0, 1], [2, 0], [3, 4], [4, 5], [2, 3], [0, 4], [1, 5]]
    assert b.model.freeze().frames.nodes[:7].tolist() == beams
    assert b.model.coordinates[:3].tolist() == [[5, 0, 3], [9, 0, 3], [0, 0, 3]]


def test_mass_that_is_only_vertical_makes_no_floor():
    m = sf.Model()
    foot, middle, top = (m.add_node(0, 0, z) for z in (0, 3, 6))
    m.fix(foot)
    for ends in ((foot, middle), (middle, top)):
        m.add_frame(*ends, COLUMN, sf.Material(30e6))
    m.add_mass(top, 10)
    m.add_mass(middle, 10, "uz")
    assert_allclose(m.freeze().floors.each.elevations, [6])


def test_the_storey_results_of_a_spectrum_on_springs_are_of_second_order_with_p_delta():
    b = frame(storeys=[3])
    b.slab(thickness=0.2)
    b.springs(ux=3e5, uy=3e5, uz=4e5, rx=2e4, ry=2e4)
    first, second = (sf.seismic_analysis(b, sf.NCSE02(0.15, C=1.3, mu=2), p_delta=each) for each in (False, True))
    drifts = [analysis.spectrum["x"].by_floor.drift[0, 0] for analysis in (first, second)]
    theta = first.floors["x"].theta[0]
    assert drifts[1] / drifts[0] - 1 == pytest.approx(theta / (1 - theta), rel=0.05)


@pytest.mark.parametrize("pieces", [1, 3])
def test_the_radius_of_gyration_of_a_ring_of_beams_is_that_of_its_bars_however_they_are_divided(pieces):
    m, side = sf.Model(), 6.0
    corners = np.array([(0, 0), (side, 0), (side, side), (0, side)])
    edges = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    ring = [m.add_node(*point, 3) for edge in edges for point in np.linspace(*edge, pieces, endpoint=False)]
    for n, node in enumerate(ring):
        m.add_frame(ring[n - 1], node, BEAM, sf.Material(30e6, density=2.5))
    for corner, head in zip(corners, ring[::pieces], strict=True):
        m.fix(foot := m.add_node(*corner, 0))
        m.add_frame(foot, head, COLUMN, sf.Material(30e6))
    m.add_diaphragm(ring)
    assert_allclose(m.freeze().floors.each.spread_gyration, np.sqrt(side**2 / 12 + (side / 2) ** 2))


@pytest.mark.parametrize("seed", range(3))
def test_of_two_roofs_on_one_level_a_push_follows_the_heavier(seed):
    model, random = literal(draw(649)), np.random.default_rng(seed)
    structure = renumbered(mirrored(model, random).model, random).model.freeze()
    masses = structure.floors.each.masses
    assert masses[control_of(structure).roof] == masses[-2:].max() > 2 * masses[-2:].min()


@pytest.mark.parametrize("degrees", [0, 17, 45, 90])
def test_the_size_of_a_part_in_plan_depends_on_neither_its_direction_nor_the_nodes_along_its_edges(degrees):
    box, line, point = [(0, 0), (4.4, 0), (4.4, 4), (0, 4), (1, 0), (0, 1.5)], [(9, 0), (9, 1), (9, 3)], [(20, 0)]
    plan = np.array(box + line + point) @ axes_at(degrees) + [6e5, 4e6]
    labels = np.repeat([2, 0, 1], [6, 3, 1])
    sizes = np.transpose(widths_and_lengths(labels, plan, np.ones(10, bool)))
    assert_allclose(sizes[[0, 6, 9]], [(4, 4.4), (0, 3), (0, 0)], atol=1e-6)


def test_the_round_off_of_site_coordinates_is_no_negative_mass():
    m = sf.Model()
    ends = [m.add_node(612345.67, y, 0) for y in (4171234.56, 4171235.36)]
    m.fix(ends[0])
    m.add_line_load("G", m.add_frame(*ends, BEAM, sf.Material(30e6)), wz=-10)
    m.mass_from_loads({"G": 1})
    m._add_load_mass("G", ends[1], -4.0)
    assert_allclose(m.freeze().nodal_mass[:, 0] * sf.units.g, [4, 0], atol=1e-8)


def test_a_stub_does_not_change_which_frames_on_a_roof_are_storeys():
    model = building(draw(225)).model.copy()
    before = model.freeze().floors.each.names
    corner = int(np.linalg.norm(model.coordinates - (0, 0, 6.3), axis=1).argmin())
    model.add_frame(corner, model.add_node(-1, -0.5, 6.3), BEAM, sf.Material(30e6))
    assert model.freeze().floors.each.names == before
    assert len(before) == 4  # as described: two podium floors, and a roof on each tower
    assert [member.idle for member in model.anatomy().members_in("appendage")].count(True) == 1


def test_an_idle_stub_in_line_with_a_long_beam_is_no_cantilever():
    m = sf.Model()
    section, concrete = sf.Section.rectangle(0.4, 0.5), sf.Material(30e6, density=2.5)
    left, middle, right = (m.add_node(x, 0, 3) for x in (0, 3, 6))
    for x, head in ((0, left), (6, right)):
        m.fix(foot := m.add_node(x, 0, 0))
        m.add_frame(foot, head, section, concrete)
        m.add_frame(head, middle, section, concrete)
    m.add_frame(middle, m.add_node(4, 0.1, 3), section, sf.Material(210e6))
    assert list(vertical_notes(m.freeze(), sf.NCSE02(0.2, C=1.3, mu=2))) == []


@pytest.mark.filterwarnings("ignore:The mass of case")
def test_a_meshed_pier_on_a_slope_stands_on_the_whole_of_its_sloping_foot():
    piers = [piece for piece in building(draw(984)).model.anatomy().walls.pieces if piece.name == "wall/P4"]
    assert_allclose([pier.length for pier in piers], 2.2)


@pytest.mark.parametrize("seed", [213, 410])
def test_dividing_beams_over_a_basement_or_in_a_pitched_roof_moves_no_base_shear(seed):
    """In the first, modes of the cut beams crowded out the basement's. In the second, only cut rafters bowed."""
    d = draw(seed)
    whole = Subject(d, literal(d))
    divided = Subject(d, with_beams_divided(whole.model, whole.structure.anatomy, np.random.default_rng([seed, 1])))
    with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
        assert divided.analysis.base_shear == pytest.approx(whole.analysis.base_shear, rel=0.005)


def test_48_modes_that_barely_hold_the_mass_give_way_to_ritz_vectors():
    """They held 90.06 % of it in one drawing and 88.96 % in the other, and the missing mass added 1.3 %."""
    d = draw(330)
    with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
        drawn = Subject(d, building(d).model.copy()).pinned
        other = Subject(d, redrawn(drawn.model, np.random.default_rng([330, 1])))
        shears = [sorted(each.analysis.base_shear.values()) for each in (drawn, other)]
    assert_allclose(*shears, rtol=0.005)


def test_masses_that_cannot_be_shifted_at_the_worst_angle_do_not_stop_the_analysis(monkeypatch):
    monkeypatch.setattr(Anatomy, "is_on_square_grid", False)
    d = draw(7007)
    assert d.torsion == "masses"
    with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
        checks = Subject(d, building(d).model.copy()).analysis.checks
    assert any(check.direction.endswith("°") for check in checks)


def test_a_column_on_a_slope_is_whole_though_it_is_cut_below_the_lowest_storey():
    m = sf.Model()
    heads = [m.add_node(x, y, 3) for x, y in ((0, 0), (0, 5), (5, 5), (5, 0))]
    for head, levels in zip(heads, ([0], [0], [-1.4], [-1.4, -0.5]), strict=True):
        nodes = [m.add_node(*m.coordinates[head, :2], z) for z in levels]
        m.fix(nodes[0])
        for ends in pairwise([*nodes, head]):
            m.add_frame(*ends, COLUMN, CONCRETE)
    for ends in pairwise([*heads, heads[0]]):
        m.add_frame(*ends, BEAM, CONCRETE)
    m.add_storey("1", 0, 3)
    lengths = sorted(column.storey_length for column in m.anatomy().members_in("column"))
    assert_allclose(lengths, [3, 3, 4.4, 4.4])


def test_a_tapered_lintel_has_one_depth_from_either_end():
    d = draw(7070)
    with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
        drawn = building(d).model.copy()
        models = drawn, redrawn(drawn, np.random.default_rng([7070, 1]))
        depths = [sorted(beam.piece.length for beam in model.anatomy().walls.coupling_beams) for model in models]
    assert_allclose(*depths, rtol=1e-6)


def test_a_mass_of_round_off_is_no_block_with_an_implausible_period():
    assert list(faults(7091, only_redrawing=True)) == []
