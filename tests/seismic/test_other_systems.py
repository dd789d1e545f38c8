"""The limit on μ or q of steel, of other materials, and above bearings that nobody has called isolators."""

import itertools

import pytest
from pytest import approx

import sismofem as sf
from sismofem.codes.en1998_1 import steel_systems as steel
from sismofem.codes.en1998_1.structural_systems import INVERTED_PENDULUM, StructuralSystem
from tests.seismic.buildings import CONCRETE, R, frame

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
STEEL, TIMBER = sf.Material(210e6, 0.3), sf.Material(11e6, 0.3, kind="timber")
FACTOR = "μ or q that the structural system allows"


def portal(material=STEEL, braces=(), bearing=None, cuts=()):
    """A bay of 6 m and three storeys of 3 m, with 20 t a floor. A brace goes from a foot to a place on the beam."""
    m, places = sf.Model(), sorted({0, 6, *cuts, *(top for _, top in braces)})
    nodes = {(x, 0): m.add_node(x, 0, 0) for x in (0, 6)}
    for level in (1, 2, 3):
        nodes |= {(x, level): m.add_node(x, 0, 3 * level) for x in places}
        for x in (0, 6):
            m.add_frame(nodes[x, level - 1], nodes[x, level], R(0.3, 0.3), material)
            m.add_mass(nodes[x, level], 10, "ux")
            m.add_node_load("G", nodes[x, level], fz=-98.1)
        for first, last in itertools.pairwise(places):
            m.add_frame(nodes[first, level], nodes[last, level], R(0.3, 0.6), material)
        for foot, top in braces:
            m.add_frame(nodes[foot, level - 1], nodes[top, level], R(0.05, 0.05), material)
        m.add_storey(str(level), 3 * level - 3, 3 * level)
    for node in nodes.values():
        m.fix(node, "uy rx rz")
    for x in (0, 6):
        m.fix(nodes[x, 0], "uz ry" if bearing else "ux uz ry")
        if bearing:
            ground = m.add_node(x, 0, 0)
            m.fix(ground)
            m.add_link(ground, nodes[x, 0], bearing, "ux")
    return m


def limit_that_fails(model, site):
    (found,) = [check for check in sf.seismic_analysis(model, site).checks if check.name == FACTOR] or [None]
    return found and found.limit


@pytest.mark.parametrize(
    ("braces", "q", "mu"),
    [((), 5 * 1.2, None), ([(0, 6)], 4, 3), ([(0, 3), (6, 3)], 2.5, 2), ([(0, 2.5), (6, 3.5)], 6, None)],
    ids=["moment frame", "diagonal", "V", "eccentric"],
)
def test_a_steel_frame_earns_by_its_braces(braces, q, mu):
    model = portal(braces=braces)
    assert limit_that_fails(model, sf.EC8(0.05, "B", q=6.5)) == approx(q)
    assert limit_that_fails(model, sf.NCSE02(0.05, C=1.3, mu=4)) == mu


def test_a_steel_frame_within_its_limit_passes():
    analysis = sf.seismic_analysis(portal(braces=[(0, 6)]), sf.EC8(0.05, "B", q=4))
    assert analysis.passed and not analysis.warnings


@pytest.mark.parametrize(
    ("kind", "traits", "q"),
    [
        (steel.MOMENT_FRAME, {}, 5 * 1.3),
        (steel.MOMENT_FRAME, {"one_storey": True}, 5 * 1.1),
        (steel.MOMENT_FRAME, {"one_bay": True}, 5 * 1.2),
        (steel.MOMENT_FRAME, {"regular_in_plan": False}, 5 * 1.15),
        (steel.ECCENTRIC_BRACING, {}, 6),
        (steel.DIAGONAL_BRACING, {"regular_in_elevation": False}, 3.2),
        (steel.V_BRACING, {}, 2.5),
        (INVERTED_PENDULUM, {}, 2),
    ],
)
def test_table_6_2(kind, traits, q):
    assert steel.largest_steel_q(kind, StructuralSystem(**traits)) == approx(q)


def test_the_ductilities_of_steel_in_ncse_02():
    kinds = steel.MOMENT_FRAME, steel.ECCENTRIC_BRACING, steel.DIAGONAL_BRACING, steel.V_BRACING, INVERTED_PENDULUM
    assert [steel.largest_steel_mu(kind) for kind in kinds] == [4, 4, 3, 2, 2]


@pytest.mark.parametrize(("q", "is_open"), [(1.5, False), (2.5, True)])
def test_a_high_factor_in_timber_is_open(q, is_open):
    analysis = sf.seismic_analysis(portal(TIMBER, [(0, 6)]), sf.EC8(0.01, "B", q=q))
    assert any("neither concrete nor steel" in entry.reason for entry in analysis.verdict.open) == is_open


@pytest.mark.parametrize(
    ("law", "limit"),
    # As a block of 60 t on two links of 2000 or 5000 kN/m, it has a period of 0.77 or 0.49 s.
    [(sf.Elastic(2000), 1.5), (sf.Elastic(5000), None), (sf.BoucWen(5000, 30, 0.1), 1.5)],
    ids=["rubber", "soil", "lead core"],
)
def test_bearings_under_the_columns_cap_the_factor(law, limit):
    assert limit_that_fails(portal(CONCRETE, bearing=law), sf.EC8(0.05, "B", q=2)) == limit


def test_ncse_02_fails_without_every_mode_longer_than_ta():
    building, site = frame([3] * 5, column=0.4), sf.NCSE02(0.05, C=1.0, mu=1)
    analysis = sf.seismic_analysis(building, site, most_modes=7)
    (failed,) = (check for check in analysis.checks if check.failed)
    assert (failed.demand, failed.limit) == approx((analysis.modes.periods[-1], 0.1))
    assert "NCSE-02 3.6.2.3.1" in [entry.clause for entry in analysis.verdict.not_met]
    assert sf.seismic_analysis(building, site).passed


@pytest.mark.parametrize("brace", [{"member": "rigid"}, {"member": R(0.03, 0.03), "tension_only": True}])
def test_a_building_is_braced_only_along_its_braces(brace):
    b = sf.Building([0, 6, 12], [0, 6, 12], [3], STEEL)
    b.columns(R(0.2, 0.2))
    b.beams(R(0.1, 0.4))
    b.slab()
    b.floor_load("G", 5)
    for bay in ("A1-B1", "A3-B3"):
        b.brace(bay, **brace)
    checks = sf.seismic_analysis(b, sf.EC8(0.05, "B", q=6)).checks
    limits = {check.direction: check.limit for check in checks if check.name == FACTOR}
    assert limits == approx({"X": 4, "Y": 5 * 1.1})


@pytest.mark.parametrize(("bay", "has_concrete"), [(10, False), (5, True)], ids=["long bay", "one concrete column"])
def test_braces_count_however_shallow_and_beside_concrete(bay, has_concrete):
    b = sf.Building([0, bay, 2 * bay], [0, bay, 2 * bay], [3, 3], STEEL)
    b.columns(R(0.2, 0.2))
    b.beams(R(0.1, 0.4))
    b.slab()
    b.floor_load("G", 5)
    if has_concrete:
        b.columns(R(0.3, 0.3), "B2", material=CONCRETE)
    b.brace("A1-B1-C1-C2-C3-B3-A3-A2-A1", R(0.05, 0.05))
    checks = sf.seismic_analysis(b, sf.EC8(0.05, "B", q=5)).checks
    assert {check.direction: check.limit for check in checks if check.name == FACTOR} == {"X": 4, "Y": 4}


@pytest.mark.parametrize("is_cut", [False, True])
def test_braces_that_meet_on_the_beam_below_make_a_v_however_they_are_cut(is_cut):
    m = portal(cuts=[3])
    node_at = {(x, z): node for node, (x, _, z) in enumerate(m.freeze().coordinates.tolist())}
    for x in (0, 6):
        line = [node_at[3, 3], node_at[x, 6]]
        if is_cut:
            line.insert(1, m.add_node((3 + x) / 2, 0, 4.5))
            m.fix(line[1], "uy rx rz")
        m.add_frames(itertools.pairwise(line), R(0.05, 0.05), STEEL)
    assert limit_that_fails(m, sf.NCSE02(0.05, C=1.3, mu=4)) == 2
