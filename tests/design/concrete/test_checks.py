import numpy as np
import pytest
from numpy.testing import assert_allclose

import sismofem as sf
from sismofem.units import MPa

concrete = sf.concrete
SHAPE, STEEL, FCD, FYD = sf.Section.rectangle(0.3, 0.6), 10e-4, 20 * MPa, 500 * MPa / 1.15
BEAM = concrete.ConcreteSection(SHAPE, [(-0.1, 0.25, STEEL / 2), (0.1, 0.25, STEEL / 2)], 30 * MPa)
BARS = concrete.Reinforcement(30 * MPa, 0.02, 0.2)


def test_pure_bending_and_axial_force_by_hand():
    depth = STEEL * FYD / (17 / 21 * 0.3 * FCD)
    moment = STEEL * FYD * (0.55 - 99 / 238 * depth)
    assert BEAM.capacity_factor(0, moment) == pytest.approx(1, abs=0.01)
    assert BEAM.capacity_factor(0, -moment) < 0.1  # A positive My pulls on the +z side, where the bars are.
    column = BARS.section(SHAPE)
    steel = 8 * np.pi * 0.01**2
    assert_allclose(column.capacity_factor([1, -1]), [steel * FYD, 0.18 * FCD + steel * 400 * MPa], rtol=1e-3)
    assert BEAM.moment_curvature().moment[-1] == pytest.approx(moment, rel=0.005)


def test_cracked_stiffness_is_near_the_elastic_cracked_section():
    n, rho = 200e6 / (2 * FCD / 0.002), STEEL / (0.3 * 0.55)
    x = 0.55 * (np.sqrt((n * rho) ** 2 + 2 * n * rho) - n * rho)
    curve = BEAM.moment_curvature()
    assert curve.gross_stiffness == pytest.approx(32.8e6 * SHAPE.Iy, rel=0.002)
    assert curve.yield_moment / curve.yield_curvature == pytest.approx(
        200e6 * STEEL * (0.55 - x) * (0.55 - x / 3), rel=0.06
    )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("shape", [SHAPE, sf.Section.angle(0.8, 1.4, 0.25)], ids=["rectangle", "L"])
def test_biaxial_strength_against_structuralcodes(shape):
    pytest.importorskip("structuralcodes")
    import shapely
    from structuralcodes import geometry, sections
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004

    ours = BARS.section(shape)
    steel = ReinforcementEC2_2004(fyk=500, Es=2e5, ftk=500, epsuk=1.0, constitutive_law="elasticperfectlyplastic")
    drawn = geometry.SurfaceGeometry(shapely.Polygon(1e3 * np.array(shape.outline)), ConcreteEC2_2004(30, alpha_cc=1))
    for y, z, _ in ours.bars:
        drawn = geometry.add_reinforcement(drawn, (1e3 * y, 1e3 * z), 20, steel)
    peer = sections.GenericSection(drawn).section_calculator
    for theta, N in [(0, 0), (0.7, -900), (2.4, -2000), (4.0, 300)]:
        limit = peer.calculate_bending_strength(theta, 1e3 * N)
        assert 0.99 < ours.capacity_factor(N, limit.m_y / 1e6, limit.m_z / 1e6) < 1.002


def test_slenderness_by_hand():
    section, N, length = BARS.section(sf.Section.rectangle(0.3, 0.3)), -0.4 * 0.09 * FCD, 5.0
    omega = 4 * np.pi * 1e-4 * FYD / (0.09 * FCD)
    effect = concrete.slenderness(section, N, length, creep=0)
    assert_allclose([effect.ratio, effect.limit], [5 / 0.3 * 12**0.5, 20 * 0.7 * (1 + 2 * omega) ** 0.5 / 0.4**0.5])
    assert effect.second_order == pytest.approx(-N * FYD / 200e6 / (0.45 * 0.25) * 2.5)
    assert concrete.slenderness(section, N, 1.5).second_order == 0


def test_shear_by_hand():
    section = BARS.section(SHAPE)
    crushing = 0.3 * 0.495 * 0.528 * FCD / 2
    result = concrete.shear(section, np.array([10, 300, 1.01 * crushing]))
    assert_allclose(result.links, [0.08 * 30**0.5 / 500 * 0.3, 300 / (0.495 * FYD * 2.5), np.inf])
    rho = 4 * np.pi * 1e-4 / (0.3 * 0.55)
    assert result.concrete == pytest.approx(120 * (1 + (0.2 / 0.55) ** 0.5) * (3000 * rho) ** (1 / 3) * 0.165)
    assert concrete.shear(section, 1, axis="y").crushing == pytest.approx(0.6 * 0.225 * 0.528 * FCD / 2)


@pytest.mark.parametrize(("strains", "forces"), [((1, 0, 2), (2, 1)), ((-4, 0, 4), (0, 1)), ((-1, -1, 0), (0, 0))])
def test_membrane_steel(strains, forces):
    m, (ex, ey, shear) = sf.Model(), 1e-4 * np.array(strains)
    for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]:
        node = m.add_node(x, y, 0)
        m.fix(node, "ux uy uz")
        m.add_displacement("E", node, ux=ex * x + shear * y / 2, uy=ey * y + shear * x / 2)
    m.add_shell([0, 1, 2, 3], 0.1, sf.Material(10e6, nu=0))
    assert_allclose(concrete.membrane_reinforcement(sf.static(m)["E"], 500 * MPa), [2 * np.array(forces)], atol=1e-9)


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
def test_a_column_is_checked_for_the_worst_pairing_of_its_peaks():
    m = sf.Model()
    m.fix(m.add_node(0, 0, 0))
    m.add_frame(0, m.add_node(0, 0, 1.5), SHAPE, sf.Material(30e6))
    m.add_node_load("G", 1, fz=-500)
    m.add_mass(1, 50, "ux")
    analysis = sf.seismic_analysis(m, lambda T: 3.0, ductility=1, torsion=None)
    checks = concrete.check_columns(analysis, BARS)
    # 150 kN at 1.5 m, and the imperfection about either axis.
    expected = BARS.section(SHAPE).capacity_factor(-500, [225 + 500 * 1.5 / 400, 225], [0, 500 * 0.02]).min()
    assert checks.capacity_factor[0] == pytest.approx(expected)
    assert checks.governing == ("G ± Ex",)
    assert checks.links[0, 1] == pytest.approx(150 / (0.495 * FYD * 2.5))
    assert not len(checks.failing)
    assert concrete.check_columns(analysis, concrete.Reinforcement(30 * MPa, 0.01, 0.6)).failing.tolist() == [0]


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
@pytest.mark.parametrize(("fy", "fx", "crushes"), [(0, 120, False), (320, 380, True)])
def test_a_column_has_the_truss_of_the_design(fy, fx, crushes):
    """The struts resist 713 kN along y and 784 kN along z, but not 432 and 513 kN at once. VRd,c does not count."""
    m = sf.Model()
    m.fix(m.add_node(0, 0, 0))
    m.add_frame(0, m.add_node(0, 0, 1.5), SHAPE, sf.Material(30e6))
    m.add_node_load("G", 1, fx=fx, fy=fy, fz=-1000)
    m.add_mass(1, 0.1, "ux")
    links = concrete.check_columns(sf.seismic_analysis(m, lambda T: 0.1, ductility=1, torsion=None), BARS).links
    assert links[0, 1] == (np.inf if crushes else pytest.approx(1.35 * fx / (0.495 * FYD * 2.5)))


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
@pytest.mark.parametrize(
    ("rule", "height", "cause"), [("Biaxial bending", 3.0, "bending"), ("Hoops in shear along z", 0.6, "shear")]
)
@pytest.mark.parametrize("margin", [0.999, 1.001])
def test_a_pattern_fails_at_the_load_at_which_the_same_cage_fails_in_the_design(rule, height, cause, margin):
    pattern = concrete.Reinforcement(30 * MPa, 0.02, 0.2, links=2 * np.pi * 25e-6 / 0.29)
    bars = [(y, z, 0.02) for y, z, _ in pattern.section(SHAPE).bars]
    cage = concrete.Detailing(30 * MPa, 500 * MPa, bars, cover=0.03, hoop=0.01, spacing=0.29)

    def analysed(push):
        m = sf.Model()
        m.fix(m.add_node(0, 0, 0))
        m.add_frame(0, m.add_node(0, 0, height), SHAPE, sf.Material(30e6))
        m.add_node_load("G", 1, fx=push)
        m.add_mass(1, 0.1, "ux")
        return sf.seismic_analysis(m, lambda T: 0.01, ductility=1, torsion=None)

    checks = concrete.design(analysed(10), given={0: cage}).checks(0)
    use = max(check.utilisation for check in checks if check.rule.startswith(rule))
    found = concrete.check_columns(analysed(10 * margin / use), pattern)
    assert found.causes == (cause if margin > 1 else None,)


def test_units_and_shapes_are_checked():
    with pytest.raises(sf.InputError, match="kPa"):
        concrete.Reinforcement(30, 0.02, 0.2).section(SHAPE)
    with pytest.raises(sf.InputError, match="needs the section's shape"):
        BARS.section(sf.Section(1, 1, 1, 1))


def test_a_wall_takes_the_horizontal_steel_of_a_wall():
    for diameter in (0.008, 0.025):
        wall = concrete.Reinforcement(30 * MPa, diameter, 0.2).section(sf.Section.rectangle(0.25, 3))
        assert concrete.shear(wall, 1).links == pytest.approx(max(0.25 * wall.bars[:, 2].sum() / 3, 0.001 * 0.25))
        assert concrete.shear(wall, 1, axis="y").links == 0


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
@pytest.mark.parametrize(
    ("site", "load", "diameter", "spacing", "cause"),
    [
        (sf.EC8(0.01, "B", q=1.5), 100, 0.012, 0.6, "too little steel"),  # 0.13 %
        (sf.EC8(0.01, "B", q=1.5), 100, 0.016, 0.6, None),  # 0.22 %
        (sf.EC8(0.01, "B", q=1.5), 3000, 0.016, 0.6, "too little steel"),  # 0.1·N/fyd is 0.26 %.
        (sf.EC8(0.01, "B", q=1.5), 100, 0.006, 0.05, "too little steel"),  # Bars under 8 mm.
        (sf.EC8(0.01, "B", q=3), 100, 0.016, 0.125, "too little steel"),  # 0.89 %
        (sf.EC8(0.01, "B", q=3), 100, 0.020, 0.125, None),
        (sf.NCSE02(0.2, C=1.3, mu=2), 100, 0.016, 0.125, "too little steel"),
        (sf.EC8(0.01, "B", q=3), 100, 0.032, 0.1, "too much steel"),  # 4.5 %
    ],
)
def test_the_least_and_the_most_steel(site, load, diameter, spacing, cause):
    m = sf.Model()
    m.fix(m.add_node(0, 0, 0))
    m.add_frame(0, m.add_node(0, 0, 2), sf.Section.rectangle(0.6, 0.6), sf.Material(30e6))
    m.add_node_load("G", 1, fz=-load)
    m.add_mass(1, 5, "ux")
    bars = concrete.Reinforcement(30 * MPa, diameter, spacing)
    checks = concrete.check_columns(sf.seismic_analysis(m, site, torsion=None), bars)
    assert (checks.causes, checks.met[0]) == ((cause,), cause is None)


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
def test_a_column_that_passes_a_level_without_a_floor_is_free_over_both_storeys():
    def checks(storeys):
        b, top = sf.Building([0, 6], [0, 6], storeys, sf.Material(30e6, density=2.5)), len(storeys)
        b.slab(thickness=0.3, storeys=top)
        b.columns(sf.Section.rectangle(0.3, 0.3))
        b.beams(SHAPE, storeys=top)
        return concrete.check_columns(sf.seismic_analysis(b, sf.NCSE02(0.04, C=1, mu=2)), BARS)

    one, two = checks([7]), checks([3.5, 3.5])
    assert_allclose(two.free_length, 7)
    assert two.capacity_factor.min() == pytest.approx(one.capacity_factor.min(), rel=0.02)


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
def test_beams_that_run_one_way_hold_a_column_only_that_way():
    m, material = sf.Model(), sf.Material(30e6)
    lines = [[m.add_node(x, 0, z) for z in (0, 3, 6)] for x in (0, 5)]
    for foot, middle, head in lines:
        m.fix(foot)
        m.add_frame(foot, middle, SHAPE, material, z_axis=(1, 0, 0))
        m.add_frame(middle, head, SHAPE, material, z_axis=(1, 0, 0))
    for level in (1, 2):
        m.add_frame(lines[0][level], lines[1][level], SHAPE, material)
    m.add_mass(lines[0][2], 5)
    checks = concrete.check_columns(sf.seismic_analysis(m, sf.EC8(0.1, "B", q=1.5), torsion=None), BARS)
    assert_allclose(checks.free_length, [[3, 6]] * 4)


@pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
@pytest.mark.parametrize(("is_spread", "moment"), [(True, 30 * 5**2 / 8), (False, 90 * 1.62 * 3.38 / 5)])
def test_a_column_is_checked_where_a_load_bends_it_between_its_ends(is_spread, moment):
    """It is pinned at both ends, beside a post that has the mass, and carries no axial force."""
    m, section, concrete = sf.Model(), sf.Section.rectangle(0.3, 0.3), sf.Material(30e6, 0.2, 0.0)
    foot, head, base, top = (m.add_node(x, 0, z) for x in (0, 4) for z in (0, 5))
    column = m.add_frame(foot, head, section, concrete)
    m.add_frame(base, top, section, concrete)
    m.fix(foot, "ux uy uz rz")
    m.fix(head, "ux uy")
    m.fix(base)
    m.add_mass(top, 1)
    if is_spread:
        m.add_line_load("G", column, wx=30)
    else:
        m.add_point_load("G", column, 1.62 / 5, fx=90)
    bars = sf.concrete.Reinforcement(30e3, 0.016, 0.25)
    found = sf.concrete.check_columns(sf.seismic_analysis(m, sf.EC8(0.01, "A", q=1.5)), bars)
    expected = bars.section(section, 1.5, 1.15).capacity_factor(0, 1.35 * moment, 0)
    assert found.capacity_factor[0] == pytest.approx(expected, rel=1e-3)
    assert expected < 1 and found.causes[0] == "bending"
