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


def with_k_braces(material, has_strut=False):
    """Two storeys of 4 m. From the middle of each left column, a brace goes to either end of the right one."""
    m = sf.Model()
    left = [m.add_node(0, 0, z) for z in (0, 2, 4, 6, 8)]
    right = [m.add_node(3, 0, z) for z in (0, 2, 4, 6, 8)]
    m.add_frames([*itertools.pairwise(left), *itertools.pairwise(right)], R(0.3, 0.3), material)
    for top in (2, 4):
        m.add_frame(left[top], right[top], R(0.3, 0.5), material)
        m.add_frames([(left[top - 1], right[top - 2]), (left[top - 1], right[top])], R(0.05, 0.05), STEEL)
        if has_strut:
            m.add_frame(left[top - 1], right[top - 1], R(0.1, 0.1), STEEL)
        for node in (left[top], right[top]):
            m.add_mass(node, 10, "ux")
            m.add_node_load("G", node, fz=-98.1)
        m.add_storey(str(top // 2), 2 * top - 4, 2 * top)
    for node in left + right:
        m.fix(node, "uy rx rz")
    m.fix(left[0])
    m.fix(right[0])
    return m


@pytest.mark.parametrize("columns", [STEEL, CONCRETE], ids=["steel", "concrete"])
def test_k_braces_dissipate_nothing(columns):
    assert limit_that_fails(with_k_braces(columns), sf.EC8(0.05, "B", q=2)) == 1.5
    assert limit_that_fails(with_k_braces(columns), sf.NCSE02(0.05, C=1.3, mu=2)) == 1


def test_braces_that_meet_at_a_strut_are_no_k():
    assert limit_that_fails(with_k_braces(STEEL, has_strut=True), sf.EC8(0.05, "B", q=2)) is None


@pytest.mark.parametrize(("share", "limit"), [(0.10, None), (0.17, 2.5), (0.8, 2.5)])
def test_steel_braces_bind_a_concrete_frame_if_they_take_a_real_share(share, limit):
    """Under a rigid beam, two columns have 24EI/h³, and the two arms of a V have 2·EA/L·cos²45°."""
    of_columns = 24 * CONCRETE.E * 0.3**4 / 12 / 3**3
    area = of_columns * share / (1 - share) * 18**0.5 / STEEL.E
    m = sf.Model()
    feet = [m.add_node(x, 0, 0) for x in (0, 6)]
    heads = [m.add_node(x, 0, 3) for x in (0, 3, 6)]
    m.add_frames(zip(feet, heads[::2], strict=True), R(0.3, 0.3), CONCRETE)
    m.add_frames(itertools.pairwise(heads), R(0.3, 0.6), CONCRETE, modifiers={"Iy": 100})
    m.add_frames([(feet[0], heads[1]), (heads[1], feet[1])], R(area**0.5, area**0.5), STEEL)
    for node in heads:
        m.fix(node, "uy rx rz")
        m.add_mass(node, 10, "ux")
        m.add_node_load("G", node, fz=-98.1)
    for node in feet:
        m.fix(node)
    m.add_storey("1", 0, 3)
    assert limit_that_fails(m, sf.EC8(0.05, "B", q=3)) == limit


@pytest.mark.parametrize(
    ("brace", "limits"),
    [
        ({"member": R(0.04, 0.04), "material": STEEL}, {"X": 4}),
        ({"member": R(0.04, 0.04), "material": STEEL, "tension_only": True}, {"X": 4}),
        ({"member": sf.BoucWen(6e4, 100, 0.02)}, {}),
    ],
    ids=["bars", "cables", "dampers"],
)
def test_steel_crosses_bind_a_concrete_building_along_them_and_dampers_do_not(brace, limits):
    b = sf.Building([0, 5, 10], [0, 5, 10], [3, 3], CONCRETE)
    b.columns(R(0.35, 0.35))
    b.beams(R(0.3, 0.5))
    b.slab()
    b.floor_load("G", 5)
    for bay in ("A1-B1", "A3-B3"):
        b.brace(bay, **brace)
    checks = sf.seismic_analysis(b, sf.EC8(0.05, "B", q=4.2)).checks
    assert {check.direction: check.limit for check in checks if check.name == FACTOR and check.direction} == limits
