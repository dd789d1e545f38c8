"""The section engine, against closed forms and against the hull of the same failure surface."""

import numpy as np
import pytest
import shapely
from pytest import approx

import sismofem as sf
from sismofem.codes.verdict.working import worked
from sismofem.design.basis.settings import Settings
from sismofem.design.concrete.resistance import MOMENT_FORMULA, CrossSection, Resistances, rings_of
from sismofem.design.concrete.strain_planes import outline_forces

OTHERS = {"fc": 30e3, "fy": 500e3, "cover": 0.03, "hoop": 0.008, "spacing": 0.1}
Cage, R, FYD = sf.concrete.Detailing, sf.Section.rectangle, 500e3 / 1.15
ANGLE = sf.Section.angle(2.0, 4.0, 0.25)
ANGLE_BARS = [(y, z, 0.016) for y, z, _ in sf.concrete.Reinforcement(30e3, 0.016, 0.3).section(ANGLE).bars]


def engine(shape, bars, grade=None):
    return Resistances([CrossSection.of(shapely.Polygon(shape.outline), bars, grade or Settings())])


def test_concrete_is_integrated_exactly():
    box = shapely.box(-0.2, -0.3, 0.2, 0.3)
    crushed_over_200 = np.array([0.00175, 0, -0.0175])
    force = -17 / 21 * 0.4 * 0.2
    assert outline_forces(rings_of(box), crushed_over_200, 1) == approx([force, force * (0.3 - 99 / 238 * 0.2), 0])
    hollow = box.difference(shapely.box(0, 0, 0.1, 0.1))
    assert outline_forces(rings_of(hollow), np.array([-0.003, 0, 0]), 1) == approx([-0.23, 0.0005, -0.0005])


def test_the_working_of_a_beam_by_hand():
    beam = engine(R(0.3, 0.6), [(y, 0.25, 0.02) for y in (-0.1, 0, 0.1)])
    pull = 3 * np.pi * 1e-4 * FYD
    depth = pull / (17 / 21 * 0.3 * 20e3)
    expected = {"x": depth, "Fc": pull, "zc": 0.3 - 99 / 238 * depth, "Fs1": pull, "zs1": 0.25, "Fs2": 0, "zs2": 0}
    assert beam.working(0, False, 0.0, 1.0, 0.0) == approx(expected, rel=0.002)


def test_each_situation_has_its_own_strengths():
    column = engine(
        R(0.4, 0.4), Cage.rectangle(0.4, 0.4, top=(2, 0.02), **OTHERS).bars, Settings(seismic_factors=(1, 1))
    )
    steel, seismic = 4 * np.pi * 1e-4, np.array([False, True])
    assert column.axial(0, seismic, 1.0) == approx([steel * FYD, steel * 500e3], rel=0.002)
    assert column.axial(0, seismic, -1.0) == approx(0.16 * np.array([20e3, 30e3]) + steel * 400e3, rel=0.002)
    moments = column.moment(0, True, np.linspace(-4000, 0, 200), 1.0, 0.0)
    assert column.strongest(0, -4000, 0, 1.0, 0.0) == approx(moments.max(), rel=0.003)
    assert column.strongest(0, -4000, -3000, 1.0, 0.0) == column.moment(0, True, -3000, 1.0, 0.0)


@pytest.mark.parametrize(
    ("shape", "bars"),
    [
        (R(0.3, 0.6), Cage.rectangle(0.3, 0.6, top=(5, 0.02), bottom=(2, 0.012), **OTHERS).bars),
        (R(0.4, 0.7), Cage.rectangle(0.4, 0.7, top=(4, 0.025), sides=(3, 0.025), **OTHERS).bars),
        (sf.Section.circle(0.5), Cage.circle(0.5, bars=(6, 0.02), **OTHERS).bars),
        (ANGLE, ANGLE_BARS),
    ],
    ids=["beam", "column", "round", "angle"],
)
def test_what_is_read_lies_just_inside_the_hull(shape, bars):
    hull = sf.concrete.ConcreteSection(shape, [(y, z, np.pi * d**2 / 4) for y, z, d in bars], 30e3)
    section, random = engine(shape, bars), np.random.default_rng(1)
    N = 0.99 * random.uniform(-hull.capacity_factor(-1), hull.capacity_factor(1), 1000)
    angle = np.append(random.uniform(0, 2 * np.pi, 900), np.arange(100) * np.pi / 2)
    My, Mz = np.cos(angle).round(12), np.sin(angle).round(12)
    moment = section.moment(0, False, N, My, Mz)
    factors = hull.capacity_factor(N, moment * My, moment * Mz)[moment > 0]
    assert (moment > 0).mean() > 0.99
    assert factors.min() > 1 - 1e-6
    assert np.quantile(factors, 0.9) < 1.01
    assert not section.moment(0, False, np.array([-1e6, 1e6, np.nan]), 1.0, 0.0).any()
    terms = section.working(0, False, N[0], My[0], Mz[0])
    steps = worked(MOMENT_FORMULA, {symbol: float(value) for symbol, value in terms.items()})
    assert [step.value for step in steps[1:]] == approx([N[0], moment[0]])


def test_many_readings_at_once_are_those_of_a_few_at_a_time():
    column = engine(R(0.4, 0.6), Cage.rectangle(0.4, 0.6, top=(3, 0.02), **OTHERS).bars)
    forces = np.random.default_rng(0).uniform(-2000, 200, (3, 60_001))
    in_parts = [column.moment(0, False, *part) for part in np.array_split(forces, 7, axis=1)]
    assert np.array_equal(column.moment(0, False, *forces), np.concatenate(in_parts))
