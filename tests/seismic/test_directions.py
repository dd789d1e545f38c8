"""A verdict does not depend on where a building is drawn, nor on which way it faces."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sismofem as sf
from tests.random_buildings.changes import moved
from tests.random_buildings.redrawing import _turn
from tests.seismic.buildings import CONCRETE, HALF, R

pytestmark = pytest.mark.filterwarnings("ignore::sismofem.errors.SismofemWarning")
SITE = sf.EC8(0.15, "C", q=3)


def drawn_at(building, degrees):
    """In site coordinates."""
    model = building.model.copy()
    _turn(model, degrees)
    return moved(model, np.random.default_rng(1)).model


def block(walls="AD", length=24):
    """Frames one way and walls the other."""
    b = sf.Building(np.arange(0, length + 1, 6), [0, 6, 12], [4, 3], CONCRETE)
    b.slab(thickness=0.2)
    b.floor_load("G", 2)
    b.columns(R(0.4, 0.4), modifiers=HALF)
    b.beams(R(0.3, 0.5), modifiers=HALF)
    for line in walls:
        b.wall(line, f"{line}1-{line}3", 0.2, stiffness=0.5)
    return b


def worst(analysis, word):
    return max(check.demand for check in analysis.checks if word in check.name)


@pytest.mark.parametrize(
    "options", [{"wind": sf.Wind(0.5, 2)}, {"torsion": "masses", "p_delta": True}, {"torsion": "gamma"}]
)
def test_a_turned_building_far_away_has_the_same_results(options):
    square, turned = (sf.seismic_analysis(b, SITE, **options) for b in (block(), drawn_at(block(), 30)))
    assert (square.angle, turned.angle) == (0, pytest.approx(30, abs=1e-4))
    assert "30.0°" in str(turned)
    close = {"rtol": 1e-4, "atol": 1e-6}
    for direction in "xy":
        assert_allclose(turned.storeys[direction], square.storeys[direction], **close)
        assert_allclose(turned.periods[direction], square.periods[direction], **close)
    for kind in ("checks", "regularity"):
        assert_allclose(*([(c.demand, c.limit) for c in getattr(a, kind)] for a in (turned, square)), **close)
    assert_allclose(turned.setbacks, square.setbacks, **close)
    assert_allclose(turned.wall_shears["D"][:, 1], square.wall_shears["D"][:, 1], **close)
    offsets = ((a.centres_of_stiffness - a.centres_of_mass) @ a.axes.T for a in (turned, square))
    assert_allclose(*offsets, atol=1e-3)
    for name in square.combinations:
        shears = (a.combinations[name].max.by_floor.shear for a in (turned, square))
        assert_allclose(*shears, rtol=1e-4, atol=1e-2)


@pytest.mark.parametrize("rule", ["srss", "ncse02"])
def test_equal_modes_follow_the_turned_axes(rule):
    square, turned = (sf.seismic_analysis(drawn_at(block(walls="", length=12), a), SITE, rule=rule) for a in (0, 30))
    assert_allclose(turned.spectrum["x"].by_floor.shear, square.spectrum["x"].by_floor.shear, rtol=1e-3, atol=0.1)
    assert not any("SRSS" in note for note in turned.warnings)


def test_a_poor_angle_hides_neither_drift_nor_theta_nor_torsion():
    own, poor = (sf.seismic_analysis(block(walls="AE"), SITE, angle=angle) for angle in (None, 45))
    assert poor.angle == 45
    assert poor.floors["x"].theta.max() < 0.8 * own.floors["x"].theta.max()
    assert worst(poor, "θ") == pytest.approx(worst(own, "θ"))
    assert worst(poor, "Drift") == pytest.approx(worst(own, "Drift"))
    assert poor.ductility_limit.largest("DCH") <= own.ductility_limit.largest("DCH")
    assert poor.seismic.by_floor.torque[0] >= own.seismic.by_floor.torque[0]


def test_theta_is_taken_where_the_storey_is_softest():
    """Cantilevers at 45° to the beams: θ = q·P/(k·h), with k = 3·E·I/h³ about their weak axes."""
    m, section = sf.Model(), R(0.3, 0.6)
    tops = [m.add_node(x, y, 3) for x, y in ((0, 0), (6, 0), (6, 6), (0, 6))]
    for top in tops:
        m.fix(foot := m.add_node(*m.coordinates[top][:2], 0))
        m.add_frame(foot, top, sf.Section(1, section.Iy, section.Iz, 1e-3), sf.Material(30e6), z_axis=(1, 1, 0))
        m.add_node_load("G", top, fz=-300)
    m.add_diaphragm(tops)
    m.mass_from_loads({"G": 1})
    analysis = sf.seismic_analysis(m, SITE)
    assert analysis.angle == 0
    stiffness = 3 * 30e6 * (0.6 * 0.3**3 / 12) / 3**3
    assert worst(analysis, "θ") == pytest.approx(3 * 300 / (stiffness * 3), rel=1e-3)


def with_a_skew_wall():
    b = block(walls="")
    b.wall("skew", [(6, 0), (12, 6)], 0.2, stiffness=0.5)
    return b


def with_a_stiff_corner():
    """Every member lies along X or Y, but the floors twist."""
    b = block(walls="", length=12)
    b.columns(R(0.9, 0.9), at="A1", modifiers=HALF)
    return b


@pytest.mark.parametrize(
    ("build", "options"),
    [
        (with_a_skew_wall, {}),
        (with_a_skew_wall, {"torsion": "gamma", "rule": "ncse02"}),
        (with_a_stiff_corner, {"p_delta": True}),
        (with_a_stiff_corner, {"torsion": None, "directions": "srss"}),
    ],
)
def test_no_angle_that_a_user_gives_is_worse_than_the_one_found(build, options):
    structure = drawn_at(build(), 20).freeze()
    found = sf.seismic_analysis(structure, SITE, **options)
    tried = [sf.seismic_analysis(structure, SITE, angle=20 + turn, **options).floors for turn in range(0, 90, 4)]
    drifts = [0.5 * max(along.drift_ratio.max() for along in floors.values()) for floors in tried]
    thetas = [max(along.theta.max() for along in floors.values()) for floors in tried]
    assert max(drifts) > 1.03 * drifts[0]
    assert worst(found, "Drift") == pytest.approx(max(drifts), rel=0.005)
    assert worst(found, "θ") == pytest.approx(max(thetas), rel=0.01)


@pytest.mark.parametrize("building", [block(walls="", length=12), block(walls=""), block(walls="AE")])
def test_a_symmetric_building_is_checked_along_its_axes_alone(building):
    checks = sf.seismic_analysis(building, SITE).checks
    assert {check.direction for check in checks if check.direction} == {"X", "Y"}


def test_a_plane_model_refuses_an_angle():
    with pytest.raises(sf.InputError, match="leave out angle"):
        sf.seismic_analysis(sf.ShearBuilding([50], 3, [1e5]), SITE, torsion=None, angle=30)


def test_the_axes_of_a_square_grid_are_enough_though_its_floors_twist():
    """EN 1998-1 4.3.3.1(11). A skew wall takes the building out of that clause."""
    example = sf.examples.example_a("core")
    with warnings.catch_warnings(action="ignore", category=sf.SismofemWarning):
        analysis = sf.seismic_analysis(example, example.site)
    assert not any(check.direction.endswith("°") for check in analysis.checks)
    skew = block(walls="AE")
    assert skew.model.anatomy().is_on_square_grid
    skew.wall("skew", "A1-B2", 0.25)
    assert not skew.model.anatomy().is_on_square_grid
