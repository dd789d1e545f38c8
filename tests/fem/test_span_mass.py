"""Mass within spans under a vertical earthquake, against the closed forms of continuous beams."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sismofem as sf
from sismofem.solvers.linear.system import System
from sismofem.solvers.linear.vertical import vertical_modes, with_span_modes
from tests.fem.models import COLUMN, CONCRETE, E

L, MASS = 12.0, 3.0  # m, t/m
ROOT = np.sqrt(E * COLUMN.Iy / (MASS * L**4))
PINNED = {"releases": ("ry rz", "ry rz")}


def beam(far="ux uy uz rx ry rz", mass="lumped", slope=0.0, material=CONCRETE, **options):
    """Frame 0, fixed at node 0. A post beside it gives the plain model a mode of its own."""
    m = sf.Model(mass=mass)
    m.fix(m.add_node(0, 0, 0))
    m.fix(m.add_node(0.6 * L * np.cos(slope), 0.8 * L * np.cos(slope), L * np.sin(slope)), far)
    m.add_frame(0, 1, COLUMN, material, **options)
    m.add_line_load("G", 0, wz=-MASS * sf.units.g)
    m.mass_from_loads({"G": 1})
    m.add_frame(0, m.add_node(0, 0, 1), COLUMN, CONCRETE)
    m.add_mass(2, 1, "ux")
    return m


def steady(m):
    """The states under a steady downward acceleration of one, without the stations."""
    structure = m.freeze().with_span_mass()
    return System(structure).solve(-(structure.M @ structure.translations()[:, 2])[None]).condensed


@pytest.mark.parametrize("mass", ["lumped", "consistent"])
@pytest.mark.parametrize(
    ("options", "root"), [(PINNED, np.pi), ({}, 4.7300), ({"far": ""}, 1.8751), ({"releases": ("", "ry")}, 3.9266)]
)
def test_the_first_period_is_that_of_the_continuous_beam(options, root, mass):
    modes = vertical_modes(sf.modal(beam(mass=mass, **options)))
    assert_allclose(modes.omega[modes.dominant("z")], root**2 * ROOT, rtol=0.015)
    assert modes.audit.passed


def test_a_rafter_has_the_period_of_its_own_length():
    modes = vertical_modes(sf.modal(beam(slope=0.6, **PINNED)))
    assert_allclose(modes.omega[0], np.pi**2 * ROOT, rtol=0.015)


@pytest.mark.parametrize("material", [CONCRETE, sf.Material(3e16)])
def test_a_steady_acceleration_gives_the_forces_of_weight(material):
    m = beam(material=material, rigid_ends=(0.3, 0), releases=("", "ry"))
    m.add_point_load("G", 0, 0.41, fz=-200)
    states, weight = steady(m), sf.static(m)["G"]
    for at in (0, 0.41, 0.74):
        assert_allclose(states.frame_forces(at, [0])[0, 0, 4] * sf.units.g, weight.frame_forces(0, at)[4], rtol=0.03)
    assert_allclose(states.reactions[0, :2, 2] * sf.units.g, weight.all_reactions[:2, 2], rtol=0.01)
    assert_allclose(states.reactions[0, :, 2].sum() * sf.units.g, weight.all_reactions[:, 2].sum())


def test_stations_leave_statics_and_horizontal_mass_alone():
    plain = beam(far="").freeze()
    spanned = plain.with_span_mass()
    first, second = (sf.static(structure)["G"] for structure in (plain, spanned))
    assert_allclose(second.frame_forces(0, [0, 0.3]), first.frame_forces(0, [0, 0.3]), atol=1e-4)
    assert_allclose(second.all_displacements, first.all_displacements, rtol=1e-6, atol=1e-9)
    rigid = [structure.rigid_body() for structure in (plain, spanned)]
    assert_allclose((rigid[1].T @ spanned.M @ rigid[1])[:3], (rigid[0].T @ plain.M @ rigid[0])[:3], atol=1e-9)


def test_bars_and_columns_get_no_stations():
    m, steel = sf.Model(), sf.Material(210e6, density=7.85)
    for point in ((0, 0, 0), (4, 0, 0), (0, 0, 3)):
        m.fix(m.add_node(*point))
    m.add_truss(0, 1, 0.01, steel)
    m.add_frame(0, 2, COLUMN, steel)
    m.add_frame(1, 2, COLUMN, steel)
    assert m.freeze().span_masses.frame.tolist() == [2]


def test_a_slab_in_one_piece_is_warned_of_and_its_edge_beam_still_shakes():
    m = beam()
    for x in (0.6 * L, 0):
        m.fix(m.add_node(x - 4, 0.8 * L * (x > 0) + 3, 0))
    m.add_shell([0, 1, 3, 4], 0.2, sf.Material(E, density=2.5))
    with pytest.warns(sf.SismofemWarning, match="Shell 0 has nodes only on its supports"):
        assert with_span_modes(sf.modal(m)).structure.span_masses.frame.tolist() == [0]


def test_the_spectrum_gives_the_modal_moment_shear_and_reaction_of_a_simple_span():
    """Only the first mode is shaken: M = 4·m·Sa·L²/π³, V = 4·m·Sa·L/π²."""
    period = 2 / (np.pi * ROOT)
    result = sf.response_spectrum(sf.modal(beam(**PINNED)), lambda T: 2.0 * (period / 2 < T) + 1e-9, "z")
    assert_allclose(result.frame_forces(0, 0.5)[4], 8 * MASS * L**2 / np.pi**3, rtol=0.02)
    assert_allclose([result.frame_forces(0, 0)[2], result.reaction(1)[2]], 8 * MASS * L / np.pi**2, rtol=0.02)
    assert_allclose(result.frame_displacement(0)[2], 8 / np.pi * (period / (2 * np.pi)) ** 2, rtol=0.02)
    assert result.structure.plain is None


def test_a_history_gives_the_resonant_moment_of_a_simple_span():
    """At resonance the first mode's acceleration settles at the ground's over 2ζ."""
    omega = np.pi**2 * ROOT
    dt = 2 * np.pi / omega / 60
    ground = sf.Record(np.sin(omega * dt * np.arange(900)), dt)
    history = sf.time_history(beam(**PINNED), {"z": ground}, sf.Rayleigh(0, 2 * 0.1 / omega))
    assert_allclose(history.peaks.frame_forces(0, 0.5)[4], 5 * 4 * MASS * L**2 / np.pi**3, rtol=0.02)


@pytest.mark.parametrize("mass", ["lumped", "consistent"])
def test_stations_keep_masses_that_accidental_torsion_has_moved(mass):
    plain = beam(far="", mass=mass).freeze()
    nodal = plain.nodal_mass.copy()
    nodal[0, :2] *= 0.8
    nodal[1, :2] *= 1.2
    shifted = plain.with_mass(nodal)
    spanned = shifted.with_span_mass(np.array([0]), bowing=np.array([0]))
    assert spanned.size == plain.size + 3 * 9
    totals = [each.translations().T @ each.M @ each.translations() for each in (shifted, spanned)]
    assert_allclose(totals[1], totals[0], atol=1e-9)
    twists = [each.rigid_body()[:, 5] @ each.M @ each.translations()[:, :2] for each in (shifted, spanned)]
    assert_allclose(twists[1], twists[0], rtol=1e-3)
