"""One member: its strength against section analysis, and what must not change its response."""

import warnings

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from tests.design.concrete.built.frames import (
    BEAM,
    BEAM_CAGE,
    CAGE,
    CONCRETE,
    CYCLES,
    SQUARE,
    column,
    line,
    pushed,
    shaking,
)

MONOTONIC = np.linspace(0, 0.1, 26)[1:]


def test_dividing_a_column_changes_nothing():
    whole, cut = (pushed(column(cuts=cuts), p_delta=True) for cuts in ((), (0.02, 0.3, 0.35, 0.9)))
    assert cut.base_shear == approx(whole.base_shear, rel=1e-4, abs=1e-6)
    assert cut.members.peak_chord_rotations == approx(whole.members.peak_chord_rotations, rel=1e-4, abs=1e-9)
    assert cut.members.frames == ((0, 1, 2, 3, 4),)


def test_double_curvature_is_two_cantilevers():
    single, double = pushed(column()), pushed(column(3.2, guided=True), path=2 * CYCLES)
    assert double.base_shear == approx(single.base_shear, rel=2e-3)
    assert np.abs(double.members.chord_rotations[1:, 0, :, 0].T) == approx(np.abs([CYCLES, CYCLES]) / 1.6)


def test_results_at_the_foot_follow_from_statics():
    push = pushed(column(), p_delta=True)
    (rotation, _), (N, _, shear, moment, _) = push.members.chord_rotations[:, 0, 0].T, push.members.forces[:, 0, 0].T
    assert np.abs(rotation) == approx(np.abs(push.displacement) / 1.6)
    assert approx(800) == -N and np.abs(shear) == approx(np.abs(moment) / 1.6, abs=1e-6)
    assert np.abs(moment) == approx(np.abs(push.base_shear * 1.6 + 800 * push.displacement), abs=1e-5)
    assert push.at(5).frame_forces(0, 0)[4] == approx(moment[5]) and push.audit.passed
    assert push.members.STATES[push.members.states[1, 0, 0]] in ("intact", "cracked")
    assert (np.diff(push.members.states, axis=0) >= 0).all() and push.members.peak_states[0, 0] >= 2


@pytest.mark.parametrize("axial", [-400, 0, 1200])
def test_strength_lies_between_the_plastic_moment_and_that_with_hardening(axial):
    bars = [(y, z, np.pi * d**2 / 4) for y, z, d in CAGE.bars]
    section = sf.concrete.ConcreteSection(SQUARE, bars, CAGE.fc, CAGE.fy, gamma_c=1, gamma_s=1)
    moment = 2.5 * pushed(column(2.5, axial), path=MONOTONIC / 2).peak_base_shear
    assert 1 < 1 / section.capacity_factor(-axial, moment) < 1.4


def test_a_round_column_is_as_strong_in_any_direction():
    cage = sf.concrete.Detailing.circle(0.5, bars=(12, 0.02), fc=30e3, fy=500e3, cover=0.03, hoop=0.01, spacing=0.1)
    model = column(2.0, section=sf.Section.circle(0.5))
    model.add_node_load("skew", 1, fx=0.8, fy=0.6)
    along, skew = pushed(model, cage, MONOTONIC / 2), pushed(model, cage, 0.4 * MONOTONIC, "skew")
    assert skew.load_factor == approx(along.load_factor, rel=0.03)


def test_the_step_hardly_matters_through_failure():
    cage = CAGE.replace(spacing=0.3)
    real = sf.concrete.as_built(column(axial=1600), cage)
    coarse, fine = (sf.pushover(real, "x", 0.06, "H", gravity="G", node=1, steps=n) for n in (30, 300))
    assert fine.base_shear[-1] < 0.8 * fine.peak_base_shear
    assert np.trapezoid(coarse.base_shear) * 10 == approx(np.trapezoid(fine.base_shear), rel=0.05)


def test_a_short_column_with_few_hoops_fails_in_shear_at_the_strength_of_the_code():
    cage = CAGE.replace(hoop=0.006, spacing=0.3, legs=(2, 2))
    push = pushed(column(0.8, 400), cage, np.linspace(0, 0.04, 81)[1:])
    # EN 1998-3 (A.12) by hand, with d = 0.352, z = 0.304, x = 0.335 h and no ductility.
    arch, concrete, hoops = 0.665 * 0.4 / 1.6 * 400, 0.16 * 1.571 * 0.68 * 5e3 * 0.4 * 0.352, 1.885e-4 * 0.304 * 500e3
    assert push.peak_base_shear == approx(arch + concrete + hoops, rel=0.02)
    assert push.members.failure_modes[0, 0] == "shear" and push.base_shear[-1] < 0.3 * push.peak_base_shear
    assert "collapsed" in push.warnings[-1]


def test_old_detailing_does_harm():
    path = np.outer([0.01, 0.02, 0.04, 0.06, 0.08], [1, -1]).ravel()  # An unconfined core crushes from about 0.06.
    sound = pushed(column(), path=path)
    lapped, smooth, unhooked = (
        pushed(column(), CAGE.replace(**old), path) for old in ({"lap": 0.3}, {"smooth": True}, {"open_hoops": True})
    )
    assert lapped.peak_base_shear < 0.85 * sound.peak_base_shear and lapped.members.failure_modes[0, 0] == "lap"
    assert smooth.base_shear[1] < 0.9 * sound.base_shear[1]
    assert abs(unhooked.base_shear[-1]) < 0.8 * abs(sound.base_shear[-1])
    assert unhooked.members.failure_modes[0, 0] == "flexure" and sound.members.failure_modes[0, 0] == ""


def test_modal_stiffness_is_near_the_secant_to_yield():
    real = sf.concrete.as_built(column(), CAGE)
    linear, push = 80 * (2 * np.pi / sf.modal(real, 1).periods[0]) ** 2, pushed(column(), path=MONOTONIC / 4)
    assert linear == approx(130 / np.interp(130, push.base_shear, push.displacement), rel=0.2)
    assert 0.15 < linear / (3 * 30e6 * SQUARE.Iy / 1.6**3) < 0.5


def simple_beam(load):
    model = sf.Model()
    a, b = model.add_node(0, 0, 0), model.add_node(6, 0, 0)
    model.fix(a, "ux uy uz rx")
    model.fix(b, "uy uz")
    for frame in line(model, a, b, [0.3], BEAM):
        model.add_line_load("G", frame, wz=-load)
    return model


def test_a_span_yields_under_its_load_and_cannot_bear_too_much():
    real = sf.concrete.as_built(simple_beam(10), BEAM_CAGE)  # As·fy·z is 88 kN·m, or 19.6 kN/m.
    assert sf.static(real, {"more": {"G": 2.2}})["more"].members.span_states[0] == 2
    assert sf.static(real)["G"].members.peak_forces[0, :, 2] == approx(30)
    with pytest.raises(sf.ConvergenceError, match="frame 0 gives way"):
        sf.static(real, {"more": {"G": 4}})


def test_a_load_that_came_later_is_warned_of():
    real = sf.concrete.as_built(simple_beam(0), BEAM_CAGE)
    real.model.add_point_load("Q", 1, 0.7, fz=-100)
    with pytest.warns(sf.SismofemWarning, match="span of frame 0"):
        sf.static(real, "Q")


def test_bad_input_names_the_remedy():
    with pytest.raises(sf.InputError, match="outside the 0.3 × 0.5 m section of frame 0"):
        sf.concrete.as_built(column(section=BEAM), CAGE)
    with pytest.raises(sf.InputError, match=r"Section\.rectangle"):
        sf.concrete.as_built(column(section=sf.Section(0.16, 2e-3, 2e-3, 1e-3)), CAGE)
    with pytest.raises(sf.InputError, match="Unknown group"):
        sf.concrete.as_built(column(), {"pillars": CAGE})
    model = column()
    model.add_frame(1, model.add_node(2, 0, 1.6), BEAM, CONCRETE)
    assert not sf.concrete.as_built(model, {0: CAGE}).warnings  # It is idle.
    model.add_node_load("G", 2, fz=-10)
    assert "frame 1" in sf.concrete.as_built(model, {0: CAGE}).warnings[0]


@pytest.mark.parametrize("share", [0.98, 1.1])
def test_every_run_says_when_a_column_bears_more_than_its_squash_load(share):
    steel = 8 * np.pi * 0.01**2
    squash = (0.16 - steel) * 25e3 + steel * 500e3
    real = sf.concrete.as_built(column(axial=share * squash), CAGE, gravity="G")
    runs = (
        lambda: sf.static(real, "G")["G"],
        lambda: sf.pushover(real, "x", 1e-4, "H", node=1, steps=2),
        lambda: sf.time_history(real, {"x": shaking(0.01, seconds=0.1)}),
    )
    for run in runs:
        with warnings.catch_warnings(record=True) as shown:
            warnings.simplefilter("always")
            result = run()
        assert result.members.squash_ratios == pytest.approx([share], rel=1e-3)
        for said in (result.warnings, [str(each.message) for each in shown]):
            assert any("1.10 times their squash load" in text for text in said) == (share > 1)
