"""The tilt of a building on its walls, and the lengths over which they buckle."""

from math import sqrt

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from tests.design.small import CONCRETE, WEIGHTLESS, R, cantilever, designed, part


def demands(design, name=None):
    found = part(design, "Walls")._context.demands
    return [own for leg, own in found.items() if name is None or leg.pier.piece.name.startswith(name)]


def test_the_tilt_bends_and_shears_a_cantilever_only_without_the_earthquake():
    design = designed(cantilever(R(0.3, 4), storeys=3, mass=1, load=1000))
    foot, seismic = demands(design)[0], design._job.forces.seismic
    force = 1350 * (2 / 3) / 200  # a floor's, with αh = 2/√9 and αm = 1
    assert np.abs(foot.cuts.signed[~seismic, 0, 1]) == approx(force * (3 + 6 + 9))
    assert foot.shears.signed[~seismic, 0] == approx(3 * force)
    assert not foot.shears.peak[~seismic].any() and foot.shears.signed[seismic] == approx(0, abs=1e-6)


def two_walls(beam=None, turn=0.0, load=300):
    """Walls of 0.3 by 2 m, 5 m apart, with nothing else to hold them across. They are 3 m high."""
    m, (c, s) = sf.Model(), (np.cos(turn), np.sin(turn))
    heads = []
    for name, y in (("A", 0), ("B", 5)):
        foot, head = (m.add_node(-s * y, c * y, z) for z in (0, 3))
        m.add_group(name, "wall", frames=[m.add_frame(foot, head, R(0.3, 2), WEIGHTLESS, (c, s, 0))])
        m.fix(foot)
        m.add_mass(head, 30, "ux uy")
        m.add_node_load("G", head, fz=-load)
        heads.append(head)
    m.add_diaphragm(heads)
    if beam:
        m.add_frame(*heads, beam, WEIGHTLESS)
    m.add_storey("1", 0, 3)
    return m


@pytest.mark.parametrize("turn", [0, 0.7])
def test_walls_that_hold_themselves_up_across_are_cantilevers(turn):
    lengths = [own.lengths.across for own in demands(designed(two_walls(turn=turn)))]
    assert lengths == approx([3 * 2 * (1 + 0.1 / 1.1)] * 2)


def test_a_beam_between_them_shortens_their_length_and_p_delta_has_their_sway():
    model = two_walls(R(0.3, 0.5))
    k = (2 * 0.3**3 / 12 / 3) / (2 * 0.3 * 0.5**3 / 12 / 5)
    expected = 3 * max(sqrt(1 + 10 * 0.1 * k / (0.1 + k)), (1 + 0.1 / 1.1) * (1 + k / (1 + k)))
    assert demands(designed(model))[0].lengths.across == approx(expected)
    assert demands(designed(model, analysis={"p_delta": True}))[0].lengths.across == approx(3)


def test_a_wall_that_leans_on_stiff_frames_is_braced():
    b = sf.Building([0, 5, 10], [0, 5, 10], [3], CONCRETE)
    b.slab(thickness=0.2)
    b.columns(R(0.8, 0.8))
    b.beams(R(0.4, 0.8))
    b.wall("thin", [(1, 0), (4, 0)], 0.15)
    assert demands(designed(b), "thin")[0].lengths.across == approx(3)


@pytest.mark.parametrize(("load", "is_open"), [(300, False), (5000, True)])
def test_a_soft_storey_leaves_the_plane_of_its_walls_open(load, is_open):
    # Across, θ = q·P·h²/(3·EI) = 1.5·5000·9/(3·135000) = 0.17.
    entries = designed(two_walls(load=load)).verdict.open
    assert any("p_delta=True" in entry.reason and entry.members for entry in entries) == is_open
