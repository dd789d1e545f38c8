import itertools
from math import pi

import numpy as np
import pytest
import shapely

import sismofem as sf
from sismofem.design.basis.settings import Settings
from sismofem.design.concrete.plates import Bars, ladder
from sismofem.design.concrete.resistance import CrossSection, Resistances
from sismofem.design.concrete.walls.check.bending import _lumped
from sismofem.design.concrete.walls.choose.layout import laid_out
from sismofem.fem.anatomy.walls.strips import Strip, butted
from tests.design.concrete.walls.test_parts_of_walls import assert_workings_hold
from tests.design.small import (
    CONCRETE,
    FCD,
    FYD,
    WEIGHTLESS,
    R,
    cantilever,
    check,
    checks,
    core_building,
    designed,
    part,
)

SITE = sf.EC8(0.25, "B", q=3)
BENDING, SHEAR = "Bending with axial force", "Shear: horizontal bars"


def exact(section, cage):
    return sf.concrete.ConcreteSection(section, [(y, z, pi * d**2 / 4) for y, z, d in cage.bars], cage.fc, cage.fy)


def peaks(design, frame, at=0):
    return design.analysis.seismic.frame_forces(frame, at)


@pytest.fixture(scope="module")
def wall():
    return designed(cantilever(R(0.3, 4.0), mass=100, load=900), SITE)


def test_a_wall_by_hand_from_its_forces_to_its_bars(wall):
    cage, (_, _, V, _, M, _), N = wall.detailing(0), peaks(wall, 0), 4500
    assert wall.passed and wall.ductility == "DCM"
    # The rectangular block, with the neutral axis found by bisection.
    z, area = np.array([(z, pi * d**2 / 4) for _, z, d in cage.bars]).T
    low, high = 0.0, 4.0
    for _ in range(40):
        x = (low + high) / 2
        steel = area * np.clip(200e6 * 0.0035 * (x - (2 - z)) / x, -FYD, FYD)
        low, high = (x, high) if 0.8 * x * 0.3 * FCD + steel.sum() < N else (low, x)
    resisted = 0.8 * x * 0.3 * FCD * (2 - 0.4 * x) + steel @ z
    assert M < resisted < 1.35 * M
    assert check(wall, 0, BENDING).capacity == pytest.approx(resisted, rel=0.06)  # less, for the moment across it
    assert check(wall, 0, SHEAR).demand == pytest.approx(1.5 * V)
    assert 1.5 * V <= cage.hoop_areas[1] * 0.8 * 4 * FYD == pytest.approx(check(wall, 0, SHEAR).capacity)
    nu = N / (1.2 * FCD)
    assert check(wall, 0, "Normalised axial force νd").demand == pytest.approx(nu)
    length, _, spacing, legs = cage.boundary
    assert (
        length >= 0.15 * 4
        and spacing <= min(0.175, 8 * max(bar[2] for bar in cage.bars))
        and length / (legs - 1) <= 0.2
    )


def test_the_confinement_is_that_of_the_formula_for_a_rectangle(wall):
    checked = part(wall, "Walls").legs[0]
    omega = 2 * checked.cages[0].web.area / 0.3 * FYD / FCD
    depth = (4500 / (1.2 * FCD) + omega) * 0.3 / (0.3 - 0.076)
    found = check(wall, 0, "Confinement α·ωwd of the boundary element")
    assert found.demand == pytest.approx(30 * checked.hinging.curvature * depth * FYD / 200e6 - 0.035, rel=0.03)
    assert 0 < found.demand <= found.capacity
    spalled = 4 * depth * (1 - 0.0035 / (0.0035 + 0.1 * found.capacity))
    assert wall.detailing(0).boundary[0] >= 0.98 * spalled
    assert wall.detailing(3).boundary is None


def test_upper_storeys_resist_the_shifted_envelope_and_half_of_the_base_shear(wall):
    base, shear = peaks(wall, 0)[[4, 2]]
    for frame in range(1, 5):
        needed = base * (1 - max(3 * frame - 0.8 * 4, 0) / 15)
        assert exact(R(0.3, 4), wall.detailing(frame)).capacity_factor(-900 * (5 - frame), needed) >= 1
        assert check(wall, frame, SHEAR).demand >= 1.5 * shear / 2 * (1 - 1e-9)


def test_high_ductility_magnifies_the_shear_by_the_overstrength_and_higher_modes():
    design = designed(cantilever(R(0.35, 4.0), storeys=8, mass=90, load=500), sf.EC8(0.3, "B", q=4), ductility="DCH")
    (_, _, V, _, M, _), period = peaks(design, 0), design.analysis.modes.periods[0]
    moments = np.linspace(M, 3 * M, 50)
    resisted = np.interp(1, 1 / exact(R(0.35, 4), design.detailing(0)).capacity_factor(-4000, moments), moments)
    epsilon = 4 * np.sqrt((1.2 / 4 * resisted / M) ** 2 + 0.1 * (period / 0.5) ** 2)
    hinge = check(design, 0, "Shear: crushing at the hinge")
    assert 1.5 < epsilon < 4 and hinge.demand == pytest.approx(epsilon * V, rel=0.02)
    assert hinge.capacity == pytest.approx(0.4 * 0.35 * 3.2 * 0.528 * FCD / 2)


def test_a_wall_too_thin_names_the_rule_and_a_thickness_that_works():
    design = designed(cantilever(R(0.2, 2.5), mass=40, load=900), SITE)
    failure = next(each for each in design.failures if each.check.rule == "Normalised axial force νd")
    assert not design.passed and failure.check.demand == pytest.approx(0.45) and failure.check.member == "W, storey 1"
    assert designed(cantilever(R(failure.advice.fields["thickness"], 2.5), mass=40, load=900), SITE).passed


@pytest.mark.parametrize("section", [sf.Section.channel(1.5, 3.2, 0.3), sf.Section.angle(1.2, 2.5, 0.25)])
def test_a_flanged_wall_resists_its_forces_by_the_exact_section(section):
    design = designed(cantilever(section, mass=50), SITE)
    cage, (_, _, Vz, _, My, _) = design.detailing(0), peaks(design, 0)
    assert design.passed and exact(section, cage).capacity_factor(-1500, [My, -My], 0).min() >= 1
    assert shapely.Polygon(section.outline).buffer(-0.04).contains(shapely.multipoints(np.array(cage.bars)[:, :2]))
    assert check(design, 0, SHEAR).demand == pytest.approx(1.5 * Vz)
    assert design.quantities.concrete == pytest.approx(15 * section.A)


@pytest.mark.parametrize("lumps", [12, 24])
def test_lumping_the_bars_of_a_long_wall_leaves_its_resistance(lumps):
    cage = laid_out(12.0, 0.3, (1.8, 1.8), Bars(0.02, 0.15), Bars(0.01, 0.2), 0.03, 0.01, 0.2)
    shape = shapely.box(-0.15, -6, 0.15, 6)
    engine = Resistances([CrossSection.of(shape, bars, Settings()) for bars in (cage.bars, _lumped(cage, lumps))])
    forces = np.random.default_rng(1).uniform([-40000, -40, -1], [4000, 40, 1], (200, 3)).T
    assert engine.moment(1, False, *forces) == pytest.approx(engine.moment(0, False, *forces), rel=0.005)


def test_legs_butt_without_gaps_or_overlaps():
    corners = np.array([(0, 0), (5, 0), (5, 3), (0, 3), (0, 0)], float)
    lines = [Strip.between(a, b, 0.3) for a, b in itertools.pairwise(corners)]
    lines.append(Strip.between(np.array([2.0, 0]), np.array([2.0, -6]), 0.2))
    shapes = [shapely.Polygon(strip.corners) for strip in butted(lines)]
    assert shapely.union_all(shapes).area == pytest.approx(shapely.area(shapes).sum()) == 16 * 0.3 + 5.85 * 0.2


def test_layers_never_get_thinner_or_further_apart():
    steps = np.array(ladder((0.008, 0.010, 0.012, 0.016, 0.020)))
    assert (np.diff(steps[:, 0]) >= 0).all() and (np.diff(steps[:, 1]) <= 0).all() and tuple(steps[-1]) == (0.02, 0.1)


def test_the_bars_do_not_depend_on_the_direction_or_on_a_group(wall):
    turned = designed(cantilever(R(0.3, 4.0), mass=100, load=900, turn=90, group=None), SITE)
    assert turned.quantities.steel == pytest.approx(wall.quantities.steel)
    assert sorted(turned.detailing(0).bars) == pytest.approx(np.array(sorted(wall.detailing(0).bars)))


def test_a_given_cage_is_checked_as_it_is(wall):
    model, cage = cantilever(R(0.3, 4.0), mass=100, load=900), wall.detailing(0)
    same = designed(model, SITE, given={0: cage})
    assert same.passed and check(same, 0, BENDING).capacity == pytest.approx(check(wall, 0, BENDING).capacity)
    light = cage.replace(bars=[(y, z, 0.008) for y, z, _ in cage.bars], spacing=0.4, boundary=None)
    failed = {each.check.rule for each in designed(model, SITE, given={"W": light}).failures}
    assert {BENDING, SHEAR, "Confinement α·ωwd of the boundary element"} <= failed
    hopeless = designed(cantilever(R(0.3, 4.0), mass=100, load=-2000), SITE, given={"W": light.replace(hoop=0)})
    assert not hopeless.passed and np.isfinite([each.utilisation for each in hopeless.checks()]).all()


def shell_wall(door, pressure=0.0):
    """6 m long and 6 m high in cells of 0.5 m, with no groups."""
    m, nodes = sf.Model(), {}
    for i in range(12):
        for j in range(12):
            if not (door and i in (5, 6) and j % 6 < 4):
                ring = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
                nodes |= {at: m.add_node(at[0] / 2, 0, at[1] / 2) for at in ring if at not in nodes}
                m.add_area_load("G", m.add_shell([nodes[at] for at in ring], 0.25, WEIGHTLESS), wy=pressure, wz=-6)
    for (_, j), node in nodes.items():
        if j % 6 == 0:
            m.fix(node, "uy" if j else "ux uy uz ry rz")
            m.add_mass(node, 12, "ux")
    m.add_storey("1", 0, 3)
    m.add_storey("2", 3, 6)
    return m


def test_shells_without_groups_become_piers_and_spandrels():
    design = designed(shell_wall(door=True), SITE)
    assert [len(part(design, title).ledger.members) for title in ("Walls", "Coupling beams")] == [4, 2]
    assert design.passed and design.quantities.concrete == pytest.approx((36 - 4) * 0.25)
    shears = [check(design, f"W/P{n}, storey 1", SHEAR).demand for n in (1, 2)]
    assert sum(shears) == pytest.approx(1.5 * design.analysis.base_shear["x"], rel=0.05)


def test_earth_on_a_wall_bends_it_between_its_floors():
    design = designed(shell_wall(door=False, pressure=80))
    cage = part(design, "Walls").legs[0].cages[0]
    assert cage.area / 2 / 6 * 0.9 * 0.21 * FYD > 1.35 * 80 * 9 / 8 - 0.1 * 1.35 * 18  # over the floor, less N·z


@pytest.fixture(scope="module")
def cores():
    return [designed(core_building(meshed), sf.EC8(0.15, "B", q=1.8)) for meshed in (False, True)]


def test_a_core_gets_much_the_same_steel_framed_or_meshed(cores):
    framed, meshed = (design.quantities.of("walls") for design in cores)
    assert all(design.passed for design in cores)
    assert framed.concrete == pytest.approx(meshed.concrete)
    assert framed.concrete == pytest.approx(18 * 0.3 * (9 - 3 * 0.3 / 2), rel=0.005)  # The slabs end on its axes.
    assert framed.steel == pytest.approx(meshed.steel, rel=0.15)


def test_every_frame_of_a_core_has_bars_within_it_that_resist_its_own_forces(cores):
    design = cores[0]
    groups, gravity = design.structure.groups, design.analysis.combinations["G + 0.3 Q ± Ex ± 0.3 Ey"]
    for name in ("core/P1 @ 1", "core/P3 @ 1", "core/S1 @ 1"):
        frame = groups[name].frames[0]
        section = exact(design.structure.data.frames[frame].section, design.detailing(frame))
        bounds = np.array(
            [each.evaluate(lambda states: states.end_forces)[frame, 0] for each in (gravity.min, gravity.max)]
        )
        assert section.capacity_factor(bounds[:, None, 0], bounds[:, 4]).min() >= 1


def test_a_coupling_beam_takes_the_shear_of_its_two_hinges_or_has_diagonals(cores):
    name, forces = "core/S1, storey 1", sf.wall_forces(cores[0].analysis)
    _, cage = part(cores[0], "Coupling beams").beams[0]
    swing = max(forces.peak("core/S1", 1, c)[:, 2].max() for c in forces.combinations)
    steel = pi / 4 * (cage.top[:, 2] ** 2).sum()
    hinges = 2 * steel * FYD * (0.9 - 0.12) / 1.0
    assert cage.diagonals is None and check(cores[0], name, "Shear: links").demand >= min(hinges, 1.8 * swing)

    design = designed(core_building(storeys=5), sf.EC8(0.4, "B", q=4), ductility="DCH")
    (_, cage), found = part(design, "Coupling beams").beams[0], check(design, name, "Shear: diagonal bars")
    assert 0.7 * 2900 / 1.5 * 0.3 * 0.8 < found.demand <= found.capacity
    assert found.capacity == pytest.approx(2 * cage.diagonals.bars.area * FYD * np.sin(cage.diagonals.slope))
    assert 0.55 < np.tan(cage.diagonals.slope) <= 0.9 - 0.084 - 0.15
    for each in (design, *cores):
        assert_workings_hold(part(each, "Coupling beams"))
        assert_workings_hold(part(each, "Walls"))


def test_the_checks_of_a_given_wall_by_hand():
    """4 m by 0.3 m, with two faces of Ø12 at 0.19 m and Ø8 at 0.25 m, under 1500 kN."""
    bars = [(y, z, 0.012) for y in (-0.1, 0.1) for z in np.linspace(-1.9, 1.9, 21)]
    cage = sf.concrete.Detailing(30e3, 500e3, bars, cover=0.035, hoop=0.008, spacing=0.25)
    design = designed(cantilever(R(0.3, 4.0), mass=20), SITE, given={"W": cage})
    vertical, horizontal = 2 * pi * 0.006**2 / 0.19, 2 * pi * 0.004**2 / 0.25
    fctd, shear = 0.7 * 2896.468 / 1.5, 1.5 * peaks(design, 0)[2]
    expected = {
        "Shear: crushing of the web": (shear, 0.3 * 3.2 * 0.528 * FCD / 2),
        SHEAR: (shear, horizontal * 3.2 * FYD),
        "Sliding at the construction joint": (shear, 0.2 * fctd * 1.2 + 0.7 * (1500 + vertical * 4 * FYD)),
        "Normalised axial force νd": (1500 / (1.2 * FCD), 0.4),
        "Least vertical steel": (0.2, 100 * vertical / 0.3),
        "Least horizontal steel": (0.1, 100 * horizontal / 0.3),
        "Most vertical steel": (100 * 42 * pi * 0.006**2 / 1.2, 4),
        "Least steel of the boundary element": (0.5, 100 * 8 * pi * 0.006**2 / (0.8 * 0.3)),
        "Spacing of the web's bars": (250, 400),
        "Least thickness of a wall": (150, 300),
        "Cover": (25, 35),
        "Room between the two meshes": (12 + 25, 200),
        "Room beside a lap": (24 + 25, 190),
        "Length of a lap within its storey": (1.5 * 0.003 * FYD / (2.25 * fctd), 3),
    }
    for rule, figures in expected.items():
        found = check(design, 0, rule)
        assert (found.demand, found.capacity) == pytest.approx(figures, rel=1e-4), rule


def test_a_slender_wall_is_bent_across_by_its_imperfection_and_its_curvature():
    bars = [(y, z, 0.012) for y in (-0.03, 0.03) for z in np.linspace(-0.95, 0.95, 10)]
    cage = sf.concrete.Detailing(30e3, 500e3, bars, cover=0.03, hoop=0.008, spacing=0.2)
    found = check(designed(cantilever(R(0.15, 2.0), 1, mass=1, load=1000), given={0: cage}), 0, BENDING)
    creep_factor = 1 + (0.35 + 0.15 - 3 * 12**0.5 / 0.15 / 150) * 2.14
    bow = creep_factor * FYD / 200e6 / (0.45 * (0.075 + 0.03)) * 3**2 / 10
    assert found.demand == pytest.approx(1350 * np.hypot(bow + 3 / 400, 3 / 200))  # It tilts in its plane.


def test_the_hinge_is_at_the_ground_and_not_at_the_foot_of_a_basement():
    b = sf.Building([0, 6], [0, 6], [3] * 4, CONCRETE, basements=[3, 3])
    b.slab(thickness=0.2)
    b.wall("box", "A1 B1 B2 A2 A1", 0.3, storeys=[-1, 0])
    for name, path in (("south", [(2, 0), (4, 0)]), ("north", [(2, 6), (4, 6)]), ("west", [(0, 2), (0, 4)])):
        b.wall(name, path, 0.3, storeys=range(1, 5))
    b.columns(R(0.4, 0.4), storeys=range(1, 5))
    design = designed(b, SITE)
    critical = {each.leg.pier.storey for each in part(design, "Walls").legs if each.leg.is_critical}
    assert critical == {"1"} and any("much longer wall" in note for note in design.assumptions)
    assert checks(design, "south/P1, storey 1", "Least steel of the boundary element")
