"""Where a beam, a column or a load bears on a wall of frames, 5 m long and 0.2 m thick."""

import numpy as np
import pytest
from pytest import approx

import sismofem as sf
from tests.design.small import FCD, FYD, WEIGHTLESS, R, cantilever, check, designed, part

BARS, STRUTS = "Vertical bars of a patch", "Struts of a patch"


def wall(storeys=1, turn=0.0):
    """With a node 1 m from its axis at the first floor, and the direction across it."""
    m, (c, s) = sf.Model(), (np.cos(turn), np.sin(turn))
    nodes = [m.add_node(0, 0, 3 * n) for n in range(storeys + 1)]
    frames = [m.add_frame(nodes[n], nodes[n + 1], R(0.2, 5), WEIGHTLESS, (c, s, 0)) for n in range(storeys)]
    m.fix(nodes[0])
    for n in range(storeys):
        m.add_mass(nodes[n + 1], 0.01, "ux")
        m.add_storey(str(n + 1), 3 * n, 3 * n + 3)
    m.add_group("W", "wall", frames=frames)
    seat = m.add_node(c, s, 3)
    m.add_rigid_link(nodes[1], seat)
    return m, frames, seat, np.array([-s, c, 0])


def with_cantilever(load, **options):
    m, frames, seat, across = wall(**options)
    tip = m.add_node(*(m.coordinates[seat] + 2 * across))
    m.add_frame(seat, tip, R(0.5, 0.6), WEIGHTLESS)
    m.add_node_load("G", tip, fz=-load)
    return m, frames


def wall_passes(design):
    return not list(part(design, "Walls").ledger.worst(failed=True))


@pytest.mark.parametrize("turn", [0.0, 2.0])
def test_a_cantilever_bends_its_own_width_and_two_thicknesses(turn):
    m, frames = with_cantilever(30, turn=turn)
    design = designed(m)
    bars = check(design, frames[0], BARS)
    assert bars.terms["m"] == approx(1.35 * 30 * 2 / 0.9)
    assert bars.terms["n_along"] == approx(-1.35 * 30 / 0.9)
    assert wall_passes(design)


def test_the_storey_above_takes_half_of_the_moment():
    m, frames = with_cantilever(30, storeys=2)
    assert check(designed(m), frames[1], BARS).terms["m"] == approx(1.35 * 30 * (1 / 0.9 - 1 / 5))


def test_a_wall_that_is_loaded_on_its_face_keeps_its_seats():
    m, frames = with_cantilever(30)
    m.add_line_load("G", frames[0], wy=0.01)
    assert check(designed(m), frames[0], BARS).terms["m"] == approx(1.35 * 30 * 2 / 0.9)


@pytest.mark.parametrize(("load", "passes"), [(2000, True), (2500, False)])
def test_a_point_load_bears_on_four_thicknesses(load, passes):
    m, frames, seat, _ = wall()
    m.add_node_load("G", seat, fz=-load)
    struts = check(designed(m), frames[0], STRUTS)
    assert (struts.demand, struts.capacity) == approx((1.35 * load / (0.8 * 0.2) / 1000, FCD / 1000))
    assert struts.passed == passes


def test_a_column_bears_on_its_own_width_and_two_thicknesses():
    m, frames, seat, _ = wall()
    head = m.add_node(1, 0, 4)
    m.add_frame(seat, head, R(0.6, 0.6), WEIGHTLESS)
    m.add_node_load("G", head, fz=-1000)
    assert check(designed(m), frames[0], STRUTS).demand == approx(1.35 / (1.0 * 0.2))


@pytest.mark.parametrize("side", [1, -1])
def test_a_load_off_the_middle_of_the_wall_adds_to_a_moment_or_relieves_it(side):
    m, frames, seat, across = wall()
    tip, face = (m.add_node(*(m.coordinates[seat] + offset * across)) for offset in (2, side * 0.08))
    m.add_frame(seat, tip, R(0.5, 0.6), WEIGHTLESS)
    m.add_rigid_link(seat, face)
    m.add_node_load("G", tip, fz=-30)
    m.add_node_load("G", face, fz=-100)
    assert check(designed(m), frames[0], BARS).terms["m"] == approx(1.35 * (60 + side * 8) / 0.9)


SPLITTING, THROUGH = "Splitting under a concentrated force", "Shear through the thickness"
LOCAL = "Splitting and local shear where a force bears on a wall"


def test_a_column_splits_the_wall_under_it_and_gets_the_bars_to_hold_that():
    m, frames, seat, _ = wall()
    head = m.add_node(1, 0, 4)
    m.add_frame(seat, head, R(1.0, 1.0), WEIGHTLESS)
    m.add_node_load("G", head, fz=-2400)
    design = designed(m)
    found = check(design, frames[0], SPLITTING)
    assert found.demand == approx(1.35 * 2400 * (1 - 0.7 * 1.0 / 3) / 4)  # (6.59), with h = 3 m
    cage = part(design, "Walls").legs[0].cages[0]
    (zone,) = cage.zones_of("horizontal")
    assert (zone.bottom, zone.top) == approx((0, 2.4)) and 2 * cage.horizontal.area * 2.4 * FYD < found.demand
    assert found.capacity == approx(2 * zone.bars.area * 2.4 * FYD) and found.passed


def test_a_moment_and_a_push_shear_the_wall_round_their_seat():
    m, frames = with_cantilever(30)
    m.add_node_load("G", len(m.coordinates) - 1, fy=-18)
    found = check(designed(m), frames[0], THROUGH)
    assert found.terms["VEd"] == approx(1.35 * (18 / (2 * 0.9) + 0.6 * 60 / (0.75 * 0.9**2)))


@pytest.mark.parametrize(("load", "is_open"), [(2, False), (30, True)])
def test_a_seat_that_would_crack_a_channel_is_open(load, is_open):
    m = cantilever(sf.Section.channel(1.5, 3.2, 0.3), 1, mass=1)
    web = max(m.freeze().anatomy.walls.piers[0].lines, key=lambda line: line.length)
    place = web.centre + m.freeze().anatomy.origin[:2]
    outwards = place / np.linalg.norm(place)
    seat, tip = m.add_node(*place, 3), m.add_node(*(place + 2 * outwards), 3)
    m.add_rigid_link(1, seat)
    m.add_frame(seat, tip, R(0.3, 0.5), WEIGHTLESS)
    m.add_node_load("G", tip, fz=-load)
    assert any(entry.title == LOCAL for entry in designed(m).verdict.open) == is_open
